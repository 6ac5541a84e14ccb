"""The scripts, against local copies and stand-ins."""
import shutil

from harness import DATA, NOISE_TRACES, ROOT, Case, needs_data

FETCH, INSTALL = ROOT / "scripts/fetch-traces", ROOT / "scripts/install-packages"


class FetchTraces(Case):
    def stored(self):
        return sorted(path.name for path in self.folder.glob("home/.local/share/tinyake/*"))

    @needs_data(*NOISE_TRACES, "grenoble.k7.gz")
    def test_the_papers_scenario_finds_what_was_fetched(self):
        self.tinyake("check", ROOT / "scenarios/paper.yaml", status=2)
        self.call(FETCH, "--from", DATA.as_uri())
        self.assertEqual(self.stored(), ["TTX4-DemoNoiseTrace.txt", "casino-lab.txt", "grenoble.k7.gz", "meyer-heavy.txt"])
        self.assertIn("180 runs", self.tinyake("check", ROOT / "scenarios/paper.yaml").stdout)
        self.assertEqual(self.call(FETCH, "--from", self.folder).stdout.count("already there"), 4)

    @needs_data(*NOISE_TRACES)
    def test_a_mirror_need_not_have_the_links(self):
        for name in NOISE_TRACES:
            (self.folder / name).symlink_to(DATA / name)
        self.assertIn("has no grenoble.k7.gz", self.call(FETCH, "--from", self.folder).stderr)
        self.assertEqual(len(self.stored()), 3)

    def test_a_wrong_or_missing_file_is_not_kept(self):
        self.assertIn("cannot get", self.call(FETCH, "--from", self.folder.as_uri(), status=1).stderr)
        self.write("casino-lab.txt", "-98\n")
        self.assertIn("wrong SHA-256", self.call(FETCH, "--from", self.folder, status=1).stderr)
        self.assertEqual(self.stored(), [])

    def test_a_users_own_file_of_that_name_stays(self):
        mine = self.write("home/.local/share/tinyake/casino-lab.txt", "mine")
        self.assertIn("move it away", self.call(FETCH, "--from", self.folder, status=1).stderr)
        self.assertEqual(self.read(mine), b"mine")


class InstallPackages(Case):
    """On a PATH that has no gnuplot."""

    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        for tool in ("cat", "cut", "grep", "env"):
            (self.folder / "bin" / tool).symlink_to(shutil.which(tool))
        self.stand_in("id", "echo 1000")
        self.stand_in("sudo", 'echo sudo >>log; "$@"')
        self.environment["PATH"] = str(self.folder / "bin")

    def stand_in(self, name, script):
        (self.folder / self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n")).chmod(0o755)

    def test_with_apt_it_installs_what_is_missing_and_says_so(self):
        self.stand_in("apt-get", 'echo "$@" >>log')
        self.assertIn("apt-get install gnuplot-nox", self.call(INSTALL, "--list", "plot", status=1).stderr)
        self.assertFalse((self.folder / "log").exists())
        self.assertEqual(self.call(INSTALL, "plot").stdout, "Installing missing packages: gnuplot-nox\n")
        self.assertRegex(self.read("log").decode(), "sudo\ninstall .* gnuplot-nox\n$")

    def test_a_package_of_two_groups_is_named_once(self):
        self.stand_in("apt-get", "")
        self.assertEqual(self.call(INSTALL, "--list", "test", "emulator", status=1).stderr.count("libcmocka-dev"), 1)

    def test_without_apt_it_lists_what_is_missing(self):
        self.assertIn("- gnuplot 5", self.call(INSTALL, "plot", status=1).stderr)
        self.stand_in("gnuplot", "")
        self.assertEqual(self.call(INSTALL, "plot").stdout, "")

    def test_with_homebrew_it_names_the_packages_and_installs_nothing(self):
        self.stand_in("brew", 'echo "$@" >>log')
        self.assertIn("brew install gnuplot\n", self.call(INSTALL, "plot", status=1).stderr)
        self.assertFalse((self.folder / "log").exists())

    def test_gnuplot_6_is_fetched_only_on_request_and_only_once(self):
        script = shutil.copy(INSTALL, self.folder / "bin")
        self.assertIn("micromamba", self.call(script, "gnuplot6", status=1).stderr)
        self.stand_in("micromamba", 'echo "$@" >>log')
        self.stand_in("gnuplot", "")
        self.call(script, "plot")
        self.call(script, "--list", "gnuplot6", status=1)
        self.assertFalse((self.folder / "log").exists())
        self.call(script, "gnuplot6")
        (self.folder / self.write("build/gnuplot6/bin/gnuplot", "")).chmod(0o755)
        self.call(script, "gnuplot6")
        self.assertRegex(self.read("log").decode(), "^create .*/build/gnuplot6 .*conda-forge gnuplot=6\n$")
