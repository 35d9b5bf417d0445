"""Time `recognize` on yes-instances of doubling size, and print a Markdown table.

    python benchmarks/recognition.py [VERTICES ...]

Each figure is a median of processor time, without the time to build the graph. A round runs all
the sizes in turn and ratios are taken within it, so that a change in the machine's load cancels
out. The vertices are shuffled, so that their order gives nothing away.
"""

import argparse
import random
import time
from collections.abc import Callable
from itertools import pairwise
from operator import truediv
from statistics import median

from layered_routing.analysis import MixedGraph, directional_graph, recognize

# For each family: interval i of n.
FAMILIES: dict[str, Callable[[int, int, random.Random], tuple[float, float]]] = {
    "path": lambda i, n, chance: (i, i + 1.5),
    "path of twins": lambda i, n, chance: (i // 2, i // 2 + 1.5),
    "star": lambda i, n, chance: (i, i + 0.5) if i else (0, n),
    "random, sparse": lambda i, n, chance: (i, i + chance.uniform(1, 10)),
    "random, dense": lambda i, n, chance: (chance.uniform(0, i), chance.uniform(i, n)),
    "nest": lambda i, n, chance: (-i, i + 1),
    "nest with a leaf on each level": lambda i, n, chance: (
        (i, i + 0.5) if i % 2 else (i, 2 * n - i)
    ),
    "tournament": lambda i, n, chance: (i, i + n),
}


def instance(family: str, count: int) -> MixedGraph[int]:
    chance = random.Random(count)
    intervals = [FAMILIES[family](i, count, chance) for i in range(count)]
    chance.shuffle(intervals)
    return directional_graph(intervals)


def seconds(graph: MixedGraph[int]) -> float:
    start = time.process_time()
    answer = recognize(graph)
    if not answer:
        raise SystemExit(answer.reason)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the recognition of directional graphs.")
    parser.add_argument("sizes", nargs="*", type=int, default=[500, 1000, 2000])
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()

    columns = ["family", "edges and arcs", *(f"n = {n:,}" for n in args.sizes), "largest ratio"]
    print("|", " | ".join(columns), "|")
    print("| --- |" + " ---: |" * (len(columns) - 1))
    for family in FAMILIES:
        graphs = [instance(family, count) for count in args.sizes]
        rounds = [[seconds(graph) for graph in graphs] for _ in range(args.rounds)]
        times = list(zip(*rounds))
        ratios = [median(map(truediv, later, earlier)) for earlier, later in pairwise(times)]
        cells = [family, f"{len(graphs[-1].edges) + len(graphs[-1].arcs):,}"]
        cells += [*(f"{median(column):.2f} s" for column in times), f"{max(ratios, default=1):.1f}"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
