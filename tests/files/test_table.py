import csv
import io
import random

import pytest

from layered_routing import LayeredRoutingError
from layered_routing.files.table import parse_table


def ends(text):
    table = parse_table(text)
    columns = (table.index("source"), table.index("target")) if table.header else (0, 1)
    return list(zip(*map(table.column, columns)))


@pytest.mark.parametrize(
    "text",
    [
        "source,target\n007,NA\nNA,1e3",
        "007,NA\nNA,1e3\n",
        " To ; FROM \nNA ; 007\n1e3;NA\n",
        "Source ID\tnote\tTarget ID\n007\ta, b; c\tNA\nNA\t\t1e3\n",
        "sep=:\nsource:target\n007:NA\nNA:1e3\n",
        "Edges from here to there, May\n\nsource,target\n007,NA\n,\n\nNA,1e3,,\n",
        "Edges;;\n007;NA;\nNA;1e3;\n",
        ',source,target\n0,"007", "NA" \n1,NA,1e3\n',
        "# edges go from left to right, always\n007   NA # first\nNA\t 1e3\n",
        "# target source\nNA 007\n1e3 NA\n",
        "From city,To city\n007,NA\nNA,1e3\n",
        "child,parent\nNA,007\n1e3,NA\n",
        "| source | target |\n|---|---|\n| 007 | NA |\n| NA | 1e3 |\n",
    ],
)
def test_the_same_table_as_people_save_it(text):
    assert ends(text) == [("007", "NA"), ("NA", "1e3")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,5;2\n3;4,5", [("1,5", "2"), ("3", "4,5")]),
        ("1,5;2", [("1,5", "2")]),
        ("New York,Los Angeles", [("New York", "Los Angeles")]),
        ('"a b" "#c"', [("a b", "#c")]),
        ("#1,#2\n# a, note\n", [("#1", "#2")]),
        ("start,end\nstart,work", [("start", "end"), ("start", "work")]),
        ("source,a\na,sink", [("source", "a"), ("a", "sink")]),
        ("source,target\n", []),
    ],
)
def test_cells_that_could_mislead(text, expected):
    assert ends(text) == expected


def test_lines_count_through_cells_of_several_lines():
    table = parse_table('sep=,\nsource,target\n"a\nb",c\n\nd,e')
    assert [(row.line, row.cells) for row in table.rows] == [(3, ("a\nb", "c")), (6, ("d", "e"))]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_whatever_the_csv_module_writes(delimiter):
    chance = random.Random(1)
    rows = [
        tuple("x" + "".join(chance.choices('a ,;\t"\n#é', k=4)) + "y" for _ in "st")
        for _ in range(200)
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows([("from", "to"), *rows])
    assert ends(text.getvalue()) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n \n", "the file is empty"),
        ("source,goal\n1,2", "line 1: the header has no target column"),
        ("source,target\n1,5,2,5", "line 2: 4 cells under a header of 2"),
        ("source,target,Source\n1,2,3", "more than one source column"),
        ('source,target\n1,2\n"3,4\n5,6', "line 3: a quote is not closed"),
        ("a,b\nsource,target\nb,c", "line 1 looks like an edge, but line 2 like the header"),
        ("from,to\na,b\nfrom,to\nb,c", "line 3: the header is repeated"),
        ("a;b,c\nd;e,f", "either commas or semicolons"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(LayeredRoutingError, match=message):
        ends(text)


def test_the_edge_limit():
    assert len(parse_table("source,target\n" + "0,1\n" * 3, 3).rows) == 3
    with pytest.raises(LayeredRoutingError, match="limit of 3 edges"):
        parse_table("0,1\n" * 4, 3)
