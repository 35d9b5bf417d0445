"""One channel, from ports to routes.

`edges` reads the input into columns. `nets` groups edges that share ports, `trunks` turns nets into
spans and precedences, `doglegs` splits the spans that lie on cycles, and `crossings` orders nets.
`route` runs those steps around a strategy and returns a `routing`; `verify` judges one afresh.
"""
