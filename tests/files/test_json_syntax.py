import copy
import json
import pickle
import re

import pytest

from layered_routing import Edge, LayeredRoutingError, Node, route_channel, route_graph
from layered_routing.files.json_syntax import check_nesting, json_text, parse_json
from layered_routing.support.limits import MAX_NESTING


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "the file is empty"),
        ('["NaN",\n NaN]', "^NaN is not a finite number"),
        ("[-Infinity]", "^-Infinity is not a finite number"),
        ('{"a": {"a": 1},\n"\\u0061": 2}', "the key 'a' appears twice .* as {'a': 1} and as 2"),
        ("[1,\n 2 3]", "line 2, column 4: not valid JSON: expecting ',' delimiter"),
        ("[1, 2,]", "a comma after the last item"),
        ("[1, [2", "the file ends too early"),
        ("// note\n[]", "comments are not allowed"),
        ("{'a': 1}", "double quotes"),
        (f"[{'9' * 5000}]", "a number has too many digits"),
        ("[" * 100_000, f"nested deeper than the limit of {MAX_NESTING}"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    with pytest.raises(LayeredRoutingError, match=message):
        parse_json(text)


def test_depth_counts_only_brackets_outside_strings():
    document = ["\\", '"' + "[" * 500, ""]
    for _ in range(MAX_NESTING - 1):
        document = {"]": document}
    assert parse_json(json.dumps(document)) == document
    with pytest.raises(LayeredRoutingError, match="nested deeper"):
        parse_json(json.dumps([document]))


def test_the_deepest_document_can_be_copied_pickled_and_written():
    document = {}
    for _ in range(MAX_NESTING - 1):
        document = {"in": document}
    check_nesting(document)
    assert parse_json(json_text(pickle.loads(pickle.dumps(copy.deepcopy(document))))) == document
    ring = []
    ring += [ring, ring]
    for deeper in ([document], ring):
        with pytest.raises(LayeredRoutingError, match="nested deeper"):
            check_nesting(deeper)


def test_one_item_a_line():
    document = {"tracks": 1, "edges": [{"points": [(0, 0), (0, 1.5)]}, {"id": "é"}], "none": []}
    assert json_text(document).splitlines() == [
        "{",
        '  "tracks": 1,',
        '  "edges": [',
        '    {"points": [[0, 0], [0, 1.5]]},',
        '    {"id": "é"}',
        "  ],",
        '  "none": []',
        "}",
    ]


def test_lone_surrogates_and_number_keys_survive_utf8():
    assert json.loads(json_text({1: ["\\\ud800"]}).encode()) == {"1": ["\\\ud800"]}


def test_nan_is_never_written():
    with pytest.raises(LayeredRoutingError, match="cannot be written as JSON"):
        json_text({"x": float("nan")})


def test_no_json_holds_a_negative_zero():
    nodes = [Node("a", -0.0, -0.0, 20, 20), Node("b", -10.0, -60.0, 20, 20)]
    drawing = route_graph(nodes, [Edge("a", "b")], direction="up", keep_nodes=True)
    for result in (drawing, route_channel([(-0.0, 5.0)])):
        assert "0.0" in (text := json.dumps(result.to_dict())) and not re.search(r"-0\.0\b", text)
    assert json_text({"at": [(-0.0, -0.05)], "name": "-0.0"}).count("-0.0") == 2
