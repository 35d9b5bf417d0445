"""The steps that route what lies in layers."""

from contextlib import suppress
from dataclasses import replace

from ..buses import with_ports
from ..buses.groups import without_ends_apart
from ..buses.joining import at_full_nodes
from ..geometry import Frame
from ..layered import NoLayers, Routed, route_components
from ..model.checks import Graph
from ..model.layering import Layering
from ..model.settings import Settings
from .via import covers_via, missed_via


def route_in_layers(
    graph: Graph, settings: Settings, layering: Layering | None = None, placed: Routed | None = None
) -> Routed:
    """The nodes where they end up, and the routes of the edges that the layers can take.

    The routes that were found in placing stand, unless the choice of buses has changed the ports.
    """
    stands = placed if placed and placed.graph.edges == graph.edges else None
    routed = stands or _moved(graph, settings, layering) or _held(graph, settings, layering)
    for e, edge in enumerate(graph.edges):
        if edge.via and e in routed.routes and missed_via(edge.via, routed.routes[e].points):
            del routed.routes[e]
    left = [e for e in range(len(graph.edges)) if e not in routed.routes]
    if left and not settings.separate_edges:
        # The buses were chosen for layers, where a node's ends are spread otherwise.
        joined = without_ends_apart(graph, at_full_nodes(routed.graph, settings, None, left))
        routed.graph = with_ports(routed.graph, joined)
    return Routed(routed.graph) if left and not routed.routes else routed


def _moved(graph: Graph, settings: Settings, layering: Layering | None) -> Routed | None:
    """With gaps that fit their tracks, if the nodes may move and do not land on a `via` point."""
    if not (settings.keep_nodes or any(cluster.direction for cluster in graph.clusters)):
        with suppress(NoLayers):
            routed = route_components(graph, settings, layering=layering)
            return None if covers_via(routed.graph, graph) else routed
    return None


def _runs_across(graph: Graph, settings: Settings) -> bool:
    """Whether all edges join ports that face across the flow, so that the channels are no use."""
    frame = Frame(settings.direction)
    sideways = {
        (node.id, port.id)
        for node in graph.nodes.values()
        for port in node.ports
        if port.side and frame.side_inward(port.side) in ("left", "right")
    }
    return bool(graph.edges) and all(
        not edge.waypoints
        and {(edge.source, edge.source_port), (edge.target, edge.target_port)} <= sideways
        for edge in graph.edges
    )


def _held(graph: Graph, settings: Settings, layering: Layering | None) -> Routed:
    settings = replace(settings, keep_nodes=True)
    if layering and not graph.clusters:
        return route_components(graph, settings, layering=layering)
    if not graph.clusters and _runs_across(graph, settings):
        return Routed(graph)
    if graph.clusters:
        from .levels import route_levels  # most drawings never get here

        routed = route_levels(graph, settings)
    else:
        routed = route_components(graph, settings)
    # There may be room around a gap that is too tight, unless a host meant its edges to go there.
    hosted = any(edge.waypoints for edge in graph.edges) and settings.sides == "flow"
    return Routed(graph) if routed.tight and not hosted else routed
