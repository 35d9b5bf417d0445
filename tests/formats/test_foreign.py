"""Errors and warnings that say where to go next."""

import warnings
from pathlib import Path

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.cli import main
from tests.formats.test_loading import drawn

SAMPLES = Path(__file__).parents[2] / "samples"
D2, DRAWIO = "d2plugin-layered.*d2 --layout layered", "draw.io file, and we only write"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.d2", "a -> b: hello", D2),
        ("a.D2", "graph { a -> b }", D2),
        ("in", (SAMPLES / "services.d2").read_text(), D2),
        ("in", "direction: right\na -> b", D2),
        ("in", "a -> b\nb.shape: cylinder", D2),
        ("a.drawio", "", DRAWIO),
        (
            "a.xml",
            '<?xml version="1.0"?>\n<!-- x -->\n<mxfile host="a"><diagram/></mxfile>',
            DRAWIO,
        ),
        ("in", "<mxGraphModel><root/></mxGraphModel>", DRAWIO),
        ("a.svg", '<svg xmlns="x" content="&lt;mxfile&gt;"/>', DRAWIO),
        ("a.mmd", "a --> b", "Mermaid"),
        (
            "in",
            "---\ntitle: Orders\nconfig:\n  theme: dark\n---\nflowchart LR\n a --> b",
            "Mermaid",
        ),
        ("in", "%% a note\n\ngraph TD\n a --> b", "Mermaid"),
        ("in", "%%{\n init: {'theme': 'dark'}\n}%%\nstateDiagram-v2\n a --> b", "Mermaid"),
        ("in", "flowchart %% top down\n a --> b", "Mermaid"),
        ("a.md", "# Orders\n\n```mermaid\ngraph LR\n a --> b\n```", "Mermaid"),
        ("in", "---\ntitle: Orders\n---\nedges: []", "YAML"),
    ],
)
def test_a_foreign_format_is_named(name, text, message):
    with pytest.raises(LayeredRoutingError, match=f"^{name}: this is .*{message}"):
        drawn(text, name)


@pytest.mark.parametrize(
    "line",
    [
        "B -->|yes| C[Ship]",
        "B-->|yes|C",
        'B["Is it: paid?"] --> C',
        "B --> C --> D{OK?};",
        "B --> C((End))",
        "B -- yes --> C",
        "B -.-> C",
        "B ==> C",
        "B[Pay]",
        "subgraph one",
    ],
)
def test_the_body_of_a_flowchart_is_refused(line):
    with pytest.raises(LayeredRoutingError, match=r"^in: line 2: .*Mermaid"):
        drawn(f"A --> B\n  {line}\n")


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("a --> b\nb --> c: call(x)", ["a", "b", "c"]),
        ("f(x) -> List[int]", ["f(x)", "List[int]"]),
        ("main() --> a[0]", ["main()", "a[0]"]),
        ('a --> "C[Ship]"', ["a", "C[Ship]"]),
        ("graph -> shape: direction", ["graph", "shape"]),
        ("a b {'shape': 1}", ["a", "b"]),
        ("source,target,label\na,b,x --> f(y)", ["a", "b"]),
    ],
)
def test_an_edge_list_is_still_read(text, nodes):
    assert list(drawn(text).nodes) == nodes


@pytest.mark.parametrize(
    ("sample", "formats"),
    [
        ("team.csv", "json, svg, png, pdf or drawio"),
        ("decision.gv", "json, svg, png, pdf, dot or drawio"),
    ],
)
@pytest.mark.parametrize("flags", [["-o", "out.bmp"], ["--to", "bmp"]])
def test_an_unknown_format_lists_those_of_this_input(sample, formats, flags, capsys, monkeypatch):
    message = f"this graph can be written as {formats}, not 'bmp'"
    with pytest.raises(LayeredRoutingError, match=f"^{message}$"):
        draw(SAMPLES / sample).export("bmp")
    monkeypatch.delattr("layered_routing.cli.draw.draw")  # the refusal needs no drawing
    assert main(["draw", str(SAMPLES / sample), *flags]) == 2
    assert capsys.readouterr().err == f"error: {message}\n"


def with_shapes(*shapes):
    graph = nx.DiGraph()
    graph.add_nodes_from((k, {"shape": shape}) for k, shape in enumerate(shapes))
    return [node.shape for node in draw(graph).nodes.values()]


def test_an_unknown_shape_is_a_box_with_one_warning():
    with pytest.warns(LayeredRoutingWarning, match="node 0: .*'record'.*DOT or D2") as caught:
        assert with_shapes("record", "table", "Oval") == ["box", "box", "ellipse"]
    assert len(caught) == 1


def test_other_names_of_a_box_and_other_data_get_no_warning():
    with warnings.catch_warnings(action="error"):
        shapes = "rectangle", "round-rectangle", "plaintext", (3, 4), "(3, 4)", float("nan")
        assert set(with_shapes(*shapes)) == {"box"}
