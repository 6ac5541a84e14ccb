"""The Wireshark dissector, through tshark, against a parse of the test's own."""
import csv
import os
import pwd
import struct
from xml.etree import ElementTree

import reference_protocol
from harness import ROOT, Case, clique

NEW1, NEW2, DATA, BROADCAST, PLAIN = 0x41, 0x42, 0x43, 0x45, 0x46
SUITES = {
    0x01: "secp160r1", 0x81: "secp160r1 compressed", 0x02: "secp128r1", 0x82: "secp128r1 compressed",
    0x03: "secp256r1", 0x83: "secp256r1 compressed",
}
# The others do not fit a frame.
FORMS = [(scheme, suite) for scheme in ("tinyake", "hardened", "epki", "nzma") for suite in SUITES
         if (scheme, suite) not in (("tinyake", 0x03), ("tinyake", 0x83), ("hardened", 0x03))]


def layout(kind, scheme, suite):
    """Names and sizes, as the manual has them."""
    size = int(SUITES[suite][4:7]) // 8
    point = [("sign", 1), ("x", size)] if suite & 0x80 else [("x", size), ("y", size)]
    signature = [("signature.r", size), ("signature.s", size)]
    within = lambda whole, parts: [(f"{whole}.{name}", length) for name, length in parts]
    ephemeral = within("ephemeral", point)
    share = [("share", 16), ("tag", 32)] if size == 32 else [("share", 10), ("tag", 20)]
    certificate = within("cert", [("id", 2), ("version", 1), ("suite", 1), ("serial", 2)] + within("key", point) + signature)
    return {
        "tinyake": ([("nonce", 4)] + certificate, ephemeral + share + signature),
        "hardened": ([("nonce", 8)] + certificate, [("nonce", 8), ("echo", 8)] + ephemeral + signature),
        "epki": (ephemeral, []),
        "nzma": ([("id", 2)] + within("key", point), ephemeral + share),
    }[scheme][kind - NEW1]


def parse(frame, scheme, suite):
    """Each field in hex. One that has parts is all of them together."""
    fields, rest = {"network": "3f", "type": f"{frame.type:02x}"}, frame.payload
    for name, size in layout(frame.type, scheme, suite):
        words = name.split(".")
        for depth in range(len(words)):
            whole = ".".join(words[: depth + 1])
            fields[whole] = fields.get(whole, "") + rest[:size].hex()
        rest = rest[size:]
    assert not rest
    return fields


def wpan(payload, pan=0x22, control=0x8841):
    """A frame from node 300 to node 7."""
    data = struct.pack("<HBHHH", control, 0, pan, 7, 300) + payload
    return data + struct.pack("<H", reference_protocol.checksum(data))


def message(kind, payload, **header):
    return wpan(bytes([0x3F, kind]) + payload, **header)


def new1(node=300, version=1, suite=0x82, sign=2):
    return message(NEW1, struct.pack(">IHBBHB48x", 0xFEDCBA98, node, version, suite, 513, sign))


READING = struct.pack(">BBHHI", 1, 2, 35, 7, 0xFFFFFFFE) + b"abc"


def pcap(frames, snap=127):
    records = (struct.pack("=4I", 0, 0, len(frame[:snap]), len(frame)) + frame[:snap] for frame in frames)
    return struct.pack("=I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, snap, 195) + b"".join(records)


class Dissector(Case):
    def tshark(self, *arguments, capture=None, script=True):
        """Some builds run no Lua for root, so root lends the scratch folder to nobody."""
        for source in (ROOT / "wireshark").glob("*.lua"):
            self.write(source.name, source.read_bytes())
        if capture:
            self.write("frames.pcap", capture)
        account = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (self.folder, *self.folder.glob("*.*")):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        self.environment["WIRESHARK_CONFIG_DIR"] = str(self.folder / "wireshark")
        loading = ["-X", "lua_script:tinyake.lua"] if script else []
        done = self.call("tshark", "-n", "-r", "frames.pcap", *loading, *arguments, **account)
        self.assertNotRegex(done.stdout + done.stderr, "Lua( Error|:)")
        self.complaints = done.stderr
        return done.stdout

    def columns(self, *names, capture=None, where="frame", options=()):
        fields = [word for name in names for word in ("-e", name)]
        return [line.split("\t") for line in self.tshark(*options, "-Y", where, "-T", "fields", *fields, capture=capture).splitlines()]

    def info(self, capture=None):
        """Without a filter or details, tshark builds no tree unless it must."""
        return self.tshark("-o", 'gui.column.format:"Protocol","%p","Info","%i"', capture=capture).splitlines()

    def run_all_forms(self, **settings):
        """Returns one capture of a run in each scheme and suite, and those two for each frame."""
        whole, forms = pcap([]), []
        for scheme, suite in FORMS:
            protocol = {"scheme": scheme, "curve": SUITES[suite][:9], "compressed": suite > 0x80}
            self.simulate({**clique(2, **protocol), "outputs": ["pcap"], "cost": "none", **settings})
            capture = self.read("out/detail/0-0/frames.pcap")
            kinds = [frame.type for frame in reference_protocol.frames(capture)]
            self.assertEqual(set(kinds), {NEW1, DATA} if scheme == "epki" else {NEW1, NEW2, DATA})
            whole = capture[:24] + whole[24:] + capture[24:]
            forms += [(scheme, suite)] * len(kinds)
        return whole, forms

    def test_acknowledgments_are_decoded_and_matched_to_their_frames(self):
        (row,) = self.simulate({"topology": {"nodes": 2, "spacing": 1}, "radio": {"model": "cc2420", "retries": 1}, "outputs": ["pcap"]})
        self.write("frames.pcap", self.read("out/detail/0-0/frames.pcap"))
        tracking = ("-2", "-o", "wpan.802154_ack_tracking:TRUE")
        acks = self.columns("wpan.ack_to", "wpan.fcs_ok", where="wpan.frame_type == 2", options=tracking)
        asking = self.columns("frame.number", "wpan.fcs_ok", where="wpan.ack_request == 1 && tinyake", options=tracking)
        self.assertEqual((acks, len(acks)), (asking, int(row["acks_sent"])))
        self.assertIn({valid for _, valid in acks}, ({"1"}, {"True"}))
        self.assertEqual(self.columns("frame.number", where="_ws.expert || _ws.malformed"), [])

    def test_every_field_of_a_run_is_named_in_every_scheme_and_suite(self):
        capture, forms = self.run_all_forms()
        packets = ElementTree.fromstring(self.tshark("-T", "pdml", capture=capture)).findall("packet")
        self.assertEqual(len(packets), len(forms))
        summaries, probes = [], []
        for packet, frame, (scheme, suite) in zip(packets, reference_protocol.frames(capture), forms):
            shown = {field.get("name"): field for field in packet.iter("field")}
            self.assertIn(shown["wpan.fcs_ok"].get("show"), ("1", "True"))
            self.assertNotIn("_ws.expert", shown)
            route = f"{frame.source} -> {'all' if frame.destination == 0xFFFF else frame.destination}"
            if frame.type == DATA:
                probes.append(shown["tinyake.data.probe"].get("show") in ("1", "True"))
                self.assertEqual(shown["tinyake.data.tag"].get("value"), frame.payload[4:].hex())
                summaries.append(f"TinyAKE Data {route}, {'probe, ' * probes[-1]}counter 1, 0 bytes")
                continue
            self.assertEqual((shown.pop("tinyake.scheme").get("show"), int(shown.pop("tinyake.suite").get("show"), 0)), (scheme, suite))
            expected = parse(frame, scheme, suite)
            self.assertEqual({name[8:]: field.get("value") for name, field in shown.items() if name.startswith("tinyake.")}, expected)
            details = [scheme] * (scheme != "tinyake") + [SUITES[suite]]
            details += [f"{name} {expected[name]}" for name in ("nonce", "echo") if name in expected]
            details += [f"serial {int(expected['cert.serial'], 16)}"] if "cert" in expected else []
            summaries.append(f"TinyAKE New{frame.type - 0x40} {route}, {', '.join(details)}")
        self.assertEqual(probes, [True, False] * len(FORMS))
        self.assertEqual(self.info(), summaries)

    def test_the_stand_ins_of_the_symbolic_back_end_are_well_formed(self):
        capture, forms = self.run_all_forms(crypto="model")
        self.assertEqual(len(self.columns("frame.number", capture=capture, where="tinyake && !_ws.expert")), len(forms))

    def test_the_messages_of_each_rival_are_named_and_put_together(self):
        rivals = ["tinypk", "lssl-rsa", "lssl-ecc", "cl-ekm", "akai"]
        self.simulate({**clique(2, usage=0), "crypto": "model", "outputs": ["pcap"], "sweep": {"protocol.scheme": rivals}})
        captures = [self.read(f"out/detail/{point}-0/frames.pcap") for point in range(len(rivals))]
        capture = captures[0] + b"".join(each[24:] for each in captures[1:])
        payloads = {row["scheme"]: row["payloads"] for row in csv.DictReader(self.tinyake("schemes", "--csv").stdout.splitlines())}
        listed = [[scheme, *each.split()[1:]] for scheme in rivals for each in payloads[scheme].split(", ")[2:]]
        sent = [each for each in reference_protocol.messages(capture) if each.type != 0x50]
        for passes in ((), ("-2",)):
            rows = self.columns("tinyake.scheme", "tinyake.message.name", "tinyake.message", capture=capture,
                                where="tinyake.message && tinyake.message.number > 0", options=passes)
            self.assertEqual([[scheme, name, str(len(message) // 2)] for scheme, name, message in rows], listed)
            self.assertEqual([message for _, _, message in rows], [each.payload.hex() for each in sent])
        self.assertEqual(self.columns("frame.number", where="_ws.expert || !tinyake"), [])
        self.assertIn("TinyAKE Fragment 0 -> 1, bytes 105 to 208 of Message 1, 262 bytes, like tinypk's certificate", self.info())

    def test_a_fragment_that_does_not_fit_its_header_is_malformed(self):
        headers = ["", "c08051", "c0805100", "e080510001", "e08051000f" + "00" * 9, "d080510000", "c080410000"]
        capture = pcap(message(0x44, bytes.fromhex(each)) for each in [*headers, "e08051000f" + "00" * 8])
        self.assertEqual(len(self.columns("frame.number", capture=capture, where="tinyake.bad.length")), len(headers))

    def test_a_corrupted_frame_fails_its_checksum(self):
        good = new1()
        damaged = [good[:at] + bytes([good[at] ^ 0x10]) + good[at + 1 :] for at in (2, 30, len(good) - 1)]
        rows = self.columns("frame.number", "_ws.expert.message", capture=pcap([good, *damaged]), where="wpan.fcs_ok == 0")
        self.assertEqual(rows, [[number, "Bad FCS"] for number in "234"])

    def test_data_is_a_counter_then_ciphertext_then_a_tag(self):
        tag, texts = bytes(range(8)), {0: b"", 0x01020304: b"x", 2**32 - 1: bytes(range(102))}
        capture = pcap(message(DATA, struct.pack(">I", counter) + text + tag) for counter, text in texts.items())
        rows = self.columns("tinyake.data.counter", "tinyake.data.encrypted", "tinyake.data.tag", "_ws.expert", capture=capture)
        self.assertEqual(rows, [[str(counter % 2**31), text.hex(), tag.hex(), ""] for counter, text in texts.items()])
        details = ("knock", "counter 16909060, 1 byte", "probe, counter 2147483647, 102 bytes")
        self.assertEqual(self.info(), [f"TinyAKE Data 300 -> 7, {each}" for each in details])
        self.assertEqual(self.columns("frame.number", capture=capture, where="tinyake.data.knock"), [["1"]])

    def test_each_fault_is_flagged_under_its_own_name(self):
        faults = ("length", "id", "version", "suite", "sign")
        cases = [
            (new1(), []), (new1(sign=3), []), (new1(node=301), ["id"]), (new1(version=2), ["version"]),
            (new1(suite=0x02), ["suite"]), (new1(sign=4), ["sign"]), (new1(node=7, suite=9), ["id", "suite"]),
            (message(NEW2, bytes(79)), ["sign"]), (message(NEW1, b""), ["length"]), (message(NEW1, bytes(42)), ["id"]),
        ]
        rows = self.columns(*(f"tinyake.bad.{fault}" for fault in faults), capture=pcap(frame for frame, _ in cases))
        self.assertEqual([[fault for fault, mark in zip(faults, row) if mark] for row in rows], [found for _, found in cases])
        self.assertEqual(
            self.info()[6], "TinyAKE New1 300 -> 7, secp128r1 compressed, nonce fedcba98, serial 513 [Malformed: id, suite]"
        )

    def test_every_other_length_is_malformed(self):
        right = {kind: {sum(size for _, size in layout(kind, *form)) for form in FORMS} - {0} for kind in (NEW1, NEW2)}
        right[DATA] = range(12, 115)
        cases = [(kind, size) for kind in right for size in range(115)]
        capture = pcap(message(kind, b"\xff" * size) for kind, size in cases)
        rows = self.columns("tinyake.type", "tinyake.payload", capture=capture, where="tinyake.bad.length || _ws.lua.error")
        self.assertEqual([(int(kind, 0), len(payload) // 2) for kind, payload in rows], [(kind, size) for kind, size in cases if size not in right[kind]])

    def test_a_frame_that_the_capture_cut_short_is_not_malformed(self):
        # What is left of the New2 is as long as one of another suite.
        self.assertEqual(self.info(pcap([message(NEW2, bytes(110))], snap=11 + 94)), ["TinyAKE New2 300 -> 7, cut short by the capture"])

    def test_other_traffic_is_left_alone_and_takes_nothing_away(self):
        self.simulate({"topology": {"nodes": 2}, "beacon": {"count": 1}, "outputs": ["pcap"]})
        others = [
            wpan(bytes.fromhex("7a333a 8000000000000000")), wpan(bytes.fromhex("0800 0700 2c01 1e01 0001060004010100")),
            message(0x4F, bytes(90)), message(NEW1, bytes(90), pan=0x23), wpan(b"\x3f"), wpan(b""), wpan(b"\x3e\x43" + bytes(12)),
        ]
        beacons = self.read("out/detail/0-0/frames.pcap")[24:]
        self.assertEqual(self.tshark("-V", capture=pcap(others) + beacons), self.tshark("-V", script=False))

        # Wireshark first tries the heuristic that matched last.
        ours = [new1(), message(NEW2, bytes(110), control=0x8861), message(DATA, bytes(12))]
        capture = pcap(frame for other in others[:2] for each in ours for frame in (other, each))
        protocols = [row.split(":")[1] for (row,) in self.columns("frame.protocols", capture=capture, options=["-2"])]
        self.assertEqual(protocols, ["6lowpan", "tinyake"] * 3 + ["zbee_nwk", "tinyake"] * 3)

    def run_traffic(self, secure=True, **protocol):
        """Node 2 reaches the sink through node 1. Returns the row of runs.csv."""
        self.write("chain.txt", "id,x,y\n0,0,0\n1,10,0\n2,20,0\n")
        (row,) = self.simulate({"topology": {"positions": "chain.txt"}, "radio": {"model": "disk", "range": 12}, "protocol": protocol,
                                "traffic": {"count": 4, "payload": 37, "secure": secure}, "outputs": ["pcap", "keys"]})
        for name in ("frames.pcap", "keys.csv"):
            self.write(name, self.read(f"out/detail/0-0/{name}"))
        return row

    def assert_shows_the_chain(self, *options):
        fields = ("wpan.src16", *(f"tinyake.{name}" for name in ("reading.origin", "reading.sequence", "reading.hops", "reading.payload", "beacon.parent", "beacon.cost")), "_ws.expert")
        rows = self.columns(*fields, where="tinyake.port == 1", options=options)
        self.assertEqual({(int(each[0], 0), *map(int, each[1:4]), each[4]) for each in rows if each[1]},
                         {(sender, origin, sequence, origin - sender, "00" * 37) for sender, origin in ((1, 1), (2, 2), (1, 2)) for sequence in range(4)})
        beacons = [(int(each[0], 0), (int(each[5]), int(each[6]))) for each in rows if each[5]]
        self.assertEqual(dict(beacons), {0: (0xFFFF, 0), 1: (0, 10), 2: (1, 20)})
        self.assertEqual({each[7] for each in rows}, {""})
        return len(beacons)

    def test_plain_readings_and_beacons_need_no_keys(self):
        row = self.run_traffic(secure=False)
        self.assertEqual(self.assert_shows_the_chain(), int(row["beacons_sent"]))
        for line in ("Plain 1 -> 0, reading 3 of node 2, hop 2", "Plain 0 -> all, beacon 0, sink", "Plain 2 -> all, beacon 0, no route"):
            self.assertIn(f"TinyAKE {line}", self.info())

    def test_sealed_ones_open_with_the_keys_of_either_hash_and_of_every_stage(self):
        keys = ("-o", "tinyake.keys:keys.csv")
        for protocol in ({"stages": 2, "usage": "100 s"}, {"scheme": "hardened", "curve": "secp256r1", "compressed": True}):
            row = self.run_traffic(**protocol)
            self.assertEqual(self.columns("frame.number", where="tinyake.port || !tinyake && wpan.frame_type == 1"), [])
            beacons = self.assert_shows_the_chain("-2", *keys)
            self.assertGreater(beacons, int(row["beacons_sent"]) / 2)
            still_sealed = f"tinyake.type == {DATA} && tinyake.data.encrypted && !tinyake.reading.origin && !tinyake.broadcast_key.key"
            self.assertEqual(self.columns("frame.number", where=still_sealed, options=keys), [])

    def test_wrong_keys_open_nothing_and_a_wrong_file_is_named(self):
        self.run_traffic()
        heading, *rows = self.read("keys.csv").decode().splitlines()
        for lines, complaint in (([heading] + [row[:-4] + "0000" for row in rows], None), ([heading, rows[0], "0,1,2,abc"], "keys.csv:3: expected"),
                                 (["node,x,y"], "keys.csv:1: this is not")):
            self.write("keys.csv", "\n".join(lines))
            self.assertEqual(self.columns("frame.number", where="tinyake.port", options=("-o", "tinyake.keys:keys.csv")), [])
            self.assertIn(complaint, self.complaints) if complaint else self.assertNotIn("TinyAKE", self.complaints)

    def test_packets_of_other_services_are_shown_and_short_ones_are_malformed(self):
        packets = [(PLAIN, READING), (PLAIN, b"\x10hello"), (PLAIN, READING[:9]), (PLAIN, b"\0"), (PLAIN, b""), (BROADCAST, bytes(11))]
        self.assertEqual([line.split(" -> 7, ")[1] for line in self.info(pcap(message(*each) for each in packets))],
                         ["reading 4294967294 of node 7, hop 3", "port 16, packet of 5"]
                         + [f"{each} [Malformed: length]" for each in ("port 1, packet of 8", "port 0, packet of 0", "payload of 0", "payload of 11")])

    def test_the_manual_lists_every_filter_and_its_examples_match(self):
        page = (ROOT / "docs/guides/wireshark.md").read_text(encoding="utf-8")
        capture = self.run_all_forms(crypto="model")[0] + pcap([new1(node=1), message(DATA, bytes(13)), message(DATA, b"x"), message(PLAIN, READING)])[24:]
        names = {field.get("name") for field in ElementTree.fromstring(self.tshark("-T", "pdml", capture=capture)).iter("field")}
        wholes = {name.removesuffix(".x").removesuffix(".y").removesuffix(".r").removesuffix(".s").removesuffix(".sign") for name in names}
        self.assertEqual([name for name in wholes if name.startswith("tinyake.") and f"`{name}`" not in page], [])
        examples = [line.split("`")[1] for line in page.split("## Examples")[1].split("\n## ")[0].splitlines() if line.startswith("| `")]
        self.assertTrue(examples)
        for example in examples:
            self.assertTrue(self.columns("frame.number", where=example), example)
