import pytest

from layered_routing import LayeredRoutingError
from layered_routing.files.xml_syntax import Element, parse_xml


def test_tree_with_lines():
    root = parse_xml(
        '\n<?xml version="1.0" encoding="UTF-16"?>\n<y:a k="&lt;é">x<!-- &c; -->\n'
        "<b><![CDATA[&d;]]></b>&#65;</y:a>"
    )
    assert root == Element("a", {"k": "<é"}, 3, "x\nA", [Element("b", {}, 4, "&d;")])


def test_an_external_dtd_is_not_read(tmp_path):
    dtd = tmp_path / "a.dtd"
    dtd.write_text("this would be a syntax error")
    assert parse_xml(f'<!DOCTYPE a SYSTEM "{dtd.as_uri()}"><a/>').tag == "a"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [\n<!ENTITY x "xx">]><a>&x;</a>', "line 2: the entity 'x' is not expanded"),
        ('<!DOCTYPE a SYSTEM "a.dtd">\n<a id="Zo&euml;"/>', "line 2: the entity 'euml'"),
        ("\n<a>\n</b>", "line 3, column 3: not valid XML: mismatched tag"),
        ("<a><b/>", "the file ends too early"),
        ("<a>" * 301, "line 1: nested deeper than the limit"),
        ("", "the file is empty"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(LayeredRoutingError, match=message):
        parse_xml(text)
