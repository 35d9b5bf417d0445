"""Files that earlier releases wrote all open whole.

`stored` has one or two of each kind from 0.1.0. Its folder `0.2.0` has that release's drawings of
the samples, with what was new in it: nested clusters with ports, titles and end labels.
`0.3.0` has a sample with buses, also as DOT with junction dots in `pos` and hidden ink in `color`.
`0.4.0` has a drawing that we placed ourselves, and DOT with round corners. Its `loops` has a node
that we would now draw larger.
"""

import json
from pathlib import Path

import pygraphviz
import pytest

from layered_routing import draw, verify
from layered_routing.analysis import read_mixed_graph
from layered_routing.cli import main
from layered_routing.formats.stored_drawing import load_drawing

STORED = Path(__file__).with_name("stored")
SAMPLES = Path(__file__).parents[2] / "samples"


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))


def lost(old, new, ignored=(), place=""):
    """The places at which `new` no longer says what `old` does. It may say more."""
    if isinstance(old, dict):
        return [
            at
            for key in old.keys() - set(ignored)
            for at in lost(old[key], new.get(key, "nothing"), ignored, f"{place}/{key}")
        ]
    if isinstance(old, list) and place.endswith("members"):
        return [] if set(old) <= set(new) else [place]
    if isinstance(old, list) and len(old) == len(new):
        return [
            at for k, own in enumerate(old) for at in lost(own, new[k], ignored, f"{place}/{k}")
        ]
    return [] if old == pytest.approx(new) else [place]


def run(tmp_path, command, path):
    assert main([command, str(path), "-o", str(tmp_path / "out.json")]) == 0
    return json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("command", "name"),
    [("route", "routing"), ("recognize", "recognition"), ("color", "coloring")],
)
def test_a_stored_answer_is_given_again(command, name, tmp_path):
    assert lost(stored(name), run(tmp_path, command, STORED / f"{name}.json")) == []


@pytest.mark.parametrize("name", ["mixed-graph", "recognition", "coloring", "reduction"])
def test_the_graph_in_each_kind_of_analysis(name):
    graph = read_mixed_graph(STORED / f"{name}.json").to_dict()
    assert all(graph[part] == stored(name)[part] for part in ("vertices", "edges", "arcs"))


def test_a_reduction_keeps_its_number_of_colors(tmp_path):
    assert (
        run(tmp_path, "color", STORED / "reduction.json")["colors"] == stored("reduction")["colors"]
    )


def test_a_comparison_is_still_written_with_all_its_fields(tmp_path):
    today = run(tmp_path, "compare", SAMPLES / "channel.csv")
    assert lost(stored("comparison"), today, ["name", "seconds"]) == []


@pytest.mark.parametrize("name", ["routing", "drawing"])
def test_a_stored_result_is_verified(name):
    assert verify(stored(name)) == []


def test_a_drawing_is_loaded_as_it_is():
    assert lost(stored("drawing"), load_drawing(STORED / "drawing.json").to_dict()) == []


ROUTED = ["points", "junctions", "tracks", "lower_bound", "optimal", "layers"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("options", [{"keep_nodes": True}, {}, {"direction": "right"}])
def test_a_drawing_is_routed_anew(options):
    again = draw(STORED / "drawing.json", **options).to_dict()
    ignored = [*ROUTED, "x", "y", "direction"]
    assert lost(stored("drawing") | {"clusters": []}, again | {"clusters": []}, ignored) == []
    assert (
        lost(stored("drawing")["clusters"], again["clusters"], ["x", "y", "width", "height"]) == []
    )
    assert again["clusters"][1]["parent"] == "left"
    assert [fault for fault in verify(again) if not fault.blemish] == []


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("options", [{"keep_nodes": True}, {}, {"direction": "right"}])
def test_clusters_that_overlap_or_share_an_id_are_all_kept(options):
    old = stored("overlapping-clusters")["clusters"]
    drawing = draw(STORED / "overlapping-clusters.json", **options)
    assert [(c.id, list(c.members)) for c in drawing.clusters] == [
        (c["id"], c["members"]) for c in old
    ]
    assert "member outside its cluster" not in {fault.problem for fault in verify(drawing)}
    assert drawing.to_svg().count('class="cluster') == 3
    again = drawing.to_dict()["clusters"]
    assert [cluster["id"] for cluster in again] == ["g", "g'", "d'"]
    if "keep_nodes" in options:
        assert lost(old, again, ["id"]) == []


END_LABELS = '{ edge [taillabel="1", headlabel="0..*"]'
NEWER = {
    "nested": SAMPLES / "nested.elk.json",
    "groups": SAMPLES / "groups.gv",
    "entities": SAMPLES / "entities.gv",
    "end-labels": (SAMPLES / "records.gv").read_text(encoding="utf-8").replace("{", END_LABELS, 1),
}


@pytest.mark.parametrize("name", NEWER)
def test_a_newer_drawing_is_loaded_as_it_is_and_verified(name):
    old = stored(f"0.2.0/{name}")
    assert lost(old, load_drawing(old).to_dict()) == []
    assert verify(old) == []


@pytest.mark.parametrize("name", NEWER)
def test_a_newer_drawing_is_routed_anew_around_its_nodes(name):
    old = stored(f"0.2.0/{name}")
    again = draw(old, keep_nodes=True)
    assert verify(again) == []
    assert lost(old, again.to_dict(), [*ROUTED, "x", "y", "doglegs"]) == []
    assert [(n.x, n.y) for n in again.nodes.values()] == [(n["x"], n["y"]) for n in old["nodes"]]


@pytest.mark.parametrize("name", NEWER)
def test_a_newer_drawing_serves_as_the_previous_one(name):
    old = stored(f"0.2.0/{name}")
    again = draw(NEWER[name], previous=old, buses=False).to_dict()
    assert [own["points"] for own in again["edges"]] == [own["points"] for own in old["edges"]]


def test_routed_dot_is_read_again():
    drawing = draw(STORED / "0.2.0" / "groups.gv", keep_nodes=True)
    old = stored("0.2.0/groups")
    assert {*drawing.nodes} == {node["id"] for node in old["nodes"]}
    assert (len(drawing.routes), len(drawing.clusters)) == (len(old["edges"]), len(old["clusters"]))
    assert verify(drawing) == []


def test_a_drawing_with_buses_is_loaded_as_it_is_and_verified():
    old = stored("0.3.0/classes")
    assert lost(old, load_drawing(old).to_dict()) == []
    assert verify(old) == []


@pytest.mark.parametrize("keep_nodes", [True, False])
@pytest.mark.parametrize(
    ("name", "color", "style"),
    [
        ("classes.gv", None, None),
        ("classes-dashed.gv", "#b22222", "dashed"),
        ("classes-dotted.json", None, "dotted"),
    ],
)
def test_dot_with_dots_and_hidden_ink_is_read_as_its_author_wrote_it(
    name, color, style, keep_nodes
):
    path = STORED / "0.3.0" / name
    assert "#0f0f0f00" in path.read_text(encoding="utf-8")
    drawing = draw(path, keep_nodes=keep_nodes)
    ends = sorted((edge["source"], edge["target"]) for edge in stored("0.3.0/classes")["edges"])
    assert sorted((route.source, route.target) for route in drawing.routes) == ends
    looks = {(route.color, route.style) for route in drawing.routes}
    assert looks == {(color, style), (color, "dashed")} and verify(drawing) == []
    written = pygraphviz.AGraph(string=drawing.export("dot").decode())
    edges = written.edges()
    assert {edge.attr["color"] or None for edge in edges} == {color and "firebrick"}
    assert not any(";" in edge.attr["pos"] for edge in edges)


def test_a_drawing_that_we_placed_is_loaded_and_stays_for_an_unchanged_graph():
    old = stored("0.4.0/shop")
    assert lost(old, load_drawing(old).to_dict()) == []
    again = draw(SAMPLES / "shop.json", clusters="team", previous=old).to_dict()
    assert [own["points"] for own in again["edges"]] == [own["points"] for own in old["edges"]]


@pytest.mark.parametrize("keep_nodes", [True, False])
def test_dot_with_round_corners_is_read_again(keep_nodes):
    def edges(drawing):
        return sorted((r.source, r.target, r.label and r.label.text) for r in drawing.routes)

    drawing = draw(STORED / "0.4.0" / "states.gv", keep_nodes=keep_nodes)
    assert edges(drawing) == edges(draw(SAMPLES / "states.gv"))
    assert verify(drawing) == []


def test_nodes_that_we_would_now_enlarge_stay_for_an_unchanged_graph():
    old = stored("0.4.0/loops")
    text = (STORED / "0.4.0" / "loops.gv").read_text(encoding="utf-8")

    def boxes(data):
        return [(node["x"], node["y"], node["width"], node["height"]) for node in data["nodes"]]

    assert [box[2:] for box in boxes(draw(text).to_dict())] != [box[2:] for box in boxes(old)]
    assert boxes(draw(text, previous=old).to_dict()) == boxes(old)
