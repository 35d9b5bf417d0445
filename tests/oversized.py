"""Input past each limit, at each door. As a script, it prints the refusals under a memory cap."""

import json
import sys
from functools import partial
from pathlib import Path

import networkx as nx

from layered_routing import Cluster, Edge, LayeredRoutingError, Node, draw, route_graph
from layered_routing.hosts.d2 import answer
from layered_routing.pipeline import solve

NODES, EDGES = 100_001, 200_001
BOX = {"x": 0, "y": 0, "width": 9, "height": 9}
A = Node("a", **BOX)
D2_FLAGS = {"buses": "on", "aspect": "off", "padding": "9"}
D2_FLAGS |= {f"{kind}-spacing": "40" for kind in ("node", "layer", "edge")}


def nested(depth):
    """The members of each cluster, from the outermost."""
    return {f"g{k}": [f"g{k + 1}" if k + 1 < depth else "a"] for k in range(depth)}


def d2(children, edges=()):
    """The plugin's answer for objects with these children. The first is the root's only one."""
    box = {"Width": 9, "Height": 9}
    objects = [{"AbsID": k, "box": box, "ChildrenArray": own} for k, own in children.items()]
    root = {"box": box, "ChildrenArray": list(children)[:1]}
    graph = {"root": root, "objects": objects, "edges": edges}
    return answer("layout", json.dumps(graph).encode(), D2_FLAGS, solve)


def draw_text(path, text):
    path.write_text(text)
    return draw(path)


def deep_doors(depth, folder):
    tree = nested(depth)
    by_attribute = nx.DiGraph()
    by_attribute.add_node("a", group=list(tree))
    listed = [Cluster(name, **BOX, members=members) for name, members in tree.items()]
    implied = [Cluster(name, **BOX, members=["a"]) for name in tree]
    stored = {"format": "layered-routing/drawing", "version": 1, "edges": []}
    stored["nodes"] = [{"id": "a", **BOX}]
    stored["clusters"] = [{"id": name, **BOX, "members": own} for name, own in tree.items()]
    graphml = "".join(f'<node id="{name}"><graph>' for name in tree) + '<node id="a"/>'
    graphml = f"<graphml><graph>{graphml}{'</graph></node>' * depth}</graph></graphml>"
    return {
        "mapping": partial(draw, [("a", "b")], clusters=tree),
        "attribute": partial(draw, by_attribute, clusters="group"),
        "route_graph": partial(route_graph, [A], [], clusters=listed),
        "implied": partial(route_graph, [A], [], clusters=implied),
        "stored": partial(draw, stored),
        "graphml": partial(draw_text, folder / "deep.graphml", graphml),
        "d2": partial(d2, tree | {"a": []}),
    }


def large_doors(folder):
    def graphml(body):
        return draw_text(folder / "large.graphml", f"<graphml><graph>{body}</graph></graphml>")

    names = [f"n{k}" for k in range(NODES)]
    stored = {"format": "layered-routing/drawing", "version": 1}
    yield "nodes", lambda: draw(nx.empty_graph(NODES))
    yield "nodes", lambda: route_graph([A] * NODES, [])
    yield "nodes", lambda: draw({"nodes": names, "edges": []})
    yield "nodes", lambda: draw(stored | {"nodes": [{}] * NODES})
    yield "nodes", lambda: draw(f"digraph {{ {' '.join(names)} }}")
    yield "nodes", lambda: graphml('<node id="a"/>' * NODES)
    yield "nodes", lambda: d2(dict.fromkeys(names))
    yield "edges", lambda: draw([("a", "b")] * EDGES)
    yield "edges", lambda: route_graph([A], [Edge("a", "a")] * EDGES)
    yield "edges", lambda: draw_text(folder / "large.csv", "a,b\n" * 10 * EDGES)
    yield "edges", lambda: graphml('<edge source="a" target="a"/>' * EDGES)
    yield "edges", lambda: d2({"a": []}, [{}] * EDGES)

    # A thousand edges that each pass a thousand layers.
    pairs = [(k, k + 1) for k in range(1999)] + [(k, k + 1000) for k in range(1000)]
    column = [Node(k, 0, 50 * k, 9, 9) for k in range(2000)]
    yield "dummies", lambda: draw(pairs)
    yield "dummies", lambda: route_graph(column, [Edge(*pair) for pair in pairs])


def main(folder):
    import resource  # not on Windows

    resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
    deep = (("depth", call) for call in deep_doors(20_000, folder).values())
    for kind, call in (*deep, *large_doors(folder)):
        try:
            call()
            print(kind, "drawn")
        except LayeredRoutingError as error:
            print(kind, error)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
