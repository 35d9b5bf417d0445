import json
import re
from itertools import combinations, pairwise
from math import dist

import pytest

from layered_routing import Edge, Node, Port, draw, route_graph, verify
from tests.oracles import distance_to_path

pytest.importorskip("pygraphviz")


def drawn(body, **options):
    drawing = draw(f"digraph {{ node [shape=box]; {body} }}", **options)
    assert verify(drawing) == []
    return drawing


def starts(drawing):
    return len({route.points[0] for route in drawing.routes})


def test_the_graph_turns_buses_off_and_the_caller_has_the_last_word():
    fan = "root -> {a b c d e}"
    assert starts(drawn(fan)) == starts(drawn(f"buses=false; {fan}", buses=True)) == 1
    assert starts(drawn(f"buses=false; {fan}")) == starts(drawn(fan, buses=False)) == 5


def test_the_arrowheads_at_either_end_keep_edges_apart():
    heads = ["normal", "empty", "dot"]
    assert starts(drawn("".join(f"root -> {h} [arrowhead={h}];" for h in heads))) == 3
    assert starts(drawn("".join(f"root -> {h} [dir=back, arrowtail={h}];" for h in heads))) == 3
    assert starts(drawn("root -> a; root -> b [color=black]; root -> c [style=solid]")) == 1


def test_three_labelled_edges_from_different_layers_keep_their_own_lines():
    body = "a -> b -> {c d}; edge [%s]; {b c d} -> a"
    for attributes, heads in (("label=back", 3), ("", 1)):
        drawing = drawn(body % attributes)
        assert len({drawing.route(name, "a").points[-1] for name in "bcd"}) == heads


def test_the_authors_order_of_children_stands():
    names = "qwertyu"
    for extra in ("", "ordering=out;"):
        drawing = drawn(f"{extra} {' '.join(f'root -> {name};' for name in names)}")
        assert "".join(sorted(names, key=lambda name: drawing.nodes[name].x)) == names


def test_concentrate_draws_opposite_edges_as_one_line():
    drawing = drawn("concentrate=true; a -> b -> c -> a; b -> a; a -> c")
    for there, back in (("ab", "ba"), ("ac", "ca")):
        assert drawing.route(*there).points == drawing.route(*back).points[::-1]
    assert all(not route.source_arrow and route.style is None for route in drawing.routes)
    assert b"invis" not in drawing.export("dot")


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
@pytest.mark.parametrize("arrow", ["hub -> {}", "{} -> hub"])
def test_each_label_lies_by_its_own_branch(arrow, rankdir):
    edges = (f'{arrow.format(f"n{k}")} [label="{k}0.5%\\n{k} calls"];' for k in range(6))
    drawing = drawn(f"rankdir={rankdir}; {' '.join(edges)}")
    assert drawing.tracks == 1
    own_end = slice(-2, None) if arrow.startswith("hub") else slice(2)
    for edge, route in zip(drawing.to_dict()["edges"], drawing.routes):
        others = [other.points for other in drawing.routes if other is not route]
        nearest = min(distance_to_path(edge["label"], points) for points in others)
        assert distance_to_path(edge["label"], route.points) < nearest or len(route.points) == 2
        assert distance_to_path(edge["label"], route.points[own_end]) < 40


@pytest.mark.parametrize("look", ["penwidth=12", 'penwidth=4, color="red:blue:red:blue:red"'])
def test_thick_lines_keep_a_gap_between_their_strokes(look):
    top, low = ("|".join(f"<p{k}>{k}" for k in range(count)) for count in (4, 10))
    wires = " ".join(f"top:p{k} -> low:p{9 - k};" for k in range(4))
    drawing = drawn(
        f'node [shape=record]; edge [{look}, dir=none]; top [label="{top}"]; low [label="{low}"];'
        + wires
    )
    pieces = [[*pairwise(route.points)] for route in drawing.routes]
    for one, other in combinations(pieces, 2):
        for (a, b), (c, d) in ((p, q) for p in one for q in other):
            for k in (0, 1):
                (low, high), (start, end) = (
                    sorted((a[1 - k], b[1 - k])),
                    sorted((c[1 - k], d[1 - k])),
                )
                if a[k] == b[k] and c[k] == d[k] and low < end and start < high:
                    assert abs(a[k] - c[k]) >= 12 + 2


SIDE_ROADS = "a -> x -> y -> d; b -> z -> e; b -> w -> c; c -> {u v}; u -> e; v -> e"


@pytest.mark.parametrize("buses", [True, False])
@pytest.mark.parametrize(
    "path", ["a -> b -> c -> d -> e [weight=50]", "node [group=m]; a -> b -> c -> d -> e"]
)
def test_the_main_line_is_one_straight_line(path, buses):
    drawing = drawn(f"{{ {path} }} {SIDE_ROADS}", buses=buses)
    routes = [drawing.route(*ends) for ends in pairwise("abcde")]
    assert len({x for route in routes for x, _ in route.points}) == 1


@pytest.mark.parametrize("weight", ["0", "-3", "heavy", "nan"])
def test_a_weight_that_is_no_positive_number_is_ignored(weight):
    assert len(draw(f'digraph {{ a -> b [weight="{weight}"] }}').routes[0].points) == 2


def test_parents_in_clusters_of_unlike_depth_are_centred():
    families = {"a": "a1 a2 a3 a4", "b": "b1 b2", "c": ""}
    clusters = (f"subgraph cluster_{p} {{ {p} -> {{ {own} }} }}" for p, own in families.items())
    drawing = drawn(f"{' '.join(clusters)} root -> {{ a b c }}")
    for parent in "ab":
        xs = [drawing.nodes[child].x for child in families[parent].split()]
        assert drawing.nodes[parent].x == pytest.approx((min(xs) + max(xs)) / 2)


@pytest.mark.parametrize(
    "body",
    [
        "a:s -> b [color=red]; a:s -> c -> e; a:s -> d [color=blue]; a:s -> e [color=green]",
        "h [shape=hexagon];" + "".join(f'n{k} -> h [color="/set19/{k}"];' for k in range(1, 10)),
    ],
    ids=["strands", "grown polygon"],
)
def test_with_no_edit_nothing_changes(body):
    before = drawn(body)
    for previous in before, json.loads(json.dumps(before.to_dict())):
        after = drawn(body, previous=previous)
        assert [own.points for own in after.routes] == [own.points for own in before.routes]


@pytest.mark.parametrize(
    ("path", "others"),
    [
        (
            "node [group=m]; a -> b -> c -> d -> e",
            "a -> {c x}; c -> {y x e}; y -> {x z}; x -> {d e}",
        ),
        ("a -> b -> c -> d -> e [weight=50]", "{p q} -> {b e}; b -> {d e}; c -> x -> d; p -> d"),
    ],
)
def test_the_main_line_is_one_column_among_trunks_and_edges_that_skip_it(path, others):
    drawing = drawn(f"{{ {path} }} {others}")
    assert len({round(drawing.nodes[name].x, 2) for name in "abcde"}) == 1
    assert all(len(drawing.route(*ends).points) == 2 for ends in pairwise("abcde"))


def test_colours_at_fixed_ports_have_the_back_edge_outermost_and_no_small_steps():
    drawing = drawn(
        """
        node [width=1.5]; edge [tailport=s, headport=n, minlen=2]
        subgraph cluster { test -> body [color=green]; body -> test [color=blue, constraint=false] }
        entry -> test; test -> other [color=orange, minlen=4]; body -> next [color=green]
        { other next } -> exit; entry -> exit [style=invis]
        """
    )
    back, onward = drawing.route("body", "test").points, drawing.route("body", "next").points
    assert (back[0][0] > onward[0][0]) == (back[2][0] > back[0][0])
    shown = [route.points for route in drawing.routes if route.style != "invis"]
    assert min(dist(*segment) for points in shown for segment in pairwise(points)) > 9.9


def test_colours_at_a_port_keep_their_order_when_their_targets_swap_sides():
    nodes = [Node("hub", 100, 0, 80, 30, ports=[Port("out", x=40, y=30)])]
    edges = [Edge("hub", name, source_port="out", color=name) for name in ("red", "blue")]

    def routed(red, previous=None):
        ends = [Node("red", red, 100, 40, 30), Node("blue", 200, 200, 40, 30)]
        return route_graph(nodes + ends, edges, buses=True, keep_nodes=True, previous=previous)

    before = routed(0)
    after = routed(300, before)
    assert verify(after) == [] and after.routes[1].points[0] == before.routes[1].points[0]


def test_the_dots_of_two_trunks_leave_the_track_spacing_clear():
    nodes = [Node(k, 100 * (k % 4), 100 * (k // 4), 60, 30) for k in range(1, 8) if k != 3]
    edges = [Edge(hub, k, color=f"#{hub}00") for hub in (1, 2) for k in range(4, 8)]
    drawing = route_graph(nodes, edges, buses=True)
    upper, lower = sorted({route.points[1][1] for route in drawing.routes if route.points[2:]})
    radius = float(re.search(r'<circle[^>]* r="([\d.]+)"', drawing.to_svg(corners="square"))[1])
    assert lower - upper - 2 * radius == pytest.approx(10 - 1, abs=0.5)
