"""Runs on measured delivery ratios, and attackers that stand at a node."""
import csv
import gzip
import math

from harness import DATA, ROOT, Case, needs_data

INPUTS = ROOT / "tests/end-to-end/input/samples"
QUICK = {"crypto": "model", "cost": "none", "outputs": ["nodes", "links"]}
SPARSE = {"count": 2000, "period": "1 s", "jitter": "1 s"}
K7_HEAD = '{"start_date": "2020-02-28 23:59:00"}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n'


def both_ways(pairs, *cells):
    return "".join(",".join(map(str, (a, b, *cells))) + "\n" for pair in pairs for a, b in (pair, pair[::-1]))


class MeasuredCase(Case):
    def links(self, point=0):
        return {(int(row["from"]), int(row["to"])): row for row in self.table(f"out/detail/{point}-0/links.csv")}

    def delivered(self, point=0):
        return {link: int(row["received"]) / int(row["sent"]) for link, row in self.links(point).items() if int(row["sent"])}

    def run_on(self, text, **scenario):
        return self.simulate({**QUICK, "topology.links": self.write("links", text), **scenario})

    def assert_share(self, found, expected, tries):
        self.assertAlmostEqual(found, expected, delta=4 * math.sqrt(expected * (1 - expected) / tries))


class MeasuredLinks(MeasuredCase):
    def test_a_table_and_a_trace_deliver_their_ratios(self):
        quirks = (INPUTS / "quirks.k7").read_bytes()
        for content, channel, there in [((INPUTS / "delivery.txt").read_bytes(), 26, 0.9), (quirks, 26, 0.9), (gzip.compress(quirks), 11, 0.2)]:
            self.run_on(content, beacon=SPARSE, radio={"channel": channel})
            self.assertEqual({link: float(row["prr"]) for link, row in self.links().items()}, {(0, 1): there, (1, 0): 0.6})
            self.assert_share(self.delivered()[0, 1], there, 2000)
            self.assert_share(self.delivered()[1, 0], 0.6, 2000)
            self.assertEqual(self.links()[0, 1]["neighbor"], str(int(there >= 0.5)))

    def test_links_change_when_the_trace_says(self):
        """The first pass holds from the start. Node 0 sends at 1, 2, ... 100 s."""
        trace = K7_HEAD + ("2020-02-28 23:59:00,0,1,26,-70,1,100\n2020-02-28 23:59:20,0,2,26,-70,1,100\n"
                           "2020-02-28T23:59:30.5,0,1,26,,0,100\n2020-02-29 00:00:10.5,0,3,,-80,1,100\n"
                           "2020-02-29T01:00:00.5+01:00,0,2,26,-70,0,100\n2020-02-29 00:00:20,0,1,11,-70,1,100\n2020-03-01 00:00:00,0,4,26,-70,1,100\n")
        self.run_on(trace, beacon={"senders": 0, "count": 100, "period": "1 s"}, sweep={"topology.start": [0, 40, "1 h"]})
        received = [{to: int(row["received"]) for (_, to), row in self.links(point).items()} for point in range(3)]
        self.assertEqual(received, [{1: 30, 2: 60, 3: 30}, {1: 0, 2: 20, 3: 70}, {1: 0, 2: 0, 3: 100}])
        self.assertEqual([(row["prr"], row["gain_db"]) for row in self.links().values()], [("1", "-70"), ("1", "-70"), ("0", "")])

    def test_a_link_that_a_later_pass_lacks_is_held_or_dead(self):
        """Node 0 has passes at 0, 20, 40 and 60 s, and sends at 1, 2, ... 80 s. Node 3 has no later pass."""
        trace = "time,from,to,prr\n0,0,1,1\n0,0,2,1\n0,3,0,1\n20.5,0,1,1\n40.5,0,1,1\n60.5,0,4,1\n61.5,0,1,1\n62.5,0,2,1\n"
        self.run_on(trace, beacon={"senders": 0, "count": 80, "period": "1 s"}, sweep={"topology.missing": ["held", "dead"]})
        self.assertEqual([[int(self.links(point)[0, to]["received"]) for to in (1, 2, 4)] for point in (0, 1)], [[80, 80, 20], [80, 38, 20]])
        for more, warned in (({"topology.start": 30}, True), ({}, False), ({"topology.start": 30, "topology.missing": "held"}, False)):
            said = self.tinyake("check", self.write("a.yaml", {"topology.links": "links", **more})).stderr
            self.assertEqual("1 of 3 links are stale when the run begins" in said, warned)

    @needs_data("grenoble.k7.gz")
    def test_grenoble_has_stale_links_after_36_hours(self):
        scenario = {**QUICK, "topology": {"links": str(DATA / "grenoble.k7.gz"), "start": "36 h"}}
        self.assertIn("49 of 386 links are stale", self.tinyake("check", self.write("a.yaml", scenario)).stderr)
        rows = self.simulate({**scenario, "sweep": {"topology.missing": ["held", "dead"]}})
        self.assertEqual([row["neighbor_pairs"] for row in rows], ["157", "143"])

    def test_plain_times_hold_from_themselves(self):
        self.run_on("time_ms,from,to,prr (%)\n10500,0,2,100\n0,0,1,100\n", beacon={"senders": 0, "count": 30, "period": "1 s"})
        self.assertEqual([row["received"] for row in self.links().values()], ["30", "20"])

    def test_hidden_senders_collide_unless_one_is_3_db_louder(self):
        def delivered(table):
            self.run_on("from,to,prr,rssi\n" + table, beacon={"senders": "0,2", "count": 500}, radio={"model": "ieee802154"})
            return [self.delivered()[sender, 1] for sender in (0, 2)]

        # Both back off by 0 to 7 slots of 0.32 ms, so their frames of 3.5 ms always overlap.
        self.assertEqual(delivered("0,1,1,\n2,1,1,\n"), [0, 0])
        self.assertEqual(delivered("0,1,1,-80\n2,1,1,-82.9\n"), [0, 0])
        loud, faint = delivered("0,1,1,-80\n2,1,1,-83.1\n")
        self.assert_share(loud, 36 / 64, 500)  # unless the faint one is a slot ahead
        self.assertEqual(faint, 0)
        self.assertEqual(delivered("0,1,1,-80\n2,1,0,-60\n"), [0, 0])

    def test_carrier_sense_goes_by_the_models_rule_and_a_sender_is_deaf(self):
        def delivered(model, rssi):
            self.run_on("from,to,prr,rssi\n" + both_ways([(0, 1)], 1, rssi), beacon={"count": 500}, radio={"model": model})
            return self.delivered()[0, 1]

        self.assert_share(delivered("ieee802154", -90), 7 / 8, 500)  # all but equal back-offs
        self.assertGreater(delivered("tossim", -60), 0.9)
        self.assertEqual(delivered("tossim", ""), delivered("tossim", -60))
        self.assertLess(delivered("tossim", -90), 0.5)  # frames of 218 symbols, at random within 620

    def test_retries_follow_the_closed_form(self):
        pairs = [(2 * i, 2 * i + 1) for i in range(1000)]
        rows = self.run_on(both_ways(pairs, 0.7), protocol={"retransmissions": 0, "usage": 0}, sweep={"radio.retries": [0, 2]})
        for row, retries in zip(rows, (0, 2)):
            self.assert_share(float(row["secure_ratio"]), 0.7**2 * (1 - 0.3 ** (retries + 1)) ** 2, 1000)

    def test_every_scheme_keys_a_good_pair_awake_or_asleep(self):
        schemes = sorted({row["scheme"] for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines())} - {"predistribution"})
        rows = self.run_on(both_ways([(3, 8)], 1), protocol={"usage": 0, "retransmissions": 2},
                           sweep={"protocol.scheme": schemes, "radio.wake_interval": ["never", "128 ms"]})
        self.assertEqual({row["secure_ratio"] for row in rows}, {"1"})

    def test_only_a_link_that_is_loud_at_the_time_wakes_a_sleeper(self):
        self.run_on("time,from,to,prr,rssi\n0,0,1,0,-50\n0,0,2,0,-90\n5000,0,3,0,-50\n", beacon={"senders": 0, "count": 50, "period": "2 s"},
                    radio={"wake_interval": "512 ms"})
        _, loud, faint, later = (float(node["duty_cycle"]) for node in self.table("out/detail/0-0/nodes.csv"))
        self.assertAlmostEqual(faint, 11 / 512, delta=0.001)
        self.assertAlmostEqual(later, 11 / 512, delta=0.001)
        self.assertGreater(loud, 2 * faint)

    def test_names_and_positions_reach_explain_and_the_map(self):
        name = 'a"`id`@x'
        positions = self.write("p.csv", 'name,x,y,z\n"a""`id`@x",0,0,0\n=b,3,0,4\n')
        self.run_on('time,from,to,prr\n0,=b,"a""`id`@x",0.75\n0,"a""`id`@x",=b,1\n100,"a""`id`@x",=b,0\n', **{"topology.positions": positions})
        told = self.tinyake("explain", "out", "--pair", f"{name},=b").stdout
        for fact in (f"name of 0 +{name}", "5.0 m", "0 -> 1 +delivery ratio 1, and 0 from 100 s on", r"dead link \(it delivers 0\)", "yes: both links deliver"):
            self.assertRegex(told, fact)
        self.tinyake("plot", "out")
        drawn = next((self.folder / "out").rglob("map*.svg")).read_text()
        self.assertIn(name, drawn.replace("&quot;", '"'))
        self.assertIn(">=b<", drawn)

    def test_what_does_not_fit_is_refused_or_warned_of(self):
        self.write("links", "from,to,prr,channel\n0,1,1,11\n1,0,1,11\n0,2,1,12\n")
        for more, status, pattern in [
            ({}, 2, "radio.channel is 26, but links has only channels 11 to 12"),
            ({"radio.model": "disk"}, 2, "cannot use measured links"),
            ({"topology.gains": "links"}, 2, "not both"),
            ({"sweep": {"radio.noise": [-98, -90]}}, 2, "cannot be swept here: the file of measured links replaces it"),
            ({"radio.channel": 12}, 0, "1 of the 1 links .* in one direction only"),
            ({"radio": {"channel": 11, "tx_power": -5}}, 0, "radio.tx_power is ignored"),
            ({"radio.channel": 11, "topology.start": 5}, 0, "after the trace's end"),
        ]:
            self.assertRegex(self.tinyake("check", self.write("a.yaml", {"topology.links": "links", **more}), status=status).stderr, pattern)
        self.assertIn("only topology.links uses it", self.tinyake("check", self.write("a.yaml", "radio.channel: 11")).stderr)

    @needs_data("grenoble.k7.gz")
    def test_grenoble_delivers_what_was_measured(self):
        """On channel 26, it has 50 nodes, 359 links whose ratios sum to 323.42, and 157 pairs."""
        (row,) = self.simulate({**QUICK, "topology.links": str(DATA / "grenoble.k7.gz"), "beacon": {"count": 800, "period": "10 s", "jitter": "10 s"}})
        self.assert_metrics(row, nodes=50, neighbor_pairs=157)
        measured = {link: float(row["prr"]) for link, row in self.links().items()}
        self.assertEqual((len(measured), round(sum(measured.values()), 2)), (359, 323.42))
        self.assertLess(sum(abs(share - measured[link]) for link, share in self.delivered().items()) / 359, 0.02)


class AttackersAtANode(MeasuredCase):
    """On a chain, in which each node hears only the next."""

    def setUp(self):
        super().setUp()
        chain = [(10 * i, 10 * i + 10) for i in range(5)]
        self.topologies = [
            {"topology.links": self.write("links", both_ways(chain, 1))},
            {"topology.gains": self.write("gains", both_ways(chain, -70)), "radio.noise": -98},
            {"topology.positions": self.write("places", "".join(f"{10 * i},{25 * i},0\n" for i in range(6))), "radio.model": "disk"},
        ]

    def column(self, topology, name, *attackers):
        self.simulate({**QUICK, **topology, "attackers": list(attackers)})
        return [float(node[name]) for node in self.table("out/detail/0-0/nodes.csv")]

    def test_it_reaches_its_node_and_whom_that_reaches(self):
        for topology in self.topologies:
            rejected = self.column(topology, "rejected_frames", {"kind": "flood", "at": 10, "period": "10 s"})
            self.assertEqual([count > 0 for count in rejected], [True] * 3 + [False] * 3)

    def test_it_hears_what_its_node_hears(self):
        for topology in self.topologies:
            once = {**QUICK, **topology, "protocol": {"retransmissions": 0, "usage": 0}}
            replayed = [float(self.simulate({**once, "attackers": [{"kind": "replay", "at": node, "until": 60, "delay": 1}]})[0]["attack_frames"]) for node in (50, 20)]
            self.assertTrue(0 < replayed[0] < replayed[1], replayed)
            self.assertEqual(self.column(topology, "secure_ratio", {"kind": "eavesdrop", "at": 50}), self.column(topology, "secure_ratio"))

    def test_a_jammer_and_a_captor_take_the_node_that_they_stand_at(self):
        for topology in self.topologies:
            self.assertEqual(self.column(topology, "secure_pairs", {"kind": "jam", "at": 50})[3:], [1, 0, 0])
            for node, keys in ((0, 1), (20, 2)):
                (row,) = self.simulate({**QUICK, **topology, "attackers": [{"kind": "capture", "at": node, "time": 400}]})
                self.assert_metrics(row, captured_keys=2 * keys)

    def test_it_needs_a_node_that_exists(self):
        for attacker, pattern in (({}, '"at: 0"'), ({"position": [0, 0]}, '"at: 0"'), ({"at": 5}, "no node 5"), ({"at": 0, "position": [0, 0]}, "not both")):
            scenario = self.write("a.yaml", {**self.topologies[0], "attackers": [{"kind": "flood", **attacker}]})
            self.assertIn(pattern, self.tinyake("check", scenario, status=2).stderr)
