import json
from pathlib import Path

import pytest

from layered_routing import route_channel
from layered_routing.cli import main

SAMPLES = Path(__file__).parents[2] / "samples"
SAMPLE = SAMPLES / "channel.json"
EDGES = json.loads(SAMPLE.read_text())["edges"]


def route(*arguments):
    return main(["route", *map(str, arguments)])


def as_json(value):
    return json.loads(json.dumps(value))


@pytest.mark.parametrize("name", ["channel.json", "channel.csv"])
def test_json_goes_to_standard_output(name, capsys):
    assert route(SAMPLES / name) == 0
    out, err = capsys.readouterr()
    assert json.loads(out) == as_json(route_channel(EDGES).to_dict())
    assert err == "11 edges on 4 tracks (optimal)\n"


@pytest.mark.parametrize(
    "options", [{"strategy": "greedy"}, {"clearance": 20}, {"track_spacing": 3}, {"height": 99}]
)
def test_options_reach_the_router(options, capsys):
    route(SAMPLE, *(f"--{name.replace('_', '-')}={value}" for name, value in options.items()))
    assert json.loads(capsys.readouterr().out) == as_json(route_channel(EDGES, **options).to_dict())


def test_explain(capsys):
    route(SAMPLE, "--explain")
    explanation = json.loads(capsys.readouterr().out)["explanation"]
    assert explanation == as_json(route_channel(EDGES).explain().to_dict())


@pytest.mark.parametrize(("name", "more"), [("out.SVG", []), ("out.json", ["--to", "svg"])])
def test_svg_by_extension_or_by_name(name, more, tmp_path, capsys):
    assert route(SAMPLE, "-o", tmp_path / name, "--guides", "--explain", *more) == 0
    expected = route_channel(EDGES).to_svg(guides=True, explain=True)
    assert (tmp_path / name).read_text(encoding="utf-8") == expected
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(("more", "clearance"), [([], 5), (["--clearance", "0"], 0)])
def test_a_stored_routing_brings_its_clearance(more, clearance, tmp_path, capsys):
    route(SAMPLE, "--clearance", "5", "-o", tmp_path / "stored.json")
    route(tmp_path / "stored.json", *more)
    assert json.loads(capsys.readouterr().out)["clearance"] == clearance


def test_bad_input_leaves_the_output_alone(tmp_path, capsys):
    bad, out = tmp_path / "bad.json", tmp_path / "out.svg"
    bad.write_text(json.dumps([EDGES[0]] * 2))
    out.write_text("old")
    assert route(bad, "-o", out) == 2
    assert capsys.readouterr().err.startswith(f"error: {bad}: edge 1: duplicate id 'clock'")
    assert out.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "cause"),
    [("out.gif", "one of json, svg, png, pdf"), ("none/out.svg", "folder does not exist")],
)
def test_the_output_is_checked_before_the_input_is_read(name, cause, tmp_path, capsys):
    assert route(tmp_path / "missing.json", "-o", tmp_path / name) == 2
    assert cause in capsys.readouterr().err
