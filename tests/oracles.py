"""Slow and plain judges that import nothing from the package."""

from collections import defaultdict
from functools import wraps
from itertools import chain, combinations, pairwise, permutations

import networkx as nx

TINY = 1e-6
SIDES = ("source", "target")


def textbook_greedy(intervals):
    """The paper's boxed algorithm, word for word."""
    colors = {}
    for v in sorted(range(len(intervals)), key=lambda v: (intervals[v][0], -intervals[v][1])):
        left, right = intervals[v]
        meeting = [u for u in colors if intervals[u][1] >= left]
        color = 1 + max((colors[u] for u in meeting if intervals[u][1] < right), default=0)
        while any(colors[u] == color for u in meeting):
            color += 1
        colors[v] = color
    return [colors[v] for v in range(len(intervals))]


def fewest_colors(count, differ, before):
    """The chromatic number of a mixed graph by trying everything; None if it has a cycle."""

    def extend(colors, limit):
        v = len(colors)
        return v == count or any(
            extend([*colors, c], limit)
            for c in range(limit)
            if not any(
                (differ(u, v) and own == c)
                or (before(u, v) and own >= c)
                or (before(v, u) and own <= c)
                for u, own in enumerate(colors)
            )
        )

    return next((limit for limit in range(count + 1) if extend([], limit)), None)


def must_turn_first(a, b, clearance=0):
    """Whether edge `a` needs a track nearer the sources than `b`, which shares no port with it."""
    (s, t), (u, v) = a, b
    crowded = abs(s - u) < clearance or abs(t - v) < clearance
    ahead = any(
        k * u < k * s < k * v + clearance and k * s < k * t and k * u < k * v < k * t
        for k in (1, -1)
    )
    return s == v or (abs(s - v) < clearance and not crowded) or ahead


def fewest_tracks(edges, clearance=0):
    """For edges that share no port and are not straight; None if a dogleg is needed."""

    def differ(i, j):
        gap = max(min(edges[i]), min(edges[j])) - min(max(edges[i]), max(edges[j]))
        return gap <= 0 or gap < clearance

    return fewest_colors(
        len(edges), differ, lambda i, j: must_turn_first(edges[i], edges[j], clearance)
    )


def fewest_doglegs(edges):
    """The fewest edges to take out so that the rest can be ordered."""

    def acyclic(rest):
        while rest:
            blocked = [b for b in rest if any(must_turn_first(a, b) for a in rest if a != b)]
            if len(blocked) == len(rest):
                return False
            rest = blocked
        return True

    return next(
        count
        for count in range(len(edges) + 1)
        if any(acyclic(rest) for rest in combinations(edges, len(edges) - count))
    )


def _segments(points):
    return [
        (min(p[0], q[0]), min(p[1], q[1]), max(p[0], q[0]), max(p[1], q[1]))
        for p, q in pairwise(points)
    ]


def _reach(a, b):
    """How far two boxes overlap in x and in y; negative where they are apart."""
    return tuple(min(a[k + 2], b[k + 2]) - max(a[k], b[k]) for k in (0, 1))


def _cross(a, b):
    return any(
        p[0] + TINY < q[0] and q[2] < p[2] - TINY and q[1] + TINY < p[1] and p[3] < q[3] - TINY
        for p, q in ((a, b), (b, a))
    )


def _may_share(ends, i, j):
    (s, t), (u, v) = ends[i], ends[j]
    return bool({s, t} & {u, v}) or ((s, v) in ends and (u, t) in ends)


def _ink(paths, ends):
    """The faults of any set of paths, and the crossing points of each pair that may not share."""
    faults, crossings = [], {}
    pieces = [_segments(path) for path in paths]
    for i, own in enumerate(pieces):
        if not own or any((x0 == x1) == (y0 == y1) for x0, y0, x1, y1 in own):
            faults.append(("not right-angled", i))
    for i, j in combinations(range(len(paths)), 2):
        if _may_share(ends, i, j):
            continue
        meetings = [(a, b) for a in pieces[i] for b in pieces[j] if min(_reach(a, b)) >= -TINY]
        if not all(_cross(a, b) for a, b in meetings):
            faults.append(("touch", i, j))
        crossings[i, j] = {(max(a[0], b[0]), max(a[1], b[1])) for a, b in meetings}
    return faults, crossings


def _steps(path, spots):
    """The path in steps from each of the spots that it passes to the next."""
    for p, q in pairwise(map(_spot, path)):
        on = [r for r in spots if all(min(p[k], q[k]) <= r[k] <= max(p[k], q[k]) for k in (0, 1))]
        yield from pairwise(sorted(on, reverse=q < p))


def _spot(point):
    return round(point[0], 5), round(point[1], 5)


def _false_paths(paths, ends, flow=1):
    """Follow joined ink from each source: with its arrow along the axis `flow`, else either way."""
    two_way = {s for s, _ in ends} & {t for _, t in ends}
    joined = [
        i
        for i, own in enumerate(ends)
        if len(paths[i]) > 1 and not two_way & set(own)
        if any(j != i and set(own) & set(other) for j, other in enumerate(ends))
    ]
    ink = nx.DiGraph()
    for i in joined:
        spots = {_spot(p) for j in joined if _may_share(ends, i, j) for p in paths[j]}
        ink.add_nodes_from(map(_spot, paths[i]))
        for a, b in _steps(paths[i], spots):
            ink.add_edges_from([(a, b), (b, a)] if a[flow] == b[flow] else [(a, b)])
    faults = []
    for i in joined:
        seen = nx.descendants(ink, _spot(paths[i][0])) | {_spot(paths[i][0])}
        reached = [j for j in joined if _spot(paths[j][-1]) in seen]
        faults += [("false path", i, j) for j in reached if (ends[i][0], ends[j][1]) not in ends]
    return faults


def _rings(paths, ends):
    """The edges at a port whose ink closes a ring. Of parallel edges, one stands for all."""
    fans = defaultdict(dict)
    for i, (s, t) in enumerate(ends):
        if s != t:
            fans[s].setdefault(t, i)
            fans[t].setdefault(s, i)
    rings = []
    for edges in (list(fan.values()) for fan in fans.values() if len(fan) > 1):
        spots = {_spot(p) for i in edges for p in paths[i]}
        if nx.cycle_basis(nx.Graph(step for i in edges for step in _steps(paths[i], spots))):
            rings.append(("ring", *edges))
    return rings


def _channel_ends(routing):
    return [(("s", edge["source"]), ("t", edge["target"])) for edge in routing["edges"]]


def _drawing_ends(drawing):
    return [
        tuple(
            (i, side)
            if edge.get(f"{side}_port") is None
            else (edge[side], edge[f"{side}_port"], "port")
            for side in ("source", "target")
        )
        for i, edge in enumerate(drawing["edges"])
    ]


def crossing_count(data):
    ends = _drawing_ends(data) if "nodes" in data else _channel_ends(data)
    return len(set().union(*_ink([edge["points"] for edge in data["edges"]], ends)[1].values()))


def routing_faults(routing):
    edges, clearance, ends = routing["edges"], routing["clearance"], _channel_ends(routing)
    paths = [edge["points"] for edge in edges]
    faults, crossings = _ink(paths, ends)
    faults += _false_paths(paths, ends)
    for i, (edge, path) in enumerate(zip(edges, paths)):
        if path[0] != [edge["source"], 0] or path[-1] != [edge["target"], paths[0][-1][1]]:
            faults.append(("off its ports", i))
        if len(path) not in ((2,) if edge["source"] == edge["target"] else (4, 6)):
            faults.append(("bends", i))
        if any(p[1] > q[1] for p, q in pairwise(path)):
            faults.append(("turns back", i))
    ports = [port for pair in ends for port in pair]
    for (i, j), points in crossings.items():
        plain = all(ports.count(port) == 1 for port in ends[i] + ends[j])
        if plain and len(points) > 1 and len(paths[i]) == len(paths[j]) == 4:
            faults.append(("cross twice", i, j))
        crowded = any(abs(edges[i][k] - edges[j][k]) < clearance for k in ("source", "target"))
        for a in _segments(paths[i]):
            for b in _segments(paths[j]):
                across, along = _reach(a, b)
                on_one_track = a[1] == a[3] == b[1] == b[3]
                side_by_side = a[0] == a[2] and b[0] == b[2] and along > 0 and not crowded
                if (on_one_track or side_by_side) and -across < clearance - TINY:
                    faults.append(("too near", i, j))
    if len({y for path in paths for _, y in path[1:-1]}) != routing["tracks"]:
        faults.append(("track count",))
    return faults


def _box(item):
    return item["x"], item["y"], item["x"] + item["width"], item["y"] + item["height"]


def _enters(a, b, slack=0.25):
    return all(a[k] < b[k + 2] - slack and b[k] + slack < a[k + 2] for k in (0, 1))


def _holds(outer, inner, slack=1):
    return all(outer[k] - slack < inner[k] and inner[k + 2] < outer[k + 2] + slack for k in (0, 1))


def _spans(piece, box):
    return any(piece[k] <= box[k] < box[k + 2] <= piece[k + 2] for k in (0, 1))


def _distance(a, b):
    return sum(max(0, -reach) for reach in _reach(a, b))


def _shown(judge):
    """Let a judge see only the visible edges. It names them by `number`, their place among all."""

    def on_visible(drawing):
        number = [i for i, edge in enumerate(drawing["edges"]) if edge.get("style") != "invis"]
        visible = drawing | {"edges": [drawing["edges"][i] for i in number]}
        return [
            (kind, *(number[part] if type(part) is int else part for part in parts))
            for kind, *parts in judge(visible)
        ]

    return wraps(judge)(on_visible)


@_shown
def drawing_faults(drawing):
    """Each as its kind and then its edges, by index, and other parts, as (what, id)."""
    edges, ends = drawing["edges"], _drawing_ends(drawing)
    paths = [edge["points"] for edge in edges]
    nodes = {node["id"]: node for node in drawing["nodes"]}
    clusters = {cluster["id"]: cluster for cluster in drawing.get("clusters", [])}
    faults, _ = _ink(paths, ends)
    faults += _false_paths(paths, ends, int(drawing.get("direction", "down") in ("down", "up")))
    labels = {i: _box(edge["label"]) for i, edge in enumerate(edges) if "label" in edge}
    solids = {("node", name): _box(node) for name, node in nodes.items()} | labels
    faults += [
        ("overlap", a, b) for a, b in combinations(solids, 2) if _enters(solids[a], solids[b])
    ]
    for i, edge in enumerate(edges):
        pieces = _segments(edge["points"])
        allowed = {(piece, j) for piece in pieces for j in labels if _may_share(ends, i, j)}
        for side, at in (("source", 0), ("target", -1)):
            owner = (clusters | nodes)[edge[side]]
            ports = {port["id"]: port for port in owner.get("ports", [])}
            port = edge.get(f"{side}_port")
            goal, tip = _box(ports.get(port, owner)), 2 * tuple(edge["points"][at])
            off_border = edge[side] not in nodes and port not in ports and _holds(goal, tip, -1.01)
            if min(_reach(goal, tip)) < -1.01 or off_border:
                faults.append(("misses its end", i, ("end", edge[side])))
            if pieces and (port is not None or ("shape" in owner and not _spans(pieces[at], goal))):
                allowed.add((pieces[at], ("node", edge[side])))
        faults += [
            ("passes through", i, name)
            for piece in pieces
            for name, box in solids.items()
            if _enters(piece, box) and (piece, name) not in allowed
        ]
        if i in labels and pieces and min(_distance(labels[i], piece) for piece in pieces) > 20:
            faults.append(("label astray", i))
    for name, cluster in clusters.items():
        for other, item in (clusters | nodes).items():
            if other in cluster["members"]:
                if not _holds(_box(cluster), _box(item)):
                    faults.append(("outside its cluster", ("member", other), ("cluster", name)))
            elif other in nodes and _enters(_box(item), _box(cluster)):
                faults.append(("in a foreign cluster", ("node", other), ("cluster", name)))
    return faults


def _alongside(a, b):
    """How far apart two parallel segments are, if they keep together for more than 4; or None."""
    for k in (0, 1):
        if abs(a[k] - a[k + 2]) + abs(b[k] - b[k + 2]) <= TINY and _reach(a, b)[1 - k] > 4:
            return abs(a[k] - b[k])
    return None


def _skirts(pieces, box):
    x0, y0, x1, y1 = box
    sides = _segments([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
    gaps = [_alongside(piece, side) for piece in pieces for side in sides]
    return any(gap is not None and gap < 3 - TINY for gap in gaps)


def _border_crossings(points, box):
    """Walk the path, looking at each corner and between each two borders."""
    marks = [[box[k] + 0.5, (box[k] + box[k + 2]) / 2, box[k + 2] - 0.5] for k in (0, 1)]
    walk = []
    for p, q in pairwise(map(tuple, points)):
        k = int(abs(p[0] - q[0]) <= TINY)
        stops = [v for v in marks[k] if min(p[k], q[k]) < v < max(p[k], q[k])]
        stops = [p[k], *sorted(stops, reverse=q[k] < p[k]), q[k]]
        walk += [(p[0], v) if k else (v, p[1]) for v in stops]
    within = [_holds(box, 2 * point, -0.5) for point in walk]
    return sum(a != b for a, b in pairwise(within))


def _arrowheads(edge):
    """Those that it states, or else the usual ones: 8 long and 6.4 wide."""
    if "arrowheads" in edge:
        return [_box(head) for head in edge["arrowheads"]]
    points, heads = edge["points"], []
    for present, (x, y), (u, v) in (
        (edge.get("source_arrow"), points[0], points[1]),
        (edge.get("directed", True), points[-1], points[-2]),
    ):
        if present and abs(x - u) <= TINY:
            heads.append((x - 3.2, y - 8 * (v < y), x + 3.2, y + 8 * (v >= y)))
        elif present:
            heads.append((x - 8 * (u < x), y - 3.2, x + 8 * (u >= x), y + 3.2))
    return heads


@_shown
def drawing_blemishes(drawing):
    """What makes a valid drawing hard to read, in the form of `drawing_faults`."""
    edges, ends = drawing["edges"], _drawing_ends(drawing)
    pieces = [_segments(edge["points"]) for edge in edges]
    heads = [_arrowheads(edge) for edge in edges]
    nodes = {node["id"]: _box(node) for node in drawing["nodes"]}
    found = _rings([edge["points"] for edge in edges], ends)
    for i, j in combinations(range(len(edges)), 2):
        if not _may_share(ends, i, j):
            gaps = [_alongside(a, b) for a in pieces[i] for b in pieces[j]]
            if any(gap is not None and TINY < gap < 2.99 for gap in gaps):
                found.append(("too close", i, j))
            if any(_enters(a, b, 1) for a in heads[i] for b in heads[j]):
                found.append(("arrowheads overlap", i, j))
    labels = [(i, _box(edge["label"])) for i, edge in enumerate(edges) if "label" in edge]
    for i, label in labels:
        own = min((_distance(label, piece) for piece in pieces[i]), default=21)
        text = edges[i]["label"].get("text")
        for j, other in enumerate(edges):
            if j == i or own > 20 or (text and text == other.get("label", {}).get("text")):
                continue
            if not _may_share(ends, i, j):
                rivals = [piece for piece in pieces[j] if not _enters(piece, label)]
            else:
                rivals = pieces[j] if other["points"] != edges[i]["points"] else []
            if any(_distance(label, piece) < own + 0.99 for piece in rivals):
                found.append(("no plain owner", i))
    tags = [(i, _box(tag)) for i, edge in enumerate(edges) for tag in edge.get("end_labels", [])]
    for k, (i, tag) in enumerate(tags):
        others = [box for _, box in labels + tags[:k] + tags[k + 1 :]]
        if any(_enters(box, tag, 0.5) for box in chain(nodes.values(), others, *pieces)):
            found.append(("end label covered", i))
        own = min((_distance(tag, piece) for piece in pieces[i]), default=0)
        strangers = (j for j in range(len(edges)) if not _may_share(ends, i, j))
        rivals = [piece for j in strangers for piece in pieces[j] if not _enters(piece, tag)]
        if own > 20 or any(_distance(tag, piece) < own - 2 for piece in rivals):
            found.append(("end label astray", i))
    for i, edge in enumerate(edges):
        found += [
            ("grazes", i, ("node", name))
            for name, box in nodes.items()
            if name not in (edge["source"], edge["target"]) and _skirts(pieces[i], box)
        ]
    for cluster in drawing.get("clusters", []):
        box, name = _box(cluster), ("cluster", cluster["id"])
        titles = [_box(cluster["title"])] if cluster.get("title") else []
        for i, label in labels + tags:
            if _enters(label, box, 0.5) and not _holds(box, label):
                found.append(("label across a border", i, name))
            found += [("label on a title", i, name) for t in titles if _enters(label, t, 0.5)]
        for i, edge in enumerate(edges):
            held = sum(edge[side] in cluster["members"] for side in SIDES)
            on_it = sum(edge[side] == cluster["id"] and edge[side] not in nodes for side in SIDES)
            if _border_crossings(edge["points"], box) > (on_it or held % 2):
                found.append(("crosses a border again" if held or on_it else "trespasses", i, name))
            if _skirts(pieces[i], box):
                found.append(("along a border", i, name))
            if any(_enters(piece, title, 0.5) for piece in pieces[i] for title in titles):
                found.append(("through a title", i, name))
    return found


def distance_to_path(box, points):
    """From a label's JSON box to the nearest segment."""
    return min(max(0, -min(_reach(_box(box), piece))) for piece in _segments(points))


def permutation_channels(size):
    return (
        [(10 * i, 10 * j) for i, j in enumerate(order) if i != j]
        for order in permutations(range(size))
    )
