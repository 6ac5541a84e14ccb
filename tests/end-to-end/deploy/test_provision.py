"""tinyake provision. Images are read back as firmware/telosb/README.md describes them."""
import os
import resource
import shutil
import signal
import struct

import images
import reference_protocol
from fake_loader import Loader
from harness import PROGRAM, Case
from images import CODE, PROVISION, SEED, at, cut

NEVER = 0xFFFFFFFF
COLUMNS = {"secp160r1": 23, "secp128r1": 19}


def table(curve, point, columns):
    teeth = [curve.multiply(2 ** (tooth * columns), point) for tooth in range(7)]
    data = b""
    for index in range(64):
        total = teeth[6]
        for tooth, (x, y) in enumerate(teeth[:6]):
            total = curve.add(total, (x, y if index >> tooth & 1 else curve.p - y))
        data += b"".join(coordinate.to_bytes(max(20, curve.size), "little") for coordinate in total)
    return data


def settings(memory):
    return struct.unpack("<3B5I3HI", cut(memory, PROVISION + 149, PROVISION + 182))


class Provision(Case):
    def setUp(self):
        super().setUp()
        self.make_kgc("keys")
        self.write("firmware.hex", images.to_hex(images.firmware()))

    def make_kgc(self, name, *options):
        self.tinyake("kgc", "init", name, *options)
        self.tinyake("kgc", "issue", name, "7,300")
        (self.folder / name / "kgc.pem").unlink()

    def attempt(self, *options, kgc="keys", node=7, out="node.hex", firmware="firmware.hex", **more):
        return self.tinyake("provision", kgc, node, "--out", out, "--firmware", firmware, *options, **more)

    def provision(self, *options, out="node.hex", **more):
        self.attempt(*options, out=out, **more)
        return images.from_hex(self.read(out))

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, cause, *options, status=2, **more):
        before = self.files()
        self.assertRegex(self.attempt(*options, status=status, **more).stderr, cause)
        self.assertEqual(self.files(), before)

    def test_an_image_is_the_firmware_with_the_node_and_a_seed_in_every_suite(self):
        for name, curve in reference_protocol.CURVES.items():
            for compressed in (False, True):
                kgc, firmware = f"{name}-{compressed}", images.firmware(name)
                self.make_kgc(kgc, "--curve", name, *["--compressed"] * compressed)
                memory = self.provision(kgc=kgc, node=300, firmware=self.write("own.hex", images.to_hex(firmware)))

                kgc_key = reference_protocol.der(self.read(f"{kgc}/kgc.pub.pem"))[-2 * curve.size :]
                record = struct.pack(
                    "<H21s40s86s3B5I3HI2560s2560s2B", 300,
                    reference_protocol.private_key(self.read(f"{kgc}/nodes/300.pem")).to_bytes(21, "big"),
                    kgc_key, self.read(f"{kgc}/nodes/300.cert"),
                    compressed, 26, 1, 150000, 30000, 1000, 60000, NEVER, 16, 12, 0, 300000,
                    table(curve, curve.g, COLUMNS[name]), table(curve, curve.decode(kgc_key), COLUMNS[name]), 1, 0,
                )
                record += struct.pack("<H", reference_protocol.checksum(record))
                self.assertEqual(cut(memory, PROVISION, CODE), record)
                seed = images.seed_record(cut(memory, SEED + 4, SEED + 24))
                self.assertTrue(memory == {**firmware, **at(PROVISION, record), **at(SEED, seed)})

    def test_an_image_on_secp256r1_has_a_wider_record_and_can_be_flashed(self):
        self.make_kgc("large", "--curve", "secp256r1", "--compressed")
        curve, firmware = reference_protocol.P256, images.wide_firmware()
        memory = self.provision("--set=protocol.scheme=hardened", "--set=protocol.curve=secp256r1", kgc="large",
                                firmware=self.write("own.hex", images.to_hex(firmware)))

        kgc_key = reference_protocol.der(self.read("large/kgc.pub.pem"))[-64:]
        record = struct.pack(
            "<H33s64s134s3B5I3HI4096s4096s4BH2B", 7,
            reference_protocol.private_key(self.read("large/nodes/7.pem")).to_bytes(33, "big"), kgc_key, self.read("large/nodes/7.cert"),
            1, 26, 1, 150000, 30000, 1000, 60000, NEVER, 16, 12, 0, 300000,
            table(curve, curve.g, 37), table(curve, curve.decode(kgc_key), 37), 0, 31, 0, 0, 0, 2, 0,
        )
        record += struct.pack("<H", reference_protocol.checksum(record))
        seed = images.seed_record(cut(memory, SEED + 4, SEED + 24))
        self.assertTrue(memory == {**firmware, **at(PROVISION, record), **at(SEED, seed)})
        with Loader() as mote:
            self.assertIn("node 7 (channel 26", self.tinyake("flash", "node.hex", "--port", mote.port).stdout)
        self.assertEqual(mote.memory[PROVISION : images.WIDE_CODE], record)

    def test_secp256r1_needs_hardened_compressed_points_and_its_own_firmware(self):
        hardened = "--set=protocol.scheme=hardened"
        self.make_kgc("plain", "--curve", "secp256r1")
        self.assert_refused("do not fit a frame.*--compressed", hardened, kgc="plain")
        self.make_kgc("large", "--curve", "secp256r1", "--compressed")
        self.assert_refused("add --set protocol.scheme=hardened", kgc="large")
        narrow = self.write("narrow.hex", images.to_hex(images.firmware(scheme=2)))
        self.assert_refused("another curve.*telosb-secp256r1-hardened.hex", hardened, kgc="large", firmware=narrow)

    def test_settings_have_the_names_and_units_of_a_scenario(self):
        changes = ("retransmissions=255", "round=2min", "jitter=1.5", "reply_jitter=250 ms", "pending_timeout=never",
                   "registration_timeout=1h", "neighbors=300", "queue=2", "curve=secp160r1", "compressed=false",
                   "stages=1000", "usage=1h")
        roomy = self.write("roomy.hex", images.to_hex(images.firmware(neighbors=300, queue=2)))
        memory = self.provision("--channel", "11", *[f"--set=protocol.{change}" for change in changes], firmware=roomy)
        self.assertEqual(settings(memory), (0, 11, 255, 120000, 1500, 250, NEVER, 3600000, 300, 2, 999, 3600000))

    def test_bad_settings_get_the_messages_of_a_scenario(self):
        scenario = self.write("study.yaml", {})
        for change in ("round=10s", "round=20000min", "round=5m", "queue=0", "neighbours=3", "scheme=other", "queue"):
            option = f"--set=protocol.{change}"
            self.assertEqual(self.attempt(option, status=2).stderr, self.tinyake("check", scenario, option, status=2).stderr)

    def test_the_summary_names_the_node_and_no_secret(self):
        self.assertEqual(
            self.attempt("--channel=15", "--set=protocol.round=1min").stdout,
            "Provisioned node 7 in node.hex, on secp160r1 and channel 15.\n  protocol.round: 60 s\n"
            "Keep the file secret: it holds the node's private key.\n",
        )

    def test_an_image_is_private_and_has_its_own_seed_also_when_it_replaces_one(self):
        seeds = set()
        self.write("empty.hex", "")
        for out in ("new/node.hex", "new/node.hex", "empty.hex"):
            seeds.add(cut(self.provision(out=out, preexec_fn=lambda: os.umask(0)), SEED + 4, SEED + 24))
            self.assertEqual((self.folder / out).stat().st_mode & 0o777, 0o600)
            (self.folder / out).chmod(0o644)
        self.assertEqual(len(seeds), 3)
        self.assertEqual(os.listdir(self.folder / "new"), ["node.hex"])

    def test_a_write_that_fails_leaves_the_earlier_image(self):
        def fill_the_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        self.provision()
        self.assert_refused("cannot write node.hex", status=1, preexec_fn=fill_the_disk)

    def test_nothing_but_an_image_is_replaced(self):
        self.provision(out="earlier.hex")
        (self.folder / "link.hex").symlink_to("earlier.hex")
        for out, cause in (
            ("./firmware.hex", "this is the firmware"),
            ("keys/nodes/7.pem", "not a provisioned image"),
            ("keys/nodes/7.cert", "not a provisioned image"),
            (self.write("other.hex", images.to_hex(images.firmware("secp128r1"))), "not a provisioned image"),
            ("keys", "not of a folder"),
            ("absent/", "not of a folder"),
            ("link.hex", "link"),
        ):
            self.assert_refused(cause, out=out)
        self.assert_refused("this is the firmware", firmware="link.hex", out="earlier.hex")

    def test_an_image_used_as_firmware_passes_on_no_secret(self):
        old = {**self.provision(node=300), **at(SEED + 128, images.seed_record(b"s" * 20, boots=3))}
        reused = self.provision(firmware=self.write("old.hex", images.to_hex(old)))
        seed = cut(reused, SEED + 4, SEED + 24)
        self.assertNotEqual(seed, cut(old, SEED + 4, SEED + 24))
        self.assertTrue(reused == {**self.provision(), **at(SEED, images.seed_record(seed))})

    def test_a_firmware_that_does_not_fit_is_refused(self):
        for memory, cause in (
            (images.program(), "not a TinyAKE firmware"),
            (images.firmware("secp128r1"), "another curve.*telosb-secp160r1.hex"),
            (images.firmware(scheme=2), "another scheme than tinyake; use telosb-secp160r1.hex"),
            (images.firmware(format=3), "format is 3"),
            ({**images.wide_firmware(), images.LABEL + 8: 1}, "format is 1, which its curve does not have"),
            (images.firmware(neighbors=15), 'neighbors is 16.* room for 15.*"make firmware NEIGHBORS=16 QUEUE=12"'),
            ({**images.firmware(), CODE - 1: 0}, "provision record is damaged"),
        ):
            self.assert_refused(cause, firmware=self.write("bad.hex", images.to_hex(memory)))
        self.assert_refused("keys/kgc.yaml:1: not Intel HEX", firmware="keys/kgc.yaml")
        self.assert_refused("absent.hex: cannot read", firmware="absent.hex")

    def test_options_that_do_not_fit_are_refused(self):
        for option, cause in (
            ("--set=protocol.queue=13", "^--set protocol.queue=13: .* room for 12.*QUEUE=13"),
            ("--set=protocol.curve=secp128r1", "the KGC in keys is on secp160r1"),
            ("--set=protocol.compressed=true", "has uncompressed points"),
            ("--set=radio.loss=0", r"radio.loss is for simulations; a mote takes protocol\.\*"),
            ("--channel=10", "from 11 to 26"),
            ("--channel=27", "from 11 to 26"),
        ):
            self.assert_refused(cause, option)
        self.assertIn("--out is missing", self.tinyake("provision", "keys", 7, status=2).stderr)

    def test_a_node_that_is_not_sound_is_refused(self):
        self.assert_refused('no certificate for node 8; "tinyake kgc issue"', node=8)
        self.assert_refused("not a node id", node="seven")
        self.assert_refused("not a KGC folder", kgc=".")
        self.write("keys/nodes/7.pem", self.read("keys/nodes/300.pem"))
        self.assert_refused("7.pem: .*does not belong")
        self.make_kgc("other")
        self.write("keys/nodes/7.cert", self.read("other/nodes/7.cert"))
        self.assert_refused("7.cert: .*signature")

    def test_the_default_firmware_is_the_curves_beside_the_program(self):
        (self.folder / "bin").mkdir()
        (self.folder / "tinyake").symlink_to(shutil.copy(PROGRAM, self.folder / "bin"))
        self.make_kgc("small", "--curve", "secp128r1")
        command = ("./tinyake", "provision", "small", 7, "--out", "node.hex")
        self.assertRegex(self.call(*command, status=2).stderr, 'bin/firmware/telosb-secp128r1.hex.*"make firmware"')
        self.write("bin/firmware/telosb-secp128r1.hex", images.to_hex(images.firmware("secp128r1")))
        self.call(*command)

    def test_the_scheme_picks_the_firmware_and_must_be_the_firmwares(self):
        hardened = "--set=protocol.scheme=hardened"
        self.assert_refused("firmware.hex: .*another scheme than hardened; use telosb-secp160r1-hardened.hex", hardened)
        (self.folder / "bin").mkdir()
        program = shutil.copy(PROGRAM, self.folder / "bin")
        self.write("bin/firmware/telosb-secp160r1.hex", images.to_hex(images.firmware()))
        self.write("bin/firmware/telosb-secp160r1-hardened.hex", images.to_hex(images.firmware(scheme=2)))
        self.call(program, "provision", "keys", 7, "--out", "node.hex", hardened)
        self.assertEqual(images.from_hex(self.read("node.hex"))[images.LABEL + 10], 2)

    def test_a_scheme_that_no_mote_has_is_refused(self):
        for scheme in ("epki", "nzma"):
            self.assert_refused(f"^--set protocol.scheme={scheme}: {scheme} .*only the simulator", f"--set=protocol.scheme={scheme}")
        self.make_kgc("small", "--curve", "secp128r1")
        self.assert_refused("hardened only on secp160r1", "--set=protocol.scheme=hardened", kgc="small")

    def test_flash_takes_what_provision_writes(self):
        memory = self.provision("--channel=20")
        with Loader() as mote:
            self.assertIn("node 7 (channel 20", self.tinyake("flash", "node.hex", "--port", mote.port).stdout)
        self.assertEqual(mote.memory[PROVISION : CODE + 600], cut(memory, PROVISION, CODE + 600))
