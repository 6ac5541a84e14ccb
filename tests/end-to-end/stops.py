"""Stops a command at each of its steps, by a kill and by a full disk."""
import collections
import re
import shutil
import signal
import subprocess

from harness import PROGRAM, Case

CALLS = "open,openat,mkdir,mkdirat,rmdir,unlink,unlinkat,rename,renameat,renameat2,pwrite64,fsync"


class StoppedCase(Case):
    def traced(self, arguments, *options):
        """LeakSanitizer cannot work under a tracer."""
        return subprocess.run(["strace", *options, PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True, timeout=60,
                              env={**self.environment, "ASAN_OPTIONS": "detect_leaks=0"})

    def stops(self, folder, *arguments):
        """Yields the name of each stop, with `folder` as that stop has left it."""
        work, saved = self.folder / folder, self.folder / "saved"
        shutil.copytree(work, saved)
        trace = self.traced(arguments, "-e", f"trace=?{CALLS.replace(',', ',?')}")
        if "PTRACE" in trace.stderr.upper():
            self.skipTest("this system does not let strace trace")
        self.assertEqual(trace.returncode, 0, trace.stderr)
        seen, steps = collections.Counter(), 0
        for call, details, outcome in re.findall(r"^(\w+)\((.*) = (-?\d+)", trace.stderr, re.MULTILINE):
            seen[call] += 1
            if outcome == "-1" or (call.startswith("open") and "O_CREAT" not in details):
                continue
            steps += 1
            for fault, status in (("signal=KILL", -signal.SIGKILL), ("error=ENOSPC", 1)):
                shutil.rmtree(work)
                shutil.copytree(saved, work)
                stop = f"{call}:{fault}:when={seen[call]}"
                stopped = self.traced(arguments, "-e", f"inject={stop}", "-o", "/dev/null")
                self.assertEqual(stopped.returncode, status, f"{stop}: {stopped.stderr}")
                yield stop
        self.assertGreater(steps, 5)
        shutil.rmtree(saved)

    def attempt(self, *arguments):
        """For a command that may end either way."""
        return subprocess.run([PROGRAM, *arguments], cwd=self.folder, env=self.environment, capture_output=True, text=True, timeout=60)

    def at_once(self, *commands):
        """Returns their exit statuses."""
        running = [subprocess.Popen([PROGRAM, *command], cwd=self.folder, env=self.environment, stdout=subprocess.DEVNULL,
                                    stderr=subprocess.DEVNULL) for command in commands]
        return [process.wait(120) for process in running]
