"""The rules of what takes room: nodes, labels and arrowheads."""

from collections.abc import Hashable, Iterator
from itertools import islice, product

from ..model.heads import head_box, heading
from ..model.sharing import Sharing, is_dot
from ..model.style import NEAR
from .breaches import HEAD_OVERLAP, MOST_RIVALS, SLACK, Breach, Finding
from .parts import Parts, Tag, area_of
from .sweep import Area, SweptLine, between, meetings, on_line, overlaps, pierces, skirts


def lines_at_nodes(parts: Parts) -> Iterator[Finding]:
    names, boxes = list(parts.nodes), list(parts.nodes.values())
    routes, paths = parts.routes, parts.paths
    for axis, lines in enumerate(parts.lines):
        for k, met in meetings(lines, boxes, axis, NEAR):
            name, box = names[k], boxes[k]
            low, high = box[1 - axis] + SLACK, box[3 - axis] - SLACK
            for line in met:
                if line[1] >= high or line[2] <= low:
                    continue
                e = line[3]
                route = routes[e]
                if pierces(line, box, axis):
                    first = line[4] == 0 and route.source == name
                    last = line[4] == len(paths[e]) - 2 and route.target == name
                    port = route.source_port if first else route.target_port
                    # An end may lie within the box: on an inner port, or on a round outline.
                    if not (first or last) or (port is None and _right_through(line, box, axis)):
                        yield Breach.THROUGH_NODE.found((e,), (name,), on_line(line, box, axis))
                if name not in (route.source, route.target) and skirts(line, box, axis):
                    yield Breach.GRAZES.found((e,), (name,), on_line(line, box, axis))


def _right_through(line: SweptLine, box: Area, axis: int) -> bool:
    low, high = box[1 - axis], box[3 - axis]
    return high - low > NEAR and line[1] <= low + SLACK and high - SLACK <= line[2]


def lines_at_labels(parts: Parts) -> Iterator[Finding]:
    """A label may lie on the ink of its own edge, but an end label on none."""
    if not (boxes := [tag.box for tag in parts.tags]):
        return
    for axis, lines in enumerate(parts.lines):
        for k, met in meetings(lines, boxes, axis):
            box, labelled, at_end = parts.tags[k]
            for line in (line for line in met if pierces(line, box, axis)):
                e, at = line[3], on_line(line, box, axis)
                if at_end:
                    yield Breach.END_LABEL_COVERED.found(_distinct(labelled, e), (), at)
                elif not parts.ink.may_share(e, labelled):
                    yield Breach.THROUGH_LABEL.found((e, labelled), (), at)


def overlapping(parts: Parts) -> Iterator[Finding]:
    """Nodes and labels that lie on each other."""
    names = list(parts.nodes)
    # Equal end labels in one place are drawn once.
    distinct = list({_identity(tag, parts): tag for tag in parts.tags}.values())
    boxes = [*parts.nodes.values(), *(tag.box for tag in distinct)]

    def found(i: int, j: int) -> Finding:
        at = between(boxes[i], boxes[j])
        nodes = tuple(names[k] for k in (i, j) if k < len(names))
        tags = [distinct[k - len(names)] for k in (i, j) if k >= len(names)]
        tags.sort(key=lambda tag: not tag.at_end)
        return _covering(tags).found(_distinct(*(tag.edge for tag in tags)), nodes, at)

    for k, others in overlaps(boxes):
        yield from (found(min(k, j), max(k, j)) for j in islice(others, MOST_RIVALS))


def _identity(tag: Tag, parts: Parts) -> Hashable:
    if not tag.at_end:
        return tag
    labels = parts.routes[tag.edge].labels
    return tag.box, *(label.text for label in labels if area_of(label) == tag.box)


def _covering(tags: list[Tag]) -> Breach:
    if tags and tags[0].at_end:
        return Breach.END_LABEL_COVERED
    if not tags:
        return Breach.NODES_OVERLAP
    return Breach.LABEL_ON_NODE if len(tags) == 1 else Breach.LABELS_OVERLAP


def crowded_heads(parts: Parts) -> Iterator[Finding]:
    ink = parts.ink
    heads: dict[tuple[Area, Hashable], list[int]] = {}
    meets: list[tuple[int, int]] = []
    for e in parts.shown:
        if len(path := parts.paths[e]) > 1:
            for end, arrow in enumerate(parts.routes[e].arrowheads):
                if arrow[0]:
                    # The edges of a port have one arrowhead between them.
                    key = head_box(path, end, arrow), ink.ends[e][end]
                    if key not in heads:
                        meets.append((e, end))
                    heads.setdefault(key, []).append(e)
    boxes, edges = [box for box, _ in heads], list(heads.values())
    for k, others in overlaps(boxes, HEAD_OVERLAP):
        # Heads that point at a dot from different sides are clear, though their boxes overlap.
        rivals = (j for j in others if not _are_around_a_dot(meets[k], meets[j], parts))
        pairs = ((j, _strangers(edges[k], edges[j], ink)) for j in rivals)
        for j, pair in islice(((j, pair) for j, pair in pairs if pair), MOST_RIVALS):
            yield Breach.HEADS_OVERLAP.found(pair, (), between(boxes[k], boxes[j]))


def _are_around_a_dot(a: tuple[int, int], b: tuple[int, int], parts: Parts) -> bool:
    """Whether two ends, each an edge and a role, meet different sides of one tiny node."""
    name, other = ((parts.routes[e].source, parts.routes[e].target)[end] for e, end in (a, b))
    sides = {heading(parts.paths[e], end) for e, end in (a, b)}
    return name == other and len(sides) == 2 and is_dot(parts.owners[name])


def _strangers(some: list[int], others: list[int], ink: Sharing) -> tuple[int, ...]:
    """One edge of each list that may not share ink, if there are such."""
    pairs = (sorted(pair) for pair in product(some, others) if not ink.may_share(*pair))
    return tuple(next(pairs, ()))


def _distinct(*edges: int) -> tuple[int, ...]:
    return tuple(dict.fromkeys(edges))
