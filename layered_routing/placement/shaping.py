"""Choosing a shape that fits a page: whether to pack the parts, and how far to wrap the fans.

Pages are compared by their *scale*, the size of the text once the drawing is fitted to the page.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from math import ceil, sqrt
from typing import NamedTuple

from ..buses import Layers
from ..geometry import Frame
from ..model.settings import Packing
from .arrangement import Arrangement, Arranger
from .packing import Spot, in_array, in_one_row, in_rows, part_spacing
from .parts import Part
from .wrapping import Grid, LeafFan, fans_of, row_width, wrap

_PAGE = 1200, 800
# Unless a shape was asked for, the text must grow by this factor for a change to be worth it.
_CLEARLY = 1.1
# Each width that is tried for the rows of fans is this much less than the one before.
_SHRINK = 0.88
# The scale must grow by this factor for more rows to be worth it.
_WORTH_A_ROW = 1.02


class Page(NamedTuple):
    parts: list[Arrangement]
    spots: list[Spot]
    scale: float


def shaped(arranger: Arranger, parts: list[Part], layers: Layers) -> Page:
    shaper, wishes, settings = _Shaper(arranger), arranger.wishes, arranger.settings
    arranged = [arranger.arrange(part, layers) for part in parts]
    best = shaper.in_one_row(arranged)
    # A first or a last layer is that of the whole drawing.
    free = not (wishes.first or wishes.last)
    if isinstance(settings.packing, Packing) and settings.aspect is not False:
        best = shaper.packed(arranged)
    elif free and shaper.would_gain(best):
        best = shaper.better(best, shaper.packed(arranged))
    if free and shaper.would_gain(best) and (grids := shaper.grids(parts, arranged, layers)):
        wrapped = list(arranged)
        for k, wraps in grids.items():
            moved = {name: layers[name] for name in parts[k].nodes}
            for grid in wraps:
                moved |= grid.layers(layers)
            wrapped[k] = arranger.arrange(parts[k], moved, wraps)
        best = shaper.better(best, shaper.packed(wrapped))
    return best


class _Shaper:
    def __init__(self, arranger: Arranger) -> None:
        self._arranger = arranger
        self._settings = settings = arranger.settings
        self._frame = Frame(settings.direction)
        size = (settings.aspect, 1) if settings.aspect else _PAGE
        self._page = size[::-1] if self._frame.transposed else size
        self._gap = part_spacing(settings)
        self._known: dict[Arrangement, list[float]] = {}

    def would_gain(self, page: Page) -> bool:
        if self._settings.aspect is None:
            return page.scale * _CLEARLY <= 1
        return bool(self._settings.aspect)

    def better(self, old: Page, new: Page) -> Page:
        least = _CLEARLY if self._settings.aspect is None else 1
        return new if new.scale > least * old.scale else old

    def in_one_row(self, parts: list[Arrangement]) -> Page:
        return self._measured(parts, in_one_row(parts, self._gap))

    def packed(self, parts: list[Arrangement]) -> Page:
        packing, frame = self._settings.packing, self._frame
        if isinstance(packing, Packing) and packing.array:
            spots = in_array(parts, self._gap, packing, frame, self._settings.layer_spacing)
            return self._measured(parts, spots)
        best = self.in_one_row(parts)
        if packing and len(parts) > 1:
            # A packing that wasted no room would be half this wide.
            area = sum((part.width + self._gap) * sum(self._lengths(part)) for part in parts)
            limit = 2 * sqrt(area * self._page[0] / self._page[1])
            for spots in in_rows(parts, self._gap, frame.sign, limit):
                page = self._measured(parts, spots)
                if page.scale > best.scale:
                    best = page
                elif page.scale < best.scale / 2:
                    break
        return best

    def grids(
        self, parts: list[Part], arranged: list[Arrangement], layers: Layers
    ) -> dict[int, list[Grid]]:
        """For some parts, the grids that promise the best scale. All fans get one width limit."""
        wishes, room, graph = self._arranger.wishes, self._arranger.room, self._arranger.with_buses
        fixed = {name for names in wishes.same_layer for name in names}
        fixed.update(name for order in wishes.orders for name in order.nodes)
        buses = self._settings.buses and not self._settings.separate_edges
        fans: list[tuple[int, LeafFan, float]] = [
            (k, fan, row_width(fan.leaves, room, self._settings.node_spacing))
            for k, part in enumerate(parts)
            for fan in fans_of(graph, part, layers, fixed, buses)
        ]
        best: dict[int, list[Grid]] = {}
        if not fans:
            return best
        sizes = [(part.width, sum(self._lengths(part))) for part in arranged]
        most = self._promise(sizes)
        limit = max(width for _, _, width in fans)
        narrowest = min(0.5 * width / len(fan.leaves) for _, fan, width in fans)
        while (limit := limit * _SHRINK) >= narrowest:
            grids = defaultdict(list)
            for k, fan, width in fans:
                if width > limit:
                    grids[k].append(wrap(fan, ceil(width / limit), self._frame.sign))
            for k, wraps in grids.items():
                sizes[k] = self._wrapped_size(arranged[k], wraps, layers)
            if (scale := self._promise(sizes)) > _WORTH_A_ROW * most:
                best, most = grids, scale
        return best

    def _wrapped_size(
        self, part: Arrangement, grids: list[Grid], layers: Layers
    ) -> tuple[float, float]:
        """An estimate: the width shrinks as much as the fullest layer does."""
        skeleton, room, gap = part.skeleton, self._arranger.room, self._settings.node_spacing
        loads: dict[int, float] = defaultdict(float)
        for layer, width in zip(skeleton.layer, skeleton.width):
            loads[skeleton.top + layer] += width + gap
        fullest = max(loads.values())
        lengths = defaultdict(float, enumerate(self._lengths(part), skeleton.top))
        for grid in grids:
            moved: dict[Hashable, int] = grid.layers(layers)
            for name, layer in moved.items():
                loads[layers[name]] -= room.widths[name] + gap
                loads[layer] += room.widths[name] + gap
                length = room.extents[name].height + self._settings.layer_spacing
                lengths[layer] = max(lengths[layer], length)
        return part.width * max(loads.values()) / fullest, sum(lengths.values())

    def _promise(self, sizes: Sequence[tuple[float, float]]) -> float:
        """The best scale that any packing of such parts could have."""
        (across, along), area = self._page, sum(width * length for width, length in sizes)
        scale = min(self._scale(*size) for size in sizes)
        return min(scale, sqrt(across * along / max(area, 1)))

    def _measured(self, parts: list[Arrangement], spots: list[Spot]) -> Page:
        if self._settings.aspect is False and self._settings.packing is True:
            return Page(parts, spots, 0)
        lengths: dict[int, float] = defaultdict(float)
        for part, spot in zip(parts, spots):
            for layer, length in enumerate(self._lengths(part), spot.layer):
                lengths[layer] = max(lengths[layer], length)
        width = max(spot.x + part.width for part, spot in zip(parts, spots))
        length = sum(lengths.values()) - self._settings.layer_spacing
        return Page(parts, spots, self._scale(width, length))

    def _scale(self, width: float, length: float) -> float:
        return min(self._page[0] / max(width, 1), self._page[1] / max(length, 1))

    def _lengths(self, part: Arrangement) -> list[float]:
        if part not in self._known:
            spacings = self._settings.layer_spacing, self._settings.track_spacing
            self._known[part] = part.lengths(self._arranger.graph, *spacings)
        return self._known[part]
