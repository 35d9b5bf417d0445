"""layered-dot as dot's manual describes dot. Statuses and messages are those of Graphviz's dot."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pygraphviz
import pytest

from layered_routing.hosts.graphviz import syntax
from tests.dot_command.pictures import edge_paths, is_routed

ROOT = Path(__file__).parents[2]
FAN = "digraph { a -> {b c d} }"


def dot(*arguments, text=FAN, program="layered-dot", status=0):
    data = text if isinstance(text, bytes) else text.encode()
    done = subprocess.run([program, *arguments], input=data, capture_output=True, timeout=60)
    assert done.returncode == status, done.stderr
    return done.stdout.decode("utf-8", "replace"), done.stderr.decode()


def graphviz(text, engine):
    return pygraphviz.AGraph(string=text).draw(format="svg", prog=engine).decode()


@pytest.mark.parametrize("program", ["layered-dot", "dot"])
def test_it_draws_standard_input_with_our_routes(program):
    svg, said = dot("-Tsvg", program=program)
    assert is_routed(svg) and not is_routed(graphviz(FAN, "dot")) and said == ""


def test_the_default_output_is_the_graph_with_positions():
    graph = pygraphviz.AGraph(string=dot()[0])
    assert "layout" not in graph.graph_attr and graph.graph_attr["bb"].startswith("0,0,")
    assert is_routed(graph.draw(format="svg", prog="nop2").decode())
    assert "pos" not in dot("-Tcanon")[0]


@pytest.mark.parametrize(
    "look",
    [
        *("shape=doublecircle", "shape=tripleoctagon", "peripheries=3", "shape=box peripheries=2"),
        *("shape=polygon skew=1 width=2", "shape=polygon sides=5 distortion=0.6 peripheries=2"),
        *("shape=egg", "shape=parallelogram label=longer"),
    ],
)
def test_a_node_with_rings_or_a_slant_is_read_back_as_large_as_it_was_routed(look):
    text = f"digraph {{ b [{look}]; a -> b -> c }}"
    again = pygraphviz.AGraph(string=dot(text=text)[0]).draw(format="json", prog="nop2")
    ours, read = (json.loads(each)["objects"][0] for each in (dot("-Tjson", text=text)[0], again))
    for size in ("width", "height"):
        assert float(read[size]) == pytest.approx(float(ours[size]), abs=0.002)
    assert len(read["_draw_"]) == len(ours["_draw_"])


@pytest.mark.parametrize("place", ["b", "t"])
def test_the_size_in_plain_output_includes_the_graphs_label(place):
    text = f'digraph {{ ranksep=0.5; labelloc={place}; label="A long caption"; a -> b }}'
    theirs = pygraphviz.AGraph(string=text).draw(format="plain", prog="dot").decode()
    ours = dot("-Tplain", text=text)[0]
    # The size of the whole, and the position of the first node.
    sizes = [[*map(float, words[2:4] + words[6:8])] for words in (ours.split(), theirs.split())]
    assert sizes[0] == pytest.approx(sizes[1], abs=0.02)


def test_each_format_goes_to_its_own_file():
    Path("in.gv").write_text(FAN)
    dot("in.gv", "-Tsvg", "-oa", "-T", "png:cairo:gd", "-o", "b", "-o", "c", "-Tpdf")
    assert is_routed(Path("a").read_text())
    assert [Path(name).read_bytes()[:4] for name in "bc"] == [b"\x89PNG", b"%PDF"]


def test_every_format_of_graphviz_is_written():
    formats = dot("-T?", status=1)[1].partition("Use one of:")[2].split()
    assert {"svg", "png", "pdf", "jpg", "ps", "cmapx", "json", "xdot", "plain"} <= set(formats)
    dot("-O", *(f"-T{format}" for format in formats), text='digraph { a -> b; a [URL="x"] }')
    assert all(Path(f"noname.gv.{format}").stat().st_size for format in formats)


def test_several_files_and_several_graphs_in_a_file():
    Path("one.gv").write_text(FAN)
    Path("two.gv").write_text('graph { x [label="}"] } /* } */\ngraph { layout=circo; y } ' + FAN)
    dot("-O", "-Tsvg", "one.gv", "two.gv")
    names = ["one.gv.svg", "two.gv.svg", "two.gv.2.svg", "two.gv.3.svg"]
    assert [is_routed(Path(name).read_text()) for name in names] == [True, False, False, True]
    assert dot("-Tps", "one.gv", "two.gv")[0].count("%%Page:") == 4


def test_default_attributes():
    flags = "-Grankdir=LR", "-G", "ranksep=2", "-Nshape=box", "-Nlabel=same", "-E", "color=red"
    graph = json.loads(dot("-Tjson0", *flags)[0])
    nodes = graph["objects"][graph["_subgraph_cnt"] :]
    assert {(node["shape"], node["label"]) for node in nodes} == {("box", "same")}
    assert {edge["color"] for edge in graph["edges"]} == {"red"}
    first, *others = (float(node["pos"].split(",")[0]) for node in nodes)
    assert others == pytest.approx([first + 54 + 144] * 3, abs=0.1)


def test_inverted_coordinates_do_not_change_the_picture():
    text = (ROOT / "samples" / "records.gv").read_text()
    assert edge_paths(dot("-Tsvg", "-y", text=text)[0]) == edge_paths(dot("-Tsvg", text=text)[0])


def test_an_image_map_matches_its_picture():
    from PIL import Image

    text = r"""digraph { label=whole; node [shape=box, style=filled, label="", URL="\N"]
        red [color=red]; blue [color=blue]; lime [color=lime]; red -> {blue lime} [label=far] }"""
    areas = dot("-Tpng", "-oout.png", "-Tcmapx", text=text)[0]
    found = re.findall(r'href="(\w+)"[^>]* coords="([\d,]+)"', areas)
    colors = {"red": (255, 0, 0), "blue": (0, 0, 255), "lime": (0, 255, 0)}
    assert len(found) == 3
    with Image.open("out.png") as picture:
        for name, coordinates in found:
            left, top, right, bottom = map(int, coordinates.split(","))
            inside = picture.convert("RGB").crop((left + 2, top + 2, right - 2, bottom - 2))
            assert [color for _, color in inside.getcolors()] == [colors[name]]


@pytest.mark.parametrize(
    ("program", "flags", "statement"),
    [
        ("dot", ["-Kneato"], ""),
        ("dot", ["-K", "dot"], "layout=neato;"),
        ("dot", ["-Glayout=neato"], ""),
        ("neato", [], ""),
    ],
)
def test_other_engines_are_left_to_graphviz(program, flags, statement):
    svg, said = dot("-Tsvg", *flags, text=FAN.replace("{", "{" + statement, 1), program=program)
    assert edge_paths(svg) == edge_paths(graphviz(FAN, "neato")) and said == ""


def test_a_graph_that_we_cannot_route_is_drawn_by_dot():
    script = f"""import sys; sys.path.insert(0, {str(ROOT)!r})
from layered_routing.dot_command import main, routing
routing.solve = lambda *_: 1 / 0
main()"""
    svg, said = dot("-c", script, "-Tsvg", program=sys.executable)
    assert edge_paths(svg) == edge_paths(graphviz(FAN, "dot"))
    assert re.fullmatch(r"Warning: layered-dot: <stdin> is drawn with dot's own edges: .*\n", said)


def test_where_dot_complains_and_draws_so_do_we():
    text = 'digraph { a [image="none.png"]; a -> {b c d} }'
    svg, said = dot("-Tsvg", text=text)
    assert is_routed(svg) and said.count('Warning: No or improper image="none.png"') == 1
    assert dot("-Tsvg", "-q", text=text) == (svg, "")
    svg, said = dot("-Tsvg", text="digraph { a [label=<<b>x</i>>]; a -> {b c d} }", status=1)
    assert "</svg>" in svg and said.count("Error: mismatched tag") == 1


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["-V"], 0, r"dot - graphviz version \d+\.\d+"),
        (["-Tgrid"], 1, 'Format: "grid" not recognized. Use one of: canon'),
        (["-Kgrid"], 1, 'There is no layout engine support for "grid"'),
        (["-Z"], 1, "Error: dot: option -Z unrecognized\n+Usage: dot"),
        (["-o"], 1, "Missing argument for -o flag"),
        (["none.gv"], 2, "Error: dot: can't open none.gv"),
        (["-onone/out"], 1, 'Error: Could not open "none/out" for writing'),
        (["-Glayout=grid"], 1, 'Error: Layout type: "grid" not recognized'),
    ],
)
def test_statuses_and_messages(arguments, status, message):
    output, said = dot(*arguments, status=status)
    assert re.match(message, said) and output == ""


def test_a_syntax_error_names_its_line_and_spares_the_graphs_before():
    Path("in.gv").write_text(f"{FAN}\n\ndigraph {{\n a -> -> b }}\n{FAN}")
    svg, said = dot("-Tsvg", "in.gv", status=1)
    assert said == "Error: in.gv: syntax error in line 4 near '->'\n" and svg.count("</svg>") == 1
    assert dot(text="// nothing\n") == ("", "")


def test_the_examples_of_the_manual_run():
    Path("samples").symlink_to(ROOT / "samples")
    page = (ROOT / "docs" / "layered-dot.md").read_text(encoding="utf-8")
    subprocess.run(["sh", "-ec", re.search(r"```sh\n(.*?)```", page, re.S)[1]], check=True)
    assert is_routed(Path("decision.svg").read_text()) and "<map" in Path("records.map").read_text()


def test_verbose_mode_leaves_the_output_alone():
    svg, said = dot("-Tsvg", "-v")
    assert svg == dot("-Tsvg")[0] and "graphviz version" in said


@pytest.mark.parametrize(
    "data",
    [
        'digraph { charset=latin1; "Zoë" -> {b c d} }'.encode("latin-1"),
        '\ufeffdigraph {\r\n"Zoë" -> {b c d}\r\n}\r\n'.encode(),
    ],
)
def test_charsets(data):
    svg, said = dot("-Tsvg", text=data)
    assert is_routed(svg) and ">Zoë</text>" in svg and said == ""


def test_it_loads_nothing_that_a_small_graph_does_not_need(programs):
    def imported(*words):
        said = dot("-Ximporttime", *words, program=sys.executable)[1]
        return set(re.findall(r"\| +([\w.]+)$", said, re.M))

    # What these load in turn depends on the version of Python, and memfd_create on its build.
    needed = "ctypes" if hasattr(os, "memfd_create") else "ctypes, tempfile"
    loaded = imported(programs / "layered-dot", "-Tsvg") - imported("-c", f"import {needed}")
    assert "layered_routing.stage" in loaded
    assert loaded.isdisjoint({"networkx", "svgwrite", "pygraphviz", "subprocess", "logging"})
    assert loaded.isdisjoint({"csv", "threading", "tempfile", "layered_routing.stage.previous"})


@pytest.mark.parametrize(
    ("flags", "statement"),
    [([], "layout=dot;"), (["-Glayout=dot"], ""), ([], "ratio=2; subgraph cluster { b }")],
)
def test_graphviz_reads_our_dot_back(flags, statement):
    text = FAN.replace("{", "{" + statement, 1)
    routed = dot("-Tdot", *flags, text=text)[0]
    assert is_routed(graphviz(routed, "nop2")) and 'layout=""' not in routed


@pytest.mark.parametrize("value", ["none", '""'])
def test_no_edges_are_drawn_where_dot_draws_none(value):
    text = FAN.replace("{", f"{{ splines={value};", 1)
    assert edge_paths(dot("-Tsvg", text=text)[0]) == edge_paths(graphviz(text, "dot")) == []


@pytest.mark.parametrize("nodes", [1, 60])
@pytest.mark.parametrize("flag", ["-oin.gv.svg", "-O"])
def test_a_write_that_fails_leaves_the_old_file(flag, nodes):
    Path("in.gv").write_text(f"digraph {{ {' '.join(map(str, range(nodes)))} }}")
    Path("in.gv.svg").write_text("old")
    limited = "import os, resource as r, sys; r.setrlimit(r.RLIMIT_FSIZE, (300, 300)); "
    limited += "os.execv(sys.executable, [sys.executable, '-B', '-m', *sys.argv[1:]])"
    words = "-c", f"import os; os.environ['PYTHONPATH'] = {str(ROOT)!r}; {limited}"
    words += "layered_routing.dot_command", "-Tsvg", flag, "in.gv"
    assert "Error" in dot(*words, program=sys.executable, status=1)[1]
    assert sorted(path.name for path in Path().iterdir()) == ["in.gv", "in.gv.svg"]
    assert Path("in.gv.svg").read_text() == "old"


def test_output_goes_through_links_and_to_streams_and_only_if_there_is_some():
    Path("real").write_text("old")
    Path("link").symlink_to("real")
    dot("-Tsvg", "-olink", text="digraph { -> }", status=1)
    assert Path("real").read_text() == "old"
    assert dot("-Tsvg", "-olink", "-Tsvg", "-o/dev/stdout")[0] == Path("real").read_text()
    assert Path("link").is_symlink()


def group(prefix, size):
    return "{ node [shape=box] " + " ".join(f"{prefix}{k}" for k in range(size)) + " }"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (f"{group('a', 2001)} -> subgraph s {group('b', 1000)}", "limit of 200,000 edges"),
        ("a" + "->a" * 2_000_001, "limit of 200,000 edges"),
        ("{" * 128 + "a" + "}" * 128, "line 1: nested deeper than the limit of 128"),
    ],
    ids=["product", "chain", "nesting"],
)
def test_input_beyond_the_limits_is_refused(body, cause):
    output, said = dot(text=f"digraph {{ {body} }}", status=1)
    assert output == "" and re.fullmatch(f"Error: dot: <stdin>: .*{cause}.*\n", said)


@pytest.mark.parametrize(
    "body",
    [
        "a -> b -> c; {x y} c -> d",
        '{a b "c d"} -> {e; f; e} -> g',
        "a -> subgraph s { rank=same; b [label=x]; c:p } -> { edge [color=red] d -> e }",
        "a -> b {c d} /* -> */ a -> {}",
    ],
)
def test_edges_are_counted_as_graphviz_makes_them(body, monkeypatch):
    text, counts = f"digraph {{ {body} }}", []
    monkeypatch.setattr(syntax, "check_edge_count", counts.append)
    syntax.check_limits(text)
    assert counts[-1] == pygraphviz.AGraph(string=text).number_of_edges()
