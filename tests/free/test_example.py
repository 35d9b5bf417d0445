import runpy
from pathlib import Path

import pytest

from tests.free.placements import flaws

pytest.importorskip("matplotlib")


def test_the_mouse_drags_a_node_and_its_edges():
    from matplotlib.backend_bases import MouseEvent
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    canvas = FigureCanvasAgg(Figure())
    ax = canvas.figure.subplots()
    editor = runpy.run_path(Path(__file__).parents[2] / "examples" / "drag.py")["Editor"](ax)
    before, artists = editor.drawing, len(ax.get_children())

    def mouse(kind, x, y):
        event = MouseEvent(f"{kind}_event", canvas, *ax.transData.transform((x, y)), button=1)
        canvas.callbacks.process(event.name, event)

    mouse("button_press", 200, 320)
    mouse("motion_notify", 260, 170)  # over another node
    mouse("motion_notify", 110, 330)
    mouse("button_release", 110, 330)
    mouse("motion_notify", 300, 300)

    after = editor.drawing
    assert (after.nodes["files"].x, after.nodes["files"].y) == pytest.approx((100, 320), abs=2)
    assert after.route("model", "files") != before.route("model", "files")
    assert after.route("editor", "parser") == before.route("editor", "parser")
    assert (flaws(after), len(ax.get_children())) == ([], artists)
