import csv
import json
import sys
from pathlib import Path

import pytest

from layered_routing import compare, comparison, draw
from layered_routing.cli import main

SAMPLES = Path(__file__).parents[2] / "samples"
CHANNEL, GRAPH = str(SAMPLES / "channel.json"), str(SAMPLES / "build.graphml")


def test_draw_passes_its_options_on(capsys):
    assert (
        main(["draw", GRAPH, "--direction", "left", "--node-size", "70x40", "--merge-ports"]) == 0
    )
    expected = draw(GRAPH, "left", node_size=(70, 40), merge_ports=True).to_dict()
    assert json.loads(capsys.readouterr().out) == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([GRAPH, "--node-size", "60"], "a size such as 60x30"),
        ([GRAPH, "--to", "elk"], "this graph can be written as json, svg, png, pdf or drawio"),
        (["missing.graphml"], "missing.graphml"),
    ],
)
def test_a_refusal_is_one_line_and_spares_the_output(arguments, cause, tmp_path, capsys):
    output = tmp_path / "old.svg"
    output.write_text("mine")
    assert main(["draw", *arguments, "-o", str(output)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert output.read_text() == "mine"


@pytest.mark.parametrize("buses", [False, True])
def test_compare_totals_channels_and_graphs(buses, capsys):
    assert main(["compare", CHANNEL, GRAPH, "--json", *["--buses"] * buses]) == 0
    out, err = capsys.readouterr()
    totals = json.loads(out)["totals"]
    assert totals["compact"]["tracks"] == 4 + draw(GRAPH, buses=buses).tracks
    assert totals["greedy"]["tracks"] == 6 + draw(GRAPH, strategy="greedy", buses=buses).tracks
    assert totals["greedy"]["gap"] == totals["greedy"]["tracks"] - totals["compact"]["tracks"]
    assert err == ""


def test_the_table_ends_in_totals(capsys):
    assert main(["compare", CHANNEL, "--strategy", "greedy,exact"]) == 0
    rows = [line.split()[:5] for line in capsys.readouterr().out.splitlines()[-2:]]
    assert rows == [["total", "greedy", "6", "4", "2"], ["total", "exact", "4", "4", "0"]]


def test_no_csv_cell_starts_a_formula():
    rows = list(csv.DictReader(compare({"=1+1": [(0, 1)]}, ["compact"]).to_csv().splitlines()))
    assert [(row["name"], row["tracks"]) for row in rows] == [("'=1+1", "1"), ("total", "1")]


def test_numbers_can_be_node_names(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("1,2\n2,3\n")
    assert compare(path).totals["compact"].tracks == 2
    assert compare(path, as_graphs=True).totals["compact"].tracks == 0


def test_a_channel_with_a_slip_does_not_pass_for_a_graph(tmp_path, capsys):
    path = tmp_path / "edges.csv"
    path.write_text("source,target\n1,2\nn/a,3\n")
    assert main(["compare", str(path)]) == 2
    assert "line 3: source" in capsys.readouterr().err


def test_progress_shows_on_a_terminal_and_ctrl_c_clears_it(monkeypatch, capsys):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(comparison.run, "draw", interrupt)
    assert main(["compare", CHANNEL, GRAPH]) == 130
    out, err = capsys.readouterr()
    assert (out, "2/2" in err, err.endswith("\r\x1b[Kinterrupted\n")) == ("", True, True)
