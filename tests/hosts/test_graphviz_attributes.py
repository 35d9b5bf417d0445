"""The manual's tables of attributes, held against the code and against Graphviz's reference."""

import json
import re
from pathlib import Path

import pygraphviz
import pytest

from layered_routing import draw
from layered_routing.hosts.graphviz.jobs import Original
from layered_routing.hosts.graphviz.measuring import measure
from layered_routing.runtime.cgraph import Context

pytestmark = pytest.mark.filterwarnings("ignore::layered_routing.LayeredRoutingWarning")

MANUAL = (Path(__file__).parents[2] / "docs" / "graphviz.md").read_text(encoding="utf-8")
REFERENCE = Path("/usr/share/doc/graphviz/html/info/attrs.html")
GRAPH = """digraph { %s
    subgraph cluster { label=title; a -> b [label=long, headlabel=h] } a -> {c d e}; x -> y; b -> a
    a -> y; x -> c; x -> d; c -> z; d -> z; x -> z; e [xlabel=beside, shape=record, label="1|2"]
}"""
# Values that would show in dot, or in the engine that reads them.
IGNORED_VALUES = {
    "splines": "curved",
    "layout": "circo",
    "labelfloat": "true",
    **dict.fromkeys(["lp", "xlp", "head_lp", "tail_lp"], "5,5"),
    "bb": "0,0,9,9",
    "rects": "0,0,9,9",
    "overlap": "scale",
    "mode": "hier",
    "dim": "3",
}
SHOWING = {
    "rankdir": "rankdir=LR",
    "ranksep": "ranksep=2",
    "minlen": "y -> z [minlen=5]",
    "weight": "p -> q; p -> r [weight=9]; p -> s; p -> t",
    "group": "x [group=g]; d [group=g]; z [group=g]",
    "ratio": "ratio=3; p -> {1 2 3 4 5 6 7 8 9}",
    "pack": "pack=90; p; q",
    "packmode": "packmode=array_1; p; q",
    "sortv": "packmode=array_u; p [sortv=2]; q [sortv=1]",
    "buses": "buses=false",
    "concentrate": "concentrate=true; p -> q -> p",
    "jumps": "jumps=true; buses=false; {p q} -> {r s}",
    "samehead": "edge [samehead=h]",
    "sametail": "edge [sametail=t]",
    "headport": "edge [headport=w]",
    "tailport": "edge [tailport=e]",
    "headclip": "edge [headclip=false]",
    "tailclip": "edge [tailclip=false]",
    "labelangle": "p -> q [headlabel=h, labeldistance=2, labelangle=80]",
    "labeldistance": "p -> q [headlabel=h, labelangle=70, labeldistance=3]",
    "radius": "edge [radius=5]",
    "compound": "compound=true; x -> b [lhead=cluster]",
    "size": 'size="1,1"',
    "rotate": "rotate=90",
    "landscape": "landscape=true",
    "orientation": "orientation=L",
    "viewport": 'viewport="50,50"',
    "layers": 'layers="u:v"',
    "layerselect": 'layers="u:v"; layerselect=v',
}


def named(heading):
    """The attributes in the first column of the table under a heading."""
    section = MANUAL.partition(f"# {heading}\n")[2].partition("\n#")[0]
    return re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|([^|]*)", section, re.M)))


def picture(statements=""):
    return draw(GRAPH % statements).to_svg()


def everywhere(names, value):
    listed = ", ".join(f'"{name}"="{value}"' for name in names)
    return f"graph [{listed}]; node [{listed}]; edge [{listed}];"


@pytest.mark.parametrize("name", named("Not followed"))
def test_what_is_not_followed_changes_nothing(name):
    assert picture(everywhere([name], IGNORED_VALUES.get(name, "2"))) == picture()


@pytest.mark.parametrize("name", SHOWING)
def test_what_bears_on_the_routes_shows(name):
    without = re.sub(rf"\b{name}=", "unknown=", SHOWING[name])
    assert name in named("Attributes") and picture(SHOWING[name]) != picture(without)


def measured_values(text, names):
    document = json.loads(measure(Context(), Original(text), False)[0])
    parts = [document, *document["objects"], *document["edges"]]
    return [{part.get(name) for part in parts} for name in names]


@pytest.mark.skipif(not REFERENCE.exists(), reason="needs Graphviz's documentation")
def test_every_other_attribute_reaches_graphviz_as_it_was_written():
    known = set(re.findall(r"NAME=d:(\w+)", REFERENCE.read_text(encoding="latin-1")))
    # We decode the text ourselves, and `pos` is what we are there to write.
    others = sorted(known - {*named("Attributes"), *named("Not followed"), "charset", "pos"})
    assert len(others) > 60
    text = f"digraph {{ {everywhere(others, 'in')} a -> b }}"
    # Graphviz's JSON states its own xdotversion.
    measured = [name for name in others if name != "xdotversion"]
    assert measured_values(text, measured) == [{"in"}] * len(measured)
    written = pygraphviz.AGraph(string=draw(text).export("dot").decode())
    for attributes in (written.graph_attr, written.nodes()[0].attr, written.edges()[0].attr):
        assert [name for name in others if attributes[name] != "in"] == []
