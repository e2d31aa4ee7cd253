"""Every operation that needs I/O, and with the rules' own, all that the API serves."""

from types import ModuleType

from server.features import agents, autoplay, chat
from server.features.accounts import guests, oauth
from server.features.accounts import routes as accounts
from server.features.archives import routes as archives
from server.features.arena import routes as arena
from server.features.economy import ledgers
from server.features.economy import routes as economy
from server.features.feed import routes as feed
from server.features.history import reverting
from server.features.history import routes as history
from server.features.hosting import routes as hosting
from server.features.imports import routes as item_lists
from server.features.pictures import routes as pictures
from server.features.webhooks import routes as webhooks
from server.features.worlds import routes as worlds
from worlds.core.operations import operations_of
from worlds.registry import OPERATIONS as RULES

# A key is the tag of its modules' operations in the OpenAPI document.
SERVICES: dict[str, tuple[ModuleType, ...]] = {
    "accounts": (accounts, guests),
    "oauth": (oauth,),
    "worlds": (worlds,),
    "economy": (ledgers, economy),
    "item_lists": (item_lists,),
    "pictures": (pictures,),
    "chat": (chat,),
    "arena": (arena,),
    "agents": (agents, autoplay),
    "webhooks": (webhooks,),
    "feed": (feed,),
    "history": (history, reverting),
    "archives": (archives,),
    "hosting": (hosting,),
}
_SERVICES = operations_of(SERVICES)
assert _SERVICES.keys().isdisjoint(RULES)
OPERATIONS = RULES | _SERVICES
