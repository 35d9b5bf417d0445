import copy
import pickle
from dataclasses import replace
from types import MappingProxyType

import pytest

from layered_routing import Cluster, Label, Node, Port
from layered_routing.model.drawing import Layer, bounds
from tests.render.by_hand import drawing, nested, route


def test_a_route_is_found_by_its_aliases_but_they_hide_no_edge():
    plain = route("a", "b", (0, 0), (0, 9))
    cut = route("a", "box", (5, 0), (5, 9), key=1, directed=False)
    found = drawing(routes=[cut, plain], _aliases={("a", "b", 1): 0, ("a", "c", 1): 0}).route
    assert found("a", "b", 1) is found("a", "c") is found("c", "a") is found("a", "box") is cut
    assert found("a", "b") is plain
    with pytest.raises(KeyError):
        found("b", "c")


def test_tracks_without_layers_are_never_called_optimal():
    layered = drawing(tracks=2, lower_bound=2, layers=(Layer(0, 9, ("a",)),))
    assert layered.optimal and drawing().optimal
    assert not replace(layered, layers=()).optimal and not replace(layered, tracks=3).optimal


@pytest.mark.parametrize(("style", "count"), [(None, 1), ("invis", 0)])
def test_an_invisible_edge_neither_crosses_nor_branches(style, count):
    fan = drawing(
        routes=[
            route("x", "y", (-9, 5), (9, 5), style=style),
            route("a", "b", (0, 0), (0, 20), source_port="out"),
            route("a", "c", (0, 0), (0, 10), (9, 10), source_port="out", style=style),
            route("a", "d", (0, 0), (0, 15), (9, 15), source_port="out"),
        ]
    )
    assert fan.crossings == count
    assert fan.junctions == {(0, 15): [3]} | ({(0, 10): [2]} if count else {})


def test_the_bounds_cover_titles_ports_and_arrowheads():
    parts = {"title": Label("t", 9, 9, 0, -12), "ports": [Port("p", 50, 9, 6, 6), Port("free")]}
    cluster = Cluster("c", 0, 0, 50, 50, ["a"], **parts)
    routes = [route("a", "a", (-20, 9), (-20, 40))]
    assert bounds(drawing([Node("a", 9, 9, 9, 9)], routes, [cluster])) == (-23.2, -12, 56, 50)
    cluster = replace(cluster, outside_labels=[Label("note", 30, 9, 0, 52)])
    assert bounds(drawing([Node("a", 9, 9, 9, 9)], routes, [cluster])).bottom == 61


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_drawing_that_was_used_can_be_copied(copied):
    used = replace(nested(), nodes=MappingProxyType(nested().nodes), _aliases={("x", "y", None): 0})
    svg, first = used.to_svg(), used.route("x", "y")
    twin = copied(used)
    assert (twin == used, twin.to_svg(), twin.route("x", "y")) == (True, svg, first)
