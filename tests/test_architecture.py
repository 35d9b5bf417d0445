import ast
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "layered_routing"

# A part imports only from the lines above its own.
ORDER = [
    {"errors"},
    {"support"},
    {"geometry"},
    {"files", "runtime", "tracks"},
    {"channel"},
    {"model"},
    {"rules", "labels", "buses"},
    {"free", "layered", "placement", "compaction"},
    {"stage", "render"},
    {"pipeline"},
    {"formats"},
    {"hosts"},
    {"loading"},
    {"graphs", "layers", "analysis"},
    {"comparison"},
    {"__init__"},
    {"cli", "dot_command", "d2_command"},
    {"__main__", "run"},
]
LEVEL = {part: level for level, parts in enumerate(ORDER) for part in parts}
# A result draws itself on request, and a picture needs the result's type.
BY_METHOD = {("channel", "render"), ("model", "render")}
FOR_TYPES = {("render", "analysis")}


def imports():
    """(importing part, imported part or outside module, whether it runs on import)."""
    for path in PACKAGE.rglob("*.py"):
        here = path.relative_to(PACKAGE).with_suffix("").parts
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                names = [alias.name.split(".")[0] for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                base = here[: -node.level] if node.level else ()
                parts = [a.name if a.name in LEVEL else "__init__" for a in node.names]
                names = [
                    (*base, *name.split("."))[0]
                    for name in ([node.module] if node.module else parts)
                ]
            else:
                continue
            yield from ((here[0], name, node in tree.body) for name in names if name != here[0])


def test_imports_point_one_way():
    upward = {
        (part, name)
        for part, name, eager in imports()
        if name in LEVEL and LEVEL[name] >= LEVEL[part]
        if eager or (part, name) not in BY_METHOD | FOR_TYPES
    }
    assert upward == set()


def test_readers_neither_place_nor_route_and_the_stage_never_places():
    used = {(part, name) for part, name, _ in imports()}
    work = ("placement", "layered", "free", "stage", "pipeline")
    assert used.isdisjoint(product(("formats", "hosts", "loading"), work))
    assert {part for part, name in used if name == "placement"} == {"pipeline"}
    assert {part for part, name in used if name == "stage"} == {"pipeline", "__init__"}


def test_only_the_required_packages_are_imported_and_svgwrite_only_to_render():
    outside = {
        (p, name) for p, name, _ in imports() if name not in {*LEVEL, *sys.stdlib_module_names}
    }
    assert {name for _, name in outside} == {
        "networkx",
        "svgwrite",
        "sortedcontainers",
        "charset_normalizer",
        "matplotlib",
    }
    assert {part for part, name in outside if name in ("svgwrite", "matplotlib")} == {"render"}


@pytest.mark.parametrize(
    "program",
    [
        "import layered_routing as lr; lr.route_channel([(0, 9), (9, 0), (9, 4)]).to_dict()",
        "from layered_routing.cli import main; main(['route', 'samples/channel.csv'])",
    ],
)
def test_routing_a_channel_loads_nothing_heavy(program):
    command = [sys.executable, "-c", f"{program}; import sys; print(*sys.modules)"]
    loaded = subprocess.check_output(command, cwd=PACKAGE.parent, text=True).split()
    assert "layered_routing.channel" in loaded
    assert ("charset_normalizer" in loaded) == ("channel.csv" in program)
    assert {"networkx", "svgwrite", "ortools", "pygraphviz", "layered_routing.analysis"}.isdisjoint(
        loaded
    )


def test_names_and_modules_are_there_though_loaded_on_first_use():
    program = (
        "import sys, layered_routing as lr\n"
        "assert not [name for name in sys.modules if name.startswith('layered_routing.')]\n"
        "assert set(lr.__all__) <= set(dir(lr))\n"
        "assert lr.errors.LayeredRoutingError is lr.LayeredRoutingError\n"
        "assert not any(hasattr(lr, name) for name in ('nothing', '__main__', 'a.b'))\n"
        "from layered_routing import *\n"
        "assert verify(route_channel([(0, 9)])) == []"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=PACKAGE.parent)


def test_the_output_does_not_depend_on_the_hash_seed(monkeypatch):
    outputs = set()
    for seed in "123":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        command = [
            sys.executable,
            "-m",
            "layered_routing",
            "draw",
            "samples/build.graphml",
            "--merge-ports",
        ]
        outputs.add(subprocess.check_output(command, cwd=PACKAGE.parent))
    assert len(outputs) == 1
