"""Junctions, common ink and hops, judged by the pixels of matplotlib and of Graphviz."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from itertools import pairwise

import pytest
from PIL import Image, ImageChops

from layered_routing import Node, draw
from layered_routing.cli import main
from layered_routing.render.ink import Brushwork
from layered_routing.render.pen import Pen
from tests.oracles import crossing_count
from tests.render import by_hand
from tests.render.by_hand import route
from tests.render.test_pictures import having

# The nodes here are too small for their names.
pytestmark = pytest.mark.filterwarnings("ignore:.*does not fit its box")

FRAME = [Node("", -20, -20, 1, 1), Node("'", 220, 220, 1, 1)]


def ours(*routes, **options):
    """How dark our picture is at a point, from 0 to 255."""
    image = Image.open(BytesIO(by_hand.drawing(FRAME, routes).export("png", **options)))
    grey = ImageChops.invert(image.convert("L"))
    return lambda x, y: grey.getpixel((int(2 * (x + 34)), int(2 * (y + 34))))


def fan_in(*xs, **looks):
    ways = [((x, 0), (x, 50), (100.2, 50), (100.2, 150)) for x in xs]
    return [route(k, "hub", *way, target_port="in", **looks) for k, way in enumerate(ways)]


@pytest.mark.parametrize("looks", [{}, {"style": "dashed"}, {"color": "#0004"}, {"width": 5}])
@pytest.mark.parametrize("corners", ["round", "square"])
def test_a_trunk_and_its_arrowhead_look_as_one_edge_would(looks, corners):
    one = ours(*fan_in(3, **looks), corners=corners)
    many = ours(*fan_in(3, 21, 40, 62, 150, 177, **looks), corners=corners)
    spots = [(x / 2, y / 2) for x in range(186, 214) for y in range(128, 300)]  # below the curves
    assert [many(*at) for at in spots] == [one(*at) for at in spots]
    if "width" not in looks:
        dotted = [bool(many(x - 1.4, 51.4)) for x in (21, 40, 62, 150)]
        assert dotted == [corners == "square"] * 4


def test_a_line_is_as_wide_as_its_route_says():
    dark = ours(route("a", "b", (100, 0), (100, 100), width=8))
    assert [bool(dark(100 + dx, 30)) for dx in (-4.6, -3.6, 3.6, 4.6)] == [0, 1, 1, 0]
    assert dark(107, 83) and not dark(107, 98)


def test_opposite_edges_on_one_route_are_one_line_with_two_heads():
    way, looks = [(0, 0), (0, 50), (80, 50), (80, 120)], {"style": "dashed", "color": "#0008"}
    pair = ours(route("a", "b", *way, **looks), route("b", "a", *way[::-1], **looks))
    single = ours(route("a", "b", *way, source_arrow=True, **looks))
    spots = [(x / 2, y / 2) for x in range(-10, 170) for y in range(240)]
    assert max(abs(pair(*at) - single(*at)) for at in spots) < 16


def hops(*ways, heads=(0, 0)):
    """For each way, the two ends of each hop."""
    routes = [route(k, -1 - k, *way) for k, way in enumerate(ways)]
    ink = Brushwork(
        by_hand.drawing([], routes), [Pen(k, 1, heads, 0) for k in range(len(ways))], True
    )
    curves = [ink.curve(k, *whole) for k, whole in enumerate(ink.whole)]
    return [[(a[-1], b[-1]) for a, b in pairwise(curve) if len(b) == 3] for curve in curves]


def upright(x):
    return (x, 0), (x, 100)


def test_the_horizontal_line_hops_and_close_hops_become_one():
    found = hops([(100, 50), (0, 50)], upright(20), upright(24), upright(60))
    assert found == [[((63.5, 50), (56.5, 50)), ((27.5, 50), (16.5, 50))], [], [], []]


def test_near_a_corner_or_an_arrowhead_the_other_line_hops():
    wanted = [[], [((20, 46.5), (20, 53.5))]]
    assert hops([(18, 0), (18, 50), (90, 50)], upright(20)) == wanted
    assert hops([(90, 50), (14, 50)], upright(20), heads=(0, 8)) == wanted


def test_a_trunk_hops_once_and_never_at_a_junction():
    routes = *fan_in(3, 21, 40, 150), route("x", "y", *upright(70))
    plain, hopping = ours(*routes), ours(*routes, jumps=True)
    spots = [(x / 2, y / 2) for x in range(320) for y in range(80, 120)]
    changed = [x for x, y in spots if abs(plain(x, y) - hopping(x, y)) > 40]
    assert 65 < min(changed) < 68 and 72 < max(changed) < 75
    assert not hopping(68.6, 50) and hopping(68.6, 46.7)


def test_an_edge_that_crosses_itself_is_no_crossing():
    lasso = route("a", "a", (0, 0), (0, 40), (20, 40), (20, 20), (-9, 20), (-9, 0))
    drawing = by_hand.drawing([Node("a", -20, -10, 40, 10)], [lasso])
    assert drawing.crossings == crossing_count(drawing.to_dict()) == 0


def test_the_svg_grows_with_the_drawing_and_no_faster():
    def size(count):
        nodes = [Node(k, 9 * k, -9, 5, 5) for k in range(count)]
        return len(by_hand.drawing(nodes, fan_in(*range(200, 200 + 9 * count, 9))).to_svg())

    assert size(200) < 2.1 * size(100)


CROSSED = "digraph { buses=false; node [shape=box]; {a b} -> {c d} }"


def test_jumps_are_asked_for_in_python_on_the_command_line_and_in_dot(tmp_path):
    drawing, asked = draw(CROSSED), draw(CROSSED.replace("{", "{ jumps=true;", 1))
    assert asked.to_svg() == drawing.to_svg(jumps=True) != drawing.to_svg()
    assert asked.to_svg(jumps=False) == drawing.to_svg()
    assert drawing.export("json", jumps=True) == drawing.export("json")
    (tmp_path / "in.txt").write_text("a,c\na,d\nb,c\nb,d")
    main(["draw", str(tmp_path / "in.txt"), "--no-buses", "--jumps", "-o", str(tmp_path / "a.svg")])
    drawing = draw(tmp_path / "in.txt", buses=False)
    drawing.save(tmp_path / "b.svg", jumps=True)
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text() != drawing.to_svg()
    assert len(having(drawing.to_svg(), "junction")) == 0


def dot(text, *flags):
    command = [sys.executable, "-m", "layered_routing.dot_command", *flags]
    return subprocess.run(command, input=text.encode(), capture_output=True, check=True).stdout


def star(looks):
    defaults = f'pad=0; ranksep=1; node [shape=box label=""]; edge [{looks}]'
    return f"digraph {{ {defaults}; {{a b c d e f g}} -> hub [samehead=1] }}"


def graphviz_pixels(text):
    """The drawing, and how dark Graphviz's picture of it is at a point."""
    drawing = draw(text.replace("{", "{ dpi=216;", 1))
    grey = ImageChops.invert(Image.open(BytesIO(drawing.export("png"))).convert("L"))
    left, top = (min(getattr(n, axis) for n in drawing.nodes.values()) for axis in "xy")
    return drawing, lambda x, y: grey.getpixel((int(3 * (x - left)), int(3 * (y - top))))


@pytest.mark.parametrize("corners", ["round", "square"])
@pytest.mark.parametrize(
    ("looks", "share"), [("", 1), ("style=dashed", 0.5), ('color="#00000040" dir=both', 0.25)]
)
def test_graphviz_paints_the_trunk_once_and_dots_at_square_junctions(looks, share, corners):
    drawing, dark = graphviz_pixels(star(looks).replace("{", f"{{ corners={corners};", 1))
    assert len(drawing.junctions) == 5
    dotted = [all(dark(x + dx, y + 1.3) for dx in (-1.3, 1.3)) for x, y in drawing.junctions]
    assert all(dotted) if corners == "square" else sum(dotted) <= 1
    (near, y), (far, _) = sorted(drawing.junctions)[1:3]
    spots = [(near + 9 + dx / 3, y + dy / 3) for dx in range(144) for dy in range(-5, 6)]
    assert near + 60 < far
    assert 0.9 * share < sum(dark(*at) for at in spots) / (144 * 3 * 255) < 1.1 * share


@pytest.mark.parametrize("looks", ["", "dir=both", "style=dotted color=red", "style=dashed"])
def test_routed_dot_has_whole_routes_and_arrowheads_in_place_and_reads_back(looks):
    drawing = draw(star(looks))
    routed = dot(star(looks), "-Tdot").decode()
    document = json.loads(dot(routed, "-Knop2", "-Tjson"))
    for edge, own in zip(document["edges"], drawing.routes, strict=True):
        first = [word.split(",")[-2:] for word in edge["pos"].split(";")[0].split()]
        xs = [float(x) for x, _ in first]
        assert max(xs) - min(xs) == pytest.approx(abs(own.points[0][0] - own.points[-1][0]), abs=4)
        for steps in ("_hdraw_", "_tdraw_"):
            assert len({str(op["points"]) for op in edge.get(steps, ()) if "points" in op}) <= 1
    for again in (draw(routed, keep_nodes=True), draw(routed), draw(document)):
        assert len(again.junctions) == len(drawing.junctions)
        assert {own.color for own in again.routes} == {drawing.routes[0].color}


def test_no_line_runs_through_the_hollow_heads_of_opposite_edges():
    drawing = draw("digraph { edge [arrowhead=empty]; a -> b; b -> a; ranksep=1 }")
    forth, back = drawing.routes
    drawing = replace(drawing, routes=(forth, replace(back, points=forth.points[::-1])))
    svg = drawing.to_svg()
    lines = re.findall(r'<path fill="none" stroke="black" d="M([^"]*)"/>', svg)
    ys = [float(point.split(",")[1]) for line in lines for point in re.split("[C ]", line)]
    length = forth.points[-1][1] - forth.points[0][1]
    assert max(ys) - min(ys) == pytest.approx(length - 2 * forth.arrowheads[1].length, abs=0.2)
    assert svg.count('<polygon fill="none" stroke="black"') == 2


def test_a_link_lies_on_its_own_branch():
    areas = re.findall(
        r'shape="poly"[^>]*href="(\w)"[^>]*coords="([^"]*)"',
        dot(star(r'URL="\T"'), "-Tcmapx").decode(),
    )
    spans = {}
    for name, coordinates in areas:
        spans.setdefault(name, []).extend(map(int, re.split("[ ,]", coordinates)[1::2]))
    heights = sorted(max(ys) - min(ys) for ys in spans.values())
    assert len(heights) == 7 and heights[-2] < 0.75 * heights[-1]


def test_stripes_keep_their_distance_round_a_corner():
    text = 'graph { node [shape=box]; a:e -- b:e [color="red:green:blue"] }'
    steps = json.loads(dot(text, "-Tjson"))["edges"][0]["_draw_"]
    red, _, blue = (step["points"][::3] for step in steps if "points" in step)
    assert len(red) > 4
    for (x, y), (u, v) in zip(red, blue, strict=True):
        assert sorted((abs(x - u), abs(y - v))) == pytest.approx([0, 4], abs=0.05)
