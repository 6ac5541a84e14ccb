"""The ieee802154 radio, through the command line."""
import math

import reference_protocol
from harness import Case


def delivers(ratio_db, payload):
    ratio = 10 ** (ratio_db / 10)
    ber = sum((-1) ** k * math.comb(16, k) * math.exp(20 * ratio * (1 / k - 1)) for k in range(2, 17)) * 8 / 15 / 16
    return (1 - ber) ** (8 * (6 + 13 + payload))


class Ieee802154(Case):
    def broadcast(self, gains, *arguments, noise="-98 dBm", **beacon):
        scenario = {
            "topology": {"gains": self.write("links.txt", gains)}, "radio": {"model": "ieee802154", "noise": noise},
            "beacon": {"count": 4000, "period": "100 ms", **beacon}, "outputs": ["links", "pcap"],
        }
        return self.simulate(scenario, *arguments)

    def links(self, point=0):
        return {(int(row["from"]), int(row["to"])): row for row in self.table(f"out/detail/{point}-0/links.csv")}

    def assert_share(self, count, total, expected):
        self.assertAlmostEqual(int(count) / total, expected, delta=4 * math.sqrt(expected * (1 - expected) / total))

    def test_longer_frames_are_lost_more_often(self):
        rows = self.broadcast("0 1 -99\n", "--sweep", "beacon.payload=0,28,90,114", senders=[0])
        self.assertEqual(len(rows), 4)
        for row in rows:
            self.assert_share(row["frames_received"], 4000, delivers(-1, int(row["beacon.payload"])))

    def test_neighbors_go_by_the_papers_new2_under_every_scheme_and_curve(self):
        self.assertTrue(delivers(-0.69, 110) > 0.5 > delivers(-0.72, 110))
        self.assertTrue(delivers(-0.85, 79) > 0.5)
        gains = "".join(f"0 {node} -60\n{node} 0 {gain}\n" for node, gain in enumerate((-98.69, -98.72, -98.85, -98.88), 1))
        scenario = {"topology": {"gains": self.write("links.txt", gains)}, "radio": {"model": "ieee802154", "noise": -98}}
        sweep = {"protocol.scheme": ["tinyake", "hardened", "epki", "nzma"], "protocol.curve": ["secp160r1", "secp128r1"],
                 "protocol.compressed": [False, True]}
        rows = self.simulate({**scenario, "crypto": "model", "sweep": sweep})
        self.assertEqual([row["neighbor_pairs"] for row in rows], ["1"] * 16)

    def test_under_busy_noise_all_schemes_are_scored_on_the_same_pairs(self):
        scenario = {"topology": {"nodes": 25}, "radio": {"model": "ieee802154", "noise": "busy"}, "crypto": "model"}
        rows = self.simulate(scenario, "--sweep", "protocol.scheme=tinyake,epki,nzma")
        (pairs,) = {row["neighbor_pairs"] for row in rows}
        self.assertGreater(int(pairs), 0)

    def test_the_links_that_deliver_enough_under_bursts_of_noise_are_the_neighbors(self):
        gains = "".join(f"0 {node} {-100 + node}\n{node} 0 -30\n" for node in range(1, 31))
        levels = (0.2, 0.5, 0.8)
        self.broadcast(gains, "--sweep", "neighbor_prr=0.2,0.5,0.8", noise="busy", senders=[0], payload=110, count=8000)
        for point, level in enumerate(levels):
            shares = {"0": [], "1": []}
            for (sender, _), link in self.links(point).items():
                if sender == 0:
                    shares[link["neighbor"]].append(int(link["received"]) / int(link["sent"]))
            self.assertLess(max(shares["0"]), level + 0.025)
            self.assertGreater(min(shares["1"]), level - 0.025)

    def test_two_senders_that_hear_each_other_collide_only_if_they_draw_the_same_back_off(self):
        # The later assessment starts with the other's frame, or falls within it: the frame takes
        # 4,256 us, and the first back-offs differ by at most 2,240.
        self.broadcast("0 1 -60\n1 0 -60\n", payload=114)
        starts = [frame.time for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap"))]
        gaps = [round((later - earlier) * 1e6) for earlier, later in zip(starts, starts[1:])]
        self.assertFalse([gap for gap in gaps if 0 < gap < 4256])
        self.assert_share(gaps.count(0), 4000, 1 / 8)
        for link in self.links().values():
            self.assertEqual(int(link["received"]), int(link["sent"]) - gaps.count(0))

    def test_a_node_defers_to_a_frame_that_it_is_receiving_however_weak(self):
        # At -88 dBm a frame is 13 dB below the energy threshold, and 10 dB above the noise.
        loud, weak = (self.broadcast(f"0 1 {gain}\n1 0 {gain}\n", payload=100, jitter="10 ms")[0] for gain in (-60, -88))
        self.assertGreater(float(weak["receptions_per_frame"]), 0.9)
        self.assertAlmostEqual(float(weak["receptions_per_frame"]), float(loud["receptions_per_frame"]), delta=0.04)

    def test_of_two_hidden_terminals_the_weak_one_is_lost_and_holds_the_receiver_if_it_is_first(self):
        # Their frames always overlap. The strong one draws no longer a back-off 36 times in 64.
        self.broadcast("1 0 -60\n2 0 -80\n", senders=[1, 2])
        self.assert_share(self.links()[1, 0]["received"], 4000, 36 / 64)
        self.assertEqual(self.links()[2, 0]["received"], "0")

    def test_a_frame_that_is_given_up_is_neither_counted_nor_captured(self):
        # The noise is mostly loud, and five assessments often miss the gaps.
        noise = self.write("bursts.txt", ("-98\n" * 2 + "-60\n" * 13) * 10)
        (row,) = self.broadcast("0 1 -40\n", noise=noise, senders=[0], count=200, jitter="50 ms")
        frames = list(reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")))
        self.assertTrue(0 < len(frames) < 180, len(frames))
        self.assert_metrics(row, frames_sent=len(frames), frames_received=len(frames), data_bytes_sent=103 * len(frames))
        self.assertEqual(self.links()[0, 1]["sent"], str(len(frames)))
        self.assertEqual([frame.sequence for frame in frames], list(range(len(frames))))
        self.assertGreater(int.from_bytes(frames[-1].payload[:2], "big"), 180)

    def test_a_channel_that_never_clears_gives_no_keys(self):
        scenario = {"topology": {"nodes": 2}, "radio": {"model": "ieee802154", "noise": self.write("stuck.txt", "-98\n" + "-60\n" * 50)}}
        self.assert_metrics(self.simulate(scenario)[0], frames_sent=0, handshake_bytes_sent=0, radio_mj=0, secure_pairs=0)
        refusal = self.tinyake("check", "study.yaml", "--set", "radio.noise=-74 dBm", status=2)
        self.assertIn("never below -75 dBm", refusal.stderr)

    def test_keys_are_established_and_the_seed_decides_everything(self):
        scenario = {"topology": {"nodes": 16}, "radio": {"model": "ieee802154"}, "crypto": "model", "runs": 4}
        rows = self.simulate(scenario, "--jobs", "1")
        self.assertGreater(min(float(row["secure_ratio"]) for row in rows), 0.5)
        self.assertEqual(self.simulate(scenario, "--jobs", "2"), rows)
        self.assertNotEqual(self.simulate(scenario, "--set", "seed=2"), rows)
