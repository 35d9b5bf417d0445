import subprocess
import sys
from io import BytesIO
from pathlib import Path

import matplotlib
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from layered_routing import LayeredRoutingError, Node, draw
from layered_routing.render import plot
from tests.render import by_hand

ROOT = Path(__file__).parents[2]


def plotted(drawing, inches=6):
    ax = FigureCanvasAgg(Figure((inches, inches))).figure.add_subplot()
    assert drawing.plot(ax) is ax
    return ax


def seen(ax):
    """The colour at a point of the data."""
    ax.figure.canvas.draw()
    image = Image.frombytes("RGBA", ax.figure.canvas.get_width_height(), bytes(pixels(ax)))

    def color(*point):
        x, y = ax.transData.transform(point)
        return image.getpixel((int(x), int(image.height - y)))[:3]

    return color


def pixels(ax):
    return ax.figure.canvas.buffer_rgba()


def text_boxes(ax):
    ax.figure.canvas.draw()
    return [text.get_window_extent().transformed(ax.transData.inverted()) for text in ax.texts]


def test_the_parts_lie_at_their_coordinates_in_the_colours_of_the_svg():
    ax = plotted(by_hand.nested(), 10)
    color = seen(ax)
    assert ax.yaxis_inverted() and ax.get_aspect() == 1
    assert color(65, 5) == color(265, 150) == (0xEE, 0xF4, 0xFB)
    assert color(65, 135) == (20, 40, 120)
    assert color(261, 131) == (255, 255, 255)
    assert color(235, 150) == color(255, 150) == (0, 0xA0, 0)
    assert color(62, 262) == color(110, 217) == (0xF9, 0xF9, 0xF7)
    assert color(45, 185) == (0xF2, 0xF2, 0xEE)
    assert color(110, 200) == color(109, 36) == (0x4D, 0x58, 0x66)
    # Five units of ink, then three of none.
    assert [color(x, 15) == (255, 255, 255) for x in (162, 166.5, 170, 174.5)] == [0, 1, 0, 1]


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("Tomato", (255, 99, 71)),
        ("#0f08", (119, 255, 119)),
        ("rgb(100%, 0%, 20%)", (255, 0, 51)),
        ("hsl(240, 100%, 50%)", (0, 0, 255)),
        ("transparent", (255, 255, 255)),
        ("nosuchcolour", (0xEE, 0xF4, 0xFB)),
        ("rgb(1, 2)  ", (0xEE, 0xF4, 0xFB)),
    ],
)
def test_colours_mean_what_they_do_in_css(written, shown):
    drawing = by_hand.drawing([Node("", 0, 0, 60, 30, fillcolor=written)])
    assert seen(plotted(drawing, 1))(30, 15) == pytest.approx(shown, abs=1)


def test_hebrew_reads_from_right_to_left():
    # The first letter, lamed, is the only one that rises above the others.
    ax = plotted(by_hand.drawing([Node("a", 0, 0, 60, 30, label="\u05dc" + "\u05d7" * 4)]))
    color = seen(ax)
    inside = [(x / 4, y / 4) for y in range(4 * 4, 4 * 26) for x in range(4 * 8, 4 * 52)]
    highest_x, _ = next(point for point in inside if max(color(*point)) < 128)
    assert highest_x > 36


def test_text_is_literal_and_keeps_its_size_in_the_data_on_resize_and_zoom():
    ax = plotted(by_hand.drawing([Node("a", 0, 0, 60, 30, label="WW$x^$WW")]), 4)
    (first,) = text_boxes(ax)
    assert 0 < first.xmin < 6 and 54 < first.xmax < 60 and 0 < first.ymin < first.ymax < 30
    ax.figure.set_size_inches(9, 9)
    assert text_boxes(ax)[0].extents == pytest.approx(first.extents, abs=1.5)
    ax.set(xlim=(29, 31), ylim=(16, 14))
    assert text_boxes(ax)[0].extents == pytest.approx(first.extents, abs=1.5)
    ax.set(xlim=(29.99, 30.01), ylim=(15.01, 14.99))
    assert seen(ax)(30, 15) == (0xEE, 0xF4, 0xFB)


def test_lines_keep_their_width_in_the_data_and_fixed_limits_stay():
    ax = plotted(by_hand.nested(), 3)
    ax.set(xlim=(105, 115), ylim=(205, 195))
    by_hand.nested().plot(ax)
    color = seen(ax)
    assert color(110.5, 200) == (0x4D, 0x58, 0x66) != color(110.8, 200)
    assert (ax.get_xlim(), ax.get_ylim()) == ((105, 115), (205, 195))


def test_without_axes_it_makes_a_figure_of_its_own():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    first, second = by_hand.nested().plot(), by_hand.drawing().plot()
    assert first.figure is not second.figure
    assert seen(first)(65, 135) == (20, 40, 120)
    pyplot.close(first.figure), pyplot.close(second.figure)
    with pytest.raises(LayeredRoutingError, match="ax must be matplotlib Axes"):
        by_hand.nested().plot(first.figure)


def test_a_png_has_two_pixels_to_the_unit(tmp_path):
    by_hand.nested().save(tmp_path / "nested.png")
    with Image.open(tmp_path / "nested.png") as image:
        assert image.size == (2 * (300 + 28), 2 * (320 + 28))
        assert image.getpixel((2 * (65 - 6), 2 * (135 + 14))) == (20, 40, 120, 255)


@pytest.mark.parametrize(("x", "y"), [(1e9, 0), (0, 1e6), (1e5, 1e5)])
def test_a_huge_png_is_bounded(x, y, monkeypatch):
    monkeypatch.setattr(plot, "_MOST_PIXELS", 250_000)
    huge = by_hand.drawing([Node("a", 0, 0, 60, 30), Node("b", x, y, 60, 30)])
    width, height = Image.open(BytesIO(huge.export("png"))).size
    assert 490 < max(width, height) <= 16_001 and width * height < 270_000


@pytest.mark.parametrize(("format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_bytes_depend_on_neither_the_time_nor_the_callers_style(format, start, monkeypatch):
    content = by_hand.nested().export(format)
    assert content.startswith(start)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    style = {"savefig.bbox": "tight", "savefig.dpi": 30, "figure.facecolor": "black"}
    style |= {"font.size": 30, "font.weight": "bold", "text.usetex": True, "text.color": "red"}
    with matplotlib.rc_context(style):
        assert by_hand.nested().export(format) == content


def test_svg_needs_no_matplotlib_and_png_and_pdf_no_pyplot():
    program = """
import sys
from tests.render.by_hand import nested
nested().to_svg()
assert "matplotlib" not in sys.modules
import matplotlib
before = repr(dict.items(matplotlib.rcParams))
nested().export("png"), nested().export("pdf")
assert "matplotlib.pyplot" not in sys.modules and repr(dict.items(matplotlib.rcParams)) == before
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_without_the_extra_only_graphviz_renders(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for call in (by_hand.nested().plot, lambda: by_hand.nested().export("pdf")):
        with pytest.raises(LayeredRoutingError, match="needs the 'plot' extra"):
            call()
    assert draw(ROOT / "samples" / "decision.gv").export("png").startswith(b"\x89PNG")


def test_text_under_one_point_is_still_in_a_pdf_and_in_a_fine_png():
    def figure(label):
        nodes = [Node("a", 0, 0, 60, 30, label=label), Node("b", 3000, 0, 60, 30, label="")]
        return plotted(by_hand.drawing(nodes), 2).figure

    def saved(label, format):
        figure(label).savefig(file := BytesIO(), format=format, dpi=600)
        return file.getvalue()

    assert len(saved("Some text", "pdf")) > len(saved("", "pdf")) + 500
    assert saved("Some text", "png") != saved("", "png")
