"""EDHOC in a network, and what it brings with it: a scheme's options, and its own curve."""
import reference_protocol
from harness import Case, clique


def metrics(row):
    return list(row.values())[list(row).index("nodes"):]


class Edhoc(Case):
    def payloads(self, detail="0-0"):
        frames = reference_protocol.frames(self.read(f"out/detail/{detail}/frames.pcap"))
        return [frame.payload for frame in frames if 0x50 < frame.type < 0x54]

    def test_by_reference_the_messages_have_the_sizes_that_rfc_9528_lists(self):
        (row,) = self.simulate({**clique(2, scheme="edhoc", options={"credentials": "reference"}), "outputs": ["pcap"]})
        self.assertEqual([len(payload) for payload in self.payloads()], [37, 45, 19])
        self.assert_metrics(row, scalar_mults=8, confirmed_pairs=1)

    def test_ids_of_any_size_get_keys_with_either_kind_of_credential_and_back_end(self):
        self.write("places.csv", "id,x,y\n" + "".join(f"{id},{i},0\n" for i, id in enumerate((0, 23, 24, 47, 48, 65000))))
        scenario = {**clique(6, scheme="edhoc", retransmissions=2), "topology": {"positions": "places.csv"}, "cost": "none"}
        rows = self.simulate(scenario, "--sweep=protocol.options.credentials=value,reference", "--sweep=crypto=openssl,model")
        for real, model, mults in ((rows[0], rows[1], 12), (rows[2], rows[3], 8)):
            self.assert_metrics(real, confirmed_pairs=15, scalar_mults=15 * mults)
            self.assertEqual(metrics(real), metrics(model))

    def test_no_outsider_gets_a_key_and_a_capture_opens_no_past_stage(self):
        attackers = [{"kind": kind} for kind in ("mitm", "forge", "impersonate", "replay")]
        scenario = {**clique(3, scheme="edhoc", stages=2), "crypto": "model", "cost": "none",
                    "cases": {"active": {"attackers": attackers}, "capture": {"attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": 0, "time": 700}]}}}
        rows = self.simulate(scenario, "--sweep=protocol.options.credentials=value,reference")
        for row in rows:
            self.assert_metrics(row, exposed_keys=0, exposed_past_keys=0)
        self.assertEqual([float(row["captured_keys"]) for row in rows], [0, 0, 4, 4])

    def test_it_brings_its_own_curve_and_refuses_another(self):
        resolved = self.tinyake("check", self.write("a.yaml", clique(2, scheme="edhoc"))).stdout
        self.assertRegex(resolved, r"curve: secp256r1.*\n  compressed: true")
        said = self.tinyake("check", "a.yaml", "--set", "protocol.curve=secp160r1", status=2).stderr
        self.assertRegex(said, "^--set protocol.curve=secp160r1: edhoc refuses .* secp256r1")

    def test_in_a_sweep_each_scheme_has_its_own_curve_and_options(self):
        scenario = {**clique(2, options={"credentials": "reference"}), "crypto": "model"}
        alone = [self.simulate(scenario, f"--set=protocol.scheme={scheme}")[0] for scheme in ("edhoc", "tinyake")]
        swept = self.simulate(scenario, "--sweep=protocol.scheme=edhoc,tinyake", out="swept")
        self.assertEqual(list(map(metrics, swept)), list(map(metrics, alone)))
        table = self.tinyake("run", "swept/scenario.yaml", "--out", "again").stdout
        self.assertRegex(table, "(?s)credentials reference.*edhoc on secp256r1")
        self.assertEqual(self.read("again/runs.csv"), self.read("swept/runs.csv"))
        said = self.tinyake("run", "study.yaml", "--out", "out", "--extend", "--sweep=protocol.scheme=edhoc,tinyake").stderr
        self.assertRegex(said, r"\b1 of")
        self.assertEqual(self.read("out/runs.csv"), self.read("swept/runs.csv"))

    def test_a_wrong_option_is_refused_at_its_line(self):
        for options, cause in (("credential: value", 'did you mean "credentials"'), ("credentials: 3", "one of value, reference")):
            self.write("a.yaml", f"protocol:\n  scheme: edhoc\n  options:\n    {options}\n")
            self.assertRegex(self.tinyake("check", "a.yaml", status=2).stderr, f"^a.yaml:4:.*{cause}")
