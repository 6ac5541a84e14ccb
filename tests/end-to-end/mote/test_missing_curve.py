"""On an OpenSSL without the small curves, as Red Hat builds it, each command says what to do."""
from harness import Case, clique

# Loaded ahead of libcrypto, this stands in for such a build: no group can be made on those curves,
# and so no key on them can be read either. All else is the real library.
WITHOUT_SMALL_CURVES = """
#include <openssl/ec.h>
#include <openssl/obj_mac.h>
#include <openssl/pem.h>

EC_GROUP *EC_GROUP_new_by_curve_name(int nid)
{
    return nid == NID_secp160r1 || nid == NID_secp128r1 ? NULL : EC_GROUP_new_by_curve_name_ex(NULL, NULL, nid);
}

EVP_PKEY *PEM_read_bio_PUBKEY(BIO *in, EVP_PKEY **out, pem_password_cb *ask, void *context)
{
    EVP_PKEY *key = PEM_read_bio_PUBKEY_ex(in, out, ask, context, NULL, NULL);
    if (key && EVP_PKEY_get_bits(key) >= 224)
        return key;
    EVP_PKEY_free(key);
    return NULL;
}
"""


class MissingCurve(Case):
    def remove_small_curves(self):
        flags = self.call("pkg-config", "--cflags", "--libs", "libcrypto").stdout.split()
        self.call("cc", "-shared", "-fPIC", "-o", "curves.so", self.write("curves.c", WITHOUT_SMALL_CURVES), *flags)
        self.environment["LD_PRELOAD"] = str(self.folder / "curves.so")
        self.environment["ASAN_OPTIONS"] = self.environment.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"

    def test_check_run_and_explain_name_the_back_end_that_gives_the_same_results(self):
        scenario = {**clique(3), "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": [0], "time": 100}]}
        expected = self.simulate({**scenario, "crypto": "openssl"}, out="whole")
        self.remove_small_curves()
        for command in (["check", "study.yaml"], ["run", "study.yaml", "--out", "out"], ["explain", "whole", "--pair", "0,1"],
                        ["check", "study.yaml", "--sweep", "crypto=model,openssl"]):
            self.assertRegex(self.tinyake(*command, status=2).stderr, "OpenSSL lacks secp160r1.*use crypto: portable")
        self.assertFalse((self.folder / "out").exists())
        self.assertEqual(self.simulate(scenario, "--set", "crypto=portable"), expected)
        self.assertEqual(self.simulate(scenario), expected)

        self.simulate(clique(2, scheme="hardened", curve="secp256r1", compressed=True))
        self.simulate({"beacon": {"count": 1}})

    def test_the_kgc_commands_blame_openssl_and_not_the_keys(self):
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0..1")
        before = self.files("keys")
        self.remove_small_curves()
        self.write("study.yaml", {**clique(2), "crypto": "portable", "kgc": "keys"})
        for command in ("kgc init new", "kgc issue keys 2", "kgc verify keys", "provision keys 0 --out 0.hex", "check study.yaml"):
            self.assertRegex(self.tinyake(*command.split(), status=1).stderr, "OpenSSL lacks secp160r1.*KGC.*Debian")
        self.assertEqual(self.files("keys"), before)
        self.assertFalse((self.folder / "new").exists())
