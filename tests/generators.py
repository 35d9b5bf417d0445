"""Seeded random input for the routing stage."""

from layered_routing import Edge, Label, Node, Port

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
