"""Drawing a graph so that the result is judged, and reading places off the drawing."""

import warnings
from itertools import groupby

import networkx as nx

from layered_routing import draw
from tests.oracles import drawing_blemishes, drawing_faults

RANKDIRS = {"down": "TB", "up": "BT", "right": "LR", "left": "RL"}
DIRECTIONS = list(RANKDIRS)


def digraph(edges, nodes=""):
    """Nodes are letters, written in the order of `nodes` and then of their first edges."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(map(tuple, edges.split()))
    return graph


def drawn(graph, *arguments, **options):
    """A drawing that is valid and legible, and that came with no warning."""
    with warnings.catch_warnings(action="error"):
        drawing = draw(graph, *arguments, **options)
    assert drawing_faults(data := drawing.to_dict()) + drawing_blemishes(data) == []
    return drawing


def middle(item):
    return item.x + item.width / 2, item.y + item.height / 2


def across(drawing, name):
    """A node's middle across the flow, which grows to the right or downward."""
    return middle(drawing.nodes[name])[drawing.direction in ("right", "left")]


def along(drawing, name):
    """A node's middle along the flow, which grows from the sources on."""
    x, y = middle(drawing.nodes[name])
    return {"down": y, "up": -y, "right": x, "left": -x}[drawing.direction]


def standing(drawing, names):
    return sorted(names, key=lambda name: across(drawing, name))


def lines(drawing, names, axis):
    """The nodes in rows (`axis` 1) or columns (0), as one reads a page."""
    places = {name: [*map(round, middle(drawing.nodes[name]))] for name in names}
    ordered = sorted(names, key=lambda name: (places[name][axis], places[name][1 - axis]))
    return [list(line) for _, line in groupby(ordered, lambda name: places[name][axis])]


def layers(drawing):
    """The nodes of each layer, from the sources on."""
    found = lines(drawing, drawing.nodes, drawing.direction in ("down", "up"))
    return found if drawing.direction in ("down", "right") else found[::-1]


def size(drawing):
    nodes = drawing.nodes.values()
    width = max(node.x + node.width for node in nodes) - min(node.x for node in nodes)
    return width, max(node.y + node.height for node in nodes) - min(node.y for node in nodes)
