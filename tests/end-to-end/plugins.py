"""Builds plug-ins from the checkout's headers. tests/packaging builds one from an installed copy."""
from harness import ROOT

EXAMPLE = ROOT / "examples/own_scheme.c"
FLAWED = ROOT / "tests/end-to-end/plugin/flawed.c"


def build(case, source, out, *flags):
    (case.folder / "tinyake").symlink_to(ROOT)
    case.call("cc", "-shared", "-fPIC", "-I.", f"-I{ROOT}", *flags, "-o", out, source, ROOT / "crypto/suite.c")
    (case.folder / "tinyake").unlink()
    return out
