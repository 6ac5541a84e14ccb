"""Gains, intervals and the working ratio, as they are stored and shown."""
import re
import statistics

from harness import clique
from plots import PlotCase

# The ratio after 0 to 3 retransmissions, by the chance that a frame is lost.
CLOSED_FORM = {0.025: (0.9037, 0.9929, 0.9996), 0.1: (0.6561, 0.9042, 0.9782, 0.9955), 0.3: (0.2401, 0.4740, 0.6737, 0.8119)}
JAMMED_LATE = {**clique(3, retransmissions=1), "runs": 10, "attackers": [{"kind": "jam", "time": "300 s"}]}


def lossy(nodes, loss, runs=10, **sweep):
    return {**clique(nodes, usage=0), "radio": {"model": "disk", "loss": loss}, "cost": "none", "runs": runs, "sweep": sweep}


class Intervals(PlotCase):
    def assert_covered(self, nodes, loss, before):
        self.simulate(lossy(nodes, loss, **{"seed": "1..60", "protocol.retransmissions": [before, before + 1]}))
        earlier, later = CLOSED_FORM[loss][before : before + 2]
        for metric, truth in (("secure_ratio", later), ("secure_ratio_gain", later / earlier - 1)):
            given = [(low, high) for point, (mean, low, high) in self.summary(metric).items() if point % 2 and mean == mean]
            self.assertGreater(len(given), 50)
            self.assertGreaterEqual(statistics.mean(low <= truth <= high for low, high in given), 0.9, metric)

    def test_those_of_two_nodes_cover_the_closed_form(self):
        self.assert_covered(2, 0.025, 0)
        self.assert_covered(2, 0.3, 0)

    def test_those_of_six_nodes_cover_a_ratio_near_1(self):
        self.assert_covered(6, 0.1, 2)

    def test_ten_successes_are_not_shown_as_certainty(self):
        scenario = self.write("study.yaml", {**lossy(2, 0), "crypto": "model"})
        printed = self.tinyake("run", scenario, "--out", "out").stdout
        self.assertRegex(printed, r"secure_ratio +1.0000 \[0.6555, 1.0000\]\nworking_ratio ")  # Wilson's, for 10 of 10
        self.plot()
        self.assertIn("1.000 [0.655, 1.000]", self.labels("figure"))
        self.assertIn(b"<td>1.000 [0.655, 1.000]</td>", self.read("out/report.html"))

    def test_ten_runs_at_a_loss_of_one_in_a_hundred_cover_the_chance_that_four_frames_arrive(self):
        self.simulate({**lossy(2, 0.01), "crypto": "model"})
        _, low, high = self.summary("secure_ratio")[0]
        self.assertTrue(low < 0.99**4 < high)

    def test_nor_are_a_few_beacons_that_all_arrive(self):
        self.simulate({"runs": 10, "topology": {"nodes": 2}, "radio": {"model": "disk"}, "beacon": {"count": 5, "senders": [0]}})
        mean, low, _ = self.summary("receptions_per_frame")[0]
        self.assertEqual(mean, 1)
        self.assertLess(low**50, 0.025)  # the chance of this outcome, if the truth were that low


class Ranges(PlotCase):
    def test_three_runs_give_no_interval_and_no_axis_beyond_what_can_be(self):
        self.simulate({**lossy(3, 0.3, runs=3, **{"protocol.retransmissions": [1, 3]}), "cost": "telosb"})
        rows = [row for row in self.table("out/summary.csv") if row["ci95_low"] and row["metric"] != "secure_ratio_gain"]
        self.assertEqual([row for row in rows if float(row["ci95_low"]) < 0], [])
        self.assertTrue(any(row["ci95_low"] == "0" and float(row["mean"]) > 0 for row in rows))
        self.assertEqual(max(high for _, _, high in self.summary("secure_pairs").values()), 3)
        for metric, most in ("secure_ratio", 1), ("duty_cycle", 1), ("one_way_pairs", 3.2), ("establish_s", 1e9):
            self.plot("--metric", metric, "--name", "shown")
            low, high = map(float, re.search(r"set yrange \[(.*):(.*)\]", self.script("shown")).groups())
            self.assertTrue(0 <= low < high <= most, (metric, low, high))

    def test_the_terminal_gives_both_ends_of_an_interval_that_was_cut(self):
        study = {**lossy(3, 0.3, runs=3), "crypto": "model", "protocol": {"retransmissions": 3}}
        printed = self.tinyake("run", self.write("study.yaml", study), "--out", "out").stdout
        self.assertRegex(printed, r"[1-9]\d* \[0.00, ")
        for mean, margin in re.findall(r"([\d.]+) \+/- ([\d.]+)", printed):
            self.assertLessEqual(float(margin), float(mean))


class Gain(PlotCase):
    def test_it_is_the_quotient_of_the_means_and_counts_runs_that_start_at_0(self):
        rows = self.simulate(lossy(2, 0.3, runs=1000, **{"protocol.retransmissions": "0..1"}))
        before, after = (statistics.mean(float(row["secure_ratio"]) for row in half) for half in (rows[:1000], rows[1000:]))
        mean, low, high = self.summary("secure_ratio_gain")[1]
        self.assertAlmostEqual(mean, after / before - 1, 6)
        self.assertTrue(0.7 < low < 0.4740 / 0.2401 - 1 < high < 1.3)

    def test_from_a_ratio_of_0_it_is_empty(self):
        self.simulate(lossy(2, 1, **{"protocol.retransmissions": "0..1"}))
        (row,) = (row for row in self.table("out/summary.csv") if row["metric"] == "secure_ratio_gain")
        self.assertEqual([row[column] for column in ("runs", "mean", "sd", "ci95_low", "ci95_high")], ["0", "", "", "", ""])


class WorkingRatio(PlotCase):
    def show(self, scenario):
        study = self.write("study.yaml", {**scenario, "crypto": "model", "sweep": {"seed": [1, 2]}})
        printed = self.tinyake("run", study, "--out", "out").stdout
        self.plot()
        return printed, self.read("out/report.html").decode().split("<details>")[0]

    def test_it_stands_beside_a_secure_ratio_that_it_belies(self):
        printed, report = self.show(JAMMED_LATE)
        self.assertRegex(printed, r"\n2 +1.0000 \[0.8587, 1.0000\].*\n +0.0000 \[0.0000, 0.1413\]  working ratio")
        self.assertIn("Working at the end", self.labels("figure"))
        self.assertEqual([[row[1] for row in block] for block in self.blocks("figure")], [[1, 1], [0, 0]])
        self.assertIn('title="working_ratio"', report)

    def test_it_is_left_out_where_the_two_agree(self):
        printed, report = self.show({**JAMMED_LATE, "attackers": []})
        self.assertNotIn("working", printed)
        self.assertEqual(len(self.blocks("figure")), 1)
        self.assertNotIn('title="working_ratio"', report)
