import re
from xml.etree import ElementTree

import networkx as nx
import pytest

from layered_routing import compare, draw, route_channel

NASTY = "<script>&\"'\\\x00\x1b]]>"


def having(svg, name):
    return [e for e in ElementTree.fromstring(svg).iter() if name in e.get("class", "").split()]


def tags(svg):
    return {element.tag.split("}")[1] for element in ElementTree.fromstring(svg).iter()}


def test_a_channel_shows_its_ports_directions_and_junctions():
    routing = route_channel([(0, 10), (0, 30), (60, 40), (70, 70)])
    svg = routing._repr_svg_()
    assert [len(having(svg, name)) for name in ("edge", "port", "junction", "layer")] == [
        4,
        7,
        1,
        2,
    ]
    assert having(svg, "left")[0].get("stroke") != having(svg, "right")[0].get("stroke")
    assert having(svg, "left")[0][0].text == "edge 2: 60 → 40, track 1"
    assert (len(having(svg, "guide")), len(having(routing.to_svg(guides=True), "guide"))) == (0, 1)


def test_a_channel_looks_the_same_at_any_scale():
    def paths(scale):
        svg = route_channel([(0, 2 * scale), (3 * scale, scale)]).to_svg()
        return [path.get("d") for path in having(svg, "route")]

    assert paths(1) == paths(7000) == paths(0.01)


def test_the_forcing_edges_are_highlighted():
    svg = route_channel([(0, 20), (10, 30), (50, 60)]).to_svg(explain=True)
    assert [edge[0].text[:6] for edge in having(svg, "forcing")] == ["edge 0", "edge 1"]


def test_an_arrowhead_ends_on_the_border_and_colours_come_from_attributes():
    graph = nx.DiGraph([("a", "b", {"color": "#ff0000"})])
    graph.nodes["a"]["fillcolor"] = "navy"
    drawing = draw(graph)
    svg = drawing.to_svg()
    tip = re.split("[ ,]", having(svg, "arrowhead")[0].get("points"))[1]
    assert float(tip) == pytest.approx(drawing.nodes["b"].y)
    assert having(svg, "edge")[0].get("color") == "#ff0000"
    assert (having(svg, "node")[0].get("fill"), having(svg, "label")[0].get("fill")) == (
        "navy",
        "white",
    )
    assert ":hover" in svg
    assert having(draw(graph.to_undirected()).to_svg(), "arrowhead") == []


def test_text_stays_text():
    graph = nx.DiGraph([(NASTY, "b", {"label": NASTY, "color": NASTY, "style": NASTY})])
    graph.nodes["b"].update(label=NASTY, fillcolor="url(#elsewhere)", fontcolor=NASTY)
    channel = [{"id": NASTY, "source": 0, "target": 1}]
    for result in (draw(graph), route_channel(channel), compare({NASTY: graph, "other": channel})):
        svg = result.to_svg()
        assert "script" not in tags(svg)
        assert "url(" not in svg
        assert "<script>&" in "".join(ElementTree.fromstring(svg).itertext())
