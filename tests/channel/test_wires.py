import random
from itertools import product

import pytest

from layered_routing.channel.wires import BOTTOM, TOP, route_wires
from tests.channel.ink import false_paths, least_distance, paths_of, strangers


def down(*edges):
    return [((s, TOP), (t, BOTTOM)) for s, t in edges]


def routed(wires, clearance=None, fences=(), **options):
    return route_wires(wires, "compact", clearance, None, fences, **options)


def test_turns_follow_each_wire_and_straight_ones_have_none():
    wires = [*down((0, 0)), ((30, BOTTOM), (10, TOP)), ((60, TOP), (50, TOP))]
    assert list(map(list, routed(wires).turns)) == [[], [(30, 1), (10, 1)], [(60, 1), (50, 1)]]


def test_a_near_miss_of_three_units_is_better_than_a_dogleg_but_not_less():
    assert routed(down((0, 40), (43, 3))).doglegs == 0
    assert routed(down((0, 40), (42, 2))).doglegs == 1
    assert routed(down((0, 40), (43, 3)), clearance=4).doglegs == 1


def test_a_wish_for_more_room_is_granted_unless_it_takes_a_dogleg():
    wires = down((0, 20), (48, 28))
    assert (routed(wires).tracks, routed(wires, wish=10).tracks) == (1, 2)
    assert routed(down((0, 40), (46, 6)), wish=10).doglegs == 0


@pytest.mark.parametrize(
    ("width", "fences", "allowed"),
    [
        (40, [20], lambda x: 0 < x < 40 and abs(x - 20) >= 3),
        (5, [-4], lambda x: x >= 8),
        (5, [9], lambda x: x <= -3),
        (5, [-3, 8], lambda x: 0 < x < 5),
    ],
)
def test_a_jog_keeps_clear_of_fences_and_crosses_none_needlessly(width, fences, allowed):
    dogleg = max(routed(down((0, width), (width, 0)), fences=fences).turns, key=len)
    assert len(dogleg) == 4
    assert allowed(dogleg[1][0])


def test_a_jog_avoids_a_straight_wire():
    assert {x for turn in routed(down((0, 40), (40, 0), (20, 20))).turns for x, _ in turn} in (
        {0, 10, 40},
        {0, 30, 40},
    )


@pytest.mark.parametrize("two_way", [False, True])
def test_wires_of_every_direction_keep_apart_and_show_no_false_path(two_way):
    for seed in range(300):
        rng = random.Random(seed)
        places = product(range(rng.choice([2, 3, 5, 9])), (TOP, BOTTOM))
        pins = [(10 * x + rng.choice([0, 0, 2]), wall) for x, wall in places]
        rng.shuffle(pins)
        wires = [
            tuple(rng.sample(pins, 2))
            if two_way
            else (rng.choice(pins[::2]), rng.choice(pins[1::2]))
            for _ in range(rng.randint(1, 12))
        ]
        result = routed(wires)
        paths = paths_of(wires, result.turns, result.tracks)
        assert not false_paths(wires, paths), seed
        assert all(least_distance(paths[i], paths[j]) >= 3 for i, j in strangers(wires)), seed
        assert {t for turn in result.turns for _, t in turn} == set(range(1, result.tracks + 1))
        assert result.lower_bound <= result.tracks
