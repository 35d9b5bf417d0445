from random import Random

from sortedcontainers import SortedList

from layered_routing.support.ordered import LONG_LIST, sorted_list


def test_a_short_list_behaves_like_a_long_one():
    random, short, long = Random(0), sorted_list(10), sorted_list(LONG_LIST)
    assert isinstance(long, SortedList) and not isinstance(short, SortedList)
    for _ in range(500):
        value, other = random.randrange(20), random.randrange(20)
        change = "remove" if value in long and random.random() < 0.5 else "add"
        for values in (short, long):
            getattr(values, change)(value)
        assert list(short) == list(long)
        assert short.bisect(other) == long.bisect(other)
        assert short.bisect_left(other) == long.bisect_left(other)
        assert list(short.irange(value, other)) == list(long.irange(value, other))
