import pytest

from layered_routing import (
    Edge,
    Label,
)
from layered_routing.layered.phases.lettering import reserve_lettering
from tests.graphs import COLUMN, after, bends, box, group, routed
from tests.oracles import distance_to_path


@pytest.mark.parametrize(
    ("side", "reach"), [("left", (47, 0)), ("on", (23, 23)), ("right", (0, 47))]
)
def test_a_label_reaches_out_on_the_side_that_it_asks_for(side, reach):
    edge = Edge("a", "b", label=Label("x", 40, 50), label_side=side)
    (chain,) = after(reserve_lettering, COLUMN[:2], [edge]).chains
    assert chain.labelled.reach == reach


def test_end_labels_get_room_each_by_its_own_edge():
    edges = [Edge("a", "b", target_label=Label(str(k), 24, 40)) for k in range(3)]
    nodes = [box("a", 0, 0, grows=True), box("b", 0, 100, grows=True)]
    drawing = routed(nodes, edges, align=True).to_dict()
    for edge in drawing["edges"]:
        distances = [distance_to_path(edge["end_labels"][0], e["points"]) for e in drawing["edges"]]
        assert distance_to_path(edge["end_labels"][0], edge["points"]) == min(distances)


@pytest.mark.parametrize("align", [False, True])
def test_a_title_as_wide_as_its_cluster_gets_room_beside_the_edge(align):
    cluster = group("k", COLUMN[1:2], "a title this long", padding=25)
    drawing = routed(COLUMN[:2], ["ab"], clusters=[cluster], align=align)
    assert drawing.clusters[0].width > cluster.width and bends(drawing) == [0]
