"""Drawings built by hand, so that pictures are tested apart from the routers."""

from dataclasses import replace

from layered_routing import Cluster, Drawing, EdgeRoute, Label, Node, Port
from layered_routing.model.drawing import Band


def route(source, target, *points, **fields):
    usual = dict.fromkeys(["key", "source_port", "target_port", "label", "color", "style"])
    usual |= {"directed": True}
    return EdgeRoute(source=source, target=target, points=points, **usual | fields)


def drawing(nodes=(), routes=(), clusters=(), **fields):
    usual = {"direction": "down", "strategy": "compact", "layers": ()}
    usual |= {"tracks": 0, "lower_bound": 0, "doglegs": 0}
    by_id = {node.id: node for node in nodes}
    return Drawing(nodes=by_id, routes=tuple(routes), clusters=tuple(clusters), **usual | fields)


def nested():
    """Two clusters, listed from the inside out, with one of everything that an edge can have."""
    nodes = [
        Node("a", 60, 0, 100, 30, label="$5 or $6"),
        Node("b", 60, 130, 100, 40, label="Привет\nκόσμε", fillcolor="rgb(20, 40, 120)"),
        Node("c", 60, 260, 100, 40, shape="diamond", color="crimson"),
        Node("d", 260, 130, 60, 40, shape="ellipse"),
    ]
    port = Port("p", 196, 91, 8, 8, side="right")
    clusters = [
        Cluster("inner", 40, 90, 140, 100, ["b"], "In", title=Label("In", 12, 14, 110, 5)),
        Cluster("outer", 20, 55, 200, 265, ["inner", "c"], "Out", ports=[port]),
    ]
    ends = {"source_label": Label("1", 7, 14, 116, 38), "target_label": Label("n", 7, 14, 116, 110)}
    routes = [
        route("a", "b", (110, 30), (110, 130), source_arrow=True, **ends),
        route("b", "c", (110, 170), (110, 260), label=Label("i   i", 40, 14, 90, 210)),
        route("outer", "d", (224, 150), (260, 150), source_port="p", color="#00a000"),
        route("a", "d", (160, 15), (290, 15), (290, 130), style="dashed", directed=False),
    ]
    return drawing(nodes, routes, clusters)


def pool(lanes=True, stages=True):
    """Two upright lanes and two flat stages. One cluster lies in a lane, and one spans both."""
    corners = {"a": (50, 60), "b": (190, 60), "c": (50, 190), "d": (190, 190)}
    nodes = [Node(name, x, y, 60, 30) for name, (x, y) in corners.items()]
    clusters = [
        Cluster("both", 40, 38, 220, 62, ["a", "b"], "Both"),
        Cluster("one", 180, 168, 80, 62, ["d"], "One"),
    ]
    routes = [
        route("a", "c", (80, 90), (80, 190), label=Label("on", 16, 14, 72, 140)),
        route("b", "c", (220, 90), (220, 115), (100, 115), (100, 190)),
        route("c", "d", (110, 205), (190, 205)),
    ]
    upright = (
        Band("Sales", 24, 0, 126, 250, ("a", "c"), True, 24, Label("Sales", 40, 17, 43, 3.5)),
        Band("Stock", 150, 0, 130, 250, ("b", "d"), True, 24, Label("Stock", 40, 17, 45, 3.5)),
    )
    flat = (
        Band("Plan", 0, 24, 280, 106, ("a", "b"), False, 24, Label("Plan", 17, 34, 3.5, 36)),
        Band(None, 0, 130, 280, 120, ("c", "d"), False, 24),
    )
    bands = {"lanes": upright if lanes else (), "stages": flat if stages else ()}
    return replace(drawing(nodes, routes, clusters), **bands)
