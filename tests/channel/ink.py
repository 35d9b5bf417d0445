"""A slow and plain reader of ink, which imports nothing from the package.

A wire is a pair of pins ``(x, wall)``, and its path runs from the first to the second.
"""

from itertools import combinations, pairwise, permutations

import networkx as nx


def downward(edges):
    return [((s, 0), (t, 1)) for s, t in edges]


def paths_of(wires, turns, tracks):
    ends = [[(x, wall * (tracks + 1)) for x, wall in wire] for wire in wires]
    return [[start, *corners, end] for (start, end), corners in zip(ends, turns)]


def ink(paths):
    """The steps that a reader can take. Lines join wherever one has a corner on the other."""
    corners = {point for path in paths for point in path}
    steps = nx.DiGraph()
    for p, q in (segment for path in paths for segment in pairwise(path)):
        assert (p[0] == q[0]) != (p[1] == q[1])
        on = [c for c in corners if all(min(p[k], q[k]) <= c[k] <= max(p[k], q[k]) for k in (0, 1))]
        on.sort(reverse=p > q)
        nx.add_path(steps, on)
        if p[1] == q[1]:
            nx.add_path(steps, on[::-1])
    return steps


def false_paths(wires, paths):
    """Pairs of pins that only the ink connects. A pin with arrows both ways has no one reading."""
    two_way = {a for a, _ in wires} & {b for _, b in wires}
    read = [(wire, path) for wire, path in zip(wires, paths) if two_way.isdisjoint(wire)]
    steps = ink([path for _, path in read])
    reached = {a: nx.descendants(steps, path[0]) for (a, _), path in read}
    return {(a, b) for a in reached for (_, b), path in read if path[-1] in reached[a]} - set(wires)


def strangers(wires):
    """The pairs of wires that may not have common ink."""
    for i, j in combinations(range(len(wires)), 2):
        (s, t), (u, v) = wires[i], wires[j]
        if not ({s, t} & {u, v} or ((s, v) in wires and (u, t) in wires)):
            yield i, j


def least_distance(path, other):
    """How near two paths come where they lie side by side or end to end in a column or track."""
    distances = []
    for a in map(sorted, pairwise(path)):
        for b in map(sorted, pairwise(other)):
            gap = [max(a[0][k], b[0][k]) - min(a[1][k], b[1][k]) for k in (0, 1)]
            if (a[0][0] == a[1][0]) == (b[0][0] == b[1][0]) and gap[1] <= 0:
                distances.append(max(gap[0], 0))
    return min(distances, default=float("inf"))


def crosses_twice(a, b, a_first):
    """For two edges with ports of their own, when `a` has the higher track or else `b`."""
    (s, t), (u, v) = (a, b) if a_first else (b, a)
    return min(u, v) < t < max(u, v) and min(s, t) < u < max(s, t)


def three_segments_suffice(edges):
    """Whether any order of the edges, each on a track of its own, is a valid routing."""
    edges = sorted(set(edges))
    wires, bent = downward(edges), [edge for edge in edges if edge[0] != edge[1]]
    apart = list(strangers(wires))
    alone = [e for e in bent if all(e == f or (e[0] != f[0] and e[1] != f[1]) for f in edges)]
    for order in permutations(bent):
        level = {edge: y for y, edge in enumerate(order, 1)}
        turns = [[(x, level[e]) for x in e] if e in level else [] for e in edges]
        paths = paths_of(wires, turns, len(bent))
        if (
            not any(crosses_twice(a, b, level[a] < level[b]) for a, b in combinations(alone, 2))
            and all(least_distance(paths[i], paths[j]) for i, j in apart)
            and not false_paths(wires, paths)
        ):
            return True
    return False
