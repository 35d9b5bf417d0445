"""With `previous`, the nodes that we placed keep their order and move only to make room."""

import json
import random
from itertools import combinations, pairwise

import networkx as nx
import pytest

from layered_routing import draw
from tests.placement.drawn import DIRECTIONS, across, along, digraph, drawn, middle, standing


def centers(drawing):
    return {name: middle(node) for name, node in drawing.nodes.items()}


def moved(before, after):
    old, new = centers(before), centers(after)
    return {name for name in old.keys() & new if new[name] != pytest.approx(old[name])}


def stored(drawing):
    return json.loads(drawing.export("json"))


def random_graph(rng, count):
    graph = nx.DiGraph((rng.randrange(v), v) for v in range(1, count))
    graph.add_edges_from(rng.sample(range(count), 2) for _ in range(count // 3))
    for v in graph:
        graph.nodes[v].update(team=rng.randrange(3), phase=3 * v // count)
    return graph


def edit(rng, graph, new):
    old = rng.choice(list(graph))
    kind = rng.choice(["child", "parent", "between", "edge", "removal", "label"])
    if kind in ("child", "parent", "between"):
        graph.add_node(new, **graph.nodes[old])
    if kind in ("child", "between"):
        graph.add_edge(old, new)
    if kind in ("parent", "between"):
        graph.add_edge(new, rng.choice([*graph.successors(old), old]))
    if kind == "edge":
        graph.add_edge(*rng.sample(list(graph), 2))
    if kind == "removal":
        graph.remove_node(old)
    if kind == "label":
        graph.nodes[old]["label"] = "a far longer name\non two lines"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "options", [{}, {"clusters": "team"}, {"lanes": "team"}, {"stages": "phase"}], ids=str
)
def test_old_nodes_keep_their_layers_and_order_through_many_edits(seed, options):
    rng = random.Random(seed)
    graph = random_graph(rng, 12)
    before = drawn(graph, DIRECTIONS[seed], **options)
    for new in range(100, 104):
        edit(rng, graph, new)
        after = drawn(graph, previous=stored(before) if new % 2 else before, **options)
        assert after.direction == before.direction
        old_layers = [[name for name in layer.nodes if name in graph] for layer in before.layers]
        new_layers = [[name for name in own.nodes if name in before.nodes] for own in after.layers]
        assert [*filter(None, new_layers)] == [*filter(None, old_layers)]
        assert all(standing(after, names) == names for names in old_layers)
        again = drawn(graph, previous=stored(after), **options)
        assert not moved(after, again)
        assert [r.points for r in again.routes] == [r.points for r in after.routes]
        before = after


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_new_children_stand_by_their_sibling_and_only_what_is_in_the_way_moves(direction):
    graph = digraph("ra rb rc ad ae bf cg ch")
    before = drawn(graph, direction)
    graph.add_edges_from(["bx", "by"])
    after = drawn(graph, previous=before)
    assert standing(after, "defghxy") == list("defxygh")
    assert len({along(after, name) for name in "defghxy"}) == 1
    assert after.crossings == 0
    aside = {name for name in before.nodes if across(after, name) != across(before, name)}
    assert aside in ({"g", "h"}, {"d", "e", "f"})


def test_a_new_child_takes_the_place_of_one_that_has_gone_and_other_routes_stay():
    graph = digraph("ra rb ac ad ae bf fg")
    before = drawn(graph)
    graph.remove_node("d")
    graph.add_edge("a", "x")
    after = drawn(graph, previous=before)
    assert not moved(before, after)
    assert standing(after, "cex") == list("cxe")
    assert all(after.route(*ends) == before.route(*ends) for ends in ("ra", "rb", "bf", "fg"))


def test_a_node_between_two_layers_pushes_only_what_follows_it():
    before = drawn(digraph("ab bc cd xy yz"))
    after = drawn(digraph("ab bn nc cd xy yz"), previous=before)
    assert moved(before, after) in ({"c", "d"}, {"a", "b"})
    assert sorted("abncd", key=lambda name: along(after, name)) == list("abncd")
    assert len({across(after, name) for name in "abncd"}) == 1


def test_what_is_stated_anew_overrules_the_previous_drawing():
    before = drawn(digraph("ab ac cd"))
    level = drawn(digraph("ab ac cd be"), same_layer=[["b", "e"], ["c", "d"]], previous=before)
    assert along(level, "b") == along(level, "e")
    assert along(level, "c") == along(level, "d")
    turned = drawn(digraph("ab ac cd"), same_layer=[["c", "b"]], previous=before)
    assert standing(turned, "bc") == ["c", "b"]
    written = drawn(digraph("ab ac cd", "acbd"), keep_order=True, previous=before)
    assert standing(written, "bc") == ["c", "b"]
    staged = drawn(digraph("ab ac cd"), stages={1: list("acd"), 2: ["b"]}, previous=before)
    assert along(staged, "b") > along(staged, "d")


def test_an_aspect_that_is_stated_anew_is_met_and_a_fold_survives_an_edit():
    chain = nx.path_graph(30, nx.DiGraph)
    folded = drawn(chain, aspect=1, previous=drawn(chain))
    columns = len({across(folded, name) for name in chain})
    chain.add_edge(29, 30)
    longer = drawn(chain, aspect=1, previous=folded)
    assert len({across(longer, name) for name in chain}) == columns > 2


def test_a_node_that_changes_its_cluster_leaves_the_others_in_order():
    graph = digraph("ra rb rc rd re")
    before = drawn(graph, clusters={"left": ["a", "b"], "right": ["d", "e"]})
    after = drawn(graph, clusters={"left": ["b"], "right": ["d", "e", "a"]}, previous=before)
    assert standing(after, "bcde") == standing(before, "bcde")
    assert across(after, "a") > across(after, "c")


def test_clusters_with_layers_of_their_own_keep_their_order_too():
    def document(members, edges):
        def level(name, children):
            own = [(a, b) for a, b in edges if {a, b} <= {child["id"] for child in children}]
            links = [{"id": a + b, "sources": [a], "targets": [b]} for a, b in own]
            return {"id": name, "children": children, "edges": links}

        def leaves(names):
            return [{"id": name, "width": 40, "height": 30} for name in names]

        return level("root", [level("G", leaves(members)), *leaves("uv")])

    edges = ["ab", "ac", "ad", "uG", "vG"]
    before = draw(document("abcd", edges))
    after = drawn(document("xdcba", ["ax", *reversed(edges)]), previous=before)
    for a, b in [*combinations("bcd", 2), "uv"]:
        assert (across(after, a) < across(after, b)) == (across(before, a) < across(before, b))
    assert along(after, "x") == along(after, "b")


def test_the_callers_own_coordinates_never_move():
    graph = digraph("ab ac")
    pos = centers(before := drawn(graph))
    graph.add_edges_from(["ax", "ay"])
    assert pos.items() <= centers(drawn(graph, pos=pos, previous=before)).items()


def test_the_written_order_holds_within_a_cluster_that_breaks_it():
    graph = digraph("", "axb")
    with pytest.warns(match="puts 'x' before 'b', against the written order and the cluster 'C'"):
        drawing = draw(graph, keep_order=True, clusters={"C": ["a", "b"]})
    assert standing(drawing, "abx") == list("abx")


@pytest.mark.parametrize(
    "body",
    [
        "concentrate=true; a -> b -> a; a -> c -> d -> c; b -> d",
        "a -> b; subgraph cluster { rank=source; b -> c; { rank=min; x } } c -> d",
        "{ rank=min; a } a -> c; b -> c -> d",
        "edge [tailport=s]; a -> t [color=red]; a -> b [color=blue]; b -> c -> d; t [height=3]",
    ],
    ids=["opposite edges", "ranks in a cluster", "a shared first rank", "strands"],
)
def test_an_unchanged_graph_of_dot_gives_an_unchanged_drawing(body):
    text = f"digraph {{ {body} }}"
    before = draw(text, layer_spacing=60)
    after = draw(text, previous=stored(before))
    assert not moved(before, after)
    assert [r.points for r in after.routes] == [r.points for r in before.routes]


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_lengths_that_are_stated_anew_hold_though_no_node_is_new(direction):
    def gap(drawing):
        return along(drawing, "b") - along(drawing, "a") - 40

    options = {"direction": direction, "node_size": (40, 40)}
    before = drawn([("a", "b")], **options)
    assert gap(drawn([("a", "b", {"minlen": 3})], previous=before, **options)) >= 90
    assert gap(drawn([("a", "b")], layer_spacing=80, previous=before, **options)) >= 80


def test_nodes_that_were_closed_up_come_level_once_they_are_forced_into_one_layer():
    graph = digraph("ab bc xy yz")
    graph.nodes["a"].update(width=40, height=200)
    before = drawn(graph)
    assert along(before, "b") != along(before, "y")
    after = drawn(graph, same_layer=[["b", "y"]], previous=before)
    assert along(after, "b") == along(after, "y")


def test_a_new_cluster_does_not_cost_the_lanes():
    lanes = {"one": ["a"], "two": ["b"]}
    before = drawn(digraph("ab"), "right", lanes=lanes)
    after = drawn(digraph("ab"), "right", lanes=lanes, clusters={"box": ["b"]}, previous=before)
    assert [lane.id for lane in after.lanes] == ["one", "two"]


def test_a_fold_is_undone_on_request():
    chain = nx.path_graph(30, nx.DiGraph)
    after = drawn(chain, aspect=False, previous=drawn(chain, aspect=1))
    assert len({across(after, name) for name in chain}) == 1


@pytest.mark.parametrize("dot", [False, True])
def test_kept_nodes_stay_where_the_previous_drawing_has_them(dot):
    def graph(edges):
        text = "digraph {" + " ".join("->".join(edge) for edge in edges.split()) + "}"
        return text if dot else digraph(edges)

    if dot:
        pytest.importorskip("pygraphviz")
    before = drawn(graph("ab ac bd cd"))
    after = drawn(graph("ab ac bd cd ax xb"), keep_nodes=True, previous=before)
    assert moved(before, after) == set()


def test_positions_overrule_a_forced_layer_with_a_warning_also_after_an_edit():
    before = drawn(digraph("ab"))
    with pytest.warns(UserWarning, match="same_layer are ignored"):
        draw(digraph("ab"), pos=centers(before), same_layer=[["a", "b"]], previous=before)


def test_a_fold_with_one_layer_to_a_column_stays_as_it_is():
    graph = digraph("ab", "abcd")
    before = drawn(graph, aspect=3)
    assert along(before, "a") == along(before, "b")
    assert moved(before, drawn(graph, aspect=3, previous=before)) == set()


def columns(drawing, names):
    """A chain's nodes, in the runs that follow the flow."""
    found = [[names[0]]]
    for before, name in pairwise(names):
        if along(drawing, name) <= along(drawing, before):
            found.append([])
        found[-1].append(name)
    return found


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("clusters", [None, {"Work": [*range(1, 29)]}], ids=["plain", "cluster"])
def test_a_fold_keeps_its_cuts_through_edits(direction, clusters):
    graph, names = nx.path_graph(30, nx.DiGraph), list(range(30))
    options = {"aspect": 1, "clusters": clusters}
    first = before = drawn(graph, direction, **options)
    for step, old in enumerate([14, 15]):
        graph.add_edge(old, f"x{step}")
        graph.nodes[old]["label"] = "new"
        after = drawn(graph, previous=stored(before) if step % 2 else before, **options)
        assert columns(after, names) == columns(first, names)
        assert not moved(after, drawn(graph, previous=stored(after), **options))
        before = after


def test_a_step_in_one_column_leaves_the_other_columns_where_they_are():
    graph = nx.path_graph(30, nx.DiGraph)
    before = drawn(graph, aspect=1)
    column = columns(before, list(graph))[1]
    graph.remove_edge(*column[1:3])
    nx.add_path(graph, [column[1], 99, column[2]])
    assert moved(before, drawn(graph, aspect=1, previous=stored(before))) == set(column[2:])


def test_a_folded_chain_that_grows_gets_further_columns():
    graph = nx.path_graph(30, nx.DiGraph)
    first = drawing = drawn(graph, aspect=1)
    for new in range(30, 42):
        graph.add_edge(new - 1, new)
        drawing = drawn(graph, aspect=1, previous=drawing)
    assert not moved(first, drawing)
    assert max(map(len, columns(drawing, list(graph)))) <= len(columns(first, range(30))[0]) + 1


def test_a_cluster_that_grows_past_a_cut_does_not_undo_the_fold():
    graph = nx.path_graph(20, nx.DiGraph)
    graph.add_edge(8, "aside")
    clusters = {"One": [*range(10), "aside"], "Two": [*range(10, 20)]}
    before = drawn(graph, aspect=0.5, clusters=clusters)
    graph.add_edge(9, "new")
    clusters["One"].append("new")
    after = drawn(graph, aspect=0.5, clusters=clusters, previous=before)
    assert columns(after, range(20)) == columns(before, range(20)) != [[*range(20)]]


def test_a_drawing_that_missed_its_aspect_is_kept_all_the_same():
    options = {"aspect": 0.2, "same_layer": [["d", "e", "f"]], "node_size": (100, 30)}
    with pytest.warns(UserWarning, match="aspect is"):
        before = draw(digraph("ab ac bd be cf"), **options)
    graph = digraph("cf ac ab be bd", "fedcba")
    graph.add_edge("f", "x")
    with pytest.warns(UserWarning, match="aspect is"):
        after = draw(graph, previous=stored(before), **options)
    assert not moved(before, after)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("kind", ["wrapped", "split", "packed"])
def test_new_nodes_continue_the_rows_of_their_fellows(direction, kind):
    def graph(count):
        names = [f"n{k:02}" for k in range(count)]
        if kind == "packed":
            return [(name, name.upper()) for name in names]
        edges = [("hub", name) for name in names]
        return edges + [(name, "end") for name in names if kind == "split"]

    def fullest(drawing):
        return max(len(layer.nodes) for layer in drawing.layers)

    before = drawn(graph(26), direction, aspect=1)
    after = draw(graph(34), aspect=1, previous=before)
    assert fullest(after) == fullest(before) < 26


def nested(edges, ports=()):
    """An ELK graph that flows to the right, with G between u and v."""

    def level(name, children, own):
        links = [{"id": a + b, "sources": [a], "targets": [b]} for a, b in own]
        return {"id": name, "children": children, "edges": links}

    def leaves(names):
        return [{"id": name, "width": 40, "height": 30} for name in sorted(names)]

    inner = level("G", leaves(set("".join(edges))), edges)
    inner["ports"] = [{"id": name, "width": 8, "height": 8} for name in ports]
    tall = {"id": "t", "width": 40, "height": 600}
    return level("root", [tall, *leaves("uv"), inner], ["ut", "uG", "Gv"])


def test_a_level_makes_room_along_the_flow_on_the_side_where_fewer_nodes_move():
    before = draw(nested(["ab", "bc", "cd"]))
    after = drawn(nested(["xa", "ab", "bc", "cd"]), previous=stored(before))
    assert moved(before, after) <= {"u", "t"}


def test_a_port_with_no_edge_does_not_stretch_its_cluster_after_an_edit():
    before = draw(nested(["ab", "bc"], "p"))
    after = drawn(nested(["ab", "bc", "cx"], "p"), previous=stored(before))
    assert after.clusters[0].height == pytest.approx(before.clusters[0].height, abs=1)


def test_an_edit_that_spoils_the_shape_is_named_as_the_cause():
    graph = digraph("ab ac bd ce")
    before = drawn(graph, aspect=1)
    graph.add_edges_from(("a", name) for name in "fghijklmnop")
    with pytest.warns(UserWarning, match="keeps the layers and the order of the previous drawing"):
        draw(graph, aspect=1, previous=before)


def test_an_edge_that_grows_is_not_held_where_its_old_line_ended():
    edges = "oc cp cr ps st rn pi iy"
    before = drawn(digraph(edges), same_layer=[["r", "s"]])
    before = drawn(digraph(f"{edges} ca"), same_layer=[["r", "s"]], previous=before)
    after = drawn(digraph(f"{edges} ca"), same_layer=[["r", "s"], ["a", "y"]], previous=before)
    assert after.crossings <= 1
