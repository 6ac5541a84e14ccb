"""How often the intervals of compare --marginal and --quotient cover a truth that is known in closed form."""
import csv
import io
import random

from harness import Case, clique

RUNS, REPEATS = 10, 200
QUEUES, TABLES = {"4": 1, "8": 4.4}, {"10": 1, "20": 2, "30": 6}  # the factor by which each multiplies the time
CHANCES = {"4": 0.5, "8": 0.9}  # that a pair is secure
PAIRS = 20


class Coverage(Case):
    def draw(self, rows, dice):
        """A run has one skewed luck, with a mean of 1, at all points."""
        luck = [dice.gammavariate(16, 1 / 16) for _ in range(RUNS)]
        for row in rows:
            queue, table = row["protocol.queue"], row["protocol.neighbors"]
            secure = sum(dice.random() < CHANCES[queue] for _ in range(PAIRS))
            row.update(cpu_s=QUEUES[queue] * TABLES[table] * luck[int(row["run"])] * dice.gammavariate(25, 1 / 25),
                       neighbor_pairs=PAIRS, secure_pairs=secure, secure_ratio=secure / PAIRS)
        with open(self.folder / "out/runs.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)

    def test_about_95_of_100_cover_it(self):
        sweep = {"protocol.queue": [*map(int, QUEUES)], "protocol.neighbors": [*map(int, TABLES)]}
        rows = self.simulate({**clique(2), "crypto": "model", "runs": RUNS, "sweep": sweep})
        truths = {
            "--metric cpu_s --marginal": 3.4 * 3,
            "--metric cpu_s --quotient": 4.4,
            "--metric cpu_s --marginal --quotient": 4.4,
            "--metric cpu_s --per secure_pairs --marginal": 3.4 * 3 / (0.4 * PAIRS),
            "--metric cpu_s --per secure_pairs --marginal --quotient": 4.4 / 1.8,
            "--marginal": 0.4,
            "--quotient": 1.8,
        }
        covered, dice = dict.fromkeys(truths, 0), random.Random(1)
        for _ in range(REPEATS):
            self.draw(rows, dice)
            for options, truth in truths.items():
                printed = self.tinyake("compare", "out", "--against", "protocol.queue=4", "--csv", *options.split()).stdout
                heading, *found = csv.reader(io.StringIO(printed))
                self.assertEqual((heading[0], len(found)), ("protocol.queue", 1) if "--marginal" in options else ("point", 3))
                low, high = (float(cell) for name, cell in zip(heading, found[0]) if "_ci95_" in name)
                covered[options] += low <= truth <= high
        for options, count in covered.items():
            self.assertTrue(0.9 * REPEATS <= count < REPEATS, (options, covered))
