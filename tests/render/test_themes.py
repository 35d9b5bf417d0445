"""Themes and backgrounds, judged by the pixels that a browser and matplotlib show."""

import json
import warnings
from io import BytesIO
from pathlib import Path

import networkx as nx
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import CSS4_COLORS, to_rgba
from matplotlib.figure import Figure
from PIL import Image, ImageChops

from layered_routing import LayeredRoutingError, LayeredRoutingWarning, Node, draw, route_channel
from layered_routing.cli import main
from layered_routing.render.colors import rgba
from tests.render import by_hand
from tests.render.test_pictures import having
from tests.render.test_plot import seen
from tests.render.test_pointing import CHROMIUM, Browser

SAMPLES = Path(__file__).parents[2] / "samples"
MARGIN = 14
DOT = """digraph { label=Title; node [shape=box]
  subgraph cluster_a { label=Plain; a; b [style=filled] }
  subgraph cluster_b { label=Pastel; bgcolor=lightyellow
    subgraph cluster_c { label=Within; c }
    d [style=filled color=pink] }
  e [fontcolor=navy shape=plaintext]; p [shape=point]
  t [shape=plain label=<<table>
    <tr><td bgcolor="lightblue">top</td></tr><tr><td>low</td></tr></table>>]
  a -> b [label=usual]; b -> e [label=stated fontcolor=black]; c -> d [label=in]
  d -> t [headlabel=end]; a -> p [color=red]
}"""


def colored(**whole):
    graph = nx.DiGraph(title="Title", **whole)
    graph.add_node("pale", fillcolor="lightyellow")
    graph.add_node("deep", fillcolor="darkslategray")
    graph.add_node("glass", fillcolor="#ffffff20")
    graph.add_node("bare", fillcolor="none", fontcolor="navy")
    graph.add_node("black", fontcolor="black")
    graph.add_node("white", fontcolor="white")
    graph.add_edge("usual", "pale", label="usual")
    graph.add_edge("pale", "deep", label="black", fontcolor="black")
    graph.add_edge("glass", "bare", label="white", fontcolor="white")
    return draw(graph, clusters={"Outer": ["Inner", "glass"], "Inner": ["black", "white"]})


RESULTS = {
    "colours": colored,
    "pool": by_hand.pool,
    "channel": lambda: route_channel([(0, 40), (0, 25), (30, 5), (50, 50)]),
    "DOT": lambda: draw(DOT),
}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.process.communicate(timeout=30)


def shown(browser, svg, scheme="light", css=""):
    features = [{"name": "prefers-color-scheme", "value": scheme}]
    browser.ask("Emulation.setEmulatedMedia", features=features)
    style = f"<style>body {{ margin: 0; background: white }} {css}</style>"
    browser.show(style + svg[svg.index("<svg") :])
    return browser.picture(790, 430)


def png(result, **options):
    return Image.open(BytesIO(result.export("png", **options))).convert("RGBA")


def luminance(color):
    linear = [c / 3294.6 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in color[:3]]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def ratio(first, second):
    low, high = sorted(map(luminance, (first, second)))
    return (high + 0.05) / (low + 0.05)


@pytest.mark.parametrize("name", RESULTS)
def test_auto_is_the_theme_that_the_browser_asks_for(name, browser):
    result = RESULTS[name]()
    auto, pictures = result.to_svg(theme="auto"), {}
    for theme in ("light", "dark"):
        pictures[theme] = shown(browser, result.to_svg(theme=theme))
        assert not ImageChops.difference(pictures[theme], shown(browser, auto, theme)).getbbox()
    assert luminance(pictures["dark"].getpixel((2, 2))) < 0.02
    assert pictures["light"].getpixel((2, 2)) == (255, 255, 255)


@pytest.mark.parametrize("name", RESULTS)
def test_auto_is_light_outside_a_browser(name):
    resvg, result = pytest.importorskip("resvg_py"), RESULTS[name]()
    light, auto = (result.to_svg(theme=theme) for theme in ("light", "auto"))
    assert resvg.svg_to_bytes(svg_string=auto, dpi=72) == resvg.svg_to_bytes(
        svg_string=light, dpi=72
    )
    assert light == result.to_svg()


def test_any_rule_of_the_page_overrides_the_dark_colours(browser):
    picture = shown(browser, colored().to_svg(theme="auto"), "dark", "rect { fill: lime }")
    assert picture.getpixel((2, 2)) == (0, 255, 0)


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {"theme": "dark"}) for name in RESULTS]
    + [("colours", {"background": color}) for color in ("white", "black", "gray", "#0008")]
    + [("colours", {"theme": "dark", "background": "ivory"}), ("DOT", {"background": "navy"})],
)
def test_all_text_can_be_read(name, options, browser):
    ground = shown(browser, RESULTS[name]().to_svg(**options), css="text { opacity: 0 }")
    texts = browser.evaluate(
        """[...document.querySelectorAll("text")].map((text) => {
             const {x, y, width, height} = text.getBoundingClientRect();
             const color = getComputedStyle(text).fill.match(/\\d+/g).map(Number);
             return [text.textContent, color, [x + width / 5, y + height / 2]]; })"""
    )
    ratios = [(text, ratio(color, ground.getpixel(tuple(at)))) for text, color, at in texts]
    assert len(ratios) > 5 and [(text, r) for text, r in ratios if r < 3.5] == []


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_stated_colours_are_kept(theme):
    svg = colored().to_svg(theme=theme)
    assert [node.get("fill") for node in having(svg, "node")[:2]] == [
        "lightyellow",
        "darkslategray",
    ]
    assert {"navy", "black", "white"} <= {text.get("fill") for text in having(svg, "label")}
    svg = draw(DOT).to_svg(theme=theme)
    for stated in ('fill="pink"', 'fill="lightyellow"', 'fill="navy"', 'stroke="red"'):
        assert stated in svg


def test_a_stated_line_that_would_vanish_gets_a_rim(browser):
    drawing = by_hand.drawing(routes=[by_hand.route("a", "b", (0, 0), (0, 60), color="black")])
    assert not having(drawing.to_svg(), "casing")
    assert having(drawing.to_svg(theme="dark"), "edge")[0].get("color") == "black"
    for image in (
        png(drawing, theme="dark", scale=1),
        shown(browser, drawing.to_svg(theme="auto"), "dark"),
    ):
        assert max(ratio(image.getpixel((x, 30)), image.getpixel((2, 2))) for x in range(30)) > 3


def test_in_dot_a_black_line_is_the_default_and_another_dark_one_gets_a_warning():
    assert "black" not in draw("digraph { a -> b [color=black] }").to_svg(theme="dark")
    for format in ("svg", "drawio"):
        with pytest.warns(LayeredRoutingWarning, match="'navy', which can hardly be seen"):
            draw("graph { a -- b [color=navy] }").export(format, theme="dark")


@pytest.mark.parametrize("options", [{}, {"theme": "dark"}, {"background": "teal"}])
def test_bands_and_clusters_are_quietly_shaded_under_the_edges(options, browser):
    pool = by_hand.pool()
    spots = {"lane": (40, 240), "shaded": (160, 240), "heading": (30, 12), "side": (12, 240)}
    spots |= {"cluster": (250, 225), "corner": (12, 12)}
    for image in (png(pool, scale=1, **options), shown(browser, pool.to_svg(**options))):
        at = {name: image.getpixel((x + MARGIN, y + MARGIN))[:3] for name, (x, y) in spots.items()}
        assert at["lane"] == at["corner"] and at["heading"] == at["side"]
        assert 1 < ratio(at["lane"], at["shaded"]) < ratio(at["lane"], at["heading"]) < 1.4
        assert at["cluster"] not in (at["lane"], at["shaded"])
        assert ratio(image.getpixel((160 + MARGIN, 205 + MARGIN)), at["shaded"]) > 1.5
        assert image.getpixel((260 + MARGIN, 130 + MARGIN))[:3] != at["shaded"]


def test_the_title_of_a_flat_band_reads_upward_within_its_heading(browser):
    pool = by_hand.pool(lanes=False)
    for image in (png(pool, scale=1), shown(browser, pool.to_svg())):
        strip = image.convert("L").crop((MARGIN - 9, MARGIN + 2, MARGIN + 36, MARGIN + 100))
        left, top, right, bottom = strip.point(lambda value: 255 if value < 150 else 0).getbbox()
        assert 9 < left < right < 33 and bottom - top > 2 * (right - left)


def test_nested_clusters_grow_lighter_in_the_dark():
    image = png(by_hand.nested(), theme="dark", scale=1)
    spots = (250, 300), (30, 300), (45, 185)
    page, outer, inner = (luminance(image.getpixel((x - 6, y + MARGIN))) for x, y in spots)
    assert page < outer < inner < 0.05


@pytest.mark.parametrize("name", RESULTS)
def test_the_background_and_the_scale_of_a_png(name):
    result = RESULTS[name]()
    clear, tinted = (
        png(result, background="none", scale=1),
        png(result, background="ivory", scale=3),
    )
    assert (clear.getpixel((1, 1))[3], tinted.getpixel((1, 1))) == (0, (255, 255, 240, 255))
    assert tinted.size == pytest.approx((3 * clear.width, 3 * clear.height), abs=3)
    assert result.export("pdf", theme="dark") != result.export("pdf")


def test_none_shows_the_page_behind_an_svg(browser):
    for make in RESULTS.values():
        svg = make().to_svg(theme="auto", background="none")
        assert shown(browser, svg, "dark", "body { background: red }").getpixel((2, 2)) == (
            255,
            0,
            0,
        )


def test_the_callers_axes_get_a_background_only_on_request():
    def ground(**options):
        ax = FigureCanvasAgg(Figure((2, 2), facecolor="red")).figure.add_subplot()
        return seen(by_hand.nested().plot(ax, **options))(280, 280)

    assert ground() == ground(theme="dark", background="none") == (255, 0, 0)
    assert luminance(ground(theme="dark")) < 0.02


def test_a_graphs_looks_are_its_defaults_and_are_stored(tmp_path):
    graph = nx.DiGraph([("a", "b", {"label": "e"})], bgcolor="black", fontcolor="gold", fontsize=20)
    graph.add_node("own", fontcolor="cyan", fontsize=9)
    graph.add_node("pale", fillcolor="yellow")
    nx.write_graphml(graph, tmp_path / "g.graphml")
    drawing = draw(graph)
    stored = json.loads(drawing.export("json"))
    for given in (graph, tmp_path / "g.graphml", nx.node_link_data(graph, edges="edges"), stored):
        svg = draw(given).to_svg()
        texts = {
            text.text: (text.get("fill"), text.get("font-size")) for text in having(svg, "label")
        }
        assert texts["a"] == texts["e"] == ("gold", "20") and texts["own"] == ("cyan", "9")
        assert texts["pale"] == ("#27313d", "20")
        assert having(svg, "background")[0].get("fill") == "black"
    assert having(drawing.to_svg(background="navy"), "background")[0].get("fill") == "navy"


def test_what_has_no_effect_on_dot_is_not_passed_over():
    drawing = draw("digraph { bgcolor=white; a -> b }")
    with pytest.warns(LayeredRoutingWarning, match="states a light bgcolor"):
        drawing.to_svg(theme="dark")
    with pytest.warns(LayeredRoutingWarning, match="only to pictures"):
        assert drawing.export("dot", theme="dark") == drawing.export("dot")
    with warnings.catch_warnings(action="error"):
        assert 'stroke="black"' not in drawing.to_svg(theme="dark", background="none")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"theme": "night"}, "theme must be"),
        ({"background": "url(#x)"}, "background must be a CSS colour"),
        ({"scale": 0}, "scale must be"),
        ({"scale": 500}, "at scale 500 the PNG would have"),
    ],
)
def test_bad_options_are_refused(options, cause):
    for result in (by_hand.nested(), route_channel([(0, 9)]), draw("graph { a -- b }")):
        with pytest.raises(LayeredRoutingError, match=cause):
            result.export("png", **options)


@pytest.mark.parametrize(("command", "sample"), [("draw", "team.csv"), ("route", "channel.csv")])
def test_the_commands_have_the_flags(command, sample, tmp_path):
    def written(*flags):
        assert main([command, str(SAMPLES / sample), "-o", str(tmp_path / "a.png"), *flags]) == 0
        return Image.open(BytesIO((tmp_path / "a.png").read_bytes()))

    dark, clear = written("--theme", "dark"), written("--background", "none", "--scale", "1")
    assert luminance(dark.getpixel((1, 1))) < 0.02 and clear.getpixel((1, 1))[3] == 0
    assert dark.width == pytest.approx(2 * clear.width, abs=1)


COLORS = [
    *(
        "none",
        "None",
        "transparent",
        "RebeccaPurple",
        "currentColor",
        "nonsense",
        "#0f08",
        "#12345",
    ),
    *("hsl(120deg 100% 25%)", "hsl(-0.25turn 80% 40% / 50%)", "hsl(2rad, 90%, 40%)"),
    *("hsla(300grad 100 30)", "rgb(1e2 -5 +300)", "rgb(50% none 20% / .5)", "rgb(1 2)"),
]


def test_a_colour_is_what_css_says_in_both_svg_and_png(browser):
    nodes, routes = [], []
    for k, color in enumerate(COLORS):
        x = 30 * k
        nodes.append(Node(k, x, 0, 24, 24, label="", fillcolor=color, color=color, penwidth=6))
        routes.append(by_hand.route(k, k, (x + 12, 40), (x + 12, 90), color=color, width=6))
    drawing = by_hand.drawing(nodes, routes)
    ours, in_browser = png(drawing, scale=1), shown(browser, drawing.to_svg())
    for k, color in enumerate(COLORS):
        for spot in ((30 * k + 12 + MARGIN, y + MARGIN) for y in (-2, 12, 50)):
            assert ours.getpixel(spot)[:3] == pytest.approx(in_browser.getpixel(spot), abs=2), color
    known = [color for color in COLORS if rgba(color) and color.lower() != "none"]
    swatches = "".join(
        f'<rect x="{9 * k}" width="9" height="9" fill="{c}"/>' for k, c in enumerate(known)
    )
    wanted = shown(browser, f"<svg>{swatches}</svg>")
    assert len(known) == 9
    for k, color in enumerate(known):
        found = ours.getpixel((30 * COLORS.index(color) + 12 + MARGIN, 12 + MARGIN))[:3]
        assert found == pytest.approx(wanted.getpixel((9 * k + 4, 4)), abs=2), color


def test_every_name_of_css_is_known():
    assert [name for name in CSS4_COLORS if rgba(name) != to_rgba(name)] == []
