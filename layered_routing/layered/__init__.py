"""The layered router: for nodes that lie in layers, each gap is a channel with tracks.

`driver` runs the `phases` on a `layout`, and `tracing` writes the result out. `components` splits a
drawing whose parts have layers of their own. The phases share `constraints`, which holds the
positions across the flow, `distances`, and `border_paths`. `trees` and `copies` find the regular
structure that alignment keeps.
"""

from .components import route_components
from .phases.layering import NoLayers, layers_of
from .routed import Routed

__all__ = ["NoLayers", "Routed", "layers_of", "route_components"]
