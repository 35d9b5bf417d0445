"""Meeting a stated aspect by folding and by splitting layers, and packing within clusters."""

import random
import warnings
from itertools import combinations, pairwise

import networkx as nx
import pytest

from layered_routing import LayeredRoutingWarning, draw
from tests.oracles import crossing_count, drawing_faults
from tests.placement.drawn import DIRECTIONS, across, along, drawn, layers, lines, size

STEPS = [f"step{k:02}" for k in range(24)]
CHAIN = list(pairwise(STEPS))
ARROWS = " -> ".join(STEPS)
WORKERS = [f"w{k:02}" for k in range(24)]
MAP_REDUCE = [edge for name in WORKERS for edge in (("split", name), (name, "join"))]
PAIRS = " ".join(f"a{k:02} -> b{k:02}" for k in range(30))
TAILS = [f"a{k:02}" for k in range(30)]


def miss(drawing, aspect):
    width, height = size(drawing)
    return max(width / height / aspect, aspect * height / width)


def as_read(drawing, names):
    """Column by column, and within each along the flow."""
    return sorted(names, key=lambda name: (round(across(drawing, name)), along(drawing, name)))


def follows_the_flow(drawing):
    return all(along(drawing, r.source) < along(drawing, r.target) for r in drawing.routes)


def elk(**options):
    return {
        "id": "root",
        "layoutOptions": options,
        "children": [{"id": name, "width": 60, "height": 30} for name in STEPS],
        "edges": [{"id": f"to {b}", "sources": [a], "targets": [b]} for a, b in CHAIN],
    }


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("aspect", [0.5, 2])
def test_a_chain_is_folded_in_reading_order(direction, aspect):
    drawing = drawn(CHAIN, direction, aspect=aspect)
    assert miss(drawing, aspect) < 1.7 and as_read(drawing, STEPS) == STEPS
    assert crossing_count(drawing.to_dict()) == 0
    assert [layer.nodes for layer in drawing.layers] == [(name,) for name in STEPS]


@pytest.mark.parametrize("seed", range(12))
def test_a_fold_adds_no_crossing(seed):
    rng, graph = random.Random(seed), nx.MultiDiGraph(CHAIN)
    for k in range(7):
        graph.add_edge(*rng.sample(STEPS, 2), label=rng.choice([None, f"if {k}"]))
    options = {"direction": DIRECTIONS[seed % 4], "buses": seed % 3 > 0}
    straight, folded = draw(graph, **options), drawn(graph, aspect=1, **options)
    assert max(size(folded)) < 0.7 * max(size(straight))
    assert crossing_count(folded.to_dict()) == crossing_count(straight.to_dict())


def test_a_fold_avoids_the_inside_of_a_loop():
    drawing = drawn([*CHAIN, ("step13", "step10")], aspect=0.3)
    assert along(drawing, "step10") < along(drawing, "step13")
    assert not follows_the_flow(drawing)


def test_long_parts_are_folded_one_after_the_other():
    first, second = STEPS, [name.upper() for name in STEPS]
    drawing = drawn([*pairwise(first), *pairwise(second)], aspect=2)
    assert as_read(drawing, first + second) == first + second and miss(drawing, 2) < 1.7


def test_lines_that_end_at_a_thick_outline_are_folded_too():
    drawing = drawn(f"digraph {{ node [penwidth=5] {ARROWS} step23 -> step00 aspect=1 }}")
    assert miss(drawing, 1) < 1.7


@pytest.mark.parametrize("direction", ["down", "left"])
def test_a_fold_keeps_clusters_whole_and_lies_within_one_that_holds_all(direction):
    groups = "".join(f"subgraph cluster{k} {{ {' '.join(STEPS[k : k + 3])} }}" for k in (4, 11, 16))
    drawing = drawn(f"digraph {{ subgraph cluster {{ {groups} {ARROWS} }} }}", direction, aspect=1)
    assert miss(drawing, 1) < 1.7
    assert all(as_read(drawing, STEPS[k : k + 3]) == STEPS[k : k + 3] for k in (4, 11, 16))


def test_a_fold_keeps_forced_layers():
    ranks = "{rank=source step00} {rank=sink step23} {rank=same step11 note}"
    drawing = drawn(f"digraph {{ {ARROWS} {ranks} }}", aspect=1)
    found = layers(drawing)
    assert miss(drawing, 1) < 1.7 and (found[0], found[-1]) == (["step00"], ["step23"])
    assert along(drawing, "note") == along(drawing, "step11")


def test_a_folded_drawing_stays_as_it_is_for_an_unchanged_graph():
    before = drawn(CHAIN, aspect=1)
    after = drawn(CHAIN, aspect=1, previous=before)
    assert [route.points for route in after.routes] == [route.points for route in before.routes]


@pytest.mark.parametrize(
    "graph",
    [CHAIN, f"digraph {{ ratio=1 {ARROWS} }}", elk(**{"elk.aspectRatio": 1}), MAP_REDUCE],
)
def test_only_a_stated_aspect_folds_or_splits(graph):
    drawing = drawn(graph)
    assert follows_the_flow(drawing) and len(layers(drawing)) in (3, len(STEPS))
    assert miss(drawn(graph, aspect=1), 1) < 1.7


def test_elk_wrapping_below_the_root_is_named_as_not_followed():
    inner = elk(**{"elk.layered.wrapping.strategy": "MULTI_EDGE"}) | {"id": "inner"}
    with pytest.warns(LayeredRoutingWarning, match="wrapping.strategy below the root"):
        draw({"id": "outer", "children": [inner]})


def test_elk_folds_where_wrapping_is_turned_on():
    wrapping = {"elk.layered.wrapping.strategy": "MULTI_EDGE"}
    assert miss(drawn(elk(**wrapping)), 1.6) < 1.7
    assert miss(drawn(elk(**wrapping, **{"elk.aspectRatio": 0.5})), 0.5) < 1.7


@pytest.mark.parametrize(("direction", "aspect"), [("down", 0.5), ("down", 1.5), ("right", 2)])
def test_a_wide_layer_is_split_into_rows_in_the_written_order(direction, aspect):
    drawing = drawn(MAP_REDUCE, direction, aspect=aspect)
    rows = lines(drawing, WORKERS, direction == "down")
    assert miss(drawing, aspect) < 1.7 and [name for row in rows for name in row] == WORKERS
    assert follows_the_flow(drawing) and crossing_count(drawing.to_dict()) == 0


def test_subtrees_move_as_wholes():
    tree = nx.balanced_tree(2, 5, nx.DiGraph)
    drawing = drawn(tree, aspect=1)
    assert miss(drawing, 1) < 1.7 and crossing_count(drawing.to_dict()) == 0
    for root in range(7, 15):
        leaves = [leaf for child in tree[root] for leaf in tree[child]]
        assert len(lines(drawing, leaves, 1)) == 1


def test_splitting_keeps_clusters_forced_layers_and_minlen():
    edges = " ".join(f"{a} -> {b}" for a, b in MAP_REDUCE)
    forced = "{rank=same w01 w20} {rank=max join last} join -> last [constraint=false]"
    text = f"digraph {{ {edges} {forced} subgraph cluster {{ w05 w06 w07 }} }}"
    drawing = drawn(text, aspect=1)
    assert miss(drawing, 1) < 1.7 and sorted(layers(drawing)[-1]) == ["join", "last"]
    assert len(lines(drawing, ["w01", "w20"], 1)) == len(lines(drawing, WORKERS[5:8], 1)) == 1

    def distance(minlen):
        drawing = drawn(f"digraph {{ {edges} join -> end [minlen={minlen}] }}", aspect=1)
        return along(drawing, "end") - along(drawing, "join")

    assert distance(3) == distance(1) + 2 * 30


def test_unconnected_parts_keep_their_common_last_layer():
    edges = " ".join(f"{a} -> {b}" for a, b in MAP_REDUCE)
    with pytest.warns(LayeredRoutingWarning, match="last layer keeps its parts side by side"):
        drawing = draw(f"digraph {{ {edges} a -> z {{rank=max join z}} }}", aspect=1)
    assert along(drawing, "join") == along(drawing, "z")


@pytest.mark.parametrize("seed", range(8))
def test_any_graph_with_clusters_is_reshaped_without_a_fault(seed):
    rng = random.Random(seed)
    graph = nx.DiGraph(rng.sample(list(combinations(range(30), 2)), 30))
    nx.set_node_attributes(graph, {name: name // 8 for name in range(24)}, "team")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        drawing = draw(graph, DIRECTIONS[seed % 4], aspect=rng.choice([0.3, 4]), clusters="team")
    assert drawing_faults(drawing.to_dict()) == []
    assert all("aspect is" in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ([("a", "b")], {"aspect": 4}, "too few nodes"),
        (MAP_REDUCE, {"same_layer": [WORKERS]}, "'w00' and 23 more nodes must stay in one layer"),
        (
            f"digraph {{ newrank=true subgraph cluster_a {{ {ARROWS} }} {{rank=same step09 z}} }}",
            {},
            "what lies beside the cluster 'cluster_a'",
        ),
        (
            f"digraph {{ s -> step00 edge [minlen=0] {ARROWS} }}",
            {},
            "'step00' and 23 more nodes must stay in one layer",
        ),
        (
            "digraph { a -> b -> c -> d edge [label=" + "long" * 12 + "] a -> b a -> b a -> b }",
            {},
            "labels of its edges",
        ),
        ("digraph { a [width=20] a -> {b c d} }", {}, "'a' alone takes most of its width"),
        (f"digraph {{ packmode=array_30 {PAIRS} }}", {}, "array"),
    ],
)
def test_a_missed_aspect_gets_a_warning_that_says_why(graph, options, cause):
    with pytest.warns(LayeredRoutingWarning, match=f"aspect is .*, not [14]: .*{cause}"):
        draw(graph, **{"aspect": 1} | options)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_the_parts_in_a_cluster_are_packed_in_the_written_order(direction):
    drawing = drawn(f"digraph {{ subgraph cluster {{ {PAIRS} }} }}", direction)
    rows = lines(drawing, TAILS, direction in ("down", "up"))
    assert len(rows) > 1 and [name for row in rows for name in row] == TAILS
    assert max(size(drawing)) < 1200 and follows_the_flow(drawing)


def test_what_follows_a_packed_cluster_makes_way():
    drawing = drawn(f"digraph {{ subgraph cluster {{ {PAIRS} }} s -> a00 b00 -> t }}")
    assert size(drawing)[0] < 1200 and layers(drawing)[-1] == ["t"]


@pytest.mark.parametrize(
    "statements", ["aspect=false", "pack=false", f"newrank=true {{rank=same {' '.join(TAILS)}}}"]
)
def test_a_cluster_is_not_packed_against_the_authors_word(statements):
    assert len(layers(drawn(f"digraph {{ subgraph cluster {{ {PAIRS} }} {statements} }}"))) == 2


def test_a_cluster_that_fits_a_page_is_left_alone():
    assert len(layers(drawn("digraph { subgraph cluster { a -> b c -> d e -> f } }"))) == 2


@pytest.mark.parametrize(("count", "aspect"), [(24, 1.5), (12, 1), (30, 2), (15, 0.8)])
def test_a_fan_of_leaves_meets_an_aspect_as_a_grid(count, aspect):
    drawing = drawn([("hub", f"service {k:02}") for k in range(count)], aspect=aspect)
    assert miss(drawing, aspect) < 1.7
    leaves = [node for name, node in drawing.nodes.items() if name != "hub"]
    columns, rows = len({node.x for node in leaves}), len({node.y for node in leaves})
    assert count <= columns * rows < count + columns
    assert all(route.points[-1][0] == route.points[-2][0] for route in drawing.routes)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    "clusters",
    [
        {"Work": STEPS[1:-1]},
        {"Build": STEPS[:4], "Test": STEPS[4:20], "Ship": STEPS[20:]},
        {"Outer": ["Inner", *STEPS[1:3], STEPS[22]], "Inner": STEPS[3:22]},
    ],
    ids=["one", "three", "nested"],
)
def test_a_long_cluster_is_folded_within_its_box(direction, clusters):
    drawing = drawn(CHAIN, direction, aspect=1, clusters=clusters)
    assert miss(drawing, 1) < 1.7 and as_read(drawing, STEPS) == STEPS
    assert crossing_count(drawing.to_dict()) == 0


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    "more",
    [
        [("step00", "step23", {"label": "skip"}), ("step23", "step00", {"label": "retry"})],
        [("step09", "step23"), ("step00", "step15")],
        [("config", "step07"), ("step12", "alert"), ("step16", "alert")],
    ],
    ids=["lines pass it", "lines leave its sides", "nodes lie beside it"],
)
def test_what_lies_beside_a_long_cluster_makes_way_for_its_fold(direction, more):
    options = {"direction": direction, "clusters": {"Work": STEPS[1:-1]}}
    drawing = drawn([*CHAIN, *more], aspect=1, **options)
    assert miss(drawing, 1) < 1.7
    straight = draw([*CHAIN, *more], **options)
    assert crossing_count(drawing.to_dict()) <= crossing_count(straight.to_dict())


def test_a_short_chain_is_folded_if_nothing_else_meets_the_aspect():
    assert miss(drawn(CHAIN[:5], aspect=0.5), 0.5) < 1.7


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", ["lanes", "stages"])
def test_a_wide_layer_is_split_within_its_band(direction, kind):
    bands = {"Before": ["split"], "Work": WORKERS, "After": ["join"]}
    drawing = drawn(MAP_REDUCE, direction, aspect=1, **{kind: bands})
    assert miss(drawing, 1) < 1.7 and follows_the_flow(drawing)
    assert [set(band.members) for band in getattr(drawing, kind)] == [*map(set, bands.values())]


def test_a_split_keeps_the_stages_of_unconnected_parts_apart():
    stages = {"Before": ["split"], "Work": [*WORKERS, "a"], "After": ["join", "z"]}
    drawing = drawn([*MAP_REDUCE, ("a", "z")], aspect=1, stages=stages)
    assert miss(drawing, 1) < 1.7
    assert along(drawing, "z") > max(along(drawing, name) for name in WORKERS)


@pytest.mark.parametrize("kind", ["lanes", "stages"])
def test_bands_that_keep_the_aspect_from_being_met_are_named(kind):
    with pytest.warns(UserWarning, match=f"not 1.5: {kind} are straight"):
        draw(nx.path_graph(30, nx.DiGraph), aspect=1.5, **{kind: {"first": [0, 1]}})


def test_a_cluster_is_folded_if_only_empty_room_beside_it_would_give_the_shape():
    steps = [f"s{k}" for k in range(30)]
    drawing = drawn(list(pairwise(steps)), aspect=1.5, clusters={"long": steps[3:12]})
    assert len({round(across(drawing, name)) for name in steps[3:12]}) == 2
    assert miss(drawing, 1.5) < 1.7 and as_read(drawing, steps) == steps


@pytest.mark.parametrize("ratio", ["fill", "expand"])
def test_a_stated_aspect_comes_before_a_box_to_fill(ratio):
    assert miss(drawn(f'digraph {{ aspect=1.5 size="9,6" ratio={ratio} {ARROWS} }}'), 1.5) < 1.7


@pytest.mark.parametrize("kind", ["lanes", "stages"])
def test_bands_undo_the_fold_of_the_previous_drawing(kind):
    drawing = draw(CHAIN, previous=draw(CHAIN, aspect=1.5), **{kind: {"early": STEPS[:10]}})
    assert follows_the_flow(drawing)
