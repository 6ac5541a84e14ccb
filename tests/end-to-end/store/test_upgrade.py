"""Folders and shards that an earlier version stored. Release 0.1.0 wrote those in release-0.1.0/."""
import shutil
import struct

from harness import ROOT
from sweeps import HEADER_SIZE, SweepCase, fnv1a

AGAIN = "stored runs are from version 0.1.0.*done again"


class Release(SweepCase):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests/end-to-end/store/release-0.1.0", self.folder, dirs_exist_ok=True)
        for resolved in self.folder.glob("*/scenario.yaml"):  # they record where their input was
            resolved.write_text(resolved.read_text().replace("/tmp/study", str(self.folder)))
        self.run_into("reference")
        self.expected = self.files("reference")

    def merge(self, *folders, status=0):
        before = [self.snapshot(folder) for folder in folders]
        said = self.tinyake("merge", "merged", *folders, "--quiet", status=status).stderr
        self.assertEqual([self.snapshot(folder) for folder in folders], before)
        return said

    def test_a_folder_is_plotted_as_it_was_stored_and_says_so(self):
        before = self.snapshot("whole")
        self.assertIn("from version 0.1.0", self.tinyake("plot", "whole").stderr)
        self.assertIn(b"from version 0.1.0", self.read("whole/report.html"))
        self.assertLessEqual(before.items(), self.snapshot("whole").items())

    def test_a_replay_is_checked_against_the_columns_that_were_stored(self):
        self.assertIn("matches runs.csv", self.tinyake("explain", "whole", "--pair", "0,1").stdout)
        (self.folder / "whole/runs.csv").unlink()
        self.assertIn("matches runs.store", self.tinyake("explain", "whole", "--pair", "0,1").stdout)

    def test_a_replay_that_differs_names_both_versions(self):
        self.write("whole/runs.csv", self.read("whole/runs.csv").replace(b"\n0,0,0,3,", b"\n0,0,0,4,"))
        self.assertIn("nodes is 3, not 4. The folder is from version 0.1.0", self.tinyake("explain", "whole", "--pair", "0,1").stderr)

    def test_a_finished_folder_is_done_again_once(self):
        self.write("whole/notes.txt", "mine")
        self.assertRegex(self.run_into("whole", "--quiet").stderr, AGAIN)
        self.assert_files("whole", {**self.expected, "notes.txt": b"mine"})
        self.assertIn("Nothing to do", self.run_into("whole").stderr)

    def test_an_interrupted_folder_is_done_again_from_its_own_scenario(self):
        for name in ("runs.csv", "summary.csv"):
            (self.folder / "whole" / name).unlink()
        self.write("whole/runs.store", self.read("whole/runs.store")[:500])
        self.assertRegex(self.tinyake("run", "whole/scenario.yaml", "--out", "whole").stderr, AGAIN)
        self.assert_files("whole", self.expected)

    def test_a_folder_of_another_scenario_is_still_left_alone(self):
        before = self.snapshot("whole")
        self.assertIn("(there, seed is 1, not 2)", self.run_into("whole", "--set", "seed=2", status=2).stderr)
        self.assertEqual(self.snapshot("whole"), before)

    def test_extending_does_the_old_runs_again_and_says_so(self):
        self.run_into("fresh", "--set", "runs=3")
        said = self.run_into("whole", "--set", "runs=3", "--extend").stderr
        self.assertRegex(said, AGAIN)
        self.assertNotIn("removed", said)
        self.assert_files("whole", self.files("fresh"))

    def test_extending_to_another_scenario_does_not_cost_the_old_runs(self):
        before = self.snapshot("whole")
        said = self.run_into("whole", "--set", "seed=2", "--extend", status=2).stderr
        self.assertIn("remove 4 of its 4 runs and their detail files, which this scenario does not have (there, seed is 1, not 2)", said)
        self.assertEqual(self.snapshot("whole"), before)

    def test_shards_are_done_again_into_the_merged_folder(self):
        self.assertRegex(self.merge("shard-1", "shard-2"), "0.1.0.*2 of the 2 shards are done again")
        self.assert_files("merged", self.expected)

    def test_shards_of_two_versions_merge(self):
        self.assertRegex(self.run_into("shard-1", "--shard", "1/2").stderr, AGAIN)
        self.assertRegex(self.merge("shard-1", "shard-2"), "^shard-2: .*1 of the 2 shards are done again")
        self.assert_files("merged", self.expected)

    def test_without_their_inputs_shards_merge_into_a_folder_of_their_own_version(self):
        (self.folder / "at.csv").rename(self.folder / "away.csv")
        self.assertRegex(self.merge("shard-1", "shard-2"), "(?s)cannot find .*at.csv.*the figures of version 0.1.0")
        for name in ("scenario.yaml", "runs.csv", "detail/1-0/nodes.csv"):
            self.assertEqual(self.read(f"merged/{name}"), self.read(f"whole/{name}"))
        before = self.snapshot("merged")
        self.merge("shard-1", "shard-2")
        self.assertEqual(self.snapshot("merged"), before)
        (self.folder / "away.csv").rename(self.folder / "at.csv")
        self.assertRegex(self.run_into("merged").stderr, AGAIN)
        self.assert_files("merged", self.expected)

    def test_without_their_inputs_shards_of_two_versions_are_not_mixed(self):
        self.run_into("shard-2", "--shard", "2/2")
        (self.folder / "at.csv").unlink()
        self.assertIn("shard-1 must be done again", self.merge("shard-1", "shard-2", status=2))
        self.assertFalse((self.folder / "merged").exists())


class EarlierBuild(SweepCase):
    """The version is the same, but something has been added since. Stores are made as the manual describes them."""

    def setUp(self):
        super().setUp()
        self.expected = self.reference({"topology": {"nodes": 2}, "crypto": "model", "outputs": ["links"]})
        store = self.expected["runs.store"]
        self.header = list(struct.unpack("<7Q", store[: HEADER_SIZE - 8]))
        self.slot = list(struct.unpack(f"<{self.header[2] + 2}Q", store[HEADER_SIZE:-8]))

    def assert_done_again(self, reason):
        header, slot = (struct.pack(f"<{len(words)}Q", *words) for words in (self.header, self.slot))
        self.write("reference/runs.store", header + struct.pack("<Q", fnv1a(header)) + slot + struct.pack("<Q", fnv1a(slot, self.header[3])))
        self.assertIn(reason, self.tinyake("merge", "merged", "reference").stderr)
        self.assert_files("merged", self.expected)
        self.assertIn(reason, self.run_into("reference").stderr)
        self.assert_files("reference", self.expected)

    def test_runs_that_lack_a_metric_are_done_again(self):
        self.header[2] -= 1
        del self.slot[-2]
        self.assert_done_again(f"lack the column {list(self.table('reference/runs.csv')[0])[-1]}")

    def test_runs_that_lack_a_column_of_a_detail_file_are_done_again(self):
        links = b"".join(line.rpartition(b",")[0] + b"\n" for line in self.expected["detail/0-0/links.csv"].splitlines())
        self.write("reference/detail/0-0/links.csv", links)
        self.slot[-1] = fnv1a(links)
        self.assert_done_again("lack a column of links.csv")

    def test_runs_from_before_a_key_existed_are_done_again(self):
        version = self.tinyake("--version").stdout.split()[1]
        self.write("reference/scenario.yaml", self.expected["scenario.yaml"].splitlines()[0].decode() + (
            f"\nversion: {version}\nname: study\ntopology: {{nodes: 2}}\ncrypto: model\noutputs: [links]\n"))
        words = [version, "name", "", "study", "topology.nodes", "", "2", "crypto", "", "model", "outputs", "", "[links]", ""]
        self.header[3] = fnv1a("".join(word + "\0" for word in words).encode())
        self.assert_done_again("before some of today's scenario keys existed")
