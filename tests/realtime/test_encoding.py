import pytest
from msgspec import UNSET, Raw, Struct, UnsetType, field

from realtime import encoding
from realtime.encoding import paced_encode
from worlds.core.pacing import encode, on_stride

LONG = [{"text": "é\0" * number} for number in range(500)]


class Shape(Struct, omit_defaults=True):
    first: list = field(name="from")
    inner: dict = {}
    unset: list | UnsetType = UNSET


@pytest.mark.parametrize(
    "value",
    [[], LONG, LONG[:17], [LONG, [], LONG[::-1]], Shape([Raw(b"1")] * 99, {"b": LONG, "a": [[[[LONG]]]]})],
    ids=["empty", "long", "just long", "two", "nested"],
)
def test_encoding_in_steps_gives_the_same_bytes(value):
    assert paced_encode(value) == encode(value)


def test_a_long_list_can_be_paused():
    strides = []
    counting = on_stride.set(lambda: strides.append(1))
    paced_encode({"items": LONG * 10})
    on_stride.reset(counting)
    assert len(strides) > 10


def test_long_values_are_encoded_a_few_at_a_time(monkeypatch):
    counts, texts = [], ["x" * 50_000] * 1_000
    monkeypatch.setattr(encoding, "encode", lambda value: counts.append(len(value)) or encode(value))
    assert paced_encode({"texts": texts}) == encode({"texts": texts})
    assert max(counts) == 3
