"""report.html"""
import base64
import re
import statistics
from html.parser import HTMLParser

from harness import clique
from plots import DETAIL, PlotCase


class Page(HTMLParser):
    """Each element as its tag, its attributes, and the text up to the next tag."""

    def __init__(self, content):
        super().__init__()
        self.elements, self.closed = [], True
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.elements.append([tag, dict(attributes), ""])
        self.closed = False

    def handle_endtag(self, tag):
        self.closed = True

    def handle_data(self, data):
        if not self.closed:
            self.elements[-1][2] += data

    def texts(self, wanted):
        return [text for tag, _, text in self.elements if tag == wanted]

    def values(self, name):
        return [attributes[name] for _, attributes, _ in self.elements if name in attributes]


class Report(PlotCase):
    def page(self):
        self.plot()
        return Page(self.read("out/report.html"))

    def test_it_holds_the_figures_the_summary_and_the_scenario_and_needs_nothing_else(self):
        self.simulate({"runs": 3, "topology": {"nodes": 9}, "cost": "telosb-tinyecc", "protocol": {"round": 900},
                       "sweep": {"protocol.retransmissions": [0, 1]}}, *DETAIL)
        page = self.page()
        pictures = [base64.b64decode(source.removeprefix("data:image/svg+xml;base64,"), validate=True) for source in page.values("src")]
        self.assertEqual(pictures, [self.read(f"out/{name}.svg") for name in ("figure", "energy", "failures", "timeline", "map", "handshake", "time_to_key")])
        self.assertEqual(page.values("href"), ["#" + name for name in page.values("id")])
        self.assertEqual(page.texts("pre")[-1], self.read("out/scenario.yaml").decode())
        self.assertRegex(" ".join(page.texts("p")), "synthetic.*symbolic.*calibrated")

        columns = page.values("title")
        width = 2 + columns.index("half_keyed_s")
        cells = dict(zip(["point", *columns], page.texts("td")[width : 2 * width]))
        self.assertEqual((cells["point"], cells["protocol.retransmissions"]), ("1", "1"))
        for metric, factor in (("secure_ratio", 1), ("secure_ratio_gain", 100)):
            mean, low, high = self.summary(metric)[1]
            expected = (mean, max(mean - low, high - mean)) if "±" in cells[metric] else (mean, low, high)
            for shown, exact in zip(re.findall(r"-?[\d.]+", cells[metric]), expected, strict=True):
                self.assertAlmostEqual(float(shown), factor * exact, delta=factor * high / 1000)

    def test_a_users_text_is_not_markup(self):
        self.fake_gnuplot()
        odd = '<script>"&amp;<!--'
        self.simulate({**clique(2), "name": odd + "</title>", "sweep": {"radio.noise": [self.write(odd, "-98\n" * 30), "quiet"]}})
        page = self.page()
        self.assertEqual((page.texts("h1"), page.texts("script")), ([odd + "</title>"], []))
        self.assertIn(odd, page.texts("td"))
        self.assertRegex(page.texts("p")[-1], "We varied noise .*" + re.escape(odd))
        self.assertNotIn(b"<script", self.read("out/report.html"))

    def test_the_latex_table_has_the_summary_and_no_command_of_the_users(self):
        self.fake_gnuplot()
        self.simulate({**clique(2), "runs": 2, "name": "50% & more", "cases": {"[a]_\\input{x}": {}, "-1 $": {"radio.loss": 1}}})
        table = self.page().texts("pre")[0]
        self.assertIn(r"study 50\% \& more", table)
        rows = [row.strip().split(" & ") for row in table.split("\\midrule\n")[1].split(" \\\\\n")[:-1]]
        self.assertEqual([row[0] for row in rows], [r"{[}a]\_\textbackslash{}input\{x\}", r"$-$1 \$"])
        self.assertEqual([float(row[1].split()[0]) for row in rows], [1, 0])
        self.assertEqual({len(row) for row in rows}, {len(re.search(r"tabular\}\{(\w+)", table)[1])})

    def test_the_methods_give_the_design(self):
        self.fake_gnuplot()
        self.simulate({**clique(2), "runs": 3, "seed": 7, "sweep": {"protocol.queue": [2, 4], "radio.loss": [0, 0.5]}})
        self.assertRegex(self.page().texts("p")[-1], r"2 nodes.*queue slots \(2, 4\) and frame loss probability \(0, 0.5\), "
                                                     "in all 4 combinations.* 3 times, from seed 7.*in range")


class Findings(PlotCase):
    def findings(self, scenario):
        self.fake_gnuplot()
        self.rows = self.simulate({"cost": "none", **scenario})
        return self.reread()

    def reread(self):
        """The text under each heading."""
        self.plot()
        found, heading = {}, ""
        for tag, _, text in Page(self.read("out/report.html").split(b'id="findings"')[1].split(b'id="figures"')[0]).elements:
            heading = text if tag == "h3" else heading
            found[heading] = found.get(heading, "") + ("" if tag == "h3" else text.strip() + " ")
        return found

    def test_the_largest_effect_has_its_paired_interval_and_an_idle_key_is_within_chance(self):
        found = self.findings({**clique(6), "runs": 10, "sweep": {"protocol.usage": [0, 10], "radio.loss": [0.1, 0.4, 0]}})
        ratios = lambda loss: [float(row["secure_ratio"]) for row in self.rows if row["radio.loss"] == loss][:10]
        rises = [best - worst for best, worst in zip(ratios("0"), ratios("0.4"))]
        students = 2.9333 * statistics.stdev(rises) / 10**0.5  # Bonferroni's t for 3 comparisons, with 9 degrees of freedom
        rare = 1.96**2 / (2 * 10 * 15)
        self.assertIn("Frame loss probability had the largest effect: from 0.4 to 0, the secure-connection ratio rises by "
                      f"{100 * statistics.mean(rises):.1f} ± {100 * (rare + (students**2 + rare**2) ** 0.5):.1f} percentage points.",
                      found["What mattered most"])
        self.assertIn("Usage phase: 10 s and 0 s, which differ by 0.0 ±", found["What is within chance"])
        self.assertNotIn("Frame loss", found["What is within chance"])

    def test_retransmissions_stop_paying_where_the_closed_form_says(self):
        # At a loss of 0.025 the ratio is 0.9037, 0.9929, 0.9996; at 0.3 it is 0.2401, 0.4740, 0.6737, 0.8119.
        sweep = {"radio.loss": [0.025, 0.3], "protocol.retransmissions": [3, 0, 1, 2]}
        said = self.findings({**clique(6, usage=0), "runs": 400, "sweep": sweep})["Where retransmissions stop paying"]
        self.assertRegex(said, r"With loss 0.025, they (seem to )?stop paying after 1: going from 0 to 1 adds .*, and from 1 to 2 adds 0\.")
        self.assertRegex(said, r"With loss 0.3, they pay all the way to 3: going from 2 to 3 adds 1[2-5]\.")

    def test_the_limit_that_is_named_is_the_one_that_was_set(self):
        for protocol, more, limit in (
            ({"neighbors": 2}, {}, "the cause is table for 100%"),
            ({"queue": 1}, {"cost": "paper"}, "the cause is queue for 100%"),
            ({}, {"radio": {"model": "disk", "loss": 0.3}}, "the cause is loss for 100%"),
            ({}, {"events": [{"time": 0, "node": 0, "action": "off"}]}, "the cause is absent for 100%"),
            ({}, {}, "every neighbor pair got a key"),
        ):
            self.assertIn(limit, self.findings({**clique(6, **protocol), "runs": 4, **more})["What limits the ratio"])

    def test_no_success_is_claimed_over_a_node_that_is_cut_off(self):
        self.write("far.csv", "id,x,y\n0,0,0\n1,5,0\n2,0,5\n3,900,900\n")
        said = self.findings({"topology.positions": "far.csv", "radio.model": "disk"})["What limits the ratio"]
        self.assertIn("1 of 4 nodes is cut off", said)
        self.assertNotIn("every neighbor pair", said)

    def test_nothing_is_claimed_without_the_runs_for_it(self):
        found = self.findings({**clique(4), "sweep": {"radio.loss": [0, 0.5]}})
        self.assertNotIn("What is within chance", found)
        self.assertRegex(" ".join(found.values()), "^[^±]*A single run gives no interval")
        self.write("out/runs.csv", self.read("out/runs.csv")[:-5])
        self.assertRegex(self.reread()[""], "the runs cannot be read: out/runs.csv:3: the file is cut short")
        self.assertIn("no run has a secure-connection ratio", self.findings(clique(1))[""])

    def test_beacons_are_judged_by_their_receptions(self):
        found = self.findings({"topology": {"nodes": 3, "spacing": 1}, "radio": {"model": "disk"}, "runs": 3,
                               "beacon": {"count": 50}, "sweep": {"radio.loss": [0, 1]}})
        self.assertIn("from 1 to 0, the number of receptions per frame rises by 2.0", found["What mattered most"])
