"""Stopping a sweep and going on with it, and what a result folder refuses."""
import fcntl
import os
import re
import resource
import shutil
import signal
import struct
from pathlib import Path

from harness import PROGRAM
from sweeps import HEADER_SIZE, POSITIONS, STUCK, SWEEP, TINY, SweepCase, fnv1a


def file_limit(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Resume(SweepCase):
    def resume(self, expected, *arguments):
        """Returns how many runs were found."""
        done = self.run_into("out", *arguments)
        self.assert_files("out", expected)
        self.assertEqual(done.stdout, self.printed.replace("in reference\n", "in out\n"))
        found, total, missing = map(int, re.match(r"Resuming: out has (\d+) of (\d+) runs stored; doing the other (\d+)\.\n", done.stderr).groups())
        self.assertEqual(found + missing, total)
        return found

    def copy_reference(self):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        shutil.copytree(self.folder / "reference", self.folder / "out")

    def test_a_killed_sweep_ends_as_an_uninterrupted_one(self):
        expected = self.reference({**TINY, "runs": 2, "sweep": {"seed": "1..400"}})
        for stop, jobs in ((signal.SIGKILL, 3), (signal.SIGINT, 1)):
            # The table cannot fit into this pipe, so the sweep cannot end before it is stopped.
            reader, writer = os.pipe()
            self.addCleanup(os.close, reader)
            fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            process = self.start_run("out", "--jobs", jobs, stdout=writer)
            os.close(writer)
            self.wait_until(lambda: len(self.stored("out")) >= 20)
            process.send_signal(stop)
            self.assertEqual(process.wait(60), -stop)
            self.assertIn("not finished", self.tinyake("plot", "out", status=2).stderr)
            stored = len(self.stored("out"))
            self.assertIn(f"has {stored} of 800" if stored < 800 else "Nothing to do", self.run_into("out", "--jobs", 4 - jobs).stderr)
            self.assert_files("out", expected)

    def test_ctrl_c_waits_for_no_run_and_keeps_those_that_overtook_a_slow_one(self):
        self.write("study.yaml", STUCK)
        for stop, flags, advice in ((signal.SIGINT, ["--force"], "command, without --force, does"), (signal.SIGTERM, [], "command does")):
            process = self.start_run(stop.name, "--jobs", 4, *flags)
            self.wait_until(lambda: self.stored(stop.name) == [0, 1, 2, 6, 7, 8])
            process.send_signal(stop)
            self.assertEqual(process.wait(60), -stop)
            self.assertEqual(process.stderr.read(), f"Interrupted. Finished runs are kept: the same {advice} the rest.\n")
        self.assertIn("6 of 9 runs", self.start_run("SIGINT", "--jobs", 1).stderr.readline())

    def test_a_second_writer_is_refused_even_with_force_until_the_first_has_died(self):
        self.write("study.yaml", STUCK)
        process = self.start_run("out", "--jobs", 1)
        self.wait_until(lambda: self.stored("out") == [0, 1, 2])
        before = self.snapshot("out")
        quick = ("--force", "--set", "beacon.count=1")
        for arguments in ((), quick):
            self.assertIn("another process is writing", self.run_into("out", *arguments, status=2).stderr)
        self.assertEqual(self.snapshot("out"), before)
        process.kill()
        process.wait()
        self.run_into("out", *quick)

    def test_a_full_disk_loses_no_finished_run(self):
        expected = self.reference({**TINY, "runs": 18, "outputs": ["links"]})
        self.run_into("out", status=1, preexec_fn=file_limit(10))
        for runs in (8, 13):
            failed = self.run_into("out", "--jobs", 1, status=1, preexec_fn=file_limit(HEADER_SIZE + runs * self.slot_size() + 99))
            self.assertRegex(failed.stderr, "cannot write out/.*the same command tries the rest")
            self.assertEqual({"runs.csv", "summary.csv"} & set(self.files("out")), set())
        self.assertEqual(self.resume(expected, "--jobs", 3), 13)

    def test_a_run_whose_detail_did_not_fit_is_not_finished(self):
        expected = self.reference({**TINY, "outputs": ["pcap"], "beacon": {}, "sweep": {"beacon.count": [1, 2, 90, 3]}})
        self.assertIn("2-0/frames.pcap", self.run_into("out", "--jobs", 1, status=1, preexec_fn=file_limit(9000)).stderr)
        self.assertEqual(self.resume(expected), 2)

    def test_only_what_is_torn_corrupted_or_missing_is_done_again(self):
        expected = self.reference()
        store, size = expected["runs.store"], self.slot_size()
        at = lambda slot: HEADER_SIZE + slot * size
        flip = lambda data, offset: data[:offset] + bytes([data[offset] ^ 1]) + data[offset + 1 :]
        for name, content, redone in (
            ("runs.store", store[: at(16) + 5], ["5-1", "5-2"]),
            ("runs.store", flip(store, at(18) - 1) + b"junk" * 200, ["5-2"]),
            ("runs.store", flip(flip(store, 9), at(4) + 50), ["1-1"]),
            ("runs.store", store[: at(1)] + store[at(0) : at(1)] + bytes(size) + store[at(3) :], ["0-1", "0-2"]),
            ("detail/2-1/frames.pcap", b"", ["2-1"]),
            ("detail/3-0/keys.csv", flip(expected["detail/3-0/keys.csv"], 3), ["3-0"]),
            ("detail/0-0/nodes.csv", None, ["0-0"]),
        ):
            with self.subTest(name=name, redone=redone):
                self.copy_reference()
                (self.folder / "out" / name).unlink()
                if content is not None:
                    self.write(f"out/{name}", content)
                before = self.snapshot("out/detail")
                self.assertEqual(self.resume(expected), 18 - len(redone))
                written = {file[:3] for file, state in self.snapshot("out/detail").items() if state != before.get(file)}
                self.assertEqual(sorted(written), redone)

    def test_a_complete_folder_is_left_alone_but_its_tables_are_repaired(self):
        expected = self.reference()
        self.tinyake("plot", "reference")
        before = self.snapshot("reference")
        again = self.run_into("reference", preexec_fn=file_limit(0))
        self.assertEqual((again.stdout, again.stderr.split("\n\n")[0]), (self.printed, "Nothing to do: reference has all its runs already."))
        self.assertEqual(self.run_into("reference", "--quiet").stderr, "")
        self.assertEqual(self.snapshot("reference"), before)

        self.write("reference/summary.csv", expected["summary.csv"][:-9])
        self.run_into("reference")
        self.assertLessEqual(expected.items(), self.files("reference").items())

    def test_a_folder_from_before_the_store_plots_and_is_run_again(self):
        expected = self.reference()
        self.copy_reference()
        (self.folder / "out/runs.store").unlink()
        before = self.snapshot("out")
        self.run_into("out", "--set", "seed=2", status=2)
        self.assertEqual(self.snapshot("out"), before)
        self.run_into("out", status=1, preexec_fn=file_limit(100))
        self.assertLessEqual(before.items(), self.snapshot("out").items())
        self.assertEqual(self.resume(expected), 0)

        (self.folder / "out/runs.store").unlink()
        self.tinyake("plot", "out")

    def test_the_store_is_as_the_manual_says(self):
        store = self.reference({**TINY, "runs": 2})["runs.store"]
        magic, version, metrics, fingerprint, shard, shards, _, check = struct.unpack("<8s7Q", store[:HEADER_SIZE])
        self.assertEqual((magic, version, shard, shards, check), (b"tinyruns", 1, 1, 1, fnv1a(store[: HEADER_SIZE - 8])))
        slot = store[HEADER_SIZE + 8 * (metrics + 3) :]
        task, *values, _, check = struct.unpack(f"<Q{metrics}d2Q", slot)
        self.assertEqual((task, check), (1, fnv1a(slot[:-8], fingerprint)))
        self.assertEqual([f"{value:.10g}".replace("nan", "") for value in values], list(self.table("reference/runs.csv")[1].values())[2:])

    def test_memory_does_not_grow_with_the_number_of_runs(self):
        def peak_kb(*arguments):
            # A child's peak starts at its parent's size, so the parent must be small.
            return int(self.call("time", "-f", "%M", PROGRAM, *arguments, "--quiet").stderr)

        def peaks_kb(change, runs):
            run = ("run", "study.yaml", f"{change}{runs}", "--jobs", 2, "--out", runs)
            return peak_kb(*run), peak_kb(*run), peak_kb("merge", f"merged-{runs}", runs)

        if b"__asan_init" in Path(PROGRAM).read_bytes():
            self.skipTest("AddressSanitizer holds on to freed memory")
        self.write("study.yaml", TINY)
        baseline = peaks_kb("--set=runs=", 100)
        for change, runs in (("--set=runs=", 60000), ("--sweep=seed=1..", 15000)):
            for few, many in zip(baseline, peaks_kb(change, runs)):
                self.assertLess(many - few, 1500)


class Refusals(SweepCase):
    def setUp(self):
        super().setUp()
        self.write("at.csv", POSITIONS)
        self.expected = self.reference({**SWEEP, "runs": 1, "topology": {"positions": "at.csv"}, "outputs": ["keys"]})

    def refused(self, *arguments):
        before = self.snapshot("reference")
        message = self.run_into("reference", *arguments, status=2).stderr
        self.assertEqual(self.snapshot("reference"), before)
        return message

    def test_it_says_what_differs_and_what_to_do(self):
        for arguments, difference in (
            (("--set", "seed=2", "--set", "runs=4"), "seed is 1, not 2; runs is 1, not 4"),
            (("--set", "radio.loss=0.15"), "radio.loss is swept over [0.15, 0.3], not 0.15"),
            (("--sweep", "radio.loss=0.3,0.15"), "not swept over [0.3, 0.15]"),
            (("--set", "protocol.retransmissions=0", "--sweep", "protocol.retransmissions=0..2"), "in another order"),
            (("--set", "outputs=nodes"), "outputs is [keys], not [nodes]"),
            (("--shard", "1/2"), "the whole sweep, not shard 1/2"),
        ):
            self.assertRegex(self.refused(*arguments), f"^reference: .*{re.escape(difference)}.*--force")
        self.write("at.csv", POSITIONS + "3,5,5\n")
        self.assertIn("the SHA-256 of at.csv is", self.refused())

    def test_an_input_may_move(self):
        self.write("moved/at.csv", POSITIONS)
        moved = ("--set", f"topology.positions={self.folder}/moved/at.csv")
        self.assertIn("Nothing to do", self.run_into("reference", *moved).stderr)
        self.run_into("fresh", *moved)
        self.assert_files("reference", self.files("fresh"))

    def test_results_of_a_later_version_are_not_mixed_in(self):
        store, scenario = self.expected["runs.store"], self.expected["scenario.yaml"]
        header = store[:8] + struct.pack("<Q", 2) + store[16 : HEADER_SIZE - 8]
        self.write("reference/runs.store", header + struct.pack("<Q", fnv1a(header)) + store[HEADER_SIZE:])
        self.assertIn("format of another version", self.refused())
        (self.folder / "reference/runs.store").unlink()
        self.write("reference/scenario.yaml", re.sub(b"version: .*", b"version: 99.0.0", scenario))
        self.assertIn("the program's version is 99.0.0, not", self.refused())
        self.write("reference/scenario.yaml", scenario + b"novelty: 1\n")
        self.assertIn("this version cannot read", self.refused())
        self.run_into("reference", "--force")
        self.assert_files("reference", self.expected)

    def test_editing_the_folders_own_scenario_does_not_relabel_its_runs(self):
        self.write("reference/scenario.yaml", self.expected["scenario.yaml"].replace(b"seed: 1", b"seed: 2"))
        self.assertIn("not the one that its runs were made from", self.tinyake("run", "reference/scenario.yaml", "--out", "reference", status=2).stderr)

    def test_force_starts_afresh_and_removes_only_what_the_program_wrote(self):
        mine = {name: b"mine" for name in ("figure.png", "detail/0-0/nodes.csv", "detail/2024-1/keys.csv", "detail/00-0/keys.csv")}
        for name, content in mine.items():
            self.write(f"reference/{name}", content)
        self.assertIn("detail/0-0/nodes.csv is not part of", self.refused("--force", "--set", "outputs=nodes"))

        os.link(self.folder / "reference/runs.store", self.folder / "backup")
        self.assertNotIn("reference", self.run_into("reference", "--force", "--set", "outputs=[]").stderr)
        self.run_into("fresh", "--set", "outputs=[]")
        self.assert_files("reference", {**self.files("fresh"), **mine})
        self.assertEqual(self.read("backup"), self.expected["runs.store"])

        self.tinyake("plot", "fresh")
        self.run_into("fresh", "--force")
        self.assert_files("fresh", self.expected)

    def test_no_link_is_followed_or_replaced(self):
        for name in ("scenario.yaml", "runs.store", "runs.csv", "detail", "detail/1-0", "detail/1-0/keys.csv"):
            with self.subTest(name):
                inside, outside = self.folder / "reference" / name, self.folder / "outside"
                inside.rename(outside)
                inside.symlink_to(outside)
                before = self.snapshot(".")
                self.assertIn(f"its {name} is a link", self.run_into("reference", "--force", status=2).stderr)
                self.assertEqual(self.snapshot("."), before)
                inside.unlink()
                outside.rename(inside)

        self.write("mine/keys.csv", "mine")
        shutil.rmtree(self.folder / "reference/detail/1-0")
        (self.folder / "reference/detail/1-0").symlink_to(self.folder / "mine")
        (self.folder / "reference/runs.csv.partial").symlink_to(self.folder / "mine/keys.csv")
        self.run_into("reference", "--force", "--set", "outputs=[]")
        self.assertEqual(self.read("reference/detail/1-0/keys.csv"), b"mine")
