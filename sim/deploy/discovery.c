/* Reads sysfs, where a USB device has a folder for each interface, and that has one for its port:
 * bus/usb/devices/1-2/1-2:1.0/ttyUSB0. */
#include "sim/deploy/discovery.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "sim/system/files.h"

#define BRIDGE_ID "0403:6001" /* an FTDI FT232 */

enum {
    ATTRIBUTE_MAX = 4096,
    LISTED_MAX = 10,
};

typedef struct {
    uint32_t count;
    const char *last, *text;
} port_list;

typedef struct {
    arena *owner;
    port_list motes, others;
    bool has_unbound_bridge;
} port_search;

/* Empty if the device has no such attribute. */
static const char *attribute(arena *owner, const char *device, const char *name)
{
    file_content file;
    problem absent;
    if (!file_read(&file, arena_keep(owner, path_join(device, name)), ATTRIBUTE_MAX, &absent))
        return "";
    file.bytes[strcspn(file.bytes, "\n")] = '\0';
    return arena_keep(owner, file.bytes);
}

static void list_port(port_list *list, arena *owner, const char *device, const char *name)
{
    const char *product = attribute(owner, device, "product");
    const char *serial = attribute(owner, device, "serial");
    list->last = ARENA_FORMAT(owner, "/dev/%s", name);
    if (++list->count <= LISTED_MAX)
        list->text = ARENA_FORMAT(
            owner, "%s%s%s (%.32s%s%.16s)", list->text, list->count > 1 ? ", " : "", list->last,
            *product ? product : "unnamed", *serial ? ", serial " : "", serial);
    else if (list->count == LISTED_MAX + 1)
        list->text = ARENA_FORMAT(owner, "%s, and more", list->text);
}

static void examine_device(port_search *self, const char *device)
{
    arena *owner = self->owner;
    const char *id = ARENA_FORMAT(owner, "%s:%s", attribute(owner, device, "idVendor"),
                                  attribute(owner, device, "idProduct"));
    const bool is_bridge = strcmp(id, BRIDGE_ID) == 0;

    glob_t ports = {0};
    glob(ARENA_FORMAT(owner, "%s/*:*/ttyUSB*", device), 0, NULL, &ports);
    for (size_t i = 0; i < ports.gl_pathc; i++)
        list_port(is_bridge ? &self->motes : &self->others, owner, device,
                  strrchr(ports.gl_pathv[i], '/') + 1);
    self->has_unbound_bridge |= is_bridge && ports.gl_pathc == 0;
    globfree(&ports);
}

static bool has_one_mote(const port_search *found, problem *error)
{
    if (found->motes.count > 1)
        return FAILED(error, "%u ports may be motes; choose one with --port: %s",
                      found->motes.count, found->motes.text);
    if (found->motes.count == 1)
        return true;
    if (found->has_unbound_bridge)
        return FAILED(error, "a mote (USB id " BRIDGE_ID ") is plugged in, but has no serial port; "
                             "load its driver with \"sudo modprobe ftdi_sio\"");
    return FAILED(error,
                  "no mote (USB id " BRIDGE_ID ") is plugged in; plug one in, or name its port "
                  "with --port%s%s",
                  found->others.count > 0 ? ". Other USB serial ports: " : "", found->others.text);
}

const char *discovery_find_port(arena *owner, const char *sysfs, problem *error)
{
    if (!sysfs) {
        (void)FAILED(error, "only Linux lists its motes; name the port with --port");
        return NULL;
    }
    port_search found = {owner, .motes.text = "", .others.text = ""};
    glob_t devices = {0};
    glob(ARENA_FORMAT(owner, "%s/bus/usb/devices/*", sysfs), 0, NULL, &devices);
    for (size_t i = 0; i < devices.gl_pathc; i++)
        examine_device(&found, devices.gl_pathv[i]);
    globfree(&devices);
    return has_one_mote(&found, error) ? found.motes.last : NULL;
}
