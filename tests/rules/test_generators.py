"""The random input is itself in order, so that a fault in a drawing of it is the router's."""

from itertools import combinations
from random import Random

import pytest

from layered_routing import Drawing
from layered_routing.model.checks import checked_graph
from layered_routing.model.outline import box_of, extent_of
from tests.generators import DIRECTIONS, random_clustered_graph, random_nested_graph
from tests.oracles import drawing_faults


@pytest.mark.parametrize("generate", [random_clustered_graph, random_nested_graph])
def test_boxes_nest_and_titles_are_clear(generate):
    deepest = on_clusters = 0
    for seed in range(80):
        direction = DIRECTIONS[seed % 4]
        graph = checked_graph(*generate(Random(seed), direction))
        figures = {"tracks": 0, "lower_bound": 0, "doglegs": 0, "strategy": "compact"}
        parts = {"nodes": graph.nodes, "clusters": graph.clusters, "routes": (), "layers": ()}
        assert drawing_faults(Drawing(direction=direction, **parts, **figures).to_dict()) == []
        for siblings in graph.hierarchy.children.values():
            boxes = [box_of(graph.clusters[k]).grown(5) for k in siblings]
            assert not any(a.meets(b) for a, b in combinations(boxes, 2))
        for cluster in filter(lambda cluster: cluster.title, graph.clusters):
            title = box_of(cluster.title, cluster)
            assert box_of(cluster).holds(title)
            assert not any(title.meets(extent_of(node)) for node in graph.nodes.values())
        deepest = max(deepest, *graph.hierarchy.depth.values())
        on_clusters += sum(edge.target not in graph.nodes for edge in graph.edges)
    assert deepest > 1 and on_clusters > 10
