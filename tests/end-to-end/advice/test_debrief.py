"""What is said of a finished study names the real cause, and run and merge say the same."""
import re

from harness import DATA, Case, needs_data

GRID = {"topology.nodes": 9, "radio.model": "disk", "crypto": "model", "runs": 2}
PAIR = {**GRID, "topology.nodes": 2}
FAR = {"position": [900, 900]}


class Debrief(Case):
    def said(self, scenario, *options):
        text = self.tinyake("run", self.write("a.yaml", scenario), "--out", "out", "--force", *options).stderr
        self.rows = self.table("out/runs.csv")
        return text

    def assert_cured(self, scenario, said):
        self.said(scenario, *re.search("Try:(.*)", said)[1].split())
        self.assert_metrics(self.rows[0], secure_ratio=1)

    def test_fragments_that_all_came_too_slowly_are_a_timeout(self):
        hasty = {**PAIR, "protocol.scheme": "lssl-rsa", "protocol.reassembly_timeout": "1 ms"}
        self.assertIn("timeout 100%", self.said({**hasty, "topology.nodes": 9}))
        said = self.said(hasty)
        self.assertIn("protocol.reassembly_timeout (0.001 s)", said)
        self.assert_cured(hasty, said)

    def test_a_lost_fragment_is_a_loss(self):
        said = self.said({**GRID, "protocol.scheme": "lssl-rsa", "protocol.reassembly_timeout": "5 s", "radio.loss": 0.3})
        self.assertGreater(float(self.rows[0]["reassembly_drops"]), 0)
        self.assert_metrics(self.rows[0], keyless_timeout=0)
        self.assertNotIn("reassembly_timeout", said)

    def test_each_attacker_is_judged(self):
        for near, far in ("flood", "mitm"), ("eavesdrop", "jam"), ("flood", "eavesdrop"):
            said = self.said({**GRID, "attackers": [{"kind": near}, {"kind": far, **FAR}]})
            self.assertIn(f"this one ({far}) was out of range of every node", said)
            self.assert_metrics(self.rows[0], idle_attackers=1, first_idle_attacker=2)
        self.tinyake("plot", "out")
        self.assertIn(b"Attacks that were not tried", self.read("out/report.html"))
        self.assertNotIn("tried nothing", self.said({**GRID, "attackers": [{"kind": "flood"}, {"kind": "eavesdrop"}]}))

    def test_boot_spread_is_not_blamed_for_events(self):
        said = self.said({**GRID, "boot_spread": 2, "events": [{"time": 1, "node": node, "action": "off"} for node in (1, 3, 4)]})
        self.assertIn("events:", said)
        self.assertNotRegex(said, "boot_spread|retransmissions|admit")

    def test_latecomers_are_admitted_where_the_scheme_can(self):
        late = [{"events": [{"time": "20 h", "node": 0, "action": action}]} for action in ("boot", "reboot")]
        for start in *late, {"boot_spread": "200 h"}:
            with self.subTest(start):
                scenario = {**PAIR, "protocol.usage": "24 h", **start}
                said = self.said(scenario)
                self.assertIn("--set protocol.admit=always", said)
                self.assertEqual("loses its keys" in said, start is late[1])
                self.assert_cured(scenario, said)
                self.assertNotIn("admit", self.said({**scenario, "protocol.scheme": "akai"}))

    @needs_data("grenoble.k7.gz")
    def test_a_dead_link_is_not_taken_for_chance(self):
        self.said({"crypto": "model", "runs": 1, "topology": {"links": str(DATA / "grenoble.k7.gz"), "missing": "dead"},
                   "protocol": {"stages": 3, "usage": "20 h", "retransmissions": 5, "queue": 48}})
        self.assertRegex(self.tinyake("explain", "out", "--pair", "0,7").stdout,
                         r"all 6 New1s from \d were sent while the link was dead \(it died at 2662[67]\.")

    def test_merge_says_what_run_says(self):
        self.write("places.csv", "id,x,y\n0,0,0\n1,1,0\n2,2,0\n3,5000,0\n")
        said = self.said({"topology.positions": "places.csv", "radio": {"model": "disk", "loss": 0.7}, "runs": 4,
                          "attackers": [{"kind": "eavesdrop", "position": [0, 1]}, {"kind": "jam", **FAR}]})
        for part in 1, 2:
            self.tinyake("run", "a.yaml", "--shard", f"{part}/2", "--out", f"part{part}")
        merged = self.tinyake("merge", "whole", "part1", "part2").stderr
        for words in "1 of 4 nodes is cut off", "this one (jam)", "Try:":
            self.assertIn(words, merged)
        self.assertEqual(merged[merged.index("1 of 4"):], said[said.index("1 of 4"):])
