"""Reading a chat's messages, which live only in the database."""

from server.api.call import Call, service
from worlds.chat.chats import Chat
from worlds.chat.messages import MESSAGE, MessageView
from worlds.core.inputs import Id
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging


class MessagePaging(Paging, kw_only=True):
    chat_id: Id


@service("GET", "/chats/{chat_id}/messages", who=Who.MEMBER, scopes=("read",))
async def list_messages(call: Call, request: MessagePaging) -> Page[MessageView]:
    """The messages of a chat that reached the caller, newest first."""
    reader = await call.read()
    chat = reader.need(Chat, request.chat_id)
    return await call.node.records.page(MESSAGE, chat.id, request, reader.show, newest_first=True)
