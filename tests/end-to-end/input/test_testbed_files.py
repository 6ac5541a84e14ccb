"""Positions, gains and noise in the shapes in which testbeds and other tools publish them."""
import math

from harness import DATA, ROOT, Case, needs_data

INPUTS = ROOT / "tests/end-to-end/input/samples"
BEACON = {"beacon": {"count": 1}, "radio": {"noise": -98}, "outputs": ["nodes", "links"]}

NEWER_COOJA = """<?xml version="1.0" encoding="UTF-8"?>
<simconf version="2023090101"><simulation>
  <motetype><description>a &amp; b</description>
    <mote><interface_config>Position <pos x="-3" y="4.0E0" z="12"/></interface_config>
          <interface_config>MoteID <id> 7 </id></interface_config></mote>
    <mote><interface_config>Position <pos x="0" y="0"/></interface_config>
          <interface_config>MoteID <id>2</id></interface_config></mote>
  </motetype></simulation>
  <plugin><plugin_config><mote>0</mote></plugin_config><bounds x="1" y="1"/><z>3</z></plugin>
</simconf>
"""


def place(node):
    return [float(node[axis]) for axis in "xyz"]


class TestbedFiles(Case):
    def detail(self, table, **topology):
        self.simulate({**BEACON, "topology": {key: str(file) for key, file in topology.items()}})
        return self.table(f"out/detail/0-0/{table}.csv")

    def check(self, key, file, **more):
        return self.tinyake("check", self.write("a.yaml", {"radio.noise": -98, key: str(file), **more}))

    def test_each_shape_of_position_file_has_two_nodes_25_m_from_the_first(self):
        for name in ("degrees-with-notes.csv", "degrees-long-names.csv", "feet.csv", "addresses-and-heights.csv", "no-ids.csv",
                     "note-on-two-lines.csv", "three-motes.csc"):
            with self.subTest(name):
                nodes = self.detail("nodes", positions=INPUTS / name)
                self.assertEqual([node["node"] for node in nodes], list("123" if name.endswith("csc") else "012"))
                self.assertEqual([round(math.dist(place(nodes[0]), place(node)), 1) for node in nodes], [0, 25, 25])

    def test_newer_cooja_has_positions_as_attributes_within_the_mote_type(self):
        nodes = self.detail("nodes", positions=self.write("a.csc", NEWER_COOJA))
        self.assertEqual([(node["node"], place(node)) for node in nodes], [("2", [0, 0, 0]), ("7", [-3, 4, 12])])

    def test_degrees_give_great_circle_distances_anywhere(self):
        def haversine(a, b):
            (north, east), (other_north, other_east) = map(math.radians, a), map(math.radians, b)
            half = math.sin((north - other_north) / 2) ** 2 + math.cos(north) * math.cos(other_north) * math.sin((east - other_east) / 2) ** 2
            return 2 * 6371008.8 * math.asin(math.sqrt(half))

        for spots in ([(-16.8, 179.999), (-16.801, -179.998), (-16.79, 180)], [(89.999, 0), (89.999, 180), (89.998, 90)]):
            nodes = self.detail("nodes", positions=self.write("a.csv", "lon,lat\n" + "".join(f"{e},{n}\n" for n, e in spots)))
            for a, b in ((0, 1), (0, 2), (1, 2)):
                self.assertAlmostEqual(math.dist(place(nodes[a]), place(nodes[b])), haversine(spots[a], spots[b]), delta=0.005)

    def test_height_counts_as_distance(self):
        radio = {"path_loss": {"shadowing": 0, "asymmetry": 0, "exponent": 3, "reference": 40}}
        self.simulate({**BEACON, "radio": radio, "topology.positions": self.write("a.csv", "x,y,height (ft)\n0,0,0\n6,0,26.24672\n")})
        self.assertEqual([float(link["gain_db"]) for link in self.table("out/detail/0-0/links.csv")], [-70, -70])

    def test_names_stay_text_and_read_back(self):
        names = ["=1+1", 'door, "left"', "m3-1", "0012", "étage #2"]
        text = "name,x,y,z\n" + "".join('"{}",{},0,1.5\n'.format(name.replace('"', '""'), i) for i, name in enumerate(names))
        nodes = self.detail("nodes", positions=self.write("a.csv", text))
        self.assertEqual([node["name"] for node in nodes], ["'=1+1", *names[1:]])
        self.assertEqual(self.detail("nodes", positions=self.write("b.csv", self.read("out/detail/0-0/nodes.csv"))), nodes)

    def test_links_between_names_follow_the_position_file(self):
        gains = self.write("g.csv", "from,to,gain\nb,a,-60\n")
        links = self.detail("links", gains=gains, positions=self.write("p.csv", "id,name,x,y\n4,a,0,0\n9,b,1,1\n"))
        self.assertEqual([(link["from"], link["to"]) for link in links], [("9", "4")])
        self.assertEqual([node["name"] for node in self.detail("nodes", gains=gains)], ["b", "a"])
        for positions, cause in (("name,x,y\na,0,0\n", 'no node named "b"'), ("id,name,x,y\n1,b,0,0\n2,b,0,0\n", "several nodes")):
            scenario = self.write("a.yaml", {"topology": {"gains": gains, "positions": self.write("p.csv", positions)}})
            self.assertRegex(self.tinyake("check", scenario, status=2).stderr, "^g.csv:2: .*" + cause)

    def test_each_shape_of_gain_file_has_its_links_the_right_way_round(self):
        for name in ("receiver-first.csv", "rssi-in-brackets.csv", "count-first.topo"):
            with self.subTest(name):
                links = self.detail("links", gains=INPUTS / name)
                self.assertEqual([(link["from"], link["to"], link["gain_db"]) for link in links], [("0", "1", "-60"), ("1", "0", "-90")])

    def test_what_may_have_been_misread_is_warned_of(self):
        readings = [-98 + i * i % 7 for i in range(30)]
        for key, text, pattern in [
            ("topology.positions", (INPUTS / "degrees-no-header.txt").read_text(), '1: warning: .*degrees.*"id lat lon"'),
            ("topology.positions", "x,y,Knoten\n0,0,5\n9,0,6", "1: warning: no column is called id"),
            ("topology.positions", "x_ft,y_ft,z\n0,0,5\n9,0,6", "1: warning: one column is in ft, but another .* meters"),
            ("topology.links", "datetime,from,to,prr,rssi\n43965.3333,0,1,1,NA", "2: warning: no link exists until.*spreadsheet"),
            ("topology.gains", "rcv snd level\n0 1 -60\n1 0 -60", "1: warning: this line is skipped as a title.*from, to, gain"),
            ("topology.gains", "5\n0 1 -60\n1 0 -60", "1: warning: .*2 nodes in 2 rows; is it cut short"),
            ("radio.noise", (INPUTS / "every-10-ms.csv").read_text(), "1: warning: .*each reading holds for 10 ms"),
            ("radio.noise", "time,rssi\n" + "".join(f"{7 * i},{level}\n" for i, level in enumerate(readings)), "1: warning: .*no unit"),
        ]:
            with self.subTest(text[:30]):
                self.assertRegex(self.check(key, self.write("f", text)).stderr, "(?m)^f:" + pattern)

    def test_a_slow_trace_holds_each_reading(self):
        def received(step_ms):
            trace = "".join(f"{step_ms * i},{-80 if i % 8 == 0 else -98}\n" for i in range(400))
            (row,) = self.simulate({"topology.gains": self.write("g", "0 1 -90"), "beacon": {"senders": 0, "count": 2000, "period": "20 ms", "jitter": "16 ms"},
                                    "radio": {"model": "ieee802154", "noise": self.write("n", "time_ms,rssi\n" + trace)}})
            return float(row["frames_received"]) / float(row["frames_sent"])

        # A frame of 3.5 ms is lost if it touches a loud reading: for 1 + 3.5 of each 8 ms, or 100 + 3.5 of each 800.
        self.assertAlmostEqual(received(1), 1 - 4.5 / 8, delta=0.06)
        self.assertAlmostEqual(received(100), 1 - 103.5 / 800, delta=0.03)

    def test_check_says_what_it_read(self):
        said = self.check("topology.positions", INPUTS / "feet.csv", radio={"model": "disk", "range": 30})
        for fact in ('x = "x_ft" in ft', "3 nodes", "25 m by 25 m", "4 links and 2 neighbor pairs: 1.3 neighbors a node"):
            self.assertIn(fact, said.stdout)
        self.assertEqual(self.tinyake("check", self.write("b.yaml", said.stdout)).stdout, said.stdout)

    @needs_data("iotlab-grenoble.csv", "intel-lab-mote_locs.txt")
    def test_published_positions_run_as_they_are(self):
        for name, count in (("iotlab-grenoble.csv", 250), ("intel-lab-mote_locs.txt", 54)):
            self.assertEqual(len(self.detail("nodes", positions=DATA / name)), count)
