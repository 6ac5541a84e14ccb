"""make install and make uninstall."""
import re
import textwrap

from harness import DATA, NOISE_TRACES, ROOT, clique, needs_data
from installing import BUILD, InstallCase


class Install(InstallCase):
    def test_a_staged_tree_is_whole_readable_and_silent_on_where_it_was_staged(self):
        stage = self.folder / "the stage"
        self.make("install", f"DESTDIR={stage}", "PREFIX=/opt/ake", "LIBRARY_FOLDER=lib64", umask=0o077)
        files = self.files(stage / "opt/ake")
        self.assertEqual(len(files), len(self.files(stage)))
        expected = [
            "bin/tinyake", "bin/tinyake-fetch-traces", "bin/tinyake-sweep-slurm", "share/man/man1/tinyake.1",
            "share/bash-completion/completions/tinyake", "share/tinyake/wireshark/tinyake.lua",
            "share/tinyake/firmware/telosb-secp160r1.hex", "share/tinyake/firmware/telosb-secp160r1-hardened.hex",
            "share/tinyake/firmware/telosb-secp256r1-hardened.hex",
            "share/doc/tinyake/docs/guides/install.md", "lib64/libtinyake.a",
            *(f"share/tinyake/{path.relative_to(ROOT)}" for path in (ROOT / "scenarios").rglob("*") if path.is_file()),
        ]
        self.assertEqual([name for name in expected if name not in files], [])
        self.assertEqual([name for name in files if "tinyake" not in name], [])
        self.assertEqual([name for name, content in files.items() if self.folder.name.encode() in content], [])
        self.assertRegex(files["lib64/pkgconfig/tinyake.pc"], b"^prefix=/opt/ake\n(.*\n)*libdir=.*/lib64\n")
        self.assertEqual({path.stat().st_mode & 0o777 for path in stage.rglob("*")}, {0o644, 0o755})

        self.make("uninstall", f"DESTDIR={stage}", "PREFIX=/opt/ake")
        self.assertEqual(self.entries(stage), ["opt", "opt/ake"])

    def test_uninstall_keeps_what_is_the_users_even_after_two_installs(self):
        self.write("home/.local/bin/other", "mine")
        (self.folder / "home/.local/share/man").mkdir(parents=True)
        before = self.entries("home")
        self.make("install", "PREFIX=~/.local")
        self.write("home/.local/share/tinyake/casino-lab.txt", "-98\n")
        self.make("install", "PREFIX=~/.local")
        self.make("uninstall", "PREFIX=~/.local")
        traces = [".local/share/tinyake", ".local/share/tinyake/casino-lab.txt"]
        self.assertEqual(self.entries("home"), sorted(before + traces))
        self.assertIn("Nothing to remove", self.make("uninstall", "PREFIX=~/.local").stdout)

    def test_a_relative_prefix_is_refused_and_a_dry_run_writes_nothing(self):
        self.assertIn("absolute", self.make("install", f"DESTDIR={self.folder}/", "PREFIX=usr", status=2).stderr)
        self.make("-n", "install", f"PREFIX={self.folder}/usr")
        self.assertEqual(self.entries("."), [])

    def test_without_clang_it_says_that_the_firmware_is_left_out(self):
        self.assertNotIn("left out", self.install().stderr)
        self.assert_provisions()
        self.assertIn("firmware images are left out", self.install("CLANG=no-such-clang").stderr)
        refusal = self.call("tinyake", "provision", "keys", 7, "--out", "again.hex", status=2).stderr
        self.assertRegex(refusal, "share/tinyake/firmware/telosb-secp160r1.hex.* in TinyAKE's sources")
        self.assertTrue((BUILD / "firmware/telosb-secp160r1.hex").exists())


class Scripts(InstallCase):
    def test_a_batch_script_finds_its_program_even_through_a_link(self):
        self.install()
        (self.folder / "sweep").symlink_to(self.prefix / "bin/tinyake-sweep-shell")
        scenario = self.prefix / "share/tinyake/scenarios/two-nodes.yaml"
        self.call("./sweep", scenario, "one", 2, "--set", "runs=2")
        self.call("tinyake-sweep-parallel", scenario, "two", 2, "--set", "runs=2")
        self.assertEqual([len(self.table(f"{out}/runs.csv")) for out in ("one", "two")], [2, 2])
        for path in [*self.prefix.glob("bin/tinyake-*"), *self.prefix.rglob("*.yaml")]:
            self.assertNotRegex(path.read_text(encoding="utf-8"), "build/tinyake|scripts/(fetch|sweep)", path.name)

    @needs_data(*NOISE_TRACES)
    def test_the_advice_on_a_missing_trace_can_be_followed(self):
        self.install()
        check = ("tinyake", "check", self.prefix / "share/tinyake/scenarios/paper.yaml")
        (script,) = re.findall(r"tinyake-fetch\S*", self.call(*check, status=2).stderr)
        self.call(script, "--from", DATA)
        self.call(*check)


class Library(InstallCase):
    def test_the_example_makes_two_nodes_agree_on_a_fresh_key(self):
        self.install()
        self.write("two_nodes.c", self.read(self.prefix / "share/doc/tinyake/examples/two_nodes.c"))
        self.compile("-o two_nodes two_nodes.c")
        first, second = (re.findall(r"^node [12]: ([0-9a-f]{20})$", self.call("./two_nodes").stdout, re.M) for _ in "ab")
        self.assertEqual((first, second), ([first[0]] * 2, [second[0]] * 2))
        self.assertNotEqual(first, second)

    def test_the_example_service_passes_an_alarm_along_a_chain(self):
        self.install()
        self.write("own_service.c", self.read(self.prefix / "share/doc/tinyake/examples/own_service.c"))
        self.compile("-o own_service own_service.c")
        self.assertEqual(self.call("./own_service").stdout, "node 2 hears alarm 1 from node 1\nnode 3 hears alarm 1 from node 2\n")

    def test_the_tutorial_goes_from_the_example_scheme_to_a_figure(self):
        self.prefix = self.folder / "usr"
        self.make("install", f"PREFIX={self.prefix}")
        self.put_on_path(self.prefix)
        self.environment["PKG_CONFIG_PATH"] = str(self.prefix / "lib/pkgconfig")
        page = self.read(self.prefix / "share/doc/tinyake/docs/tutorials/own-scheme.md").decode()
        self.write("own.yaml", textwrap.dedent(re.search(r"```yaml\n(.*?) *```", page, re.S)[1]))
        done = self.call("sh", "-ec", "\n".join(re.findall(r"^ {7}((?:cp|cc|tinyake) .*)", page, re.M)))
        self.assertNotIn("warning", done.stderr)
        self.assertIn(b"example", self.read("out/own/exposed.svg"))
        exposed = {row["protocol.scheme"]: row["exposed_keys"] for row in self.table("out/own/runs.csv") if row["radio.loss"] == "0"}
        self.assertEqual(exposed["tinyake"], "0")
        self.assertGreater(int(exposed["example"]), 100)

    def test_edhoc_and_the_key_rings_build_as_plug_ins(self):
        self.install()
        for name in ("cbor.c", "cbor.h", "edhoc_session.c", "edhoc_session.h", "edhoc.c", "predistribution.c"):
            source = (ROOT / "sim/schemes" / name).read_text(encoding="utf-8").replace('"sim/schemes/', '"')
            self.write(name, re.sub(r'"((?:proto|crypto)/.*)"', r"<tinyake/\1>", source).replace('.name = "', '.name = "my-'))
        for scheme, sources in (("edhoc", "edhoc.c edhoc_session.c cbor.c"), ("predistribution", "predistribution.c")):
            self.write("entry.c", f"#include <tinyake/proto/plugin.h>\nextern const tinyake_descriptor scheme_{scheme};\nTINYAKE_PLUGIN(scheme_{scheme});\n")
            self.compile(f"-shared -fPIC -o own.so entry.c {sources}")
            study = {**clique(4), "sweep": {"protocol.scheme": [scheme, f"my-{scheme}"]}}
            built_in, loaded = self.simulate(study, "--load=own.so")
            self.assertEqual(list(built_in.values())[3:], list(loaded.values())[3:])
            self.tinyake("plot", "out")

    def test_a_header_says_if_it_is_only_kept_for_old_programs(self):
        self.install()
        for header, is_kept in (("tinyake.h", False), ("proto/plugin.h", False), ("proto/node.h", False), ("crypto/portable/modular.h", True)):
            self.assertEqual(b"Kept for old programs" in self.read(self.prefix / "include/tinyake" / header), is_kept, header)

    def test_no_header_or_symbol_clashes_with_the_users(self):
        self.install()
        headers = [path.relative_to(self.prefix / "include") for path in self.prefix.rglob("*.h")]
        self.write("crypto/crypto.h", "#error the user's own\n")
        sources = [self.write(f"{i}.c", f"#include <{header}>\n") for i, header in enumerate(headers)]
        self.compile(f"-std=c11 -I. -fsyntax-only {' '.join(sources)}")

        symbols = self.symbols()
        self.assertIn("tinyake_node_boot", symbols)
        self.assertEqual([name for name in symbols if not name.startswith("tinyake_")], [])
        self.assertEqual(f"tinyake {self.call('pkg-config', '--modversion', 'tinyake').stdout}", self.tinyake("--version").stdout)
