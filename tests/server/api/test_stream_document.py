import pytest

from tests.support.stream_schemas import components, require_documented
from tests.support.watchers import MESSAGE_CHECKS
from worlds.registry import EVENT_TYPES


def references(value):
    if isinstance(value, dict) and "$ref" in value:
        yield value["$ref"]
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from references(inner)


def test_the_served_document_is_whole_and_is_the_one_that_every_watcher_is_held_to(sqlite_server):
    document = sqlite_server.http.get("/asyncapi.json").json()
    messages = document["components"]["messages"]
    assert set(messages) == {*EVENT_TYPES, "snapshot", "synced", "closed", "reply", "command"}
    assert document["components"]["schemas"] == components()["schemas"]
    assert all(messages[name] == components()["messages"][name] for name in messages.keys() - {"command"})
    assert {"transfer", "list_messages"} <= set(
        messages["command"]["payload"]["properties"]["command"]["enum"]
    )
    assert require_documented in MESSAGE_CHECKS
    for reference in references(document):
        target = document
        for step in reference.removeprefix("#/").split("/"):
            assert step in target, reference
            target = target[step]


@pytest.mark.parametrize(
    "damage",
    [
        lambda message: message.update(event="item.conjured"),
        lambda message: message.update(at="yesterday"),
        lambda message: message.pop("changes"),
        lambda message: message["data"].update(name=7),
        lambda message: message["data"].update(undocumented=1),
        lambda message: message["changes"]["upsert"]["items"][0].pop("holder"),
    ],
)
def test_a_message_that_departs_from_the_document_fails_the_check(sqlite_table, damage):
    socket = sqlite_table.socket(sqlite_table.mira)
    sqlite_table.add_item()
    message = socket.wait_for("item.created")
    damage(message)
    with pytest.raises(AssertionError, match="asyncapi"):
        require_documented(message)
