/* TinyAKE for a host: a program that runs nodes, such as a mote's firmware or a module of a network
 * simulator. This header includes all that a host needs, in C11 or C++11. A scheme of your own
 * needs <tinyake/proto/plugin.h> instead.
 *
 * A node does no I/O, allocates nothing and has no clock. Its host gives it storage, the time,
 * frames and turns on the CPU. examples/two_nodes.c is a whole host, and works in three steps.
 *
 * 1. Before deployment, open a back end for the cryptography with tinyake_portable_open(), and give
 *    each node a tinyake_identity: a private key, and a certificate from
 *    tinyake_certificate_issue().
 *
 * 2. Put the protocol's settings into a tinyake_config, and the node's identity, storage, random
 *    source and callbacks into a tinyake_host. Then call tinyake_node_boot(). Start both structures
 *    from zeros, since later versions append fields for which zero means "as before".
 *
 * 3. Tell the node of whatever happens, with the time in milliseconds:
 *
 *        a frame arrives        tinyake_node_receive()
 *        its deadline passes    tinyake_node_advance()
 *        there is data to send  tinyake_node_send()
 *
 *    After booting and after each of those calls, serve the node:
 *
 *        while (tinyake_node_begin_job(&node, now)) {
 *            tinyake_node_work(&node);
 *            tinyake_node_end_job(&node, now);
 *        }
 *        if (radio_is_free() && tinyake_node_take_frame(&node, now, &frame))
 *            radio_send(&frame);
 *        if (tinyake_node_deadline(&node, &when))
 *            set_timer(when);
 *
 *    Serve it again when the radio has sent the frame. The cryptography is all in
 *    tinyake_node_work(), so a simulator charges for it by ending the job at a later time.
 *
 * The node calls the host's notify() when it has a key for a neighbor, and tinyake_node_key() gives
 * that key. proto/node.h has the contract of each call. To run services above the node, such as
 * collection, drive a tinyake_stack in its place, as examples/own_service.c does. */
#ifndef TINYAKE_H
#define TINYAKE_H

#include "crypto/extended.h"
#include "crypto/portable/backend.h"
#include "crypto/portable/drbg.h"
#include "net/collection.h"
#include "net/stack.h"
#include "proto/fragment.h"
#include "proto/node.h"
#include "proto/turns.h"

/* The version of the library and the program, as numbers for #if, and as "MAJOR.MINOR.PATCH". */
#define TINYAKE_VERSION_MAJOR 0
#define TINYAKE_VERSION_MINOR 3
#define TINYAKE_VERSION_PATCH 0
#define TINYAKE_VERSION                                                                            \
    TINYAKE_DOTTED(TINYAKE_VERSION_MAJOR, TINYAKE_VERSION_MINOR, TINYAKE_VERSION_PATCH)

/* In two steps, so that the values are quoted, and not their names. */
#define TINYAKE_DOTTED(major, minor, patch) TINYAKE_QUOTED(major, minor, patch)
#define TINYAKE_QUOTED(major, minor, patch) #major "." #minor "." #patch

#endif
