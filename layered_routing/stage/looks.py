"""Which sound edges the repair loop should try to shorten."""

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
        elif size > plain and not (guided and edge.waypoints):
            winding.append(e)
        elif not options.follow_waypoints:
            rest.append(e)
    winding.sort(key=lambda e: -len(routed.routes[e].points))
    return found + winding + rest


def use_any_side(draft: Draft, e: int) -> bool:
    return False
