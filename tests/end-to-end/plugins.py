"""Builds plug-ins from the checkout's headers, or from a release's. tests/packaging builds some from an installed copy."""
import re

from harness import PROGRAM, ROOT

EXAMPLE = ROOT / "examples/own_scheme.c"
FLAWED = ROOT / "tests/end-to-end/plugin/flawed.c"
RELEASES = sorted((ROOT / "tests/end-to-end/plugin/released").glob("*.h"))


def build(case, source, out, *flags, root=ROOT):
    (case.folder / "tinyake").symlink_to(root)
    case.call("cc", "-shared", "-fPIC", "-I.", f"-I{root}", *flags, "-o", out, source, root / "crypto/suite.c")
    (case.folder / "tinyake").unlink()
    return out


def build_released(case, header, *flags):
    """The example, as it was compiled for that release."""
    source = case.write("released.c", EXAMPLE.read_text().replace("<tinyake/proto/plugin.h>", f'"{header}"'))
    return build(case, source, f"{header.stem}.so", *flags)


def growing_structures():
    sizes = re.search(r"#define TINYAKE_INTERFACE_SIZES(.*?)\n\n", (ROOT / "proto/plugin.h").read_text(), re.DOTALL)
    return re.findall(r"sizeof\((\w+)\)", sizes[1])


def results_with(case, plug_in, program=PROGRAM):
    """The table and the frames of a study that uses all parts of the example scheme."""
    case.write("loaded.yaml", {
        "topology": {"nodes": 4, "spacing": "1 m"}, "radio": {"model": "disk", "loss": 0.1}, "outputs": ["pcap"],
        "protocol": {"scheme": "example", "options": {"tag": 12}},
        "attackers": [{"kind": "eavesdrop"}, {"kind": "capture", "nodes": 0}]})
    case.call(program, "run", "loaded.yaml", f"--load={plug_in}", "--out=loaded", "--force")
    case.assertGreater(int(case.table("loaded/runs.csv")[0]["exposed_keys"]), 0)
    return case.read("loaded/runs.csv"), case.read("loaded/detail/0-0/frames.pcap")
