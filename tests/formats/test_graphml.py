import io

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError
from layered_routing.files import Source
from layered_routing.formats.graphml import read_graphml
from tests.damage import assert_survives_damage

YED = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d0" yfiles.type="nodegraphics"/>
<key for="edge" id="d1" yfiles.type="edgegraphics"/>
<key for="node" id="d2" attr.name="Layer" attr.type="int"><default>1</default></key>
<graph edgedefault="directed">
<node id="n0"><data key="d2">0</data><data key="d0"><y:ShapeNode>
  <y:Geometry height="30.0" width="80.0" x="10.0" y="-5.0"/>
  <y:Fill color="#FFCC00" transparent="false"/><y:BorderStyle color="#000000"/>
  <y:NodeLabel hasText="false"/>
  <y:NodeLabel textColor="#333333">Two
lines<y:LabelModel/>
  </y:NodeLabel><y:Shape type="ellipse"/>
</y:ShapeNode></data><port name="out"/></node>
<node id="n1"><data key="d0"><y:GenericNode configuration="com.yworks.flowchart.decision">
  <y:Fill color="#FFCC00" transparent="true"/></y:GenericNode></data></node>
<edge id="e0" source="n0" target="n1" sourceport="out"><data key="d1"><y:PolyLineEdge>
  <y:LineStyle color="#FF0000" type="dashed"/><y:EdgeLabel>yes</y:EdgeLabel>
</y:PolyLineEdge></data></edge>
</graph></graphml>"""


def read(text):
    return read_graphml(Source.from_bytes(text.encode(), "in"))


def graphml(content, keys=""):
    return f"<graphml>{keys}<graph>\n{content}</graph></graphml>"


def test_yed():
    record = read(YED)
    assert record.nodes == {
        "n0": {
            "Layer": 0,
            "width": 80,
            "height": 30,
            "pos": (50, 10),
            "fillcolor": "#FFCC00",
            "color": "#000000",
            "label": "Two\nlines",
            "fontcolor": "#333333",
            "shape": "ellipse",
        },
        "n1": {"Layer": 1, "shape": "diamond"},
    }
    looks = {"color": "#FF0000", "style": "dashed", "label": "yes"}
    assert record.edges == [("n0", "n1", {"id": "e0", "source_port": "out", **looks})]


def test_the_barest_file_with_an_edge_before_its_nodes():
    content = '<edge source="1e3" target="007"/><node id="007"/><node id="1e3"/>'
    record = read('<!DOCTYPE graphml SYSTEM "graphml.dtd">' + graphml(content))
    assert list(record.nodes) == ["007", "1e3"]
    assert record.edges == [("1e3", "007", {})]
    assert record.directed


@pytest.mark.parametrize("key", [None, "road"])
def test_what_networkx_writes(key):
    graph = nx.MultiGraph()
    graph.add_node("a", x=1.5, y=2, width=40, label=7, root=True)
    graph.add_nodes_from("bc", x=0, y=0)
    graph.add_edge("a", "b", key, weight=0.5)
    graph.add_edge("b", "c", key)
    file = io.BytesIO()
    nx.write_graphml(graph, file)
    record = read(file.getvalue().decode())
    assert record.nodes["a"] == {"pos": (1.5, 2), "width": 40, "label": "7", "root": True}
    assert record.edges == [("a", "b", {"weight": 0.5}), ("b", "c", {})]
    assert not record.directed


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<node id="a"/>\n<node id="a"/>', "line 3: duplicate node id 'a'"),
        ('<node id="a"/>\n<edge source="a" target="z"/>', "line 3: the target is the unknown node"),
        ('<node id="a"/>' + '\n<edge id="e" source="a" target="a"/>' * 2, "line 4: duplicate edge"),
        ('<node id="a"/><edge source="a" target="a" targetport="p"/>', "line 2: .* no port 'p'"),
        ('<node id="a"><data key="width">-1</data></node>', "line 2: width must not be negative"),
        ("<node/>", "line 2: <node> has no id"),
        ('<edge source="a" target="a">\n<graph/></edge>', "line 3: a graph in an edge"),
        ("<hyperedge/>", "line 2: hyperedges"),
        ("</graph><graph>", "line 2: a second graph"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(LayeredRoutingError, match=f"^in: {message}"):
        read(graphml(content))


def test_defaults_cannot_multiply_the_file():
    keys = "".join(f'<key id="k{index}"><default>1</default></key>' for index in range(101))
    with pytest.raises(LayeredRoutingError, match="limit of 100 key defaults"):
        read(graphml("", keys))


def test_other_xml():
    with pytest.raises(LayeredRoutingError, match="not GraphML: the root element is 'svg'"):
        read("<svg/>")


def test_damaged_files():
    assert_survives_damage(read_graphml, YED, "in.graphml", count=600)
