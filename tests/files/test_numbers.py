import pytest

from layered_routing import LayeredRoutingError
from layered_routing.files.numbers import as_number, decimal_mark, is_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007", 7),
        (" +3 ", 3),
        ("−2", -2),
        ("1e3", 1000.0),
        (".5", 0.5),
        ("1.250", 1.25),
        ("0,125", 0.125),
        ("1,5E-1", 0.15),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234,567", 1234567),
        ("1\u202f234", 1234),
    ],
)
def test_spellings(text, expected):
    found = as_number(text, "x")
    assert (found, type(found)) == (expected, type(expected))


@pytest.mark.parametrize("value", ["", "1_000", "0x10", "1 2", "1,2,3", "5 mm", None, True, [1]])
def test_what_is_no_number(value):
    assert not is_number(value)
    with pytest.raises(LayeredRoutingError, match="x must be a number"):
        as_number(value, "x")


@pytest.mark.parametrize("text", ["NaN", "-inf", "1e999", pytest.param("9" * 5000, id="long")])
def test_what_is_not_finite(text):
    with pytest.raises(LayeredRoutingError, match="x must be finite"):
        as_number(text, "x")


@pytest.mark.parametrize(
    ("cells", "delimiter", "expected"),
    [
        (["1,250"], ";", 1.25),
        (["1.250"], ",", 1.25),
        (["1.250", "0.5"], ";", 1.25),
        (["1.250", "0,5"], ";", 1250),
        (["1,250", "0.5"], ",", 1250),
        (["1,250", "0,5"], "\t", 1.25),
    ],
)
def test_the_table_settles_two_readings(cells, delimiter, expected):
    assert as_number(cells[0], "x", decimal_mark(cells, delimiter)) == expected


@pytest.mark.parametrize(
    ("cells", "delimiter"), [(["1.250"], ";"), (["1,250"], "\t"), (["1,250", "0,5", "0.5"], ";")]
)
def test_two_readings_that_nothing_settles(cells, delimiter):
    with pytest.raises(LayeredRoutingError, match=r"could mean 1\.25 or 1250"):
        as_number(cells[0], "x", decimal_mark(cells, delimiter))
