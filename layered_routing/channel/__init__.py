"""One channel, from ports to routes.

`edges` reads the input into columns. `nets` says which edges share a trunk, and `trunks` turns that
into spans and precedences. `reorder` looks for another way where those need a dogleg, `doglegs`
splits what still lies on cycles, `jogs` finds them columns, and `crossings` orders nets. `plan`
runs a strategy on the result.

`exact` chooses the doglegs afresh in each of the `sections`, with `dogleg_model` for the solver and
the columns of `jog_room`.

`route` does all that for a caller's channel and returns a `routing`; `wires` does it for a gap of a
whole drawing. `verify` judges a routing afresh, with `false_paths`.
"""
