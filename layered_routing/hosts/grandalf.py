"""grandalf's ``SugiyamaLayout``. A view's `xy` is its centre, and y grows with the layers."""

from typing import Any

from ..errors import LayeredRoutingError, located
from ..model.graph import Edge, Node
from ..model.problem import Problem
from ..support.values import length, number, shown
from .host_layers import Component, HostSpot, distinct_names, in_layers


def from_grandalf(*layouts: Any, direction: str = "down") -> Problem:
    """The graph of a ``SugiyamaLayout`` after its `draw`; one layout for each component.

    A node has the size of its view. Its id is the vertex's `data` if that tells all vertices apart,
    or else its number. An edge's key is its number.
    """
    for layout in layouts or [None]:
        if not all(hasattr(layout, name) for name in ("g", "grx", "ctrls")):
            raise LayeredRoutingError(f"expected grandalf's SugiyamaLayout, not {shown(layout)}")
    vertices = [vertex for layout in layouts for vertex in layout.g.V()]
    names = dict(zip(vertices, distinct_names([vertex.data for vertex in vertices])))
    nodes: list[Node] = []
    edges: list[Edge] = []
    components = []
    for layout in layouts:
        part = Component()
        for vertex in layout.g.V():
            name, view = names[vertex], vertex.view
            with located(f"vertex {shown(name)}"):
                part.nodes[name] = _spot(layout, vertex)
                size = length(view.w, "w"), length(view.h, "h")
            text = vertex.data if isinstance(vertex.data, str) else str(name)
            nodes.append(Node(name, 0, 0, *size, label=text))
        for edge in layout.g.E():
            source, target = edge.v
            # The chain of a long edge includes its ends, and runs down even if the edge runs up.
            chain = sorted(_spot(layout, vertex) for vertex in layout.ctrls.get(edge, {}).values())
            upward = layout.grx[source].rank > layout.grx[target].rank
            part.bends[len(edges)] = (chain[::-1] if upward else chain)[1:-1]
            edges.append(Edge(names[source], names[target], key=len(edges)))
        components.append(part)
    gaps = length(layouts[0].xspace, "xspace"), length(layouts[0].yspace, "yspace")
    return in_layers(nodes, edges, components, direction, *gaps)


def _spot(layout: Any, vertex: Any) -> HostSpot:
    center = getattr(vertex.view, "xy", None)
    if center is None or layout.grx[vertex].rank is None:
        raise LayeredRoutingError("has no position; call the layout's init_all() and draw() first")
    return HostSpot(layout.grx[vertex].rank, number(center[0], "x"))
