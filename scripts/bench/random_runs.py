#!/usr/bin/env python3
"""Nests random jobs, and passes each solution and each G-code program to an independent checker.

    cargo build --profile quick --example random_runs
    python3 scripts/bench/random_runs.py TOOLS awkward|orders|cuts

TOOLS is the folder of check.py and check_cut.py. The series `awkward` gives flawed outlines to every method in turn,
`orders` mixes every field of a job, and `cuts` has a random machine cut the first layout. A run fails if it panics,
hangs, overruns its time, reports a fault of its own, leaves out a part for which there is room, or is called optimal and
then beaten. The exit status is 1 if any run fails or any result is invalid.
"""
import argparse
import json
import queue
import subprocess
import sys
import threading
from collections import Counter, defaultdict
from pathlib import Path

sys.dont_write_bytecode = True
from markdown_table import head, row  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]
COLUMNS = ["solved", "with nothing placed", "optimal", "refused", "failed", "invalid"]
HANG_SECONDS = 120
# A first layout is completed whatever the budget.
MOST_OVERRUN_SECONDS = 0.5


def next_record(lines):
    """None if the program has ended or hangs. Counting short waits lets a suspended machine pass."""
    for _ in range(HANG_SECONDS):
        try:
            line = lines.get(timeout=1)
            return json.loads(line) if line else None
        except queue.Empty:
            pass
    return None


def runs(program, series, first, end):
    """Yields each case with its outcome, and starts the program again after a crash or a hang."""
    while first < end:
        with subprocess.Popen([program, series, str(first), str(end)], stdout=subprocess.PIPE, text=True) as child:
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


def overrun(run):
    return run["solution"]["seconds"] - run["seconds"] if run["seconds"] and "solution" in run else 0.0


def classify(run, check, check_cut):
    """The columns in which a run counts, and what is wrong with it."""
    if "refused" in run:
        return ["refused"], None
    if "failed" in run:
        return ["failed"], run["failed"]
    if overrun(run) > MOST_OVERRUN_SECONDS:
        return ["failed"], f"it overran its time by {overrun(run):.2f} s"
    job, solution = run["job"], run["solution"]
    faults, figures = check(job, solution)
    if run["program"]:
        faults += check_cut(job, solution["layouts"][0], run["program"], run["machine"]["kerf"], run["uncut"])[0]
    if faults:
        return ["invalid"], faults[0]
    return ["solved"] + ["with nothing placed"] * (not figures["placed"]) + ["optimal"] * solution["optimal"], None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tools")
    parser.add_argument("series", choices=["awkward", "orders", "cuts"])
    parser.add_argument("--first", type=int, default=0, help="the number of the first job")
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--program", default=ROOT / "target/quick/examples/random_runs")
    parser.add_argument("--keep", type=Path, default=ROOT / "target/random-runs", help="the folder for faulty runs")
    arguments = parser.parse_args()
    sys.path.insert(0, arguments.tools)
    from check import check
    from check_cut import check_cut

    counts, worst_overrun = defaultdict(Counter), 0.0
    for run in runs(arguments.program, arguments.series, arguments.first, arguments.first + arguments.count):
        columns, fault = classify(run, check, check_cut)
        counts[run["method"]].update(columns)
        worst_overrun = max(worst_overrun, overrun(run))
        if fault:
            print(f"{run['number']} {run['method']} ({run['options']}) {columns[0]}: {fault}", file=sys.stderr)
            arguments.keep.mkdir(parents=True, exist_ok=True)
            stem = arguments.keep / f"{arguments.series}-{run['number']}"
            for name in filter(run.get, ["job", "solution", "machine"]):
                Path(f"{stem}-{name}.json").write_text(json.dumps(run[name]))
            if run.get("program"):
                stem.with_suffix(".nc").write_text(run["program"])
    total = sum(counts.values(), Counter())
    head("Method", *map(str.capitalize, COLUMNS))
    for name, count in [*sorted(counts.items()), ("all", total)]:
        row(name, *(count[column] for column in COLUMNS))
    print(f"\nThe worst overrun of a time was {1000 * worst_overrun:.0f} ms.")
    sys.exit(1 if total["failed"] or total["invalid"] else 0)


if __name__ == "__main__":
    main()
