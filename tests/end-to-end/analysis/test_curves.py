"""Where schemes differ in their curve, every label says so."""
from harness import clique
from plots import PlotCase

BASE = {**clique(2), "crypto": "model", "runs": 2}
MARKED = ("tinyake (secp160r1)", "edhoc (secp256r1)")


class Curves(PlotCase):
    def run_study(self, out="out", **changes):
        return self.tinyake("run", self.write("study.yaml", {**BASE, **changes}), "--out", out).stdout

    def test_a_sweep_of_schemes_is_marked_everywhere(self):
        printed = self.run_study(sweep={"protocol.scheme": ["tinyake", "edhoc", "tinypk"], "protocol.retransmissions": [0, 1]})
        self.plot()
        compared = self.tinyake("compare", "out", "--against", "protocol.scheme=tinyake", "--marginal").stdout
        best = self.tinyake("best", "out", "--where", "protocol.retransmissions=0", "--least", "cpu_s").stdout
        for text in printed, compared, best, self.labels("figure"), self.read("out/report.html").decode():
            for label in (*MARKED, "tinypk (reconstructed)"):
                self.assertIn(label, text)
        lines = self.tinyake("compare", "out", "--csv").stdout.splitlines()
        self.assertEqual(lines[0], "point,protocol.scheme,protocol.retransmissions,mean,mean_ci95_low,mean_ci95_high,curve")
        self.assertEqual([(line.split(",")[1], line.split(",")[-1]) for line in lines[1::2]], [("tinyake", "secp160r1"), ("edhoc", "secp256r1"), ("tinypk", "")])
        for key, curves in ("protocol.scheme=tinyake", ["secp256r1", ""]), ("protocol.retransmissions", ["mixed"]):
            lines = self.tinyake("compare", "out", "--against", key, "--marginal", "--csv").stdout.splitlines()
            self.assertEqual([line.split(",")[-1] for line in lines], ["curve", *curves])

    def test_cases_are_marked_and_one_that_sets_the_curve_overrides_the_schemes(self):
        printed = self.run_study(cases={"ours": {}, "theirs": {"protocol": {"scheme": "edhoc"}}})
        self.assertRegex(printed, r"\nours \(secp160r1\) .*\ntheirs \(secp256r1\) ")
        printed = self.run_study("both", cases={"own": {}, "equal": {"protocol": {"curve": "secp256r1"}}}, sweep={"protocol.scheme": ["lssl-ecc", "edhoc"]})
        self.assertRegex(printed, r"\nequal \(secp256r1\) +lssl-ecc \(reconstructed, by default secp160r1\) ")

    def test_on_one_curve_nothing_is_marked(self):
        printed = self.run_study(protocol={"curve": "secp256r1"}, sweep={"protocol.scheme": ["lssl-ecc", "edhoc"]})
        self.assertNotIn("secp256r1)", printed)
        self.assertNotIn("curve", self.tinyake("compare", "out", "--csv").stdout)

    def test_folders_that_are_plotted_together_are_marked(self):
        for scheme in "tinyake", "edhoc":
            self.run_study(scheme, protocol={"scheme": scheme}, sweep={"protocol.retransmissions": [0, 1]})
        self.tinyake("plot", "tinyake", "edhoc", "--out", "out", "--metric", "cpu_s", "--name", "both")
        self.assertLessEqual(set(MARKED), set(self.labels("both")))
