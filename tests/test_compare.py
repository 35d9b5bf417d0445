import csv
import json
import pickle
import re
import sys
from itertools import pairwise
from pathlib import Path

import graphviz
import igraph
import networkx as nx
import pydot
import pygraphviz
import pytest

from layered_routing import (
    LayeredRoutingError,
    LayeredRoutingWarning,
    Score,
    compare,
    draw,
    random_channel,
    route_channel,
)
from layered_routing.cli import main

SAMPLES = Path(__file__).parents[1] / "samples"
DOT = "digraph { node [shape=box]; a -> {b c d e f}; b -> g; f -> g }"


def own(given, **options):
    """The figures of the row for the input's own routes, if there is one."""
    rows = [row for row in compare(given, **options).rows if row.strategy == "file"]
    return [(row.tracks, row.crossings, row.bends, row.doglegs) for row in rows]


def elk(*routes):
    """Nodes a and b over c and d. A route is its ends' names and its points."""

    def edge(k, ends, *path):
        start, *bends, end = ({"x": x, "y": y} for x, y in path)
        section = {"id": f"s{k}", "startPoint": start, "bendPoints": bends, "endPoint": end}
        return {"id": f"e{k}", "sources": [ends[0]], "targets": [ends[1]], "sections": [section]}

    places = {"a": (0, 0), "b": (100, 0), "c": (0, 100), "d": (100, 100)}
    return {
        "id": "root",
        "layoutOptions": {"elk.direction": "DOWN"},
        "children": [
            {"id": name, "x": x, "y": y, "width": 60, "height": 30}
            for name, (x, y) in places.items()
        ],
        "edges": [edge(k, *route) for k, route in enumerate(routes)],
    }


AD = "ad", (20, 30), (20, 70), (120, 70), (120, 100)
BC = "bc", (140, 30), (140, 50), (40, 50), (40, 100)


def test_new_columns_follow_the_released_ones():
    result = compare({"x": [(0, 10), (10, 0), (30, 30)]}, ["compact"])
    assert result.rows[0].bends == result.totals["compact"].bends == 2 + 4 + 0
    assert result.to_dict()["rows"][0]["bends"] == result.to_dict()["totals"]["compact"]["bends"]
    head, row, _ = result.to_csv().splitlines()
    assert head.startswith("name,strategy,tracks,lower_bound,gap,crossings,doglegs,seconds,bends,")
    assert head.endswith(",bends,edges,nodes,error,covers,status")
    assert row.endswith(",6,3,,,," + result.rows[0].status)
    assert result.to_csv(totals=False).splitlines()[0].endswith(",nodes,error,status")
    assert str(result).split()[-2:] == ["6", "3"]
    assert Score("x", "y", 3, 2, 0, 0, 0.1, None).gap == 1
    graph = SAMPLES / "build.graphml"
    assert compare(graph).totals["compact"].bends == draw(graph, buses=False).bends > 0
    assert compare(graph, buses=True).totals["compact"].bends == draw(graph).bends


def test_the_routes_of_an_elk_file_are_measured():
    assert own(elk(AD, BC)) == [(2, 1, 4, 0)]
    dogleg = "ad", (20, 30), (20, 40), (80, 40), (80, 70), (120, 70), (120, 100)
    assert own(elk(dogleg, BC)) == [(3, 1, 6, 1)]


def test_loops_edges_within_a_layer_and_stubs_take_no_track():
    loop = "cc", (10, 130), (10, 140), (30, 140), (30, 130)
    flat = "ab", (30, 0), (30, -10), (130, -10), (130, 0)
    by_the_side = "bd", (160, 15), (180, 15), (180, 115), (160, 115)
    assert own(elk(AD, loop, flat, by_the_side)) == [(1, 0, 8, 0)]


def test_rounding_is_no_slant_and_a_point_on_a_line_is_no_bend():
    rounded = "ad", (20, 30), (20.01, 50), (20, 70), (120, 70.01), (120, 100)
    assert own(elk(rounded)) == [(1, 0, 2, 0)]


def test_only_whole_right_angled_routes_of_the_input_itself_count():
    assert own(elk(AD, ("bc", (140, 30), (40, 100)))) == []
    assert own(elk(AD, ("bc", (140, 30), (140, 50)))) == []
    assert own(elk(AD, BC), direction="right") == own(elk()) == []
    # dot draws these with straight lines, but for us.
    assert own(nx.path_graph(3, nx.DiGraph)) == own(pygraphviz.AGraph("digraph { a -> b }")) == []


def test_dagre_points_count_if_they_are_right_angled():
    def dagre(*points):
        nodes = [
            {"v": name, "value": {"x": x, "y": y, "width": 60, "height": 30}}
            for name, x, y in (("a", 30, 15), ("b", 130, 115))
        ]
        edge = {"v": "a", "w": "b", "value": {"points": [{"x": x, "y": y} for x, y in points]}}
        return {"options": {"directed": True}, "nodes": nodes, "edges": [edge]}

    assert own(dagre((30, 30), (30, 60), (130, 60), (130, 100))) == [(1, 0, 2, 0)]
    assert own(dagre((30, 30), (80, 60), (130, 100))) == []


@pytest.mark.parametrize("format", ["dot", "json"])
def test_the_routes_of_graphviz_count_if_they_are_ortho(format, tmp_path):
    path, ortho = tmp_path / f"laid-out.{format}", DOT.replace("{", "{ splines=ortho;", 1)
    pygraphviz.AGraph(DOT).draw(path, format, prog="dot")
    assert own(path) == []
    pygraphviz.AGraph(ortho).draw(path, format, prog="dot")
    graph = pygraphviz.AGraph(pygraphviz.AGraph(ortho).draw(None, "dot", prog="dot").decode())
    bends = 0
    for edge in graph.edges():
        knots = [word.split(",") for word in edge.attr["pos"].split()[1::3]]
        upright = [a[0] == b[0] for a, b in pairwise(knots) if a != b]
        bends += sum(a != b for a, b in pairwise(upright))
    assert [row[2] for row in own(path) + own(graph)] == [bends, bends] != [0, 0]


@pytest.mark.parametrize("direction", ["down", "left"])
def test_our_own_stored_drawing_is_counted_as_we_count(direction):
    drawing = draw(SAMPLES / "build.graphml", direction, "greedy")
    assert own(drawing.to_dict()) == [(drawing.tracks, drawing.crossings, drawing.bends, 0)]


def test_a_stored_routing_is_shown_with_its_own_tracks(tmp_path):
    stored = route_channel([(0, 10), (30, 20)], strategy="greedy", height=90).to_dict()
    (tmp_path / "old.json").write_text(json.dumps(stored))
    assert own(stored) == own(tmp_path / "old.json") == [(2, 0, 4, 0)]
    for points in (5, [], [[0, 0], [10, 90]], [[0, 0], ["x", 1]], [[1, 0], [1, 90]], [None]):
        stored["edges"][0]["points"] = points
        assert own(stored) == []


def test_own_routes_have_a_total_only_where_it_is_comparable():
    both = compare({"one": elk(AD, BC), "two": elk(AD)}, ["compact"])
    assert both.strategies == ("compact",)
    assert str(both).splitlines()[-1].split() == [
        "total",
        "file",
        "3",
        "-",
        "-",
        "1",
        "0",
        "-",
        "6",
        "3",
        "8",
    ]
    mixed = compare({"one": elk(AD, BC), "two": [(0, 1)]}, ["compact"])
    assert [row.strategy for row in mixed.rows] == ["compact", "file", "compact"]
    assert list(mixed.totals) == ["compact"]
    assert "one · file: 2 tracks<" in mixed.to_svg() and "two · compact" in mixed.to_svg()


def test_a_strategy_is_not_taken_for_the_file():
    def file(spans):
        return range(1, len(spans) + 1)

    assert list(compare([(0, 1)], file).totals) == ["file'"]


def test_the_encoding_is_passed_on(tmp_path, capsys):
    path = tmp_path / "edges.csv"
    path.write_bytes("source,target\nДа,Нет\n".encode("cp1251"))
    assert list(compare(path, encoding="cp1251").rows[0].result.nodes) == ["Да", "Нет"]
    assert main(["compare", str(path), "--encoding", "cp1251", "--to", "svg"]) == 0
    assert "Нет" in capsys.readouterr().out


def test_a_list_with_a_slip_is_refused_as_a_channel():
    with pytest.raises(LayeredRoutingError, match="input 0: edge 1"):
        compare([(1, 2), ("n/a", 3)])


def test_every_kind_of_graph_is_taken_alone_or_in_a_list():
    text, named = "graph { 1 -- 2 -- 3 }", [("a", "b"), ("b", "c")]
    numbered = [(0, 1), (1, 2)]
    graphs = [
        text,
        graphviz.Source(text),
        pydot.graph_from_edges(named),
        igraph.Graph(numbered),
        named,
    ]
    rows = [*compare(graphs, "compact").rows, *(compare(g, "compact").rows[0] for g in graphs)]
    assert [len(row.result.nodes) for row in rows] == [3] * 10
    assert [row.name for row in rows[:5]] == [f"input {k}" for k in range(5)]
    assert compare(numbered).totals["compact"].tracks == 2
    assert compare(numbered, as_graphs=True).totals["compact"].tracks == 0


def test_clusters_that_are_laid_out_apart_share_no_track():
    def part(name, x):
        text = re.sub(r'"([abcd]|[es]0)"', rf'"{name}\1"', json.dumps(elk(AD)))
        return json.loads(text) | {"id": name, "x": x, "y": 0, "width": 160, "height": 130}

    whole = elk() | {"children": [part("left", 0), part("right", 200)]}
    assert own(whole) == [(2, 0, 4, 0)]


def stacked(spans):
    """A track for each span, which is valid where no two of them meet."""
    if len(spans) == 2:
        raise KeyError("two\nspans")
    return range(1, len(spans) + 1)


def lazy(spans):
    yield 1 / 0


APART = {str(size): [(20 * k, 20 * k + 5) for k in range(size)] for size in (1, 2, 3)}


def test_a_strategy_that_raises_costs_only_its_row():
    with pytest.warns(LayeredRoutingWarning, match="^2: strategy mine failed: KeyError") as caught:
        result = compare(APART, {"mine": stacked, "theirs": "compact"})
    assert len(caught) == 1 and result.strategies == ("mine", "theirs")
    assert [(row.tracks, row.edges) for row in result.rows[::2]] == [(1, 1), (None, 2), (3, 3)]
    assert [bool(row.error) for row in result.rows] == [False, False, True, False, False, False]
    totals = [(row.tracks, row.inputs) for row in result.totals.values()]
    assert totals == [(4, ("1", "3")), (2, ("1", "3"))]
    assert str(result).endswith("The totals cover 2 of 3 inputs, without 2.")
    assert json.loads(json.dumps(result.to_dict()))["totals"]["mine"]["inputs"] == ["1", "3"]
    *_, total = csv.DictReader(result.to_csv().splitlines())
    assert total["covers"] == "2 of 3 inputs, without 2"
    rows = list(csv.DictReader(result.to_csv(totals=False).splitlines()))
    assert [row["gap"] for row in rows] == ["0", "0", "", "0", "2", "0"]
    assert "2 of 3 inputs" in result.to_chart() and "3 · mine" in result.to_svg()
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("others", [[], ["compact"]])
def test_a_strategy_that_always_fails_leaves_the_other_totals_whole(others):
    with pytest.warns(LayeredRoutingWarning, match="ZeroDivisionError"):
        result = compare([APART["3"], elk(AD, BC)], [lazy, *others])
    assert [(row.edges, row.nodes) for row in result.rows if row.error] == [(3, None), (2, 4)]
    assert result.totals["lazy"].tracks is None and ">failed<" in result.to_chart()
    assert all(len(result.totals[name].inputs) == 2 for name in others)
    assert "division by zero" in str(result)


def test_invalid_tracks_and_unknown_strategies_are_refused():
    with pytest.raises(LayeredRoutingError, match=r"strategy mine: span .* intersect on track 1"):
        compare([(0, 20), (30, 10)], {"mine": lambda spans: [1, 1]})
    with pytest.raises(LayeredRoutingError, match="strategy 'mine': strategy must be one of"):
        compare(APART, {"mine": "best"})


def test_the_command_loads_a_strategy_and_writes_a_chart(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("lab").mkdir()
    for file in ("My_Tracks.py", "lab/other_tracks.py"):
        Path(file).write_text("def Pile(spans): return range(1, len(spans) + 1)\nsize = 3")
    Path("in.json").write_text(json.dumps(APART["3"]))
    names = "My_Tracks:Pile,lab/other_tracks.py:Pile,Compact"
    words = ["compare", "in.json", "--strategy", names, "--to", "csv", "--no-totals"]
    assert main([*words, "--chart", "chart.svg"]) == 0
    rows = [row[1:3] for row in csv.reader(capsys.readouterr().out.splitlines()[1:])]
    assert rows == [["Pile", "3"], ["Pile'", "3"], ["compact", "1"]]
    assert ">200.0%<" in Path("chart.svg").read_text()
    assert main(["route", "in.json", "--strategy", "My_Tracks:Pile"]) == 0
    assert "on 3 tracks" in capsys.readouterr().err
    for wrong in ("--strategy=nowhere:f", "--strategy=My_Tracks:size", "--chart=chart.gif"):
        assert main(["compare", "in.json", wrong]) == 2
        (line,) = capsys.readouterr().err.splitlines()
        assert wrong.partition("=")[2] in line


@pytest.mark.parametrize("kind", ["uniform", "local", "shared_columns"])
def test_random_channels(kind):
    channel = random_channel(200, kind=kind, seed=3)
    assert channel == random_channel(200, kind, 3) != random_channel(200, kind, 4)
    sources, targets = map(set, zip(*channel))
    assert len(sources) == len(targets) == 200
    assert sources == targets if kind == "shared_columns" else sources.isdisjoint(targets)
    assert (max(abs(a - b) for a, b in channel) < 420) == (kind == "local")
    for wrong in ((-1,), (2.5,), (10**7,), (5, "wide"), (5, kind, [])):
        with pytest.raises(LayeredRoutingError):
            random_channel(*wrong)
