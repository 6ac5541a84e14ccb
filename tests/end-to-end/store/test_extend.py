"""run --extend."""
import collections
import re
import shutil
import signal
import subprocess

from harness import PROGRAM
from sweeps import POSITIONS, TINY, SweepCase

SMALL = {**TINY, "name": "study", "runs": 2, "outputs": ["links"], "sweep": {"radio.loss": [0.2, 0.4]}}
# Every point that the two share has another number, and so has every run.
LARGE = {**SMALL, "runs": 3, "sweep": {"radio.loss": [0.1, 0.4, 0.2]}}
FLOODED = {"name": "study", "crypto": "model", "topology": {"nodes": 3, "spacing": 10}, "radio": {"model": "disk"},
           "attackers": [{"kind": "flood", "period": 20}], "outputs": ["nodes", "links", "timeline", "keys", "pcap"]}
CHANGING_CALLS = "mkdir,mkdirat,rmdir,unlink,unlinkat,rename,renameat,renameat2,link,linkat,pwrite64,fsync"


class Extend(SweepCase):
    def prepare(self, before, after):
        """Leaves the results of one scenario in out, and returns those that the other should have."""
        for folder in ("out", "reference"):
            shutil.rmtree(self.folder / folder, ignore_errors=True)
        self.tinyake("run", self.write("before.yaml", before), "--out", "out")
        return self.reference(after)

    def test_only_the_missing_runs_are_done_and_the_folder_is_a_fresh_one(self):
        for before, after, counts in [
            (SMALL, LARGE, "4 of 9"),
            (SMALL, {**SMALL, "name": "renamed", "sweep": {"seed": [2, 1], **SMALL["sweep"]}}, "4 of 8"),
            (SMALL, {**SMALL, "cases": {"long": {"beacon.count": 9}, "same": {}, "twin": {}}}, "8 of 12"),
            (FLOODED, {**FLOODED, "sweep": {"attackers.0.period": [30, 20], "protocol.retransmissions": "0..1"}}, "1 of 4"),
            (FLOODED, {**FLOODED, "cases": {"calm": {"attackers": []}, "flooded": {}}}, "1 of 2"),
        ]:
            with self.subTest(after):
                expected = self.prepare(before, after)
                self.assertIn("Or add --extend", self.run_into("out", status=2).stderr)
                done = self.run_into("out", "--extend")
                self.assertIn(f"Extending: out has {counts} runs", done.stderr)
                self.assertEqual(done.stdout, self.printed.replace("in reference\n", "in out\n"))
                self.assert_files("out", expected)
                self.assertIn("Nothing to do", self.run_into("out", "--extend", "--force").stderr)

    def test_files_count_by_their_content(self):
        self.write("a.csv", POSITIONS)
        self.write("b.csv", POSITIONS)
        self.write("c.csv", POSITIONS.replace("10", "40"))
        expected = self.prepare({**SMALL, "topology": {"positions": "a.csv"}},
                                {**SMALL, "sweep": {"topology.positions": ["c.csv", "b.csv"], **SMALL["sweep"]}})
        self.assertIn("4 of 8", self.run_into("out", "--extend").stderr)
        self.assert_files("out", expected)
        self.write("c.csv", POSITIONS.replace("10", "20"))
        self.assertIn("4 of 8", self.run_into("out", "--extend").stderr)

    def test_a_damaged_run_is_done_again_and_the_users_files_stay(self):
        expected = self.prepare(SMALL, LARGE)
        self.write("out/detail/1-0/links.csv", "spoiled")
        self.write("out/notes.txt", "mine")
        self.assertIn("3 of 9", self.run_into("out", "--extend").stderr)
        self.assert_files("out", {**expected, "notes.txt": b"mine"})

    def test_removing_most_runs_takes_force(self):
        expected = self.prepare(LARGE, SMALL)
        before = self.snapshot("out")
        self.assertNotIn("--extend", self.run_into("out", status=2).stderr)
        for flags, words in [([], "would remove 5 of its 9 runs"), (["--set", "outputs=nodes"], "remove 9 of its 9"),
                             (["--shard", "1/2"], "it holds the whole sweep")]:
            self.assertIn(words, self.run_into("out", "--extend", *flags, status=2).stderr)
        self.assertEqual(self.snapshot("out"), before)
        self.assertRegex(self.run_into("out", "--extend", "--force").stderr, "removed 5 runs.*\nNothing to do")
        self.assert_files("out", expected)

    def test_detail_files_are_deleted_only_by_force(self):
        expected = self.prepare(SMALL, {**SMALL, "runs": 3, "outputs": []})
        before = self.snapshot("out")
        self.assertNotIn("--extend", self.run_into("out", status=2).stderr)
        self.assertIn("would delete every links.csv", self.run_into("out", "--extend", status=2).stderr)
        self.assertEqual(self.snapshot("out"), before)
        self.run_into("out", "--extend", "--force")
        self.assert_files("out", expected)

    def test_a_users_folder_is_not_taken_for_the_stage(self):
        self.prepare(SMALL, LARGE)
        self.write("out/runs.kept/runs.csv", "mine")
        before = self.snapshot("out")
        self.assertIn("runs.kept is not part of a result folder", self.run_into("out", "--extend", status=2).stderr)
        self.assertEqual(self.snapshot("out"), before)

    def test_extended_shards_merge(self):
        expected = self.reference(LARGE)
        self.write("before.yaml", SMALL)
        for number in (1, 2):
            self.tinyake("run", "before.yaml", "--out", f"s{number}", "--shard", f"{number}/2")
            self.run_into(f"s{number}", "--shard", f"{number}/2", "--extend")
        self.tinyake("merge", "merged", "s1", "s2")
        self.assert_files("merged", expected)

    def traced_extension(self, *options):
        """Of a fresh copy of out. LeakSanitizer cannot work under a tracer."""
        shutil.rmtree(self.folder / "copy", ignore_errors=True)
        shutil.copytree(self.folder / "out", self.folder / "copy")
        return subprocess.run(["strace", *options, PROGRAM, "run", "study.yaml", "--out", "copy", "--extend", "--quiet"],
                              cwd=self.folder, env={**self.environment, "ASAN_OPTIONS": "detect_leaks=0"},
                              capture_output=True, text=True, timeout=60)

    def test_killed_before_any_step_it_loses_no_run(self):
        expected = self.prepare({**SMALL, "runs": 1}, {**LARGE, "runs": 1})
        trace = self.traced_extension("-e", f"trace=?{CHANGING_CALLS.replace(',', ',?')}")
        if "PTRACE" in trace.stderr.upper():
            self.skipTest("this system does not let strace trace")
        seen, refusals = collections.Counter(), 0
        for call, outcome in re.findall(r"^(\w+)\(.* = (-?\d+)", trace.stderr, re.MULTILINE):
            seen[call] += 1
            if outcome == "-1":
                continue
            with self.subTest(call=call, number=seen[call]):
                killed = self.traced_extension("-e", f"inject={call}:signal=KILL:when={seen[call]}", "-o", "/dev/null")
                self.assertEqual(killed.returncode, -signal.SIGKILL)
                if (self.folder / "copy/runs.kept").exists() and refusals < 3:
                    self.assertIn("was being extended", self.run_into("copy", status=2).stderr)
                    refusals += 1
                self.assertRegex(self.run_into("copy", "--extend").stderr, "has 2 of 3 runs|Nothing to do")
                self.assert_files("copy", expected)
                self.assertEqual(list((self.folder / "copy").glob("runs.kept*")), [])
        self.assertGreater(seen.total(), 40)
        self.assertEqual(refusals, 3)

    def test_it_copies_where_there_are_no_hard_links(self):
        expected = self.prepare(SMALL, LARGE)
        trace = self.traced_extension("-e", "trace=?link,?linkat", "-e", "inject=?link,?linkat:error=EPERM")
        if "INJECTED" not in trace.stderr:
            self.skipTest("this system does not let strace trace")
        self.assert_files("copy", expected)
