"""Shorthands for talking at a table."""


def open_chat(table, user, kind, error=None, **fields):
    return user.post(f"{table.path}/chats", {"kind": kind, **fields}, error=error)


def say(user, chat, content, error=None, **fields):
    return user.post(f"/chats/{chat['id']}/messages", {"content": content, **fields}, error=error)


def heard_by(user, chat, **params):
    """The texts that someone can read in a chat, oldest first."""
    return [each["content"] for each in reversed(user.list(f"/chats/{chat['id']}/messages", **params))]


def path_of(message):
    return f"/chats/{message['chat_id']}/messages/{message['id']}"
