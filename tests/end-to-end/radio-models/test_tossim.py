"""What the real TOSSIM gave (TinyOS commit c4fcab72, micaz).

tossim/broadcast.csv holds plain broadcasts: the mean of 10 seeds, or of 3 on 961 nodes. A row with `from` and `to` is that
link's reception ratio, and a row without is receptions for each frame sent. The ratios in this file are means of at least 10
seeds, with a standard error of at most 0.0035. tossim/protocol.csv is from a second implementation of the protocol, in nesC
and without cryptography, under casino-lab noise and the default timers.
"""
import csv
import itertools
import statistics
import unittest
from pathlib import Path

from harness import DATA, NOISE_TRACES, Case, needs_data

REFERENCE = Path(__file__).resolve().parent / "tossim"
LARGE_FIELD = DATA.parent / "tossim/grid961.gain"
LINK_TOLERANCE = 0.02  # of a reception ratio
NETWORK_TOLERANCE = 0.03  # as a share of TOSSIM's figure
needs_large_field = unittest.skipUnless(
    LARGE_FIELD.is_file(), f"{LARGE_FIELD.name} is too large to ship, and is not in {LARGE_FIELD.parent}")


def reference(table, gains):
    with open(REFERENCE / table, newline="") as file:
        return [row for row in csv.DictReader(file) if row["gain_file"] == gains.name]


def delivery(rows, prefix):
    return sum(int(row[prefix + "received"]) for row in rows) / sum(int(row[prefix + "sent"]) for row in rows)


def star(*gains):
    """Senders 1, 2 and so on reach node 0 at these gains, and cannot hear each other."""
    return "".join(f"0 {node} {gain}\n{node} 0 {gain}\n" for node, gain in enumerate(gains, 1))


@needs_data(*NOISE_TRACES)
class Broadcasts(Case):
    def compare(self, gains, values, runs=20):
        rows = reference("broadcast.csv", gains)
        self.assertEqual(len(rows), values)
        settings = ("trace", "payload_bytes", "period_ms", "jitter_ms", "count", "first_sender", "last_sender")
        for setting, expected in itertools.groupby(rows, lambda row: [row[name] for name in settings]):
            trace, payload, period, jitter, count, first, last = setting
            expected = list(expected)
            by_link = bool(expected[0]["from"])
            totals = self.simulate({
                "runs": runs, "topology": {"gains": str(gains)}, "radio": {"noise": str(DATA / trace)},
                "beacon": {"payload": payload, "period": f"{period} ms", "jitter": f"{jitter} ms", "count": count,
                           "senders": f"{first}..{last}"},
                "outputs": ["links"] if by_link else [],
            })
            links = [link for run in range(runs) for link in self.table(f"out/detail/0-{run}/links.csv")] if by_link else []
            for wanted in expected:
                if by_link:
                    ours = delivery([link for link in links if (link["from"], link["to"]) == (wanted["from"], wanted["to"])], "")
                else:
                    ours = delivery(totals, "frames_")
                tolerance = LINK_TOLERANCE if by_link else NETWORK_TOLERANCE * float(wanted["mean"])
                # TOSSIM's figure is a sample too.
                self.assertAlmostEqual(ours, float(wanted["mean"]), delta=tolerance + 2 * float(wanted["stderr"]), msg=wanted)

    def test_reception_falls_with_the_gain_under_quiet_and_heavy_noise(self):
        self.compare(REFERENCE / "fan.gain", values=20)

    def test_senders_that_hear_each_other_back_off(self):
        for senders in (2, 4, 8):
            self.compare(REFERENCE / f"audible{senders}.gain", values=2)

    def test_hidden_senders_collide(self):
        for senders in (2, 4, 8):
            self.compare(REFERENCE / f"hidden{senders}.gain", values=2)

    def test_the_strongest_sender_captures_the_receiver(self):
        for senders in (2, 4, 8):
            self.compare(REFERENCE / f"capture{senders}.gain", values=2)

    def test_49_nodes_receive_as_many_frames_at_three_loads(self):
        for name in ("grid49.gain", "random49.gain"):
            self.compare(REFERENCE / name, values=3)

    @needs_large_field
    def test_961_nodes_receive_as_many_frames(self):
        self.compare(LARGE_FIELD, values=1, runs=2)


@needs_data(*NOISE_TRACES)
class OtherTracesAndFrames(Case):
    def ratios(self, gains, trace, senders, **beacon):
        """At node 0, for each sender."""
        self.simulate({
            "runs": 10,
            "topology": {"gains": self.write("links.txt", gains)},
            "radio": {"noise": str(trace)},
            "beacon": {"payload": 90, "period": "200 ms", "jitter": 0, "count": 2000, "senders": f"1..{senders}", **beacon},
            "outputs": ["links"],
        })
        links = [link for run in range(10) for link in self.table(f"out/detail/0-{run}/links.csv") if link["to"] == "0"]
        return [statistics.mean(int(link["received"]) / 2000 for link in links[node::senders]) for node in range(senders)]

    def test_hidden_senders_collide_more_with_longer_frames(self):
        for payload, expected in ((10, 0.5588), (114, 0.0519)):
            ratios = self.ratios(star(-60, -60, -60, -60), DATA / "casino-lab.txt", 4, payload=payload)
            self.assertAlmostEqual(statistics.mean(ratios), expected, delta=0.01)

    def test_a_strong_sender_captures_the_receiver_under_bursty_noise(self):
        for trace, expected in (("meyer-heavy.txt", (0.7329, 0.0374)), ("TTX4-DemoNoiseTrace.txt", (0.5468, 0.1016))):
            for ratio, wanted in zip(self.ratios(star(-60, -80, -80, -80), DATA / trace, 4), expected):
                self.assertAlmostEqual(ratio, wanted, delta=0.02)

    def test_senders_in_step_collide_when_a_frame_starts_during_a_channel_test(self):
        # TOSSIM's figure is the mean over all eight links, with a standard error of about 0.001.
        everyone = "".join(f"{a} {b} -60\n" for a in range(9) for b in range(9) if a != b)
        self.assertAlmostEqual(statistics.mean(self.ratios(everyone, DATA / "casino-lab.txt", 8)), 0.5483, delta=0.006)

    def test_under_a_short_trace_a_senders_channel_test_shields_its_receiver(self):
        trace = self.write("short.txt", "\n".join((DATA / "meyer-heavy.txt").read_text().split()[:100]))
        (ratio,) = self.ratios("1 0 -70\n", trace, 1, period="100 ms", jitter="100 ms")
        self.assertAlmostEqual(ratio, 0.9756, delta=0.01)


@needs_data("casino-lab.txt")
class WholeProtocol(Case):
    def compare(self, gains, runs):
        rows = self.simulate({
            "runs": runs, "topology": {"gains": str(gains)}, "radio": {"noise": str(DATA / "casino-lab.txt")},
            "protocol": {"usage": 0}, "crypto": "model", "cost": "none", "sweep": {"protocol.retransmissions": "0..2"},
        })
        for row in rows:
            row["keyed_pairs"] = int(row["secure_pairs"]) + int(row["other_secure_pairs"])
        expected = reference("protocol.csv", gains)
        self.assertEqual(len(expected), 9)
        for wanted in expected:
            ours = [float(row[wanted["metric"]]) for row in rows if row["protocol.retransmissions"] == wanted["retransmissions"]]
            self.assertAlmostEqual(statistics.mean(ours) / float(wanted["mean"]), 1, delta=NETWORK_TOLERANCE, msg=wanted)

    def test_49_nodes_key_as_many_pairs_with_as_many_frames(self):
        for name in ("grid49.gain", "random49.gain"):
            self.compare(REFERENCE / name, runs=40)

    @needs_large_field
    def test_961_nodes_key_as_many_pairs_with_as_many_frames(self):
        self.compare(LARGE_FIELD, runs=3)
