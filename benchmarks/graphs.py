"""Quality, speed and memory on whole graphs: python benchmarks/graphs.py [CORPUS]

CORPUS holds north/*.graphml, ptolemy/*.json and elk-figures.json. Without it, graphs are generated.
"""

import argparse
import json
import random
import warnings
from collections import Counter
from functools import partial
from itertools import pairwise
from math import dist
from pathlib import Path

import networkx as nx
from measure import has_elkjs, peak_megabytes, report, run_elkjs, seconds

from layered_routing import Edge, Node, draw, route_graph

NODE_SIZE = 60, 30
JOG = 4


def figures(drawing):
    """Counted from the coordinates, in the way of the corpus's figures for ELK."""
    paths = [route.points for route in drawing.routes]
    along = drawing.direction in ("down", "up")
    levels = {
        round(p[along], 2) for path in paths for p, q in pairwise(path) if p[along] == q[along]
    }
    corners = [
        (n.x + k * n.width, n.y + k * n.height) for n in drawing.nodes.values() for k in (0, 1)
    ]
    width, height = (
        max(axis) - min(axis) for axis in zip(*corners, *(p for path in paths for p in path))
    )
    return {
        "tracks": len(levels),
        "crossings": drawing.crossings,
        "bends": sum(len(path) - 2 for path in paths),
        "jogs": sum(dist(p, q) < JOG for path in paths for p, q in pairwise(path[1:-1])),
        "area": width * height,
    }


def quality(name, files, elk, targets):
    ours, theirs = Counter(), Counter()
    sound = [path for path in files if not elk[path.stem]["faults"]]
    for path in sound:
        with warnings.catch_warnings(action="ignore"):
            ours.update(figures(draw(path, node_size=NODE_SIZE)))
        theirs.update({key: elk[path.stem][key] for key in ours})
    for key in ours:
        what = f"{len(sound)} {name} graphs: {key}, {ours[key]:,.0f} / ELK's {theirs[key]:,}"
        report(what, ours[key] / theirs[key], most=targets.get(key))


def elk_graph(drawing):
    width, height = NODE_SIZE
    return {
        "id": "root",
        "layoutOptions": {"elk.direction": "DOWN", "elk.separateConnectedComponents": False},
        "children": [{"id": str(name), "width": width, "height": height} for name in drawing.nodes],
        "edges": [
            {"id": f"edge {k}", "sources": [str(route.source)], "targets": [str(route.target)]}
            for k, route in enumerate(drawing.routes)
        ],
    }


def beside_elk(graphs):
    def draw_all():
        return [draw(graph, node_size=NODE_SIZE) for graph in graphs]

    results = run_elkjs(list(map(elk_graph, draw_all())), phases=False)
    theirs = sum(result["seconds"] for result in results)
    report(f"placing and routing {len(graphs)} graphs: elkjs, seconds", theirs)
    report("  ours / elkjs", seconds(draw_all, 1) / theirs, most=1)


def layered_graph(width, reach):
    """50 layers, two edges a node. Two in five pass layers; each ends within `reach` places."""
    chance = random.Random(0)
    nodes = [Node((i, k), 90 * k, 100 * i, *NODE_SIZE) for i in range(50) for k in range(width)]
    edges = []
    for _ in range(2 * len(nodes)):
        length = chance.choice([1, 1, 1, 1, 1, 1, 2, 2, 3, 6])
        i, k = chance.randrange(50 - length), chance.randrange(width)
        far = chance.randint(max(k - reach, 0), min(k + reach, width - 1))
        edges.append(Edge((i, k), (i + length, far)))
    return nodes, edges


def route_layered(width, reach):
    route_graph(*layered_graph(width, reach))


def scaling():
    for name, reach in (("local", 4), ("uniform", 1000)):
        small, large = (
            seconds(partial(route_graph, *layered_graph(w, reach)), 2) for w in (200, 800)
        )
        report(f"stage, {name}, 10,000 nodes and 20,000 edges: seconds", small, most=10)
        report("  MB", peak_megabytes(partial(route_layered, 200, reach)), most=1000)
        report("  time for four times as many / that", large / small)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path)
    corpus = parser.parse_args().corpus
    if corpus:
        elk = json.loads((corpus / "elk-figures.json").read_text())
        graphs = sorted((corpus / "north").glob("*.graphml"))
        targets = {"tracks": 0.8, "crossings": 0.85, "bends": 1, "jogs": 1, "area": 1}
        quality("North", graphs, elk["north"], targets)
        models = sorted((corpus / "ptolemy").glob("*.json"))
        quality("Ptolemy", models, elk["ptolemy"], {"tracks": 1, "crossings": 1})
    else:
        randoms = (nx.gnm_random_graph(n, 3 * n // 2, seed=n) for n in range(10, 70))
        graphs = [nx.DiGraph(list(graph.edges)) for graph in randoms]
    if has_elkjs():
        beside_elk(graphs)
    scaling()


if __name__ == "__main__":
    main()
