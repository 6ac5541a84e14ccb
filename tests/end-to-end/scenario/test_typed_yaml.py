"""YAML as people type it resolves to the same scenario as its plain spelling."""
from harness import Case


class TypedYaml(Case):
    def resolved(self, text):
        self.tinyake("run", self.write("a.yaml", "runs: 1\ncrypto: model\ntopology: {nodes: 2}\n" + text),
                     "--out", "out", "--force", "--quiet")
        return self.read("out/scenario.yaml")

    def refusal(self, text):
        return self.tinyake("check", self.write("a.yaml", text), status=2).stderr

    def test_merge_keys(self):
        bases = "cases:\n  a: &a {protocol.queue: 3, protocol.round: 50}\n  b: &b {protocol: {queue: 4, retransmissions: 2}}\n"
        for merged, plain in [
            ("{<<: *a}", "{protocol: {queue: 3, round: 50}}"),
            ("{<<: *a, protocol.queue: 5}", "{protocol: {queue: 5, round: 50}}"),
            ("{protocol.queue: 5, <<: *a}", "{protocol: {queue: 5, round: 50}}"),
            ("{<<: *b, protocol.queue: 5}", "{protocol: {queue: 5, retransmissions: 2}}"),
            ("{<<: *b, protocol: {queue: 5}}", "{protocol: {queue: 5}}"),
            ("{<<: [*a, *b]}", "{protocol: {queue: 3, round: 50, retransmissions: 2}}"),
            ("{<<: [*b, *a]}", "{protocol: {queue: 4, round: 50, retransmissions: 2}}"),
            ("{<<: {<<: *a, protocol: {queue: 6}}}", "{protocol: {queue: 6, round: 50}}"),
        ]:
            with self.subTest(merged):
                self.assertEqual(self.resolved(f"{bases}  c: {merged}"), self.resolved(f"{bases}  c: {plain}"))
        self.assertEqual(self.resolved("attackers: [&f {kind: flood, period: 20}, {<<: *f, period: 30}]"),
                         self.resolved("attackers: [{kind: flood, period: 20}, {kind: flood, period: 30}]"))

    def test_only_blocks_are_merged(self):
        for text, words in [("<<: 3", "a.yaml:1:1: << takes a block"), ("<<: [[{}]]", "<< takes a block"),
                            ('"<<": {runs: 1}', "unknown key"), ("<<: {}\n<<: {}", "is repeated")]:
            self.assertIn(words, self.refusal(text))

    def test_days_and_times_in_parts(self):
        for typed, plain in [("1 min 30 s", "90"), ("1h30min", "5400"), ("31 s 118 ms", "31.118"), ("0.25 d", "21600"),
                             ("0.5 days", "43200"), ("0 day 2 h 1 s", "7201")]:
            with self.subTest(typed):
                self.assertEqual(self.resolved(f"protocol.round: {typed}"), self.resolved(f"protocol.round: {plain}"))
        self.assertIn(b"604800 s", self.resolved("protocol.round: 7 d"))

    def test_no_advice_names_another_value(self):
        times = ["1 min 30", "30 s 1 min", "1 min 1 min", "1 minute 30 seconds", "1 min -30 s", "2 hours and a half", "50%"]
        for text in [f"protocol.round: {each}" for each in times] + ["topology.spacing: 5 feet 3 inches", "radio.tx_power: -30 dBW"]:
            with self.subTest(text):
                self.assertRegex(self.refusal(text), "wrong unit|not a number")
                self.assertNotIn("did you mean", self.refusal(text))
