from layered_routing.layered.layout import DOWN
from layered_routing.layered.phases.ordering import order_pins
from tests.graphs import after, box, routed


def test_ports_take_the_order_of_where_they_lead():
    nodes = [box("a", 100, 0), *(box(name, 100 * k, 100) for k, name in enumerate("xyz"))]
    (side,) = after(order_pins, nodes, ["az", "ax", "ay"]).vertices["a"].sides[DOWN]
    assert [pin.linked(DOWN)[0].stretch.left.node.id for pin in side.pins] == ["x", "y", "z"]
    assert [pin.wish for pin in side.pins] == [115, 130, 145]


def test_free_ports_are_ordered_so_that_a_fan_has_no_crossing():
    nodes = [box("a", 200, 0), *(box(name, 100 * k, 100) for k, name in enumerate("vwxyz"))]
    assert routed(nodes, ["az", "av", "ax", "ay", "aw", "az", "va"]).crossings == 0
