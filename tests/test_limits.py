import subprocess
import sys
from pathlib import Path

import pytest

from layered_routing import Cluster, Edge, LayeredRoutingError, Node, Port, draw
from layered_routing.model import dummy_count
from layered_routing.model.checks import checked_graph
from layered_routing.support import limits
from tests.oversized import deep_doors

DOORS = ["mapping", "attribute", "route_graph", "implied", "stored", "graphml", "d2"]


@pytest.mark.parametrize("door", DOORS)
def test_one_level_past_the_limit_is_refused(door, tmp_path, monkeypatch):
    with pytest.raises(LayeredRoutingError, match="deeper than the limit of 128 levels"):
        deep_doors(129, tmp_path)[door]()
    monkeypatch.setattr(limits, "MAX_DEPTH", 5)
    assert deep_doors(5, tmp_path)[door]()


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_large_input_is_refused_within_half_a_gigabyte(tmp_path):
    command = [sys.executable, "-m", "tests.oversized", tmp_path]
    lines = subprocess.check_output(command, cwd=Path(__file__).parents[1], text=True).splitlines()
    causes = {"depth": "deeper than the limit", "nodes": "limit of 100,000 nodes"}
    causes |= {"edges": "limit of 200,000", "dummies": "dummy nodes, more than the limit"}
    assert len(lines) == 21
    assert [line for line in lines if causes[line.split()[0]] not in line] == []


def test_a_trunk_and_a_cluster_count_once_for_each_layer():
    nodes = [Node(k, 0, 0, 9, 9, ports=[Port("in")]) for k in range(10)]
    layers = {k: k for k in range(10)}

    def count(edges, clusters=()):
        return dummy_count.dummy_count(checked_graph(nodes, edges, clusters), layers)

    assert count([Edge(k, 9) for k in range(9)]) == sum(range(9))
    assert count([Edge(k, 9, target_port="in") for k in range(9)]) == 8
    assert count([Edge("g", 9)], [Cluster("g", 0, 0, 9, 9, [2, 5])]) == 6 + 4


def test_a_bus_keeps_a_graph_within_the_limit(monkeypatch):
    monkeypatch.setattr(dummy_count, "MAX_DUMMY_NODES", 100)
    steps = [(k, k + 1) for k in range(30)] + [(k, "exit") for k in range(31)]
    assert len(draw(steps).routes) == 61
    with pytest.raises(LayeredRoutingError, match="465 dummy nodes"):
        draw(steps, buses=False)
