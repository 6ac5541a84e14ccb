"""Scoring a capture takes memory in proportion to the stages. `make bench` times it."""
import sys

from harness import PROGRAM, Case

SCHEMES = ["tinyake", "hardened", "epki", "nzma", "akai", "edhoc", "lssl-ecc", "lssl-rsa", "cl-ekm", "tinypk"]
STAGE_S = 300

# A child reports its parent's memory as its own peak if that is higher, so the parent must be small.
PRINT_PEAK = """
import os, sys
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_maxrss)
sys.exit(status != 0)
"""


class CaptureGrowth(Case):
    def peak_memory(self, scheme, stages, late):
        study = self.write("study.yaml", {
            "runs": 1,
            "crypto": "model",
            "topology": {"nodes": 4, "field": 30},
            "protocol": {"scheme": scheme, "stages": stages, "round": STAGE_S // 2, "usage": STAGE_S // 2, "retransmissions": 0},
            "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": [0, 1], "time": 10 + late * STAGE_S * (stages - 1)}],
        })
        done = self.call(sys.executable, "-S", "-c", PRINT_PEAK, PROGRAM, "run", study, "--out", "out", "--force", "--quiet")
        return int(done.stdout.split()[-1])

    def test_four_times_the_stages_take_at_most_four_times_the_memory(self):
        for scheme in SCHEMES:
            for late in (False, True):
                with self.subTest(scheme=scheme, late=late):
                    self.assertLessEqual(self.peak_memory(scheme, 600, late), 4 * self.peak_memory(scheme, 150, late))
