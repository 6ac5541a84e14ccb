"""best and compare, on tables that are written by hand, so that the answers are known."""
import csv
import io
import math
import re
import statistics

from harness import PROGRAM, Case, clique

RUNS = 5
T = 2.7764451052  # Student's, for 95% and 4 degrees of freedom
CASES = ["a", "b", "c", "d", "e"]
SPREAD = [-200, -100, 0, 100, 200]  # what the networks of the runs have in common


def around(mean, step=0, common=False):
    return [mean + step * [1, -2, 0, 2, -1][run] + (SPREAD[run] if common else 0) for run in range(RUNS)]


def margin(values):
    return T * statistics.stdev(values) / math.sqrt(RUNS)


class Tables(Case):
    def results(self, sweep=None, **columns):
        """Each column has the values of the runs for each case."""
        rows = self.simulate({**clique(2), "crypto": "model", "runs": RUNS, "cases": dict.fromkeys(CASES, {}), **({"sweep": sweep} if sweep else {})})
        for name, values in columns.items():
            for row in rows:
                row[name] = values[int(row["point"])][int(row["run"])]
        with open(self.folder / "out/runs.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)

    def rows(self, *arguments, status=0):
        return list(csv.DictReader(io.StringIO(self.tinyake(*arguments, "--csv", status=status).stdout)))

    def verdicts(self, *arguments, status=0):
        self.printed = self.tinyake("best", "out", *arguments, status=status).stdout
        return {line[0]: line[-1] for line in (re.split(r"  +", text)[1:] for text in re.findall(r"^\d.*", self.printed, re.MULTILINE))}


class Best(Tables):
    def test_it_goes_by_the_bound_and_compares_run_by_run(self):
        self.results(
            neighbor_pairs=[[200] * RUNS] * 5,
            secure_pairs=[around(80, 1), around(96, 2), around(99, 1), around(99, 1), around(99, 1)],
            cpu_s=[around(500), around(600), around(1000, 0, True), around(1002, 3, True), around(1005, 1, True)],
        )
        question = ["--where", "secure_pairs >= 95", "--least", "cpu_s"]
        (chosen,) = self.rows("best", "out", *question)
        self.assertEqual((chosen["point"], chosen["case"]), ("2", "c"))
        self.assertAlmostEqual(float(chosen["secure_pairs_ci95_low"]), 99 - margin(around(0, 1)))
        # With a deviation of 4.74, a margin of 2 takes 24 runs; with 3.16, one of 1 takes 41.
        self.assertEqual(self.verdicts(*question), {
            "c": "the best",
            "d": "2.000 ± 5.890 more, which may be chance; about 30 runs would tell",
            "e": "5.000 ± 1.963 more",
            "b": "may meet the target; about 50 runs would tell",
        })
        self.assertEqual(self.rows("best", "out", "--where", "secure_pairs<98", "--most", "cpu_s")[0]["case"], "a")

    def test_without_a_winner_the_status_is_1_and_the_nearest_is_shown(self):
        self.results(secure_pairs=[around(mean, 1) for mean in (10, 30, 50, 40, 20)])
        question = ["--where", "secure_pairs>=95", "--least", "cpu_s"]
        self.assertEqual(self.verdicts(*question, status=1), {"c": "misses the target, but comes nearest"})
        self.assertEqual(self.rows("best", "out", *question, status=1), [])

    def test_an_unknown_figure_meets_no_target_and_wins_nothing(self):
        unknown, zero = [""] * RUNS, [0] * RUNS
        self.results(exposed_keys=[unknown, zero, zero, zero, zero], cpu_s=[around(1), unknown, around(3), around(3), around(2)])
        self.assertEqual(self.verdicts("--where", "exposed_keys<=0", "--least", "cpu_s"),
                         {"e": "the best", "c": "1 more", "d": "1 more"})

    def test_a_real_study_agrees_with_its_summary_and_takes_the_advice(self):
        out = "it's here"
        self.simulate({"runs": 3, "crypto": "model", "topology": {"nodes": 5, "spacing": 1}, "radio": {"model": "disk"},
                       "sweep": {"radio.loss": [0.3, 0], "protocol.round": ["10 min", "5 min"]}}, out=out)
        question = ["best", out, "--where", "secure_ratio>=90%", "--where", "radio.loss=0.0", "--least", "protocol.round"]
        for _ in range(3):
            asked = self.call("sh", "-c", '"$@" || true', "sh", PROGRAM, *question).stdout
            for command in re.findall(r"^  tinyake( .*--extend)$", asked, re.MULTILINE):
                self.call("sh", "-c", '"$0"' + command, PROGRAM)
        (chosen,) = self.rows(*question)
        (summed,) = (row for row in self.table(f"{out}/summary.csv") if (row["point"], row["metric"]) == ("3", "secure_ratio"))
        self.assertEqual((chosen["point"], chosen["secure_ratio_ci95_low"]), ("3", summed["ci95_low"]))
        self.assertGreater(int(summed["runs"]), 3)

    def test_a_single_run_gives_no_verdict_and_no_forecast(self):
        self.simulate({**clique(2), "crypto": "model"})
        done = self.tinyake("best", "out", "--where", "secure_ratio>=0.5", "--least", "cpu_s", status=1)
        self.assertIn("a single run has no interval", done.stderr)
        self.assertNotIn("would tell", done.stdout)

    def test_bad_questions_and_broken_tables_are_refused(self):
        self.results()
        for arguments, words in [
            (["--where", "secure_ratio"], "put it in quotes"),
            (["--where", "secure_ratoi>=1"], 'did you mean "secure_ratio"'),
            (["--where", "secure_ratio>=95"], "write 0.95 or 95%"),
            (["--where", "cpu_s<=3 min"], "is not a number"),
            (["--where", "cpu_s=3"], "A metric takes >= or <="),
            (["--where", "case=f"], "is not known"),
            (["--where", "case>1"], "case is not a number"),
            (["--most", "cpu_s"], "either --least or --most"),
        ]:
            self.assertIn(words, self.tinyake("best", "out", "--least", "cpu_s", *arguments, status=2).stderr)
        lines = self.read("out/runs.csv").splitlines(keepends=True)
        for broken in lines[:-1], lines + lines[-1:], lines[:3] + lines[4:]:
            self.write("out/runs.csv", b"".join(broken))
            self.assertRegex(self.tinyake("best", "out", "--least", "cpu_s", status=2).stderr, r"^out/runs.csv:\d+")


class Compare(Tables):
    def assert_estimate(self, row, name, mean, half_width):
        for column, expected in (name, mean), (f"{name}_ci95_low", mean - half_width), (f"{name}_ci95_high", mean + half_width):
            self.assertAlmostEqual(float(row[column]), expected, 6)

    def test_differences_and_quotients_are_paired(self):
        compute = [around(1000 + 50 * point, point, True) for point in range(5)]
        pairs = [around(10 * (point + 1), point % 2) for point in range(5)]
        self.results(compute_mj=compute, radio_mj=[around(point) for point in range(5)], secure_pairs=pairs)
        rows = self.rows("compare", "out", "--metric", "compute_mj+radio_mj", "--against", "case=b")
        self.assertEqual([row["case"] for row in rows], ["a", "c", "d", "e"])
        self.assert_estimate(rows[3], "difference", 153, margin(around(0, 3)))

        rows = self.rows("compare", "out", "--metric", "compute_mj", "--per", "secure_pairs", "--against", "case")
        self.assertEqual([row["case"] for row in rows], CASES[1:])
        # From b to c each run adds 50 + x to the top and 10 - x to the bottom, so its residual is 6x.
        self.assert_estimate(rows[1], "quotient", 5, margin(around(0, 6)) / 10)
        self.assert_estimate(self.rows("compare", "out", "--metric", "compute_mj")[0], "mean", 1000, margin(SPREAD))

    def test_ratios_that_agree_in_every_run_leave_room_for_rare_losses(self):
        self.results(neighbor_pairs=[[100] * RUNS] * 5)
        self.assert_estimate(self.rows("compare", "out", "--against", "case=a")[0], "difference", 0, 1.959963985**2 / 500)

    def test_a_quotient_has_fiellers_interval(self):
        base, other = around(1000, 0, True), around(4400, 90, True)
        self.results(cpu_s=[base, other, [2 * value for value in base], [0] * RUNS, [0, 0, 0, 0, 50]], secure_pairs=[[10] * RUNS, [20] * RUNS] + [[1] * RUNS] * 3)
        ask = ["compare", "out", "--metric", "cpu_s", "--quotient", "--against"]
        rows = self.rows(*ask, "case=a")
        self.assertAlmostEqual(float(rows[0]["quotient"]), 4.4)
        for end in "low", "high":  # at each end, the paired t test of top - q * bottom just rejects
            q = float(rows[0][f"quotient_ci95_{end}"])
            residuals = [top - q * bottom for top, bottom in zip(other, base)]
            self.assertAlmostEqual(statistics.mean(residuals), margin(residuals) * (1 if end == "low" else -1), 4)
        self.assert_estimate(rows[1], "quotient", 2, 0)
        self.assertEqual(rows[3]["quotient_ci95_low"], "0")
        per_pair = self.rows(*ask, "case=a", "--per", "secure_pairs")[0]
        self.assertAlmostEqual(float(per_pair["quotient_ci95_high"]), float(rows[0]["quotient_ci95_high"]) / 2)
        self.assertEqual(self.rows(*ask, "case=d")[0]["quotient"], "")
        self.assertEqual(self.rows(*ask, "case=e")[0]["quotient_ci95_high"], "inf")
        self.assertRegex(self.tinyake(*ask, "case=e").stdout, r"a +100.0 \[[\d.]+, inf\]")

    def test_a_marginal_row_says_on_how_many_combinations_it_rests(self):
        full, empty = around(5), [""] * RUNS
        self.results({"protocol.queue": [4, 8, 16]}, half_keyed_s=[full] * 6 + [full, empty, empty] + [full, [5, "", 5, 5, 5], empty] + [empty] * 3)
        ask = ["compare", "out", "--metric", "half_keyed_s", "--against", "case=a", "--marginal"]
        self.assertEqual([[int(row["combinations" + end]) for end in ("", "_complete", "_swept")] for row in self.rows(*ask)],
                         [[3, 3, 3], [1, 1, 3], [2, 1, 3], [0, 0, 3]])
        self.assertRegex(self.tinyake(*ask).stdout, r"combinations\nb .* 3 of 3\nc .* 1 of 3\nd .* 2 of 3 \(1 in every run\)\ne .* 0 of 3\n")

    def test_beside_csv_the_renewal_period_goes_to_standard_error(self):
        self.results(lifetime_days=[around(100)] * 5)
        for command, *options in ("compare", "--metric", "lifetime_days"), ("best", "--most", "lifetime_days"), ("best", "--least", "cpu_s", "--where", "lifetime_days>=1"):
            (said,) = re.findall("lifetime_days holds if .*", self.tinyake(command, "out", *options).stdout)
            done = self.tinyake(command, "out", *options, "--csv")
            self.assertIn(said, done.stderr)
            self.assertNotIn("holds", done.stdout)

    def test_marginal_and_quotient_need_something_to_compare_with(self):
        self.results()
        for option in "--marginal", "--quotient":
            self.assertIn(f"{option} needs --against", self.tinyake("compare", "out", option, status=2).stderr)


class Ranges(Tables):
    def ends(self, *arguments):
        return [float(cell) for cell in list(self.rows("compare", "out", *arguments)[0].values())[-2:]]

    def test_sums_parts_shares_and_differences_stay_within_what_they_can_be(self):
        most, few = [10, 10, 10, 10, 2], [0, 0, 0, 0, 8]
        self.results(neighbor_pairs=[[10] * RUNS] * 5, secure_pairs=[most, few, most, most, most], working_pairs=[most] * 5,
                     one_way_pairs=[[0, 0, 0, 0, 1]] * 5, cpu_s=[few] * 5, duty_cycle=[[1, 1, 1, 1, 0], [0, 0, 0, 0, 1]] + [[1] * RUNS] * 3)
        self.assertEqual(self.ends("--metric", "cpu_s+one_way_pairs")[0], 0)
        self.assertEqual(self.ends("--metric", "secure_pairs")[1], 10)
        for shared in "secure_pairs", "secure_pairs+one_way_pairs":
            self.assertTrue(0.95 < self.ends("--metric", shared, "--per", "neighbor_pairs")[1] <= 1)
        self.assertEqual(self.ends("--metric", "secure_pairs+working_pairs", "--per", "neighbor_pairs")[1], 2)
        self.assertEqual(self.ends("--metric", "secure_pairs", "--per", "secure_pairs+cpu_s")[1], 1)
        self.assertEqual(self.ends("--metric", "cpu_s", "--per", "neighbor_pairs")[0], 0)
        self.assertEqual(self.ends("--metric", "duty_cycle", "--against", "case=a")[0], -1)
        self.assertEqual(self.ends("--metric", "secure_pairs", "--against", "case=a")[0], -10)

    def test_a_part_over_its_whole_has_the_interval_of_the_ratio(self):
        secure = [[10] * RUNS, [0] * RUNS, [10, 10, 10, 10, 2], [10] * RUNS, around(5, 1)]
        self.results(neighbor_pairs=[[10] * RUNS] * 5, secure_pairs=secure, secure_ratio=[[count / 10 for count in runs] for runs in secure])
        per = ["--metric", "secure_pairs", "--per", "neighbor_pairs"]
        self.assertAlmostEqual(self.ends(*per)[0], 0.9111, 3)  # Wilson's, with continuity correction, for 50 of 50
        for options in [], ["--against", "case=a", "--quotient"]:
            for share, ratio in zip(self.rows("compare", "out", *per, *options), self.rows("compare", "out", *options)):
                for found, expected in zip(list(share.values())[2:], list(ratio.values())[2:]):
                    self.assertAlmostEqual(float(found), float(expected), 6)

    def test_runs_without_a_time_do_not_make_a_point_the_fastest(self):
        self.results(half_keyed_s=[[5, 5, "", "", ""], [9, 9, 9, 9, ""], around(40), around(50), [""] * RUNS])
        lower = "ranks lower, as half_keyed_s is empty in more runs"
        self.assertEqual(self.verdicts("--least", "half_keyed_s"), {"c": "the best", "d": "10 more", "b": lower, "a": lower})
        self.assertIn("5 (2 of 5 runs)", self.printed)
        self.assertEqual(self.verdicts("--where", "half_keyed_s<=45", "--least", "cpu_s"), {"c": "the best"})
        self.assertIn("leave out runs", self.tinyake("compare", "out", "--metric", "half_keyed_s", "--csv").stderr)
        self.assertIn("only the pairs that got a key", self.tinyake("best", "out", "--least", "establish_s").stderr)
