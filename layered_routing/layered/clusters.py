"""Clusters keep their padding while their layers move."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from ..geometry import Box, Frame
from ..model.graph import Cluster
from ..model.outline import box_of
from .grid import Row
from .layers import Site


class ClusterFit:
    """A cluster's box, tied to the first and the last layer of its members."""

    def __init__(
        self,
        cluster: Cluster,
        held: Sequence[Hashable],
        sites: Mapping[Hashable, Site],
        layers: Sequence[Row],
        frame: Frame,
    ) -> None:
        self._cluster, self._frame = cluster, frame
        members = sorted((sites[name] for name in held), key=lambda site: site.layer)
        first, last = members[0], members[-1]
        box = frame.box_inward(box_of(cluster))
        self._box = box._replace(top=box.top + first.offset, bottom=box.bottom + last.offset)
        self._rows = layers[first.layer : last.layer + 1]

    def reserve(self) -> None:
        """Keep tracks out of the padding, and lanes on their side of the borders."""
        first, last = self._rows[0], self._rows[-1]
        first.margins[0] = max(first.margins[0], first.top - self._box.top)
        last.margins[1] = max(last.margins[1], self._box.bottom - last.bottom)
        for row in self._rows:
            row.divide(self._box.left)
            row.divide(self._box.right)

    def moved(self) -> Cluster:
        left, top, right, bottom = self._box
        box = Box(left, top + self._rows[0].shift, right, bottom + self._rows[-1].shift)
        box = self._frame.box_outward(box)
        return replace(self._cluster, x=box.left, y=box.top, width=box.width, height=box.height)
