"""Pictures: as SVG, through matplotlib, or for draw.io.

`options` holds what a caller asks for, `palette` the colours of the themes, and `coloring` gives
each part of a drawing its colour. `drawing` and `channel` paint on a `Surface`, which is the SVG
`canvas` or a `plot`. No other package imports svgwrite or matplotlib.
"""
