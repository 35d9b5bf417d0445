"""From a graph's attributes to a picture: wrapped labels, shapes, links, titles and ports."""

import json
import math
import random
import warnings
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.figure import Figure
from matplotlib.textpath import TextPath

from layered_routing import (
    Edge,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Node,
    Port,
    draw,
    route_graph,
    verify,
)
from layered_routing.formats.stored_drawing import load_drawing
from layered_routing.model.graph import SHAPES

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")

SVG, HREF = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}href"
LONG = "Check whether the customer's credit covers the order and all open invoices"


def picture(drawing):
    return ElementTree.fromstring(drawing.to_svg())


def of_class(root, name):
    return [part for part in root.iter() if name in part.get("class", "").split()]


def rows(root):
    return [(text.text, float(text.get("font-size"))) for text in root.iter(f"{SVG}text")]


def alone(**attributes):
    graph = nx.DiGraph()
    graph.add_node("a", **attributes)
    return draw(graph, pos={"a": (0, 0)})


def painted_outline(group):
    """The closed polyline of what the SVG paints as a node's shape."""
    (shape,) = of_class(group, "shape")
    kind, number = shape.tag.removeprefix(SVG), lambda name: float(shape.get(name))
    steps = [k / 200 for k in range(201)]
    if kind == "ellipse":
        cx, cy, rx, ry = map(number, ("cx", "cy", "rx", "ry"))
        return [(cx + rx * math.cos(math.tau * t), cy + ry * math.sin(math.tau * t)) for t in steps]
    if kind == "rect":
        x, y, w, h = map(number, ("x", "y", "width", "height"))
        return [(x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)]
    points, controls = [], []
    for word in (shape.get("points") or shape.get("d")).split():
        point = complex(*map(float, word.lstrip("MLC").split(",")))
        if word[0] == "C" or len(controls) == 1:
            controls.append(point)
        elif controls:
            (b, c), a, controls = controls, points[-1], []
            points += [
                (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * point
                for t in steps
            ]
        else:
            points.append(point)
    return [(p.real, p.imag) for p in points + points[:1]]


def distance(point, ring):
    def to_segment(a, b):
        p, a, b = complex(*point), complex(*a), complex(*b)
        share = min(max(((p - a) / (b - a)).real, 0), 1) if a != b else 0
        return abs(a + share * (b - a) - p)

    return min(to_segment(a, b) for a, b in pairwise(ring))


def is_inside(point, ring):
    x, y = point
    crossed = [
        (ay > y) != (by > y) and x < ax + (bx - ax) * (y - ay) / (by - ay)
        for (ax, ay), (bx, by) in pairwise(ring)
    ]
    return sum(crossed) % 2 == 1


@pytest.mark.parametrize("shape", [shape for shape in SHAPES if shape != "point"])
@pytest.mark.parametrize("size", [{}, {"width": 170}, {"fontsize": 24}, {"height": 170}], ids=str)
def test_a_long_label_wraps_at_its_full_size_within_the_outline(shape, size):
    drawing = alone(label=LONG, shape=shape, **size)
    root, node = picture(drawing), drawing.nodes["a"]
    assert " ".join(text for text, _ in rows(root)) == LONG == node.label
    assert len(rows(root)) > 1 and {s for _, s in rows(root)} == {size.get("fontsize", 13)}
    assert all(getattr(node, name) == value for name, value in size.items())
    ring = painted_outline(root)
    for text in root.iter(f"{SVG}text"):
        # Helvetica is a tenth narrower than the font that comes with matplotlib.
        ink = TextPath((0, 0), text.text, float(text.get("font-size"))).get_extents()
        x, y, half = float(text.get("x")), float(text.get("y")), 0.9 * ink.width / 2
        for corner in [(x + dx, y - dy) for dx in (-half, half) for dy in (ink.y0, ink.y1)]:
            assert is_inside(corner, ring), text.text


def test_words_break_only_where_a_stated_width_leaves_no_choice():
    name = "org.example.billing.InvoiceService"
    assert rows(picture(alone(label=name))) == [(name, 13)]
    assert [t for t, _ in rows(picture(alone(label=name, width=110)))] == [
        "org.example.",
        "billing.",
        "InvoiceService",
    ]
    for text in "x" * 60, "在庫を確認してから、お客様に発送の通知メールを送信します。":
        found = rows(picture(alone(label=text, width=100)))
        assert "".join(row for row, _ in found) == text and {size for _, size in found} == {13}
        assert not any(row[0] in "、。" for row, _ in found)


def test_text_that_must_become_tiny_is_whole_and_gets_a_warning():
    with pytest.warns(LayeredRoutingWarning, match="Check whether.*shrinks to a font size of"):
        found = rows(picture(alone(label=LONG, width=60, height=30)))
    assert " ".join(text for text, _ in found) == LONG
    assert rows(picture(alone(label="small on purpose", fontsize=5))) == [("small on purpose", 5)]


def test_any_text_in_any_box_keeps_its_letters():
    rng = random.Random(1)
    for _ in range(150):
        text = "".join(rng.choices("aW ./\n語e\u0301", k=rng.randrange(1, 80)))
        size = rng.choice([0, 3, 40, 200]), rng.choice([0, 10, 30, 200])
        node = Node("a", 0, 0, *size, label=text, shape=rng.choice(["box", "diamond", "cylinder"]))
        with warnings.catch_warnings(action="ignore"):
            found = rows(picture(route_graph([node], [])))
        assert "".join("".join(row or "" for row, _ in found).split()) == "".join(text.split())


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("direction", ["down", "left"])
def test_edges_end_on_the_painted_outline(shape, direction):
    graph = nx.DiGraph(["ab", "ac", "bd", "cd", "ad", "db", "cc"])
    nx.set_node_attributes(graph, shape, "shape")
    graph.nodes["a"]["ports"] = ["p", "q"]
    graph.add_edge("a", "b", source_port="q"), graph.add_edge("a", "c", source_port="p")
    for pos in None, {"a": (0, 0), "b": (170, 30), "c": (40, 160), "d": (230, 190)}:
        drawing = draw(graph, direction, pos=pos, keep_nodes=bool(pos))
        rings = dict(zip(drawing.nodes, map(painted_outline, of_class(picture(drawing), "node"))))
        for route in drawing.routes:
            assert distance(route.points[0], rings[route.source]) < 0.1
            assert distance(route.points[-1], rings[route.target]) < 0.1
        assert not [finding for finding in verify(drawing) if not finding.blemish]


@pytest.mark.parametrize("name", ["circle", "Double Circle", "double_circle", "point"])
@pytest.mark.parametrize("size", [{}, {"width": 90}, {"height": 90}], ids=str)
def test_circles_are_round(name, size):
    node = alone(shape=name, label="some words", **size).nodes["a"]
    assert node.shape == name.lower().replace(" ", "").replace("_", "")
    assert node.width == node.height == (90 if size else node.width)


def dressed():
    graph = nx.DiGraph(title="Orders <b>& returns</b>")
    graph.add_node("a", URL="https://example.org/?a=1&b='2'", tooltip="<i>start</i>", fontsize="18")
    graph.add_node("b", shape="cylinder", label=LONG, ports="y, x")
    graph.add_node("G", color="teal", fillcolor="#202040", style="dashed", href="g.html")
    graph.add_edge("a", "b", label=LONG, font_size=9, href="#e", tooltip="how", minlen=2)
    graph.add_edge("b", "c", constraint=False, source_port="x")
    graph.add_edge("b", "d", source_port="y")
    return graph


@pytest.mark.parametrize("form", ["networkx", "graphml", "node-link", "stored", "routed anew"])
def test_every_form_of_input_gives_the_whole_picture(form, tmp_path):
    graph = dressed()
    if form == "graphml":
        nx.write_graphml(dressed(), graph := tmp_path / "g.graphml")
    elif form == "node-link":
        graph = nx.node_link_data(graph, edges="edges")
    drawing = draw(graph, clusters={"G": ["c", "d"]})
    if form in ("stored", "routed anew"):
        read = load_drawing if form == "stored" else draw
        drawing = read(json.loads(json.dumps(drawing.to_dict())))
    root = picture(drawing)
    assert [text.text for text in of_class(root, "heading")] == ["Orders <b>& returns</b>"]
    links = {link.get(HREF): link for link in root.iter(f"{SVG}a")}
    assert links.keys() == {"https://example.org/?a=1&b='2'", "#e", "g.html"}
    assert rows(links["https://example.org/?a=1&b='2'"]) == [("a", 18)]
    assert len(rows(links["#e"])) > 1 and {size for _, size in rows(links["#e"])} == {9}
    assert {"<i>start</i>", "how"} <= {title.text for title in root.iter(f"{SVG}title")}
    (border,), (title,) = of_class(root, "border"), of_class(root, "title")
    assert (border.get("stroke"), border.get("fill")) == ("teal", "#202040")
    assert border.get("stroke-dasharray") and title.get("fill") == "white"
    first, second, third = (drawing.route(*ends) for ends in ("ab", "bc", "bd"))
    assert (first.minlen, first.constraint, second.minlen, second.constraint) == (2, True, 1, False)
    assert first.label.text == LONG and third.points[0][0] < second.points[0][0]


def test_matplotlib_sets_the_same_lines_in_the_same_places():
    drawing = draw(dressed(), clusters={"G": ["c", "d"]})
    plotted = drawing.plot(Figure().add_subplot()).texts
    written = [*picture(drawing).iter(f"{SVG}text")]
    assert [text.get_text() for text in plotted] == [text.text for text in written]
    for ours, theirs in zip(plotted, written):
        at = float(theirs.get("x")), float(theirs.get("y"))
        assert ours.get_position() == pytest.approx(at, abs=1.5)
    assert {text.get_url() for text in plotted} >= {"#e", "g.html"}


@pytest.mark.parametrize(
    "link",
    ["javascript:f()", " JaVa\tScript:f()", "\x01javascript:f()", "data:text/html,x", "vbscript:f"],
)
def test_a_link_that_would_run_a_script_is_left_out_wherever_it_comes_from(link):
    nodes = [Node("a", 0, 0, 40, 30), Node("b", 0, 90, 40, 30)]
    harmless = route_graph(nodes, [Edge("a", "b")])
    stored = harmless.to_dict()
    stored["edges"][0]["href"] = link
    for make in (
        lambda: alone(href=link),
        lambda: draw([("a", "b", {"URL": link})]),
        lambda: route_graph([replace(nodes[0], href=link)], []),
        lambda: route_graph(nodes, [Edge("a", "b", href=link)]),
        lambda: load_drawing(stored),
    ):
        with pytest.warns(LayeredRoutingWarning, match="'a'.*could run a script") as caught:
            drawing = make()
        assert len(caught) == 1
        assert "href" not in drawing.to_svg() and "href" not in json.dumps(drawing.to_dict())
    by_hand = replace(harmless, routes=(replace(harmless.routes[0], href=link),))
    assert "href" not in by_hand.to_svg()


def test_the_title_lies_above_the_drawing_and_within_the_picture():
    graph = nx.DiGraph(["ab"], label="From the graph", name="not a title")
    assert (draw(graph).title, draw(graph, title="").title) == ("From the graph", None)
    drawing = draw(graph, title=LONG)
    root = picture(drawing)
    left, top, width, _ = map(float, root.get("viewBox").split())
    heading = of_class(root, "heading")
    assert " ".join(text.text for text in heading) == LONG
    for text in heading:
        half = 0.9 * TextPath((0, 0), text.text, 17).get_extents().width / 2
        assert left < float(text.get("x")) - half < float(text.get("x")) + half < left + width
        assert top + 17 < float(text.get("y")) < drawing.nodes["a"].y - 10


def test_graphviz_shows_the_callers_title_as_it_is():
    title = 'R&amp;D "\\N"'
    root = picture(draw("digraph { subgraph cluster_x { a } a -> b }", title=title))
    texts = {text.text: float(text.get("y")) for text in root.iter(f"{SVG}text")}
    assert len([*root.iter(f"{SVG}text")]) == 3 and min(texts, key=texts.get) == title


@pytest.mark.parametrize("direction", ["down", "up", "right", "left"])
@pytest.mark.parametrize("kind", [str, Port])
def test_listed_ports_stand_in_order_even_if_their_edges_must_cross(direction, kind):
    graph, axis = nx.DiGraph(), direction in ("right", "left")
    graph.add_node("chip", ports=[*map(kind, "cBaAb")])
    for name in "abc":
        graph.add_edge("chip", name, source_port=name)
        graph.add_edge("clock", name, source_port="out")
    for name in "AB":
        graph.add_edge(name, "chip", target_port=name)
    drawing = draw(graph, direction)
    assert sorted("abc", key=lambda n: drawing.route("chip", n).points[0][axis]) == [*"cab"]
    assert sorted("AB", key=lambda n: drawing.route(n, "chip").points[-1][axis]) == [*"BA"]


def test_ports_that_no_edge_names_are_the_users_own_data():
    assert not alone(ports=[80, 443]).nodes["a"].ports


@pytest.mark.parametrize(
    ("name", "value"),
    [("minlen", -1), ("minlen", 1.5), ("minlen", 10**9), ("constraint", "hard"), ("fontsize", 0)],
)
def test_an_unusable_value_is_refused_in_an_edge_and_left_out_of_attributes(name, value):
    with pytest.raises(LayeredRoutingError, match=f"edge 0: {name} must be"):
        route_graph([Node("a", 0, 0, 9, 9)], [Edge("a", "a", **{name: value})])
    with pytest.warns(LayeredRoutingWarning, match=rf"edge \('a', 'b'\): {name} must") as caught:
        drawing = draw([("a", "b", {name: value}), ("b", "c", {name: value})])
    assert len(caught) == 1 and drawing == draw([("a", "b"), ("b", "c", {name: math.nan})])


def test_columns_of_an_edge_list(tmp_path):
    (path := tmp_path / "edges.csv").write_text(
        "source,target,Minlen,constraint,URL,tooltip,fontsize\na,b,3,no,x.html,hi,12pt\nb,c,,,,,\n"
    )
    stated, blank = draw(path).routes
    names = "minlen", "constraint", "href", "tooltip", "fontsize"
    assert [getattr(stated, name) for name in names] == [3, False, "x.html", "hi", 12]
    assert [getattr(blank, name) for name in names] == [1, True, None, None, None]


def test_a_graph_that_networkx_read_from_dot_keeps_its_shapes_links_and_title():
    import pygraphviz

    text = r"""digraph { label="Two states"; node [URL="\N.html"]
        idle [shape=doublecircle fontsize=20]; idle -> busy [minlen=2 constraint=false] }"""
    drawing = draw(nx.nx_agraph.from_agraph(pygraphviz.AGraph(text)))
    idle, (route,) = drawing.nodes["idle"], drawing.routes
    assert (idle.shape, idle.href, idle.width) == ("doublecircle", "idle.html", idle.height)
    assert (route.minlen, route.constraint) == (2, False)
    assert rows(picture(drawing)) == [("Two states", 17), ("idle", 20), ("busy", 13)]
