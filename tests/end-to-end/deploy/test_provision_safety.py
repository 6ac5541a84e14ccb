"""tinyake provision under kills, full disks, and two at once."""
import images
from stops import StoppedCase


def provision(ids, out, channel, *options):
    return ("provision", "keys", ids, "--out", out, "--firmware", "firmware.hex", "--channel", str(channel), *options)


class ProvisionSafety(StoppedCase):
    def setUp(self):
        super().setUp()
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0..19")
        self.write("firmware.hex", images.to_hex(images.firmware()))

    def is_refused(self, name):
        return "has not finished" in self.attempt("flash", f"fleet/{name}", "--port", "absent").stderr

    def assert_whole_or_refused(self, names, *arguments):
        self.tinyake(*arguments)
        old = self.files("fleet")
        for stop in self.stops("fleet", *arguments):
            left = self.files("fleet")
            refused = {self.is_refused(name) for name in names}
            if refused != {True}:
                self.assertEqual(refused, {False}, stop)
                self.assertEqual(len({left[name] == old[name] for name in names}), 1, stop)
                self.assertEqual([len(images.from_hex(left[name])) for name in names], [len(images.from_hex(old[name])) for name in names])
            for name in left.keys() - old.keys() - {"motes.csc.partial"}:
                self.assertRegex(left[name], rb"\A(TinyAKE unfinished \w+, format 1\n[01\0]*)?\Z", stop)
            self.tinyake(*arguments)
            self.assertEqual(self.files("fleet").keys(), old.keys(), stop)
        self.assertFalse(self.is_refused(names[0]))

    def test_a_stopped_fleet_is_whole_or_refused_and_no_other_file_has_a_secret(self):
        study = self.write("study.yaml", {"topology": {"nodes": 2}})
        self.assert_whole_or_refused(["0.hex", "1.hex"], *provision("0,1", "fleet", 15, "--cooja", "--scenario", study))

    def test_so_is_a_single_image(self):
        self.assert_whole_or_refused(["0.hex"], *provision("0", "fleet/0.hex", 15))

    def test_only_all_of_its_ids_finish_a_stopped_fleet(self):
        self.write("fleet/provision.unfinished", "TinyAKE unfinished fleet, format 1\n111")
        self.assertIn("also had node 2", self.tinyake(*provision("0,1", "fleet", 15), status=2).stderr)
        self.tinyake(*provision("0..3", "fleet", 15))
        self.assertFalse(self.is_refused("0.hex"))

    def test_two_at_once_leave_one_set(self):
        self.assertEqual(self.at_once(provision("0..19", "fleet", 15), provision("0..19", "fleet", 20)), [0, 0])
        start = images.PROVISION + 149
        self.assertEqual(len({images.cut(images.from_hex(data), start, start + 3) for data in self.files("fleet").values()}), 1)

    def test_a_file_in_place_of_a_folder_is_bad_input(self):
        self.write("file", "mine")
        for ids, out in (("0", "file/0.hex"), ("0,1", "file"), ("0,1", "file/fleet")):
            self.tinyake(*provision(ids, out, 15), status=2)
