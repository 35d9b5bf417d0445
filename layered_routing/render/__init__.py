"""SVG pictures. The only package that imports svgwrite, so import it only to draw."""
