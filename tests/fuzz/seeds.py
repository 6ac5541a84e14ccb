"""Valid inputs for the fuzzer to start from: a function for each target, which is given the program."""
import gzip
import json
import subprocess
import tempfile
from functools import reduce
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def saved(*texts):
    """Each text in UTF-8, and the first as other editors save it."""
    return [text.encode() for text in texts] + [
        texts[0].replace("\n", "\r\n").encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "latin-1")
    ]


def samples(*names):
    return [(ROOT / "tests/end-to-end/input/samples" / name).read_bytes() for name in names]


def scenario(program):
    shipped = [ROOT / "scenarios" / name for name in ("two-nodes.yaml", "quickstart.yaml", "paper.yaml", "recipes/flood.yaml")]
    resolved = subprocess.run([program, "check", shipped[0]], capture_output=True, text=True, check=True).stdout
    return saved(
        "# café\nName: &n 'a b'\nradio: {model: DISK, range: 0.1 km, loss: 1e-1}\nsweep: {protocol.round: [2 min, 90..92]}\n",
        "radio.model: disk\nbeacon: {period: 200 µs, senders: &s [1, 2..4]}\nsweep: {seed: 1..2000, beacon.senders: [*s, 7]}\n",
        "radio: {noise: −98 dBm, cutoff: none}\ntopology.gains: g\ninputs:\n  - {name: g, path: g, sha256: '00'}\n",
        "cycles: {verify_certificate: 1, encrypt: 2, sign: 3, verify: 4, decrypt: 5, square_root: 6}\n"
        "energy: {cycle: 1 nJ, byte_sent: 2 uJ, byte_received: 3 uJ, listening: 4 mW}\n",
        "radio.model: disk\nevents:\n  - {time: 200 s, node: 3, action: reboot}\nattackers:\n"
        "  - {kind: mitm, position: [50, 1 km], until: never, tx_power: 9}\n  - {kind: capture, nodes: [0, 1..3], time: 7}\n",
        resolved,
        *(path.read_text(encoding="utf-8") for path in shipped),
    )


def trace(_):
    return samples("noise-by-channel.csv") + saved(
        "# café\n" + "-98\n-96.0\n-9.1e1\n" * 8,
        "Noise in the hall\n" + '−98,5\n"-97"\n-80 dBm\n' * 8,
        "time;RSSI (dBm)\n" + "1;-98,5\n2;-60\n" * 11,
        "time_us,noise\n" + "".join(f"{500 * i},-98\n" for i in range(50)),
        "timestamp,noise\n" + "".join(f"2020-02-29T23:59:{i:02}.5+01:00,-98\n" for i in range(22)),
    )


def gains(_):
    return saved(
        "# café\ngain\t1\t0\t-60.50\ngain\t0\t1\t-61\nnoise\t2\t-105.0\t4.00\n",
        'Links\nto;from;gain (dB)\n1;2;−60,5\n"2";"1";-7e1\n',
        "% lab\n1 2 -60 dB\n\n1,2,-60\n2 1 -60,5 // twice\n",
        "2\nreceiver_id,src mac,path loss\na,b,60\nb,a,61\n",
    )


def links(_):
    k7 = (ROOT / "tests/end-to-end/input/samples/quirks.k7").read_text() + "2020-05-04 08:30:00+01:00,0,1,26,nan,0,\n"
    shapes = samples("k7-channels.k7", "k7-channel-range.k7", "k7-filler.k7", "code-page.csv", "matrix.csv", "zep.topo", "dgrm.csc")
    return [gzip.compress(k7.encode()), gzip.compress(b"0 1 0.5\n") * 2, *shapes, *saved(
        "# café\n2\n0 1 0.9\n1 0 60%\n",
        k7,
        "time_ms;rx;tx;PDR (%);rssi\n500;a;b;90,5;-70\n0;a;b;10;\n",
    )]


def positions(_):
    tables = samples("hash-names.csv", "hash-in-note.csv", "unit-column.csv", "xyz.txt", "testbed-gaps.csv")
    return tables + samples("ns2.tcl", "bonnmotion.movements", "cooja-mobility.dat") + saved(
        "# café\n0\t0.00\t0.00\n1\t2.00\t0.00\n",
        'Floor plan\ny [km],name,X,node\n,,m,\n0.5,"a, ""b""",−3,7\n1,,4 m,2\n',
        "id\tx_cm\ty\tnote\n1\t1,5\t2,250\tby the door\n",
        'mac,lat_deg,lon,alt (ft),note\naa:01,45.1,7.2,3,"a\nb"\naa:02,45.1001,7.2,4,\n',
        "time,id,x,y\n0,a,0,0\n5,a,1,1\n",
        "2\n# x y\n0 0\n1 1\n",
    )


def cooja(_):
    return samples("dgrm.csc") + saved(
        "<?xml version='1.0'?><!-- café -->\n<simconf><simulation><motetype><mote><interface_config><pos x='1' y='2' z='3'/>"
        "</interface_config><interface_config><id>1</id></interface_config></mote></motetype></simulation></simconf>",
        (ROOT / "tests/end-to-end/input/samples/three-motes.csc").read_text(),
    )


def hex(_):
    return [
        b":02400000ABCD46\n:02FFFE00ABCD89\n:00000001FF\n",
        b":020000020100FB\r\n:0400000300004000B9\r\n:020000040000FA\r\n:02100000abcd76\r\n:00000001FF",
    ]


def loader(_):
    def frame(body):
        head = bytes([0x80, 0, len(body), len(body)]) + body
        words = (int.from_bytes(head[i : i + 2], "little") for i in range(0, len(head), 2))
        return head + reduce(int.__xor__, words, 0xFFFF).to_bytes(2, "little")

    def session(*replies):
        return b"".join(b"\x01\x90" + bytes([len(reply)]) + reply for reply in replies)

    done, refused, erased = b"\x90", b"\xa0", frame(b"\xff" * 128)
    opening = [done, done, frame(b"\xf1\x6c")]
    writing = [done, frame(bytes.fromhex("31400039ff3f")), erased, erased, done, frame(b"\x00\x40")]
    return [
        session(*opening, done, *writing),
        session(*opening, refused, refused, refused, *writing),
        session(*opening, done, b"", *opening, *writing),
    ]


def results(program):
    small = {"topology": {"nodes": 3}, "radio": {"model": "disk"}, "crypto": "model"}
    studies = [
        ({**small, "outputs": ["nodes", "links", "timeline"]}, []),
        ({**small, "runs": 2, "sweep": {"protocol.retransmissions": "0..1"}}, []),
        ({"topology": {"nodes": 3}, "radio": {"model": "disk"}, "beacon": {"count": 2}, "sweep": {"radio.loss": [0.01, 1], "topology.layout": ["random"]}}, []),
        ({**small, "runs": 3}, ["--shard", "1/2"]),
    ]
    for study, options in studies:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.yaml").write_text(json.dumps(study))
            subprocess.run([program, "run", "a.yaml", "--out", "out", "--quiet", *options], cwd=folder, check=True)
            files = sorted(path for path in Path(folder, "out").rglob("*") if path.is_file())
            yield b"".join(b"==> " + path.name.encode() + b"\n" + path.read_bytes() for path in files)


def core(_):
    exchange, wait, send_data, replay, alter, invent, half_a_job, take_frame, reboot = range(9)
    handshake = [exchange] * 4
    data = [send_data, 0, 1, 20, exchange, exchange, replay, 0, 0]
    usage = [wait, 25, exchange, exchange] * 6
    meddling = [
        take_frame, 0, alter, 0, 16, 2, 1, 0, half_a_job, 1, reboot, 2, half_a_job, 1,
        invent, 25, *bytes.fromhex("418800 2200 0000 0201 3f43"), *range(12),
    ]
    two_stages = 1 << 6
    admit_always = 12
    for scheme in (*range(4), admit_always, admit_always + 1):
        yield bytes([scheme, two_stages, 0, *handshake, *data, wait, 125, *usage, *handshake, *data, *usage])
        yield bytes([scheme | 128, 0, 0, *meddling, *handshake, *data, reboot, 1, *handshake, *handshake, *data])

    # With tables of one, the node that is left over becomes a guest, and claims a place with data.
    tables_of_one = 3
    to_all = [byte for a in range(3) for b in range(3) if a != b for byte in (send_data, a, b, 20, *handshake)]
    for scheme in (admit_always, admit_always + 1):
        yield bytes([scheme, two_stages | tables_of_one, 0, *handshake, *[*to_all, *usage] * 3])

    # Under hardened, node 0 answers node 1 after its reboot, and then gets the New2 from before it.
    job = lambda node: [half_a_job, node] * 2
    only_to = lambda node, age: [replay, age, 7 & ~(1 << node)]
    two_rounds = 1 << 5
    yield bytes([
        1, two_rounds, 0, *job(0), take_frame, 0, *job(1), *only_to(1, 0), *job(1), *[take_frame, 1] * 3,
        reboot, 1, *job(1), take_frame, 1, *only_to(0, 0), *job(0), *[take_frame, 0] * 2,
        *only_to(0, 3), *job(0), *only_to(1, 1), *job(1), *only_to(1, 0), *job(1),
    ])


def stack(_):
    exchange, wait, submit, say, replay, half_a_job, reboot = range(7)
    settle = [exchange, exchange, exchange, wait, 10] * 30
    beacon = [say, 1, 3, 6, 0, 0, 0, 0, 0, 10]
    reading = [say, 1, 1, 9, 1, 0, 50, 0, 2, 0, 0, 0, 1]
    for settings in range(8):
        yield bytes([settings, *settle, submit, 1, *settle[:10], replay, 0, 0, 0, replay, 1, 4, 1, half_a_job, 1,
                     *beacon, exchange, *reading, *settle[:10], reboot, 1, submit, 1, *settle])


def fragments(_):
    work = 4 | 8 | 16
    part = lambda offset, size, source=0, wait=0: [work | source, 44, 1, offset // 8, size, wait]  # of 300 bytes
    yield bytes([3, *part(0, 104), *part(104, 104), *part(208, 92)])
    yield bytes([7, *part(208, 92), *part(0, 104, source=1), *part(96, 16), *part(0, 104), *part(104, 104, wait=200)])
