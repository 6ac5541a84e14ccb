"""--shard and merge."""
import re
import resource
import shutil

from sweeps import HEADER_SIZE, POSITIONS, STUCK, SWEEP, TINY, SweepCase


class Shards(SweepCase):
    def shards(self, count, *arguments):
        folders = [f"s{number}" for number in range(1, count + 1)]
        for number, folder in enumerate(folders, 1):
            self.run_into(folder, "--shard", f"{number}/{count}", *arguments)
        return folders

    def faults(self, *folders):
        before = self.snapshot(".")
        *faults, last = self.tinyake("merge", "merged", *folders, status=2).stderr.splitlines()
        self.assertEqual(last, "tinyake merge: nothing was written")
        self.assertEqual(self.snapshot("."), before)
        self.assertFalse((self.folder / "merged").exists())
        return faults

    def test_merged_shards_are_an_unsharded_run_in_any_order(self):
        expected = self.reference()
        folders = self.shards(4)
        self.assertEqual(sorted(len(self.table(f"{folder}/runs.csv")) for folder in folders), [4, 4, 5, 5])
        before = [self.snapshot(folder) for folder in folders]
        for out, order in (("merged", folders), ("backwards", folders[::-1]), ("merged", folders)):
            self.assertEqual(self.tinyake("merge", out, *order).stdout, self.printed.replace("in reference\n", f"in {out}\n"))
            self.assert_files(out, expected)
        self.assertEqual([self.snapshot(folder) for folder in folders], before)
        self.assertIn("Nothing to do", self.run_into("merged").stderr)

    def test_no_shard_gets_only_the_costly_value_of_the_last_key(self):
        self.write("study.yaml", {**TINY, "sweep": {"seed": "1..4", "topology.nodes": [2, 9]}})
        for folder in self.shards(2):
            self.assertEqual(sorted(row["nodes"] for row in self.table(f"{folder}/runs.csv")), ["2", "2", "9", "9"])

    def test_there_may_be_more_shards_than_runs_or_open_files(self):
        expected = self.reference({**TINY, "runs": 17})
        self.tinyake("merge", "merged", *self.shards(20), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (14, 14)))
        self.assert_files("merged", expected)
        self.assertEqual(self.table("s20/runs.csv"), [])

    def test_one_shard_of_one_is_the_whole(self):
        expected = self.reference(TINY)
        self.assert_files(self.shards(1)[0], expected)

    def test_a_shard_is_marked_as_partial_and_resumes(self):
        self.write("study.yaml", SWEEP)
        printed = self.tinyake("run", "study.yaml", "--shard", "2/3").stdout
        folder = "out/study-shard-2-of-3"
        self.assertRegex(printed, f"PARTIAL: shard 2/3 has 6 of the 18 runs.*\n\nThe partial results are in {folder}\n")
        expected = self.files(folder)
        self.assertEqual({name for name in expected if "/" not in name}, {"scenario.yaml", "runs.store", "runs.csv", "partial-shard.txt"})
        self.assertIn("tinyake merge", self.tinyake("plot", folder, status=2).stderr)
        self.assertIn("shard 2/3, not shard 1/3", self.run_into(folder, "--shard", "1/3", status=2).stderr)
        self.assertIn("shard 2/3, not the whole sweep", self.run_into(folder, status=2).stderr)

        self.write(f"{folder}/runs.store", expected["runs.store"][: HEADER_SIZE + 2 * self.slot_size()])
        self.assertIn("2 of 6 runs", self.run_into(folder, "--shard", "2/3").stderr)
        self.assert_files(folder, expected)
        self.run_into(folder, "--force")
        self.tinyake("plot", folder)

    def test_shards_may_run_at_other_paths_and_merge_needs_no_inputs(self):
        scenario = {**SWEEP, "name": 'é "x" \\ #', "topology": {}, "radio": {"tx_power": -3.3}, "runs": 1,
                    "sweep": {"radio.noise": ["trace", "-98.50", "quiet"], "protocol.round": ["1min", "40500 ms"]}}
        for number, place in enumerate(("here", "over there"), 1):
            self.write(f"{place}/trace.txt", "-98\n-97\n" * 30)
            self.write(f"{place}/at.csv", POSITIONS)
            command = ("run", self.write(f"{place}/study.yaml", scenario), "--set", f"topology.positions={self.folder / place}/at.csv")
            self.tinyake(*command, "--out", f"s{number}", "--shard", f"{number}/2")
            self.tinyake(*command, "--out", f"whole-{number}")
            shutil.rmtree(self.folder / place)
        self.tinyake("merge", "merged", "s2", "s1")
        self.assert_files("merged", self.files("whole-1"))

    def test_missing_and_repeated_shards_are_named(self):
        self.write("study.yaml", {**TINY, "runs": 9})
        self.shards(9)
        shutil.copytree(self.folder / "s2", self.folder / "s2-copy")
        self.assertEqual(self.faults("s6", "s2-copy", "s2", "s7", "s7"), [
            "tinyake merge: shard 1/9 is missing",
            "s2-copy: shard 2/9 is repeated: it is also in s2",
            "tinyake merge: shards 3/9 to 5/9 are missing",
            "s7: shard 7/9 is repeated: it is also in s7",
            "tinyake merge: shards 8/9 and 9/9 are missing",
        ])

    def test_the_odd_one_out_is_named_with_its_difference(self):
        self.write("at.csv", POSITIONS)
        self.write("study.yaml", {**TINY, "runs": 3, "topology": {"positions": "at.csv"}})
        self.shards(3)
        self.run_into("seed", "--shard", "1/3", "--set", "seed=5")
        self.run_into("count", "--shard", "1/4")
        self.write("at.csv", POSITIONS + "3,1,1\n")
        self.run_into("input", "--shard", "1/3")
        for odd, difference in (("seed", "seed is 5, not 1"), ("count", "the number of shards is 4, not 3"), ("input", "the SHA-256 of at.csv")):
            mismatch, missing = self.faults(odd, "s3", "s2")
            self.assertRegex(mismatch, f"^{odd}: shard 1/. is mismatched with s2: {difference}")
            self.assertIn("shard 1/3 is missing", missing)

        self.write("s1/scenario.yaml", self.read("seed/scenario.yaml"))
        self.assertIn("s1: its scenario.yaml is not the one that its runs were made from", self.faults("s1", "s2", "s3"))
        self.write("s2/scenario.yaml", re.sub(b"version: .*", b"version: 99.0.0", self.read("s2/scenario.yaml")))
        self.assertIn("s2: it is from version 99.0.0", "".join(self.faults("s2")))

    def test_unfinished_shards_and_other_folders_are_named(self):
        self.write("study.yaml", {**TINY, "runs": 9, "outputs": ["links"]})
        self.shards(3)
        self.write("s1/runs.store", self.read("s1/runs.store")[:-1])
        self.write("s2/detail/0-1/links.csv", "")
        (self.folder / "s3/runs.store").unlink()
        self.write("notes/scenario.yaml", TINY)
        self.assertEqual([fault.split(";")[0] for fault in self.faults("s1", "s2", "s3", "notes", "nowhere")], [
            "s1: shard 1/3 is unfinished: it has 2 of its 3 runs",
            "s2: shard 2/3 is unfinished: it has 2 of its 3 runs",
            "s3: shard 3/3 is unfinished: it has 0 of its 3 runs",
            "notes: not a result folder: it has no scenario.yaml that a run wrote",
            "nowhere: there is no such folder",
        ])

    def test_a_shard_that_is_being_written_is_not_merged(self):
        self.write("study.yaml", STUCK)
        self.start_run("s1", "--shard", "1/2", "--jobs", 1)
        self.wait_until(lambda: self.stored("s1"))
        self.assertIn("s1: another process is writing", self.faults("s1")[0])

    def test_merge_guards_its_folder_and_goes_on_after_a_full_disk(self):
        expected = self.reference({**TINY, "runs": 40, "outputs": ["links"]})
        folders = self.shards(2)
        self.run_into("other", "--set", "seed=2")
        before = self.snapshot(".")
        for arguments in (folders, ["s1/.", *folders], ["reference", "reference/"]):
            self.assertIn("this is a shard", self.tinyake("merge", *arguments, "--force", status=2).stderr)
        self.assertIn("seed is 2, not 1", self.tinyake("merge", "other", *folders, status=2).stderr)
        self.assertIn("too few", self.tinyake("merge", "s1", status=2).stderr)
        self.assertEqual(self.snapshot("."), before)

        self.tinyake("merge", "other", *folders, "--force", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
        self.assertIn("Resuming", self.tinyake("merge", "other", *folders).stderr)
        self.assert_files("other", expected)

    def test_a_bad_shard_is_refused(self):
        self.write("study.yaml", TINY)
        for shard in ("0/2", "3/2", "1/0", "2", "1/", "/2", "1/2/3", "+1/2", "1/ 2", "1/1000001", "4294967297/4294967298", "a/b"):
            self.assertIn("--shard takes I/N", self.run_into("out", f"--shard={shard}", status=2).stderr)
        self.assertFalse((self.folder / "out").exists())
