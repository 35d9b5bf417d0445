"""Meeting a stated aspect on the finished drawing: which folds to try, and when to place again."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import permutations
from math import sqrt
from statistics import median_low

from ..errors import without_warnings
from ..geometry import Frame
from ..model.drawing import Drawing, bounds
from ..model.hierarchy import Hierarchy
from ..model.outline import box_of
from ..model.settings import Settings
from ..model.wishes import Wishes
from ..placement.page import NEAR_ENOUGH, WORST_MISS, Target
from ..stage import severity
from .clearing import with_sides_clear
from .cluster_folds import folded_in_clusters, stands_alone
from .cuts import OldCuts, best_cuts, even_cuts
from .folding import folded, frames_of, spacing_for
from .unfolding import columns_in, folded_clusters, with_shifts

# A drawing that misses by this much is placed again, but only so often.
_RETRY_MISS, _MOST_RETRIES = 1.55, 2
# To fold within a cluster, or to give up the cuts that a reader knows, must gain this factor.
_CLEARLY = 1.1
# To send nodes far from their neighbours for that, or to do it only for size, must gain this one.
_BY_FAR = 1.3


class Reshaper:
    """`draw` places and routes the graph again. Where there are bands, it is never cut."""

    def __init__(
        self,
        wishes: Wishes,
        settings: Settings,
        draw: Callable[[Wishes, Settings], Drawing],
        may_cut: bool,
    ) -> None:
        self._wishes, self._settings, self._draw = wishes, settings, draw
        self._may_cut = may_cut
        self._target, self._frame = Target.of(settings), Frame(settings.direction)

    def best(self, first: Drawing) -> Drawing:
        straight, drawing = first, self._best_fold(first)
        if self._miss(drawing) > WORST_MISS and self._excess(first) < 1 and self._may_cut:
            column = self._column(first)
            long = {k for k, own in self._cluster_lengths(first).items() if own > column}
            if cleared := self._cleared(first, long):
                other = self._best_fold(cleared)
                if self._is_better(other, drawing, _BY_FAR):
                    straight, drawing = cleared, other
        if drawing is not first:
            return with_shifts(drawing, straight)
        others = (other for other in self._aimed_again(first) if severity(other) <= severity(first))
        return max([first, *others], key=self._merit)

    def like(self, previous: Drawing, straight: Drawing) -> Drawing:
        """Cut where it was, unless the edit has spoilt the shape and other cuts do better."""
        drawing = straight
        if previous._shifts and self._may_cut:
            ids = folded_clusters(previous)
            were_folded = {k for k, cluster in enumerate(straight.clusters) if cluster.id in ids}
            were_folded -= frames_of(straight)
            columns = columns_in(previous)
            apart = were_folded | self._over_cuts(straight, columns, were_folded)
            drawing = straight = self._cleared(straight, apart) or straight
            choose = OldCuts(columns)
            spacing = spacing_for(straight, self._settings)
            inner = folded_in_clusters(straight, were_folded, self._wishes, spacing, choose)
            if inner is straight or severity(inner) <= severity(straight):
                drawing = inner
            drawing = folded(drawing, self._wishes, spacing, choose)
        if self._miss(drawing) > WORST_MISS:
            anew = self._best_fold(straight)
            if self._merit(anew) > _CLEARLY * self._merit(drawing):
                drawing = anew
        return drawing if drawing is straight else with_shifts(drawing, straight, previous)

    def _best_fold(self, straight: Drawing) -> Drawing:
        """With the clusters whole if that will do, and else with the long ones folded within."""
        if not self._may_cut or self._excess(straight) >= 1 / NEAR_ENOUGH:
            return straight
        wishes, spacing = self._wishes, spacing_for(straight, self._settings)
        choose = partial(best_cuts, target=self._target, spacing=spacing)
        best = whole = folded(straight, wishes, spacing, choose)
        lengths = self._cluster_lengths(straight)
        longest, column = max(lengths.values(), default=0), self._column(straight)
        # Beside a cluster that is far longer than the other columns, empty room gives the shape.
        has_shape = self._miss(whole) <= _RETRY_MISS
        if not lengths or (has_shape and longest <= _BY_FAR * column):
            return whole
        count = max(int(longest / column / 2), 2)
        while count <= len(straight.nodes):
            evenly = partial(even_cuts, length=longest / count)
            inner = folded_in_clusters(straight, lengths, wishes, spacing, evenly)
            if inner is straight:
                break
            found = folded(inner, wishes, spacing, choose)
            gains = self._is_better(found, whole, _BY_FAR if has_shape else _CLEARLY)
            gains = gains and self._merit(found) > self._merit(best)
            # What runs beside a cluster has less room now, which may be too little.
            if gains and severity(found) <= severity(straight):
                best = found
            if self._excess(inner) > NEAR_ENOUGH:
                break
            count += 1 + count // 6
        return best

    def _over_cuts(
        self, drawing: Drawing, columns: Mapping[Hashable, int], were_folded: set[int]
    ) -> set[int]:
        """The clusters that have grown to lie beside one from a later column."""
        tree, found = Hierarchy(drawing.clusters, drawing.nodes), []
        for k in self._cluster_lengths(drawing).keys() - were_folded:
            if own := [columns[name] for name in tree.nodes[k] if name in columns]:
                box = self._frame.box_inward(box_of(drawing.clusters[k]))
                found.append((k, median_low(own), box))
        return {
            k
            for (k, column, box), (_, later, other) in permutations(found, 2)
            if column < later and other.top < box.bottom
        }

    def _cleared(self, drawing: Drawing, clusters: set[int]) -> Drawing | None:
        """Placed again with nothing beside these clusters, if that is needed and possible."""
        tree = Hierarchy(drawing.clusters, drawing.nodes)
        if all(stands_alone(drawing, tree, k) for k in clusters):
            return None
        if any(cluster.direction for cluster in drawing.clusters):
            return None  # each level is ranked by itself
        clusters = {outer for k in clusters for outer in tree.around(k)}
        if not (wishes := with_sides_clear(drawing, clusters, self._wishes)):
            return None
        with without_warnings():
            found = self._draw(wishes, replace(self._settings, folding=False))
        return found if severity(found) <= severity(drawing) else None

    def _aimed_again(self, drawing: Drawing) -> Iterator[Drawing]:
        """Placement only estimates the size. It now aims past the aspect, by what it missed."""
        aim = self._target.width / self._target.length
        for _ in range(_MOST_RETRIES):
            if self._miss(drawing) <= _RETRY_MISS:
                return
            aim /= self._excess(drawing)
            aspect = 1 / aim if self._frame.transposed else aim
            with without_warnings():
                following = self._draw(self._wishes, replace(self._settings, aspect=aspect))
            if self._size(following) == self._size(drawing):
                return
            yield (drawing := following)

    def _column(self, straight: Drawing) -> float:
        """The length of the columns, if a fold wasted no room."""
        width, length = self._size(straight)
        return sqrt(max(width * length, 1) * self._target.length / self._target.width)

    def _cluster_lengths(self, drawing: Drawing) -> dict[int, float]:
        frames, size = frames_of(drawing), self._frame.size_inward
        return {k: size(own)[1] for k, own in enumerate(drawing.clusters) if k not in frames}

    def _is_better(self, new: Drawing, old: Drawing, factor: float) -> bool:
        """Empty room would give any shape, so the text must grow too."""
        scale, old_scale = (self._target.scale(*self._size(each)) for each in (new, old))
        return scale >= factor * old_scale and self._merit(new) > self._merit(old)

    def _size(self, drawing: Drawing) -> tuple[float, float]:
        return self._frame.size_inward(bounds(drawing))

    def _excess(self, drawing: Drawing) -> float:
        return self._target.excess(*self._size(drawing))

    def _miss(self, drawing: Drawing) -> float:
        return self._target.miss(*self._size(drawing))

    def _merit(self, drawing: Drawing) -> float:
        return self._target.merit(*self._size(drawing))
