/* The handshake of two nodes, by the rules of proto/scheme_hardened.c, for reboots.pml and
 * healing.pml. With ALWAYS they admit at any time, and with TINYAKE too they run the paper's scheme.
 *
 * Both models begin with a storm, in which an attacker decides what arrives. It can make up New1s,
 * since nothing protects their nonces. It can deliver the New2 that a node has stored, and the one on
 * its tape. From each state of the storm a calm follows, in which nothing is lost or replayed. */

#ifndef EVENTS
#define EVENTS 2 /* how often a secret is drawn anew, as in a reboot, by both nodes together */
#endif
#define KEYS 12
#define NONE 255

/* Cryptography is perfect, so numbers will do. A key is a pair of nonces, and a nonce has three parts.
 * Its life tells which of its owner's secrets goes with it. Its start is the random part of one life
 * of one node, or the name of a key. That and its count are the mark by which a node remembers it.
 * Under the paper's scheme, the first nonce of a life stands for its share as well. */
#define COUNTS 8
#define MARKS 256
#define LIVES (EVENTS + 1)
#define nonce(life, start, count) ((life) * MARKS + (start) * COUNTS + (count))
#define mark_of(n) ((n) % MARKS)
#define start_of(n) (mark_of(n) / COUNTS)
#define count_of(n) ((n) % COUNTS)
#define with_mark(n, other) ((n) - mark_of(n) + mark_of(other))
#define name_of(key) (2 * LIVES + (key))

typedef new2_frame {
    short own = NONE;  /* the sender's nonce */
    short echo = NONE; /* the receiver's */
    byte follows       /* the key that the sender sealed under as it signed; only a claim reads it */
};

typedef key_pair {
    short side[2] = NONE
};

typedef node_state {
    byte life;
    bool registered, confirmed;
    byte key = NONE, old_key = NONE;
    short ever_held; /* a bit for each key */
    new2_frame stored;

    /* Only in the calm. */
    new2_frame waiting;
    bool owes_new1, owes_new2;
    byte probes_left
};

node_state node[2];
key_pair keys[KEYS];
new2_frame tape;
bit taped_for;

bool is_calm, is_over;
bit first, is_at_once, is_new2_first; /* the order of things in the calm */
bool lost_key, came_back;
hidden byte me; /* the node that acts */
hidden byte is_new2_queued, made, turn;
hidden short answer_own, answer_echo, heard_own, heard_echo;

#define self node[me]
#define peer node[1 - me]
#define is_keyed(n) (node[n].key != NONE)
#define origin(n, side_of) keys[node[n].key].side[side_of]
#define first_nonce(n, life) nonce(life, (n) * LIVES + (life), 0)
#define broadcast_nonce(n) first_nonce(n, node[n].life)

#if defined KEEP_NONCE
#define next_nonce(n) broadcast_nonce(n)
#elif defined RELEASE_0_1_0
#define next_nonce(n) (broadcast_nonce(n) + (is_keyed(n) -> count_of(origin(n, n)) + 1 : 0))
#elif defined TINYAKE
#define next_nonce(n) (is_keyed(n) -> nonce(0, name_of(node[n].key), 0) : broadcast_nonce(n))
#else
#define next_nonce(n) \
    (is_keyed(n) -> nonce(node[n].life, name_of(node[n].key), count_of(origin(n, n)) + 1) \
                  : broadcast_nonce(n))
#endif

#define data_key(n) (node[n].old_key != NONE && !node[n].confirmed -> node[n].old_key : node[n].key)
#define PROBES 3 /* of a new key */

inline store_key(ours, others) {
    made = 0;
    do
    :: keys[made].side[me] == NONE ||
       (keys[made].side[me] == ours && keys[made].side[1 - me] == others) -> break
    :: else -> made++
    od;
    keys[made].side[me] = ours;
    keys[made].side[1 - me] = others;

    came_back = came_back || (self.ever_held >> made & 1);
#ifdef ALWAYS
    self.old_key = (self.confirmed -> self.key : self.old_key);
    self.probes_left = (is_calm -> PROBES : 0);
#else
    lost_key = lost_key || (self.confirmed && self.key == peer.key);
    self.owes_new1 = false;
#endif
    self.key = made;
    self.ever_held = self.ever_held | 1 << made;
    self.confirmed = false
}

inline reply() {
    self.stored.own = answer_own;
    self.stored.echo = answer_echo;
#ifdef ALWAYS
    self.stored.follows = (data_key(me) == NONE -> 0 : data_key(me));
#endif
    self.owes_new2 = is_calm
}

/* Whether the node's New1 goes along with its answer to one. */
#if defined TINYAKE
#define calls_back(is_broadcast, is_repeat) (!is_new2_queued)
#elif defined RELEASE_0_2_0
#define calls_back(is_broadcast, is_repeat) is_broadcast
#elif defined ALWAYS
#define calls_back(is_broadcast, is_repeat) \
    (is_broadcast || (is_repeat && self.confirmed && !is_new2_queued))
#else
#define calls_back(is_broadcast, is_repeat) (is_broadcast && !is_repeat)
#endif

#if defined RELEASE_0_1_0

inline receive(is_new2, is_broadcast, theirs, echoed) {
    answer_own = next_nonce(me);
    answer_echo = theirs;
    if
    :: self.registered && !is_keyed(me) && self.stored.echo == theirs &&
       !(is_new2 && echoed == answer_own) -> self.owes_new2 = is_calm
    :: is_keyed(me) && is_new2 && self.stored.echo == theirs ->
        self.owes_new2 = self.owes_new2 || (is_calm && echoed != self.stored.own)
    :: is_keyed(me) && !is_new2 && start_of(self.stored.echo) == start_of(theirs) ->
        self.owes_new2 = is_calm
    :: else ->
        if
        :: is_new2 && echoed == answer_own -> store_key(answer_own, theirs); reply()
        :: is_keyed(me) && !(is_new2 && echoed == answer_own) -> self.owes_new1 = is_calm
        :: else ->
            self.registered = true;
            self.owes_new1 = self.owes_new1 || (is_calm && is_broadcast);
            reply()
        fi
    fi
}

#else

#define has_the_answer \
    (self.registered && self.stored.own == answer_own && self.stored.echo == answer_echo)

inline answer(is_broadcast) {
    if
    :: has_the_answer ->
        self.owes_new1 = self.owes_new1 || (is_calm && calls_back(is_broadcast, true));
        self.owes_new2 = is_calm
    :: else ->
        self.registered = true;
        self.owes_new1 = self.owes_new1 || (is_calm && calls_back(is_broadcast, false));
        reply()
    fi
}

#ifdef TINYAKE

inline receive(is_new2, is_broadcast, theirs, echoed) {
    answer_own = broadcast_nonce(me);
    answer_echo = theirs;
    if
    :: is_new2 ->
        if
        :: echoed == next_nonce(me) &&
           !(is_keyed(me) && origin(me, me) == answer_own && origin(me, 1 - me) == theirs) ->
            store_key(answer_own, theirs)
        :: echoed != next_nonce(me) -> self.owes_new1 = is_calm /* it does not verify */
        :: else -> skip /* it gives the same key */
        fi
    :: !is_new2 && is_keyed(me) && theirs == next_nonce(me) -> skip
    :: !is_new2 && is_keyed(me) && theirs != next_nonce(me) &&
       (self.confirmed || (is_broadcast && !has_the_answer)) ->
        self.owes_new1 = is_calm
    :: else -> answer(is_broadcast)
    fi
}

#else

#define is_behind_key(n, is_new2, theirs) \
    (is_keyed(n) && (is_new2 -> mark_of(theirs) == mark_of(origin(n, 1 - n)) \
                              : start_of(theirs) == start_of(origin(n, 1 - n))))

inline receive(is_new2, is_broadcast, theirs, echoed) {
    answer_own = next_nonce(me);
    answer_echo = theirs;
    if
    :: is_behind_key(me, is_new2, theirs) ->
        answer_own = with_mark(answer_own, origin(me, me));
        answer_echo = with_mark(theirs, origin(me, 1 - me));
        if
        :: is_new2 && mark_of(echoed) == mark_of(answer_own) -> skip
        :: else -> answer(is_broadcast)
        fi
    :: else ->
        if
        :: is_keyed(me) && !is_new2 && start_of(theirs) == name_of(self.key) -> skip
        :: is_new2 && echoed == answer_own ->
            if
            :: is_keyed(me) || self.stored.own != answer_own || self.stored.echo != theirs -> reply()
            :: else -> skip
            fi;
            store_key(answer_own, theirs)
        :: else ->
            if
            :: is_keyed(me) && (is_new2 || count_of(theirs) == 0 || is_broadcast) ->
                self.owes_new1 = is_calm
            :: else -> answer(is_broadcast)
            fi
        fi
    fi
}

#endif
#endif

inline forget(frame) {
    frame.own = NONE;
    frame.echo = NONE;
    frame.follows = 0
}

inline unregister() {
    self.registered = false;
    forget(self.stored)
}

inline reboot() {
    unregister();
    self.life++;
    self.key = NONE;
    self.old_key = NONE;
    self.confirmed = false
}

/* In the calm, a node's frames reach its peer at once. */
inline send_new1(is_broadcast) {
    heard_own = (is_broadcast -> broadcast_nonce(me) : next_nonce(me));
    me = 1 - me;
    is_new2_queued = is_at_once && !is_broadcast && peer.owes_new2;
    if
#ifdef ALWAYS
    :: is_broadcast && self.confirmed -> self.owes_new1 = true
#endif
    :: else -> receive(false, is_broadcast, heard_own, NONE)
    fi;
    me = 1 - me
}

inline send_owed_new1() {
    if
    :: self.owes_new1 -> self.owes_new1 = false; send_new1(false)
    :: else -> skip
    fi
}

inline send_owed_new2() {
    if
    :: self.owes_new2 ->
        self.owes_new2 = false;
        peer.waiting.own = self.stored.own;
        peer.waiting.echo = self.stored.echo
    :: else -> skip
    fi;
    if
    :: peer.registered && peer.waiting.own != NONE ->
        heard_own = peer.waiting.own;
        heard_echo = peer.waiting.echo;
        is_new2_queued = false;
        forget(peer.waiting);
        me = 1 - me;
        receive(true, false, heard_own, heard_echo);
        me = 1 - me
    :: else -> skip
    fi
}

inline send_what_is_owed() {
    if
    :: !is_new2_first -> send_owed_new1()
    :: else -> skip
    fi;
    send_owed_new2();
    send_owed_new1()
}

#define is_quiet(n) (!node[n].owes_new1 && !node[n].owes_new2)
#define agree (is_keyed(0) && node[0].key == node[1].key)

inline choose_order() {
    select (first : 0 .. 1);
    select (is_at_once : 0 .. 1);
    select (is_new2_first : 0 .. 1)
}

/* Only the verdicts matter now, and leaving nothing else spares most states. */
inline finish() {
    for (me : 0 .. 1) {
        reboot();
        forget(self.waiting);
        self.life = 0;
        self.probes_left = 0;
        self.ever_held = 0
    };
    for (turn : 0 .. KEYS - 1) {
        keys[turn].side[0] = NONE;
        keys[turn].side[1] = NONE
    };
    forget(tape);
    taped_for = 0;
    first = 0;
    is_at_once = 0;
    is_new2_first = 0;
    is_over = true
}

#define false_new1(claimed) heard_own = claimed; receive(false, false, heard_own, NONE)

inline deliver(new2) {
    note_arrival(new2.follows);
    heard_own = new2.own;
    heard_echo = new2.echo;
    receive(true, false, heard_own, heard_echo)
}

inline record() {
    tape.own = peer.stored.own;
    tape.echo = peer.stored.echo;
    tape.follows = peer.stored.follows;
    taped_for = me
}

#define has_a_life_left (node[0].life + node[1].life < EVENTS)

/* Under the paper's scheme a nonce has no count, and one that the peer is past is good for nothing. */
#ifdef TINYAKE
#define HAS_COUNTS false
#else
#define HAS_COUNTS true
#endif

/* What the attacker can do to node n. The model defines may(condition, action) and note_arrival(key).
 * A broadcast leads to nothing that the same nonce in a unicast cannot, except frames to send. */
#define attacks_on_handshake \
    :: may(true, false_new1(broadcast_nonce(1 - n))) \
    :: may(true, false_new1(next_nonce(1 - n))) \
    :: may(HAS_COUNTS, false_new1(next_nonce(1 - n) + 1)) /* a guess at the one after */ \
    :: may(HAS_COUNTS && node[1 - n].life > 0, false_new1(first_nonce(1 - n, node[1 - n].life - 1))) \
    :: may(node[n].registered && node[1 - n].registered, deliver(peer.stored)) \
    :: may(node[n].registered && tape.own != NONE && taped_for == n, deliver(tape)) \
    :: may(node[1 - n].registered, record()) \
    :: may(node[n].registered && !is_keyed(n), unregister()) /* a timeout of any length */
