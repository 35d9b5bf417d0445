"""The simplex, the breaking of cycles and the ranking, against brute force."""

import random
from itertools import product

import networkx as nx
import pytest

from layered_routing import Cluster, Edge, LayeredRoutingWarning, Node
from layered_routing.model.checks import checked_graph
from layered_routing.model.wishes import Wishes
from layered_routing.placement.cycles import back_edges
from layered_routing.placement.ranking import rank
from layered_routing.support.simplex import REQUIRED, Arc, Simplex, longest_paths, minimise
from tests.placement.drawn import digraph, drawn, layers


def cost(x, arcs):
    excesses = ((x[arc.head] - x[arc.tail] - arc.length, arc) for arc in arcs)
    return sum(max(more * arc.too_long, -more * arc.too_short) for more, arc in excesses)


def random_arcs(rng, count, number):
    arcs = []
    for _ in range(number):
        tail, head = rng.sample(range(count), 2)
        if rng.random() < 0.5:
            arcs.append(Arc(*sorted((tail, head)), rng.randint(0, 2), rng.randint(0, 4)))
        else:
            arcs.append(Arc(tail, head, rng.randint(-2, 2), rng.randint(0, 4), rng.randint(0, 4)))
    return arcs


def test_the_simplex_finds_the_least_cost():
    rng = random.Random(0)
    for _ in range(25):
        arcs = random_arcs(rng, 4, rng.randint(1, 7))
        x = longest_paths(4, arcs)
        minimise(x, arcs, 10**6)
        others = product([0], *[range(-6, 7)] * 3)
        assert cost(x, arcs) == min(cost(other, arcs) for other in others), arcs


@pytest.mark.parametrize("late", [0, 10])
def test_the_simplex_agrees_with_the_dual_flow_problem(late):
    """Also if some wishes come only once the others have been solved."""
    rng = random.Random(1)
    for _ in range(20):
        arcs = random_arcs(rng, 30, rng.randint(20, 80))
        x = longest_paths(30, arcs)
        arcs.sort(key=lambda arc: arc.too_short == REQUIRED)
        simplex = Simplex(x, arcs[late:])
        simplex.minimise(10**6)
        for arc in arcs[:late]:
            if arc.too_short == REQUIRED:
                arcs.remove(arc)
            else:
                simplex.add(arc)
                simplex.minimise(10**6)
        dual = nx.MultiDiGraph()
        for tail, head, length, too_long, too_short in arcs:
            dual.add_edge(tail, head, weight=length, capacity=too_long)
            dual.add_edge(head, tail, weight=-length, capacity=min(too_short, 10**6))
        assert cost(x, arcs) == -nx.min_cost_flow_cost(dual)


@pytest.mark.parametrize("budget", [0, 10, 100, 300])
def test_a_spent_budget_leaves_feasible_values(budget):
    arcs = random_arcs(random.Random(2), 30, 80)
    x = longest_paths(30, arcs)
    before = cost(x, arcs)
    minimise(x, arcs, budget)
    assert cost(x, arcs) <= before < REQUIRED


def test_only_edges_on_cycles_are_reversed_and_no_cycle_is_left():
    rng = random.Random(3)
    for _ in range(100):
        edges = [tuple(rng.sample(range(8), 2)) for _ in range(rng.randint(0, 14))]
        back, graph = back_edges(8, edges, ()), nx.DiGraph(edges)
        turned = nx.DiGraph([edge[::-1] if e in back else edge for e, edge in enumerate(edges)])
        assert nx.is_directed_acyclic_graph(turned)
        assert all(nx.has_path(graph, *edges[e][::-1]) for e in back)


@pytest.mark.parametrize(
    ("edges", "expected"),
    [
        ("cb bc cd ab", "abcd"),
        # No node is a source, but one cycle feeds the other.
        ("dc cd ab ba bc", "abcd"),
    ],
)
def test_the_flow_starts_at_the_sources(edges, expected):
    assert layers(drawn(digraph(edges))) == [[name] for name in expected]


def ranked(names, edges, groups=(), **wishes):
    clusters = [Cluster(name, 0, 0, 0, 0, [*members]) for name, members in dict(groups).items()]
    graph = checked_graph([Node(name, 0, 0, 10, 10) for name in names], edges, clusters)
    return rank(graph, Wishes(**wishes))


@pytest.mark.parametrize("seed", range(30))
def test_the_edges_are_as_short_as_the_constraints_allow(seed):
    rng = random.Random(seed)
    same_layer = [[1, 2]] if seed % 3 == 0 else []
    edges = [
        Edge(
            *sorted(rng.sample(range(5), 2)),
            key=key,
            minlen=rng.choice([0, 1, 1, 2]),
            weight=rng.choice([1, 1, 3]),
            constraint=rng.random() < 0.8,
        )
        for key in range(6)
    ]
    binding = [e for e in edges if e.constraint and [e.source, e.target] not in same_layer]

    def length(layer):
        if any(layer[a] != layer[b] for a, b in same_layer):
            return float("inf")
        if any(layer[e.target] - layer[e.source] < e.minlen for e in binding):
            return float("inf")
        return sum(e.weight * (layer[e.target] - layer[e.source]) for e in binding)

    found = ranked(range(5), edges, same_layer=same_layer)
    others = product([0], range(-2, 5), range(-2, 5), range(-2, 7), range(-2, 9))
    assert length(found) == min(map(length, others)) < float("inf")
    assert min(found.values()) == 0


def test_a_cluster_is_kept_short():
    edges = [Edge(*pair) for pair in ("ab", "bc", "cd")]
    assert ranked("abcdx", edges, {"box": "dx"})["x"] == 3
    assert ranked("abcdx", edges)["x"] == 0


def test_an_edge_on_a_cluster_puts_all_its_members_on_one_side():
    edges = [Edge("a", "b"), Edge("s", "box"), Edge("box", "t")]
    assert ranked("tabs", edges, {"box": "ab"}) == {"s": 0, "a": 1, "b": 2, "t": 3}


def test_edges_on_clusters_may_form_a_cycle():
    edges = [Edge("one", "two"), Edge("two", "one"), Edge("one", "a")]
    assert ranked("ab", edges, {"one": "a", "two": "b"}) == {"a": 0, "b": 1}


def test_the_first_and_the_last_layer_hold_nothing_else():
    edges = [Edge("a", "s"), Edge("t", "b"), Edge("a", "b")]
    found = ranked("abstx", edges, first=["s"], last=["t"])
    assert (found["s"], found["a"], found["b"], found["t"]) == (0, 1, 2, 3)
    assert found["x"] in (1, 2)


def test_one_layer_cannot_be_both_first_and_last():
    with pytest.warns(LayeredRoutingWarning, match="'a' and 'b' must share a layer"):
        found = ranked("abc", [], first=["a"], last=["b"], same_layer=[["a", "b"]])
    assert found == {"a": 0, "b": 0, "c": 1}
