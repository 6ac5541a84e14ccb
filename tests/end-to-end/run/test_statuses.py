"""Every command follows the manual's rule: status 2 for bad input, and 1 for any other failure."""
import os
import subprocess
import unittest

from harness import PROGRAM, Case, clique

STUDY = {**clique(3), "crypto": "model", "runs": 3, "sweep": {"protocol.queue": [2, 4]}}
BEST = ["--least", "compute_mj"]
PRINTING = [["--help"], ["--version"], ["run", "--help"], ["run", "study.yaml", "--out", "again"], ["check", "study.yaml"],
            ["merge", "merged", "shard"], ["best", "out", *BEST], ["compare", "out"], ["explain", "out", "--pair", "0,1"],
            ["plot", "out", "--name", "one"], ["costs"], ["keys"], ["schemes"]]


class Statuses(Case):
    def setUp(self):
        super().setUp()
        self.simulate(STUDY)
        self.tinyake("run", "study.yaml", "--shard", "1/1", "--out", "shard")

    def print_to(self, output, words):
        return subprocess.run([PROGRAM, *words], cwd=self.folder, env=self.environment, stdout=output,
                              stderr=subprocess.PIPE, text=True, timeout=300)

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_output_that_cannot_be_written_is_a_failure(self):
        for words in PRINTING:
            with self.subTest(words), open("/dev/full", "w") as full:
                done = self.print_to(full, words)
                self.assertEqual(done.returncode, 1, done.stderr)
                self.assertIn("cannot write to standard output", done.stderr)

    def test_a_reader_that_has_left_is_none(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        for words in PRINTING:
            with self.subTest(words):
                done = self.print_to(writing, words)
                self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_path_of_the_wrong_kind_is_bad_input(self):
        self.write("file", "mine")
        reading = [[*words] for path in ("file", "absent") for words in (
            ["plot", path], ["best", path, *BEST], ["compare", path], ["explain", path, "--pair", "0,1"], ["merge", "new", path])]
        reading += [[*words, path] for path in ("out", "absent") for words in (
            ["run"], ["check"], ["flash", "--port", "no-port"], ["schemes", "--load"])]
        writing = [words for path in ("file", "file/below") for words in (
            ["run", "study.yaml", "--out", path], ["merge", path, "shard"], ["plot", "out", "--out", path])]
        for words in reading + writing:
            with self.subTest(words):
                self.tinyake(*words, status=2)
        self.assertEqual(self.read("file"), b"mine")
