import random

import pytest

from layered_routing import random_channel, route_channel, verify
from layered_routing.channel import exact, plan
from layered_routing.channel.wires import BOTTOM, TOP, route_wires
from layered_routing.tracks import cycles
from tests.channel.brute_force import optimum
from tests.channel.ink import false_paths, least_distance, paths_of, strangers
from tests.channel.test_shared_ports import any_order
from tests.oracles import fewest_doglegs, routing_faults

SWAP = [(0, 10), (10, 0)]


def shared_columns(count, seed):
    return random_channel(count, "shared_columns", seed)


def edges_of(nets):
    return [(s, t) for sources, targets in nets for s in sources for t in targets]


def small_channels(count, clearance, fan_in=False):
    """Channels of four nets that need a dogleg, with ports 4 or 6 apart."""
    rng = random.Random(clearance)
    while count:
        pitch = rng.choice([4, 6])
        columns = range(0, 5 * pitch, pitch)
        *sources, spare = rng.sample(columns, 5)
        nets = [([s], [t]) for s, t in zip(sources, rng.sample(columns, 4))]
        if fan_in:
            nets[0][0].append(spare)
        straight_net = fan_in and nets[0][1][0] in nets[0][0]
        if not straight_net and route_channel(edges_of(nets), clearance=clearance).doglegs:
            count -= 1
            yield nets


def brute_force(nets, clearance):
    return optimum(nets, range(-2 * clearance - 1, 2 * clearance + 26), clearance)


@pytest.mark.parametrize("clearance", [0, 2, 4])
def test_exact_proves_the_brute_force_optimum_and_no_strategy_claims_more(clearance):
    for nets in small_channels(20, clearance):
        edges, (doglegs, tracks) = edges_of(nets), brute_force(nets, clearance)
        routing = route_channel(edges, "exact", clearance)
        assert (routing.doglegs, routing.tracks, routing.optimal) == (doglegs, tracks, True), edges
        assert routing_faults(routing.to_dict()) == [], edges
        for strategy in ("greedy", "compact", any_order):
            other = route_channel(edges, strategy, clearance)
            assert other.lower_bound <= tracks <= other.tracks, edges


def test_beside_a_net_the_bound_holds_and_is_met_unless_the_net_lies_on_a_cycle():
    proved = set()
    for nets in small_channels(30, 0, fan_in=True):
        edges = edges_of(nets)
        routing = route_channel(edges, "exact")
        assert routing_faults(routing.to_dict()) == [], edges
        if all(len(route.tracks) == 1 for route in routing.routes[:2]):
            assert routing.lower_bound <= brute_force(nets, 0)[1], edges
        proved.add(routing.optimal)
    assert proved == {True, False}
    beside = route_channel([*SWAP, (-20, 30), (-10, 30)], "exact")
    assert (beside.tracks, beside.optimal) == (4, True)


def test_a_net_with_doglegs_proves_nothing():
    routing = route_channel([(0, 10), (0, 20), (10, 0), (20, 0)], "exact")
    assert (routing.tracks, routing.lower_bound) == (3, 2)


def test_exact_is_valid_and_never_worse_than_compact():
    gains = 0
    for seed in range(12):
        edges, clearance = shared_columns(9, seed), [0, 8, 25][seed % 3]
        start, best = (route_channel(edges, name, clearance) for name in ("compact", "exact"))
        assert routing_faults(best.to_dict()) == verify(best) == [], seed
        assert best.optimal and best.doglegs == start.doglegs, seed
        assert start.lower_bound <= best.tracks <= start.tracks, seed
        gains += best.tracks < start.tracks
    assert gains


def test_exact_takes_back_needless_doglegs_unless_that_takes_more_tracks_than_compact(monkeypatch):
    channels = [shared_columns(9, seed) for seed in (8, 12, 22, 36, 106, 107)]
    optima = [route_channel(edges, "exact") for edges in channels]
    # As in a very wide channel, `compact` now takes more doglegs than it needs.
    monkeypatch.setattr(cycles, "_MAX_SPANS_TO_PRUNE", 0)
    outcomes = set()
    for edges, best in zip(channels, optima):
        start, routing = route_channel(edges), route_channel(edges, "exact")
        assert verify(routing) == []
        assert start.doglegs > best.doglegs == fewest_doglegs([(s, t) for s, t in edges if s != t])
        affordable = best.tracks <= start.tracks
        if affordable:
            assert (routing.doglegs, routing.tracks) == (best.doglegs, best.tracks)
            assert routing.optimal
        else:
            assert routing.tracks <= start.tracks and routing.doglegs <= start.doglegs
            assert routing.lower_bound == start.lower_bound
        outcomes.add(affordable)
    assert outcomes == {True, False}


def test_the_same_channel_gives_the_same_routes():
    edges = shared_columns(12, 0)
    routing = route_channel(edges, "exact")
    assert routing.tracks < route_channel(edges).tracks
    assert routing == route_channel(edges, "exact")


def test_one_proof_serves_for_a_thousand_sections():
    routing = route_channel(
        [(s + 20 * i, t + 20 * i) for i in range(1000) for s, t in SWAP], "exact"
    )
    assert (routing.tracks, routing.optimal, routing.doglegs) == (3, True, 1000)


def test_the_explanation_names_the_section_that_needs_the_tracks():
    why = route_channel([(50, 60), *SWAP], "exact").explain()
    assert (why.tracks, why.edges, why.kind) == (3, (1, 2), "search")


def test_out_of_time_or_size_there_is_a_valid_routing_and_no_proof(monkeypatch):
    edges = shared_columns(12, 0)
    start, hurried = route_channel(edges), route_channel(edges, "exact", time_limit=0)
    monkeypatch.setattr(exact, "_MAX_PAIRS_WITH_DOGLEGS", 0)
    for routing in (hurried, route_channel(edges, "exact")):
        assert verify(routing) == []
        assert start.lower_bound == routing.lower_bound < routing.tracks <= start.tracks


def test_exact_keeps_wires_apart_and_its_jogs_within_the_fences():
    gains = 0
    for seed in range(25):
        rng = random.Random(seed)
        wires = [
            ((10 * s, TOP), (10 * t, BOTTOM))[:: rng.choice([1, -1])]
            for s, t in enumerate(rng.sample(range(7), 7))
        ]
        start, best = (
            route_wires(wires, name, None, None, [-3, 26, 63]) for name in ("compact", "exact")
        )
        paths = paths_of(wires, best.turns, best.tracks)
        assert not false_paths(wires, paths), seed
        assert all(least_distance(paths[i], paths[j]) >= 3 for i, j in strangers(wires)), seed
        assert all(-3 < x < 63 and x != 26 for path in paths for x, _ in path), seed
        gains += start.tracks - best.tracks
    assert gains > 0


def test_a_jog_goes_where_few_edges_pass():
    routing = route_channel([(0, 100), (100, 0), (20, 98), (97, 21)], "greedy")
    assert [route.jog for route in routing.routes if route.jog is not None] in ([10], [99])


def test_compact_moves_a_dogleg_to_the_edge_where_it_saves_a_track(monkeypatch):
    channels = [shared_columns(8, seed) for seed in range(20)]
    moved = [route_channel(edges) for edges in channels]
    monkeypatch.setattr(plan, "_SPANS_TO_RETRY", 0)
    unmoved = [route_channel(edges) for edges in channels]
    assert all(a.tracks <= b.tracks and a.doglegs == b.doglegs for a, b in zip(moved, unmoved))
    assert sum(r.tracks for r in moved) < sum(r.tracks for r in unmoved)
