"""Energy by state and battery life, against the calculations in docs/background/validation.md."""
import statistics

from harness import ROOT, Case, clique

SENDING_MW, RECEIVING_MW, CPU_MW, ASLEEP_MW = 52.2, 56.4, 5.4, 0.021
STATES = ("tx_mj", "rx_mj", "cpu_mj", "sleep_mj")
OLD_COST_FILE = {
    "cycles": dict.fromkeys(("verify_certificate", "encrypt", "sign", "verify", "decrypt", "square_root"), 4194304),
    "energy": {"cycle": "1 nJ", "byte_sent": "1.6 uJ", "byte_received": "2 uJ", "listening": "60 mW"},
}
POWER = {"sending": "10 mW", "receiving": "20 mW", "cpu": "30 mW", "asleep": "40 uW"}


class Energy(Case):
    def telosb(self, scenario, *settings):
        return self.simulate({"crypto": "model", "cost": "telosb", **scenario}, *(f"--set={each}" for each in settings))

    def assert_close(self, row, within=1e-6, **expected):
        for name, value in expected.items():
            self.assertAlmostEqual(float(row[name]), value, delta=within * value, msg=name)

    def test_a_lone_node_at_rest(self):
        month = clique(1, stages=2, usage="360 h")
        (row,) = self.telosb(month, "radio.wake_interval=512 ms")
        self.assert_close(row, 1e-4, duty_cycle=11 / 512, lifetime_days=7500 / (RECEIVING_MW * 11 / 512 + ASLEEP_MW) / 24)
        (row,) = self.telosb(month, "battery=1.25 Ah")
        self.assert_close(row, duty_cycle=1, lifetime_days=3750 / (RECEIVING_MW + ASLEEP_MW) / 24)

    def test_one_broadcast_and_one_unicast_with_the_radio_on(self):
        (row,) = self.telosb(clique(2, usage=0), "radio.retries=3")
        sending_s, cpu_s = 2 * (3.488 + 4.128 + 0.352) / 1000, float(row["cpu_s"])
        self.assert_close(row, tx_mj=SENDING_MW * sending_s, rx_mj=RECEIVING_MW * (300 - sending_s), cpu_mj=CPU_MW * cpu_s,
                          sleep_mj=ASLEEP_MW * (300 - cpu_s), total_mj=sum(float(row[name]) for name in STATES))

    def test_a_broadcast_to_a_sleeper(self):
        self.telosb({"topology": {"nodes": 2}, "radio": {"model": "disk", "wake_interval": "512 ms"}, "outputs": ["nodes"],
                     "beacon": {"count": 4000, "period": 10, "jitter": 0, "senders": "0"}})
        sender, receiver = self.table("out/detail/0-0/nodes.csv")
        self.assert_close(sender, tx_mj=4000 * SENDING_MW * 153 * 3.488 / 1000)
        # In ms of each period: the checks, and what the train and the 100 ms after it add to them.
        checks, awake = 10000 * 11 / 512, 153 * 3.488 + 100
        self.assert_close(sender, 0.002, duty_cycle=(checks + awake * 501 / 512) / 10000)
        self.assert_close(receiver, 0.02, duty_cycle=(checks + awake - 245 - (awake + 11) * 11 / 512) / 10000)

    def test_nodes_add_up_to_the_run_through_reboots(self):
        events = [{"node": 1, "time": 100, "action": "off"}, {"node": 1, "time": 200, "action": "on"}, {"node": 2, "time": 0, "action": "off"}]
        for interval in ("never", "256 ms"):
            (row,) = self.telosb({**clique(4), "events": events, "outputs": ["nodes"]}, f"radio.wake_interval={interval}")
            nodes = self.table("out/detail/0-0/nodes.csv")
            self.assert_close(row, **{name: sum(float(node[name]) for node in nodes) for name in (*STATES, "total_mj")})
            self.assertEqual(nodes.pop(2)["total_mj"], "0")
            self.assert_close(row, lifetime_days=min(float(node["lifetime_days"]) for node in nodes),
                              duty_cycle=statistics.mean(float(node["duty_cycle"]) for node in nodes))
            # Node 1 is on for 100 s, and then for the 450 s of its stage.
            self.assert_close(nodes[1], sleep_mj=ASLEEP_MW * (550 - float(nodes[1]["cpu_s"])))
            radio_s = float(nodes[1]["tx_mj"]) / SENDING_MW + float(nodes[1]["rx_mj"]) / RECEIVING_MW
            self.assert_close(nodes[1], duty_cycle=radio_s / 550)

    def test_the_table_of_a_sweep_shows_the_lifetime_if_radios_sleep(self):
        self.write("study.yaml", {**clique(2, usage="500 h"), "cost": "telosb", "sweep": {"radio.wake_interval": ["never", "512 ms"]}})
        self.assertRegex(self.tinyake("run", "study.yaml").stdout, r"lifetime_days  secure ratio.*\nnever +5.5  1.0000.*\n.* 253.5  1.0000")

    def test_a_field_lasts_days_awake_and_months_asleep_with_its_keys(self):
        study = (ROOT / "scenarios/lifetime.yaml").read_text().split("sweep:")[0] + "sweep: {radio.wake_interval: [never, 512 ms]}"
        awake, asleep = self.simulate(study, "--set", "runs=1")
        self.assert_close(awake, 0.001, lifetime_days=7500 / (RECEIVING_MW + ASLEEP_MW) / 24)
        self.assertTrue(150 < float(asleep["lifetime_days"]) < 253)
        self.assertGreater(float(asleep["working_ratio"]), 0.9)

    def test_late_boots_do_not_lengthen_a_life(self):
        (row,) = self.telosb({"topology": {"nodes": 2}, "boot_spread": "3 h"})
        self.assert_close(row, 0.001, lifetime_days=7500 / (RECEIVING_MW + ASLEEP_MW) / 24)

    def test_waiting_for_a_late_node_does_not_lengthen_a_sleeping_nodes_life(self):
        lone = {"topology": {"nodes": 2, "spacing": 500}, "radio": {"model": "disk", "wake_interval": 1}}
        (together,) = self.telosb(lone)
        for event in ("boot", "reboot"):
            (row,) = self.telosb({**lone, "events": [{"time": "24 h", "node": 0, "action": event}]})
            self.assert_close(row, 0.005, lifetime_days=float(together["lifetime_days"]))

    def test_a_node_that_is_on_for_part_of_a_stage_does_not_decide_the_life(self):
        scenario = {**clique(3, usage="500 h"), "events": [{"node": 2, "time": 60, "action": "off"}]}
        (row,) = self.telosb(scenario, "radio.wake_interval=512 ms")
        self.assert_close(row, 0.001, lifetime_days=7500 / (RECEIVING_MW * 11 / 512 + ASLEEP_MW) / 24)

    def test_a_life_is_shown_with_the_period_of_renewal(self):
        self.write("study.yaml", {"topology": {"nodes": 2}, "crypto": "model", "cost": "telosb", "runs": 2})
        self.assertRegex(self.tinyake("run", "study.yaml").stdout, r"lifetime_days +5.5.* if keys are renewed every 10 min\n")
        swept = self.tinyake("run", "study.yaml", "--out", "days", "--set", "radio.wake_interval=128 ms", "--sweep", "protocol.usage=300,86100")
        period = "if keys are renewed every 10 min to 24 h"
        self.assertIn(period, swept.stdout)
        self.assertIn(period, self.tinyake("best", "days", "--most", "lifetime_days").stdout)
        self.assertIn(period, self.tinyake("best", "days", "--least", "cpu_s", "--where", "lifetime_days>=1").stdout)
        self.assertIn(period, self.tinyake("compare", "days", "--metric", "lifetime_days").stdout)
        self.assertNotIn("renewed", self.tinyake("compare", "days").stdout)
        self.tinyake("plot", "days")
        self.tinyake("plot", "days", "--metric", "lifetime_days", "--name", "life")
        for name in ("energy.caption.txt", "life.caption.txt"):
            self.assertIn("A battery lasts so long " + period, self.read(f"days/{name}").decode())
        self.assertIn("is empty holds " + period, self.read("days/report.html").decode())

    def test_a_node_that_outlives_its_battery_is_warned_of(self):
        for hours, warned in ((130, False), (135, True)):
            self.write("study.yaml", {**clique(1, usage=f"{hours} h"), "crypto": "model", "cost": "telosb"})
            said = self.tinyake("run", "study.yaml", "--out", "out", "--force", "--quiet").stderr
            self.assertEqual("a node outlives its battery in 1 of 1 runs" in said, warned)
            self.assert_close(self.table("out/runs.csv")[0], 1e-4, battery_used=(hours + 150 / 3600) * (RECEIVING_MW + ASLEEP_MW) / 7500)

    def test_a_check_under_cc2420_meets_a_train_that_is_too_weak_to_sense(self):
        gains = self.write("gains", "gain 0 1 -85\ngain 1 0 -85\n")
        rows = self.telosb({"topology": {"gains": gains}, "runs": 200, "protocol": {"retransmissions": 0, "reply_jitter": "20 s"},
                            "radio": {"model": "cc2420", "noise": "-105 dBm", "wake_interval": "128 ms"}})
        self.assertGreater(statistics.mean(float(row["secure_ratio"]) for row in rows), 0.96)  # two trains may still collide
        (row,) = self.telosb({"topology": {"nodes": 1}, "protocol": {"usage": "500 h"},
                              "radio": {"model": "cc2420", "noise": "-105 dBm", "wake_interval": "512 ms"}})
        self.assert_close(row, 1e-4, duty_cycle=15 / 512)

    def test_without_costs_a_battery_has_no_lifetime(self):
        (row,) = self.telosb(clique(2), "cost=none")
        self.assertEqual((row["total_mj"], row["lifetime_days"], row["duty_cycle"]), ("0", "", "1"))

    def test_other_motes_take_their_published_times(self):
        # For each party, TinyECC: 2 verifications, and a signature and 3 multiplications priced as signatures.
        (row,) = self.telosb(clique(2), "cost=micaz")
        self.assert_close(row, cpu_s=2 * (2 * 2.433 + 4 * 1.925), cpu_mj=24 * 2 * (2 * 2.433 + 4 * 1.925))
        (row,) = self.telosb(clique(2, scheme="epki", curve="secp256r1"), "cost=nrf52840")
        self.assert_close(row, cpu_s=2 * (327000 + 906000) / 64e6)
        self.assert_close(row, 1e-3, lifetime_days=2500 / (6.53 + 0.00316) / 24)
        (row,) = self.telosb(clique(2, curve="secp128r1"), "cost=micaz")
        self.assert_close(row, cpu_s=2 * (2 * 2.418 + 4 * 1.923))

    def test_a_cost_file_sets_the_clock_the_voltage_and_each_power(self):
        cost = self.write("mote.yaml", {**OLD_COST_FILE, "clock": "2.097152 MHz", "voltage": "1.5 V", "power": POWER})
        (row,) = self.telosb({**clique(2, usage=0, jitter=0, reply_jitter=0), "cost": cost})
        self.assert_close(row, cpu_s=20, cpu_mj=600, sleep_mj=0.04 * 280, tx_mj=10 * 0.015232, rx_mj=20 * (300 - 0.015232),
                          lifetime_days=2500 * 1.5 / (float(row["total_mj"]) / 300) / 24)
        self.assertAlmostEqual(float(row["establish_s"]), 10, delta=0.01)

        self.write("mote.yaml", {**OLD_COST_FILE, "power": {"asleep": "1 uW"}})
        self.assertIn("mote.yaml: power.sending is missing", self.tinyake("check", "study.yaml", status=2).stderr)

    def test_an_earlier_cost_file_knows_all_but_sleep(self):
        scenario = {**clique(2, usage=0), "cost": self.write("mote.yaml", OLD_COST_FILE)}
        (row,) = self.telosb(scenario)
        self.assert_close(row, cpu_s=10, cpu_mj=41.94304, tx_mj=50 * 0.015232, rx_mj=60 * (300 - 0.015232), sleep_mj=0)
        (row,) = self.telosb(scenario, "radio.wake_interval=128 ms")
        self.assertEqual([row[name] for name in ("sleep_mj", "total_mj", "lifetime_days")], [""] * 3)
        self.assertIn("no power.asleep", self.tinyake("check", "study.yaml", "--set", "radio.wake_interval=128 ms").stderr)
