"""The crypto back end changes no figure."""
import subprocess
from typing import Any

from harness import PROGRAM, Case, clique

SUITES = {"protocol.curve": ["secp160r1", "secp128r1"], "protocol.compressed": [False, True]}


class Backends(Case):
    def assert_all_agree(self, scenario: dict[str, Any]) -> list[dict[str, str]]:
        for crypto in ("openssl", "portable", "model"):
            rows = self.simulate(scenario, "--set", f"crypto={crypto}", out=crypto)
            self.assertEqual(self.read(f"{crypto}/runs.csv"), self.read("openssl/runs.csv"), crypto)
        self.assertTrue(all(int(row["secure_pairs"]) > 0 for row in rows))
        return rows

    def test_in_all_four_suites_under_noise(self) -> None:
        self.assert_all_agree({
            "runs": 2, "topology": {"layout": "random", "nodes": 9, "spacing": 15}, "radio": {"noise": "busy"},
            "cost": "telosb", "sweep": SUITES,
        })

    def test_with_a_slow_cpu_and_short_queues(self) -> None:
        (row,) = self.assert_all_agree({**clique(8, queue=3, retransmissions=2), "cost": "telosb-tinyecc"})
        self.assertGreater(int(row["queue_drops"]), 0)

    def test_under_loss_with_timeouts_and_late_boots(self) -> None:
        scenario = clique(8, retransmissions=3, neighbors=5, registration_timeout="100 s")
        (row,) = self.assert_all_agree({**scenario, "radio.loss": 0.3, "boot_spread": "200 s"})
        self.assertGreater(int(row["table_drops"]), 0)

    def test_with_a_kgc_folder_which_the_model_checks_but_does_not_use(self) -> None:
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0..2")
        scenario = {**clique(3), "outputs": ["pcap"]}
        self.assert_all_agree({**scenario, "kgc": "keys"})
        self.simulate({**scenario, "crypto": "model"}, out="seeded")
        self.assertEqual(self.read("model/detail/0-0/frames.pcap"), self.read("seeded/detail/0-0/frames.pcap"))

        refused = self.tinyake("check", self.write("four.yaml", {**clique(4), "kgc": "keys", "crypto": "model"}), status=2)
        self.assertIn("no certificate for node 3", refused.stderr)

    def test_the_model_gives_each_pair_a_key_of_its_own(self) -> None:
        self.simulate({**clique(12), "crypto": "model", "cost": "none", "outputs": ["keys"]})
        keys = self.table("out/detail/0-0/keys.csv")
        self.assertEqual((len(keys), len({key["key"] for key in keys})), (12 * 11, 12 * 11 // 2))

    def test_auto_runs_every_kind_of_scheme_and_gives_the_bytes_of_openssl(self) -> None:
        scenario = {**clique(2), "outputs": ["keys", "pcap"], "sweep": {"protocol.scheme": ["tinyake", "lssl-ecc", "edhoc"]}}
        for crypto in ("auto", "openssl"):
            self.simulate({**scenario, "crypto": crypto}, out=crypto)
        self.assertEqual(self.files("auto/detail"), self.files("openssl/detail"))

    def test_a_folder_from_when_openssl_was_the_default_goes_on_under_auto(self) -> None:
        study = self.write("study.yaml", clique(2))
        self.tinyake("run", study, "--out", "out", "--set", "crypto=openssl")
        self.assertIn("Nothing to do", self.tinyake("run", study, "--out", "out").stderr)
        self.assertIn("has 1 of 2 runs", self.tinyake("run", study, "--out", "out", "--set", "runs=2", "--extend").stderr)
        self.assertIn("crypto is auto, not model", self.tinyake("run", study, "--out", "out", "--set", "crypto=model", status=2).stderr)

    def test_a_long_sweep_says_what_the_model_would_take(self) -> None:
        study = self.write("study.yaml", {**clique(8), "runs": 10_000_000})
        with subprocess.Popen([PROGRAM, "run", study, "--jobs", "1"], cwd=self.folder, env=self.environment,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as running:
            first_line = running.stderr.readline()
            running.kill()
        self.assertRegex(first_line, "take about .* h .* with real cryptography, or about .* with --set crypto=model")
        self.assertEqual(self.tinyake("run", study, "--set", "runs=2", "--out", "short").stderr, "")

    def test_the_output_names_the_back_end_and_says_that_the_model_is_symbolic(self) -> None:
        study = self.write("study.yaml", clique(2))
        self.assertIn("crypto auto", self.tinyake("run", study, "--out", "real").stdout)
        self.assertIn("crypto model (symbolic)", self.tinyake("run", study, "--out", "one", "--set", "crypto=model").stdout)
        self.assertRegex(self.read("one/scenario.yaml").decode(), "crypto: model +# symbolic")
        self.assertIn("model (symbolic)", self.tinyake("run", study, "--out", "both", "--sweep", "crypto=openssl,model").stdout)
