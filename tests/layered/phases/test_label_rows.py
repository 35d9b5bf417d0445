import pytest

from layered_routing import (
    Edge,
    Label,
)
from layered_routing.layered.layout import RowKind
from layered_routing.layered.phases.label_rows import add_label_rows
from tests.graphs import COLUMN, after, bends, box, group, routed


def test_a_label_that_fits_beside_its_edge_takes_no_room():
    plain, labelled = (routed(COLUMN[:2], [Edge("a", "b", label=text)]) for text in (None, "yes"))
    assert labelled.nodes == plain.nodes and labelled.routes[0].points == plain.routes[0].points


def test_labels_that_need_room_share_a_row():
    edges = [Edge("c", "d", label=Label("tall", 20, height)) for height in (50, 60)]
    layout = after(add_label_rows, COLUMN[:4], edges)
    assert [row.kind is RowKind.LABELS for row in layout.rows] == [False] * 3 + [True, False]


def test_a_long_edge_carries_its_label_beside_a_layer():
    layout = after(add_label_rows, COLUMN[:3], [Edge("a", "c", label=Label("tall", 20, 36))])
    assert len(layout.rows) == 3 and layout.chains[0].labelled.stretch.row is layout.rows[1]


@pytest.mark.parametrize("clusters", [[], [group("k", COLUMN[:2])]])
def test_a_tall_label_opens_its_gap_and_bends_nothing(clusters):
    drawing = routed(COLUMN[:2], [Edge("a", "b", label=Label("tall", 90, 80))], clusters=clusters)
    assert bends(drawing) == [0] and drawing.nodes["b"].y > 30 + 80


def test_parallel_edges_stack_their_wide_labels():
    edges = [Edge("a", "b", label=Label(str(k), 200, 14)) for k in range(6)]
    drawing = routed([box("a", 0, 0), box("b", 500, 100)], edges)
    assert bends(drawing) == [2] * 6
    assert all(0 < x < 560 for route in drawing.routes for x, _ in route.points)
