"""What the benchmark does without its inputs. Nothing is timed here."""
import shutil
import sys
import unittest

from harness import PROGRAM, ROOT, Case

BENCH = (sys.executable, ROOT / "scripts/bench")


@unittest.skipUnless(shutil.which("time"), "GNU time is not installed")
class Bench(Case):
    def setUp(self) -> None:
        super().setUp()
        self.environment["TINYAKE"] = PROGRAM

    def test_a_case_without_its_file_is_skipped_and_says_why(self) -> None:
        table = self.call(*BENCH, "beacon", "large").stdout
        self.assertRegex(table, r"`beacon`.*grid961.gain is not in .*skipped")
        self.assertRegex(table, r"`large`.*casino-lab.txt is not in .*fetch-traces.*skipped")

    def test_another_file_of_that_name_does_not_stand_in(self) -> None:
        self.write("home/.local/share/tinyake/casino-lab.txt", "-98\n" * 100)
        self.assertRegex(self.call(*BENCH, "portable").stdout, "casino-lab.txt is not the file.*skipped")

    def test_an_unknown_case_is_refused_with_the_choices(self) -> None:
        self.assertIn("choose from beacon, heavy", self.call(*BENCH, "beacons", status=2).stderr)
