import random
from itertools import combinations, permutations, product

import networkx as nx
import pytest

from layered_routing import route_channel, verify
from tests.channel.ink import downward, false_paths, ink, paths_of, three_segments_suffice


def any_order(spans):
    """A caller's strategy that takes the last span it may, each on a track of its own."""
    graph = nx.DiGraph(spans.orders())
    graph.add_nodes_from(range(len(spans)))
    order = list(nx.lexicographical_topological_sort(graph, key=lambda v: -v))
    return [order.index(v) + 1 for v in range(len(spans))]


def points(routing):
    return [route.points for route in routing.routes]


def tangle(rng, most):
    width, shift = rng.choice([2, 3, 5, 8]), rng.choice([0, 0, 5])
    count = rng.randint(2, most)
    return [(10 * rng.randint(0, width), 10 * rng.randint(0, width) + shift) for _ in range(count)]


def test_an_edge_leaves_a_straight_line_above_or_joins_it_below():
    routing = route_channel([(0, 10), (0, 20), (20, 20)])
    assert [route.tracks for route in routing.routes] == [(1,), (2,), ()]
    assert routing.optimal


def test_an_edge_between_two_straight_lines_needs_a_dogleg():
    routing = route_channel([(0, 0), (10, 10), (0, 10)])
    assert routing.routes[2].points == [(0, 0), (0, 10), (5, 10), (5, 20), (10, 20), (10, 30)]
    assert verify(routing) == []


def test_sources_with_nested_targets_need_no_dogleg():
    edges = [(10 * s, 10 * t + 5) for s in range(4) for t in range(s + 1)]
    routing = route_channel(edges)
    assert (routing.doglegs, false_paths(downward(edges), points(routing))) == (0, set())


@pytest.mark.parametrize("strategy", ["greedy", "compact", "exact", any_order])
def test_no_strategy_draws_a_false_path(strategy):
    for seed in range(150):
        rng = random.Random(seed)
        edges = tangle(rng, 24)
        routing = route_channel(edges, strategy, rng.choice([0, 0, 6]))
        assert not false_paths(downward(edges), points(routing)), seed
        assert verify(routing) == [], seed
        assert routing.lower_bound <= min(routing.explain().tracks, routing.tracks), seed


def test_a_dogleg_appears_only_where_brute_force_finds_no_other_way():
    grid = list(product((0, 10, 20), repeat=2))
    every = [list(edges) for count in (2, 3, 4) for edges in combinations(grid, count)]
    verdicts = set()
    for edges in every + [sorted(set(tangle(random.Random(seed), 5))) for seed in range(150)]:
        possible = three_segments_suffice(edges)
        assert (route_channel(edges).doglegs == 0) == possible, edges
        verdicts.add(possible)
    assert verdicts == {True, False}


def test_a_complete_net_is_a_tree_also_on_a_cycle():
    net = list(product((0, 20), (10, 30)))
    bent = 0
    for others in ([], [(10, 0)], [(10, 0), (30, 20)], [(10, 0), (10, 20), (30, 0), (30, 20)]):
        routing = route_channel(net + others)
        assert nx.is_tree(ink(points(routing)[:4]).to_undirected())
        bent += len(routing.routes[0].tracks) == 2
    assert bent


def test_verify_finds_the_false_paths_that_a_reader_does():
    verdicts = set()
    for seed in range(60):
        rng = random.Random(seed)
        edges = sorted({(rng.choice([0, 10, 20]), rng.choice([5, 15, 20])) for _ in range(5)})
        edges = sorted({*edges, (20, 20)})
        for order in list(permutations(range(1, len(edges) + 1)))[::17]:
            turns = [[(x, y) for x in e] * (e[0] != e[1]) for e, y in zip(edges, order)]
            paths = paths_of(downward(edges), turns, len(edges))
            routes = [{"source": s, "target": t, "points": p} for (s, t), p in zip(edges, paths)]
            faults = verify({"edges": routes})
            if all("touch" not in fault.problem for fault in faults):
                astray = false_paths(downward(edges), paths)
                named = {
                    ((edges[fault.edges[0]][0], 0), (edges[fault.edges[1]][1], 1))
                    for fault in faults
                    if "false path" in fault.problem
                }
                assert named <= astray
                assert {source for source, _ in named} == {source for source, _ in astray}
                verdicts.add(bool(astray))
    assert verdicts == {True, False}


def test_a_long_zigzag_needs_no_dogleg():
    edges = [(10 * i, 10 * i + step) for i in range(2000) for step in (-5, 5)]
    routing = route_channel(edges)
    assert (routing.doglegs, verify(routing)) == (0, [])
