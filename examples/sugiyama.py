"""A small but complete Sugiyama pipeline whose last phase is `route_layers`.

python examples/sugiyama.py [OUT.svg]
"""

import sys
from graphlib import TopologicalSorter
from itertools import pairwise
from statistics import fmean

from layered_routing import route_layers

EDGES = [
    ("fetch", "configure"),
    ("fetch", "lint"),
    ("configure", "compile"),
    ("configure", "docs"),
    ("compile", "test"),
    ("test", "fix"),
    ("fix", "compile"),
    ("test", "release"),
    ("lint", "release"),
    ("docs", "release"),
]
PITCH = 110


def acyclic(edges):
    """Phase 1: the edges, with those reversed that a depth-first search finds to lead back."""
    targets = {node: [] for edge in edges for node in edge}
    for source, target in edges:
        targets[source].append(target)
    seen, on_path, back = set(), set(), set()

    def visit(node):
        seen.add(node)
        on_path.add(node)
        for target in targets[node]:
            if target in on_path:
                back.add((node, target))
            elif target not in seen:
                visit(target)
        on_path.remove(node)

    for node in targets:
        if node not in seen:
            visit(node)
    return [edge[::-1] if edge in back else edge for edge in edges]


def ranked(edges):
    """Phase 2: each node lies one layer after the last of its predecessors."""
    before = {node: [] for edge in edges for node in edge}
    for source, target in edges:
        before[target].append(source)
    layer = {}
    for node in TopologicalSorter(before).static_order():
        layer[node] = max((layer[other] + 1 for other in before[node]), default=0)
    return layer


def with_dummy_nodes(edges, layer):
    """The path of each edge. The dummy nodes are added to `layer`."""
    paths = []
    for index, (source, target) in enumerate(edges):
        step = 1 if layer[source] < layer[target] else -1
        dummies = {(index, k): k for k in range(layer[source] + step, layer[target], step)}
        layer.update(dummies)
        paths.append((source, *dummies, target))
    return paths


def ordered(layer, paths):
    """Phase 3: sweep down and up, and sort each layer by the barycentres in the one before."""
    rows = [[node for node in layer if layer[node] == k] for k in range(max(layer.values()) + 1)]
    neighbours = {node: [] for node in layer}
    for path in paths:
        for a, b in pairwise(path):
            neighbours[a].append(b)
            neighbours[b].append(a)
    for sweep in (rows, rows[::-1], rows):
        for fixed, row in pairwise(sweep):
            barycentre = {}
            for place, node in enumerate(row):
                places = [fixed.index(other) for other in neighbours[node] if other in fixed]
                barycentre[node] = fmean(places) if places else place
            row.sort(key=barycentre.get)
    return rows


def spaced(rows):
    """Phase 4: each layer centred on a grid. Pass the rows themselves to have them spaced."""
    return [{node: PITCH * (k - (len(row) - 1) / 2) for k, node in enumerate(row)} for row in rows]


def layout(edges):
    layer = ranked(acyclic(edges))
    paths = with_dummy_nodes(edges, layer)
    return route_layers(spaced(ordered(layer, paths)), paths, node_size=(80, 30))  # phase 5


if __name__ == "__main__":
    drawing = layout(EDGES)
    drawing.save(sys.argv[1] if len(sys.argv) > 1 else "sugiyama.svg")
    print(f"{len(drawing.routes)} edges on {drawing.tracks} tracks")
