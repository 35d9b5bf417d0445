from layered_routing.layered.phases.straightening import straighten
from tests.graphs import after, bends, box, routed


def test_pins_in_line_form_one_block():
    nodes = [box("a", 0, 0), box("m", 100, 100), box("z", 30, 200)]
    (chain,) = after(straighten, nodes, ["az"]).chains
    pins = [pin for pin, _ in chain.visits]
    assert (
        set(pins[0].block) == set(pins) and max(p.x for p in pins) - min(p.x for p in pins) < 1e-9
    )


def test_free_ports_slide_so_that_an_edge_runs_straight():
    assert bends(routed([box("a", 0, 0), box("b", 40, 100)], ["ab"])) == [0]
