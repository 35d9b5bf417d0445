"""Time `recognize` on yes-instances of doubling size, and print a Markdown table.

    python benchmarks/recognition.py [VERTICES ...]

Each figure is the least processor time of a few runs, without the time to build the graph. The
vertices are shuffled, so that their order gives nothing away.
"""

import argparse
import random
import time
from collections.abc import Callable

from layered_routing.analysis import directional_graph, recognize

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


def measure(family: str, count: int, runs: int) -> tuple[int, float]:
    """The number of edges and arcs, and the seconds."""
    chance = random.Random(count)
    intervals = [FAMILIES[family](i, count, chance) for i in range(count)]
    chance.shuffle(intervals)
    graph = directional_graph(intervals)
    seconds = []
    for _ in range(runs):
        start = time.process_time()
        answer = recognize(graph)
        seconds.append(time.process_time() - start)
        if not answer:
            raise SystemExit(f"{family}, {count} vertices: {answer.reason}")
    return len(graph.edges) + len(graph.arcs), min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the recognition of directional graphs.")
    parser.add_argument("sizes", nargs="*", type=int, default=[500, 1000, 2000])
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()

    columns = ["family", "edges and arcs", *(f"n = {n:,}" for n in args.sizes), "largest ratio"]
    print("|", " | ".join(columns), "|")
    print("| --- |" + " ---: |" * (len(columns) - 1))
    for family in FAMILIES:
        sizes, seconds = zip(*(measure(family, count, args.runs) for count in args.sizes))
        ratio = max((later / earlier for earlier, later in zip(seconds, seconds[1:])), default=1)
        cells = [family, f"{sizes[-1]:,}", *(f"{s:.2f} s" for s in seconds), f"{ratio:.1f}"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
