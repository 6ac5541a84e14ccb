"""The installed headers and library, from C++."""
import re

from harness import ROOT
from installing import InstallCase
from plugins import EXAMPLE, results_with

COMPILERS = ("g++", "clang++")
STRICT = "-Wall -Wextra -pedantic -Werror"


class Cxx(InstallCase):
    def setUp(self):
        super().setUp()
        self.install()

    def copy(self, name):
        return self.write(name, (ROOT / "tests/packaging/cxx" / name).read_text())

    def test_each_header_compiles_alone(self):
        headers = [path.relative_to(self.prefix / "include") for path in self.prefix.rglob("*.h")]
        sources = " ".join(self.write(f"{i}.cpp", f"#include <{header}>\n") for i, header in enumerate(headers))
        for compiler in COMPILERS:
            for standard in ("c++11", "c++17", "c++2b"):
                self.compile(f"-std={standard} {STRICT} -fsyntax-only {sources}", compiler, "--cflags")

    def test_every_function_and_object_that_a_header_declares_has_c_linkage(self):
        self.write("all.cpp", "".join(f"#include <{path.relative_to(self.prefix / 'include')}>\n" for path in self.prefix.rglob("*.h")))
        self.compile("-E -o all.ii all.cpp", "g++", "--cflags")
        declared = set(re.findall(r"\w+", self.read("all.ii").decode()))
        names = [name for name in self.symbols() if name in declared]
        self.assertGreater(len(names), 100)
        # To declare a name again with another linkage is an error.
        self.write("again.cpp", '#include "all.cpp"\n' + "".join(f'extern "C" decltype({name}) {name};\n' for name in names))
        self.compile("-fsyntax-only again.cpp", "g++", "--cflags")

    def test_a_host_sends_data_under_the_key_of_two_nodes(self):
        for compiler in COMPILERS:
            self.compile(f"-std=c++11 {STRICT} -o host {self.copy('host.cpp')}", compiler)
            self.assertEqual(self.call("./host").stdout, "node 1 says hello\n" + self.tinyake("--version").stdout)

    def test_a_plug_in_gives_the_results_of_the_same_scheme_in_c(self):
        self.compile(f"-shared -fPIC -o c.so {self.write('own.c', EXAMPLE.read_text())}")
        for compiler in COMPILERS:
            self.compile(f"-std=c++11 {STRICT} -fvisibility=hidden -shared -fPIC -o cxx.so {self.copy('scheme.cpp')}", compiler)
            self.assertEqual(results_with(self, "cxx.so"), results_with(self, "c.so"))
