from xml.etree import ElementTree

import pytest

from layered_routing import LayeredRoutingError
from layered_routing.analysis import MixedGraph, intervals_svg, recognize, sat_reduction
from tests.analysis.oracles import graph_of

INTERVALS = {"a": (0, 4), "b": (3, 7), "c": (6, 9.5), "d": (1, 2), "e": (5, 1e9)}


def bars(svg):
    """Each interval's class, and its rectangle as left, right and top."""
    found = {}
    for group in ElementTree.fromstring(svg).find("{*}g[@class='bars']"):
        x, y, width = (float(group.find("{*}rect").get(key)) for key in ("x", "y", "width"))
        found[group.findtext("{*}title").rpartition(": ")[0]] = group.get("class"), x, x + width, y
    return found


def test_the_bars_are_the_intervals_with_higher_colours_further_up():
    drawn = bars(intervals_svg(INTERVALS))
    graph = graph_of(INTERVALS)
    assert graph_of({name: bar[1:3] for name, bar in drawn.items()}) == graph
    assert all(drawn[u][3] > drawn[v][3] for u, v in graph.arcs)
    assert all(drawn[u][3] != drawn[v][3] for u, v in graph.edges)


def test_the_staircase_has_one_bar_in_each_row():
    drawn = bars(intervals_svg(INTERVALS, staircase=True)).values()
    marked = sorted(top for style, _, _, top in drawn if style != "other")
    assert marked == sorted({top for *_, top in drawn})
    assert {style for style, *_ in drawn} == {"step", "clique", "other"}


@pytest.mark.parametrize("proper", [False, True])
def test_gadgets_are_told_apart_and_a_false_clause_sticks_out(proper):
    reduction = sat_reduction([[1, -2], [-1, -2], [2]], proper)
    drawn = bars(reduction.to_svg())
    assert {name: bar[0] for name, bar in drawn.items()} == reduction.roles
    assert min(drawn, key=lambda name: drawn[name][3]) == "s2"
    rows = {bar[3] for bar in drawn.values()}
    assert len(rows) == reduction.colors + 1


def test_names_stay_text():
    name = '</text><script>"&\x00\ud800'
    root = ElementTree.fromstring(intervals_svg({name: (0, 1), ("a", 1): (0, 1)}).encode())
    assert root.find(".//{*}script") is None
    assert any("<script>" in title.text for title in root.iterfind(".//{*}title"))


def test_no_intervals_make_an_empty_picture():
    assert bars(recognize(MixedGraph()).to_svg(staircase=True)) == {}


def test_refusals():
    with pytest.raises(LayeredRoutingError, match="interval 'b': a colour is an integer"):
        intervals_svg(INTERVALS, {"a": 1})
    with pytest.raises(LayeredRoutingError, match="greedy"):
        intervals_svg([(0, 1)], {0: 1}, staircase=True)
    with pytest.raises(LayeredRoutingError, match="no intervals to draw"):
        recognize(MixedGraph("abc", arcs=[("a", "c"), ("b", "c")])).to_svg()
