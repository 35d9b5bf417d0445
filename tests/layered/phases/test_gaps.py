from itertools import combinations, pairwise
from random import Random

import pytest

from layered_routing import Edge, Node, Port, route_graph, verify
from layered_routing.layered import driver
from layered_routing.layered.phases.gaps import widen_gaps


def gaps(drawing):
    """The pairs of horizontal segments on one line that end at most 12 apart."""
    flat = [
        (p[1], min(p[0], q[0]), max(p[0], q[0]))
        for route in drawing.routes
        for p, q in pairwise(route.points)
        if p[1] == q[1]
    ]
    return sum(a[0] == b[0] and 0 < b[1] - a[2] <= 12 for a, b in combinations(sorted(flat), 2))


@pytest.fixture
def with_and_without(monkeypatch):
    def both(nodes, edges, **options):
        with monkeypatch.context() as patch:
            patch.setattr(driver, "PHASES", [p for p in driver.PHASES if p is not widen_gaps])
            without = route_graph(nodes, edges, **options)
        return route_graph(nodes, edges, **options), without

    return both


def test_ports_whose_lines_turn_away_from_each_other_move_apart(with_and_without):
    nodes = [Node("a", 100, 0, 30, 30), Node("b", 0, 100, 30, 30), Node("c", 200, 100, 30, 30)]
    after, before = with_and_without(nodes, [Edge("a", "b"), Edge("a", "c")])
    assert (gaps(before), gaps(after), after.tracks) == (1, 0, 1)
    left, right = (route.points[0][0] for route in after.routes)
    assert left + right == 2 * 115


def test_a_trunk_between_fixed_ports_takes_another_track(with_and_without):
    spans = [(0, 50), (60, 110), (200, 260), (220, 280)]
    top, bottom = (
        [Port(k, span[end], 30 - 30 * end) for k, span in enumerate(spans)] for end in (0, 1)
    )
    nodes = [Node("a", -20, 0, 340, 30, ports=top), Node("b", -20, 100, 340, 30, ports=bottom)]
    edges = [Edge("a", "b", source_port=k, target_port=k) for k in range(len(spans))]
    after, before = with_and_without(nodes, edges)
    assert (gaps(before), gaps(after)) == (1, 0) and after.tracks == before.tracks == 2


@pytest.mark.parametrize("align", [False, True])
def test_gaps_are_parted_at_no_cost_in_tracks_or_crossings(with_and_without, align):
    counts = [0, 0]
    for seed in range(12):
        random = Random(seed)
        nodes = [Node((i, j), 50 * i, 100 * j, 36, 30) for i in range(5) for j in range(3)]
        pairs = {(random.randrange(5), random.randrange(5), random.randrange(2)) for _ in range(18)}
        edges = [Edge((i, j), (k, j + 1)) for i, k, j in sorted(pairs)]
        after, before = with_and_without(nodes, edges, align=align)
        assert after.tracks <= before.tracks and after.crossings <= before.crossings
        assert verify(after) == []
        counts = [counts[0] + gaps(before), counts[1] + gaps(after)]
    assert counts[1] * 4 <= counts[0] and counts[0] >= 4
