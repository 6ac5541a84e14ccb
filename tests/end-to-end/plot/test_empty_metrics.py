"""Figures of metrics that are empty at some or all points."""
import csv

from harness import clique
from plots import PlotCase

COUNTS = ("exposed_keys", "captured_keys", "exposed_past_keys")


class EmptyMetrics(PlotCase):
    def plot_without(self, gaps, sweep):
        """`gaps` has the points at which each count is empty. It is 0 at the others."""
        self.simulate({**clique(2), "runs": 2, "attackers": [{"kind": "eavesdrop"}], "sweep": sweep})
        rows = self.table("out/summary.csv")
        for row in rows:
            if row["metric"] in COUNTS:
                is_empty = int(row["point"]) in gaps.get(row["metric"], ())
                row.update(dict.fromkeys(("mean", "sd", "ci95_low", "ci95_high"), "" if is_empty else 0), runs=0 if is_empty else 2)
        with open(self.folder / "out/summary.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        return self.plot()

    def test_with_no_count_there_is_no_figure(self):
        done = self.plot_without(dict.fromkeys(COUNTS, (0, 1)), {"seed": [1, 2]})
        self.assertIn("its counts are empty in every run", done.stdout + done.stderr)
        self.assertFalse((self.folder / "out/exposure.svg").exists())

    def test_an_empty_count_is_not_called_0(self):
        self.plot_without({"exposed_keys": (0, 1)}, {"seed": [1, 2]})
        self.assertIn("Empty in every run, and not drawn: between uncaptured nodes", self.caption("exposure"))
        self.assertNotIn("knew no key", self.caption("exposure"))

    def test_counts_that_are_empty_on_different_lines_are_all_drawn(self):
        self.plot_without({"exposed_keys": (0, 1), "captured_keys": (2, 3)}, {"protocol.queue": [4, 8], "protocol.retransmissions": [0, 1]})
        self.assertEqual([block[0][1] == 0 for block in self.blocks("exposure")], [False, True, True, False])
        self.assertNotIn("knew no key", self.caption("exposure"))

    def test_so_are_those_against_names(self):
        self.plot_without({"exposed_keys": (0,), "captured_keys": (1,)}, {"protocol.scheme": ["tinyake", "hardened"]})
        self.assertEqual([[row[1] == 0 for row in block] for block in self.blocks("exposure")], [[False, True], [True, False]])
