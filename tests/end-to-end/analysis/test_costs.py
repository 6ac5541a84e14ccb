"""tinyake costs, against the paper's own figures and against runs."""
import csv

from harness import Case, clique

# Scalar multiplications and bytes, from the paper's table "Performance Evaluation".
COUNTS = {
    "EPKI": (4, 106), "TinyPK": (41.80, 609), "LSSL-RSA": (55.37, 934), "LSSL-ECC": (6.05, 341),
    "CL-EKM": (10.13, 387), "NZMA": (6.25, 276), "AKAI": (12.09, 304), "TinyAKE": (16.49, 452),
}

PROFILE = """
cycles: {verify_certificate: 1000, encrypt: 2000, sign: 500, verify: 3000, decrypt: 1745, square_root: 99999}
energy: {cycle: 1 uJ, byte_sent: 1 mJ, byte_received: 2 mJ, listening: 1 mW}
"""


class Costs(Case):
    def rows(self, scope, *options):
        rows = csv.DictReader(self.tinyake("costs", "--csv", *options).stdout.splitlines())
        return {row["neighbors"] or row["scheme"]: row for row in rows if row["scope"] == scope}

    def test_each_scheme_is_priced_at_the_papers_unit_costs(self):
        rows = self.rows("pair")
        self.assertEqual(list(rows), list(COUNTS))
        for name, (mults, size) in COUNTS.items():
            self.assertAlmostEqual(float(rows[name]["cpu_s"]), mults * 0.81, places=4)
            self.assertAlmostEqual(float(rows[name]["compute_mj"]), mults * 11.15, places=3)
            self.assertAlmostEqual(float(rows[name]["radio_mj"]), size * (1.184 + 0.572) / 20)

    def test_the_three_misprints_are_marked_under_any_profile(self):
        for profile in ("paper", "telosb"):
            rows = self.rows("pair", "--cost", profile)
            self.assertEqual([name for name in rows if rows[name]["misprinted"] == "1"], ["TinyPK", "LSSL-RSA", "LSSL-ECC"])
            text = self.tinyake("costs", "--cost", profile).stdout
            for name, printed, recomputed in (("TinyPK", 583.69, 466.07), ("LSSL-RSA", 734.97, 617.38), ("LSSL-ECC", 67.06, 67.46)):
                self.assertIn(f"{name} prints {printed} mJ of computation, for {recomputed}.", text)

    def test_a_node_costs_what_it_does_in_a_run(self):
        for profile in ("paper", "telosb", "telosb-tinyecc"):
            node = self.rows("node", "--cost", profile, "--neighbors", "4")["4"]
            (run,) = self.simulate({**clique(5, round=600), "cost": profile, "crypto": "model"})
            self.assertEqual((node["bytes_sent"], node["bytes_received"]), (str(103 + 123 * 4), str(226 * 4)))
            for metric in ("cpu_s", "compute_mj", "radio_mj"):
                self.assertAlmostEqual(5 * float(node[metric]), float(run[metric]), places=5)

    def test_a_cost_file_is_a_profile_too(self):
        row = self.rows("pair", "--cost", self.write("my costs.yaml", PROFILE))["EPKI"]
        self.assertEqual((float(row["compute_mj"]), float(row["radio_mj"])), (4, 318))

    def test_bad_input_is_named(self):
        self.assertIn('did you mean "telosb"', self.tinyake("costs", "--cost", "telsob", status=2).stderr)
        self.assertIn("--neighbors", self.tinyake("costs", "--neighbors", "many", status=2).stderr)
        broken = self.write("broken.yaml", PROFILE.replace("1 uJ", "1 m"))
        self.assertIn("broken.yaml:3", self.tinyake("costs", "--cost", broken, status=2).stderr)
