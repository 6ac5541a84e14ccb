"""Files that are easy to misread: each gives its right value, and `run` says what was left out or guessed."""
import re

from harness import ROOT, Case

SAMPLES = ROOT / "tests/end-to-end/input/samples"


class Dialects(Case):
    def run_with(self, key, name, text=None, status=0, **more):
        """Keeps what the run said, and returns it."""
        file = str(SAMPLES / name) if text is None else self.write(name, text)
        scenario = {"beacon.count": 1, "radio.noise": -98, "outputs": ["nodes", "links"], key: file, **more}
        self.said = self.tinyake("run", self.write("a.yaml", scenario), "--out", "out", "--force", status=status).stderr
        return self.said

    def links(self, name, text=None, **more):
        self.run_with("topology.links", name, text, **more)
        return {link["from"] + link["to"]: float(link["prr"]) for link in self.table("out/detail/0-0/links.csv")}

    def places(self, name, text=None):
        self.run_with("topology.positions", name, text)
        return [tuple(round(float(node[axis]), 1) for axis in "xyz") for node in self.table("out/detail/0-0/nodes.csv")]

    def test_channels_under_any_heading_and_in_any_spelling(self):
        self.assertEqual(self.links("k7-channels.k7"), dict.fromkeys(("01", "10", "02", "20"), 0.9))
        self.assertEqual(set(self.links("k7-channels.k7", **{"radio.channel": 11}).values()), {0.2})
        self.assertEqual(self.links("k7-channel-range.k7"), {"01": 0.9, "10": 0.8})
        for name, ours, other in (("ch", "[25;26]", "[11]"), ("chan", "20-26", "11..19"), ("freq_mhz", 2480, 2405), ("Frequency", "2.48 GHz", 2.405)):
            self.assertEqual(self.links("a.csv", f"src,dst,{name},pdr\n0,1,{ours},0.9\n0,1,{other},0.2\n"), {"01": 0.9})

    def test_fillers_hide_no_measurement(self):
        self.assertEqual(self.links("k7-filler.k7"), {"01": 0.9, "10": 0.8})
        self.assertIn("2 filler rows", self.said)
        scenario = self.write("b.yaml", {"topology.links": str(SAMPLES / "k7-slow-start.k7"), "crypto": "model"})
        self.assertRegex(self.tinyake("run", scenario, "--out", "slow").stderr, "no neighbor pairs.*topology.start")

    def test_names_in_a_code_page_stay_distinct(self):
        self.assertEqual(self.links("code-page.csv"), {"01": 0.9, "10": 0.9, "23": 0.8, "32": 0.8})
        self.assertIn("UTF-8", self.said)

    def test_matrices(self):
        right = {"12": 0.9, "13": 0.8, "21": 0.7, "23": 0.6, "31": 0.9, "32": 0.8, "34": 1, "43": 0.9}
        text = (SAMPLES / "matrix.csv").read_text()
        for variant in (None, text.replace(",", "\t"), text.replace(",", ";").replace(".", ","), "Ratios\nsrc" + text):
            self.assertEqual(self.links("matrix.csv", variant), right)
        self.assertEqual(self.links("a.txt", "0 .5 0 0\n1 0 0 0\n0 0 0 0\n0 0 .2 0\n"), {"01": 0.5, "10": 1, "32": 0.2})
        self.assertIn("ambiguous", self.run_with("topology.links", "a.txt", "0 0.9 0.5\n1 0 0.5\n1 1 0\n", status=2))
        self.assertIn("ambiguous", self.run_with("topology.links", "a.txt", "0 1 0.5\n1 0 0.5\n1 1 0\n"))

    def test_zep(self):
        self.assertEqual(self.links("zep.topo"), {"01": 1, "10": 1, "02": 0.8, "20": 0.8, "12": 0.3, "21": 0.6})

    def test_zep_with_numbers_for_names(self):
        for name in ("a.topo", "a.txt"):
            self.assertEqual(self.links(name, "1 2\n2 3 0.8\n1 3 0.3 0.6\n"), {"12": 1, "21": 1, "23": 0.8, "32": 0.8, "13": 0.3, "31": 0.6})
        self.assertEqual(self.links("a.topo", "1 2 0.9\n2 3 0.8\n"), {"12": 0.9, "21": 0.9, "23": 0.8, "32": 0.8})
        self.assertEqual(self.links("a.topo", "1 2 0.9\n2 1 0.8\n"), {"12": 0.9, "21": 0.8})
        self.assertEqual(self.links("a.txt", "1 2 0.9\n2 3 0.8\n"), {"12": 0.9, "23": 0.8})
        self.assertRegex(self.tinyake("check", self.write("b.yaml", {"topology.links": "a.txt"})).stderr, r"one direction only.*ZEP.*\.topo")

    def test_what_a_cooja_medium_loses_is_told(self):
        text = (SAMPLES / "dgrm.csc").read_text()
        self.assertNotIn("delay", self.run_with("topology.links", "dgrm.csc"))
        delayed = text.replace("<delay>0</delay>", "").replace("</dest>", "<delay>5000</delay></dest>", 1)
        self.assertIn("the delay of 1 edge,", self.run_with("topology.links", "a.csc", delayed))
        for tx, rx, loss, told in ((1, 0.5, 0, ["0 0.5"]), (0.8, 0.5, 0, ["0.2 0.6"]), (1, 1, 0, []), (0.8, 1, 0.2, [])):
            medium = f"<transmitting_range>42</transmitting_range><success_ratio_tx>{tx}</success_ratio_tx><success_ratio_rx>{rx}</success_ratio_rx>"
            said = self.run_with("topology.positions", "a.csc", text[: text.index("<edge>")] + medium + text[text.index("</radiomedium>") :],
                                 **{"radio.model": "disk", "radio.range": 42, "radio.loss": loss})
            self.assertEqual([" ".join(pair) for pair in re.findall(r"lose (\S+) of .* and (\S+) at .*radio.loss", said)], told)

    def test_a_hash_between_blanks_is_a_cell_if_the_row_needs_it(self):
        for rows in ("1 0 0 #1 5\n2 10 0 #2 9\n", " 1  0 0 #a 5 # low\n2\t10\t0\t#2\t9 #3 is gone\n"):
            self.assertEqual(self.places("a.txt", "id x y note z\n" + rows), [(0, 0, 5), (10, 0, 9)])
        for text in ("id x y note unit\n1 0 0 #1 ft\n2 82 0 #2 ft\n", "id x y unit\n1 0 0 ft\n2 82 0 ft\n",
                     "id x_ft y_ft note\n1 0 0 #1\n2 82 0 #2\n", "# id x_ft y_ft note\n1 0 0 #1\n2 82 0 #2\n",
                     "# id,x_ft,y_ft,note\n1,0,0,#1\n2,82,0,#2\n", "id x y\n1 0 0 #1\n2 25 0 #2 b\n"):
            self.assertEqual(self.places("a.txt", text), [(0, 0, 0), (25, 0, 0)], text)
        self.assertEqual(self.links("a.txt", "from to prr note ch\n0 1 0.9 #1 11\n0 1 0.6 #2 26\n"), {"01": 0.6})

    def test_nothing_above_or_among_the_rows_is_misread_in_silence(self):
        for text, warning in (("id x y note z\n1 0 0 # 5\n2 9 0 # 9\n", ":1: .*skipped as a title"),
                              ("# id x_ft y_ft note\n1 0 0\n2 82 0\n", ":1: .*names columns, but is not used"),
                              ("# id x_ft y_ft\n# by hand\n1 0 0\n2 82 0\n", ":1: .*names columns, but is not used"),
                              ("node,x,y\n#1,0,0\n#2,10,0\nsink,5,5\nrelay,8,8\n", ":2: .*looks like a row"),
                              ("node,x,y\nsink,5,5\nrelay,8,8\n#1,0,0\n", ":4: .*looks like a row"),
                              ("# units: ft\nid,x,y\n1,0,0\n2,30,0\n", ':1: .*"ft" on this line is not used'),
                              ("The hall, in feet\nid,x,y\n1,0,0\n2,30,0\n", ':1: .*"feet" on this line is not used'),
                              ("name,x,y\na,1,0\nb,9,0\nTotal,10,0\n", ':4: .*"Total" is read as a node')):
            self.assertRegex(self.run_with("topology.positions", "a.txt", text), warning)
        for text in ("# units in meters\nid,x,y\n1,0,0\n#2,5,5\n3,9,0\n", "# units: ft\nid,x_ft,y_ft\n1,0,0\n2,30,0\n"):
            self.assertNotIn("a.txt", self.run_with("topology.positions", "a.txt", text))

    def test_cooja_media(self):
        self.assertEqual(self.links("dgrm.csc"), {"12": 0.9, "21": 0.9, "34": 0.8, "43": 0.8})
        self.assertIn("topology.links", self.run_with("topology.positions", "dgrm.csc"))
        text = (SAMPLES / "dgrm.csc").read_text()
        disk = text[: text.index("<edge>")] + "<transmitting_range>42.0</transmitting_range>" + text[text.index("</radiomedium>") :]
        self.assertIn("radio.range to 42 m", self.run_with("topology.positions", "a.csc", disk))

    def test_a_hash_in_a_cell_is_text(self):
        self.assertEqual(self.places("hash-names.csv"), [(0, 0, 0), (10, 0, 0), (5, 5, 0), (8, 8, 0)])
        self.assertEqual(self.places("a.csv", "name,x,y,\n#1,0,0,\nb,9,0,\n"), [(0, 0, 0), (9, 0, 0)])
        self.assertEqual(self.places("hash-in-note.csv"), [(0, 0, 5), (10, 0, 9)])
        self.assertEqual(self.places("a.csv", "id,x,y,note\n1,0,0 # a, b\n#2,5,5,old\n3,1,1,#7\n"), [(0, 0, 0), (1, 1, 0)])
        self.assertIn("looks like a row", self.run_with("topology.positions", "a.csv", "name,x,y\n#a,0,0\nb,1,1\nc,2,2\n"))

    def test_a_column_of_units(self):
        self.assertEqual(self.places("unit-column.csv"), [(0, 0, 0), (25, 0, 0)])
        self.assertEqual(self.places("a.csv", "id,Units,x,y\n1,cm,100,0\n2,feet,82.02,0\n"), [(1, 0, 0), (25, 0, 0)])
        self.assertIn("suits no column", self.run_with("topology.positions", "a.csv", "id,x,y,unit\n1,0,0,px\n2,9,0,px\n"))

    def test_guesses_and_gaps_are_told(self):
        self.assertIn('"x y z"', self.run_with("topology.positions", "xyz.txt"))
        self.assertIn('"floor" is not used', self.run_with("topology.positions", "a.csv", "id,x,y,floor\n1,0,0,1\n2,9,0,2\n"))
        unplaced = (SAMPLES / "testbed-gaps.csv").read_text() + "m3-4.lab.example,00-00-04,null,null,null\n"
        for text in (None, unplaced):
            self.assertEqual(self.places("testbed-gaps.csv", text), [(0, 0, 1), (25, 0, 1), (0, 25, 1)])
        self.assertIn("1 node with no position", self.said)

    def test_noise_is_that_of_the_channel(self):
        self.assertIn("left out: channel 11", self.run_with("radio.noise", "noise-by-channel.csv"))
        self.assertIn("24 readings from -97 to -97 dBm", self.tinyake("check", "a.yaml").stdout)
        self.run_with("radio.noise", "a.csv", "ch,rssi\n" + "11,-85\n26,-97\n" * 24)
        read = self.tinyake("check", "a.yaml", "--sweep", "radio.channel=26,11")
        self.assertRegex(read.stdout, "(?s)24 readings from -97 to -97 dBm.*24 readings from -85 to -85 dBm")
        self.assertNotIn("is ignored", read.stderr)
        self.assertIn("has only", self.run_with("radio.noise", "noise-by-channel.csv", status=2, **{"radio.channel": 15}))

    def test_movement_files_give_their_first_positions(self):
        for name, text in (("ns2.tcl", None), ("bonnmotion.movements", None), ("cooja-mobility.dat", None),
                           ("a.txt", "0 0 0 9 1 1\n0 25 0\n0 0 25 4 2 2 8 3 3\n"),
                           ("a.csv", "time,id,x,y\n5,1,70,0\n0,0,0,0\n0,1,25,0\n0,2,0,25\n")):
            with self.subTest(name):
                self.assertEqual(self.places(name, text), [(0, 0, 0), (25, 0, 0), (0, 25, 0)])
                self.assertIn("stand still", self.said)
