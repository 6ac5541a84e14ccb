"""tinyake explain tells a pair's story, and the story agrees with the files of the run."""
import itertools
import re
import shlex
from collections import Counter, namedtuple

from harness import ROOT, Case, clique
from reference_protocol import frames

NEW1, NEW2, DATA = 0x41, 0x42, 0x43
INTERFERING = ("tossim", "ieee802154")
LONGEST_FRAME_S = 0.0042

FATE = r"^(has verified|has made|knows|finds|answers|accepts|rejects|drops (New.|probe|answer) from|drops an attacker's)"
COUNTED = {
    "queue_drops": r"^drops (an attacker's )?New.*(queue full|evicted)", "table_drops": "table full|^evicts",
    "pending_expired": "in vain", "unfinished_jobs": "before its turn|before it was sent",
    "rejected_frames": "does not verify", "throttled_frames": "throttled", "deleted_keys": "^deletes",
    "data_drops": r"^(drops|rejects) (an attacker's )?(probe|answer)(?!.*power off)",
}

Event = namedtuple("Event", "time node text")


def name_of(frame):
    return {NEW1: "New1", NEW2: "New2"}.get(frame.type) or ("probe" if frame.payload[0] & 0x80 else "answer")


class Story:
    def __init__(self, text):
        header, events, verdict = text.split("\n\n")
        self.text = text
        self.facts = dict(re.split(r"\s\s+", line.strip(), maxsplit=1) for line in header.splitlines()[1:])
        rows = (line.split(None, 2) for line in events.splitlines()[1:])
        self.events = [Event(float(time), int(node), text) for time, node, text in rows]
        self.state, self.reason = re.fullmatch(r"Verdict: (\S+)\n(.+?)(?:  Cause: [^\n]*\n)?", verdict, re.DOTALL).groups()

    def at(self, node, pattern=""):
        return [event for event in self.events if event.node == node and re.search(pattern, event.text)]

    def texts(self, node, pattern=""):
        return [event.text for event in self.at(node, pattern)]

    def numbered(self):
        """What befalls a New1 at its sender is in several stories, and is in their union once."""
        return {(event, copy) for event, count in Counter(self.events).items() for copy in range(count)}

    def losses(self, node):
        """How often the node missed a New1 for each cause, which has no figures here."""
        return Counter(re.sub(r".*?: | \(.*", "", text) for text in self.texts(node, "^misses New1"))


class Explaining(Case):
    def explain(self, a, b, *options, out="out"):
        done = self.tinyake("explain", out, "--pair", f"{a},{b}", *options)
        self.assertEqual(done.stderr, "")
        return Story(done.stdout)

    def over_gains(self, model, gains, retransmissions=200, **protocol):
        """All nodes send their New1s at about the same time, over a constant noise of -100 dBm."""
        lines = "".join(f"{a} {b} {gain}\n" for (a, b), gain in gains.items())
        self.simulate({
            "topology": {"gains": self.write("gains.txt", lines)}, "radio": {"model": model, "noise": "-100 dBm"},
            "protocol": {"round": 1, "jitter": 0.015, "retransmissions": retransmissions, **protocol},
            "crypto": "model", "cost": "none", "outputs": ["pcap"],
        })

    def first_story(self, scenario, pattern):
        """Of the runs of a scenario, the first in which the story of nodes 0 and 1 has this pattern."""
        self.simulate({**scenario, "crypto": "model", "runs": 100})
        for run in range(100):
            story = self.explain(0, 1, "--run", run)
            self.assertEqual(story.facts["replay"], "matches runs.csv")
            if re.search(pattern, story.text, re.DOTALL):
                return story
        self.fail(f"no story has {pattern}")


class Agreement(Explaining):
    def check_direction(self, story, sender, receiver, link, captured):
        own = [frame for frame in captured if frame.source == sender]
        ours = [frame for frame in own if frame.destination in (0xFFFF, receiver)]
        sent = story.at(sender, "^sends")
        self.assertEqual([event.text.split()[1] for event in sent], [name_of(frame) for frame in ours])
        for event, frame in zip(sent, ours):
            self.assertAlmostEqual(event.time, frame.time, delta=0.00051)
        self.assertEqual(len(story.at(receiver, "^receives|^misses")), len(sent))

        received, fact = len(story.at(receiver, "^receives")), story.facts[f"{sender} -> {receiver}"]
        if link:
            self.assertRegex(fact, f"decoded {link['received']} of the {len(own)} frame")
            self.assertIn(int(link["received"]) - received, range(len(own) - len(ours) + 1))
        else:
            self.assertEqual((fact[:7], received), ("no link", 0))
        if link and link["gain_db"]:
            self.assertAlmostEqual(float(re.match(r"gain (\S+)", fact)[1]), float(link["gain_db"]), delta=0.051)
        self.assertEqual(len(story.at(receiver, FATE)), received)

        for event in story.at(receiver, "^misses.*(frame from|sending)"):
            named = re.search(r"frame from (\d+)", event.text)
            culprit = int(named[1]) if named else receiver
            self.assertTrue([frame for frame in captured if frame.source == culprit and
                             -0.001 < event.time - frame.time < 2 * LONGEST_FRAME_S + 0.001], event)

    def check_counts(self, row, told, but=None):
        self.assert_metrics(row, **{name: sum(bool(re.search(pattern, event.text)) for event, _ in told)
                                    for name, pattern in COUNTED.items() if name != but})

    def check_every_pair(self, radio):
        (row,) = self.simulate({
            "topology": {"layout": "random", "nodes": 7, "field": 65}, "radio": radio, "crypto": "model",
            "protocol": {"round": 9, "jitter": 0.01, "reply_jitter": 0.01, "retransmissions": 3, "queue": 4,
                         "neighbors": 4, "pending_timeout": 6},
            "outputs": ["links", "nodes", "pcap"], "seed": 3,
        })
        links = {(int(link["from"]), int(link["to"])): link for link in self.table("out/detail/0-0/links.csv")}
        captured = list(frames(self.read("out/detail/0-0/frames.pcap")))
        states, told, received = set(), set(), Counter()
        for a, b in itertools.combinations(range(7), 2):
            story = self.explain(a, b)
            link = links.get((a, b)) or links.get((b, a)) or {"state": "none", "neighbor": "0"}
            self.assertEqual(story.state, link["state"].replace("_", "-"))
            self.assertEqual(story.facts["neighbor pair"].startswith("yes"), link["neighbor"] == "1")
            self.assertEqual(story.facts["replay"], "matches runs.csv")
            self.assertEqual(story.events, sorted(story.events, key=lambda event: event.time))
            states.add(story.state)
            for sender, receiver in ((a, b), (b, a)):
                self.check_direction(story, sender, receiver, links.get((sender, receiver)), captured)
                received[receiver] += 103 * len(story.at(receiver, "^receives New1"))
                received[receiver] += 123 * len(story.at(receiver, "^receives New2"))
            told |= story.numbered()

        self.assertEqual(states, {"none", "one-way", "secure"})
        for node in self.table("out/detail/0-0/nodes.csv"):
            self.assertEqual(received[int(node["node"])], int(node["handshake_bytes_received"]))
        self.check_counts(row, told)

    def test_every_pair_under_tossim(self):
        self.check_every_pair({"noise": "-98 dBm"})

    def test_every_pair_under_ieee802154(self):
        self.check_every_pair({"model": "ieee802154", "noise": "-93 dBm"})

    def test_every_pair_under_disk(self):
        self.check_every_pair({"model": "disk", "range": 45, "loss": 0.25})

    def check_keys(self, story, a, b):
        """Follows each node's key through the story, and holds the verdict against that."""
        scored, keyless = float(story.facts["scored"].split()[1]), []
        for node in (a, b):
            changes = [event.text for event in story.at(node, "^(stores|deletes|loses|begins stage)") if event.time <= scored]
            if not changes or not changes[-1].startswith("stores"):
                keyless.append(node)
        self.assertIn(story.state, (("secure", "mismatched"), ("one-way",), ("none",))[len(keyless)])
        if not re.search("Neither|cannot hear", story.reason):
            self.assertEqual([int(node) for node in re.findall(r"(\d+) has no key", story.reason)], keyless)

    def check_eventful(self, scheme, model, attackers, seed=3):
        """Returns all the stories. The attackers may use no id but those of the nodes."""
        radio = {"model": "disk", "range": 45, "loss": 0.15} if model == "disk" else {"model": model, "noise": "-98 dBm"}
        events = [(1, 50, "reboot"), (1, 70, "reboot"), (2, 7, "off"), (2, 20, "on"), (3, 58, "off")]
        (row,) = self.simulate({
            "topology": {"layout": "random", "nodes": 6, "field": 45}, "radio": radio, "crypto": "model",
            "protocol": {"scheme": scheme, "round": 15, "jitter": 3, "reply_jitter": 4, "retransmissions": 2, "queue": 3,
                         "neighbors": 3, "pending_timeout": 6, "registration_timeout": 12, "stages": 2, "usage": 10},
            "events": [{"node": node, "time": time, "action": action} for node, time, action in events],
            "attackers": attackers, "boot_spread": 8, "outputs": ["links", "pcap"], "seed": seed,
        })
        links = {(int(link["from"]), int(link["to"])): link for link in self.table("out/detail/0-0/links.csv")}
        captured = list(frames(self.read("out/detail/0-0/frames.pcap")))
        told, texts = set(), ""
        for a, b in itertools.combinations(range(6), 2):
            story = self.explain(a, b)
            link = links.get((a, b)) or links.get((b, a))
            self.assertEqual(story.facts["replay"], "matches runs.csv")
            if link:
                self.assertEqual(story.state, link["state"].replace("_", "-"))
            self.check_keys(story, a, b)
            for sender, receiver in ((a, b), (b, a)):
                for whose in ("attacker's", f"(New.|probe|answer) from {sender}"):
                    own = rf"^(?=(\w+ )+?(the sender's nonce in )?(an )?{whose})"
                    self.assertEqual(len(story.at(receiver, own + FATE[1:])), len(story.at(receiver, own + "receives")))
                if not attackers:
                    self.check_direction(story, sender, receiver, links.get((sender, receiver)), captured)
            told |= story.numbered()
            texts += story.text
        # A node rejects a replay of its own New1, and that is in no pair's story.
        self.check_counts(row, told, but="rejected_frames" if {"kind": "replay"} in attackers else None)
        return texts

    def test_every_pair_of_every_scheme_through_stages_and_reboots(self):
        for scheme, model in zip(("tinyake", "hardened", "epki", "nzma"), ("tossim", "ieee802154", "disk", "tossim")):
            with self.subTest(scheme):
                texts = self.check_eventful(scheme, model, [])
                for words in ("begins stage 2", "loses power", "switched off", "accepts probe", "has confirmed"):
                    self.assertIn(words, texts)
                self.assertNotIn("attacker", texts)

    def test_every_pair_under_attack(self):
        posing = [{"kind": "impersonate"}, {"kind": "jam", "time": 30, "until": 36}]
        replaying = [{"kind": "flood", "period": 0.7}, {"kind": "replay"}, *posing]
        for scheme, model, attackers in (("tinyake", "disk", posing), ("hardened", "ieee802154", replaying)):
            with self.subTest(scheme):
                self.assertIn("an attacker's New2", self.check_eventful(scheme, model, attackers))


class OnTheAir(Explaining):
    def test_a_hidden_sender_is_named_and_a_strong_link_never_fails_for_noise(self):
        for model in INTERFERING:
            self.over_gains(model, {(10, 500): -80, (7000, 500): -76, (3, 500): -109})
            story = self.explain(10, 500)
            self.assertEqual(set(story.losses(500)) - {"radio locked on a frame from 3"},
                             {"collision with a frame from 7000", "radio locked on a frame from 7000",
                              "radio busy sending"})
            self.assertIn("7000 (4.0 dB stronger)", story.text)
            self.assertNotIn("distance", story.facts)
            self.assertEqual(story.facts["neighbor pair"], "no: they have a link in one direction only")
            self.assertEqual(story.reason,
                             "  Neither gets a key unless 10 verifies a New1 from 500, but no link leads that way.\n")

    def test_two_nodes_alone_have_nothing_to_collide_with(self):
        for model, gain in zip(INTERFERING, (-94.9, -100.6)):
            self.over_gains(model, {(0, 1): gain})
            self.assertEqual(set(self.explain(0, 1).losses(1)), {"noise", "radio busy sending"})

    def test_a_frame_too_weak_for_the_noise_is_lost_to_noise_whatever_else_is_on_the_air(self):
        for model in INTERFERING:
            self.over_gains(model, {(0, 1): -104, (1, 0): -80, (2, 1): -80}, retransmissions=20)
            story = self.explain(0, 1)
            self.assertEqual(set(story.texts(1, "^misses New1")),
                             {"misses New1 from 0: noise (signal -104.0 dBm, noise -100.0 dBm)"})
            self.assertIn("1 verifies a New1 from 0, but all 21 New1s from 0 were lost to noise.", story.reason)

    def test_interference_takes_only_the_blame_for_frames_that_noise_would_have_spared(self):
        for model, gain in zip(INTERFERING, (-94.9, -100.6)):
            self.over_gains(model, {(0, 1): gain}, retransmissions=255)
            alone = self.explain(0, 1).losses(1)
            self.over_gains(model, {(0, 1): gain, (2, 1): -85, (3, 1): -85}, retransmissions=255)
            crowded = self.explain(0, 1).losses(1)
            self.assertGreater(sum(crowded.values()), sum(alone.values()) + 30)
            self.assertAlmostEqual(crowded["noise"], alone["noise"], delta=30)

    def test_a_frame_is_given_up_for_a_busy_channel(self):
        self.over_gains("ieee802154", {pair: -50 for pair in itertools.permutations(range(12), 2)}, 20, jitter=0)
        story = self.explain(0, 1)
        given_up = story.texts(0, "^gives up New1: channel busy$")
        captured = [f for f in frames(self.read("out/detail/0-0/frames.pcap")) if (f.source, f.type) == (0, NEW1)]
        self.assertTrue(given_up)
        self.assertEqual(len(given_up) + len(captured), 21)

    def test_the_disk_loses_at_random_or_by_distance(self):
        self.simulate({"topology": {"nodes": 4, "spacing": 25}, "radio": {"model": "disk", "range": 30, "loss": 1}})
        near, far = self.explain(0, 1), self.explain(0, 3)
        self.assertEqual((near.losses(0), far.losses(0)), ({"random loss": 2}, {"no link": 2}))
        self.assertEqual(near.reason.count("were lost at random"), 2)
        self.assertEqual((near.facts["distance"], far.facts["distance"]), ("25.0 m", "35.4 m"))
        self.assertEqual(far.facts["neighbor pair"], "no: they have no link at all")

    def test_one_node_has_not_booted_and_the_other_has_finished(self):
        story = self.first_story({**clique(2), "boot_spread": 100000}, "boots.*ends establishment.*boots")
        early, late = (event.node for event in story.events if event.text == "boots")
        self.assertEqual(story.losses(late), {"not yet booted": 1})
        self.assertEqual(story.texts(early, "^drops"), [f"drops New1 from {late}: establishment over"])
        self.assertIn("was sent before the receiver had booted", story.reason)
        self.assertIn("was received after establishment had ended", story.reason)


class AtTheMac(Explaining):
    def test_retries_are_told_with_what_made_them_needed(self):
        scenario = {**clique(2, usage=0), "radio": {"model": "disk", "loss": 0.3, "retries": 1}}
        self.first_story(scenario, r"misses New2 from (\d): random loss\n[^\n]*\1  retries New2 to \d: try 2\n[^\n]*receives New2")
        self.first_story(scenario, r"misses the acknowledgment of New2 to (\d): random loss.*\1  has New2 from \d already, and only")
        story = self.first_story(scenario, r"gives up New2 to \d: no acknowledgment in 2 tries.*Verdict: one-way")
        self.assertIn("were lost at random", story.reason)

    def test_a_train_is_told_once_and_a_missed_wake_up_is_named(self):
        # Nodes 2 to 4 keep only node 0's channel busy, so its trains have gaps into which a check of node 1 can fall.
        scenario = {"topology": {"gains": self.write("gains.txt", "0 1 -60\n1 0 -50\n2 0 -70\n3 0 -70\n4 0 -70\n")},
                    "radio": {"model": "cc2420", "noise": "-100 dBm", "wake_interval": "128 ms"},
                    "protocol": {"retransmissions": 0, "usage": 0, "jitter": 0.5, "reply_jitter": 10}}
        self.first_story(scenario, r"has New2 to \d acknowledged, after \d+ copies")
        story = self.first_story(scenario, r"misses New1 from 0: asleep, as none of the \d+ copies")
        self.assertEqual(len(story.texts(0, "^sends")), 2)
        self.assertIn("was missed while the receiver was asleep", story.reason)

    def test_a_frame_below_the_sensitivity_is_named(self):
        self.over_gains("cc2420", {(0, 1): -96}, retransmissions=0)
        self.assertIn("below the sensitivity (signal -96.0 dBm, sensitivity -95 dBm)", self.explain(0, 1).text)

    def test_tracing_changes_nothing_in_a_crowd_of_sleepers(self):
        for model in (*INTERFERING, "cc2420"):
            self.simulate({"topology": {"nodes": 9}, "radio": {"model": model, "noise": "busy", "tx_power": 15, "retries": 1,
                                                              "wake_interval": "64 ms"},
                           "protocol": {"jitter": 1}, "crypto": "model", "boot_spread": 2,
                           "events": [{"node": 4, "time": 151, "action": "reboot"}]})
            for peer in (0, 1, 5):
                story = self.explain(4, peer)
                self.assertEqual(story.facts["replay"], "matches runs.csv")
                self.assertNotRegex(story.text, "inf|nan|null")
                for a, b in ((4, peer), (peer, 4)):
                    self.assertEqual(len(story.at(a, "^(sends|retries)")), len(story.at(b, r"^(receives|misses \w+ from|.*only ack)")))


class InTheNode(Explaining):
    def test_a_handshake_and_its_retransmission_step_by_step(self):
        self.simulate(clique(2, jitter=0, reply_jitter=0, retransmissions=1, usage=0))
        story = self.explain(0, 1)
        self.assertEqual(story.texts(0), [
            "boots", "sends New1", "receives New1 from 1", "queues New1 from 1, first in line",
            "begins the job on New1 from 1", "has verified New1 from 1 and made its reply, in 4.169 s",
            "sends New2 to 1", "receives New2 from 1", "queues New2 from 1, first in line",
            "begins the job on New2 from 1", "has verified New2 from 1, in 2.509 s", "stores a key for 1",
            "sends New1", "receives New1 from 1", "queues New1 from 1, first in line",
            "knows New1 from 1 already, and will send its stored reply again", "sends New2 to 1",
            "receives New2 from 1", "drops New2 from 1: it has a key already", "ends establishment",
        ])
        self.assertEqual((story.state, story.reason), ("secure", "  0 and 1 hold the same key from 6.686 s on.\n"))

    def test_frames_queue_behind_each_other_until_the_queue_is_full(self):
        self.simulate(clique(5, jitter=0, queue=3))
        self.assertEqual([self.explain(0, peer).texts(0, "^(queues|drops) New1")[0] for peer in range(1, 5)], [
            "queues New1 from 1, first in line", "queues New1 from 2, behind 1 frame",
            "queues New1 from 3, behind 2 frames", "drops New1 from 4: queue full (3 frames)",
        ])
        self.assertIn("the only New1 from 4 was dropped because the queue was full", self.explain(0, 4).reason)
        self.assertIn("begins the job on New1 from 3, after 8.3", self.explain(0, 3).text)

    def test_the_table_is_full(self):
        self.simulate(clique(3, jitter=0, neighbors=1))
        story = self.explain(0, 2)
        self.assertEqual(story.texts(0, "^drops New1"), ["drops New1 from 2: table full (1 neighbor)"])
        self.assertIn("the only New1 from 2 was dropped because the neighbor table was full", story.reason)

    def test_a_new2_waits_for_its_new1_and_is_released_or_times_out(self):
        self.first_story(clique(2), r"it waits for \d's New1.*Verdict: secure")
        story = self.first_story(clique(2, pending_timeout=1), "pending timeout")
        self.assertEqual(story.state, "one-way")
        self.assertRegex(story.reason, r"^  (\d) has no key: the only New2 from (\d) was dropped at the pending timeout "
                                       r"while waiting for its New1; \1 verified \2's New1 only at")

    def test_a_new2_waits_until_establishment_ends(self):
        scenario = {**clique(2, pending_timeout=1000), "radio": {"model": "disk", "loss": 0.3}}
        story = self.first_story(scenario, "establishment over, after waiting in vain")
        self.assertRegex(story.reason, r"^  Neither gets a key unless .*, but the only New1 from \d was lost at random.\n$")

    def test_a_new1_evicts_a_waiting_new2(self):
        story = self.first_story(clique(2, queue=1), "evicted")
        self.assertRegex(story.text, r"drops New2 from (\d): evicted from the full queue by a New1 from \1")
        self.assertIn("was evicted from the full queue while waiting for its New1", story.reason)

    def test_a_registration_times_out(self):
        self.simulate(clique(2, jitter=0, reply_jitter=100, registration_timeout=0.01))
        story = self.explain(0, 1)
        self.assertEqual(story.texts(0, "table"), ["removes 1 from its table: registration timeout",
                                                     "drops New2 to 1: removed from the table before it was sent"])
        self.assertAlmostEqual(story.at(0, "^removes")[0].time - story.at(0, "^has verified")[0].time, 0.01, delta=0.002)
        self.first_story(clique(2, jitter=0, reply_jitter=20, registration_timeout=10), r"; \d had removed \d at the reg")

    def test_establishment_ends_during_a_job(self):
        self.simulate(clique(3, jitter=0, round=1, retransmissions=1, usage=0))
        self.assertEqual(self.explain(0, 1).texts(0)[-6:], [
            "receives New1 from 1", "drops New1 from 1: redundant, as a copy is still queued", "ends establishment",
            "has verified New1 from 1 and made its reply, in 4.169 s",
            "drops New2 to 1: establishment over before it was sent",
            "removes 1 from its table: establishment over, and no key",
        ])
        self.assertIn("one was still waiting for the CPU when establishment ended", self.explain(0, 2).reason)

    def test_the_send_queue_is_full(self):
        self.simulate({**clique(3, jitter=0, reply_jitter=100000, queue=1, retransmissions=1), "cost": "none"})
        self.assertEqual(self.explain(0, 2).texts(0, "send queue")[:2],
                         ["drops New2 to 2: send queue full", "drops New1: send queue full"])

    def test_a_stored_reply_finds_the_send_queue_full(self):
        self.over_gains("tossim", {(0, 1): -80}, retransmissions=1, jitter=0.5, reply_jitter=100000, queue=1)
        self.assertEqual(self.explain(0, 1).texts(1, "^knows|New2|^drops New1 from"), [
            "knows New1 from 0 already, and will send its stored reply again", "drops New2 to 0: send queue full",
            "drops New2 to 0: establishment over before it was sent",
        ])

    def test_the_verdict_says_why_a_lost_reply_was_not_repeated(self):
        scenario = {**clique(2, retransmissions=1), "radio": {"model": "disk", "loss": 0.3}}
        self.first_story(scenario, r"(\d) has no key: the only New2 from \d was lost at random. "
                                   r"Another New1 would have had the reply sent again, "
                                   r"but the only later one from \1 was lost at random.")


class AfterTheHandshake(Explaining):
    def test_a_probe_and_its_answer_confirm_both_keys(self):
        self.simulate(clique(2))
        story = self.explain(0, 1)
        a = next(event.node for event in story.events if "sends probe" in event.text)
        b = 1 - a
        self.assertEqual([(event.node, event.text) for event in story.events if 150 < event.time < 450], [
            (a, f"sends probe to {b}"), (b, f"receives probe from {a}"), (b, f"accepts probe from {a}"),
            (b, f"has confirmed its key for {a}"), (b, f"sends answer to {a}"), (a, f"receives answer from {b}"),
            (a, f"accepts answer from {b}"), (a, f"has confirmed its key for {b}"),
        ])

    def test_a_key_that_is_deleted_after_the_scoring_counts_and_one_deleted_before_does_not(self):
        scenario = {**clique(3), "attackers": [{"kind": "jam", "time": 150, "until": 450}]}
        self.simulate(scenario)
        story = self.explain(0, 1)
        self.assertEqual(story.texts(1, "probe from|deletes"),
                         ["misses probe from 0: jamming"] * 3 + ["deletes its key for 0: never confirmed"])
        self.assertEqual(story.state, "secure")
        self.assertIn("After the scoring, 1 deletes the key, unconfirmed, at 450.000 s.", story.reason)
        self.simulate({**scenario, "events": [{"time": 400, "node": 2, "action": "reboot"}]})
        story = self.explain(0, 1)
        self.assertEqual((story.state, story.facts["scored"][:12]), ("none", "at 550.000 s"))
        self.assertIn("1 has no key: it had one, but deleted it at 450.000 s", story.reason)

    def test_the_verdict_is_about_the_last_stage(self):
        self.simulate({**clique(2, stages=2), "attackers": [{"kind": "jam", "time": 450}]})
        story = self.explain(0, 1)
        self.assertEqual(story.texts(0, "^stores|stage"), ["stores a key for 1", "begins stage 2"])
        self.assertIn("0 has no key in its stage 2: it needs a New1 from 1, but the only New1 from 1 was jammed.", story.reason)

    def test_a_rebooted_node_is_locked_out_but_for_the_hardened_scheme(self):
        reboot = {"events": [{"time": 100, "node": 1, "action": "reboot"}]}
        self.simulate({**clique(2, retransmissions=1), **reboot})
        self.assertRegex(self.explain(0, 1).reason,
                         r"^  0 made its key of New2 from 1, at .* s, before 1 lost power at 100.000 s.\n"
                         r"  1 has no key since it lost power at 100.000 s: 0 sent it no New2 in that time; "
                         r".*dropped because the receiver had a key already")
        self.simulate({**clique(2, retransmissions=1, scheme="hardened"), **reboot})
        story = self.explain(0, 1)
        self.assertEqual((story.state, len(story.at(0, "^stores"))), ("secure", 2))
        self.assertTrue(story.at(0, "^finds a new nonce in New1 from 1") and story.at(0, "^sends New1 to 1"))

    def test_a_node_that_is_off_has_no_key(self):
        self.simulate({**clique(3), "events": [{"time": 100, "node": 1, "action": "off"}, {"time": 0, "node": 2, "action": "off"}]})
        self.assertIn("1 has no key: it has been off since 100.000 s.", self.explain(0, 1).reason)
        self.assertIn("2 has no key: it never boots.", self.explain(0, 2).reason)


class UnderAttack(Explaining):
    def test_a_man_in_the_middle_is_named_as_the_source_of_a_key(self):
        self.simulate({**clique(2, scheme="epki"), "attackers": [{"kind": "mitm"}]})
        story = self.explain(0, 1)
        self.assertEqual(story.state, "mismatched")
        self.assertRegex(story.reason, r"(?s)made its key of an attacker's New1 in \d's name.*the attackers know")
        self.assertNotIn("New2", story.text)

    def test_a_reply_to_a_swapped_nonce_is_named(self):
        self.simulate({**clique(2), "attackers": [{"kind": "nonce_swap"}]})
        self.assertRegex(self.explain(0, 1).text, r"has verified an attacker's New1 in \d's name and made its reply")

    def test_a_flood_is_throttled(self):
        self.simulate({**clique(2, scheme="hardened", neighbors=1), "attackers": [{"kind": "flood"}]})
        self.assertRegex(self.explain(0, 1).text, r"drops an attacker's New1 in \d's name: throttled")

    def test_jamming_is_the_cause_under_the_models_with_interference(self):
        for model in INTERFERING:
            self.simulate({
                "topology": {"positions": self.write("places.txt", "0 0 0\n1 15 0\n")},
                "radio": {"model": model, "noise": "-98 dBm", "path_loss": {"shadowing": 0, "asymmetry": 0}},
                "attackers": [{"kind": "jam", "position": [16, 0], "tx_power": "-25 dBm", "until": 400}],
            })
            self.assertEqual(self.explain(0, 1).losses(1), {"jamming": 2})


class Folders(Explaining):
    SWEEP = {**clique(3), "runs": 3, "crypto": "model", "sweep": {"protocol.queue": [2, 12], "protocol.jitter": [5, 30]}}

    def test_it_replays_the_chosen_run_and_writes_nothing(self):
        self.simulate(self.SWEEP, "--set", "outputs=pcap")
        before = self.files(".")
        story = self.explain(2, 0, "--point", 2, "--run", 1)
        self.assertEqual(self.files("."), before)
        self.assertEqual(story.facts["point"], "protocol.queue = 12, protocol.jitter = 5 s")
        first = next(frame for frame in frames(before["out/detail/2-1/frames.pcap"]) if frame.source == 2)
        self.assertAlmostEqual(story.at(2, "^sends")[0].time, first.time, delta=0.00051)

    def test_a_shard_explains_its_own_runs_and_the_others(self):
        self.simulate(self.SWEEP)
        self.simulate(self.SWEEP, "--shard", "2/3", out="shard")
        (self.folder / "shard/runs.csv").unlink()
        findings = Counter()
        for run in range(3):
            story = self.explain(0, 1, "--point", 3, "--run", run, out="shard")
            self.assertEqual(story.events, self.explain(0, 1, "--point", 3, "--run", run).events)
            findings[story.facts["replay"]] += 1
        self.assertEqual(findings, {"matches runs.store": 1, "is not checked: the run is not one of shard 2/3": 2})

    def test_it_says_when_the_replay_is_not_the_stored_run(self):
        self.simulate(clique(2))
        self.write("out/scenario.yaml", self.read("out/scenario.yaml").replace(b"retransmissions: 0", b"retransmissions: 1"))
        done = self.tinyake("explain", "out", "--pair", "0,1")
        self.assertRegex(Story(done.stdout).facts["replay"], r"differs from runs.csv in \d+ metrics: frames_sent is 10, not 6")
        self.assertIn("out: warning: the replay differs", done.stderr)
        (self.folder / "out/runs.csv").unlink()
        self.assertIn("runs.store: it is from another scenario", self.explain(0, 1).facts["replay"])
        (self.folder / "out/runs.store").unlink()
        self.assertEqual(self.explain(0, 1).facts["replay"], "is not checked: the folder has no results of this run")

    def test_bad_input_exits_2(self):
        self.simulate({"beacon": {"count": 1}, **{k: clique(2)[k] for k in ("topology", "radio")}}, out="beacons")
        self.write("mine/scenario.yaml", clique(2))
        self.over_gains("tossim", {(3, 9): -80}, retransmissions=0)
        for words, message in (
            ("out", "say which two nodes"),
            ("out --pair 3", "takes two node ids"),
            ("out --pair 3,9,4", "takes two node ids"),
            ("out --pair 3,x", '"x" is not a node id'),
            ("out --pair 3,3", "two different nodes"),
            ("out --pair 3,4", "no node 4; its ids go from 3 to 9, with gaps"),
            ("out --pair 3,9 --point 1", "--point takes a whole number from 0 to 0"),
            ("out --pair 3,9 --run -1", "--run takes a whole number from 0 to 0"),
            ("beacons --pair 0,1", "sends beacons"),
            ("mine --pair 0,1", "not a result folder"),
            ("study.yaml --pair 0,1", "not a result folder"),
        ):
            done = self.tinyake("explain", *words.split(), status=2)
            self.assertEqual(done.stdout, "")
            self.assertIn(message, done.stderr)
        self.write("gains.txt", "3 9 -81\n")
        self.assertIn("gains.txt has changed", self.tinyake("explain", "out", "--pair", "3,9", status=2).stderr)

    def test_the_manuals_examples_are_what_the_program_prints(self):
        page = (ROOT / "docs/guides/explain.md").read_text(encoding="utf-8")
        (self.folder / "scenarios").symlink_to(ROOT / "scenarios")
        commands = re.findall(r"^    build/tinyake (.*)", page, re.MULTILINE)
        printed = [self.tinyake(*shlex.split(command)).stdout for command in commands]
        self.assertEqual([f"```\n{story}```" in page for story in printed[1::2]], [True, True])
