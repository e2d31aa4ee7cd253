"""Socket commands that once worked, each spoilt in a place or two."""

import json

from tests.support.fuzzing import with_real_ids

ODD_VALUES = [
    *(None, True, False, [], {}, [[]], [None], {"": None}, {"type": "world"}),
    *(0, -1, 1, 0.5, -0.0, 2**31, 10**9, 10**15, 2**53, 2**63, 2**64, -(2**63), 10**400, 1e308, float("nan")),
    *("", " ", "\0", "\ud800", "\U0010ffff", "İß\u202e", "x" * 201, "'; --", "%_\\", "../..", "-1", "٣"),
    *("0001-01-01T00:00:00+23:59", "9999-12-31T23:59:59-23:59", "1970-01-01T00:00:00Z", "9999-12-31"),
]


def spoil(chance, value, donors):
    """Replaces, drops, repeats or adds one part, at any depth. `donors` are fields of other commands."""
    name, donated = chance.choice(donors)
    if not (isinstance(value, dict | list) and value) or chance.random() < 0.05:
        alike = [each for each in [*ODD_VALUES, donated] if type(each) is type(value)]
        return chance.choice(alike if alike and chance.random() < 0.7 else ODD_VALUES)
    value = value.copy()
    key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
    roll = chance.random()
    if roll < 0.1:
        del value[key]
    elif roll > 0.3:
        value[key] = spoil(chance, value[key], donors)
    elif isinstance(value, list):
        value *= chance.choice([2, 101])
    else:
        value[name] = donated
    return value


def spoilt_frame(evening, chance, step):
    """Text or bytes. Mostly the data is spoilt, sometimes the envelope, sometimes the JSON itself."""
    donors = [field for each in chance.choices(evening.steps, k=5) for field in each.fields.items()]
    data = with_real_ids(evening, chance, step.fields) if chance.random() < 0.2 else step.fields
    frame = {"id": "fuzzed", "command": step.operation, "data": data, "request_id": str(chance.random())}
    roll = chance.random()
    if roll < 0.75:
        return json.dumps(frame | {"data": spoil(chance, data, donors)})
    if roll < 0.9:
        return json.dumps(spoil(chance, frame, donors))
    text = json.dumps(frame).encode()
    cut = chance.randrange(len(text))
    return text[:cut] + chance.choice([b"", chance.randbytes(1) + text[cut + 1 :]])
