"""The manual says what the program does."""
import re
import sys

from harness import DATA, PROGRAM, ROOT, Case, clique, needs_data

PAGES = {path.name: path for path in (ROOT / "docs").rglob("*.md")}


def page(name):
    return PAGES[name].read_text(encoding="utf-8")


def yaml_blocks(name):
    return re.findall(r"```yaml\n(.*?)```", page(name), re.DOTALL)


class Docs(Case):
    def test_every_column_is_described(self):
        (row,) = self.simulate(clique(2))
        self.assertEqual([column for column in row if f"`{column}`" not in page("results.md")], [])

    def test_the_examples_run(self):
        self.assertEqual([len(self.simulate(block)) for block in yaml_blocks("scenarios.md") + yaml_blocks("security.md")], [18, 6, 1, 1, 1, 1])
        (cost,) = yaml_blocks("costs.md")
        (row,) = self.simulate({**clique(2), "cost": self.write("cost.yaml", cost)})
        self.assert_metrics(row, cpu_cycles=2 * 28200000)

    def test_the_tables_are_those_of_the_results_and_of_the_programs_keys(self):
        self.call(sys.executable, ROOT / "scripts/fill-tables", "--check")

    def test_every_link_leads_to_a_file_and_a_heading(self):
        for source in [*ROOT.glob("*.md"), *PAGES.values(), *(path for top in ("crypto", "firmware", "tests/spin") for path in (ROOT / top).rglob("*.md"))]:
            for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", source.read_text(encoding="utf-8")):
                target = source.parent / path if path else source
                with self.subTest(source=source.name, link=f"{path}#{anchor}"):
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings])

    def test_the_commands_run(self):
        (self.folder / "build").mkdir()
        (self.folder / "build/tinyake").symlink_to(PROGRAM)
        (self.folder / "scenarios").symlink_to(ROOT / "scenarios")
        self.write("field.yaml", yaml_blocks("first-study.md")[0])
        for name in sorted(PAGES):
            with self.subTest(name):
                commands = re.findall(r"^ {4,}(build/tinyake (?:.*\\\n)*.*)", page(name), re.MULTILINE)
                self.call("sh", "-ec", "\n".join(commands))
        self.assertTrue((self.folder / "out/field/report.html").exists())
        self.assertIn("Verdict: secure", self.tinyake("explain", "out/field", "--point", "5", "--pair", "0,1").stdout)

    @needs_data("grenoble.k7.gz")
    def test_the_command_on_measured_links_runs(self):
        (self.folder / "scenarios").symlink_to(ROOT / "scenarios")
        self.environment["TINYAKE_DATA"] = str(DATA)
        (command,) = re.findall(r"^    tinyake (run .*)", page("inputs.md"), re.MULTILINE)
        self.tinyake(*command.split(), "--set", "runs=1", "--out", "out")
        self.assertEqual({row["topology.start"] for row in self.table("out/runs.csv")}, {"0", "43200", "86400"})

    def test_the_commands_of_the_long_studies_run_on_a_small_field(self):
        small = {"field-life.yaml": "topology: {nodes: 25, spacing: 5}\n", "delivery.yaml": ""}
        for name, more in small.items():
            text = (ROOT / "scenarios" / name).read_text().replace("duration: 7 d", "duration: 4 h").replace("512 ms, 1 s, 2 s, 4 s", "20 ms")
            self.write(f"scenarios/{name}", re.sub(r"runs: \d+", "runs: 2", text) + more)
        commands = re.findall(r"^    tinyake ((?:.*\\\n)*.*)", page("field-life.md") + page("delivery.md"), re.MULTILINE)
        self.assertEqual(len(commands), 7)
        for command in commands:
            self.call("sh", "-c", f"'{PROGRAM}' " + command.replace("duration=8d", "duration=4h").replace("=2s", "=20ms").replace("0.99", "0.5"))

    def test_every_shipped_scenario_is_valid(self):
        for trace in ("casino-lab.txt", "meyer-heavy.txt"):  # stand-ins
            self.write(f"home/.local/share/tinyake/{trace}", "-98\n-97\n" * 100)
        self.write("home/.local/share/tinyake/grenoble.k7.gz", "0 1 1\n1 0 1\n")
        scenarios = sorted((ROOT / "scenarios").rglob("*.yaml"))
        self.assertGreater(len(scenarios), 20)
        for scenario in scenarios:
            self.tinyake("check", scenario, "--set", "topology.nodes=64")
