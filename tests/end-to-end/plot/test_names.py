"""A user's names stay text in whatever is made of them."""
import csv
import io
import string
from html.parser import HTMLParser

from harness import PROGRAM, ROOT, Case
from plots import PlotCase

NAMES = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\uff1dA1", "a;=A1;b", 'a;"=A1', 'a","=A1', "`touch hit`", "<img src=x>", "'\\"]
SMALL = {"crypto": "model", "radio": {"noise": -98}}


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.text, self.sources = "", []
        self.feed(source)

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, tag, attrs):
        self.sources += [value for name, value in attrs if name == "src"]


class Names(Case):
    def test_no_cell_is_a_formula_and_the_folder_still_plots(self):
        files = [self.write(name, "0 1 -60\n1 0 -60\n") for name in NAMES]
        rows = self.simulate({**SMALL, "name": "=" + " ".join(NAMES), "sweep": {"topology.gains": files}})
        self.assertEqual([row["topology.gains"].replace("'", "") for row in rows], [name.replace("'", "") for name in NAMES])
        for table in ("out/runs.csv", "out/summary.csv"):
            for delimiter in ",;":
                for row in csv.reader(io.StringIO(self.read(table).decode()), delimiter=delimiter):
                    self.assertEqual([cell for cell in row if cell.lstrip().startswith(tuple("=+-@\uff1d"))], [])

        self.tinyake("plot", "out")
        self.assertEqual(list(self.folder.rglob("hit")), [])
        page = Page(self.read("out/report.html").decode())
        self.assertIn("=" + " ".join(NAMES), page.text)
        self.assertTrue(all(source.startswith("data:") for source in page.sources))

    def test_a_line_break_in_a_name_is_refused(self):
        for option in (["--set", "name=a\nb"], ["--sweep", "topology.gains=a\n=b"]):
            self.assertIn("printable", self.tinyake("check", self.write("a.yaml", SMALL), *option, status=2).stderr)

    def test_a_path_may_have_anything_in_it(self):
        odd = "é\n`touch hit` $(touch hit) '\" <b>"
        self.write(f"{odd}/g", "0 1 -60\n1 0 -60\n")
        scenario = self.write(f"{odd}/{odd}.yaml", {**SMALL, "runs": 2, "topology": {"gains": "g"}})
        self.environment["TINYAKE"] = PROGRAM
        for script in ("sweep-shell", "sweep-parallel"):
            self.call(ROOT / "scripts" / script, scenario, f"{odd}/{script}", 2)
            self.assertEqual(len(self.table(f"{odd}/{script}/runs.csv")), 2)
        self.tinyake("plot", f"{odd}/sweep-shell", "--metric", "secure_ratio")
        self.assertEqual(list(self.folder.rglob("hit")), [])


class Lettering(PlotCase):
    def test_every_sign_is_drawn_as_written_in_captions_ticks_and_legends(self):
        for names in (["#1 @2 {3}", '"4" `5` \\6'], ["#@{}'\"78", "\\U+221E %d"], [string.punctuation[:14], string.punctuation[15:]]):
            with self.subTest(names):
                files = [self.write(name, "0 1 -60\n1 0 -60\n") for name in names]
                for sweep in ({"topology.gains": files}, {"topology.gains": files, "protocol.retransmissions": [0, 1]}):
                    self.simulate({**SMALL, "name": " ".join(names), "sweep": sweep})
                    self.assertEqual(self.plot("--metric", "frames_sent", "--name", "frames").stderr, "")
                    labels = [label.replace("\N{WORD JOINER}", "") for label in self.labels("frames")]
                    self.assertLessEqual(set(names), set(labels))
                    self.assertIn("Study " + " ".join(names), " ".join(labels))
