"""Common ink shows the graph's edges, all of them, and no others."""

from dataclasses import replace
from random import Random

import pytest

from layered_routing import (
    Edge,
    LayeredRoutingWarning,
    Node,
    Port,
    draw,
    route_graph,
    verify,
)
from tests.ink_reader import misreadings

SIDE_PORTS = [Port("in", 0, 20, side="left"), Port("out", 100, 20, side="right")]
HEADS = {
    "forward": (False, True),
    "back": (True, False),
    "both": (True, True),
    "none": (False, False),
}


def arrows(random):
    """The kinds of edge that one graph has: a single one, or a mix."""
    return random.choice([["forward"], ["forward"], ["none"], ["both"], ["forward", *HEADS]])


def edge_between(source, target, kind, **more):
    tail, head = HEADS[kind]
    return Edge(source, target, source_arrow=tail, directed=head, **more)


def with_side_ports(seed):
    random = Random(seed)
    nodes = [
        Node(f"{i}{j}", 220 * j, 100 * i + random.choice([0, 0, 15]), 100, 40, ports=SIDE_PORTS)
        for i in range(3)
        for j in range(2)
    ]
    kinds, pairs = arrows(random), [(f"{i}0", f"{k}1") for i in range(3) for k in range(3)]
    chosen = random.sample(pairs, random.randint(3, 5))
    chosen += chosen[: random.randrange(2)]
    ports = {"source_port": "out", "target_port": "in"}
    return nodes, [edge_between(*pair, random.choice(kinds), **ports) for pair in chosen]


def in_layers(seed):
    random = Random(seed)
    nodes = [Node(f"{i}{j}", 150 * i, 120 * j, 90, 30) for i in range(3) for j in range(3)]
    kinds = arrows(random)
    ends = ((random.randrange(3), random.randrange(3), random.randrange(2)) for _ in range(14))
    return nodes, [edge_between(f"{i}{j}", f"{k}{j + 1}", random.choice(kinds)) for i, k, j in ends]


def reads_true(drawing):
    return misreadings(drawing.to_dict()) == [] and verify(drawing) == []


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("options", [{"keep_nodes": True}, {"direction": "right", "buses": True}])
def test_side_ports_with_any_arrows(seed, options):
    assert reads_true(route_graph(*with_side_ports(seed), **options))


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("options", [{"buses": True}, {"merge_ports": True}])
def test_buses_with_any_arrows(seed, options):
    assert reads_true(route_graph(*in_layers(seed), **options))


def test_verify_agrees_with_the_reader_when_arrows_are_changed_afterwards():
    verdicts = set()
    for seed in range(40):
        nodes, edges = in_layers(seed)
        plain = [replace(edge, source_arrow=False, directed=True) for edge in edges]
        data = route_graph(nodes, plain, merge_ports=True).to_dict()
        tail, head = HEADS[Random(seed).choice(list(HEADS))]
        for edge in data["edges"]:
            edge |= {"source_arrow": tail, "directed": head}
        verdicts.add(misleads := bool(misreadings(data)))
        assert misleads == any(not fault.blemish for fault in verify(data))
    assert verdicts == {False, True}


def test_parallel_edges_at_ports_without_room_are_one_line_with_a_warning():
    nodes = [
        Node("a", 0, 0, 60, 30, ports=[Port("p", 28, 30, 4, 4)]),
        Node("b", 0, 90, 60, 30, ports=[Port("p", 28, -4, 4, 4)]),
    ]
    with pytest.warns(LayeredRoutingWarning, match="parallel edges are one line"):
        drawing = route_graph(nodes, [Edge("a", "b", source_port="p", target_port="p")] * 3)
    assert len({route.points for route in drawing.routes}) == 1


RECORDS = 'node [shape=record, label="<l> left|<m> middle|<r> right"];'


@pytest.mark.parametrize(
    "body",
    [
        "{a b c} -> d; e -> d [dir=both]",
        "a -> {b c d}; a -> e [dir=none]",
        "edge [dir=none]; {a b} -> {x y z}",
        RECORDS + "a:m -> b:r; a:m -> b:r",
        RECORDS + "a:s -> b; a:m -> c",
        "p [shape=point]; {rank=same; a; p} a -> p; b -> p",
    ],
)
def test_dot_reads_true(body):
    assert reads_true(draw(f"digraph {{ {body} }}"))


def test_colours_meet_a_point_on_different_sides():
    drawing = draw(
        "digraph { p [shape=point]; a -> p [color=blue]; b -> p; c -> p [style=dashed] }"
    )
    assert len({route.points[-1] for route in drawing.routes}) == 3 and reads_true(drawing)


def test_a_line_through_an_invisible_point_has_no_visible_break():
    first, second = draw("digraph { p [shape=point, style=invis, width=0]; a -> p -> b }").routes
    assert second.points[0] == pytest.approx(first.points[-1], abs=0.11)


def test_edges_of_two_colours_start_at_their_inner_cell():
    cell = '<td width="30" height="30" fixedsize="true"{}>x</td>'
    rows = "".join(
        f"<tr>{cell.format('')}{cell.format(port)}{cell.format('')}</tr>"
        for port in ("", ' port="p"', "")
    )
    table = f'<table border="0" cellborder="1" cellspacing="0">{rows}</table>'
    drawing = draw(
        f"digraph {{ t [shape=plain, label=<{table}>]; t:p -> a; t:p -> b [color=red] }}"
    )
    node, starts = drawing.nodes["t"], {route.points[0] for route in drawing.routes}
    assert len(starts) == 2
    assert all(30 <= x - node.x <= 60 and y - node.y == pytest.approx(60) for x, y in starts)


def test_an_edge_that_returns_beside_one_between_fixed_ports_does_not_cross_it():
    top, bottom = [Port("n", 30, 0)], [Port("s", 30, 30)]
    nodes = [Node("a", 40, 0, 60, 30, ports=bottom), Node("b", 0, 90, 60, 30, ports=top)]
    edges = [Edge("a", "b", source_port="s", target_port="n"), Edge("b", "a")]
    assert route_graph(nodes, edges).crossings == 0


def test_three_edges_between_side_ports_are_no_h():
    places = {"a": (0, 0), "b": (0, 100), "x": (220, 0), "y": (220, 100)}
    nodes = [Node(name, x, y, 100, 40, ports=SIDE_PORTS) for name, (x, y) in places.items()]
    edges = [Edge(*pair, source_port="out", target_port="in") for pair in ("ax", "ay", "by")]
    drawing = route_graph(nodes, edges, keep_nodes=True)
    assert reads_true(drawing) and [len(route.points) for route in drawing.routes] == [2, 6, 2]


def test_a_port_with_more_looks_than_room_still_parts_edges_with_and_without_arrows():
    shapes = ["none", "normal", "dot", "box", "inv", "tee", "vee", "crow", "odot", "diamond"]
    edges = "".join(f"{shape} -> z [arrowtail={shape}];" for shape in shapes)
    drawing = draw(f"digraph {{ edge [dir=back, samehead=h]; {edges} }}")
    assert len({route.points[-1] for route in drawing.routes}) == 2 and reads_true(drawing)
