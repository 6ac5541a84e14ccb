"""No name makes a figure or the report malformed."""
import os
import xml.etree.ElementTree as xml

from plots import DETAIL, PlotCase

MARKUP = "a]]>b&#xZ;<i>&c"


class Markup(PlotCase):
    def assert_well_formed(self, folder):
        pictures = list((self.folder / folder).rglob("*.svg"))
        self.assertTrue(pictures)
        text = "".join("".join(xml.parse(each).getroot().itertext()) for each in pictures)
        self.assertIn(MARKUP, text.replace("\u2060", ""))

    def test_names_of_a_study_case_file_and_node(self):
        self.write(f"{MARKUP}.csv", f'name,x,y\n"{MARKUP}",0,0\nother,5,0\n')
        self.simulate({"name": MARKUP, "runs": 2, "topology": {"positions": f"{MARKUP}.csv"},
                       "cases": {MARKUP: {}, "]]>": {"protocol.queue": 3}}}, *DETAIL)
        self.plot()
        self.assert_well_formed("out")
        self.assertNotRegex(self.read("out/report.html").decode(), "<i>|]]>")

    def test_names_of_folders(self):
        folders = [MARKUP, os.fsdecode(b"x\xff\x01\ny")]
        for folder in folders:
            self.simulate({"runs": 2, "topology": {"nodes": 2}}, out=folder)
        self.tinyake("plot", *folders, "--out", "both")
        self.assert_well_formed("both")
        self.tinyake("plot", folders[1])
        self.assertNotIn("\x01", self.read(f"{folders[1]}/report.html").decode())
