"""Each attack where it succeeds, and where it must not."""
import random
import statistics

import reference_protocol
from harness import Case, clique

SCHEMES = ["tinyake", "hardened", "epki", "nzma"]
EAVESDROP = {"kind": "eavesdrop"}


def apart(**protocol):
    """Two nodes, at 0 and 100 m, that cannot hear each other."""
    return {"topology": {"nodes": 2, "spacing": 100}, "radio": {"model": "disk", "range": 60}, "protocol": protocol}


def capture(time, nodes=(0, 1)):
    return {"kind": "capture", "nodes": list(nodes), "time": time}


class Attack(Case):
    def against_all(self, metric, scenario, *attackers):
        rows = self.simulate({**scenario, "attackers": list(attackers), "sweep": {"protocol.scheme": SCHEMES}})
        return {row["protocol.scheme"]: float(row[metric]) if row[metric] else None for row in rows}

    def assert_breaks(self, exposed, *schemes):
        self.assertEqual([scheme for scheme in SCHEMES if exposed[scheme] > 0], list(schemes), exposed)


class KeysExposed(Attack):
    def test_an_eavesdropper_learns_nothing_and_changes_nothing(self):
        scenario = {"crypto": "model", "sweep": {"protocol.scheme": SCHEMES}}
        self.assertEqual(self.simulate({**scenario, "attackers": [EAVESDROP]}), self.simulate(scenario))

    def test_mitm_gets_both_keys_of_epki_and_none_of_a_signed_scheme(self):
        exposed = self.against_all("exposed_keys", apart(), {"kind": "mitm", "position": [50, 0]})
        self.assertEqual(exposed, {"tinyake": 0, "hardened": 0, "epki": exposed["epki"], "nzma": 0})
        self.assertGreaterEqual(exposed["epki"], 2)
        self.assert_breaks(self.against_all("exposed_keys", clique(2), {"kind": "mitm"}), "epki", "nzma")

    def test_impersonation_breaks_both_baselines(self):
        for scenario in (apart(), clique(2), clique(4)):
            self.assert_breaks(self.against_all("exposed_keys", scenario, {"kind": "impersonate"}), "epki", "nzma")

    def test_a_forged_identity_passes_only_where_nothing_is_checked(self):
        self.assert_breaks(self.against_all("exposed_keys", clique(3), {"kind": "forge"}), "epki")
        self.assert_breaks(self.against_all("rejected_frames", clique(3), {"kind": "forge"}), "tinyake", "hardened", "nzma")

    def test_an_attacker_out_of_range_or_out_of_time_does_nothing(self):
        for attacker in ({"position": [5000, 0]}, {"time": 200}, {"until": "1 ms"}):
            self.assert_breaks(self.against_all("attack_frames", clique(2), {"kind": "mitm", **attacker}))

    def test_every_back_end_gives_the_same_verdict(self):
        attackers = [{"kind": kind} for kind in ("mitm", "impersonate", "forge", "clone", "nonce_swap")] + [capture(500, [1])]
        scenario = {**clique(4, stages=2), "cost": "telosb", "attackers": attackers, "sweep": {"protocol.scheme": SCHEMES}}
        results = [self.simulate({**scenario, "crypto": crypto}) for crypto in ("openssl", "portable", "model")]
        self.assertEqual(results[1:], results[:2])


class NotTried(Attack):
    def outcome(self, scenario, *attackers):
        """The three counts of keys, and the warnings."""
        said = self.tinyake("run", self.write("study.yaml", {**scenario, "attackers": list(attackers)}), "--out", "out", "--force")
        (row,) = self.table("out/runs.csv")
        return [row["exposed_keys"], row["exposed_past_keys"], row["captured_keys"]], said.stderr

    def test_captured_rings_without_an_eavesdropper_give_no_figure(self):
        rings = clique(6, scheme="predistribution", options={"pool": 10, "ring": 10})
        counts, said = self.outcome(rings, capture(400, [0]))
        self.assertEqual(counts, ["", "", "10"])
        self.assertRegex(said, r"warning: no attacker has a radio.*add \{kind: eavesdrop\}")
        # Each ring is the whole pool, so both ends of the other five nodes' ten links fall.
        counts, said = self.outcome(rings, capture(400, [0]), EAVESDROP)
        self.assertEqual(counts, ["20", "0", "10"])
        self.assertNotIn("warning", said)

    def test_attackers_who_hear_no_handshake_give_no_figure(self):
        for scheme in "epki", "akai":
            for attacker in {"kind": "mitm", "position": [5000, 0]}, {"kind": "eavesdrop", "time": 200}:
                counts, said = self.outcome(clique(2, scheme=scheme), attacker)
                self.assertEqual(counts, ["", "", ""])
                self.assertRegex(said, "warning: in 1 run the attackers heard no handshake.*within range")

    def test_a_jammer_is_not_said_to_be_out_of_range(self):
        counts, said = self.outcome({"topology": {"nodes": 4, "spacing": 5}}, {"kind": "jam"})
        self.assertEqual(counts, ["", "", ""])
        self.assertIn("heard no handshake while they jammed", said)

    def test_an_attacker_who_never_sends_is_warned_of(self):
        _, said = self.outcome(clique(2), EAVESDROP, {"kind": "forge", "position": [5000, 0]})
        self.assertIn("this one (forge) was out of range of every node, or sent nothing", said)

    def test_a_forger_with_only_high_ids_is_warned_of_where_ids_decide_the_roles(self):
        for scheme, ids, is_warned in ("akai", [9], True), ("akai", [0, 9], False), ("tinyake", [9], False):
            _, said = self.outcome(clique(3, scheme=scheme), {"kind": "forge", "nodes": ids})
            self.assertEqual("only ever responds" in said, is_warned, (scheme, ids))


class EqualPowers(Attack):
    def test_every_kind_sends_against_every_scheme(self):
        schemes = [*SCHEMES, "tinypk", "lssl-rsa", "lssl-ecc", "cl-ekm", "akai", "edhoc", "predistribution"]
        for kind in "replay", "forge", "impersonate", "mitm", "nonce_swap", "flood", "jam", "fragment", "clone":
            rows = self.simulate({**clique(5, round=40, usage=0), "crypto": "model", "cost": "none", "attackers": [{"kind": kind}],
                                  "sweep": {"protocol.scheme": schemes}})
            self.assertEqual([row["protocol.scheme"] for row in rows if row["attack_frames"] == "0"], [], kind)

    def test_a_forged_credential_is_checked_by_the_schemes_whose_initiator_shows_its_own_first(self):
        for scheme in "akai", "cl-ekm":
            scenario = {"topology": {"nodes": 2, "spacing": 100}, "radio": {"model": "disk", "range": 30}, "protocol": {"scheme": scheme}}
            self.simulate({**scenario, "attackers": [{"kind": "forge", "position": [100, 1]}], "outputs": ["nodes"]})
            victim = self.table("out/detail/0-0/nodes.csv")[1]
            self.assertGreater(int(victim["rejected_frames"]), 0, scheme)
            self.assertEqual(victim["exposed_keys"], "0")

    def test_a_man_in_the_middle_swaps_the_nonce_of_the_papers_scheme(self):
        scenario = {**clique(2, reply_jitter="20 s"), "crypto": "model", "runs": 10, "attackers": [{"kind": "mitm"}]}
        self.assertLess(statistics.mean(float(row["secure_ratio"]) for row in self.simulate(scenario)), 0.5)

    def test_a_flood_and_a_swap_show_genuine_credentials_under_a_scheme_in_turns(self):
        # An AKAI request has an id and a time, then a fresh point, and then the point that the KGC issued.
        fresh, issued = slice(6, 46), slice(46, 86)
        scenario = {**clique(2, scheme="akai", retransmissions=1), "cost": "none", "outputs": ["pcap"]}
        for attackers in [{"kind": "flood", "time": 60, "until": 70}, EAVESDROP], [{"kind": "nonce_swap"}], [{"kind": "impersonate", "time": 150}, EAVESDROP]:
            self.simulate({**scenario, "attackers": attackers})
            requests = [each.payload for each in reference_protocol.messages(self.read("out/detail/0-0/frames.pcap")) if each.type == 0x51]
            self.assertGreater(len({bytes(request[fresh]) for request in requests}), 1, attackers)
            self.assertEqual(len({bytes(request[issued]) for request in requests}), 1, attackers)

    def test_a_swap_reaches_a_nonce_in_a_hello(self):
        self.simulate({**clique(2, scheme="predistribution"), "attackers": [{"kind": "nonce_swap"}], "outputs": ["pcap"]})
        frames = reference_protocol.frames(self.read("out/detail/0-0/frames.pcap"))
        self.assertEqual(len({frame.payload for frame in frames if (frame.type, frame.source) == (0x50, 1)}), 2)


class Capture(Attack):
    def test_it_exposes_the_links_of_the_node_and_no_others(self):
        scenario = clique(4, stages=2)
        self.assertEqual(set(self.against_all("exposed_keys", scenario, EAVESDROP, capture(400, [1])).values()), {0})
        # Three links with two ends: this stage's from the table, and the next one's from the generator.
        self.assertEqual(set(self.against_all("captured_keys", scenario, EAVESDROP, capture(400, [1])).values()), {12})
        self.assertEqual(set(self.against_all("captured_keys", scenario, capture(400, [1])).values()), {6})

    def test_with_recorded_traffic_it_opens_the_past_of_the_schemes_that_transport_keys(self):
        scenario = clique(2, stages=3)
        past = self.against_all("exposed_past_keys", scenario, EAVESDROP, capture(1300))
        self.assertEqual(past, {"tinyake": 4, "hardened": 0, "epki": 0, "nzma": 4})
        self.assertEqual(set(self.against_all("exposed_past_keys", scenario, capture(1300)).values()), {None})

    def test_the_past_of_tinyake_takes_both_ends(self):
        self.assert_breaks(self.against_all("exposed_past_keys", clique(2, stages=3), EAVESDROP, capture(1300, [1])), "nzma")

    def test_hardened_retires_the_old_key_as_soon_as_it_has_a_new_one(self):
        scenario = clique(2, stages=2)
        self.assertEqual(self.against_all("captured_keys", scenario, capture(550)), {"tinyake": 4, "hardened": 2, "epki": 4, "nzma": 4})
        self.assertEqual(self.against_all("captured_keys", scenario, capture(450.5))["hardened"], 2)

    def test_a_node_that_is_off_still_gives_up_its_private_key(self):
        scenario = {**clique(2), "events": [{"time": 200, "node": node, "action": "off"} for node in (0, 1)]}
        self.assert_breaks(self.against_all("exposed_past_keys", scenario, EAVESDROP, capture(300)), "tinyake", "nzma")

    def test_with_only_a_position_it_takes_the_nearest_node(self):
        self.simulate({**clique(4), "attackers": [{"kind": "capture", "position": [9, 0], "time": 300}], "outputs": ["nodes"]})
        self.assertEqual([node["captured_keys"] for node in self.table("out/detail/0-0/nodes.csv")], ["1", "3", "1", "1"])

    def test_a_clone_gets_keys_in_the_captured_nodes_name_and_no_other(self):
        clone = {"kind": "clone", "position": [120, 0]}
        for attackers in ([clone], [{**clone, "nodes": [0]}], [clone, capture(0, [0])]):
            self.assertEqual(set(self.against_all("captured_keys", apart(), *attackers).values()), {1})
        self.assert_breaks(self.against_all("exposed_keys", apart(), clone))


class MoreAttackers(Attack):
    """An attacker can keep keys from being made, but not make the others know less of those that are."""

    def test_a_flood_does_not_hide_the_later_keys_of_a_captured_node(self):
        scenario = {"topology": {"nodes": 4, "spacing": 5}, "radio": {"model": "disk"}, "protocol": {"stages": 4},
                    "cost": "none", "crypto": "model"}
        flood = {"kind": "flood", "period": "20 ms", "until": 300}
        (alone,) = self.simulate({**scenario, "attackers": [EAVESDROP, capture(1, [0])]})
        (flooded,) = self.simulate({**scenario, "attackers": [flood, EAVESDROP, capture(1, [0])]})
        # Three links with two ends in four stages. The flood blocks those of the first.
        self.assertEqual((alone["captured_keys"], flooded["captured_keys"]), ("24", "18"))

    def test_the_new1_of_a_captured_node_need_not_be_heard(self):
        # The eavesdropper hears node 1 alone, whose New2 and New1 are all that node 0's secrets lack.
        scenario = {"topology": {"nodes": 2, "spacing": 50}, "radio": {"model": "disk", "range": 60}, "protocol": {"stages": 3}}
        known = self.against_all("captured_keys", scenario, {**EAVESDROP, "position": [100, 0]}, capture(0, [0]))
        self.assertEqual(set(known.values()), {6})

    def test_whoever_joins_an_eavesdropper_and_a_capture_every_key_of_that_node_is_known(self):
        dice = random.Random(1)
        for _ in range(12):
            victim = dice.randrange(3)
            others = [{"kind": kind, "until": dice.choice([20, 200, 700])}
                      for kind in dice.sample(["flood", "flood", "nonce_swap", "replay", "forge", "mitm", "impersonate"], 3)]
            for flood in (other for other in others if other["kind"] == "flood"):
                flood.update(period=dice.choice(["50 ms", "300 ms"]), until=dice.choice([20, 100]))
            reboots = [{"time": dice.randrange(2, 1200), "node": victim, "action": "reboot"} for _ in range(dice.choice([0, 1, 12]))]
            scenario = {**clique(3, stages=3, retransmissions=dice.randrange(2)), "crypto": "model", "cost": "none",
                        "seed": dice.randrange(1000), "events": reboots, "outputs": ["nodes", "keys"],
                        "attackers": [*others, EAVESDROP, capture(0, [victim])], "sweep": {"protocol.scheme": SCHEMES}}
            self.simulate(scenario)
            for point, scheme in enumerate(SCHEMES):
                stored = [key for key in self.table(f"out/detail/{point}-0/keys.csv") if int(key["node"]) == victim]
                known = self.table(f"out/detail/{point}-0/nodes.csv")[victim]["captured_keys"]
                self.assertEqual(int(known), len(stored), (scheme, scenario))


class Denial(Attack):
    def test_a_relay_makes_distant_nodes_neighbors_under_every_scheme(self):
        relays = [{"kind": "replay", "position": [x, 0]} for x in (-10, 110)]
        self.assertEqual(set(self.against_all("other_secure_pairs", apart(), *relays).values()), {1})
        self.assert_breaks(self.against_all("exposed_keys", apart(), *relays))
        self.assert_breaks(self.against_all("other_secure_pairs", apart(), relays[0]))

    def test_replayed_data_is_refused(self):
        (row,) = self.simulate({**clique(2), "attackers": [{"kind": "replay"}]})
        self.assert_metrics(row, data_bytes_sent=50, data_drops=2, confirmed_pairs=1)

    def test_a_swapped_nonce_burns_five_multiplications_and_blocks_the_link(self):
        scenario = {**clique(2, reply_jitter="20 s"), "crypto": "model", "cost": "telosb", "runs": 10, "attackers": [{"kind": "nonce_swap"}]}
        paper = self.simulate(scenario)
        self.assertGreaterEqual(min(int(row["scalar_mults"]) for row in paper), 2 * (5 + 5))
        self.assertLess(statistics.mean(float(row["secure_ratio"]) for row in paper), 0.5)
        self.assertEqual({row["secure_ratio"] for row in self.simulate(scenario, "--set", "protocol.scheme=hardened")}, {"1"})

    def test_a_flood_sends_a_frame_a_second_and_hardened_bounds_its_work(self):
        scenario = {**clique(2), "crypto": "model", "cost": "none", "outputs": ["pcap"]}
        work = self.against_all("scalar_mults", scenario, {"kind": "flood", "period": "50 ms"})
        self.assertLessEqual(work["hardened"], 2 * (1 + 40 * 3 + 20 + 40 * 4))
        self.assertGreater(work["tinyake"], 5 * work["hardened"])

        (row,) = self.simulate({**scenario, "attackers": [{"kind": "flood", "time": 100, "until": 130}, EAVESDROP]})
        times = [frame.time for frame in reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")) if 100 <= frame.time < 150]
        self.assertEqual((times, row["attack_frames"]), (list(range(100, 130)), "30"))

    def test_hardened_keeps_nine_tenths_of_its_ratio_where_the_papers_scheme_does_not(self):
        grid = {"crypto": "model", "cost": "telosb", "runs": 4, "protocol": {"retransmissions": 3}}

        def ratio(scheme, *attackers):
            rows = self.simulate({**grid, "attackers": list(attackers)}, "--set", f"protocol.scheme={scheme}")
            return statistics.mean(float(row["secure_ratio"]) for row in rows)

        alone = ratio("hardened")
        for kind in ("nonce_swap", "flood"):
            self.assertGreaterEqual(ratio("hardened", {"kind": kind, "position": [80, 70]}), 0.9 * alone)
        self.assertLess(ratio("tinyake", {"kind": "flood", "position": [80, 70]}), 0.9 * ratio("tinyake"))

    def test_a_jammer_silences_its_surroundings_under_every_radio_model(self):
        scenario = {"topology": {"nodes": 4, "spacing": 5}, "crypto": "model", "protocol": {"round": 40, "usage": 0},
                    "cost": "none", "sweep": {"radio.model": ["tossim", "ieee802154", "disk"]}}
        for attacker, ratio in ({}, "0"), ({"until": 40}, "1"), ({"position": [3000, 0]}, "1"):
            rows = self.simulate({**scenario, "attackers": [{"kind": "jam", **attacker}]}, "--set", "protocol.retransmissions=3")
            self.assertEqual([row["secure_ratio"] for row in rows], [ratio] * 3, attacker)

    def test_a_stronger_radio_reaches_further(self):
        scenario = {"topology": {"nodes": 4, "spacing": 10}, "crypto": "model", "protocol": {"round": 40, "usage": 0}}
        weak, strong = (self.simulate({**scenario, "attackers": [{"kind": "jam", "position": [400, 0], "tx_power": power}]})[0] for power in (0, 60))
        self.assertEqual((weak["secure_ratio"], strong["secure_ratio"]), ("1", "0"))
