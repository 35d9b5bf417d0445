"""Drag the nodes, and only the edges that must change do: python examples/drag.py

Needs the `plot` extra.
"""

import warnings
from dataclasses import replace

import matplotlib.pyplot as plt

from layered_routing import Edge, LayeredRoutingWarning, Node, route_graph

PLACES = {
    "editor": (40, 40),
    "parser": (250, 20),
    "model": (230, 150),
    "undo": (20, 210),
    "router": (440, 110),
    "canvas": (400, 270),
    "files": (190, 310),
}
EDGES = [
    Edge("editor", "parser", label="text"),
    Edge("editor", "undo"),
    Edge("parser", "model"),
    Edge("undo", "model"),
    Edge("model", "router", label="boxes"),
    Edge("model", "files"),
    Edge("router", "canvas"),
    Edge("canvas", "editor", label="clicks"),
]


class Editor:
    def __init__(self, ax):
        self.ax, self.drawing, self.held = ax, None, None
        self.nodes = {name: Node(name, x, y, 80, 40) for name, (x, y) in PLACES.items()}
        ax.set(xlim=(-40, 580), ylim=(410, -40))
        ax.figure.canvas.mpl_connect("button_press_event", self.grab)
        ax.figure.canvas.mpl_connect("motion_notify_event", self.drag)
        ax.figure.canvas.mpl_connect("button_release_event", self.drop)
        self.redraw()

    def redraw(self):
        # In mid-drag nodes overlap, which is worth no warning here.
        with warnings.catch_warnings(action="ignore", category=LayeredRoutingWarning):
            self.drawing = route_graph(
                self.nodes.values(), EDGES, keep_nodes=True, sides="all", previous=self.drawing
            )
        for artist in [*self.ax.collections, *self.ax.texts]:
            artist.remove()
        self.drawing.plot(self.ax)
        self.ax.figure.canvas.draw_idle()

    def grab(self, event):
        for node in self.nodes.values() if event.inaxes else ():
            dx, dy = event.xdata - node.x, event.ydata - node.y
            if 0 <= dx <= node.width and 0 <= dy <= node.height:
                self.held = node.id, dx, dy

    def drag(self, event):
        if self.held and event.inaxes:
            name, dx, dy = self.held
            self.nodes[name] = replace(self.nodes[name], x=event.xdata - dx, y=event.ydata - dy)
            self.redraw()

    def drop(self, event):
        self.held = None


if __name__ == "__main__":
    editor = Editor(plt.subplots(layout="tight")[1])
    plt.show()
