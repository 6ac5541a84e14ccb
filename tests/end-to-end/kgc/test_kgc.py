"""TinyKGC."""
import os

from harness import Case, clique


class Kgc(Case):
    def setUp(self):
        super().setUp()
        self.tinyake("kgc", "init", "keys", preexec_fn=lambda: os.umask(0))
        self.tinyake("kgc", "issue", "keys", "0..2,9", preexec_fn=lambda: os.umask(0))

    def contents(self):
        return {path: path.read_bytes() for path in (self.folder / "keys").rglob("*") if path.is_file()}

    def test_private_files_are_private_and_openssl_reads_them(self):
        for name in ("kgc.pem", "nodes/9.pem"):
            self.assertEqual((self.folder / "keys" / name).stat().st_mode & 0o777, 0o600)
            self.assertTrue(self.read(f"keys/{name}").startswith(b"-----BEGIN PRIVATE KEY-----"))
            self.assertIn("secp160r1", self.call("openssl", "pkey", "-in", f"keys/{name}", "-check", "-text").stdout)
        public = self.call("openssl", "pkey", "-in", "keys/kgc.pem", "-pubout").stdout
        self.assertEqual(public.encode(), self.read("keys/kgc.pub.pem"))
        self.assertIn("4 nodes", self.tinyake("kgc", "verify", "keys").stdout)

    def test_secp256r1_is_issued_for_openssl_to_check(self):
        self.tinyake("kgc", "init", "large", "--curve", "secp256r1", "--compressed")
        self.tinyake("kgc", "issue", "large", "4,5")
        self.assertIn("2 nodes", self.tinyake("kgc", "verify", "large").stdout)
        self.assertIn("P-256", self.call("openssl", "pkey", "-in", "large/nodes/4.pem", "-check", "-text").stdout)

        certificate = self.read("large/nodes/4.cert")
        self.assertEqual((len(certificate), certificate[3]), (6 + 33 + 64, 0x83))
        r, s = certificate[-64:-32].hex(), certificate[-32:].hex()
        self.write("pair.conf", f"asn1=SEQUENCE:pair\n[pair]\nr=INTEGER:0x{r}\ns=INTEGER:0x{s}\n")
        self.write("signed", certificate[:-64])
        self.call("openssl", "asn1parse", "-genconf", "pair.conf", "-out", "pair.der")
        self.call("openssl", "dgst", "-sha256", "-verify", "large/kgc.pub.pem", "-signature", "pair.der", "signed")

    def test_every_kgc_and_node_gets_a_key_of_its_own(self):
        self.tinyake("kgc", "init", "other")
        self.tinyake("kgc", "issue", "other", "0")
        self.assertEqual(len({path.read_bytes() for path in self.folder.rglob("*.pem")}), 2 + 4 + 2 + 1)

    def test_serial_numbers_go_on_from_the_last(self):
        self.tinyake("kgc", "issue", "keys", "5")
        self.assertEqual([self.read(f"keys/nodes/{node}.cert")[4:6].hex() for node in (0, 9, 5)], ["0001", "0004", "0005"])

    def test_nothing_is_overwritten_or_half_issued(self):
        before = self.contents()
        self.assertIn("already exists", self.tinyake("kgc", "init", "keys", status=2).stderr)
        self.assertIn("node 9 already exists", self.tinyake("kgc", "issue", "keys", "7..10", status=2).stderr)
        for ids in ("65535", "5..3", "x", "4,,5", "3.."):
            self.tinyake("kgc", "issue", "keys", ids, status=2)
        self.assertEqual(self.contents(), before)

    def test_verify_names_every_damaged_file(self):
        certificate = bytearray(self.read("keys/nodes/0.cert"))
        certificate[20] ^= 1
        self.write("keys/nodes/0.cert", bytes(certificate))
        self.write("keys/nodes/1.pem", self.read("keys/nodes/2.pem"))
        self.write("keys/nodes/7.cert", self.read("keys/nodes/9.cert"))
        self.write("keys/nodes/9.cert", b"short")
        self.write("keys/kgc.pem", "not a key")
        errors = self.tinyake("kgc", "verify", "keys", status=1).stderr
        for expected in ("0.cert: .*signature", "1.pem: .*does not belong", "7.cert: .*another id", "9.cert: .*5 bytes",
                         "kgc.pem: not an", "5 faults"):
            self.assertRegex(errors, expected)
        scenario = self.write("study.yaml", {**clique(2), "kgc": "keys"})
        self.assertIn("0.cert", self.tinyake("run", scenario, status=2).stderr)

    def test_a_run_needs_no_kgc_secret_and_gives_the_same_figures_as_with_seeded_keys(self):
        (self.folder / "keys/kgc.pem").unlink()
        self.assertEqual(self.simulate({**clique(3), "kgc": "keys"}), self.simulate(clique(3)))

    def test_a_folder_that_does_not_fit_the_scenario_is_refused(self):
        scenario = self.write("study.yaml", {**clique(3), "kgc": "keys"})
        for change, cause in (
            ("topology.nodes=4", "no certificate for node 3"),
            ("protocol.curve=secp128r1", "curve is not secp128r1"),
            ("protocol.compressed=true", "compressed: false"),
            ("kgc=.", "not a KGC folder"),
        ):
            self.assertIn(cause, self.tinyake("check", scenario, "--set", change, status=2).stderr)
        self.write("keys/kgc.yaml", "format: 2\ncurve: secp160r1\n")
        self.assertIn("kgc.yaml:1:9:", self.tinyake("kgc", "verify", "keys", status=2).stderr)
