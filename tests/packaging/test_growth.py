"""Plug-ins against a simulator whose structures have all grown, as a later version's will."""
import os
import re
import shutil

from harness import ROOT, Case
from plugins import EXAMPLE, RELEASES, build, build_released, growing_structures, results_with


class Growth(Case):
    def grow(self):
        later = self.folder / "later"
        shutil.copytree(ROOT, later, ignore=lambda folder, names: {"build", "out", ".git"} if folder == str(ROOT) else ())
        for name in (*growing_structures(), "tinyake_neighbor", "tinyake_node"):
            end = re.compile(rf"^(?=}} {name};)|^struct {name} {{\n(?:.*\n)*?(?=}};)", re.MULTILINE)
            (header,) = [path for path in (*later.glob("proto/*.h"), *later.glob("crypto/*.h")) if end.search(path.read_text())]
            header.write_text(end.sub(r"\g<0>    void *appended[3];\n", header.read_text()))
        self.environment.pop("MAKEFLAGS", None)
        self.call("make", "-C", later, f"-j{os.cpu_count()}", "CFLAGS=-O0 -w", "BUILD=build", "all")
        return later

    def test_the_later_program_runs_every_earlier_plug_in_and_this_one_refuses_a_later(self):
        later = self.grow()
        expected = results_with(self, build(self, EXAMPLE, "now.so"))
        plug_ins = [build_released(self, release) for release in RELEASES]
        for plug_in in (*plug_ins, "now.so", build(self, EXAMPLE, "later.so", root=later)):
            self.assertEqual(results_with(self, plug_in, later / "build/tinyake"), expected, plug_in)
        self.assertRegex(self.tinyake("schemes", "--load=later.so", status=2).stderr, "^later.so: .*built for a later version")
