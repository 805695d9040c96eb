#!/usr/bin/env python3
"""Nests awkward random jobs by every method, and passes each solution to an independent checker.

    cargo build --example random_runs
    python3 scripts/bench/random_runs.py CHECKER.py

The checker is a module whose `check(job, solution)` returns a list of faults and a dictionary of figures. A run fails
if it panics, hangs, reports a fault of its own, or leaves out a part for which there is room. The exit status is 1 if
any run fails or any solution is invalid.
"""
import argparse
import json
import queue
import runpy
import subprocess
import sys
import threading
from collections import Counter, defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COLUMNS = ["solved", "with nothing placed", "refused", "failed", "invalid"]
HANG_SECONDS = 120


def next_record(lines):
    """None if the program has ended or hangs. Counting short waits lets a suspended machine pass."""
    for _ in range(HANG_SECONDS):
        try:
            line = lines.get(timeout=1)
            return json.loads(line) if line else None
        except queue.Empty:
            pass
    return None


def runs(program, first, end):
    """Yields each case with its outcome, and starts the program again after a crash or a hang."""
    while first < end:
        with subprocess.Popen([program, str(first), str(end)], stdout=subprocess.PIPE, text=True) as child:
            lines = queue.Queue()
            reader = threading.Thread(target=lambda: [*map(lines.put, child.stdout), lines.put("")])
            reader.start()
            try:
                outcome = True
                while outcome and first < end:
                    case = next_record(lines) or sys.exit(f"{program} did not make job {first}.")
                    outcome = next_record(lines)
                    yield case | (outcome or {"failed": "the run crashed or hangs"})
                    first += 1
            finally:
                child.kill()
                reader.join()


def classify(run, check):
    """The columns in which a run counts, and what is wrong with it."""
    if "refused" in run:
        return ["refused"], None
    if "failed" in run:
        return ["failed"], run["failed"]
    faults, figures = check(run["job"], run["solution"])
    if faults:
        return ["invalid"], faults[0]
    return ["solved"] + ([] if figures["placed"] else ["with nothing placed"]), None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checker")
    parser.add_argument("--first", type=int, default=0, help="the number of the first job")
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--program", default=ROOT / "target/debug/examples/random_runs")
    parser.add_argument("--keep", type=Path, default=ROOT / "target/random-runs", help="the folder for faulty runs")
    arguments = parser.parse_args()
    check, counts = runpy.run_path(arguments.checker)["check"], defaultdict(Counter)
    for run in runs(arguments.program, arguments.first, arguments.first + arguments.count):
        columns, fault = classify(run, check)
        counts[run["method"]].update(columns)
        if fault:
            print(f"{run['number']} {run['method']} ({run['options']}) {columns[0]}: {fault}", file=sys.stderr)
            arguments.keep.mkdir(parents=True, exist_ok=True)
            for name in {"job", "solution"} & run.keys():
                (arguments.keep / f"{run['number']}-{name}.json").write_text(json.dumps(run[name]))
    total = sum(counts.values(), Counter())
    rows = [[name, *(count[column] for column in COLUMNS)] for name, count in [*counts.items(), ("all", total)]]
    for row in [["Method", *map(str.capitalize, COLUMNS)], ["---", *["---:"] * len(COLUMNS)], *rows]:
        print("|", " | ".join(map(str, row)), "|")
    sys.exit(1 if total["failed"] or total["invalid"] else 0)


if __name__ == "__main__":
    main()
