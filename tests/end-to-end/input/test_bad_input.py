"""Bad input exits 2 with file, line and cause, before anything is written."""
import gzip
import random

from harness import PROGRAM, ROOT, Case

SCENARIOS = [
    ("protocol:\n  retransmisions: 2", '2:3: unknown key "retransmisions" in protocol; did you mean "retransmissions"'),
    ("topolgy: {}", '1:1: .*did you mean "topology"'),
    ("\nqueue: 4", '2:1: .*did you mean "protocol.queue"'),
    ("protocol: {round: 5 m}", "1:19: .*wrong unit: protocol.round takes a time"),
    ("radio:\n  noise: -98 dB", "2:10: .*wrong unit"),
    ("radio:\n  loss: 1.5", "2:9: .*out of range"),
    ("radio: {loss: .nan}", "1:15: .*not a number"),
    ("radio: {model: tosim}", '1:16: .*did you mean "tossim"'),
    ("runs: 0", "1:7: .*out of range"),
    ("runs: 2.5", "1:7: .*not a whole number"),
    ("seed: -1", "1:7: .*out of range"),
    ("topology: {nodes: 65536}", "1:19: .*out of range"),
    ("topology: {nodes: [4, 9]}", "1:19: .*not a list"),
    ("topology:\n  spacing: 5\n  field: 50", "3:10: .*not both"),
    ("topology: grid", '1:11: expected lines of "key: value" under topology'),
    ("protocol:\n  queue:", "2:9: protocol.queue needs a value"),
    ("protocol: {jitter: 0.5 ms}", "1:20: .*whole number of milliseconds"),
    ("protocol: {round: 10 s}", "1:19: protocol.jitter .* is longer than protocol.round"),
    ("protocol: {round: 500 h, retransmissions: 2}", "1:19: .*24 days"),
    ("protocol: {stages: 0}", "1:20: .*out of range"),
    ("protocol: {compressed: maybe}", "1:24: .*true or false"),
    ("format: 2", "1:9: .*only 1 in this version"),
    ("seed: 1\nseed: 2", "2:1: .*repeated; it is also on line 1"),
    ("radio: {loss: 0}\nradio.loss: 0.5", "2:1: radio.loss is repeated"),
    ("outputs: [nodes, link]", '1:10: .*did you mean "links"'),
    ("protocol: {}\nbeacon: {}", "2:1: beacon replaces protocol"),
    ("beacon: {senders: 40..49}", "1:19: the sender 49 is not a node"),
    ("beacon: {payload: 115}", "1:19: .*out of range"),
    ("beacon: {jitter: 1 s}", "1:18: beacon.jitter .* is longer"),
    ("events:\n  - {time: 5 s}", "2:5: this event has no node"),
    ("Events:\n  - {Time: 5 S, NODE: 49, action: Off}", "2:23: this run has no node 49"),
    ("sweep:\n  protocol.queu: [1]", '2:3: .*did you mean "protocol.queue"'),
    ("sweep:\n  protocol.queue: [1, 0]", "2:23: .*out of range"),
    ("sweep:\n  protocol.queue: 5..2", "2:19: .*backwards"),
    ("sweep:\n  protocol.queue: []", "2:19: .*no values"),
    ("sweep:\n  protocol.round: [1 min, 60]", r"2:\d+: .*60 s twice"),
    ("sweep:\n  protocol.round: [60, 20]", "2:24: protocol.jitter .* is longer"),
    ("sweep:\n  radio.loss: 0..0.5", "2:15: .*not a range of whole numbers"),
    ("sweep:\n  runs: 1..3", "2:9: runs cannot be swept"),
    ("sweep:\n  seed: 0..999999999999", "2:9: more than 100000 values"),
    ("sweep:\n  seed: 1..2000\n  protocol.queue: 1..2000", "3:19: .*more than 1000000 points"),
    ("radio:\n  noise: casino-lab", "2:10: cannot find the noise trace .*scripts/fetch-traces"),
    ("sweep:\n  radio.noise: [-98, -72]", "2:22: .*never below -72 dBm"),
    ("topology: {gains: g}\nsweep: {topology.nodes: 4..5}", "2:25: .*file replaces it"),
    ("cost: papr", '1:7: cannot find the cost profile .*did you mean "paper"'),
    ("seed: 1\nradio: {loss: 0", "3:1: not valid YAML: .* starts on line 2"),
    ("radio:\n\tloss: 0", "2:1: not valid YAML.*indent with spaces"),
    ("- seed", '1:1: expected lines of "key: value"'),
    ("seed: 1\n---\nseed: 2", "3:1: a second YAML document"),
    ("seed: &a [*a]", "1:11: no complete value"),
    ("seed: " + "[" * 100000, "1:22: nested more than"),
    ('name: "a\\0b"', "1:7: .*control character"),
    (b"seed: 1\nname: caf\xe9 noir", "2:7: not UTF-8: only comments"),
    ("seed: 1\nSEED: 2", "2:1: .*repeated; it is also on line 1"),
    ("protocol: {round: 90 sec}", '1:19: .*wrong unit.*did you mean "90 s"'),
    ("radio.loss: 10 %", '1:13: .*did you mean "0.1"'),
    ("radio.loss: 0,25", '1:13: .*did you mean "0.25"'),
    ("radio.noise: \u221298,5", '1:14: .*did you mean "\u221298.5"'),
    ("radio.noise: 98", "1:14: .*is a minus missing"),
    ("runs: 1,000", '1:7: .*did you mean "1000"'),
    ("protocol.pending_timeout: nevr", '1:27: .*did you mean "never"'),
    ('topology.gains: "C:\\data\\g"', "1:20: .*write a path with /"),
    ("seed: 1\nruns:\xa02\nname: a", "3:1: .*no-break space"),
    ("seed: 1\n".encode("utf-16")[:-1], "1: .*UTF-16LE, but is damaged or cut short"),
]

FILES = [
    ("topology.gains", "gain 0 1 -60\ngain 1 0", '2: expected "gain FROM TO DB"'),
    ("topology.gains", "0,1,-60,5", "1: expected .*found 4 fields"),
    ("topology.gains", "gian 0 1 -60\ngain 1 0 -60", '1: .*did you mean "gain"'),
    ("topology.gains", "gain 0 1 weak\ngain 1 0 -60", '1: the gain "weak" is not a number'),
    ("topology.gains", "a b -60\n1 0 -60", '1: "a" is not a node id'),
    ("topology.gains", "0 1 -60\nTotal -60", "2: expected"),
    ("topology.gains", "0 1 -60 dBm", '1: .*wrong unit.*did you mean "-60 dB"'),
    ("topology.gains", "from,to,gain (mW)\n0,1,-60", '1: the gain has the wrong unit "mW"'),
    ("topology.gains", "to,from,value\n0,1,-60", "1: cannot tell the columns"),
    ("topology.gains", "0\t0.00\t0.00\n1\t2.00\t0.00", "1: .*name the file under topology.positions"),
    ("topology.gains", "u,v,weight\n0,1,-60", r"1: cannot tell the columns.*the sender \(from, src"),
    ("topology.gains", "0 1 0.9", "1: .*delivery ratios, name the file under topology.links"),
    ("topology.gains", "src,dst,pdr\n0,1,0.9", '1: the column "pdr" holds delivery ratios; .*topology.links'),
    ("topology.gains", "% channel\nPATH_LOSS_EXPONENT = 4.7;\nD0 = 1.0;", "1: .*LinkLayerModel.*linkgain.out"),
    ("topology.gains", "0>1:56,2:40\n1>0:56", '1: .*Castalia.*"0 1 -56"'),
    ("topology.gains", "0 1 nan", '1: the gain "nan" is not a number'),
    ("topology.gains", "0 1 60", "1: .*a loss is a negative gain"),
    ("topology.gains", "0 65535 -60", '1: "65535" is not a node id'),
    ("topology.gains", "0 1 -60\n\n4 4 -60", "3: node 4 cannot have a link to itself"),
    ("topology.gains", "0 1 -60\n1 0 -60\n0 1 -70", "3: .*-70 dB here, but -60 dB on line 1"),
    ("topology.gains", "# nothing", "1: .*no links"),
    ("topology.gains", b"PK\3\4\0", "1: .*not text; .*save the sheet as CSV"),
    ("topology.links", "0 1 -60", "1: .*if these are gains, name the file under topology.gains"),
    ("topology.links", "from,to,gain\n0,1,-60", "1: .*name the file under topology.gains"),
    ("topology.links", "0 1 90", r'1: .*not between 0 and 1.*"prr \(%\)"'),
    ("topology.links", "from,to,etx\n0,1,1", r"1: cannot tell the columns.*the delivery ratio \(prr, pdr"),
    ("topology.links", "0 1 0.5\n1 0 1\n0 1 0.6", '3: .*also on line 1, with other values.*"time"'),
    ("topology.links", "a b 0.5\na 1 0.5", '2: "a" is not a node id.*names need a header'),
    ("topology.links", "from,to,prr,channel\n0,1,1,2481", "2: 2481 is not a channel's number"),
    ("topology.links", "time,from,to,prr\n2021-02-29 10:00:00,0,1,1", "2: the time .* is neither a number nor a date"),
    ("topology.links", "time,from,to,prr\n2020-02-29 10:00:00,0,1,1\n5,0,1,1", "3: this time is not a date"),
    ("topology.links", '{"start_date": "May"}\nfrom,to,prr\n0,1,1', '1:1: start_date "May" is not a date'),
    ("topology.links", '{"from": 0, "to": 1}\n{"from": 1, "to": 0}', "1: this is JSON"),
    ("topology.links", gzip.compress(b"0 1 1\n")[:-3], "1: this gzip file is cut short"),
    ("topology.links", gzip.compress(b"0 1 1\n")[:-8] + bytes(8), "1: this gzip file is damaged"),
    ("topology.links", "from,to,prr\n0,1,", "2: this row has no delivery ratio"),
    ("topology.links", "0 0 1", "1: .*no links"),
    ("topology.positions", "id,x,y\n1,0,0\n1,5,5", "3: node 1 was already placed on line 2"),
    ("topology.positions", "1,0", "1: expected 3 fields"),
    ("topology.positions", "1,0,5,3,5", "1: expected 3 fields"),
    ("topology.positions", "1\t0\t0\n2\t1,200\t3", '2: in "1,200", the comma may part decimals or thousands'),
    ("topology.positions", "1;0,5;3\n2;1.200;3", "2: a number has a point here, but one on line 1"),
    ("topology.positions", "1,NaN,NaN\n2,0,0", '1: the coordinate "NaN" is not a number'),
    ("topology.positions", "1,left,top\n2,0,0", '1: the coordinate "left" is not a number'),
    ("topology.positions", "id,x,y\na,1,1\n2,0,0", '2: "a" is not a node id.*call their column "name"'),
    ("topology.positions", "id,lat,lon\n1,148.1,11.5", '2: the latitude "148.1" is beyond 90'),
    ("topology.positions", "id,lat,lon\n1,48.1,11.5\n2,0,0", "3: .*more than 200 km from the one on line 2"),
    ("topology.positions", "id,lat,lon\n1,10,0\n2,-10,180", "3: .*more than 200 km"),
    ("topology.positions", "id,breite,laenge\n1,48.1,11.5", r"1: cannot tell the columns.*\(x, east.*nor the latitude \(lat, "),
    ("topology.positions", "id x_rods y_rods\n1 4 1", "1: cannot tell the columns"),
    ("topology.positions", "id x_ft y_ft note\n1 4 1", "1: .*has 4 fields where the first row has 3"),
    ("topology.positions", "mac,x,y\naa,0,0\naa,1,1", "3: node aa was already placed on line 2"),
    ("topology.positions", "id,x,y\naa,0,0\n,1,1", "3: .*neither an id nor a name"),
    ("topology.positions", 'id,x,y,note\n1,0,0,"a\nb"\n2,0,?', '4: the coordinate "\\?"'),
    ("topology.positions", "1 0 0 2", "1: .*other columns need a header"),
    ("topology.positions", '[{"id": 1, "x": 0, "y": 0}]', "1: this is JSON.*CSV"),
    ("topology.positions", '{\n "nodes": [\n  [0, 1, 2]\n ]\n}', "1: this is JSON"),
    ("topology.positions", "<?xml version='1.0'?>\n<kml/>", "1: this is XML"),
    ("topology.positions", "<simconf>\n<simulation>\n</simconf>", "3: not valid XML"),
    ("topology.positions", "<simconf/>", "1: .*no motes"),
    ("topology.positions", "<simconf><simulation>\n<mote><interface_config><id>1</id></interface_config></mote>", "2: .*no position"),
    ("topology.positions", "id,x,y,X\n1,0,0,5", '1: two columns are named "X"'),
    ("topology.positions", "id,x,y,z\n1,0,0,0\n2,0,0,", "3: this node has no height, but the one on line 2"),
    ("topology.positions", "id,x (px),y (px)\n1,0,0", '1: .*wrong unit "px".* ft'),
    ("topology.positions", "id name x y note\n1 5 6 7", "2: expected 5 fields, as on line 1"),
    ("topology.positions", "", "1: .*no nodes"),
    ("radio.noise", "-98\n" * 20, "20: the trace is too short"),
    ("radio.noise", "-98\n" * 30 + "98\n", '31: .*not between -150 and 0.*did you mean "-98"'),
    ("radio.noise", "NaN\n" + "-98\n" * 30, '1: .*"NaN" is not a number'),
    ("radio.noise", "-98\n" * 30 + "#N/A\n", '31: .*"#N/A" is not a number'),
    ("radio.noise", "rssi\nerror\n" + "-98\n" * 30, '2: .*"error" is not a number'),
    ("radio.noise", "time_s,rssi\n" + "".join(f"{60 * i},-98\n" for i in range(30)), "1: the readings are 60 s apart"),
    ("radio.noise", "-9x\n-98\n", "1: .*wrong unit"),
    ("radio.noise", "-98 -97\n", "1: expected one noise reading"),
    ("cost", "cycles: {sing: 5}", '1:10: .*did you mean "sign"'),
    ("cost", "energy: {cycle: 1.3}", "1:17: .*wrong unit"),
    ("cost", "format: 1", "1: cycles.verify_certificate is missing"),
]

COMMAND_LINES = [
    ([], "usage"),
    (["rnu"], 'did you mean "run"'),
    (["kgc"], "unknown command"),
    (["run"], "too few arguments"),
    (["run", "ok.yaml", "more"], "too many arguments"),
    (["run", "missing.yaml"], "^missing.yaml: cannot read it"),
    (["run", "."], "cannot read it"),
    (["run", "ok.yaml", "--forse"], 'did you mean "--force"'),
    (["run", "ok.yaml", "--out"], "--out needs a value"),
    (["run", "ok.yaml", "--out", "ok.yaml"], "not a folder"),
    (["run", "ok.yaml", "--jobs", "0"], "out of range"),
    (["run", "ok.yaml", "--set", "seed"], "^--set seed: expected KEY=VALUE"),
    (["run", "ok.yaml", "--set", "radio=disk"], "radio is a section"),
    (["run", "ok.yaml", "--set", "protocol.round=5m"], "^--set protocol.round=5m: .*wrong unit"),
    (["run", "ok.yaml", "--sweep", "protocol.queu=1,2"], 'did you mean "protocol.queue"'),
    (["kgc", "init", "keys", "--curve", "p256"], "secp160r1, secp128r1"),
    (["plot", "."], "not a result folder"),
]


class BadInput(Case):
    def assert_refused(self, arguments, pattern):
        before = sorted(self.folder.rglob("*"))
        done = self.tinyake(*arguments, status=2)
        self.assertRegex(done.stderr, pattern)
        self.assertEqual(done.stdout, "")
        self.assertEqual(sorted(self.folder.rglob("*")), before)

    def test_scenarios(self):
        for text, pattern in SCENARIOS:
            with self.subTest(text[:60]):
                self.assert_refused(["run", self.write("bad.yaml", text)], "^bad.yaml:" + pattern)

    def test_files_that_a_scenario_names(self):
        for key, text, pattern in FILES:
            with self.subTest(text[:60]):
                self.assert_refused(["run", self.write("a.yaml", {key: self.write("bad", text)})], "^bad:" + pattern)

    def test_command_lines(self):
        self.write("ok.yaml", "radio: {model: disk}")
        for arguments, pattern in COMMAND_LINES:
            with self.subTest(arguments):
                self.assert_refused(arguments, pattern)

    def test_a_bad_file_at_the_last_point_stops_the_sweep_before_the_first(self):
        files = [self.write("good", "0 1 -60"), self.write("bad", "0 1")]
        self.assert_refused(["run", self.write("a.yaml", {"sweep": {"topology.gains": files}})], "^bad:1:")

    def test_damaged_scenarios_never_crash(self):
        dice = random.Random(1)
        sample = self.tinyake("check", ROOT / "scenarios/two-nodes.yaml", "--sweep", "seed=1..3").stdout.encode()
        for _ in range(150):
            damaged = bytearray(sample)
            for _ in range(dice.randint(1, 3)):
                at = dice.randrange(len(damaged))
                damaged[at : at + dice.randint(0, 6)] = dice.choice([b"", b"[", b"{", b"\n", b": ", b"*a", b"&a ", b"..", b"9" * 30, b"\xff", b"- ", b"~"])
            done = self.call("sh", "-c", '"$0" check "$1"; echo "status $?"', PROGRAM, self.write("a.yaml", bytes(damaged)))
            self.assertRegex(done.stdout, "status [02]\n$", damaged)
