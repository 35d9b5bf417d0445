"""What Graphviz has to do with placement: it ranks DOT, once, and nothing else needs it."""

import json
import random
import subprocess
import sys
from collections import defaultdict

import pytest

from layered_routing import draw
from layered_routing.cli import main
from layered_routing.runtime.cgraph import Context


def random_dot(rng, labels, clusters, newrank):
    lines = [f"newrank={newrank}", *(f"n{k}" for k in range(12))]
    if clusters:
        lines.append("subgraph cluster_a { n0 n1 subgraph cluster_b { n2 n3 } }")
        lines.append("subgraph cluster_c { n4 n5 n6 }")
    lines.append(f"{{ rank={rng.choice(['same', 'min', 'sink'])} n10 n11 }}")
    for _ in range(16):
        stated = ["", "", "", "minlen=2", "weight=5", "constraint=false", *["label=text"] * labels]
        lines.append("n{} -> n{} [{}]".format(*rng.sample(range(12), 2), rng.choice(stated)))
    return f"digraph {{ {'; '.join(lines)} }}"


@pytest.mark.filterwarnings("ignore::layered_routing.LayeredRoutingWarning")
@pytest.mark.parametrize("labels", [0, 3])
@pytest.mark.parametrize("clusters", [False, True])
@pytest.mark.parametrize("newrank", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_ranks_are_those_of_dot(seed, labels, clusters, newrank):
    text, context = random_dot(random.Random(seed), labels, clusters, newrank), Context()
    rows = defaultdict(set)
    for item in json.loads(context.render(context.read(text), "json0"))["objects"]:
        if "pos" in item:
            rows[-float(item["pos"].split(",")[1])].add(item["name"])
    assert [set(layer.nodes) for layer in draw(text, aspect=False).layers] == [
        rows[y] for y in sorted(rows)
    ]


@pytest.mark.parametrize("mode", ["local", "global", "none", "none newrank=true"])
def test_clusterrank_decides_whether_there_are_clusters_as_in_dot(mode):
    text, context = f"digraph {{ clusterrank={mode} subgraph cluster {{ a }} a -> b }}", Context()
    expected = context.render(context.read(text), "svg").count(b'class="cluster"')
    drawing = draw(text)
    assert len(drawing.clusters) == drawing.to_svg().count('class="cluster"') == expected


def python(program, *arguments):
    return subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True
    )


COUNTING = """
import sys
from layered_routing.dot_command import main
from layered_routing.runtime.cgraph import Context
def noted(context, graph, *engine, lay_out=Context.lay_out):
    if graph.edges and "nop2" not in (graph["layout"], *engine):
        print("phase", graph["phase"], file=sys.stderr, flush=True)
    lay_out(context, graph, *engine)
Context.lay_out = noted
main()
"""


def test_dot_lays_a_graph_out_once_and_stops_after_the_ranks(tmp_path):
    path = tmp_path / "in.gv"
    path.write_text("digraph { {a b c} -> {x y} [label=l]; subgraph cluster { a x } a:e -> z:n }")
    done = python(COUNTING, "-Tsvg", path)
    assert done.stderr == "phase 1\n" and "</svg>" in done.stdout


ALONE = """
import sys
sys.modules["pygraphviz"] = None
def refuse(event, arguments):
    if event in ("subprocess.Popen", "os.fork", "os.posix_spawn", "os.exec"):
        raise AssertionError(event)
sys.addaudithook(refuse)
from layered_routing import draw
for path in sys.argv[1:]:
    print(draw(path).to_svg())
"""
EDGES = ["ab", "ac", "bd", "cd", "da", "ad", "xy"]
FILES = {
    "list.txt": "".join(f"{a} {b}\n" for a, b in EDGES),
    "graph.graphml": '<graphml><graph edgedefault="directed">{}{}</graph></graphml>'.format(
        "".join(f'<node id="{name}"/>' for name in "abcdxy"),
        "".join(f'<edge source="{a}" target="{b}"/>' for a, b in EDGES),
    ),
    "elk.json": json.dumps(
        {
            "id": "root",
            "children": [{"id": name, "width": 40, "height": 30} for name in "abcdxy"],
            "edges": [{"id": a + b, "sources": [a], "targets": [b]} for a, b in EDGES],
        }
    ),
    "dagre.json": json.dumps(
        {
            "options": {"directed": True},
            "nodes": [{"v": name, "value": {"width": 40, "height": 30}} for name in "abcdxy"],
            "edges": [{"v": a, "w": b} for a, b in EDGES],
        }
    ),
}


def test_other_formats_come_out_the_same_without_graphviz_and_in_one_process(tmp_path):
    paths = [tmp_path / name for name in FILES]
    for path in paths:
        path.write_text(FILES[path.name])
    done = python(ALONE, *paths)
    assert done.stderr == ""
    assert done.stdout == "".join(f"{draw(path).to_svg()}\n" for path in paths)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        (["--aspect", "0.3"], {"aspect": 0.3}),
        (["--aspect", "false"], {"aspect": False}),
        (["--keep-order"], {"keep_order": True}),
        (["--same-layer", "y,a"], {"same_layer": [["y", "a"]]}),
    ],
)
def test_the_command_has_a_flag_for_each_option(flags, options, tmp_path, capsys):
    path = tmp_path / "in.txt"
    path.write_text("a x\nb y\nb x\nc x\n" + "".join(f"hub leaf{k}\n" for k in range(30)))
    assert main(["draw", str(path), *flags]) == 0
    nodes = json.loads(capsys.readouterr().out)["nodes"]
    assert nodes == draw(path, **options).to_dict()["nodes"] != draw(path).to_dict()["nodes"]
