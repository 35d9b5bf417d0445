"""Graphviz's C library and the process that it runs in. Nothing here knows of drawings.

`cgraph` binds the library, `worker` is the process, and `library` sends jobs to it.
"""
