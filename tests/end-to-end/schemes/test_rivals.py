"""The paper's five rivals in turns, against the paper's totals and closed forms, and under attack."""
import csv
import math
import statistics
from collections import namedtuple

import reference_protocol
from harness import Case, clique

# The payloads give the paper's bytes, at 13 more for each piece of up to 114. CPU time is at the paper's prices.
Rival = namedtuple("Rival", "payloads paper_bytes mults private public cpu_s frames_needed")
RIVALS = {
    "tinypk": Rival([262, 128, 128], 609, 0, 2, 3, 23.27, 1 + 3 + 2 + 2),
    "lssl-rsa": Rival([4, 266, 526, 8], 934, 0, 2, 4, 23.70, 1 + 1 + 3 + 6 + 1),
    "lssl-ecc": Rival([32, 118, 106, 20], 341, 6, 0, 0, 4.86, 1 + 1 + 2 + 1 + 1),
    "cl-ekm": Rival([82, 82, 146, 12], 387, 10, 0, 0, 8.10, 1 + 2 + 1),
    "akai": Rival([126, 126], 304, 12, 0, 0, 9.72, 1 + 2 + 2),
}
EAVESDROP = {"kind": "eavesdrop"}


def capture(time, *nodes):
    return {"kind": "capture", "nodes": list(nodes), "time": time}


class Rivals(Case):
    def under_each(self, scenario, schemes=RIVALS):
        """The rows of each scheme."""
        rows = self.simulate({"crypto": "model", **scenario, "sweep": {"protocol.scheme": list(schemes)}})
        return {scheme: [row for row in rows if row["protocol.scheme"] == scheme] for scheme in schemes}

    def means(self, metric, scenario, *attackers, schemes=RIVALS):
        rows = self.under_each({**scenario, "attackers": list(attackers)}, schemes)
        return {scheme: statistics.mean(float(row[metric]) for row in rows[scheme]) for scheme in rows}


class TwoParties(Rivals):
    def test_they_get_equal_keys_for_the_papers_bytes_and_work(self):
        rows = self.under_each({**clique(2), "crypto": "openssl", "outputs": ["keys", "pcap"]})
        listed = {row["scheme"]: row for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines())}
        for point, (scheme, rival) in enumerate(RIVALS.items()):
            (row,) = rows[scheme]
            self.assert_metrics(row, confirmed_pairs=1, scalar_mults=rival.mults, rsa_private_ops=rival.private, rsa_public_ops=rival.public)
            self.assertAlmostEqual(float(row["cpu_s"]) / rival.cpu_s, 1, delta=0.08)
            self.assertTrue(1 <= int(row["handshake_bytes_sent"]) / rival.paper_bytes <= 1.2)

            pcap = self.read(f"out/detail/{point}-0/frames.pcap")
            payloads = [len(each.payload) for each in reference_protocol.messages(pcap) if each.type >= 0x50 and each.payload]
            self.assertEqual(sorted(payloads), sorted(rival.payloads))
            self.assertEqual(sum(size + 13 * math.ceil(size / 114) for size in payloads), rival.paper_bytes)
            frames = list(reference_protocol.frames(pcap))
            self.assertEqual(int(row["fragments_sent"]), sum(frame.type == 0x44 for frame in frames))
            self.assertEqual((listed[scheme]["bytes"], int(listed[scheme]["frames"])), (row["handshake_bytes_sent"], len(frames) - 2))
            (key,) = {bytes.fromhex(each["key"]) for each in self.table(f"out/detail/{point}-0/keys.csv")}
            self.assertTrue(reference_protocol.is_sealed(frames[-1], key))

    def test_costs_shows_the_runs_and_the_swapped_prices_beside_the_papers_totals(self):
        rows = {row["scheme"].lower(): row for row in csv.DictReader(self.tinyake("costs", "--csv").stdout.splitlines()) if row["scope"] == "pair"}
        for scheme, (run,) in self.under_each(clique(2), rows).items():
            for name in ("cpu_s", "compute_mj", "radio_mj", "scalar_mults"):
                self.assertAlmostEqual(float(rows[scheme][f"run_{name}"]), float(run[name]), places=5)
        swapped, right = (2 * 0.43 + 3 * 10.99) / 0.81, (2 * 10.99 + 3 * 0.43) / 0.81
        self.assertIn(f"TinyPK prints 41.80 SM. The swapped prices give {swapped:.2f}, and the right ones {right:.2f}.", self.tinyake("costs").stdout)

    def test_real_and_symbolic_cryptography_give_the_same_metrics(self):
        attackers = [{"kind": "impersonate", "until": 200}, {"kind": "clone", "time": 900}, capture(700, 1)]
        scenario = {**clique(3, stages=2, retransmissions=1), "attackers": attackers, "events": [{"time": 60, "node": 2, "action": "reboot"}]}
        scenario["radio"] = {"model": "ieee802154"}
        self.assertEqual(self.under_each({**scenario, "crypto": "openssl"}), self.under_each(scenario))

    def test_each_stage_gives_a_new_working_key_on_every_radio_and_cost_profile(self):
        radios = [{"model": "tossim"}, {"model": "ieee802154", "retries": 2}, {"model": "cc2420", "wake_interval": "128 ms"}]
        for radio, cost in zip(radios, ("telosb", "micaz", "nrf52840")):
            scenario = {**clique(2, stages=3, retransmissions=2), "radio": radio, "cost": cost, "outputs": ["keys"]}
            self.assertEqual(set(self.means("working_ratio", scenario).values()), {1})
            for point in range(len(RIVALS)):
                self.assertEqual(len({row["key"] for row in self.table(f"out/detail/{point}-0/keys.csv")}), 3)

    def test_what_cannot_run_is_refused_with_the_remedy(self):
        for change, cause in (("crypto=portable", "lssl-rsa.*openssl"), ("protocol.queue=5", "526 bytes, whose 6 fragments")):
            done = self.tinyake("check", self.write("s.yaml", clique(2, scheme="lssl-rsa")), "--set", change, status=2)
            self.assertRegex(done.stderr, cause)


class Loss(Rivals):
    def lossy(self, loss, **protocol):
        scenario = {**clique(16, queue=64, usage=0, **protocol), "runs": 40, "cost": "none"}
        scenario["radio"]["loss"] = loss
        return scenario

    def test_the_ratio_is_the_chance_that_every_needed_frame_arrives(self):
        for scheme, ratio in self.means("secure_ratio", self.lossy(0.1)).items():
            expected = 0.9 ** RIVALS[scheme].frames_needed
            self.assertAlmostEqual(ratio, expected, delta=4 * math.sqrt(expected * (1 - expected) / (40 * 120)), msg=scheme)

    def test_retransmission_repairs_it_with_no_new_cryptography(self):
        for scheme, rows in self.under_each({**self.lossy(0.1, retransmissions=40), "runs": 1}).items():
            rival = RIVALS[scheme]
            self.assert_metrics(rows[0], secure_ratio=1, scalar_mults=120 * rival.mults, rsa_private_ops=120 * rival.private)
            self.assertGreater(int(rows[0]["reassembly_drops"]), 0)

    def test_a_jammer_spoils_the_frames_that_its_bursts_touch(self):
        # A frame is safe if it starts in a pause, and that exponential pause outlasts it. epki needs two.
        duty, burst_s, frame_s = 0.2, 133 * 32e-6, 59 * 32e-6
        expected = ((1 - duty) * math.exp(-frame_s * duty / (burst_s * (1 - duty)))) ** 2
        scenario = {**clique(2, round=1, jitter=0.9, usage=0), "runs": 2000, "cost": "none"}
        ratio = self.means("secure_ratio", scenario, {"kind": "jam", "duty": duty}, schemes=["epki"])["epki"]
        self.assertAlmostEqual(ratio, expected, delta=4 * math.sqrt(expected * (1 - expected) / 2000))


class Attacks(Rivals):
    def assert_breaks(self, exposed, *schemes):
        self.assertEqual([scheme for scheme in RIVALS if exposed[scheme] > 0], list(schemes), exposed)

    def test_spoiling_the_last_frame_of_each_message_stops_every_scheme(self):
        for radio in ({"model": "disk"}, {"model": "ieee802154"}, {"model": "tossim", "retries": 2}):
            scenario = {**clique(2, retransmissions=1), "radio": radio, "attackers": [{"kind": "fragment", "tx_power": 10}]}
            for scheme, (row,) in self.under_each(scenario, [*RIVALS, "tinyake", "epki"]).items():
                self.assertEqual(row["secure_ratio"], "0", scheme)

    def test_anyone_can_pose_as_the_responder_of_tinypk_and_as_no_one_else(self):
        for kind in ("forge", "impersonate", "mitm"):
            self.assert_breaks(self.means("exposed_keys", clique(4, round=600), {"kind": kind}), "tinypk")
        for kind in ("eavesdrop", "replay", "nonce_swap", "flood"):
            self.assert_breaks(self.means("exposed_keys", clique(3), {"kind": kind}))

    def test_a_capture_opens_the_recorded_past_of_the_side_whose_long_term_key_protects_it(self):
        past = lambda *attackers: self.means("exposed_past_keys", clique(2, stages=3), *attackers)
        self.assert_breaks(past(EAVESDROP, capture(1300, 0)), "tinypk", "lssl-ecc")
        self.assert_breaks(past(EAVESDROP, capture(1300, 1)), "lssl-rsa", "lssl-ecc", "cl-ekm")
        self.assertEqual(past(EAVESDROP, capture(1300, 1))["lssl-ecc"], 4)  # two stages, at both ends

    def test_a_capture_gives_the_nodes_later_keys_to_whoever_listens_even_in_mid_handshake(self):
        scenario = clique(3, stages=2, jitter=1)
        for time in (0, 1.5, 3, 12):
            self.assertEqual(set(self.means("captured_keys", scenario, EAVESDROP, capture(time, 1)).values()), {8})
        self.assert_breaks(self.means("captured_keys", scenario, capture(0, 1)))
        self.assert_breaks(self.means("exposed_keys", scenario, EAVESDROP, capture(0, 1)))

    def test_a_clone_gets_a_key_in_either_role(self):
        scenario = {"topology": {"nodes": 2, "spacing": 100}, "radio": {"model": "disk", "range": 60}}
        for node, x in ((0, 120), (1, -20)):
            self.assertEqual(set(self.means("captured_keys", scenario, {"kind": "clone", "nodes": [node], "position": [x, 0]}).values()), {1})

    def test_a_flood_costs_cpu_time_unless_the_answer_to_a_first_message_takes_no_cryptography(self):
        calm, flooded = (self.means("cpu_s", clique(4), *attackers) for attackers in ([], [{"kind": "flood"}]))
        self.assertEqual([scheme for scheme in RIVALS if flooded[scheme] == calm[scheme]], ["lssl-ecc"])


class Explain(Rivals):
    def explain(self, scenario):
        self.simulate({"crypto": "model", **scenario})
        return self.tinyake("explain", "out", "--pair", "0,1").stdout

    def test_it_names_each_message_and_fragment(self):
        text = self.explain(clique(2, scheme="lssl-rsa"))
        for line in ("sends fragment 6 of 6 of KeyExchange to 1", "has accepted ServerHello from 1 and made its answer", "Verdict: secure"):
            self.assertIn(line, text)

    def test_it_names_the_message_at_which_the_handshake_stopped(self):
        text = self.explain({**clique(2, scheme="akai", retransmissions=1), "attackers": [{"kind": "fragment"}]})
        self.assertIn("drops request from 0: reassembly timeout", text)
        self.assertRegex(text, r"Neither has a key: 1 needs all 2 fragments of 0's request, but both request messages from 0 were jammed\.\n  Cause: attack\.")

    def test_it_tells_of_an_attackers_message_that_was_accepted(self):
        self.assertRegex(self.explain({**clique(2, scheme="lssl-ecc"), "attackers": [{"kind": "nonce_swap"}]}), "1 accepted an attacker's ClientHello in 0's name")
