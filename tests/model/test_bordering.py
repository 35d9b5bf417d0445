import random

import networkx as nx
import pytest

from layered_routing import draw
from layered_routing.layered.layout import Row
from layered_routing.model import bordering
from layered_routing.placement.skeleton import Skeleton
from tests.oracles import drawing_blemishes, drawing_faults


def random_nest(seed):
    """A chain that leads into or out of a deep nest, with forks, labels and edges across it."""
    chance, graph, clusters = random.Random(seed), nx.MultiDiGraph(), {}
    for k in range(chance.randint(8, 16)):
        if k:
            parent = k - 1 if chance.random() < 0.85 else chance.randrange(k)
            clusters[f"c{parent}"].append(f"c{k}")
        clusters[f"c{k}"] = [f"n{k}.{i}" for i in range(chance.choice([1, 1, 2]))]
        graph.add_nodes_from(clusters[f"c{k}"])
    nx.add_path(graph, list(graph)[:: chance.choice([1, -1])])
    nx.add_path(graph, range(chance.choice([0, 12])))
    for _ in range(chance.randint(0, 4)):
        graph.add_edge(*chance.sample(list(graph), 2))
    for *_, attributes in graph.edges(data=True):
        if chance.random() < 0.2:
            attributes["label"] = "a label"
    return graph, clusters


@pytest.mark.parametrize("seed", range(12))
def test_implied_borders_change_no_drawing(seed, monkeypatch):
    graph, clusters = random_nest(seed)
    drawing = draw(graph, clusters=clusters).to_dict()
    assert not drawing_faults(drawing) and not drawing_blemishes(drawing)
    monkeypatch.setattr(bordering, "SHALLOW", len(clusters))
    assert drawing == draw(graph, clusters=clusters).to_dict()


@pytest.mark.parametrize("across", [[], [(0, 59), (58, 1)]])
def test_a_deep_nest_has_few_borders_for_each_cluster(across, monkeypatch):
    bodies, borders = [], []
    divide, add_borders = Row.divide, Skeleton._add_borders

    def count_bodies(row, limits):
        bodies.append(len(row.bodies))
        divide(row, limits)

    def count_borders(skeleton, links):
        add_borders(skeleton, links)
        borders.append(sum(map(len, skeleton.borders.values())))

    monkeypatch.setattr(Row, "divide", count_bodies)
    monkeypatch.setattr(Skeleton, "_add_borders", count_borders)
    graph = nx.path_graph(60, nx.DiGraph)
    graph.add_edges_from(across)
    clusters = {f"c{k}": [k, f"c{k + 1}"] for k in range(59)} | {"c59": [59]}
    assert not drawing_faults(draw(graph, clusters=clusters).to_dict())
    # With a border in every row, there would be 10,000 and 1,830.
    assert sum(bodies) < 60 * 60 and max(borders) < 12 * 60
