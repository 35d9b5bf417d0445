"""Our draw.io files as mxGraph, the library under draw.io, renders them in a browser."""

import json
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from layered_routing import Cluster, Node, draw
from layered_routing.cli import main
from layered_routing.model.graph import SHAPES
from tests.render import by_hand
from tests.render.test_pictures import NASTY
from tests.render.test_pointing import CHROMIUM, Browser

JS = Path(__file__).parents[1] / "js"
SAMPLES = Path(__file__).parents[2] / "samples"
LIBRARY = JS / "node_modules" / "mxgraph" / "javascript" / "mxClient.min.js"


def load_mxgraph(browser):
    setup = "mxLoadResources = mxLoadStylesheets = false;"
    for script in (setup, LIBRARY.read_text(encoding="utf-8"), (JS / "drawio.js").read_text()):
        browser.evaluate(f"{script}\n;0")


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Gives the cells of a drawing's file, by their ids."""
    if not (CHROMIUM and LIBRARY.exists()):
        pytest.skip("needs Chromium and: npm install --prefix tests/js --no-package-lock")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    load_mxgraph(browser)

    def cells(drawing, moves=(), **options):
        arguments = json.dumps([drawing.export("drawio", **options).decode(), moves])
        return {cell["id"]: cell for cell in browser.evaluate(f"openDrawio(...{arguments})")}

    yield cells
    browser.process.communicate(timeout=30)


def of_kind(cells, kind):
    """In the order of the drawing."""
    count = sum(name.startswith(kind) for name in cells)
    return [cells[f"{kind}-{number}"] for number in range(1, count + 1)]


def corners(points):
    """The coordinates of a path's ends and bends."""
    kept = [points[0]]
    for point, after in pairwise(points[1:]):
        if all(abs(kept[-1][axis] - after[axis]) > 0.2 for axis in (0, 1)):
            kept.append(point)
    return [value for point in (*kept, points[-1]) for value in point]


def box(part):
    return pytest.approx([part.x, part.y, part.x + part.width, part.y + part.height], abs=0.02)


def every_shape(direction):
    graph = nx.gnm_random_graph(len(SHAPES), 22, seed=3, directed=True)
    nx.set_node_attributes(graph, dict(enumerate(SHAPES)), "shape")
    graph.add_edge(0, 0, label="again")
    graph.add_edge(1, 4, source_label="1", target_label="n", label="has")
    return draw(graph, direction, clusters={"outer": ["inner", 2], "inner": [3, 5]})


DRAWINGS = {
    "by hand": by_hand.nested,
    "pool": by_hand.pool,
    "down": lambda: every_shape("down"),
    "left": lambda: every_shape("left"),
    "scattered": lambda: draw(nx.petersen_graph(), pos=nx.circular_layout(range(10))),
    "DOT": lambda: draw(SAMPLES / "decision.gv"),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_edges_are_attached_and_keep_their_routes_and_labels(name, opened):
    drawing = DRAWINGS[name]()
    cells = opened(drawing)
    nodes = of_kind(cells, "node")
    assert [cell["box"] for cell in nodes] == [box(node) for node in drawing.nodes.values()]
    ends = {cluster.id: cluster for cluster in drawing.clusters} | dict(drawing.nodes)
    for route, edge in zip(drawing.routes, of_kind(cells, "edge"), strict=True):
        assert corners(edge["points"]) == pytest.approx(corners(route.points), abs=0.2)
        attached = [cells[end]["box"] for end in edge["ends"]]
        assert attached == [box(ends[route.source]), box(ends[route.target])]
        texts = [edge, *(cell for cell in cells.values() if cell["parent"] == edge["id"])]
        found = [(cell["text"].split(), cell["textAt"]) for cell in texts if cell["text"]]
        assert found == [
            (
                own.text.split(),
                pytest.approx([own.x + own.width / 2, own.y + own.height / 2], abs=1.1),
            )
            for own in route.labels
        ]


def test_edges_follow_a_dragged_node_and_stay_right_angled(opened):
    drawing = every_shape("down")
    before, after = opened(drawing), opened(drawing, [("node-2", 37, 9)])
    followed = 0
    for old, new in zip(of_kind(before, "edge"), of_kind(after, "edge")):
        for a, b in pairwise(new["points"]):
            assert min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1
        for end, k in zip(new["ends"], (0, -1)):
            x, y = old["points"][k]
            wanted = (x + 37, y + 9) if end == "node-2" else (x, y)
            assert new["points"][k] == pytest.approx(wanted, abs=0.2)
            followed += end == "node-2"
    assert followed > 2


def test_a_dragged_cluster_takes_its_nodes_and_their_routes_along(opened):
    drawing = draw(
        [("a", "b"), ("a", "c"), ("x", "a")], clusters={"o": ["i", "c"], "i": ["a", "b"]}
    )
    before, after = opened(drawing), opened(drawing, [("cluster-1", 200, 0)])
    shifts = [after[cell["id"]]["box"][0] - cell["box"][0] for cell in of_kind(before, "node")]
    assert shifts == pytest.approx([200, 200, 200, 0])
    for edge in of_kind(before, "edge")[:2]:
        moved = [(x + 200, y) for x, y in edge["points"]]
        assert corners(after[edge["id"]]["points"]) == pytest.approx(corners(moved), abs=0.2)


def holders(cells, cell):
    """The titles of the containers around a cell, from the inside out."""
    parent = cells.get(cell["parent"])
    return [parent["text"], *holders(cells, parent)] if parent else []


def test_lanes_are_swimlanes_that_hold_their_nodes(opened):
    drawing = by_hand.pool()
    cells = opened(drawing)
    found = [holders(cells, cell) for cell in of_kind(cells, "node")]
    assert found == [["Sales"], ["Stock"], ["Sales"], ["One", "Stock"]]
    bands = [*of_kind(cells, "lane"), *of_kind(cells, "stage")]
    assert [cell["box"] for cell in bands] == [box(b) for b in (*drawing.lanes, *drawing.stages)]
    looks = [[cell["style"][key] for key in ("shape", "startSize", "horizontal")] for cell in bands]
    assert looks == [["swimlane", 24, 1]] * 2 + [["swimlane", 24, 0]] * 2
    # What holds no node is painted first, and so hides none.
    assert [*cells][:4] == ["cluster-1", "stage-1", "stage-2", "lane-1"]


def test_stages_hold_their_nodes_where_there_are_no_lanes(opened):
    cells = opened(by_hand.pool(lanes=False))
    assert holders(cells, cells["node-1"]) == ["Both", "Plan"]
    assert cells["node-3"]["parent"] == "stage-2"


def test_text_stays_text(opened):
    text = "<b>a</b> &amp; %id% <img src=x>;x=1"
    graph = nx.DiGraph(
        [("0", "1", {"label": text, "target_label": text, "tooltip": text})], title=text
    )
    graph.add_node("0", label=text, tooltip=f"{text}\nmore", href="page?a=1&b=2", color=text)
    graph.add_node("1", label=NASTY)
    cells = opened(draw(graph, clusters={text: ["0"]}))
    for name in ("text-1", "cluster-1", "node-1", "edge-1", "label-1"):
        assert cells[name]["text"].split() == text.split()
    assert (cells["node-1"]["tooltip"], cells["edge-1"]["tooltip"]) == (f"{text}\nmore", text)
    assert cells["node-1"]["link"] == "page?a=1&b=2" and "x" not in cells["node-1"]["style"]
    assert cells["node-2"]["text"].startswith("<script>&\"'\\")


def styles(drawing, kind, **options):
    cells = ElementTree.fromstring(drawing.export("drawio", **options)).iter("mxCell")
    texts = [cell.get("style") for cell in cells if cell.get("id", "").startswith(kind)]
    return [dict(entry.partition("=")[::2] for entry in text.split(";")) for text in texts]


def test_shapes_colours_and_pens_are_draw_ios_own():
    nodes = [Node(shape, 90 * k, 0, 60, 60, shape=shape) for k, shape in enumerate(SHAPES)]
    nodes.append(Node("t", 0, 90, 80, 40, shape=[(40, 0), (80, 40), (0, 40)], fillcolor="navy"))
    nodes.append(Node("u", 90, 90, 80, 40, fillcolor="#f008", color="none", style="dashed"))
    *named, triangle, faint = styles(by_hand.drawing(nodes), "node")
    assert [style.get("shape") for style in named] == [
        *(None, "rhombus", "ellipse", "ellipse", "doubleEllipse", "ellipse"),
        *("cylinder3", "hexagon", "parallelogram", "note"),
    ]
    assert json.loads(triangle["polyCoords"]) == [[0.5, 0], [1, 1], [0, 1]]
    assert (triangle["fillColor"], triangle["fontColor"]) == ("#000080", "#ffffff")
    keys = "fillColor", "fillOpacity", "strokeColor", "dashed"
    assert [faint[key] for key in keys] == ["#ff0000", "53", "none", "1"]


def test_dot_keeps_its_shapes_colours_and_arrowheads():
    drawing = draw(
        "digraph { jumps=true; subgraph cluster_x { bgcolor=gray10; a [shape=cylinder] } "
        "b [shape=diamond style=filled color=gold]; a -> b [arrowhead=odiamond color=red3] }"
    )
    a, b = styles(drawing, "node")
    (cluster,), (edge,) = styles(drawing, "cluster"), styles(drawing, "edge")
    assert (a["shape"], b["shape"], b["fillColor"]) == ("cylinder3", "rhombus", "#ffd700")
    assert cluster["fillColor"] == "#1a1a1a"
    keys = "strokeColor", "startArrow", "endArrow", "endFill", "jumpStyle"
    assert [edge[key] for key in keys] == ["#cd0000", "none", "diamond", "0", "arc"]


def test_odd_drawings_open_too(opened):
    nodes = [Node(name, 40 * k, 0, 20 * k, 20 * k, label="") for k, name in enumerate("abc")]
    clusters = [Cluster("ab", -5, -5, 70, 30, "ab"), Cluster("bc", 35, -9, 99, 60, "bc")]
    routes = [
        by_hand.route("a", "b", (0, 0), (40, 10)),
        by_hand.route("ab", "b", (50, 25), (50, 20)),
        by_hand.route("a", "a", (0, 0)),
        by_hand.route("a", "c", (0, 0), (80, 0), style="invis"),
    ]
    slanted, inward, _ = of_kind(opened(by_hand.drawing(nodes, routes, clusters)), "edge")
    assert slanted["points"] == [[0, 0], [20, 5], [40, 10]]
    assert corners(inward["points"]) == pytest.approx([50, 25, 50, 20], abs=0.01)
    assert opened(by_hand.drawing()) == {}


def test_the_command_writes_what_save_does(tmp_path):
    graph, ours, its = SAMPLES / "team.csv", tmp_path / "a.drawio", tmp_path / "b.drawio"
    draw(graph).save(ours, theme="dark")
    assert main(["draw", str(graph), "--theme", "dark", "-o", str(its)]) == 0
    assert ours.read_bytes() == its.read_bytes() != draw(graph).export("drawio")
