"""The one way in and the one way out: bytes, text and syntax, with no knowledge of graphs.

`source` turns a path into text, by way of `decoding`, and `output` writes. `json_syntax`,
`xml_syntax` and `table`, with its `rows` and `numbers`, parse that text and name the line of a
fault; the reader that calls them adds the file's name::

    with located(source.name):
        document = parse_json(source.text)
"""
