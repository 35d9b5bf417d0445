"""ELK's partitions, DOT's lanes and own directions, and a caller's bands on a host's graph."""

import json
import re
from itertools import product
from xml.etree import ElementTree

import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw, verify
from layered_routing.model.outline import box_of

SVG = "{http://www.w3.org/2000/svg}"
LANES = """digraph { lanes=true; node [shape=box]
  subgraph cluster_z { label="Zoo"; style=filled; fillcolor=pink; a; d }
  subgraph cluster_m { label="Mid"; b; subgraph cluster_in { label="Inner"; c } }
  a -> b -> c -> d -> e; {rank=same; a; b} }"""
TURNED = """digraph { %s; node [shape=box]
  subgraph cluster_door { label="Door"; rankdir=LR; proxy -> auth }
  subgraph cluster_back { mail -> store }
  start -> proxy; auth -> mail }"""


def elk(partitions, edges, **options):
    children = [{"id": name, "width": 40, "height": 20} for name in partitions]
    for child in children:
        if partitions[child["id"]] is not None:
            child["layoutOptions"] = {"elk.partitioning.partition": partitions[child["id"]]}
    return {
        "id": "root",
        "layoutOptions": {"elk.partitioning.activate": True, **options},
        "children": children,
        "edges": [{"id": a + b, "sources": [a], "targets": [b]} for a, b in edges],
    }


def test_a_lower_partition_ends_before_a_higher_begins():
    partitions = {"a": 0, "b": "10", "c": 2, "d": 2, "e": 0, "f": None, "g": 10}
    drawing = draw(elk(partitions, ["ab", "cd", "bf", "fa", "ge"]))
    placed = {child["id"]: child for child in json.loads(drawing.export("elk"))["children"]}
    for low, high in (*product("ae", "cd"), *product("cd", "bg")):
        assert placed[low]["x"] + 40 < placed[high]["x"]
    assert verify(drawing) == []


def test_partitions_need_activating():
    nodes = draw(elk({"a": 1, "b": 0}, ["ab"], **{"elk.partitioning.activate": False})).nodes
    assert nodes["a"].x < nodes["b"].x


def test_each_level_has_its_own_partitions():
    inner = elk({"x": 1, "y": 0}, ["xy"]) | {"id": "box"}
    inner["layoutOptions"]["elk.partitioning.partition"] = 0
    graph = elk({"a": 1}, [("a", "box")])
    graph["children"].append(inner)
    drawing = draw(graph)
    assert drawing.nodes["y"].x < drawing.nodes["x"].x
    assert box_of(drawing.clusters[0]).right < drawing.nodes["a"].x
    banded = draw(graph, lanes={"one": ["a"], "two": ["box"]}, stages={"first": ["a"]})
    assert [lane.members for lane in banded.lanes] == [("a",), ("x", "y")]
    assert banded.nodes["y"].x < banded.nodes["x"].x
    assert len(banded.stages) == 2 and verify(banded) == []


def test_a_partition_comes_before_a_layer_constraint():
    graph = elk({"a": 0, "b": 1}, [])
    graph["children"][1]["layoutOptions"]["elk.layered.layering.layerConstraint"] = "FIRST"
    with pytest.warns(LayeredRoutingWarning, match="first or last layer: 'b'"):
        nodes = draw(graph).nodes
    assert nodes["a"].x < nodes["b"].x


def test_a_host_has_no_attributes_for_bands():
    with pytest.raises(LayeredRoutingError, match="list their members"):
        draw(elk({"a": 0}, []), lanes="role")


@pytest.fixture
def graphviz():
    pytest.importorskip("pygraphviz")


def texts(svg):
    found = ElementTree.fromstring(svg).iter(f"{SVG}text")
    return {each.text: each for each in found}


@pytest.mark.parametrize("direction", ["down", "left"])
def test_top_level_clusters_become_lanes_with_their_looks(graphviz, direction):
    drawing = draw(LANES, direction)
    assert [lane.members for lane in drawing.lanes] == [("a", "d"), ("b", "c"), ("e",)]
    assert [cluster.id for cluster in drawing.clusters] == ["cluster_in"]
    assert any({"a", "b"} == set(layer.nodes) for layer in drawing.layers)
    assert verify(drawing) == []
    svg = drawing.to_svg()
    corners = re.search(r'<polygon fill="pink"[^>]* points="([^"]*)"', svg)[1].split()
    xs, ys = zip(*(map(float, corner.split(",")) for corner in corners))
    lane = drawing.lanes[0]
    assert (max(xs) - min(xs), max(ys) - min(ys)) == pytest.approx((lane.width, lane.height), 0.01)
    assert svg.count(">Zoo<") == 1
    assert texts(drawing.to_svg(theme="dark"))["Mid"].get("fill") not in (None, "black")
    again = draw(drawing.export("dot").decode(), keep_nodes=True)
    assert [set(lane.members) for lane in again.lanes] == [set("ad"), set("bc"), set("e")]


def test_the_callers_bands_show_in_graphvizs_picture(graphviz):
    text = 'digraph { a [step=10 by="R&D <é>"]; b [step=9 by="x\\\\"]; a -> b }'
    drawing = draw(text, lanes="by", stages="step")
    assert drawing.nodes["b"].y < drawing.nodes["a"].y and verify(drawing) == []
    shown = texts(drawing.to_svg())
    assert shown["R&D <é>"].get("x") == shown["a"].get("x")
    assert float(shown["9"].get("y")) < float(shown["10"].get("y"))
    assert texts(drawing.to_svg(theme="dark"))["9"].get("fill") not in (None, "black")
    assert "R&D <é>" not in texts(draw(drawing.export("dot").decode()).to_svg())
    with pytest.raises(LayeredRoutingError, match="lanes of its own"):
        draw(LANES, lanes={"more": ["a"]})


def flows(drawing, source, target):
    a, b = box_of(drawing.nodes[source]), box_of(drawing.nodes[target])
    if a.right < b.left and a.center[1] == b.center[1]:
        return "right"
    if a.bottom < b.top:
        return "down"
    return "up" if b.bottom < a.top else None


def test_a_clusters_rankdir_is_followed_only_on_request(graphviz):
    assert flows(draw(TURNED % "rankdir=TB"), "proxy", "auth") == "down"
    asked = TURNED % "rankdir=TB; cluster_rankdir=true"
    for direction in ("down", "up"):
        drawing = draw(asked, direction)
        assert flows(drawing, "proxy", "auth") == "right"
        assert flows(drawing, "mail", "store") == flows(drawing, "start", "proxy") == direction
        assert verify(drawing) == [] and "Door" in texts(drawing.to_svg())


def test_the_lanes_of_dot_keep_their_colours_in_drawio():
    cells = ElementTree.fromstring(draw(LANES.replace("a; d", "color=red; a; d")).export("drawio"))
    style = next(cell.get("style") for cell in cells.iter("mxCell") if cell.get("value") == "Zoo")
    assert {"swimlaneFillColor=#ffc0cbff", "strokeColor=#ff0000"} <= set(style.split(";"))
