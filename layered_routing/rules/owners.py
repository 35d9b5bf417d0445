"""The rule that a label has one plain owner.

It lies by a stretch of its own edge, and no edge with another text passes as near. The lines at a
node lie close together, so for an end label it is enough that none passes clearly nearer.
"""

from collections.abc import Iterator
from math import inf

from ..geometry import NOISE, Box
from ..model.obstacles import segments
from .breaches import ASTRAY, PLAINLY, SLACK, Breach, Finding
from .parts import Parts
from .sweep import SweptLine, meetings, pierces

_CLEARLY_NEARER = 2


def unowned_labels(parts: Parts) -> Iterator[Finding]:
    """The labels that lie far from their edges, or as near to other edges."""
    near: list[tuple[int, Box, float, bool]] = []
    for area, e, at_end in parts.tags:
        if len(parts.paths[e]) < 2:
            continue
        box = Box(*area)
        own = min(box.distance(line) for _, line in segments(parts.paths[e]))
        if own > ASTRAY:
            astray = Breach.END_LABEL_ASTRAY if at_end else Breach.LABEL_ASTRAY
            yield astray.found((e,), (), box.center)
        else:
            near.append((e, box, own, at_end))
    if not near:
        return
    reaches = [box.grown(own + PLAINLY) for _, box, own, _ in near]
    # A label is reported once for each kind of breach, against the first of its rivals.
    rivals: dict[tuple[int, Breach], int] = {}
    for axis, lines in enumerate(parts.lines):
        for k, met in meetings(lines, reaches, axis):
            for line in met:
                if breach := _breach(*near[k], line, axis, parts):
                    rivals[k, breach] = min(line[3], rivals.get((k, breach), line[3]))
    for (k, breach), rival in sorted(rivals.items()):
        e, box, *_ = near[k]
        yield breach.found((e, rival), (), box.center)


def _breach(
    e: int, label: Box, own: float, at_end: bool, line: SweptLine, axis: int, parts: Parts
) -> Breach | None:
    """What a line does to the label of edge `e`, which lies at the distance `own` from that."""
    at, low, high, other, _ = line
    box = Box(low, at, high, at) if axis else Box(at, low, at, high)
    if at_end:
        # A line through it is another rule's matter, and edges at one port may share an end label.
        is_rival = not (parts.ink.may_share(e, other) or pierces(line, label, axis))
        is_nearer = label.distance(box) < own - _CLEARLY_NEARER
        return Breach.END_LABEL_ASTRAY if is_rival and is_nearer else None
    if other == e or _say_the_same(e, other, parts):
        return None
    if label.distance(box) >= own + PLAINLY - NOISE:
        return None
    if parts.ink.may_share(e, other):
        if parts.paths[e] == parts.paths[other]:
            return None  # the rule of merged edges reports these
        if _distance_to_common_ink(label, box, e, parts) <= own + SLACK:
            return Breach.LABEL_ON_TRUNK
    elif pierces(line, label, axis):
        return None  # the rule of lines through labels reports this
    return Breach.LABEL_DOUBTFUL


def _say_the_same(e: int, other: int, parts: Parts) -> bool:
    label, theirs = parts.routes[e].label, parts.routes[other].label
    if label and label.shared and parts.routes[e].key == parts.routes[other].key:
        return True
    return bool(label and theirs and label.text and label.text == theirs.text)


def _distance_to_common_ink(label: Box, line: Box, e: int, parts: Parts) -> float:
    """From a label to where a line lies on edge `e`."""
    least = inf
    for _, own in segments(parts.paths[e]):
        common = Box(*map(max, own[:2], line[:2]), *map(min, own[2:], line[2:]))
        if min(common.width, common.height) == 0 and max(common.width, common.height) > SLACK:
            least = min(least, label.distance(common))
    return least
