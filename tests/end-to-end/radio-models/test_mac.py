"""Acknowledgments, retries and low-power listening, against closed forms and the capture."""
import itertools
import math
import statistics
import struct
from collections import Counter, namedtuple

from harness import Case, clique
from reference_protocol import checksum

MODELS = ("tossim", "ieee802154", "cc2420", "disk")
Aired = namedtuple("Aired", "time size is_ack wants_ack sequence destination source")


def aired(pcap):
    at = 24
    while at < len(pcap):
        seconds, microseconds, size, _ = struct.unpack_from("=4I", pcap, at)
        data = pcap[at + 16 : at + 16 + size]
        control, sequence, _, destination, source = struct.unpack_from("<HBHHH", data + bytes(4))
        assert checksum(data) == 0 and control in (0x0002, 0x8841, 0x8861)
        yield Aired(seconds + microseconds / 1e6, size, control == 2, control == 0x8861, sequence, destination, source)
        at += 16 + size


def mean(rows, name):
    return statistics.mean(float(row[name]) for row in rows)


class Mac(Case):
    def over_gains(self, gains, radio, **scenario):
        lines = "".join(f"{a} {b} {gain}\n" for (a, b), gain in gains.items())
        return self.simulate({"topology": {"gains": self.write("gains.txt", lines)}, "crypto": "model",
                              "radio": {"noise": "-110 dBm", **radio}, **scenario})

    def capture(self):
        return list(aired(self.read("out/detail/0-0/frames.pcap")))


class Retries(Mac):
    def test_the_ratio_on_a_lossy_disk_has_its_closed_form(self):
        rows = self.simulate({
            **clique(30, neighbors=30, queue=90, usage=0), "crypto": "model", "cost": "none", "runs": 20,
            "sweep": {"radio.loss": [0.2, 0.5], "radio.retries": [0, 1, 3]},
        })
        for (p, retries), group in itertools.groupby(rows, lambda row: (float(row["radio.loss"]), int(row["radio.retries"]))):
            expected = (1 - p) ** 2 * (1 - p ** (retries + 1)) ** 2
            self.assertAlmostEqual(mean(group, "secure_ratio"), expected, delta=4 * math.sqrt(expected * (1 - expected) / 8700))

    def test_a_lost_acknowledgment_costs_a_try_but_the_frame_is_delivered_once(self):
        # A try succeeds if the frame and its acknowledgment both arrive: with 0.49.
        scenario = {**clique(40, neighbors=40, queue=120, usage=0), "crypto": "model", "cost": "none", "runs": 10}
        rows = self.simulate(scenario, "--set", "radio.loss=0.3", "--set", "radio.retries=3")
        new2s, tries = mean(rows, "frames_sent") - 40, sum(0.51**k for k in range(4))
        self.assertAlmostEqual(mean(rows, "retries_sent") / new2s, tries - 1, delta=0.04)
        self.assertAlmostEqual(mean(rows, "acks_sent") / new2s, 0.7 * tries, delta=0.03)
        received = (mean(rows, "handshake_bytes_received") - 103 * new2s) / 123  # each New1 received gets one New2
        self.assertAlmostEqual(received / new2s, 1 - 0.3**4, delta=0.004)

    def test_every_model_captures_its_acknowledgments_and_retries(self):
        for model in MODELS:
            with self.subTest(model):
                radio = {"model": model, "retries": 2, **({"loss": 0.2} if model == "disk" else {})}
                (row,) = self.simulate({"topology": {"nodes": 16}, "radio": radio, "crypto": "model", "outputs": ["pcap"]})
                frames = self.capture()
                tries = Counter((frame.source, frame.sequence) for frame in frames if not frame.is_ack)
                self.assert_metrics(row, frames_sent=len(tries), retries_sent=sum(tries.values()) - len(tries),
                                    acks_sent=sum(frame.is_ack for frame in frames), train_copies=0)
                self.assertEqual(max(tries.values()), 3)
                byte_s, turnaround_s = (2 / 65536, 12 / 65536) if model == "tossim" else (32e-6, 192e-6)
                for place, frame in enumerate(frames):
                    if not frame.is_ack:
                        self.assertEqual(frame.wants_ack, frame.destination != 0xFFFF)
                        continue
                    self.assertTrue([data for data in frames[:place] if data.wants_ack and data.sequence == frame.sequence
                                     and abs(data.time + (6 + data.size) * byte_s + turnaround_s - frame.time) < 2e-6])

    def test_a_frame_that_finds_the_channel_busy_is_counted(self):
        gains = {pair: -50 for pair in itertools.permutations(range(12), 2)}
        (row,) = self.over_gains(gains, {"model": "ieee802154"}, beacon={"count": 50})
        self.assertGreater(int(row["access_failures"]), 0)
        self.assertEqual(int(row["access_failures"]) + int(row["frames_sent"]), 12 * 50)


class Sleep(Mac):
    def test_a_train_reaches_a_sleeper_once_under_every_model(self):
        for model in MODELS:
            with self.subTest(model):
                (row,) = self.simulate({
                    "topology": {"nodes": 2, "spacing": 1}, "outputs": ["pcap"],
                    "radio": {"model": model, "wake_interval": "128 ms", **({} if model == "disk" else {"noise": "-98 dBm"})},
                    "beacon": {"count": 100, "period": 2, "jitter": 1, "senders": "0"},
                })
                frames = self.capture()
                self.assert_metrics(row, frames_sent=100, frames_received=100, train_copies=len(frames) - 100, acks_sent=0)
                for _, train in itertools.groupby(frames, lambda frame: frame.sequence):
                    times = [frame.time for frame in train]
                    self.assertAlmostEqual(times[-1] - times[0], 0.148, delta=0.004)

    def test_a_unicast_train_stops_at_its_acknowledgment(self):
        # A copy and its wait take 4.992 ms. The receiver is listening already with 11/512, or else wakes within 501 ms.
        scenario = {**clique(2, round=9000, jitter=3000, reply_jitter=3000, pending_timeout="never", usage=0), "runs": 500}
        rows = self.simulate({**scenario, "crypto": "model"}, "--set", "radio.wake_interval=512 ms")
        self.assertEqual({(row["secure_ratio"], row["acks_sent"]) for row in rows}, {("1", "2")})
        self.assertAlmostEqual(mean(rows, "train_copies") / 2 - 152, 501 / 512 * (501 / 2 / 4.992 + 0.5), delta=3.7)

    def test_hidden_trains_collide(self):
        beacon = {"count": 50, "period": 2, "senders": "1..2"}
        received = {}
        for between in (-150, -60):
            self.over_gains({(1, 0): -80, (2, 0): -80, (1, 2): between, (2, 1): between},
                                     {"wake_interval": "128 ms"}, beacon=beacon, outputs=["nodes"])
            received[between] = int(self.table("out/detail/0-0/nodes.csv")[0]["frames_received"])
        self.assertGreater(received[-60], 90)
        self.assertLess(received[-150], 40)

    def test_energy_that_cannot_be_decoded_wakes_a_node_for_100_ms(self):
        scenario = {"topology": {"nodes": 1}, "radio": {"wake_interval": "512 ms", "noise": "-98 dBm"}, "crypto": "model",
                    "protocol": {"retransmissions": 0, "jitter": 0, "usage": 850}}
        (row,) = self.simulate({**scenario, "attackers": [{"kind": "jam", "time": 5}]})
        self.assertAlmostEqual(float(row["duty_cycle"]), 0.102 / 0.512, delta=0.005)

    def test_noise_above_the_threshold_keeps_a_node_awake(self):
        # One reading in 44 is loud, so a quarter of the checks meet one: after 5 ms on average, and then linger for 100.
        trace = self.write("spikes.txt", ("-50\n" + "-98\n" * 43) * 50)
        (row,) = self.simulate({"topology": {"nodes": 1}, "radio": {"noise": trace, "wake_interval": "1001 ms"},
                                "protocol": {"usage": "500 h"}, "crypto": "model"})
        loud = float(row["duty_cycle"]) * 1001
        self.assertAlmostEqual(loud, 0.75 * 11 + 0.25 * 105, delta=1.5)

    def test_a_node_without_power_neither_acknowledges_nor_goes_on_with_its_train(self):
        scenario = {**clique(2, jitter=0, reply_jitter=0, usage=0), "crypto": "model", "outputs": ["pcap", "nodes"]}
        (row,) = self.simulate({**scenario, "events": [{"node": 1, "time": 3, "action": "off"}]}, "--set", "radio.retries=2")
        self.assert_metrics(row, acks_sent=0, retries_sent=2)
        self.simulate({**scenario, "events": [{"node": 1, "time": 0.1, "action": "off"}]}, "--set", "radio.wake_interval=1 s")
        self.assertAlmostEqual(max(frame.time for frame in self.capture() if frame.source == 1), 0.1, delta=0.004)
        self.assertAlmostEqual(float(self.table("out/detail/0-0/nodes.csv")[1]["duty_cycle"]), 1, delta=1e-6)

    def test_attackers_reach_sleeping_nodes(self):
        scenario = {"topology": {"nodes": 4, "spacing": 5}, "radio": {"model": "cc2420", "wake_interval": "128 ms"},
                    "protocol": {"reply_jitter": 5}, "crypto": "model", "cost": "none"}
        (calm,) = self.simulate(scenario)
        (flooded,) = self.simulate({**scenario, "attackers": [{"kind": "flood"}]})
        (jammed,) = self.simulate({**scenario, "attackers": [{"kind": "jam", "until": 400}]})
        (fooled,) = self.simulate({**scenario, "attackers": [{"kind": "impersonate"}]}, "--set", "protocol.scheme=nzma")
        self.assertEqual((calm["secure_ratio"], jammed["secure_ratio"]), ("1", "0"))
        self.assertGreater(int(flooded["rejected_frames"]), 100)
        self.assertGreater(int(fooled["exposed_keys"]), 0)
        for attacked in (flooded, jammed):
            self.assertGreater(float(attacked["duty_cycle"]), 1.5 * float(calm["duty_cycle"]))


class Cc2420(Mac):
    def test_no_frame_below_the_sensitivity_arrives(self):
        self.over_gains({(0, 1): -95, (0, 2): -95.1}, {"model": "cc2420"}, beacon={"count": 100, "senders": "0"}, outputs=["links"])
        self.assertEqual([link["received"] for link in self.table("out/detail/0-0/links.csv")], ["100", "0"])

    def test_one_in_a_hundred_short_frames_is_lost_at_3_db(self):
        (row,) = self.over_gains({(0, 1): -87}, {"model": "cc2420", "noise": "-90 dBm"},
                                 beacon={"count": 50000, "payload": 7, "senders": "0"})
        self.assertAlmostEqual(float(row["receptions_per_frame"]), 0.99, delta=0.003)

    def test_it_defers_to_weak_frames_and_tossim_does_not(self):
        gains = {pair: -88 for pair in itertools.permutations(range(3), 2)}
        ratios = {model: float(self.over_gains(gains, {"model": model}, beacon={"count": 1000, "senders": "0..1"})[0]["receptions_per_frame"]) / 2
                  for model in ("cc2420", "tossim")}
        # Two back-offs of up to 9.5 ms end within a turnaround of each other in 4% of cases, and within a frame in 58%.
        self.assertGreater(ratios["cc2420"], 0.93)
        self.assertLess(ratios["tossim"], 0.5)
