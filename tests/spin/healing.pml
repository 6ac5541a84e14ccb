/* Two nodes under admit: always that send Data, renew their key, reboot and repair their link, by the
 * rules of proto/node/data.c, repair.c, probes.c, room.c, stages.c and table.c. With -DRELEASE_0_2_0
 * they follow the rules of that release, which lose Data and leave links dead.
 *
 * In the storm of handshake.pml, both applications send all the time, and the attacker can also
 * deliver any Data frame or probe that was ever sealed. In the calm, only node 0 tries to send, and
 * the rounds and probes of both nodes are over. The storm treats both alike, so that is no limit.
 * README.md beside this lists the assumptions. */

#define ALWAYS

/* Each has a bit for each key. Any number of Data frames may be in flight to a node, for any time. */
short ever_sealed[2], in_flight_to[2];

/* The link has been settled, and since then has met with no reboot and no long outage. */
bool is_sound;

/* Frames keep their order, and keys are numbered as they are made. So once a frame has arrived, no
 * data is in flight under a key before the one that its sender then sealed under. */
#define note_arrival(key) \
    in_flight_to[me] = (in_flight_to[me] >> key & 1 -> in_flight_to[me] >> key << key : in_flight_to[me])
#include "handshake.pml"

#ifndef TRIES
#define TRIES 4 /* to send, in the calm */
#endif
#define TURNS 60 /* after which the nodes must have fallen silent */

#ifdef RELEASE_0_2_0
#define retires_old_key(is_probe) true
#define awaits_probe(n) (node[n].probes_left > 0 && !node[n].confirmed)
#define REPAIRS false
#else
#define retires_old_key(is_probe) (!is_probe)
#define awaits_probe(n) (node[n].probes_left > 0)
#define REPAIRS true
#endif

#if defined RELEASE_0_2_0 || defined NEVER_WAIT
#define must_wait(n) false
#else
#define must_wait(n) (is_keyed(n) && node[n].old_key != NONE)
#endif

bool doubts[2];
bit calls_all[2]; /* it repairs by broadcast, as it is alone or doubts other peers too */
bit times_out;    /* a peer without a key is removed between two tries */
bool lost_data, stayed_dead, renewed_twice;
hidden byte attempt, sealed_under, opened, was_working;

#define bit_of(key) (key == NONE -> 0 : 1 << key)
#define held_by(n) (bit_of(node[n].key) | bit_of(node[n].old_key))
#define can_open(n) ((held_by(n) & bit_of(data_key(1 - n))) != 0)
#define loses_nothing(n) \
    (can_open(n) && in_flight_to[n] >> data_key(1 - n) == 1 && (in_flight_to[n] & ~held_by(n)) == 0)

#define has_stalled(n) (!node[n].confirmed || node[n].old_key != NONE)
#define is_settled (agree && !has_stalled(0) && !has_stalled(1))

inline doubt_if(reason) {
    doubts[me] = doubts[me] || (REPAIRS && is_calm && (reason))
}

inline open(under, is_probe) {
    opened = (held_by(me) & bit_of(under)) != 0;
    doubt_if(!opened);
    if
    :: under == self.key ->
        self.confirmed = true;
        self.old_key = (retires_old_key(is_probe) -> NONE : self.old_key)
    :: else -> skip
    fi;
    self.probes_left = (opened && !has_stalled(me) -> 0 : self.probes_left)
}

/* The calm */

inline try_to_send() {
    me = 0;
    doubt_if(has_stalled(0)); /* which it has without a key, too */
    sealed_under = data_key(0);
    if
    :: sealed_under != NONE -> me = 1; open(sealed_under, false); doubt_if(has_stalled(1))
    :: else -> skip
    fi
}

inline repair() {
    doubts[me] = false;
    self.probes_left = (is_keyed(me) && has_stalled(me) -> PROBES - 1 : self.probes_left);
    if
    :: calls_all[me] -> send_new1(true)
    :: else ->
        self.owes_new1 = true;
#ifndef NEVER_KNOCK
        doubts[1] = doubts[1] || (me == 0 && held_by(0) == 0) /* a knock, for data without a key */
#endif
    fi
}

/* The call goes along with each but the first. The answer is under the probe's key. */
inline probe() {
    self.probes_left--;
    self.owes_new1 = self.probes_left < PROBES - 1;
    sealed_under = self.key;
    me = 1 - me;
    open(sealed_under, true);
    me = 1 - me;
    if
    :: opened -> open(sealed_under, false)
    :: else -> skip
    fi
}

#define is_at_rest(n) (is_quiet(n) && !awaits_probe(n))

/* After each try, a node that doubts makes one attempt at repair, and all that follows takes its
 * course. A doubt that arises from that waits for the next try, as it would for its back-off. */
inline calm() {
    for (attempt : 1 .. TRIES) {
        try_to_send();
        turn = 0;
        do
        :: turn < 2 || (turn < TURNS && !(is_at_rest(0) && is_at_rest(1))) ->
            me = (first + turn) % 2;
            if
            :: turn < 2 && doubts[me] -> repair()
            :: else ->
                if
                :: is_quiet(0) && is_quiet(1) && awaits_probe(me) -> probe()
                :: else -> skip
                fi
            fi;
            send_what_is_owed();
            turn++
        :: else -> break
        od;
        stayed_dead = stayed_dead || turn == TURNS;
        for (me : 0 .. 1) {
            forget(self.waiting);
            if
            :: times_out && !is_keyed(me) -> unregister()
            :: else -> skip
            fi
        }
    };
    stayed_dead = stayed_dead || !(can_open(0) && can_open(1)) || (REPAIRS && !is_settled)
}

/* The storm */

inline disturb() {
    is_sound = false;
    in_flight_to[0] = 0;
    in_flight_to[1] = 0
}

inline begin_stage(is_on_trial) {
    made = (self.confirmed || is_on_trial -> self.key : NONE);
    reboot();
    self.old_key = made
}

inline judge() {
    ever_sealed[me] = ever_sealed[me] | bit_of(data_key(me));
    is_sound = is_sound || is_settled;
    if
    :: is_sound ->
        in_flight_to[0] = in_flight_to[0] | bit_of(data_key(1));
        in_flight_to[1] = in_flight_to[1] | bit_of(data_key(0))
    :: else -> skip
    fi;
    lost_data = lost_data || (is_sound && !(loses_nothing(0) && loses_nothing(1)));
    renewed_twice = is_sound && is_settled && self.key >= 2 && node[0].life > 0 && node[1].life > 0
}

#define is_in_use(n, k) ((node[n].key == k && node[n].confirmed) || node[n].old_key == k)
#define is_working(k) (k != NONE && is_in_use(0, k) && is_in_use(1, k))
#define happens(condition, action) d_step { !is_calm && (condition) -> me = n; action; judge() }

/* Even on a link that is not sound, the attacker must leave the ends a key if both were using one. */
#define may(condition, action) \
    happens(condition, was_working = is_working(node[0].key) || is_working(node[0].old_key); action; \
                       lost_key = lost_key || (was_working && (held_by(0) & held_by(1)) == 0))

/* An answer to a probe is like data, and a frame under the old key changes nothing. */
proctype storm(bit n) {
    do
    attacks_on_handshake
    :: may(node[1 - n].ever_held & bit_of(node[n].key), open(self.key, true))
    :: may(ever_sealed[1 - n] & bit_of(node[n].key), note_arrival(self.key); open(self.key, false))

    /* A stage begins on time, or after waiting for a change of keys. */
    :: happens(has_a_life_left && is_keyed(n) && !must_wait(n), begin_stage(true))

#ifndef ONLY_RENEWALS
#ifndef RELEASE_0_2_0
    /* A node that has given up another peer's key draws a new secret, after the same wait. Only a
     * long outage ends the wait early. */
    :: happens(has_a_life_left && !must_wait(n), self.life++)
    :: happens(has_a_life_left && must_wait(n), disturb(); self.life++)
#endif

    /* An outage has outlasted the wait, the quick probes too, or a whole stage. */
    :: happens(has_a_life_left && has_stalled(n), disturb(); begin_stage(true))
    :: happens(has_a_life_left && has_stalled(n), disturb(); begin_stage(false))

    :: happens(has_a_life_left, disturb(); reboot())
#endif
    od
}

/* The calm depends on none of this, and without it many states are one. */
inline end_storm() {
    disturb();
    forget(tape);
    taped_for = 0;
    for (me : 0 .. 1) {
        ever_sealed[me] = 0;
        self.stored.follows = 0
    };
    is_calm = true
}

init {
    atomic { run storm(0); run storm(1) };
    d_step { end_storm() };
    atomic {
        choose_order();
        if :: calls_all[0] = 0 :: calls_all[0] = 1 fi;
        if :: calls_all[1] = 0 :: calls_all[1] = 1 fi;
        select (times_out : 0 .. 1);
        d_step { calm(); finish(); calls_all[0] = 0; calls_all[1] = 0; times_out = 0 }
    }
}

ltl no_data_is_lost { [] !lost_data }
ltl calm_heals { [] !stayed_dead }
ltl working_keys_stay { [] !lost_key }
ltl no_key_comes_back { [] !came_back }
ltl all_hold { [] !(lost_data || stayed_dead || lost_key || came_back) }

/* This one must fail: a link that is never sound would lose no data. */
ltl no_link_is_renewed_twice { [] !renewed_twice }
