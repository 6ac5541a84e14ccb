"""protocol.admit: always. Nodes boot, reboot and renew their keys at any time."""
import random

from harness import Case, clique

BOTH = {"crypto": "model", "sweep": {"protocol.scheme": ["tinyake", "hardened"]}}


def always(nodes, **protocol):
    return {**clique(nodes, admit="always", **protocol), **BOTH}


def event(time, node, action):
    return {"time": time, "node": node, "action": action}


class Admission(Case):
    def ratios(self, scenario):
        return [float(row["working_ratio"]) for row in self.simulate(scenario)]

    def keys(self, point, node, peer):
        return [key for key in self.table(f"out/detail/{point}-0/keys.csv") if (key["node"], key["peer"]) == (str(node), str(peer))]


class Joining(Admission):
    def test_all_links_work_after_a_boot_or_reboot_in_any_phase_also_under_replay(self):
        # A stage has 450 s. The times lie in and around each establishment, and after the last stage.
        for time in (3, 20, 140, 160, 425, 440, 449, 460, 880, 899, 5000):
            for action, attackers in (("boot", []), ("reboot", []), ("reboot", [{"kind": "replay"}])):
                scenario = {**always(5, stages=2), "runs": 3, "seed": time, "events": [event(time, 1, action)], "attackers": attackers}
                self.assertEqual(self.ratios(scenario), [1] * 6, scenario)

    def test_so_they_do_after_many_reboots_with_stages_out_of_step(self):
        dice = random.Random(1)
        for seed in range(20):
            events = [event(dice.randrange(1000, 3000), dice.randrange(4), "reboot") for _ in range(4)]
            scenario = {**always(4, stages=3, usage=dice.choice([0, 300])), "seed": seed, "boot_spread": 1000, "events": events,
                        "attackers": [{"kind": "replay", "delay": dice.choice([0.1, 5, 100, 500])}]}
            self.assertEqual(self.ratios(scenario), [1, 1], scenario)

    def test_the_keys_come_during_the_newcomers_establishment_and_other_links_keep_theirs(self):
        scenario = {**always(4), "events": [event(1000, 1, "reboot")], "outputs": ["keys"]}
        for row in self.simulate(scenario):
            self.assert_metrics(row, secure_ratio=1, confirmed_pairs=6)
        for point in (0, 1):
            self.assertEqual([len(self.keys(point, 0, peer)) for peer in (1, 2, 3)], [2, 1, 1])

    def test_a_newcomer_fills_its_table_though_the_answers_overrun_its_queue(self):
        for row in self.simulate({**always(17, retransmissions=1), "events": [event(1000, 1, "boot")]}):
            self.assert_metrics(row, secure_ratio=1, working_ratio=1)
            self.assertGreater(int(row["queue_drops"]), 0)

    def test_a_link_is_renewed_in_each_stage_of_either_end(self):
        self.simulate({**always(2, stages=4), "events": [event(200, 1, "boot")], "outputs": ["keys"]})
        for point in (0, 1):
            here, there = ([key["key"] for key in self.keys(point, *pair)] for pair in ((0, 1), (1, 0)))
            self.assertEqual((here, len(set(here))), (there, 4 + 3))  # node 0's first stage finds nobody

    def test_a_link_does_not_work_if_the_rebooted_end_is_jammed_or_one_end_is_off(self):
        reboot = {**always(2), "events": [event(1000, 1, "reboot")]}
        self.assertEqual(self.ratios({**reboot, "attackers": [{"kind": "jam", "time": 999}]}), [0, 0])
        self.assertEqual(self.ratios({**always(2), "events": [event(400, 1, "off")]}), [0, 0])

    def test_nodes_that_can_get_no_more_keys_fall_silent(self):
        for row in self.simulate({**always(8, neighbors=2, queue=2), "events": [event(1000, 1, "reboot")]}):
            self.assertLess(float(row["listen_mj"]) / 65.4 / 8, 2000)


class Attacks(Admission):
    def test_the_grid_keeps_working_under_replay(self):
        ratios = self.ratios({**BOTH, "protocol.admit": "always", "runs": 3, "events": [event(1000, 24, "reboot")], "attackers": [{"kind": "replay"}]})
        self.assertGreaterEqual(min(ratios), 0.95)

    def test_a_flood_in_usage_takes_no_more_of_the_cpu_than_the_allowances_give(self):
        # Nodes 0 and 1 are neighbors, and so are 1 and 2. To node 0, the New1s of 2 are a stranger's.
        line = {"topology.positions": self.write("line.txt", "0 0 0\n1 50 0\n2 100 0\n"), "radio": {"model": "disk", "range": 60},
                "protocol": {"admit": "always", "usage": "2 h"}, "outputs": ["nodes"], **BOTH}
        flood = [{"kind": "eavesdrop"}, {"kind": "flood", "time": 300, "period": "200 ms"}]
        calm, flooded = ([], [])
        for attackers, scalar_mults in (([], calm), (flood, flooded)):
            self.assertEqual(self.ratios({**line, "attackers": attackers}), [1, 1])
            scalar_mults += ([int(node["scalar_mults"]) for node in self.table(f"out/detail/{point}-0/nodes.csv")] for point in (0, 1))
        # The first false New1 is a stranger's, and makes an entry that stays. The others draw on that entry's own 2
        # jobs, on the N + 4 that all entries share, and on the one that each round gives back.
        rounds = 7200 // 150
        jobs = 1 + 2 + (16 + 4) + rounds
        # A job verifies a certificate (2) and signs (1). Under tinyake, it also encrypts a share (2).
        for point, job in enumerate((5, 3)):
            lost = [after - before for before, after in zip(calm[point], flooded[point])]
            self.assertEqual(lost[1], 0)
            self.assertTrue(rounds <= lost[0] <= jobs * job, lost)

    def test_no_attacker_without_a_capture_learns_a_key_and_a_capture_learns_all_of_its_own(self):
        scenario = {**always(4, stages=2), "events": [event(200, 1, "reboot")], "outputs": ["keys", "nodes"]}
        attackers = [{"kind": kind} for kind in ("forge", "impersonate", "mitm", "nonce_swap", "replay")]
        for row in self.simulate({**scenario, "attackers": attackers}):
            self.assert_metrics(row, exposed_keys=0)
            self.assertGreater(int(row["working_pairs"]), 0)
        self.simulate({**scenario, "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": [0], "time": 0}]})
        for point in (0, 1):
            stored = sum(len(self.keys(point, 0, peer)) for peer in (1, 2, 3))
            self.assert_metrics(self.table(f"out/detail/{point}-0/nodes.csv")[0], captured_keys=stored)


class Elsewhere(Admission):
    def test_a_scheme_that_cannot_is_refused(self):
        self.write("a.yaml", "protocol:\n  scheme: epki\n  admit: always\n")
        self.assertRegex(self.tinyake("check", "a.yaml", status=2).stderr, r"^a.yaml:\d:\d+: protocol.admit: always needs .*; epki cannot")

    def test_explain_follows_a_reboot_after_the_last_stage(self):
        self.simulate({**always(2), "events": [event(1000, 1, "reboot")]})
        for point in (0, 1):
            story = self.tinyake("explain", "out", "--pair", "0,1", "--point", point).stdout
            self.assertRegex(story, r"(?s)matches runs.csv.*1  boots.* 0  answers New1 from 1 with a New1.* 0  stores a key for 1.*Verdict: secure")
