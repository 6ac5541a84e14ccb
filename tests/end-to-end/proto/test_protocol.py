"""The protocol's bytes, costs and ratios, against the paper and closed forms."""
import itertools
import math
import statistics

import reference_protocol
from harness import ROOT, Case, clique

OWN_COST = """
cycles: {verify_certificate: 1, encrypt: 10, sign: 100, verify: 1000, decrypt: 10000, square_root: 100000}
energy: {cycle: 2 nJ, byte_sent: 3 uJ, byte_received: 0.001 mJ, listening: 0.05 W}
"""


class Costs(Case):
    def test_two_nodes_cost_what_the_paper_says(self):
        self.tinyake("run", ROOT / "scenarios/two-nodes.yaml", "--out", "out")
        (row,) = self.table("out/runs.csv")
        self.assert_metrics(row, handshake_bytes_sent=452, handshake_bytes_received=452, scalar_mults=16, secure_ratio=1)
        self.assertAlmostEqual(float(row["compute_mj"]), 183.86, 2)
        self.assertAlmostEqual(float(row["radio_mj"]), 39.69, 2)
        self.assertAlmostEqual(float(row["cpu_s"]), 2 * 8.245 * 0.81, 4)
        captured = reference_protocol.frames(self.read("out/detail/0-0/frames.pcap"))
        self.assertEqual(sorted(len(frame.payload) for frame in captured), [90, 90, 110, 110])

    def test_a_node_in_a_clique_pays_by_its_degree(self):
        for d in (1, 4, 9):
            self.simulate(clique(d + 1, usage=0), "--set", "outputs=nodes", "--set", "cost=none")
            nodes = self.table("out/detail/0-0/nodes.csv")
            self.assertEqual(len(nodes), d + 1)
            for node in nodes:
                self.assert_metrics(
                    node, handshake_bytes_sent=103 + 123 * d, handshake_bytes_received=226 * d, scalar_mults=8 * d,
                    overheard_bytes=123 * d * (d - 1), secure_pairs=d, compute_mj=0, radio_mj=0, cpu_cycles=0,
                )

    def test_the_papers_profile_prices_sending_receiving_and_square_roots(self):
        self.simulate({**clique(4), "outputs": ["nodes"]}, "--sweep", "protocol.compressed=false,true")
        plain, compressed = (self.table(f"out/detail/{point}-0/nodes.csv")[0] for point in (0, 1))
        self.assertAlmostEqual(float(plain["radio_mj"]), 0.0592 * (103 + 123 * 3) + 0.0286 * 226 * 3, 6)
        self.assertAlmostEqual(float(compressed["compute_mj"]), 3 * (8.245 + 2 * 0.1) * 11.15, 3)

    def test_a_retransmission_costs_bytes_but_no_cryptography(self):
        (row,) = self.simulate(clique(2, retransmissions=2))
        self.assert_metrics(row, handshake_bytes_sent=3 * 452, scalar_mults=16)

    def test_telosb_tinyecc_takes_the_time_that_it_is_calibrated_to(self):
        rows = self.simulate(clique(2), "--set", "cost=telosb-tinyecc", "--sweep", "protocol.curve=secp160r1,secp128r1")
        for row, seconds in zip(rows, (66.5, 62.2)):
            self.assertAlmostEqual(float(row["cpu_s"]), 2 * seconds, 4)
            self.assertAlmostEqual(float(row["compute_mj"]), 2 * seconds * 1.8 * 3, 3)
        self.assertIn("calibrated", self.tinyake("check", "out/scenario.yaml").stdout)

    def test_a_users_cost_file_prices_each_operation(self):
        plain, compressed = self.simulate(
            {**clique(2, usage=0), "cost": self.write("mine.yaml", OWN_COST)}, "--sweep", "protocol.compressed=false,true"
        )
        self.assert_metrics(plain, cpu_cycles=22222, compute_mj=0.044444, radio_mj=1.808)
        self.assert_metrics(compressed, cpu_cycles=422222, scalar_mults=16, handshake_bytes_sent=452 - 4 * 19)
        on_air_s = 2 * (452 + 4 * 6) * 32e-6
        self.assertAlmostEqual(float(plain["listen_mj"]), 50 * (2 * 150 - on_air_s), 4)

    def test_the_cpu_stays_busy_for_each_job(self):
        scenario = clique(2, jitter=0, reply_jitter=0)
        slow, instant = self.simulate(scenario, "--sweep", "cost=paper,none")
        on_air_s = (109 + 129) * 32e-6
        self.assertAlmostEqual(float(instant["establish_s"]), on_air_s, 6)
        self.assertAlmostEqual(float(slow["establish_s"]), on_air_s + 8.245 * 0.81, 5)


class Timing(Case):
    def test_the_times_of_keys_follow_from_the_capture(self):
        # Without CPU time or loss, a pair is secure when the later of its first two New2s ends.
        (row,) = self.simulate({**clique(6, retransmissions=1), "cost": "none", "outputs": ["pcap", "timeline"]})
        first = {}
        for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")):
            first.setdefault((frame.source, frame.destination), frame.time)
        pairs = list(itertools.combinations(range(6), 2))
        secure = {(a, b): max(first[a, b], first[b, a]) + 129 * 32e-6 for a, b in pairs}
        took = [secure[a, b] - min(first[a, 0xFFFF], first[b, 0xFFFF]) for a, b in pairs]

        self.assertAlmostEqual(float(row["establish_s"]), statistics.median(took), 5)
        moments = self.table("out/detail/0-0/timeline.csv")
        self.assertEqual([moment["time_s"] for moment in moments], [f"{time:.6f}" for time in [0, *sorted(secure.values()), 300]])

    def test_nonces_and_delays_are_each_nodes_own(self):
        self.simulate({**clique(2, jitter=1), "runs": 20, "cost": "none", "outputs": ["pcap"]})
        runs = [list(reference_protocol.frames(self.read(f"out/detail/0-{run}/frames.pcap"))) for run in range(20)]
        self.assertEqual(len({frame.payload[:4] for frames in runs for frame in frames if frame.type == 0x41}), 40)

        same_delay = 0
        for frames in runs:
            sent = {(frame.source, frame.type): frame.time for frame in frames}
            same_delay += abs(sent[0, 0x42] - sent[1, 0x41] - sent[0, 0x41]) < 0.005
        self.assertLess(same_delay, 4)

    def test_a_node_listens_from_its_own_boot_on(self):
        scenario = {**clique(2, jitter=0), "boot_spread": "500 h", "outputs": ["pcap", "nodes"]}
        self.simulate(scenario)
        boots = {frame.source: frame.time for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap"))}
        for node in self.table("out/detail/0-0/nodes.csv"):
            on_s = max(boots.values()) + 150 + 300 - boots[int(node["node"])]
            self.assertAlmostEqual(float(node["listen_mj"]) / 65.4, on_s, delta=0.01)


class Failures(Case):
    CAUSES = dict(queue_drops=0, table_drops=0, pending_expired=0, unfinished_jobs=0, rejected_frames=0)

    def test_a_slow_cpu_overflows_a_short_queue(self):
        fast, slow = self.simulate(clique(9, queue=8, jitter=5), "--sweep", "cost=none,telosb-tinyecc")
        self.assert_metrics(fast, secure_ratio=1, **self.CAUSES)
        self.assertLess(float(slow["secure_ratio"]), 0.5)
        self.assertGreater(int(slow["queue_drops"]), 0)
        self.assertGreater(int(slow["unfinished_jobs"]), 0)
        most = max(self.CAUSES, key=lambda cause: int(slow[cause]))
        self.assertRegex(self.tinyake("run", "out/scenario.yaml").stdout, rf"none .* -\n.*  {most.split('_')[0]} {slow[most]}.0\n")

    def test_a_small_table_turns_neighbors_away(self):
        (row,) = self.simulate({**clique(6, neighbors=2), "cost": "none"})
        # All register the first two to speak, and those two register each other and the third.
        self.assert_metrics(row, table_drops=6 * 3, secure_pairs=3, largest_component=0.5)

    def test_a_short_pending_timeout_leaves_a_one_way_link_that_a_retransmission_repairs(self):
        scenario = {**clique(2, pending_timeout=0, reply_jitter=0), "cost": "none"}
        once, twice = self.simulate(scenario, "--sweep", "protocol.retransmissions=0,1")
        self.assert_metrics(once, one_way_pairs=1, secure_pairs=0, pending_expired=1)
        self.assert_metrics(twice, one_way_pairs=0, secure_pairs=1)

    def test_a_short_registration_timeout_forgets_a_neighbor_before_it_answers(self):
        short, endless = self.simulate(clique(2, jitter=0), "--sweep", "protocol.registration_timeout=1ms,never")
        self.assertEqual((short["secure_pairs"], endless["secure_pairs"]), ("0", "1"))

    def test_a_node_hears_nothing_before_it_boots(self):
        (row,) = self.simulate({**clique(2), "boot_spread": "500 h"})
        self.assert_metrics(row, frames_sent=2, frames_received=1, scalar_mults=0, secure_ratio=0)

    def test_loss_gives_the_ratios_of_the_closed_form(self):
        scenario = {**clique(30, queue=60, neighbors=30, curve="secp128r1"), "cost": "none"}
        rows = self.simulate(scenario, "--set", "radio.loss=0.3", "--sweep", "protocol.retransmissions=0..3")
        self.assertEqual(len(rows), 4)
        for row, ratio in zip(rows, (0.2401, 0.4740, 0.6737, 0.8119)):
            self.assertAlmostEqual(float(row["secure_ratio"]), ratio, delta=4 * math.sqrt(ratio * (1 - ratio) / 435))


class Capture(Case):
    def test_an_outsider_verifies_every_signature_and_derives_every_key(self):
        for name, compressed in itertools.product(reference_protocol.CURVES, (False, True)):
            with self.subTest(curve=name, compressed=compressed):
                kgc = f"{name}-{compressed}"
                self.tinyake("kgc", "init", kgc, "--curve", name, *["--compressed"] * compressed)
                self.tinyake("kgc", "issue", kgc, "3,258,40000,65534")
                self.simulate({
                    "topology": {"positions": self.write("at.csv", "3,0,0\n258,1,0\n40000,0,1\n65534,1,1\n")},
                    "radio": {"model": "disk"},
                    "protocol": {"curve": name, "compressed": compressed},
                    "kgc": kgc,
                    "outputs": ["keys", "pcap"],
                })
                keys = {(int(row["node"]), int(row["peer"])): row["key"] for row in self.table("out/detail/0-0/keys.csv")}
                self.assertEqual(len(set(keys.values())), 6)
                self.assertEqual(self.derive_keys(reference_protocol.CURVES[name], compressed, kgc), keys)

    def derive_keys(self, curve, compressed, kgc):
        signature = 2 * curve.size
        kgc_key = curve.decode(reference_protocol.der(self.read(f"{kgc}/kgc.pub.pem"))[-2 * curve.size :])
        nonces, public_keys, shares, sent = {}, {}, {}, {}
        for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")):
            self.assertEqual(frame.sequence, sent.setdefault(frame.source, 0))
            sent[frame.source] += 1
            body, signed = frame.payload[:-signature], frame.payload[-signature:]
            if frame.type == 0x41:
                self.assertEqual(frame.destination, 0xFFFF)
                self.assertEqual(frame.payload[4:], self.read(f"{kgc}/nodes/{frame.source}.cert"))
                self.assertEqual(body[4:8], frame.source.to_bytes(2, "big") + bytes([1, curve.number + 128 * compressed]))
                self.assertTrue(curve.verifies(kgc_key, body[4:], signed))
                nonces[frame.source] = body[:4]
            elif frame.type != 0x43:
                self.assertEqual(frame.type, 0x42)
                public_keys[frame.source] = curve.decode(self.read(f"{kgc}/nodes/{frame.source}.cert")[6:-signature])
                self.assertTrue(curve.verifies(public_keys[frame.source], body + nonces[frame.destination], signed))
                secret = reference_protocol.private_key(self.read(f"{kgc}/nodes/{frame.destination}.pem"))
                shares[frame.source, frame.destination] = curve.decrypt(secret, body)
        return {(a, b): reference_protocol.xor(shares[a, b], shares[b, a]).hex() for a, b in shares}
