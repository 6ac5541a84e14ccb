"""Each neighbor pair without a key has one cause, and it is the fault that the scenario was given."""
from collections import Counter

from harness import Case, clique

CAUSES = ["loss", "queue", "table", "cpu", "refused", "absent", "timeout", "attack", "unconfirmed"]
ROOMY = {"queue": 100, "neighbors": 30}
FAULTS = [
    ("loss", {"radio.loss": 0.4}, {"retransmissions": 1}),
    ("loss", {"radio.loss": 0.6, "attackers": [{"kind": "eavesdrop"}]}, {}),
    ("queue", {"cost": "paper"}, {"queue": 2, "jitter": 1, "reply_jitter": 0.01, "round": 1000}),
    ("table", {}, {"neighbors": 2}),
    ("cpu", {"cost": "telosb-tinyecc"}, {"round": 20, "jitter": 1}),
    ("absent", {"events": [{"time": 0, "node": 0, "action": "off"}]}, {}),
    ("absent", {"events": [{"time": 200, "node": 0, "action": "reboot"}]}, {}),
    ("absent", {"boot_spread": 2000}, {}),
    ("timeout", {}, {"registration_timeout": 0.01}),
    ("attack", {"attackers": [{"kind": "jam"}]}, {}),
]


class Causes(Case):
    def causes(self, scenario):
        row = self.simulate({"crypto": "model", "cost": "none", "outputs": ["links"], **scenario})[0]
        self.links = self.table("out/detail/0-0/links.csv")
        of = {(link["from"], link["to"]): link["cause"] for link in self.links}
        for link in self.links:
            self.assertEqual(bool(link["cause"]), link["neighbor"] == "1" and link["state"] != "secure")
            self.assertEqual(link["cause"], of.get((link["to"], link["from"]), ""))
        counted = Counter(cause for (a, b), cause in of.items() if cause and a < b)
        self.assertEqual(counted, +Counter({cause: int(row[f"keyless_{cause}"]) for cause in CAUSES}))
        return counted

    def test_a_single_fault_is_the_only_cause(self):
        for scheme in ("tinyake", "hardened", "akai", "edhoc"):
            for cause, more, protocol in FAULTS:
                with self.subTest(scheme=scheme, more=more, protocol=protocol):
                    self.assertEqual(set(self.causes({**clique(6, scheme=scheme, **{**ROOMY, **protocol}), **more})), {cause})

    def test_key_rings_that_share_no_key_are_refused(self):
        for nodes in (6, 25):
            self.assertEqual(set(self.causes(clique(nodes, scheme="predistribution", options={"pool": 10000, "ring": 20}))), {"refused"})

    def test_a_key_that_is_deleted_before_the_scoring_is_no_lost_handshake(self):
        late = {**clique(6, scheme="epki", retransmissions=60, round=2000), "boot_spread": 1900, "radio.loss": 0.6}
        self.assertEqual(set(self.causes(late)), {"unconfirmed"})

    def test_attackers_are_blamed_for_what_they_do_under_each_radio(self):
        for model in ("disk", "tossim", "ieee802154"):
            for kind in ("jam", "mitm", "flood"):
                with self.subTest(model=model, kind=kind):
                    scenario = {"topology": {"nodes": 4, "spacing": 3}, "radio.model": model, "cost": "paper", "protocol.scheme": "epki" if kind == "mitm" else "tinyake"}
                    self.assertEqual(set(self.causes({**scenario, "attackers": [{"kind": kind}]})), {"attack"})

    def test_explain_gives_the_cause_of_links_csv(self):
        crowded = {"topology.nodes": 16, "cost": "paper", "protocol": {"queue": 3, "neighbors": 5}, "attackers": [{"kind": "jam", "until": 10}]}
        self.assertGreater(len(self.causes(crowded)), 2)
        for cause, link in {link["cause"]: link for link in self.links}.items():
            said = self.tinyake("explain", "out", "--pair", f"{link['from']},{link['to']}")
            self.assertEqual(said.stderr, "")
            (self.assertIn if cause else self.assertNotIn)(f"Cause: {cause}", said.stdout)

    def test_run_says_that_a_node_is_cut_off(self):
        self.write("far.csv", "id,x,y\n0,0,0\n1,5,0\n2,0,5\n3,900,900\n")
        said = self.tinyake("run", self.write("a.yaml", {"topology.positions": "far.csv", "radio.model": "disk"}), "--out", "out")
        self.assertIn("1 of 4 nodes is cut off", said.stderr)
        self.assert_metrics(self.table("out/runs.csv")[0], secure_ratio=1, cut_off_nodes=1)
