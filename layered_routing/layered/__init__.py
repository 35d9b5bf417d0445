"""The layered router: for nodes that lie in layers, each gap is a channel with tracks.

It takes a layering, or gets one by `deriving` it from the positions. `driver` runs the `phases` on
a `layout`, and `tracing` writes the result out. `components` splits a drawing whose parts have
layers of their own. The phases share `constraints`, which holds the positions across the flow,
`distances`, `trunks` and `border_paths`. `trees` and `copies` find the regular structure that
alignment keeps.
"""

from .components import route_components
from .deriving import NoLayers, layering_of
from .routed import Routed

__all__ = ["NoLayers", "Routed", "layering_of", "route_components"]
