"""Brute force straight from the definitions, and the random inputs to try it on."""

from functools import cache
from itertools import combinations, product
from pathlib import Path

from layered_routing.analysis import MixedGraph

SAMPLES = Path(__file__).parents[2] / "samples" / "analysis"


def graph_of(intervals):
    edges, arcs = [], []
    for (u, (a, b)), (v, (c, d)) in combinations(intervals.items(), 2):
        if a < c <= b < d:
            arcs.append((u, v))
        elif c < a <= d < b:
            arcs.append((v, u))
        elif a <= d and c <= b:
            edges.append((u, v))
    return MixedGraph(intervals, edges, arcs)


def adjacent_pairs(graph):
    return {frozenset(ends) for ends in graph.edges + graph.arcs}


def is_directional(graph):
    """Try every order of the endpoints, one opening or closing at a time."""
    adjacent, arcs = adjacent_pairs(graph), set(graph.arcs)
    edges = {frozenset(edge) for edge in graph.edges}

    @cache
    def finishes(waiting, open_):
        for position, v in enumerate(open_):
            outer, inner = open_[:position], open_[position + 1 :]
            if (
                all(frozenset((u, v)) in edges for u in outer)
                and all((v, w) in arcs for w in inner)
                and not any(frozenset((v, w)) in adjacent for w in waiting)
                and finishes(waiting, outer + inner)
            ):
                return True
        return not (waiting or open_) or any(
            all(frozenset((u, v)) in edges or (u, v) in arcs for u in open_)
            and finishes(waiting - {v}, (*open_, v))
            for v in waiting
        )

    return finishes(frozenset(graph.vertices), ())


def is_proper(graph, coloring):
    return (
        set(coloring) == set(graph.vertices)
        and min(coloring.values(), default=1) >= 1
        and all(coloring[u] != coloring[v] for u, v in graph.edges)
        and all(coloring[u] < coloring[v] for u, v in graph.arcs)
    )


def chromatic_number(graph):
    """Peel off one colour class at a time, in every possible way."""
    adjacent = adjacent_pairs(graph)

    @cache
    def needed(rest):
        ready = [v for v in rest if not any((u, v) in graph.arcs for u in rest)]
        classes = (part for size in range(len(ready)) for part in combinations(ready, size + 1))
        return min(
            (
                1 + needed(rest - set(part))
                for part in classes
                if adjacent.isdisjoint(map(frozenset, combinations(part, 2)))
            ),
            default=0,
        )

    return needed(frozenset(graph.vertices))


def satisfies(assignment, clauses):
    return all(any(assignment[abs(x)] == (x > 0) for x in clause) for clause in clauses)


def assignments(variables):
    return [dict(enumerate(values, 1)) for values in product((False, True), repeat=variables)]


def with_relations(vertices, relations):
    """The graph in which each pair has what `relations` says: "", "-", ">" or "<"."""
    pairs = list(zip(combinations(vertices, 2), relations))
    arcs = [(u, v) if kind == ">" else (v, u) for (u, v), kind in pairs if kind in ("<", ">")]
    return MixedGraph(vertices, [ends for ends, kind in pairs if kind == "-"], arcs)


def subgraph(graph, vertices):
    kept = set(vertices)
    return MixedGraph(
        vertices, filter(kept.issuperset, graph.edges), filter(kept.issuperset, graph.arcs)
    )


def mutated(graph, chance, pair=None):
    """`graph` with another relation on one pair."""
    u, v = pair or chance.sample(graph.vertices, 2)
    edges = [edge for edge in graph.edges if set(edge) != {u, v}]
    arcs = [arc for arc in graph.arcs if set(arc) != {u, v}]
    options = [(edges, arcs), ([*edges, (u, v)], arcs)]
    options += [(edges, [*arcs, arc]) for arc in ((u, v), (v, u))]
    graphs = [MixedGraph(graph.vertices, *option) for option in options]
    return chance.choice([other for other in graphs if other != graph])


def intervals_with_twins(count, points, chance):
    """Intervals whose ends gather on both sides of a few `points`, in a random order at each."""
    intervals = {}
    for name in range(count):
        first = chance.randrange(points)
        last = min(first + chance.choice([0, 0, 1, 2]), points - 1)
        intervals[name] = first - chance.random() / 2, last + chance.random() / 2
    return intervals


def random_intervals(count, chance):
    """Short and long intervals under shuffled names, with many common endpoints."""
    room = chance.choice([count // 2 + 1, 2 * count, 20 * count])
    reaches = chance.choice([(room,), (room // 4 + 1,), (2, 2, room), (1, room // 8 + 1, room)])
    intervals = {}
    for name in chance.sample(range(count), count):
        centre, reach = chance.randrange(room), chance.choice(reaches)
        intervals[name] = centre - chance.randint(0, reach), centre + chance.randint(1, reach)
    return intervals
