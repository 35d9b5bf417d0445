"""Random placements with no layers, and what the tests of the free router share."""

from dataclasses import replace
from unittest.mock import patch

from layered_routing import Cluster, Edge, Label, Node, Port
from layered_routing.layered import Routed
from layered_routing.model.checks import checked_graph
from layered_routing.model.settings import Settings
from layered_routing.stage import complain, layers, routing
from tests.oracles import drawing_blemishes, drawing_faults


def routed(nodes, edges, clusters=(), given=None, **options):
    """The stage, as if the layers had routed only the edges that are `given` by index."""
    with patch.object(layers, "_moved", lambda graph, *_: Routed(graph, dict(given or {}))):
        drawing = routing.route(checked_graph(nodes, edges, clusters), Settings(**options))
    complain(drawing)
    return drawing


def flaws(drawing):
    data = drawing.to_dict()
    return drawing_faults(data) + drawing_blemishes(data)


def gap(a, b):
    across = max(a.x - b.x - b.width, b.x - a.x - a.width)
    return max(across, a.y - b.y - b.height, b.y - a.y - a.height)


def somewhere(rng, node, others, extent, apart=40):
    """The node at a random place where it keeps its distance."""
    while True:
        node = replace(node, x=rng.uniform(0, extent), y=rng.uniform(0, extent))
        if all(gap(node, other) >= apart for other in others if other.id != node.id):
            return node


def some_node(rng, name, plain=False):
    width, height = rng.choice([60, 80, 120]), rng.choice([30, 50, 100])
    if plain:
        return Node(name, 0, 0, width, height)
    shape = rng.choice(["box", "box", "box", "ellipse", "diamond"])
    sides = rng.sample(["top", "bottom", "left", "right", None], rng.choice([0, 0, 2, 3]))
    ports = [Port(k, width=6, height=6, side=side) for k, side in enumerate(sides)]
    return Node(name, 0, 0, width, height, shape=shape, ports=ports * (shape == "box"))


def some_edge(rng, nodes, plain=False):
    if plain:
        return Edge(*(node.id for node in rng.sample(nodes, 2)))
    source, target = rng.choice(nodes), rng.choice(nodes)

    def port(node):
        return rng.choice(node.ports).id if node.ports and rng.random() < 0.7 else None

    return Edge(
        source.id,
        target.id,
        source_port=port(source),
        target_port=port(target),
        label=rng.choice([None] * 6 + ["yes", Label("wide", 50, 20)]),
        target_label=rng.choice([None] * 12 + ["0..n"]),
        source_arrow=rng.random() < 0.1,
    )


def extent_for(size):
    return 210 * size**0.5


def scattered(rng, size, plain=False):
    """Unless `plain`, with shapes, ports, nets, loops and labels."""
    nodes = []
    for name in range(size):
        nodes.append(somewhere(rng, some_node(rng, name, plain), nodes, extent_for(size)))
    return nodes, [some_edge(rng, nodes, plain) for _ in range(size * 4 // 3)]


def around(name, members, padding=25, **more):
    x, y = min(m.x for m in members) - padding, min(m.y for m in members) - padding
    width = max(m.x + m.width for m in members) + padding - x
    height = max(m.y + m.height for m in members) + padding - y
    return Cluster(name, x, y, width, height, [m.id for m in members], **more)
