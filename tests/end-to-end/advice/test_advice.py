"""After a low ratio, run names what limits it, and following the advice raises it."""
import re

from harness import DATA, Case, clique, needs_data

GRID = {"topology.nodes": 25}
LIMITED = [
    ({**clique(12, neighbors=4), "cost": "none"}, ["protocol.neighbors"]),
    ({**GRID, "protocol.queue": 2}, ["protocol.queue"]),
    ({**clique(5), "cost": "telosb-tinyecc"}, ["protocol.round"]),
    ({**GRID, "protocol.jitter": 0}, ["protocol.jitter"]),
    ({**GRID, "protocol.reply_jitter": 0}, ["protocol.reply_jitter"]),
    ({**GRID, "radio.wake_interval": "512 ms"}, ["radio.wake_interval"]),
    ({**GRID, "boot_spread": 1000}, ["boot_spread"]),
    ({**clique(6), "boot_spread": 1000}, ["boot_spread", "protocol.retransmissions"]),
    ({**GRID, "protocol.registration_timeout": 1}, ["protocol.registration_timeout"]),
    ({**GRID, "radio": {"model": "disk", "loss": 0.4}}, ["protocol.retransmissions"]),
    ({**clique(8, scheme="epki"), "radio.loss": 0.5}, ["protocol.retransmissions"]),
]


class Advice(Case):
    def advise(self, scenario, *options):
        """The settings that are named, the options to try, and the ratio of the last point."""
        self.write("a.yaml", {"crypto": "model", "runs": 3, **scenario})
        self.said = self.tinyake("run", "a.yaml", "--out", "out", "--force", *options).stderr
        ratios = [row["mean"] for row in self.table("out/summary.csv") if row["metric"] == "secure_ratio"]
        return re.findall(r"^  ([a-z_.]+)(?: \(|:)", self.said, re.M), "".join(re.findall("^  Try:(.*)", self.said, re.M)).split(), float(ratios[-1] or "nan")

    def assert_helps(self, scenario, expected):
        named, options, before = self.advise(scenario)
        self.assertEqual(named, expected)
        after = self.advise(scenario, *options)[2]
        self.assertGreater(after, max(0.6, before + 0.25))

    def test_each_limit_is_named_and_lifted(self):
        for scenario, expected in LIMITED:
            with self.subTest(scenario):
                self.assert_helps(scenario, expected)

    def test_a_crowded_room_is_limited_by_table_queue_and_round(self):
        room = {"runs": 1, "topology": {"nodes": 54, "field": 40}}
        self.assert_helps(room, ["protocol.neighbors", "protocol.queue", "protocol.round"])
        self.advise(room)
        self.assertIn("No TelosB holds", self.said)

    @needs_data("intel-lab-mote_locs.txt")
    def test_so_is_the_intel_lab(self):
        room = {"runs": 1, "topology.positions": str(DATA / "intel-lab-mote_locs.txt")}
        self.assert_helps(room, ["protocol.neighbors", "protocol.queue", "protocol.round"])

    def test_an_attacker_or_an_event_is_not_taken_for_a_weak_link(self):
        self.assertEqual(self.advise({"topology": {"nodes": 4, "spacing": 5}, "attackers": [{"kind": "jam"}]})[:2], (["attackers"], []))
        self.assertEqual(self.advise({**clique(2), "events": [{"time": 0, "node": 0, "action": "off"}]})[:2], (["events"], []))

    def test_a_sweep_is_advised_once_at_its_lowest_point(self):
        self.assertEqual(self.advise(clique(9), "--sweep", "protocol.neighbors=2,1,8")[0], ["protocol.neighbors"])
        self.assertIn("at point 1, the lowest", self.said)

    def test_there_is_none_without_a_low_ratio_for_a_shard_or_when_quiet(self):
        for scenario, options in ((clique(4), []), (clique(1), []), ({"beacon.count": 1}, []), ({**clique(2), "radio.loss": 1}, ["--quiet"])):
            self.advise(scenario, *options)
            self.assertNotIn("limit it", self.said)
        self.assertEqual(self.tinyake("run", "a.yaml", "--shard", "1/2").stderr, "")
