"""The rest of a node's life: usage, renewal and power."""
import statistics

import reference_protocol
from harness import Case, clique

SCHEMES = ["tinyake", "hardened", "epki", "nzma"]
FAST = {"crypto": "model"}


def event(time, node, action):
    return {"time": time, "node": node, "action": action}


class Usage(Case):
    def test_a_probe_and_its_answer_confirm_each_pair(self):
        (row,) = self.simulate({**clique(4), "outputs": ["pcap", "keys"]})
        self.assert_metrics(row, confirmed_pairs=6, deleted_keys=0, data_drops=0, data_bytes_sent=6 * 2 * 25)
        keys = {(int(key["node"]), int(key["peer"])): bytes.fromhex(key["key"]) for key in self.table("out/detail/0-0/keys.csv")}
        data = [frame for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")) if frame.type == 0x43]
        self.assertEqual(sorted(frame.payload[0] for frame in data), [0] * 6 + [0x80] * 6)
        for frame in data:
            self.assertTrue(150 <= frame.time < 300)
            self.assertTrue(reference_protocol.is_sealed(frame, keys[frame.source, frame.destination]))
        self.assertFalse(reference_protocol.is_sealed(data[0], bytes(10)))

    def test_a_one_way_key_is_probed_three_times_and_deleted(self):
        rows = self.simulate({**clique(2), **FAST, "runs": 60}, "--set", "radio.loss=0.2")
        one_way = [row for row in rows if row["one_way_pairs"] == "1"]
        self.assertGreater(len(one_way), 4)
        for row in one_way:
            self.assert_metrics(row, deleted_keys=1, data_bytes_sent=3 * 25, confirmed_pairs=0)

    def test_usage_changes_nothing_that_is_scored(self):
        without, with_usage = self.simulate({**FAST, "protocol": {"retransmissions": 0}}, "--sweep", "protocol.usage=0,300")
        for metric in ("secure_pairs", "one_way_pairs", "establish_s", "handshake_bytes_sent", "compute_mj"):
            self.assertEqual(without[metric], with_usage[metric])
        self.assert_metrics(without, data_bytes_sent=0, deleted_keys=0, confirmed_pairs=0)
        self.assertGreaterEqual(int(with_usage["deleted_keys"]), int(with_usage["one_way_pairs"]))


class Renewal(Case):
    def test_over_ten_stages_the_ratio_does_not_decay_and_no_key_repeats(self):
        scenario = {**FAST, "runs": 8, "boot_spread": 150, "cost": "telosb", "outputs": ["keys"]}
        rows = self.simulate({**scenario, "sweep": {"protocol.scheme": SCHEMES, "protocol.stages": [1, 10]}})
        for index, scheme in enumerate(SCHEMES):
            first, tenth = ([float(row["secure_ratio"]) for row in rows if int(row["point"]) == 2 * index + last] for last in (0, 1))
            changes = [after - before for before, after in zip(first, tenth)]
            self.assertGreater(statistics.mean(changes), -3 * statistics.stdev(changes) / 8**0.5, scheme)

            uses = {}
            for key in self.table(f"out/detail/{2 * index + 1}-0/keys.csv"):
                uses.setdefault(key["key"], set()).add((key["stage"], frozenset((key["node"], key["peer"]))))
            self.assertEqual({len(each) for each in uses.values()}, {1}, scheme)
            self.assertEqual({stage for (stage, _), in uses.values()}, set(map(str, range(10))))

    def test_each_stage_costs_the_same_and_starts_the_timeline_again(self):
        (row,) = self.simulate({**clique(2, stages=3), "outputs": ["timeline"]})
        self.assert_metrics(row, handshake_bytes_sent=3 * 452, scalar_mults=3 * 16, secure_ratio=1, confirmed_pairs=1)
        self.assertLess(float(row["establish_s"]), 45)
        moments = [(float(moment["time_s"]), moment["secure_ratio"]) for moment in self.table("out/detail/0-0/timeline.csv")]
        self.assertEqual([time for time, ratio in moments if ratio == "0"], [0, 450, 900])
        self.assertEqual(moments[-1], (1050, "1"))

    def test_stages_go_on_when_a_nodes_clock_wraps(self):
        (row,) = self.simulate({**clique(3, stages=6, usage="300 h"), **FAST})
        self.assert_metrics(row, scalar_mults=6 * 3 * 16, confirmed_pairs=3)


class WorkingPairs(Case):
    def test_keys_that_a_jammer_leaves_unconfirmed_do_not_work(self):
        scenario = {**clique(4), **FAST}
        self.assert_metrics(self.simulate(scenario)[0], secure_ratio=1, working_pairs=6, working_ratio=1)
        (row,) = self.simulate({**scenario, "attackers": [{"kind": "jam", "time": 149}]})
        self.assert_metrics(row, secure_ratio=1, confirmed_pairs=0, working_pairs=0, working_ratio=0)

    def test_without_a_usage_phase_keys_work_unconfirmed(self):
        self.assert_metrics(self.simulate({**clique(3, usage=0), **FAST})[0], confirmed_pairs=0, working_pairs=3)

    def test_a_node_that_starts_whole_stages_late_works_with_its_neighbors(self):
        for late in (450, 900):
            scenario = {**clique(3, stages=3), **FAST, "events": [event(0, 1, "off"), event(late, 1, "on")]}
            self.assert_metrics(self.simulate(scenario)[0], secure_pairs=1, working_pairs=3)

    def test_keys_that_were_lost_or_not_renewed_do_not_work(self):
        scenario = {**clique(3, stages=2), **FAST}
        self.assert_metrics(self.simulate({**scenario, "events": [event(899, 1, "off")]})[0], secure_pairs=3, working_pairs=1)
        self.assert_metrics(self.simulate({**scenario, "events": [event(899, 1, "reboot")]})[0], working_pairs=1)
        self.assert_metrics(self.simulate({**scenario, "attackers": [{"kind": "jam", "time": 449}]})[0], working_pairs=0)

    def test_a_key_that_one_end_alone_has_confirmed_is_neither_confirmed_nor_working(self):
        # Both ends hold the key, so each deletion is of a key that its holder could not confirm.
        rows = self.simulate({**clique(2, retransmissions=8), **FAST, "runs": 200}, "--set", "radio.loss=0.5")
        outcomes = {(row["deleted_keys"], row["confirmed_pairs"], row["working_pairs"]) for row in rows if row["secure_pairs"] == "1"}
        self.assertLessEqual({("0", "1", "1"), ("1", "0", "0")}, outcomes)
        self.assertLessEqual(outcomes, {("0", "1", "1"), ("1", "0", "0"), ("2", "0", "0")})


class Events(Case):
    def test_a_node_that_is_off_is_silent_deaf_and_free(self):
        self.simulate({**clique(3), "events": [event(0, 1, "off"), event(100, 2, "off")], "outputs": ["nodes"]})
        first, never, early = self.table("out/detail/0-0/nodes.csv")
        self.assert_metrics(never, frames_sent=0, frames_received=0, listen_mj=0)
        self.assert_metrics(first, secure_pairs=0, one_way_pairs=1, deleted_keys=1)
        self.assertAlmostEqual(float(early["listen_mj"]) / 65.4, 100, delta=0.1)

    def test_a_node_that_comes_on_late_joins_in_a_later_round(self):
        events = [event(0, 1, "off"), event(140, 1, "on"), event(145, 1, "on")]
        late, too_late = self.simulate({**clique(2), "events": events}, "--sweep", "protocol.retransmissions=1,0")
        self.assert_metrics(late, secure_ratio=1, scalar_mults=16)
        self.assert_metrics(too_late, secure_ratio=0)

    def test_establishment_phases_that_overlap_without_a_new1_of_each_node_give_no_key(self):
        rows = self.simulate({**clique(2, round=120), **FAST, "runs": 20, "events": [event(90, 1, "boot")]})
        self.assertEqual({row["secure_pairs"] for row in rows}, {"0"})

    def test_a_rebooted_node_is_locked_out_until_the_next_stage(self):
        scenario = {**clique(3, retransmissions=3), "events": [event(100, 0, "reboot")]}
        one, two = self.simulate(scenario, "--sweep", "protocol.stages=1,2")
        self.assert_metrics(one, secure_pairs=1, one_way_pairs=2)
        self.assert_metrics(two, secure_pairs=3)

    def test_under_hardened_it_gets_a_new_key_with_each_neighbor_in_the_same_stage(self):
        # Before any New1, within a round, and after the neighbors' last New1.
        for time in (0.5, 10, 100, 160, 200, 250):
            scenario = {**clique(5, scheme="hardened", retransmissions=1), **FAST, "cost": "telosb", "runs": 5}
            rows = self.simulate({**scenario, "events": [event(time, 2, "reboot")], "outputs": ["keys"]})
            self.assertEqual([(row["secure_pairs"], row["confirmed_pairs"]) for row in rows], [("10", "10")] * 5, time)
        keys = [key for key in self.table("out/detail/0-0/keys.csv") if key["peer"] == "2"]
        self.assertEqual((len({key["key"] for key in keys}), {key["stage"] for key in keys}), (8, {"0"}))

    def test_under_hardened_a_reboot_amid_the_first_handshake_leaves_no_keys_that_differ(self):
        rows = self.simulate({"runs": 1000, **FAST, "cost": "telosb", "topology": {"nodes": 2, "spacing": "10 m"},
                              "radio": {"model": "disk"}, "events": [event("20 s", 1, "reboot")],
                              "protocol": {"scheme": "hardened", "round": "60 s", "retransmissions": 5}})
        outcomes = {(row["mismatched_pairs"], row["confirmed_pairs"], row["throttled_frames"]) for row in rows}
        self.assertEqual(outcomes, {("0", "1", "0")})

    def test_the_resolved_scenario_repeats_them_and_other_events_are_another_scenario(self):
        scenario = {**clique(3), **FAST, "events": [event("1 min", 0, "reboot")], "attackers": [{"kind": "flood", "position": ["1 km", -2.5]}]}
        self.simulate(scenario)
        self.tinyake("run", "out/scenario.yaml", "--out", "again")
        self.assertEqual(self.read("again/runs.csv"), self.read("out/runs.csv"))
        for key in ("events", "attackers"):
            self.assertIn(key, self.tinyake("run", "study.yaml", "--out", "out", "--set", f"{key}=[]", status=2).stderr)


class Refusals(Case):
    def test_each_names_its_place_and_cause(self):
        for text, expected in [
            ("events:\n  - {time: 5 s, node: 49, action: off}", "2:23: this run has no node 49; its ids go from 0 to 48"),
            ("events: [{time: 5 m, node: 1, action: off}]", "1:17: .*wrong unit"),
            ("events: [{time: 5, node: 1, action: rebot}]", '1:37: .*did you mean "reboot"'),
            ("events: {time: 5}", "1:9: events takes a list"),
            ("events: [{time: 1, node: 1, action: on}]\nbeacon: {count: 1}", "2:1: events and attackers need the protocol"),
            ("attackers: [mitm]", "1:13: attackers takes a list of entries"),
            ("attackers: [{position: [1, 2]}]", "1:13: this attacker has no kind"),
            ("attackers: [{kind: mitn}]", '1:20: .*did you mean "mitm"'),
            ("attackers: [{kind: jam, position: [1]}]", "1:35: position takes x and y"),
            ("attackers: [{kind: jam, position: [1, .nan]}]", "1:39: .*not a number"),
            ("attackers: [{kind: jam, period: 2}]", "1:25: an attacker of kind jam takes no period"),
            ("attackers: [{kind: jam, time: 9, until: 9}]", "1:41: until"),
            ("attackers: [{kind: capture, nodes: 40..50}]", "1:13: this run has no node 49"),
            ("attackers: [{kind: jam}]\ntopology: {gains: g.txt}", "1:13: where a file gives the links, an attacker has those of a node"),
            ("protocol: {stages: 60000, usage: 1 h}", "1:20: the stages together are longer"),
            ("protocol: {curve: secp256r1, compressed: true}", "1:19: .*107 bytes for New1 and 145 for New2, but a frame holds 114$"),
            ("protocol: {curve: secp256r1, scheme: hardened}", "1:19: .*142 bytes for New1 and 144 .*set protocol.compressed: true"),
        ]:
            with self.subTest(text):
                self.write("g.txt", "gain 0 1 -60\ngain 1 0 -60\n")
                self.assertRegex(self.tinyake("run", self.write("bad.yaml", text), status=2).stderr, "^bad.yaml:" + expected)
        self.assertFalse((self.folder / "out").exists())
