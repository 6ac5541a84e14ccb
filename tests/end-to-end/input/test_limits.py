"""Input past a limit is refused soon, and in little memory."""
import gzip
import random

from harness import PROGRAM, Case, clique

DOUBLING = "a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" for i in range(1, 60))
TOO_MUCH = [
    (DOUBLING, "a.yaml:18:.*more than 750000 values, with each alias written out"),
    ("name: &a " + "x" * 1000000 + "\nsweep: {cost: [" + "*a, " * 9000 + "]}", "a.yaml:2:.*more than 4194304 bytes of text"),
    ("seed: &a 1\nx: [" + "*a, " * 20000 + "]", "a.yaml:2:.*more than 10000 aliases"),
    ("".join(f"%TAG !{i}! a\n" for i in range(200000)), "a.yaml:101: more than 100 directives"),
    ("seed: " + "{a: " * 1000000, "a.yaml:1:.*nested more than 16 deep"),
    ("#" * 5000000, "a.yaml: it is larger than 4194304 bytes"),
    ("topology.gains: huge", "huge: it is larger than 1073741824 bytes"),
    ("topology.positions: huge", "huge: it is larger than 67108864 bytes"),
    ("topology.links: huge", "huge: it is larger than 134217728 bytes"),
    ("radio.noise: huge", "huge: it is larger than 134217728 bytes"),
    ("topology: {nodes: 20000, spacing: 1}\nradio.cutoff: none", "a.yaml:1:19: .* about 400 million links"),
    ("topology.nodes: 65535\nsweep: {topology.spacing: [25, 1, 30]}", "a.yaml:1:17: .*the limit is 200 million"),
    ("runs: 1e7\nsweep: {seed: 1..101}", "a.yaml:1:7: .*more than 1000000000"),
    ("sweep: {cost: 1..20000}", "a.yaml:1:15: more than 10000 values"),
]


class Limits(Case):
    def assert_cheap_refusal(self, scenario, pattern):
        done = self.call("time", "-f", "%U %M", PROGRAM, "run", self.write("a.yaml", scenario), status=2)
        self.assertRegex(done.stderr, "^" + pattern)
        seconds, kilobytes = map(float, done.stderr.splitlines()[-1].split())
        self.assertLess(seconds, 1)
        self.assertLess(kilobytes, 200000)  # sanitizers take most of this
        self.assertFalse((self.folder / "out").exists())

    def test_each_refusal_is_cheap(self):
        with open(self.folder / "huge", "wb") as sparse:
            sparse.truncate(2**30 + 1)
        for text, pattern in TOO_MUCH:
            with self.subTest(text[:40]):
                self.assert_cheap_refusal(text, pattern)

    def test_so_is_that_of_xml_that_would_grow(self):
        laughs = "".join(f"<!ENTITY e{i} '{f'&e{i - 1};' * 10}'>" for i in range(1, 12))
        for text, pattern in [
            (f"<!DOCTYPE simconf [<!ENTITY e0 'ha'>{laughs}]><simconf>&e11;</simconf>", "DOCTYPE and its entities"),
            ("<simconf>" + "<a>" * 1000000, "nested more than 32 deep"),
            ("<simconf " + "".join(f"a{i}='' " for i in range(300000)) + "/>", "more than 16 MiB"),
        ]:
            with self.subTest(pattern):
                self.write("a.csc", text)
                self.assert_cheap_refusal("topology.positions: a.csc", "a.csc:1: .*" + pattern)

    def test_so_is_that_of_a_gzip_that_would_grow(self):
        self.write("a.gz", gzip.compress(b"0 1 0.5\n" * 2**17) * 1024)
        self.assert_cheap_refusal("topology.links: a.gz", "a.gz:1: it unpacks to more than 134217728 bytes")
        self.write("a.gz", gzip.compress(bytes(2**20)) * 127)
        self.assert_cheap_refusal("topology.links: a.gz", "a.gz:1: .*not text")
        self.write("a.k7", '{"a": ' + "[" * 50000 + "}\nfrom,to,prr\n0,1,1")
        self.assert_cheap_refusal("topology.links: a.k7", "a.k7:1:.*nested more than 16 deep")


class BinaryFiles(Case):
    def binary(self, name, head, size=2**30):
        """The rest of the file is a hole, which takes no room."""
        with open(self.folder / self.write(name, head), "r+b") as sparse:
            sparse.truncate(size)

    def assert_refused_unread(self, pattern, *command):
        done = self.call("time", "-f", "%M", PROGRAM, *command, status=2)
        self.assertRegex(done.stderr, pattern)
        self.assertLess(int(done.stderr.splitlines()[-1]), 60000)  # kilobytes

    def test_any_kind_is_told_by_its_first_bytes(self):
        noise = random.Random(1).randbytes(2**16)
        heads = {"zeros": b"", "random": noise, "no zeros": noise.replace(b"\0", b"\1"), "erased flash": b"\xff" * 2**16,
                 "samples": bytes(byte for value in noise for byte in (value or 1, 0)), "gzip": b"\x1f\x8b" + noise}
        for kind, head in heads.items():
            with self.subTest(kind):
                self.binary("big", head)
                self.assert_refused_unread(r"^big:\d+: .*not text" + "; unpack" * (kind == "gzip"), "check", self.write("a.yaml", "topology.gains: big"))

    def test_no_reader_takes_one_in(self):
        self.write("a.yaml", clique(2))
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0")
        for size in (2**26, 2**30):
            self.binary("big", b"\x7fELF", size)
            for key in ("topology.gains", "topology.links", "topology.positions", "radio.noise", "cost"):
                self.assert_refused_unread("^big:", "check", "a.yaml", "--set", "radio.model=tossim", "--set", f"{key}=big")
        for command in ("check big", "costs --cost big", "provision keys 0 --firmware big --out 0.hex"):
            self.assert_refused_unread("^big:", *command.split())

    def test_nor_in_a_result_folder(self):
        for name, command in (("scenario.yaml", "plot out"), ("scenario.yaml", "run study.yaml --out out"), ("summary.csv", "plot out"),
                              ("runs.store", "merge merged out")):
            with self.subTest(name):
                self.call("rm", "-rf", "out")
                self.simulate({**clique(2), "crypto": "model"})
                self.binary(f"out/{name}", b"\x7fELF")
                self.assert_refused_unread("out", *command.split())

    def test_long_text_passes_wherever_its_first_block_ends(self):
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "cp1251"):
            for shift in ("", " "):
                comment = "Шум в здании, дБм " if encoding == "cp1251" else "\U0001f4e1"
                mark = "" if encoding == "cp1251" else "\ufeff"
                self.write("gains", f"{mark}# {shift}{comment * 20000}\n0 1 -60\n1 0 -60\n".encode(encoding))
                self.tinyake("check", self.write("a.yaml", "topology.gains: gains"))
