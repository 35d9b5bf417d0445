"""Ends at one field of a record lie apart where common ink would say something false."""

import pytest

from layered_routing import draw

pytestmark = pytest.mark.filterwarnings("error")

TABLE = 'rankdir=LR; t [shape=record label="<a>first|<b>second|<c>third"]'


def test_an_edge_that_arrives_does_not_go_on_along_one_that_leaves():
    drawing = draw(f"digraph {{ {TABLE}; t:b -> x; t:c -> y; y -> t:b }}")
    leaves, arrives = drawing.route("t", "x").points[0], drawing.route("y", "t").points[-1]
    assert leaves[0] == arrives[0] and abs(leaves[1] - arrives[1]) >= 7


def test_only_equal_end_labels_share_a_line():
    edges = "t:b -> x [taillabel=1]; t:b -> y [taillabel=1]; t:b -> z [taillabel=many]"
    x, y, z = (route.points[0] for route in draw(f"digraph {{ {TABLE}; {edges} }}").routes)
    assert x == y and abs(z[1] - y[1]) >= 7
