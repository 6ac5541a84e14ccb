"""Readings that travel to a sink: against closed forms, and against the real CTP.

radio-models/tossim/collection.csv is from TinyOS's CTP in TOSSIM, as docs/background/collection.md describes.
"""
import csv
import statistics

import plugins
from harness import DATA, ROOT, Case, needs_data

TOSSIM = ROOT / "tests/end-to-end/radio-models/tossim"
LOSSES = [f"readings_{fate}" for fate in ("no_route", "queue_full", "tries_used_up", "node_died", "looped", "unopened", "under_way")]


def mean(rows, name):
    return statistics.mean(float(row[name]) for row in rows)


class Collecting(Case):
    def simulate(self, scenario, *arguments):
        rows = super().simulate({"crypto": "model", **scenario}, *arguments)
        for row in rows:
            self.assertEqual(sum(int(row[fate]) for fate in ("readings_delivered", *LOSSES)), int(row["readings_made"]))
        return rows

    def chain(self, nodes, **traffic):
        """Each node hears only the two beside it."""
        positions = self.write("chain.csv", "id,x,y\n" + "".join(f"{node},{25 * node},0\n" for node in range(nodes)))
        return {"topology": {"positions": positions}, "radio": {"model": "disk"}, "traffic": {"count": 10, **traffic}}

    def of_nodes(self, name):
        return [row[name] for row in self.table("out/detail/0-0/nodes.csv")]


class Chain(Collecting):
    def test_every_reading_arrives_once_and_hops_are_the_mean_distance(self):
        rows = self.simulate({**self.chain(8), "outputs": ["nodes"]}, "--sweep", "traffic.secure=true,false")
        for row in rows:
            self.assert_metrics(row, readings_made=70, readings_delivered=70, hops=4, sends_per_reading=4, reachable_ratio=1)
        self.assertEqual(rows[0]["secure_pairs"], "7")
        self.assertEqual(self.of_nodes("parent"), ["", *map(str, range(7))])
        self.assertEqual(self.of_nodes("hops"), ["", *map(str, range(1, 8))])

    def test_a_hop_takes_a_try_for_each_loss_of_the_frame_or_its_acknowledgment(self):
        scenario = {**self.chain(5, count=2000, period=5, senders=4), "protocol": {"retransmissions": 7, "round": 35}}
        for row in self.simulate(scenario, "--sweep", "radio.loss=0.1,0.3", "--sweep", "traffic.secure=true,false"):
            success = (1 - float(row["radio.loss"])) ** 2
            standard_error = ((1 - success) / 8000) ** 0.5 / success
            self.assert_metrics(row, readings_delivered=2000, hops=4)
            self.assertAlmostEqual(float(row["sends_per_reading"]) / 4, 1 / success, delta=4 * standard_error)

    def test_a_relay_that_goes_off_costs_exactly_the_readings_behind_it(self):
        scenario = {**self.chain(6), "outputs": ["nodes"], "events": [{"time": 600, "node": 3, "action": "off"}]}
        for secure in ("true", "false"):
            (row,) = self.simulate(scenario, "--set", f"traffic.secure={secure}")
            self.assertEqual(self.of_nodes("readings_made")[1:], ["10", "10", "5", "10", "10"])
            self.assertEqual(self.of_nodes("readings_delivered")[1:], ["10", "10", "5", "5", "5"])
            self.assert_metrics(row, live_senders=4, reachable_ratio=0.5)

    def test_each_node_reports_to_the_nearer_of_two_sinks(self):
        (row,) = self.simulate({**self.chain(4, sinks=[0, 3]), "outputs": ["nodes"]})
        self.assert_metrics(row, readings_made=20, readings_delivered=20)
        (row,) = self.simulate({**self.chain(10, sinks=[0, 9], senders=[1, 2, 3, 6, 7, 8])})
        self.assert_metrics(row, readings_delivered=60, hops=2)

    def test_readings_turn_to_the_other_sink_when_one_goes_off(self):
        scenario = {**self.chain(6, sinks=[0, 5], senders=1, count=20), "events": [{"time": 600, "node": 0, "action": "off"}]}
        (row,) = self.simulate(scenario)
        self.assertGreaterEqual(int(row["readings_delivered"]), 19)  # one may use up its tries on the dead sink

    def test_each_hop_pays_for_sealing_and_opening(self):
        """A port, a header and 20 bytes make two blocks, and 19 bytes more make four. CCM takes each twice."""
        scenario = {**self.chain(2, count=100), "cost": "telosb"}
        short, long = self.simulate(scenario, "--sweep", "traffic.payload=20,39")
        self.assertAlmostEqual(float(long["sealing_s"]) - float(short["sealing_s"]), 100 * 2 * 4 * 14335 / 2**22, 6)
        (plain,) = self.simulate(scenario, "--set", "traffic.secure=false")
        self.assert_metrics(plain, cpu_cycles=0)
        self.assertAlmostEqual(float(short["latency_s"]) - float(plain["latency_s"]), 0.056, delta=0.004)

    def test_the_longest_reading_arrives(self):
        (row,) = self.simulate(self.chain(3, payload=92))
        self.assert_metrics(row, delivery_ratio=1)


class Everywhere(Collecting):
    def test_every_scheme_and_a_plug_in_carry_readings(self):
        plug_in = plugins.build(self, plugins.EXAMPLE, "example.so")
        schemes = [row["scheme"] for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines())]
        self.assertGreaterEqual(len(schemes), 11)
        for scheme in (*schemes, "example"):
            with self.subTest(scheme):
                options = {"options": {"pool": 20, "ring": 15}} if scheme == "predistribution" else {}
                scenario = {**self.chain(3), "crypto": "auto", "protocol": {"scheme": scheme, **options}}
                (row,) = self.simulate(scenario, f"--load={plug_in}")
                self.assert_metrics(row, readings_delivered=20, hops=1.5)

    def test_every_radio_model_carries_them_awake_and_asleep(self):
        scenario = {"topology": {"nodes": 9, "spacing": 25}, "protocol": {"retransmissions": 2, "round": 100}, "traffic": {"count": 10},
                    "sweep": {"radio.model": ["tossim", "ieee802154", "disk", "cc2420"], "radio.wake_interval": ["never", "250 ms"]}}
        rows = self.simulate(scenario)
        for awake, asleep in zip(rows[::2], rows[1::2], strict=True):
            with self.subTest(awake["radio.model"]):
                self.assert_metrics(awake, readings_delivered=80)
                self.assert_metrics(asleep, readings_delivered=80)
                self.assertLess(float(asleep["total_mj"]), float(awake["total_mj"]) / 3)

    def test_measured_links_are_chosen_by_their_tries_and_not_by_hops(self):
        links = "from,to,prr\n" + "".join(f"{a},{b},{prr}\n{b},{a},{prr}\n" for a, b, prr in [(0, 1, 1), (1, 2, 1), (0, 2, 0.3)])
        (row,) = self.simulate({"topology": {"links": self.write("links.csv", links)}, "traffic": {"count": 200, "senders": 2, "secure": False}})
        self.assert_metrics(row, readings_delivered=200)
        self.assertGreater(float(row["hops"]), 1.9)

    def test_a_small_table_keeps_the_links_that_it_routes_over(self):
        """Each node hears up to 20 others, and has room for 4."""
        scenario = {"runs": 6, "cost": "none", "topology": {"nodes": 25}, "radio": {"model": "disk", "range": 60},
                    "protocol": {"scheme": "hardened", "neighbors": 4, "admit": "always", "stages": 3, "usage": 1800},
                    "traffic": {"start": 1200}}
        rows = self.simulate(scenario)
        self.assertGreater(mean(rows, "table_drops"), 100)
        self.assertGreater(mean(rows, "delivery_ratio"), 0.98)

    def test_a_child_that_seals_under_a_wiped_key_is_soon_told(self):
        """The answer to a probe is often lost here. The parent has then wiped the old key, and acknowledges what it cannot open."""
        scenario = {**self.chain(2, period=10, start=900), "runs": 30, "cost": "none", "radio": {"model": "disk", "loss": 0.3},
                    "protocol": {"scheme": "hardened", "retransmissions": 5, "stages": 4}}
        del scenario["traffic"]["count"]
        rows = self.simulate(scenario)
        self.assertLess(mean(rows, "readings_unopened") / mean(rows, "readings_made"), 0.005)


@needs_data("casino-lab.txt")
class Ctp(Collecting):
    def field(self, gains, **traffic):
        return self.simulate({"runs": 3, "boot_spread": 1, "topology": {"gains": str(gains)},
                              "radio": {"noise": str(DATA / "casino-lab.txt")}, "traffic": {"count": 10, **traffic}})

    def test_without_keys_the_tree_is_as_good_as_ctps(self):
        with open(TOSSIM / "collection.csv", newline="") as file:
            expected = [row for row in csv.DictReader(file) if row["period_s"] == "60" and (TOSSIM / row["gain_file"]).is_file()]
        self.assertEqual(len(expected), 3)
        for ctp in expected:
            with self.subTest(gains=ctp["gain_file"], sink=ctp["sink"]):
                rows = self.field(TOSSIM / ctp["gain_file"], sinks=int(ctp["sink"]), secure=False)
                self.assertGreater(mean(rows, "delivery_ratio"), 0.99)
                for name in ("hops", "sends_per_reading"):
                    self.assertAlmostEqual(mean(rows, name) / float(ctp[name]), 1, delta=0.25)

    def test_a_period_of_10_s_loses_no_more(self):
        self.assertGreater(mean(self.field(TOSSIM / "grid49.gain", period=10, count=30, secure=False), "delivery_ratio"), 0.99)

    def test_with_keys_the_grid_stays_above_98_percent(self):
        self.assertGreater(mean(self.field(TOSSIM / "grid49.gain"), "delivery_ratio"), 0.98)


class BadInput(Collecting):
    def test_each_gets_its_line_and_cause(self):
        for traffic, cause in [
            ("sinks: 9", "the sink 9 is not a node"),
            ("senders: [1, 12]", "the sender 12 is not a node"),
            ("senders: 0..3", "node 0 is a sink"),
            ("sinks: 0..8", "every node is a sink"),
            ("payload: 93", "traffic.payload.* 92"),
            ("start: 2 h", "traffic.start .* no time for readings"),
            ("period: 0", "traffic.period"),
        ]:
            with self.subTest(traffic):
                scenario = self.write("a.yaml", f"topology: {{nodes: 9}}\ntraffic:\n  {traffic}\n")
                self.assertRegex(self.tinyake("check", scenario, status=2).stderr, rf"a.yaml:3:\d+: .*{cause}")
