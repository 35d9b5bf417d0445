"""Our DOT and SVG in the programs that read them."""

import gzip
import json
import re
import shutil
import subprocess
import sys
from io import BytesIO
from xml.etree import ElementTree

import pygraphviz
import pytest
from PIL import Image, ImageChops, ImageFilter

from layered_routing import Node, draw
from tests.dot_command.pictures import edge_paths
from tests.render import by_hand
from tests.render.test_pointing import CHROMIUM, Browser
from tests.render.test_tracing import dot, fan_in

LOOKS = {
    "solid": "",
    "dashed": "style=dashed color=red",
    "translucent": 'color="#00008040" dir=both',
}


def diamond(looks, graph=""):
    """Two buses of five edges."""
    return f"digraph {{ {graph} node [shape=box]; edge [{looks}]; top -> {{p q r s t}} -> end }}"


def edge_attributes(text):
    graph = pygraphviz.AGraph(string=text)
    return [{**graph.edge_attr, **edge.attr} for edge in graph.edges()]


@pytest.mark.parametrize("graph", ["", "corners=square"])
@pytest.mark.parametrize("looks", LOOKS.values(), ids=LOOKS)
def test_an_edge_is_one_spline_with_its_authors_colour(looks, graph, tmp_path):
    text, formats = diamond(looks, graph), ("dot", "xdot", "json", "plain")
    dot(text, *(flag for name in formats for flag in (f"-T{name}", f"-o{tmp_path / name}")))
    written = {name: (tmp_path / name).read_text() for name in formats}
    color = edge_attributes(text)[0].get("color")
    edges = json.loads(written["json"])["edges"]
    for routed in (written["dot"], written["xdot"], draw(text).export("dot").decode()):
        edges += edge_attributes(routed)
    assert len(edges) == 40
    for edge in edges:
        assert ";" not in edge["pos"] and edge.get("color") == color and "class" not in edge
        assert edge.get("samehead") or edge.get("sametail")
    lines = [line.split() for line in written["plain"].splitlines() if line.startswith("edge")]
    assert [int(words[3]) % 3 for words in lines] == [1] * 10
    again = pygraphviz.AGraph(string=written["dot"])
    again.layout("dot")
    assert all("e," in edge.attr["pos"] for edge in again.edges())
    assert {edge.attr["color"] or None for edge in again.edges()} == {color}


@pytest.mark.parametrize("graph", ["", "corners=square", "rankdir=LR; rotate=90"])
@pytest.mark.parametrize("looks", ["", 'class=mine URL="x"', 'color="red;0.3:blue"'])
def test_the_first_path_of_an_edge_is_its_whole_route(looks, graph):
    text = diamond(looks, graph)
    wanted = []
    for edge in json.loads(dot(text, "-Tjson"))["edges"]:
        points = (word.split(",") for word in edge["pos"].split()[1:])
        wanted.append([value for x, y in points for value in (float(x), -float(y))])
    for svg in (dot(text, "-Tsvg").decode(), draw(text).to_svg()):
        found = [[value for point in path for value in point] for path in edge_paths(svg)]
        assert len(found) == 10
        assert all(any(path == pytest.approx(w, abs=0.02) for path in found) for w in wanted)
        groups = ElementTree.fromstring(svg).findall(".//{*}g[@class]")
        classes = {group.get("class") for group in groups} - {"graph", "node"}
        assert classes == {"edge mine" if "mine" in looks else "edge"}


def test_compressed_svg_is_the_same():
    assert gzip.decompress(dot(diamond(""), "-Tsvgz")) == dot(diamond(""), "-Tsvg")


@pytest.mark.parametrize("corners", ["round", "square"])
def test_edges_in_other_layers_leave_no_mark_and_no_gap(corners):
    edges = "n -> w [layer=x]; n -> v [layer=y]; n -> u [layer=x]; n -> t [layer=x]"
    text = (
        f'digraph {{ corners={corners}; layers="x:y"; layerselect=y; node [layer=all]; {edges} }}'
    )
    (edge,) = re.findall(r'class="edge">.*?</g>', dot(text, "-Tsvg").decode(), re.S)
    assert edge.count("<path") == edge.count("<polygon") == 1 and "hidden" not in edge


@pytest.mark.parametrize("background", ["", "c 3 -red E 5 5 2 2 "])
def test_the_bb_holds_the_outer_rings(background):
    nodes = "u [shape=tripleoctagon]; v [peripheries=4]; u -> v"
    text = f'digraph {{ _background="{background}"; {nodes} }}'
    routed = dot(text, "-Tdot").decode()
    graph = pygraphviz.AGraph(string=routed)
    attributes = graph.graph_attr
    left, bottom, right, top = map(float, attributes["bb"].split(","))
    drawn = json.loads(dot(routed, "-Knop2", "-Tjson"))
    assert [left, bottom, right, top] == pytest.approx(
        [*map(float, drawn["bb"].split(","))], abs=0.02
    )
    assert (attributes.get("_background") or "") == background


def test_dot2tex_draws_one_arrow_for_each_edge():
    dot2tex = pytest.importorskip("dot2tex")
    tikz = dot2tex.dot2tex(dot(diamond(LOOKS["dashed"]), "-Txdot").decode(), format="tikz")
    assert len(re.findall(r"\\draw \[red,->,dashed\]", tikz)) == tikz.count("->,") == 10


def test_graphviz2drawio_follows_each_edge_from_end_to_end(tmp_path):
    pytest.importorskip("graphviz2drawio")
    source, target = tmp_path / "in.gv", tmp_path / "out.xml"
    source.write_text(diamond("color=red", "corners=square"))
    run = [sys.executable, "-m", "layered_routing.run", "-m", "graphviz2drawio"]
    subprocess.run([*run, source, "-o", target], check=True, capture_output=True)
    cells = {cell.get("id"): cell for cell in ElementTree.parse(target).iter("mxCell")}
    edges = [cell for cell in cells.values() if cell.get("edge")]
    assert len(edges) == 10
    for edge in edges:
        assert "strokeColor=red" in edge.get("style") and "dashed=1" not in edge.get("style")
        for end in ("source", "target"):
            point, box = edge.find(f".//*[@as='{end}Point']"), cells[edge.get(end)][0]
            for axis, size in (("x", "width"), ("y", "height")):
                offset = float(point.get(axis)) - float(box.get(axis))
                assert -12 < offset < float(box.get(size)) + 12


def by_chromium(svg, folder):
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    browser = Browser(folder)
    browser.show(f'<body style="margin:0">{svg}')
    picture = browser.picture(700, 400)
    browser.process.communicate(timeout=30)
    return picture


def by_rsvg(svg, folder):
    if not shutil.which("rsvg-convert"):
        pytest.skip("needs rsvg-convert")
    done = subprocess.run(["rsvg-convert"], input=svg.encode(), capture_output=True, check=True)
    return Image.open(BytesIO(done.stdout))


def by_resvg(svg, folder):
    return Image.open(BytesIO(bytes(pytest.importorskip("resvg_py").svg_to_bytes(svg_string=svg))))


def by_cairosvg(svg, folder):
    return Image.open(BytesIO(pytest.importorskip("cairosvg").svg2png(svg.encode())))


@pytest.mark.parametrize("render", [by_chromium, by_rsvg, by_resvg, by_cairosvg])
def test_each_renderer_shows_what_matplotlib_shows(render, tmp_path):
    fills = (
        "#ff000040",
        "hsl(120 100% 40% / 0.3)",
        "#00f8",
        "rgba(0, 0, 0, 0.2)",
        "teal",
        "nonsense",
    )
    nodes = [
        Node(k, 35 * k, 170, 30, 30, label="", fillcolor=fill, color=fills[k - 1], penwidth=3)
        for k, fill in enumerate(fills)
    ]
    routes = fan_in(3, 40, 150, 177, style="dashed", color="#00000080", width=4)
    drawing = by_hand.drawing(nodes, routes)
    wanted = Image.open(BytesIO(drawing.export("png"))).convert("RGB").reduce(2)
    found = render(drawing.to_svg(), tmp_path).convert("RGB").crop((0, 0, *wanted.size))
    blurred = (picture.filter(ImageFilter.BoxBlur(1)) for picture in (wanted, found))
    inner = ImageChops.difference(*blurred).crop((4, 4, wanted.width - 4, wanted.height - 4))
    assert max(high for _, high in inner.getextrema()) < 32


def test_a_tapered_edge_is_routed_and_stays_a_polygon():
    drawing = draw(diamond("style=tapered penwidth=4"))
    edges = re.findall(r'class="edge">.*?</g>', drawing.to_svg(), re.S)
    assert len(edges) == 10 and not any("<path" in edge for edge in edges)
    assert drawing.bends
