import json
import shutil
import subprocess
import sys
from base64 import b64encode
from itertools import combinations, pairwise

import pytest

from tests.hosts.d2_pictures import CHECKOUT, Picture, distance, overlap, run_d2

needs_d2 = pytest.mark.skipif(not shutil.which("d2"), reason="d2 is not installed")
DOT = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="1"/></svg>'
ICON = f'"data:image/svg+xml;base64,{b64encode(DOT).decode()}"'
FAN = "\n".join(f"hub -> leaf{k}" for k in range(8))


@pytest.fixture
def drawn(tmp_path):
    """The picture of a diagram, which must have no fault."""

    def draw(source, *flags, theirs=()):
        done = run_d2(tmp_path, source, *flags)
        assert done.returncode == 0, done.stderr
        picture = Picture(tmp_path)
        assert picture.faults(theirs) == []
        return picture

    return draw


def plugin(*arguments, given=""):
    command = [sys.executable, "-m", "layered_routing.d2_command", *arguments]
    return subprocess.run(command, input=given, cwd=CHECKOUT, capture_output=True, text=True)


def follows(picture, first, second, direction):
    a, b = picture.boxes[first], picture.boxes[second]
    return {"right": a[2] < b[0], "down": a[3] < b[1], "left": b[2] < a[0], "up": b[3] < a[1]}[
        direction
    ]


@needs_d2
def test_the_judge_sees_a_line_through_a_shape_or_a_title(drawn):
    picture = drawn("box: Title {a}; b; c; b -> c")
    left, top, right, _ = picture.texts["box"][0]
    middle = (left + right) / 2
    picture.routes["b", "c", 0] = [(middle, top), (middle, picture.boxes["box"][3])]
    found = " ".join(picture.faults())
    assert all(text in found for text in ("misses b", "through box.a", "crosses the text of box"))


@needs_d2
@pytest.mark.parametrize("name", ["services", "library"])
def test_samples(drawn, name):
    source = (CHECKOUT / "samples" / f"{name}.d2").read_text()
    assert len(drawn(source).routes) == source.count("->")


@needs_d2
@pytest.mark.parametrize("direction", ["down", "up", "right", "left"])
def test_directions_with_labels_and_loops(drawn, direction):
    picture = drawn(f"""direction: {direction}
        a -> box.b: first {{source-arrowhead: 1; target-arrowhead: many}}
        a -> box.b: second {{target-arrowhead: 0..1}}
        box: A title that is wider than its content {{b -> c: inner}}
        box.c -> box.c: again
        box -> d: last""")
    for pair in (("a", "box"), ("box.b", "box.c"), ("box", "d")):
        assert follows(picture, *pair, direction)
    assert len(picture.texts["a", "box.b", 0]) == 3


@needs_d2
def test_containers_have_their_own_direction_and_size(drawn):
    picture = drawn("""direction: right
        one: {direction: up; a -> b}
        two: {width: 500; height: 320; c -> d}
        one.b -> two.c""")
    assert follows(picture, "one.a", "one.b", "up")
    assert follows(picture, "two.c", "two.d", "right")
    left, top, right, bottom = picture.boxes["two"]
    assert (right - left, bottom - top) == (500, 320)


@needs_d2
def test_edges_of_containers_to_themselves_and_their_children(drawn):
    picture = drawn("c: {x -> y}; c -> c: loop; c -> c.x; c.y -> c; empty: {}; empty -> c")
    assert len(picture.routes) == 5


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right"])
def test_edges_end_on_every_outline(drawn, direction):
    kinds = "page parallelogram document cylinder queue package step callout stored_data person "
    kinds += "diamond oval circle hexagon cloud c4-person"
    lines = [f"direction: {direction}", "oval.style.multiple: true"]
    for k in kinds.split():
        lines += f"{k}.shape: {k}", f"{k}-a -> {k} -> {k}-b", f"{k}-c -> {k} -> {k}-d"
    assert len(drawn("\n".join(lines), "--layered-buses", "off").routes) == 64


@needs_d2
def test_a_title_leaves_the_middle_only_for_a_line(drawn):
    picture = drawn("x -> one; one: First {a}; two: Second {b}; one.a -> two.b")

    def off_centre(name):
        text, box = picture.texts[name][0], picture.boxes[name]
        return abs(text[0] + text[2] - box[0] - box[2]) > 2

    assert not off_centre("one") and off_centre("two")


@needs_d2
def test_curved_containers_hold_their_content(drawn):
    picture = drawn("o: {shape: oval; a -> b -> c; a -> d}; x -> o")
    left, top, right, bottom = picture.boxes["o"]
    for name in "abcd":
        box = picture.boxes[f"o.{name}"]
        for x, y in ((x, y) for x in box[::2] for y in box[1::2]):
            across, down = (x - left) / (right - left), (y - top) / (bottom - top)
            assert (across - 0.5) ** 2 + (down - 0.5) ** 2 < 0.25


@needs_d2
def test_icons_and_labels_outside(drawn):
    picture = drawn(f"""
        user: Someone with a long name {{shape: person}}
        image: A picture {{shape: image; icon: {ICON}}}
        net: Network {{icon: {ICON}; a: Worker {{icon: {ICON}}}}}
        out: Title above {{label.near: outside-top-center; p}}
        low: Title below {{label.near: bottom-center; q}}
        kept: Stays below {{shape: person; label.near: outside-bottom-center}}
        user -> image -> net.a -> out.p -> low.q -> kept -> last""")
    assert len(picture.routes["user", "image", 0]) == 2
    assert picture.texts["out"][0][3] <= picture.boxes["out"][1]
    assert picture.texts["kept"][0][1] >= picture.boxes["kept"][3]


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right"])
def test_edges_meet_the_rows_of_tables(drawn, direction):
    picture = drawn(f"""direction: {direction}
        staff: {{shape: sql_table; id: int; name: text; boss: int}}
        desks: {{shape: sql_table; id: int; room: int; owner: int}}
        desks.owner -> staff.id
        staff.boss -> staff.id""")

    def row(name, point):
        _, top, _, bottom = picture.boxes[name]
        return int(4 * (point[1] - top) / (bottom - top))

    for source in ("desks", "staff"):
        points = picture.routes[source, "staff", 0]
        assert (row(source, points[0]), row("staff", points[-1])) == (3, 1)


def row_at(picture, table, point, rows):
    """0 is the heading. None is the top or the bottom side."""
    _, top, _, bottom = picture.boxes[table]
    return int(rows * (point[1] - top) / (bottom - top)) if top < point[1] < bottom else None


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right"])
def test_edges_of_a_whole_table_meet_no_row(drawn, direction):
    picture = drawn(f"""direction: {direction}
        t: {{shape: sql_table; id: int; name: text; mail: text; role: int}}
        t -> a: writes
        t -> b {{style.stroke-dash: 3}}
        t -> c {{style.stroke: red}}
        t -> d {{style.stroke: green}}
        t -> t
        e -> t""")
    for (source, target, _), points in picture.routes.items():
        for name, end in ((source, points[0]), (target, points[-1])):
            assert name != "t" or row_at(picture, "t", end, 5) in (None, 0)


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right", "left"])
def test_end_labels_at_a_table_keep_clear_of_lines_and_of_each_other(drawn, direction):
    picture = drawn(f"""direction: {direction}
        t: {{shape: sql_table; id: int; boss: int}}
        a -> t.id: {{target-arrowhead: 1}}
        b -> t.id: {{target-arrowhead: "0..1"}}
        t.boss -> c: {{source-arrowhead: many}}
        t.boss -> t.id: {{source-arrowhead: "1..*"; target-arrowhead: one}}
        t -> d: {{source-arrowhead: owner}}
        t -> e: {{source-arrowhead: keeper}}""")
    assert [row_at(picture, "t", picture.routes[name, "t", 0][-1], 3) for name in "abt"] == [1] * 3


@needs_d2
def test_a_title_makes_way_for_an_end_label(drawn):
    drawn("a -> h.b: {target-arrowhead: owner}; h.b -> h.b: {source-arrowhead: 1}")


@needs_d2
def test_a_key_of_a_row_to_itself_stays_beside_that_row(drawn):
    picture = drawn("t: {shape: sql_table; id: int; name: text; mail: text}; t.name -> t.name")
    assert {row_at(picture, "t", point, 4) for point in picture.routes["t", "t", 0]} == {2}


@needs_d2
def test_a_key_of_a_table_to_itself_takes_the_free_side(drawn):
    picture = drawn("""direction: right
        users: {shape: sql_table; id: int; name: text; boss: int; org: int}
        orgs: {shape: sql_table; id: int; owner: int}
        users.boss -> users.id: reports to
        users.org -> orgs.id; orgs.owner -> users.id
    """)
    loop, outward = picture.routes["users", "users", 0], picture.routes["users", "orgs", 0]
    assert max(x for x, _ in loop) < min(x for x, _ in outward)


@needs_d2
def test_a_key_of_a_table_to_itself_meets_its_rows(drawn):
    statements = {
        "styled": "T.boss -> T.id\n(T.boss -> T.id)[0].style.stroke: red\nT.mentor -> T.name",
        "line": "T.boss -> T.id; T.mentor -> T.name",
        "chain": "T.mentor -> T.boss -> T.id\nT.name -> x",
        "twice": "T.boss -> T.id\nT.boss -> T.id",
        "mixed": "y -> T.name; T.boss -> T.id; T -> z",
    }
    table = "T: {shape: sql_table; id: int; name: text; boss: int; mentor: int}\n"
    picture = drawn("\n".join((table + text).replace("T", k) for k, text in statements.items()))
    rows = {name: [] for name in statements}
    for (source, target, _), points in sorted(picture.routes.items()):
        if source == target:
            rows[source].append(tuple(row_at(picture, source, points[k], 5) for k in (0, -1)))
    assert rows == {
        "styled": [(3, 1), (4, 2)],
        "line": [(3, 1), (4, 2)],
        "chain": [(4, 3), (3, 1)],
        "twice": [(3, 1), (3, 1)],
        "mixed": [(3, 1)],
    }


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right"])
def test_the_icon_of_an_edge_has_room_by_its_own_line(drawn, direction):
    picture = drawn(f"""direction: {direction}
        a -> z: {{icon: {ICON}}}
        b -> z; c -> z; a -> y
        z -> p: both {{icon: {ICON}}}
        p -> q: {{icon: {ICON}}}""")
    assert len(picture.icons) == 3
    for edge, (left, top, right, bottom) in picture.icons.items():
        middle = (left + right) / 2, (top + bottom) / 2
        assert min(picture.routes, key=lambda e: distance(middle, picture.routes[e])) == edge


@needs_d2
def test_a_label_widens_the_gap_between_containers(drawn):
    picture = drawn("direction: right; A.x; A.a; B.b; A.a -> B.b: reads; B.b -> A.a")
    ((left, _, right, _),) = picture.texts["A.a", "B.b", 0]
    assert picture.boxes["A"][2] < left and right < picture.boxes["B"][0]


@needs_d2
def test_an_edge_between_cells_goes_to_where_its_label_has_room(drawn):
    picture = drawn(
        "grid-columns: 2; p: {a}; q: {b}; p.a -> q.b: far too long for the gap it spans"
    )
    assert len(picture.texts["p.a", "q.b", 0]) == 1


@needs_d2
def test_grids_and_sequence_diagrams_take_their_place_in_the_flow(drawn):
    source = (CHECKOUT / "samples" / "release.d2").read_text()
    picture = drawn(source, theirs=("board", "talk"))
    order = "plan", "board", "ship", "talk", "log", "legend"
    assert all(follows(picture, *pair, "down") for pair in pairwise(order))
    assert picture.texts["title"][0][3] < picture.boxes["plan"][1]
    assert ("talk.server", "log", 0) in picture.routes


@needs_d2
def test_a_sequence_diagram_looks_the_same_with_an_edge_into_it(drawn):
    source = "s: {shape: sequence_diagram; a -> b.span; g: {b -> a}; a.note: Hm}; x"
    before, after = drawn(source, theirs=["s"]), drawn(f"{source} -> s.a", theirs=["s"])
    plain = before.fills
    assert after.fills == plain | {"s.g (title)": plain["s.g"]}
    assert after.opacities == before.opacities
    assert len({plain[f"s.{name}"] for name in ("a", "b.span", "g", "a.note")}) == 4


@needs_d2
def test_a_grid_as_the_whole_diagram(drawn):
    picture = drawn("grid-rows: 2; one: {a -> b}; two: {c}; three; four; one.b -> two.c: on")
    assert len(picture.routes) == 2


@needs_d2
def test_buses_are_a_flag_and_never_dashed(drawn):
    def starts(*arguments):
        return len({points[0] for points in drawn(*arguments).routes.values()})

    assert starts(FAN) == 1
    assert starts(FAN, "--layered-buses", "off") == 8
    assert starts(f"{FAN}\n(* -> *)[*].style.stroke-dash: 3") == 8


@needs_d2
def test_spacing_flags(drawn):
    flags = "--layered-node-spacing=90", "--layered-layer-spacing=150", "--layered-padding=60"
    boxes = drawn("g: {a -> b; a -> c}", *flags).boxes
    assert boxes["g.b"][1] - boxes["g.a"][3] == 150
    assert boxes["g.c"][0] - boxes["g.b"][2] >= 90
    assert boxes["g"][3] - boxes["g.b"][3] == 60


@needs_d2
def test_aspect_flag(drawn):
    def rows(aspect):
        boxes = drawn("; ".join("abcdefghijkl"), "--layered-aspect", aspect).boxes
        return len({box[1] for box in boxes.values()})

    assert rows("off") == 1 < rows("2") < rows("0.3")


@needs_d2
@pytest.mark.parametrize(
    ("source", "flags", "said"),
    [
        ("a -> b", ["--layered-aspect", "wide"], "--layered-aspect"),
        ("a; b.near: a", [], "only supports constant values"),
        ("a.top: 20; a.left: 20", [], "does not support locked positions"),
    ],
)
def test_d2_reports_what_we_cannot_do(tmp_path, source, flags, said):
    done = run_d2(tmp_path, source, *flags)
    assert done.returncode == 1 and said in done.stderr
    assert "panic" not in done.stderr and "Traceback" not in done.stderr


ROOT = {"AbsID": "", "box": {"Width": 0, "Height": 0}}


@pytest.mark.parametrize(
    ("arguments", "given", "said"),
    [
        ([], "", "d2 --layout layered"),
        (["layout"], "", "empty"),
        (["layout"], "{", "not valid JSON"),
        (["layout"], [], "expected a graph"),
        (["layout", "--colour", "red"], {"root": ROOT}, "--colour"),
        (["layout", "--buses", "some"], {"root": ROOT}, "--layered-buses"),
        (["layout", "--padding", "-4"], {"root": ROOT}, "--layered-padding"),
        (["layout"], {"root": ROOT, "objects": [{"AbsID": "a"}]}, "object 'a'"),
        (["layout"], {"root": {**ROOT, "ChildrenArray": ["a"]}}, "object 'a'"),
        (["layout"], {"root": ROOT, "objects": [{**ROOT, "AbsID": "a"}]}, "object 'a'"),
        (["layout"], {"root": ROOT, "edges": [{"Src": "a", "Dst": "b"}]}, "unknown object 'a'"),
        (["routeedges"], {"g": 7}, "base64"),
    ],
)
def test_bad_input_gets_one_line(arguments, given, said):
    done = plugin(*arguments, given=given if isinstance(given, str) else json.dumps(given))
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.count("\n") == 1 and said in done.stderr


def test_the_questions_of_every_run_load_nothing_else():
    program = "from layered_routing.d2_command import main; main(['info']); main(['flags']); "
    program += "import sys; print(*sorted(m for m in sys.modules if m.startswith('layered_')))"
    output = subprocess.check_output([sys.executable, "-c", program], cwd=CHECKOUT, text=True)
    info, flags, loaded = output.splitlines()
    assert json.loads(info)["name"] == "layered"
    assert all(flag["Name"] == f"layered-{flag['Tag']}" for flag in json.loads(flags))
    assert loaded == "layered_routing layered_routing.d2_command"


@needs_d2
@pytest.mark.parametrize("direction", ["down", "right"])
def test_the_labels_of_loops_keep_apart(drawn, direction):
    picture = drawn(f"""direction: {direction}
        a -> a: a rather long text
        a -> a: once again
        b -> b: manages {{source-arrowhead: 1; target-arrowhead: 0..*}}""")
    boxes = [box for own in picture.texts.values() for box in own]
    assert not any(overlap(a, b) for a, b in combinations(boxes, 2))


@needs_d2
def test_a_container_grows_if_lines_cross_all_places_for_its_title(drawn):
    picture = drawn((CHECKOUT / "samples" / "services.d2").read_text())
    assert len({x for x, _ in picture.routes["services.basket", "stores.cache", 0]}) == 1


@needs_d2
def test_a_container_grows_if_end_labels_cover_all_places_for_its_title(drawn):
    drawn("""one: Stores {x: Accounts {shape: cylinder}}
        two: Workers {a: Search {shape: oval}; b: Search; c: Accounts {shape: oval}}
        one.x -> two.a: reads
        one.x -> two.b: {source-arrowhead: 0..1; target-arrowhead: 0..N}
        one.x -> two.c: {source-arrowhead: 1; target-arrowhead: N}""")
