/* Two hardened nodes that admit only during establishment, and reboot in it.
 *
 * In the storm of handshake.pml, the attacker can also deliver Data under any key that the sender has
 * ever held. The calm is one round, in which both nodes broadcast.
 * README.md beside this lists the assumptions. */

#define note_arrival(key) skip
#include "handshake.pml"

#define CALM_TURNS 12

bool disagreed, repaired;

/* The nodes take turns. One broadcasts at once, and the other then too or once all is quiet. */
inline calm_round() {
    is_calm = true;
    repaired = is_keyed(0) && is_keyed(1) && !agree;
    for (turn : 0 .. 2 * CALM_TURNS - 1) {
        me = (first + turn) % 2;
        if
        :: turn == 0 || turn == (is_at_once -> 1 : CALM_TURNS + 1) -> send_new1(true)
        :: else -> skip
        fi;
        send_what_is_owed()
    };
    disagreed = !(agree && is_quiet(0) && is_quiet(1));
    repaired = repaired && agree
}

#define may(condition, action) d_step { !is_over && (condition) -> me = n; action }

proctype storm(bit n) {
    do
    attacks_on_handshake
    :: may(is_keyed(n) && (node[1 - n].ever_held >> node[n].key & 1), self.confirmed = true)
    :: may(has_a_life_left, reboot())
    od
}

init {
    atomic { run storm(0); run storm(1) };
    atomic { choose_order(); d_step { calm_round(); finish() } }
}

ltl keys_agree_once_calm { [] !disagreed }
ltl confirmed_keys_stay { [] !lost_key }
ltl all_hold { [] !(disagreed || lost_key || came_back) }

/* This one must fail: it shows that the storm does leave keys that differ. */
ltl nothing_is_ever_repaired { [] !repaired }
