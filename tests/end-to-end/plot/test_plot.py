"""What the figures show."""
import re

from harness import clique
from plots import DETAIL, ENDINGS, PlotCase

STANDARD = ("figure", "energy", "failures", "timeline", "map", "handshake", "time_to_key")
CROWDED = {"runs": 2, "topology": {"nodes": 9, "spacing": 20}, "protocol": {"queue": 2}}


class StandardFigures(PlotCase):
    def test_each_comes_in_three_formats_that_its_script_redraws(self):
        sweep = {"protocol.retransmissions": [1, 0], "topology.layout": ["grid", "random"]}
        self.simulate({**CROWDED, "sweep": sweep}, *DETAIL)
        before = self.files("out")
        done = self.plot()
        written = [f"{name}.{ending}" for name in STANDARD for ending in ENDINGS] + ["report.html"]
        self.assertEqual((done.stdout.split(), done.stderr), ([f"out/{name}" for name in written], ""))
        self.assertEqual(self.files("out").keys() - before.keys(), set(written))

        expected = {
            "figure": {"Secure-connection ratio against retransmissions", "grid", "random", "Retransmissions"},
            "energy": {"retransmissions 0, grid", "Listening", "Energy per node (mJ)"},
            "handshake": {"grid", "Computation", "mJ per node"},
            "failures": {"grid", "Queue full", "Frames"},
            "timeline": {"Time (s)", "Round 2"},
            "map": {"x (m)", "y (m)", "mismatched (0)"},
            "time_to_key": {"Share of pairs with a key", "random", "retransmissions 1"},
        }
        self.assertRegex(self.caption("map"), "run 0 at point 0.*retransmissions 1, layout grid")
        for name, labels in expected.items():
            self.assertLessEqual(labels, set(self.labels(name)))
            self.assertRegex(" ".join(self.labels(name)), r"quiet \(synthetic\).*model \(symbolic\)")
            self.assertEqual((self.read(f"out/{name}.png")[:4], self.read(f"out/{name}.pdf")[:4]), (b"\x89PNG", b"%PDF"))
        ratio = self.summary("secure_ratio")
        self.assertEqual(self.blocks("figure"), [[[0, *ratio[2]], [1, *ratio[0]]], [[0, *ratio[3]], [1, *ratio[1]]]])

        for ending in ENDINGS:
            self.write(f"energy.{ending}", self.read(f"out/energy.{ending}") if ending in ("gp", "dat") else "")
        self.call("gnuplot", "energy.gp")
        self.assertEqual(self.read("energy.svg"), self.read("out/energy.svg"))
        self.assertTrue(self.read("energy.png") and self.read("energy.pdf"))

    def test_energy_is_per_node_and_causes_that_never_occur_are_named(self):
        self.fake_gnuplot()
        self.simulate({**CROWDED, "sweep": {"topology.nodes": [4, 9]}})
        self.plot()
        per_node = [[[nodes, *(value / nodes for value in self.summary(metric)[point])] for point, nodes in enumerate((4, 9))]
                    for metric in ("compute_mj", "radio_mj")]
        self.assert_close(self.blocks("handshake"), per_node)
        states = [self.summary(f"{state}_mj") for state in ("tx", "rx", "cpu", "sleep")]
        self.assert_close(self.blocks("energy"), [[[point, *(each[point][0] / nodes for each in states)] for point, nodes in enumerate((4, 9))]])
        self.assertIn(f"{self.summary('total_mj')[1][0] / 9:,.0f}", self.script("energy"))
        drops = self.summary("queue_drops")
        self.assertEqual(self.blocks("failures")[0], [[4, *drops[0]], [9, *drops[1]]])
        self.assertRegex(self.caption("failures"), "0 in every run, and not drawn: neighbor table full;.*rejected")

    def test_the_energy_of_beacons_names_its_cost_profile(self):
        self.fake_gnuplot()
        self.simulate({"topology": {"nodes": 2}, "beacon": {"count": 5}, "cost": "telosb-tinyecc"})
        self.plot()
        self.assertIn("Cost telosb-tinyecc (calibrated", self.caption("energy"))
        self.assertIn("Receptions per frame sent", self.script("figure"))

    def test_without_a_sweep_the_numbers_are_written_out(self):
        self.simulate(clique(2), *DETAIL)
        self.assertEqual(self.plot().stderr, "")
        self.assertIn("Simulated: a single run", self.caption("figure"))
        self.assertLessEqual({"Handshake energy per node (mJ)", "91.93"}, set(self.labels("handshake")))
        self.assertIn("No node dropped a frame in any run", self.caption("failures"))

    def test_the_timeline_and_the_map_show_the_chosen_run(self):
        self.fake_gnuplot()
        self.simulate({**CROWDED, "sweep": {"topology.layout": ["grid", "random"]}}, *DETAIL)
        self.plot("--point", 1, "--run", 1)
        moments = [[float(cell) for cell in row.values()] for row in self.table("out/detail/1-1/timeline.csv")]
        self.assert_close(self.blocks("timeline"), [moments])

        at = {row["node"]: [float(row["x"]), float(row["y"])] for row in self.table("out/detail/1-1/nodes.csv")}
        pairs = [row for row in self.table("out/detail/1-1/links.csv") if row["neighbor"] == "1" and int(row["from"]) < int(row["to"])]
        by_state = [[at[row["from"]] + at[row["to"]] for row in pairs if row["state"] == state] for state in ("secure", "none", "one_way")]
        self.assertEqual(self.blocks("map"), by_state + [[place + [int(node)] for node, place in at.items()]])
        for name, links in zip(("secure", "missing", "one-way"), by_state):
            self.assertIn(f'"{name} ({len(links)})"', self.script("map"))

    def test_the_map_is_true_to_scale(self):
        for x, y in ((0, 0), (500000, 4000000)):
            nodes = f"0,{x},{y}\n1,{x + 90},{y}\n2,{x},{y + 20}\n"
            self.simulate({"topology": {"positions": self.write("nodes.csv", nodes)}, "cost": "none"}, *DETAIL)
            self.plot()
            drawn = re.findall(r"translate\(([\d.]+),([\d.]+)\).*color='rgb\( 51,  51,  51\)'", self.read("out/map.svg").decode())
            (x0, y0), (x1, _), (_, y2) = (map(float, place) for place in drawn)
            self.assertAlmostEqual((x1 - x0) / (y0 - y2), 90 / 20, delta=0.05)

    def test_a_map_of_very_many_links_becomes_squares(self):
        self.simulate({"topology": {"nodes": 210, "spacing": 1}, "radio": {"model": "disk"}, "cost": "none",
                       "protocol": {"retransmissions": 0, "neighbors": 1}}, *DETAIL)
        self.plot()
        (squares,) = self.blocks("map")
        self.assertEqual([sum(square[column] for square in squares) for column in (2, 3)], [210 * 209 / 2, self.summary("secure_pairs")[0][0]])
        self.assertLess(len(self.read("out/report.html")), 300_000)

    def test_what_cannot_be_drawn_is_skipped_with_its_reason(self):
        self.fake_gnuplot()
        gains = self.write("gains.txt", "gain 0 1 -60\ngain 1 0 -60\n")
        for scenario, arguments, skipped, reason in (
            (clique(2), (), ("timeline", "map"), "--set outputs=nodes,links,timeline"),
            ({**clique(2), "cost": "none"}, DETAIL, ("energy",), "cost: none"),
            ({"topology": {"nodes": 4}, "beacon": {"count": 5}}, DETAIL, ("failures", "timeline"), "beacons"),
            ({"topology": {"gains": gains}}, DETAIL, ("map",), "no positions"),
        ):
            with self.subTest(reason):
                self.simulate(scenario, *arguments)
                self.assertRegex(self.plot().stderr, f"^Skipped {' and '.join(skipped)}: .*{reason}.*\n$")
                self.assertEqual([name for name in STANDARD[:5] if f"{name}.gp" not in self.files("out")], list(skipped))
                self.assertIn(reason, self.read("out/report.html").decode())
        self.simulate(clique(1), *DETAIL)
        self.assertRegex(self.plot().stderr, "Skipped figure: .*no neighbor pairs.*\nSkipped timeline: .*no neighbor pairs")
        self.assertIn("nothing to plot", self.plot("--metric", "secure_ratio", status=1).stderr)


class Attacks(PlotCase):
    def test_known_keys_get_a_figure_and_columns_only_with_attackers(self):
        self.fake_gnuplot()
        sweep = {**clique(2), "crypto": "model", "sweep": {"protocol.scheme": ["epki", "tinyake"]}}
        table = lambda scenario: self.tinyake("run", self.write("s.yaml", scenario), "--out", "out", "--force").stdout
        self.assertNotIn("exposed", table(sweep))
        self.assertNotIn("exposure", self.plot().stdout)

        rows = table({**sweep, "attackers": [{"kind": "mitm"}]})
        exposed = self.summary("exposed_keys")
        self.assertEqual((exposed[0][0] > 0, exposed[1][0]), (True, 0))
        self.assertRegex(rows, rf"exposed_keys  exposed_past_keys  captured_keys .*\nepki.* {exposed[0][0]:.2f} +0.00 +0.00 ")
        self.assertIn("out/exposure.svg", self.plot().stdout)
        self.assertEqual([row[1:] for block in self.blocks("exposure") for row in block], [exposed[0], exposed[1]])
        self.assertIn("Keys that the attackers know", self.read("out/report.html").decode())

    def test_throttling_is_a_cause_of_failure_unless_the_folder_is_older(self):
        self.fake_gnuplot()
        self.simulate({**clique(2, scheme="hardened", neighbors=1), "attackers": [{"kind": "flood"}]})
        self.plot()
        self.assertEqual(self.blocks("failures")[0][-1][1:], self.summary("throttled_frames")[0])
        self.assertIn("The attackers knew no key in any run", self.caption("exposure"))
        self.write("out/summary.csv", re.sub(rb".*(throttled_frames|captured_keys).*\n", b"", self.read("out/summary.csv")))
        self.plot()
        self.assertNotIn("Throttled", self.script("failures"))

    def test_the_map_marks_the_radios_that_are_near(self):
        self.fake_gnuplot()
        attackers = [{"kind": "eavesdrop"}, {"kind": "forge", "position": [-30, 5]},
                     {"kind": "replay", "position": [9000, 0]}, {"kind": "capture", "nodes": [0]}]
        self.simulate({"topology": {"positions": self.write("nodes.csv", "0,0,0\n1,40,10\n")}, "attackers": attackers}, *DETAIL)
        self.plot()
        script = self.script("map")
        self.assertEqual(re.findall(r"at first (\S+), (\S+) .*an attacker", script), [("20", "5"), ("-30", "5")])
        self.assertLess(float(re.search(r"set xrange \[(.*):", script)[1]), -30)
        self.assertIn("too far away to be shown: 1", self.caption("map"))

    def test_the_timeline_falls_as_each_stage_begins(self):
        self.fake_gnuplot()
        self.simulate(clique(2, stages=3), *DETAIL)
        self.plot()
        self.assertEqual([time for time, ratio in self.blocks("timeline")[0] if ratio == 0], [0, 450, 900])
        self.assertEqual(re.findall(r"'Stage (\d)' at first (\d+)", self.script("timeline")), [("1", "225"), ("2", "675"), ("3", "975")])


class OneMetric(PlotCase):
    def test_it_is_drawn_alone_against_the_key_with_color_and_shape_shared_out(self):
        sweep = {"protocol.round": [1000, 40, 100], "topology.layout": ["grid", "random"], "protocol.queue": [2, 3, 4]}
        self.simulate({**CROWDED, "topology": {"nodes": 4}, "sweep": sweep})
        before = self.files("out")
        self.plot("--metric", "cpu_s", "--against", "protocol.round")
        name = "cpu_s-protocol.round"
        self.assertEqual(self.files("out").keys() - before.keys(), {f"{name}.{ending}" for ending in ENDINGS})
        self.assertLessEqual({"Round length (s)", "CPU time, all nodes (s)", "random", "queue 3"}, set(self.labels(name)))
        values = self.summary("cpu_s")
        self.assertEqual(self.blocks(name), [[[x, *values[first + line]] for x, first in ((40, 6), (100, 12), (1000, 0))] for line in range(6)])

        colors, dashes, marks = zip(*re.findall(r"set style line \d+ linecolor rgb (\S+) .* dashtype (.*) pointtype (\d+)", self.script(name))[:6])
        self.assertEqual(colors, (colors[0],) * 3 + (colors[3],) * 3)
        self.assertEqual(dashes[:3], dashes[3:])
        self.assertEqual([len(set(each)) for each in (colors, dashes, marks)], [2, 3, 6])

    def test_the_gain_is_in_percent_and_starts_at_the_second_step(self):
        self.fake_gnuplot()
        self.simulate({"runs": 3, "topology": {"nodes": 9}, "sweep": {"protocol.retransmissions": "0..2"}})
        self.plot("--metric", "secure_ratio_gain", "--name", "gain")
        gains = self.summary("secure_ratio_gain")
        self.assertGreater(gains[1][0], 0)
        self.assert_close(self.blocks("gain"), [[[point, *(100 * value for value in gains[point])] for point in (1, 2)]])

    def test_the_axis_suits_the_values(self):
        self.fake_gnuplot()
        for sweep, label, places in (
            ("protocol.pending_timeout=100,1,10", "Pending timeout (s, log scale)", [1, 10, 100]),
            ("protocol.pending_timeout=1,50,100", "Pending timeout (s)", [1, 50, 100]),
            ("protocol.pending_timeout=0,1,100", "Pending timeout (s)", [0, 1, 100]),
            ("protocol.pending_timeout=5,never", "Pending timeout", [0, 1]),
        ):
            with self.subTest(sweep):
                self.simulate(clique(2), "--sweep", sweep)
                self.plot("--metric", "frames_sent", "--name", "a")
                self.assertIn(f'"{label}"', self.script("a").replace("\\n", " "))
                self.assertEqual("\n    set logscale x" in self.script("a"), "log" in label)
                self.assertEqual([row[0] for row in self.blocks("a")[0]], places)

    def test_every_metric_has_plain_words(self):
        # tests/sim/score/test_metrics.c checks the words of all metrics, and this that a figure uses them.
        self.fake_gnuplot()
        self.simulate(clique(2), "--sweep", "protocol.retransmissions=0,1")
        for metric in {row["metric"] for row in self.table("out/summary.csv") if row["mean"]}:
            self.plot("--metric", metric, "--name", "a")
            self.assertRegex(self.script("a"), r'set ylabel "[A-Z][^_"]*"', metric)

    def test_a_large_sweep_is_sampled_and_says_so(self):
        self.fake_gnuplot()
        self.simulate({**clique(1), "sweep": {"protocol.queue": "1..25", "seed": "1..120"}})
        self.plot("--metric", "frames_sent", "--name", "a")
        self.assertEqual([len(block) for block in self.blocks("a")], [100] * 24)
        self.assertRegex(self.caption("a"), r"24 of 25 lines.*100 of 120 values")
        self.plot()
        self.assertIn(b"first 200 of 3000 points", self.read("out/report.html"))
        self.assertLess(len(self.read("out/report.html")), 300_000)

    def test_wrong_options_are_explained(self):
        self.simulate(clique(2), "--sweep", "protocol.queue=1,2")
        before = self.files(".")
        for arguments, message in (
            ("--metric secure_ration", 'did you mean "secure_ratio"'),
            ("--metric happiness", "this folder has nodes, neighbor_pairs"),
            ("--metric secure_ratio_gain", "needs a sweep of protocol.retransmissions"),
            ("--metric cpu_s --against queue", 'did you mean "protocol.queue"'),
            ("--metric cpu_s --against seed", "this folder sweeps protocol.queue"),
            ("--metric cpu_s --name ../a", "--name takes"),
            ("--metric cpu_s --name a'b", "--name takes"),
            ("--metric cpu_s --run 0", "not for --metric"),
            ("--against protocol.queue,protocol.queue", "two different ones"),
            ("--against protocol.queue,", '"" is not a swept key'),
            ("--metric time_to_key --against protocol.queue", "against time"),
            ("--width 3.5", "in in, cm, mm or pt"),
            ("--width 1in", "from 2.5in to 20in"),
            ("--out study.yaml", "not a folder"),
            ("out", "need --out"),
            ("out --out both --run 0", "not for several folders"),
            ("--point 2", "from 0 to 1 here"),
            ("--run x", "from 0 to 0 here"),
        ):
            self.assertIn(message, self.plot(*arguments.split(), status=2).stderr)
        self.assertEqual(self.files("."), before)


class UsersText(PlotCase):
    def test_it_stays_text(self):
        odd = "a'; `touch hit` \"$x\" @y %s ''<b>&_^{z} \\n #}"
        sweep = {"radio.noise": [self.write(odd, "-98\n" * 30), self.write("@a%s`b`", "-98\n" * 30)], "seed": [1, 2]}
        self.simulate({"name": odd, "topology": {"nodes": 2}, "cost": "none", "sweep": sweep})
        self.plot()
        self.plot("--metric", "cpu_s", "--against", "radio.noise", "--name", "a")
        self.assertEqual(" ".join(self.labels("figure")).count(odd), 2)
        self.assertIn("@a%s`b`", self.labels("a"))
        self.assertEqual(list(self.folder.rglob("hit")), [])

    def test_a_long_name_loses_its_middle_and_stays_utf8(self):
        self.fake_gnuplot()
        self.simulate({**clique(2), "name": "begin" + "é" * 500 + "end"})
        self.plot()
        self.assertRegex(self.caption("figure"), "beginé{5,30}…é{5,30}end")


class ForPrint(PlotCase):
    def sizes(self, name):
        """In points: the PDF's width, and the SVG's smallest type when it is that wide."""
        svg = self.read(f"out/{name}.svg").decode()
        inches = int.from_bytes(self.read(f"out/{name}.png")[16:20], "big") / 240
        self.assertAlmostEqual(float(re.search(r'viewBox="0 0 ([\d.]+)', svg)[1]), 120 * inches, delta=1)
        return inches, min(map(float, re.findall(r'font-size="([\d.]+)"', svg))) * 72 / 120

    def test_a_bare_column_keeps_its_type_and_has_its_caption_beside_it(self):
        self.simulate({**CROWDED, "sweep": {"protocol.retransmissions": "0..2"}})
        self.plot("--name", "a", "--width", "84mm", "--bare")
        inches, smallest = self.sizes("a")
        self.assertAlmostEqual(inches, 84 / 25.4, delta=0.01)
        self.assertGreater(smallest, 7.9)
        self.assertEqual({label for label in self.labels("a") if re.search("[a-z]", label)}, {"Retransmissions", "Secure-connection ratio"})
        self.assertRegex(self.caption("a"), r"^Secure-connection ratio against retransmissions\. .*means of 2 runs.* 9 nodes")

    def test_two_keys_give_a_heat_map_with_a_panel_for_each_value_of_a_third(self):
        sweep = {"topology.layout": ["grid", "random"], "protocol.queue": [8, 2], "topology.spacing": [10, 20, 30]}
        self.simulate({**CROWDED, "topology": {"nodes": 4}, "sweep": sweep})
        self.plot("--against", "protocol.queue,topology.spacing")
        name, ratio = "secure_ratio-protocol.queue-topology.spacing", self.summary("secure_ratio")
        self.assertEqual(self.blocks(name), [[[column, row, *ratio[first + 3 * (1 - column) + row]] for row in range(3) for column in range(2)]
                                             for first in (0, 6)])
        self.assertLessEqual({"Queue slots", "Node spacing (m)", "grid", "random", f"{ratio[3][0]:.2f}"}, set(self.labels(name)))

    def test_folders_share_a_figure_whatever_values_each_swept(self):
        self.simulate(CROWDED, "--sweep", "protocol.retransmissions=0,2", out="sparse")
        self.simulate(CROWDED, "--sweep", "protocol.retransmissions=2,1", "--set", "topology.spacing=5", out="dense")
        before = self.files("sparse")
        self.tinyake("plot", "sparse", "dense/", "--out", "out", "--metric", "cpu_s", "--name", "a")
        sparse, dense = ([float(row["mean"]) for row in self.table(f"{name}/summary.csv") if row["metric"] == "cpu_s"] for name in ("sparse", "dense"))
        self.assertEqual([[row[:2] for row in block] for block in self.blocks("a")], [[[0, sparse[0]], [2, sparse[1]]], [[1, dense[1]], [2, dense[0]]]])
        self.assertLessEqual({"sparse", "dense"}, set(self.labels("a")))
        self.assertRegex(self.caption("a"), r"In all studies: 9 nodes.* In sparse: 20 m spacing\. In dense: 5 m spacing\.")
        self.assertEqual(self.files("sparse"), before)

        self.fake_gnuplot()
        self.simulate(CROWDED, out="unswept")
        refused = self.tinyake("plot", "sparse", "unswept", "--out", "out", "--against", "protocol.retransmissions", status=2)
        self.assertRegex(refused.stderr, "^unswept: .* has no sweep")
        self.tinyake("plot", "sparse", "unswept", "--out", "out")
        self.assertIn('"sparse, retransmissions 2"', self.script("figure"))

    def test_many_named_lines_are_listed_as_they_lie(self):
        self.fake_gnuplot()
        cases = {f"loss {loss}": {"radio.loss": loss} for loss in (0.3, 0, 0.9, 0.1, 0.6)}
        self.simulate({**clique(5), "runs": 4, "cost": "none", "cases": cases, "sweep": {"protocol.round": [150, 200]}})
        self.plot("--name", "a")
        self.assertEqual(re.findall(r'title "loss (.*)"', self.script("a")), ["0", "0.1", "0.3", "0.6", "0.9"])

    def test_the_time_to_a_key_is_the_mean_of_the_runs_first_stages(self):
        self.fake_gnuplot()
        self.simulate({**CROWDED, "protocol": {"stages": 2}}, *DETAIL)
        self.plot("--metric", "time_to_key")
        timelines = [[(float(row["time_s"]), float(row["secure_ratio"])) for row in self.table(f"out/detail/0-{run}/timeline.csv")] for run in (0, 1)]
        (curve,) = self.blocks("time_to_key")
        self.assertLess(curve[-1][0], 600)
        self.assertGreater(curve[-1][1], 0.5)
        for time, share in curve:
            self.assertAlmostEqual(share, sum(max(ratio for at, ratio in each if at <= time) for each in timelines) / 2, 5)
