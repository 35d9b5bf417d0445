"""The JSON of the Eclipse Layout Kernel and elkjs, in and out.

A box is given by its top-left corner, relative to its parent's, and y grows downward. `options`
knows the spellings of the options, and `tree` the nesting and the coordinate systems. `shapes`,
`edges`, `labels`, `flow` and `settings` each read their part for `reading`. `arranging` and
`wishes` prepare a graph that ELK has not laid out, and `writing` puts a drawing back into a copy of
the document. `spacing` checks the new routes against the distances that the file states.
"""

from .reading import is_elk, read_elk

__all__ = ["is_elk", "read_elk"]
