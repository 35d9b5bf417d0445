import random
from itertools import product

from layered_routing.layered.constraints import Variable, in_line, require


def feasible(count, constraints, bounds):
    """Floyd and Warshall: no cycle of positive length. Number `count` is the origin."""
    longest = {(a, b): 0 if a == b else -1e9 for a, b in product(range(count + 1), repeat=2)}
    limits = [((count, v, low), (v, count, -high)) for v, (low, high) in enumerate(bounds)]
    for a, b, gap in [*constraints, *(each for pair in limits for each in pair)]:
        longest[a, b] = max(longest[a, b], gap)
    for via, a, b in product(range(count + 1), repeat=3):
        longest[a, b] = max(longest[a, b], longest[a, via] + longest[via, b])
    return all(longest[v, v] <= 0 for v in range(count + 1))


def test_a_constraint_is_taken_exactly_if_it_can_be_met():
    refused = 0
    for seed in range(150):
        rng = random.Random(seed)
        variables = [Variable(rng.randrange(40)) for _ in range(6)]
        for each in variables:
            each.low, each.high = each.x - rng.choice([0, 5, 99]), each.x + rng.choice([0, 5, 99])
        bounds, taken = [(each.low, each.high) for each in variables], []
        for _ in range(12):
            a, b, gap = *rng.sample(range(6), 2), rng.randrange(-5, 15)
            wanted = rng.choice([[(a, b, gap)], [(a, b, gap), (b, a, -gap)]])
            before = [each.x for each in variables]
            met = require([(variables[u], variables[v], gap) for u, v, gap in wanted])
            assert met == feasible(6, taken + wanted, bounds), seed
            assert met or before == [each.x for each in variables]
            taken += wanted * met
            refused += not met
            assert all(variables[u].x + gap <= variables[v].x + 1e-6 for u, v, gap in taken)
            assert all(each.low - 1e-6 <= each.x <= each.high + 1e-6 for each in variables)
    assert refused > 100


def test_a_push_moves_only_what_it_runs_into():
    a, b, c, far = map(Variable, (0, 10, 20, 100))
    a.hold()
    assert require([(a, b, 10), (b, c, 10), (c, far, 10)]) is True
    pin = Variable(25)
    pin.hold()
    assert require(in_line(b, pin))
    assert [each.x for each in (a, b, c, far)] == [0, 25, 35, 100]
