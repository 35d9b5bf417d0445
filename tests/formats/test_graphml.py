import io

import networkx as nx
import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, draw
from layered_routing.files.source import Source
from layered_routing.formats.graphml import read_graphml
from tests.damage import assert_survives_damage
from tests.oracles import drawing_faults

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
        "n1": {"Layer": 1, "shape": "diamond", "fillcolor": "none"},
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


def read_file(text):
    return draw(Source.from_bytes(text.encode(), "in"))


def test_an_edge_says_whether_it_is_directed():
    content = """<node id="a"/><edge source="a" target="b"/>
        <edge source="a" target="b" directed="false"/>
        <node id="g"><graph edgedefault="undirected"><node id="b"/><node id="c"/>
        <edge source="b" target="c"/><edge source="b" target="c" directed="true"/></graph></node>"""
    routes = read_file(graphml(content)).routes
    assert [route.directed for route in routes] == [True, False, False, True]


@pytest.mark.parametrize("default", ["directed", "undirected"])
@pytest.mark.parametrize("source", ["none", "white_diamond"])
@pytest.mark.parametrize("target", ["none", "standard"])
def test_yed_arrows_at_either_end(default, source, target):
    (route,) = read_file(
        f'<graphml><graph edgedefault="{default}"><node id="a"/><node id="b"/>'
        '<edge source="a" target="b"><data key="e"><y:PolyLineEdge>'
        f'<y:Arrows source="{source}" target="{target}"/></y:PolyLineEdge></data></edge>'
        "</graph></graphml>"
    ).routes
    assert (route.source, route.target) == ("a", "b")
    assert (route.source_arrow, route.directed) == (source != "none", target != "none")


def geometry(x, y, width=60, height=30):
    return f'<y:Geometry x="{x}" y="{y}" width="{width}" height="{height}"/>'


def yed_groups(closed):
    def node(name, x, y):
        return f'<node id="{name}"><data key="n"><y:Node>{geometry(x, y)}</y:Node></data></node>'

    return graphml(f"""{node("out", 20, 0)}
        <node id="g" yfiles.foldertype="{"folder" if closed else "group"}"><data key="n">
          <y:ProxyAutoBoundsNode><y:Realizers active="{int(closed)}">
          <y:GroupNode>{geometry(0, 100, 100, 170)}<y:NodeLabel>Open</y:NodeLabel>
            <y:State closed="false"/></y:GroupNode>
          <y:GroupNode>{geometry(0, 100, 50, 50)}<y:NodeLabel>Shut</y:NodeLabel>
            <y:State closed="true"/></y:GroupNode>
          </y:Realizers></y:ProxyAutoBoundsNode></data>
          <graph>{node("a", 20, 140)}{node("b", 20, 220)}<edge source="a" target="b"/></graph>
        </node>{node("last", 20, 340)}
        <edge source="out" target="a"/><edge source="g" target="last"/>""")


def test_an_open_group_is_a_cluster_with_its_box_title_and_edges():
    drawing = draw(Source.from_bytes(yed_groups(False).encode(), "in"), keep_nodes=True)
    (group,) = drawing.clusters
    assert (group.id, group.label, list(group.members)) == ("g", "Open", ["a", "b"])
    assert (group.x, group.y, group.width, group.height) == (0, 100, 100, 170)
    assert list(drawing.nodes) == ["out", "a", "b", "last"]
    assert drawing.route("g", "last").points[0][1] == 270
    assert drawing_faults(drawing.to_dict()) == []


def test_a_closed_group_is_one_node_as_in_yed():
    with pytest.warns(LayeredRoutingWarning, match="'Shut' .* 2 nodes"):
        drawing = read_file(yed_groups(True))
    assert [(node.label, node.width) for node in drawing.nodes.values()][1] == ("Shut", 50)
    assert [(r.source, r.target) for r in drawing.routes] == [("out", "g"), ("g", "last")]
    assert drawing.clusters == ()


def test_a_hundred_nested_graphs():
    content = '<node id="core"/><node id="empty"><graph/></node>'
    for level in range(100):
        content = f'<node id="g{level}"><graph>{content}</graph></node>'
    drawing = read_file(graphml(f'{content}<node id="out"/><edge source="out" target="core"/>'))
    assert list(drawing.nodes) == ["core", "empty", "out"]
    parents = {cluster.id: cluster.parent for cluster in drawing.clusters}
    assert parents == {f"g{k}": f"g{k + 1}" for k in range(99)} | {"g99": None}
    assert drawing_faults(drawing.to_dict()) == []


def test_nodes_that_a_generator_put_all_at_the_origin_are_placed():
    nodes = (
        f'<node id="{name}"><data key="n"><y:S>{geometry(0, 0, width)}</y:S></data></node>'
        for name, width in (("a", 40), ("b", 90))
    )
    a, b = read_file(graphml("".join(nodes) + '<edge source="a" target="b"/>')).nodes.values()
    assert a.y + a.height < b.y


def test_other_xml():
    with pytest.raises(LayeredRoutingError, match="not GraphML: the root element is 'svg'"):
        read("<svg/>")


@pytest.mark.filterwarnings("ignore:.*closed group")
def test_damaged_files():
    assert_survives_damage(read_graphml, YED, "in.graphml", count=600)
    assert_survives_damage(read_graphml, yed_groups(True), "in.graphml")
