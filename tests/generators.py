"""Seeded random input for the routing stage."""

from dataclasses import replace
from itertools import count

from layered_routing import Cluster, Edge, Label, Node, Port

DIRECTIONS = ("down", "up", "right", "left")


def _ports(rng, width, height):
    ports = []
    for k in range(rng.choice([0, 0, 1, 3, 6])):
        size, share = rng.choice([0, 4]), rng.choice([0.5, 0.5, 0.25, rng.uniform(0.1, 0.9)])
        x, y = share * width - size / 2, share * height - size / 2
        corner = rng.choice([(x, -size), (x, height), (-size, y), (width, y), None])
        ports.append(Port(k, *corner, size, size, play=rng.choice([0, 2])) if corner else Port(k))
    return ports


def random_graph(rng, direction):
    """Layers of uneven nodes, and edges of every kind between them."""
    nodes, along = [], 0
    for layer in range(rng.randint(1, 5)):
        across, deepest = rng.choice([0, 0, rng.uniform(-40, 40)]), rng.choice([30, 30, 90])
        for k in range(rng.randint(1, 5)):
            breadth, depth = rng.choice([60, 60, 12, 150]), rng.choice([deepest, 30, 12])
            x, y, width, height = across, along + (deepest - depth) / 2, breadth, depth
            if direction in ("up", "left"):
                y = -y - depth
            if direction in ("right", "left"):
                x, y, width, height = y, x, height, width
            shape = rng.choice(["box", "box", "ellipse", "diamond"])
            ports = _ports(rng, width, height)
            nodes.append(Node(f"n{layer}.{k}", x, y, width, height, shape=shape, ports=ports))
            across += breadth + rng.choice([20, 20, 11, 80])
        along += deepest + rng.choice([12, 40, 120])

    def port(node):
        return rng.choice(node.ports).id if node.ports and rng.random() < 0.7 else None

    edges = []
    for _ in range(rng.randint(0, 2 * len(nodes) + 3)):
        source, target = rng.choice(nodes), rng.choice(nodes)
        sketch = [
            (rng.uniform(-300, 300), rng.uniform(-300, 300))
            for _ in range(rng.choice([0, 0, 0, 3]))
        ]
        edge = Edge(
            source.id,
            target.id,
            source_port=port(source),
            target_port=port(target),
            label=rng.choice([None] * 5 + ["yes", Label("wide", 70, 26)]),
            waypoints=sketch,
        )
        edges += [edge] * rng.choice([1, 1, 1, 1, 2])
    return nodes, edges


# Room for a title and the padding, on every side of a cluster.
_RIM = 32


def _turned(direction, across, along, breadth, depth):
    """A box of a drawing that flows down, as x, y, width and height in one that flows as asked."""
    if direction in ("up", "left"):
        along = -along - depth
    if direction in ("right", "left"):
        return along, across, depth, breadth
    return across, along, breadth, depth


def _spaced_ports(rng, width, height, sides, skip=0):
    """Up to two ports on each of the sides, well apart, and past the first `skip` units of it."""
    ports = []
    for side in sides:
        room = (width if side in ("top", "bottom") else height) - skip
        for share in rng.choice([[], [0.5], [0.25, 0.75]] if room >= 30 else [[], [0.5]]):
            size = rng.choice([0, 6])
            at = skip + share * room - size / 2
            x = {"left": -size, "right": width}.get(side, at)
            y = {"top": -size, "bottom": height}.get(side, at)
            ports.append(Port(len(ports), x, y, size, size, side=side))
    return ports


def _flow_sides(direction):
    """The side at which the flow comes in, and that at which it goes out."""
    sides = ("top", "bottom") if direction in ("down", "up") else ("left", "right")
    return sides if direction in ("down", "right") else sides[::-1]


def _some_node(rng, name, box, direction):
    shape = rng.choice(["box", "box", "box", "ellipse", "diamond"])
    has_ports = shape == "box" and rng.random() < 0.3
    ports = _spaced_ports(rng, *box[2:], _flow_sides(direction) if has_ports else ())
    return Node(name, *box, shape=shape, ports=ports)


def _around(rng, name, children, port_sides, pad, **more):
    """A cluster around some nodes and clusters, at most `_RIM` from them."""
    label = rng.choice([None, name, name])
    x, y = min(c.x for c in children) - pad, min(c.y for c in children) - (_RIM if label else pad)
    width = max(c.x + c.width for c in children) + pad - x
    height = max(c.y + c.height for c in children) + pad - y
    title = Label(name, 20, 14, 6, 4) if label and rng.random() < 0.5 else None
    ports = _spaced_ports(rng, width, height, port_sides, skip=32 if label else 0)
    members = [child.id for child in children]
    return Cluster(name, x, y, width, height, members, label, title=title, ports=ports, **more)


def _some_edge(rng, source, target, sides=(None, None)):
    """With labels now and then, and on ports where the ends have some: on `sides`, if given."""

    def port(end, side):
        ports = [port.id for port in end.ports if side in (None, port.side)]
        return rng.choice(ports) if ports and rng.random() < 0.8 else None

    return Edge(
        source.id,
        target.id,
        source_port=port(source, sides[0]),
        target_port=port(target, sides[1]),
        label=rng.choice([None] * 8 + ["yes", Label("wide", 44, 18)]),
        source_label=rng.choice([None] * 14 + ["1"]),
        target_label=rng.choice([None] * 14 + ["0..n"]),
    )


def random_clustered_graph(rng, direction):
    """Nodes, edges and clusters, which nest up to three deep over layers that all share."""
    nodes, clusters, names = [], [], count()
    levels = rng.randint(1, 3)
    pitch = 40 + 2 * levels * _RIM + rng.choice([30, 60])

    def fill(layers, across, depth):
        """Columns side by side, of nodes or of clusters. Gives them and where they end."""
        children = []
        for column in range(rng.randint(1, 2) + (depth == 0)):
            if depth < levels and (depth == column == 0 or rng.random() < 0.45):
                first, last = sorted(rng.sample(range(len(layers) + 1), 2))
                parts = [layers[first:last], layers[last:]][: rng.choice([1, 1, 2])]
                made = [enclose(part, across, depth + 1) for part in parts if part]
                children += [cluster for cluster, _ in made]
                across = max(end for _, end in made)
            else:
                for layer in rng.sample(layers, rng.randint(1, len(layers))):
                    breadth, deep = rng.choice([60, 60, 40]), rng.choice([30, 30, 40])
                    along = layer * pitch - deep / 2
                    box = _turned(direction, across + 30 - breadth / 2, along, breadth, deep)
                    nodes.append(_some_node(rng, f"n{len(nodes)}", box, direction))
                    children.append(nodes[-1])
                across += 60
            across += rng.choice([30, 50])
        return children, across

    def enclose(layers, across, depth):
        children, end = fill(layers, across + _RIM, depth)
        sides = _flow_sides(direction) if rng.random() < 0.3 else ()
        clusters.append(_around(rng, f"c{next(names)}", children, sides, rng.choice([12, 20])))
        return clusters[-1], end

    fill(list(range(rng.randint(1, 4))), 0, 0)
    edges = []
    for _ in range(rng.randint(1, len(nodes) + 3)):
        source, target = (rng.choice(clusters if rng.random() < 0.12 else nodes) for _ in "st")
        edges += [_some_edge(rng, source, target)] * rng.choice([1] * 9 + [2])
    rng.shuffle(clusters)
    return nodes, edges, clusters


def random_nested_graph(rng, direction="down"):
    """Nodes, edges and clusters as ELK nests them: each cluster has its own layers and direction.

    Most edges join neighbouring layers of one cluster, or its ports to its children. A few cross
    the hierarchy. `direction` is that of the outermost layers.
    """
    edges, names = [], count()

    def block(flow, depth):
        """A node or a cluster, followed by all that it holds."""
        if depth > 2 or rng.random() > (0.55, 0.25)[depth - 1]:
            box = 0, 0, rng.choice([60, 60, 80]), rng.choice([40, 40, 60])
            return [_some_node(rng, f"n{next(names)}", box, flow)]
        own = rng.choice([flow, flow, rng.choice(DIRECTIONS)])
        layers, parts = arrange(own, depth)
        children = [child for layer in layers for child in layer]
        sides = _flow_sides(own)
        cluster = _around(rng, f"c{next(names)}", children, sides, 40, direction=own)
        for port in cluster.ports:
            inward = port.side == sides[0]
            ends = (cluster, rng.choice(layers[0])) if inward else (rng.choice(layers[-1]), cluster)
            edge = _some_edge(rng, *ends, sides[::-1])
            edges.append(replace(edge, **{"source_port" if inward else "target_port": port.id}))
        return [cluster, *parts]

    def arrange(flow, depth):
        """Blocks in layers, joined by edges. Gives each layer's own, and the parts at any depth."""
        layers, parts, along = [], [], 0
        for _ in range(rng.randint(1, 3) if depth else rng.randint(2, 3)):
            blocks = [block(flow, depth + 1) for _ in range(rng.randint(1, 2))]
            sizes = [_turned(flow, 0, 0, own.width, own.height)[2:] for own, *_ in blocks]
            across, deepest = rng.choice([0, 0, 25]), max(deep for _, deep in sizes)
            layers.append([])
            for held, (breadth, deep) in zip(blocks, sizes):
                x, y, _, _ = _turned(flow, across, along + (deepest - deep) / 2, breadth, deep)
                dx, dy = x - held[0].x, y - held[0].y
                parts += [replace(part, x=part.x + dx, y=part.y + dy) for part in held]
                layers[-1].append(parts[-len(held)])
                across += breadth + 70
            along += deepest + 110
            for target in layers[-1] if len(layers) > 1 else ():
                for source in rng.sample(layers[-2], rng.randint(1, len(layers[-2]))):
                    edges.append(_some_edge(rng, source, target, _flow_sides(flow)[::-1]))
        return layers, parts

    _, parts = arrange(direction, 0)
    nodes = [part for part in parts if isinstance(part, Node)]
    edges += [_some_edge(rng, *rng.sample(nodes, 2)) for _ in range(rng.randint(0, 3))]
    return nodes, edges, [part for part in parts if isinstance(part, Cluster)]
