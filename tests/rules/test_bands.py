import pytest

from layered_routing import verify


def box(x, y, width, height, **more):
    return {"x": x, "y": y, "width": width, "height": height, **more}


def pool():
    return {
        "nodes": [box(20, 60, 60, 30, id="a"), box(120, 140, 60, 30, id="b")],
        "edges": [{"source": "a", "target": "b", "points": [[80, 75], [150, 75], [150, 140]]}],
        "lanes": [
            box(0, 0, 100, 200, id="one", members=["a"], heading=24),
            box(100, 0, 100, 200, id="two", members=["b"], heading=24),
        ],
        "stages": [
            box(0, 24, 200, 86, id="early", members=["a"]),
            box(0, 110, 200, 90, id="late", members=["b"]),
        ],
    }


def problems(data):
    return {fault.problem for fault in verify(data)}


def test_edges_cross_bands_freely():
    assert verify(pool()) == []


@pytest.mark.parametrize("kind", ["lanes", "stages"])
def test_what_bands_hold_and_how_they_lie(kind):
    data = pool()
    data[kind][0]["members"], data[kind][1]["members"] = ["b"], ["a"]
    assert problems(data) == {"member outside its band", "node in a foreign band"}
    data = pool()
    data[kind].reverse()
    assert problems(data) == {"bands out of line"}
    data = pool()
    data[kind][1]["height" if kind == "lanes" else "width"] += 20
    assert problems(data) == {"bands out of line"}


def test_a_cluster_lies_in_the_band_of_its_nodes():
    data = pool() | {"clusters": [box(10, 50, 100, 50, id="c", members=["a"])]}
    assert problems(data) == {"member outside its band"}


@pytest.mark.parametrize(
    ("points", "problem"),
    [
        ([[80, 75], [220, 75], [220, 155], [180, 155]], "edge or label outside the pool"),
        ([[80, 75], [101, 75], [101, 155], [120, 155]], "edge runs along a border"),
        ([[50, 60], [50, 12], [150, 12], [150, 140]], "edge through a title"),
    ],
)
def test_lines_keep_within_the_pool_and_off_its_borders_and_headings(points, problem):
    data = pool()
    del data["stages"]
    data["edges"][0]["points"] = points
    assert problems(data) == {problem}


def test_a_label_does_not_lie_across_the_border_of_two_lanes():
    data = pool()
    del data["stages"]
    border = data["lanes"][1]["x"]
    data["edges"][0]["label"] = box(border - 30, 90, 60, 14, text="wide")
    assert "label across a border" in problems(data)


def test_labels_keep_within_the_pool_and_off_its_headings():
    data = pool()
    del data["stages"]
    data["edges"][0]["label"] = box(154, 90, 60, 14, text="wide")
    assert problems(data) == {"edge or label outside the pool"}
    data["edges"][0]["label"] = box(110, 15, 20, 56, text="tall")
    assert problems(data) == {"label on a title"}
