"""Late boots, events that do nothing, and the energy of nodes that are switched off."""
from harness import Case, clique

FAST = {"crypto": "model"}


def event(time, node, action):
    return {"time": time, "node": node, "action": action}


class Boot(Case):
    def test_a_node_is_off_until_its_boot_event(self):
        scenario = {**clique(3, retransmissions=1), **FAST, "boot_spread": 5, "outputs": ["nodes"]}
        by_hand = self.simulate({**scenario, "events": [event(0, 1, "off"), event(140, 1, "on")]})
        self.assertEqual(self.simulate({**scenario, "events": [event(140, 1, "boot")]}), by_hand)
        self.assertAlmostEqual(float(self.table("out/detail/0-0/nodes.csv")[1]["listen_mj"]) / 65.4, 600, delta=0.1)
        self.assertEqual(self.simulate({**scenario, "events": [event(20, 1, "reboot"), event(140, 1, "boot")]}), by_hand)

    def test_a_second_boot_switches_a_node_on_again(self):
        scenario = {**clique(3), **FAST}
        first = [event(10, 1, "boot"), event(20, 1, "off")]
        self.assertEqual(*(self.simulate({**scenario, "events": [*first, event(30, 1, action)]}) for action in ("boot", "on")))


class IdleEvents(Case):
    def warnings(self, *events, **more):
        return self.tinyake("check", self.write("a.yaml", {**clique(3), "events": events, **more})).stderr

    def test_each_gets_a_warning(self):
        for events, cause in [
            ([event(100, 1, "on")], "is already on; .* action: boot"),
            ([event(5, 1, "boot"), event(9, 1, "boot")], "is already on"),
            ([event(5, 1, "off"), event(9, 1, "off"), event(9, 2, "on")], r"is already off \(and 1 more\)"),
            ([event(5, 1, "reboot"), event(9, 1, "boot")], "is off until its boot event"),
            ([event(0, 1, "reboot")], "boots at that time anyway"),
            ([event(451, 1, "off")], "is switched off only after the run has ended"),
        ]:
            self.assertRegex(self.warnings(*events), rf"^a.yaml:1:\d+: warning: this event has no effect: node 1 {cause}\n$")

    def test_an_event_that_may_have_an_effect_gets_none(self):
        late_off = event(800, 1, "off")
        self.assertEqual(self.warnings(event(0, 1, "off"), event(9, 1, "on"), event(20, 1, "reboot")), "")
        self.assertEqual(self.warnings(event(5, 1, "on"), boot_spread=10), "")
        self.assertEqual(self.warnings(late_off, event(400, 2, "boot")), "")
        self.assertEqual(self.warnings(late_off, sweep={"protocol.stages": [1, 2]}), "")
        self.assertEqual(self.warnings(late_off, attackers=[{"kind": "capture", "time": 900}]), "")


class Energy(Case):
    def test_switching_a_node_off_after_the_last_stage_changes_nothing(self):
        scenario = {**clique(3), **FAST}
        (row,) = self.simulate({**scenario, "events": [event("10 h", 1, "off")]})
        self.assertAlmostEqual(float(row["listen_mj"]) / 65.4, 3 * 450, delta=0.5)
        self.assertEqual([row], self.simulate(scenario))

    def test_a_run_ends_when_its_last_node_is_switched_off(self):
        events = [event(400, 2, "boot"), event(500, 2, "off"), event(700, 1, "off")]
        (row,) = self.simulate({**clique(3), **FAST, "events": events})
        self.assertAlmostEqual(float(row["listen_mj"]) / 65.4, 500 + 500 + 100, delta=0.5)

    def test_a_node_that_is_off_by_the_time_of_its_capture_has_no_keys(self):
        scenario = {**clique(2, scheme="hardened"), **FAST, "attackers": [{"kind": "capture", "nodes": [1], "time": "2 h"}]}
        for time, keys in (("1 h", 0), ("3 h", 2)):
            self.assert_metrics(self.simulate({**scenario, "events": [event(time, 1, "off")]})[0], captured_keys=keys)

    def test_a_job_is_charged_until_the_power_goes(self):
        # The first job begins as the peer's New1 ends, a few milliseconds after boot, and takes over 4 s.
        scenario = {**clique(2, jitter=0), **FAST, "outputs": ["nodes"]}
        self.simulate({**scenario, "events": [event(2, 1, "off")]})
        node = self.table("out/detail/0-0/nodes.csv")[1]
        self.assertAlmostEqual(float(node["cpu_s"]), 2, delta=0.01)
        self.assertAlmostEqual(float(node["compute_mj"]), 2 / 0.81 * 11.15, delta=0.1)
        self.assert_metrics(node, scalar_mults=2)
