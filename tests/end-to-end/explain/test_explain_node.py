"""tinyake explain --node tells where a node's readings went, and agrees with readings.csv."""
import re
from collections import Counter

from harness import Case

# Node 40 reaches the sink only through 30, and that only through 20. The others have no path at all.
FIELD = "id,x,y,name\n10,0,0,sink\n20,10,0,near\n30,20,0,middle\n40,30,0,far\n50,500,0,alone\n60,900,0,twin\n61,905,0,other\n"
CHAIN = {
    "runs": 1, "crypto": "model", "topology": {"positions": "field.csv"}, "radio": {"model": "disk", "range": 12},
    "traffic": {"count": 40}, "outputs": ["readings", "nodes", "links"],
}
WORDS = {"no_route": "no route", "tries_used_up": "used up its tries", "queue_full": "queue was full", "node_died": "power went",
         "unopened": "never opened", "looped": "loop", "under_way": "still at", "delivered": "delivered to"}


def off(node, time="600 s"):
    return [{"time": time, "node": node, "action": "off"}]


class ExplainNode(Case):
    def setUp(self):
        super().setUp()
        self.write("field.csv", FIELD)

    def explain(self, node):
        """Holds the counts against readings.csv, unless the table was cut."""
        done = self.tinyake("explain", "out", "--node", node)
        self.assertIn("matches runs.csv", done.stdout)
        told = Counter()
        for count, words in re.findall(r"^ +(\d+)  ((?:lost|still|delivered).*); made", done.stdout, re.MULTILINE):
            (fate,) = [fate for fate, word in WORDS.items() if word in words]
            told[fate, re.search(r"node (\d+)", words)[1]] += int(count)
        stored = Counter((row["fate"], row["at"]) for row in self.table("out/detail/0-0/readings.csv") if row["origin"] == str(node))
        others = sum(map(int, re.findall(r"(\d+)  more with the fate", done.stdout)))
        self.assertEqual((told - stored, sum((stored - told).values())), (Counter(), others))
        return done.stdout

    def test_a_chain_that_works_and_nodes_without_a_path(self):
        self.simulate(CHAIN)
        told = self.explain(40)
        for words in ("40 made, 40 delivered (100%)", "3.0 hops", "40 -> 30 -> 20 -> 10, a sink"):
            self.assertIn(words, told)
        self.assertRegex(told, r"\n +30 +9\d% +1 +\d\d\.\d s +2760.0 s\n\(no route\) +\d% +1 +0.0 s")
        self.assertNotIn("because", told)
        self.assertEqual(self.tinyake("explain", "out", "--node", "far").stdout, told)
        self.assertIn("because node 50 had no neighbor", self.explain(50))
        self.assertIn("because no chain of neighbors led from node 60 to a sink", self.explain(60))

    def test_a_relay_that_is_off_is_named_however_far_away(self):
        self.simulate({**CHAIN, "events": off(20)})
        told = self.explain(40)
        self.assertIn("40 made, 5 delivered", told)
        self.assertEqual(set(re.findall(r"because ([^,\n]*)", told)), {"node 20 was off"})
        self.assertRegex(self.explain(20), r"(?s)last path +20, which is off.*\(off\) +78% +1 +600.0 s +2760.0 s")

    def test_an_empty_battery_is_named_with_its_time(self):
        late = [{"time": "1 h", "node": node, "action": "boot"} for node in (30, 40)]
        (run,) = self.simulate({**CHAIN, "traffic": {"secure": False}, "duration": "2.5 h", "battery": "40 mAh", "events": late})
        died_s = float(re.search(r"because the battery of node 20 ran out at (\S+) s", self.explain(30))[1])
        self.assertAlmostEqual(died_s, float(run["first_death_days"]) * 86400, delta=0.1)

    def test_a_missing_key_points_to_its_pair(self):
        self.simulate({**CHAIN, "events": [{"time": "400 s", "node": 30, "action": "boot"}], "traffic": {"count": 40, "start": "500 s"}})
        told = self.explain(30)
        self.assertIn("because nodes 30 and 20 had no working key, and no other path to a sink worked", told)
        self.assertEqual(re.findall(r"--pair (\S+)", told), ["30,20"])
        self.assertIn("Verdict: none", self.tinyake("explain", "out", "--pair", "30,20").stdout)

    def test_keys_that_differ_do_not_work(self):
        self.simulate({**CHAIN, "protocol": {"scheme": "epki"}, "attackers": [{"kind": "mitm", "position": [5, 0], "nodes": [10, 20], "until": "300 s"}]})
        (link,) = [row for row in self.table("out/detail/0-0/links.csv") if (row["from"], row["to"]) == ("20", "10")]
        self.assertEqual(link["state"], "mismatched")
        self.assertIn("nodes 20 and 10 had no working key", self.explain(20))

    def test_a_bad_link_is_given_with_its_tries(self):
        self.simulate({**CHAIN, "radio": {**CHAIN["radio"], "loss": 0.8}, "traffic": {"count": 600, "secure": False, "senders": [20]}})
        acknowledged, tries = map(int, re.search(r"the link from 20 to 10 was bad: (\d+) of its (\d+) tries", self.explain(20)).groups())
        self.assertAlmostEqual(acknowledged / tries, 0.2**2, delta=0.01)
        self.assertIn("only relays", self.explain(30))

    def test_a_full_queue(self):
        self.simulate({**CHAIN, "radio": {**CHAIN["radio"], "loss": 0.6}, "traffic": {"count": 200, "period": "50 ms", "secure": False}})
        self.assertRegex(self.explain(40), "lost at node 40, whose queue was full.*\n +because readings came faster")

    def test_a_jammer_is_named(self):
        self.simulate({**CHAIN, "attackers": [{"kind": "jam", "position": [35, 0], "time": "600 s"}]})
        self.assertIn("because an attacker was on the air at node 40", self.explain(40))

    def test_a_year_of_mishaps_is_told_in_a_few_lines(self):
        events = [{"time": f"{day} d", "node": 1 + day % 7, "action": action} for week in range(1, 360, 8) for day, action in ((week, "off"), (week + 7, "on"))]
        self.simulate({**CHAIN, "topology": {"nodes": 9, "spacing": 10}, "radio": {"model": "disk", "range": 12, "loss": 0.6}, "duration": "365 d",
                       "battery_empties": False, "traffic": {"period": "12 h", "secure": False}, "events": events})
        told = self.explain(8)
        self.assertIn("365.000 d", told)
        self.assertLess(len(told.splitlines()), 45)

    def test_the_story_of_a_pair_does_not_grow_with_the_traffic(self):
        stories = []
        for count in (10, 200):
            self.simulate({**CHAIN, "traffic": {"count": count}})
            header, rest = self.tinyake("explain", "out", "--pair", "20,30").stdout.split("\n\n", 1)
            self.assertGreater(int(re.search(r"left out +(\d+) frames", header)[1]), 2 * count)
            stories.append(rest)
        self.assertEqual(stories[0], stories[1])
        self.assertRegex(stories[0], "(?s)30  stores a key for 20.*30  has confirmed its key for 20.*Verdict: secure")

    def test_what_cannot_be_explained_is_refused(self):
        self.simulate({**CHAIN, "traffic": {"count": 1, "secure": False}})
        self.simulate({"topology": {"nodes": 2}, "runs": 1}, out="keys")
        self.simulate({"topology": {"nodes": 2}, "runs": 1, "beacon": {"count": 1}}, out="beacons")
        for words, message in (
            ("out --node 10", "node 10 is a sink"), ("out --node 11", "no node 11"), ("out --node nobody", "no node has that name"),
            ("out --pair 20,30", "traffic.secure is false"), ("out --pair 20,30 --node 20", "not both"), ("out", "--node 3"),
            ("keys --node 1", "no traffic section"), ("beacons --node 1", "sends beacons"),
        ):
            done = self.tinyake("explain", *words.split(), status=2)
            self.assertEqual(done.stdout, "")
            self.assertIn(message, done.stderr)
