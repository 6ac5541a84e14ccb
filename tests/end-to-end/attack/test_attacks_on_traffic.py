"""Each kind of attacker in a network that carries readings, with keys and without."""
from harness import Case

KINDS = ("eavesdrop", "replay", "forge", "impersonate", "mitm", "nonce_swap", "flood", "jam", "capture", "clone", "fragment")
FATES = ("delivered", "no_route", "queue_full", "tries_used_up", "node_died", "looped", "unopened", "under_way")
EXPOSURE = ("exposed_keys", "exposed_past_keys", "captured_keys")
GRID = {"runs": 1, "crypto": "model", "topology": {"nodes": 4, "spacing": 10}, "radio": {"model": "disk", "range": 12}}


class AttacksOnTraffic(Case):
    def attack(self, *attackers, secure=True, **settings):
        """Returns the first row of runs.csv, and keeps the warnings."""
        scenario = {**GRID, "traffic": {"count": 20, "secure": secure}, "attackers": list(attackers), **settings}
        self.warnings = self.tinyake("run", self.write("study.yaml", scenario), "--out", "out", "--force").stderr
        return self.table("out/runs.csv")[0]

    def test_every_reading_has_one_fate_under_every_attack(self):
        for scheme in ("tinyake", "hardened", "lssl-ecc"):
            for kind in KINDS:
                with self.subTest(scheme=scheme, kind=kind):
                    row = self.attack({"kind": kind}, protocol={"scheme": scheme})
                    self.assertEqual((row["readings_made"], sum(int(row[f"readings_{fate}"]) for fate in FATES)), ("60", 60))
                    if kind in ("eavesdrop", "capture"):
                        self.assert_metrics(row, delivery_ratio=1, attack_frames=0, exposed_keys=0)

    def test_without_keys_an_attack_on_them_is_warned_of_and_not_scored(self):
        for kind in KINDS:
            with self.subTest(kind=kind):
                row = self.attack({"kind": kind}, secure=False)
                self.assertEqual([row[name] for name in EXPOSURE], [""] * 3)
                if kind in ("jam", "replay"):
                    self.assertEqual((row["idle_attackers"], "warning" in self.warnings), ("0", False), self.warnings)
                else:
                    self.assert_metrics(row, idle_attackers=1, attack_frames=0, delivery_ratio=1)
                    self.assertIn(f"this attack ({kind}) is not tried", self.warnings)
                    self.assertEqual(self.warnings.count("warning"), 1, self.warnings)

    def test_an_attacker_who_hears_only_traffic_has_heard_no_handshake(self):
        for scheme in ("tinyake", "lssl-ecc"):
            row = self.attack({"kind": "eavesdrop", "time": "400 s"}, protocol={"scheme": scheme})
            self.assertEqual(row["exposed_keys"], "")
            self.assertIn("heard no handshake", self.warnings)

    def test_a_jammer_costs_the_readings_made_while_it_is_on_even_after_the_last_stage(self):
        for secure in (True, False):
            row = self.attack({"kind": "jam", "time": "900 s"}, secure=secure)
            self.assert_metrics(row, readings_made=60, readings_delivered=30)

    def test_with_keys_replayed_readings_are_refused_and_without_them_they_are_forwarded(self):
        late = {"kind": "replay", "time": "400 s", "delay": "600 s"}
        sends = lambda row: round(float(row["sends_per_reading"]) * int(row["readings_delivered"]))
        row = self.attack(late)
        self.assert_metrics(row, delivery_ratio=1)
        self.assertEqual(sends(row), 20 * (1 + 1 + 2))
        self.assertGreater(int(row["data_drops"]), 30)
        row = self.attack(late, secure=False)
        self.assert_metrics(row, delivery_ratio=1)
        self.assertGreater(sends(row), 20 * (1 + 1 + 2))

    def test_replayed_beacons_bring_a_dead_sink_back_only_without_keys(self):
        def tries_used_up(secure, *attackers):
            events = [{"time": "600 s", "node": 0, "action": "off"}]
            row = self.attack(*attackers, secure=secure, events=events, topology={"nodes": 2, "spacing": 10})
            return int(row["readings_tries_used_up"])
        replay = {"kind": "replay", "delay": "900 s"}
        self.assertEqual([tries_used_up(True), tries_used_up(False), tries_used_up(True, replay)], [1, 1, 1])
        self.assertGreater(tries_used_up(False, replay), 1)

    def test_traffic_counts_as_data_and_not_as_handshake_bytes(self):
        plain = self.attack(secure=False, radio={"model": "disk", "range": 100})
        self.assert_metrics(plain, handshake_bytes_sent=0, handshake_bytes_received=0,
                            data_bytes_sent=60 * (13 + 1 + 9 + 20) + int(plain["beacons_sent"]) * (13 + 1 + 6))
        once = {"retransmissions": 0}
        sealed, (quiet,) = self.attack(protocol=once), self.simulate({**GRID, "protocol": once})
        for name in ("handshake_bytes_sent", "handshake_bytes_received"):
            self.assertEqual(sealed[name], quiet[name])
