"""Topology files, noise and beacons, through the command line."""
import math

import reference_protocol
from harness import Case

BEACON = {"count": 50, "period": "100 ms", "jitter": "100 ms"}


def passes(ratio_db):
    return (1 - math.erfc(0.9794 * (ratio_db - 2.3851) / math.sqrt(2)) / 2) ** 46


class Radio(Case):
    def links(self, gains, *arguments):
        self.simulate(
            {"topology": {"gains": self.write("links.txt", gains)}, "radio": {"noise": "-98 dBm"}, "beacon": BEACON,
             "outputs": ["links", "nodes"]},
            *arguments,
        )
        return {(row["from"], row["to"]): row for row in self.table("out/detail/0-0/links.csv")}

    def test_gain_files_keep_their_ids_in_every_style(self):
        plain = self.links("gain 7 300 -60\ngain 300 7 -61.5\nnoise 12 -105 4\n")
        self.assertEqual({link: row["gain_db"] for link, row in plain.items()}, {("7", "300"): "-60", ("300", "7"): "-61.5"})
        self.assertEqual([row["node"] for row in self.table("out/detail/0-0/nodes.csv")], ["7", "12", "300"])
        self.assertEqual(self.links("\ufeff# a title\r\n300\t7\t-61.50\r\n\r\nNOISE 12 -1 0\r\n7,300,-6e1\r\n7 300 -60"), plain)

    def test_a_gain_file_is_cut_off_only_on_request(self):
        gains = "0 1 -60\n1 0 -120\n"
        self.assertEqual(len(self.links(gains)), 2)
        self.assertEqual(len(self.links(gains, "--set", "radio.cutoff=-110")), 1)
        self.assertEqual(len(self.links(gains, "--set", "radio.cutoff=-110", "--set", "radio.tx_power=15")), 2)

    def test_neighbors_need_both_links_to_deliver_enough(self):
        self.assertTrue(passes(4.9) ** 2 > 0.5 > passes(4.6) ** 2 > 0.2)
        gains = "0 1 -93.1\n1 0 -93.1\n0 2 -60\n2 0 -93.4\n0 3 -60\n"
        neighbors = lambda links: {link for link, row in links.items() if row["neighbor"] == "1"}
        self.assertEqual(neighbors(self.links(gains)), {("0", "1"), ("1", "0")})
        self.assertEqual(len(neighbors(self.links(gains, "--set", "neighbor_prr=0.2"))), 4)

    def test_a_frame_must_miss_the_noise_at_both_ends_to_count_toward_a_neighbor(self):
        # Every tenth reading is loud. Two readings 4 ms apart are both quiet 8 times in 10.
        self.write("spikes.txt", ("-98\n" * 9 + "-60\n") * 20)
        for prr, expected in (("0.79", "1"), ("0.81", "0")):
            links = self.links("0 1 -80\n1 0 -80\n", "--set", "radio.noise=spikes", "--set", f"neighbor_prr={prr}")
            self.assertEqual(links["0", "1"]["neighbor"], expected)

    def test_secure_pairs_that_are_not_neighbors_are_counted_apart(self):
        gains = self.write("links.txt", "0 1 -93.4\n1 0 -93.4\n")
        (row,) = self.simulate({"topology": {"gains": gains}, "radio": {"noise": -98}, "protocol": {"retransmissions": 100}})
        self.assert_metrics(row, neighbor_pairs=0, secure_pairs=0, other_secure_pairs=1, largest_component=1)
        self.assertEqual(row["secure_ratio"], "")

    def test_a_one_way_pair_is_not_secure_even_if_it_is_not_a_neighbor_pair(self):
        gains = self.write("links.txt", "0 1 -93.4\n1 0 -93.4\n")
        scenario = {"topology": {"gains": gains}, "radio": {"noise": -98}, "runs": 40, "outputs": ["keys"]}
        rows = self.simulate(scenario)
        held = [len(self.table(f"out/detail/0-{run}/keys.csv")) for run in range(40)]
        self.assertIn(1, held)
        self.assertEqual([int(row["other_secure_pairs"]) for row in rows], [count // 2 for count in held])

    def test_the_nodes_of_one_run_are_a_position_file_for_the_next(self):
        scenario = {"topology": {"layout": "random", "nodes": 12}, "beacon": BEACON, "outputs": ["nodes"]}
        first = self.simulate(scenario, out="first")
        self.assertEqual(self.simulate(scenario, "--set", "topology.positions=first/detail/0-0/nodes.csv"), first)

    def test_a_header_orders_the_columns_of_a_position_file(self):
        self.write("at.csv", '"Y";"X";"Id"\n4;3;9\n0;0;5\n')
        self.simulate({"topology": {"positions": "at.csv"}, "beacon": BEACON, "outputs": ["nodes"]})
        nodes = self.table("out/detail/0-0/nodes.csv")
        self.assertEqual([(row["node"], row["x"], row["y"]) for row in nodes], [("5", "0", "0"), ("9", "3", "4")])

    def test_beacons_start_at_one_second_and_queue_while_the_radio_is_busy(self):
        scenario = {"topology": {"nodes": 2}, "radio": {"model": "disk"}, "outputs": ["pcap"],
                    "beacon": {"payload": 6, "count": 3, "senders": [1]}}
        self.simulate(scenario, "--sweep", "beacon.period=200 ms,100 us")
        for point, times in enumerate(([1, 1.2, 1.4], [1, 1.0008, 1.0016])):
            frames = list(reference_protocol.frames(self.read(f"out/detail/{point}-0/frames.pcap")))
            self.assertEqual([(round(frame.time, 6), frame.source) for frame in frames], [(time, 1) for time in times])

    def test_a_channel_that_never_clears_ends_the_run_with_an_error(self):
        trace = self.write("stuck.txt", "-98\n" + "-60\n" * 50)
        scenario = self.write("study.yaml", {"topology": {"nodes": 2}, "radio": {"noise": trace}})
        self.assertRegex(self.tinyake("run", scenario, "--out", "out", status=1).stderr, "channel busy.*point 0, run 0")
        self.assertFalse((self.folder / "out/runs.csv").exists())

    def test_traces_are_looked_for_in_order(self):
        scenario = self.write("studies/a.yaml", "radio: {noise: lab}")
        self.environment.update(TINYAKE_DATA="data", TOSDIR="tos")
        for folder in ("home/.local/share/tinyake", "tos/lib/tossim/noise", "data", "studies"):
            self.write(f"{folder}/lab.txt", "-98\n" * 30)
            self.assertIn(f"{folder}/lab.txt", self.tinyake("check", scenario).stdout)
