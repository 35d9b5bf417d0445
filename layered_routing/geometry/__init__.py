"""Plane geometry that knows nothing of graphs: `paths`, `boxes`, the routing `frame`, the size
of `text`, and one spatial `index`.
"""

from .boxes import Box, bands, hull, spanning
from .frame import Frame
from .index import SpatialIndex
from .paths import (
    NOISE,
    Point,
    Run,
    clamp,
    corners,
    count_crossings,
    junctions,
    merge_noise,
    path_length,
    runs,
)

__all__ = [
    "NOISE",
    "Box",
    "Frame",
    "Point",
    "Run",
    "SpatialIndex",
    "bands",
    "clamp",
    "corners",
    "count_crossings",
    "hull",
    "junctions",
    "merge_noise",
    "path_length",
    "runs",
    "spanning",
]
