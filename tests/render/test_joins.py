"""Round corners and curved joins, judged by the geometry of the paths in our SVG."""

import re
from itertools import pairwise
from math import dist

import networkx as nx
import pytest

from layered_routing import (
    Edge,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Node,
    draw,
    route_graph,
)
from layered_routing.cli import main
from tests.render import by_hand
from tests.render.by_hand import route
from tests.render.test_pictures import having


def pieces(svg, name="line"):
    """The lines and the cubic curves of some paths, each as its points."""
    found = []
    for path in having(svg, name):
        for letter, numbers in re.findall(r"([MLC])([^MLC]+)", path.get("d")):
            points = [tuple(map(float, word.split(","))) for word in numbers.split()]
            if letter == "M":
                (last,) = points
            else:
                found.append((last, *points))
                last = points[-1]
    return found


def bends(*routes, **options):
    svg = by_hand.drawing([], routes).to_svg(**options)
    return {(piece[0], piece[-1]) for piece in pieces(svg) if len(piece) == 4}


def dots(*routes, **options):
    svg = by_hand.drawing([], routes).to_svg(**options)
    return [(float(dot.get("cx")), float(dot.get("cy"))) for dot in having(svg, "junction")]


def joining(x, y=50):
    return route(x, "hub", (x, 0), (x, y), (100, y), (100, 120), target_port="in")


def test_branches_curve_into_the_trunk_in_the_direction_that_they_travel():
    routes = joining(20), joining(60), joining(160)
    assert bends(*routes) == {
        ((20, 38), (32, 50)),
        ((60, 38), (72, 50)),
        ((88, 50), (100, 62)),
        ((160, 38), (148, 50)),
        ((112, 50), (100, 62)),
    }
    # Nothing joins the two sides, which would read as an edge from one source to another.
    lines = [piece for piece in pieces(by_hand.drawing([], routes).to_svg()) if len(piece) == 2]
    assert not any(min(a[0], b[0]) < 100 < max(a[0], b[0]) for a, b in lines)
    assert dots(*routes) == []


def test_square_corners_have_a_dot_at_each_junction():
    routes = joining(20), joining(60), joining(160)
    assert bends(*routes, corners="square") == set()
    assert sorted(dots(*routes, corners="square")) == [(60, 50), (100, 50)]


def test_routes_that_take_one_turn_share_the_curve_of_the_one_with_least_room():
    found = bends(joining(20), joining(86))
    assert {bend for bend in found if bend[1][0] == 100} == {((93, 50), (100, 57))}


@pytest.mark.parametrize("stub", [9, 12, 15, 18, 40])
def test_a_line_runs_straight_before_its_arrowhead(stub):
    ((_, (_, y)),) = bends(route("a", "b", (0, 0), (50, 0), (50, stub)))
    arrowhead = 8
    assert 0 < y <= min(12, stub - arrowhead)
    assert stub < 15 or stub - arrowhead - y >= 2


def test_only_a_join_that_is_too_tight_to_curve_keeps_a_dot():
    trunk = route("a", "b", (0, 0), (0, 100), source_port="out")

    def branch(length):
        return route("a", "c", (0, 0), (0, 50), (length, 50), source_port="out")

    assert dots(trunk, branch(10)) == [(0, 50)] and dots(trunk, branch(15)) == []


def test_a_short_jog_is_one_long_curve_that_never_flattens():
    svg = by_hand.drawing([], [route("a", "b", (0, 0), (0, 50), (4, 50), (4, 100))]).to_svg()
    _, first, second, _ = pieces(svg)
    assert (first[0], first[-1], second[-1]) == ((0, 43), (2, 50), (4, 57))
    samples = [at(curve, step / 4) for curve in (first, second) for step in range(4)]
    assert all(0 <= u - x < v - y for (x, y), (u, v) in pairwise(samples))


def test_a_large_drawing_has_wider_curves_where_nothing_lies_in_the_corner():
    turning = route("a", "b", (0, 0), (0, 3000), (500, 3000))
    assert bends(turning) == {((0, 2968), (32, 3000))}
    inside = Node("near", 8, 2960, 60, 30)
    (curve,) = (p for p in pieces(by_hand.drawing([inside], [turning]).to_svg()) if len(p) == 4)
    assert 7 < curve[-1][0] < 32
    assert min(dist(at(curve, step / 20), (8, 2990)) for step in range(21)) > 5.9


@pytest.mark.parametrize("seed", range(3))
def test_no_curve_comes_near_a_node_or_a_label(seed):
    graph = nx.DiGraph(edge for edge in nx.gnm_random_graph(40, 70, seed).edges)
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[::3], "text"), "label")
    drawing = draw(graph, node_size=(140, 40))
    curves = [piece for piece in pieces(drawing.to_svg()) if len(piece) == 4]
    usual_chord = dist((0, 7), (7, 0))
    assert max(dist(curve[0], curve[-1]) for curve in curves) > 2 * usual_chord
    boxes = [*drawing.nodes.values(), *(way.label for way in drawing.routes if way.label)]
    for x, y in (at(curve, step / 8) for curve in curves for step in range(1, 8)):
        assert not any(-1 < x - b.x < b.width + 1 and -1 < y - b.y < b.height + 1 for b in boxes)


def test_a_hop_takes_its_room_from_the_corner():
    turning = route("a", "b", (0, 0), (0, 50), (90, 50))
    crossing = route("c", "d", (8, 0), (8, 100))
    found = bends(turning, crossing, jumps=True)
    assert found == {((0, 45.75), (4.25, 50)), ((4.25, 50), (11.75, 50))}


def at(piece, t):
    while len(piece) > 1:
        piece = [tuple(p + t * (q - p) for p, q in zip(a, b)) for a, b in pairwise(piece)]
    return piece[0]


def heading(a, b):
    return (b[0] > a[0]) - (b[0] < a[0]), (b[1] > a[1]) - (b[1] < a[1])


def smooth_ends(start, steps):
    """Where all the ways end that leave a point with a heading, and never turn sharply."""
    following = [
        (step[-1], heading(*step[-2:])) for step in steps if (step[0], heading(*step[:2])) == start
    ]
    return {end for state in following for end in smooth_ends(state, steps)} or {start[0]}


@pytest.mark.parametrize("seed", range(8))
def test_every_smooth_way_is_an_edge_and_no_ink_is_painted_twice(seed):
    graph = nx.DiGraph(edge for edge in nx.gnm_random_graph(12, 26, seed).edges)
    drawing = draw(graph, "right" if seed % 2 else "down")
    assert drawing.junctions
    painted = pieces(drawing.to_svg())
    ends = {point for piece in painted for point in (piece[0], piece[-1])}
    steps = [piece for piece in painted if len(piece) == 4]
    for a, b in (piece for piece in painted if len(piece) == 2):
        on = [point for point in ends if dist(a, point) + dist(point, b) < dist(a, b) + 1e-9]
        steps += pairwise(sorted(on, key=lambda point, a=a: dist(a, point)))
    steps += [step[::-1] for step in steps]
    assert len(set(steps)) == len(steps)
    tips = {route.points[-1]: route.target for route in drawing.routes}
    shown = set()
    for way in drawing.routes:
        start = tuple(round(value, 2) for value in way.points[0]), heading(*way.points[:2])
        for end in smooth_ends(start, steps):
            shown |= {(way.source, tips[tip]) for tip in tips if dist(tip, end) < 7.3}
    assert shown == set(graph.edges)


def test_corners_are_chosen_in_python_on_the_command_line_and_in_dot(tmp_path):
    text = "digraph { a -> {b c d} }"
    drawing, square = draw(text), draw(text.replace("{", "{ corners=square;", 1))
    assert square.to_svg() == drawing.to_svg(corners="square") != drawing.to_svg()
    assert square.to_svg(corners="round") == drawing.to_svg()
    assert drawing.export("json", corners="square") == drawing.export("json")
    source, first, second = (tmp_path / name for name in ("in.txt", "a.svg", "b.svg"))
    source.write_text("a,b\na,c\na,d")
    main(["draw", str(source), "--corners", "square", "-o", str(first)])
    draw(source).save(second, corners="square")
    assert first.read_text() == second.read_text() != draw(source).to_svg()


def test_unknown_corners_are_refused_and_in_dot_warned_of():
    drawing = by_hand.nested()
    for call in (drawing.to_svg, drawing.plot):
        with pytest.raises(LayeredRoutingError, match="corners must be one of round, square"):
            call(corners="oval")
    with pytest.warns(LayeredRoutingWarning, match="corners must be round or square, not 'oval'"):
        draw("digraph { corners=oval; a -> b }").to_svg()


@pytest.mark.parametrize("direction", ["down", "right"])
def test_the_tracks_leave_every_corner_its_whole_radius(direction):
    nodes = [Node(k, *(100 * k, 0)[:: 1 if direction == "down" else -1], 40, 40) for k in range(4)]
    nodes.append(Node("hub", *(150, 41)[:: 1 if direction == "down" else -1], 40, 40))
    edges = [Edge(k, "hub") for k in range(4)]
    drawing = route_graph(nodes, edges, direction=direction, buses=True, layer_spacing=0)
    curves = [piece for piece in pieces(drawing.to_svg()) if len(piece) == 4]
    assert len(curves) == 6
    assert all(dist(curve[0], curve[-1]) > 7 * 2**0.5 - 0.02 for curve in curves)


def test_graphviz_shows_a_dotted_join_with_more_dots_and_the_rest_with_as_many():
    def paths(style):
        svg = draw(f"digraph {{ edge [style={style}]; a -> {{b c d e}} }}").to_svg()
        found = re.findall(r'<path [^>]* d="M([^"]*)"/>', svg)
        return [[tuple(map(float, w.split(","))) for w in re.split("[C ]", d)] for d in found]

    added = [path for path in paths("dotted") if path not in paths("dashed")]
    assert len(added) >= 4
    assert all(dist(path[0], path[-1]) < 21 and path[0][0] != path[-1][0] for path in added)


@pytest.mark.parametrize(
    "other",
    [
        [(-100, 2986), (10, 2986), (10, 3100)],  # it turns within the corner, and crosses both arms
        [(10, 0), (10, 3014), (500, 3014)],  # it runs beside both arms, and changes sides
    ],
)
def test_two_lines_that_cross_where_both_turn_do_so_at_right_angles(other):
    turning = route("a", "b", (0, 0), (0, 3000), (500, 3000))
    svg = by_hand.drawing([], [turning, route("c", "d", *other)]).to_svg()
    first, second = (piece for piece in pieces(svg) if len(piece) == 4)
    # They cross at (10, 3000), where both must be straight.
    assert max(x for x, _ in first) <= 10
    assert max(y for _, y in second) <= 3000 or min(y for _, y in second) >= 3000
