from dataclasses import dataclass, field
from itertools import product

from layered_routing.model.records import ValueObject


def pair_class(*bases, **options):
    @dataclass(frozen=True, **options)
    class Pair(*bases):
        first: int
        second: str = field(repr=False)
        note: int = field(compare=False)

    return Pair


def test_the_shared_methods_do_what_dataclass_would_compile():
    ours, standard = pair_class(ValueObject, eq=False, repr=False), pair_class()
    for a, b in product(product((1, 2), "xy", (3, 4)), repeat=2):
        assert (ours(*a) == ours(*b)) == (standard(*a) == standard(*b))
        assert hash(ours(*a)) == hash(standard(*a))
        assert repr(ours(*a)) == repr(standard(*a))
        assert ours(*a) != standard(*a)
