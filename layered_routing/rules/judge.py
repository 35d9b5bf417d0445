"""All the rules at once."""

from collections.abc import Hashable
from itertools import chain

from ..geometry import Frame
from ..model.drawing import Drawing
from ..support.memory import collector_paused
from . import lines, solids
from .clusters import Clusters
from .problems import Finding
from .scene import Scene


def findings(drawing: Drawing) -> list[Finding]:
    """A drawing's faults and then its blemishes, each once for the same edges and nodes."""
    with collector_paused(len(drawing.routes)):
        scene = Scene(drawing)
        distinct: dict[Hashable, Finding] = {}
        for finding in chain(
            lines.misshapen(scene),
            lines.crowded(scene),
            scene.nets.false_paths(0 if Frame(drawing.direction).transposed else 1),
            scene.nets.rings(),
            solids.overlapping(scene),
            solids.lines_at_nodes(scene),
            solids.lines_at_labels(scene),
            solids.stray_labels(scene),
            solids.crowded_heads(scene),
            Clusters(scene).findings() if drawing.clusters else (),
        ):
            distinct.setdefault(finding[:3], finding)
    return sorted(distinct.values(), key=lambda finding: finding.blemish)
