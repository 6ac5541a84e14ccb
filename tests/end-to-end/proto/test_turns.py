"""Handshakes in turns recover from false messages, reboots and losses."""
import statistics

from harness import Case, clique
from plugins import FLAWED, build

# Under tinypk an attacker can be the responder, so the initiator finishes with a false key and has no reason to try again.
AUTHENTICATED = ["lssl-rsa", "lssl-ecc", "cl-ekm", "akai", "edhoc", "predistribution"]


def pair(**protocol):
    return {**clique(2, retransmissions=8, options={"ring": 200, "pool": 1000}, **protocol), "runs": 50, "crypto": "model"}


class Recovery(Case):
    def unkeyed(self, scenario, **sweep):
        rows = self.simulate({**scenario, "sweep": {"protocol.scheme": AUTHENTICATED, **sweep}})
        return [[row[key] for key in ("run", "protocol.scheme", *sweep)] for row in rows if row["secure_ratio"] != "1"]

    def test_a_pair_gets_its_key_after_the_attacker_has_left(self):
        sweep = {"attackers.0.kind": ["mitm", "nonce_swap", "flood", "impersonate", "replay"], "attackers.0.until": [40, 200]}
        self.assertEqual(self.unkeyed({**pair(), "attackers": [{"kind": "mitm", "until": 40}]}, **sweep), [])

    def test_a_responder_that_reboots_before_it_is_done_asks_for_a_new_start(self):
        # Both hellos are out at once, and the initiator's work on message 2 takes from about 1 s to 3 s.
        scenario = {**pair(scheme="lssl-ecc", jitter=0, reply_jitter=0), "events": [{"time": 1, "node": 1, "action": "reboot"}]}
        self.assertEqual({row["secure_ratio"] for row in self.simulate(scenario)}, {"1"})

    def test_a_handshake_of_one_message_is_sent_again_in_each_round(self):
        build(self, FLAWED, "one.so")
        for retransmissions in (0, 2, 20):
            scenario = {**clique(10, scheme="flawed", retransmissions=retransmissions, usage=0, queue=32), "runs": 40, "cost": "none"}
            rows = self.simulate(scenario, "--load=one.so", "--set=radio.loss=0.3")
            # In each round, the hello and then the message must both arrive. The margin is four standard errors.
            expected = 1 - (1 - 0.7**2) ** (retransmissions + 1)
            margin = 4 * (expected * (1 - expected) / (45 * 40)) ** 0.5
            self.assertAlmostEqual(statistics.mean(float(row["secure_ratio"]) for row in rows), expected, delta=margin)
