"""Holds the headers to what released/ records of each release, so that what was built then works now."""
import re

from harness import PROGRAM, ROOT, Case
from plugins import EXAMPLE, RELEASES, build, build_released, growing_structures, results_with

TODAY = f'#include "{ROOT}/tinyake.h"\n#include "{ROOT}/proto/plugin.h"\n'

# A plug-in has their sizes compiled in: they are held by value, lie in arrays, or are filled in for it.
FIXED = {f"tinyake_{name}" for name in "suite scalar point group_point rsa_public_key rsa_private_key random crypto identity roster_entry".split()}

# No plug-in is handed these, and hosts are compiled again. Only the names of their fields must stay.
FREE = {f"tinyake_{name}" for name in "node neighbor neighbors key draft queue slot outbox outgoing".split()}
MAY_CHANGE = {"TINYAKE_INTERFACE_VERSION", "TINYAKE_INTERFACE_LAYOUT", "TINYAKE_NEW2_MAX"}


class Released(Case):
    def layouts(self, include, names):
        """For each structure, its size, and the offset, type and name of each of its fields."""
        source = self.write("layout.c", include + "".join(f"char size_of_{name}[sizeof({name})];\n" for name in names))
        dump = self.call("clang", f"-I{ROOT}", "-fsyntax-only", "-Xclang", "-fdump-record-layouts", source).stdout
        dump = re.sub(r"\((unnamed|anonymous)[^)]*\)", "", dump)
        return {name: (int(size), [(int(offset), kind, field) for offset, kind, field in re.findall(r"^ *(\d+) \|   (\S.*) (\w*)$", body, re.M)])
                for name, body, size in re.findall(r"^ +0 \| (?:struct )?(\w+)\n(.*?)\[sizeof=(\d+)", dump, re.M | re.S)}

    def values(self, include, names):
        lines = "".join(f'printf("{name} %ld\\n", (long){name});\n' for name in names)
        self.call("cc", f"-I{ROOT}", "-o", "values", self.write("values.c", f"#include <stdio.h>\n{include}int main(void) {{\n{lines}}}\n"))
        return self.call("./values").stdout.splitlines()

    def test_no_field_has_moved_or_changed_its_type(self):
        for release in RELEASES:
            names = re.findall(r"^typedef struct[^;{]*{\n(?: .*\n)*} (\w+);", release.read_text(), re.M) + ["tinyake_turns", "tinyake_exchange"]
            self.assertLessEqual(FIXED | FREE | {"tinyake_descriptor", "tinyake_host"}, set(names))
            then, now = self.layouts(f'#include "{release}"\n', names), self.layouts(TODAY, names)
            for name in names:
                (size, fields), (_, fields_now) = then[name], now[name]
                self.assertTrue(fields, name)
                if name in FREE:
                    self.assertLessEqual({field[2] for field in fields}, {field[2] for field in fields_now}, name)
                elif name in FIXED:
                    self.assertEqual(now[name], then[name], f"{name} can never change")
                else:
                    self.assertEqual(fields_now[:len(fields)], fields, f"{name} can only be appended to")
                if name in growing_structures():
                    hidden = [field for field in fields_now[len(fields):] if field[0] < size]
                    self.assertEqual(hidden, [], f"a new field of {name} lies in its old padding; align it as a pointer")

    def test_no_constant_that_a_plug_in_knows_has_changed(self):
        for release in RELEASES:
            seen = release.read_text().partition("What only a host sees")[0]
            names = sorted(set(re.findall(r"^    (TINYAKE_\w+)(?: =|,)", seen, re.M)) - MAY_CHANGE)
            self.assertLessEqual({"TINYAKE_KEYS_DEDUCED", "TINYAKE_MAC_MAX"}, set(names))
            self.assertEqual(self.values(TODAY, names), self.values(f'#include "{release}"\n', names))

    def test_a_plug_in_of_a_release_gives_the_same_results(self):
        self.assertIn("0.2.0", [release.stem for release in RELEASES])
        expected = results_with(self, build(self, EXAMPLE, "now.so"))
        for release in RELEASES:
            self.assertEqual(results_with(self, build_released(self, release)), expected)

    def test_the_program_exports_nothing_that_would_replace_a_plug_ins_own_copy_of_the_library(self):
        self.assertNotIn("tinyake_", self.call("nm", "--dynamic", "--defined-only", PROGRAM).stdout)

    def test_a_plug_in_with_shorter_keys_is_refused(self):
        narrow = "-DTINYAKE_FIELD_MAX=20"
        for plug_in in (build(self, EXAMPLE, "now.so", narrow), *(build_released(self, release, narrow) for release in RELEASES)):
            self.assertIn("without TINYAKE_FIELD_MAX", self.tinyake("schemes", "--load", plug_in, status=2).stderr)
