"""A comparison's statuses, its summary and its chart."""

import csv
import json
import re
import sys
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from xml.etree import ElementTree

import pytest
from PIL import Image

from layered_routing import (
    Comparison,
    LayeredRoutingError,
    LayeredRoutingWarning,
    Score,
    compare,
    random_channel,
    route_channel,
)
from layered_routing.cli import main
from layered_routing.comparison.status import judged
from tests.test_compare import AD, APART, BC, elk, lazy, stacked


def by_hand(tracks, strategies=("a", "b", "c")):
    """A comparison from each input's tracks by strategy. None is a failure; the bound is 2."""
    rows = []
    for name, counts in tracks.items():
        for strategy, count in zip(strategies, counts):
            status = {None: "error", 2: "proved"}.get(count, "not proved")
            error = None if count else "Oops"
            rows.append(Score(name, strategy, count, 2, 0, 0, 0.5, error=error, status=status))
    return Comparison(strategies, tuple(rows))


def test_a_summary_by_groups():
    result = by_hand({"x 1": (4, 3, 5), "y 1": (2, 2, 2), "x 2": (2, 3, 2), "x 3": (7, 5, 7)})
    summary = result.summary(by=lambda name: name.split()[0])
    assert summary.to_csv().splitlines()[:5] == [
        "group,strategy,inputs,tracks,excess,excess_percent,wins,ties,losses,proved,seconds,"
        "out_of_time,errors",
        "x,a,3,13,3,30.0,0,3,0,1,1.5,0,0",
        "x,b,3,11,1,10.0,2,0,1,0,1.5,0,0",
        "x,c,3,14,4,40.0,0,2,1,1,1.5,0,0",
        "y,a,1,2,0,0.0,0,1,0,1,0.5,0,0",
    ]
    assert str(summary).splitlines()[:3] == [
        "group  strategy  inputs  tracks  excess  wins  ties  losses  proved  seconds",
        "x      a              3      13  30.00%     0     3       0       1    1.500",
        "x      b              3      11  10.00%     2     0       1       0    1.500",
    ]
    assert r"x & b & 3 & 11 & 10.00\% & 2 & 0 & 1 & 0 & 1.500 \\" in summary.to_latex()
    assert [row.tracks for row in result.summary().rows] == [15, 13, 16]
    assert result.summary(by=str.split).rows[0].group == "x 1"
    with pytest.raises(LayeredRoutingError, match="by must be a function"):
        result.summary(by="name")


def test_a_failure_leaves_its_input_out_for_all_and_is_counted():
    result = by_hand({"x 1": (4, None, 2), "x 2": (3, 2, 5), "y 1": (None, 3, 4)})
    summary = result.summary(by=lambda name: name[0])
    assert [(r.inputs, r.tracks, r.excess, r.wins, r.errors) for r in summary.rows] == [
        (1, 3, 1, 0, 0),
        (1, 2, 0, 1, 1),
        (1, 5, 3, 0, 0),
        (0, None, None, None, 1),
        (1, 3, 0, None, 0),
        (1, 4, 1, None, 0),
    ]
    assert "errors" in str(summary) and "errors" in summary.to_latex()


def test_a_tiny_excess_is_not_shown_as_none():
    assert "<0.01%" in str(by_hand({"x": (100_000, 100_001, 100_000)}).summary())


def test_inputs_with_no_tracks_no_inputs_and_own_routes():
    assert compare([(5, 5)]).summary().rows[0].excess_percent == 0
    nothing = compare([])
    assert nothing.summary().rows == () and "0 inputs" in nothing.to_chart()
    assert "tabular" in nothing.summary().to_latex() and "strategy" in str(nothing.summary())
    own = compare([elk(AD, BC), elk(AD)]).summary().rows[-1]
    assert (own.strategy, own.tracks, own.proved, own.seconds) == ("file", 3, None, None)


def test_a_large_result_prints_its_summary():
    small, large = (by_hand({str(k): (2, 3, 4) for k in range(n)}) for n in (13, 200))
    assert str(small) == small.to_text()
    assert str(large).startswith(str(large.summary())) and len(str(large).splitlines()) < 8
    assert len(large.to_text().splitlines()) > 600 > len(repr(large))


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("a_b & 5% #1 $x$ {y}", r"a\_b \& 5\% \#1 \$x\$ \{y\}"),
        (r"\input ^~", r"\textbackslash{}input \textasciicircum{}\textasciitilde{}"),
        ("[1] <|>", r"{}[1] \textless{}\textbar{}\textgreater{}"),
        ("* ---''", "{}* -{}-{}-'{}'"),
        ("two\nlines", r"two\textbackslash{}nlines"),
    ],
)
def test_names_stay_text_in_latex(name, latex):
    table = compare({name: [(0, 1)]}, {name: "compact"}).summary(by=str).to_latex()
    assert f"\n{latex} & {latex} & 1 & " in table and rf"{{vs.\ {latex}}}" in table


def test_names_stay_text_in_csv_on_a_terminal_and_in_the_chart():
    name = "=1<b>&$x$\x1b"
    result = compare({name: [(0, 1)]}, {name: "compact"})
    summary = result.summary(by=str)
    assert next(csv.reader(summary.to_csv().splitlines()[1:]))[:2] == ["'" + name] * 2
    assert "\x1b" not in str(summary) + repr(result)
    assert "=1<b>&$x$" in "".join(ElementTree.fromstring(result.to_chart()).itertext())


def test_each_row_has_its_status():
    with pytest.warns(LayeredRoutingWarning):
        result = compare(APART, [stacked, "compact"])
    statuses = ["proved", "proved", "error", "proved", "not proved", "proved"]
    assert [row.status for row in result.rows] == statuses
    assert [row["status"] for row in result.to_dict()["rows"]] == statuses
    assert [row["status"] for row in csv.DictReader(result.to_csv().splitlines())][:6] == statuses
    assert [(row.proved, row.errors) for row in result.summary().rows] == [(1, 1), (2, 0)]


def test_only_exact_runs_out_of_time():
    strategies = {"quick": "compact", "slow": "exact"}
    result = compare([random_channel(60, seed=1), APART["3"]], strategies, time_limit=1e-6)
    assert [row.status for row in result.rows] == ["not proved", "out of time", "proved", "proved"]
    assert [row.out_of_time for row in result.summary().rows] == [0, 1]


@pytest.mark.parametrize(
    ("claims", "bound", "statuses"),
    [
        ([(3, 1), (4, 3)], 3, ["proved", "not proved"]),
        # The second bound cannot hold for the input, since the first routing undercuts it.
        ([(3, 2), (5, 4)], 2, ["not proved", "not proved"]),
    ],
)
def test_the_strategies_share_the_best_bound_that_holds(claims, bound, statuses):
    scores = []
    for tracks, own_bound in claims:
        routing = replace(route_channel([]), levels=(0,) * (tracks + 2), lower_bound=own_bound)
        scores.append(Score("x", "s", tracks, 0, 0, 0, 1, routing))
    found = judged(scores, {"s": "exact"}, time_limit=10)
    assert [(row.lower_bound, row.status) for row in found] == [(bound, s) for s in statuses]


@pytest.mark.parametrize("count", [1, 9, 60])
def test_the_chart_has_one_line_for_each_strategy_on_the_scales_of_its_axes(count):
    result = compare([random_channel(12, seed=k) for k in range(count)])
    chart = ElementTree.fromstring(result.to_chart())
    assert float(chart.get("width")) == 3.5 * 96
    labels = chart.findall(".//*[@class='axes']/{*}text")
    assert "best lower bound of any strategy" in labels[-1].text
    ticks = [label for label in labels if label.text[0].isdigit()]
    xs = {float(t.text): float(t.get("x")) for t in ticks if t.get("text-anchor") == "middle"}
    ys = {float(t.text): float(t.get("y")) - 3.5 for t in ticks if t.get("text-anchor") == "end"}
    groups = chart.findall(".//*[@class='strategy']")
    for name, group in zip(result.strategies, groups, strict=True):
        rows = [row for row in result.rows if row.strategy == name]
        excess = [100 * (row.tracks - row.lower_bound) / row.lower_bound for row in rows]
        line = group.find("*[@class='profile']").get("d")
        points = [tuple(map(float, point)) for point in re.findall(r"([\d.]+),([\d.]+)", line)]
        for value, (x, y) in zip(sorted(set(excess)), points[1::2], strict=True):
            assert (x - xs[0]) / (xs[max(xs)] - xs[0]) * max(xs) == pytest.approx(value, abs=0.05)
            share = sum(other <= value for other in excess) / count
            assert (y - ys[0]) / (ys[100] - ys[0]) == pytest.approx(share, abs=0.001)
        key = [text.text for text in group.findall("{*}text")]
        assert key == [name, f"{fmean(excess):.1f}%", str(excess.count(0))]


def test_long_names_that_differ_at_the_end_stay_apart_in_the_chart():
    names = [f"simulated annealing with many restarts, seed {k}" for k in (1, 2)]
    chart = compare([(0, 1)], dict.fromkeys(names, "compact")).to_chart()
    assert re.findall(r">simul[^<]*…[^<]*(seed \d)</text>", chart) == ["seed 1", "seed 2"]


def test_the_chart_as_png_and_pdf(tmp_path, monkeypatch):
    with pytest.warns(LayeredRoutingWarning):
        result = compare([random_channel(12, seed=k) for k in range(5)], ["greedy", lazy])
    for name in ("a.png", "a.pdf", "b.PDF", "a.svg"):
        result.save_chart(tmp_path / name)
    assert (tmp_path / "a.svg").read_text(encoding="utf-8") == result.to_chart()
    with Image.open(tmp_path / "a.png") as image:
        assert image.width == 3.5 * 300 == pytest.approx(3.5 * image.info["dpi"][0], abs=0.1)
        colors = {color for _, color in image.convert("RGB").getcolors(10**6)}
        assert (0x00, 0x72, 0xB2) in colors and (0xD5, 0x5E, 0x00) not in colors
        # Text that took no heed of its anchor would run off the right edge.
        rim = image.convert("L").crop((image.width - 3, 0, image.width, image.height))
        assert rim.getextrema() == (255, 255)
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert pdf == (tmp_path / "b.PDF").read_bytes() and b"/Type3" not in pdf
    assert re.search(rb"/MediaBox \[ 0 0 252\b", pdf)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(LayeredRoutingError, match="'plot' extra"):
        result.save_chart(tmp_path / "c.png")


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    files = [f"{kind}-{k}.json" for kind in ("local", "uniform", "odd") for k in range(7)]
    for file in files:
        Path(file).write_text("[[0, 10], [30, 20]]")

    def lines(*words):
        assert main(["compare", *words]) == 0
        return capsys.readouterr().out.splitlines()

    assert lines(files[0], "--summary")[1].split()[:4] == ["greedy", "1", "2", "100.00%"]
    assert len(lines(*files)) < 8 < 42 < len(lines(*files, "--no-summary"))
    lines(*files, "-o", "rows.txt", "--chart", "chart.pdf")
    assert len(Path("rows.txt").read_text().splitlines()) > 42
    assert Path("chart.pdf").read_bytes().startswith(b"%PDF")
    for pattern in ("local|uniform", r"(local|uniform)-\d"):
        rows = csv.DictReader(lines(*files, "--group-by", pattern, "--to", "csv"))
        assert [row["group"] for row in rows][::2] == ["local", "uniform", "other"]
    assert r"\toprule" in lines(*files, "--to", "tex")
    document = json.loads("\n".join(lines(*files, "--summary", "--json")))
    assert [row["wins"] for row in document["summary"]] == [0, 21] and len(document["rows"]) == 42
    for wrong in ("--summary --to svg", "--no-summary --to tex", "--group-by ("):
        assert main(["compare", files[0], *wrong.split()]) == 2
        assert len(capsys.readouterr().err.splitlines()) == 1
