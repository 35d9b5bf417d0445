import random
import sys

import pytest

from layered_routing import LayeredRoutingError, compare, route_channel, verify
from layered_routing.tracks import compact
from tests.oracles import fewest_tracks, textbook_greedy


def distinct_ports(seed, count):
    columns = random.Random(seed).sample(range(2 * count), 2 * count)
    return list(zip(columns[::2], columns[1::2]))


def test_greedy_stacks_the_two_chromatic_numbers():
    for seed in range(200):
        edges = distinct_ports(seed, 1 + seed % 40)
        lefts = textbook_greedy([(t, s) for s, t in edges if t < s])
        rights = textbook_greedy([(-t, -s) for s, t in edges if s < t])
        stacked = max(lefts, default=0) + max(rights, default=0)
        assert route_channel(edges, "greedy").tracks == stacked


@pytest.mark.parametrize("clearance", [0, 3])
def test_compact_finds_and_proves_the_brute_force_optimum(clearance):
    for seed in range(150):
        rng = random.Random(seed)
        count = rng.randint(1, 6)
        edges = zip(
            rng.sample(range(0, 40, 4), count),
            rng.sample(range(0, 40, 2)[:: rng.choice([2, 3])], count),
        )
        edges = [(s, t) for s, t in edges if s != t]
        routing, fewest = route_channel(edges, clearance=clearance), fewest_tracks(edges, clearance)
        if fewest is None:
            assert routing.doglegs
        else:
            assert (routing.tracks, routing.optimal, routing.doglegs) == (fewest, True, 0), seed


def test_the_solver_and_the_search_agree(monkeypatch):
    channels = [distinct_ports(seed, 16) for seed in range(40)]
    searched = [route_channel(edges) for edges in channels]
    monkeypatch.setattr(compact.search, "MAX_SPANS", 0)
    assert sum(not route_channel(edges).optimal for edges in channels) >= 5
    for edges, routing in zip(channels, searched):
        solved = route_channel(edges, "exact")
        assert verify(solved) == []
        assert (solved.tracks, solved.optimal, routing.optimal) == (routing.tracks, True, True)


def test_exact_under_a_time_limit_claims_no_optimum():
    edges = distinct_ports(0, 300)
    routing = route_channel(edges, "exact", time_limit=0.05)
    assert verify(routing) == []
    assert routing.lower_bound < routing.tracks <= route_channel(edges).tracks
    assert not routing.optimal


def test_exact_needs_its_extra_only_when_there_is_something_to_prove(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    assert route_channel([(0, 10), (5, 20)], "exact").optimal
    with pytest.raises(LayeredRoutingError, match=r"pip install 'layered-routing\[exact\]'"):
        route_channel(distinct_ports(0, 300), "exact")


def test_a_wide_channel_is_valid_and_far_below_the_stack():
    edges = distinct_ports(3, 4000)
    routing = route_channel(edges)
    assert verify(routing) == []
    assert routing.tracks < 0.72 * route_channel(edges, "greedy").tracks


def test_nets_avoid_a_crossing_even_at_the_cost_of_a_track():
    edges = [(0, 12), (0, 13), (10, 22), (10, 23), (20, 32), (20, 33)]
    tidy, fewest = route_channel(edges), route_channel(edges, "exact")
    assert (tidy.crossings, tidy.tracks, tidy.optimal) == (0, 3, False)
    assert (fewest.tracks, fewest.optimal) == (2, True)


def test_the_explained_edges_need_the_tracks_by_themselves():
    kinds = set()
    for seed in range(150):
        edges = distinct_ports(seed, 4 + seed % 9)
        routing = route_channel(edges)
        why = routing.explain()
        culprits = [edges[e] for e in why.edges]
        kinds.add(why.kind)
        assert why.tracks == routing.lower_bound == route_channel(culprits).tracks
        if len(culprits) <= 6:
            assert fewest_tracks(culprits) == why.tracks
    assert kinds == {"overlap", "staircase", "chains", "search"}


def one_track_each(spans):
    order = sorted(
        range(len(spans)), key=lambda v: (spans.heading[v], -spans.heading[v] * spans.left[v])
    )
    return [10 * (order.index(v) + 1) for v in range(len(spans))]


def test_a_function_is_routed_and_compared_like_a_name():
    edges = distinct_ports(5, 9)
    routing = route_channel(edges, one_track_each)
    assert (routing.strategy, routing.tracks, verify(routing)) == ("one_track_each", 9, [])
    assert (
        compare(edges, [one_track_each]).totals["one_track_each"].gap
        == 9 - route_channel(edges).tracks
    )


@pytest.mark.parametrize(
    ("tracks", "cause"),
    [
        ([1], "returned 1 tracks for 2 spans"),
        ([1, 1], r"span 0 \(edge 0\) and span 1 \(edge 1\) intersect on track 1"),
        ([1, 2], r"span 1 \(edge 1\) must lie on a lower track than span 0"),
        ([2, 0], "span 1 .* whole number"),
        ([2.5, 1], "span 0 .* whole number"),
        (None, "must be a list"),
    ],
)
def test_wrong_tracks_are_refused(tracks, cause):
    with pytest.raises(LayeredRoutingError, match=cause):
        route_channel([(0, 10), (5, 20)], lambda spans: tracks)
