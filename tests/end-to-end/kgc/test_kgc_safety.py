"""A KGC folder under kills, full disks, commands at once, and earlier releases."""
import shutil

from stops import StoppedCase

BASE = {"kgc.yaml", "kgc.pem", "kgc.pub.pem", "kgc.lock"}


class KgcSafety(StoppedCase):
    def setUp(self):
        super().setUp()
        self.tinyake("kgc", "init", "keys")
        self.issue("0")

    def issue(self, ids, folder="keys", status=0):
        return self.tinyake("kgc", "issue", folder, ids, status=status)

    def serials(self):
        return {int(path.stem): int.from_bytes(path.read_bytes()[4:6], "big") for path in self.folder.glob("keys/nodes/*.cert")}

    def remove(self, *names):
        for name in names:
            (self.folder / "keys" / name).unlink()

    def issue_without_counting(self, node):
        """As release 0.2.0 does, which sees only nodes/."""
        shutil.copytree(self.folder / "keys", self.folder / "old", ignore=shutil.ignore_patterns("serials.yaml", "issuing*"))
        self.issue(node, "old")
        for kind in ("pem", "cert"):
            shutil.copy(self.folder / f"old/nodes/{node}.{kind}", self.folder / "keys/nodes")
        shutil.rmtree(self.folder / "old")

    def test_a_stopped_init_is_finished_by_repeating_it(self):
        (self.folder / "new").mkdir()
        for stop in self.stops("new", "kgc", "init", "new/keys"):
            self.tinyake("kgc", "init", "new/keys", status=2 if (self.folder / "new/keys/kgc.yaml").exists() else 0)
            self.tinyake("kgc", "verify", "new/keys")
            self.assertEqual(set(self.files("new/keys")), BASE, stop)

    def test_init_keeps_keys_that_it_did_not_leave_itself(self):
        self.remove("kgc.yaml")
        for stray in ("keys/notes", "keys/kgc.yaml.partial"):
            self.write(stray, "")
            before = self.files("keys")
            self.assertIn("without its kgc.yaml", self.tinyake("kgc", "init", "keys", status=2).stderr)
            self.assertEqual(self.files("keys"), before)

    def test_a_stopped_issue_is_finished_by_repeating_it(self):
        for stop in self.stops("keys", "kgc", "issue", "keys", "1,2"):
            seen = {name: data for name, data in self.files("keys/nodes").items() if not name.endswith(".partial")}
            sound = self.attempt("kgc", "verify", "keys").returncode == 0
            self.assertTrue(not sound or len(seen) in (2, 6), stop)
            self.issue("1,2", status=2 if sound and len(seen) == 6 else 0)
            self.assertIn("3 nodes", self.tinyake("kgc", "verify", "keys").stdout)
            self.assertEqual(self.serials(), {0: 1, 1: 2, 2: 3}, stop)
            self.assertLessEqual(seen.items(), self.files("keys/nodes").items(), stop)
            self.assertEqual(set(self.files("keys")) - BASE,
                             {"serials.yaml", *(f"nodes/{node}.{kind}" for node in range(3) for kind in ("pem", "cert"))}, stop)
            self.assertEqual(self.read("keys/serials.yaml"), b"format: 1\nlast_serial: 3\n", stop)

    def test_an_earlier_release_may_issue_between_a_stop_and_its_repeat(self):
        for stop in self.stops("keys", "kgc", "issue", "keys", "1,2"):
            if "KILL" in stop and stop.startswith("rename"):
                self.issue_without_counting(7)
                self.attempt("kgc", "issue", "keys", "1,2")
                self.assertIn("4 nodes", self.tinyake("kgc", "verify", "keys").stdout)
                self.assertEqual(len(set(self.serials().values())), 4, stop)

    def test_commands_at_once_take_turns(self):
        self.assertEqual(self.at_once(("kgc", "issue", "keys", "1..50"), ("kgc", "issue", "keys", "51..100")), [0, 0])
        self.assertEqual(sorted(self.at_once(*[("kgc", "issue", "keys", "101..120")] * 2)), [0, 2])
        self.assertEqual(sorted(self.serials().values()), list(range(1, 122)))
        self.assertEqual(sorted(self.at_once(*[("kgc", "init", "new")] * 3)), [0, 2, 2])
        self.tinyake("kgc", "verify", "new")

    def test_a_serial_never_comes_back(self):
        self.remove("nodes/0.pem", "nodes/0.cert")
        self.issue("0")
        self.issue_without_counting(1)
        self.issue("2")
        self.assertEqual(self.serials(), {0: 2, 1: 3, 2: 4})

    def test_an_inferred_counter_is_told_once(self):
        self.remove("serials.yaml", "kgc.lock")
        self.assertIn("inferred", self.issue("1").stderr)
        self.assertEqual(self.issue("2").stderr, "")
        self.tinyake("kgc", "init", "new")
        self.assertEqual(self.issue("0", "new").stderr, "")

    def test_a_key_without_its_certificate_is_certified(self):
        self.issue("1")
        self.remove("nodes/1.cert", "serials.yaml")
        key = self.read("keys/nodes/1.pem")
        self.assertRegex(self.tinyake("kgc", "verify", "keys", status=1).stderr, "node 1 has a key but no certificate.*kgc issue")
        self.write("keys/nodes/3.pem", "")
        self.assertRegex(self.issue("1..3", status=2).stderr, "3.pem: .*remove it")
        self.remove("nodes/3.pem")
        for stop in self.stops("keys", "kgc", "issue", "keys", "1,2"):
            self.attempt("kgc", "issue", "keys", "1,2")
            self.assertIn("3 nodes", self.tinyake("kgc", "verify", "keys").stdout)
            self.assertEqual((self.read("keys/nodes/1.pem"), self.serials()), (key, {0: 1, 1: 2, 2: 3}), stop)

    def test_serials_run_out_and_a_damaged_counter_is_refused(self):
        self.write("keys/serials.yaml", "format: 1\nlast_serial: 65534\n")
        self.assertIn("only 1 serial numbers left", self.issue("1,2", status=2).stderr)
        self.issue("1")
        self.assertIn("only 0 serial numbers left", self.issue("2", status=2).stderr)
        for text in ("", "format: 1\n", "format: 2\nlast_serial: 1\n", "format: 1\nlast_serial: 65536\n"):
            self.write("keys/serials.yaml", text)
            self.assertIn("serials.yaml", self.issue("2", status=2).stderr)
            self.assertIn("serials.yaml", self.tinyake("kgc", "verify", "keys", status=1).stderr)
        self.assertEqual(self.serials(), {0: 1, 1: 65535})

    def test_an_old_folder_with_a_repeated_serial_is_reported_and_still_serves(self):
        first = self.files("keys/nodes")
        self.remove("nodes/0.pem", "nodes/0.cert", "serials.yaml", "kgc.lock")
        self.issue_without_counting(1)
        for name, data in first.items():
            self.write(f"keys/nodes/{name}", data)
        before = self.files("keys")
        self.assertRegex(self.tinyake("kgc", "verify", "keys", status=1).stderr, "1.cert: its serial number 1 is also that of node 0")
        self.simulate({"topology": {"nodes": 2}, "kgc": "keys"})
        self.assertEqual(self.files("keys"), before)
        self.issue("2")
        self.assertEqual(self.serials(), {0: 1, 1: 1, 2: 2})

    def test_a_file_in_place_of_the_folder_is_bad_input(self):
        for path in (self.write("file", "mine"), "file/keys"):
            self.assertIn("a file is in its way", self.tinyake("kgc", "init", path, status=2).stderr)
            self.issue("1", path, status=2)
