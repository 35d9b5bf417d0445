from itertools import pairwise

import pytest

from layered_routing import (
    Cluster,
    Edge,
    Node,
)
from tests.graphs import COLUMN, box, group, routed


def test_a_gap_is_as_high_as_its_tracks_need():
    def gap(count):
        nodes = [box("a", 0, 0), *(box(k, 100 * k + 100, 500) for k in range(count))]
        first, second = routed(nodes, [Edge("a", k) for k in range(count)], track_spacing=7).layers
        return second.start - first.end

    assert gap(6) - gap(3) == pytest.approx(3 * 7)


def test_the_tracks_of_a_tight_gap_stay_apart_at_the_cost_of_its_margins():
    nodes = [box("a", 0, 0), *(box(k, 100 * k + 100, 50) for k in range(5))]
    drawing = routed(nodes, [Edge("a", k, directed=False) for k in range(5)], keep_nodes=True)
    levels = sorted(route.points[1][1] for route in drawing.routes)
    assert min(b - a for a, b in pairwise(levels)) >= 3


def test_a_cluster_is_no_higher_than_what_it_holds():
    nodes = [Node("tall", 200, 0, 60, 230), box("a", 0, 100)]
    (cluster,) = routed(nodes, [], clusters=[group("k", nodes[1:])]).clusters
    assert (cluster.y, cluster.height) == (80, 70)


def test_a_cluster_is_as_long_as_a_title_along_the_flow():
    nodes = [box("a", 0, 0), box("b", 400, 0)]
    cluster = group("k", nodes, "a title that is longer than the two nodes and their gap", 30)
    (fitted,) = routed(nodes, ["ab"], clusters=[cluster], direction="right").clusters
    assert fitted.title.width < fitted.width < cluster.width


def test_an_arrowhead_fits_inside_a_narrow_padding():
    cluster = Cluster("k", -8, 92, 76, 46, members=["b"])
    drawing = routed(COLUMN[:2], [Edge("a", "b", arrows=(0, 11))], clusters=[cluster], align=True)
    assert drawing.nodes["b"].y - drawing.clusters[0].y > 11
