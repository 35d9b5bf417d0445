"""Pictures, as SVG or through matplotlib. No other package imports svgwrite or matplotlib."""
