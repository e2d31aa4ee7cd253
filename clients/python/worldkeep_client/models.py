# Written by scripts/generate-types from the server's OpenAPI and AsyncAPI documents. Do not edit.
# ruff: noqa
# fmt: off
from __future__ import annotations
from typing import Any, Literal, NotRequired, TypedDict

ErrorCode = Literal[
    'account_disabled',
    'allowance_exceeded',
    'already_answered',
    'arena_closed',
    'bag_full',
    'blocked',
    'changed_since',
    'container_closed',
    'container_cycle',
    'container_full',
    'container_locked',
    'definition_in_use',
    'discount_too_large',
    'eliminated',
    'email_taken',
    'forbidden',
    'guest_elsewhere',
    'holder_mismatch',
    'in_no_place',
    'incomplete_body',
    'insufficient_balance',
    'insufficient_quantity',
    'insufficient_scope',
    'insufficient_stamps',
    'internal_error',
    'invalid_credentials',
    'invalid_token_claims',
    'invalid_token_format',
    'invalid_token_signature',
    'invitation_expired',
    'invitation_revoked',
    'invitation_used_up',
    'is_a_heap',
    'item_fixed',
    'item_key_taken',
    'item_locked',
    'limit_reached',
    'listing_unavailable',
    'malformed_arguments',
    'malformed_json',
    'match_not_active',
    'mcp_error',
    'message_deleted',
    'method_not_allowed',
    'missing_token',
    'missing_token_id',
    'missing_user_id',
    'no_exit',
    'no_free_hand',
    'no_model',
    'no_player_there',
    'no_stash',
    'not_a_container',
    'not_a_guest',
    'not_a_heap',
    'not_accepted',
    'not_an_npc',
    'not_disguised',
    'not_empty',
    'not_for_sale',
    'not_found',
    'not_wanted',
    'not_worldkeep',
    'nothing_to_collect',
    'npcs_only',
    'offer_changed',
    'offer_closed',
    'overloaded',
    'own_listing',
    'owner_required',
    'owns_worlds',
    'price_changed',
    'purse_full',
    'rate_limited',
    'request_id_reused',
    'reservation_closed',
    'reservation_exists',
    'sheet_in_use',
    'shop_cannot_pay',
    'shop_closed',
    'slot_occupied',
    'storage_unavailable',
    'table_cycle',
    'table_in_use',
    'target_out_of_range',
    'token_expired',
    'token_revoked',
    'too_deep',
    'too_fast',
    'too_large',
    'trade_closed',
    'trade_in_progress',
    'turn_in_progress',
    'turn_over',
    'unknown_item_key',
    'unknown_tool',
    'unreachable',
    'upload_too_slow',
    'validation_error',
    'world_locked',
    'wrong_slot',
]

class AcceptInvitationBody(TypedDict):
    request_id: NotRequired[str]

class AcceptOfferBody(TypedDict):
    actor_id: NotRequired[str | None]
    request_id: NotRequired[str]
    revision: int

class ActionBody(TypedDict):
    actor_id: NotRequired[str | None]
    payload: NotRequired[ActionPayload | None]
    request_id: NotRequired[str]
    type: Literal['attack', 'collect', 'defend', 'move']
    use_stamp: NotRequired[bool]

class ActionPayload(TypedDict):
    "A move needs `direction`, and an attack `target_id`."
    direction: NotRequired[Literal['east', 'north', 'south', 'west'] | None]
    target_id: NotRequired[str | None]

class ActionResult(TypedDict):
    "By type: move `position`; attack `damage` and `target_hp`; defend `shield`; collect `amount`."
    amount: NotRequired[int | None]
    damage: NotRequired[int | None]
    position: NotRequired[Position | None]
    shield: NotRequired[int | None]
    target_hp: NotRequired[int | None]

class ActionTaken(TypedDict):
    "`stamp_balance` comes with a sealed action: what is left after it, and after any reward that it won."
    action_id: str
    result: ActionResult
    sealed: bool
    stamp_balance: NotRequired[int]
    type: Literal['attack', 'collect', 'defend', 'move']

class Actor(TypedDict):
    "Who sent a command."
    id: str
    name: str
    type: Literal['agent', 'system', 'user']

class AddCredentialsBody(TypedDict):
    email: str
    password: str
    request_id: NotRequired[str]

class AddGroupMemberBody(TypedDict):
    character_id: str
    request_id: NotRequired[str]

class AddStarterBody(TypedDict):
    name: Literal['fantasy']
    request_id: NotRequired[str]

class AdjustBody(TypedDict):
    items: NotRequired[list[Correction]]
    money: NotRequired[int]
    reason: str
    request_id: NotRequired[str]
    section: NotRequired[Literal['factory', 'main', 'trade']]
    stamps: NotRequired[int]

class AdvanceDateBody(TypedDict):
    by: int | str | Span
    request_id: NotRequired[str]

class AgentCreated(TypedDict):
    "The agent was created."
    agent_id: str | None
    name: str | None

class AgentDeleted(TypedDict):
    "The agent was deleted."
    agent_id: str | None
    name: str | None

class AgentExpired(TypedDict):
    "The agent was expired."
    agent_id: str | None
    name: str | None

class AgentUpdated(TypedDict):
    "The agent was updated."
    agent_id: str | None
    name: str | None

class AgentView(TypedDict):
    "`token` comes only with the first answer to making it."
    allowance: NotRequired[Allowance | None]
    character_ids: list[str]
    created_at: str
    expired: bool
    expires_at: str
    id: str
    name: str
    scopes: list[Literal['npc_control', 'read', 'write']]
    token: NotRequired[str]
    world_id: str

class Allowance(TypedDict):
    "The most that an agent may cost its NPCs in an hour, net. A part left out has no bound."
    items: NotRequired[int | None]
    money: NotRequired[int | None]

class Amount(TypedDict):
    collection: NotRequired[str | None]
    item_key: str
    quality_level: NotRequired[str | None]
    quantity: int

class ApproveOfferBody(TypedDict):
    request_id: NotRequired[str]

class ApproveTradeBody(TypedDict):
    request_id: NotRequired[str]

class Arena(TypedDict):
    "To players, `prizes` is always empty."
    enabled: bool
    lobby_seconds: int
    match_seconds: int
    prizes: list[Prize]
    rewards: ArenaRewards

class ArenaPatch(TypedDict):
    enabled: NotRequired[bool | None]
    lobby_seconds: NotRequired[int | None]
    match_seconds: NotRequired[int | None]
    prizes: NotRequired[list[Prize] | None]
    rewards: NotRequired[ArenaRewards | None]

class ArenaRewards(TypedDict):
    "Paid on top of what each fighter collected."
    survivor: NotRequired[SurvivorsPay]
    winner: NotRequired[WinnersPay]

class AutoplayStarted(TypedDict):
    "The autoplay was started."
    character_id: str | None
    name: str | None

class AutoplayStopped(TypedDict):
    "The autoplay was stopped."
    character_id: str | None
    name: str | None

class AutoplayView(TypedDict):
    "`model` is null where this world may use none. `turns` are the latest, newest first, of any runner."
    agent_id: str | None
    allowance: Allowance | None
    character_id: str
    cursor: int | None
    model: str | None
    on: bool
    tokens_today: int
    turns: list[TurnReport]

class Balance(TypedDict):
    "All of one variant in one section. Things that are not in the catalogue have a null `item_key`."
    collection: str | None
    item_key: str | None
    quality_level: str | None
    quantity: int
    section: Literal['factory', 'main', 'trade']

class Balances(TypedDict):
    balances: list[Balance]
    wallet: Wallet

class BatchTransferred(TypedDict):
    "`seq` is that of the last transfer."
    seq: int
    transfers: list[Transferred]

class BeginTurnBody(TypedDict):
    causes: list[Cause]
    request_id: NotRequired[str]
    seconds: NotRequired[float]

class Bid(TypedDict):
    "What the shop pays for the whole of a stack that the customer carries."
    item_id: str
    price: int
    quantity: int

class BuyBody(TypedDict):
    actor_id: NotRequired[str | None]
    listing_id: str
    request_id: NotRequired[str]

class CartLine(TypedDict):
    quantity: NotRequired[int]
    ware_id: str

class Cause(TypedDict):
    "An event that woke the NPC. `by_person` is for words that a GM or a player said as themselves."
    by_person: NotRequired[bool]
    character_id: NotRequired[str | None]
    is_arrival: NotRequired[bool]
    is_private: NotRequired[bool]
    seq: int

class CellView(TypedDict):
    depleted: bool
    type: Literal['empty', 'resource', 'wall']
    x: int
    y: int

class ChangePasswordBody(TypedDict):
    current_password: str
    new_password: str
    request_id: NotRequired[str]

class ChangeRecord(TypedDict):
    after: dict[str, Any] | None
    before: dict[str, Any] | None
    entity_id: str
    entity_type: str

class Changes(TypedDict):
    "Turns the viewer's snapshot before the event into the one after."
    remove: NotRequired[PatchRemove]
    upsert: NotRequired[PatchUpsert]
    world: NotRequired[WorldView]

class CharacterAdjusted(TypedDict):
    "The GM corrected a character's belongings. Only GMs get `items` and `reason`."
    character_id: str
    items: list[Lot] | None
    money: int
    name: str
    reason: str | None
    stamps: int

class CharacterCopies(TypedDict):
    items: list[CharacterView]
    seq: int

class CharacterCreated(TypedDict):
    "The character was created."
    character_id: str | None
    name: str | None

class CharacterDefeated(TypedDict):
    "An NPC was defeated. `item_id` is its body."
    character_id: str
    item_id: str | None
    name: str

class CharacterDeleted(TypedDict):
    "The character was deleted."
    character_id: str | None
    name: str | None

class CharacterMoved(TypedDict):
    "A character went to another place."
    character_id: str | None
    from_place_id: str | None
    name: str | None
    to_place_id: str | None

class CharacterReport(TypedDict):
    "`items` is all of the gear, each container before its contents. `names` lists everyone in the file."
    character: CharacterView
    definitions_created: int
    format: str
    items: list[ItemView]
    names: list[str]
    sheet: SheetView
    warnings: list[ListWarning]

class CharacterUpdated(TypedDict):
    "The character was updated."
    character_id: str | None
    name: str | None

class CharacterView(TypedDict):
    "Only the GM and its own player get `sheet_id` and, outside snapshots, the hands."
    avatar_url: str | None
    brief: NotRequired[str]
    created_at: str
    current_place_id: str | None
    id: str
    left_hand_item_id: NotRequired[str | None]
    name: str
    right_hand_item_id: NotRequired[str | None]
    sheet_id: NotRequired[str]
    type: Literal['NPC', 'PC']
    user_id: str | None
    world_id: str

class ChatCreated(TypedDict):
    "A place's chat or a dm was opened for the first time."
    chat_id: str
    kind: Literal['dm', 'place', 'world']

class ChatView(TypedDict):
    "`place_id` is null for a place that is gone or out of sight."
    created_at: str
    former_participant_names: list[str]
    id: str
    kind: Literal['dm', 'place', 'world']
    participant_names: list[str]
    participants: list[str]
    place_id: str | None
    world_id: str

class ClassifierEntry(TypedDict):
    code: str
    description: str | None

class ClassifierUpdated(TypedDict):
    "The classifier was updated."
    classifier_id: str | None
    name: str | None

class ClassifierView(TypedDict):
    code: str
    created_at: str
    description: str | None
    entries: list[ClassifierEntry]
    id: str
    world_id: str

class CloseItemBody(TypedDict):
    actor_id: NotRequired[str | None]
    request_id: NotRequired[str]

class CollectHeapBody(TypedDict):
    actor_id: NotRequired[str | None]
    amount: NotRequired[int | None]
    request_id: NotRequired[str]

class Collected(TypedDict):
    "`remaining` is what the heap still holds."
    amount: int
    item_id: str
    remaining: int
    seq: int
    wallet: Wallet

class ConsumeItemBody(TypedDict):
    actor_id: NotRequired[str | None]
    quantity: NotRequired[int]
    request_id: NotRequired[str]

class ConsumeReservationBody(TypedDict):
    request_id: NotRequired[str]
    results: NotRequired[list[Amount]]

class Consumed(TypedDict):
    item_id: str
    quantity: int
    remaining: int
    seq: int

class ContainerInput(TypedDict):
    capacity: NotRequired[int | None]
    freeze_on_open: NotRequired[Literal['none', 'place', 'world'] | None]
    is_open: NotRequired[bool]
    key_item_id: NotRequired[str | None]
    locked: NotRequired[bool]
    weightless: NotRequired[bool]

class ContainerShape(TypedDict):
    capacity: int | None
    weightless: bool

class ContainerShapeInput(TypedDict):
    capacity: NotRequired[int | None]
    weightless: NotRequired[bool]

class ContainerView(TypedDict):
    capacity: int | None
    freeze_on_open: NotRequired[Literal['none', 'place', 'world']]
    is_body: NotRequired[bool]
    is_open: bool
    key_item_id: NotRequired[str | None]
    locked: bool
    weightless: NotRequired[bool]

class Correction(TypedDict):
    collection: NotRequired[str | None]
    item_key: str
    quality_level: NotRequired[str | None]
    quantity_change: int

class CreateAgentBody(TypedDict):
    allowance: NotRequired[Allowance | None]
    character_ids: NotRequired[list[str] | None]
    expires_at: NotRequired[str | None]
    name: str
    request_id: NotRequired[str]
    scopes: list[Literal['npc_control', 'read', 'write']]

class CreateCharacterBody(TypedDict):
    brief: NotRequired[str | None]
    current_place_id: str
    name: NotRequired[str | None]
    request_id: NotRequired[str]
    sheet_id: str
    type: Literal['NPC', 'PC']
    user_id: NotRequired[str | None]

class CreateChatBody(TypedDict):
    actor_id: NotRequired[str | None]
    kind: Literal['dm', 'place', 'world']
    participants: NotRequired[list[str] | None]
    place_id: NotRequired[str | None]
    request_id: NotRequired[str]

class CreateGroupBody(TypedDict):
    name: str
    request_id: NotRequired[str]
    stash: NotRequired[Literal['deposit_only', 'none', 'open']]

class CreateInvitationBody(TypedDict):
    allow_guests: NotRequired[bool]
    expires_at: NotRequired[str | None]
    max_uses: NotRequired[int | None]
    request_id: NotRequired[str]
    role: NotRequired[Literal['gm', 'player']]

class CreateItemBody(TypedDict):
    "`name` and `type` are required, except with `money`."
    avatar_url: NotRequired[str | None]
    capacities: NotRequired[list[dict[str, Any]] | None]
    container: NotRequired[ContainerInput | None]
    description: NotRequired[str | None]
    disguise: NotRequired[DisguiseInput | None]
    fixed: NotRequired[bool]
    gm_notes: NotRequired[str | None]
    holder: NotRequired[HolderInput | Holder | None]
    icon: NotRequired[str | None]
    metadata: NotRequired[dict[str, Any] | None]
    money: NotRequired[int]
    name: NotRequired[str]
    request_id: NotRequired[str]
    type: NotRequired[str]
    visibility: NotRequired[int]
    weight: NotRequired[float | None]

class CreateItemDefinitionBody(TypedDict):
    bundle: NotRequired[int | None]
    category: NotRequired[str | None]
    collections_classifier: NotRequired[str | None]
    container: NotRequired[ContainerShapeInput | None]
    contents: NotRequired[list[PackLineInput] | None]
    description: NotRequired[str | None]
    display_name: str
    equip_slot: NotRequired[str | None]
    gm_notes: NotRequired[str | None]
    icon: NotRequired[str | None]
    images: NotRequired[list[ImageInput] | None]
    item_class: NotRequired[str | None]
    item_key: str
    item_type: NotRequired[str | None]
    max_stack_size: NotRequired[int | None]
    metadata: NotRequired[dict[str, Any] | None]
    price: NotRequired[int | None]
    quality_levels_classifier: NotRequired[str | None]
    request_id: NotRequired[str]
    stackable: NotRequired[bool | None]
    translations: NotRequired[dict[str, TranslationInput] | None]
    weight: NotRequired[float | None]

class CreateListingBody(TypedDict):
    actor_id: NotRequired[str | None]
    item_id: str
    price: int
    quantity: NotRequired[int | None]
    request_id: NotRequired[str]

class CreateLootTableBody(TypedDict):
    mode: NotRequired[Literal['each', 'pick']]
    name: str
    request_id: NotRequired[str]
    rolls: NotRequired[int | str]
    rows: list[LootRowInput]
    unique: NotRequired[bool]

class CreateMemoryBody(TypedDict):
    "`about` is a topic, or a character by its id or by the name of one who stands with the NPC."
    about: NotRequired[str | None]
    request_id: NotRequired[str]
    text: str

class CreatePlaceBody(TypedDict):
    attributes: NotRequired[dict[str, Any] | None]
    avatar_url: NotRequired[str | None]
    description: NotRequired[str | None]
    exits: NotRequired[list[str] | None]
    gm_notes: NotRequired[str | None]
    hidden: NotRequired[bool]
    name: str
    request_id: NotRequired[str]

class CreateSheetBody(TypedDict):
    attributes: NotRequired[dict[str, Any] | None]
    avatar_url: NotRequired[str | None]
    bag_slots: NotRequired[int]
    capacities: NotRequired[list[dict[str, Any]] | None]
    carry_limit: NotRequired[float | None]
    gm_notes: NotRequired[str | None]
    is_template: NotRequired[bool]
    loot_table_id: NotRequired[str | None]
    name: str
    purse: NotRequired[int]
    purse_copper: NotRequired[int]
    purse_gold: NotRequired[int]
    purse_silver: NotRequired[int]
    request_id: NotRequired[str]
    vision: NotRequired[int]

class CreateSignInLinkBody(TypedDict):
    request_id: NotRequired[str]

class CreateStreamTokenBody(TypedDict):
    request_id: NotRequired[str]

class CreateTestTokenBody(TypedDict):
    request_id: NotRequired[str]
    username: str

class CreateWebhookBody(TypedDict):
    events: NotRequired[list[str] | None]
    request_id: NotRequired[str]
    url: str

class CreateWorldBody(TypedDict):
    current_date: NotRequired[str | None]
    name: str
    request_id: NotRequired[str]

class DateAdvanced(TypedDict):
    "Time passed in the game."
    current_date: str
    previous_date: str

class Deal(TypedDict):
    "`total` is what the customer pays, and negative if they gain. `seq` is null for a dry run."
    lines: list[DealLine]
    seq: int | None
    total: int

class DealLine(TypedDict):
    "`price` is for the whole line. `side` says what the customer does."
    item_id: NotRequired[str | None]
    item_key: str
    name: str
    price: int
    quantity: int
    side: Literal['buy', 'sell']
    ware_id: NotRequired[str | None]

class DealMade(TypedDict):
    "A customer bought or sold. Onlookers get neither `total` nor `lines`, which would show a discount."
    character_id: str
    customer_id: str
    customer_name: str
    lines: list[DealLine]
    name: str
    shop_id: str
    total: int | None
    waived: int

class DeclineOfferBody(TypedDict):
    "`actor_id` says which party answers, for a caller who may speak for both."
    actor_id: NotRequired[str | None]
    request_id: NotRequired[str]

class Deed(TypedDict):
    "One call of a tool. `arguments` is JSON, which may be cut short. `error` says why it was refused."
    arguments: str
    error: NotRequired[str | None]
    tool: str

class DefeatCharacterBody(TypedDict):
    request_id: NotRequired[str]

class Defeated(TypedDict):
    item: ItemView
    seq: int

class DefinitionsImported(TypedDict):
    "An item list changed the catalogue."
    created: int
    unchanged: int
    updated: int

class DeleteMeBody(TypedDict):
    delete_worlds: NotRequired[bool]
    password: NotRequired[str | None]
    request_id: NotRequired[str]

class Deleted(TypedDict):
    deleted: bool
    id: str

class Disguise(TypedDict):
    "All that a disguised item shows of itself."
    avatar_url: NotRequired[str | None]
    description: NotRequired[str | None]
    name: str

class DisguiseInput(TypedDict):
    avatar_url: NotRequired[str | None]
    description: NotRequired[str | None]
    name: str

class DisguiseItemBody(TypedDict):
    avatar_url: NotRequired[str | None]
    description: NotRequired[str | None]
    name: str
    request_id: NotRequired[str]

class DropMoneyBody(TypedDict):
    amount: int
    request_id: NotRequired[str]
    to: HolderInput | Holder

class Dropped(TypedDict):
    item: ItemView
    seq: int
    wallet: Wallet

class DuplicateCharacterBody(TypedDict):
    count: NotRequired[int]
    place_id: NotRequired[str | None]
    request_id: NotRequired[str]

class DuplicateItemBody(TypedDict):
    count: NotRequired[int]
    request_id: NotRequired[str]

class DuplicateSheetBody(TypedDict):
    name: NotRequired[str | None]
    request_id: NotRequired[str]

class EditMessageBody(TypedDict):
    content: str
    request_id: NotRequired[str]

class EndTurnBody(TypedDict):
    calls: NotRequired[int]
    deeds: NotRequired[list[Deed]]
    failure: NotRequired[Failure | None]
    request_id: NotRequired[str]
    tokens: NotRequired[int]

class EntryInput(TypedDict):
    code: str
    description: NotRequired[str | None]

class EquipItemBody(TypedDict):
    actor_id: NotRequired[str | None]
    equipment_slot: NotRequired[str | None]
    quantity: NotRequired[int | None]
    request_id: NotRequired[str]

class ErrorBody(TypedDict):
    "The body of every failed request."
    correlation_id: str
    details: dict[str, Any]
    error: ErrorCode | str
    message: str

class EventView(TypedDict):
    "An event as one viewer gets it."
    at: str
    changes: Patch
    data: Any
    event: str
    request_id: str | None
    seq: int
    world_id: str

class Failure(TypedDict):
    code: str
    message: str

class FeedPage(TypedDict):
    "`names` has what the ids in an event's `data` were called then, by `seq`, snapshot list and id."
    items: list[EventView]
    names: dict[str, dict[str, dict[str, str]]]
    next_cursor: str | None

class FighterView(TypedDict):
    "At 0 hp a fighter is eliminated, and no longer takes up its cell."
    character_id: str
    hp: int
    is_bot: bool
    name: str
    position: Position
    resources: int
    score: int
    shield: int

class FinalScore(TypedDict):
    character_id: str
    hp: int
    name: str
    score: int

class Freeze(TypedDict):
    "Why the game stopped for the GM to rule. Players get only the cause."
    cause: Literal['forced', 'trap']
    character_id: str | None
    item_id: str | None

class GetItemDetailsBody(TypedDict):
    items: list[Variant]
    request_id: NotRequired[str]

class GiveDiscountBody(TypedDict):
    percent: int
    request_id: NotRequired[str]

class Goods(TypedDict):
    collection: NotRequired[str | None]
    disguise: NotRequired[DisguiseInput | None]
    item_key: str
    quality_level: NotRequired[str | None]
    quantity: int

class GrantBody(TypedDict):
    comment: NotRequired[str | None]
    items: NotRequired[list[Goods]]
    money: NotRequired[int]
    operation_id: NotRequired[str | None]
    operation_type: NotRequired[str | None]
    request_id: NotRequired[str]
    to: HolderInput | Holder
    visibility: NotRequired[int]

class Granted(TypedDict):
    "Every stack or heap that was made or topped up."
    items: list[ItemView]
    seq: int

class GridView(TypedDict):
    "Every cell, row by row from the north-west corner."
    cells: list[CellView]
    size: int

class GroupCreated(TypedDict):
    "The group was created."
    group_id: str | None
    name: str | None

class GroupDeleted(TypedDict):
    "The group was deleted."
    group_id: str | None
    name: str | None

class GroupUpdated(TypedDict):
    "The group was updated."
    group_id: str | None
    name: str | None

class GroupView(TypedDict):
    "A player gets the members that they see."
    character_ids: list[str]
    created_at: str
    id: str
    name: str
    stash: NotRequired[Literal['deposit_only', 'none', 'open']]
    world_id: str

class Guests(TypedDict):
    user_ids: list[str]

class HistoryEntry(TypedDict):
    "`data` is the event's, in full. In a list, `changes` may be fewer than `change_count`."
    actor: Actor
    at: str
    change_count: int
    changes: list[ChangeRecord]
    data: dict[str, Any]
    ends_command: bool
    event: str
    id: str
    request_id: str | None
    seq: int
    world_id: str

class Holder(TypedDict):
    "For a character, or its escrow, `character_id` repeats `id`. A `group` holds things in its stash."
    character_id: NotRequired[str | None]
    hand: NotRequired[Literal['left', 'right'] | None]
    id: str
    section: NotRequired[Literal['factory', 'trade'] | None]
    slot: NotRequired[int | str | None]
    type: Literal['character_bag', 'character_hand', 'character_outfit', 'escrow', 'group', 'item', 'place', 'world']

class HolderInput(TypedDict):
    "A holder in a request. A character is named by `id` or `character_id`; the vault needs neither."
    character_id: NotRequired[str | None]
    hand: NotRequired[Literal['left', 'right'] | None]
    id: NotRequired[str | None]
    section: NotRequired[Literal['factory', 'trade'] | None]
    slot: NotRequired[int | str | None]
    type: Literal['character_bag', 'character_hand', 'character_outfit', 'escrow', 'group', 'item', 'place', 'world']

class HolderNoticers(TypedDict):
    "`shut_in` means that a closed lid hides what is there. The figures then hold once it is open."
    characters: list[Noticer]
    holder_id: str
    shut_in: bool

class IdentifyItemBody(TypedDict):
    request_id: NotRequired[str]

class Identity(TypedDict):
    "The true values of a disguised item's fields. Only those who see all are sent it."
    avatar_url: str | None
    capacities: list[dict[str, Any]]
    collection: str | None
    description: str | None
    icon: str | None
    item_key: str | None
    metadata: dict[str, Any]
    name: str
    quality_level: str | None
    type: str
    weight: float | None

class IdentityPatch(TypedDict):
    avatar_url: NotRequired[str | None]
    capacities: NotRequired[list[dict[str, Any]] | None]
    description: NotRequired[str | None]
    metadata: NotRequired[dict[str, Any] | None]
    name: NotRequired[str]

class Image(TypedDict):
    collection: str | None
    image_url: str
    quality_level: str | None

class ImageInput(TypedDict):
    collection: NotRequired[str | None]
    image_url: str
    quality_level: NotRequired[str | None]

class ImportReport(TypedDict):
    "`preview` holds the first rows as they were understood, and comes only when asked for."
    created: int
    format: str
    preview: NotRequired[list[PreviewRow]]
    unchanged: int
    updated: int
    warnings: list[ListWarning]

class Inventory(TypedDict):
    "`weight` is that of all that the caller notices, in every section. `overloaded` refuses nothing."
    balances: list[Balance]
    carry_limit: NotRequired[float | None]
    items: list[ItemView]
    overloaded: NotRequired[bool]
    weight: float

class InvitationCreated(TypedDict):
    "The invitation was created."
    invitation_id: str | None
    name: str | None

class InvitationPreview(TypedDict):
    allow_guests: NotRequired[bool]
    role: Literal['gm', 'player']
    world_name: str

class InvitationRevoked(TypedDict):
    "The invitation was revoked."
    invitation_id: str | None
    name: str | None

class InvitationView(TypedDict):
    "`token` and `url` come only with the first answer to making it."
    allow_guests: NotRequired[bool]
    created_at: str
    expires_at: str
    id: str
    max_uses: int | None
    revoked: bool
    role: Literal['gm', 'player']
    token: NotRequired[str]
    url: NotRequired[str]
    uses: int
    world_id: str

class ItemClosed(TypedDict):
    "A container was closed."
    actor_id: str | None
    item_id: str | None
    name: str | None

class ItemConsumed(TypedDict):
    "A character used something up."
    actor_id: str
    item_id: str
    name: str
    quantity: int

class ItemCopies(TypedDict):
    items: list[ItemView]
    seq: int

class ItemCreated(TypedDict):
    "The item was created."
    item_id: str | None
    name: str | None

class ItemDefinitionCreated(TypedDict):
    "The item definition was created."
    item_definition_id: str | None
    name: str | None

class ItemDefinitionDeleted(TypedDict):
    "The item definition was deleted."
    item_definition_id: str | None
    name: str | None

class ItemDefinitionUpdated(TypedDict):
    "The item definition was updated."
    item_definition_id: str | None
    name: str | None

class ItemDefinitionView(TypedDict):
    bundle: NotRequired[int]
    category: str | None
    collections_classifier: str | None
    container: NotRequired[ContainerShape | None]
    contents: NotRequired[list[PackLine]]
    created_at: str
    description: str | None
    display_name: str
    equip_slot: str | None
    gm_notes: NotRequired[str]
    icon: NotRequired[str | None]
    id: str
    images: list[Image]
    item_class: str | None
    item_key: str
    item_type: str | None
    max_stack_size: int
    metadata: dict[str, Any]
    price: int | None
    quality_levels_classifier: str | None
    stackable: bool
    translations: dict[str, Translation]
    updated_at: str
    weight: float | None
    world_id: str

class ItemDeleted(TypedDict):
    "The item was deleted."
    item_id: str | None
    name: str | None

class ItemDetails(TypedDict):
    "`weight` is that of one, also of a bundle."
    collection: str | None
    description: str | None
    image_url: str | None
    item_class: str | None
    item_key: str
    item_type: str | None
    name: str
    quality_level: str | None
    weight: NotRequired[float | None]

class ItemDetailsList(TypedDict):
    items: list[ItemDetails]

class ItemIdentified(TypedDict):
    "What went by `previous_name` turned out to be `name`."
    item_id: str
    name: str
    previous_name: str

class ItemOpened(TypedDict):
    "A container was opened."
    actor_id: str | None
    item_id: str | None
    name: str | None

ItemTransferred = TypedDict('ItemTransferred', {
    'actor_id': 'str | None',
    'from': 'Holder | None',
    'item_id': 'str | None',
    'moved_item_id': 'str | None',
    'name': 'str | None',
    'quantity': 'int | None',
    'to': 'Holder | None',
})

class ItemUpdated(TypedDict):
    "The item was updated."
    item_id: str | None
    name: str | None

class ItemView(TypedDict):
    "`contents` comes only with a container asked for by itself; it is null while closed to a player."
    avatar_url: str | None
    capacities: list[dict[str, Any]]
    collection: str | None
    container: ContainerView | None
    contents: NotRequired[list[ItemView] | None]
    created_at: str
    description: str | None
    fixed: bool
    gm_notes: NotRequired[str | None]
    holder: Holder
    icon: NotRequired[str]
    id: str
    identity: NotRequired[Identity]
    item_key: str | None
    metadata: dict[str, Any]
    money: NotRequired[int | None]
    name: str
    quality_level: str | None
    quantity: int
    type: str
    updated_at: str
    visibility: int
    weight: NotRequired[float | None]
    world_id: str

class ItemsGranted(TypedDict):
    "Money or things from the catalogue were made. Only GMs get the operation and the comment."
    comment: str | None
    item_ids: list[str]
    items: list[Lot]
    money: NotRequired[int]
    operation_id: str | None
    operation_type: str | None
    others: NotRequired[list[NamedLot]]
    to: Holder

class JoinAsGuestBody(TypedDict):
    display_name: str
    request_id: NotRequired[str]

class JoinMatchBody(TypedDict):
    actor_id: NotRequired[str | None]
    request_id: NotRequired[str]

class Leaderboard(TypedDict):
    "`stale` says that the database did not answer in time, so this is the last known ranking."
    cached_at: str
    entries: list[LeaderboardEntry]
    stale: bool

class LeaderboardEntry(TypedDict):
    character_id: str
    name: str
    rank: int
    score: int

class LeaveMatchBody(TypedDict):
    actor_id: NotRequired[str | None]
    request_id: NotRequired[str]

class LedgerLine(TypedDict):
    "`item_id` and `name` are those of one of the stacks that changed. Only GMs get the comment."
    asset: Literal['item', 'money', 'stamps']
    at: str
    collection: str | None
    comment: str | None
    item_id: str | None
    item_key: str | None
    name: str | None
    operation_id: str | None
    operation_type: str
    quality_level: str | None
    quantity_change: int
    section: Literal['factory', 'main', 'trade']
    seq: int

class Left(TypedDict):
    id: str
    name: str
    quantity: int
    reason: Literal['bag_full', 'item_fixed', 'limit_reached', 'purse_full']

class LidOutcome(TypedDict):
    item: ItemView
    outcome: Literal['awaiting_gm', 'closed', 'opened']

class LineInput(TypedDict):
    "A null `quantity` never runs out. `price`, of a bundle, replaces the catalogue's and the percent."
    collection: NotRequired[str | None]
    hidden: NotRequired[bool]
    item_key: str
    price: NotRequired[int | None]
    quality_level: NotRequired[str | None]
    quantity: NotRequired[int | None]
    service: NotRequired[bool]

class LineView(TypedDict):
    "A line as the GM set it. It can be sent back as it is."
    collection: str | None
    hidden: bool
    item_key: str
    price: int | None
    quality_level: str | None
    quantity: int | None
    service: bool

class ListNoticersBody(TypedDict):
    every_pc: NotRequired[bool]
    holder_ids: NotRequired[list[str]]
    request_id: NotRequired[str]

class ListWarning(TypedDict):
    message: str
    row: int

class ListingCancelled(TypedDict):
    "The seller took a listing back."
    item_name: str
    listing_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str

class ListingCreated(TypedDict):
    "Something was put up for sale."
    item_name: str
    listing_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str

class ListingHeld(TypedDict):
    "A purchase of the listing awaits the GM."
    item_name: str
    listing_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str

class ListingReopened(TypedDict):
    "A purchase fell through, and the listing can be bought again."
    item_name: str
    listing_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str

class ListingSold(TypedDict):
    "The listing was bought."
    item_name: str
    listing_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str

class ListingView(TypedDict):
    "`price` is for the whole lot. A listing is `PENDING` while a purchase of it awaits the GM."
    closed_at: str | None
    created_at: str
    id: str
    item: Ware
    item_id: str
    price: int
    quantity: int
    seller_id: str
    seller_name: str
    status: Literal['ACTIVE', 'CANCELLED', 'PENDING', 'SOLD']
    world_id: str

class Lists(TypedDict):
    "The lists of a snapshot, each by id."
    characters: dict[str, CharacterView]
    chats: dict[str, ChatView]
    classifiers: dict[str, ClassifierView]
    groups: dict[str, GroupView]
    item_definitions: dict[str, ItemDefinitionView]
    items: dict[str, ItemView]
    listings: dict[str, ListingView]
    loot_tables: dict[str, LootTableView]
    matches: dict[str, MatchView]
    members: dict[str, MemberView]
    offers: dict[str, OfferView]
    places: dict[str, PlaceView]
    reservations: dict[str, ReservationView]
    sheets: dict[str, SheetView]
    shops: dict[str, ShopView]
    stock: dict[str, StockView]
    trades: dict[str, TradeView]
    turns: dict[str, TurnView]

class Lock(TypedDict):
    freeze: Freeze | None
    reason: str | None
    scope: Literal['character', 'group', 'place', 'world']
    target_id: str

class LockWorldBody(TypedDict):
    reason: NotRequired[str | None]
    request_id: NotRequired[str]
    scope: NotRequired[Scope | None]

class LoginBody(TypedDict):
    email: str
    password: str
    request_id: NotRequired[str]

class LoginByLinkBody(TypedDict):
    request_id: NotRequired[str]
    token: str

class LogoutBody(TypedDict):
    everywhere: NotRequired[bool]
    refresh_token: NotRequired[str | None]
    request_id: NotRequired[str]

class LootRow(TypedDict):
    "Has exactly one of `item_key`, `money`, `table_id` and `text`. An amount that is text is dice."
    chance: NotRequired[float]
    collection: NotRequired[str | None]
    disguise: NotRequired[Disguise | None]
    item_key: NotRequired[str | None]
    money: NotRequired[int | str | None]
    quality_level: NotRequired[str | None]
    quantity: NotRequired[int | str]
    table_id: NotRequired[str | None]
    text: NotRequired[str | None]
    weight: NotRequired[int]

class LootRowInput(TypedDict):
    "Exactly one of `item_key`, `money`, `table_id` and `text`. Each is given or rolled `quantity` times."
    chance: NotRequired[float]
    collection: NotRequired[str | None]
    disguise: NotRequired[DisguiseInput | None]
    item_key: NotRequired[str | None]
    money: NotRequired[int | str | None]
    quality_level: NotRequired[str | None]
    quantity: NotRequired[int | str]
    table_id: NotRequired[str | None]
    text: NotRequired[str | None]
    weight: NotRequired[int]

class LootTableCreated(TypedDict):
    "The loot table was created."
    name: str | None
    table_id: str | None

class LootTableDeleted(TypedDict):
    "The loot table was deleted."
    name: str | None
    table_id: str | None

class LootTableUpdated(TypedDict):
    "The loot table was updated."
    name: str | None
    table_id: str | None

class LootTableView(TypedDict):
    created_at: str
    id: str
    mode: Literal['each', 'pick']
    name: str
    rolls: int | str
    rows: list[LootRow]
    unique: bool
    updated_at: str
    world_id: str

class Lot(TypedDict):
    "So many of one variant, in however many stacks."
    collection: str | None
    item_key: str
    name: str
    quality_level: str | None
    quantity: int

class MakeDealBody(TypedDict):
    "`quantity` counts single units, also of a bundle. `total` is the one that the customer agrees to."
    actor_id: NotRequired[str | None]
    buy: NotRequired[list[CartLine]]
    dry_run: NotRequired[bool]
    request_id: NotRequired[str]
    sell: NotRequired[list[Portion]]
    total: NotRequired[int | None]

class MakeOfferBody(TypedDict):
    "With `accept` false the goods are only shown, and cannot be taken until the maker accepts."
    accept: NotRequired[bool]
    actor_id: NotRequired[str | None]
    ask_money: NotRequired[int]
    items: NotRequired[list[Portion]]
    money: NotRequired[int]
    request_id: NotRequired[str]
    to_character_id: str

class MakeQrCodeBody(TypedDict):
    request_id: NotRequired[str]
    text: str

class MatchAction(TypedDict):
    "A fighter acted. The bot's actions have no `action_id`."
    action_id: str | None
    character_id: str
    critical: bool
    match_id: str
    name: str
    result: ActionResult
    sealed: bool
    target_id: str | None
    type: Literal['attack', 'collect', 'defend', 'move']

class MatchCancelled(TypedDict):
    "The match was cancelled."
    match_id: str | None
    name: str | None

class MatchFinished(TypedDict):
    "A match ended and was paid. `winner_id` is null when several share the win."
    final_scores: list[FinalScore]
    match_id: str
    rewards: list[Reward]
    winner_id: str | None
    winner_ids: list[str]

class MatchJoined(TypedDict):
    "`ws_token` is a stream token. A replayed answer has none."
    grid_size: int
    id: str
    players: list[FighterView]
    status: Literal['ACTIVE', 'FINISHED', 'PENDING']
    ws_token: NotRequired[str]

class MatchLeft(TypedDict):
    character_id: str
    match_id: str

class MatchState(TypedDict):
    "Someone joined or left a waiting match, or it started."
    ends_at: str | None
    grid: GridView
    match_id: str
    players: list[FighterView]
    started_at: str | None
    status: Literal['ACTIVE', 'FINISHED', 'PENDING']

class MatchView(TypedDict):
    "`ends_at` ends the lobby or the fight. While `paused` it is null, and `paused_with_ms` is left."
    created_at: str
    ends_at: str | None
    finished_at: str | None
    grid: GridView
    id: str
    paused: bool
    paused_with_ms: int | None
    players: list[FighterView]
    rewards: list[Reward]
    started_at: str | None
    status: Literal['ACTIVE', 'FINISHED', 'PENDING']
    winner_ids: list[str]
    world_id: str

class MemberJoined(TypedDict):
    "Someone accepted an invitation."
    display_name: str
    role: Literal['gm', 'player']
    user_id: str

class MemberRemoved(TypedDict):
    "A member left or was removed."
    display_name: str
    role: Literal['gm', 'player']
    user_id: str

class MemberUpdated(TypedDict):
    "A member got another role or name."
    display_name: str
    role: Literal['gm', 'player']
    user_id: str

class MemberView(TypedDict):
    "`online` comes only with the list of members."
    created_at: str
    display_name: str
    id: str
    online: NotRequired[bool]
    role: Literal['gm', 'player']
    user_id: str
    world_id: str

class MemoryCreated(TypedDict):
    "The memory was created."
    memory_id: str | None
    name: str | None

class MemoryDeleted(TypedDict):
    "The memory was deleted."
    memory_id: str | None
    name: str | None

class MemoryUpdated(TypedDict):
    "The memory was updated."
    memory_id: str | None
    name: str | None

class MemoryView(TypedDict):
    "`about_id` is the character that `about` names, if it names one."
    about: str | None
    about_id: str | None
    character_id: str
    created_at: str
    id: str
    text: str
    updated_at: str
    world_id: str

class MessageDeleted(TypedDict):
    "A message was deleted. It keeps its place."
    actor_id: str | None
    author_name: str
    author_user_id: str | None
    chat_id: str
    content: str | None
    created_at: str
    deleted: bool
    deleted_at: str | None
    edited_at: str | None
    edited_by_gm: bool
    from_gm: bool
    gm_only: bool
    id: str
    roll: Roll | None
    world_id: str

class MessageEdited(TypedDict):
    "A message's text was changed."
    actor_id: str | None
    author_name: str
    author_user_id: str | None
    chat_id: str
    content: str | None
    created_at: str
    deleted: bool
    deleted_at: str | None
    edited_at: str | None
    edited_by_gm: bool
    from_gm: bool
    gm_only: bool
    id: str
    roll: Roll | None
    world_id: str

class MessagePosted(TypedDict):
    "Something was said or rolled."
    actor_id: str | None
    author_name: str
    author_user_id: str | None
    chat_id: str
    content: str | None
    created_at: str
    deleted: bool
    deleted_at: str | None
    edited_at: str | None
    edited_by_gm: bool
    from_gm: bool
    gm_only: bool
    id: str
    roll: Roll | None
    world_id: str

class MessageView(TypedDict):
    "Only GMs get the `content` and `roll` of a deleted message. An unseen speaker has no `actor_id`."
    actor_id: str | None
    author_name: str
    author_user_id: str | None
    chat_id: str
    content: str | None
    created_at: str
    deleted: bool
    deleted_at: str | None
    edited_at: str | None
    edited_by_gm: bool
    from_gm: bool
    gm_only: bool
    id: str
    roll: Roll | None
    world_id: str

class MoneyCollected(TypedDict):
    "A character put `amount` from a heap into its purse."
    actor_id: str | None
    amount: int
    item_id: str | None
    name: str | None

class MoneyDropped(TypedDict):
    "A character put `amount` from its purse on a heap."
    actor_id: str | None
    amount: int
    item_id: str | None
    name: str | None

class MoneyShared(TypedDict):
    "Some characters each got `amount` from a heap. Those out of sight are not listed."
    actor_id: str | None
    amount: int
    character_ids: list[str]
    item_id: str | None
    name: str | None

class MoveInBagBody(TypedDict):
    actor_id: NotRequired[str | None]
    quantity: NotRequired[int | None]
    request_id: NotRequired[str]
    to_slot: int

class NamedLot(TypedDict):
    name: str
    quantity: int

class NewWebhookView(TypedDict):
    "`secret` comes only with the first answer."
    created_at: str
    created_by: str
    events: list[str] | None
    id: str
    secret: NotRequired[str]
    url: str
    world_id: str

class Noticer(TypedDict):
    "`least_visibility` is null if none would do. For one who is not `near`, it is as if they were."
    character_id: str
    least_visibility: int | None
    near: bool

class Noticers(TypedDict):
    holders: list[HolderNoticers]

class OfferAccepted(TypedDict):
    "Both parties agree, and the offer awaits the GM."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferCancelled(TypedDict):
    "The offer ran out of time, or a party is gone. One that another event ends only leaves the snapshot."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferCompleted(TypedDict):
    "All that was offered changed hands."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferCreated(TypedDict):
    "One character made another an offer."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferDeclined(TypedDict):
    "A party turned the offer down, or took it back."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferRejected(TypedDict):
    "The GM ruled against the offer."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferSide(TypedDict):
    "What one character gives."
    character_id: str
    items: list[OfferedItem]
    money: int
    name: str

class OfferSideView(TypedDict):
    accepted: bool
    character_id: str
    items: list[OfferedItemView]
    money: int
    name: str

class OfferUpdated(TypedDict):
    "A party replaced its side, or was the first to accept a revision."
    acceptor_ids: list[str]
    actor_id: str | None
    offer_id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSide]

class OfferView(TypedDict):
    "`sides` has the maker's first. It is `pending` while it awaits the GM. `reason` says why it lapsed."
    closed_at: str | None
    created_at: str
    expires_at: str | None
    id: str
    reason: Literal['item_changed', 'party_left', 'timeout'] | None
    revision: int
    sides: list[OfferSideView]
    status: Literal['cancelled', 'completed', 'declined', 'open', 'pending', 'rejected']
    world_id: str

class OfferedItem(TypedDict):
    item_id: str
    name: str
    quantity: int

class OfferedItemView(TypedDict):
    "An item as it would look on the floor. Of an ended offer, only the first three fields are kept."
    avatar_url: NotRequired[str | None]
    capacities: NotRequired[list[dict[str, Any]]]
    collection: NotRequired[str | None]
    contents: NotRequired[list[OfferedItemView]]
    description: NotRequired[str | None]
    icon: NotRequired[str | None]
    is_closed: NotRequired[bool]
    item_id: str
    item_key: NotRequired[str | None]
    metadata: NotRequired[dict[str, Any]]
    money: NotRequired[int | None]
    more_contents: NotRequired[int]
    name: str
    quality_level: NotRequired[str | None]
    quantity: int
    type: NotRequired[str | None]

class OpenItemBody(TypedDict):
    actor_id: NotRequired[str | None]
    force: NotRequired[bool]
    request_id: NotRequired[str]

class PackLine(TypedDict):
    item_key: str
    quantity: int

class PackLineInput(TypedDict):
    item_key: str
    quantity: NotRequired[int]

class Page_AgentView_(TypedDict):
    items: list[AgentView]
    next_cursor: str | None

class Page_CharacterView_(TypedDict):
    items: list[CharacterView]
    next_cursor: str | None

class Page_ChatView_(TypedDict):
    items: list[ChatView]
    next_cursor: str | None

class Page_ClassifierView_(TypedDict):
    items: list[ClassifierView]
    next_cursor: str | None

class Page_GroupView_(TypedDict):
    items: list[GroupView]
    next_cursor: str | None

class Page_HistoryEntry_(TypedDict):
    items: list[HistoryEntry]
    next_cursor: str | None

class Page_InvitationView_(TypedDict):
    items: list[InvitationView]
    next_cursor: str | None

class Page_ItemDefinitionView_(TypedDict):
    items: list[ItemDefinitionView]
    next_cursor: str | None

class Page_ItemView_(TypedDict):
    items: list[ItemView]
    next_cursor: str | None

class Page_LedgerLine_(TypedDict):
    items: list[LedgerLine]
    next_cursor: str | None

class Page_ListingView_(TypedDict):
    items: list[ListingView]
    next_cursor: str | None

class Page_LootTableView_(TypedDict):
    items: list[LootTableView]
    next_cursor: str | None

class Page_MatchView_(TypedDict):
    items: list[MatchView]
    next_cursor: str | None

class Page_MemberView_(TypedDict):
    items: list[MemberView]
    next_cursor: str | None

class Page_MemoryView_(TypedDict):
    items: list[MemoryView]
    next_cursor: str | None

class Page_MessageView_(TypedDict):
    items: list[MessageView]
    next_cursor: str | None

class Page_OfferView_(TypedDict):
    items: list[OfferView]
    next_cursor: str | None

class Page_PlaceView_(TypedDict):
    items: list[PlaceView]
    next_cursor: str | None

class Page_ReservationView_(TypedDict):
    items: list[ReservationView]
    next_cursor: str | None

class Page_SheetView_(TypedDict):
    items: list[SheetView]
    next_cursor: str | None

class Page_StashLineView_(TypedDict):
    items: list[StashLineView]
    next_cursor: str | None

class Page_TradeView_(TypedDict):
    items: list[TradeView]
    next_cursor: str | None

class Page_Transaction_(TypedDict):
    items: list[Transaction]
    next_cursor: str | None

class Page_WebhookState_(TypedDict):
    items: list[WebhookState]
    next_cursor: str | None

class Page_WorldSummary_(TypedDict):
    items: list[WorldSummary]
    next_cursor: str | None

class Paid(TypedDict):
    "`wallet` is the payer's, afterwards."
    amount: int
    from_character_id: str
    seq: int
    to_character_id: str
    wallet: Wallet

class PastBalances(TypedDict):
    "`at` is the moment that was asked about, or null for the present."
    at: str | None
    balances: list[Balance]
    wallet: Wallet

class Patch(TypedDict):
    "Turns the viewer's snapshot before the event into the one after."
    remove: NotRequired[PatchRemove]
    upsert: NotRequired[PatchUpsert]
    world: NotRequired[WorldView]

class PatchRemove(TypedDict):
    characters: NotRequired[list[str]]
    chats: NotRequired[list[str]]
    classifiers: NotRequired[list[str]]
    groups: NotRequired[list[str]]
    item_definitions: NotRequired[list[str]]
    items: NotRequired[list[str]]
    listings: NotRequired[list[str]]
    loot_tables: NotRequired[list[str]]
    matches: NotRequired[list[str]]
    members: NotRequired[list[str]]
    offers: NotRequired[list[str]]
    places: NotRequired[list[str]]
    reservations: NotRequired[list[str]]
    sheets: NotRequired[list[str]]
    shops: NotRequired[list[str]]
    stock: NotRequired[list[str]]
    trades: NotRequired[list[str]]
    turns: NotRequired[list[str]]

class PatchUpsert(TypedDict):
    characters: NotRequired[list[CharacterView]]
    chats: NotRequired[list[ChatView]]
    classifiers: NotRequired[list[ClassifierView]]
    groups: NotRequired[list[GroupView]]
    item_definitions: NotRequired[list[ItemDefinitionView]]
    items: NotRequired[list[ItemView]]
    listings: NotRequired[list[ListingView]]
    loot_tables: NotRequired[list[LootTableView]]
    matches: NotRequired[list[MatchView]]
    members: NotRequired[list[MemberView]]
    offers: NotRequired[list[OfferView]]
    places: NotRequired[list[PlaceView]]
    reservations: NotRequired[list[ReservationView]]
    sheets: NotRequired[list[SheetView]]
    shops: NotRequired[list[ShopView]]
    stock: NotRequired[list[StockView]]
    trades: NotRequired[list[TradeView]]
    turns: NotRequired[list[TurnView]]

class PayBody(TypedDict):
    amount: int
    request_id: NotRequired[str]
    to_character_id: str

class PaymentMade(TypedDict):
    "One character paid another. Onlookers are not told, and a party out of sight is null."
    amount: int
    from_character_id: str | None
    from_name: str | None
    to_character_id: str | None
    to_name: str | None

class PlaceCreated(TypedDict):
    "The place was created."
    name: str | None
    place_id: str | None

class PlaceDeleted(TypedDict):
    "The place was deleted."
    name: str | None
    place_id: str | None

class PlaceUpdated(TypedDict):
    "The place was updated."
    name: str | None
    place_id: str | None

class PlaceView(TypedDict):
    "`exits` lists those that the viewer knows of. Without it, players may walk to any place they see."
    attributes: dict[str, Any]
    avatar_url: str | None
    created_at: str
    description: str | None
    exits: NotRequired[list[str] | None]
    gm_notes: NotRequired[str | None]
    hidden: bool
    id: str
    name: str
    world_id: str

class PlaySoundBody(TypedDict):
    request_id: NotRequired[str]
    targets: NotRequired[Targets | None]
    url: str
    volume: NotRequired[float]

class PlayerEliminated(TypedDict):
    "A fighter is out, and `dropped` lies where it stood. One that gave up has no `eliminated_by`."
    character_id: str
    dropped: int
    eliminated_by: str | None
    match_id: str
    name: str

class Portion(TypedDict):
    "Without `quantity`, the whole stack."
    item_id: str
    quantity: NotRequired[int | None]

class Position(TypedDict):
    x: int
    y: int

class PostMessageBody(TypedDict):
    actor_id: NotRequired[str | None]
    content: str
    request_id: NotRequired[str]

class PreviewRow(TypedDict):
    bundle: NotRequired[int]
    category: str | None
    display_name: str
    item_key: str
    outcome: Literal['created', 'unchanged', 'updated']
    price: int | None
    row: int
    weight: float | None

class Prize(TypedDict):
    "Its chance is its share of all the weights."
    item_key: str
    weight: NotRequired[int]

class ProviderOption(TypedDict):
    label: str
    name: str

class PutAutoplayBody(TypedDict):
    "What is left out stays as it is."
    allowance: NotRequired[Allowance | None]
    brief: NotRequired[str | None]
    request_id: NotRequired[str]

class PutClassifierBody(TypedDict):
    description: NotRequired[str | None]
    entries: list[EntryInput]
    request_id: NotRequired[str]

class PutOfferSideBody(TypedDict):
    "`accept` binds the caller to both sides. `revision` is the one that it saw, and must be the latest."
    accept: NotRequired[bool]
    actor_id: NotRequired[str | None]
    items: NotRequired[list[Portion]]
    money: NotRequired[int]
    request_id: NotRequired[str]
    revision: NotRequired[int | None]

class PutShopBody(TypedDict):
    buy_percent: NotRequired[int]
    buys: NotRequired[Literal['anything', 'nothing', 'stocked']]
    discounts: NotRequired[dict[str, int] | None]
    lines: NotRequired[list[LineInput] | None]
    max_discount: NotRequired[int]
    open: NotRequired[bool]
    request_id: NotRequired[str]
    restock: NotRequired[RestockInput | None]
    sell_percent: NotRequired[int]
    stock_list_id: NotRequired[str | None]
    unlimited_money: NotRequired[bool]

class QrCode(TypedDict):
    "In each row, `1` is a dark square and `0` a light one. Draw it with a light margin of four."
    rows: list[str]

class RefreshBody(TypedDict):
    refresh_token: NotRequired[str | None]
    request_id: NotRequired[str]

class RegisterBody(TypedDict):
    display_name: str
    email: str
    invitation: NotRequired[str | None]
    password: str
    request_id: NotRequired[str]

class RejectOfferBody(TypedDict):
    request_id: NotRequired[str]

class RejectTradeBody(TypedDict):
    request_id: NotRequired[str]

class ReplaceItemDefinitionBody(TypedDict):
    bundle: NotRequired[int | None]
    category: NotRequired[str | None]
    collections_classifier: NotRequired[str | None]
    container: NotRequired[ContainerShapeInput | None]
    contents: NotRequired[list[PackLineInput] | None]
    description: NotRequired[str | None]
    display_name: str
    equip_slot: NotRequired[str | None]
    gm_notes: NotRequired[str | None]
    icon: NotRequired[str | None]
    images: NotRequired[list[ImageInput] | None]
    item_class: NotRequired[str | None]
    item_type: NotRequired[str | None]
    max_stack_size: NotRequired[int | None]
    metadata: NotRequired[dict[str, Any] | None]
    price: NotRequired[int | None]
    quality_levels_classifier: NotRequired[str | None]
    request_id: NotRequired[str]
    stackable: NotRequired[bool | None]
    translations: NotRequired[dict[str, TranslationInput] | None]
    weight: NotRequired[float | None]

class ReservationConsumed(TypedDict):
    "What was set aside was used up, and `results` made from it."
    character_id: str
    items: list[Lot]
    name: str
    operation_id: str
    reservation_id: str
    results: list[Lot]

class ReservationCreated(TypedDict):
    "The character `name` set things aside for a craft."
    character_id: str
    items: list[Lot]
    name: str
    operation_id: str
    reservation_id: str
    results: list[Lot]

class ReservationReturned(TypedDict):
    "What was set aside went back to the bag."
    character_id: str
    items: list[Lot]
    name: str
    operation_id: str
    reservation_id: str
    results: list[Lot]

class ReservationView(TypedDict):
    character_id: str
    closed_at: str | None
    created_at: str
    id: str
    item_ids: list[str]
    operation_id: str
    recipe_id: NotRequired[str]
    reserved_at: str
    reserved_items: list[Lot]
    results: list[Lot]
    status: Literal['active', 'consumed', 'returned']
    world_id: str

class ReserveBody(TypedDict):
    items: list[Amount]
    operation_id: str
    recipe_id: NotRequired[str | None]
    request_id: NotRequired[str]

class Restock(TypedDict):
    every_days: int
    loot_table_id: str | None

class RestockInput(TypedDict):
    every_days: int
    loot_table_id: NotRequired[str | None]

class RestockShopBody(TypedDict):
    request_id: NotRequired[str]

class RetryWebhookBody(TypedDict):
    request_id: NotRequired[str]

class ReturnReservationBody(TypedDict):
    request_id: NotRequired[str]

class RevertBody(TypedDict):
    "Any seq of a command stands for all of it. `actor_id` means that actor's commands after `since_seq`."
    actor_id: NotRequired[str | None]
    dry_run: NotRequired[bool]
    request_id: NotRequired[str]
    seqs: NotRequired[list[int] | None]
    since_seq: NotRequired[int | None]

class RevertResult(TypedDict):
    "`seq` is the new entry's. It is null for a dry run, and if there was nothing to undo."
    changes: list[ChangeRecord]
    dry_run: bool
    seq: int | None
    seqs: list[int]

class Reverted(TypedDict):
    "The GM undid the entries `seqs`. Only GMs get them."
    seqs: list[int]

class RevokeInvitationBody(TypedDict):
    request_id: NotRequired[str]

class Reward(TypedDict):
    "What a fighter was paid, its resources included. Only GMs and its own player get `prize`."
    character_id: str
    money: int
    prize: Lot | None
    stamps: int

class Roll(TypedDict):
    "`dice` holds every face in the order rolled; `dropped` the positions in it that do not count."
    dice: list[int]
    dropped: list[int]
    expression: str
    label: str | None
    total: int

class RollBackBody(TypedDict):
    at: NotRequired[str | None]
    dry_run: NotRequired[bool]
    reason: NotRequired[str | None]
    request_id: NotRequired[str]
    seq: NotRequired[int | None]

class RollLootTableBody(TypedDict):
    request_id: NotRequired[str]
    to: NotRequired[HolderInput | Holder | None]

class RollbackResult(TypedDict):
    "`seq` is the new entry's, or null for a dry run."
    changes: list[ChangeRecord]
    dry_run: bool
    seq: int | None
    to_seq: int
    to_time: str

class RolledBack(TypedDict):
    "The game was put back as it was after `to_seq`. Only GMs get the reason."
    reason: str | None
    to_seq: int
    to_time: str

class RolledLoot(TypedDict):
    "`made` has the stacks and the heap at `to`, and comes only with it."
    items: list[Goods]
    made: NotRequired[list[ItemView]]
    money: int
    texts: list[str]

class Scope(TypedDict):
    "`world` names the lock on the whole world, so that it can be lifted without the others."
    characters: NotRequired[list[str] | None]
    groups: NotRequired[list[str] | None]
    places: NotRequired[list[str] | None]
    world: NotRequired[bool]

class ShareHeapBody(TypedDict):
    actor_id: NotRequired[str | None]
    amount: NotRequired[int | None]
    character_ids: NotRequired[list[str] | None]
    request_id: NotRequired[str]

class Shared(TypedDict):
    "`shares` characters got `each`."
    each: int
    item_id: str
    remaining: int
    seq: int
    shares: int

class SheetCreated(TypedDict):
    "The sheet was created."
    name: str | None
    sheet_id: str | None

class SheetDeleted(TypedDict):
    "The sheet was deleted."
    name: str | None
    sheet_id: str | None

class SheetUpdated(TypedDict):
    "The sheet was updated."
    name: str | None
    sheet_id: str | None

class SheetView(TypedDict):
    attributes: dict[str, Any]
    avatar_url: str | None
    bag_slots: int
    capacities: list[dict[str, Any]]
    carry_limit: NotRequired[float | None]
    created_at: str
    gm_notes: NotRequired[str | None]
    id: str
    is_template: bool
    loot_table_id: NotRequired[str]
    name: str
    purse: int
    purse_copper: int
    purse_gold: int
    purse_silver: int
    stamps: int
    template_source_id: NotRequired[str | None]
    vision: int
    world_id: str

class ShopCreated(TypedDict):
    "An NPC began to keep a shop."
    character_id: str
    name: str
    shop_id: str

class ShopDeleted(TypedDict):
    "An NPC keeps a shop no longer."
    character_id: str
    name: str
    shop_id: str

class ShopFront(TypedDict):
    "The prices, `discount` and `bids` are those of the customer `actor_id`."
    actor_id: str | None
    bids: list[Bid]
    buy_percent: NotRequired[int]
    buys: Literal['anything', 'nothing', 'stocked']
    character_id: str
    discount: int
    discounts: dict[str, int]
    id: str
    lines: NotRequired[list[LineView]]
    max_discount: NotRequired[int]
    name: str
    open: bool
    restock: NotRequired[Restock | None]
    restocked_on: NotRequired[str]
    revision: int
    sell_percent: NotRequired[int]
    unlimited_money: NotRequired[bool]
    wares: list[WareView]
    world_id: str

class ShopRestocked(TypedDict):
    "The GM restocked a shop. When the date does, the new stock comes with that event."
    character_id: str
    name: str
    shop_id: str

class ShopUpdated(TypedDict):
    "A shop's terms or wares were changed."
    character_id: str
    name: str
    shop_id: str

class ShopView(TypedDict):
    "`discounts` has only the viewer's own. Ask for prices again when they or `revision` change."
    buy_percent: NotRequired[int]
    buys: Literal['anything', 'nothing', 'stocked']
    character_id: str
    discounts: dict[str, int]
    id: str
    max_discount: NotRequired[int]
    open: bool
    restock: NotRequired[Restock | None]
    restocked_on: NotRequired[str]
    revision: int
    sell_percent: NotRequired[int]
    unlimited_money: NotRequired[bool]
    world_id: str

class SignInLink(TypedDict):
    "`token` is for `POST /auth/link`, and `url` for a browser."
    expires_in: int
    token: str
    url: str

class SignInMethods(TypedDict):
    password: bool
    providers: list[str]

class SignInOptions(TypedDict):
    providers: list[ProviderOption]
    registration: Literal['invitation', 'open']

class SignedIn(TypedDict):
    access_token: str
    expires_in: int
    refresh_token: str
    user: User

class SignedOut(TypedDict):
    signed_out: bool

class Snapshot(TypedDict):
    "All that the caller sees. Beside these fields, each subject has a list of objects with an `id`."
    characters: list[CharacterView]
    chats: list[ChatView]
    classifiers: list[ClassifierView]
    groups: list[GroupView]
    item_definitions: list[ItemDefinitionView]
    items: list[ItemView]
    listings: list[ListingView]
    loot_tables: list[LootTableView]
    matches: list[MatchView]
    members: list[MemberView]
    offers: list[OfferView]
    places: list[PlaceView]
    reservations: list[ReservationView]
    seq: int
    sheets: list[SheetView]
    shops: list[ShopView]
    stock: list[StockView]
    trades: list[TradeView]
    turns: list[TurnView]
    world: WorldView

class Sound(TypedDict):
    seq: int
    targets: Targets
    url: str
    volume: float
    world_id: str

class SoundPlayed(TypedDict):
    "A sound to play now. Only GMs get `targets`: who else hears it may be a secret."
    targets: Targets | None
    url: str
    volume: float

class Span(TypedDict):
    days: NotRequired[int]
    hours: NotRequired[int]
    minutes: NotRequired[int]
    months: NotRequired[int]
    seconds: NotRequired[int]
    weeks: NotRequired[int]
    years: NotRequired[int]

class StarterReport(TypedDict):
    "What was added, and how many of the starter's definitions and tables the world had already."
    definitions_created: int
    definitions_kept: int
    tables_created: int
    tables_kept: int

class StashLineView(TypedDict):
    "The character is null where the GM did it. `money` is null but for coins."
    at: str
    character_id: str | None
    character_name: str | None
    direction: Literal['in', 'out']
    group_id: str
    id: str
    money: int | None
    name: str
    quantity: int
    world_id: str

class StockView(TypedDict):
    "How many of a ware are left. A null `quantity` never runs out."
    hidden: NotRequired[bool]
    id: str
    item_key: str
    quantity: int | None
    shop_id: str
    world_id: str

class StoredPicture(TypedDict):
    created_at: str
    id: str
    size: int
    url: str

class StoredPictures(TypedDict):
    items: list[StoredPicture]

class StreamToken(TypedDict):
    expires_in: int
    token: str

class SurvivorsPay(TypedDict):
    money: NotRequired[int]
    stamps: NotRequired[int]

class Switch(TypedDict):
    "`agent_id` is the actor under which history shows what the model does."
    agent_id: str | None
    character_id: str
    on: bool

class TableReport(TypedDict):
    "A table comes after those that it rolls on."
    format: str
    tables: list[LootTableView]
    warnings: list[ListWarning]

TakeAllBody = TypedDict('TakeAllBody', {
    'actor_id': 'NotRequired[str | None]',
    'from': 'HolderInput | Holder',
    'item_ids': 'NotRequired[list[str] | None]',
    'request_id': 'NotRequired[str]',
})

class Taken(TypedDict):
    "`moved_item_id` is where it is now, which differs from `id` if it was split or joined a stack."
    id: str
    moved_item_id: str
    name: str
    quantity: int

class Targets(TypedDict):
    "A sound reaches everyone whom any of these names."
    broadcast: NotRequired[bool | None]
    character_ids: NotRequired[list[str] | None]
    group_id: NotRequired[str | None]
    place_id: NotRequired[str | None]

class TookAll(TypedDict):
    "`money` is what the heaps held. They are not in `taken`."
    left: list[Left]
    money: int
    seq: int
    taken: list[Taken]

class TradeCompleted(TypedDict):
    "Money and item changed hands. `role` is the viewer's part in it."
    buyer_id: str
    buyer_name: str
    item_name: str
    listing_id: str
    price: int
    quantity: int
    reason: Literal['buyer_deleted', 'rejected', 'seller_deleted', 'timeout'] | None
    role: Literal['buyer', 'seller'] | None
    seller_id: str
    seller_name: str
    trade_id: str

class TradeFailed(TypedDict):
    "A purchase fell through for `reason`, and its price is the buyer's again."
    buyer_id: str
    buyer_name: str
    item_name: str
    listing_id: str
    price: int
    quantity: int
    reason: Literal['buyer_deleted', 'rejected', 'seller_deleted', 'timeout'] | None
    role: Literal['buyer', 'seller'] | None
    seller_id: str
    seller_name: str
    trade_id: str

class TradeRequested(TypedDict):
    "A purchase awaits the GM, and its price is held. `role` is the viewer's part in it."
    buyer_id: str
    buyer_name: str
    item_name: str
    listing_id: str
    price: int
    quantity: int
    reason: Literal['buyer_deleted', 'rejected', 'seller_deleted', 'timeout'] | None
    role: Literal['buyer', 'seller'] | None
    seller_id: str
    seller_name: str
    trade_id: str

class TradeView(TypedDict):
    buyer_id: str
    buyer_name: str
    closed_at: str | None
    created_at: str
    expires_at: str | None
    id: str
    item_id: str
    item_key: str | None
    item_name: str
    listing_id: str
    price: int
    quantity: int
    reason: Literal['buyer_deleted', 'rejected', 'seller_deleted', 'timeout'] | None
    seller_id: str
    seller_name: str
    status: Literal['COMPLETED', 'FAILED', 'PENDING']
    world_id: str

class Transaction(TypedDict):
    "`type` is the ledger's operation type. Money in the section `trade` is held."
    amount: int
    asset: Literal['item', 'money', 'stamps']
    at: str
    comment: str | None
    operation_id: str | None
    section: Literal['factory', 'main', 'trade']
    seq: int
    type: str

Transfer = TypedDict('Transfer', {
    'actor_id': 'NotRequired[str | None]',
    'from': 'HolderInput | Holder',
    'item_id': 'str',
    'keep_visibility': 'NotRequired[bool]',
    'quantity': 'NotRequired[int | None]',
    'to': 'HolderInput | Holder',
})

class TransferBatchBody(TypedDict):
    request_id: NotRequired[str]
    transfers: list[Transfer]

TransferBody = TypedDict('TransferBody', {
    'actor_id': 'NotRequired[str | None]',
    'from': 'HolderInput | Holder',
    'item_id': 'str',
    'keep_visibility': 'NotRequired[bool]',
    'quantity': 'NotRequired[int | None]',
    'request_id': 'NotRequired[str]',
    'to': 'HolderInput | Holder',
})

Transferred = TypedDict('Transferred', {
    'changes': 'Patch',
    'from': 'Holder',
    'item_id': 'str',
    'moved_item_id': 'str',
    'quantity': 'int',
    'seq': 'int',
    'to': 'Holder',
})

class Translation(TypedDict):
    description: str | None
    name: str | None

class TranslationInput(TypedDict):
    description: NotRequired[str | None]
    name: NotRequired[str | None]

class TurnBegan(TypedDict):
    "A model is thinking what an NPC will do."
    actor_id: str
    turn_id: str

class TurnEnded(TypedDict):
    "The model is done, or has failed."
    actor_id: str
    turn_id: str

class TurnReport(TypedDict):
    "`calls` and `tokens` are the model's. A turn without `ended_at` is under way."
    agent_id: str
    calls: int
    created_at: str
    deeds: list[Deed]
    ended_at: str | None
    failure: Failure | None
    id: str
    tokens: int

class TurnView(TypedDict):
    "An NPC is thinking for as long as a snapshot holds its turn."
    character_id: str
    created_at: str
    id: str

class UnequipItemBody(TypedDict):
    actor_id: NotRequired[str | None]
    preferred_slot: NotRequired[int | None]
    request_id: NotRequired[str]

class UnlockWorldBody(TypedDict):
    request_id: NotRequired[str]
    scope: NotRequired[Scope | None]

class UpdateAgentBody(TypedDict):
    allowance: NotRequired[Allowance | None]
    character_ids: NotRequired[list[str] | None]
    expires_at: NotRequired[str]
    name: NotRequired[str]
    request_id: NotRequired[str]
    scopes: NotRequired[list[Literal['npc_control', 'read', 'write']]]

class UpdateCharacterBody(TypedDict):
    brief: NotRequired[str | None]
    current_place_id: NotRequired[str | None]
    left_hand_item_id: NotRequired[str | None]
    request_id: NotRequired[str]
    right_hand_item_id: NotRequired[str | None]
    user_id: NotRequired[str | None]

class UpdateGroupBody(TypedDict):
    name: NotRequired[str]
    request_id: NotRequired[str]
    stash: NotRequired[Literal['deposit_only', 'none', 'open']]

class UpdateItemBody(TypedDict):
    avatar_url: NotRequired[str | None]
    capacities: NotRequired[list[dict[str, Any]] | None]
    container: NotRequired[ContainerInput | None]
    description: NotRequired[str | None]
    fixed: NotRequired[bool]
    gm_notes: NotRequired[str | None]
    icon: NotRequired[str | None]
    identity: NotRequired[IdentityPatch]
    metadata: NotRequired[dict[str, Any] | None]
    money: NotRequired[int]
    name: NotRequired[str]
    request_id: NotRequired[str]
    type: NotRequired[str]
    visibility: NotRequired[int]
    weight: NotRequired[float | None]

class UpdateLootTableBody(TypedDict):
    mode: NotRequired[Literal['each', 'pick']]
    name: NotRequired[str]
    request_id: NotRequired[str]
    rolls: NotRequired[int | str]
    rows: NotRequired[list[LootRowInput]]
    unique: NotRequired[bool]

class UpdateMeBody(TypedDict):
    display_name: str
    request_id: NotRequired[str]

class UpdateMemberBody(TypedDict):
    request_id: NotRequired[str]
    role: NotRequired[Literal['gm', 'player'] | None]

class UpdateMemoryBody(TypedDict):
    about: NotRequired[str | None]
    request_id: NotRequired[str]
    text: NotRequired[str]

class UpdatePlaceBody(TypedDict):
    attributes: NotRequired[dict[str, Any] | None]
    avatar_url: NotRequired[str | None]
    description: NotRequired[str | None]
    exits: NotRequired[list[str] | None]
    gm_notes: NotRequired[str | None]
    hidden: NotRequired[bool]
    name: NotRequired[str]
    request_id: NotRequired[str]

class UpdateSheetBody(TypedDict):
    attributes: NotRequired[dict[str, Any] | None]
    avatar_url: NotRequired[str | None]
    bag_slots: NotRequired[int]
    capacities: NotRequired[list[dict[str, Any]] | None]
    carry_limit: NotRequired[float | None]
    gm_notes: NotRequired[str | None]
    is_template: NotRequired[bool]
    loot_table_id: NotRequired[str | None]
    name: NotRequired[str]
    purse: NotRequired[int]
    purse_copper: NotRequired[int]
    purse_gold: NotRequired[int]
    purse_silver: NotRequired[int]
    request_id: NotRequired[str]
    vision: NotRequired[int]

class UpdateWorldBody(TypedDict):
    arena: NotRequired[ArenaPatch | None]
    coins: NotRequired[dict[str, int] | None]
    current_date: NotRequired[str]
    language: NotRequired[str | None]
    name: NotRequired[str]
    public_leaderboard: NotRequired[bool | None]
    request_id: NotRequired[str]
    trades_need_approval: NotRequired[bool | None]
    weight_unit: NotRequired[str | None]

class UploadedPicture(TypedDict):
    "`url` fits every picture field. With `/thumbnail` after it, it gives a small copy."
    id: str
    url: str

class UsageParts(TypedDict):
    "As last measured. `game` includes chat, and `history` includes the ledger."
    game: int
    history: int
    pictures: int
    receipts: int

class User(TypedDict):
    avatar_url: str | None
    display_name: str
    email: str | None
    guest: NotRequired[bool]
    id: str

class Variant(TypedDict):
    "A kind of item. Without a collection or a quality level it is the standard one."
    collection: NotRequired[str | None]
    item_key: str
    quality_level: NotRequired[str | None]

class Wallet(TypedDict):
    "`balance` can be spent; `held_amount` is set aside for purchases that await the GM."
    balance: int
    held_amount: int
    stamp_balance: int

class Ware(TypedDict):
    "All that a listing tells of its item. Nothing in escrow can change, so this copy stays true."
    avatar_url: str | None
    capacities: list[dict[str, Any]]
    collection: str | None
    description: str | None
    icon: NotRequired[str | None]
    id: str
    item_key: str | None
    metadata: dict[str, Any]
    name: str
    quality_level: str | None
    quantity: int
    type: str

class WareView(TypedDict):
    "`price` is for `bundle` units, and null for what has none. `quantity` counts single ones."
    avatar_url: str | None
    bundle: int
    capacities: list[dict[str, Any]]
    category: str | None
    collection: str | None
    contents: list[Lot]
    description: str | None
    hidden: NotRequired[bool]
    icon: str | None
    id: str
    item_key: str
    metadata: dict[str, Any]
    name: str
    price: int | None
    quality_level: str | None
    quantity: int | None
    service: bool
    source: NotRequired[Literal['customer', 'line', 'table']]
    weight: float | None

class WebhookCreated(TypedDict):
    "The webhook was created."
    name: str | None
    webhook_id: str | None

class WebhookDeleted(TypedDict):
    "The webhook was deleted."
    name: str | None
    webhook_id: str | None

class WebhookState(TypedDict):
    created_at: str
    created_by: str
    delivered_seq: int
    events: list[str] | None
    failures: int
    id: str
    last_attempt_at: str | None
    last_error: str | None
    next_attempt_at: str | None
    status: Literal['active', 'disabled', 'retrying']
    url: str
    world_id: str

class WinnersPay(TypedDict):
    money: NotRequired[int]
    stamps: NotRequired[int]

class Withheld(TypedDict):
    "The viewer may know only the event's changes."

class WorldCreated(TypedDict):
    "The world was created."
    name: str | None
    world_id: str | None

class WorldDeleted(TypedDict):
    "The world was deleted."
    name: str | None
    world_id: str | None

class WorldFrozen(TypedDict):
    "A trap was sprung or a lock forced, and the game waits for the GM to rule."
    cause: str | None
    character_id: str | None
    item_id: str | None
    reason: str | None
    scope: Scope | None

class WorldImported(TypedDict):
    "The world was imported."
    name: str | None
    world_id: str | None

class WorldLocked(TypedDict):
    "The GM locked the world or a part of it."
    reason: str | None
    scope: Scope | None

class WorldSummary(TypedDict):
    created_at: str
    current_date: str
    id: str
    lock_state: Literal['full', 'none', 'partial']
    name: str
    owner_user_id: str
    role: Literal['gm', 'player']

class WorldUnlocked(TypedDict):
    "The GM lifted some locks, or all."
    reason: str | None
    scope: Scope | None

class WorldUpdated(TypedDict):
    "The world was updated."
    name: str | None
    world_id: str | None

class WorldUsage(TypedDict):
    "Sizes are in bytes. `used` adds an estimate of what was written since `parts` were measured."
    history_after: str | None
    maximum: int
    owner_maximum: int
    owner_used: int | None
    parts: UsageParts
    used: int

class WorldView(TypedDict):
    arena: Arena
    coins: dict[str, int]
    created_at: str
    current_date: str
    id: str
    language: str
    lock_state: Literal['full', 'none', 'partial']
    locks: list[Lock]
    name: str
    owner_user_id: str
    public_leaderboard: bool
    trades_need_approval: bool
    weight_unit: str
