import json
import subprocess
import sys
import unicodedata
from pathlib import Path

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw, route_channel
from layered_routing.files.source import Source

TREE = nx.DiGraph([("a", "b"), ("a", "c")])
NFC, NFD = (unicodedata.normalize(form, "Café") for form in ("NFC", "NFD"))


def drawn(text, name="in"):
    return draw(Source.from_bytes(text.encode(), name))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(nx.tree_data(TREE, "a")), "nx.tree_graph"),
        (json.dumps(nx.adjacency_data(TREE)), "adjacency format"),
        (json.dumps(nx.cytoscape_data(TREE)), "expected an object with"),
        (json.dumps(nx.to_dict_of_lists(TREE)), "expected an object with"),
        ('{"nodes": ["a", "b"], "connections": [["a", "b"]]}', "a list 'connections'"),
        ('{"vertices": [1, 2, 3], "edges": [[1, 2]], "arcs": [[2, 3]]}', "a list 'vertices'"),
        (json.dumps(route_channel([(0, 9)]).to_dict()), "a stored routing"),
        ("\n".join(nx.generate_gml(TREE)), "GML"),
        ("\n".join(nx.generate_pajek(TREE)), "Pajek"),
        ("\n".join(nx.generate_gexf(TREE)), "the root element is 'gexf'"),
        ("flowchart LR\n  a --> b\n  b --> c\n", "Mermaid"),
        ("@startuml\na -> b\nb -> c\n@enduml", "PlantUML"),
        ("edges:\n  - a: b\n  - b: c\n", "YAML"),
        ("c a formula\np cnf 2 1\n1 2 0\n", "DIMACS"),
    ],
)
def test_other_formats_are_refused(text, message):
    with pytest.raises(LayeredRoutingError, match=f"^in: .*{message}"):
        drawn(text)


@pytest.mark.parametrize(
    "text",
    [
        f"source,target\n{NFC},a\n{NFD},b",
        f"{NFD} -> a\n{NFC} -> b",
        f"digraph {{ {NFC} -> a; {NFD} -> b }}",
        json.dumps([[NFC, "a"], [NFD, "b"]]),
        json.dumps({"nodes": [NFC, "a", "b"], "links": [[NFC, "a"], [NFD, "b"]]}),
        json.dumps({"nodes": [NFC, NFD, "a", "b"], "links": [[NFC, "a"], [NFD, "b"]]}),
        f'<graphml><graph><node id="{NFC}"/><node id="a"/><node id="b"/>'
        f'<edge source="{NFC}" target="a"/><edge source="{NFD}" target="b"/></graph></graphml>',
    ],
)
def test_normal_forms_are_one_node(text):
    drawing = drawn(text)
    assert list(drawing.nodes) == [NFC, "a", "b"]
    assert [route.source for route in drawing.routes] == [NFC, NFC]


@pytest.mark.parametrize(("first", "second"), [("Café", "café"), ("ＡＢ", "AB"), ("ｶﾅ", "カナ")])
@pytest.mark.parametrize("form", ["%s,x\n%s,x", "digraph { %s -> x; %s -> x }"])
def test_case_and_width_stay_apart_with_a_warning(form, first, second):
    with pytest.warns(LayeredRoutingWarning, match=f"^in: .*'{first}' and '{second}'$"):
        assert list(drawn(form % (first, second)).nodes) == [first, "x", second]


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_a_programs_ids_are_its_own():
    assert len(draw(f"digraph {{ {NFC} -> {NFD}; a -> A }}").nodes) == 4
    assert len(draw([(NFC, NFD), ("a", "A")]).nodes) == 4


def test_a_code_page(tmp_path):
    (tmp_path / "in.csv").write_bytes("Склад,Цех".encode("cp1251"))
    assert list(draw(tmp_path / "in.csv", encoding="cp1251").nodes) == ["Склад", "Цех"]


def test_only_the_reader_that_is_needed_is_loaded():
    program = (
        "import sys, layered_routing; layered_routing.draw([(0, 1)], pos={0: (0, 0), 1: (0, 1)}); "
        "print(*sys.modules)"
    )
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True).split()
    assert "layered_routing.formats.programs" in loaded
    assert {"networkx", "layered_routing.hosts", "pygraphviz", "pyexpat"}.isdisjoint(loaded)
