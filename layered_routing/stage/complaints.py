"""The warnings: for what `verify` would find, and for `via` points that were not met."""

import warnings
from collections.abc import Iterator, Sequence

from ..errors import LayeredRoutingWarning
from ..model.drawing import Drawing
from ..model.heads import hooked_ends
from ..rules import Breach, Finding, findings, verdict
from ..rules.breaches import HOOK
from ..support.values import MOST_NAMED, first_few, shown
from .gaps import count_gaps
from .start import Record
from .via import missed_via


def faults_left(drawing: Drawing) -> Sequence[Finding]:
    """The faults and the blemishes. The stage knows those of a drawing that it has just made."""
    record: Record | None = drawing._record
    return record.verdict if record else verdict(drawing, findings(drawing))


def crowded_ports(drawing: Drawing) -> list[Finding]:
    """Arrowheads that overlap side by side at one port. `verify` takes those for one arrowhead."""
    record: Record | None = drawing._record
    if not record:
        return []
    reported = {flaw[:3] for flaw in record.verdict}
    heads = (flaw for flaw in record.flaws if flaw.problem == Breach.HEADS_OVERLAP)
    return [flaw for flaw in heads if flaw[:3] not in reported]


def severity(drawing: Drawing) -> tuple[int, int, int]:
    """Its numbers of false paths, of faults, and of all flaws. The least is the best."""
    flaws = faults_left(drawing)
    false_paths = sum(flaw.problem == Breach.FALSE_PATH for flaw in flaws)
    return false_paths, sum(not flaw.blemish for flaw in flaws), len(flaws)


def hooks_left(drawing: Drawing) -> list[Finding]:
    """The arrowheads that have no stem."""
    return [
        Finding(HOOK, (e,), (), route.points[-role], blemish=True)
        for e, route in enumerate(drawing.routes)
        if route.style != "invis"
        for role in hooked_ends(route.points, route.arrowheads)
    ]


def roughness(drawing: Drawing) -> int:
    """The number of hooks and gaps, which are too slight for a warning."""
    paths = [route.points for route in drawing.routes if route.style != "invis"]
    return len(hooks_left(drawing)) + count_gaps(paths)


def complain(drawing: Drawing) -> None:
    for complaint in _complaints(drawing, faults_left(drawing)):
        warnings.warn(complaint, LayeredRoutingWarning, stacklevel=3)


def _complaints(drawing: Drawing, flaws: Sequence[Finding]) -> Iterator[str]:
    if heaps := [flaw.nodes for flaw in flaws if flaw.problem == Breach.NODES_OVERLAP]:
        order = {name: k for k, name in enumerate(drawing.nodes)}
        heaps.sort(key=lambda names: [order[name] for name in names])
        # All else may follow from that.
        pairs = [" and ".join(map(shown, names)) for names in heaps[:MOST_NAMED]]
        yield f"nodes overlap, so edges may pass through them: {first_few(pairs, len(heaps))}"
    elif flaws:
        from ..rules.faults import as_fault

        places = [str(as_fault(flaw, drawing)) for flaw in flaws[:MOST_NAMED]]
        cause = "there is too little room" if flaws[0].edges else "the input has a fault"
        yield f"{cause}: {first_few(places, len(flaws))}"
    for route in drawing.routes:
        if route.via and (missed := missed_via(route.via, route.points)):
            points = ", ".join(f"({x:.10g}, {y:.10g})" for x, y in missed)
            name = f"the edge from {shown(route.source)} to {shown(route.target)}"
            noun = "via points" if len(missed) > 1 else "via point"
            yield f"{name} cannot pass its {noun} {points}"
