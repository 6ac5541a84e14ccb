"""What the program says a TelosB can hold is what the firmware links with."""
import re
import shutil
from pathlib import Path

from harness import PROGRAM, ROOT, Case


class Capacity(Case):
    suite, setting, prefix, image = (), "scheme=tinyake", "", "telosb-secp160r1.hex"

    def setUp(self):
        super().setUp()
        self.tinyake("kgc", "init", "keys", *self.suite)
        self.tinyake("kgc", "issue", "keys", "0")
        shutil.copytree(Path(PROGRAM).parent / "firmware", self.folder / "build/firmware")
        for inherited in ("MAKEFLAGS", "MFLAGS"):
            self.environment.pop(inherited, None)

    def provision(self, neighbors, queue, *options, status=2):
        sizes = ["--set", f"protocol.neighbors={neighbors}", "--set", f"protocol.queue={queue}"]
        return self.tinyake("provision", "keys", 0, "--out", "0.hex", f"--set=protocol.{self.setting}", *sizes, *options, status=status).stderr

    def link(self, neighbors, queue, status=0):
        return self.call("make", "-C", ROOT, f"{self.folder}/build/firmware/{self.image}", f"BUILD={self.folder}/build", f"{self.prefix}NEIGHBORS={neighbors}", f"{self.prefix}QUEUE={queue}", status=status)

    def test_a_rebuild_is_advised_just_if_it_links(self):
        offers = [(int(neighbors), int(queue)) for wanted in ((64, 12), (16, 64), (99, 99))
                  for neighbors, queue in re.findall(r"(\d+) neighbors with a queue of (\d+)", self.provision(*wanted))]
        self.assertEqual(len(offers), 3)
        for (neighbors, queue), (more, longer) in zip(offers, ((1, 0), (0, 1), (1, 1))):
            with self.subTest(neighbors=neighbors, queue=queue):
                self.assertIn(f"make firmware {self.prefix}NEIGHBORS={neighbors} {self.prefix}QUEUE={queue}", self.provision(neighbors, queue))
                self.link(neighbors, queue)
                self.provision(neighbors, queue, "--firmware", f"build/firmware/{self.image}", status=0)

                self.assertNotIn("make firmware", self.provision(neighbors + more, queue + longer))
                self.assertIn("too little RAM", self.link(neighbors + more, queue + longer, status=2).stderr)


class CapacityOfAFullImage(Capacity):
    setting, prefix, image = "admit=always", "FULL_", "telosb-secp160r1-full.hex"


class CapacityOnSecp256r1(Capacity):
    suite, setting, prefix, image = ("--curve", "secp256r1", "--compressed"), "scheme=hardened", "P256_", "telosb-secp256r1-hardened.hex"
