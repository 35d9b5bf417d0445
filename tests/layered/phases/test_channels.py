import pytest

from layered_routing.layered.phases.channels import route_channels
from tests.graphs import after, box, routed


def test_each_gap_is_a_channel_with_its_own_tracks():
    nodes = [box("a", 0, 0), box("b", 100, 100), box("c", 200, 100), box("d", 200, 200)]
    channels = after(route_channels, nodes, ["ab", "ac", "cd"]).channels
    assert [channel.routed.tracks for channel in channels] == [0, 2, 0, 0]


@pytest.mark.parametrize("strategy", ["greedy", "compact", "exact"])
def test_two_nets_that_meet_at_a_port_show_no_false_path(strategy):
    nodes = [box("a", 0, 0), box("b", 200, 0), box("x", 100, 100), box("y", 200, 100)]
    drawing = routed(nodes, ["ax", "ay", "by"], merge_ports=True, strategy=strategy)
    assert drawing.tracks == 2
