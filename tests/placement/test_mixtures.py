"""Random graphs that mix all that bears on placement. Each must be legible and keep its wishes."""

import random
import warnings

import pytest

from layered_routing import draw, verify
from tests.placement.drawn import DIRECTIONS, standing

NODES = ["", "", "shape=box width=2", "xlabel=beside", 'shape=record label="<n>1|<s>2"', "group=g"]
EDGES = [
    *["", "", "", "label=text", "style=invis", "minlen=0", "minlen=2", "constraint=false"],
    *["weight=5", "tailport=s", "headport=n"],
]


def random_dot(rng):
    """The nodes 0 to 5 lie in clusters, 6 to 9 outside, and those from 10 on are a fan."""
    lines = [f"{v} [{rng.choice(NODES)}]" for v in range(10)]
    lines.append("subgraph cluster_a { label=Outer 0 1 subgraph cluster_b { margin=20 2 3 } }")
    lines.append("subgraph cluster_c { 4 5 }")
    for _ in range(rng.randint(0, 12)):
        lines.append(f"{rng.randrange(10)} -> {rng.randrange(10)} [{rng.choice(EDGES)}]")
    lines.append(
        f"{rng.randrange(10)} -> {{ {' '.join(map(str, range(10, rng.randint(10, 20))))} }}"
    )
    lines.append(rng.choice(["", "ordering=out", "pack=true", "{ rank=same 8 -> 9 }"]))
    return f"digraph {{ {' '.join(lines)} }}"


@pytest.mark.parametrize("seed", range(24))
def test_a_mixture_is_legible_and_keeps_its_constraints(seed):
    rng = random.Random(seed)
    text, row = random_dot(rng), rng.sample("4267", 2)
    options = rng.choice(
        [{"aspect": 0.6}, {"keep_order": True}, {"buses": False}, {"align": False}]
    )
    with warnings.catch_warnings(record=True, action="always") as caught:
        drawing = draw(text, DIRECTIONS[seed % 4], same_layer=[row], **options)
    assert verify(drawing) == []
    assert any({*row} <= {*layer.nodes} for layer in drawing.layers)
    caught = [w for w in caught if "the drawing's aspect" not in str(w.message)]
    assert [w for w in caught if "cannot all hold" not in str(w.message)] == []
    if not caught:
        assert standing(drawing, sorted(row)) == row
    if not caught and "keep_order" in options:
        for layer in drawing.layers:
            assert standing(drawing, layer.nodes) == sorted(layer.nodes, key=int)
