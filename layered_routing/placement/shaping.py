"""Choosing a shape that fits a page: what to pack, how far to wrap fans, and which layers to split.

Pages are compared by their *scale*, the size of the text once the drawing is fitted to the page.
A drawing that is too long is folded only when it is finished, by the pipeline.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from math import ceil, sqrt
from typing import NamedTuple

from ..buses import Layers
from ..geometry import Frame
from ..model.settings import Packing
from .arrangement import Arrangement, Arranger
from .packing import Spot, in_array, in_one_row, in_rows, part_spacing
from .page import NEAR_ENOUGH, Target, may_fold
from .parts import Part
from .wrapping import Grid, LeafFan, fans_of, row_width, wrap

# Unless a shape was asked for, the text must grow by this factor for a change to be worth it.
_CLEARLY = 1.1
# Each width that is tried for the rows of fans or of a cluster is this much less than the last.
_SHRINK = 0.88
# The scale must grow by this factor for more rows to be worth it.
_WORTH_A_ROW = 1.02
_NEAR_ENOUGH_IF_WRAPPED = 1.65
# The layers are split for so many widths at most. Each takes an ordering.
_MOST_SPLITS = 5
# A split that makes the area so many times as large gets its shape from empty room.
_MOST_GROWTH = 3
# The router may make a drawing so much wider than we expect, to keep its lines straight.
_SLACK, _SLACK_IF_PACKED = 1.08, 1.25


class Page(NamedTuple):
    parts: list[Arrangement]
    spots: list[Spot]
    width: float = 0
    length: float = 0
    scale: float = 0
    shelved: frozenset[int] = frozenset()
    """The parts in which pieces have moved to other layers."""
    limit: float | None = None
    """If any pieces were shelved, the width that the router should keep to."""


def shaped(arranger: Arranger, parts: list[Part], layers: Layers) -> Page:
    shaper, wishes, settings = _Shaper(arranger, parts), arranger.wishes, arranger.settings
    arranged = [arranger.arrange(part, layers) for part in parts]
    best = shaper.in_one_row(arranged)
    # A first or a last layer is that of the whole drawing, and so is a stage.
    free = not (wishes.first or wishes.last or wishes.stages)
    if isinstance(settings.packing, Packing) and settings.aspect is not False:
        best = shaper.packed(arranged)
    elif free and shaper.would_gain(best):
        best = shaper.better(best, shaper.packed(arranged))
    if free and settings.packing and arranger.graph.clusters and shaper.would_gain(best):
        best = shaper.better(best, shaper.with_clusters_packed(best))
    unwrapped = best
    if free and shaper.would_gain(best):
        best = shaper.better(best, shaper.with_fans_wrapped(best))
    if may_fold(arranger.graph, settings):
        # A grid is so much tidier than a split layer that it may miss the shape by more.
        near_enough = NEAR_ENOUGH if best is unwrapped else _NEAR_ENOUGH_IF_WRAPPED
        if best is not unwrapped and shaper.target.miss(best.width, best.length) > near_enough:
            lopsided = shaper.with_fans_wrapped(unwrapped, symmetric=False)
            best = max(best, lopsided, key=shaper.merit)
        excess = shaper.target.excess(best.width, best.length)
        # Parts that are split one by one would no longer end in one layer.
        ends_together = (wishes.last or wishes.trailing) and len(parts) > 1
        may_stack = free and settings.packing and not (wishes.leading or wishes.trailing)
        if excess > near_enough and not ends_together:
            best = max([best, *shaper.splits(unwrapped, free)], key=shaper.merit)
        elif excess < 1 / NEAR_ENOUGH and may_stack:
            best = shaper.in_one_column(best)
    if best.shelved and not best.limit:
        return best._replace(limit=_SLACK_IF_PACKED * best.width)
    return best


def _layers_of(part: Arrangement) -> dict[Hashable, int]:
    skeleton = part.skeleton
    return {name: skeleton.top + layer for name, layer in zip(skeleton.names, skeleton.layer)}


class _Shaper:
    def __init__(self, arranger: Arranger, parts: list[Part]) -> None:
        self._arranger, self._parts = arranger, parts
        self._settings = settings = arranger.settings
        self._frame = Frame(settings.direction)
        self.target = Target.of(settings)
        self._gap = part_spacing(settings)
        self._packings: dict[int, list[list[Hashable]]] = {}
        self._known: dict[Arrangement, list[float]] = {}

    def would_gain(self, page: Page) -> bool:
        if self._settings.aspect is None:
            return page.scale * _CLEARLY <= 1
        return bool(self._settings.aspect)

    def better(self, old: Page, new: Page) -> Page:
        least = _CLEARLY if self._settings.aspect is None else 1
        return new if new.scale > least * old.scale else old

    def merit(self, page: Page) -> float:
        merit = self.target.merit(page.width, page.length)
        return merit / _CLEARLY if page.limit else merit

    def in_one_column(self, page: Page) -> Page:
        """For a fold, which would otherwise weave the long parts into each other."""
        narrowest = list(in_rows(page.parts, self._gap, self._frame.sign, 1))[-1]
        return self._measured(page.parts, narrowest)._replace(shelved=page.shelved)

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
            limit = 2 * sqrt(area * self.target.width / self.target.length)
            for spots in in_rows(parts, self._gap, frame.sign, limit):
                page = self._measured(parts, spots)
                if page.scale > best.scale:
                    best = page
                elif page.scale < best.scale / 2:
                    break
        return best

    def with_clusters_packed(self, page: Page) -> Page:
        """With the width limit for all clusters that promises the best scale."""
        from .shelves import ClusterPacker, Ruler

        arranger, arranged = self._arranger, list(page.parts)
        ruler = Ruler(arranger.graph, arranger.room, self._settings.node_spacing)
        packers = {}
        for k, part in enumerate(self._parts):
            if arranged[k].skeleton.borders:
                packer = ClusterPacker(arranger.graph, part, arranger.wishes, ruler)
                if packer.loose:
                    packers[k] = packer
        if not packers:
            return page
        layers = {k: _layers_of(arranged[k]) for k in packers}
        sizes = [(part.width, sum(self._lengths(part))) for part in arranged]
        most, best = self._promise(sizes), layers
        limit = max(ruler.width(own, own) for own in layers.values())
        narrowest = min(packer.narrowest(layers[k]) for k, packer in packers.items())
        while limit > narrowest:
            limit *= _SHRINK
            moved = {k: packers[k].packed(layers[k], limit, self._frame.sign) for k in packers}
            for k, own in moved.items():
                sizes[k] = self._size_with(arranged[k], own)
            if (scale := self._promise(sizes)) > _WORTH_A_ROW * most:
                best, most = moved, scale
            elif scale < most / 2:
                break
        changed = frozenset(k for k in packers if best[k] != layers[k])
        if not (changed and self._is_promising(most, page)):
            return page
        for k in changed:
            self._packings[k] = packers[k].packings()
            arranged[k] = arranger.arrange(self._parts[k], best[k], (), self._packings[k])
        return self.packed(arranged)._replace(shelved=changed)

    def with_fans_wrapped(self, page: Page, symmetric: bool = True) -> Page:
        layers = {name: at for part in page.parts for name, at in _layers_of(part).items()}
        if not (grids := self._grids(page, layers, symmetric)):
            return page
        wrapped = list(page.parts)
        for k, wraps in grids.items():
            moved = _layers_of(wrapped[k])
            for grid in wraps:
                moved |= grid.layers(layers)
            packings = self._packings[k] if k in page.shelved else ()
            wrapped[k] = self._arranger.arrange(self._parts[k], moved, wraps, packings)
        return self.packed(wrapped)._replace(shelved=page.shelved)

    def splits(self, page: Page, may_pack: bool) -> Iterator[Page]:
        """With wide layers split, for widths that close in on the one that suits the page."""
        from .shelves import Ruler
        from .splitting import Splitter

        arranger = self._arranger
        lanes = arranger.wishes.lanes
        ruler = Ruler(arranger.graph, arranger.room, self._settings.node_spacing, lanes)
        layers = [_layers_of(part) for part in page.parts]
        splitters = [
            Splitter(arranger.graph, part, arranger.wishes, ruler, dict(zip(part.nodes, own.x)))
            for part, own in zip(self._parts, page.parts)
        ]
        # The best limit lies between these two.
        low, high = 0.0, max(ruler.width(own, own) for own in layers)
        limit = high / sqrt(self.target.excess(page.width, page.length))
        tried = [layers]
        for _ in range(_MOST_SPLITS):
            moved = [splitter.split(own, limit) for splitter, own in zip(splitters, layers)]
            if moved in tried:
                limit = sqrt(low * limit) if low else limit * _SHRINK**3
                continue
            tried.append(moved)
            changed = frozenset(k for k, own in enumerate(moved) if own != layers[k])
            arranged = list(page.parts)
            for k in changed:
                arranged[k] = arranger.arrange(self._parts[k], moved[k], split=True)
            found = self.packed(arranged) if may_pack else self.in_one_row(arranged)
            excess = self.target.excess(found.width, found.length)
            allowed = _SLACK * found.width / min(excess, 1)
            if found.width * found.length <= _MOST_GROWTH * page.width * page.length:
                yield found._replace(shelved=page.shelved | changed, limit=allowed)
            if self.target.miss(found.width, found.length) < sqrt(NEAR_ENOUGH):
                return
            if excess > 1:
                high = limit
            else:
                low = limit
            limit /= excess**0.7
            if not low < limit < high:
                limit = sqrt(low * high)

    def _grids(self, page: Page, layers: Layers, symmetric: bool) -> dict[int, list[Grid]]:
        """For some parts, the grids that promise the best scale. All fans get one width limit."""
        arranged = page.parts
        wishes, room, graph = self._arranger.wishes, self._arranger.room, self._arranger.with_buses
        fixed = {name for names in wishes.same_layer for name in names}
        fixed.update(name for order in wishes.orders for name in order.nodes)
        buses = self._settings.buses and not self._settings.separate_edges
        fans: list[tuple[int, LeafFan, float]] = [
            (k, fan, row_width(fan.leaves, room, self._settings.node_spacing))
            for k, part in enumerate(self._parts)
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
                    grids[k].append(wrap(fan, ceil(width / limit), self._frame.sign, symmetric))
            for k, wraps in grids.items():
                moved = {name: at for grid in wraps for name, at in grid.layers(layers).items()}
                sizes[k] = self._size_with(arranged[k], moved)
            if (scale := self._promise(sizes)) > _WORTH_A_ROW * most:
                best, most = grids, scale
        return best if self._is_promising(most, page) else {}

    def _is_promising(self, scale: float, page: Page) -> bool:
        """Whether a scale that we expect is worth the time of another ordering."""
        return self._settings.aspect is not None or scale > _CLEARLY * page.scale

    def _size_with(self, part: Arrangement, moved: Layers) -> tuple[float, float]:
        """An estimate for some nodes in other layers: the width shrinks as the fullest layer's."""
        skeleton, room, gap = part.skeleton, self._arranger.room, self._settings.node_spacing
        loads: dict[int, float] = defaultdict(float)
        for layer, width in zip(skeleton.layer, skeleton.width):
            loads[skeleton.top + layer] += width + gap
        fullest = max(loads.values())
        lengths = defaultdict(float, enumerate(self._lengths(part), skeleton.top))
        for name, layer in moved.items():
            loads[skeleton.top + skeleton.layer[skeleton.number[name]]] -= room.widths[name] + gap
            loads[layer] += room.widths[name] + gap
            length = room.extents[name].height + self._settings.layer_spacing
            lengths[layer] = max(lengths[layer], length)
        return part.width * max(loads.values()) / fullest, sum(lengths.values())

    def _promise(self, sizes: Sequence[tuple[float, float]]) -> float:
        """The best scale that any packing of such parts could have."""
        (across, along), area = self.target, sum(width * length for width, length in sizes)
        scale = min(self.target.scale(*size) for size in sizes)
        return min(scale, sqrt(across * along / max(area, 1)))

    def _measured(self, parts: list[Arrangement], spots: list[Spot]) -> Page:
        if self._settings.aspect is False and self._settings.packing is True:
            return Page(parts, spots)
        lengths: dict[int, float] = defaultdict(float)
        for part, spot in zip(parts, spots):
            for layer, length in enumerate(self._lengths(part), spot.layer):
                lengths[layer] = max(lengths[layer], length)
        width = max(spot.x + part.width for part, spot in zip(parts, spots))
        length = sum(lengths.values()) - self._settings.layer_spacing
        return Page(parts, spots, width, length, self.target.scale(width, length))

    def _lengths(self, part: Arrangement) -> list[float]:
        if part not in self._known:
            spacings = self._settings.layer_spacing, self._settings.track_spacing
            self._known[part] = part.lengths(self._arranger.graph, *spacings)
        return self._known[part]
