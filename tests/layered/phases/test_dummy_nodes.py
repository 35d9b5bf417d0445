from dataclasses import replace

import pytest

from layered_routing import (
    Edge,
    Label,
)
from layered_routing.layered.layout import UP
from layered_routing.layered.phases.dummy_nodes import add_dummy_nodes
from tests.graphs import COLUMN, after, bends, box, group, routed


def test_an_edge_gets_a_dummy_node_in_each_layer_that_it_passes():
    (chain,) = after(add_dummy_nodes, COLUMN, ["ea"]).chains
    assert [(pin.stretch.row.index, way) for pin, way in chain.visits] == [
        (k, UP) for k in (4, 3, 2, 1, 0)
    ]


def test_waypoints_through_a_foreign_cluster_are_not_followed():
    edge = Edge("a", "c", waypoints=[(70, 115)])
    drawing = routed(COLUMN[:3], [edge], clusters=[group("k", COLUMN[1:2], padding=30)])
    assert drawing.routes[0].points[2][0] > 90


def test_an_edge_goes_round_a_cluster_that_lies_between_its_ends():
    wall = [box("m", 150, 0), box("n", 150, 100)]
    drawing = routed(
        [box("a", 0, 0), *wall, box("z", 300, 100)], ["az"], clusters=[group("k", wall)]
    )
    (cluster,) = drawing.clusters
    assert any(not cluster.y < y < cluster.y + cluster.height for _, y in drawing.routes[0].points)


def test_a_long_edge_keeps_to_one_column():
    assert bends(routed(COLUMN, ["ae", "ea"])) == [4, 4]


@pytest.mark.parametrize("x", [-50, 120])
def test_waypoints_decide_the_side(x):
    drawing = routed(COLUMN[:3], [Edge("a", "c", waypoints=[(x, 115)])])
    assert drawing.routes[0].points[2][0] == x


def test_lanes_keep_clear_of_outside_labels():
    nodes = [
        COLUMN[0],
        replace(COLUMN[1], outside_labels=[Label("wide", 200, 10, -70, 0)]),
        COLUMN[2],
    ]
    assert not -70 <= routed(nodes, ["ac"]).routes[0].points[2][0] <= 130
