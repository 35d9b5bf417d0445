"""Putting the unconnected parts beside and after each other.

Parts keep whole layers: one that goes after another begins in a later layer. So the packed graph
is still one layered graph, and the stage routes it like any other.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import ceil, inf, sqrt
from typing import NamedTuple

from ..geometry import Frame
from ..model.settings import Packing, Settings
from .arrangement import Arrangement

# Between unconnected parts, as a multiple of the distance between nodes.
_PART_SPACING = 1.5
# Each width that is tried for the whole is this much less than the one before.
_SHRINK = 0.9


class Spot(NamedTuple):
    """Where a part begins."""

    layer: int
    x: float


def part_spacing(settings: Settings) -> float:
    usual = _PART_SPACING * settings.node_spacing
    if settings.part_spacing is not None:
        usual = max(settings.part_spacing, settings.node_spacing)
    if isinstance(settings.packing, Packing):
        return max(settings.packing.margin or usual, settings.node_spacing)
    return usual


def in_one_row(parts: Sequence[Arrangement], gap: float) -> list[Spot]:
    """Each part in its own layers, and as far to the left as those before it allow."""
    top = min(part.skeleton.top for part in parts)
    rights: dict[int, float] = {}
    spots, x = [], 0.0
    for part in parts:
        first = part.skeleton.top - top
        x = max(x, *(rights.get(first + k, -inf) + gap - left for k, left in enumerate(part.lefts)))
        rights |= {first + k: x + right for k, right in enumerate(part.rights) if right > -inf}
        spots.append(Spot(first, x))
    return spots


def in_rows(
    parts: Sequence[Arrangement], gap: float, sign: int, limit: float
) -> Iterator[list[Spot]]:
    """Ever narrower packings from about `limit`, in which parts follow like the words on a page."""
    widest = max(part.width for part in parts)
    limit = min(limit, sum(part.width + gap for part in parts)) + widest
    while limit > widest:
        limit = max(limit * _SHRINK, widest)
        starts: dict[int, float] = {}
        spots, first = [], 0
        for part in parts:
            while True:
                layers = range(first, first + len(part.heights))
                x = max(starts.get(layer, 0) for layer in layers)
                if x + part.width <= limit:
                    break
                first += 1
            starts |= dict.fromkeys(layers, x + part.width + gap)
            spots.append(Spot(first, x))
        yield _from_the_page(spots, parts, sign)


def in_array(
    parts: Sequence[Arrangement], gap: float, packing: Packing, frame: Frame, layer_spacing: float
) -> list[Spot]:
    """A grid of cells, each as wide as its column and with as many layers as its row."""
    count = packing.per_line or ceil(sqrt(len(parts)))

    def key(k: int) -> float:
        if packing.largest_first:
            return -parts[k].width - sum(height + layer_spacing for height in parts[k].heights)
        names = packing.keys.keys() & parts[k].skeleton.names
        return min((packing.keys[name] for name in names), default=0)

    cells = {}
    for at, k in enumerate(sorted(range(len(parts)), key=key)):
        line, place = divmod(at, count)
        cells[k] = (place, line) if packing.by_columns != frame.transposed else (line, place)
    heights, widths = [0] * len(parts), [0.0] * len(parts)
    for k, (row, column) in cells.items():
        heights[row] = max(heights[row], len(parts[k].heights))
        widths[column] = max(widths[column], parts[k].width + gap)
    firsts, lefts = [0, *accumulate(heights)], [0, *accumulate(widths)]
    across, along = packing.alignment[::-1] if frame.transposed else packing.alignment
    spots = []
    for k, part in enumerate(parts):
        row, column = cells[k]
        layer = firsts[row] + int(along * (heights[row] - len(part.heights)))
        spots.append(Spot(layer, lefts[column] + int(across * (widths[column] - gap - part.width))))
    return _from_the_page(spots, parts, frame.sign)


def _from_the_page(spots: list[Spot], parts: Sequence[Arrangement], sign: int) -> list[Spot]:
    """A page is read from the top left, even if the layers are counted from its other end."""
    if sign > 0:
        return spots
    ends = [spot.layer + len(part.heights) for spot, part in zip(spots, parts)]
    last = max(ends)
    return [Spot(last - end, spot.x) for end, spot in zip(ends, spots)]
