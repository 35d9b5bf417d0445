"""Which sound edges the repair loop should try to shorten."""

from ..geometry import Frame
from ..model.outline import box_of
from .draft import Draft


def untidy_edges(draft: Draft) -> list[int]:
    """The free router's edges, those that channels serve badly, and those with the most bends."""
    graph, options, routed = draft.graph, draft.options, draft.routed
    found = [e for e in draft.loose if not graph.edges[e].via]
    if not routed.layers:
        return found
    layer = {name: k for k, own in enumerate(routed.layers) for name in own.nodes}
    guided = options.follow_waypoints and not options.align
    # The layers let no edge leave by a flank and across a border.
    plain = 3 if graph.clusters and options.sides == "all" else 4
    winding, rest = [], []
    for e, route in routed.routes.items():
        edge, size = graph.edges[e], len(route.points)
        if size == 2 or edge.via or edge.style == "invis":
            continue
        ends = layer.get(edge.source), layer.get(edge.target)
        if ends[0] == ends[1] or None in ends:
            found += [e] * (edge.source != edge.target or size > 4)
        elif (size > plain and not (guided and edge.waypoints)) or use_any_side(draft, e):
            winding.append(e)
        elif not options.follow_waypoints:
            rest.append(e)
    winding.sort(key=lambda e: -len(routed.routes[e].points))
    return found + winding + rest


def use_any_side(draft: Draft, e: int) -> bool:
    """Between held nodes, an edge that does not follow the flow anyway need not keep its sides."""
    edge, frame = draft.graph.edges[e], Frame(draft.options.direction)
    if edge.waypoints or not draft.options.keep_nodes:
        return False
    source, target = (
        frame.box_inward(box_of(draft.graph.end(n))) for n in (edge.source, edge.target)
    )
    ys = [frame.inward(point)[1] for point in draft.obstacles.paths[e]]
    level = source.bottom > target.top and target.bottom > source.top
    return level or ys[0] == ys[1] or ys[-1] == ys[-2]
