"""A study with traffic leads with delivery, draws its tree, and is silent on keys that nobody tried to make."""
import html
import re

from plots import DETAIL, PlotCase

CHAIN = {"topology.positions": "chain.csv", "radio.model": "disk", "cost": "telosb", "runs": 2, "traffic": {"period": 60, "count": 10}}
MORTAL = {**CHAIN, "duration": "2 h", "traffic": {"period": "5 min"}, "sweep": {"battery": ["20 mAh", "30 mAh", "2500 mAh"]}}


class ChainCase(PlotCase):
    def setUp(self):
        super().setUp()
        self.write("chain.csv", "id,x,y\n" + "".join(f"{node},{25 * node},0\n" for node in range(4)))

    def run_study(self, scenario, *options):
        return self.tinyake("run", self.write("study.yaml", {"crypto": "model", **scenario}), "--out", "out", "--force", *options)

    def report(self):
        page = re.sub(r"<style>.*?</style>|<details.*?</details>|<pre>.*?</pre>", "", self.read("out/report.html").decode(), flags=re.S)
        return html.unescape(re.sub("<[^>]*>", " ", page))

    def draw(self, *options):
        self.fake_gnuplot()
        return self.plot(*options)


class Leading(ChainCase):
    def test_the_table_of_a_sweep(self):
        lines = self.run_study({**CHAIN, "sweep": {"traffic.secure": [True, False]}}).stdout.splitlines()
        heading = next(i for i, line in enumerate(lines) if line.startswith("secure "))
        self.assertRegex(lines[heading], r"^secure +delivery ratio +latency_s +hops +lifetime_days +secure_ratio +most lost$")
        self.assertRegex(lines[heading + 1], r"^true +1\.0000 .* 2\.00 .* 1\.0000  -$")
        self.assertRegex(lines[heading + 2], r"^false +1\.0000 .* 2\.00 .* unsecured  -$")

    def test_the_list_of_one_point(self):
        names = re.findall(r"^([a-z0-9_]+)  +[-\d]", self.run_study(CHAIN).stdout, re.M)
        self.assertEqual(names[:2], ["delivery_ratio", "latency_s"])
        self.assertEqual(len(names), len(set(names)))

    def test_the_figure_the_report_and_compare(self):
        self.run_study({**CHAIN, "events": [{"time": 600, "node": 2, "action": "off"}], "sweep": {"traffic.payload": [10, 20]}})
        self.draw()
        self.assert_close([row[1] for row in self.blocks("figure")[0]], [mean for mean, _, _ in self.summary("delivery_ratio").values()])
        self.assertIn("one every 60 s, starting at 5 min, 10 from each sender, secured hop by hop", self.caption("figure"))
        self.assertRegex(self.report(), r"Findings\s+What reached the sinks")
        self.assertIn("Of the readings that did not arrive, the fate is", self.report())
        self.assertIn("each reading is sealed anew for each hop", self.report())
        self.assertIn("No route", self.script("fates"))
        self.assertIn(": delivery_ratio", self.tinyake("compare", "out").stdout)

    def test_unsecured_traffic_has_no_keys_to_speak_of(self):
        self.write("chain.csv", "id,x,y\n0,0,0\n1,25,0\n2,500,0\n")
        done = self.run_study({**CHAIN, "traffic.secure": False, "protocol.round": "1 s", "protocol.jitter": "1 s"}, *DETAIL)
        self.assertIn("unsecured (no keys)", done.stdout)
        self.assertNotRegex(done.stderr, "secure.ratio|handshake|key")
        self.assertIn("unsecured traffic makes no keys", self.draw().stderr)
        self.assertNotRegex(self.report().split("Summary")[1], "without a key|got a key|What limits|renewed")
        self.assertNotIn("missing", self.script("map"))

    def test_an_unsecured_point_is_left_out_of_the_findings_on_keys(self):
        self.run_study({**CHAIN, "sweep": {"traffic.secure": [False, True], "protocol.retransmissions": [0, 1]}}, *DETAIL)
        self.assertIn("Skipped timeline: unsecured traffic makes no keys", self.draw().stderr)
        self.assertIn("With secure false, no keys are made", self.report())
        self.assertIn("every neighbor pair got a key", self.report())
        self.assertNotIn("Of the pairs without a key", self.report())

    def test_a_run_shorter_than_a_stage_says_what_its_lifetime_assumes(self):
        self.assertIn("renewed every 7 days (a run shorter than that has one establishment", self.run_study(MORTAL).stdout)
        self.assertIn("renewed every 10 min\n", self.run_study({**MORTAL, "protocol.usage": "300 s"}).stdout)

    def test_the_period_of_renewal_does_not_depend_on_the_duration(self):
        hourly = {**MORTAL, "protocol.usage": "55 min", "sweep": {"duration": ["100 min", "130 min"]}}
        self.assertIn("mean draw of the run, and keys are renewed every 60 min\n", self.run_study(hourly).stdout)
        self.assertIn("every 60 min (only until protocol.stages are over)", self.run_study({**hourly, "protocol.stages": 1}).stdout)

    def test_batteries_do_not_empty_without_a_cost(self):
        free = {**CHAIN, "duration": "1 h", "cost": "none"}
        done = self.run_study(free)
        self.assertNotRegex(done.stdout + done.stderr, "that empty|is ignored")
        for key, value in ("battery", "10 mAh"), ("battery_empties", True):
            self.assertIn(f"{key} is ignored: under cost: none", self.run_study({**free, key: value}).stderr)
        self.assertIn("that empty", self.run_study({**free, "cost": "telosb"}).stdout)


class Deaths(ChainCase):
    """A radio that never sleeps draws about 19 mA, so only the last battery outlasts two hours."""

    def setUp(self):
        super().setUp()
        self.table_text = self.run_study(MORTAL).stdout
        self.deaths = self.summary("first_death_days")

    def best(self, *options, status=0):
        return self.tinyake("best", "out", *options, status=status)

    def test_the_table_and_the_figure_keep_the_survivors(self):
        self.assertRegex(self.table_text, r"2500 mAh .* none died")
        self.draw()
        self.assertEqual(len(self.blocks("lifetime")[0]), 3)
        self.assertIn("extrapolated", self.caption("lifetime"))

    def test_delivery_comes_with_the_deaths(self):
        for done in self.run_study(MORTAL), self.best("--most", "delivery_ratio"), self.tinyake("compare", "out"):
            self.assertRegex(done.stderr, r"Dead nodes make no readings.*\n  At point 0, [34] of 4 nodes died, the first after 6\d\S* min.\n  At point 1,")
            self.assertNotIn("At point 2", done.stderr)
        self.assertNotIn("Dead nodes", self.best("--least", "cpu_s").stderr)

    def test_nobody_dying_is_best(self):
        done = self.best("--most", "first_death_days")
        self.assertRegex(done.stdout, r"2500 mAh .*or more: none died in 2 of 2 runs\) +the best")
        self.assertIn("counts here as the length of the run", done.stderr)
        self.assertRegex(self.best("--least", "first_death_days").stdout, r"20 mAh .* the best")

    def test_a_lower_bound_meets_only_the_limits_that_it_proves(self):
        self.assertRegex(self.best("--least", "battery", "--where", "first_death_days>=0.08").stdout, r"2500 mAh .* the best")
        self.assertRegex(self.best("--most", "battery", "--where", "first_death_days<=1").stdout, r"30 mAh .* the best")
        self.assertRegex(self.best("--least", "battery", "--where", "first_death_days>=1", status=1).stdout, r"2500 mAh .* may meet")

    def test_compare_counts_the_length_of_the_run(self):
        done = self.tinyake("compare", "out", "--metric", "first_death_days", "--against", "battery=20mAh", "--csv")
        self.assertAlmostEqual(float(done.stdout.splitlines()[-1].split(",")[2]), 2 / 24 - self.deaths[0][0])
        self.assertIn("no node died", done.stderr)


class OneRun(ChainCase):
    CUT = {**CHAIN, "runs": 1, "duration": "200 min", "traffic": {"period": "2 min"}, "events": [{"time": "100.5 min", "node": 2, "action": "off"}]}

    def test_the_series_adds_up_and_shows_the_cut(self):
        row, = self.simulate(self.CUT, *DETAIL)
        spans = self.table("out/detail/0-0/delivery.csv")
        self.assertEqual([float(span["end_s"]) for span in spans], [60 * (i + 1) for i in range(200)])
        self.assertEqual([int(span["nodes_on"]) for span in spans], [4] * 100 + [3] * 100)
        self.assert_metrics(row, **{name: sum(int(span[name]) for span in spans) for name in ("readings_made", "readings_delivered")})
        self.plot()
        self.assertIn("Time (h)", self.labels("delivery"))
        ratios = self.blocks("delivery")[0]
        self.assertEqual({ratio for hours, ratio in ratios if 0.2 < hours < 1.6}, {1})
        self.assertEqual({ratio for hours, ratio in ratios if 1.8 < hours < 3.2}, {0.5})
        self.assertLessEqual({"sinks (1)", "off (1)", "no route (1)", "to the parent"}, set(self.labels("map")))

    def test_arrows_lead_to_parents(self):
        self.simulate(CHAIN, *DETAIL)
        self.assertEqual([node["state"] for node in self.table("out/detail/0-0/nodes.csv")], ["sink", "routed", "routed", "routed"])
        self.draw()
        arrows = next(block for block in self.blocks("map") if len(block[0]) == 6)
        self.assertEqual([(x, node, parent, dx < 0) for x, _, dx, _, node, parent in arrows], [(25 * i, i, i - 1, True) for i in (1, 2, 3)])

    def test_dead_nodes_are_marked(self):
        self.simulate(MORTAL, *DETAIL)
        self.draw()
        self.assertIn("battery empty (3)", self.script("map"))
        self.assertIn("when keys were scored, and nodes as they were at the end", self.caption("map"))

    def test_only_traffic_has_a_series_and_a_lost_one_is_written_again(self):
        self.simulate({"topology.nodes": 4, "runs": 1}, *DETAIL)
        self.assertNotIn("detail/0-0/delivery.csv", self.files("out"))
        self.simulate(CHAIN, *DETAIL)
        before = self.files("out/detail")
        (self.folder / "out/detail/0-1/delivery.csv").unlink()
        self.tinyake("run", "study.yaml", "--out", "out", *DETAIL)
        self.assertEqual(self.files("out/detail"), before)

    def test_damaged_files_are_refused(self):
        self.simulate(CHAIN, *DETAIL)
        self.fake_gnuplot()
        for name, old, new, cause in ("delivery.csv", b",0,0,4\n", b",0,1,4\n", "delivery.csv:2: more readings"), ("nodes.csv", b"0,routed", b"9,routed", "node 9 is not in"):
            path = f"out/detail/0-0/{name}"
            whole = self.read(path)
            self.write(path, whole.replace(old, new, 1))
            self.assertIn(cause, self.plot(status=2).stderr)
            self.write(path, whole)
