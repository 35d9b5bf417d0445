"""Small graphs, and ways to route them that judge the result."""

import warnings

from layered_routing import Cluster, Edge, Node, route_graph
from layered_routing.layered import driver, layering_of
from layered_routing.layered.layout import Layout
from layered_routing.model.checks import checked_graph
from layered_routing.model.settings import Settings
from tests.oracles import drawing_blemishes, drawing_faults


def box(name, x, y, **options):
    return Node(name, x, y, 60, 30, **options)


def group(name, nodes, label=None, padding=20, **options):
    """A cluster around some nodes and clusters."""
    left, top = min(n.x for n in nodes) - padding, min(n.y for n in nodes) - padding
    right, bottom = max(n.x + n.width for n in nodes), max(n.y + n.height for n in nodes)
    size = right + padding - left, bottom + padding - top
    return Cluster(name, left, top, *size, [n.id for n in nodes], label, **options)


COLUMN = [box(name, 0, 100 * k) for k, name in enumerate("abcde")]


def as_edges(edges):
    return [Edge(*edge) if isinstance(edge, str) else edge for edge in edges]


def routed(nodes, edges, **options):
    """A drawing that is valid and legible. An edge may be two letters."""
    with warnings.catch_warnings(action="error"):
        drawing = route_graph(nodes, as_edges(edges), **options)
    assert drawing_faults(data := drawing.to_dict()) + drawing_blemishes(data) == []
    return drawing


def bends(drawing):
    return [len(route.points) - 2 for route in drawing.routes]


def centre(item):
    return item.x + item.width / 2


def holds(outer, x, y):
    return outer.x <= x <= outer.x + outer.width and outer.y <= y <= outer.y + outer.height


def after(phase, nodes, edges, clusters=(), **options):
    """The layout as one phase leaves it."""
    graph = checked_graph(nodes, as_edges(edges), clusters)
    settings = Settings(**options)
    layout = Layout(graph, layering_of(graph, settings), settings, None)
    for each in driver.PHASES[: driver.PHASES.index(phase) + 1]:
        each(layout)
    return layout
