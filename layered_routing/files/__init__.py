"""The one way in and the one way out: bytes, text and syntax, with no knowledge of graphs.

`read_source` turns a path into text. The ``parse_`` functions take that text and name the line
of a fault; the reader that calls them adds the file's name::

    with located(source.name):
        document = parse_json(source.text)
"""

from typing import TYPE_CHECKING

from ..support.lazy import lazy_names

if TYPE_CHECKING:
    from .json_syntax import check_nesting, json_text, parse_json
    from .numbers import as_length, as_number, is_number
    from .output import check_writable, csv_text, write_output
    from .source import Source, read_source
    from .stored import stored_kind
    from .table import Table, parse_table
    from .xml_syntax import Element, parse_xml
else:
    __getattr__ = lazy_names(
        __name__,
        {
            "json_syntax": ["check_nesting", "json_text", "parse_json"],
            "numbers": ["as_length", "as_number", "is_number"],
            "output": ["check_writable", "csv_text", "write_output"],
            "source": ["Source", "read_source"],
            "stored": ["stored_kind"],
            "table": ["Table", "parse_table"],
            "xml_syntax": ["Element", "parse_xml"],
        },
    )

__all__ = [
    "Element",
    "Source",
    "Table",
    "as_length",
    "as_number",
    "check_nesting",
    "check_writable",
    "csv_text",
    "is_number",
    "json_text",
    "parse_json",
    "parse_table",
    "parse_xml",
    "read_source",
    "stored_kind",
    "write_output",
]
