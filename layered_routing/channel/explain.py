"""Why a channel needs its tracks, in terms of its edges."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ..support.values import jsonable
from ..tracks.bounds import overlap
from ..tracks.witness import witness
from .edges import Channel
from .plan import assign_tracks
from .reorder import whole_trunks
from .sections import sections
from .trunks import Trunks, group_trunks

_REASONS = {
    "overlap": "their spans all meet in one column",
    "staircase": "they go the same way, and any two intersect or are ordered by overlaps",
    "chains": "spans that meet in one column have chains of others before and after them",
    "search": "an exhaustive search found no way to use fewer",
}


@dataclass(frozen=True)
class Explanation:
    """`edges` are the ids of edges that need `tracks` tracks by the argument called `kind`."""

    tracks: int
    edges: tuple[Hashable, ...]
    kind: str

    @property
    def reason(self) -> str:
        if self.tracks < 2:
            return "an edge that is not straight needs a track" if self.tracks else "no edge bends"
        return f"{len(self.edges)} edges need {self.tracks} tracks: {_REASONS[self.kind]}"

    def to_dict(self) -> dict[str, Any]:
        edges = [jsonable(edge) for edge in self.edges]
        return {"tracks": self.tracks, "edges": edges, "kind": self.kind, "reason": self.reason}


def explain(channel: Channel, lower_bound: int) -> Explanation:
    trunks = whole_trunks(channel)
    if trunks.need_doglegs:
        whole, trunks = trunks, group_trunks(channel, trunks.nets)
        if overlap(trunks.spans).tracks < lower_bound:
            return Explanation(lower_bound, _tall_sections(channel, whole, lower_bound), "search")
    found = witness(trunks.spans, lower_bound)
    culprits = set(found.spans)
    edges = tuple(name for name, net in zip(channel.ids, trunks.first) if net in culprits)
    return Explanation(found.tracks, edges, found.kind)


def _tall_sections(channel: Channel, whole: Trunks, bound: int) -> tuple[Hashable, ...]:
    """The edges of the sections that may be the one for which the solver proved `bound`."""
    plan = assign_tracks(channel, whole, "compact", None)
    ways = plan.ways()
    tall = []
    for edges, _ in sections(channel, plan.trunks.jogs):
        if any(ways[e].lower >= bound for e in edges):
            tall += edges
    return tuple(channel.ids[e] for e in sorted(tall))
