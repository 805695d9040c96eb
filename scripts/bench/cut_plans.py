#!/usr/bin/env python3
"""Measures the travel and the speed of cut plans, from their G-code. Needs `pip install shapely`.

usage: cut_plans.py NESTLING SHARED CACHE     SHARED has jobs/orders and tools/check_cut.py; nests are kept in CACHE

The baseline here shares no code with the planner, and has fewer rules: it goes to the nearest point of any contour
with nothing uncut inside, and needs no lead and no hold. The one with the planner's own rules is an ignored test in
tests/rust/cut_plan/travel.rs.
"""
import json
import resource
import subprocess
import sys
from pathlib import Path
from statistics import mean

import numpy
import shapely

sys.dont_write_bytecode = True
from markdown_table import head, row  # noqa: E402

MACHINES = {"grbl": 0.2, "plasmac": 1.5}


def run(*arguments):
    """Returns the seconds of processor time."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([PROGRAM, *map(str, arguments)], check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def nested(job):
    solution = CACHE / f"{job.stem}.solution.json"
    if not solution.exists():
        run("nest", job, "--time", 3, "--out", solution)
    return solution


def program(job, layout, dialect, **fields):
    """Returns the text, and the time to read and check the nest, plan it, and write and check the program."""
    machine, out = CACHE / "machine.json", CACHE / "program.nc"
    machine.write_text(json.dumps({"version": 1, "dialect": dialect, "kerf": MACHINES[dialect], "feed": 3000, **fields}))
    seconds = run("export", job, nested(job), "--machine", machine, "--layout", layout, "--out", out)
    return out.read_text(), seconds


def chains_of(text):
    chains, was_on = [], False
    for _, points, is_on, _, _ in check_cut.moves(text):
        if is_on and not was_on:
            chains.append(points[:1])
        if is_on:
            chains[-1] += points[1:]
        was_on = is_on
    return chains


def travel(chains):
    return sum(abs(chain[0] - end) for end, chain in zip([0] + [chain[-1] for chain in chains], chains))


def nearest_neighbour(chains):
    areas = numpy.array([shapely.Polygon([(point.real, point.imag) for point in chain]) for chain in chains])
    rings = shapely.boundary(areas)
    outer, inner = shapely.STRtree(shapely.get_point(rings, 0)).query(areas, predicate="contains_properly")
    is_left, at, length = numpy.ones(len(rings), bool), shapely.Point(0, 0), 0.0
    while is_left.any():
        is_free = is_left.copy()
        is_free[outer[is_left[inner] & (inner != outer)]] = False
        free = numpy.flatnonzero(is_free)
        nearest = free[numpy.argmin(shapely.distance(rings[free], at))]
        way = shapely.shortest_line(at, rings[nearest])
        at, length, is_left[nearest] = shapely.get_point(way, 1), length + way.length, False
    return length


def sheet_of_500(order):
    """Of the order's parts under 70 mm."""
    job = json.loads(order.read_text())
    small = [part for part in job["parts"] if numpy.ptp([corner[:2] for corner in part["outline"]], axis=0).max() < 70][:250]
    parts = [{**part, "quantity": (499 - index) // len(small) + 1} for index, part in enumerate(small)]
    path = CACHE / f"500-of-{order.name}"
    path.write_text(json.dumps({**job, "parts": parts}))
    return path


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    PROGRAM, SHARED, CACHE = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    sys.path.insert(0, str(SHARED / "tools"))
    import check_cut

    CACHE.mkdir(parents=True, exist_ok=True)
    ratios = []
    for order in sorted((SHARED / "jobs/orders").glob("*.json")):
        sheets = min(3, len(json.loads(nested(order).read_text())["layouts"]))
        plans = [chains_of(program(order, layout + 1, "grbl", leads={"lead_in": 0})[0]) for layout in range(sheets)]
        own = [travel(chains) / nearest_neighbour(chains) for chains in plans]
        print(order.stem, *(f"{ratio:.3f}" for ratio in own), file=sys.stderr)
        ratios += own
    print(f"{mean(ratios):.2f} in the mean of {len(ratios)} sheets, from {min(ratios):.2f} to {max(ratios):.2f}.")
    head("Sheet", "Dialect", "Pierces", "Export, processor time")
    for name in ("kinds-2000", "real-parts"):
        job = sheet_of_500(SHARED / f"jobs/orders/{name}.json")
        count = len(json.loads(nested(job).read_text())["layouts"][0]["placements"])
        for dialect in MACHINES:
            text, seconds = program(job, 1, dialect)
            row(f"{count} parts of {name}", f"`{dialect}`", len(chains_of(text)), f"{seconds:.2f} s")
