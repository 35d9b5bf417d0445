"""On damaged random drawings, the fast judge finds just what the plain one does."""

from collections import Counter
from itertools import combinations, product
from random import Random

import pytest

from layered_routing import Drawing
from layered_routing.geometry import corners
from layered_routing.model.checks import checked_graph
from layered_routing.model.document import drawing_from
from layered_routing.model.drawing import route_of
from layered_routing.model.outline import box_of
from layered_routing.rules import Breach, findings
from layered_routing.rules.sweep import clumps, meetings, overlaps, overlaps_between
from tests.generators import DIRECTIONS, random_clustered_graph, random_graph, random_nested_graph
from tests.oracles import drawing_blemishes, drawing_faults

KINDS = {
    Breach.MISSES_END: "misses its end",
    Breach.TOUCH: "touch",
    Breach.FALSE_PATH: "false path",
    Breach.THROUGH_NODE: "passes through",
    Breach.THROUGH_LABEL: "passes through",
    Breach.NODES_OVERLAP: "overlap",
    Breach.LABEL_ON_NODE: "overlap",
    Breach.LABELS_OVERLAP: "overlap",
    Breach.LABEL_ASTRAY: "label astray",
    Breach.LABEL_ON_TRUNK: "no plain owner",
    Breach.LABEL_DOUBTFUL: "no plain owner",
    Breach.MEMBER_OUTSIDE: "outside its cluster",
    Breach.FOREIGN_NODE: "in a foreign cluster",
    Breach.TOO_CLOSE: "too close",
    Breach.RING: "ring",
    Breach.GRAZES: "grazes",
    Breach.HEADS_OVERLAP: "arrowheads overlap",
    Breach.END_LABEL_COVERED: "end label covered",
    Breach.END_LABEL_ASTRAY: "end label astray",
    Breach.FOREIGN_CLUSTER: "trespasses",
    Breach.REENTERS: "crosses a border again",
    Breach.ALONG_BORDER: "along a border",
    Breach.THROUGH_TITLE: "through a title",
    Breach.LABEL_ON_BORDER: "label across a border",
    Breach.LABEL_ON_TITLE: "label on a title",
}


def careless_drawing(rng, direction):
    """Routes that heed nothing, and a node or two pushed aside."""
    generate = rng.choice([random_graph, random_clustered_graph, random_nested_graph])
    nodes, edges, *clusters = generate(rng, direction)
    graph = checked_graph(nodes, edges[:12], *clusters)

    def end(name, port_id):
        owner = graph.end(name)
        for port in owner.ports:
            if port.id == port_id and port.side:
                return box_of(port, owner).center
        along = owner.width * (0.5 if port_id is not None else rng.random())
        return owner.x + along, owner.y + owner.height * (port_id is None and rng.random() < 0.5)

    routes = []
    for edge in graph.edges:
        (x, y), (u, v) = end(edge.source, edge.source_port), end(edge.target, edge.target_port)
        first, last = y + rng.choice([-20, 20, 22]), v + rng.choice([-20, 20, 22])
        lane = rng.choice([x + 40, u - 40, 100, 102])
        points = [(x, y), (x, first), (lane, first), (lane, last), (u, last), (u, v)]
        labels = {
            kind: box_of(label).moved(*rng.choice(points)).moved(rng.choice([-60, -4, 4]), 2)
            for kind in ("label", "source_label", "target_label")
            if (label := getattr(edge, kind))
        }
        routes.append(route_of(edge, points, labels))
    figures = {"strategy": "compact", "tracks": 0, "lower_bound": 0, "doglegs": 0, "layers": ()}
    parts = {"nodes": graph.nodes, "routes": routes, "clusters": graph.clusters}
    data = Drawing(direction=direction, **parts, **figures).to_dict()
    for node in rng.choices(data["nodes"], k=rng.randint(0, 2)):
        node[rng.choice("xy")] += rng.choice([-70, 8, 44])
    for node in data["nodes"]:
        node["shape"] = "ellipse"  # into whose box an end may reach
    titles = [cluster["title"] for cluster in data["clusters"] if "title" in cluster]
    for edge in data["edges"]:
        if "label" in edge and titles and rng.random() < 0.2:
            edge["label"] |= {"x": titles[0]["x"] + 4, "y": titles[0]["y"]}
        edge["style"] = rng.choice(["invis", *[None] * 15])
    data = on_grid(data)
    for edge in data["edges"]:
        edge["points"] = corners(map(tuple, edge["points"]))
    return data


def on_grid(data, measure=False):
    """With even coordinates, on which the two judges' tolerances make no difference."""
    if isinstance(data, dict):
        measures = ("x", "y", "width", "height", "points")
        return {key: on_grid(value, key in measures) for key, value in data.items()}
    if isinstance(data, list):
        return [on_grid(value, measure) for value in data]
    return 2 * round(data / 2) if measure else data


def comparable(verdicts, data):
    """What two right judges must agree on, of verdicts given as (kind, edges, nodes)."""
    clusters = {cluster["id"] for cluster in data["clusters"]}
    touching = any(kind == "touch" for kind, _, _ in verdicts)
    kept = set()
    for kind, edges, nodes in verdicts:
        # Where ink touches that may not, it is anyone's guess which way a reader goes.
        if (kind == "false path" and touching) or (
            kind == "misses its end" and nodes[0] in clusters
        ):
            continue
        if kind in ("false path", "end label covered", "end label astray", "no plain owner"):
            edges, nodes = edges[:1], ()
        elif kind == "arrowheads overlap":
            edges = ()  # one edge of a port stands for all
        kept.add((kind, frozenset(edges), frozenset(nodes)))
    return kept


def agreed_kinds(data):
    plain = [
        (kind, [p for p in parts if type(p) is int], [p[1] for p in parts if type(p) is tuple])
        for kind, *parts in drawing_faults(data) + drawing_blemishes(data)
    ]
    fast = [(KINDS[f.problem], f.edges, f.nodes) for f in findings(drawing_from(data))]
    assert comparable(fast, data) == comparable(plain, data)
    return {kind for kind, _, _ in comparable(fast, data)}


def test_both_judges_agree_on_careless_drawings():
    drawings = (careless_drawing(Random(seed), DIRECTIONS[seed % 4]) for seed in range(250))
    assert set().union(*map(agreed_kinds, drawings)) >= set(KINDS.values()) - {"false path"}


def tangle(rng, direction):
    """Edges between a few ports, each across on any of a few tracks, or on two."""

    def turned(x, y):
        y *= -1 if direction in ("up", "left") else 1
        return (y, x) if direction in ("right", "left") else (x, y)

    sources, targets = [0, 40, 80], [20, 60, 100]
    places = {x: turned(x, 0 if x in sources else 100) for x in sources + targets}
    nodes = [
        {"id": f"n{k}", "x": x, "y": y, "width": 0, "height": 0} for k, (x, y) in places.items()
    ]
    edges = []
    for s, t in rng.sample(list(product(sources, targets)), rng.randint(3, 6)):
        first, last = rng.choices(range(10, 90, 10), k=2)
        jog = rng.choice([t, t, 30, 70])
        way = [(s, 0), (s, first), (jog, first), (jog, last), (t, last), (t, 100)]
        way = way[:3] + way[-1:] if jog == t else way
        ends = {"source": f"n{s}", "source_port": 0, "target": f"n{t}", "target_port": 0}
        edges.append(ends | {"points": corners(turned(*point) for point in way)})
    return {"direction": direction, "nodes": nodes, "edges": edges, "clusters": []}


def test_both_judges_agree_on_tangled_nets():
    seen = Counter()
    for seed in range(500):
        seen.update(agreed_kinds(tangle(Random(seed), DIRECTIONS[seed % 4])) or ["nothing"])
    assert min(seen[kind] for kind in ("false path", "ring", "nothing")) > 20


def scattered(rng, count, width):
    places = [(rng.randrange(width), rng.randrange(900)) for _ in range(count)]
    return [(x, y, x + rng.choice([0, 5, 30]), y + rng.choice([0, 9, 9, 200])) for x, y in places]


@pytest.mark.parametrize("width", [40, 2000], ids=["in slabs", "one by one"])
def test_the_sweeps_miss_no_pair(width):
    rng = Random(width)
    boxes, others = scattered(rng, 300, width), scattered(rng, 300, width)
    lines = sorted((x, top, bottom, k, 0) for k, (x, top, _, bottom) in enumerate(others))
    assert sorted((k, line) for k, met in meetings(lines, boxes, 0, 2) for line in met) == [
        (k, line)
        for k, (left, top, right, bottom) in enumerate(boxes)
        for line in lines
        if left - 2 <= line[0] <= right + 2 and line[1] <= bottom and top <= line[2]
    ]

    def meet(a, b):
        return all(a[k] < b[k + 2] and b[k] < a[k + 2] for k in (0, 1))

    pairs = sorted(tuple(sorted((k, j))) for k, met in overlaps(boxes) for j in met)
    assert pairs == [(i, j) for i, j in combinations(range(300), 2) if meet(boxes[i], boxes[j])]
    assert overlaps_between(boxes, others) == [
        (i, j) for i, a in enumerate(boxes) for j, b in enumerate(others) if meet(a, b)
    ]
    together = {pair for clump in clumps(lines, 3) for pair in combinations(sorted(clump), 2)}
    assert together >= {
        (a, b)
        for a, b in combinations(lines, 2)
        if b[0] - a[0] <= 3 and a[1] <= b[2] and b[1] <= a[2]
    }
