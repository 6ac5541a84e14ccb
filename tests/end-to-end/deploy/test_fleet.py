"""tinyake provision for several nodes, from a scenario, and for Cooja."""
import csv
import math
import os
import shutil
import struct
from xml.etree import ElementTree

import images
import reference_protocol
from fake_loader import Loader
from harness import PROGRAM, ROOT, Case
from images import FULL_CODE, PROVISION, SEED, cut

SLEEPY = {"protocol": {"admit": "always", "round": "70 s"}, "radio": {"channel": 15, "retries": 3, "wake_interval": "40 s", "tx_power": "-10 dBm"}}


def standard_prr(snr_db):
    """Of a frame of 123 bytes, by the bit error rate in annex E of IEEE 802.15.4."""
    terms = ((-1) ** k * math.comb(16, k) * math.exp(20 * 10 ** (snr_db / 10) * (1 / k - 1)) for k in range(2, 17))
    return (1 - sum(terms) / 30) ** (8 * 123)


def load_elf(data):
    """The bytes of its loadable segments, by address."""
    assert data[:7] == b"\x7fELF\x01\x01\x01" and struct.unpack_from("<HH", data, 16) == (2, 105)
    (table,), (size, count) = struct.unpack_from("<I", data, 28), struct.unpack_from("<HH", data, 42)
    memory = {}
    for index in range(count):
        kind, offset, _, address, length = struct.unpack_from("<5I", data, table + index * size)
        assert kind == 1
        memory.update(images.at(address, data[offset : offset + length]))
    return memory


class Fleet(Case):
    def setUp(self):
        super().setUp()
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0..3")
        self.write("basic.hex", images.to_hex(images.firmware()))
        self.write("full.hex", images.to_hex(images.firmware(format=2)))

    def provision(self, *options, ids="0..2", firmware="full.hex", status=0):
        return self.tinyake("provision", "keys", ids, "--out", "fleet", "--firmware", firmware, *options, status=status)

    def image(self, node):
        return images.from_hex(self.read(f"fleet/{node}.hex"))

    def assert_refused(self, cause, *options, **more):
        def files():
            return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

        before = files()
        self.assertRegex(self.provision(*options, status=2, **more).stderr, cause)
        self.assertEqual(files(), before)

    def cooja(self, scenario, *options, ids="0..2"):
        self.provision("--cooja", "--scenario", self.write("study.yaml", scenario), *options, ids=ids)
        simulation = ElementTree.fromstring(self.read("fleet/motes.csc")).find("simulation")
        places = {int(mote.findtext(".//id")): tuple(float(mote.find(".//pos").get(axis)) for axis in "xy") for mote in simulation.iter("mote")}
        ratios = {(int(edge.findtext("source")), int(edge.findtext("dest/radio"))): float(edge.findtext("dest/ratio")) for edge in simulation.iter("edge")}
        return places, ratios

    def test_each_node_gets_a_private_image_with_its_own_id_and_seed(self):
        self.assertIn("Provisioned 3 nodes in fleet", self.provision(ids="0,2..3").stdout)
        self.assertEqual(sorted(os.listdir(self.folder / "fleet")), ["0.hex", "2.hex", "3.hex"])
        self.assertEqual([cut(self.image(node), PROVISION, PROVISION + 2)[0] for node in (0, 2, 3)], [0, 2, 3])
        self.assertEqual(len({cut(self.image(node), SEED + 4, SEED + 24) for node in (0, 2, 3)}), 3)
        self.assertEqual([(self.folder / name).stat().st_mode & 0o777 for name in ("fleet", "fleet/2.hex")], [0o700, 0o600])

    def test_a_scenarios_settings_reach_the_record_and_the_mote(self):
        self.provision("--scenario", self.write("study.yaml", SLEEPY), "--set=radio.retries=5")
        record = cut(self.image(1), PROVISION, FULL_CODE)
        self.assertEqual(struct.unpack_from("<I", record, 152), (70000,))
        self.assertEqual(struct.unpack("<4BH2BH", record[-10:]), (1, 11, 5, 0, 40000, 2, 0, reference_protocol.checksum(record[:-2])))
        with Loader() as mote:
            self.assertIn("node 1 (channel 15", self.tinyake("flash", "fleet/1.hex", "--port", mote.port).stdout)
        self.assertEqual(mote.memory[PROVISION:FULL_CODE], record)

    def test_a_sweep_needs_its_point(self):
        study = self.write("study.yaml", {"sweep": {"radio.retries": [2, 6]}})
        self.assert_refused("2 points; choose one with --point", "--scenario", study)
        self.assert_refused("from 0 to 1", "--scenario", study, "--point=2")
        self.provision("--scenario", study, "--point=1")
        self.assertEqual(self.image(0)[FULL_CODE - 8], 6)

    def test_a_basic_firmware_refuses_what_it_lacks_and_names_the_one_that_has_it(self):
        for change in ("protocol.admit=always", "radio.retries=1", "radio.wake_interval=1s", "radio.tx_power=-25"):
            key = change.split("=")[0]
            self.assert_refused(f"^--set {change}: .*without {key}; use telosb-secp160r1-full.hex", f"--set={change}", firmware="basic.hex")

    def test_the_default_firmware_is_the_smallest_that_fits(self):
        self.write("bin/firmware/telosb-secp160r1.hex", self.read("basic.hex"))
        self.write("bin/firmware/telosb-secp160r1-full.hex", self.read("full.hex"))
        program = shutil.copy(PROGRAM, self.folder / "bin")
        for retries, format in ((0, 1), (1, 2)):
            self.call(program, "provision", "keys", "1..1", "--out", "fleet", f"--set=radio.retries={retries}")
            self.assertEqual(self.image(1)[images.LABEL + 8], format)

    def test_what_no_mote_can_do_is_refused(self):
        for scenario, cause in (
            ({"radio": {"tx_power": "-2 dBm"}}, "cannot send at -2 dBm; its powers are 0, -1, .* and -25 dBm"),
            ({"protocol": {"scheme": "edhoc"}}, "only the simulator"),
            ({"beacon": {"count": 5}}, "beacons"),
            ({"protocol": {"compressed": True}}, 'not what this scenario simulates.*--curve secp160r1 --compressed"'),
            ({"protocol": {"neighbors": 20}}, "make firmware FULL_NEIGHBORS=20 FULL_QUEUE=12"),
        ):
            self.assert_refused(f"^study.yaml.*{cause}", "--scenario", self.write("study.yaml", scenario))

    def test_nothing_is_written_unless_every_node_and_file_is_in_order(self):
        self.assert_refused("no certificate for node 4", ids="0..4")
        self.assert_refused("--cooja .* needs --scenario", "--cooja")
        self.assert_refused("node 2|2 is not", "--cooja", "--scenario", self.write("study.yaml", {"topology": {"nodes": 2}}))
        study = self.write("study.yaml", {"topology": {"nodes": 4}})
        for name in ("2.hex", "2.sky", "motes.csc"):
            self.write(f"fleet/{name}", "mine")
            self.assert_refused(f"{name}: .*not replaced", "--cooja", "--scenario", study)
            (self.folder / "fleet" / name).unlink()
        (self.folder / "fleet").rmdir()
        self.write("fleet", "mine")
        self.assert_refused("name of a folder")

    def test_an_elf_has_the_bytes_of_its_image_but_another_seed(self):
        for _ in range(2):
            self.cooja({"topology": {"nodes": 4}})
        image, elf = self.image(2), load_elf(self.read("fleet/2.sky"))
        self.assertNotEqual(cut(image, SEED + 4, SEED + 24), cut(elf, SEED + 4, SEED + 24))
        self.assertTrue(elf == {**image, **images.at(SEED, images.seed_record(cut(elf, SEED + 4, SEED + 24)))})
        self.assertEqual((self.folder / "fleet/2.sky").stat().st_mode & 0o777, 0o600)

    def test_cooja_gets_the_positions_of_the_chosen_run(self):
        places, _ = self.cooja({"runs": 2, "crypto": "model", "topology": {"layout": "random", "nodes": 4}, "outputs": ["nodes"]}, "--run=1")
        self.tinyake("run", "study.yaml", "--out", "out")
        rows = list(csv.DictReader(self.read("out/detail/0-1/nodes.csv").decode().splitlines()))
        self.assertEqual(sorted(places), [0, 1, 2])
        for node, (x, y) in places.items():
            self.assertAlmostEqual(x, float(rows[node]["x"]), places=2)
            self.assertAlmostEqual(y, float(rows[node]["y"]), places=2)

    def test_cooja_gets_each_direction_of_a_link_as_a_ratio_and_no_faint_link(self):
        self.write("gains.txt", "gain 0 1 -60\ngain 1 0 -98.5\ngain 1 2 -105\ngain 2 3 -60\n")
        _, ratios = self.cooja({"topology": {"gains": "gains.txt"}, "radio": {"model": "ieee802154", "noise": "-98 dBm"}})
        self.assertEqual(ratios.keys(), {(0, 1), (1, 0)})
        self.assertEqual(ratios[0, 1], 1)
        self.assertAlmostEqual(ratios[1, 0], standard_prr(-0.5), delta=0.02)

        _, ratios = self.cooja({"topology": {"nodes": 4, "spacing": "10 m"}, "radio": {"model": "disk", "range": "11 m", "loss": 0.25}})
        self.assertEqual(ratios, dict.fromkeys([(0, 1), (1, 0), (0, 2), (2, 0)], 0.75))

    def test_cooja_gets_the_ratios_of_measured_links_as_the_run_begins(self):
        self.write("links.csv", "from,to,prr,time\n0,1,0.9,0\n1,0,0.4,0\n1,2,0.05,0\n0,1,0.2,60\n2,1,1,60\n")
        self.assertEqual(self.cooja({"topology": {"links": "links.csv"}})[1], {(0, 1): 0.9, (1, 0): 0.4})

    def test_the_written_file_can_be_read_back_as_positions(self):
        places, _ = self.cooja({"topology": {"layout": "random", "nodes": 3}})
        shutil.copy(self.folder / "fleet/motes.csc", self.folder)
        self.assertEqual(self.cooja({"topology": {"positions": "motes.csc"}})[0], places)

    def test_the_recommended_scenario_fits_the_shipped_firmware(self):
        self.tinyake("kgc", "init", "site", "--curve", "secp256r1", "--compressed")
        self.tinyake("kgc", "issue", "site", "0..1")
        self.tinyake("provision", "site", "0..1", "--out", "fleet", "--scenario", ROOT / "scenarios/deploy.yaml", "--cooja")
        self.assertEqual(self.tinyake("check", ROOT / "scenarios/deploy.yaml").stderr, "")
