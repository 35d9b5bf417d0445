import random
from itertools import combinations

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, color_intervals, staircase
from tests.oracles import fewest_colors, textbook_greedy


def random_intervals(seed, most):
    rng = random.Random(seed)
    width = rng.choice([6, 20, 1000])  # narrow ranges make ends coincide
    return [tuple(sorted(rng.sample(range(width), 2))) for _ in range(rng.randint(0, most))]


def overlaps(a, b):
    return a[0] < b[0] <= a[1] < b[1]


def meet(a, b):
    return a[0] <= b[1] and b[0] <= a[1]


def test_the_sweep_gives_the_textbook_colours():
    for seed in range(400):
        intervals = random_intervals(seed, 70)
        assert color_intervals(intervals) == textbook_greedy(intervals)


def test_no_colouring_has_fewer_colours():
    for seed in range(200):
        own = random_intervals(seed, 7)
        fewest = fewest_colors(
            len(own),
            lambda u, v, own=own: meet(own[u], own[v]),
            lambda u, v, own=own: overlaps(own[u], own[v]),
        )
        assert max(color_intervals(own), default=0) == fewest


def test_the_staircase_is_a_clique_of_the_closure_with_every_colour():
    for seed in range(200):
        intervals = random_intervals(seed, 25)
        proof = staircase(intervals)
        arcs = nx.DiGraph()
        arcs.add_nodes_from(range(len(intervals)))
        arcs.add_edges_from(
            (u, v) for u in arcs for v in arcs if overlaps(intervals[u], intervals[v])
        )
        assert [proof.colors[v] for v in proof.clique] == [
            *range(1, max(proof.colors, default=0) + 1)
        ]
        assert not proof.steps or nx.is_path(arcs, proof.steps)
        for u, v in combinations(proof.clique, 2):
            assert meet(intervals[u], intervals[v]) or nx.has_path(arcs, u, v)


@pytest.mark.parametrize(
    ("interval", "cause"),
    [
        ((3, 1), "beyond right end"),
        ((0, float("nan")), "finite"),
        ("ab", "expected"),
        ((1,), "expected"),
    ],
)
def test_a_bad_interval_is_named(interval, cause):
    with pytest.raises(LayeredRoutingError, match=f"interval 1: .*{cause}"):
        color_intervals([(0, 1), interval])
