"""The routing stage for a whole drawing. `stage` runs these steps in order:

`checks` vets the `model`; `layers` turns it into one `frame` and finds the layers; `sideways` draws
what needs no channel; `ports`, `corridors` and `labels` give each edge its course of stops on the
`grid`; `order` and `straighten` place the stops; `gaps` routes each channel; `stack` sets the
heights; and `trace` writes out the `drawing`.
"""
