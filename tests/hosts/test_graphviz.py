"""The oracle is what Graphviz itself draws from our DOT output, as `neato -n2` would."""

import gzip
import json
import re
import subprocess
import sys
import warnings
from dataclasses import replace
from itertools import pairwise
from math import dist, hypot
from pathlib import Path
from xml.etree import ElementTree

import pygraphviz
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.files.json_syntax import parse_json
from layered_routing.files.source import Source
from layered_routing.hosts.graphviz import is_dot, is_dot_json
from tests.damage import assert_survives_damage
from tests.oracles import distance_to_path, drawing_faults

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")

SAMPLES = Path(__file__).parents[2] / "samples"
RECORDS, DECISION = ((SAMPLES / name).read_text() for name in ("records.gv", "decision.gv"))
EXAMPLES = sorted(Path("/usr/share/doc/graphviz/examples/graphs/directed").glob("*.gv*"))
TABLES = """digraph { rankdir=LR; node [shape=plain]
    a [label=<<TABLE><TR><TD PORT="p" BGCOLOR="red">one</TD></TR>
                     <TR><TD PORT="q" BGCOLOR="blue">two<BR/>lines</TD></TR></TABLE>>]
    b [label=<<table><tr><td>title</td></tr><tr><td bgcolor="green" port='r'>three</td></tr>
                     <tr><td port="s" bgcolor="yellow">four</td></tr></table>>]
    a:p -> b:s; a:q -> b:r
}"""
CLUSTERS = """digraph { label="the whole"; compound=true
    subgraph cluster_outer { label=out; a -> {b c d}; subgraph cluster_inner { label=in; b -> e } }
    subgraph { cluster=true; f [shape=doublecircle, xlabel=beside] }
    c -> f [label=on]; d -> e; top -> a [lhead=cluster_outer]
}"""

# Until a first context exists, Graphviz gives nodes no default label.
pygraphviz.graphviz.gvContext()


def drawn(text, **options):
    data = text.encode() if isinstance(text, str) else text
    drawing = draw(Source.from_bytes(data, "in.gv"), **options)
    assert drawing_faults(drawing.to_dict()) == []
    return drawing


def graphviz_json(text, prog="dot", format="json"):
    return json.loads(pygraphviz.AGraph(string=text).draw(format=format, prog=prog))


def rendered(drawing):
    """Graphviz's objects by name, and its edges."""
    document = graphviz_json(drawing.export("dot").decode(), "nop2")
    return {item["name"]: item for item in document["objects"]}, document.get("edges")


def numbers(text):
    return [float(part) for part in text.split(",")]


def tips(edge):
    words = edge["pos"].split(";")[0].split()
    marked = {word[0]: numbers(word[2:]) for word in words if word[0] in "se"}
    line = [numbers(word) for word in words if word[0] not in "se"]
    return marked.get("s", line[0]), marked.get("e", line[-1])


def figures(item, steps="_draw_"):
    return [step["points"] for step in item[steps] if "points" in step]


def bounds(points):
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def holds(box, point, slack=0):
    return all(box[k] - slack <= point[k] <= box[k + 2] + slack for k in (0, 1))


def off_outline(point, polygon):
    def off(a, b):
        along = sum((p - s) * (t - s) for p, s, t in zip(point, a, b)) / (dist(a, b) ** 2 or 1)
        return dist(point, [s + (t - s) * min(max(along, 0), 1) for s, t in zip(a, b)])

    return min(off(a, b) for a, b in pairwise([*polygon, polygon[0]]))


def is_square(edge):
    return all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(figures(edge)[0][::3]))


def is_orthogonal(edge):
    """Whether each piece starts and ends parallel to an axis."""
    (line,) = figures(edge)
    handles = *zip(line[::3], line[1::3]), *zip(line[2::3], line[3::3])
    return all(a[0] == b[0] or a[1] == b[1] for a, b in handles)


def center(node):
    return node.x + node.width / 2, node.y + node.height / 2


def test_crosswise_records_meet_their_own_fields():
    objects, edges = rendered(drawn(RECORDS))
    a, b = ([*map(numbers, objects[name]["rects"].split())] for name in "ab")
    assert len(edges) == 3
    for edge in edges:
        (start, end), source, target = tips(edge), edge["tailport"][1], edge["headport"][1]
        assert holds(a[int(source)], start, 0.6) and start[0] == pytest.approx(a[0][2], abs=0.6)
        assert holds(b[int(target)], end, 0.6) and end[0] == pytest.approx(b[0][0], abs=0.6)
        assert is_orthogonal(edge)


def test_decision_has_its_labels_beside_their_edges():
    drawing = drawn(DECISION)
    labelled = {e["label"]["text"]: e for e in drawing.to_dict()["edges"] if "label" in e}
    assert set(labelled) == {"yes", "no", "try again"}
    assert all(distance_to_path(e["label"], e["points"]) < 6 for e in labelled.values())
    back = drawing.route("debug", "write").points
    assert back[-1][1] < back[0][1]

    objects, edges = rendered(drawing)
    for edge in (edge for edge in edges if edge["label"]):
        ours, text = labelled[edge["label"]], edge["_ldraw_"][-1]
        assert text["width"] == pytest.approx(ours["label"]["width"], abs=0.1)
        offset = ours["label"]["x"] + ours["label"]["width"] / 2 - ours["points"][0][0]
        assert text["pt"][0] - tips(edge)[0][0] == pytest.approx(offset, abs=0.1)
        if edge["label"] != "try again":
            assert off_outline(tips(edge)[0], figures(objects["pass"])[0]) < 0.5


def test_html_ports_meet_their_cells():
    objects, edges = rendered(drawn(TABLES))
    cells = {
        fill["color"]: bounds(figure["points"])
        for name in "ab"
        for fill, figure in pairwise(objects[name]["_ldraw_"])
        if fill["op"] == "C"
    }
    for edge, colors in zip(edges, [("#ff0000", "#ffff00"), ("#0000ff", "#00ff00")], strict=True):
        assert all(holds(cells[color], tip, 0.1) for color, tip in zip(colors, tips(edge)))


def test_a_field_is_left_by_a_side_that_no_other_field_hides():
    drawing = drawn('digraph { a [shape=record, label="{<up>x|{<l>y|<r>z}}"]; a:up->b; a:r->c }')
    sides = {port.id: port.side for port in drawing.nodes["a"].ports}
    assert sides["r"] == "bottom" and sides["up"] in ("left", "right")


def test_a_compass_point_behind_other_fields_is_reached_round_its_corner():
    objects, (edge,) = rendered(drawn('digraph { a [shape=record, label="<p>x|y"]; a:p:e -> b }'))
    _, bottom, right, _ = numbers(objects["a"]["rects"].split()[0])
    assert tips(edge)[0] == pytest.approx([right - 4, bottom], abs=0.6)


@pytest.mark.parametrize("rankdir", ["TB", "BT", "LR", "RL"])
def test_compass_points_are_those_of_the_page(rankdir):
    points = {"n": (0, -1), "s": (0, 1), "w": (-1, 0), "e": (1, 0), "ne": (1, -1), "sw": (-1, 1)}
    edges = "".join(f"a:{point} -> {point};" for point in points)
    drawing = drawn(f"digraph {{ rankdir={rankdir}; a [shape=box]; {edges} }}")
    node = drawing.nodes["a"]
    for point, (dx, dy) in points.items():
        wanted = center(node)[0] + dx * node.width / 2, center(node)[1] + dy * node.height / 2
        assert dist(drawing.route("a", point).points[0], wanted) <= 3 * (len(point) - 1) + 0.01


@pytest.mark.parametrize(
    ("rankdir", "direction", "axis", "sign"),
    [("TB", "down", 1, 1), ("BT", "up", 1, -1), ("LR", "right", 0, 1), ("RL", "left", 0, -1)],
)
def test_directions_and_ranks(rankdir, direction, axis, sign):
    body = "a -> b -> c; a -> d; { rank=same; c -> d }"
    drawing = drawn(f"digraph {{ rankdir={rankdir}; {body} }}")
    a, b, c, d = (sign * center(drawing.nodes[name])[axis] for name in "abcd")
    assert drawing.direction == direction and a < b < c == pytest.approx(d)
    assert len(drawing.route("c", "d").points) == 2
    assert drawn(f"digraph {{ rankdir=RL; {body} }}", direction=direction).routes == drawing.routes

    objects, _ = rendered(drawing)
    for name, node in drawing.nodes.items():
        (x, y), (x0, y0) = (numbers(objects[key]["pos"]) for key in (name, "a"))
        ours = [p - q for p, q in zip(center(node), center(drawing.nodes["a"]))]
        assert [x - x0, y0 - y] == pytest.approx(ours, abs=0.02)


@pytest.mark.parametrize("shape", ["box", "triangle", "hexagon", "star", "tripleoctagon"])
@pytest.mark.parametrize("arrows", ["", "dir=back", "dir=both, arrowsize=2", "penwidth=3"])
def test_arrowheads_keep_their_size_and_touch_the_outline(shape, arrows):
    drawing = drawn(f"digraph {{ node [shape={shape}]; edge [{arrows}]; a -> {{b c d}} }}")
    objects, edges = rendered(drawing)
    wanted = {"": "h", "dir=back": "t", "penwidth=3": "h"}.get(arrows, "th")
    for edge, head in zip(edges, "bcd", strict=True):
        assert is_orthogonal(edge) and edge.get("arrowsize", "2") == "2"
        assert "".join(end for end in "th" if f"_{end}draw_" in edge) == wanted
        for end in wanted:
            outline = figures(objects[head if end == "h" else "a"])[-1]
            # The stroke around an arrowhead reaches 1.5 line widths beyond its point.
            reach = 1.52 * float(edge.get("penwidth", 1))
            assert off_outline(figures(edge, f"_{end}draw_")[0][1], outline) <= reach + 0.1
            assert off_outline(tips(edge)[end == "h"], outline) < 0.1


def test_an_arrowhead_shrinks_where_it_would_reach_around_a_corner():
    drawing = drawn("digraph { a -> b [arrowsize=3] }")
    (x, start), (_, end) = drawing.routes[0].points
    points = (x, start), (x, end - 20), (x + 9, end - 20), (x + 9, end)
    _, (edge,) = rendered(replace(drawing, routes=(replace(drawing.routes[0], points=points),)))
    _, low, _, high = bounds(figures(edge, "_hdraw_")[0])
    assert 15 < high - low < 20 and is_orthogonal(edge)


def test_round_nodes_and_points_are_met_on_their_rim():
    drawing = drawn("digraph { p [shape=point]; a -> p -> {b c d}; a -> a; a -> b }")
    for route in drawing.routes:
        for name, (x, y) in ((route.source, route.points[0]), (route.target, route.points[-1])):
            node = drawing.nodes[name]
            radius = hypot((x - center(node)[0]) / node.width, (y - center(node)[1]) / node.height)
            assert radius == pytest.approx(0.5, abs=0.01)
    assert len({drawing.route("p", name).points[0] for name in "bcd"}) == 1


def test_square_corners_are_rounded_only_on_request():
    _, edges = rendered(drawn("digraph { corners=square; a -> {b c}; a -> d [style=rounded] }"))
    assert [is_square(edge) for edge in edges] == [True, True, False]


def test_invisible_edges_are_routed_but_not_seen():
    drawing = drawn('digraph { a -> {b c d} [style=invis, label="unseen"]; c -> e }')
    assert [(route.style, route.label) for route in drawing.routes] == [("invis", None)] * 3 + [
        (None, None)
    ]
    assert "unseen" not in drawing.to_svg()
    _, edges = rendered(drawing)
    assert ["_draw_" in edge for edge in edges] == [False, False, False, True]


def test_parallel_edges_keep_their_own_routes_and_attributes():
    drawing = drawn("graph { b -- a [label=x]; a -- b [label=y]; b -- a [key=k, label=z] }")
    assert drawing.route("b", "a", "k").label.text == "z"
    _, edges = rendered(drawing)
    theirs = {edge["label"]: tips(edge)[0][0] for edge in edges}
    shifts = [theirs[route.label.text] - route.points[0][0] for route in drawing.routes]
    assert shifts == pytest.approx(shifts[:1] * 3, abs=0.02)
    assert not any(route.directed for route in drawing.routes)
    assert not any("_hdraw_" in edge for edge in edges)
    assert len(drawn("strict digraph { a -> b; a -> b }").routes) == 1


@pytest.mark.parametrize("statement", ["concentrate=true", "edge [sametail=x]"])
def test_merged_edges_share_a_port_and_none_is_lost(statement):
    drawing = drawn(f"digraph {{ {statement}; a -> {{b c d}}; a -> b }}")
    assert len(drawing.routes) == 4 and len({route.points[0] for route in drawing.routes}) == 1


def test_other_labels_lie_where_they_belong():
    drawing = drawn('digraph { a -> b [taillabel=1, headlabel="0..n", xlabel=owns]; a -> c }')
    assert drawing.route("a", "b").label.text == "owns"
    _, (edge, _) = rendered(drawing)
    for tip, place in zip(tips(edge), ("tail_lp", "head_lp")):
        assert 8 < dist(tip, numbers(edge[place])) < 30


@pytest.mark.parametrize("direction", ["down", "left"])
def test_clusters_hold_their_members_and_titles(direction):
    drawing = drawn(CLUSTERS, direction=direction, layer_spacing=90)
    assert sorted(len(cluster.members) for cluster in drawing.clusters) == [1, 2, 5]
    objects, edges = rendered(drawing)
    boxes = {len(o["nodes"]): o for o in objects.values() if "nodes" in o and "_draw_" in o}
    for cluster in drawing.clusters:
        frame = boxes[len(cluster.members)]
        box = bounds(figures(frame)[0])
        assert holds(box, numbers(frame["lp"]), -4)
        assert all(holds(box, numbers(objects[name]["pos"]), -20) for name in cluster.members)
    assert off_outline(tips(edges[-1])[1], figures(objects["cluster_outer"])[0]) < 0.1
    assert dist(*(numbers(objects["f"][place]) for place in ("pos", "xlp"))) < 70


def test_a_cluster_title_makes_way_for_an_edge():
    objects, (edge,) = rendered(drawn("digraph { subgraph cluster { label=T; b } a -> b }"))
    assert abs(numbers(objects["cluster"]["lp"])[0] - tips(edge)[1][0]) > 6


def test_a_cluster_stays_as_wide_as_its_title():
    text = 'digraph { rankdir=LR; ranksep=2; subgraph cluster { label="%s"; a -> b } }'
    cluster = rendered(drawn(text % ("long " * 10)))[0]["cluster"]
    left, _, right, _ = numbers(cluster["bb"])
    assert right - left > cluster["_ldraw_"][-1]["width"]


@pytest.mark.parametrize(
    "statement",
    ["layout=circo", "splines=none", "splines=ortho", 'ratio=compress; size="9,2"', "rotate=90"],
)
def test_no_graph_attribute_undoes_the_routes(statement):
    def paths(drawing):
        return re.findall(r'<path [^>]* d="([^"]*)"', drawing.to_svg())

    plain = paths(drawn(DECISION))
    assert len(plain) > 5 and paths(drawn(DECISION.replace("{", "{" + statement + ";"))) == plain


def test_size_scales_the_picture():
    svg = ElementTree.fromstring(drawn(DECISION.replace("{", '{ size="1,1";')).to_svg())
    longest = max(float(svg.get(side).removesuffix("pt")) for side in ("width", "height"))
    assert longest == pytest.approx(72, abs=1)


def test_node_size_is_for_nodes_that_state_none():
    drawing = drawn("digraph { a -> b; b [width=2] }", node_size=(90, 45))
    assert [(n.width, n.height) for n in drawing.nodes.values()] == [(90, 45), (144, 36)]


def test_given_positions_are_kept_on_request():
    text = 'digraph { a [pos="100,-20"]; b [pos="300,50!"]; c [pos="300,-90"]; a -> {b c} }'
    drawing = drawn(text, keep_nodes=True)
    objects, _ = rendered(drawing)
    assert [objects[name]["pos"] for name in "abc"] == ["100,-20", "300,50", "300,-90"]
    assert drawing.direction == "right" and drawn(text).direction == "down"


def test_an_agraph_is_read_and_left_alone():
    graph = pygraphviz.AGraph(string=TABLES)
    before = graph.to_string()
    drawing = draw(graph)
    assert drawing.to_svg() == drawn(TABLES).to_svg() and graph.to_string() == before


@pytest.mark.parametrize("format", ["json", "json0"])
@pytest.mark.parametrize("text", [RECORDS, DECISION, TABLES, CLUSTERS], ids=range(4))
def test_json_is_drawn_as_graphviz_laid_it_out(text, format):
    document = graphviz_json(text, format=format)
    drawing = draw(document)
    assert is_dot_json(document) and drawing_faults(drawing.to_dict()) == []
    assert len(drawing.routes) == len(document["edges"])
    objects, edges = rendered(drawing)
    for node in document["objects"][document["_subgraph_cnt"] :]:
        for size in ("width", "height"):
            assert float(objects[node["name"]][size]) == pytest.approx(float(node[size]), abs=0.02)
    assert all(map(is_orthogonal, edges))
    words = (sorted(re.findall(r">([^<]+)</text>", d.to_svg())) for d in (drawing, drawn(text)))
    assert next(words) == next(words)
    assert draw(document, "up").direction == "up"


def test_json_needs_no_graphviz():
    script = (
        "import json, sys; sys.modules['pygraphviz'] = None; from layered_routing import draw;"
        "print([e['source_port'] for e in draw(json.load(sys.stdin)).to_dict()['edges']])"
    )
    document = json.dumps(graphviz_json(RECORDS, format="json0"))
    output = subprocess.check_output([sys.executable, "-c", script], input=document, text=True)
    assert output.strip() == "['f0', 'f1', 'f2']"


@pytest.mark.parametrize(
    ("format", "start"),
    [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("dot", b"digraph")],
)
def test_exports_are_repeatable(format, start):
    text = """digraph { a [style=filled, fillcolor="red:blue"]; a -> b
        b [label=<<table><tr><td href="page">link</td></tr></table>>] }"""
    drawing = drawn(text)
    first = drawing.export(format)
    assert first.startswith(start) and b"CreationDate" not in first
    assert first == drawing.export(format) == drawn(text).export(format)
    assert all(b'id="%s"' % name in first for name in re.findall(rb"url\(#(\w+)\)", first))


@pytest.mark.parametrize(
    "data",
    [
        'digraph { charset=latin1; "Zoë" -> b }'.encode("latin-1"),
        'digraph { graph [charset="ISO-8859-1"]; "Zoë" -> b }'.encode("latin-1"),
        'digraph {\r\n"Zoë" -> b\r\n}'.encode("utf-16"),
    ],
)
def test_charsets(data, tmp_path):
    (tmp_path / "in.gv").write_bytes(data)
    drawing = draw(tmp_path / "in.gv")
    assert "Zoë" in drawing.nodes and ">Zoë</text>" in drawing.to_svg()
    assert "Zoë" in drawn(drawing.export("dot")).nodes


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        ('/* c */ digraph { charset="latin1"; "Ã©" }', "latin-1", "Ã©"),
        ('// c\rstrict graph { graph [charset="big-5"]; 東京 }', "big5", "東京"),
        ('digraph { é [label="text/html; charset=latin1"] } // charset=latin1', "utf-8", "é"),
        ("digraph { é [charset=latin1] }", "utf-8", "é"),
    ],
)
def test_only_the_charset_of_the_graph_counts(text, encoding, name, tmp_path):
    (tmp_path / "in.gv").write_bytes(text.encode(encoding))
    assert list(draw(tmp_path / "in.gv").nodes) == [name]


def test_text_stays_text():
    drawing = drawn('digraph { "<b>&x;\\"\x01" -> 007 [label="</svg>&#1;", URL="?a&b;"] }')
    names = ['<b>&x;"\x01', "007"]
    assert [*drawing.nodes] == [*drawn(drawing.export("dot")).nodes] == names
    assert "</svg>" in "".join(ElementTree.fromstring(drawing.to_svg()).itertext())


def test_a_label_may_start_with_an_empty_line(monkeypatch):
    # glibc then fills fresh memory, which makes Graphviz's occasional crash a certain one.
    monkeypatch.setenv("MALLOC_PERTURB_", "165")
    command = [sys.executable, "-m", "layered_routing", "draw", "-", "--to", "svg"]
    text = r'digraph { a [shape=record, label="x|\ny"]; a -> b [label="\nz"] }'
    done = subprocess.run(command, input=text, text=True, capture_output=True, check=True)
    assert ">b</text>" in done.stdout and len(done.stderr.splitlines()) == 1


def test_an_empty_graph():
    drawing = drawn("digraph {}")
    assert not drawing.nodes and "<svg" in drawing.to_svg()


def test_graphviz_warnings_are_passed_on_once(capfd):
    with pytest.warns(LayeredRoutingWarning, match="in.gv: Graphviz warns: .*nowhere") as caught:
        drawn("digraph { a:nowhere -> b }").to_svg()
    assert len(caught) == 1 and capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph {\n a -> b\n c -> -> d }", "syntax error in line 3"),
        ('digraph {\n a [label="open] }', "line 2 .*missing endquote"),
        ("digraph { a [label=<<b>x</i>>] }", "mismatched tag .* node a"),
        ("digraph { a }\ndigraph { b }", "line 2: text after the graph's end"),
        ("digraph { a [width=-1] }", "node 'a': width must not be negative"),
        ("digraph { a -> b [minlen=1001] }", "from 'a' to 'b': minlen .* limit"),
        ('digraph { a [fontname="\\"><script/>"] }', "node 'a': fontname"),
        ('digraph { a [label=<<font face="&quot;&gt;">x</font>>] }', "node 'a': a font"),
        ("digraph " + "{" * 200 + "}" * 200, "line 1: nested deeper"),
        ("digraph { a [height=inf]; a -> b }", "a size is not finite"),
        ("// nothing", "holds no graph"),
    ],
    ids=range(11),
)
def test_refusals_name_the_file_and_the_place(text, message, capfd):
    with pytest.raises(LayeredRoutingError, match=f"^in.gv: .*{message}"):
        drawn(text)
    assert capfd.readouterr().err == ""


def test_dot_is_known_by_its_content():
    dot = ["graph{}", '/* { */ # x\n STRICT DiGraph "a b" // c\n {', "digraph Zoë\n{", "graph 1.5{"]
    other = ["graph,b\nb,c", "graph b\nb c", "graph\tdigraph", "graphs {", '{"graph": {}}', ""]
    assert all(map(is_dot, dot)) and not any(map(is_dot, other))
    assert not is_dot_json({"directed": True, "nodes": [], "edges": []})


@pytest.mark.parametrize("text", [RECORDS, TABLES, CLUSTERS], ids=range(3))
def test_damaged_files(text):
    def read_json(source):
        draw(parse_json(source.text)).export("dot")

    assert_survives_damage(lambda source: draw(source).to_svg(), text, "in.gv", count=60)
    assert_survives_damage(read_json, json.dumps(graphviz_json(text)), "in.json", count=60)


@pytest.mark.skipif(not EXAMPLES, reason="Debian's graphviz-doc is not installed")
def test_the_examples_of_graphviz(tmp_path):
    # As a mark, this would lose to the module's.
    warnings.simplefilter("ignore", LayeredRoutingWarning)
    for path in EXAMPLES:
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        (tmp_path / "in.gv").write_bytes(data)
        count = pygraphviz.AGraph(tmp_path / "in.gv").number_of_edges()
        assert len(drawn(data.replace(b"=invis", b"=solid")).routes) == count, path.name
