"""What the benchmarks share: timing, memory, elkjs, and reporting against targets."""

import gc
import json
import resource
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent


def seconds(job, repeats=3):
    """The best wall-clock time of some runs."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def ratio(job, yardstick, times=1):
    """The time of `job` over that of `yardstick`, as the median of three rounds.

    A short yardstick runs several `times` a round, so that both meet the same noise.
    """

    def repeated():
        for _ in range(times):
            yardstick()

    return median(times * seconds(job, 1) / seconds(repeated, 1) for _ in range(3))


def _run_and_weigh(job):
    job()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def peak_megabytes(job):
    """The peak resident memory of a fresh process that runs `job`, its input included."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        peak = pool.submit(_run_and_weigh, job).result()
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def report(what, value, *, most=None, least=None):
    verdict = ""
    if most is not None or least is not None:
        met = value <= most if least is None else value >= least
        target = f"at most {most:g}" if least is None else f"at least {least:g}"
        verdict = f"  {target}: {'met' if met else 'MISSED'}"
    print(f"{what:<66}{round(value, 3):>10g}{verdict}", flush=True)


def has_elkjs():
    if shutil.which("node") and (HERE / "node_modules" / "elkjs").is_dir():
        return True
    print("no elkjs, so no comparison with it: run npm install --prefix benchmarks")
    return False


def run_elkjs(graphs, *, phases):
    """For each ELK graph its layout and `seconds`; with `phases`, also those of its `routing`."""
    request = json.dumps({"graphs": graphs, "phases": phases})
    done = subprocess.run(
        ["node", HERE / "elk.js"], input=request, stdout=subprocess.PIPE, text=True, check=True
    )
    return json.loads(done.stdout)


def elk_paths(result):
    return [
        [
            (p["x"], p["y"])
            for p in (part["startPoint"], *part.get("bendPoints", ()), part["endPoint"])
        ]
        for edge in result["edges"]
        for part in edge["sections"]
    ]
