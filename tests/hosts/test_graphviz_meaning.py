"""What the author wrote reaches the stage as dot understands it, and comes back unchanged."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from math import dist
from xml.etree import ElementTree

import pygraphviz
import pytest
from PIL import Image

from layered_routing import LayeredRoutingWarning, draw
from layered_routing.files.source import Source
from layered_routing.hosts.graphviz import dot_nodes, read_dot
from layered_routing.model.problem import LaidOut, Unplaced
from tests.hosts.test_graphviz import (
    bounds,
    center,
    drawn,
    figures,
    graphviz_json,
    numbers,
    off_outline,
    rendered,
    tips,
)

RANKED_AWAY = "digraph { subgraph cluster { label=gone; a } { rank=same; a; b } a -> c }"
ROWS = "<<table><tr><td>name</td></tr><tr><td port='p'>row</td></tr><tr><td>end</td></tr></table>>"


def problem_of(text, **stated):
    return read_dot(Source.from_bytes(text.encode(), "in.gv"), stated)


def placed(text):
    return problem_of(text).graph


def svg_of(text, engine):
    return pygraphviz.AGraph(string=text).draw(format="svg", prog=engine).decode()


@pytest.mark.parametrize("key", ["name", "head", "tail", "nodes", "edges", "objects", "directed"])
def test_an_attribute_may_have_the_name_of_a_key_of_the_json(key, tmp_path):
    text = f"""digraph {{ {key}=x; node [{key}=x]; edge [{key}=x]
        subgraph cluster_in {{ a -> b }} b -> c }}"""
    pygraphviz.AGraph(string=text).draw(tmp_path / "in.json", prog="dot")
    for drawing in (drawn(text), draw(tmp_path / "in.json")):
        assert [(r.source, r.target, r.directed) for r in drawing.routes] == [
            ("a", "b", True),
            ("b", "c", True),
        ]
        assert [(c.id, list(c.members)) for c in drawing.clusters] == [("cluster_in", ["a", "b"])]


def test_only_a_string_in_angle_brackets_is_html():
    text = 'digraph { node [shape=box]; a [label="<b>x</b>"]; b [label=<<b>x</b>>]; a:e -> b:e }'
    widths = [72 * float(node["width"]) for node in graphviz_json(text)["objects"]]
    for drawing in (drawn(text), draw(graphviz_json(text))):
        assert [node.label for node in drawing.nodes.values()] == ["<b>x</b>", "x"]
        assert [node.width for node in drawing.nodes.values()] == pytest.approx(widths, abs=0.01)
        assert "&lt;b&gt;x" in drawing.to_svg()


@pytest.mark.filterwarnings("ignore::layered_routing.LayeredRoutingWarning")
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "text",
    [
        RANKED_AWAY,
        "digraph { subgraph cluster_a { label=out; x; subgraph cluster_b { label=empty } } }",
        "digraph { subgraph cluster { a } label=late; bgcolor=gold; fontcolor=red; a -> b }",
        'digraph { label=early; subgraph cluster { label=""; a } subgraph cluster2 { b } }',
        "digraph { a -> b; node [shape=box]; edge [color=red]; c -> d; {node [color=blue] a e} }",
        "digraph { { edge [label=in]; { cluster=true; label=anonymous; a -> b } } b -> c }",
        "digraph { subgraph cluster_a { subgraph cluster { a } } subgraph cluster { cluster } }",
        'digraph { subgraph cluster { a [pos="5,5"]; bb="0,0,9,9" } bb="0,0,1,1"; a -> b }',
    ],
    ids=range(8),
)
def test_our_dot_shows_what_our_svg_shows_and_that_what_dot_would(text):
    def ink(svg):
        return Counter(re.findall(r"<(?:svg|path|polygon|ellipse|text) .*", svg))

    def content(svg):
        paints = re.findall(r'<(\w+) (fill="\w+" stroke="\w+")', svg)
        return Counter([*paints, *re.findall(r'(fill="\w+")?>([^<]+)</text>', svg)])

    drawing = drawn(text)
    assert ink(svg_of(drawing.export("dot").decode(), "nop2")) == ink(drawing.to_svg())
    assert content(drawing.to_svg()) == content(svg_of(text, "dot"))


def test_clusters_are_those_that_dot_placed():
    with pytest.warns(LayeredRoutingWarning, match="already in a rankset"):
        assert placed(RANKED_AWAY).clusters == []
    text = """digraph { subgraph cluster_a { a; both; { subgraph cluster_b { label=B; b } } }
        subgraph cluster_c { both; c } }"""
    clusters = placed(text).clusters
    assert [(c.id, c.parent, list(c.members), bool(c.title)) for c in clusters] == [
        ("cluster_a", None, ["a", "both", "b"], False),
        ("cluster_b", "cluster_a", ["b"], True),
        ("cluster_c", None, ["c"], False),
    ]


def test_a_hundred_levels_of_clusters():
    levels = "".join(f"subgraph cluster{k} {{" for k in range(100))
    drawing = drawn(f"digraph {{ {levels} a {'}' * 100} b -> a }}")
    assert drawing.to_svg().count('class="cluster"') == 100


def test_an_edge_ends_on_the_cluster_that_it_names():
    text = """digraph { compound=%s; subgraph cluster { a; b }
        x -> {a b} [lhead=cluster]; a -> b [lhead=cluster]; b -> y [ltail=cluster] }"""
    with pytest.warns(LayeredRoutingWarning, match="'cluster', which holds both ends"):
        drawing = drawn(text % "true")
    ends = [(route.source, route.target) for route in drawing.routes]
    assert ends == [("x", "cluster"), ("x", "cluster"), ("a", "b"), ("cluster", "y")]
    assert drawing.route("x", "b") is drawing.route("x", "cluster", 1) is drawing.routes[1]
    assert drawn(text % "false").routes[0].target == "a"


@pytest.mark.parametrize(
    ("stated", "cause"),
    [("lhead=clutser", "is no cluster"), ("ltail=cluster", "does not hold 'x'")],
)
def test_as_in_dot_a_cluster_that_cannot_be_an_end_gets_a_warning(stated, cause):
    with pytest.warns(LayeredRoutingWarning, match=cause):
        drawing = drawn(f"digraph {{ compound=true; subgraph cluster {{ a }} x -> a [{stated}] }}")
    assert (drawing.routes[0].source, drawing.routes[0].target) == ("x", "a")


@pytest.mark.parametrize("shape", ["normal", "dot", "crowodot", "teetee", "curve", "ldiamond"])
@pytest.mark.parametrize("size", ["arrowsize=1", "arrowsize=2.5", "penwidth=3"])
def test_arrowheads_are_as_large_as_graphviz_draws_them(shape, size):
    edge = f"a -> b [arrowhead={shape}, {size}]"
    (long,) = graphviz_json(f"digraph {{ ranksep=3; {edge} }}")["edges"]
    spots = [point for points in figures(long, "_hdraw_") for point in points]
    for x, y, radius, _ in (step["rect"] for step in long["_hdraw_"] if "rect" in step):
        spots += (x - radius, y), (x + radius, y + radius)
    (x, y), (left, _, right, top) = tips(long)[1], bounds(spots)
    ours = placed(f"digraph {{ {edge} }}").edges[0]
    ink = 2 * max(x - left, right - x) + float(long.get("penwidth", 1))
    assert ours.arrow_widths == pytest.approx((0, ink), abs=0.3)
    assert ours.arrows == pytest.approx((0, top - y), abs=0.3)


def test_an_arrowhead_is_at_the_head_when_dot_writes_the_spline_backwards():
    text = f"""digraph {{ rankdir=LR; node [shape=plain, label={ROWS}]
        {{ rank=same; a; b }} a:p -> b:p; b:p -> a:p }}"""
    _, edges = rendered(drawn(text))
    assert [("_tdraw_" in edge, "_hdraw_" in edge) for edge in edges] == [(False, True)] * 2


@pytest.mark.parametrize(
    ("attributes", "grows"),
    [
        ("shape=box", True),
        ("shape=diamond, height=2", True),
        ('width=0.1, label="longer than that"', True),
        ("width=2", False),
        ("fixedsize=shape", False),
        ("shape=circle", False),
        ("shape=plaintext", False),
        ("peripheries=2", False),
        ('shape=record, label="<p>x|y"', False),
    ],
)
@pytest.mark.filterwarnings("ignore:.*port p unrecognized")
def test_which_nodes_may_grow(attributes, grows):
    assert placed(f"digraph {{ a [{attributes}]; a:p -> b }}").nodes["a"].grows is grows


@pytest.mark.parametrize("shape", ["box", "ellipse", "diamond", "hexagon", "Mrecord"])
def test_a_node_that_has_grown_is_drawn_so(shape):
    drawing = drawn(f"digraph {{ a [shape={shape}] }}")
    wide = replace(drawing, nodes={"a": replace(drawing.nodes["a"], width=150)})
    node = rendered(wide)[0]["a"]
    size = [72 * float(node[name]) for name in ("width", "height")]
    assert size == pytest.approx([150, drawing.nodes["a"].height], abs=0.1)


def test_a_port_that_the_stage_has_added_is_stated():
    drawing = drawn("digraph { {a b c} -> d }")
    joined = [replace(route, target_port=("any", 1)) for route in drawing.routes[:2]]
    _, edges = rendered(replace(drawing, routes=(*joined, drawing.routes[2])))
    first, second, third = (edge.get("samehead") for edge in edges)
    assert first and first == second and not third


def test_a_label_and_an_xlabel_lie_one_above_the_other():
    _, (edge,) = rendered(drawn("digraph { a -> b [label=one, xlabel=another] }"))
    first, second = (step["pt"] for step in edge["_ldraw_"] if step["op"] == "T")
    assert first[0] == second[0] and 14 < first[1] - second[1] < 20


def test_blank_lines_do_not_push_a_label_away_from_its_edge():
    def letters(label):
        _, (edge,) = rendered(drawn(f'digraph {{ rankdir=LR; a -> b [label="{label}"] }}'))
        (text,) = (step for step in edge["_ldraw_"] if step.get("text") == "go")
        return text["pt"][1] - tips(edge)[0][1]

    assert letters(r"go\n \n ") == pytest.approx(letters("go"), abs=0.1)
    assert letters(r" \n \ngo") == pytest.approx(letters("go"), abs=0.1)


def test_rows_are_joined_by_the_outer_sides_unless_a_line_fits_between_them():
    def sides(statement):
        body = f"node [shape=plain, label={ROWS}]; a:p -> b:p; a:p -> c:p"
        drawing = draw(f"digraph {{ {statement}; {body} }}")
        side = {(n.id, port.id): port.side for n in drawing.nodes.values() for port in n.ports}
        return [(side["a", e.source_port], side[e.target, e.target_port]) for e in drawing.routes]

    assert sides("nodesep=0.2") == [("left", "left"), ("right", "right")]
    assert sides("nodesep=3") == [("left", "right"), ("right", "left")]


def test_only_nodes_that_dot_placed_for_us_are_lined_up():
    text = 'digraph { a [pos="0,90"]; b [pos="30,0"]; a -> b }'
    assert isinstance(problem_of(text).start, Unplaced)
    assert isinstance(problem_of(text, keep_nodes=True).start, LaidOut)
    document = graphviz_json("digraph { a -> b }")
    document["objects"][1]["pos"] = "57,18"
    assert [node.x for node in draw(document).nodes.values()] == [0, 30]


def test_an_invisible_node_is_in_the_way_only_if_an_edge_is_seen_to_end_on_it():
    text = "digraph { node [style=invis]; a -> b [style=invis]; b -> c }"
    assert [node.width for node in draw(text).nodes.values()] == [1, 54, 54]


def test_the_values_of_an_attribute_are_read_without_a_layout():
    source = Source.from_bytes(b"digraph { b -> a; node [team=x]; c; a [team=y] }", "in.gv")
    assert list(dot_nodes(source, "team").items()) == [("b", ""), ("a", "y"), ("c", "x")]


@pytest.mark.parametrize(("stated", "gap"), [("1.5", 108), ("1 equally", 72), ("wide", 30)])
def test_ranksep_is_the_default_gap_between_layers(stated, gap):
    def found(graph, **options):
        a, b = draw(graph, **options).nodes.values()
        return b.y - a.y - a.height

    text = f'digraph {{ ranksep="{stated}"; a -> b }}'
    assert found(text) == found(graphviz_json(text)) == pytest.approx(gap)
    assert found(text, layer_spacing=50) == pytest.approx(50)


@pytest.mark.parametrize(
    "looks", [("arrowhead=normal", "arrowhead=empty"), ("fillcolor=red", "fillcolor=blue")]
)
@pytest.mark.filterwarnings("ignore:.*size too small for label")
def test_only_edges_that_look_alike_are_joined_into_one_arrowhead(looks):
    edges = "".join(f"n{k} -> hub [{looks[k % 2]}];" for k in range(14))
    drawing = drawn(f"digraph {{ hub [shape=box, fixedsize=true, width=.4, height=.2]; {edges} }}")
    at = defaultdict(set)
    for k, route in enumerate(drawing.routes):
        at[route.points[-1]].add(looks[k % 2])
    assert len(at) < 14
    assert all(len(own) == 1 for own in at.values())


@pytest.mark.parametrize(("rankdir", "text"), [("TB", "a | b\nc"), ("LR", "a\nb | c")])
def test_a_records_label_has_a_line_for_each_row_of_fields(rankdir, text):
    graph = placed(f'digraph {{ rankdir={rankdir}; r [shape=record, label="a|{{b|c}}"] }}')
    assert graph.nodes["r"].label == text


def rank_lines(drawing):
    return [node.y + node.height / 2 for node in drawing.nodes.values()]


@pytest.mark.parametrize(
    "edges",
    [
        "a -> b [minlen=4]; b -> c",
        "a -> b; b -> c [minlen=3]; c -> d",
        "a -> b; a -> d [minlen=6]; c -> d",
        "a -> b -> c; c -> a [minlen=2]; a -> c [minlen=9, constraint=false]",
        "edge [minlen=2]; a -> b -> c; a -> c",
    ],
)
def test_ranks_that_minlen_leaves_empty_keep_their_room(edges):
    text = f"digraph {{ ranksep=1; a; b; c; {edges} }}"
    theirs = [-float(node["pos"].split(",")[1]) for node in graphviz_json(text)["objects"]]
    for drawing in (drawn(text), draw(graphviz_json(text))):
        ours = rank_lines(drawing)
        # In dot an empty rank is one point high.
        assert [y - ours[0] for y in ours] == pytest.approx([y - theirs[0] for y in theirs], abs=4)


@pytest.mark.parametrize("ranksep", ["equally", "0.7 equally"])
def test_ranks_lie_equally_far_apart(ranksep):
    text = f"""digraph {{ ranksep="{ranksep}"; a [height=2]; a -> b; b -> c [label=long];
        subgraph cluster {{ label=title; c -> d }} d -> e [minlen=2] }}"""
    a, b, c, d, e = rank_lines(drawn(text))
    assert [c - b, d - c, (e - d) / 2] == pytest.approx([b - a] * 3)
    assert b - a >= 72 + 18 + (50 if "7" in ranksep else 30)


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
@pytest.mark.parametrize(
    "edges",
    [
        "p -> p",
        "p -> a -> p; p -> b; p -> p",
        "a; a -> p -> a; p -> b -> p; p -> p",
        "a -> p -> b -> c -> p; p -> p [label=again]",
        "{ rank=same; a -> p -> b; p -> a }",
        "p -> a [color=red]; p -> b; c -> p [minlen=0]",
        "a -> p [headclip=false]; b -> p; p -> c",
    ],
)
def test_edges_into_a_point_and_out_of_it_use_different_sides(edges, rankdir):
    routes = drawn(f"digraph {{ rankdir={rankdir}; p [shape=point]; {edges} }}").routes
    out = {route.points[0] for route in routes if route.source == "p"}
    assert out.isdisjoint(route.points[-1] for route in routes if route.target == "p")
    assert all(len(route.points) <= 6 for route in routes if route.source == route.target)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("&#38;&#x26;&#X41;&#128512;&amp;", "&&A\U0001f600&"),
        ("?a=1&b=2&copy;", "?a=1&b=2&copy;"),
        ("&#0;&#xD800;&#9999999;", "&#0;&#xD800;&#9999999;"),
    ],
)
def test_a_link_is_escaped_once(written, meant):
    picture = ElementTree.fromstring(drawn(f'digraph {{ a [URL="{written}"] }}').to_svg())
    assert picture.find(".//{*}a").get("{http://www.w3.org/1999/xlink}href") == meant


TABLE = "<<table cellborder='0'><tr><td>id</td></tr></table>>"


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
@pytest.mark.parametrize("rankdir", ["TB", "LR"])
@pytest.mark.parametrize(
    ("stated", "steps"),
    [
        ('shape=box, fixedsize=shape, width=0.4, label="n\\n\\n\\na long caption"', "_draw_"),
        ('shape=hexagon, fixedsize=shape, label="n\\n\\n\\na long caption"', "_draw_"),
        (f"shape=plaintext, label={TABLE}", "_ldraw_"),
        (f"shape=none, margin=0.5, xlabel=beside, label={TABLE}", "_ldraw_"),
        (f"shape=plaintext, style=bold, label={TABLE}", "_ldraw_"),
        (f"shape=box, color=transparent, label={TABLE}", "_ldraw_"),
        (f"shape=ellipse, peripheries=0, width=2, label={TABLE}", "_ldraw_"),
    ],
)
def test_edges_end_on_what_is_drawn(stated, steps, rankdir):
    edges = "a -> n [color=red]; a -> n [color=blue]; b -> n; n -> c; n:se -> d"
    objects, edges = rendered(drawn(f"digraph {{ rankdir={rankdir}; n [{stated}]; {edges} }}"))
    outline, own = figures(objects["n"], steps)[-1], objects["n"]["_gvid"]
    ends = [tips(edge)[edge["head"] == own] for edge in edges]
    assert [off_outline(end, outline) for end in ends] == pytest.approx([0] * 5, abs=0.1)


def test_edges_end_on_a_circle_that_its_caption_outgrows():
    text = """digraph { n [shape=circle, fixedsize=shape, width=0.4, label="a very long caption"]
        a -> n [color=red]; a -> n; n -> b }"""
    drawing = drawn(text)
    middle = center(drawing.nodes["n"])
    ends = [route.points[-(route.target == "n")] for route in drawing.routes]
    assert [dist(end, middle) for end in ends] == pytest.approx([14.4] * 3, abs=0.2)


def test_edges_end_on_an_image_that_is_smaller_than_its_node(tmp_path):
    Image.new("RGB", (30, 30), "red").save(image := tmp_path / "x.png")
    text = f'digraph {{ n [shape=none, label="", height=2, image="{image}"]; a -> n }}'
    drawing = drawn(text, image_folders=[tmp_path])
    shown = ElementTree.fromstring(drawing.to_svg()).find(".//{*}image")
    half = float(shown.get("height").removesuffix("px")) / 2
    assert drawing.routes[0].points[-1][1] == pytest.approx(center(drawing.nodes["n"])[1] - half)


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_an_end_that_is_not_clipped_lies_at_the_centre():
    drawing = drawn("digraph { a -> n [headclip=false]; n -> b [tailclip=no]; c -> n }")
    into, out, clipped = drawing.routes
    middle = center(drawing.nodes["n"])
    assert max(dist(into.points[-1], middle), dist(out.points[0], middle)) < 0.5
    assert dist(clipped.points[-1], middle) >= 18


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_layerselect_chooses_what_is_drawn():
    svg = drawn('digraph { layers="x:y"; layerselect=y; a [layer=x]; b [layer=y] }').to_svg()
    assert re.findall(r">(\w)</text>", svg) == ["b"]


@pytest.mark.parametrize("rankdir", ["TB", "BT", "LR", "RL"])
@pytest.mark.parametrize("polar", ["labelangle=50, labeldistance=2.5", "labeldistance=4"])
def test_end_labels_lie_at_their_angle_and_distance(polar, rankdir):
    text = f"digraph {{ rankdir={rankdir}; ranksep=2; a -> b [headlabel=h, taillabel=t, {polar}] }}"

    def offsets(edge):
        places = (numbers(edge[name]) for name in ("tail_lp", "head_lp"))
        return [a - b for place, tip in zip(places, tips(edge)) for a, b in zip(place, tip)]

    ours, theirs = rendered(drawn(text))[1], graphviz_json(text)["edges"]
    assert offsets(ours[0]) == pytest.approx(offsets(theirs[0]), abs=1)


@pytest.mark.parametrize("angle", [10, -10])
def test_an_end_label_that_would_lie_on_its_line_keeps_its_side(angle):
    (route,) = drawn(f"digraph {{ a -> b [taillabel=long, labelangle={angle}] }}").routes
    label, x = route.source_label, route.points[0][0]
    assert label.x > x if angle > 0 else label.x + label.width < x


def test_minlen_holds_the_nodes_of_one_rank_apart():
    nodes = drawn("digraph { { rank=same; a -> b [minlen=6]; b -> c } a -> {x y z} }").nodes
    a, b, c = (nodes[name] for name in "abc")
    assert b.x - a.x - a.width > 2 * (c.x - b.x - b.width)
