"""Attribute by attribute, our picture beside that of the dot inside pygraphviz."""

import re
from itertools import pairwise
from xml.etree import ElementTree

import pygraphviz
import pytest
from PIL import Image

from layered_routing import draw
from tests.hosts.test_graphviz import drawn, graphviz_json, numbers
from tests.hosts.test_graphviz_attributes import REFERENCE, named

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")

LINKED = "label=l, headlabel=h, taillabel=t"
PARTS = ("edge", "label", "head", "tail")
# In each case the first attribute is on trial. These leave a layout no freedom, so all must agree.
SAME_PICTURE = [
    '_background="c 3 -red L 2 0 0 50 9"',
    "bgcolor=gold",
    "a [class=mine]",
    "a [color=red]",
    "a [colorscheme=blues3, color=2]",
    "a [comment=remark]",
    "a [distortion=0.5, shape=polygon]",
    "a [fillcolor=red, style=filled]",
    "a [fontcolor=red]",
    "a [fontname=Courier]",
    "fontnames=ps",
    "a [fontsize=30]",
    'a [fontsize="30pt"]',
    'a [gradientangle=90, style=filled, fillcolor="red:blue"]',
    "a [href=there]",
    "a [URL=there]",
    "a [id=mine]",
    'a [image="x.png"]',
    'imagepath=icons; a [image="y.png"]',
    'a [imagepos=tl, image="x.png", shape=box, width=2, height=2]',
    'a [imagescale=true, image="x.png", shape=box, width=2, height=2]',
    'label="A long caption below the graph"',
    "labeljust=l; label=x; a [width=3]",
    "labelloc=t; label=x",
    "a [labelloc=b, height=2]",
    'a [layer=v]; layers="u:v"; layerselect=u',
    'layerlistsep="+"; layers="u:v:w"; layerselect=v; a [layer="u+v"]',
    'layersep="+"; layers="u+v"; layerselect=v; a [layer=u]',
    "margin=1",
    "a [margin=0.5]",
    r'a [nojustify=true, shape=box, width=3, label="a long line\nb\l"]',
    "a [orientation=30, shape=box]",
    "outputorder=edgesfirst",
    "pad=1",
    "a [penwidth=4]",
    "a [peripheries=3]",
    "quantum=1",
    "ranksep=0.2",
    'ranksep="1in"',
    "a [regular=true]",
    "resolution=144",
    "dpi=144",
    "rotate=90",
    'a [shapefile="x.png"]',
    "a [sides=6, shape=polygon]",
    'size="1,1"',
    'size="9,9!"',
    "a [skew=0.5, shape=polygon]",
    'stylesheet="my.css"',
    "a [target=top, URL=there]",
    "a [tooltip=hint]",
]
# Here labels and borders lie where we see fit.
SAME_LOOKS = [
    "{ cluster=true; a }",
    "clusterrank=none; subgraph cluster { a }",
    "subgraph cluster { pencolor=red; a }",
    "subgraph cluster { peripheries=0; a }",
    "edge [decorate=true, label=l]",
    f"edge [labelfontcolor=red, {LINKED}]",
    f"edge [labelfontname=Courier, {LINKED}]",
    f"edge [labelfontsize=9, {LINKED}]",
    *(f"edge [{part}{name}=there, {LINKED}]" for part in PARTS for name in ("URL", "href")),
    *(
        f"edge [{part}{name}=x, URL=y, {LINKED}]"
        for part in PARTS
        for name in ("target", "tooltip")
    ),
]
SAME_RANKS = [
    "b -> c [constraint=false]",
    "{ rank=same; b; c } a -> d -> c",
    "{ rank=sink; c }",
    "newrank=true; subgraph cluster { c -> d } subgraph cluster2 { e } { rank=same; d; e } b -> c",
    "TBbalance=max; b -> c -> d; a -> e",
    "b -> c [minlen=3]",
    "b -> c [minlen=0.5]",
    "c -> d [weight=5]; a -> c; b -> e -> f -> d",
]
# These bear only on other formats, or on how Graphviz works. They reach it as they were written.
PASSED_ON = ("center", "pagedir", "samplepoints", "truecolor", "xdotversion", "z")
PASSED_ON += ("charset", "fontpath", "nslimit1", "searchsize")
GEOMETRY = ("points", "d", "x", "y", "cx", "cy", "rx", "ry", "x1", "y1", "x2", "y2")
GEOMETRY += ("width", "height", "viewBox", "transform")


def on_trial(statements):
    return re.search(r"(\w+)=", statements)[1]


def graph(statements):
    return f"digraph {{ ranksep=0.5; {statements}; a -> b }}"


def without_the_attribute(statements):
    return graph(statements.replace(f"{on_trial(statements)}=", "unknown=", 1))


def svg_of_dot(text):
    return pygraphviz.AGraph(text).draw(format="svg", prog="dot").decode()


def looks(svg):
    """All that a picture says, but for its coordinates."""
    found = [re.findall(r"<\?xml-stylesheet.*|<!-- remark", svg)]
    for part in ElementTree.XML(svg).iter():
        # Graphviz numbers some ids with a counter that it never resets.
        stated = {k: re.sub(r"_\d+", "", v) for k, v in part.items() if k not in GEOMETRY}
        found.append((part.tag, stated, (part.text or "").strip()))
    return found


def coordinates(svg):
    found = []
    for part in ElementTree.XML(svg).iter():
        for name in filter(part.get, GEOMETRY):
            values = [*map(float, re.findall(r"-?[\d.]+(?:e-?\d+)?", part.get(name)))]
            # Two curves may be the same straight line.
            found += values[:2] + values[-2:] if name == "d" else values
    return found


@pytest.fixture
def pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "icons").mkdir()
    for name in ("x.png", "icons/y.png"):
        Image.new("RGB", (30, 30), "red").save(name)


@pytest.mark.parametrize("statements", SAME_PICTURE)
def test_the_picture_is_that_of_dot(statements, pictures):
    ours, theirs = draw(graph(statements)).to_svg(), svg_of_dot(graph(statements))
    assert theirs != svg_of_dot(without_the_attribute(statements))
    assert looks(ours) == looks(theirs)
    assert coordinates(ours) == pytest.approx(coordinates(theirs), abs=2.5, rel=0.02)


@pytest.mark.parametrize("statements", SAME_LOOKS)
def test_the_looks_are_those_of_dot(statements):
    theirs = looks(svg_of_dot(graph(statements)))
    assert theirs != looks(svg_of_dot(without_the_attribute(statements)))
    assert looks(draw(graph(statements)).to_svg()) == theirs


def centers_of_dot(text):
    """With y growing downward."""
    nodes = (item for item in graphviz_json(text)["objects"] if "pos" in item)
    return {node["name"]: (numbers(node["pos"])[0], -numbers(node["pos"])[1]) for node in nodes}


def our_centers(text):
    nodes = drawn(text).nodes.values()
    return {node.id: (node.x + node.width / 2, node.y + node.height / 2) for node in nodes}


def in_order(centers, axis):
    """The nodes in groups that are level."""
    levels = sorted({round(at[axis]) for at in centers.values()})
    return [{name for name, at in centers.items() if round(at[axis]) == y} for y in levels]


@pytest.mark.filterwarnings("ignore:.*already in a rankset")
@pytest.mark.parametrize("statements", SAME_RANKS)
def test_the_ranks_are_those_of_dot(statements):
    theirs = centers_of_dot(graph(statements))
    assert theirs != centers_of_dot(without_the_attribute(statements))
    assert in_order(our_centers(graph(statements)), 1) == in_order(theirs, 1)


@pytest.mark.skipif(not REFERENCE.exists(), reason="needs Graphviz's documentation")
def test_each_attribute_is_compared_here_or_listed_in_the_manual():
    known = set(re.findall(r"NAME=d:(\w+)", REFERENCE.read_text(encoding="latin-1")))
    tried = map(on_trial, [*SAME_PICTURE, *SAME_LOOKS, *SAME_RANKS])
    assert known - {*tried, *PASSED_ON, *named("Attributes"), *named("Not followed")} == set()


@pytest.mark.parametrize(
    "body",
    [
        "nodesep=2; a -> b; a -> c",
        'nodesep="1.5in"; a -> b; a -> c',
        "a -> b; a -> c; a -> d; a -> e [style=invis, weight=100]",
        "a -> b [weight=0]; a -> c",
        "a -> b [weight=-1]; a -> c",
        "a -> b [weight=3]; a -> c [weight=2]; a -> d [weight=0]",
        "pack=100; packmode=array_1; a; b",
        "pack=50; packmode=array_2; a; b; c; d",
        "pack=40; packmode=array_i2; a; b [width=3]",
        *(f"pack=40; packmode=array_{side}2; d; a -> b -> c" for side in ("", "t", "b")),
        "rank=same; " + "; ".join("abcdefghijklmnopqrstuvwxyz"),
        'size="8,8"; ratio=fill; a -> b; a -> c',
        'size="8,3"; ratio=fill; rankdir=LR; a -> b; a -> c',
        'size="1,2"; ratio=fill; a -> b; a -> c',
    ],
)
def test_the_nodes_lie_where_dot_puts_them(body):
    def from_the_first(centers):
        return [at[k] - centers["a"][k] for _, at in sorted(centers.items()) for k in (0, 1)]

    text = f"digraph {{ ranksep=0.5; {body} }}"
    theirs = from_the_first(centers_of_dot(text))
    assert from_the_first(our_centers(text)) == pytest.approx(theirs, abs=2, rel=0.02)


@pytest.mark.parametrize("rankdir", ["TB", "LR", "BT", "RL"])
@pytest.mark.parametrize(
    ("flags", "axis", "end"), [("l1", 0, min), ("r1", 0, max), ("t2", 1, min), ("b2", 1, max)]
)
def test_an_array_aligns_its_parts_with_a_side_of_the_page(flags, axis, end, rankdir):
    """As the reference says. dot itself turns the array with `rankdir`, and misses l and r."""
    at = our_centers(f"digraph {{ packmode=array_{flags}; rankdir={rankdir}; a -> {{b c}}; d }}")
    assert at["d"][axis] == pytest.approx(end(at[name][axis] for name in "abc"), abs=2)


@pytest.mark.parametrize(
    ("ordering", "edges"), [("out", "a -> d; a -> c; a -> b"), ("in", "c -> a; d -> a; b -> a")]
)
def test_ordering_holds_for_edges_within_a_rank(ordering, edges):
    centers = our_centers(f"digraph {{ ordering={ordering}; {{ rank=same; b c d a }} {edges} }}")
    assert sorted("bcd", key=centers.get) == re.findall("[bcd]", edges)


@pytest.mark.parametrize(
    "body",
    [
        "a -> {b c}; b -> e; d -> e; a -> e",
        "subgraph cluster { a } subgraph cluster2 { b } x -> {a b c}",
    ],
)
def test_nodesep_holds_across_lines_and_borders(body):
    centers = our_centers(f"digraph {{ nodesep=2; {body} }}")
    for rank in in_order(centers, 1):
        xs = sorted(centers[name][0] for name in rank)
        assert all(b - a >= 54 + 144 - 0.01 for a, b in pairwise(xs))


def test_a_light_edge_leaves_other_forks_symmetric():
    at = our_centers("digraph { x -> a [weight=0]; x -> y; a -> {b c} }")
    assert at["a"][0] == pytest.approx((at["b"][0] + at["c"][0]) / 2, abs=0.5)


@pytest.mark.parametrize("rankdir", ["TB", "RL"])
@pytest.mark.parametrize("ratio", ["fill", "expand"])
def test_a_stretched_drawing_fills_its_size(ratio, rankdir):
    text = f"""digraph {{ size="9,12"; ratio={ratio}; rankdir={rankdir}
        subgraph cluster {{ a -> b [label=l] }} a -> c -> d -> e; a -> {{d e}}; b -> d }}"""
    drawing = drawn(text)
    page = ElementTree.XML(drawing.to_svg())
    width, height = (float(page.get(side).removesuffix("pt")) for side in ("width", "height"))
    shares = sorted((width / 648, height / 864))
    assert shares[1] == pytest.approx(1, abs=0.02) and (ratio == "expand" or shares[0] > 0.98)
    spans = (max(at) - min(at) for at in zip(*our_centers(text).values()))
    assert max(span / side for span, side in zip(spans, (648, 864))) > 0.7


@pytest.mark.parametrize("more", ["label=Title", "pad=0.5"])
def test_a_filled_picture_has_its_size_with_its_label_and_its_padding(more):
    drawing = drawn(f'digraph {{ size="6,3"; ratio=fill; {more}; a -> {{b c}} }}')
    page = ElementTree.XML(drawing.to_svg())
    size = [float(page.get(side).removesuffix("pt")) for side in ("width", "height")]
    assert size == pytest.approx([432, 216], abs=1.5)


@pytest.mark.parametrize(("rankdir", "axis"), [("TB", 0), ("LR", 1)])
def test_compress_narrows_only_a_drawing_that_is_wider_than_its_size(rankdir, axis):
    body = f"rankdir={rankdir}; a -> {{b c d}}; d -> {{e f g}}; g -> {{h i j}}"

    def span(centers):
        return max(at[axis] for at in centers.values()) - min(at[axis] for at in centers.values())

    plain = our_centers(f"digraph {{ {body} }}")
    assert our_centers(f"digraph {{ ratio=compress; size=90; {body} }}") == plain
    narrow = f"digraph {{ ratio=compress; size=1; {body} }}"
    assert span(our_centers(narrow)) <= span(centers_of_dot(narrow)) + 2 < span(plain)


def test_a_name_may_begin_with_a_percent_sign():
    text = 'digraph { "%eax" -> "%1":"%p" [label="%d"]; "%1" [shape=record, label="<%p>%q"] }'
    drawing = drawn(text, same_layer=[["%eax", "%1"]])
    (route,) = drawing.routes
    assert (route.source, route.target, route.target_port) == ("%eax", "%1", "%p")
    texts = [text.text for text in ElementTree.XML(drawing.to_svg()).findall(".//{*}text")]
    assert texts == ["%eax", "%q", "%d"]
    assert '"%eax" -> "%1"' in drawing.export("dot").decode()
