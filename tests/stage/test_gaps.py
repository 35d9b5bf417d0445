from itertools import pairwise
from random import Random

import networkx as nx
import pytest

from layered_routing import Edge, Node, draw, verify
from layered_routing.layered import Routed
from layered_routing.model.checks import checked_graph
from layered_routing.model.drawing import Layer, route_of
from layered_routing.model.settings import Settings
from layered_routing.stage.draft import Draft
from layered_routing.stage.gaps import part_gaps
from layered_routing.stage.result import drawing_of


def gaps(drawing, axis):
    """How often ink along an axis stops, and goes on in the same line after at most 12 units."""
    lines = sorted(
        (round(p[1 - axis], 1), *sorted((p[axis], q[axis])))
        for route in drawing.routes
        for p, q in pairwise(route.points)
        if p[axis] != q[axis]
    )
    count = 0
    for at, end in {(at, high) for at, _, high in lines}:
        onward = [low for other, low, high in lines if other == at and high > end + 0.01]
        count += bool(onward) and 0.01 < min(onward) - end <= 12
    return count


def drafted(paths, **settings):
    """A draft with these routes, each between two nodes of its own."""
    nodes, edges = [], []
    for k, path in enumerate(paths):
        for name, (x, y), (u, v) in ((f"s{k}", *path[:2]), (f"t{k}", *path[:-3:-1])):
            away = [15 * ((a > b) - (a < b)) for a, b in ((x, u), (y, v))]
            nodes.append(Node(name, x + away[0] - 15, y + away[1] - 15, 30, 30))
        edges.append(Edge(f"s{k}", f"t{k}"))
    graph = checked_graph(nodes, edges)
    routes = {k: route_of(edges[k], path, {}) for k, path in enumerate(paths)}
    routed = Routed(graph, routes, [Layer(-30, 0, ("s0", "s1"))], 2)
    return Draft(routed, Settings(align=True, **settings))


ACROSS = [[(0, 0), (0, 40), (90, 40), (90, 80)], [(100, 0), (100, 40), (190, 40), (190, 80)]]
ALONG = [[(0, 0), (0, 40), (90, 40), (90, 100)], [(-90, 0), (-90, 50), (0, 50), (0, 100)]]


@pytest.mark.parametrize(("paths", "axis"), [(ACROSS, 0), (ALONG, 1)])
def test_a_gap_is_parted_without_a_new_track_or_bend(paths, axis):
    draft = drafted(paths)
    before = drawing_of(draft)
    part_gaps(draft, [])
    after = drawing_of(draft)
    assert (gaps(before, axis), gaps(after, axis)) == (1, 0)
    assert (after.tracks, after.bends, verify(after)) == (before.tracks, before.bends, [])


def test_distances_that_a_host_states_hold():
    draft = drafted(ALONG, firm_spacing=True)
    part_gaps(draft, [])
    assert [list(route.points) for route in drawing_of(draft).routes] == ALONG


def test_crowded_graphs_are_left_with_no_gap():
    for seed in range(30):
        rng = Random(seed)
        graph = nx.MultiDiGraph([rng.sample(range(9), 2) for _ in range(22)])
        drawing = draw(graph, node_size=(40, 30), buses=False)
        assert gaps(drawing, 0) == gaps(drawing, 1) == 0


def test_labels_move_aside_for_a_gap_to_be_parted():
    pytest.importorskip("pygraphviz")
    drawing = draw("""digraph { rankdir=LR; t [shape=record, label="T|<a> id|<b> x|<c> id"]
        t -> t:b [label="0..*"]; t:c -> t:b [label="0..*", dir=back, color=red]
        s -> t:c [label="0..*"] }""")
    assert gaps(drawing, 1) == 0 and verify(drawing) == []
