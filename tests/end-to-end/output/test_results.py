"""Sweeps, statistics and the result folder."""
import hashlib
import os
import pty
import statistics
import subprocess

from harness import PROGRAM, Case, clique

SWEEP = {
    "runs": 3,
    "topology": {"nodes": 6},
    "sweep": {"protocol.retransmissions": "0..2", "topology.layout": ["uniform", "random"]},
    "radio": {"noise": "busy"},
    "neighbor_prr": 0.1,
    "outputs": ["nodes", "links", "timeline", "keys", "pcap"],
}


class Results(Case):
    def test_no_file_depends_on_the_number_of_jobs_but_the_seed_matters(self):
        first = self.simulate(SWEEP, "--jobs", "1", out="one")
        self.simulate(SWEEP, "--jobs", "7", out="seven")
        self.assertEqual(len(self.files("one")), 4 + 18 * 5)
        self.assertEqual(self.files("one"), self.files("seven"))
        self.assertNotEqual(self.simulate(SWEEP, "--set", "seed=2"), first)

    def test_many_small_runs_stay_in_order(self):
        scenario = {"runs": 700, "topology": {"nodes": 3}, "radio": {"model": "disk", "loss": 0.5}, "beacon": {"count": 9}}
        rows = self.simulate(scenario, "--jobs", "3")
        self.assertEqual([int(row["run"]) for row in rows], list(range(700)))
        self.assertEqual(self.simulate(scenario, "--jobs", "1"), rows)

    def test_a_long_range_is_the_same_as_its_values(self):
        scenario = {"topology": {"nodes": 3}, "radio": {"model": "disk", "loss": 0.5}, "beacon": {"count": 9}}
        self.simulate(scenario, "--sweep", "seed=7..1100", out="range")
        self.simulate(scenario, "--sweep", "seed=7,8..1100", out="list")
        self.assertIn(b"seed: [7..1100]", self.read("range/scenario.yaml"))
        for folder in ("range", "list"):
            self.tinyake("plot", folder)
        for name in ("runs.csv", "summary.csv", "figure.dat"):
            self.assertEqual(self.read(f"range/{name}"), self.read(f"list/{name}"))
        again = self.tinyake("run", "range/scenario.yaml", "--out", "list")
        self.assertIn("Nothing to do", again.stderr)
        self.assertIn("\n1100  ", again.stdout)
        self.tinyake("check", "study.yaml", "--sweep", "topology.nodes=60000..65536", status=2)

    def test_the_last_key_changes_fastest_and_runs_are_paired_across_points(self):
        rows = self.simulate(SWEEP, "--set", "protocol.usage=0")
        self.assertEqual(list(rows[0])[:5], ["point", "run", "protocol.retransmissions", "topology.layout", "nodes"])
        self.assertEqual([tuple(row.values())[:4] for row in rows[2:7:2]],
                         [("0", "2", "0", "uniform"), ("1", "1", "0", "random"), ("2", "0", "1", "uniform")])
        gains = lambda run: [link["gain_db"] for link in self.table(f"out/detail/{run}/links.csv")]
        self.assertEqual(gains("1-0"), gains("5-0"))
        self.assertNotEqual(gains("1-0"), gains("1-1"))
        self.assertTrue(self.read("out/detail/5-0/frames.pcap").startswith(self.read("out/detail/1-0/frames.pcap")))

    def test_the_summary_has_student_intervals_for_counts_and_a_gain_past_the_first_step(self):
        scenario = {**clique(5), "runs": 5, "sweep": {"protocol.retransmissions": "0..2", "radio.loss": [0.1, 0.2]}}
        rows = self.simulate(scenario)
        summary = {(int(row["point"]), row["metric"]): row for row in self.table("out/summary.csv")}
        values = lambda point, metric: [float(row[metric]) for row in rows[5 * point : 5 * point + 5]]
        ratio = lambda point: statistics.mean(values(point, "secure_ratio"))
        self.assertEqual([point for point, metric in summary if metric == "secure_ratio_gain"], [2, 3, 4, 5])
        for point in range(2, 6):
            self.assertAlmostEqual(float(summary[point, "secure_ratio_gain"]["mean"]), ratio(point) / ratio(point - 2) - 1, 6)

        expected = {(point, "secure_pairs"): values(point, "secure_pairs") for point in range(6)}
        for key, samples in expected.items():
            mean, deviation = statistics.mean(samples), statistics.stdev(samples)
            half_width = 2.776445 * deviation / 5**0.5  # Student's t for 4 degrees of freedom
            for column, value in dict(runs=5, mean=mean, sd=deviation, ci95_low=mean - half_width, ci95_high=min(mean + half_width, 10)).items():  # 10 pairs in all
                self.assertAlmostEqual(float(summary[key][column]), value, 6)

    def test_what_is_undefined_is_empty(self):
        self.simulate({"topology": {"nodes": 1}})
        summary = {row["metric"]: list(row.values())[2:] for row in self.table("out/summary.csv")}
        self.assertEqual(summary["secure_ratio"], ["0", "", "", "", ""])
        self.assertEqual(summary["nodes"], ["1", "1", "", "", ""])

    def test_the_detail_files_add_up_to_the_run(self):
        (run,) = self.simulate({"topology": {"nodes": 16}, "protocol": {"retransmissions": 0}, "outputs": SWEEP["outputs"]})
        nodes, links, timeline, keys = (self.table(f"out/detail/0-0/{name}.csv") for name in ("nodes", "links", "timeline", "keys"))
        for name, times in dict(frames_sent=1, frames_received=1, cpu_cycles=1, neighbor_pairs=2, secure_pairs=2).items():
            self.assertEqual(sum(int(node[name]) for node in nodes), times * int(run[name]))
        self.assertEqual(sum(int(link["received"]) for link in links), int(run["frames_received"]))

        held = {(key["node"], key["peer"]): key["key"] for key in keys}
        for link in links:
            ends = [held[end] for end in ((link["from"], link["to"]), (link["to"], link["from"])) if end in held]
            self.assertEqual(link["state"], ["none", "one_way", "secure"][len(ends)])
            self.assertLessEqual(len(set(ends)), 1)
        self.assertEqual(sum(link["neighbor"] + link["state"] == "1secure" for link in links), 2 * int(run["secure_pairs"]))

        for column in ("time_s", "secure_ratio"):
            values = [float(moment[column]) for moment in timeline]
            self.assertEqual(values, sorted(values))
        self.assertEqual((timeline[0]["secure_ratio"], timeline[-1]["secure_ratio"]), ("0", run["secure_ratio"]))

    def test_the_resolved_scenario_repeats_the_result_until_an_input_changes(self):
        trace = "".join(f"-{90 + i * i % 11}\n" for i in range(200))
        self.write("my trace: #1.txt", trace)
        self.simulate({**SWEEP, "name": 'a "name" \\ with: #all', "runs": 1},
                      "--set", "radio.noise=my trace: #1.txt", "--sweep", "topology.field=0.05 km,70")
        self.assertIn(hashlib.sha256(trace.encode()).hexdigest().encode(), self.read("out/scenario.yaml"))
        self.tinyake("run", "out/scenario.yaml", "--out", "again")
        self.assertEqual(self.files("again"), self.files("out"))

        self.write("my trace: #1.txt", trace + "-98\n")
        self.assertRegex(self.tinyake("run", "out/scenario.yaml", status=2).stderr, r"scenario.yaml:\d+:\d+: .* has changed")

    def test_the_command_line_overrides_the_file(self):
        scenario = self.write("study.yaml", {**SWEEP, "topology": {"spacing": 10}})
        resolved = self.tinyake("check", scenario, "--set", "topology.layout=grid", "--set=topology.field=2km",
                                "--sweep", "protocol.retransmissions=4,6..7", "--set", "seed=1", "--set", "seed=8").stdout
        for line in ("9 runs", "seed: 8", "  layout: grid", "  field: 2000 m", "protocol.retransmissions: [4, 6, 7]"):
            self.assertIn(line, resolved)
        self.assertNotIn("spacing", resolved)

    def test_earlier_results_are_replaced_only_by_the_same_scenario_or_by_force(self):
        self.simulate({**clique(2), "runs": 2, "outputs": ["keys"]})
        self.write("out/notes.txt", "mine")
        self.write("out/detail/0-0/notes.txt", "mine")
        before = self.files("out")
        self.tinyake("run", "study.yaml", "--out", "out")
        self.assertIn("--force", self.tinyake("run", "study.yaml", "--out", "out", "--set", "seed=2", status=2).stderr)
        self.assertEqual(self.files("out"), before)

        self.simulate(clique(3))
        self.assertEqual(set(self.files("out")), {"scenario.yaml", "runs.store", "runs.csv", "summary.csv", "notes.txt", "detail/0-0/notes.txt"})

    def test_a_users_own_files_are_never_replaced(self):
        self.write("study.yaml", clique(2))
        resolved = self.tinyake("check", "study.yaml").stdout.encode()
        for name in ("scenario.yaml", "runs.csv", "runs.store"):
            self.write(f"has-{name}/{name}", resolved)
            self.tinyake("run", "study.yaml", "--out", f"has-{name}", "--force", status=2)
            self.assertEqual(self.files(f"has-{name}"), {name: resolved})

    def test_a_run_does_not_delete_its_own_input(self):
        self.simulate({**clique(2), "outputs": ["nodes"]})
        before = self.files("out")
        self.tinyake("run", "study.yaml", "--out", "out", "--force", "--set", "topology.positions=out/detail/0-0/nodes.csv", status=2)
        self.assertEqual(self.files("out"), before)

    def test_a_file_on_the_command_line_wins_over_a_recorded_one_of_its_name(self):
        self.write("old/at.csv", "1,0,0\n2,1,0")
        self.write("at.csv", "1,0,0\n2,1,0\n3,2,0")
        self.tinyake("run", self.write("old/a.yaml", {"topology": {"positions": "at.csv"}}), "--out", "old/out")
        self.tinyake("run", "old/out/scenario.yaml", "--out", "new", "--set", "topology.positions=at.csv")
        self.assertEqual(self.table("new/runs.csv")[0]["nodes"], "3")

    def test_a_closed_standard_output_does_not_end_up_in_the_results(self):
        self.simulate(clique(2))
        self.tinyake("run", "study.yaml", "--out", "closed", status=1, preexec_fn=lambda: os.close(1))
        self.assertIn("standard output", self.tinyake("keys", status=1, preexec_fn=lambda: os.close(1)).stderr)
        self.assertEqual(self.files("closed"), self.files("out"))

    def test_a_mean_of_fewer_runs_says_so(self):
        scenario = self.write("study.yaml", {"runs": 12, "topology": {"nodes": 2, "layout": "random", "field": 60}, "radio": {"model": "disk"}})
        table = self.tinyake("run", scenario, "--out", "out", "--sweep", "seed=1").stdout
        defined = sum(row["neighbor_pairs"] == "1" for row in self.table("out/runs.csv"))
        self.assertIn(f"(defined in {defined} of 12 runs)", table)
        self.tinyake("plot", "out")
        self.assertIn(f"as few as {defined}".encode(), self.read("out/figure.caption.txt"))

    def test_names_stay_text_in_csv_and_stay_inside_the_output_folder(self):
        names = [self.write(name, "-98\n" * 30) for name in ("=1+1", 'a,"b"')]
        scenario = {"name": "../up", "topology": {"nodes": 2}, "sweep": {"radio.noise": names + ["-98 dBm"]}}
        self.tinyake("run", self.write("study.yaml", scenario))
        self.assertEqual([row["radio.noise"] for row in self.table("out/-.-up/runs.csv")], ["'=1+1", 'a,"b"', "-98"])

    def test_the_table_goes_to_standard_output_and_the_bar_only_to_a_terminal(self):
        scenario = self.write("study.yaml", {**SWEEP, "outputs": []})
        piped = self.tinyake("run", scenario)
        self.assertRegex(piped.stderr, r"\A\nThe secure ratio is only .*\n(  .*\n)+\Z")  # the advice, and no bar
        self.assertIn("busy (synthetic)", piped.stdout)
        self.assertRegex(piped.stdout, r"\n2 +random +\d\.\d{4} (\+/- |\[\d\.\d{4}, )\d\.\d{4}")

        for flags, expected in (([], r"\[#*-*\] \d+/18 runs"), (["--quiet"], "^$")):
            screen, terminal = pty.openpty()
            subprocess.run([PROGRAM, "run", scenario, "--force", *flags], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
            os.write(terminal, b"\0")
            self.assertRegex(os.read(screen, 4096).decode().rstrip("\0"), expected)
            os.close(screen)
            os.close(terminal)
