"""readings.csv has one row for each reading, and is as safe as the other files of a run."""
import resource
from collections import Counter

from harness import Case

# Node 40 reaches the sink only through 30, and that only through 20.
CHAIN = {
    "runs": 2, "crypto": "model", "topology": {"positions": "chain.csv"}, "radio": {"model": "disk", "range": 12},
    "traffic": {"period": "60 s", "count": 20}, "outputs": ["readings"],
}
FATES = ("delivered", "no_route", "queue_full", "tries_used_up", "node_died", "looped", "unopened", "under_way")
FILE = "out/detail/0-0/readings.csv"


class ReadingsFile(Case):
    def setUp(self):
        super().setUp()
        self.write("chain.csv", "id,x,y\n10,0,0\n20,10,0\n30,20,0\n40,30,0\n")

    def test_a_chain_delivers_each_reading_once_over_its_distance(self):
        self.simulate(CHAIN)
        rows = self.table(FILE)
        self.assertEqual(list(rows[0]), ["origin", "sequence", "made_s", "delivered_s", "hops", "fate", "at", "ended_s"])
        self.assertEqual(sorted((int(row["origin"]), int(row["sequence"]), int(row["hops"]), row["fate"], row["at"]) for row in rows),
                         [(10 + 10 * hops, sequence, hops, "delivered", "10") for hops in (1, 2, 3) for sequence in range(20)])
        for row in rows:
            self.assertTrue(300 <= float(row["made_s"]) - 60 * int(row["sequence"]) < 360, row)
            self.assertTrue(0.001 < float(row["delivered_s"]) - float(row["made_s"]) < 1, row)

    def test_its_fates_are_those_that_runs_csv_counts(self):
        run = self.simulate({**CHAIN, "traffic": {"count": 40}, "events": [{"time": "600 s", "node": 30, "action": "off"}]})[0]
        rows = self.table(FILE)
        self.assertEqual(Counter(row["fate"] for row in rows), +Counter({fate: int(run[f"readings_{fate}"]) for fate in FATES}))
        self.assertEqual(len({(row["origin"], row["sequence"]) for row in rows}), int(run["readings_made"]))
        cut_off = [row for row in rows if row["origin"] == "40" and float(row["made_s"]) > 600]
        self.assertEqual({(row["delivered_s"], row["at"], row["hops"]) for row in cut_off}, {("", "40", "0")})

    def test_times_keep_their_microseconds_after_years(self):
        traffic = {"start": "125000000 s", "period": "1.000001 s", "count": 3, "secure": False, "senders": [20]}
        self.write("chain.csv", "id,x,y\n10,0,0\n20,10,0\n")
        self.simulate({**CHAIN, "runs": 1, "duration": "1460 d", "battery_empties": False, "traffic": traffic})
        made_us = [int(row["made_s"].replace(".", "")) for row in self.table(FILE)]
        self.assertGreater(made_us[0], 125e12)
        self.assertEqual([each - made_us[0] for each in made_us], [0, 1000001, 2000002])

    def test_it_is_the_same_with_any_number_of_jobs_and_changes_no_result(self):
        lossy = {**CHAIN, "radio": {**CHAIN["radio"], "loss": 0.3}, "sweep": {"protocol.retransmissions": [1, 2]}}
        results = self.simulate(lossy, "--jobs", 1)
        self.simulate(lossy, "--jobs", 3, out="other")
        self.assertEqual(self.files("out"), self.files("other"))
        self.assertEqual(len([name for name in self.files("out") if name.endswith("readings.csv")]), 4)
        self.assertEqual(self.simulate({**lossy, "outputs": []}, out="without"), results)

    def test_a_file_that_was_cut_short_never_has_its_name_and_is_made_again(self):
        self.simulate({**CHAIN, "traffic": {"count": 300}}, out="whole")
        command = ("run", "study.yaml", "--out", "out", "--jobs", 1)
        limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))
        self.assertIn("readings.csv", self.tinyake(*command, status=1, preexec_fn=limit).stderr)
        self.assertFalse((self.folder / FILE).exists())
        self.tinyake(*command)
        self.assertEqual(self.files("out"), self.files("whole"))
        self.write(FILE, self.read(FILE)[:-50])
        self.tinyake(*command)
        self.assertEqual(self.files("out"), self.files("whole"))

    def test_it_needs_traffic(self):
        done = self.tinyake("run", self.write("study.yaml", "runs: 1\noutputs: [readings]\n"), status=2)
        self.assertRegex(done.stderr, r"study.yaml:2.*add a traffic section")
