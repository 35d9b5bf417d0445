"""Time `recognize`: how it grows on sparse graphs, and how it compares with another checkout.

    python benchmarks/recognition.py [--against CHECKOUT]

Times are processor time, without the time to build the graph. A round runs both sides of a ratio
in turn, so that a change in the machine's load cancels out, and the median of the rounds counts.
The vertices are shuffled, so that their order gives nothing away.
"""

import argparse
import gc
import importlib
import importlib.util
import random
import sys
import time
import tracemalloc
from itertools import pairwise
from pathlib import Path
from statistics import median

from measure import report

from layered_routing import analysis

SMALL, LARGE = 10_000, 100_000
MOST_GROWTH = 14
MOST_SLOWDOWN = 1.5


# For each family: interval i of n.
SPARSE = {
    "path": lambda i, n, chance: (i, i + 1.5),
    "random, sparse": lambda i, n, chance: (i, i + chance.uniform(1, 10)),
    "path of twins": lambda i, n, chance: (i // 2, i // 2 + 1.5),
    "star": lambda i, n, chance: (i, i + 0.5) if i else (0, n),
    "separate arcs": lambda i, n, chance: (i + i // 2, i + i // 2 + 1.5),
}
DENSE = {
    "random, dense": lambda i, n, chance: (chance.uniform(0, i), chance.uniform(i, n)),
    "nest": lambda i, n, chance: (-i, i + 1),
    "nest with a leaf on each level": lambda i, n, chance: (
        (i, i + 0.5) if i % 2 else (i, 2 * n - i)
    ),
    "tournament": lambda i, n, chance: (i, i + n),
    "random clique": lambda i, n, chance: (-chance.random(), chance.random()),
    "wide band": lambda i, n, chance: (i, i + n // 4),
}
NO_INSTANCE = "asteroidal triple"
WITH_TARGET = ("path", "random, sparse")


def instance(family, count):
    """A graph of `family`, and whether it is directional."""
    chance = random.Random(count)
    if family == NO_INSTANCE:
        # A path that forks at the end that the search reaches last, which costs the most.
        order = [0, *chance.sample(range(1, count), count - 1)]
        arcs = [*pairwise(order[:-2]), (order[-5], order[-2]), (order[-2], order[-1])]
        return analysis.MixedGraph(range(count), arcs=arcs), False
    intervals = [(SPARSE | DENSE)[family](i, count, chance) for i in range(count)]
    chance.shuffle(intervals)
    return analysis.directional_graph(intervals), True


def seconds(package, graph, directional, times=1):
    gc.collect()
    start = time.process_time()
    for _ in range(times):
        if bool(package.recognize(graph)) != directional:
            sys.exit("a wrong answer")
    return (time.process_time() - start) / times


def peak_bytes(graph):
    tracemalloc.start()
    analysis.recognize(graph)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def growth(family, rounds):
    small, large = instance(family, SMALL), instance(family, LARGE)
    pairs = [(seconds(analysis, *large), seconds(analysis, *small, times=3)) for _ in range(rounds)]
    report(f"{family}: seconds for {LARGE:,} vertices", median(a for a, _ in pairs))
    target = MOST_GROWTH if family in WITH_TARGET else None
    report(f"  time / that for {SMALL:,}", median(a / b for a, b in pairs), most=target)


def memory(family):
    small, large = (instance(family, count)[0] for count in (SMALL // 10, SMALL))
    ratio = peak_bytes(large) / peak_bytes(small)
    report(f"{family}: memory for {SMALL:,} vertices / that for {SMALL // 10:,}", ratio)


def analysis_in(checkout):
    """The `analysis` of another checkout, imported beside ours under another name."""
    source = checkout / "layered_routing" / "__init__.py"
    if not source.is_file():
        sys.exit(f"{checkout} is not a checkout of layered-routing")
    spec = importlib.util.spec_from_file_location("other", source)
    sys.modules["other"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["other"])
    return importlib.import_module("other.analysis")


def beside(other, family, count, rounds):
    graph, directional = instance(family, count)
    copy = other.MixedGraph(graph.vertices, graph.edges, graph.arcs)
    pairs = [
        (seconds(analysis, graph, directional), seconds(other, copy, directional))
        for _ in range(rounds)
    ]
    report(f"{family}: seconds for {count:,} vertices", median(a for a, _ in pairs))
    target = MOST_SLOWDOWN if family in DENSE else None
    report("  time / that of the other checkout", median(a / b for a, b in pairs), most=target)


def main():
    parser = argparse.ArgumentParser(description="Time the recognition of directional graphs.")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--vertices", type=int, default=1000, help="beside the other checkout")
    parser.add_argument("--rounds", type=int, default=3, help="of which the median counts")
    args = parser.parse_args()

    other = analysis_in(args.against) if args.against else None
    for family in (*SPARSE, NO_INSTANCE):
        growth(family, args.rounds if family in WITH_TARGET else 1)
    for family in WITH_TARGET:
        memory(family)
    if other:
        for family in (*WITH_TARGET, *DENSE):
            beside(other, family, args.vertices, args.rounds)


if __name__ == "__main__":
    main()
