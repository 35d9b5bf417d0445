import random

import pytest

from layered_routing import route_channel, verify
from tests.oracles import crossing_count, fewest_doglegs, permutation_channels, routing_faults


@pytest.fixture(params=["greedy", "compact", "exact"])
def route(request):
    def checked(edges, **options):
        routing = route_channel(edges, request.param, **options)
        assert routing_faults(routing.to_dict()) == []
        assert verify(routing) == []
        return routing

    return checked


def test_an_empty_channel_has_no_tracks(route):
    routing = route([])
    assert (routing.tracks, routing.optimal, routing.routes) == (0, True, ())


def test_a_straight_edge_is_one_segment_even_with_float_noise(route):
    routing = route([(5, 5), (0.1 + 0.2, 0.3)])
    assert routing.tracks == 0
    assert [len(r.points) for r in routing.routes] == [2, 2]


def test_float_noise_makes_a_shared_column(route):
    assert route([(0.3, 1), (1, 0.1 + 0.2)]).doglegs == 1


def test_duplicates_share_their_route(route):
    first, second = route([(-1.5, 2.25), (-1.5, 2.25)]).routes
    assert first.points == second.points == [(-1.5, 0), (-1.5, 10), (2.25, 10), (2.25, 20)]


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize(
    ("edges", "tracks"), [([(0, 10), (10, 20)], [2, 1]), ([(0, 10), (20, 0)], [1, 2])]
)
def test_a_source_above_a_target_turns_first(route, mirror, edges, tracks):
    routing = route([(mirror * s, mirror * t) for s, t in edges])
    assert [r.track for r in routing.routes] == tracks


@pytest.mark.parametrize("edges", [[(0, 10), (10, 0)], [(0, 10), (10, 20), (20, 0)]])
def test_a_cycle_takes_one_dogleg(route, edges):
    routing = route(edges)
    assert (routing.doglegs, routing.tracks) == (1, len(edges) + 1)


def test_a_near_miss_is_a_cycle_only_under_clearance(route):
    assert route([(0, 40), (42, 2)]).doglegs == 0
    assert route([(0, 40), (42, 2)], clearance=5).doglegs == 1


def test_a_jog_goes_outside_when_the_clearance_leaves_no_room_inside(route):
    columns = {x for r in route([(0, 6), (6, 0)], clearance=5).routes for x, _ in r.points}
    assert columns in ({-5, 0, 6}, {0, 6, 11})


@pytest.mark.parametrize(
    ("edges", "junctions"),
    [
        ([(10, 0), (10, 20), (10, 30)], {(10, 10), (20, 10)}),
        ([(0, 10), (20, 10)], {(10, 10)}),
        ([(s, t) for s in (0, 20) for t in (10, 30)], {(10, 10), (20, 10)}),
        ([(s, t) for s in (0, 10) for t in (0, 10)], {(0, 10), (10, 10)}),
    ],
)
def test_a_complete_net_has_one_trunk(route, edges, junctions):
    routing = route(edges)
    assert (routing.tracks, set(routing.junctions)) == (1, junctions)


def test_an_incomplete_group_suggests_no_further_connection(route):
    to_10, _, from_40 = route([(0, 10), (0, 30), (40, 30)]).routes
    assert to_10.track != from_40.track


def test_only_the_edge_on_a_cycle_leaves_its_net(route):
    routing = route([(0, 10), (0, 30), (0, 40), (10, 0), (10, -20), (10, -30)])
    assert routing.doglegs == 1


@pytest.mark.parametrize("count", [3, 2000])
def test_the_doglegs_of_a_net_share_one_jog(count):
    fan = [(0, 10 * i) for i in range(1, count + 1)]
    routing = route_channel(fan + [(t, s) for s, t in fan])
    assert (routing.tracks, routing.doglegs, routing.crossings) == (3, count, 1)


def test_big_nets_that_all_face_each_other_take_about_two_tracks_each():
    routing = route_channel([(i, j) for i in range(30) for j in range(30) if i != j])
    assert verify(routing) == []
    assert routing.tracks < 2.1 * 30


def test_permutations_get_the_fewest_doglegs():
    rng = random.Random(0)
    larger = [[*enumerate(rng.sample(range(11), 11))] for _ in range(25)]
    for edges in [*permutation_channels(5), *larger]:
        routing = route_channel(edges)
        assert routing_faults(routing.to_dict()) == []
        assert routing.doglegs == fewest_doglegs([(s, t) for s, t in edges if s != t])


@pytest.mark.parametrize("strategy", ["greedy", "compact"])
def test_a_wide_permutation_is_valid_with_about_a_third_doglegs(strategy):
    routing = route_channel(enumerate(random.Random(1).sample(range(1500), 1500)), strategy)
    assert verify(routing) == []
    assert routing.doglegs < 0.36 * 1500


def test_random_crowded_channels_are_valid():
    for seed in range(500):
        rng = random.Random(seed)
        width, clearance = rng.choice([3, 6, 20, 60]), rng.choice([0, 0, 1, 2.5, 5])
        edges = [(rng.randint(0, width), rng.randint(0, width)) for _ in range(rng.randint(1, 13))]
        greedy, compact = (route_channel(edges, name, clearance) for name in ("greedy", "compact"))
        assert greedy.lower_bound <= compact.lower_bound <= compact.tracks <= greedy.tracks, seed
        for routing in (greedy, compact):
            data = routing.to_dict()
            assert routing_faults(data) == verify(data) == [], seed
            assert routing.crossings == crossing_count(data), seed
