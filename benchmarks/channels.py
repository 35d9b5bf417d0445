"""Track counts, speed and memory on single channels: python benchmarks/channels.py [CORPUS]

CORPUS holds wide/*.json, synthetic channels with their `edges`, and north-channels.jsonl. Each of
its lines is a real channel: `edges`, and the recorded track counts `elk`, `stacked` and `optimum`,
which is null if a dogleg is needed. Without CORPUS, the channels are generated.

elkjs cannot route without placing, so it gets each channel as two wide nodes with fixed ports.
After a warm-up, only the time that it logs for "Orthogonal edge routing" counts. Its track counts
are printed too, as a check that it solves the same problem.
"""

import argparse
import json
from functools import partial
from pathlib import Path

from measure import elk_paths, has_elkjs, peak_megabytes, ratio, report, run_elkjs, seconds

from layered_routing import random_channel, route_channel


def uniform(count, seed=1):
    return random_channel(count, "uniform", seed)


def local(count):
    return random_channel(count, "local", 1)


def shared_columns(count):
    return random_channel(count, "shared_columns", 1)


def route_generated(kind, count, strategy):
    route_channel(kind(count), strategy)


def elk_graph(edges):
    """Two wide nodes with fixed ports, which ELK is told to leave where they are."""
    left = min(map(min, edges)) - 10
    width = max(map(max, edges)) + 10 - left

    def node(name, end, side, y):
        ports = [
            {
                "id": f"{name}{k}",
                "x": edge[end] - left,
                "y": y,
                "layoutOptions": {"port.side": side},
            }
            for k, edge in enumerate(edges)
        ]
        fixed = {"portConstraints": "FIXED_POS"}
        return {
            "id": name,
            "x": 0,
            "width": width,
            "height": 10,
            "ports": ports,
            "layoutOptions": fixed,
        }

    return {
        "id": "root",
        "layoutOptions": {
            "elk.direction": "DOWN",
            "elk.layered.nodePlacement.strategy": "INTERACTIVE",
            "elk.layered.thoroughness": 1,
        },
        "children": [node("s", 0, "SOUTH", 10), node("t", 1, "NORTH", 0)],
        "edges": [{"id": k, "sources": [f"s{k}"], "targets": [f"t{k}"]} for k in range(len(edges))],
    }


def beside_elk(name, channels, least):
    results = run_elkjs([elk_graph(edges) for edges in channels], phases=True)
    ours = seconds(lambda: [route_channel(edges) for edges in channels])
    theirs = sum(result["routing"] for result in results)
    tracks = sum(len({y for path in elk_paths(r) for _, y in path[1:-1]}) for r in results)
    report(f"{name}: elkjs's tracks", tracks)
    logged, clocked = (sum(result[key] for result in results) for key in ("logged", "seconds"))
    report(f"{name}: elkjs's logged time / its wall-clock time", logged / clocked)
    report(f"{name}: elkjs's routing, ms a channel", 1000 * theirs / len(channels))
    report(f"{name}: elkjs's routing / compact", theirs / ours, least=least)


def real_channels(lines):
    solved = [line for line in lines if line["optimum"] is not None]
    routings = [route_channel(line["edges"]) for line in solved]
    for key in ("stacked", "elk", "optimum"):
        report(f"{len(solved)} real channels: tracks, {key}", sum(line[key] for line in solved))
    report("  compact", sum(routing.tracks for routing in routings))
    hits = sum(routing.tracks == line["optimum"] for routing, line in zip(routings, solved))
    report("  optimal, %", 100 * hits / len(solved), least=99.9)
    report("  proved optimal, %", 100 * sum(r.optimal for r in routings) / len(solved), least=99.5)
    exact = [route_channel(line["edges"], "exact") for line in solved]
    missed = sum(not r.optimal or r.tracks != line["optimum"] for r, line in zip(exact, solved))
    report("  not solved by exact", missed, most=0)
    cyclic = [line for line in lines if line["optimum"] is None]
    report(f"{len(cyclic)} with doglegs: tracks, elk", sum(line["elk"] for line in cyclic))
    with_doglegs([line["edges"] for line in cyclic])


def with_doglegs(channels):
    for strategy in ("greedy", "compact", "exact"):
        routings = [route_channel(edges, strategy) for edges in channels]
        report(f"  {strategy}: tracks", sum(routing.tracks for routing in routings))
        report(f"  {strategy}: crossings", sum(routing.crossings for routing in routings))
        unproved = sum(not routing.optimal for routing in routings)
        report(f"  {strategy}: not proved", unproved, most=0 if strategy == "exact" else None)
    slowest = max(seconds(partial(route_channel, edges, "exact"), 1) for edges in channels)
    report("  exact: seconds for the slowest", slowest)


def scaling():
    def call(edges, strategy="greedy"):
        return partial(route_channel, edges, strategy)

    edges = uniform(100_000)
    sorting = partial(sorted, [x for edge in edges for x in edge])
    report(
        "greedy on 100,000 edges / sorted() on their ports",
        ratio(call(edges), sorting, 20),
        most=50,
    )
    for kind in (uniform, local, shared_columns):
        growth = ratio(call(kind(100_000)), call(kind(10_000)), 10)
        report(f"greedy, {kind.__name__}: 100,000 edges / 10,000", growth, most=18)
    for kind in (uniform, local):
        for count in (30_000, 300_000):
            cost = ratio(call(kind(count), "compact"), call(kind(count)))
            report(f"compact / greedy, {kind.__name__}, {count:,} edges", cost, most=8)
    for count in (30_000, 300_000):
        peak = peak_megabytes(partial(route_generated, uniform, count, "compact"))
        report(f"compact, uniform, {count:,} edges: MB", peak)
    peak = peak_megabytes(partial(route_generated, uniform, 10**6, "greedy"))
    report("greedy, 1,000,000 edges: MB", peak, most=1000)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path)
    corpus = parser.parse_args().corpus
    if corpus:
        lines = list(map(json.loads, (corpus / "north-channels.jsonl").read_text().splitlines()))
        real_channels(lines)
        small = [line["edges"] for line in lines]
        files = sorted((corpus / "wide").glob("*.json"))
        wide = {path.stem: json.loads(path.read_text())["edges"] for path in files}
    else:
        small = [uniform(2 + seed % 9, seed) for seed in range(2000)]
        wide = {"local-1000": local(1000), "uniform-1000": uniform(1000)}
    for count in (10, 20):
        print(f"20 channels of {count} edges with shared columns")
        with_doglegs([random_channel(count, "shared_columns", seed) for seed in range(20)])
    for name, edges in wide.items():
        routing = route_channel(edges)
        report(f"{name}: tracks (lower bound {routing.lower_bound})", routing.tracks)
    if has_elkjs():
        beside_elk("small channels", small, least=1)
        beside_elk("uniform-1000", [wide["uniform-1000"]], least=20)
    scaling()


if __name__ == "__main__":
    main()
