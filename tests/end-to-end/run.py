"""Runs the end-to-end tests on $TINYAKE, $JOBS at a time. Arguments narrow them down: run.py test_kgc

With SLOWEST=20, it also lists the 20 tests that took the most CPU time.
"""
import io
import multiprocessing
import os
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple


class Outcome(NamedTuple):
    """What a worker sends back."""

    marks: str  # one for each test, as unittest prints them
    faults: str
    skipped: list
    passed: int
    failed: int
    cpu_seconds: float


def flatten(suite):
    for part in suite:
        yield from flatten(part) if isinstance(part, unittest.TestSuite) else [part]


def split(suite):
    """Each test goes on its own, unless its class has a fixture to share."""
    batches = {}
    for test in flatten(suite):
        shares = test.setUpClass.__func__ is not unittest.TestCase.setUpClass.__func__
        batches.setdefault(type(test) if shares else id(test), []).append(test)
    return list(batches.values())


class Result(unittest.TextTestResult):
    passed = 0

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passed += 1

    def addExpectedFailure(self, test, error):
        super().addExpectedFailure(test, error)
        self.passed += 1


def cpu_seconds():
    """Of this process and its children."""
    return sum(os.times()[:4])


def run_batch(number):
    began = cpu_seconds()
    text = io.StringIO()
    result = Result(unittest.TextTestRunner(stream=text).stream, descriptions=True, verbosity=1)
    unittest.TestSuite(BATCHES[number]).run(result)
    marks = text.getvalue()
    result.printErrors()
    faulty = [test for test, _ in result.failures + result.errors] + result.unexpectedSuccesses
    return Outcome(
        marks, text.getvalue()[len(marks) :].lstrip("\n"),
        [f"skipped {test}: {reason}\n" for test, reason in result.skipped],
        result.passed, len({getattr(test, "test_case", test).id() for test in faulty}), cpu_seconds() - began,
    )


def main():
    began = time.perf_counter()
    jobs = int(os.environ.get("JOBS") or len(os.sched_getaffinity(0)))
    # Forked workers have the loaded tests already.
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        futures = [pool.submit(run_batch, number) for number in range(len(BATCHES))]
        try:
            for future in as_completed(futures):
                print(future.result().marks, end="", flush=True)
        finally:
            pool.shutdown(cancel_futures=True)

    outcomes = [future.result() for future in futures]
    passed, failed = sum(each.passed for each in outcomes), sum(each.failed for each in outcomes)
    skipped = [line for each in outcomes for line in each.skipped]
    total = passed + failed + len(skipped)
    print("\n" + "".join(each.faults for each in outcomes) + Result.separator2)
    by_time = sorted(((each.cpu_seconds, batch[0].id()) for each, batch in zip(outcomes, BATCHES)), reverse=True)
    for seconds, name in by_time[: int(os.environ.get("SLOWEST") or 0)]:
        print(f"{seconds:6.2f} s  {name}")
    print(f"Ran {total} tests in {time.perf_counter() - began:.3f}s\n\n{'FAILED' if failed else 'OK'}")
    print("".join(skipped) + f"{passed} passed, {failed} failed, {len(skipped)} skipped")
    return 0 if total and not failed else 1


FILES = sorted(Path(__file__).parent.glob("*/test_*.py"))
sys.path += {str(file.parent) for file in FILES}
assert len({file.stem for file in FILES}) == len(FILES), "two folders have a test module of the same name"
BATCHES = split(unittest.defaultTestLoader.loadTestsFromNames(sys.argv[1:] or [file.stem for file in FILES]))
sys.exit(main())
