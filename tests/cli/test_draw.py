import json
from pathlib import Path

import pytest

from layered_routing import draw
from layered_routing.cli import draw as command
from layered_routing.cli import main

SAMPLES = Path(__file__).parents[2] / "samples"
SHOP = str(SAMPLES / "shop.json")


def run(capsys, *arguments):
    assert main([*map(str, arguments)]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--sides flow --no-align", {"sides": "flow", "align": False}),
        ("--align --separate-edges", {"align": True, "separate_edges": True}),
        ("--no-merge-ports --layer-spacing 0", {"merge_ports": False, "layer_spacing": 0}),
        ("--track-spacing 7 --y-up", {"track_spacing": 7, "y_up": True}),
        ("--no-buses", {"buses": False}),
    ],
)
def test_only_the_flags_that_are_given_reach_draw(flags, options, monkeypatch, capsys):
    def spy(*arguments, **given):
        assert given.keys() >= options.keys()
        stated = {name: value for name, value in given.items() if value is not None}
        assert stated == {"y_up": False, **options}
        return draw([])

    monkeypatch.setattr(command, "draw", spy)
    assert run(capsys, "draw", SHOP, *flags.split())["nodes"] == []


def test_cluster_by(capsys):
    clusters = run(capsys, "draw", SHOP, "--cluster-by", "team")["clusters"]
    assert [(own["label"], own.get("parent"), len(own["members"])) for own in clusters] == [
        ("Web", None, 2),
        ("Back end", None, 5),
        ("Stores", "Back end", 2),
    ]


def test_previous_may_be_the_file_that_is_written(tmp_path):
    edges, stored = tmp_path / "edges.txt", tmp_path / "drawing.json"
    edges.write_text("a -> b -> c\na -> c\n")
    assert main(["draw", str(edges), "-o", str(stored)]) == 0
    before = json.loads(stored.read_text())
    edges.write_text("a -> b -> c\na -> c\nc -> d\n")
    assert main(["draw", str(edges), "--previous", str(stored), "-o", str(stored)]) == 0
    after = json.loads(stored.read_text())
    assert after["nodes"][:3] == before["nodes"]
    assert [e["points"] for e in after["edges"][:3]] == [e["points"] for e in before["edges"]]


@pytest.mark.parametrize(("name", "start"), [("x.png", b"\x89PNG"), ("x.pdf", b"%PDF")])
def test_any_drawing_becomes_a_png_or_a_pdf(name, start, tmp_path):
    assert main(["draw", SHOP, "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("draw", "Склад,Цех"),
        ("route", "id,source,target\nСклад,0,10"),
        ("recognize", '{"vertices": ["Склад"], "edges": [], "arcs": []}'),
        ("color", '{"vertices": ["Склад"], "edges": [], "arcs": []}'),
        ("reduce", "c Склад\np cnf 1 1\n1 0"),
    ],
)
def test_every_command_takes_an_encoding(name, text, tmp_path, capsys):
    outputs = []
    for encoding in ("utf-8", "cp1251"):
        (tmp_path / "in").write_bytes(text.encode(encoding))
        assert main([name, str(tmp_path / "in"), "--encoding", encoding]) == 0
        outputs.append(capsys.readouterr())
    assert outputs[0] == outputs[1]


def test_a_refusal_that_a_code_page_causes_points_to_the_remedy(tmp_path, capsys):
    (tmp_path / "in.json").write_bytes('[["表示", "a"]]'.encode("cp932"))
    assert main(["draw", str(tmp_path / "in.json")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "not valid JSON" in line
    assert "--encoding" in line
