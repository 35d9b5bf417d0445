"""Where the nodes go. Nothing here routes.

`dot` has Graphviz rank the nodes, and `ordering` has it order their `skeleton`. `positions` takes a
caller's, with `spreading` where they do not fit, and `resuming` those of the previous drawing.
`enclosing` gives clusters their boxes. Where the stage places a nested graph level by level,
`terminals` and `strips` find the places of the ports, and `border` the box.
"""
