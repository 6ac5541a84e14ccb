"""A sweep of retransmissions simulates each round once. Its results must be those of separate runs."""
import shutil

from sweeps import HEADER_SIZE, SweepCase

COUNTS = [3, 0, 1]
FIELD = {"runs": 2, "crypto": "model", "topology": {"nodes": 12, "layout": "random"}, "outputs": ["nodes", "links", "timeline", "keys"]}
# The rounds are so short that jobs, frames and timeouts are under way when they end.
HURRIED = {"round": 9, "jitter": 9, "usage": 30, "pending_timeout": 4, "registration_timeout": 13}


class SharedRounds(SweepCase):
    def assert_as_separate(self, scenario, sweep):
        together = self.simulate({**FIELD, **scenario, "sweep": {"protocol.retransmissions": COUNTS, **sweep}}, out="together")
        files, rows = self.files("together/detail"), len(together) // len(COUNTS)
        without = lambda row: {name: cell for name, cell in row.items() if name not in ("point", "protocol.retransmissions")}
        for step, count in enumerate(COUNTS):
            alone = self.simulate({**FIELD, **scenario, "sweep": sweep}, "--set", f"protocol.retransmissions={count}", out="alone")
            self.assertEqual([without(row) for row in together[step * rows : (step + 1) * rows]], [without(row) for row in alone])
            for name, content in self.files("alone/detail").items():
                point, rest = name.split("-", 1)
                self.assertEqual(files[f"{step * rows // FIELD['runs'] + int(point)}-{rest}"], content, name)
        self.assertGreater(sum(int(row["secure_pairs"]) for row in together), 0)

    def test_under_every_kind_of_scheme(self):
        schemes = ["tinyake", "hardened", "epki", "nzma", "lssl-ecc", "edhoc"]
        self.assert_as_separate({"protocol": HURRIED, "cost": "telosb"}, {"protocol.scheme": schemes, "boot_spread": [0, 9]})

    def test_on_every_radio(self):
        radios = {"radio.model": ["tossim", "cc2420", "disk"], "radio.wake_interval": ["never", "64 ms"]}
        self.assert_as_separate({"protocol": HURRIED, "cost": "none", "radio": {"retries": 2, "noise": "busy"}}, radios)

    def test_when_nodes_admit_at_any_time(self):
        self.assert_as_separate({"protocol": {**HURRIED, "admit": "always"}, "cost": "telosb", "boot_spread": 5}, {"protocol.scheme": ["tinyake", "hardened"]})

    def test_with_real_cryptography_and_with_no_pairs(self):
        self.assert_as_separate({"topology": {"nodes": 2}}, {"crypto": ["openssl", "portable"], "topology.spacing": [5, 5000]})

    def test_where_nothing_can_be_shared(self):
        reboot = {"events": [{"time": 200, "node": 1, "action": "reboot"}]}
        for change in ({"protocol": {"stages": 2}}, reboot, {"attackers": [{"kind": "flood"}]}, {"outputs": ["pcap"]}):
            self.assert_as_separate({"topology": {"nodes": 4}, **change}, {"seed": [1]})

    def test_shards_and_resumed_runs_share_the_rounds_of_those_that_they_have(self):
        expected = self.reference({**FIELD, "runs": 3, "sweep": {"protocol.retransmissions": "0..3", "seed": [1, 2]}})
        for number in (1, 2, 3):
            self.run_into(f"part-{number}", "--shard", f"{number}/3")
        self.tinyake("merge", "merged", "part-1", "part-2", "part-3")
        self.assert_files("merged", expected)

        shutil.copytree(self.folder / "reference", self.folder / "out")
        size = self.slot_size()
        with open(self.folder / "out/runs.store", "r+b") as store:
            for slot in (0, 7, 12, 19, 23):
                store.seek(HEADER_SIZE + slot * size)
                store.write(bytes(size))
        self.assertIn("doing the other 5", self.run_into("out").stderr)
        self.assert_files("out", expected)
