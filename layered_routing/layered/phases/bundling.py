"""Lets edges with a common port share their dummy nodes, and links the pins.

Edges share dummy nodes from a common source until they first part, and on to a common target once
they have joined. Joining and then parting would show a connection that is not there.

Needs whole chains. Leaves the `links` of every pin, and no pin that is not on a chain.
"""

from collections import Counter, defaultdict
from itertools import pairwise

from ..layout import DOWN, UP, Chain, Layout, Pin, RowKind, Stretch


def bundle_nets(layout: Layout) -> None:
    chains = layout.chains
    shared = any(e.source_port is not None or e.target_port is not None for e in layout.edges)
    if shared:
        _bundle_complete_nets(chains)
        for end in (0, -1):
            _bundle(chains, end)
    for chain in chains:
        if chain.edge.width > 1:
            for pin, _ in chain.visits:
                pin.stroke = max(pin.stroke, chain.edge.width)
        for (a, leaving), (b, arriving) in pairwise(chain.visits):
            onward, back = a.links[leaving == DOWN], b.links[arriving == UP]
            # Edges that share both pins count once.
            if (a not in back) if len(back) < len(onward) else (b not in onward):
                onward.append(b)
                back.append(a)
    # Bundling leaves pins behind, and so does an edge for which the borders left no way.
    if shared or layout.compounds:
        for stretch in layout.filled():
            stretch.pins = [pin for pin in stretch.pins if pin.links[0] or pin.links[1]]


def _bundle_complete_nets(chains: list[Chain]) -> None:
    """Where every source leads to every target, no joining and parting can mislead."""
    trunk: dict[tuple[frozenset[Pin], Stretch, int], Pin] = {}
    # A label's dummy node cannot be dropped, so it becomes the trunk.
    for chain in sorted(chains, key=lambda chain: not chain.labelled):
        for k, (pin, way) in enumerate(chain.visits[1:-1], 1):
            shared = trunk.setdefault((chain.net, pin.stretch, way), pin) if chain.net else pin
            chain.visits[k] = pin if pin is chain.labelled else shared, way


def _is_by_its_end(chain: Chain, k: int) -> bool:
    """Whether visit k is in a band of labels that follows the chain's own end."""
    pin, way = chain.visits[k]
    last, toward = (len(chain.visits) - 2, way) if chain.branch else (1, -way)
    return (
        k == last and pin.stretch.row.kind is RowKind.LABELS and pin.stretch.row.follows == toward
    )


def _bundle(chains: list[Chain], end: int) -> None:
    sharing = defaultdict(list)
    for chain in chains:
        if len(chain.visits) > 2:
            sharing[chain.visits[end]].append(chain)
    users = Counter(pin for chain in chains for pin, _ in chain.visits[1:-1])
    for group in (group for group in sharing.values() if len(group) > 1):
        within = Counter(pin for chain in group for pin, _ in chain.visits[1:-1])
        dummy_after: dict[tuple[Pin, Stretch, int], Pin] = {}
        for chain in group:
            visits = chain.visits
            inner = range(1, len(visits) - 1)
            previous = visits[end][0]
            for k in reversed(inner) if end else inner:
                pin, way = visits[k]
                # The branches of a trunk all part from it on the same side of their labels.
                at_label = chain.branch is not None and _is_by_its_end(chain, k)
                if at_label or pin is chain.labelled or users[pin] > within[pin]:
                    break
                previous = dummy_after.setdefault((previous, pin.stretch, way), pin)
                visits[k] = previous, way
