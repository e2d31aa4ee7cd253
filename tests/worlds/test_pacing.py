import pytest

from worlds.core.pacing import STRIDE, PacedValues, on_stride, paced_list, start_counting

COUNT = 100 * STRIDE


@pytest.mark.parametrize("make", [paced_list, lambda numbers: PacedValues({str(n): n for n in numbers})])
def test_a_loop_over_a_long_collection_can_be_paused_on_its_way(make):
    numbers, seen, pauses = make(list(range(COUNT))), [], [0]
    start_counting()
    token = on_stride.set(lambda: pauses.append(len(seen)))
    try:
        for number in numbers:
            seen.append(number)
    finally:
        on_stride.reset(token)
    assert (seen, len(numbers)) == (list(range(COUNT)), COUNT)
    assert max(b - a for a, b in zip(pauses, [*pauses[1:], COUNT], strict=True)) <= 5 * STRIDE
