"""The schemes beside the paper's."""
import csv
import struct

import reference_protocol
from harness import Case, clique


class Schemes(Case):
    def test_the_baselines_have_the_bytes_and_the_work_of_the_papers_table(self):
        epki, nzma = self.simulate(clique(2), "--sweep", "protocol.scheme=epki,nzma")
        self.assert_metrics(epki, handshake_bytes_sent=106, scalar_mults=4, confirmed_pairs=1)
        self.assert_metrics(nzma, handshake_bytes_sent=276, scalar_mults=6, confirmed_pairs=1)

    def test_each_is_listed_with_the_bytes_and_frames_that_two_nodes_send(self):
        listed = [row for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines()) if row["scheme"] != "predistribution"]
        rows = self.simulate({**clique(2, usage=0), "crypto": "model", "cost": "none", "sweep": {"protocol.scheme": [each["scheme"] for each in listed]}})
        self.assertGreaterEqual(len(rows), 10)
        self.assertEqual([(each["bytes"], each["frames"]) for each in listed], [(row["handshake_bytes_sent"], row["frames_sent"]) for row in rows])

    def test_hardened_runs_on_secp256r1_in_single_frames(self):
        scenario = {**clique(2, scheme="hardened", curve="secp256r1", compressed=True), "outputs": ["keys", "pcap"]}
        real, model, _ = self.simulate(scenario, "--sweep", "crypto=openssl,model,portable")
        self.assert_metrics(real, scalar_mults=14, confirmed_pairs=1)
        self.assertEqual(self.read("out/detail/2-0/frames.pcap"), self.read("out/detail/0-0/frames.pcap"))
        self.assertEqual(list(real.values())[3:], list(model.values())[3:])

        (key,) = {bytes.fromhex(row["key"]) for row in self.table("out/detail/0-0/keys.csv")}
        frames = list(reference_protocol.frames(self.read("out/detail/0-0/frames.pcap")))
        self.assertEqual({(frame.type, len(frame.payload)) for frame in frames}, {(0x41, 111), (0x42, 113), (0x43, 12)})
        self.assertEqual(len(key), 16)
        self.assertTrue(reference_protocol.is_sealed(frames[-1], key, "sha256"))

    def with_kgc(self, scheme):
        self.tinyake("kgc", "init", "kgc")
        self.tinyake("kgc", "issue", "kgc", "0..2")
        self.simulate({**clique(3, scheme=scheme, usage=0), "kgc": "kgc", "outputs": ["keys", "pcap"]})
        keys = {(int(row["node"]), int(row["peer"])): row["key"] for row in self.table("out/detail/0-0/keys.csv")}
        return keys, list(reference_protocol.frames(self.read("out/detail/0-0/frames.pcap"))), reference_protocol.CURVES["secp160r1"]

    def test_an_outsider_verifies_the_new2s_of_hardened(self):
        _, frames, curve = self.with_kgc("hardened")
        nonces = {frame.source: frame.payload[:8] for frame in frames if frame.type == 0x41}
        replies = [frame for frame in frames if frame.type == 0x42]
        self.assertEqual(len({(frame.source, frame.destination) for frame in replies}), 6)
        for frame in replies:
            self.assertEqual(frame.payload[:16], nonces[frame.source] + nonces[frame.destination])
            signer = curve.decode(self.read(f"kgc/nodes/{frame.source}.cert")[6:46])
            ids = struct.pack(">HH", frame.source, frame.destination)
            self.assertTrue(curve.verifies(signer, ids + frame.payload[:56], frame.payload[56:]))

    def test_under_nzma_the_key_is_the_share_of_the_lower_id(self):
        keys, frames, curve = self.with_kgc("nzma")
        shares = {
            (frame.source, frame.destination): curve.decrypt(reference_protocol.private_key(self.read(f"kgc/nodes/{frame.destination}.pem")), frame.payload).hex()
            for frame in frames if frame.type == 0x42
        }
        self.assertEqual(keys, {pair: shares[min(pair), max(pair)] for pair in shares})
