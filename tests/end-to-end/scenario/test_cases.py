"""Cases, and sweeps into lists."""
from harness import Case
from sweeps import POSITIONS, SweepCase

BASE = {"name": "study", "runs": 2, "crypto": "model", "topology": {"layout": "random", "nodes": 6, "spacing": 15},
        "radio": {"noise": -98}}
FLOOD = [{"kind": "flood", "position": [10, 10]}]
MODERN = {"protocol.scheme": "hardened", "protocol.curve": "secp256r1", "protocol.compressed": True}
CASES = {
    **BASE,
    "attackers": FLOOD,
    "cases": {"calm": {"attackers": []}, "flooded": {}, "modern, \"new\"/2": MODERN},
    "sweep": {"attackers.0.period": ["2 s", "20 s"]},
    "outputs": ["nodes", "links", "timeline"],
}


def metrics(rows):
    """Without the columns that say which run it is."""
    return [list(row.values())[list(row).index("nodes") :] for row in rows]


class Cases(SweepCase):
    def test_each_point_is_the_scenario_that_it_stands_for(self):
        rows = self.simulate(CASES)
        self.assertEqual(list(rows[0])[:4], ["point", "run", "case", "attackers.0.period"])
        self.assertEqual([(row["case"], row["attackers.0.period"]) for row in rows[::2]],
                         [(name, period) for name in CASES["cases"] for period in ("2", "20")])
        floods = [{"attackers": [{**FLOOD[0], "period": period}]} for period in (2, 20)]
        alone = [{}, {}, *floods, *({**flood, **MODERN} for flood in floods)]
        self.assertEqual(metrics(rows), [row for each in alone for row in metrics(self.simulate({**BASE, **each}))])
        self.assertEqual(len({row["attack_frames"] for row in rows[:8:2]}), 3)

    def test_the_resolved_scenario_shards_and_resuming_give_the_same_folder(self):
        expected = self.reference(CASES)
        self.tinyake("run", "reference/scenario.yaml", "--out", "again")
        self.assert_files("again", expected)
        self.assertIn("Nothing to do", self.run_into("again").stderr)
        for number in (1, 2):
            self.run_into(f"s{number}", "--shard", f"{number}/2")
        self.tinyake("merge", "merged", "s1", "s2")
        self.assert_files("merged", expected)
        for change in ("attackers.0.position.0=11", "protocol.compressed=true"):
            self.assertIn("has other values" if "attackers" in change else "set by the cases",
                          self.run_into("again", "--set", change, status=2).stderr)

    def test_explain_and_plot_know_the_case(self):
        self.reference(CASES)
        told = self.tinyake("explain", "reference", "--point", "3", "--pair", "0,1").stdout
        self.assertIn("case = flooded (secp160r1), attackers.0.period = 20 s", told)
        self.tinyake("plot", "reference", "--metric", "secure_ratio", "--against", "attackers.0.period")
        self.assertIn("flooded", self.read("reference/secure_ratio-attackers.0.period.gp").decode())

    def test_the_command_line_chooses_cases_and_overrides_them(self):
        rows = self.simulate(CASES)
        chosen = self.simulate(CASES, "--sweep", "case=Flooded,calm")
        self.assertEqual(metrics(chosen), metrics(rows[4:8] + rows[:4]))
        calm = self.simulate(CASES, "--set", "case=calm")
        self.assertEqual(metrics(calm), metrics(rows[:2]))
        self.assertEqual({row["attack_frames"] for row in self.simulate(CASES, "--set", "attackers=[]")}, {"0"})

    def test_cases_may_differ_in_their_kind_of_topology(self):
        self.write("places.csv", POSITIONS)
        self.write("gains.txt", "gain 0 1 -60\ngain 1 0 -115\n")
        kinds = {"layout": {}, "field": {"topology.field": 20}, "places": {"topology.positions": "places.csv"},
                 "gains": {"topology.gains": "gains.txt"}}
        expected = self.reference({**BASE, "cases": kinds})
        alone = [{**BASE, "topology": {k: v for k, v in BASE["topology"].items() if k != "spacing" or name != "field"}, **keys}
                 for name, keys in kinds.items()]
        self.tinyake("run", "reference/scenario.yaml", "--out", "again")
        self.assert_files("again", expected)
        self.assertEqual(metrics(self.table("reference/runs.csv")), [row for each in alone for row in metrics(self.simulate(each))])

    def test_the_table_keeps_the_remarks_on_what_the_cases_set(self):
        self.reference({**BASE, "cases": {"a": {"radio.noise": "busy"}, "b": {"protocol.scheme": "nzma"}}})
        for remark in ("noise busy (synthetic)", "scheme nzma (reconstructed)"):
            self.assertIn(remark, self.printed)


class Members(Case):
    def test_events_and_positions_are_swept_together(self):
        event = {"time": 1, "node": 0, "action": "reboot"}
        rows = self.simulate({**BASE, "events": [event], "attackers": FLOOD,
                              "sweep": {"events.0.time": [100, 200], "attackers.0.position.0": [10, 900], "events.0.node": "1..2"}})
        alone = [{**BASE, "events": [{**event, "time": time, "node": node}], "attackers": [{"kind": "flood", "position": [x, 10]}]}
                 for time in (100, 200) for x in (10, 900) for node in (1, 2)]
        self.assertEqual(metrics(rows), [row for each in alone for row in metrics(self.simulate(each))])

    def test_a_member_follows_its_list_wherever_it_stands_in_the_file(self):
        resolved = self.tinyake("check", self.write("s.yaml", "attackers.0.period: 3\nattackers: [{kind: flood}]\n")).stdout
        self.assertIn("  - {kind: flood, period: 3 s}\n", resolved)


class BadInput(Case):
    def test_each_mistake_is_named_with_its_line(self):
        flood = "attackers: [{kind: flood}]\n"
        for text, line, words in [
            ("cases: [a, b]", 1, "cases takes names"),
            ("cases:\n  a: 3", 2, "a case takes keys"),
            ("cases:\n  a: {protocol.queu: 3}", 2, 'did you mean "protocol.queue"'),
            ("cases:\n  a: {runs: 3}", 2, "runs is the same for all cases"),
            ("cases:\n  a: {cases: {}}", 2, "cases is the same for all cases"),
            ("cases:\n  a: {seed: 3}\nsweep: {seed: 1..2}", 2, "seed is swept, so a case cannot set it"),
            ("cases:\n  a: {topology.field: 3}\nsweep: {topology.spacing: 1..2}", 2, "not both"),
            ("cases:\n  a: {protocol.queue: 3}\n  b: {beacon.count: 3}", 3, "beacon replaces protocol"),
            ("cases:\n  a: {}\n  b: {protocol.jitter: 1 h}", 3, "(in case b)"),
            ("cases: {calm: {}}\ncase: clam", 2, 'did you mean "calm"'),
            ("case: calm", 1, "has no cases"),
            (flood + "sweep: {attackers.1.period: [1]}", 2, "there is no attackers.1.period"),
            (flood + "attackers.1.period: 1", 2, "there is no attackers.1.period"),
            (flood + "sweep: {attackers.0.perod: [1]}", 2, 'did you mean "period"'),
            (flood + "sweep: {attackers.period: [1]}", 2, "name an entry"),
            (flood + "sweep: {attackers.0.period: [1, 3 m]}", 2, "attackers.0.period takes a time"),
            (flood + "sweep: {attackers.0.delay: [1]}", 2, "kind flood takes no delay"),
            (flood + "sweep: {attackers.0.position: [[1, 2]]}", 2, "such as attackers.0.position.0"),
            (flood + "sweep: {attackers: [[]]}", 2, "cannot be swept as a whole"),
            (flood + "sweep: {attackers.0.time: 1..900, attackers.0.period: 1..900}", 2, "too many versions"),
            ("protocol: {options: [a]}", 1, "name: value"),
            ("protocol.options: {a b: 1}", 1, "cannot be a name"),
            ("protocol.options.a: [1]", 1, "not a list"),
            ("protocol.options.a: 1\nprotocol: {options.A: 2}", 2, "is repeated"),
        ]:
            with self.subTest(text):
                refusal = self.tinyake("check", self.write("s.yaml", text), status=2).stderr
                self.assertTrue(refusal.startswith(f"s.yaml:{line}:"), refusal)
                self.assertIn(words, refusal)

    def test_only_an_impossible_combination_is_sent_to_cases(self):
        refusal = lambda sweep: self.tinyake("check", self.write("s.yaml", {"sweep": sweep}), status=2).stderr
        self.assertIn("combines protocol.round = 20 s with protocol.jitter = 30 s. To leave that out",
                      refusal({"seed": [1, 2], "protocol.round": [20, 150], "protocol.jitter": [10, 30]}))
        self.assertNotIn("cases", refusal({"seed": [1, 2], "protocol.round": [150, 20]}))
