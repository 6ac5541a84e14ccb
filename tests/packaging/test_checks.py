"""The project's own checks fail when they should: the include rules, the runner of these tests, and the guard of private fields."""
import re
import shutil
import sys
import unittest

from harness import ROOT, Case

HEADERS = ["proto/node.h", "crypto/crypto.h", "crypto/openssl/pem.h", "crypto/portable/comb.h", "radio-models/model.h",
           "firmware/telosb/image.h", "sim/system/files.h", "sim/run/run.h", "sim/cli/commands.h"]


class IncludeRules(Case):
    def check(self, includes, status):
        self.write("docs/architecture.md", (ROOT / "docs/architecture.md").read_bytes())
        for header in HEADERS:
            self.write(header, "")
        for source, name in includes.items():
            self.write(source, f"/* Its job. */\n#include {name}\n")
        return self.call(sys.executable, ROOT / "scripts/check-includes", self.folder, status=status).stderr.splitlines()

    def test_includes_that_point_the_right_way_pass(self):
        self.check({
            "proto/a.c": '"crypto/crypto.h"', "proto/b.c": "<stdint.h>", "crypto/openssl/a.c": "<openssl/evp.h>",
            "radio-models/a.c": "<gsl/gsl_rng.h>", "firmware/telosb/a.S": '"crypto/portable/comb.h"',
            "sim/engine/a.c": '"sim/system/files.h"', "sim/system/a.c": "<unistd.h>", "sim/deploy/a.c": '"firmware/telosb/image.h"',
        }, status=0)

    def test_each_include_that_points_the_wrong_way_is_named(self):
        wrong = {
            "proto/a.c": '"crypto/portable/comb.h"', "proto/b.h": "<stdlib.h>", "proto/c.c": '"../sim/run/run.h"',
            "crypto/a.c": '"proto/node.h"', "crypto/model/a.c": '"proto/node.h"', "crypto/portable/a.inc": '"crypto/openssl/pem.h"',
            "radio-models/a.c": '"crypto/crypto.h"', "radio-models/b.c": "<openssl/evp.h>",
            "firmware/telosb/a.c": '"crypto/openssl/pem.h"', "firmware/telosb/b.S": '"sim/system/files.h"',
            "sim/system/a.c": '"sim/run/run.h"', "sim/engine/a.c": "<sim/cli/commands.h>",
        }
        faults = self.check(wrong, status=1)
        self.assertCountEqual([fault.split(":2: ")[0] for fault in faults], wrong)
        self.assertIn("proto/c.c:2: proto/ may not include sim/run/run.h", faults)

    def test_a_folder_of_sim_needs_a_place_in_the_order(self):
        self.assertEqual(self.check({"sim/new/a.c": "<stdio.h>"}, status=1), ["sim/new/a.c: its folder has no row in docs/architecture.md"])


class Runner(Case):
    def run_tests(self, body, status):
        self.write("sample.py", f"import os, unittest\nclass Sample(unittest.TestCase):\n{body}")
        self.environment.update(PYTHONPATH=str(self.folder), JOBS="2")
        return self.call(sys.executable, "-B", ROOT / "tests/end-to-end/run.py", "sample", status=status).stdout

    def test_two_tests_run_at_once(self):
        body = """
            def test_reads(self):
                with open("pipe") as pipe: self.assertEqual(pipe.read(), "hello")
            def test_writes(self):
                with open("pipe", "w") as pipe: pipe.write("hello")"""
        self.call("mkfifo", "pipe")
        self.assertTrue(self.run_tests(body, status=0).endswith("\n2 passed, 0 failed, 0 skipped\n"))

    def test_failures_are_shown_and_counted_once_for_each_test(self):
        body = """
            def test_passes(self): pass
            def test_skips(self): self.skipTest("no data")
            def test_raises(self): raise OSError("on fire")
            def test_fails_twice(self):
                for i in (1, 2):
                    with self.subTest(i): self.assertEqual(i, 0)"""
        report = self.run_tests(body, status=1)
        self.assertRegex(report, r"(?s)1 != 0.*2 != 0.*OSError: on fire.*: no data\n1 passed, 2 failed, 1 skipped\n$")

    def test_a_run_fails_if_it_has_no_test_or_one_cannot_load_or_dies(self):
        for body in (" pass", " import no_such_module", " def test_dies(self): os._exit(0)"):
            self.run_tests(body, status=1)


@unittest.skipUnless(shutil.which("clang-tidy"), "clang-tidy is missing")
class PrivateFields(Case):
    def test_the_lint_finds_each_field_of_a_node_in_the_simulator_and_the_firmware(self):
        declared = re.search(r"Hosts allocate this.*?} tinyake_node;", (ROOT / "proto/node.h").read_text(), re.DOTALL)[0]
        self.assertEqual([line for line in re.findall(r"^    \S.*;", declared, re.M) if "TINYAKE_PRIVATE" not in line and line != "    };"], [])
        for name in ("Makefile", "packaging", "proto", "crypto", "firmware/telosb/firmware.mk", ".clang-tidy"):
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).symlink_to(ROOT / name)
        for target, source in (("tidy", "sim/mote/a.c"), ("tidy-msp430", "firmware/telosb/a.c")):
            for use, status in (("tinyake_node_stage(node)", 0), ("node->stage", 2)):
                self.write(source, f'#include "proto/node.h"\nuint16_t stage(const tinyake_node *node) {{ return {use}; }}\n')
                self.assertEqual("'stage' is deprecated" in self.call("make", f"{target}/{source}", status=status).stdout, status != 0)
