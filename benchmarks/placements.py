"""Placements with no layers, beside libavoid: python benchmarks/placements.py [CORPUS]

CORPUS holds placed/*.json, node-link graphs whose nodes have a centre and a size. Without it,
placements are generated. Times are those of the processor. libavoid has a shared pin at each
node's centre, and the settings in libavoid.mjs.
"""

import argparse
import json
import random
import shutil
import subprocess
import time
import warnings
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import dist, isqrt
from pathlib import Path
from statistics import mean

from measure import HERE, peak_megabytes, report

from layered_routing import Edge, Node, route_graph, verify
from layered_routing.geometry import corners, count_crossings

CELL = 170
CROSSING_PENALTIES = {"careful": 200, "fast": 0}


def scattered(size, seed=0, reach=2):
    """Nodes of mixed sizes, each anywhere in a cell of its own, and 1.5 local edges a node."""
    rng, columns = random.Random(seed), isqrt(size - 1) + 1
    nodes = []
    for k in range(size):
        width, height = rng.choice([60, 80, 120]), rng.choice([30, 50, 100])
        x = k % columns * CELL + rng.uniform(0, CELL - width - 30)
        y = k // columns * CELL + rng.uniform(0, CELL - height - 30)
        nodes.append(Node(k, x, y, width, height))
    pairs = {}
    while len(pairs) < size * 3 // 2:
        k = rng.randrange(size)
        column, row = (at + rng.randint(-reach, reach) for at in (k % columns, k // columns))
        other = row * columns + column
        if 0 <= column < columns and 0 <= other < size and other != k:
            pairs[frozenset((k, other))] = Edge(k, other)
    return nodes, list(pairs.values())


def in_layers(size, columns=25):
    """Nodes in rows, and 1.5 edges a node, each to a near node of the next row."""
    rng = random.Random(0)
    nodes = [Node(k, k % columns * CELL, k // columns * CELL, 60, 30) for k in range(size)]
    pairs = {}
    while len(pairs) < size * 3 // 2:
        k = rng.randrange(size - columns)
        if 0 <= k % columns + (step := rng.randint(-2, 2)) < columns:
            pairs[k, step] = Edge(k, k + columns + step)
    return nodes, list(pairs.values())


def read(path):
    data = json.loads(path.read_text(encoding="utf-8"))
    index = {node["id"]: k for k, node in enumerate(data["nodes"])}
    nodes = [
        Node(k, n["x"] - n["width"] / 2, n["y"] - n["height"] / 2, n["width"], n["height"])
        for k, n in enumerate(data["nodes"])
    ]
    return nodes, [Edge(index[edge["source"]], index[edge["target"]]) for edge in data["edges"]]


def routed(nodes, edges, previous=None):
    """The drawing, and the seconds that it took."""
    start = time.process_time()
    with warnings.catch_warnings(action="ignore"):
        drawing = route_graph(nodes, edges, keep_nodes=True, sides="all", previous=previous)
    return drawing, time.process_time() - start


def run_libavoid(placements, penalty):
    boxes = [
        {
            "nodes": [{"x": n.x, "y": n.y, "width": n.width, "height": n.height} for n in nodes],
            "edges": [[edge.source, edge.target] for edge in edges],
        }
        for nodes, edges in placements
    ]
    request = json.dumps({"placements": boxes, "crossingPenalty": penalty})
    command = ["node", HERE / "libavoid.mjs"]
    return json.loads(subprocess.check_output(command, input=request, text=True))


def from_border(path, node):
    """A path that starts within a node, from where it leaves it."""

    def nearest(point):
        x, y = point
        return min(max(x, node.x), node.x + node.width), min(max(y, node.y), node.y + node.height)

    outside = next((k for k, point in enumerate(path) if nearest(point) != point), None)
    return [nearest(path[outside]), *path[outside:]] if outside else path


def figures(drawings):
    """Totals over drawings, each a list of paths."""
    paths = [path for drawing in drawings for path in drawing]
    return {
        "crossings": sum(count_crossings(drawing, None) for drawing in drawings),
        "bends": sum(len(path) - 2 for path in paths),
        "length": sum(dist(p, q) for path in paths for p, q in pairwise(path)),
    }


def beside_libavoid(placements):
    drawings, times = zip(*(routed(*placement) for placement in placements))
    ours = figures([[route.points for route in drawing.routes] for drawing in drawings])
    legible = sum(not verify(drawing) for drawing in drawings)
    report(f"{len(placements)} placements: legible", legible)
    for name, value in (ours | {"seconds": sum(times)}).items():
        report(f"  {name}", value)
    if not (shutil.which("node") and (HERE / "node_modules" / "libavoid-js").is_dir()):
        print("no libavoid-js, so no comparison with it: run npm install --prefix benchmarks")
        return
    for setting, penalty in CROSSING_PENALTIES.items():
        results = run_libavoid(placements, penalty)
        clipped = [
            [
                from_border(from_border(path, nodes[edge.source])[::-1], nodes[edge.target])
                for edge, path in zip(edges, (corners(map(tuple, p)) for p in result["paths"]))
            ]
            for (nodes, edges), result in zip(placements, results)
        ]
        for name, theirs in figures(clipped).items():
            report(f"  {name} to {setting} libavoid's {theirs:,.0f}", ours[name] / theirs)
        spent = sum(result["seconds"] for result in results)
        report(f"  times as fast as {setting} libavoid, at {spent:.1f} s", spent / sum(times))


def route_scattered(size):
    return routed(*scattered(size))[1]


def scaling():
    small, large = mean(route_scattered(200) for _ in range(3)), route_scattered(2000)
    report("2,000 scattered nodes, 3,000 edges: seconds", large)
    report("  times the time of a tenth of that", large / small)
    report("  peak megabytes", peak_megabytes(partial(route_scattered, 2000)))


def dragged(nodes, rng):
    """The index of a node and the nodes with that one moved, to where it has room."""
    while True:
        k = rng.randrange(len(nodes))
        a = nodes[k]
        a = replace(a, x=a.x + rng.uniform(-CELL, CELL), y=a.y + rng.uniform(-CELL, CELL))
        if all(
            max(a.x - b.x - b.width, b.x - a.x - a.width) > 15
            or max(a.y - b.y - b.height, b.y - a.y - a.height) > 15
            for b in nodes
            if b.id != a.id
        ):
            return k, [*nodes[:k], a, *nodes[k + 1 :]]


def dragging(placement, size, drags):
    rng, (nodes, edges) = random.Random(1), placement(size)
    drawing, full = min((routed(nodes, edges) for _ in range(3)), key=lambda run: run[1])
    others, times = [], []
    for _ in range(drags):
        k, nodes = dragged(nodes, rng)
        before, (drawing, spent) = drawing, routed(nodes, edges, drawing)
        pairs = zip(before.routes, drawing.routes)
        others.append(sum(a.points != b.points and k not in (a.source, a.target) for a, b in pairs))
        times.append(spent)
    report(
        f"{drags} drags, {placement.__name__}({size}): other edges changed by each", mean(others)
    )
    report("  time of each to that of a full run", mean(times) / full, most=0.1)
    after, fresh = (
        figures([[route.points for route in own.routes]])
        for own in (drawing, routed(nodes, edges)[0])
    )
    for name in after:
        report(f"  {name} at the end to those of a fresh drawing", after[name] / fresh[name])
    report("  faults and blemishes at the end", len(verify(drawing)))


def overlapping():
    rng, (nodes, _) = random.Random(0), scattered(60)
    edges = [Edge(*rng.sample(range(60), 2)) for _ in range(400)]
    _, apart = routed(nodes, edges)
    for k in range(0, 60, 6):
        nodes[k] = replace(nodes[k], x=nodes[k + 1].x + 25, y=nodes[k + 1].y + 10)
    _, spent = routed(nodes, edges)
    report("400 random edges among 60 nodes, of which 10 overlap: seconds", spent)
    report("  to those with no overlap", spent / apart, most=3)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path)
    corpus = parser.parse_args().corpus
    if corpus:
        beside_libavoid([read(path) for path in sorted(corpus.glob("placed/*.json"))])
    else:
        beside_libavoid([scattered(size, seed=size) for size in range(10, 70, 2)])
    scaling()
    dragging(scattered, 500, 200)
    dragging(in_layers, 500, 20)
    overlapping()
