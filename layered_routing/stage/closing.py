"""The step that closes a drawing up along the flow, where we have placed the nodes."""

from dataclasses import replace

from ..model.drawing import layers_in
from ..model.layering import Layering
from .draft import Draft


def closed_up(draft: Draft, layering: Layering | None) -> Draft:
    if not (layering and _may_close_up(draft, layering)):
        return draft
    from ..compaction import compacted

    routes = [draft.obstacles.route(e) for e in range(len(draft.graph.edges))]
    if not (found := compacted(draft.graph, routes, layering, draft.settings)):
        return draft
    graph, routes = found
    names = (layer.nodes for layer in draft.routed.layers)
    layers = list(layers_in(names, graph.nodes, draft.settings.direction))
    tracks = draft.routed.tracks + max(draft.opened, 0)
    routed = replace(draft.routed, graph=graph, routes=dict(enumerate(routes)), layers=layers)
    return Draft(replace(routed, tracks=tracks), draft.settings)


def _may_close_up(draft: Draft, layering: Layering) -> bool:
    graph, settings = draft.graph, draft.settings
    if not (layering.estimated and draft.routed.layers) or settings.keep_nodes:
        return False
    if any(edge.via for edge in graph.edges) or any(cluster.ports for cluster in graph.clusters):
        return False
    return bool(layering.anchors) or not (layering.rigid or settings.equal_layers)
