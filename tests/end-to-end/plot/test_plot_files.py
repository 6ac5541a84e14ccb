"""The files that tinyake plot reads, replaces and leaves alone."""
import re

from harness import clique
from plots import DETAIL, PlotCase

EARLY_SCRIPT = "# Written by tinyake plot. To restyle the figure, edit a copy and run gnuplot on it.\n"


class PlotFiles(PlotCase):
    def setUp(self):
        super().setUp()
        self.fake_gnuplot()
        self.rerun()
        self.results = self.files("out")

    def rerun(self):
        self.simulate(clique(3), *DETAIL, "--sweep", "protocol.retransmissions=0,1")

    def test_without_gnuplot_it_says_what_to_install(self):
        (self.folder / "bin/gnuplot").unlink()
        self.rerun()
        self.assertIn("gnuplot-nox", self.plot(status=1).stderr)

    def test_a_gnuplot_that_fails_leaves_no_picture(self):
        self.fake_gnuplot(status=1)
        self.assertIn("gnuplot failed on figure.gp", self.plot(status=1).stderr)
        self.assertEqual(self.files("out").keys() - self.results.keys(), {"figure.gp", "figure.dat", "figure.caption.txt"})

    def test_damage_is_reported_with_file_line_and_cause(self):
        def swap(old, new):
            return lambda text: re.sub(old, new, text, count=1, flags=re.MULTILINE)

        def without_last_row(text):
            return text[: text.rindex(b"\n", 0, -1) + 1]

        links, nodes, timeline = (f"detail/0-0/{name}.csv" for name in ("links", "nodes", "timeline"))
        for name, damage, message in (
            ("summary.csv", lambda text: b"", "1: the file is empty"),
            ("summary.csv", lambda text: text[:-3], r"\d+: the file is cut short"),
            ("summary.csv", without_last_row, r"\d+: point 1 ends without a row for secure_ratio_gain"),
            ("summary.csv", swap(b"mean", b"median"), "1: these are not the columns"),
            ("summary.csv", swap(b"secure_ratio,1,1", b"secure_ratio,1,x"), '7: "x" is not a number'),
            ("summary.csv", swap(b"secure_ratio,1,1", b"secure_ratio,1,1e308"), "7: 1e308 is too large"),
            ("summary.csv", swap(b"^0,0,nodes", b"0,5,nodes"), '2: "5" stands where scenario.yaml has "0"'),
            ("summary.csv", swap(b"^0,0,nodes", b"9,0,nodes"), '2: point "9" is out of place'),
            ("summary.csv", swap(b"neighbor_pairs", b"nodes"), "3: point 0 has nodes twice"),
            ("summary.csv", swap(b"nodes", b"<b>"), '2: "<b>" is not the name of a metric'),
            ("summary.csv", swap(b"nodes", b"no\0des"), "2: this is not a row of text"),
            (nodes, swap(b",x,", b",z,"), '1: the header has no column "x"'),
            (nodes, swap(b"^1,", b"0,"), "3: node 0 is listed twice"),
            (nodes, swap(b"^1,1,", b"1,,"), "3: some nodes have a position"),
            (links, swap(b"^0,1,", b"0,7,"), "2: node 7 is not in nodes.csv"),
            (links, swap(b"secure", b"fine"), '2: "fine" is not the state'),
            (links, swap(b"secure", b"secure,1,1"), "2: this row has too many fields"),
            (links, swap(b"^0,1,.*\n", b""), "6: it ends with 2 neighbor pairs, but nodes.csv counts 3"),
            (timeline, swap(b"^0.000000", b"999"), "3: the time is missing, or runs backwards"),
            (timeline, swap(b",0$", b",2"), "2: a ratio must lie between 0 and 1"),
        ):
            with self.subTest(message):
                self.write(f"out/{name}", damage(self.results[name]))
                done = self.plot(status=2)
                self.write(f"out/{name}", self.results[name])
                self.assertRegex(done.stderr, f"^out/{name}:{message}")
                self.assertEqual(self.files("out"), self.results)

    def test_a_folder_without_its_detail_or_with_a_later_metric_still_plots(self):
        (self.folder / "out/detail/0-0/links.csv").unlink()
        self.write("out/summary.csv", self.results["summary.csv"] + b"1,1,novelty,1,4,,,\n")
        self.assertIn("Skipped map: detail/0-0/links.csv is gone", self.plot().stderr)
        self.plot("--metric", "novelty", "--name", "a")
        self.assertEqual(self.blocks("a")[0][1], [1, 4, 4, 4])

    def test_force_removes_every_figure_but_no_copy_of_one(self):
        self.plot()
        self.plot("--metric", "cpu_s")
        mine = {"mine.gp": self.read("out/figure.gp"), "mine.svg": b"mine", "figure.eps": b"mine", "notes.html": self.read("out/report.html")}
        for name, content in mine.items():
            self.write(f"out/{name}", content)
        self.rerun()
        self.assertEqual(self.files("out"), {**self.results, **mine})

    def test_a_users_file_is_neither_replaced_nor_removed(self):
        for name in ("map.png", "energy.gp", "report.html"):
            self.write(f"out/{name}", "mine")
            self.assertIn(f"its {name} is not known to be from tinyake plot", self.plot(status=2).stderr)
            self.rerun()
            self.assertEqual(self.files("out"), {**self.results, name: b"mine"})
            (self.folder / "out" / name).unlink()

    def test_no_link_is_written_through(self):
        self.plot()
        (self.folder / "out/figure.pdf").unlink()
        (self.folder / "out/figure.pdf").symlink_to(self.folder / self.write("mine", "mine"))
        self.assertIn("its figure.pdf is a link", self.plot(status=2).stderr)
        self.rerun()
        self.assertEqual(self.read("out/figure.pdf"), b"mine")

    def test_a_script_of_0_1_0_does_not_vouch_for_a_caption(self):
        for ending in ("svg", "png", "pdf", "dat", "gp"):
            self.write(f"out/map.{ending}", "# Written by tinyake plot as map.gp.\n# Run gnuplot on it\n")
        self.write("out/map.caption.txt", "mine")
        self.assertIn("its map.caption.txt is not known", self.plot(status=2).stderr)
        self.rerun()
        self.assertEqual(self.files("out"), {**self.results, "map.caption.txt": b"mine"})

    def write_early_figure(self):
        for ending in ("svg", "png", "dat", "gp"):
            self.write(f"out/figure.{ending}", EARLY_SCRIPT)

    def test_the_figure_of_an_early_version_is_replaced(self):
        self.write_early_figure()
        self.plot()
        self.assertNotEqual(self.script("figure"), EARLY_SCRIPT)

    def test_force_removes_an_early_figure_which_had_no_pdf(self):
        self.write_early_figure()
        self.write("out/figure.pdf", "mine")
        self.rerun()
        self.assertEqual(self.files("out"), {**self.results, "figure.pdf": b"mine"})
