from itertools import pairwise

import pytest

from layered_routing import draw, verify
from layered_routing.layered import driver
from layered_routing.layered.phases.junctions import clear_junctions


def nearest_crossing(drawing):
    """The least distance along a track from a junction to a line that crosses that track."""
    segments = [sorted(ends) for route in drawing.routes for ends in pairwise(route.points)]
    upright = [(x, top, bottom) for (x, top), (u, bottom) in segments if x == u]
    flat = [(y, left, right) for (left, y), (right, v) in segments if y == v]

    def is_junction(x, y):
        arms = [
            any(at == x and top < y <= bottom for at, top, bottom in upright),
            any(at == x and top <= y < bottom for at, top, bottom in upright),
            any(at == y and left < x <= right for at, left, right in flat),
            any(at == y and left <= x < right for at, left, right in flat),
        ]
        return sum(arms) > 2

    corners = {point for route in drawing.routes for point in route.points[1:-1]}
    return min(
        abs(at - x)
        for x, y in corners
        if is_junction(x, y)
        for level, left, right in flat
        if level == y and left <= x <= right
        for at, top, bottom in upright
        if left < at < right and top < y < bottom and at != x
    )


@pytest.mark.parametrize(
    "edges", ["ae bc bd bf cd cg ci dh ef eh ei fg gi", "ac ad bf bg bi ce cf de df dg di fi gi hi"]
)
def test_a_crossing_moves_away_from_a_junction_and_no_node_moves(edges, monkeypatch):
    edges = [tuple(pair) for pair in edges.split()]
    after = draw(edges)
    monkeypatch.setattr(driver, "PHASES", [p for p in driver.PHASES if p is not clear_junctions])
    before = draw(edges)
    assert nearest_crossing(before) < 12 < nearest_crossing(after)
    assert (after.tracks, after.bends) == (before.tracks, before.bends)
    assert [node.x for node in after.nodes.values()] == [node.x for node in before.nodes.values()]
    assert not verify(after)
