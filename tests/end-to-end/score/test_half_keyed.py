"""half_keyed_s times all neighbor pairs, and not only those that got a key."""
from harness import Case, clique


class HalfKeyed(Case):
    def test_it_is_when_the_timeline_reaches_one_half(self):
        for more in ({}, {"radio.loss": 0.1}, {"boot_spread": 20}, {"protocol.stages": 2}):
            with self.subTest(more):
                self.write("a.yaml", {**clique(7), "crypto": "model", "outputs": ["timeline", "links"], **more})
                self.tinyake("run", "a.yaml", "--out", "out", "--force")
                half_s = float(self.table("out/runs.csv")[0]["half_keyed_s"])
                first = next(row for row in self.table("out/detail/0-0/timeline.csv") if float(row["secure_ratio"]) >= 0.5)
                self.assertAlmostEqual(half_s, float(first["time_s"]), 5)
                links = self.table("out/detail/0-0/links.csv")
                self.assertEqual([bool(row["keyed_s"]) for row in links], [row["state"] == "secure" for row in links])
                if "protocol.stages" not in more:
                    self.assertAlmostEqual(half_s, sorted(float(row["keyed_s"]) for row in links if row["keyed_s"])[21], 5)

    def test_it_is_empty_where_few_pairs_survive(self):
        row = self.simulate({**clique(10), "crypto": "model", "radio.loss": 0.5})[0]
        self.assertNotEqual(row["establish_s"], "")
        self.assertEqual(row["half_keyed_s"], "")
