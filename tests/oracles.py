"""Slow and plain judges that import nothing from the package."""

from itertools import combinations, pairwise, permutations

TINY = 1e-6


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


def _ink(paths, ends):
    """The faults of any set of paths, and the crossing points of each pair that may not share."""
    faults, crossings = [], {}
    pieces = [_segments(path) for path in paths]
    for i, own in enumerate(pieces):
        if not own or any((x0 == x1) == (y0 == y1) for x0, y0, x1, y1 in own):
            faults.append(("not right-angled", i))
    for i, j in combinations(range(len(paths)), 2):
        (s, t), (u, v) = ends[i], ends[j]
        if {s, t} & {u, v} or ((s, v) in ends and (u, t) in ends):
            continue
        meetings = [(a, b) for a in pieces[i] for b in pieces[j] if min(_reach(a, b)) >= -TINY]
        if not all(_cross(a, b) for a, b in meetings):
            faults.append(("touch", i, j))
        crossings[i, j] = {(max(a[0], b[0]), max(a[1], b[1])) for a, b in meetings}
    return faults, crossings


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


def drawing_faults(drawing):
    edges = drawing["edges"]
    nodes = {node["id"]: node for node in drawing["nodes"]}
    faults, _ = _ink([edge["points"] for edge in edges], _drawing_ends(drawing))
    labels = {("label", i): _box(edge["label"]) for i, edge in enumerate(edges) if "label" in edge}
    solids = {("node", name): _box(node) for name, node in nodes.items()} | labels
    faults += [
        ("overlap", a, b) for a, b in combinations(solids, 2) if _enters(solids[a], solids[b])
    ]
    for i, edge in enumerate(edges):
        pieces = _segments(edge["points"])
        allowed = set()
        for side, at in (("source", 0), ("target", -1)):
            node = nodes[edge[side]]
            ports = {port["id"]: port for port in node.get("ports", [])}
            port = edge.get(f"{side}_port")
            goal = _box(node if port is None else ports[port])
            if min(_reach(goal, 2 * tuple(edge["points"][at]))) < -1.01:
                faults.append(("misses its end", i, side))
            if pieces and (port is not None or "shape" in node):
                allowed.add((pieces[at], ("node", edge[side])))
        faults += [
            ("passes through", i, name)
            for piece in pieces
            for name, box in solids.items()
            if _enters(piece, box) and (piece, name) not in allowed
        ]
    return faults


def distance_to_path(box, points):
    """From a label's JSON box to the nearest segment."""
    return min(max(0, -min(_reach(_box(box), piece))) for piece in _segments(points))


def permutation_channels(size):
    return (
        [(10 * i, 10 * j) for i, j in enumerate(order) if i != j]
        for order in permutations(range(size))
    )
