"""The routing stage for a whole drawing. `stage` runs these steps in order:

- `checks` vets the `model`, and `layers` turns it into one `frame` and finds the layers, if need be
  for separate `islands`;
- `sideways` draws what needs no channel;
- `ports`, `corridors` and `labels` give each other edge its course of stops on the `grid`;
- `order`, `untangle` and `straighten` place the stops;
- `gaps` routes each channel, and `stack` sets the heights;
- `trace` writes out the `drawing`.
"""
