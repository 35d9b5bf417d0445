"""What DOT may not do through `draw`: link to a script, or copy a picture from anywhere."""

import io
import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import graphviz
import pydot
import pygraphviz
import pytest
from PIL import Image

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.cli import main
from tests.hosts.test_graphviz import graphviz_json

SCRIPT, HARMLESS = "javascript:go()", "https://example.org/?a=javascript:"
CELL = '<<table><tr><td HREF="%s">x</td></tr></table>>'
EDGE_LINKS = [a + b for a in ("", "edge", "label", "head", "tail") for b in ("URL", "href")]
CARRIERS = [
    *(f'a -> b [label=l, headlabel=h, taillabel=t, {name}="%s"]' for name in EDGE_LINKS),
    *(f"a -> b [{kind}={CELL}]" for kind in ("label", "xlabel", "headlabel", "taillabel")),
    'URL="%s"; a',
    'stylesheet="%s"; a',
    'subgraph cluster { href="%s"; a }',
    'node [URL="%s"]; a',
    '{ edge [href="%s"]; a -> b }',
    f"node [label={CELL}]; a:p -> b",
    f"label={CELL}; a",
    f"subgraph cluster {{ label={CELL}; a }}",
    "a [label=<<TABLE title=\" href='\" href = '%s'><TR><TD>x</TD></TR></TABLE>>]",
]
DISGUISED = [
    'a [href=" JaVa\tScript:go()"]',
    'a [href="&#106;avascript&#x3a;go()"]',
    'a [href="data:text/html,go"]',
    r'"javascript:go()" [href="\N"]',
    r'a [label="javascript", href="\L:go()"]',
    r'java -> script [href="\T\H:go()"]',
    r'javascript:go -> b [href="\E"]',
    r'a [href="java\Escript:go()"]',
    r'subgraph javascript { cluster=true; href="\G:go()"; a }',
    f"a [label={CELL % '&amp;#106;avascript:go()'}]",
    f"javascript [label={CELL % '&#92;N:go()'}]",
]


def links(svg):
    found = [part.get("{http://www.w3.org/1999/xlink}href") for part in ElementTree.XML(svg).iter()]
    return [*filter(None, found), *re.findall(r'xml-stylesheet href="([^"]*)', svg)]


@pytest.mark.filterwarnings("ignore:.*port .* unrecognized")
@pytest.mark.parametrize("carrier", CARRIERS)
def test_only_a_link_that_runs_a_script_is_dropped(carrier):
    assert HARMLESS in links(draw(f"digraph {{ {carrier % HARMLESS} }}").to_svg())
    with pytest.warns(LayeredRoutingWarning, match="could run a script"):
        drawing = draw(f"digraph {{ {carrier % SCRIPT} }}")
    assert "javascript" not in drawing._repr_svg_() + drawing.export("dot").decode()


@pytest.mark.filterwarnings("ignore:.*port .* unrecognized")
@pytest.mark.parametrize("statement", DISGUISED)
def test_a_link_is_judged_as_a_browser_will_read_it(statement):
    with pytest.warns(LayeredRoutingWarning, match="could run a script"):
        assert links(draw(f"digraph {{ {statement} }}").to_svg()) == []


def test_the_font_of_a_background_cannot_add_markup():
    with pytest.raises(LayeredRoutingError, match="_background that sets a font"):
        draw('digraph { _background="F 14 4 -x<a> T 5 5 0 9 1 -t"; a }')


def test_text_that_looks_like_a_link_stays():
    assert SCRIPT in draw(f"digraph {{ a [label=<<b> href='{SCRIPT}'</b>>] }}").to_svg()


def test_links_are_dropped_from_dots_json_and_from_a_graph_object():
    text = f'digraph {{ a [href="{SCRIPT}"]; b [href="https://example.org"] }}'
    for graph in (graphviz_json(text), pygraphviz.AGraph(text)):
        with pytest.warns(LayeredRoutingWarning, match="could run a script"):
            assert links(draw(graph).to_svg()) == ["https://example.org"]


@pytest.fixture
def places(tmp_path, monkeypatch):
    """Each folder has a red picture of its own name. We work in "here"."""
    for name in ("here", "docs", "here-not"):
        (tmp_path / name).mkdir()
        Image.new("RGB", (40, 40), "red").save(tmp_path / name / f"{name}.png")
    (tmp_path / "here" / "link.png").symlink_to(tmp_path / "here-not" / "here-not.png")
    (tmp_path / "here" / "folder").symlink_to(tmp_path / "here-not")
    monkeypatch.chdir(tmp_path / "here")
    return tmp_path


def shows_red(png):
    colors = Image.open(io.BytesIO(png)).convert("RGB").getcolors(2**24)
    return (255, 0, 0) in (color for _, color in colors)


IMG = '<<table><tr><td><IMG SRC="%s"/></td></tr></table>>'
OUTSIDE = [
    'a [image="ROOT/here-not/here-not.png"]',
    'a [image="../here-not/here-not.png"]',
    'a [image="link.png"]',
    'a [image="folder/here-not.png"]',
    'a [image="folder/../here-not/here-not.png"]',
    'imagepath="nowhere:ROOT/here-not"; a [image="here-not.png"]',
    'imagepath=":."; a [image="./ROOT/here-not/here-not.png"]',
    'a [shapefile="link.png"]',
    'node ["ima" + "ge"="link.png"]; a',
    f"a [label={IMG % '../here-not/here-not.png'}]",
    f"a -> b [headlabel={IMG % 'link.png'}]",
    f"subgraph cluster {{ label={IMG % 'link.png'}; a }}",
    f"label={IMG % 'link.png'}; a",
]


@pytest.mark.parametrize("statement", [*OUTSIDE, 'a [image="../missing.png"]'])
def test_a_picture_from_elsewhere_is_refused(statement, places):
    with pytest.raises(LayeredRoutingError, match="image_folders= or --image-folder"):
        draw(f"digraph {{ {statement} }}".replace("ROOT", str(places)))


def test_the_folders_that_are_allowed_are_also_searched(places):
    file = places / "docs" / "in.gv"
    for name in ("here.png", "docs.png", places / "docs" / "docs.png"):
        file.write_text(f'digraph {{ a [image="{name}"] }}')
        assert shows_red(draw(file).export("png"))
    for name in ("link.png", "here-not.png"):
        file.write_text(f'digraph {{ a [image="{name}"] }}')
        assert main(["draw", str(file), "--image-folder", "../here-not", "-o", "out.png"]) == 0
        assert shows_red((places / "here" / "out.png").read_bytes())
    with pytest.raises(LayeredRoutingError, match="'nowhere' is not a folder"):
        draw(file, image_folders=["nowhere"])


def test_a_link_that_is_turned_after_reading_is_refused_on_export(places):
    drawing = draw('digraph { a [image="here.png"] }')
    (places / "here" / "link.png").replace("here.png")
    with pytest.raises(LayeredRoutingError, match="image_folders"):
        drawing.export("png")


def test_only_a_graph_that_the_program_built_may_name_any_picture(places):
    text, built = 'digraph { a [image="link.png"] }', graphviz.Digraph()
    built.node("a", image="link.png")
    for graph in (built, pygraphviz.AGraph(text), pydot.graph_from_dot_data(text)[0]):
        assert shows_red(draw(graph).export("png"))
    document = graphviz_json("digraph { a }")
    document["objects"][0]["image"] = "link.png"
    (places / "docs" / "in.json").write_text(json.dumps(document))
    for graph in (graphviz.Source(text), document, places / "docs" / "in.json"):
        with pytest.raises(LayeredRoutingError, match="image_folders"):
            draw(graph).export("png")


def test_the_stand_in_for_dot_does_as_dot_does(places):
    text = f'digraph {{ a [image="link.png", href="{SCRIPT}"] }}'
    command = [sys.executable, "-m", "layered_routing.dot_command", "-Tpng", "-oout.png", "-Tsvg"]
    svg = subprocess.check_output(command, input=text, text=True)
    assert SCRIPT in links(svg) and shows_red((places / "here" / "out.png").read_bytes())
