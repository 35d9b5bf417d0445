from dataclasses import replace
from random import Random

import pytest

from layered_routing import Edge, Node, Port, route_graph, verify
from layered_routing.model.bus import SOURCE
from layered_routing.model.checks import checked_graph
from layered_routing.model.settings import Settings
from layered_routing.stage import own_lines, route
from tests.oracles import drawing_faults


def tangle(seed):
    """Held nodes, with many edges between few ports."""
    rng = Random(seed)
    cells = rng.sample([(x, y) for x in range(3) for y in range(3)], 6)
    nodes = [
        Node(k, 150 * x + 9 * k, 120 * y + 7 * k, 70, 50, ports=[Port("in"), Port("out")])
        for k, (x, y) in enumerate(cells)
    ]
    pairs = sorted({tuple(rng.sample(range(6), 2)) for _ in range(10)})
    return nodes, [Edge(a, b, source_port="out", target_port="in") for a, b in pairs]


def false_paths(drawing):
    return sum("false path" in fault.problem for fault in verify(drawing))


@pytest.mark.filterwarnings("ignore:there is too little room")
def test_no_false_path_is_returned_between_held_nodes(monkeypatch):
    mended = 0
    for seed in range(6):
        nodes, edges = tangle(seed)
        drawing = route_graph(nodes, edges, keep_nodes=True, sides="all")
        assert not false_paths(drawing) and drawing_faults(drawing.to_dict()) == []
        assert [(n.x, n.y) for n in drawing.nodes.values()] == [(n.x, n.y) for n in nodes]
        assert {(r.source_port, r.target_port) for r in drawing.routes} == {("out", "in")}
        with monkeypatch.context() as patch:
            patch.setattr(own_lines, "_MISLEADING", ())
            mended += false_paths(route_graph(nodes, edges, keep_nodes=True, sides="all")) > 0
    assert mended


def test_an_end_that_is_set_apart_gets_its_own_line_at_a_fixed_port():
    hub = Node("hub", 0, 0, 200, 30, ports=[Port("out", side="bottom")])
    leaves = [Node(k, 80 * k, 100, 40, 30) for k in range(3)]
    graph = checked_graph([hub, *leaves], [Edge("hub", k, source_port="out") for k in range(3)])
    drawing = route(replace(graph, apart=frozenset({(2, SOURCE)})), Settings(keep_nodes=True))
    first, second, third = (each.points[0] for each in drawing.routes)
    assert first == second != third and verify(drawing) == []
