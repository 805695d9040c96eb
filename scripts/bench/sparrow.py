"""Nests a roll job with sparrow, and prints its figures as JSON: sparrow.py JOB SECONDS SEED THREADS"""

import json
import pathlib
import sys
import time

from spyrrow import Item, StripPackingConfig, StripPackingInstance

# Sparrow keeps parts off the edges, so a part as wide as the roll needs a roll wider by this factor.
WIDTH_FACTOR = 1.0001


def item(part):
    angles = part.get("rotations", [0])
    corners = [(point[0], point[1]) for point in part["outline"]]
    return Item(part["id"], corners, part.get("quantity", 1), angles if angles != "free" else None)


def main(path, seconds, seed, threads):
    job = json.loads(pathlib.Path(path).read_text(encoding="utf-8-sig"))
    [roll] = job["stock"]
    problem = StripPackingInstance("job", WIDTH_FACTOR * roll["width"], list(map(item, job["parts"])))
    settings = StripPackingConfig(
        seed=int(seed),
        num_workers=int(threads),
        total_computation_time=int(seconds),
        early_termination=False,
        min_items_separation=job.get("gap") or None,
        narrow_concavity_cutoff=(0.01, 0.01),
    )
    began = time.perf_counter()
    try:
        solution = problem.solve(settings)
    except RuntimeError as refusal:
        return {"skipped": f"sparrow refused it: {refusal}"}
    return {"density": solution.density, "length": solution.width, "seconds": time.perf_counter() - began}


json.dump(main(*sys.argv[1:]), sys.stdout)
