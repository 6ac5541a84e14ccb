"""Schemes that users bring, with --load."""
import re
import resource

import reference_protocol
from harness import ROOT, Case, clique
from plugins import EXAMPLE, FLAWED, build

LOAD = "--load=own.so"
STUDY = {**clique(3, scheme="example"), "runs": 2, "crypto": "model", "sweep": {"protocol.scheme": ["tinyake", "example"]}}


class Example(Case):
    def setUp(self):
        super().setUp()
        build(self, EXAMPLE, "own.so")

    def test_it_is_short_and_is_listed_with_its_messages_work_and_option(self):
        self.assertLess(len(EXAMPLE.read_text().splitlines()), 150)
        listed = self.tinyake("schemes", "--csv", LOAD, LOAD).stdout.splitlines()[-1]
        self.assertRegex(listed, "^example,.*I challenge 8, R response 16, I confirmation 8.*24 hash_block.,tag=8,")

    def test_its_option_is_swept_its_hashing_is_priced_and_its_frames_are_captured(self):
        rows = self.simulate({**clique(2, scheme="example"), "outputs": ["pcap"]}, LOAD, "--sweep=protocol.options.tag=4,20")
        for point, (row, tag) in enumerate(zip(rows, (4, 20))):
            # Each side computes three HMACs of 4 blocks. A frame has 13 bytes around its payload.
            self.assert_metrics(row, confirmed_pairs=1, cpu_cycles=24 * 8038, handshake_bytes_sent=5 * 13 + 16 + 2 * tag)
            frames = reference_protocol.frames(self.read(f"out/detail/{point}-0/frames.pcap"))
            self.assertEqual([len(frame.payload) for frame in frames if 0x50 < frame.type < 0x54], [8, 8 + tag, tag])
        self.assertIn("out of range", self.tinyake("check", "study.yaml", LOAD, "--set=protocol.options.tag=21", status=2).stderr)

    def test_one_capture_exposes_every_link_and_other_attacks_none(self):
        cases = {"capture": {"attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": 0, "time": 200}]},
                 "others": {"attackers": [{"kind": kind} for kind in ("mitm", "impersonate", "replay", "flood")]}}
        capture, others = self.simulate({**clique(4, scheme="example"), "cases": cases}, LOAD)
        self.assert_metrics(capture, captured_keys=6, exposed_keys=6)
        self.assert_metrics(others, captured_keys=0, exposed_keys=0)

    def test_only_the_command_line_loads_code(self):
        self.write("study.yaml", STUDY)
        self.assertRegex(self.tinyake("run", "study.yaml", status=2).stderr, '^study.yaml:1:.*"example" is not known.*--load FILE.so')
        self.simulate(STUDY, LOAD, "--set=protocol.options.tag=5")
        explain = ("explain", "out", "--point=1", "--pair=0,1")
        for command in (("run", "out/scenario.yaml", "--out=again"), explain):
            self.assertIn(f"add --load {self.folder}/own.so", self.tinyake(*command, status=2).stderr)
        self.assertRegex(self.tinyake(*explain, LOAD).stdout, "(?s)challenge.*response.*confirmation")
        self.tinyake("run", "out/scenario.yaml", "--out=again", LOAD)
        self.assertEqual(self.files("again"), self.files("out"))

    def test_results_are_merged_and_plotted_without_it(self):
        self.simulate(STUDY, LOAD)
        for shard in (1, 2):
            self.tinyake("run", "study.yaml", LOAD, f"--shard={shard}/2", f"--out=s{shard}")
        (self.folder / "own.so").unlink()
        self.tinyake("merge", "merged", "s1", "s2")
        self.assertEqual(self.files("merged"), self.files("out"))
        self.tinyake("plot", "merged", "--metric=cpu_s", "--name=cpu")
        self.assertIn(b"example", self.read("merged/cpu.svg"))

    def test_a_rebuilt_one_is_never_resumed_but_a_moved_one_is(self):
        self.simulate(STUDY, LOAD)
        (self.folder / "own.so").rename(self.folder / "moved.so")
        self.tinyake("run", "study.yaml", "--out=out", "--load=moved.so")
        build(self, self.write("edited.c", EXAMPLE.read_text().replace("NONCE_SIZE = 8", "NONCE_SIZE = 9")), "own.so")
        self.assertIn("the SHA-256 of scheme example", self.tinyake("run", "study.yaml", "--out=out", LOAD, status=2).stderr)
        self.assertIn("another build", self.tinyake("explain", "out", "--point=1", "--pair=0,1", LOAD, status=2).stderr)
        self.assertIn("already, from", self.tinyake("schemes", LOAD, "--load=moved.so", status=2).stderr)
        self.assertRegex(self.tinyake("run", "study.yaml", "--out=out", "--extend", LOAD).stderr, r"\b2 of")
        self.simulate(STUDY, LOAD, out="fresh")
        self.assertEqual(self.read("out/runs.csv"), self.read("fresh/runs.csv"))

    def test_a_cost_file_without_a_price_that_it_needs_is_refused_before_any_run(self):
        (cost,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/reference/costs.md").read_text(), re.DOTALL)
        self.write("study.yaml", {**STUDY, "cost": self.write("cost.yaml", re.sub(r".*hash_block.*\n", "", cost))})
        self.assertIn("no cycles.hash_block, which the scheme example needs", self.tinyake("run", "study.yaml", "--out=out", LOAD, status=2).stderr)
        self.assertFalse((self.folder / "out").exists())
        self.simulate({"topology": {"nodes": 2}, "beacon": {"count": 1}, "cost": "cost.yaml"})


class Mistakes(Case):
    def check(self, *settings, **options):
        changes = [f"--set=protocol.options.{setting}" for setting in settings]
        return self.tinyake("check", self.write("a.yaml", clique(2, scheme="flawed", queue=20)), LOAD, *changes, **options).stderr

    def test_a_scheme_that_cannot_run_is_refused_by_name(self):
        build(self, FLAWED, "own.so")
        self.assertEqual(self.check(), "")
        for settings, cause in (
            ("size=2048", "a message of 2048 bytes"), ("hello=2048", "a message of 2048 bytes"), ("flaw=long_message", "more than the 20 bytes"),
            ("flaw=raised_size", "more than the 20 bytes"), ("flaw=lowered_size", "sizes_vary"), ("flaw=long_state", "state_size of 4"),
            ("flaw=long_key", "10 bytes, of a key"), ("flaw=crash", r"crashed while reading message 1 \(key\)"),
            ("flaw=exit", "ended the program"), ("flaw=costly_hello hello=20", "uses cryptography"),
        ):
            self.assertRegex(self.check(*settings.split(), status=2), f"flawed .*{cause}")
        one_second = lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, resource.getrlimit(resource.RLIMIT_CPU)[1]))
        self.assertIn("flawed seems never to end", self.check("flaw=loop", status=2, preexec_fn=one_second))

    def test_a_key_that_never_comes_gets_a_warning(self):
        build(self, FLAWED, "own.so")
        for flaw, cause in (("refusal", "refuses its own message 1"), ("no_key", "responder has not set"), ("other_key", "different keys")):
            self.assertRegex(self.check(f"flaw={flaw}"), f"warning: the scheme flawed gave no key.*{cause}")
        self.assertIn("protocol.options.ring is ignored", self.check("ring=5"))

    def test_exposure_is_unknown_and_the_longest_messages_arrive(self):
        build(self, FLAWED, "own.so")
        scenario = {**clique(2, scheme="flawed", queue=20, options={"size": 2047, "hello": 300}), "attackers": [{"kind": "eavesdrop"}]}
        (row,) = self.simulate(scenario, LOAD)
        self.assertEqual([row[name] for name in ("secure_pairs", "exposed_keys", "captured_keys")], ["1", "", ""])
        self.assertRegex(self.tinyake("check", "study.yaml", LOAD).stderr, "flawed .* exposure is unknown")
        self.assertIn("Exposure is unknown", self.tinyake("schemes", LOAD).stdout)

    def test_a_wrong_interface_or_descriptor_is_refused_at_loading(self):
        for change, cause in (
            ("tinyake_plugin_entry.version=7", "built for a later version"), ("tinyake_plugin_entry.layout--", "other structures"),
            ("tinyake_plugin_entry.sizes[9]+=8", "built for a later version"), ("tinyake_plugin_entry.sizes[31]=8", "built for a later version"),
            ("tinyake_plugin_entry.sizes[4]=0", "again with TINYAKE_PLUGIN"), ("tinyake_plugin_entry.descriptor=0", "needs a .name"),
            ("flawed.scheme=0", "needs .turns"), ("turns.turn=0", "needs .turn and .size"),
            ("turns.count=200", "flawed .* exchange must end"), ("turn[1].read=0", "a writer and a reader"),
            ('flawed.name="edhoc"', "named edhoc already"), ('flawed.name="A, b"', "needs a .name"),
            ("flawed.messages++", "must name the hello"), ("flawed.keys=TINYAKE_KEYS_DEDUCED", "with a .deduce"),
            ("settings[1].offset=128", '"size" has no field'), ('settings[3].fallback="2"', "default is wrong.*out of range"),
        ):
            build(self, FLAWED, "own.so", f"-DCHANGE={change}")
            self.assertRegex(self.tinyake("schemes", LOAD, status=2).stderr, f"^own.so: .*{cause}")

    def test_what_lies_beyond_the_stated_size_of_a_structure_is_taken_as_left_out(self):
        for mistake, size in (("flawed.keys=TINYAKE_KEYS_DEDUCED", "sizes[0]=offsetof(tinyake_descriptor,keys)"),
                              ("turns.state_size=1<<20", "sizes[2]=offsetof(tinyake_turns,state_size)")):
            for change, status in ((mistake, 2), (f"{mistake};tinyake_plugin_entry.{size}", 0)):
                build(self, FLAWED, "own.so", f"-DCHANGE={change}")
                self.tinyake("check", self.write("a.yaml", clique(2)), LOAD, status=status)

    def test_a_file_that_is_no_plug_in_is_refused(self):
        build(self, self.write("empty.c", "int nothing;\n"), "empty.so")
        for path, cause in (("absent.so", "No such file"), ("empty.c", "cannot load.*cc -shared"), ("empty.so", "lacks TINYAKE_PLUGIN"), (".", "")):
            self.assertRegex(self.tinyake("schemes", "--load", path, status=2).stderr, f"^{path}: .*{cause}")
