"""Warnings about traffic come where readings are then lost, and what they propose cures the loss."""
import re

from harness import Case

GRID = {"topology.nodes": 9, "radio.model": "disk", "crypto": "model", "runs": 1}


class TrafficAdvice(Case):
    def said(self, scenario, *options):
        text = self.tinyake("run", self.write("a.yaml", scenario), "--out", "out", "--force", *options).stderr
        self.row = self.table("out/runs.csv")[0]
        self.delivery = float(self.row["delivery_ratio"] or "nan")
        return text

    def assert_cured(self, scenario, *options):
        self.assertNotRegex(self.said(scenario, *options), "warning|is only")
        self.assertGreater(self.delivery, 0.98)

    def test_an_overload_is_foreseen_and_cured(self):
        for radio, period, limit in ({"model": "disk"}, 0.05, "channel"), ({"model": "tossim", "wake_interval": 0.25}, 2, "wake interval"):
            with self.subTest(limit):
                busy = {"topology.nodes": 25, "runs": 1, "radio": radio, "traffic": {"period": period, "count": 30, "secure": False, "start": 120}}
                said = self.said(busy)
                self.assertIn(f"warning: the readings do not fit the {limit}", said)
                self.assertLess(self.delivery, 0.7)
                proposed = re.search(r"try traffic.period: (\S+) s", said)[1]
                self.assertIn(f"Try: --set traffic.period={proposed}s", said)
                self.assert_cured(busy, "--set", f"traffic.period={proposed}s")

    def chain(self, **keys):
        self.write("chain.csv", "id,x,y\n" + "".join(f"{node},{25 * node},0\n" for node in range(4)))
        return {"topology.positions": "chain.csv", "radio.model": "disk", "crypto": "model", "cost": "telosb", "runs": 1, **keys}

    def test_a_relay_that_cannot_seal_fast_enough(self):
        """Node 1 opens two readings and seals three, at 28 ms each, in 90% of 100 ms."""
        busy = self.chain(duration="7 min", traffic={"period": "100 ms"})
        said = self.said(busy)
        self.assertRegex(said, "do not fit the CPU.*node 1 they are about 1.6 times")
        self.assertIn("the CPU of node 1 cannot open and seal", said)
        self.assertNotIn("channel", said)
        self.assert_cured(busy, "--set", re.search(r"Try: --set (\S+)", said)[1])
        self.assert_cured(busy, "--set", "traffic.secure=false")

    def test_a_rebooted_node_that_gets_no_keys(self):
        rebooted = self.chain(duration="2 d", traffic={"period": "10 min"}, protocol={"usage": "6 h"}, events=[{"time": "1 h", "node": 0, "action": "reboot"}])
        said = self.said(rebooted)
        self.assertRegex(said, "node 0 boots at 60 min without keys, and never gets any.*protocol.admit: always")
        self.assert_cured(rebooted, *re.search("Try:(.*)", said)[1].split())
        said = self.said(rebooted, "--set", "protocol.scheme=edhoc")
        self.assertIn("this scheme cannot admit it", said)
        self.assertNotIn("admit=always", said)

    def test_a_single_hop_needs_no_trains(self):
        self.assert_cured({"topology": {"nodes": 9, "spacing": 2}, "runs": 1, "radio.wake_interval": 1, "traffic": {"period": 2, "count": 20, "secure": False}})

    def test_a_count_that_does_not_fit_the_duration(self):
        short = {**GRID, "duration": "20 min", "traffic.count": 20}
        self.assertRegex(self.said(short), "leaves every sender time for only 14; all of them need a duration of 1560 s")
        self.assert_metrics(self.row, readings_made=8 * 14)
        self.assert_cured(short, "--set", "duration=1560s")
        self.assert_metrics(self.row, readings_made=8 * 20)

    def test_readings_before_keys(self):
        early = {**GRID, "protocol.jitter": 100, "traffic": {"start": 0, "period": 1, "count": 100}}
        said = self.said(early)
        self.assertRegex(said, "before there are keys.*full after 13 s.*try traffic.start: 300 s")
        self.assertRegex(said, r"lost readings:\n  no_route .*\n    traffic.start")
        self.assert_cured(early, *re.search("Try:(.*)", said)[1].split())
        self.assert_cured(early, "--set", "traffic.secure=false")

    def test_missing_keys_are_told_from_gaps_in_the_field(self):
        said = self.said({**GRID, "protocol.neighbors": 1, "traffic.count": 20})
        self.assertIn("keys: the tree uses only links with a key", said)
        self.assertNotIn("topology:", said)
        said = self.said({**GRID, "radio.range": 1, "traffic": {"count": 20, "secure": False}})
        self.assertIn("topology: 100% of the senders have no path", said)
        self.assertNotIn("key", said)

    def test_empty_batteries_are_not_taken_for_events_or_late_boots(self):
        said = self.said({**GRID, "duration": "2 h", "battery": "20 mAh", "protocol.usage": "26 min", "boot_spread": 2, "events": [{"time": 5, "node": 8, "action": "reboot"}]})
        self.assert_metrics(self.row, dead_nodes=9, absent_by_events=0, absent_by_battery=12)
        self.assertIn("battery (20 mAh): a node whose battery is empty has no keys", said)
        self.assertNotRegex(said, "events:|boot_spread")
