"""After a low ratio, run names what limits it, and following the advice raises it."""
import random
import re

from harness import DATA, Case, clique, needs_data

GRID = {"topology.nodes": 25}
# Each has the commonest cause, and a setting that the advice must name.
LIMITED = [
    ({**clique(12, neighbors=4), "cost": "none"}, "table", "protocol.neighbors"),
    ({**GRID, "protocol.queue": 2}, "queue", "protocol.queue"),
    ({**clique(5), "cost": "telosb-tinyecc"}, "cpu", "protocol.round"),
    ({**GRID, "protocol.jitter": 0}, "loss", "protocol.jitter"),
    ({**GRID, "protocol.reply_jitter": 0}, "loss", "protocol.reply_jitter"),
    ({**GRID, "radio.wake_interval": "512 ms"}, "loss", "radio.wake_interval"),
    ({**GRID, "boot_spread": 1000}, "absent", "boot_spread"),
    ({**clique(6), "boot_spread": 1000}, "absent", "boot_spread"),
    ({**GRID, "protocol.registration_timeout": 1}, "timeout", "protocol.registration_timeout"),
    ({**GRID, "radio": {"model": "disk", "loss": 0.4}}, "loss", "protocol.retransmissions"),
    ({**clique(8, scheme="epki"), "radio.loss": 0.5}, "loss", "protocol.retransmissions"),
]


def random_scenario(draw):
    """With one or two faults, in a network that would do well without them."""
    faults = [
        {"radio.loss": draw.uniform(0.35, 0.6)}, {"protocol.neighbors": draw.randint(1, 3)}, {"protocol.queue": 2},
        {"protocol.round": draw.randint(10, 15), "protocol.jitter": 5}, {"boot_spread": draw.randint(500, 2000)},
        {"protocol.registration_timeout": 0.5},
    ]
    scenario = {
        "seed": draw.randrange(1000), "topology.nodes": draw.choice([9, 12, 16, 25]), "radio.model": draw.choice(["disk", "tossim", "ieee802154"]),
        "protocol.scheme": draw.choice(["tinyake", "hardened", "epki", "akai"]), "protocol.retransmissions": draw.randint(0, 1),
    }
    for fault in draw.sample(faults, draw.randint(1, 2)):
        scenario.update(fault)
    if "radio.loss" in scenario:
        scenario["radio.model"] = "disk"
    return scenario


class Advice(Case):
    def advise(self, scenario, *options):
        """The settings that are named, the options to try, and the ratio of the last point."""
        self.write("a.yaml", {"crypto": "model", "runs": 3, **scenario})
        self.said = self.tinyake("run", "a.yaml", "--out", "out", "--force", *options).stderr
        ratios = [row["mean"] for row in self.table("out/summary.csv") if row["metric"] == "secure_ratio"]
        self.causes = re.findall(r"^  ([a-z]+) [^:]*%:", self.said, re.M)
        return re.findall(r"^    ([a-z_.]+)(?: \(|:)", self.said, re.M), "".join(re.findall("^  Try:(.*)", self.said, re.M)).split(), float(ratios[-1] or "nan")

    def assert_helps(self, scenario, cause, *settings):
        named, options, before = self.advise(scenario)
        self.assertIn(cause, self.causes[:1], self.said)
        self.assertLessEqual(set(settings), set(named), self.said)
        after = self.advise(scenario, *options)[2]
        self.assertGreater(after, max(0.6, before + 0.25), options)

    def test_each_limit_is_named_and_lifted(self):
        for scenario, cause, setting in LIMITED:
            with self.subTest(scenario):
                self.assert_helps(scenario, cause, setting)

    def test_following_the_advice_helps_in_random_scenarios(self):
        draw, advised = random.Random(23), 0
        for _ in range(60):
            scenario = random_scenario(draw)
            _, options, first = self.advise(scenario)
            advised += first < 0.5
            ratio, followed = first, []
            with self.subTest(scenario):
                for _ in range(4):  # one fault can hide another
                    if ratio >= 0.5:
                        break
                    self.assertTrue(options, self.said)
                    followed += options
                    before, (_, options, ratio) = ratio, self.advise(scenario, *followed)
                    self.assertTrue(ratio > before or before == 0, (followed, before, ratio))
                self.assertGreaterEqual(ratio, 0.5, followed)
        self.assertGreater(advised, 30)

    def test_a_crowded_room_is_limited_by_its_tables(self):
        room = {"runs": 1, "topology": {"nodes": 54, "field": 40}}
        self.assert_helps(room, "table", "protocol.neighbors", "protocol.queue")
        self.advise(room)
        self.assertIn("No TelosB holds", self.said)

    @needs_data("intel-lab-mote_locs.txt")
    def test_so_is_the_intel_lab(self):
        self.assert_helps({"runs": 1, "topology.positions": str(DATA / "intel-lab-mote_locs.txt")}, "table", "protocol.neighbors", "protocol.queue")

    def test_an_attacker_or_an_event_is_not_taken_for_a_weak_link(self):
        self.assertEqual(self.advise({"topology": {"nodes": 4, "spacing": 5}, "attackers": [{"kind": "jam"}]})[:2], (["attackers"], []))
        self.assertEqual(self.advise({**clique(2), "events": [{"time": 0, "node": 0, "action": "off"}]})[:2], (["events"], []))

    def test_an_eavesdropper_is_not_blamed_for_loss(self):
        self.advise({**clique(6), "radio.loss": 0.6, "attackers": [{"kind": "eavesdrop"}]})
        self.assertEqual(self.causes, ["loss"])
        self.assertNotIn("attack", self.said)

    def test_key_rings_that_share_no_key_get_no_more_rounds_or_room(self):
        for nodes in (6, 25):
            rings = clique(nodes, scheme="predistribution", options={"pool": 10000, "ring": 20})
            self.assertEqual(self.advise(rings)[:2], (["protocol.scheme"], []))
            self.assertEqual(self.causes, ["refused"])

    def test_a_sweep_is_advised_once_at_its_lowest_point(self):
        self.assertEqual(self.advise(clique(9), "--sweep", "protocol.neighbors=2,1,8")[0], ["protocol.neighbors"])
        self.assertIn("at point 1, the lowest", self.said)

    def test_there_is_none_without_a_low_ratio_for_a_shard_or_when_quiet(self):
        for scenario, options in ((clique(4), []), (clique(1), []), ({"beacon.count": 1}, []), ({**clique(2), "radio.loss": 1}, ["--quiet"])):
            self.advise(scenario, *options)
            self.assertNotIn("secure ratio is only", self.said)
        self.assertEqual(self.tinyake("run", "a.yaml", "--shard", "1/2").stderr, "")
