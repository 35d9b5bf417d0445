"""Packing the unconnected parts and wrapping fans, so that a drawing fits a page."""

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from tests.oracles import crossing_count
from tests.placement.drawn import DIRECTIONS, along, drawn, layers, lines, middle, size, standing

LEAVES = [f"leaf{k:02}" for k in range(36)]
FAN = [("hub", leaf) for leaf in LEAVES]
PAIRS = [(f"a{k:02}", f"b{k:02}") for k in range(36)]
TAILS = [tail for tail, _ in PAIRS]


def dot(edges, statements=""):
    return f"digraph {{ {' '.join(f'{a} -> {b}' for a, b in edges)} {statements} }}"


def missing_its_aspect(graph, **options):
    with pytest.warns(LayeredRoutingWarning, match="must stay in one layer"):
        return draw(graph, aspect=1, **options)


def page_scale(drawing):
    width, height = size(drawing)
    return min(1200 / width, 800 / height)


def in_reading_order(drawing, names):
    found = lines(drawing, names, drawing.direction in ("down", "up"))
    return len(found) > 1 and [name for line in found for name in line] == names


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("written", [list, dot])
def test_unconnected_parts_are_packed_in_the_written_order(written, direction):
    drawing = drawn(written(PAIRS), direction)
    assert page_scale(drawing) > 0.9 and in_reading_order(drawing, TAILS)
    assert all(along(drawing, a) < along(drawing, b) for a, b in PAIRS)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("edges", [FAN, [edge[::-1] for edge in FAN], dot(FAN)])
def test_a_wide_fan_is_wrapped_into_rows_on_one_bus(edges, direction):
    drawing = drawn(edges, direction)
    assert page_scale(drawing) > 0.9 and in_reading_order(drawing, LEAVES)
    assert crossing_count(drawing.to_dict()) == 0
    assert len({route.points[0 if route.source == "hub" else -1] for route in drawing.routes}) == 1


@pytest.mark.parametrize("edges", [FAN[:8], PAIRS[:8]])
def test_what_fits_a_page_is_left_alone(edges):
    assert len(layers(drawn(edges))) == 2


def test_a_shape_that_would_not_enlarge_the_text_is_left_alone():
    tall = [*nx.path_graph(40).edges, *((39, leaf) for leaf in LEAVES[:20])]
    assert layers(drawn(tall))[-1] == LEAVES[:20]


@pytest.mark.parametrize("edges", [FAN, PAIRS])
def test_reshaping_can_be_turned_off(edges):
    assert len(layers(drawn(edges, aspect=False))) == 2
    assert len(layers(drawn(dot(edges, "aspect=false")))) == 2
    assert len(layers(drawn(dot(edges, "aspect=1"), aspect=False))) == 2


@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize("edges", [FAN, PAIRS])
@pytest.mark.parametrize("aspect", [0.5, 1, 3])
def test_aspect_asks_for_a_shape(edges, aspect, direction):
    width, height = size(drawn(edges, direction, aspect=aspect))
    assert aspect / 1.7 < width / height < aspect * 1.7


def test_a_ratio_is_height_over_width():
    expected = layers(drawn(dot(PAIRS), aspect=0.5))
    assert layers(drawn(dot(PAIRS, "ratio=2"))) == expected != layers(drawn(dot(PAIRS)))
    assert layers(drawn(dot(PAIRS, "aspect=0.5 ratio=fill"))) == expected


@pytest.mark.parametrize("aspect", [0, -1, "wide", float("nan"), float("inf")])
def test_a_bad_aspect_is_refused(aspect):
    with pytest.raises(LayeredRoutingError, match="aspect"):
        draw(FAN, aspect=aspect)


def test_a_bad_aspect_in_dot_gets_a_warning():
    with pytest.warns(LayeredRoutingWarning, match="aspect .* not 'wide'"):
        draw("digraph { aspect=wide a }")


@pytest.mark.parametrize(("edges", "row"), [(FAN, LEAVES), (PAIRS, TAILS)])
def test_reshaping_keeps_the_layers_that_the_author_stated(edges, row):
    assert row in layers(missing_its_aspect(edges, same_layer=[row]))
    for rank in ("same", "max" if edges is FAN else "min"):
        assert row in layers(missing_its_aspect(dot(edges, f"{{rank={rank} {' '.join(row)}}}")))


def test_reshaping_keeps_ordering_and_minlen():
    drawing = missing_its_aspect(dot(FAN, "ordering=out"))
    assert standing(drawing, LEAVES[::-1]) == LEAVES
    drawing = drawn(dot(FAN, "hub -> far [minlen=3] hub -> x -> y"), aspect=1)
    assert along(drawing, "far") > along(drawing, "y")


def test_without_buses_a_fan_stays_in_one_row():
    assert layers(drawn(FAN, buses=False))[1] == LEAVES


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    ("statements", "rows"),
    [
        ("packmode=array_3", ["abc", "def"]),
        ("packmode=array_2", ["ab", "cd", "ef"]),
        ("packmode=array", ["abc", "def"]),
        ("packmode=array_c2", ["ace", "bdf"]),
        ("packmode=array_u3 a [sortv=3] b [sortv=2] c [sortv=1]", ["def", "cba"]),
    ],
)
def test_packmode_array_makes_a_grid(statements, rows, direction):
    drawing = drawn(f"digraph {{ a b c d e f {statements} }}", direction)
    assert ["".join(row) for row in lines(drawing, "abcdef", 1)] == rows


def test_pack_states_the_gap_between_parts_or_turns_packing_off():
    drawing = drawn("digraph { pack=100 packmode=array_2 a b }")
    a, b = drawing.nodes.values()
    assert middle(b)[0] - middle(a)[0] - a.width >= 100
    assert len(layers(drawn(dot(PAIRS, "pack=false")))) == 2
