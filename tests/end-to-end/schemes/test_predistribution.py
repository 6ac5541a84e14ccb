"""Random key rings against the closed forms of Chan, Perrig and Song (2003)."""
from math import comb, sqrt
from statistics import mean, stdev

from harness import Case, clique

CAPTURES = 50
RUNS = 8
T_999 = 5.408  # two-sided, with 7 degrees of freedom


def closed_forms(pool, ring, overlap):
    """The share of pairs that get a key, and the share of those that captures elsewhere expose."""
    common = {i: comb(ring, i) * comb(pool - ring, ring - i) / comb(pool, ring) for i in range(overlap, ring + 1)}
    known = 1 - (1 - ring / pool) ** CAPTURES
    keyed = sum(common.values())
    return keyed, sum(p * known**i for i, p in common.items()) / keyed


class Predistribution(Case):
    def assert_mean(self, samples, expected):
        error = T_999 * stdev(samples) / sqrt(len(samples))
        self.assertLess(error, 0.08)
        self.assertAlmostEqual(mean(samples), expected, delta=error)

    def test_keys_and_exposure_follow_the_closed_forms(self):
        for pool, ring, overlap in ((10000, 75, 1), (33938, 200, 2)):
            rows = self.simulate({
                **clique(80, scheme="predistribution", usage=0, neighbors=80, queue=80, options={"pool": pool, "ring": ring, "overlap": overlap}),
                "runs": RUNS, "crypto": "model", "cost": "none",
                "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": f"0..{CAPTURES - 1}"}],
            })
            keyed, exposed = closed_forms(pool, ring, overlap)
            self.assert_mean([float(row["secure_ratio"]) for row in rows], keyed)
            self.assert_mean([int(row["exposed_keys"]) / (2 * int(row["secure_pairs"]) - int(row["captured_keys"])) for row in rows], exposed)

    def test_a_ring_of_the_whole_pool_is_a_master_key_on_every_back_end(self):
        scenario = clique(4, scheme="predistribution", retransmissions=1, options={"pool": 20, "ring": 20, "overlap": 20})
        for row in self.simulate({**scenario, "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": 0}]}, "--sweep=crypto=openssl,portable,model"):
            self.assert_metrics(row, confirmed_pairs=6, scalar_mults=0, captured_keys=6, exposed_keys=6)

    def test_without_a_capture_nothing_is_exposed(self):
        scenario = clique(4, scheme="predistribution", options={"pool": 100, "ring": 50})
        (row,) = self.simulate({**scenario, "attackers": [{"kind": kind} for kind in ("mitm", "impersonate", "replay")]})
        self.assert_metrics(row, exposed_keys=0)
        self.assertGreater(int(row["attack_frames"]), 0)

    def test_options_that_contradict_each_other_are_refused(self):
        self.write("a.yaml", clique(2, scheme="predistribution"))
        for change, cause in (("pool=74", "ring cannot be larger"), ("overlap=76", "overlap cannot be larger"), ("ring=0", "out of range")):
            said = self.tinyake("check", "a.yaml", f"--set=protocol.options.{change}", status=2).stderr
            self.assertRegex(said, f"^--set protocol.options.{change}: .*{cause}")
