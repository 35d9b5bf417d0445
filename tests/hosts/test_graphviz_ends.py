"""An edge meets the field or the cluster that it names, and no other."""

import random

import pygraphviz
import pytest

from layered_routing import draw
from layered_routing.hosts.graphviz.splines import flattened
from layered_routing.model.outline import box_of
from tests.hosts.test_graphviz import (
    drawn,
    figures,
    graphviz_json,
    holds,
    numbers,
    off_outline,
    rendered,
    tips,
)

RANKDIRS = ["TB", "LR", "BT", "RL"]
# Some are also compass points.
NAMES = ["n", "f1", "s", "c", "se", "two words", "F2", "w", "_", "f3", "e", "f4"]


def record(rng):
    """A label, and the names of its fields in their order."""
    names = rng.sample(NAMES, len(NAMES))
    used = []

    def fields(depth):
        parts = []
        for _ in range(rng.randint(2, 3) if depth else rng.randint(1, 3)):
            if depth < 2 and len(used) < 4 and rng.random() < 0.4:
                parts.append("{" + fields(depth + 1) + "}")
            else:
                used.append(names.pop())
                parts.append(f"<{used[-1]}> {rng.choice(['', 'x', 'a longer text', 'a&#124;b'])}")
        return "|".join(parts)

    return fields(0), used


@pytest.mark.filterwarnings("ignore::layered_routing.LayeredRoutingWarning")
@pytest.mark.parametrize("seed", range(24))
def test_each_end_lies_on_its_field_of_a_record(seed):
    rng = random.Random(seed)
    records = {name: record(rng) for name in "abc"}
    ends = [[(n, rng.choice(records[n][1])) for n in rng.choices("abc", k=2)] for _ in range(5)]
    nodes = " ".join(f'{name} [label="{label}"]' for name, (label, _) in records.items())
    edges = " ".join('{}:"{}" -> {}:"{}"'.format(*tail, *head) for tail, head in ends)
    text = f"digraph {{ rankdir={RANKDIRS[seed % 4]}; node [shape=Mrecord]; {nodes} {edges} }}"
    drawing = draw(text)
    # Graphviz tells where the fields are only if the corners are square.
    square = graphviz_json(drawing.export("dot").decode().replace("Mrecord", "record"), "nop2")
    objects = {item["name"]: item for item in square["objects"]}
    for edge in square["edges"]:
        for end, tip in zip(("tail", "head"), tips(edge)):
            name = square["objects"][edge[end]]["name"]
            rect = objects[name]["rects"].split()[records[name][1].index(edge[f"{end}port"])]
            assert holds(numbers(rect), tip, 0.6)
            assert sum(holds(numbers(r), tip, -0.6) for r in objects[name]["rects"].split()) == 0


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_an_end_near_a_round_corner_touches_the_outline(rankdir):
    edges = "m:a -> x; m:a -> y; m:b -> y; m:b -> z; u -> m:a; v -> m:b; m:a:sw -> w; m:b:ne -> w"
    text = f'digraph {{ rankdir={rankdir}; m [shape=Mrecord, label="<a>a|<b>b"]; {edges} }}'
    objects, edges = rendered(drawn(text))
    outline = flattened(figures(objects["m"])[0])
    for edge in edges:
        tail, head = tips(edge)
        assert off_outline(tail if "tailport" in edge else head, outline) < 2


@pytest.mark.parametrize("format", ["json", "json0"])
def test_dots_json_has_no_fields_for_an_mrecord_but_its_edges_show_them(format):
    text = 'digraph { m [shape=Mrecord, label="<o>open|<s>save|<n>next"]; m:o -> x; m:n -> x }'
    drawing = draw(graphviz_json(text, format=format))
    box = box_of(drawing.nodes["m"])
    assert [(r.points[0][0] - box.left) // (box.width / 3) for r in drawing.routes] == [0, 2]


def on_border(point, box):
    return holds(box, point, 0.01) and not holds(box, point, -0.01)


STATES = """digraph { compound=true; rankdir=%s; x -> a; x -> y
    subgraph cluster_on { label=on; p [shape=point, style=invis]; a -> b
        subgraph cluster_in { label=in; q [shape=point, style=invis]; c } b -> c }
    %s }"""


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
@pytest.mark.parametrize("rankdir", RANKDIRS)
@pytest.mark.parametrize(("node", "name"), [("p", "on"), ("a", "on"), ("q", "in")])
def test_the_loops_of_a_cluster_lie_outside_it_and_within_its_parent(node, name, rankdir):
    loop = f'{node} -> {node} [ltail=cluster_{name}, lhead=cluster_{name}, label="once more"] '
    drawing = drawn(STATES % (rankdir, 3 * loop))
    boxes = {cluster.id: box_of(cluster) for cluster in drawing.clusters}
    loops = [route for route in drawing.routes if route.source == route.target]
    assert len(loops) == 3
    for route in loops:
        first, *between, last = route.points
        box, label = boxes[f"cluster_{name}"], box_of(route.label)
        assert on_border(first, box) and on_border(last, box)
        assert not any(holds(box, point) for point in between) and not box.meets(label)
        assert name == "on" or boxes["cluster_on"].holds(label)


@pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")
def test_an_invisible_node_stands_for_its_cluster_even_toward_a_member():
    drawing = drawn(STATES % ("TB", "p -> a [ltail=cluster_on]; b -> p [lhead=cluster_on]"))
    box = box_of(drawing.clusters[0])
    assert on_border(drawing.route("p", "a").points[0], box)
    assert on_border(drawing.route("b", "p").points[-1], box)


@pytest.mark.parametrize("buses", [True, False])
@pytest.mark.parametrize(
    "label",
    [
        'shape=record, label="title|<p>one|<q>two|three"',
        'shape=plain, label=<<table><tr><td port="t">title</td></tr><tr><td port="p">one</td></tr>'
        "<tr><td>two</td></tr><tr><td>three</td></tr></table>>",
    ],
)
def test_an_edge_of_a_whole_table_meets_its_heading(label, buses):
    text = f"digraph {{ rankdir=LR; s, t [{label}]; s:p -> t; x -> t; x -> s; t -> y }}"
    drawing = drawn(text, buses=buses)
    for route in drawing.routes:
        for name, (_, y) in ((route.source, route.points[0]), (route.target, route.points[-1])):
            if name in "st" and (name, route.source_port) != ("s", "p"):
                assert y - drawing.nodes[name].y < drawing.nodes[name].height / 4
    assert (drawing.route("s", "t").points[-1] == drawing.route("x", "t").points[-1]) == buses


@pytest.mark.parametrize("rankdir", RANKDIRS)
@pytest.mark.parametrize("named", ["p", "t"])
def test_no_edge_of_a_whole_table_ends_beside_a_row(rankdir, named):
    rows = "".join(f'<tr><td port="{port}">the row {port}</td></tr>' for port in "tpqr")
    others = "".join(f"t -> {c} [color={c}];" for c in ("red", "green", "blue", "gray"))
    drawing = drawn(
        f"digraph {{ rankdir={rankdir}; t [shape=plain, label=<<table>{rows}</table>>];"
        f"{others} t -> t; a -> b -> t; a -> t [style=dashed]; c -> t:{named} }}"
    )
    table = box_of(drawing.nodes["t"])
    for route in drawing.routes:
        for name, (_, y) in ((route.source, route.points[0]), (route.target, route.points[-1])):
            if name == "t" and route.source != "c":
                assert y < table.top + table.height / 4 + 1 or y > table.bottom - 1


def test_an_edge_from_a_border_to_a_member_is_written_wholly_inside_its_cluster():
    drawing = drawn(
        """digraph { compound=true; subgraph cluster { on [shape=point, style=invis]; a -> b }
        on -> a [ltail=cluster] }"""
    )
    routed = pygraphviz.AGraph(string=drawing.export("dot").decode())
    box = routed.get_subgraph("cluster").graph_attr["bb"]
    left, bottom, right, top = map(float, box.split(","))
    for point in routed.get_edge("on", "a").attr["pos"].removeprefix("e,").split():
        x, y = map(float, point.split(","))
        assert left + 0.5 < x < right - 0.5 and bottom + 0.5 < y < top - 0.5


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_an_edge_from_a_flank_does_not_continue_the_line_between_two_fields(rankdir):
    drawing = draw(
        f"""digraph {{ rankdir={rankdir}; node [shape=record label="{{one|two}}"]
        a -> b [label=1]; a -> c [label=2]
        b -> d [label=3]; c -> d [label=4]; a -> d [label=5] }}"""
    )
    along = int(rankdir in ("TB", "BT"))
    from_middle = []
    for route in drawing.routes:
        for name, path in ((route.source, route.points), (route.target, route.points[::-1])):
            if path[0][along] == path[1][along]:
                from_middle.append(abs(path[0][along] - box_of(drawing.nodes[name]).center[along]))
    assert from_middle and min(from_middle) > 5
