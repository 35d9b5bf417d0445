"""Lets edges with a common port share their dummy nodes, and links the pins.

Edges share dummy nodes from a common source until they first part, and on to a common target once
they have joined. Joining and then parting would show a connection that is not there.

Needs whole chains. Leaves the `links` of every pin, and no pin that is not on a chain.
"""

from collections import Counter, defaultdict
from itertools import pairwise

from ...model.bus import SOURCE, TARGET
from ..layout import Chain, Layout, Pin, RowKind, Stretch, Visit


def bundle_nets(layout: Layout) -> None:
    chains = layout.chains
    shared = any(e.source_port is not None or e.target_port is not None for e in layout.edges)
    if shared:
        _bundle_complete_nets(chains)
        for role in (SOURCE, TARGET):
            _bundle(chains, role)
    for chain in chains:
        if chain.edge.width > 1:
            for pin, _ in chain.visits:
                pin.stroke = max(pin.stroke, chain.edge.width)
        for (a, leaving), (b, arriving) in pairwise(chain.visits):
            onward, back = a.linked(leaving), b.linked(-arriving)
            # Edges that share both pins count once.
            known = a in back if len(back) < len(onward) else b in onward
            if not known:
                onward.append(b)
                back.append(a)
    # Bundling leaves pins behind, and so does an edge for which the borders left no way.
    if shared or layout.compounds:
        for stretch in layout.filled():
            stretch.pins = [pin for pin in stretch.pins if pin.links[0] or pin.links[1]]


def _bundle_complete_nets(chains: list[Chain]) -> None:
    """Where every source leads to every target, no joining and parting can mislead."""
    trunk: dict[tuple[frozenset[Pin] | None, Stretch, int], Pin] = {}
    # A label's dummy node cannot be dropped, so it becomes the trunk.
    for chain in sorted((c for c in chains if c.net), key=lambda chain: not chain.labelled):
        for k, (pin, way) in enumerate(chain.visits[1:-1], 1):
            shared = trunk.setdefault((chain.net, pin.stretch, way), pin)
            if not (pin is chain.labelled or pin.is_held):
                chain.visits[k] = shared, way


def _is_by_its_end(chain: Chain, k: int) -> bool:
    """Whether visit k is in a band of labels that follows the chain's own end."""
    pin, way = chain.visits[k]
    last, toward = (len(chain.visits) - 2, way) if chain.hub == SOURCE else (1, -way)
    row = pin.stretch.row
    return k == last and row.kind is RowKind.LABELS and row.follows == toward


def _dummies(chain: Chain) -> list[Pin]:
    """A rider also uses the dummy node at which it meets its trunk."""
    pins = [pin for pin, _ in chain.visits[1:-1]]
    if chain.trunk and chain.hub is not None:
        pins.append(chain.end(chain.hub)[0])
    return pins


def _bundle(chains: list[Chain], role: int) -> None:
    """Merge the dummy nodes of the chains that have a common port at this end."""
    sharing: dict[Visit, list[Chain]] = defaultdict(list)
    for chain in chains:
        if len(chain.visits) > 2 or chain.trunk:
            sharing[chain.ports[role]].append(chain)
    users = Counter(pin for chain in chains for pin in _dummies(chain))
    for group in (group for group in sharing.values() if len(group) > 1):
        within = Counter(pin for chain in group for pin in _dummies(chain))
        dummy_after: dict[tuple[Pin, Stretch, int], Pin] = {}
        merged: dict[Pin, Pin] = {}
        for chain in group:
            # A rider starts at a pin of its trunk, which may just have been merged.
            start, way = chain.end(role)
            previous = merged.get(start, start)
            chain.set_end(role, (previous, way))
            inner = range(1, len(chain.visits) - 1)
            for k in inner if role == SOURCE else reversed(inner):
                pin, way = chain.visits[k]
                # The branches of a trunk all part from it on the same side of their labels.
                at_label = chain.hub is not None and _is_by_its_end(chain, k)
                if at_label or pin is chain.labelled or users[pin] > within[pin] or pin.is_held:
                    break
                previous = merged[pin] = dummy_after.setdefault((previous, pin.stretch, way), pin)
                chain.visits[k] = previous, way
