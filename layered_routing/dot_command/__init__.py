"""``layered-dot``: Graphviz's dot, with our routes.

Graphviz itself checks the flags, reads each graph, says what is wrong with it and writes the
output, so all of that is as in dot. In between, `routing` fills in the positions. The command owns
its process, so it needs no worker, and it runs no other program, so it cannot call itself.
`agraph` makes pygraphviz call it.
"""

from .main import main

__all__ = ["main"]
