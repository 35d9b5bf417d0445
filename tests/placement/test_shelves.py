import random
from types import SimpleNamespace

import pytest

from layered_routing import Cluster
from layered_routing.model.hierarchy import Hierarchy
from layered_routing.placement.shelves import Ruler


@pytest.mark.parametrize("seed", range(10))
def test_a_layer_pays_once_for_each_cluster_that_has_a_node_in_it(seed):
    chance, names = random.Random(seed), range(14)
    members = [[k] for k in range(12)]
    for k in range(2, 12):
        members[chance.randrange(k)].append(f"c{k}")
    tree = Hierarchy([Cluster(f"c{k}", 0, 0, 9, 9, own) for k, own in enumerate(members)], names)
    paddings = [{"left": 2**k, "right": 0} for k in range(12)]
    room = SimpleNamespace(widths=dict.fromkeys(names, 0), paddings=paddings)
    layers = {name: chance.randrange(3) for name in names}
    loads = Ruler(SimpleNamespace(hierarchy=tree), room, 0).loads(names, layers)
    for layer, load in loads.items():
        present = [k for k, held in enumerate(tree.nodes) if layer in map(layers.get, held)]
        assert load == sum(2**k for k in present)
