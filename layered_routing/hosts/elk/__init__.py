"""The JSON of the Eclipse Layout Kernel and elkjs, in and out.

A box is given by its top-left corner, relative to its parent's, and y grows downward. `options`
knows the spellings of the options, and `tree` the nesting and the coordinate systems. `shapes`,
`edges`, `labels`, `flow` and `settings` each read their part for `reading`, and `writing` puts a
drawing back into a copy of the document. `spacing` holds new routes to what the file states.

`arranging` prepares a graph that ELK has not laid out: its `wishes`, its `clusters` and its
`leaves`, with their `ports` and `node_labels`. Once it is placed, `port_order` has the last word.
"""

from .reading import is_elk, read_elk

__all__ = ["is_elk", "read_elk"]
