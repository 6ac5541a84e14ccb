"""Settings that are legal but will mislead get one warning, and the run goes on."""
import re

from harness import DATA, ROOT, Case, clique, needs_data

APART = "topology:\n  nodes: 4\n  spacing: 5 km\n"
WARNED = [
    (APART, "3:12: warning: no neighbor pairs"),
    ("radio: {model: disk, range: 24.9}", "1:29: warning: no neighbor pairs.* radio.range"),
    ("topology.gains: one-way", "1:17: warning: no neighbor pairs"),
    # Three handshakes of the paper's 66.5 s.
    ("topology: {nodes: 4, spacing: 1}\ncost: telosb-tinyecc\nprotocol.round: 199", "3:17: warning: .*backlog.* 3.0 neighbors take a node 199.5 s"),
    ("topology: {nodes: 9, spacing: 1}\nprotocol.neighbors: 4", "2:21: warning: the neighbor table .* 8.0 neighbors a node.* 0.5$"),
    ("radio.range: 50", "1:14: warning: radio.range is ignored: only radio.model: disk"),
    ("sweep: {radio.loss: [0, 0.1]}", "1:22: warning: radio.loss is ignored"),
    ("radio: {model: disk, noise: busy}", "1:29: warning: radio.noise is ignored"),
    ("radio: {model: disk, path_loss: {exponent: 4}}", "1:44: warning: radio.path_loss.exponent is ignored"),
    ("topology: {gains: both-ways, nodes: 9}", "1:37: warning: topology.nodes is ignored: the gain file replaces it"),
    ("protocol: {scheme: epki, reply_jitter: 5}", "1:40: warning: protocol.reply_jitter is ignored"),
    ("topology.nodes: 1\nattackers: [{kind: jam}]", "1:17: warning: no neighbor pairs"),
    ("radio.noise: busy", "1:14: warning: secure_ratio rests on only [1-4] neighbor pairs? among 49 nodes"),
    ("topology.gains: one-pair", "1:17: warning: secure_ratio rests on only 1 neighbor pair among 3 nodes"),
    ("cost: TelosB\nprotocol.neighbors: 64", r"2:21: warning: cost: telosb .* none can hold .*room for \d+ neighbors with a queue of 12$"),
    ("cost: telosb\nsweep: {protocol.queue: [12, 64]}", r"2:30: warning: cost: telosb .*room for 16 neighbors with a queue of \d+ \(at point 1\)$"),
    ("", " warning: this file is empty"),
    ("# runs: 5\n---\n", " warning: this file is empty"),
    # Each of 9 nodes has a train of 1 s, and 8 of half that: 45 s. The 8 answers to one New1 take 4 s.
    ("topology: {nodes: 9, spacing: 1}\nradio.wake_interval: 980 ms",
     "2:22: warning: .*trains.* take 45 s.* 4 s.*protocol.jitter: 450 s, protocol.reply_jitter: 40 s and protocol.round: 610 s"),
    ("beacon: {}\nradio.retries: 1", "2:16: warning: radio.retries is ignored"),
    ("beacon: {}\nboot_spread: 5", "2:14: warning: boot_spread is ignored"),
]

UNWARNED = [
    "radio: {model: disk, range: 25}",
    "topology: {nodes: 4, spacing: 1}\ncost: telosb-tinyecc\nprotocol.round: 200",
    "topology: {nodes: 9, spacing: 1}\nprotocol.neighbors: 7",
    "topology: {nodes: 4, spacing: 1}\ncost: telosb-tinyecc\nprotocol: {round: 199, scheme: nzma}",
    "radio.range: 0.03 km",
    "radio.range: 26\nsweep: {radio.model: [tossim, disk]}",
    "topology.gains: both-ways",
    "cost: telosb\nprotocol: {neighbors: 24, queue: 16}",
    "protocol.neighbors: 64",
    "topology: {nodes: 9, spacing: 1}\nradio.wake_interval: 980 ms\nprotocol: {jitter: 46, reply_jitter: 4.1}",
    "radio: {model: disk, retries: 3, wake_interval: 2 s}",
]


class Warnings(Case):
    def setUp(self):
        super().setUp()
        self.write("one-way", "0 1 -60\n1 0 -120\n")
        self.write("one-pair", "0 1 -60\n1 0 -60\n2 0 -60\n")
        self.write("both-ways", "0 1 -60\n1 0 -60\n")

    def warnings(self, scenario, *options):
        return self.tinyake("check", self.write("a.yaml", scenario), *options).stderr.splitlines()

    def test_each_names_its_line(self):
        for text, pattern in WARNED:
            with self.subTest(text):
                (warning,) = self.warnings(text)
                self.assertRegex(warning, "^a.yaml:" + pattern)

    def test_sound_settings_get_none_and_nor_does_their_resolved_scenario(self):
        for text in UNWARNED:
            with self.subTest(text):
                self.assertEqual(self.warnings(text), [])
                self.assertEqual(self.warnings(self.tinyake("check", "a.yaml").stdout), [])

    def test_a_sweep_is_warned_of_once_and_is_run(self):
        self.write("a.yaml", APART + "crypto: model\nsweep: {topology.spacing: [10, 5000, 6000], seed: 1..2}")
        (warning,) = self.tinyake("run", "a.yaml", "--out", "out", "--quiet").stderr.splitlines()
        self.assertRegex(warning, r"^a.yaml:5:32: warning: no neighbor pairs.*\(at point 2, and others\)$")
        self.assertEqual([row["neighbor_pairs"] for row in self.table("out/runs.csv")], list("660000"))

    def test_the_last_network_of_a_long_sweep_is_looked_at(self):
        (warning,) = self.warnings({**clique(2), "radio": {"model": "disk", "range": 299}}, "--sweep", "topology.spacing=1..300")
        self.assertRegex(warning, r"^--sweep topology.spacing=1..300: warning: .*\(at point 299\)$")

    def test_the_density_of_a_large_network_is_estimated_well(self):
        side = 200  # within 1.5 spacings, a grid has the pairs of a king's moves
        pairs = 2 * side * (side - 1) + 2 * (side - 1) ** 2
        scenario = {**clique(side * side, neighbors=2), "radio": {"model": "disk", "range": 1.5}}
        (warning,) = self.warnings(scenario)
        self.assertAlmostEqual(float(re.search(r"([\d.]+) neighbors a node", warning)[1]), 2 * pairs / side**2, delta=0.5)

    def test_the_first_examples_get_none(self):
        for name in ("quickstart", "two-nodes"):
            self.assertEqual(self.tinyake("check", ROOT / f"scenarios/{name}.yaml").stderr, "")

    @needs_data("casino-lab.txt")
    def test_the_papers_scenario_gets_none(self):
        self.environment["TINYAKE_DATA"] = str(DATA)
        self.assertEqual(self.tinyake("check", ROOT / "scenarios/paper.yaml").stderr, "")
