import re
from itertools import pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest

from layered_routing import Cluster, Node, Port, compare, draw, route_channel
from layered_routing.render.drawing import drawing_svg
from layered_routing.render.options import PictureOptions
from tests.render import by_hand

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


def box(rect):
    x, y, width, height = (float(rect.get(name)) for name in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def test_clusters_are_drawn_from_the_outside_in_with_titles_and_ports():
    svg = by_hand.nested().to_svg()
    outer, inner = having(svg, "border")
    assert (box(outer), box(inner)) == ((20, 55, 220, 320), (40, 90, 180, 190))
    assert int(inner.get("fill")[1:], 16) < int(outer.get("fill")[1:], 16)
    assert [box(port) for port in having(svg, "port")] == [(216, 146, 224, 154)]
    usual, given = having(svg, "title")
    assert (usual.text, given.text, given.get("x")) == ("Out", "In", "156")
    assert float(usual.get("x")) < 50 and 95 < float(given.get("y")) < 109


@pytest.mark.filterwarnings("ignore:.*does not fit its box")
def test_at_any_depth_a_cluster_differs_from_its_parent_and_stays_pale():
    clusters = [Cluster(k, -k, -k, 9 + 2 * k, 9 + 2 * k, [k - 1]) for k in range(1, 101)]
    svg = by_hand.drawing([Node(0, 0, 0, 9, 9)], clusters=clusters).to_svg()
    fills = [rect.get("fill") for rect in having(svg, "border")]
    assert len(fills) == 100 and all(a != b for a, b in pairwise(fills))
    assert min(fills) > "#e0"


def test_clusters_that_overlap_do_not_hide_each_other():
    nodes = [Node(name, 40 * k, 0, 20, 20) for k, name in enumerate("abc")]
    clusters = [Cluster("ab", -5, -5, 70, 30, "ab"), Cluster("bc", 35, -9, 70, 30, "bc")]
    svg = by_hand.drawing(nodes, clusters=clusters).to_svg()
    assert [rect.get("fill") == "none" for rect in having(svg, "border")] == [False, True]


def test_both_ends_have_their_arrowheads_and_labels():
    svg = by_hand.nested().to_svg()
    tips = [head.get("points").split()[0] for head in having(svg, "arrowhead")]
    assert sorted(tips) == ["110,130", "110,260", "110,30", "260,150"]
    assert [label.text for label in having(svg, "end-label")] == ["1", "n"]
    assert having(svg, "edge")[0][0].text == "a ↔ b"


def test_only_a_label_on_its_line_has_a_backing_in_the_tint_of_its_cluster():
    svg = by_hand.nested().to_svg()
    (backing,) = having(svg, "backing")
    assert box(backing) == (89, 209, 131, 225)
    assert backing.get("fill") == having(svg, "border")[0].get("fill")
    # Painted after every line, which matters where edges have common ink.
    assert [part.get("class") for part in having(svg, "edge")[-1]][-2:] == ["backing", "label"]


@pytest.mark.parametrize(("way", "tips"), [("none", ""), ("back", "a"), ("both", "ab")])
def test_arrowheads_are_where_the_host_has_them(way, tips):
    drawing = draw(f"digraph {{ a -> b [dir={way}] }}")
    ends = dict(zip("ab", (drawing.routes[0].points[k][1] for k in (0, -1))))
    heads = having(drawing_svg(drawing, PictureOptions()), "arrowhead")
    found = [float(re.split("[ ,]", head.get("points"))[1]) for head in heads]
    assert found == pytest.approx([ends[tip] for tip in tips], abs=0.01)


def test_the_fields_of_a_record_are_not_painted_over():
    ports = [Port("field", 0, 0, 60, 20, side="left"), Port("pin", 52, 26, 8, 8, side="right")]
    svg = by_hand.drawing([Node("a", 0, 0, 60, 40, ports=ports)]).to_svg()
    assert [box(port) for port in having(svg, "port")] == [(52, 26, 60, 34)]
