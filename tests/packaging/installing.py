"""Runs the Makefile on the build that is under test, and uses what that installs."""
import os
import re
from pathlib import Path

from harness import PROGRAM, ROOT, Case

BUILD = Path(PROGRAM).resolve().parent


class InstallCase(Case):
    def setUp(self):
        super().setUp()
        for name in ("TINYAKE", "MAKEFLAGS", "MFLAGS", "MAKELEVEL", "PREFIX", "DESTDIR", "LIBRARY_FOLDER"):
            self.environment.pop(name, None)

    def make(self, *words, **options):
        return self.call("make", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", *words, **options)

    def install(self, *words):
        """Into a prefix whose name needs quoting, which then is first on the PATH."""
        self.prefix = self.folder / "Zoë's tools"
        self.put_on_path(self.prefix)
        return self.make("install", f"PREFIX={self.prefix}", *words)

    def put_on_path(self, prefix):
        self.environment["PATH"] = f"{prefix}/bin:{self.environment['PATH']}"

    def compile(self, words, compiler="cc", flags="--cflags --libs"):
        self.environment["PKG_CONFIG_PATH"] = str(self.prefix / "lib/pkgconfig")
        # As in a Makefile, the shell reads the flags again. They hold escapes for this prefix.
        self.call("sh", "-c", f'eval "{compiler} -Wall -Wextra -Wconversion -Werror {words} $(pkg-config {flags} tinyake)"')

    def symbols(self):
        listing = self.call("nm", "--extern-only", "--defined-only", self.prefix / "lib/libtinyake.a").stdout
        return re.findall(r"^\w+ \w (\w+)$", listing, re.MULTILINE)

    def entries(self, folder):
        return sorted(str(path.relative_to(self.folder / folder)) for path in (self.folder / folder).rglob("*"))

    def commands(self):
        names = re.findall(r"^  tinyake (\w.*?) +[A-Z]", self.tinyake("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"run", "kgc verify", "flash"}, set(names))
        return names

    def keys(self):
        names = re.findall(r"^\| `(.*?)` \|", self.tinyake("keys").stdout, re.MULTILINE)
        self.assertIn("protocol.queue", names)
        return names

    def assert_provisions(self):
        self.call("sh", "-ec", "tinyake kgc init keys; tinyake kgc issue keys 7; tinyake provision keys 7 --out 7.hex")
        self.assertTrue(self.read("7.hex").startswith(b":"))
