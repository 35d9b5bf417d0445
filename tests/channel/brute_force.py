"""The fewest doglegs and then the fewest tracks, by trying every route. Geometry alone decides.

A net is ``(sources, targets)`` and keeps to one track. Ports on one wall are a clearance apart.
"""

from itertools import combinations, product
from math import inf
from typing import NamedTuple

from tests.channel.ink import crosses_twice


class Shape(NamedTuple):
    """`flat` has ``(track, left, right)``, and `upright` has ``(x, top, bottom)``."""

    flat: list
    upright: list
    plain: tuple | None = None


def shapes(net, tracks, columns, clearance):
    sources, targets = net
    ports = [*sources, *targets]
    if len(set(ports)) == 1:
        yield Shape([], [(ports[0], 0, inf)])
        return
    plain = tuple(ports) if len(ports) == 2 else None
    for y in range(1, tracks + 1):
        lines = [(x, 0, y) for x in sources] + [(x, y, inf) for x in targets]
        yield Shape([(y, min(ports), max(ports))], lines, plain)
    if plain:
        s, t = plain
        for x in columns:
            if x not in plain and min(abs(x - s), abs(x - t)) >= clearance:
                for a, b in combinations(range(1, tracks + 1), 2):
                    flat = [(a, *sorted((s, x))), (b, *sorted((x, t)))]
                    yield Shape(flat, [(s, 0, a), (x, a, b), (t, b, inf)])


def fit_together(a, b, clearance):
    def too_near(gap):
        return gap <= 0 or gap < clearance

    for y, left, right in a.flat:
        if any(y == v and too_near(max(left - high, low - right)) for v, low, high in b.flat):
            return False
    for x, top, bottom in a.upright:
        if any(too_near(abs(x - u)) and top <= low and up <= bottom for u, up, low in b.upright):
            return False
    if a.plain and b.plain:
        return not crosses_twice(a.plain, b.plain, a.flat[0][0] < b.flat[0][0])
    return True


def routable(options, doglegs, clearance):
    if not options:
        return True
    own, *others = sorted(options, key=len)
    for shape in own:
        left = doglegs - (len(shape.flat) == 2)
        rest = [
            [s for s in other if (left or len(s.flat) < 2) and fit_together(shape, s, clearance)]
            for other in others
        ]
        if left >= 0 and all(rest) and routable(rest, left, clearance):
            return True
    return False


def optimum(nets, columns, clearance=0):
    """``(doglegs, tracks)``, with jogs in any of these `columns`."""
    # A track for each piece is as many as can help.
    for doglegs, tracks in product(range(len(nets) + 1), range(2 * len(nets) + 1)):
        if tracks <= len(nets) + doglegs:
            options = [
                list(shapes(net, tracks, columns if doglegs else (), clearance)) for net in nets
            ]
            if routable(options, doglegs, clearance):
                return doglegs, tracks
    return None
