"""Measures lay planning: a real order against markers of one garment, and small orders against trying every plan.

usage: lays.py NESTLING CHECK.py GARMENTS [hoodie] [small]
CHECK.py is the independent checker, and GARMENTS the folder with the hoodie's pattern. It needs shapely.
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

HOODIE = ["GMH2446F17_INCLALLOWANCE_AAMA.DXF", "--without", "HO2,HO3", "--width", "1600"]
ORDER = {"50": 40, "54": 85, "58": 60}
TABLE, PLIES, END_LOSS, SECONDS = 8000, 40, 40, 30
SMALL_ORDERS = 60

program, checker, garments, *tables = sys.argv[1:]
scratch = tempfile.TemporaryDirectory()


def saved(name: str, document: Any) -> str:
    path = Path(scratch.name, name)
    path.write_text(json.dumps(document))
    return str(path)


def nestling(*words: object) -> Any:
    done = subprocess.run([program, *map(str, words)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def require_valid(job: Any, solution: Any) -> None:
    files = saved("job.json", job), saved("solution.json", solution)
    subprocess.run([sys.executable, checker, *files], check=True, stdout=subprocess.DEVNULL)


def listed(order: dict[str, int]) -> str:
    return ",".join(f"{size}={count}" for size, count in order.items())


def hoodie() -> None:
    pattern = [Path(garments, HOODIE[0]), *HOODIE[1:]]
    rules = ["--table-length", TABLE, "--max-plies", PLIES, "--end-loss", END_LOSS]
    began = time.monotonic()
    plan = nestling("lay", *pattern, "--order", listed(ORDER), *rules, "--time", SECONDS, "--threads", 2)
    print(f"The hoodie order took {time.monotonic() - began:.1f} s.", file=sys.stderr)
    # Markers of one garment share the same time, which is far more than they can use.
    singles = dict.fromkeys((fabric["material"] for fabric in plan["fabric"]), 0.0)
    for size, count in ORDER.items():
        job = nestling("convert", *pattern, "--sizes", size)
        solution = nestling("nest", saved("single.json", job), "--time", SECONDS / len(ORDER), "--threads", 2)
        require_valid(job, solution)
        materials = {stock["id"]: stock["material"] for stock in job["stock"]}
        for layout in solution["layouts"]:
            singles[materials[layout["stock"]]] += count * (layout["length"] + END_LOSS)
    print("| Fabric | Lays | Longest marker, m | Least over the order | Overcut, % | Cloth, m | Singles, m | Saved, % |")
    print("| --- |" + " ---: |" * 7)
    for fabric in plan["fabric"]:
        lays = [lay for lay in plan["lays"] if lay["material"] == fabric["material"]]
        for lay in lays:
            require_valid(lay["job"], lay["solution"])
        lengths = [lay["solution"]["layouts"][0]["length"] for lay in lays]
        cloth = sum(lay["plies"] * (length + END_LOSS) for lay, length in zip(lays, lengths))
        over = [sum(lay["plies"] * lay["sizes"].get(size, 0) for lay in lays) - count for size, count in ORDER.items()]
        single, overcut = singles[fabric["material"]], 100 * sum(over) / sum(ORDER.values())
        print(
            f"| {fabric['material']} | {len(lays)} | {max(lengths) / 1000:.3f} | {min(over)} | {overcut:.2f} "
            f"| {cloth / 1000:.2f} | {single / 1000:.2f} | {100 * (1 - cloth / single):.2f} |"
        )
    cloth = sum(fabric["length"] for fabric in plan["fabric"])
    print(f"\nBoth fabrics: {100 * (1 - cloth / sum(singles.values())):.2f} % less cloth.")


def best_plan(wanted: list[int], spare: int, most_plies: int, markers: dict[tuple[int, ...], int]) -> tuple[float, int]:
    """The least cloth, and the fewest lays among equals."""

    @cache
    def rest(left: tuple[int, ...], spare: int) -> tuple[float, int]:
        plans = [(float("inf") if any(left) else 0, 0)]
        for (ratio, cloth), plies in itertools.product(markers.items(), range(1, most_plies + 1)):
            after = [count - plies * each for count, each in zip(left, ratio)]
            over = sum(max(0, -count) for count in after)
            if any(left) and over <= spare:
                more, lays = rest(tuple(max(0, count) for count in after), spare - over)
                plans.append((more + plies * cloth, lays + 1))
        return min(plans)

    return rest(tuple(wanted), spare)


def two_rows(ratio: tuple[int, ...], lengths: list[int]) -> int:
    """The shortest marker of rectangles that are half as wide as the cloth."""
    whole = sum(count * length for count, length in zip(ratio, lengths))
    splits = itertools.product(*(range(count + 1) for count in ratio))
    rows = (sum(count * length for count, length in zip(split, lengths)) for split in splits)
    return min(max(row, whole - row) for row in rows)


def small() -> None:
    misses = 0
    for seed in range(SMALL_ORDERS):
        draw = random.Random(seed)
        sizes = "SMLX"[: draw.randint(2, 4)]
        lengths, wanted = [50 * draw.randint(8, 16) for _ in sizes], [draw.randint(1, 7) for _ in sizes]
        table, plies, loss, overcut = 50 * draw.randint(16, 36), draw.randint(1, 6), 20 * draw.randint(0, 2), seed % 2 * 15
        outlines = ([[0, 0], [length, 0], [length, 500], [0, 500]] for length in lengths)
        parts = [{"id": size, "tags": {"size": size}, "outline": outline} for size, outline in zip(sizes, outlines)]
        rules = ["--table-length", table, "--max-plies", plies, "--end-loss", loss, "--overcut", overcut]
        job, order = saved("small.json", {"version": 1, "parts": parts}), listed(dict(zip(sizes, wanted)))
        plan = nestling("lay", job, "--width", 1000, "--order", order, *rules, "--work", 200_000, "--threads", 1)
        ratios = (ratio for ratio in itertools.product(range(9), repeat=len(sizes)) if 0 < sum(ratio) <= 8)
        markers = {ratio: length + loss for ratio in ratios if (length := two_rows(ratio, lengths)) <= table}
        best = best_plan(wanted, sum(wanted) * overcut // 100, plies, markers)
        found = round(plan["fabric"][0]["length"]), len(plan["lays"])
        if found != best:
            misses += 1
            print(f"Seed {seed}: cloth and lays are {found}, and could be {best}. {lengths} {order} {rules}")
    print(f"{SMALL_ORDERS - misses} of {SMALL_ORDERS} small orders have the least cloth in the fewest lays.")


for table in tables or ["hoodie", "small"]:
    {"hoodie": hoodie, "small": small}[table]()
