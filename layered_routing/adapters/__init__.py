"""One module for each host or file format, with both its reading and its writing.

`detect` recognises the input. Every adapter ends in a `PlacedGraph`: hosts with a layout of their
own make one directly, and plain graphs go through a `record`, then `positions` or `dot_placement`.
"""
