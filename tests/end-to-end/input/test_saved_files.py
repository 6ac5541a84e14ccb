"""Files as people and their programs save them give the results of a clean file."""

from harness import DATA, NOISE_TRACES, Case, needs_data

TINYOS_GAINS = {"15-15-sparse-mica2-grid.txt": 225, "15-15-tight-mica2-grid.txt": 225, "srp-topo.txt": 5, "tymo-topo.txt": 3}
QUICK = {"crypto": "model", "outputs": ["nodes", "links"], "radio": {"noise": -98}, "topology": {"nodes": 4}}
LINKS = [(0, 1, "-60.5"), (1, 0, "-61.25"), (1, 2, "-70"), (2, 1, "-72.125")]
PLACES = [(0, "0", "0.5"), (1, "-10.25", "3"), (7, "1200", "7.125")]
READINGS = [(f"{-98.5 + i * i % 23:g}",) for i in range(60)]

SCENARIO = """\
# Étude des files
name: queues
runs: 2
topology:
  layout: random
  nodes: 5
  field: 0.04 km
radio:
  noise: quiet
  tx_power: -3 dBm
protocol:
  round: 1000
  reply_jitter: 500000 us
crypto: model
sweep:
  cost: [paper, none]
"""

COST = """\
# mesuré
cycles: {verify_certificate: 1000, encrypt: 2, sign: 3, verify: 4, decrypt: 5, square_root: 6}
energy: {cycle: 1.5 nJ, byte_sent: 2 uJ, byte_received: 3 uJ, listening: 4 mW}
"""


def lines(rows, pattern):
    return "".join(pattern.format(*row) + "\n" for row in rows)


def encodings(text):
    yield "CRLF", text.replace("\n", "\r\n")
    yield "CR", text.replace("\n", "\r")
    yield "no final newline", text.rstrip("\n")
    yield "blank lines", "\n" + text.replace("\n", "\n \n")
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"):
        yield encoding, text.replace("\n", "\r\n").encode(encoding)


def spellings(rows, header):
    """What holds for any table."""

    def joined(separator, cell="{}", rows=rows):
        return lines(rows, separator.join([cell] * len(header)))

    yield from encodings("# relevé à 25 °C\n" + joined(" "))
    yield "tabs", joined("\t", " {}")
    yield "header", joined(",", rows=[header, *rows])
    yield "header in capitals", joined("\t", rows=[header, *rows]).upper()
    yield "titles", "Survey of the hall\n2024-01-05 12:00\n49 nodes in a grid\n\n" + joined(" ")
    yield "title and header", "sep=,\nSurvey,,\n,,\n" + joined(",", rows=[header, *rows])
    yield "comments", "% a\n// b\n" + joined(" ").replace("\n", " # it's 5\" up, or; so\n")
    yield "other comments", joined(" ").replace("\n", " % near, or; far\n", 2)
    yield "quotes", joined(",", '"{}"', [header, *rows])
    yield "single quotes", joined(", ", "'{}'")
    yield "semicolons", joined(";", rows=[header, *rows]).replace(".", ",")
    yield "decimal commas between tabs", joined("\t").replace(".", ",")
    yield "quoted decimal commas", joined(",", '"{}"').replace(".", ",")
    yield "Unicode minus", joined(" ").replace("-", "\u2212")
    yield "no-break spaces", joined("\xa0", "{}\xa0")
    yield "exponents", joined(" ", rows=[[f"{float(cell):.6E}" for cell in row] for row in rows])
    yield "empty columns", joined(",").replace("\n", ",,\n")


class SavedFiles(Case):
    def results(self, scenario):
        self.simulate(scenario)
        return {name: content for name, content in self.files("out").items() if name.endswith(".csv")}

    def assert_all_alike(self, key, clean, variants):
        """One sweep over all the files. Returns the detail folder that they all have."""
        names, texts = zip(("clean", clean), *variants)
        files = [self.write(f"données {number}/a b.txt", text) for number, text in enumerate(texts)]
        rows = self.simulate({**QUICK, "sweep": {key: files}})
        for point, name in enumerate(names):
            with self.subTest(name):
                self.assertEqual({**rows[point], "point": "0", key: files[0]}, rows[0])
                self.assertEqual(self.files(f"out/detail/{point}-0"), self.files("out/detail/0-0"))
        return "out/detail/0-0"

    def test_gain_files(self):
        detail = self.assert_all_alike("topology.gains", lines(LINKS, "gain {} {} {}"), [
            *spellings(LINKS, ("from", "to", "gain")),
            ("any order, and twice", lines(LINKS[::-1] * 2, "GAIN {} {} {}")),
            ("other columns", "gain_db,note,dst,src\n" + lines(LINKS, '{2},"a, b",{1},{0}')),
            ("header with the keyword", "gain src dst gain\n" + lines(LINKS, "gain {} {} {}")),
            ("header without the keyword", "to from gain (dB)\n" + lines(LINKS, "gain {1} {0} {2} dB")),
            ("qualified names", "Dest. Node,mean RSSI [dBm],src_id,tx\n" + lines(LINKS, "{1},{2},{0},100")),
            ("path loss", "tx,rx,path_loss_db\n" + lines(LINKS, "{},{},{}").replace("-", "")),
            ("title as wide as a row", "Links of the lab\n" + lines(LINKS, "gain {} {} {}")),
            ("title with a column's name", "Link gain table\n" + lines(LINKS, "{} {} {}")),
            ("LinkLayerModel in German", (lines(LINKS, "gain\t{}\t{}\t{}") + "noise\t0\t-105.20\t4.00\n").replace(".", ",")),
        ])
        self.assertEqual([(int(row["from"]), int(row["to"]), row["gain_db"]) for row in self.table(f"{detail}/links.csv")], LINKS)

    def test_position_files(self):
        in_cm = [(node, float(x) * 100, float(y) * 100) for node, x, y in PLACES]
        detail = self.assert_all_alike("topology.positions", lines(PLACES, "{} {} {}"), [
            *spellings(PLACES, ("id", "x", "y")),
            ("topology.out of LinkLayerModel", "0\t0.00\t0.50\n1\t-10.25\t3.00\n7\t1200.00\t7.125\n"),
            ("names between tabs", "Node ID\tplace\tY\tX\n" + lines(PLACES[::-1], "{0}\tdoor, left side\t{2}\t{1}")),
            ("an empty column", "\tid\tnote\tx\ty\n" + lines(PLACES, "9\t{}\t\t{}\t{}")),
            ("more text than numbers", "kind,room,wall,maker,id,x,y,note\n" + lines(PLACES, "a,b,c,d,{},{},{},")),
            ("the same between blanks", "kind room wall maker id x y\n" + lines(PLACES, "a b c d {} {} {}")),
            ("a number sign in the header", "Node #,Y,X\n" + lines(PLACES, "{0},{2},{1}")),
            ("doubled tabs", "id\tx\ty\n" + lines(PLACES, "{}\t\t{}\t\t{}")),
            ("units in the header", "id x (cm) y [cm]\n" + lines(in_cm, "{} {} {}")),
            ("a row of units", "id;x;y\n;cm;cm\n" + lines(in_cm, "{};{};{}")),
            ("units in the names", "node_id,pos_x_cm,pos_y_centimeters\n" + lines(in_cm, "{},{},{}")),
            ("an unknown name for the ids", "Knoten;X;Y\n" + lines(PLACES, "{};{};{}")),
            ("ids under name", "name,x,y\n" + lines(PLACES, "{},{},{}")),
            ("a header behind a number sign", "# made by NumPy\n# y_cm x_cm id\n" + lines(in_cm, "{2} {1} {0}")),
            ("a count first", "3\n" + lines(PLACES, "{} {} {}")),
            ("notes on several lines", "id,note,x,y\r\n" + lines(PLACES, '{},"a ""b"",\r\n\r\n# 9,9,9",{},{}')),
            ("a quote that never closes", "id,x,y,note\n" + lines(PLACES, '{},{},{},"5 m up')),
            ("units in the cells", lines(in_cm, "{} {} cm {}CM")),
        ])
        self.assertEqual([(int(row["node"]), row["x"], row["y"]) for row in self.table(f"{detail}/nodes.csv")], PLACES)

    def test_traces(self):
        self.assert_all_alike("radio.noise", lines(READINGS, "{}"), [
            *spellings(READINGS, ("rssi",)),
            ("a column of times", "time,RSSI (dBm)\n" + lines(enumerate(READINGS), "{0},{1[0]}")),
            ("titles with numbers", "Noise, dBm\nChannel 26 2007 run 3\n" + lines(READINGS, "{}")),
            ("title with the column's name", "Noise trace, library\n" + lines(READINGS, "{} dBm")),
        ])

    def test_cost_files(self):
        self.assert_all_alike("cost", COST, [
            *encodings(COST), ("capitals", COST.upper()), ("spelling", COST.replace("1000", "1e3").replace(" u", "\xa0µ")),
        ])

    def test_scenarios(self):
        clean = self.results(SCENARIO)
        for name, text in [
            *encodings(SCENARIO),
            ("capitals", SCENARIO.upper()),
            ("spelling", SCENARIO.replace("-3 ", "\u22123.0\xa0").replace("1000", "1e3").replace(" us", "\u03bcs")),
            ("quotes", SCENARIO.replace("5\n", "'5'\n").replace("0.04 km", '"0.04 km"')),
        ]:
            with self.subTest(name):
                self.assertEqual(self.results(text), clean)

    def test_a_file_is_found_in_any_letter_case_unless_that_is_ambiguous(self):
        self.write("Data/Hall.TXT", lines(READINGS, "{}"))
        scenario = self.write("a.yaml", {"radio.noise": "data\\hall"})
        self.assertIn("Data/Hall.TXT", self.tinyake("check", scenario).stdout)
        self.assertIn('did you mean "Data/Hall.TXT"', self.tinyake("check", scenario, "--set", "radio.noise=Data/Hal.txt", status=2).stderr)
        self.write("Data/HALL.txt", lines(READINGS, "{}"))
        self.assertIn("cannot find", self.tinyake("check", scenario, status=2).stderr)

    def test_output_is_the_same_under_a_locale_with_decimal_commas(self):
        source = self.write("comma", 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n')
        self.call("sh", "-c", f'localedef -c -i ./{source} "$PWD/xx_XX" 2>/dev/null; true')
        if not (self.folder / "xx_XX/LC_NUMERIC").exists():
            self.skipTest("localedef cannot make a locale here")
        clean = self.results(SCENARIO)
        self.environment = {name: value for name, value in self.environment.items() if not name.startswith(("LC_", "LANG"))}
        self.environment.update(LOCPATH=str(self.folder), LC_NUMERIC="xx_XX")
        self.assertEqual(self.call("locale", "decimal_point").stdout, ",\n")
        self.assertEqual(self.results(SCENARIO), clean)

    def beacons(self, key, name):
        (row,) = self.simulate({"topology": {"nodes": 2, "spacing": 1}, "beacon": {"count": 2}, key: str(DATA / name)})
        self.assertGreater(int(row["frames_received"]), 0, name)
        return row

    @needs_data(*NOISE_TRACES)
    def test_the_noise_traces_of_tinyos_work_as_they_are(self):
        for name in NOISE_TRACES:
            self.beacons("radio.noise", name)

    @needs_data(*TINYOS_GAINS, "meyer-light.txt")
    def test_so_do_its_gain_files_and_its_shortest_trace(self):
        for name, nodes in TINYOS_GAINS.items():
            self.assert_metrics(self.beacons("topology.gains", name), nodes=nodes)
        self.beacons("radio.noise", "meyer-light.txt")
