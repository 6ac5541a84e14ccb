"""Runs that end at a given time, and batteries that empty."""
import os

from harness import PROGRAM, Case, clique

DAY_S = 86400
PAIR = {**clique(2), "crypto": "model", "cost": "telosb"}


class Duration(Case):
    def test_stages_repeat_weekly_and_the_radio_listens_until_the_end(self):
        self.simulate({**PAIR, "duration": "30 d", "battery_empties": False, "outputs": ["keys"]})
        self.assertEqual(len(self.table("out/detail/0-0/keys.csv")), 2 * 5)
        day = self.simulate({**PAIR, "duration": "1 d"}, out="day")[0]
        month = self.table("out/runs.csv")[0]
        self.assertAlmostEqual(float(month["rx_mj"]) / float(day["rx_mj"]), 30, 3)
        self.assert_metrics(month, secure_ratio=1, working_ratio=1)
        self.assertEqual(month["dead_nodes"], "")

    def test_given_stages_do_not_repeat(self):
        self.simulate({**PAIR, "duration": "1 d", "protocol.stages": 2, "protocol.usage": 600, "outputs": ["keys"]})
        self.assertEqual(len(self.table("out/detail/0-0/keys.csv")), 2 * 2)

    def test_keys_are_scored_at_the_last_whole_establishment(self):
        base = {**clique(5), "crypto": "model", "protocol.usage": 700, "protocol.round": 300}
        for duration in (301, 999, 1000, 1001, 1100, 1300, 1301, 2010):
            for more in ({}, {"protocol.stages": 9}, {"protocol.admit": "always", "boot_spread": 100}):
                with self.subTest(duration=duration, more=more):
                    row = self.simulate({**base, "duration": duration, **more})[0]
                    self.assert_metrics(row, secure_ratio=1, working_ratio=1)
                    self.assertGreater(float(row["establish_s"]), 0)

    def test_a_late_node_does_not_lengthen_the_run(self):
        late = [{"time": "5 h", "node": 1, "action": "reboot"}, {"time": "2 d", "node": 0, "action": "reboot"}]
        base = {**PAIR, "duration": "1 d", "protocol.usage": "7 h", "protocol.admit": "always"}
        self.write("a.yaml", {**base, "events": late})
        self.assertIn("only after the run has ended", self.tinyake("run", "a.yaml", "--out", "late").stderr)
        row, plain = self.table("late/runs.csv")[0], self.simulate(base)[0]
        self.assert_metrics(row, secure_ratio=1, working_ratio=1)
        self.assertAlmostEqual(float(row["rx_mj"]) / float(plain["rx_mj"]), 1, 4)

    def test_forgetting_old_keys_changes_no_figure(self):
        base = {**clique(8), "crypto": "model", "radio.loss": 0.22, "protocol.usage": 100, "duration": "3 h", "runs": 12}
        for more in ({}, {"protocol.admit": "always", "boot_spread": 2000}):
            rows = self.simulate({**base, **more})
            self.assertEqual(rows, self.simulate({**base, **more, "outputs": ["keys"]}))
            self.assertTrue(any(float(row["half_keyed_s"] or 0) > 250 for row in rows))

    def test_four_years_pass_many_wraps_of_the_clock(self):
        row = self.simulate({**clique(3), "crypto": "model", "cost": "none", "duration": "1461 d", "traffic.period": "6 h"})[0]
        self.assertAlmostEqual(int(row["readings_made"]), 2 * 4 * 1461, delta=2)
        self.assert_metrics(row, delivery_ratio=1, secure_ratio=1, dead_nodes=0)

    def test_400_days_of_weekly_renewals_lose_next_to_nothing(self):
        row = self.simulate({"topology.nodes": 9, "crypto": "model", "cost": "none", "duration": "400 d", "traffic.period": "1 h",
                             "protocol.scheme": "hardened", "protocol.admit": "always"})[0]
        self.assertGreater(float(row["delivery_ratio"]), 0.999)

    def test_memory_does_not_grow(self):
        self.write("a.yaml", {**clique(10), "crypto": "model", "cost": "none", "protocol.usage": 600, "traffic.period": 120})
        self.environment["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0:thread_local_quarantine_size_kb=0"
        short, long = (int(self.call("time", "-f", "%M", PROGRAM, "run", "a.yaml", "--quiet", "--force", "--set", f"duration={days} d").stderr.split()[-1])
                       for days in (1, 10))
        self.assertLess(long - short, 2000)  # the 93,000 further keys alone would take 6,000 KB

    def test_bad_durations_are_refused(self):
        for more, words in (({"duration": "1462 d"}, "duration"), ({"duration": "400 d", "protocol.usage": 10}, "a node can count"),
                            ({"duration": 200, "traffic.period": 10}, "leaves no time for readings")):
            self.write("a.yaml", {**PAIR, **more})
            self.assertIn(words, self.tinyake("run", "a.yaml", status=2).stderr)

    def test_a_duration_within_the_first_rounds_is_warned_of(self):
        self.write("a.yaml", {**PAIR, "duration": 20})
        self.assertIn("ends before the first establishment", self.tinyake("run", "a.yaml", "--out", "out").stderr)


class Batteries(Case):
    def test_a_telosb_that_never_sleeps_dies_after_five_and_a_half_days(self):
        row = self.simulate({**PAIR, "duration": "10 d", "traffic.period": "10 min", "outputs": ["nodes"]})[0]
        died_days = float(row["first_death_days"])
        self.assertAlmostEqual(died_days, 2500 / 18.8 / 24, delta=0.02)  # the CC2420 draws 18.8 mA
        self.assertAlmostEqual(float(row["battery_used"]), 1, 5)
        self.assertAlmostEqual(float(row["lifetime_days"]), died_days, 4)
        self.assertAlmostEqual(int(row["readings_made"]), (died_days * DAY_S - 300) / 600, delta=1)
        self.assertEqual([node["dead_nodes"] for node in self.table("out/detail/0-0/nodes.csv")], ["0", "1"])

    def test_a_sleeping_node_dies_when_its_mean_draw_says(self):
        base = {**PAIR, "radio.wake_interval": 1, "battery": "20 mAh", "traffic.period": "10 min", "duration": "60 d"}
        lasting = self.simulate({**base, "battery_empties": False}, out="lasting")[0]
        self.assertAlmostEqual(float(self.simulate(base)[0]["first_death_days"]) / float(lasting["lifetime_days"]), 1, delta=0.03)

    def test_time_without_power_costs_nothing_and_no_event_revives_the_dead(self):
        events = [{"time": "1 d", "node": 1, "action": "off"}, {"time": "3 d", "node": 1, "action": "on"},
                  {"time": "9 d", "node": 1, "action": "reboot"}]
        row = self.simulate({**PAIR, "duration": "10 d", "traffic": {"period": "1 h", "secure": False}, "events": events})[0]
        self.assertAlmostEqual(float(row["first_death_days"]), 2 + 2500 / 18.8 / 24, delta=0.02)
        self.assert_metrics(row, live_senders=0, dead_nodes=1)

    def test_the_tree_goes_round_a_dead_relay(self):
        self.write("p.csv", "id,x,y\n0,0,0\n1,20,5\n2,20,-5\n3,40,0\n")
        late = [{"time": "5 h", "node": node, "action": "boot"} for node in (2, 3)]
        late[1]["time"] = "4 h"
        self.simulate({"topology.positions": "p.csv", "radio": {"model": "disk", "range": 25}, "crypto": "model", "cost": "telosb",
                       "protocol.admit": "always", "battery": "188 mAh", "duration": "13 h", "events": late,
                       "traffic.period": 60, "outputs": ["nodes"]})
        nodes = self.table("out/detail/0-0/nodes.csv")
        self.assertAlmostEqual(float(nodes[1]["first_death_days"]) * 24, 10, delta=0.1)
        self.assertEqual(nodes[3]["parent"], "2")
        self.assertGreater(float(nodes[3]["delivery_ratio"]), 0.99)

    def test_keys_are_scored_before_the_field_dies(self):
        base = {**clique(4), "crypto": "model", "cost": "telosb", "battery": "10 mAh", "protocol.usage": 500, "traffic.period": 60}
        for more in ({"duration": "40 min"}, {"duration": "9 h"}, {"duration": "1 h", "events": [{"time": "45 min", "node": 2, "action": "reboot"}]}):
            self.assert_metrics(self.simulate({**base, **more})[0], dead_nodes=3, secure_ratio=1, confirmed_pairs=6, working_ratio=0)

    def test_sinks_and_sealing_stay_out_of_the_sums_that_are_not_theirs(self):
        rows = self.simulate({**PAIR, "duration": "1 h", "outputs": ["nodes"], "sweep": {"traffic.period": [10, 600]}})
        self.assertEqual(rows[0]["cpu_s"], rows[1]["cpu_s"])
        self.assertGreater(float(rows[0]["sealing_s"]), 2 * float(rows[1]["sealing_s"]))
        self.assertGreater(float(rows[0]["cpu_mj"]), float(rows[1]["cpu_mj"]))
        self.assertEqual(rows[0]["total_mj"], self.table("out/detail/0-0/nodes.csv")[1]["total_mj"])
