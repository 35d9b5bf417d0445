"""Making ELK documents, and reading them as a renderer does."""

import json

from layered_routing import draw
from tests.oracles import drawing_blemishes, drawing_faults


def rerouted(document, **options):
    return json.loads(draw(document, **options).export("elk"))


def node(name, x=None, y=None, **fields):
    place = {} if x is None else {"x": x, "y": y}
    return {"id": name, "width": 40, "height": 30} | place | fields


def edge(source, target, **fields):
    return {"id": f"{source}-{target}", "sources": [source], "targets": [target]} | fields


def graph(children, edges=(), **fields):
    return {"id": "root", "children": children, "edges": list(edges)} | fields


def without(value, *keys):
    if isinstance(value, dict):
        return {key: without(item, *keys) for key, item in value.items() if key not in keys}
    return [without(item, *keys) for item in value] if isinstance(value, list) else value


def points(edge):
    (section,) = edge["sections"]
    corners = [section["startPoint"], *section.get("bendPoints", []), section["endPoint"]]
    return [[corner["x"], corner["y"]] for corner in corners]


def as_drawing(root):
    """A document in ELK's default coordinates as drawing JSON. Outside labels count as nodes."""

    def absolute(part, parent):
        return part | {"x": parent["x"] + part["x"], "y": parent["y"] + part["y"]}

    nodes, clusters, ends, listed, by_id = [], [], {}, [], {}

    def visit(own):
        by_id[own["id"]] = own
        own["ports"] = [absolute(port, own) for port in own.get("ports", [])]
        ends[own["id"]] = own["id"], None
        ends.update({port["id"]: (own["id"], port["id"]) for port in own["ports"]})
        listed.extend((item, own["id"]) for item in own.get("edges", []))
        labels = [absolute(label, own) for label in own.get("labels", [])]
        held = [name for child in own.get("children", []) for name in visit(absolute(child, own))]
        if held and (own["id"] != root["id"] or own["ports"]):
            clusters.append(own | {"members": held} | ({"title": labels[0]} if labels else {}))
        elif not held:
            outside = [label for label in labels if label["x"] < own["x"] or label["y"] < own["y"]]
            nodes.extend([own, *(label | {"id": f"label of {own['id']}"} for label in outside)])
            held += [f"label of {own['id']}"]
        return [own["id"], *held]

    visit(root | {"x": 0, "y": 0})
    edges = []
    for own, holder in listed:
        origin = by_id[own.get("container", holder)]
        source, source_port = ends[own["sources"][0]]
        target, target_port = ends[own["targets"][0]]
        path = [[origin["x"] + x, origin["y"] + y] for x, y in points(own)]
        edges.append(
            {"source": source, "source_port": source_port, "points": path}
            | {"target": target, "target_port": target_port}
            | ({"label": absolute(own["labels"][0], origin)} if own.get("labels") else {})
        )
    direction = root.get("layoutOptions", {}).get("elk.direction", "right").lower()
    return {"direction": direction, "nodes": nodes, "clusters": clusters, "edges": edges}


def faults(document):
    return drawing_faults(as_drawing(document))


def blemishes(document):
    return drawing_blemishes(as_drawing(document))


def on_canvas(document):
    drawing = as_drawing(document)
    corners = [point for own in drawing["edges"] for point in own["points"]]
    for box in drawing["nodes"] + drawing["clusters"]:
        corners += [(box["x"], box["y"]), (box["x"] + box["width"], box["y"] + box["height"])]
    return all(0 <= x <= document["width"] and 0 <= y <= document["height"] for x, y in corners)
