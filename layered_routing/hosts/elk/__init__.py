"""The JSON of the Eclipse Layout Kernel and elkjs, in and out.

A box is given by its top-left corner, relative to its parent's, and y grows downward. `document`
knows the format's spellings, `shapes` reads nodes, `reading` the rest, and `writing` puts a drawing
back into a copy of the document.
"""

from .reading import is_elk, read_elk

__all__ = ["is_elk", "read_elk"]
