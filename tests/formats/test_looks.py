"""Colours, styles and labels, read as the program that wrote them would draw them."""

from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex

from layered_routing import LayeredRoutingError, draw
from layered_routing.formats import dot_colors
from layered_routing.formats.additions import Additions
from layered_routing.formats.graphml import read_graphml
from layered_routing.formats.plain_graph import record_problem
from layered_routing.formats.programs import igraph_record, networkx_record
from layered_routing.formats.stored_drawing import load_drawing
from tests.damage import assert_survives_damage
from tests.formats.test_graphml import graphml, read
from tests.formats.test_programs import READERS

pytestmark = pytest.mark.filterwarnings("ignore:.*setParseAction")
each_reader = pytest.mark.parametrize("reader", READERS.values(), ids=READERS)

STYLED = """digraph { node [style=filled]
    bare; a [color=lightblue label="R&amp;D &#8364; &copy" xlabel="note"]
    b [fillcolor=gray25 fontcolor=ivory2 color="#ff000080"]
    c [fillcolor="0.6 0.4 0.9" penwidth=3]
    d [colorscheme=reds5 fillcolor=4 color="/accent3/2"]
    e [style="dashed" fillcolor=red color=navyblue]
    ghost [style=invis]
    a -> b [color=tomato3 penwidth=4]; a -> c [colorscheme=set13 color=2 style=dotted]
    c -> ghost; d -> e; bare -> e }"""


def looks(item, *names):
    colors = [getattr(item, name) for name in names]
    return [color and to_hex(color, keep_alpha=True) for color in colors]


@each_reader
def test_a_graph_from_dot_looks_as_graphviz_draws_the_file(reader):
    ours, theirs = draw(reader(STYLED)), draw(STYLED)
    for name in ("bare", *"abcde"):
        a, b = ours.nodes[name], theirs.nodes[name]
        colors = "color", "fillcolor", "fontcolor"
        assert looks(a, *colors) == looks(b, *colors), name
        assert (a.label, a.shape, a.style, a.penwidth) == (b.label, b.shape, b.style, b.penwidth)
    for ends in ("ab", "ac"):
        a, b = ours.route(*ends), theirs.route(*ends)
        assert (looks(a, "color"), a.style, a.width) == (looks(b, "color"), b.style, b.width)
    svg = ours.to_svg()
    assert ">R&amp;D € &amp;copy<" in svg and ">note<" in svg and ">ghost<" not in svg
    assert 'stroke-width="4"' in svg and 'stroke-width="3"' in svg
    assert load_drawing(ours.to_dict()).to_svg() == svg


def test_an_invisible_node_leaves_no_ink():
    def picture(attributes):
        return draw(READERS["from_agraph"](f"digraph {{ a [style=invis {attributes}] }}"))

    assert picture("color=red").export("png") == picture("color=blue").export("png")
    assert "<text" not in picture("xlabel=x").to_svg()


def test_a_default_does_not_reach_back_to_earlier_nodes():
    graph = READERS["from_agraph"]("digraph { a; node [color=red style=filled]; a -> b }")
    assert [node.fillcolor for node in draw(graph).nodes.values()] == [None, "red"]


@each_reader
def test_shapes_without_outline_and_regular_shapes(reader):
    text = "digraph { edge [len=1]; a [shape=plaintext]; b [shape=circle]; c [shape=point] }"
    a, b, c = draw(reader(text)).nodes.values()
    assert (a.color, a.fillcolor, c.fillcolor) == ("none", "none", "black")
    assert (b.width, b.height, c.width, c.height) == pytest.approx((36, 36, 3.6, 3.6))


def test_without_graphviz_numbers_and_greys_are_still_exact(monkeypatch):
    colors = [(name, "") for name in ("0.1,0.7,0.8", "orange", *(f"grey{n}" for n in range(101)))]
    by_graphviz = dot_colors.css_colors(colors)

    def missing(*_):
        raise LayeredRoutingError("needs the extra")

    monkeypatch.setattr(dot_colors.Graphviz, "run", missing)
    assert dot_colors.css_colors(colors) == by_graphviz


def placed(graph):
    return record_problem(networkx_record(graph), {}, Additions()).graph


def test_a_weight_counts_only_if_it_is_a_positive_number():
    weights = [5, "2.5", np.float32(3), 0, -1, "heavy", None, float("nan"), float("inf"), [2], True]
    graph = nx.DiGraph((k, "hub", {"weight": weight}) for k, weight in enumerate(weights))
    assert [edge.weight for edge in placed(graph).edges] == [5, 2.5, 3, *[1] * 8]


def test_a_group_is_a_column_only_in_dot():
    from_dot = READERS["from_agraph"]("digraph { a [group=main]; a -> b }")
    assert [node.group for node in placed(from_dot).nodes.values()] == ["main", None]
    other = nx.DiGraph([("a", "b")])
    other.nodes["a"]["group"] = 1
    assert [node.group for node in placed(other).nodes.values()] == [None, None]


def test_the_colours_of_igraph():
    colors = [(1, 0.2, 0), [0, 0, 1, 0.4], np.array([0, 1, 0]), 255, "light blue", "#0f0", -1, None]
    graph = igraph.Graph.Ring(len(colors), circular=False)
    graph.vs["color"], graph.es["color"] = colors, igraph.RainbowPalette(7)
    drawing = draw(graph)
    assert [node.fillcolor for node in drawing.nodes.values()] == [
        *("#ff3300", "#0000ff66", "#00ff00", "#ffffff", "#add8e6", "#00ff00", None, None)
    ]
    assert drawing.routes[0].color == "#ff0000"


def test_further_labels_and_html_labels_of_yed():
    record = read(
        graphml("""<node id="a"><data key="d"><y:ShapeNode><y:Geometry width="60" height="40"/>
  <y:NodeLabel>&lt;html&gt;&lt;b&gt;Q &amp;amp; A&lt;/b&gt;&lt;br&gt;desk</y:NodeLabel>
  <y:NodeLabel x="5" y="25" width="30" height="12">&lt;&lt;actor&gt;&gt;</y:NodeLabel>
  <y:NodeLabel x="5" y="44" width="30" height="12">below</y:NodeLabel>
  <y:NodeLabel visible="false">hidden</y:NodeLabel></y:ShapeNode></data></node>
<edge source="a" target="a"><data key="e"><y:PolyLineEdge><y:LineStyle width="3.0"/>
  <y:EdgeLabel modelPosition="tail" ratio="0.5">asks</y:EdgeLabel>
  <y:EdgeLabel modelPosition="shead" ratio="0.5">1</y:EdgeLabel>
  <y:EdgeLabel ratio="0.5">n<y:ModelParameter>
    <y:SmartEdgeLabelModelParameter ratio="1.0" segment="-1"/></y:ModelParameter></y:EdgeLabel>
  <y:EdgeLabel>daily \nat noon</y:EdgeLabel></y:PolyLineEdge></data></edge>""")
    )
    drawing = draw(record_problem(record, {}, Additions()))
    node, (route,) = drawing.nodes["a"], drawing.routes
    assert node.label == "Q & A\ndesk\n<<actor>>"
    assert [(label.text, label.y) for label in node.outside_labels] == [("below", 44)]
    assert ([label.text for label in route.labels], route.width) == (
        ["asks\ndaily\nat noon", "1", "n"],
        3,
    )


LIVE = """<graphml><data key="s"><y:SharedData>
  <yjs:Stroke x:Key="1" fill="{y:GraphMLReference 2}"/>
  <yjs:SolidColorFill x:Key="2" color="#80102030"/>
  <yjs:PolylineEdgeStyle x:Key="3"><yjs:PolylineEdgeStyle.stroke><yjs:Stroke fill="#FF336699"/>
  </yjs:PolylineEdgeStyle.stroke></yjs:PolylineEdgeStyle></y:SharedData></data>
<graph edgedefault="directed">
<node id="n0"><data key="l"><x:List><y:Label><y:Label.Text><![CDATA[Café]]></y:Label.Text></y:Label>
  </x:List></data><data key="g"><y:RectD X="10" Y="20" Width="80" Height="30"/></data>
  <data key="y"><yjs:ShapeNodeStyle shape="ELLIPSE" fill="DARK_ORANGE"
    stroke="{y:GraphMLReference 1}"/></data>
  <data key="v"><y:FolderNodeState><y:Label Text="folded"/></y:FolderNodeState></data></node>
<node id="n1"><data key="l"><x:List><y:Label Text="&lt;p&gt;Till&lt;/p&gt;"/></x:List></data>
  <data key="g"><y:RectD X="10" Y="120" Width="80" Height="30"/></data></node>
<edge source="n0" target="n1"><data key="y"><y:GraphMLReference ResourceKey="3"/></data>
  <data key="l"><x:List><y:Label Text="pays"/>
  <y:Label Text="*" LayoutParameter="{x:Static y:NinePositionsEdgeLabelModel.TargetAbove}"/>
  </x:List></data></edge></graph></graphml>"""


def test_yed_live():
    record = read(LIVE)
    colors = {"fillcolor": "darkorange", "color": "#10203080"}
    box = {"width": 80, "height": 30, "pos": (50, 35), "shape": "ellipse"}
    assert record.nodes["n0"] == {"label": "Café", **box, **colors}
    assert record.nodes["n1"]["label"] == "Till"
    assert record.edges[0][2] == {"label": "pays", "target_label": "*", "color": "#336699"}


def test_a_damaged_file_of_yed_live_is_read_or_refused():
    assert_survives_damage(read_graphml, LIVE, "in.graphml")


def test_every_colour_name_of_igraph_is_drawn_as_igraph_draws_it():
    names = list(igraph.known_colors)
    graph = igraph.Graph(len(names), vertex_attrs={"color": names})
    for name, node in igraph_record(graph, names).nodes.items():
        assert to_hex(node["fillcolor"]) == to_hex(igraph.known_colors[name]), name


def yed_node(name, x, y, content=""):
    return f"""<node id="{name}"><data key="d"><y:ShapeNode>
      <y:Geometry x="{x}" y="{y}" width="40" height="20"/>{content}</y:ShapeNode></data></node>"""


@pytest.mark.parametrize(
    ("label", "side"),
    [
        ('<y:NodeLabel x="-30" y="24" width="100" height="16">a caption</y:NodeLabel>', (0, 1)),
        ('<y:NodeLabel modelName="sides" modelPosition="w">a caption</y:NodeLabel>', (-1, 0)),
        ('<y:NodeLabel modelName="corners" modelPosition="ne">a caption</y:NodeLabel>', (1, -1)),
        (
            '<y:Label Text="a caption" LayoutParameter="{x:Static y:ExteriorLabelModel.North}"/>',
            (0, -1),
        ),
    ],
)
def test_the_only_label_of_a_yed_node_stays_outside(label, side):
    (node,) = read(graphml(yed_node("a", 0, 0, label))).nodes.values()
    (caption,) = node["outside_labels"]
    across = (caption.x >= 40) - (caption.x + caption.width <= 0)
    along = (caption.y >= 20) - (caption.y + caption.height <= 0)
    assert (node["label"], caption.text, (across, along)) == ("", "a caption", side)


def test_a_yed_node_with_no_colours_has_no_border_and_no_fill():
    looks = '<y:Fill hasColor="false"/><y:BorderStyle hasColor="false" width="1.0"/>'
    record = read(graphml(yed_node("a", 0, 0, looks)))
    svg = ElementTree.fromstring(draw(record_problem(record, {}, Additions())).to_svg())
    group = svg.find(".//*[@class='shape']/..")
    assert (group.get("fill"), group.find("*[@class='shape']").get("stroke")) == ("none", "none")


@pytest.mark.parametrize(
    ("place", "kind"),
    [
        ('segment="0" ratio="0.9"', "source_label"),
        ('segment="1" ratio="0.5"', "label"),
        ('segment="1" ratio="0.02"', "source_label"),
        ('segment="-2" ratio="0.99"', "target_label"),
        ('segment="2" ratio="0.0"', "target_label"),
        ('segment="7" ratio="12.5"', "target_label"),
        ('SegmentRatio="0.95"', "source_label"),
        ('ratio="0.95"', "target_label"),
    ],
)
def test_the_ratio_of_a_yed_label_is_along_its_segment(place, kind):
    # The segments are 30, 400 and 30 long.
    edge = f"""<edge source="a" target="b"><data key="e"><y:PolyLineEdge>
      <y:Path><y:Point x="70" y="10"/><y:Point x="70" y="410"/></y:Path>
      <y:EdgeLabel>main</y:EdgeLabel>
      <y:EdgeLabel ratio="0.5">this<y:ModelParameter><y:Parameter {place}/></y:ModelParameter>
      </y:EdgeLabel></y:PolyLineEdge></data></edge>"""
    ((*_, found),) = read(graphml(yed_node("a", 0, 0) + yed_node("b", 100, 400) + edge)).edges
    assert found[kind].endswith("this")
