import json

import pytest

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, route_channel
from layered_routing.files.source import Source
from layered_routing.formats.channel_file import ChannelFile, is_channel, read_channel
from tests.damage import assert_survives_damage

MATCHING = '{"sources": ["0.5", [10, 0]], "targets": [25, 40], "matching": [[0, "1"], [1, 0]]}'


def read(text, name="in"):
    return read_channel(Source.from_bytes(text.encode(), name))


@pytest.mark.parametrize(
    "text",
    [
        "[[0.5, 40], [10, 25]]",
        '{"edges": [["0.5", " 40"], {"From": 10, "To": 25, "note": 1}]}',
        MATCHING,
        "source,target\n0.5,40\n10,25",
        "Channel 3\nTarget;Source\n40;0,5\n25;10",
        'source,target,id\n"0,5",40,\n10,25',
        "0.5 40\n10\t25",
        "Channel three\n0.5\t40\n10\t25",
        "0.5,40,same\n10,25,same",
    ],
)
def test_the_same_channel(text):
    assert read(text) == ChannelFile([(0.5, 40), (10, 25)])
    assert is_channel(Source.from_bytes(text.encode(), "in"))


@pytest.mark.parametrize(
    "text", ["id,source,target\n007,0,1", "a,0,1", "0,1,a", '[{"id":"a","source":0,"target":1}]']
)
def test_ids(text):
    assert read(text).edges == [{"id": "007" if "007" in text else "a", "source": 0, "target": 1}]


def test_a_stored_routing_opens_again():
    routing = route_channel([{"id": ("a", 1), "source": 0, "target": 40}, (42, 2)], clearance=5)
    channel = read(json.dumps(routing.to_dict()))
    assert route_channel(channel.edges, clearance=channel.clearance).to_dict() == routing.to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "id,source,target\na,1,2\nb,3,4.5\nTotal,4,6.5",
        "id;source;target\na;1;2\nb;3;4,5\nSumme:;4;6,5\n;;",
        "source,target,id\n1,2,a\n3,4.5,b\n4,6.5,GRAND TOTAL",
        "id,source,target\na,1,2\nb,3,4.5\n,4,6.5",
        "id,source,target\na,1,2\nb,3,4.5\nTotal,,6.5",
        "source,target\n1,2\n3,4.5\nTotal,6.5",
    ],
)
def test_a_row_of_totals_is_left_out(text):
    with pytest.warns(LayeredRoutingWarning, match="line 4 is a total, and is left out"):
        routes = route_channel(read(text).edges).routes
    assert [(route.source, route.target) for route in routes] == [(1, 2), (3, 4.5)]


@pytest.mark.parametrize("text", ["a,1,2\nb,3,4\nc,5,5\nsum,4,9", "1,2\n3,4\n5,5\n9,11"])
def test_what_may_be_an_edge_or_a_total_is_kept_with_a_warning(text):
    with pytest.warns(LayeredRoutingWarning, match="line 4 looks like a total, but is routed"):
        assert len(read(text).edges) == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\n0,1\n\n2,ten", "line 4: target must be a number, not 'ten'"),
        ("0,1\nnan,2", "line 2: source must be finite"),
        ("0,1\n2", "line 2: the target is missing"),
        ("0;40\n0,1\n2,3", "line 1: expected two numbers"),
        ("7\n0,1", "line 1: the target is missing"),
        ("id,source,target\na,0,1\na,2,3", "line 3: duplicate id 'a', first used in line 2"),
        ("left,right\n0,1", "line 1: expected two numbers, or a header"),
        ("1,0,40\n2,10,25", "line 1: cannot tell which of 3 columns"),
        ("0,40\n10,5,25", "line 2: cannot tell which of 3 columns"),
        ("0,5 40,5", "line 1: cannot tell"),
        ("1.250;40", "line 1: source '1.250' could mean"),
        ("[[0, 1], [2, 3, 4]]", r"edge 1: expected \[source, target\]"),
        ('[{"source": 0}]', "edge 0: needs one source and one target"),
        ("[[0, true]]", "edge 0: target must be a number"),
        ("[[0, 1e999]]", "edge 0: target must be finite"),
        ('{"edges": 3}', "expected a list of edges"),
        ('{"sources": []}', 'expected "edges", or'),
        ('{"format": "layered-routing/routing", "version": 2}', "version 2 is newer"),
        ('{"nodes": [], "edges": [[0, 1]]}', "this is a graph"),
        ("<graphml/>", "this is a graph"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(LayeredRoutingError, match=f"^in: {message}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    ["from,to\n1,a\na,b", "1 -> 2", '[["a", "b"]]', '{"nodes": [0, 1], "edges": [[0, 1]]}', "{"],
)
def test_what_is_no_channel(text):
    assert not is_channel(Source.from_bytes(text.encode(), "in"))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(route_channel([(0, 40), (10, 25)]).to_dict()),
        MATCHING,
        'Title\nid;source;target\n"a";0,5;40\nb;10;25\n',
        "0,40\n10,25\n",
    ],
    ids=["routing", "matching", "table", "bare"],
)
def test_damaged_files(text):
    def route(source):
        is_channel(source)
        route_channel(read_channel(source).edges)

    assert_survives_damage(route, text, "in")
