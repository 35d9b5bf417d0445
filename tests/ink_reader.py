"""A reader who knows only the ink of a drawing's JSON, and says which edges it shows.

Lines that overlap are joined. The reader starts at the end of any line and follows joined ink:
with the arrows where it runs along the flow, and either way where it runs across. Ink without
arrows that give it a direction can be followed either way everywhere.
"""

from collections import Counter
from itertools import combinations, pairwise
from math import dist

import networkx as nx


def _spots(edge):
    return [(round(x, 3), round(y, 3)) for x, y in edge["points"]]


def _heads(edge):
    """Whether there is an arrowhead at the source, and at the target."""
    if "arrowheads" in edge:
        boxes = edge["arrowheads"]
        middles = [(b["x"] + b["width"] / 2, b["y"] + b["height"] / 2) for b in boxes]
        tips = edge["points"][0], edge["points"][-1]
        nearer = [dist(middle, tips[1]) < dist(middle, tips[0]) for middle in middles]
        return False in nearer, True in nearer
    return bool(edge.get("source_arrow")), bool(edge.get("directed", True))


def _steps(path, spots):
    for p, q in pairwise(path):
        on = [r for r in spots if all(min(p[k], q[k]) <= r[k] <= max(p[k], q[k]) for k in (0, 1))]
        yield from pairwise(sorted(on, reverse=q < p))


def _is_upright(step):
    return step[0][0] == step[1][0]


def misreadings(drawing):
    """Each way in which the ink of a drawing misleads, as its kind and the edges concerned."""
    edges = drawing["edges"]
    paths = [_spots(edge) for edge in edges]
    spots = {spot for path in paths for spot in path}
    steps = [list(_steps(path, spots)) for path in paths]
    ink = [set(map(frozenset, own)) for own in steps]
    joined = nx.Graph((i, j) for i, j in combinations(range(len(edges)), 2) if ink[i] & ink[j])
    found = []
    for net in map(sorted, nx.connected_components(joined)):
        found += [("hidden", i, j) for i, j in combinations(net, 2) if ink[i] == ink[j]]
        if {paths[i][0] for i in net} & {paths[i][-1] for i in net}:
            continue  # the author has led edges into a port and out of it
        kinds = {_heads(edges[i]) for i in net}
        tips = Counter(tip for i in net for tip in (paths[i][0], paths[i][-1]))
        if len(kinds) > 1:
            found.append(("mixed", *net))
        elif len(set(*kinds)) == 1 and max(tips.values()) < len(net):
            found.append(("no direction", *net))
        else:
            found += _false_edges(net, edges, paths, steps, tips)
    return found


def _false_edges(net, edges, paths, steps, tips):
    def end(i, side):
        return edges[i][side], edges[i].get(f"{side}_port")

    real = {(end(i, "source"), end(i, "target")) for i in range(len(edges))}
    flows = {_is_upright(steps[i][k]) for i in net for k in (0, -1) if tips[paths[i][k]] > 1}
    for upright in flows:
        ways = nx.DiGraph()
        for step in (step for i in net for step in steps[i]):
            ways.add_edges_from([step] if _is_upright(step) == upright else [step, step[::-1]])
        for i in net:
            reached = nx.descendants(ways, paths[i][0])
            for j in net:
                if paths[j][-1] in reached and (end(i, "source"), end(j, "target")) not in real:
                    yield "false edge", i, j
