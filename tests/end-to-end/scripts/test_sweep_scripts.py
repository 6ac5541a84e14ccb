"""The batch scripts: for real where they run locally, and with stand-ins for ssh and sbatch."""
import json
import os
import re
import shutil
import signal
import sys

from harness import PROGRAM, ROOT
from plugins import EXAMPLE, build
from sweeps import HEADER_SIZE, POSITIONS, STUCK, SWEEP, SweepCase

SHELL, PARALLEL, SLURM = (ROOT / f"scripts/sweep-{name}" for name in ("shell", "parallel", "slurm"))
ODD = "é 'a' \"b\" $HOME `touch hit` $(touch hit); {} {#} * %a \\n"
OUT = f"results/{ODD}"

# Each host is a home folder. As with sshd, a job there outlives ssh, and only finds its input closed.
SSH = """
import os, subprocess, sys
_, _, host, command = sys.argv
home = os.path.abspath(os.path.join("hosts", host))
if not os.path.isdir(home):
    sys.exit(255)
print(host, command, file=open("ssh.log", "a"), flush=True)
there = subprocess.Popen(["sh", "-c", command], cwd=home, env={"HOME": home, "PATH": os.environ["PATH"]},
                         stdin=subprocess.PIPE if command.startswith("sh ") else None, start_new_session=True)
sys.exit(there.wait())
"""

# Notes the job down, and keeps a copy of its script as Slurm does.
SBATCH = """
import json, os, shutil, sys
words = sys.argv[1:]
first = next(i for i, word in enumerate(words) if not word.startswith("--"))
job = 101 + len(os.listdir("queue")) // 2
script = shutil.copy(words[first], os.path.abspath(f"queue/{job}"))
json.dump([dict(word.partition("=")[::2] for word in words[:first]), [script, *words[first + 1 :]]], open(f"queue/{job}.json", "w"))
print(f"{job};cluster")
"""


class ScriptCase(SweepCase):
    def setUp(self):
        super().setUp()
        self.environment.update(TINYAKE=PROGRAM, PATH=f"{self.folder / 'bin'}:{os.environ['PATH']}")
        (self.folder / "home").mkdir()
        self.scenario = self.write(f"{ODD}/study.yaml", {**SWEEP, "runs": 1, "topology": {}, "outputs": ["links", "keys"]})
        self.options = ["--set", f"name={ODD}", "--set", f"topology.positions={self.write(f'{ODD}/{ODD}.csv', POSITIONS)}", "--jobs", "2"]

    def stand_in(self, name, source):
        (self.folder / self.write(f"bin/{name}", f"#!{sys.executable} -IS{source}")).chmod(0o755)

    def assert_whole(self, *options):
        self.tinyake("run", self.scenario, "--out", "reference", "--force", *self.options, *options)
        self.assert_files(OUT, self.files("reference"))
        self.assertEqual(list(self.folder.rglob("hit")), [])

    def check_life_cycle(self, *script):
        sweep = lambda *options, **expected: self.call(*script, self.scenario, OUT + "/", 2, *self.options, *options, **expected)
        self.assertIn("secure ratio", sweep().stdout)
        self.assert_whole()

        shutil.rmtree(self.folder / OUT)
        store = f"{OUT}.shards/2/runs.store"
        self.write(store, self.read(store)[: HEADER_SIZE + self.slot_size()])
        untouched = self.snapshot(f"{OUT}.shards/1")
        sweep()
        self.assert_whole()
        self.assertEqual(self.snapshot(f"{OUT}.shards/1"), untouched)

        self.assertIn("seed is 1, not 2", sweep("--set=seed=2", status=2 if script == (SHELL,) else 1).stderr)
        forced = sweep("--set=seed=2", "--force", "--quiet")
        self.assertEqual(forced.stdout + forced.stderr, "")
        self.assert_whole("--set=seed=2")


class Locally(ScriptCase):
    def test_the_shell_sweep_merges_resumes_refuses_and_forces(self):
        self.check_life_cycle(SHELL)

    def test_so_does_gnu_parallel(self):
        self.check_life_cycle(PARALLEL)

    def test_a_mistake_is_refused_before_anything_is_made(self):
        self.stand_in("sbatch", "\nraise SystemExit(9)")
        for script in (SHELL, PARALLEL, SLURM):
            for arguments in (["out"], ["out", "0"], ["out", "2x"], ["/", "2"], ["out", "2", "--out=x"], ["out", "2", "--jobs"], ["out", "2", "--set", "sede=1"]):
                self.call(script, self.scenario, *arguments, status=2)
        self.assertEqual(list(self.folder.glob("out*")), [])


class OverSsh(ScriptCase):
    def setUp(self):
        super().setUp()
        self.stand_in("ssh", SSH)
        for host in ("a", "me@b"):
            (self.folder / "hosts" / host).mkdir(parents=True)
        self.script = (PARALLEL, "--hosts", self.write("my hosts", "# two\r\na\r\n\r\nme@b  # the other"))

    def jobs(self):
        """(host, shard) of each that was started."""
        return [(words[0], words[3]) for words in map(str.split, self.read("ssh.log").decode().splitlines()) if words[1] == "sh"]

    def test_it_merges_resumes_refuses_and_forces_and_leaves_nothing_on_the_hosts(self):
        self.check_life_cycle(*self.script)
        self.assertEqual(sorted(self.jobs()), [("a", "1")] * 2 + [("me@b", "2")] * 2)
        self.assertEqual(self.files("hosts"), {})

    def test_a_plug_in_reaches_every_shard_here_and_on_the_hosts(self):
        self.options += ["--load", build(self, EXAMPLE, f"{ODD}/own.so"), "--set", "protocol.scheme=example"]
        for script in (self.script, (SHELL,)):
            self.call(*script, self.scenario, OUT, 2, *self.options, "--force")
            self.assert_whole()
        self.assertEqual(len(self.jobs()), 2)

    def test_the_hosts_get_every_input_but_not_the_kgcs_private_key(self):
        self.tinyake("kgc", "init", "keys")
        self.tinyake("kgc", "issue", "keys", "0..2")
        self.options += ["--set", f"kgc={self.folder}/keys"]
        spy = self.write(f"hosts/a/{ODD}/tinyake", f'#!/bin/sh\nfind . -type f >>~/seen\ncat scenario.yaml >>~/seen\nexec "{PROGRAM}" "$@"\n')
        (self.folder / spy).chmod(0o755)
        self.call(PARALLEL, "--hosts", self.write("one", "a\n"), "--program", f"{ODD}/tinyake", self.scenario, OUT, 2, *self.options)
        self.assert_whole()
        seen = self.read("hosts/a/seen").decode()
        self.assertIn("nodes/2.pem", seen)
        self.assertNotIn("kgc.pem", seen)
        self.assertNotIn("path: /", seen.replace('"', ""))

    def test_ctrl_c_stops_the_hosts_and_each_shard_goes_on_where_it_was(self):
        self.write("study.yaml", STUCK)
        shard = lambda: [path.parent for path in self.folder.glob("hosts/a/.cache/tinyake/*/shard-1/runs.store")]
        for hosts, sign_of_life in (("a\n", lambda: shard() and len(self.stored(shard()[0])) >= 3), ("me@b\na\n", lambda: len(self.jobs()) == 2)):
            process = self.start(PARALLEL, "--hosts", self.write("list", hosts), "study.yaml", "out", 1, "--jobs", 1)
            self.wait_until(sign_of_life)
            if len(self.jobs()) == 2:
                self.assertIn("3 of 9 runs", process.stderr.readline())
            os.killpg(process.pid, signal.SIGINT)
            self.assertNotEqual(process.wait(60), 0)
            self.wait_until(lambda: "unfinished" in self.tinyake("merge", "merged", shard()[0], status=2).stderr)
        self.assertEqual(self.jobs(), [("a", "1")] * 2)

    def test_a_host_that_fails_is_named(self):
        sweep = (self.scenario, "out", 1, *self.options)
        self.assertIn("cannot copy to gone", self.call(PARALLEL, "--hosts", self.write("list", "a\ngone\n"), *sweep, status=1).stderr)
        self.assertIn("shard 1 failed on a", self.call(*self.script, "--program", "false", *sweep, status=1).stderr)
        self.call(PARALLEL, "--hosts", self.write("list", "-oBad\n"), *sweep, status=2)
        self.assertFalse((self.folder / "out").exists())


class WithSlurm(ScriptCase):
    def setUp(self):
        super().setUp()
        self.stand_in("sbatch", SBATCH)
        self.stand_in("scontrol", "\nraise SystemExit(1)")
        (self.folder / "queue").mkdir()

    def configure(self, size, scheduler="(null)"):
        self.stand_in("scontrol", f"\nprint('MaxArraySize            = {size}\\nMaxJobCount = 9\\nSchedulerParameters     = {scheduler}')")

    def take_jobs(self):
        jobs = [json.loads(path.read_bytes()) for path in sorted(self.folder.glob("queue/*.json"))]
        return [(options.get("--array"), options.get("--dependency")) for options, _ in jobs], [command for _, command in jobs]

    def test_more_shards_than_an_array_holds_are_split_and_a_throttle_holds_for_all(self):
        self.configure(3)
        self.call(SLURM, "--throttle", 1, self.scenario, OUT, 5, *self.options)
        jobs, (*arrays, merge) = self.take_jobs()
        self.assertEqual(jobs, [("1-2%1", None), ("1-2%1", "afterany:101"), ("1-1%1", "afterany:102"), (None, "afterok:101:102:103")])
        for task, count in zip(arrays, (2, 2, 1)):
            for index in range(1, count + 1):
                self.call("env", f"SLURM_ARRAY_TASK_ID={index}", *task)
        self.call(*merge)
        self.assertIn(b"shard 5/5", self.read(f"{OUT}.shards/5.log"))
        self.assert_whole()

    def test_the_limit_is_slurms_default_or_the_lower_of_its_two_settings(self):
        self.call(SLURM, self.scenario, "out", 1001, *self.options)
        self.configure(1001, "bf_continue,max_array_tasks=4")
        self.call(SLURM, self.scenario, "out", 8, *self.options)
        self.assertEqual(self.take_jobs()[0], [("1-1000", None), ("1-1", None), (None, "afterok:101:102"),
                                               ("1-4", None), ("1-4", None), (None, "afterok:104:105")])

    def test_nothing_is_submitted_without_arrays_or_with_a_bad_throttle(self):
        self.call(SLURM, "--throttle", 0, self.scenario, "out", 2, status=2)
        self.configure(0)
        self.assertIn("no job arrays", self.call(SLURM, self.scenario, "out", 2, *self.options, status=1).stderr)
        self.assertEqual(self.take_jobs(), ([], []))

    def test_an_array_does_the_shards_and_a_dependent_job_merges_them(self):
        printed = self.call(SLURM, "--sbatch", "--time=5", self.scenario, OUT, 3, *self.options).stdout
        self.assertRegex(printed, "^Job 101 .*\nJob 102 ")
        (array, task), (dependent, merge) = (json.loads(self.read(f"queue/{job}.json")) for job in (101, 102))
        self.assertEqual((array["--array"], array["--time"], dependent["--dependency"]), ("1-3", "5", "afterok:101"))

        for number in (3, 1, 2):
            self.call(*merge, status=2)
            self.call("env", "-C", "/", f"SLURM_ARRAY_TASK_ID={number}", *task)
        self.call("env", "-C", "/", *merge)
        self.assertIn(b"shard 2/3", self.read(f"{OUT}.shards/2.log"))
        self.assertIn(b"secure ratio", self.read(f"{OUT}.shards/merge.log"))
        self.assert_whole()

        self.assertEqual(array["--output"], "/dev/null")
        self.call(SLURM, self.scenario, "100%a", 3, *self.options)
        self.assertEqual(json.loads(self.read("queue/103.json"))[0]["--output"], f"{self.folder}/100%%a.shards/%a.log")


class Manual(ScriptCase):
    def test_the_commands_run(self):
        (self.folder / "scripts").symlink_to(ROOT / "scripts")
        (self.folder / "build").mkdir()
        (self.folder / "build/tinyake").symlink_to(PROGRAM)
        self.write("scenarios/quickstart.yaml", {**SWEEP, "name": "quickstart", "outputs": []})
        commands = re.findall(r"^    ((?:build|scripts)/.*)", (ROOT / "docs/guides/clusters.md").read_text(encoding="utf-8"), re.MULTILINE)
        self.call("sh", "-ec", "\n".join(commands))
        self.assertEqual(len(list(self.folder.glob("out/*/summary.csv"))), 3)
