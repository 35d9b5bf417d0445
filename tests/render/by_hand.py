"""Drawings built by hand, so that pictures are tested apart from the routers."""

from layered_routing import Cluster, Drawing, EdgeRoute, Label, Node, Port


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
