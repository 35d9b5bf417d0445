"""A bus only where it reads as one."""

from itertools import combinations, pairwise

import pytest

from layered_routing import draw, verify


def share_ink(a, b):
    def overlap(p, q, r, s):
        extents = [
            min(max(p[k], q[k]), max(r[k], s[k])) - max(min(p[k], q[k]), min(r[k], s[k]))
            for k in (0, 1)
        ]
        return min(extents) >= 0 and max(extents) > 0

    return any(overlap(*one, *two) for one in pairwise(a.points) for two in pairwise(b.points))


def on_buses(drawing):
    pairs = (pair for pair in combinations(drawing.routes, 2) if share_ink(*pair))
    return {route.source + route.target for pair in pairs for route in pair}


@pytest.mark.parametrize(
    ("arrows", "shared"),
    [("forward", "ab ac ad ax ay"), ("none", "ab ac ad"), ("both", "ab ac ad")],
)
def test_a_trunk_without_one_direction_reaches_only_the_next_layer(arrows, shared):
    drawing = draw(f"digraph {{ edge [dir={arrows}]; a -> {{b c d x y}}; b -> x; d -> y }}")
    assert on_buses(drawing) == set(shared.split())


def test_wrapped_leaves_keep_their_trunk_without_arrowheads():
    leaves = " ".join(f"leaf{k}" for k in range(40))
    drawing = draw(f"graph {{ hub -- {{{leaves}}} }}", aspect=1)
    assert len(drawing.layers) > 2 and len(on_buses(drawing)) == 40


@pytest.mark.parametrize(("second", "together"), [("first", True), ("second", False)])
def test_parallel_edges_share_a_trunk_only_if_their_labels_agree(second, together):
    edges = [(name, "end", "other") for name in "abc"]
    drawing = draw([*edges, ("d", "end", "first"), ("d", "end", second), ("d", "a")])
    assert share_ink(*drawing.routes[3:5]) == together
    assert share_ink(*drawing.routes[:2]) and not verify(drawing)
