"""Finds what a later version takes away from an earlier one. Each function yields one line for each break."""

import json

UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
# Who writes a value: the old version, which also goes for what it stored, or the new one.
SENT, ANSWERED = "sent", "answered"


def value_breaks(old, new, where=""):
    """An object may gain fields. Everything else must be the same, down to 1 against 1.0 and true."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            if name in new:
                yield from value_breaks(value, new[name], f"{where}.{name}")
            else:
                yield f"{where}.{name} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from value_breaks(*pair, f"{where}[{number}]")
    elif type(old) is not type(new) or old != new:
        yield f"{where} was {old!r:.200} and is {new!r:.200}"


class Schemas:
    """Compares JSON Schemas by shape, whatever their components are called.

    What is sent or stored must still be taken, with the same defaults. What is answered must keep its fields
    and types; it may gain fields, and an enumeration may gain values.
    """

    def __init__(self, old_document, new_document):
        self._documents = old_document, new_document
        self._open = set()

    def breaks(self, old, new, way, where):
        if (visit := (id(old), id(new), way)) in self._open:
            return []
        self._open.add(visit)
        olds, news = _choices(self._documents[0], old), _choices(self._documents[1], new)
        if way == ANSWERED:
            attempts = [[self._compare(each, one, way, where) for each in olds] for one in news]
        else:
            attempts = [[self._compare(one, each, way, where) for each in news] for one in olds]
        found = [line for attempt in attempts for line in min(map(list, attempt), key=len)]
        self._open.remove(visit)
        return found

    def _compare(self, old, new, way, where):
        writer, reader = (new, old) if way == ANSWERED else (old, new)
        types = writer.get("type"), reader.get("type")
        if types[1] is not None and types[0] != types[1] and types != ("integer", "number"):
            yield f"{where} was {old.get('type', 'anything')} and is {new.get('type', 'anything')}"
            return
        for keyword in ("const", "format", "maxProperties" if way == ANSWERED else "pattern"):
            if keyword in reader and writer.get(keyword) != reader[keyword]:
                yield f"{where} has another {keyword}"
        if way == ANSWERED:
            if lost := [each for each in old.get("enum", ()) if each not in new.get("enum", [each])]:
                yield f"{where} is never {lost} any more"
        else:
            yield from _narrowings(old, new, where)
        yield from self._fields(old, new, way, where)
        for part in ("items", "additionalProperties", "propertyNames"):
            if isinstance(reader.get(part), dict) and writer.get(part) is not False:
                yield from self.breaks(old.get(part) or {}, new.get(part) or {}, way, f"{where}[]")
        olds, news = old.get("prefixItems", ()), new.get("prefixItems", ())
        if len(news) < len(olds):
            yield f"{where} is shorter"
        for number, pair in enumerate(zip(olds, news, strict=False)):
            yield from self.breaks(*pair, way, f"{where}[{number}]")

    def _fields(self, old, new, way, where):
        was, now = set(old.get("required", ())), set(new.get("required", ()))
        for name in sorted(was - now if way == ANSWERED else now - was):
            yield f"{where}.{name} is now {'optional' if way == ANSWERED else 'required'}"
        for name, field in old.get("properties", {}).items():
            if (successor := new.get("properties", {}).get(name)) is None:
                yield f"{where}.{name} is gone"
                continue
            yield from self.breaks(field, successor, way, f"{where}.{name}")
            if way != ANSWERED and _default(field) is not ...:
                yield from value_breaks(_default(field), _default(successor), f"{where}.{name}'s default")


def _default(field):
    """The API's documents give a field's default as `x-default`. Release 1.0.0 and stored shapes do not."""
    return field.get("default", field.get("x-default", ...))


def _choices(document, schema):
    """The alternatives of a schema, each with one type at most and no reference."""
    if "$ref" in schema:
        target = document
        for part in schema["$ref"].split("/")[1:]:
            target = target[part]
        return _choices(document, target)
    if alternatives := schema.get("anyOf") or schema.get("oneOf"):
        return [choice for each in alternatives for choice in _choices(document, each)]
    if isinstance(schema.get("type"), list):
        return [schema | {"type": each} for each in schema["type"]]
    if "type" not in schema and "enum" in schema:
        return [schema | {"type": "string" if isinstance(schema["enum"][0], str) else "integer"}]
    return [schema]


def _narrowings(old, new, where):
    for keyword in (*UPPER_BOUNDS, *LOWER_BOUNDS):
        tighter = min if keyword in UPPER_BOUNDS else max
        if keyword in new and (keyword not in old or tighter(old[keyword], new[keyword]) != old[keyword]):
            yield f"{where} has a tighter {keyword}"
    if "enum" in new and not ("enum" in old and all(each in new["enum"] for each in old["enum"])):
        yield f"{where} takes fewer values"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield f"{where} no longer takes other fields"


def _pairs(old, new, where, missing):
    """(where, old, new) for each entry of a mapping. Those that are gone are added to `missing`."""
    for name, value in old.items():
        if name in new:
            yield f"{where} {name}".strip(), value, new[name]
        else:
            missing.append(f"{where} {name} is gone".strip())


def _as_schema(parameters):
    """An operation's parameters as one object, so that they are compared as fields are."""
    named = {f"{each['in']}:{each['name']}": each for each in parameters}
    return {
        "properties": {name: each["schema"] for name, each in named.items()},
        "required": [name for name, each in named.items() if each["required"]],
    }


def openapi_breaks(old, new):
    schemas, found = Schemas(old, new), []

    def compare_bodies(was, now, way, where):
        for _, *media in _pairs(was.get("content", {}), now.get("content", {}), where, found):
            found.extend(schemas.breaks(*(each["schema"] for each in media), way, where))

    for path, *methods in _pairs(old["paths"], new["paths"], "", found):
        for where, was, now in _pairs(*methods, path, found):
            for key in ("operationId", "x-who"):
                found.extend(value_breaks(was[key], now[key], f"{where} {key}"))
            # Any one of the scopes or schemes is enough, so more of them take nothing away.
            for key in ("x-agent-scopes", "security"):
                found.extend(f"{where} lost {json.dumps(each)}" for each in was[key] if each not in now[key])
            found.extend(
                schemas.breaks(_as_schema(was["parameters"]), _as_schema(now["parameters"]), SENT, where)
            )
            bodies = was.get("requestBody", {}), now.get("requestBody", {})
            if bodies[1].get("required") and not bodies[0].get("required"):
                found.append(f"{where} now needs a body")
            compare_bodies(*bodies, SENT, f"{where} body")
            for status, *answers in _pairs(was["responses"], now["responses"], where, found):
                compare_bodies(*answers, ANSWERED, status)
    return found


def asyncapi_breaks(old, new):
    schemas, found = Schemas(old, new), []
    for where, was, now in _pairs(old["channels"], new["channels"], "channel", found):
        found.extend(value_breaks(was["address"], now["address"], where))
        list(_pairs(was["messages"], now["messages"], where, found))
    for part in ("channels", "operations"):
        for where, was, now in _pairs(old[part], new[part], part, found):
            for _, *ways in _pairs(was.get("bindings", {}), now.get("bindings", {}), where, found):
                found.extend(schemas.breaks(*(each["query"] for each in ways), SENT, f"{where} query"))
    for name, was, now in _pairs(old["components"]["messages"], new["components"]["messages"], "", found):
        found.extend(
            schemas.breaks(was["payload"], now["payload"], SENT if name == "command" else ANSWERED, name)
        )
    return found


def stored_breaks(old, new):
    schemas, found = Schemas(old, new), []
    for where, was, now in _pairs(old["stored"], new["stored"], "", found):
        found.extend(schemas.breaks(was, now, SENT, where))
    return [*found, *value_breaks(old["world_settings"], new["world_settings"], "world settings")]


def command_line_breaks(old, new):
    found = []
    for command, *both in _pairs(old, new, "worldkeep", found):
        found.extend(
            f"{command} needs {name}"
            for name, now in both[1].items()
            if now["required"] and name not in both[0]
        )
        for where, was, now in _pairs(*both, command, found):
            found.extend(value_breaks(was, now, where))
    return found


def tool_breaks(old, new):
    schemas, found = Schemas(old, new), []
    for where, was, now in _pairs(old, new, "tool", found):
        # A tool needs all of its scopes, so one more shuts some agents out.
        found.extend(f"{where} needs the scope {each}" for each in now["scopes"] if each not in was["scopes"])
        if was["read_only"] and not now["read_only"]:
            found.append(f"{where} is no longer read-only")
        found.extend(schemas.breaks(was["arguments"], now["arguments"], SENT, where))
    return found


def metric_breaks(old, new):
    """One more label is a break too: it splits a series that a query takes to be one."""
    return list(value_breaks(old, new, "metrics"))
