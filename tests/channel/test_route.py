import json
from decimal import Decimal
from fractions import Fraction

import pytest

from layered_routing import LayeredRoutingError, edges_from_matching, route_channel, verify


def test_a_route_tells_its_id_span_direction_and_track():
    routing = route_channel([{"id": "b", "source": 30, "target": 5}, (7, 7), [40, 50]])
    assert [(r.id, r.span, r.direction, r.track) for r in routing.routes] == [
        ("b", (5, 30), "left", 1),
        (1, (7, 7), "straight", None),
        (2, (40, 50), "right", 1),
    ]


def test_tracks_follow_the_spacing_or_fill_a_fixed_height():
    edges = [(0, 20), (10, 30)]
    assert route_channel(edges, track_spacing=4).levels == (0, 4, 8, 12)
    assert route_channel(edges, height=90).levels == (0, 30, 60, 90)


def test_any_real_numbers_and_ids_become_json():
    edges = iter([{"id": (1, "a"), "source": Fraction(1, 2), "target": Decimal("2.5")}])
    (edge,) = json.loads(json.dumps(route_channel(edges).to_dict()))["edges"]
    assert (edge["id"], edge["source"], edge["target"]) == ("(1, 'a')", 0.5, 2.5)


def test_input_that_is_tiny_throughout_keeps_its_columns():
    assert route_channel([(1e-9, 3e-9), (2e-9, 4e-9)]).tracks == 2


def test_two_layers_and_a_matching():
    assert edges_from_matching([(0, 0), (9, 0)], [3, 5], {0: 1, 1: 0}) == [(0, 5), (9, 3)]
    with pytest.raises(LayeredRoutingError, match="matching pair 0: 2 is no index of the 2 target"):
        edges_from_matching([0], [3, 5], [(0, 2)])


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([(0, 1), (float("nan"), 2)], {}, "edge 1: source must be finite"),
        ([(0, float("inf"))], {}, "edge 0: target must be finite"),
        ([(0, 10**400)], {}, "edge 0: target must be finite"),
        ([(0, "7")], {}, "edge 0: target must be a number"),
        ([(True, 1)], {}, "edge 0: source must be a number"),
        ([(0, 1, 2)], {}, "edge 0: expected"),
        ([{"source": 1}], {}, "edge 0: no 'target'"),
        ([(0, 1), {"id": 0, "source": 1, "target": 2}], {}, "edge 1: duplicate id 0"),
        ([{"id": [], "source": 1, "target": 2}], {}, "edge 0: id .* not hashable"),
        (None, {}, "edges must be a list"),
        ([], {"strategy": "best"}, "strategy must be one of greedy, compact, exact"),
        ([], {"clearance": -1}, "clearance must not be negative"),
        ([], {"track_spacing": 0}, "track_spacing must be positive"),
        ([(0, 1)], {"height": 1e-9}, "apart"),
    ],
)
def test_bad_input_is_named(edges, options, message):
    with pytest.raises(LayeredRoutingError, match=message):
        route_channel(edges, **options)


def drawn(*edges, **fields):
    """Routing data from ``(source, target, y of the track)`` in a channel 40 high."""
    routes = [
        {
            "source": s,
            "target": t,
            "points": y if isinstance(y, list) else [[s, 0], [s, y], [t, y], [t, 40]],
        }
        for s, t, y in edges
    ]
    return {"edges": routes, **fields}


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (drawn((0, 9, [[0, 0], [9, 40]])), "slanted segment"),
        (drawn((0, 9, [[0, 0], [0, 40]])), "route does not join its ports"),
        (drawn((0, 9, 50)), "route turns back"),
        (drawn((0, 9, 0), (20, 30, 10)), "track on a layer"),
        (drawn((0, 10, 10), (10, 20, 20)), "edges overlap or touch"),
        (drawn((0, 20, 10), (10, 30, 20)), "edges cross twice"),
        (drawn((30, 10, 10), (20, 0, 20)), "edges cross twice"),
        (
            drawn((0, 10, 10), (0, 30, 10), (40, 30, 10)),
            "common ink shows a connection that the input lacks",
        ),
        (drawn((0, 10, 10), (30, 13, 10), clearance=5), "closer than the clearance"),
        (drawn((0, 40, 10), (42, 20, 20), clearance=5), "closer than the clearance"),
        (drawn((0, 9, [[0, 0], [0, 9], [5, 9], [5, 20], [9, 20], [9, 40]])), "needless dogleg"),
        (drawn((0, 9, 10), tracks=2), "the routes use 1 tracks, not 2"),
    ],
)
def test_verify_names_each_kind_of_fault(data, problem):
    assert [fault.problem for fault in verify(data)] == [problem]
