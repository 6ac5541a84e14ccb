"""link_uptime and contact_s, and what explain tells of a link's outages."""
import csv
import re

from harness import ROOT, Case, clique


def event(time, node, action):
    return {"time": time, "node": node, "action": action}


def model(nodes, *events, **protocol):
    """By default, a stage has 150 s of establishment and 300 s of usage."""
    return {**clique(nodes, **protocol), "crypto": "model", "outputs": ["links"], **({"events": list(events)} if events else {})}


class Uptime(Case):
    def keyed_s(self, point=0):
        links = self.table(f"out/detail/{point}-0/links.csv")
        return [float(link["keyed_s"]) for link in links if int(link["from"]) < int(link["to"]) and link["keyed_s"]]

    def assert_times(self, row, working_s, contact_s):
        self.assertAlmostEqual(float(row["contact_s"]), contact_s, delta=0.01)
        self.assertAlmostEqual(float(row["link_uptime"]) * contact_s, working_s, delta=0.02)

    def outages(self):
        return re.findall(r"(?m)^  outage +(.*)", self.tinyake("explain", "out", "--pair", "0,1").stdout)

    def test_under_every_scheme_a_link_works_from_its_key_until_the_end(self):
        schemes = [row["scheme"] for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines())]
        for point, row in enumerate(self.simulate({**model(2, usage=0, round=1000), "sweep": {"protocol.scheme": schemes}})):
            with self.subTest(schemes[point]):
                self.assert_times(row, sum(1000 - keyed for keyed in self.keyed_s(point)), 1000)

    def test_a_renewal_leaves_no_gap_under_admit_always_and_else_that_of_one_frame(self):
        # Otherwise, a node wipes its old key at a probe, and the peer goes on sealing under it until the answer comes.
        for admit, gaps in (("establishment", 3), ("always", 0)):
            first, = self.simulate(model(3, admit=admit))
            waited_s = sum(self.keyed_s())
            self.assert_times(first, 3 * 450 - waited_s, 3 * 450)
            self.assert_times(self.simulate(model(3, admit=admit, stages=4))[0], 3 * 1800 - waited_s, 3 * 1800)
            self.assertEqual([story[-14:] for story in self.outages()], ["after 0.001 s."] * gaps)

    def test_a_node_that_is_off_is_in_no_contact_and_comes_back_without_keys(self):
        self.simulate(model(2))
        keyed_s, = self.keyed_s()
        row, = self.simulate(model(2, event(200, 1, "off"), event(300, 1, "on")))
        self.assert_times(row, 200 - keyed_s, 200 + 450)
        self.assertEqual(self.outages(), ["The link dies at 200.000 s, as 1 loses power, and all its keys. It does not heal before the run ends."])

    def test_a_link_that_heals_counts_again_and_explain_says_when(self):
        self.simulate(model(2, admit="always"))
        first_s, = self.keyed_s()
        row, = self.simulate(model(2, event(200, 1, "off"), event(300, 1, "on"), admit="always"))
        second_s, = self.keyed_s()
        story, = self.outages()
        healed_s, after_s = map(float, re.search(r"dies at 200.000 s, as 1 loses power.* heals at (\S+) s, after (\S+) s", story).groups())
        self.assertAlmostEqual(after_s, healed_s - 200, delta=0.002)
        # Node 0 seals under the lost key until a probe has confirmed the new one.
        self.assertTrue(second_s < healed_s < 750, story)
        self.assert_times(row, 200 - first_s + 750 - healed_s, 200 + 450)

    def test_contact_begins_with_the_later_boot(self):
        self.assert_times(self.simulate(model(2, event(1000, 1, "boot")))[0], 0, 450)

    def test_a_key_that_is_deleted_unconfirmed_ends_the_uptime(self):
        row, = self.simulate({**model(2, event(1000, 0, "off"), event(1000, 1, "off"), stages=2), "attackers": [{"kind": "jam", "time": 100}]})
        self.assertRegex(self.outages()[0], r"dies at 450.000 s, as \d deletes its key for \d: never confirmed. It does not heal")
        self.simulate(model(2))
        self.assert_times(row, 450 - self.keyed_s()[0], 900)

    def test_keys_with_an_impostor_do_not_count_and_a_capture_changes_nothing(self):
        row, = self.simulate({**model(2, scheme="epki"), "attackers": [{"kind": "mitm"}]})
        self.assert_metrics(row, mismatched_pairs=1, link_uptime=0)
        calm, captured = (self.simulate({**model(2), **more})[0] for more in ({}, {"attackers": [{"kind": "capture", "nodes": [0], "time": 100}]}))
        self.assertEqual(captured["link_uptime"], calm["link_uptime"])

    def test_both_are_empty_without_contact(self):
        for scenario in (model(1), model(2, event(100, 0, "off"), event(200, 1, "boot"))):
            row, = self.simulate(scenario)
            self.assertEqual((row["link_uptime"], row["contact_s"]), ("", ""))

    def test_shared_rounds_give_the_figures_of_single_runs(self):
        lossy = {**model(4), "radio": {"model": "disk", "range": 1000, "loss": 0.3}}
        for more, shared in enumerate(self.simulate(lossy, "--sweep", "protocol.retransmissions=0,1,2")):
            single, = self.simulate(lossy, "--set", f"protocol.retransmissions={more}")
            self.assert_metrics(shared, link_uptime=float(single["link_uptime"]), contact_s=6 * (450 + 150 * more))

    def test_the_verdict_tells_of_a_key_that_comes_after_the_scoring(self):
        row, = self.simulate({**model(2, admit="always", usage="7 d"), "attackers": [{"kind": "jam", "until": "20 min"}]})
        verdict = self.tinyake("explain", "out", "--pair", "0,1").stdout.split("Verdict: none")[1]
        times = [float(time) for time in re.findall(r"After the scoring, [01] gains a key at (\S+) s", verdict)]
        self.assertEqual(len(times), 2)
        self.assertGreater(min(times), 1200)
        self.assertAlmostEqual(max(times), (1 - float(row["link_uptime"])) * float(row["contact_s"]), delta=0.01)

    def test_an_uptime_just_below_one_is_not_printed_as_one(self):
        scenario = model(2, admit="always", usage="20 d")
        self.simulate(scenario)
        self.assertRegex(self.tinyake("run", "out/scenario.yaml", "--out", "again").stdout, r"link_uptime +0\.9999\d")
        self.simulate({**scenario, "sweep": {"protocol.queue": [4, 12]}}, out="swept")
        self.assertRegex(self.tinyake("best", "swept", "--most", "link_uptime").stdout, r"0\.9999\d")

    def test_a_queue_of_one_is_warned_of_under_admit_always_only(self):
        self.simulate(model(2))
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", 0)
        commands = [("check", "out/scenario.yaml"), ("run", "out/scenario.yaml", "--out"), ("provision", "keys", 0, "--out")]
        for admit, queue, warns in ("always", 1, True), ("always", 2, False), ("establishment", 1, False):
            for command in commands:
                out = [f"{command[0]}-{admit}-{queue}.hex"] if command[-1] == "--out" else []
                said = self.tinyake(*command, *out, f"--set=protocol.admit={admit}", f"--set=protocol.queue={queue}").stderr
                self.assertEqual("links may stay dead" in said, warns, command)

    def test_explain_names_knocks_and_repairs(self):
        self.simulate({**model(2, admit="always", retransmissions=1), "radio": {"model": "disk", "range": 1000, "loss": 0.999}})
        story = self.tinyake("explain", "out", "--pair", "0,1").stdout
        self.assertRegex(story, r"(?s)0  lacks or doubts links, and will call all.* 0  sends knock\n")
        self.assertEqual(story.count("  boots\n"), 2)

    def test_the_links_of_the_recommended_deployment_work_for_its_forty_weeks(self):
        self.tinyake("run", ROOT / "scenarios/deploy.yaml", "--out", "out")
        for row in self.table("out/runs.csv"):
            self.assertGreater(float(row["link_uptime"]), 0.999)
            self.assertGreater(float(row["contact_s"]) / int(row["neighbor_pairs"]), 40 * 7 * 86400)
