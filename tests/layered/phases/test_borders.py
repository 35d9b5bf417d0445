from layered_routing import (
    Cluster,
)
from layered_routing.layered.phases.borders import add_borders
from tests.graphs import COLUMN, after, bends, box, group, routed

INNER = group("i", COLUMN[1:3], padding=10)
OUTER = group("o", [INNER, COLUMN[3]], padding=10)


def test_a_cluster_gets_border_rows_and_owns_the_corridors_within():
    rows = after(add_borders, COLUMN, [], [INNER, OUTER]).rows
    kinds = "".join(row.kind.name[0] for row in rows)
    assert kinds == "LOOLLCLCL"
    assert [corridor.owner for corridor in rows[3].corridors] == [-1, 1, 0, 0, 1, -1]


def test_a_cluster_keeps_its_padding_and_keeps_other_edges_out():
    cluster = Cluster("k", -40, 75, 140, 165, ["b", "c"])
    drawing = routed(COLUMN[:4], ["bc", "ad"], clusters=[cluster])
    (moved,) = drawing.clusters
    b, c = drawing.nodes["b"], drawing.nodes["c"]
    assert (moved.y, moved.y + moved.height) == (b.y - 25, c.y + 40)
    assert not -40 <= drawing.routes[1].points[2][0] <= 100


def test_a_cluster_with_no_box_gets_one():
    (cluster,) = routed(
        COLUMN, ["ac"], clusters=[Cluster("k", 0, 0, 0, 0, ["b"], "Title")]
    ).clusters
    assert cluster.width > 60 and cluster.height > 30 + cluster.title.height


def test_a_hundred_levels():
    clusters = [group(0, [COLUMN[2]], padding=12)]
    for level in range(1, 100):
        clusters.append(group(level, clusters[-1:], padding=12))
    nodes = [box("a", 0, -5000), COLUMN[2], box("z", 0, 5000)]
    drawing = routed(nodes, ["ac", "cz", "az"], clusters=clusters)
    assert [cluster.parent for cluster in drawing.clusters] == [*range(1, 100), None]
    assert bends(drawing) == [0, 0, 4]
