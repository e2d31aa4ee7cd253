// Written by scripts/generate-types from the server's OpenAPI and AsyncAPI documents. Do not edit.

export type AcceptInvitationBody = {
  request_id?: string;
};

export type AcceptOfferBody = {
  actor_id?: string | null;
  request_id?: string;
  revision: number;
};

export type ActionBody = {
  actor_id?: string | null;
  payload?: ActionPayload | null;
  request_id?: string;
  type: "attack" | "collect" | "defend" | "move";
  use_stamp?: boolean;
};

/** A move needs `direction`, and an attack `target_id`. */
export type ActionPayload = {
  direction?: ("east" | "north" | "south" | "west") | null;
  target_id?: string | null;
};

/** By type: move `position`; attack `damage` and `target_hp`; defend `shield`; collect `amount`. */
export type ActionResult = {
  amount?: number | null;
  damage?: number | null;
  position?: Position | null;
  shield?: number | null;
  target_hp?: number | null;
};

/** `stamp_balance` comes with a sealed action: what is left after it, and after any reward that it won. */
export type ActionTaken = {
  action_id: string;
  result: ActionResult;
  sealed: boolean;
  stamp_balance?: number;
  type: "attack" | "collect" | "defend" | "move";
};

/** Who sent a command. */
export type Actor = {
  id: string;
  name: string;
  type: "agent" | "system" | "user";
};

export type AddCredentialsBody = {
  email: string;
  password: string;
  request_id?: string;
};

export type AddGroupMemberBody = {
  character_id: string;
  request_id?: string;
};

export type AddStarterBody = {
  name: "fantasy";
  request_id?: string;
};

export type AdjustBody = {
  items?: Correction[];
  money?: number;
  reason: string;
  request_id?: string;
  section?: "factory" | "main" | "trade";
  stamps?: number;
};

export type AdvanceDateBody = {
  by: number | string | Span;
  request_id?: string;
};

/** The agent was created. */
export type AgentCreated = {
  agent_id: string | null;
  name: string | null;
};

/** The agent was deleted. */
export type AgentDeleted = {
  agent_id: string | null;
  name: string | null;
};

/** The agent was expired. */
export type AgentExpired = {
  agent_id: string | null;
  name: string | null;
};

/** The agent was updated. */
export type AgentUpdated = {
  agent_id: string | null;
  name: string | null;
};

/** `token` comes only with the first answer to making it. */
export type AgentView = {
  allowance?: Allowance | null;
  character_ids: string[];
  created_at: string;
  expired: boolean;
  expires_at: string;
  id: string;
  name: string;
  scopes: ("npc_control" | "read" | "write")[];
  token?: string;
  world_id: string;
};

/** The most that an agent may cost its NPCs in an hour, net. A part left out has no bound. */
export type Allowance = {
  items?: number | null;
  money?: number | null;
};

export type Amount = {
  collection?: string | null;
  item_key: string;
  quality_level?: string | null;
  quantity: number;
};

export type ApproveOfferBody = {
  request_id?: string;
};

export type ApproveTradeBody = {
  request_id?: string;
};

/** To players, `prizes` is always empty. */
export type Arena = {
  enabled: boolean;
  lobby_seconds: number;
  match_seconds: number;
  prizes: Prize[];
  rewards: ArenaRewards;
};

export type ArenaPatch = {
  enabled?: boolean | null;
  lobby_seconds?: number | null;
  match_seconds?: number | null;
  prizes?: Prize[] | null;
  rewards?: ArenaRewards | null;
};

/** Paid on top of what each fighter collected. */
export type ArenaRewards = {
  survivor?: SurvivorsPay;
  winner?: WinnersPay;
};

/** The autoplay was started. */
export type AutoplayStarted = {
  character_id: string | null;
  name: string | null;
};

/** The autoplay was stopped. */
export type AutoplayStopped = {
  character_id: string | null;
  name: string | null;
};

/** `model` is null where this world may use none. `turns` are the latest, newest first, of any runner. */
export type AutoplayView = {
  agent_id: string | null;
  allowance: Allowance | null;
  character_id: string;
  cursor: number | null;
  model: string | null;
  on: boolean;
  tokens_today: number;
  turns: TurnReport[];
};

/** All of one variant in one section. Things that are not in the catalogue have a null `item_key`. */
export type Balance = {
  collection: string | null;
  item_key: string | null;
  quality_level: string | null;
  quantity: number;
  section: "factory" | "main" | "trade";
};

export type Balances = {
  balances: Balance[];
  wallet: Wallet;
};

/** `seq` is that of the last transfer. */
export type BatchTransferred = {
  seq: number;
  transfers: Transferred[];
};

export type BeginTurnBody = {
  causes: Cause[];
  request_id?: string;
  seconds?: number;
};

/** What the shop pays for the whole of a stack that the customer carries. */
export type Bid = {
  item_id: string;
  price: number;
  quantity: number;
};

export type BuyBody = {
  actor_id?: string | null;
  listing_id: string;
  request_id?: string;
};

export type CartLine = {
  quantity?: number;
  ware_id: string;
};

/** An event that woke the NPC. `by_person` is for words that a GM or a player said as themselves. */
export type Cause = {
  by_person?: boolean;
  character_id?: string | null;
  is_arrival?: boolean;
  is_private?: boolean;
  seq: number;
};

export type CellView = {
  depleted: boolean;
  type: "empty" | "resource" | "wall";
  x: number;
  y: number;
};

export type ChangePasswordBody = {
  current_password: string;
  new_password: string;
  request_id?: string;
};

export type ChangeRecord = {
  after: { [key: string]: unknown } | null;
  before: { [key: string]: unknown } | null;
  entity_id: string;
  entity_type: string;
};

/** Turns the viewer's snapshot before the event into the one after. */
export type Changes = {
  remove?: { characters?: string[]; chats?: string[]; classifiers?: string[]; groups?: string[]; item_definitions?: string[]; items?: string[]; listings?: string[]; loot_tables?: string[]; matches?: string[]; members?: string[]; offers?: string[]; places?: string[]; reservations?: string[]; sheets?: string[]; shops?: string[]; stock?: string[]; trades?: string[]; turns?: string[] };
  upsert?: { characters?: CharacterView[]; chats?: ChatView[]; classifiers?: ClassifierView[]; groups?: GroupView[]; item_definitions?: ItemDefinitionView[]; items?: ItemView[]; listings?: ListingView[]; loot_tables?: LootTableView[]; matches?: MatchView[]; members?: MemberView[]; offers?: OfferView[]; places?: PlaceView[]; reservations?: ReservationView[]; sheets?: SheetView[]; shops?: ShopView[]; stock?: StockView[]; trades?: TradeView[]; turns?: TurnView[] };
  world?: WorldView;
};

/** The GM corrected a character's belongings. Only GMs get `items` and `reason`. */
export type CharacterAdjusted = {
  character_id: string;
  items: Lot[] | null;
  money: number;
  name: string;
  reason: string | null;
  stamps: number;
};

export type CharacterCopies = {
  items: CharacterView[];
  seq: number;
};

/** The character was created. */
export type CharacterCreated = {
  character_id: string | null;
  name: string | null;
};

/** An NPC was defeated. `item_id` is its body. */
export type CharacterDefeated = {
  character_id: string;
  item_id: string | null;
  name: string;
};

/** The character was deleted. */
export type CharacterDeleted = {
  character_id: string | null;
  name: string | null;
};

/** A character went to another place. */
export type CharacterMoved = {
  character_id: string | null;
  from_place_id: string | null;
  name: string | null;
  to_place_id: string | null;
};

/** `items` is all of the gear, each container before its contents. `names` lists everyone in the file. */
export type CharacterReport = {
  character: CharacterView;
  definitions_created: number;
  format: string;
  items: ItemView[];
  names: string[];
  sheet: SheetView;
  warnings: ListWarning[];
};

/** The character was updated. */
export type CharacterUpdated = {
  character_id: string | null;
  name: string | null;
};

/** Only the GM and its own player get `sheet_id` and, outside snapshots, the hands. */
export type CharacterView = {
  avatar_url: string | null;
  brief?: string;
  created_at: string;
  current_place_id: string | null;
  id: string;
  left_hand_item_id?: string | null;
  name: string;
  right_hand_item_id?: string | null;
  sheet_id?: string;
  type: "NPC" | "PC";
  user_id: string | null;
  world_id: string;
};

/** A place's chat or a dm was opened for the first time. */
export type ChatCreated = {
  chat_id: string;
  kind: "dm" | "place" | "world";
};

/** `place_id` is null for a place that is gone or out of sight. */
export type ChatView = {
  created_at: string;
  former_participant_names: string[];
  id: string;
  kind: "dm" | "place" | "world";
  participant_names: string[];
  participants: string[];
  place_id: string | null;
  world_id: string;
};

export type ClassifierEntry = {
  code: string;
  description: string | null;
};

/** The classifier was updated. */
export type ClassifierUpdated = {
  classifier_id: string | null;
  name: string | null;
};

export type ClassifierView = {
  code: string;
  created_at: string;
  description: string | null;
  entries: ClassifierEntry[];
  id: string;
  world_id: string;
};

export type CloseItemBody = {
  actor_id?: string | null;
  request_id?: string;
};

export type CollectHeapBody = {
  actor_id?: string | null;
  amount?: number | null;
  request_id?: string;
};

/** `remaining` is what the heap still holds. */
export type Collected = {
  amount: number;
  item_id: string;
  remaining: number;
  seq: number;
  wallet: Wallet;
};

export type ConsumeItemBody = {
  actor_id?: string | null;
  quantity?: number;
  request_id?: string;
};

export type ConsumeReservationBody = {
  request_id?: string;
  results?: Amount[];
};

export type Consumed = {
  item_id: string;
  quantity: number;
  remaining: number;
  seq: number;
};

export type ContainerInput = {
  capacity?: number | null;
  freeze_on_open?: ("none" | "place" | "world") | null;
  is_open?: boolean;
  key_item_id?: string | null;
  locked?: boolean;
  weightless?: boolean;
};

export type ContainerShape = {
  capacity: number | null;
  weightless: boolean;
};

export type ContainerShapeInput = {
  capacity?: number | null;
  weightless?: boolean;
};

export type ContainerView = {
  capacity: number | null;
  freeze_on_open?: "none" | "place" | "world";
  is_body?: boolean;
  is_open: boolean;
  key_item_id?: string | null;
  locked: boolean;
  weightless?: boolean;
};

export type Correction = {
  collection?: string | null;
  item_key: string;
  quality_level?: string | null;
  quantity_change: number;
};

export type CreateAgentBody = {
  allowance?: Allowance | null;
  character_ids?: string[] | null;
  expires_at?: string | null;
  name: string;
  request_id?: string;
  scopes: ("npc_control" | "read" | "write")[];
};

export type CreateCharacterBody = {
  brief?: string | null;
  current_place_id: string;
  name?: string | null;
  request_id?: string;
  sheet_id: string;
  type: "NPC" | "PC";
  user_id?: string | null;
};

export type CreateChatBody = {
  actor_id?: string | null;
  kind: "dm" | "place" | "world";
  participants?: string[] | null;
  place_id?: string | null;
  request_id?: string;
};

export type CreateGroupBody = {
  name: string;
  request_id?: string;
  stash?: "deposit_only" | "none" | "open";
};

export type CreateInvitationBody = {
  allow_guests?: boolean;
  expires_at?: string | null;
  max_uses?: number | null;
  request_id?: string;
  role?: "gm" | "player";
};

/** `name` and `type` are required, except with `money`. */
export type CreateItemBody = {
  avatar_url?: string | null;
  capacities?: { [key: string]: unknown }[] | null;
  container?: ContainerInput | null;
  description?: string | null;
  disguise?: DisguiseInput | null;
  fixed?: boolean;
  gm_notes?: string | null;
  holder?: HolderInput | null;
  icon?: string | null;
  metadata?: { [key: string]: unknown } | null;
  money?: number;
  name?: string;
  request_id?: string;
  type?: string;
  visibility?: number;
  weight?: number | null;
};

export type CreateItemDefinitionBody = {
  bundle?: number | null;
  category?: string | null;
  collections_classifier?: string | null;
  container?: ContainerShapeInput | null;
  contents?: PackLineInput[] | null;
  description?: string | null;
  display_name: string;
  equip_slot?: string | null;
  gm_notes?: string | null;
  icon?: string | null;
  images?: ImageInput[] | null;
  item_class?: string | null;
  item_key: string;
  item_type?: string | null;
  max_stack_size?: number | null;
  metadata?: { [key: string]: unknown } | null;
  price?: number | null;
  quality_levels_classifier?: string | null;
  request_id?: string;
  stackable?: boolean | null;
  translations?: { [key: string]: TranslationInput } | null;
  weight?: number | null;
};

export type CreateListingBody = {
  actor_id?: string | null;
  item_id: string;
  price: number;
  quantity?: number | null;
  request_id?: string;
};

export type CreateLootTableBody = {
  mode?: "each" | "pick";
  name: string;
  request_id?: string;
  rolls?: number | string;
  rows: LootRowInput[];
  unique?: boolean;
};

/** `about` is a topic, or a character by its id or by the name of one who stands with the NPC. */
export type CreateMemoryBody = {
  about?: string | null;
  request_id?: string;
  text: string;
};

export type CreatePlaceBody = {
  attributes?: { [key: string]: unknown } | null;
  avatar_url?: string | null;
  description?: string | null;
  exits?: string[] | null;
  gm_notes?: string | null;
  hidden?: boolean;
  name: string;
  request_id?: string;
};

export type CreateSheetBody = {
  attributes?: { [key: string]: unknown } | null;
  avatar_url?: string | null;
  bag_slots?: number;
  capacities?: { [key: string]: unknown }[] | null;
  carry_limit?: number | null;
  gm_notes?: string | null;
  is_template?: boolean;
  loot_table_id?: string | null;
  name: string;
  purse?: number;
  purse_copper?: number;
  purse_gold?: number;
  purse_silver?: number;
  request_id?: string;
  vision?: number;
};

export type CreateSignInLinkBody = {
  request_id?: string;
};

export type CreateStreamTokenBody = {
  request_id?: string;
};

export type CreateTestTokenBody = {
  request_id?: string;
  username: string;
};

export type CreateWebhookBody = {
  events?: string[] | null;
  request_id?: string;
  url: string;
};

export type CreateWorldBody = {
  current_date?: string | null;
  name: string;
  request_id?: string;
};

/** Time passed in the game. */
export type DateAdvanced = {
  current_date: string;
  previous_date: string;
};

/** `total` is what the customer pays, and negative if they gain. `seq` is null for a dry run. */
export type Deal = {
  lines: DealLine[];
  seq: number | null;
  total: number;
};

/** `price` is for the whole line. `side` says what the customer does. */
export type DealLine = {
  item_id?: string | null;
  item_key: string;
  name: string;
  price: number;
  quantity: number;
  side: "buy" | "sell";
  ware_id?: string | null;
};

/** A customer bought or sold. Onlookers get neither `total` nor `lines`, which would show a discount. */
export type DealMade = {
  character_id: string;
  customer_id: string;
  customer_name: string;
  lines: DealLine[];
  name: string;
  shop_id: string;
  total: number | null;
  waived: number;
};

/** `actor_id` says which party answers, for a caller who may speak for both. */
export type DeclineOfferBody = {
  actor_id?: string | null;
  request_id?: string;
};

/** One call of a tool. `arguments` is JSON, which may be cut short. `error` says why it was refused. */
export type Deed = {
  arguments: string;
  error?: string | null;
  tool: string;
};

export type DefeatCharacterBody = {
  request_id?: string;
};

export type Defeated = {
  item: ItemView;
  seq: number;
};

/** An item list changed the catalogue. */
export type DefinitionsImported = {
  created: number;
  unchanged: number;
  updated: number;
};

export type DeleteMeBody = {
  delete_worlds?: boolean;
  password?: string | null;
  request_id?: string;
};

export type Deleted = {
  deleted: boolean;
  id: string;
};

/** All that a disguised item shows of itself. */
export type Disguise = {
  avatar_url?: string | null;
  description?: string | null;
  name: string;
};

export type DisguiseInput = {
  avatar_url?: string | null;
  description?: string | null;
  name: string;
};

export type DisguiseItemBody = {
  avatar_url?: string | null;
  description?: string | null;
  name: string;
  request_id?: string;
};

export type DropMoneyBody = {
  amount: number;
  request_id?: string;
  to: HolderInput;
};

export type Dropped = {
  item: ItemView;
  seq: number;
  wallet: Wallet;
};

export type DuplicateCharacterBody = {
  count?: number;
  place_id?: string | null;
  request_id?: string;
};

export type DuplicateItemBody = {
  count?: number;
  request_id?: string;
};

export type DuplicateSheetBody = {
  name?: string | null;
  request_id?: string;
};

export type EditMessageBody = {
  content: string;
  request_id?: string;
};

export type EndTurnBody = {
  calls?: number;
  deeds?: Deed[];
  failure?: Failure | null;
  request_id?: string;
  tokens?: number;
};

export type EntryInput = {
  code: string;
  description?: string | null;
};

export type EquipItemBody = {
  actor_id?: string | null;
  equipment_slot?: string | null;
  quantity?: number | null;
  request_id?: string;
};

/** The body of every failed request. */
export type ErrorBody = {
  correlation_id: string;
  details: { [key: string]: unknown };
  error: ErrorCode | string;
  message: string;
};

/** Why a request failed. A later release may add codes. */
export type ErrorCode =
  | "account_disabled"
  | "allowance_exceeded"
  | "already_answered"
  | "arena_closed"
  | "bag_full"
  | "blocked"
  | "changed_since"
  | "container_closed"
  | "container_cycle"
  | "container_full"
  | "container_locked"
  | "definition_in_use"
  | "discount_too_large"
  | "eliminated"
  | "email_taken"
  | "forbidden"
  | "guest_elsewhere"
  | "holder_mismatch"
  | "in_no_place"
  | "incomplete_body"
  | "insufficient_balance"
  | "insufficient_quantity"
  | "insufficient_scope"
  | "insufficient_stamps"
  | "internal_error"
  | "invalid_credentials"
  | "invalid_token_claims"
  | "invalid_token_format"
  | "invalid_token_signature"
  | "invitation_expired"
  | "invitation_revoked"
  | "invitation_used_up"
  | "is_a_heap"
  | "item_fixed"
  | "item_key_taken"
  | "item_locked"
  | "limit_reached"
  | "listing_unavailable"
  | "malformed_arguments"
  | "malformed_json"
  | "match_not_active"
  | "mcp_error"
  | "message_deleted"
  | "method_not_allowed"
  | "missing_token"
  | "missing_token_id"
  | "missing_user_id"
  | "no_exit"
  | "no_free_hand"
  | "no_model"
  | "no_player_there"
  | "no_stash"
  | "not_a_container"
  | "not_a_guest"
  | "not_a_heap"
  | "not_accepted"
  | "not_an_npc"
  | "not_disguised"
  | "not_empty"
  | "not_for_sale"
  | "not_found"
  | "not_wanted"
  | "not_worldkeep"
  | "nothing_to_collect"
  | "npcs_only"
  | "offer_changed"
  | "offer_closed"
  | "overloaded"
  | "own_listing"
  | "owner_required"
  | "owns_worlds"
  | "price_changed"
  | "purse_full"
  | "rate_limited"
  | "request_id_reused"
  | "reservation_closed"
  | "reservation_exists"
  | "sheet_in_use"
  | "shop_cannot_pay"
  | "shop_closed"
  | "slot_occupied"
  | "storage_unavailable"
  | "table_cycle"
  | "table_in_use"
  | "target_out_of_range"
  | "token_expired"
  | "token_revoked"
  | "too_deep"
  | "too_fast"
  | "too_large"
  | "trade_closed"
  | "trade_in_progress"
  | "turn_in_progress"
  | "turn_over"
  | "unknown_item_key"
  | "unknown_tool"
  | "unreachable"
  | "upload_too_slow"
  | "validation_error"
  | "world_locked"
  | "wrong_slot";

/** What every event has beside its name and `data`. */
export type EventEnvelope = {
  at: string;
  changes: Changes;
  request_id: string | null;
  seq: number;
  world_id: string;
};

/** An event as one viewer gets it. */
export type EventView = {
  at: string;
  changes: Patch;
  data: unknown;
  event: string;
  request_id: string | null;
  seq: number;
  world_id: string;
};

/** The `data` of each event, by name, unless it is `Withheld`. */
export type Events = {
  "agent.created": AgentCreated;
  "agent.deleted": AgentDeleted;
  "agent.expired": AgentExpired;
  "agent.updated": AgentUpdated;
  "autoplay.started": AutoplayStarted;
  "autoplay.stopped": AutoplayStopped;
  "character.adjusted": CharacterAdjusted;
  "character.created": CharacterCreated;
  "character.defeated": CharacterDefeated;
  "character.deleted": CharacterDeleted;
  "character.moved": CharacterMoved;
  "character.updated": CharacterUpdated;
  "chat.created": ChatCreated;
  "chat.message_deleted": MessageDeleted;
  "chat.message_edited": MessageEdited;
  "chat.message_posted": MessagePosted;
  "classifier.updated": ClassifierUpdated;
  "group.created": GroupCreated;
  "group.deleted": GroupDeleted;
  "group.updated": GroupUpdated;
  "invitation.created": InvitationCreated;
  "invitation.revoked": InvitationRevoked;
  "item_definition.created": ItemDefinitionCreated;
  "item_definition.deleted": ItemDefinitionDeleted;
  "item_definition.imported": DefinitionsImported;
  "item_definition.updated": ItemDefinitionUpdated;
  "item.closed": ItemClosed;
  "item.consumed": ItemConsumed;
  "item.created": ItemCreated;
  "item.deleted": ItemDeleted;
  "item.granted": ItemsGranted;
  "item.identified": ItemIdentified;
  "item.opened": ItemOpened;
  "item.transferred": ItemTransferred;
  "item.updated": ItemUpdated;
  "listing.cancelled": ListingCancelled;
  "listing.created": ListingCreated;
  "listing.held": ListingHeld;
  "listing.reopened": ListingReopened;
  "listing.sold": ListingSold;
  "loot_table.created": LootTableCreated;
  "loot_table.deleted": LootTableDeleted;
  "loot_table.updated": LootTableUpdated;
  "match.action": MatchAction;
  "match.cancelled": MatchCancelled;
  "match.finished": MatchFinished;
  "match.player_eliminated": PlayerEliminated;
  "match.state": MatchState;
  "member.joined": MemberJoined;
  "member.removed": MemberRemoved;
  "member.updated": MemberUpdated;
  "memory.created": MemoryCreated;
  "memory.deleted": MemoryDeleted;
  "memory.updated": MemoryUpdated;
  "money.collected": MoneyCollected;
  "money.dropped": MoneyDropped;
  "money.shared": MoneyShared;
  "offer.accepted": OfferAccepted;
  "offer.cancelled": OfferCancelled;
  "offer.completed": OfferCompleted;
  "offer.created": OfferCreated;
  "offer.declined": OfferDeclined;
  "offer.rejected": OfferRejected;
  "offer.updated": OfferUpdated;
  "payment.made": PaymentMade;
  "place.created": PlaceCreated;
  "place.deleted": PlaceDeleted;
  "place.updated": PlaceUpdated;
  "reservation.consumed": ReservationConsumed;
  "reservation.created": ReservationCreated;
  "reservation.returned": ReservationReturned;
  "sheet.created": SheetCreated;
  "sheet.deleted": SheetDeleted;
  "sheet.updated": SheetUpdated;
  "shop.created": ShopCreated;
  "shop.deal": DealMade;
  "shop.deleted": ShopDeleted;
  "shop.restocked": ShopRestocked;
  "shop.updated": ShopUpdated;
  "sound.played": SoundPlayed;
  "trade.completed": TradeCompleted;
  "trade.failed": TradeFailed;
  "trade.requested": TradeRequested;
  "turn.began": TurnBegan;
  "turn.ended": TurnEnded;
  "webhook.created": WebhookCreated;
  "webhook.deleted": WebhookDeleted;
  "world.created": WorldCreated;
  "world.date_advanced": DateAdvanced;
  "world.deleted": WorldDeleted;
  "world.freeze": WorldFrozen;
  "world.imported": WorldImported;
  "world.locked": WorldLocked;
  "world.reverted": Reverted;
  "world.rolled_back": RolledBack;
  "world.unlocked": WorldUnlocked;
  "world.updated": WorldUpdated;
};

export type Failure = {
  code: string;
  message: string;
};

/** `names` has what the ids in an event's `data` were called then, by `seq`, snapshot list and id. */
export type FeedPage = {
  items: EventView[];
  names: { [key: string]: { [key: string]: { [key: string]: string } } };
  next_cursor: string | null;
};

/** At 0 hp a fighter is eliminated, and no longer takes up its cell. */
export type FighterView = {
  character_id: string;
  hp: number;
  is_bot: boolean;
  name: string;
  position: Position;
  resources: number;
  score: number;
  shield: number;
};

export type FinalScore = {
  character_id: string;
  hp: number;
  name: string;
  score: number;
};

/** Why the game stopped for the GM to rule. Players get only the cause. */
export type Freeze = {
  cause: "forced" | "trap";
  character_id: string | null;
  item_id: string | null;
};

export type GetItemDetailsBody = {
  items: Variant[];
  request_id?: string;
};

export type GiveDiscountBody = {
  percent: number;
  request_id?: string;
};

export type Goods = {
  collection?: string | null;
  disguise?: DisguiseInput | null;
  item_key: string;
  quality_level?: string | null;
  quantity: number;
};

export type GrantBody = {
  comment?: string | null;
  items?: Goods[];
  money?: number;
  operation_id?: string | null;
  operation_type?: string | null;
  request_id?: string;
  to: HolderInput;
  visibility?: number;
};

/** Every stack or heap that was made or topped up. */
export type Granted = {
  items: ItemView[];
  seq: number;
};

/** Every cell, row by row from the north-west corner. */
export type GridView = {
  cells: CellView[];
  size: number;
};

/** The group was created. */
export type GroupCreated = {
  group_id: string | null;
  name: string | null;
};

/** The group was deleted. */
export type GroupDeleted = {
  group_id: string | null;
  name: string | null;
};

/** The group was updated. */
export type GroupUpdated = {
  group_id: string | null;
  name: string | null;
};

/** A player gets the members that they see. */
export type GroupView = {
  character_ids: string[];
  created_at: string;
  id: string;
  name: string;
  stash?: "deposit_only" | "none" | "open";
  world_id: string;
};

export type Guests = {
  user_ids: string[];
};

/** `data` is the event's, in full. In a list, `changes` may be fewer than `change_count`. */
export type HistoryEntry = {
  actor: Actor;
  at: string;
  change_count: number;
  changes: ChangeRecord[];
  data: { [key: string]: unknown };
  ends_command: boolean;
  event: string;
  id: string;
  request_id: string | null;
  seq: number;
  world_id: string;
};

/** For a character, or its escrow, `character_id` repeats `id`. A `group` holds things in its stash. */
export type Holder = {
  character_id?: string | null;
  hand?: ("left" | "right") | null;
  id: string;
  section?: ("factory" | "trade") | null;
  slot?: number | string | null;
  type: "character_bag" | "character_hand" | "character_outfit" | "escrow" | "group" | "item" | "place" | "world";
};

/** A holder in a request. A character is named by `id` or `character_id`; the vault needs neither. */
export type HolderInput = {
  character_id?: string | null;
  hand?: ("left" | "right") | null;
  id?: string | null;
  section?: ("factory" | "trade") | null;
  slot?: number | string | null;
  type: "character_bag" | "character_hand" | "character_outfit" | "escrow" | "group" | "item" | "place" | "world";
};

/** `shut_in` means that a closed lid hides what is there. The figures then hold once it is open. */
export type HolderNoticers = {
  characters: Noticer[];
  holder_id: string;
  shut_in: boolean;
};

export type IdentifyItemBody = {
  request_id?: string;
};

/** The true values of a disguised item's fields. Only those who see all are sent it. */
export type Identity = {
  avatar_url: string | null;
  capacities: { [key: string]: unknown }[];
  collection: string | null;
  description: string | null;
  icon: string | null;
  item_key: string | null;
  metadata: { [key: string]: unknown };
  name: string;
  quality_level: string | null;
  type: string;
  weight: number | null;
};

export type IdentityPatch = {
  avatar_url?: string | null;
  capacities?: { [key: string]: unknown }[] | null;
  description?: string | null;
  metadata?: { [key: string]: unknown } | null;
  name?: string;
};

export type Image = {
  collection: string | null;
  image_url: string;
  quality_level: string | null;
};

export type ImageInput = {
  collection?: string | null;
  image_url: string;
  quality_level?: string | null;
};

/** `preview` holds the first rows as they were understood, and comes only when asked for. */
export type ImportReport = {
  created: number;
  format: string;
  preview?: PreviewRow[];
  unchanged: number;
  updated: number;
  warnings: ListWarning[];
};

/** `weight` is that of all that the caller notices, in every section. `overloaded` refuses nothing. */
export type Inventory = {
  balances: Balance[];
  carry_limit?: number | null;
  items: ItemView[];
  overloaded?: boolean;
  weight: number;
};

/** The invitation was created. */
export type InvitationCreated = {
  invitation_id: string | null;
  name: string | null;
};

export type InvitationPreview = {
  allow_guests?: boolean;
  role: "gm" | "player";
  world_name: string;
};

/** The invitation was revoked. */
export type InvitationRevoked = {
  invitation_id: string | null;
  name: string | null;
};

/** `token` and `url` come only with the first answer to making it. */
export type InvitationView = {
  allow_guests?: boolean;
  created_at: string;
  expires_at: string;
  id: string;
  max_uses: number | null;
  revoked: boolean;
  role: "gm" | "player";
  token?: string;
  url?: string;
  uses: number;
  world_id: string;
};

/** A container was closed. */
export type ItemClosed = {
  actor_id: string | null;
  item_id: string | null;
  name: string | null;
};

/** A character used something up. */
export type ItemConsumed = {
  actor_id: string;
  item_id: string;
  name: string;
  quantity: number;
};

export type ItemCopies = {
  items: ItemView[];
  seq: number;
};

/** The item was created. */
export type ItemCreated = {
  item_id: string | null;
  name: string | null;
};

/** The item definition was created. */
export type ItemDefinitionCreated = {
  item_definition_id: string | null;
  name: string | null;
};

/** The item definition was deleted. */
export type ItemDefinitionDeleted = {
  item_definition_id: string | null;
  name: string | null;
};

/** The item definition was updated. */
export type ItemDefinitionUpdated = {
  item_definition_id: string | null;
  name: string | null;
};

export type ItemDefinitionView = {
  bundle?: number;
  category: string | null;
  collections_classifier: string | null;
  container?: ContainerShape | null;
  contents?: PackLine[];
  created_at: string;
  description: string | null;
  display_name: string;
  equip_slot: string | null;
  gm_notes?: string;
  icon?: string | null;
  id: string;
  images: Image[];
  item_class: string | null;
  item_key: string;
  item_type: string | null;
  max_stack_size: number;
  metadata: { [key: string]: unknown };
  price: number | null;
  quality_levels_classifier: string | null;
  stackable: boolean;
  translations: { [key: string]: Translation };
  updated_at: string;
  weight: number | null;
  world_id: string;
};

/** The item was deleted. */
export type ItemDeleted = {
  item_id: string | null;
  name: string | null;
};

/** `weight` is that of one, also of a bundle. */
export type ItemDetails = {
  collection: string | null;
  description: string | null;
  image_url: string | null;
  item_class: string | null;
  item_key: string;
  item_type: string | null;
  name: string;
  quality_level: string | null;
  weight?: number | null;
};

export type ItemDetailsList = {
  items: ItemDetails[];
};

/** What went by `previous_name` turned out to be `name`. */
export type ItemIdentified = {
  item_id: string;
  name: string;
  previous_name: string;
};

/** A container was opened. */
export type ItemOpened = {
  actor_id: string | null;
  item_id: string | null;
  name: string | null;
};

/** An item, or part of a stack, changed holders. An end that the viewer does not see is null. */
export type ItemTransferred = {
  actor_id: string | null;
  from: Holder | null;
  item_id: string | null;
  moved_item_id: string | null;
  name: string | null;
  quantity: number | null;
  to: Holder | null;
};

/** The item was updated. */
export type ItemUpdated = {
  item_id: string | null;
  name: string | null;
};

/** `contents` comes only with a container asked for by itself; it is null while closed to a player. */
export type ItemView = {
  avatar_url: string | null;
  capacities: { [key: string]: unknown }[];
  collection: string | null;
  container: ContainerView | null;
  contents?: ItemView[] | null;
  created_at: string;
  description: string | null;
  fixed: boolean;
  gm_notes?: string | null;
  holder: Holder;
  icon?: string;
  id: string;
  identity?: Identity;
  item_key: string | null;
  metadata: { [key: string]: unknown };
  money?: number | null;
  name: string;
  quality_level: string | null;
  quantity: number;
  type: string;
  updated_at: string;
  visibility: number;
  weight?: number | null;
  world_id: string;
};

/** Money or things from the catalogue were made. Only GMs get the operation and the comment. */
export type ItemsGranted = {
  comment: string | null;
  item_ids: string[];
  items: Lot[];
  money?: number;
  operation_id: string | null;
  operation_type: string | null;
  others?: NamedLot[];
  to: Holder;
};

export type JoinAsGuestBody = {
  display_name: string;
  request_id?: string;
};

export type JoinMatchBody = {
  actor_id?: string | null;
  request_id?: string;
};

/** `stale` says that the database did not answer in time, so this is the last known ranking. */
export type Leaderboard = {
  cached_at: string;
  entries: LeaderboardEntry[];
  stale: boolean;
};

export type LeaderboardEntry = {
  character_id: string;
  name: string;
  rank: number;
  score: number;
};

export type LeaveMatchBody = {
  actor_id?: string | null;
  request_id?: string;
};

/** `item_id` and `name` are those of one of the stacks that changed. Only GMs get the comment. */
export type LedgerLine = {
  asset: "item" | "money" | "stamps";
  at: string;
  collection: string | null;
  comment: string | null;
  item_id: string | null;
  item_key: string | null;
  name: string | null;
  operation_id: string | null;
  operation_type: string;
  quality_level: string | null;
  quantity_change: number;
  section: "factory" | "main" | "trade";
  seq: number;
};

export type Left = {
  id: string;
  name: string;
  quantity: number;
  reason: "bag_full" | "item_fixed" | "limit_reached" | "purse_full";
};

export type LidOutcome = {
  item: ItemView;
  outcome: "awaiting_gm" | "closed" | "opened";
};

/** A null `quantity` never runs out. `price`, of a bundle, replaces the catalogue's and the percent. */
export type LineInput = {
  collection?: string | null;
  hidden?: boolean;
  item_key: string;
  price?: number | null;
  quality_level?: string | null;
  quantity?: number | null;
  service?: boolean;
};

/** A line as the GM set it. It can be sent back as it is. */
export type LineView = {
  collection: string | null;
  hidden: boolean;
  item_key: string;
  price: number | null;
  quality_level: string | null;
  quantity: number | null;
  service: boolean;
};

export type ListNoticersBody = {
  every_pc?: boolean;
  holder_ids?: string[];
  request_id?: string;
};

export type ListWarning = {
  message: string;
  row: number;
};

/** The seller took a listing back. */
export type ListingCancelled = {
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
};

/** Something was put up for sale. */
export type ListingCreated = {
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
};

/** A purchase of the listing awaits the GM. */
export type ListingHeld = {
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
};

/** A purchase fell through, and the listing can be bought again. */
export type ListingReopened = {
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
};

/** The listing was bought. */
export type ListingSold = {
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
};

/** `price` is for the whole lot. A listing is `PENDING` while a purchase of it awaits the GM. */
export type ListingView = {
  closed_at: string | null;
  created_at: string;
  id: string;
  item: Ware;
  item_id: string;
  price: number;
  quantity: number;
  seller_id: string;
  seller_name: string;
  status: "ACTIVE" | "CANCELLED" | "PENDING" | "SOLD";
  world_id: string;
};

export type Lock = {
  freeze: Freeze | null;
  reason: string | null;
  scope: "character" | "group" | "place" | "world";
  target_id: string;
};

export type LockWorldBody = {
  reason?: string | null;
  request_id?: string;
  scope?: Scope | null;
};

export type LoginBody = {
  email: string;
  password: string;
  request_id?: string;
};

export type LoginByLinkBody = {
  request_id?: string;
  token: string;
};

export type LogoutBody = {
  everywhere?: boolean;
  refresh_token?: string | null;
  request_id?: string;
};

/** Has exactly one of `item_key`, `money`, `table_id` and `text`. An amount that is text is dice. */
export type LootRow = {
  chance?: number;
  collection?: string | null;
  disguise?: Disguise | null;
  item_key?: string | null;
  money?: number | string | null;
  quality_level?: string | null;
  quantity?: number | string;
  table_id?: string | null;
  text?: string | null;
  weight?: number;
};

/** Exactly one of `item_key`, `money`, `table_id` and `text`. Each is given or rolled `quantity` times. */
export type LootRowInput = {
  chance?: number;
  collection?: string | null;
  disguise?: DisguiseInput | null;
  item_key?: string | null;
  money?: number | string | null;
  quality_level?: string | null;
  quantity?: number | string;
  table_id?: string | null;
  text?: string | null;
  weight?: number;
};

/** The loot table was created. */
export type LootTableCreated = {
  name: string | null;
  table_id: string | null;
};

/** The loot table was deleted. */
export type LootTableDeleted = {
  name: string | null;
  table_id: string | null;
};

/** The loot table was updated. */
export type LootTableUpdated = {
  name: string | null;
  table_id: string | null;
};

export type LootTableView = {
  created_at: string;
  id: string;
  mode: "each" | "pick";
  name: string;
  rolls: number | string;
  rows: LootRow[];
  unique: boolean;
  updated_at: string;
  world_id: string;
};

/** So many of one variant, in however many stacks. */
export type Lot = {
  collection: string | null;
  item_key: string;
  name: string;
  quality_level: string | null;
  quantity: number;
};

/** `quantity` counts single units, also of a bundle. `total` is the one that the customer agrees to. */
export type MakeDealBody = {
  actor_id?: string | null;
  buy?: CartLine[];
  dry_run?: boolean;
  request_id?: string;
  sell?: Portion[];
  total?: number | null;
};

/** With `accept` false the goods are only shown, and cannot be taken until the maker accepts. */
export type MakeOfferBody = {
  accept?: boolean;
  actor_id?: string | null;
  ask_money?: number;
  items?: Portion[];
  money?: number;
  request_id?: string;
  to_character_id: string;
};

export type MakeQrCodeBody = {
  request_id?: string;
  text: string;
};

/** A fighter acted. The bot's actions have no `action_id`. */
export type MatchAction = {
  action_id: string | null;
  character_id: string;
  critical: boolean;
  match_id: string;
  name: string;
  result: ActionResult;
  sealed: boolean;
  target_id: string | null;
  type: "attack" | "collect" | "defend" | "move";
};

/** The match was cancelled. */
export type MatchCancelled = {
  match_id: string | null;
  name: string | null;
};

/** A match ended and was paid. `winner_id` is null when several share the win. */
export type MatchFinished = {
  final_scores: FinalScore[];
  match_id: string;
  rewards: Reward[];
  winner_id: string | null;
  winner_ids: string[];
};

/** `ws_token` is a stream token. A replayed answer has none. */
export type MatchJoined = {
  grid_size: number;
  id: string;
  players: FighterView[];
  status: "ACTIVE" | "FINISHED" | "PENDING";
  ws_token?: string;
};

export type MatchLeft = {
  character_id: string;
  match_id: string;
};

/** Someone joined or left a waiting match, or it started. */
export type MatchState = {
  ends_at: string | null;
  grid: GridView;
  match_id: string;
  players: FighterView[];
  started_at: string | null;
  status: "ACTIVE" | "FINISHED" | "PENDING";
};

/** `ends_at` ends the lobby or the fight. While `paused` it is null, and `paused_with_ms` is left. */
export type MatchView = {
  created_at: string;
  ends_at: string | null;
  finished_at: string | null;
  grid: GridView;
  id: string;
  paused: boolean;
  paused_with_ms: number | null;
  players: FighterView[];
  rewards: Reward[];
  started_at: string | null;
  status: "ACTIVE" | "FINISHED" | "PENDING";
  winner_ids: string[];
  world_id: string;
};

/** Someone accepted an invitation. */
export type MemberJoined = {
  display_name: string;
  role: "gm" | "player";
  user_id: string;
};

/** A member left or was removed. */
export type MemberRemoved = {
  display_name: string;
  role: "gm" | "player";
  user_id: string;
};

/** A member got another role or name. */
export type MemberUpdated = {
  display_name: string;
  role: "gm" | "player";
  user_id: string;
};

/** `online` comes only with the list of members. */
export type MemberView = {
  created_at: string;
  display_name: string;
  id: string;
  online?: boolean;
  role: "gm" | "player";
  user_id: string;
  world_id: string;
};

/** The memory was created. */
export type MemoryCreated = {
  memory_id: string | null;
  name: string | null;
};

/** The memory was deleted. */
export type MemoryDeleted = {
  memory_id: string | null;
  name: string | null;
};

/** The memory was updated. */
export type MemoryUpdated = {
  memory_id: string | null;
  name: string | null;
};

/** `about_id` is the character that `about` names, if it names one. */
export type MemoryView = {
  about: string | null;
  about_id: string | null;
  character_id: string;
  created_at: string;
  id: string;
  text: string;
  updated_at: string;
  world_id: string;
};

/** A message was deleted. It keeps its place. */
export type MessageDeleted = {
  actor_id: string | null;
  author_name: string;
  author_user_id: string | null;
  chat_id: string;
  content: string | null;
  created_at: string;
  deleted: boolean;
  deleted_at: string | null;
  edited_at: string | null;
  edited_by_gm: boolean;
  from_gm: boolean;
  gm_only: boolean;
  id: string;
  roll: Roll | null;
  world_id: string;
};

/** A message's text was changed. */
export type MessageEdited = {
  actor_id: string | null;
  author_name: string;
  author_user_id: string | null;
  chat_id: string;
  content: string | null;
  created_at: string;
  deleted: boolean;
  deleted_at: string | null;
  edited_at: string | null;
  edited_by_gm: boolean;
  from_gm: boolean;
  gm_only: boolean;
  id: string;
  roll: Roll | null;
  world_id: string;
};

/** Something was said or rolled. */
export type MessagePosted = {
  actor_id: string | null;
  author_name: string;
  author_user_id: string | null;
  chat_id: string;
  content: string | null;
  created_at: string;
  deleted: boolean;
  deleted_at: string | null;
  edited_at: string | null;
  edited_by_gm: boolean;
  from_gm: boolean;
  gm_only: boolean;
  id: string;
  roll: Roll | null;
  world_id: string;
};

/** Only GMs get the `content` and `roll` of a deleted message. An unseen speaker has no `actor_id`. */
export type MessageView = {
  actor_id: string | null;
  author_name: string;
  author_user_id: string | null;
  chat_id: string;
  content: string | null;
  created_at: string;
  deleted: boolean;
  deleted_at: string | null;
  edited_at: string | null;
  edited_by_gm: boolean;
  from_gm: boolean;
  gm_only: boolean;
  id: string;
  roll: Roll | null;
  world_id: string;
};

/** A character put `amount` from a heap into its purse. */
export type MoneyCollected = {
  actor_id: string | null;
  amount: number;
  item_id: string | null;
  name: string | null;
};

/** A character put `amount` from its purse on a heap. */
export type MoneyDropped = {
  actor_id: string | null;
  amount: number;
  item_id: string | null;
  name: string | null;
};

/** Some characters each got `amount` from a heap. Those out of sight are not listed. */
export type MoneyShared = {
  actor_id: string | null;
  amount: number;
  character_ids: string[];
  item_id: string | null;
  name: string | null;
};

export type MoveInBagBody = {
  actor_id?: string | null;
  quantity?: number | null;
  request_id?: string;
  to_slot: number;
};

export type NamedLot = {
  name: string;
  quantity: number;
};

/** `secret` comes only with the first answer. */
export type NewWebhookView = {
  created_at: string;
  created_by: string;
  events: string[] | null;
  id: string;
  secret?: string;
  url: string;
  world_id: string;
};

/** `least_visibility` is null if none would do. For one who is not `near`, it is as if they were. */
export type Noticer = {
  character_id: string;
  least_visibility: number | null;
  near: boolean;
};

export type Noticers = {
  holders: HolderNoticers[];
};

/** Both parties agree, and the offer awaits the GM. */
export type OfferAccepted = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** The offer ran out of time, or a party is gone. One that another event ends only leaves the snapshot. */
export type OfferCancelled = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** All that was offered changed hands. */
export type OfferCompleted = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** One character made another an offer. */
export type OfferCreated = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** A party turned the offer down, or took it back. */
export type OfferDeclined = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** The GM ruled against the offer. */
export type OfferRejected = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** What one character gives. */
export type OfferSide = {
  character_id: string;
  items: OfferedItem[];
  money: number;
  name: string;
};

export type OfferSideView = {
  accepted: boolean;
  character_id: string;
  items: OfferedItemView[];
  money: number;
  name: string;
};

/** A party replaced its side, or was the first to accept a revision. */
export type OfferUpdated = {
  acceptor_ids: string[];
  actor_id: string | null;
  offer_id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSide[];
};

/** `sides` has the maker's first. It is `pending` while it awaits the GM. `reason` says why it lapsed. */
export type OfferView = {
  closed_at: string | null;
  created_at: string;
  expires_at: string | null;
  id: string;
  reason: ("item_changed" | "party_left" | "timeout") | null;
  revision: number;
  sides: OfferSideView[];
  status: "cancelled" | "completed" | "declined" | "open" | "pending" | "rejected";
  world_id: string;
};

export type OfferedItem = {
  item_id: string;
  name: string;
  quantity: number;
};

/** An item as it would look on the floor. Of an ended offer, only the first three fields are kept. */
export type OfferedItemView = {
  avatar_url?: string | null;
  capacities?: { [key: string]: unknown }[];
  collection?: string | null;
  contents?: OfferedItemView[];
  description?: string | null;
  icon?: string | null;
  is_closed?: boolean;
  item_id: string;
  item_key?: string | null;
  metadata?: { [key: string]: unknown };
  money?: number | null;
  more_contents?: number;
  name: string;
  quality_level?: string | null;
  quantity: number;
  type?: string | null;
};

export type OpenItemBody = {
  actor_id?: string | null;
  force?: boolean;
  request_id?: string;
};

/** What each operation takes and answers, by id. */
export type Operations = {
  accept_invitation: { answer: MemberView; input: { token: string } & AcceptInvitationBody };
  accept_offer: { answer: OfferView; input: { offer_id: string } & AcceptOfferBody };
  action: { answer: ActionTaken; input: { match_id: string } & ActionBody };
  add_credentials: { answer: User; input: AddCredentialsBody };
  add_group_member: { answer: GroupView; input: { group_id: string } & AddGroupMemberBody };
  add_starter: { answer: StarterReport; input: { world_id: string } & AddStarterBody };
  adjust: { answer: Balances; input: { character_id: string } & AdjustBody };
  advance_date: { answer: WorldView; input: { world_id: string } & AdvanceDateBody };
  approve_offer: { answer: OfferView; input: { offer_id: string } & ApproveOfferBody };
  approve_trade: { answer: TradeView; input: { trade_id: string } & ApproveTradeBody };
  begin_turn: { answer: TurnView; input: { character_id: string } & BeginTurnBody };
  buy: { answer: TradeView; input: BuyBody };
  cancel_listing: { answer: ListingView; input: { listing_id: string; request_id?: string } };
  change_password: { answer: User; input: ChangePasswordBody };
  close_item: { answer: LidOutcome; input: { item_id: string } & CloseItemBody };
  collect_heap: { answer: Collected; input: { item_id: string } & CollectHeapBody };
  consume_item: { answer: Consumed; input: { item_id: string } & ConsumeItemBody };
  consume_reservation: { answer: ReservationView; input: { character_id: string; operation_id: string } & ConsumeReservationBody };
  create_agent: { answer: AgentView; input: { world_id: string } & CreateAgentBody };
  create_character: { answer: CharacterView; input: { world_id: string } & CreateCharacterBody };
  create_chat: { answer: ChatView; input: { world_id: string } & CreateChatBody };
  create_group: { answer: GroupView; input: { world_id: string } & CreateGroupBody };
  create_invitation: { answer: InvitationView; input: { world_id: string } & CreateInvitationBody };
  create_item: { answer: ItemView; input: { world_id: string } & CreateItemBody };
  create_item_definition: { answer: ItemDefinitionView; input: { world_id: string } & CreateItemDefinitionBody };
  create_listing: { answer: ListingView; input: { world_id: string } & CreateListingBody };
  create_loot_table: { answer: LootTableView; input: { world_id: string } & CreateLootTableBody };
  create_memory: { answer: MemoryView; input: { character_id: string } & CreateMemoryBody };
  create_place: { answer: PlaceView; input: { world_id: string } & CreatePlaceBody };
  create_sheet: { answer: SheetView; input: { world_id: string } & CreateSheetBody };
  create_sign_in_link: { answer: SignInLink; input: { user_id: string; world_id: string } & CreateSignInLinkBody };
  create_stream_token: { answer: StreamToken; input: { world_id: string } & CreateStreamTokenBody };
  create_test_token: { answer: SignedIn; input: CreateTestTokenBody };
  create_webhook: { answer: NewWebhookView; input: { world_id: string } & CreateWebhookBody };
  create_world: { answer: WorldView; input: CreateWorldBody };
  decline_offer: { answer: OfferView; input: { offer_id: string } & DeclineOfferBody };
  defeat_character: { answer: Defeated; input: { character_id: string } & DefeatCharacterBody };
  delete_agent: { answer: Deleted; input: { agent_id: string; request_id?: string; world_id: string } };
  delete_autoplay: { answer: Switch; input: { character_id: string; request_id?: string } };
  delete_character: { answer: Deleted; input: { character_id: string; contents?: "delete" | "spill"; request_id?: string } };
  delete_group: { answer: Deleted; input: { contents?: "delete" | "spill"; group_id: string; request_id?: string } };
  delete_item: { answer: Deleted; input: { contents?: "delete" | "spill"; item_id: string; request_id?: string } };
  delete_item_definition: { answer: Deleted; input: { item_key: string; request_id?: string; world_id: string } };
  delete_loot_table: { answer: Deleted; input: { request_id?: string; table_id: string } };
  delete_me: { answer: Deleted; input: DeleteMeBody };
  delete_memory: { answer: Deleted; input: { character_id: string; memory_id: string; request_id?: string } };
  delete_message: { answer: MessageView; input: { chat_id: string; message_id: string; request_id?: string } };
  delete_picture: { answer: Deleted; input: { picture_id: string; world_id: string } };
  delete_place: { answer: Deleted; input: { contents?: "delete" | "spill"; place_id: string; request_id?: string } };
  delete_sheet: { answer: Deleted; input: { request_id?: string; sheet_id: string } };
  delete_shop: { answer: Deleted; input: { character_id: string; request_id?: string } };
  delete_ware: { answer: Deleted; input: { character_id: string; request_id?: string; ware_id: string } };
  delete_webhook: { answer: Deleted; input: { request_id?: string; webhook_id: string; world_id: string } };
  delete_world: { answer: Deleted; input: { request_id?: string; world_id: string } };
  disguise_item: { answer: ItemView; input: { item_id: string } & DisguiseItemBody };
  drop_money: { answer: Dropped; input: { character_id: string } & DropMoneyBody };
  duplicate_character: { answer: CharacterCopies; input: { character_id: string } & DuplicateCharacterBody };
  duplicate_item: { answer: ItemCopies; input: { item_id: string } & DuplicateItemBody };
  duplicate_sheet: { answer: SheetView; input: { sheet_id: string } & DuplicateSheetBody };
  edit_message: { answer: MessageView; input: { chat_id: string; message_id: string } & EditMessageBody };
  end_turn: { answer: TurnView; input: { character_id: string; turn_id: string } & EndTurnBody };
  equip_item: { answer: Transferred; input: { item_id: string } & EquipItemBody };
  export_inventory: { answer: Blob; input: { character_id: string; section?: "factory" | "main" | "trade" } };
  export_item_definitions: { answer: Blob; input: { format?: "csv"; world_id: string } };
  export_world: { answer: Blob; input: { world_id: string } };
  get_autoplay: { answer: AutoplayView; input: { character_id: string } };
  get_balances: { answer: PastBalances; input: { at?: string; character_id: string; section?: "factory" | "main" | "trade" } };
  get_character: { answer: CharacterView; input: { character_id: string } };
  get_chat: { answer: ChatView; input: { chat_id: string } };
  get_group: { answer: GroupView; input: { group_id: string } };
  get_history_entry: { answer: HistoryEntry; input: { entry_id: string } };
  get_inventory: { answer: Inventory; input: { character_id: string; section?: "factory" | "main" | "trade" } };
  get_item: { answer: ItemView; input: { item_id: string } };
  get_item_definition: { answer: ItemDefinitionView; input: { item_key: string; world_id: string } };
  get_item_details: { answer: ItemDetailsList; input: { lang?: string; world_id: string } & GetItemDetailsBody };
  get_leaderboard: { answer: Leaderboard; input: { world_id: string } };
  get_ledger: { answer: Page_LedgerLine_; input: { asset?: "all" | "item" | "money" | "stamps"; character_id: string; cursor?: string; item_key?: string; limit?: number; operation_id?: string; operation_type?: string; section?: "factory" | "main" | "trade" } };
  get_listing: { answer: ListingView; input: { listing_id: string } };
  get_loot_table: { answer: LootTableView; input: { table_id: string } };
  get_match: { answer: MatchView; input: { match_id: string } };
  get_me: { answer: User; input: Record<string, unknown> };
  get_offer: { answer: OfferView; input: { offer_id: string } };
  get_own_agent: { answer: AgentView; input: Record<string, unknown> };
  get_place: { answer: PlaceView; input: { place_id: string } };
  get_public_leaderboard: { answer: Leaderboard; input: Record<string, unknown> };
  get_reservation: { answer: ReservationView; input: { character_id: string; operation_id: string } };
  get_sheet: { answer: SheetView; input: { sheet_id: string } };
  get_shop: { answer: ShopFront; input: { actor_id?: string; character_id: string } };
  get_sign_in_methods: { answer: SignInMethods; input: Record<string, unknown> };
  get_sign_in_options: { answer: SignInOptions; input: Record<string, unknown> };
  get_snapshot: { answer: Snapshot; input: { as_character?: string; world_id: string } };
  get_stash_log: { answer: Page_StashLineView_; input: { cursor?: string; group_id: string; limit?: number } };
  get_trade: { answer: TradeView; input: { trade_id: string } };
  get_wallet: { answer: Wallet; input: { character_id: string } };
  get_world: { answer: WorldView; input: { world_id: string } };
  get_world_usage: { answer: WorldUsage; input: { world_id: string } };
  give_discount: { answer: ShopFront; input: { character_id: string; customer_id: string } & GiveDiscountBody };
  grant: { answer: Granted; input: GrantBody };
  identify_item: { answer: ItemView; input: { item_id: string } & IdentifyItemBody };
  import_character: { answer: CharacterReport; input: { dry_run?: boolean; file: Blob; number?: number; place_id?: string; request_id?: string; type?: "NPC" | "PC"; user_id?: string; world_id: string } };
  import_item_list: { answer: ImportReport; input: { dry_run?: boolean; file: Blob; infer?: boolean; preview?: number; request_id?: string; world_id: string } };
  import_loot_tables: { answer: TableReport; input: { dry_run?: boolean; file: Blob; name?: string; request_id?: string; world_id: string } };
  import_world: { answer: WorldView; input: { file: Blob; name?: string; request_id?: string } };
  join_as_guest: { answer: SignedIn; input: { token: string } & JoinAsGuestBody };
  join_match: { answer: MatchJoined; input: { world_id: string } & JoinMatchBody };
  leave_match: { answer: MatchLeft; input: { match_id: string } & LeaveMatchBody };
  list_agents: { answer: Page_AgentView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_characters: { answer: Page_CharacterView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_chats: { answer: Page_ChatView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_classifiers: { answer: Page_ClassifierView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_feed: { answer: FeedPage; input: { cursor?: string; limit?: number; world_id: string } };
  list_groups: { answer: Page_GroupView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_guests: { answer: Guests; input: { world_id: string } };
  list_history: { answer: Page_HistoryEntry_; input: { actor_id?: string; cursor?: string; entity_id?: string; entity_type?: string; from?: string; limit?: number; to?: string; world_id: string } };
  list_invitations: { answer: Page_InvitationView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_item_definitions: { answer: Page_ItemDefinitionView_; input: { cursor?: string; limit?: number; q?: string; world_id: string } };
  list_items: { answer: Page_ItemView_; input: { cursor?: string; holder?: string; limit?: number; world_id: string } };
  list_listings: { answer: Page_ListingView_; input: { cursor?: string; limit?: number; max_price?: number; min_price?: number; q?: string; world_id: string } };
  list_loot_tables: { answer: Page_LootTableView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_matches: { answer: Page_MatchView_; input: { cursor?: string; limit?: number; status?: "ACTIVE" | "FINISHED" | "PENDING"; world_id: string } };
  list_members: { answer: Page_MemberView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_memories: { answer: Page_MemoryView_; input: { about?: string; character_id: string; cursor?: string; limit?: number; query?: string } };
  list_messages: { answer: Page_MessageView_; input: { chat_id: string; cursor?: string; limit?: number } };
  list_noticers: { answer: Noticers; input: { world_id: string } & ListNoticersBody };
  list_offers: { answer: Page_OfferView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_pictures: { answer: StoredPictures; input: { world_id: string } };
  list_places: { answer: Page_PlaceView_; input: { cursor?: string; limit?: number; world_id: string } };
  list_reservations: { answer: Page_ReservationView_; input: { character_id: string; cursor?: string; limit?: number; status?: "active" | "consumed" | "returned" } };
  list_sheets: { answer: Page_SheetView_; input: { cursor?: string; is_template?: boolean; limit?: number; world_id: string } };
  list_trades: { answer: Page_TradeView_; input: { character_id?: string; cursor?: string; limit?: number; role?: "buyer" | "seller"; status?: "COMPLETED" | "FAILED" | "PENDING"; world_id: string } };
  list_transactions: { answer: Page_Transaction_; input: { asset?: "money" | "stamps"; character_id: string; cursor?: string; limit?: number; type?: string } };
  list_webhooks: { answer: Page_WebhookState_; input: { cursor?: string; limit?: number; world_id: string } };
  list_worlds: { answer: Page_WorldSummary_; input: { cursor?: string; limit?: number } };
  lock_world: { answer: WorldView; input: { world_id: string } & LockWorldBody };
  login: { answer: SignedIn; input: LoginBody };
  login_by_link: { answer: SignedIn; input: LoginByLinkBody };
  logout: { answer: SignedOut; input: LogoutBody };
  make_deal: { answer: Deal; input: { character_id: string } & MakeDealBody };
  make_offer: { answer: OfferView; input: { world_id: string } & MakeOfferBody };
  make_qr_code: { answer: QrCode; input: { world_id: string } & MakeQrCodeBody };
  move_in_bag: { answer: Transferred; input: { item_id: string } & MoveInBagBody };
  open_item: { answer: LidOutcome; input: { item_id: string } & OpenItemBody };
  pay: { answer: Paid; input: { character_id: string } & PayBody };
  play_sound: { answer: Sound; input: { world_id: string } & PlaySoundBody };
  post_message: { answer: MessageView; input: { chat_id: string } & PostMessageBody };
  preview_invitation: { answer: InvitationPreview; input: { token: string } };
  put_autoplay: { answer: Switch; input: { character_id: string } & PutAutoplayBody };
  put_classifier: { answer: ClassifierView; input: { code: string; world_id: string } & PutClassifierBody };
  put_offer_side: { answer: OfferView; input: { offer_id: string } & PutOfferSideBody };
  put_shop: { answer: ShopFront; input: { character_id: string } & PutShopBody };
  refresh: { answer: SignedIn; input: RefreshBody };
  register: { answer: SignedIn; input: RegisterBody };
  reject_offer: { answer: OfferView; input: { offer_id: string } & RejectOfferBody };
  reject_trade: { answer: TradeView; input: { trade_id: string } & RejectTradeBody };
  remove_group_member: { answer: GroupView; input: { character_id: string; group_id: string; request_id?: string } };
  remove_member: { answer: Deleted; input: { request_id?: string; user_id: string; world_id: string } };
  replace_item_definition: { answer: ItemDefinitionView; input: { item_key: string; world_id: string } & ReplaceItemDefinitionBody };
  reserve: { answer: ReservationView; input: { character_id: string } & ReserveBody };
  restock_shop: { answer: ShopFront; input: { character_id: string } & RestockShopBody };
  retry_webhook: { answer: WebhookState; input: { webhook_id: string; world_id: string } & RetryWebhookBody };
  return_reservation: { answer: ReservationView; input: { character_id: string; operation_id: string } & ReturnReservationBody };
  revert: { answer: RevertResult; input: { world_id: string } & RevertBody };
  revoke_invitation: { answer: InvitationView; input: { invitation_id: string } & RevokeInvitationBody };
  roll_back: { answer: RollbackResult; input: { world_id: string } & RollBackBody };
  roll_loot_table: { answer: RolledLoot; input: { table_id: string } & RollLootTableBody };
  share_heap: { answer: Shared; input: { item_id: string } & ShareHeapBody };
  take_all: { answer: TookAll; input: TakeAllBody };
  transfer: { answer: Transferred; input: TransferBody };
  transfer_batch: { answer: BatchTransferred; input: TransferBatchBody };
  unequip_item: { answer: Transferred; input: { item_id: string } & UnequipItemBody };
  unlock_world: { answer: WorldView; input: { world_id: string } & UnlockWorldBody };
  update_agent: { answer: AgentView; input: { agent_id: string; world_id: string } & UpdateAgentBody };
  update_character: { answer: CharacterView; input: { character_id: string } & UpdateCharacterBody };
  update_group: { answer: GroupView; input: { contents?: "delete" | "spill"; group_id: string } & UpdateGroupBody };
  update_item: { answer: ItemView; input: { item_id: string } & UpdateItemBody };
  update_loot_table: { answer: LootTableView; input: { table_id: string } & UpdateLootTableBody };
  update_me: { answer: User; input: UpdateMeBody };
  update_member: { answer: MemberView; input: { user_id: string; world_id: string } & UpdateMemberBody };
  update_memory: { answer: MemoryView; input: { character_id: string; memory_id: string } & UpdateMemoryBody };
  update_place: { answer: PlaceView; input: { place_id: string } & UpdatePlaceBody };
  update_sheet: { answer: SheetView; input: { sheet_id: string } & UpdateSheetBody };
  update_world: { answer: WorldView; input: { world_id: string } & UpdateWorldBody };
  upload_picture: { answer: UploadedPicture; input: { file: Blob; request_id?: string; world_id: string } };
};

export type PackLine = {
  item_key: string;
  quantity: number;
};

export type PackLineInput = {
  item_key: string;
  quantity?: number;
};

export type Page_AgentView_ = {
  items: AgentView[];
  next_cursor: string | null;
};

export type Page_CharacterView_ = {
  items: CharacterView[];
  next_cursor: string | null;
};

export type Page_ChatView_ = {
  items: ChatView[];
  next_cursor: string | null;
};

export type Page_ClassifierView_ = {
  items: ClassifierView[];
  next_cursor: string | null;
};

export type Page_GroupView_ = {
  items: GroupView[];
  next_cursor: string | null;
};

export type Page_HistoryEntry_ = {
  items: HistoryEntry[];
  next_cursor: string | null;
};

export type Page_InvitationView_ = {
  items: InvitationView[];
  next_cursor: string | null;
};

export type Page_ItemDefinitionView_ = {
  items: ItemDefinitionView[];
  next_cursor: string | null;
};

export type Page_ItemView_ = {
  items: ItemView[];
  next_cursor: string | null;
};

export type Page_LedgerLine_ = {
  items: LedgerLine[];
  next_cursor: string | null;
};

export type Page_ListingView_ = {
  items: ListingView[];
  next_cursor: string | null;
};

export type Page_LootTableView_ = {
  items: LootTableView[];
  next_cursor: string | null;
};

export type Page_MatchView_ = {
  items: MatchView[];
  next_cursor: string | null;
};

export type Page_MemberView_ = {
  items: MemberView[];
  next_cursor: string | null;
};

export type Page_MemoryView_ = {
  items: MemoryView[];
  next_cursor: string | null;
};

export type Page_MessageView_ = {
  items: MessageView[];
  next_cursor: string | null;
};

export type Page_OfferView_ = {
  items: OfferView[];
  next_cursor: string | null;
};

export type Page_PlaceView_ = {
  items: PlaceView[];
  next_cursor: string | null;
};

export type Page_ReservationView_ = {
  items: ReservationView[];
  next_cursor: string | null;
};

export type Page_SheetView_ = {
  items: SheetView[];
  next_cursor: string | null;
};

export type Page_StashLineView_ = {
  items: StashLineView[];
  next_cursor: string | null;
};

export type Page_TradeView_ = {
  items: TradeView[];
  next_cursor: string | null;
};

export type Page_Transaction_ = {
  items: Transaction[];
  next_cursor: string | null;
};

export type Page_WebhookState_ = {
  items: WebhookState[];
  next_cursor: string | null;
};

export type Page_WorldSummary_ = {
  items: WorldSummary[];
  next_cursor: string | null;
};

/** `wallet` is the payer's, afterwards. */
export type Paid = {
  amount: number;
  from_character_id: string;
  seq: number;
  to_character_id: string;
  wallet: Wallet;
};

/** `at` is the moment that was asked about, or null for the present. */
export type PastBalances = {
  at: string | null;
  balances: Balance[];
  wallet: Wallet;
};

export type Patch = Changes;

export type PayBody = {
  amount: number;
  request_id?: string;
  to_character_id: string;
};

/** One character paid another. Onlookers are not told, and a party out of sight is null. */
export type PaymentMade = {
  amount: number;
  from_character_id: string | null;
  from_name: string | null;
  to_character_id: string | null;
  to_name: string | null;
};

/** The place was created. */
export type PlaceCreated = {
  name: string | null;
  place_id: string | null;
};

/** The place was deleted. */
export type PlaceDeleted = {
  name: string | null;
  place_id: string | null;
};

/** The place was updated. */
export type PlaceUpdated = {
  name: string | null;
  place_id: string | null;
};

/** `exits` lists those that the viewer knows of. Without it, players may walk to any place they see. */
export type PlaceView = {
  attributes: { [key: string]: unknown };
  avatar_url: string | null;
  created_at: string;
  description: string | null;
  exits?: string[] | null;
  gm_notes?: string | null;
  hidden: boolean;
  id: string;
  name: string;
  world_id: string;
};

export type PlaySoundBody = {
  request_id?: string;
  targets?: Targets | null;
  url: string;
  volume?: number;
};

/** A fighter is out, and `dropped` lies where it stood. One that gave up has no `eliminated_by`. */
export type PlayerEliminated = {
  character_id: string;
  dropped: number;
  eliminated_by: string | null;
  match_id: string;
  name: string;
};

/** Without `quantity`, the whole stack. */
export type Portion = {
  item_id: string;
  quantity?: number | null;
};

export type Position = {
  x: number;
  y: number;
};

export type PostMessageBody = {
  actor_id?: string | null;
  content: string;
  request_id?: string;
};

export type PreviewRow = {
  bundle?: number;
  category: string | null;
  display_name: string;
  item_key: string;
  outcome: "created" | "unchanged" | "updated";
  price: number | null;
  row: number;
  weight: number | null;
};

/** Its chance is its share of all the weights. */
export type Prize = {
  item_key: string;
  weight?: number;
};

export type ProviderOption = {
  label: string;
  name: string;
};

/** What is left out stays as it is. */
export type PutAutoplayBody = {
  allowance?: Allowance | null;
  brief?: string | null;
  request_id?: string;
};

export type PutClassifierBody = {
  description?: string | null;
  entries: EntryInput[];
  request_id?: string;
};

/** `accept` binds the caller to both sides. `revision` is the one that it saw, and must be the latest. */
export type PutOfferSideBody = {
  accept?: boolean;
  actor_id?: string | null;
  items?: Portion[];
  money?: number;
  request_id?: string;
  revision?: number | null;
};

export type PutShopBody = {
  buy_percent?: number;
  buys?: "anything" | "nothing" | "stocked";
  discounts?: { [key: string]: number } | null;
  lines?: LineInput[] | null;
  max_discount?: number;
  open?: boolean;
  request_id?: string;
  restock?: RestockInput | null;
  sell_percent?: number;
  stock_list_id?: string | null;
  unlimited_money?: boolean;
};

/** In each row, `1` is a dark square and `0` a light one. Draw it with a light margin of four. */
export type QrCode = {
  rows: string[];
};

export type RefreshBody = {
  refresh_token?: string | null;
  request_id?: string;
};

export type RegisterBody = {
  display_name: string;
  email: string;
  invitation?: string | null;
  password: string;
  request_id?: string;
};

export type RejectOfferBody = {
  request_id?: string;
};

export type RejectTradeBody = {
  request_id?: string;
};

export type ReplaceItemDefinitionBody = {
  bundle?: number | null;
  category?: string | null;
  collections_classifier?: string | null;
  container?: ContainerShapeInput | null;
  contents?: PackLineInput[] | null;
  description?: string | null;
  display_name: string;
  equip_slot?: string | null;
  gm_notes?: string | null;
  icon?: string | null;
  images?: ImageInput[] | null;
  item_class?: string | null;
  item_type?: string | null;
  max_stack_size?: number | null;
  metadata?: { [key: string]: unknown } | null;
  price?: number | null;
  quality_levels_classifier?: string | null;
  request_id?: string;
  stackable?: boolean | null;
  translations?: { [key: string]: TranslationInput } | null;
  weight?: number | null;
};

/** What was set aside was used up, and `results` made from it. */
export type ReservationConsumed = {
  character_id: string;
  items: Lot[];
  name: string;
  operation_id: string;
  reservation_id: string;
  results: Lot[];
};

/** The character `name` set things aside for a craft. */
export type ReservationCreated = {
  character_id: string;
  items: Lot[];
  name: string;
  operation_id: string;
  reservation_id: string;
  results: Lot[];
};

/** What was set aside went back to the bag. */
export type ReservationReturned = {
  character_id: string;
  items: Lot[];
  name: string;
  operation_id: string;
  reservation_id: string;
  results: Lot[];
};

export type ReservationView = {
  character_id: string;
  closed_at: string | null;
  created_at: string;
  id: string;
  item_ids: string[];
  operation_id: string;
  recipe_id?: string;
  reserved_at: string;
  reserved_items: Lot[];
  results: Lot[];
  status: "active" | "consumed" | "returned";
  world_id: string;
};

export type ReserveBody = {
  items: Amount[];
  operation_id: string;
  recipe_id?: string | null;
  request_id?: string;
};

export type Restock = {
  every_days: number;
  loot_table_id: string | null;
};

export type RestockInput = {
  every_days: number;
  loot_table_id?: string | null;
};

export type RestockShopBody = {
  request_id?: string;
};

export type RetryWebhookBody = {
  request_id?: string;
};

export type ReturnReservationBody = {
  request_id?: string;
};

/** Any seq of a command stands for all of it. `actor_id` means that actor's commands after `since_seq`. */
export type RevertBody = {
  actor_id?: string | null;
  dry_run?: boolean;
  request_id?: string;
  seqs?: number[] | null;
  since_seq?: number | null;
};

/** `seq` is the new entry's. It is null for a dry run, and if there was nothing to undo. */
export type RevertResult = {
  changes: ChangeRecord[];
  dry_run: boolean;
  seq: number | null;
  seqs: number[];
};

/** The GM undid the entries `seqs`. Only GMs get them. */
export type Reverted = {
  seqs: number[];
};

export type RevokeInvitationBody = {
  request_id?: string;
};

/** What a fighter was paid, its resources included. Only GMs and its own player get `prize`. */
export type Reward = {
  character_id: string;
  money: number;
  prize: Lot | null;
  stamps: number;
};

/** `dice` holds every face in the order rolled; `dropped` the positions in it that do not count. */
export type Roll = {
  dice: number[];
  dropped: number[];
  expression: string;
  label: string | null;
  total: number;
};

export type RollBackBody = {
  at?: string | null;
  dry_run?: boolean;
  reason?: string | null;
  request_id?: string;
  seq?: number | null;
};

export type RollLootTableBody = {
  request_id?: string;
  to?: HolderInput | null;
};

/** `seq` is the new entry's, or null for a dry run. */
export type RollbackResult = {
  changes: ChangeRecord[];
  dry_run: boolean;
  seq: number | null;
  to_seq: number;
  to_time: string;
};

/** The game was put back as it was after `to_seq`. Only GMs get the reason. */
export type RolledBack = {
  reason: string | null;
  to_seq: number;
  to_time: string;
};

/** `made` has the stacks and the heap at `to`, and comes only with it. */
export type RolledLoot = {
  items: Goods[];
  made?: ItemView[];
  money: number;
  texts: string[];
};

/** The body and the answer of each route under /api/v1, by method and path. */
export type Routes = {
  "DELETE /characters/{character_id}": { answer: Deleted; body: undefined };
  "DELETE /characters/{character_id}/autoplay": { answer: Switch; body: undefined };
  "DELETE /characters/{character_id}/memories/{memory_id}": { answer: Deleted; body: undefined };
  "DELETE /characters/{character_id}/shop": { answer: Deleted; body: undefined };
  "DELETE /characters/{character_id}/shop/wares/{ware_id}": { answer: Deleted; body: undefined };
  "DELETE /chats/{chat_id}/messages/{message_id}": { answer: MessageView; body: undefined };
  "DELETE /groups/{group_id}": { answer: Deleted; body: undefined };
  "DELETE /groups/{group_id}/members/{character_id}": { answer: GroupView; body: undefined };
  "DELETE /items/{item_id}": { answer: Deleted; body: undefined };
  "DELETE /loot-tables/{table_id}": { answer: Deleted; body: undefined };
  "DELETE /marketplace/listings/{listing_id}": { answer: ListingView; body: undefined };
  "DELETE /places/{place_id}": { answer: Deleted; body: undefined };
  "DELETE /sheets/{sheet_id}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}/agents/{agent_id}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}/item-definitions/{item_key}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}/members/{user_id}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}/pictures/{picture_id}": { answer: Deleted; body: undefined };
  "DELETE /worlds/{world_id}/webhooks/{webhook_id}": { answer: Deleted; body: undefined };
  "GET /agents/me": { answer: AgentView; body: undefined };
  "GET /auth/me": { answer: User; body: undefined };
  "GET /auth/methods": { answer: SignInMethods; body: undefined };
  "GET /auth/options": { answer: SignInOptions; body: undefined };
  "GET /characters/{character_id}": { answer: CharacterView; body: undefined };
  "GET /characters/{character_id}/autoplay": { answer: AutoplayView; body: undefined };
  "GET /characters/{character_id}/balances": { answer: PastBalances; body: undefined };
  "GET /characters/{character_id}/inventory": { answer: Inventory; body: undefined };
  "GET /characters/{character_id}/inventory/export": { answer: Blob; body: undefined };
  "GET /characters/{character_id}/ledger": { answer: Page_LedgerLine_; body: undefined };
  "GET /characters/{character_id}/memories": { answer: Page_MemoryView_; body: undefined };
  "GET /characters/{character_id}/reservations": { answer: Page_ReservationView_; body: undefined };
  "GET /characters/{character_id}/reservations/{operation_id}": { answer: ReservationView; body: undefined };
  "GET /characters/{character_id}/shop": { answer: ShopFront; body: undefined };
  "GET /characters/{character_id}/wallet": { answer: Wallet; body: undefined };
  "GET /characters/{character_id}/wallet/transactions": { answer: Page_Transaction_; body: undefined };
  "GET /chats/{chat_id}": { answer: ChatView; body: undefined };
  "GET /chats/{chat_id}/messages": { answer: Page_MessageView_; body: undefined };
  "GET /groups/{group_id}": { answer: GroupView; body: undefined };
  "GET /groups/{group_id}/stash-log": { answer: Page_StashLineView_; body: undefined };
  "GET /history/{entry_id}": { answer: HistoryEntry; body: undefined };
  "GET /invitations/{token}": { answer: InvitationPreview; body: undefined };
  "GET /items/{item_id}": { answer: ItemView; body: undefined };
  "GET /leaderboard/top100": { answer: Leaderboard; body: undefined };
  "GET /loot-tables/{table_id}": { answer: LootTableView; body: undefined };
  "GET /marketplace/listings/{listing_id}": { answer: ListingView; body: undefined };
  "GET /marketplace/trades/{trade_id}": { answer: TradeView; body: undefined };
  "GET /matches/{match_id}": { answer: MatchView; body: undefined };
  "GET /oauth/{provider}/callback": { answer: undefined; body: undefined };
  "GET /oauth/{provider}/start": { answer: undefined; body: undefined };
  "GET /offers/{offer_id}": { answer: OfferView; body: undefined };
  "GET /places/{place_id}": { answer: PlaceView; body: undefined };
  "GET /sheets/{sheet_id}": { answer: SheetView; body: undefined };
  "GET /worlds": { answer: Page_WorldSummary_; body: undefined };
  "GET /worlds/{world_id}": { answer: WorldView; body: undefined };
  "GET /worlds/{world_id}/agents": { answer: Page_AgentView_; body: undefined };
  "GET /worlds/{world_id}/characters": { answer: Page_CharacterView_; body: undefined };
  "GET /worlds/{world_id}/chats": { answer: Page_ChatView_; body: undefined };
  "GET /worlds/{world_id}/classifiers": { answer: Page_ClassifierView_; body: undefined };
  "GET /worlds/{world_id}/export": { answer: Blob; body: undefined };
  "GET /worlds/{world_id}/feed": { answer: FeedPage; body: undefined };
  "GET /worlds/{world_id}/groups": { answer: Page_GroupView_; body: undefined };
  "GET /worlds/{world_id}/guests": { answer: Guests; body: undefined };
  "GET /worlds/{world_id}/history": { answer: Page_HistoryEntry_; body: undefined };
  "GET /worlds/{world_id}/invitations": { answer: Page_InvitationView_; body: undefined };
  "GET /worlds/{world_id}/item-definitions": { answer: Page_ItemDefinitionView_; body: undefined };
  "GET /worlds/{world_id}/item-definitions/{item_key}": { answer: ItemDefinitionView; body: undefined };
  "GET /worlds/{world_id}/item-definitions/export": { answer: Blob; body: undefined };
  "GET /worlds/{world_id}/items": { answer: Page_ItemView_; body: undefined };
  "GET /worlds/{world_id}/leaderboard/top100": { answer: Leaderboard; body: undefined };
  "GET /worlds/{world_id}/loot-tables": { answer: Page_LootTableView_; body: undefined };
  "GET /worlds/{world_id}/marketplace/listings": { answer: Page_ListingView_; body: undefined };
  "GET /worlds/{world_id}/marketplace/trades": { answer: Page_TradeView_; body: undefined };
  "GET /worlds/{world_id}/matches": { answer: Page_MatchView_; body: undefined };
  "GET /worlds/{world_id}/members": { answer: Page_MemberView_; body: undefined };
  "GET /worlds/{world_id}/offers": { answer: Page_OfferView_; body: undefined };
  "GET /worlds/{world_id}/pictures": { answer: StoredPictures; body: undefined };
  "GET /worlds/{world_id}/places": { answer: Page_PlaceView_; body: undefined };
  "GET /worlds/{world_id}/sheets": { answer: Page_SheetView_; body: undefined };
  "GET /worlds/{world_id}/snapshot": { answer: Snapshot; body: undefined };
  "GET /worlds/{world_id}/usage": { answer: WorldUsage; body: undefined };
  "GET /worlds/{world_id}/webhooks": { answer: Page_WebhookState_; body: undefined };
  "PATCH /auth/me": { answer: User; body: UpdateMeBody };
  "PATCH /characters/{character_id}": { answer: CharacterView; body: UpdateCharacterBody };
  "PATCH /characters/{character_id}/memories/{memory_id}": { answer: MemoryView; body: UpdateMemoryBody };
  "PATCH /chats/{chat_id}/messages/{message_id}": { answer: MessageView; body: EditMessageBody };
  "PATCH /groups/{group_id}": { answer: GroupView; body: UpdateGroupBody };
  "PATCH /items/{item_id}": { answer: ItemView; body: UpdateItemBody };
  "PATCH /loot-tables/{table_id}": { answer: LootTableView; body: UpdateLootTableBody };
  "PATCH /places/{place_id}": { answer: PlaceView; body: UpdatePlaceBody };
  "PATCH /sheets/{sheet_id}": { answer: SheetView; body: UpdateSheetBody };
  "PATCH /worlds/{world_id}": { answer: WorldView; body: UpdateWorldBody };
  "PATCH /worlds/{world_id}/agents/{agent_id}": { answer: AgentView; body: UpdateAgentBody };
  "PATCH /worlds/{world_id}/members/{user_id}": { answer: MemberView; body: UpdateMemberBody };
  "POST /auth/credentials": { answer: User; body: AddCredentialsBody };
  "POST /auth/delete-account": { answer: Deleted; body: DeleteMeBody };
  "POST /auth/link": { answer: SignedIn; body: LoginByLinkBody };
  "POST /auth/login": { answer: SignedIn; body: LoginBody };
  "POST /auth/logout": { answer: SignedOut; body: LogoutBody };
  "POST /auth/password": { answer: User; body: ChangePasswordBody };
  "POST /auth/refresh": { answer: SignedIn; body: RefreshBody };
  "POST /auth/register": { answer: SignedIn; body: RegisterBody };
  "POST /auth/test-token": { answer: SignedIn; body: CreateTestTokenBody };
  "POST /characters/{character_id}/adjustments": { answer: Balances; body: AdjustBody };
  "POST /characters/{character_id}/defeat": { answer: Defeated; body: DefeatCharacterBody };
  "POST /characters/{character_id}/drop-money": { answer: Dropped; body: DropMoneyBody };
  "POST /characters/{character_id}/duplicate": { answer: CharacterCopies; body: DuplicateCharacterBody };
  "POST /characters/{character_id}/memories": { answer: MemoryView; body: CreateMemoryBody };
  "POST /characters/{character_id}/payments": { answer: Paid; body: PayBody };
  "POST /characters/{character_id}/reservations": { answer: ReservationView; body: ReserveBody };
  "POST /characters/{character_id}/reservations/{operation_id}/consume": { answer: ReservationView; body: ConsumeReservationBody };
  "POST /characters/{character_id}/reservations/{operation_id}/return": { answer: ReservationView; body: ReturnReservationBody };
  "POST /characters/{character_id}/shop/deals": { answer: Deal; body: MakeDealBody };
  "POST /characters/{character_id}/shop/restock": { answer: ShopFront; body: RestockShopBody };
  "POST /characters/{character_id}/turns": { answer: TurnView; body: BeginTurnBody };
  "POST /characters/{character_id}/turns/{turn_id}/end": { answer: TurnView; body: EndTurnBody };
  "POST /chats/{chat_id}/messages": { answer: MessageView; body: PostMessageBody };
  "POST /grants": { answer: Granted; body: GrantBody };
  "POST /groups/{group_id}/members": { answer: GroupView; body: AddGroupMemberBody };
  "POST /invitations/{invitation_id}/revoke": { answer: InvitationView; body: RevokeInvitationBody };
  "POST /invitations/{token}/accept": { answer: MemberView; body: AcceptInvitationBody };
  "POST /invitations/{token}/guest": { answer: SignedIn; body: JoinAsGuestBody };
  "POST /items/{item_id}/close": { answer: LidOutcome; body: CloseItemBody };
  "POST /items/{item_id}/collect": { answer: Collected; body: CollectHeapBody };
  "POST /items/{item_id}/consume": { answer: Consumed; body: ConsumeItemBody };
  "POST /items/{item_id}/disguise": { answer: ItemView; body: DisguiseItemBody };
  "POST /items/{item_id}/duplicate": { answer: ItemCopies; body: DuplicateItemBody };
  "POST /items/{item_id}/equip": { answer: Transferred; body: EquipItemBody };
  "POST /items/{item_id}/identify": { answer: ItemView; body: IdentifyItemBody };
  "POST /items/{item_id}/move": { answer: Transferred; body: MoveInBagBody };
  "POST /items/{item_id}/open": { answer: LidOutcome; body: OpenItemBody };
  "POST /items/{item_id}/share": { answer: Shared; body: ShareHeapBody };
  "POST /items/{item_id}/unequip": { answer: Transferred; body: UnequipItemBody };
  "POST /loot-tables/{table_id}/roll": { answer: RolledLoot; body: RollLootTableBody };
  "POST /marketplace/trades": { answer: TradeView; body: BuyBody };
  "POST /marketplace/trades/{trade_id}/approve": { answer: TradeView; body: ApproveTradeBody };
  "POST /marketplace/trades/{trade_id}/reject": { answer: TradeView; body: RejectTradeBody };
  "POST /matches/{match_id}/actions": { answer: ActionTaken; body: ActionBody };
  "POST /matches/{match_id}/leave": { answer: MatchLeft; body: LeaveMatchBody };
  "POST /offers/{offer_id}/accept": { answer: OfferView; body: AcceptOfferBody };
  "POST /offers/{offer_id}/approve": { answer: OfferView; body: ApproveOfferBody };
  "POST /offers/{offer_id}/decline": { answer: OfferView; body: DeclineOfferBody };
  "POST /offers/{offer_id}/reject": { answer: OfferView; body: RejectOfferBody };
  "POST /sheets/{sheet_id}/duplicate": { answer: SheetView; body: DuplicateSheetBody };
  "POST /take-all": { answer: TookAll; body: TakeAllBody };
  "POST /transfers": { answer: Transferred; body: TransferBody };
  "POST /transfers/batch": { answer: BatchTransferred; body: TransferBatchBody };
  "POST /worlds": { answer: WorldView; body: CreateWorldBody };
  "POST /worlds/{world_id}/advance-date": { answer: WorldView; body: AdvanceDateBody };
  "POST /worlds/{world_id}/agents": { answer: AgentView; body: CreateAgentBody };
  "POST /worlds/{world_id}/characters": { answer: CharacterView; body: CreateCharacterBody };
  "POST /worlds/{world_id}/characters/import": { answer: CharacterReport; body: Blob };
  "POST /worlds/{world_id}/chats": { answer: ChatView; body: CreateChatBody };
  "POST /worlds/{world_id}/groups": { answer: GroupView; body: CreateGroupBody };
  "POST /worlds/{world_id}/invitations": { answer: InvitationView; body: CreateInvitationBody };
  "POST /worlds/{world_id}/item-definitions": { answer: ItemDefinitionView; body: CreateItemDefinitionBody };
  "POST /worlds/{world_id}/item-definitions/import": { answer: ImportReport; body: Blob };
  "POST /worlds/{world_id}/items": { answer: ItemView; body: CreateItemBody };
  "POST /worlds/{world_id}/items/details": { answer: ItemDetailsList; body: GetItemDetailsBody };
  "POST /worlds/{world_id}/lock": { answer: WorldView; body: LockWorldBody };
  "POST /worlds/{world_id}/loot-tables": { answer: LootTableView; body: CreateLootTableBody };
  "POST /worlds/{world_id}/loot-tables/import": { answer: TableReport; body: Blob };
  "POST /worlds/{world_id}/marketplace/listings": { answer: ListingView; body: CreateListingBody };
  "POST /worlds/{world_id}/matches": { answer: MatchJoined; body: JoinMatchBody };
  "POST /worlds/{world_id}/members/{user_id}/sign-in-link": { answer: SignInLink; body: CreateSignInLinkBody };
  "POST /worlds/{world_id}/noticers": { answer: Noticers; body: ListNoticersBody };
  "POST /worlds/{world_id}/offers": { answer: OfferView; body: MakeOfferBody };
  "POST /worlds/{world_id}/pictures": { answer: UploadedPicture; body: Blob };
  "POST /worlds/{world_id}/places": { answer: PlaceView; body: CreatePlaceBody };
  "POST /worlds/{world_id}/qr-codes": { answer: QrCode; body: MakeQrCodeBody };
  "POST /worlds/{world_id}/revert": { answer: RevertResult; body: RevertBody };
  "POST /worlds/{world_id}/rollback": { answer: RollbackResult; body: RollBackBody };
  "POST /worlds/{world_id}/sheets": { answer: SheetView; body: CreateSheetBody };
  "POST /worlds/{world_id}/sounds": { answer: Sound; body: PlaySoundBody };
  "POST /worlds/{world_id}/starter": { answer: StarterReport; body: AddStarterBody };
  "POST /worlds/{world_id}/stream-tokens": { answer: StreamToken; body: CreateStreamTokenBody };
  "POST /worlds/{world_id}/unlock": { answer: WorldView; body: UnlockWorldBody };
  "POST /worlds/{world_id}/webhooks": { answer: NewWebhookView; body: CreateWebhookBody };
  "POST /worlds/{world_id}/webhooks/{webhook_id}/retry": { answer: WebhookState; body: RetryWebhookBody };
  "POST /worlds/import": { answer: WorldView; body: Blob };
  "PUT /characters/{character_id}/autoplay": { answer: Switch; body: PutAutoplayBody };
  "PUT /characters/{character_id}/shop": { answer: ShopFront; body: PutShopBody };
  "PUT /characters/{character_id}/shop/discounts/{customer_id}": { answer: ShopFront; body: GiveDiscountBody };
  "PUT /offers/{offer_id}/side": { answer: OfferView; body: PutOfferSideBody };
  "PUT /worlds/{world_id}/classifiers/{code}": { answer: ClassifierView; body: PutClassifierBody };
  "PUT /worlds/{world_id}/item-definitions/{item_key}": { answer: ItemDefinitionView; body: ReplaceItemDefinitionBody };
};

/** `world` names the lock on the whole world, so that it can be lifted without the others. */
export type Scope = {
  characters?: string[] | null;
  groups?: string[] | null;
  places?: string[] | null;
  world?: boolean;
};

export type ShareHeapBody = {
  actor_id?: string | null;
  amount?: number | null;
  character_ids?: string[] | null;
  request_id?: string;
};

/** `shares` characters got `each`. */
export type Shared = {
  each: number;
  item_id: string;
  remaining: number;
  seq: number;
  shares: number;
};

/** The sheet was created. */
export type SheetCreated = {
  name: string | null;
  sheet_id: string | null;
};

/** The sheet was deleted. */
export type SheetDeleted = {
  name: string | null;
  sheet_id: string | null;
};

/** The sheet was updated. */
export type SheetUpdated = {
  name: string | null;
  sheet_id: string | null;
};

export type SheetView = {
  attributes: { [key: string]: unknown };
  avatar_url: string | null;
  bag_slots: number;
  capacities: { [key: string]: unknown }[];
  carry_limit?: number | null;
  created_at: string;
  gm_notes?: string | null;
  id: string;
  is_template: boolean;
  loot_table_id?: string;
  name: string;
  purse: number;
  purse_copper: number;
  purse_gold: number;
  purse_silver: number;
  stamps: number;
  template_source_id?: string | null;
  vision: number;
  world_id: string;
};

/** An NPC began to keep a shop. */
export type ShopCreated = {
  character_id: string;
  name: string;
  shop_id: string;
};

/** An NPC keeps a shop no longer. */
export type ShopDeleted = {
  character_id: string;
  name: string;
  shop_id: string;
};

/** The prices, `discount` and `bids` are those of the customer `actor_id`. */
export type ShopFront = {
  actor_id: string | null;
  bids: Bid[];
  buy_percent?: number;
  buys: "anything" | "nothing" | "stocked";
  character_id: string;
  discount: number;
  discounts: { [key: string]: number };
  id: string;
  lines?: LineView[];
  max_discount?: number;
  name: string;
  open: boolean;
  restock?: Restock | null;
  restocked_on?: string;
  revision: number;
  sell_percent?: number;
  unlimited_money?: boolean;
  wares: WareView[];
  world_id: string;
};

/** The GM restocked a shop. When the date does, the new stock comes with that event. */
export type ShopRestocked = {
  character_id: string;
  name: string;
  shop_id: string;
};

/** A shop's terms or wares were changed. */
export type ShopUpdated = {
  character_id: string;
  name: string;
  shop_id: string;
};

/** `discounts` has only the viewer's own. Ask for prices again when they or `revision` change. */
export type ShopView = {
  buy_percent?: number;
  buys: "anything" | "nothing" | "stocked";
  character_id: string;
  discounts: { [key: string]: number };
  id: string;
  max_discount?: number;
  open: boolean;
  restock?: Restock | null;
  restocked_on?: string;
  revision: number;
  sell_percent?: number;
  unlimited_money?: boolean;
  world_id: string;
};

/** `token` is for `POST /auth/link`, and `url` for a browser. */
export type SignInLink = {
  expires_in: number;
  token: string;
  url: string;
};

export type SignInMethods = {
  password: boolean;
  providers: string[];
};

export type SignInOptions = {
  providers: ProviderOption[];
  registration: "invitation" | "open";
};

export type SignedIn = {
  access_token: string;
  expires_in: number;
  refresh_token: string;
  user: User;
};

export type SignedOut = {
  signed_out: boolean;
};

/** All that the caller sees. Beside these fields, each subject has a list of objects with an `id`. */
export type Snapshot = {
  characters: CharacterView[];
  chats: ChatView[];
  classifiers: ClassifierView[];
  groups: GroupView[];
  item_definitions: ItemDefinitionView[];
  items: ItemView[];
  listings: ListingView[];
  loot_tables: LootTableView[];
  matches: MatchView[];
  members: MemberView[];
  offers: OfferView[];
  places: PlaceView[];
  reservations: ReservationView[];
  seq: number;
  sheets: SheetView[];
  shops: ShopView[];
  stock: StockView[];
  trades: TradeView[];
  turns: TurnView[];
  world: WorldView;
};

export type Sound = {
  seq: number;
  targets: Targets;
  url: string;
  volume: number;
  world_id: string;
};

/** A sound to play now. Only GMs get `targets`: who else hears it may be a secret. */
export type SoundPlayed = {
  targets: Targets | null;
  url: string;
  volume: number;
};

export type Span = {
  days?: number;
  hours?: number;
  minutes?: number;
  months?: number;
  seconds?: number;
  weeks?: number;
  years?: number;
};

/** What was added, and how many of the starter's definitions and tables the world had already. */
export type StarterReport = {
  definitions_created: number;
  definitions_kept: number;
  tables_created: number;
  tables_kept: number;
};

/** The character is null where the GM did it. `money` is null but for coins. */
export type StashLineView = {
  at: string;
  character_id: string | null;
  character_name: string | null;
  direction: "in" | "out";
  group_id: string;
  id: string;
  money: number | null;
  name: string;
  quantity: number;
  world_id: string;
};

/** How many of a ware are left. A null `quantity` never runs out. */
export type StockView = {
  hidden?: boolean;
  id: string;
  item_key: string;
  quantity: number | null;
  shop_id: string;
  world_id: string;
};

export type StoredPicture = {
  created_at: string;
  id: string;
  size: number;
  url: string;
};

export type StoredPictures = {
  items: StoredPicture[];
};

/** What a stream sends beside events. */
export type StreamMessages = {
  closed: { code: 4003 | 4008 | 1012; data: { code: 4003 | 4008 | 1012; reason: string }; event: "closed"; reason: string };
  reply: { data: unknown; event: "reply"; id: unknown; replayed?: true; status: number };
  snapshot: { data: Snapshot; event: "snapshot"; seq: number };
  synced: { event: "synced"; history: string; seq: number };
};

export type StreamToken = {
  expires_in: number;
  token: string;
};

export type SurvivorsPay = {
  money?: number;
  stamps?: number;
};

/** `agent_id` is the actor under which history shows what the model does. */
export type Switch = {
  agent_id: string | null;
  character_id: string;
  on: boolean;
};

/** A table comes after those that it rolls on. */
export type TableReport = {
  format: string;
  tables: LootTableView[];
  warnings: ListWarning[];
};

export type TakeAllBody = {
  actor_id?: string | null;
  from: HolderInput;
  item_ids?: string[] | null;
  request_id?: string;
};

/** `moved_item_id` is where it is now, which differs from `id` if it was split or joined a stack. */
export type Taken = {
  id: string;
  moved_item_id: string;
  name: string;
  quantity: number;
};

/** A sound reaches everyone whom any of these names. */
export type Targets = {
  broadcast?: boolean | null;
  character_ids?: string[] | null;
  group_id?: string | null;
  place_id?: string | null;
};

/** `money` is what the heaps held. They are not in `taken`. */
export type TookAll = {
  left: Left[];
  money: number;
  seq: number;
  taken: Taken[];
};

/** Money and item changed hands. `role` is the viewer's part in it. */
export type TradeCompleted = {
  buyer_id: string;
  buyer_name: string;
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  reason: ("buyer_deleted" | "rejected" | "seller_deleted" | "timeout") | null;
  role: ("buyer" | "seller") | null;
  seller_id: string;
  seller_name: string;
  trade_id: string;
};

/** A purchase fell through for `reason`, and its price is the buyer's again. */
export type TradeFailed = {
  buyer_id: string;
  buyer_name: string;
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  reason: ("buyer_deleted" | "rejected" | "seller_deleted" | "timeout") | null;
  role: ("buyer" | "seller") | null;
  seller_id: string;
  seller_name: string;
  trade_id: string;
};

/** A purchase awaits the GM, and its price is held. `role` is the viewer's part in it. */
export type TradeRequested = {
  buyer_id: string;
  buyer_name: string;
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  reason: ("buyer_deleted" | "rejected" | "seller_deleted" | "timeout") | null;
  role: ("buyer" | "seller") | null;
  seller_id: string;
  seller_name: string;
  trade_id: string;
};

export type TradeView = {
  buyer_id: string;
  buyer_name: string;
  closed_at: string | null;
  created_at: string;
  expires_at: string | null;
  id: string;
  item_id: string;
  item_key: string | null;
  item_name: string;
  listing_id: string;
  price: number;
  quantity: number;
  reason: ("buyer_deleted" | "rejected" | "seller_deleted" | "timeout") | null;
  seller_id: string;
  seller_name: string;
  status: "COMPLETED" | "FAILED" | "PENDING";
  world_id: string;
};

/** `type` is the ledger's operation type. Money in the section `trade` is held. */
export type Transaction = {
  amount: number;
  asset: "item" | "money" | "stamps";
  at: string;
  comment: string | null;
  operation_id: string | null;
  section: "factory" | "main" | "trade";
  seq: number;
  type: string;
};

export type Transfer = {
  actor_id?: string | null;
  from: HolderInput;
  item_id: string;
  keep_visibility?: boolean;
  quantity?: number | null;
  to: HolderInput;
};

export type TransferBatchBody = {
  request_id?: string;
  transfers: Transfer[];
};

export type TransferBody = {
  actor_id?: string | null;
  from: HolderInput;
  item_id: string;
  keep_visibility?: boolean;
  quantity?: number | null;
  request_id?: string;
  to: HolderInput;
};

/** `changes` is the patch of the caller's own event. */
export type Transferred = {
  changes: Patch;
  from: Holder;
  item_id: string;
  moved_item_id: string;
  quantity: number;
  seq: number;
  to: Holder;
};

export type Translation = {
  description: string | null;
  name: string | null;
};

export type TranslationInput = {
  description?: string | null;
  name?: string | null;
};

/** A model is thinking what an NPC will do. */
export type TurnBegan = {
  actor_id: string;
  turn_id: string;
};

/** The model is done, or has failed. */
export type TurnEnded = {
  actor_id: string;
  turn_id: string;
};

/** `calls` and `tokens` are the model's. A turn without `ended_at` is under way. */
export type TurnReport = {
  agent_id: string;
  calls: number;
  created_at: string;
  deeds: Deed[];
  ended_at: string | null;
  failure: Failure | null;
  id: string;
  tokens: number;
};

/** An NPC is thinking for as long as a snapshot holds its turn. */
export type TurnView = {
  character_id: string;
  created_at: string;
  id: string;
};

export type UnequipItemBody = {
  actor_id?: string | null;
  preferred_slot?: number | null;
  request_id?: string;
};

export type UnlockWorldBody = {
  request_id?: string;
  scope?: Scope | null;
};

export type UpdateAgentBody = {
  allowance?: Allowance | null;
  character_ids?: string[] | null;
  expires_at?: string;
  name?: string;
  request_id?: string;
  scopes?: ("npc_control" | "read" | "write")[];
};

export type UpdateCharacterBody = {
  brief?: string | null;
  current_place_id?: string | null;
  left_hand_item_id?: string | null;
  request_id?: string;
  right_hand_item_id?: string | null;
  user_id?: string | null;
};

export type UpdateGroupBody = {
  name?: string;
  request_id?: string;
  stash?: "deposit_only" | "none" | "open";
};

export type UpdateItemBody = {
  avatar_url?: string | null;
  capacities?: { [key: string]: unknown }[] | null;
  container?: ContainerInput | null;
  description?: string | null;
  fixed?: boolean;
  gm_notes?: string | null;
  icon?: string | null;
  identity?: IdentityPatch;
  metadata?: { [key: string]: unknown } | null;
  money?: number;
  name?: string;
  request_id?: string;
  type?: string;
  visibility?: number;
  weight?: number | null;
};

export type UpdateLootTableBody = {
  mode?: "each" | "pick";
  name?: string;
  request_id?: string;
  rolls?: number | string;
  rows?: LootRowInput[];
  unique?: boolean;
};

export type UpdateMeBody = {
  display_name: string;
  request_id?: string;
};

export type UpdateMemberBody = {
  request_id?: string;
  role?: ("gm" | "player") | null;
};

export type UpdateMemoryBody = {
  about?: string | null;
  request_id?: string;
  text?: string;
};

export type UpdatePlaceBody = {
  attributes?: { [key: string]: unknown } | null;
  avatar_url?: string | null;
  description?: string | null;
  exits?: string[] | null;
  gm_notes?: string | null;
  hidden?: boolean;
  name?: string;
  request_id?: string;
};

export type UpdateSheetBody = {
  attributes?: { [key: string]: unknown } | null;
  avatar_url?: string | null;
  bag_slots?: number;
  capacities?: { [key: string]: unknown }[] | null;
  carry_limit?: number | null;
  gm_notes?: string | null;
  is_template?: boolean;
  loot_table_id?: string | null;
  name?: string;
  purse?: number;
  purse_copper?: number;
  purse_gold?: number;
  purse_silver?: number;
  request_id?: string;
  vision?: number;
};

export type UpdateWorldBody = {
  arena?: ArenaPatch | null;
  coins?: { [key: string]: number } | null;
  current_date?: string;
  language?: string | null;
  name?: string;
  public_leaderboard?: boolean | null;
  request_id?: string;
  trades_need_approval?: boolean | null;
  weight_unit?: string | null;
};

/** `url` fits every picture field. With `/thumbnail` after it, it gives a small copy. */
export type UploadedPicture = {
  id: string;
  url: string;
};

/** As last measured. `game` includes chat, and `history` includes the ledger. */
export type UsageParts = {
  game: number;
  history: number;
  pictures: number;
  receipts: number;
};

export type User = {
  avatar_url: string | null;
  display_name: string;
  email: string | null;
  guest?: boolean;
  id: string;
};

/** A kind of item. Without a collection or a quality level it is the standard one. */
export type Variant = {
  collection?: string | null;
  item_key: string;
  quality_level?: string | null;
};

/** `balance` can be spent; `held_amount` is set aside for purchases that await the GM. */
export type Wallet = {
  balance: number;
  held_amount: number;
  stamp_balance: number;
};

/** All that a listing tells of its item. Nothing in escrow can change, so this copy stays true. */
export type Ware = {
  avatar_url: string | null;
  capacities: { [key: string]: unknown }[];
  collection: string | null;
  description: string | null;
  icon?: string | null;
  id: string;
  item_key: string | null;
  metadata: { [key: string]: unknown };
  name: string;
  quality_level: string | null;
  quantity: number;
  type: string;
};

/** `price` is for `bundle` units, and null for what has none. `quantity` counts single ones. */
export type WareView = {
  avatar_url: string | null;
  bundle: number;
  capacities: { [key: string]: unknown }[];
  category: string | null;
  collection: string | null;
  contents: Lot[];
  description: string | null;
  hidden?: boolean;
  icon: string | null;
  id: string;
  item_key: string;
  metadata: { [key: string]: unknown };
  name: string;
  price: number | null;
  quality_level: string | null;
  quantity: number | null;
  service: boolean;
  source?: "customer" | "line" | "table";
  weight: number | null;
};

/** The webhook was created. */
export type WebhookCreated = {
  name: string | null;
  webhook_id: string | null;
};

/** The webhook was deleted. */
export type WebhookDeleted = {
  name: string | null;
  webhook_id: string | null;
};

export type WebhookState = {
  created_at: string;
  created_by: string;
  delivered_seq: number;
  events: string[] | null;
  failures: number;
  id: string;
  last_attempt_at: string | null;
  last_error: string | null;
  next_attempt_at: string | null;
  status: "active" | "disabled" | "retrying";
  url: string;
  world_id: string;
};

export type WinnersPay = {
  money?: number;
  stamps?: number;
};

/** The viewer may know only the event's changes. */
export type Withheld = Record<string, never>;

/** The world was created. */
export type WorldCreated = {
  name: string | null;
  world_id: string | null;
};

/** The world was deleted. */
export type WorldDeleted = {
  name: string | null;
  world_id: string | null;
};

/** A trap was sprung or a lock forced, and the game waits for the GM to rule. */
export type WorldFrozen = {
  cause: string | null;
  character_id: string | null;
  item_id: string | null;
  reason: string | null;
  scope: Scope | null;
};

/** The world was imported. */
export type WorldImported = {
  name: string | null;
  world_id: string | null;
};

/** The GM locked the world or a part of it. */
export type WorldLocked = {
  reason: string | null;
  scope: Scope | null;
};

export type WorldSummary = {
  created_at: string;
  current_date: string;
  id: string;
  lock_state: "full" | "none" | "partial";
  name: string;
  owner_user_id: string;
  role: "gm" | "player";
};

/** The GM lifted some locks, or all. */
export type WorldUnlocked = {
  reason: string | null;
  scope: Scope | null;
};

/** The world was updated. */
export type WorldUpdated = {
  name: string | null;
  world_id: string | null;
};

/** Sizes are in bytes. `used` adds an estimate of what was written since `parts` were measured. */
export type WorldUsage = {
  history_after: string | null;
  maximum: number;
  owner_maximum: number;
  owner_used: number | null;
  parts: UsageParts;
  used: number;
};

export type WorldView = {
  arena: Arena;
  coins: { [key: string]: number };
  created_at: string;
  current_date: string;
  id: string;
  language: string;
  lock_state: "full" | "none" | "partial";
  locks: Lock[];
  name: string;
  owner_user_id: string;
  public_leaderboard: boolean;
  trades_need_approval: boolean;
  weight_unit: string;
};

/** The method, the path and the query's fields of each operation. */
export const OPERATIONS: Record<keyof Operations, string> = {
  accept_invitation: "POST /invitations/{token}/accept",
  accept_offer: "POST /offers/{offer_id}/accept",
  action: "POST /matches/{match_id}/actions",
  add_credentials: "POST /auth/credentials",
  add_group_member: "POST /groups/{group_id}/members",
  add_starter: "POST /worlds/{world_id}/starter",
  adjust: "POST /characters/{character_id}/adjustments",
  advance_date: "POST /worlds/{world_id}/advance-date",
  approve_offer: "POST /offers/{offer_id}/approve",
  approve_trade: "POST /marketplace/trades/{trade_id}/approve",
  begin_turn: "POST /characters/{character_id}/turns",
  buy: "POST /marketplace/trades",
  cancel_listing: "DELETE /marketplace/listings/{listing_id}",
  change_password: "POST /auth/password",
  close_item: "POST /items/{item_id}/close",
  collect_heap: "POST /items/{item_id}/collect",
  consume_item: "POST /items/{item_id}/consume",
  consume_reservation: "POST /characters/{character_id}/reservations/{operation_id}/consume",
  create_agent: "POST /worlds/{world_id}/agents",
  create_character: "POST /worlds/{world_id}/characters",
  create_chat: "POST /worlds/{world_id}/chats",
  create_group: "POST /worlds/{world_id}/groups",
  create_invitation: "POST /worlds/{world_id}/invitations",
  create_item: "POST /worlds/{world_id}/items",
  create_item_definition: "POST /worlds/{world_id}/item-definitions",
  create_listing: "POST /worlds/{world_id}/marketplace/listings",
  create_loot_table: "POST /worlds/{world_id}/loot-tables",
  create_memory: "POST /characters/{character_id}/memories",
  create_place: "POST /worlds/{world_id}/places",
  create_sheet: "POST /worlds/{world_id}/sheets",
  create_sign_in_link: "POST /worlds/{world_id}/members/{user_id}/sign-in-link",
  create_stream_token: "POST /worlds/{world_id}/stream-tokens",
  create_test_token: "POST /auth/test-token",
  create_webhook: "POST /worlds/{world_id}/webhooks",
  create_world: "POST /worlds",
  decline_offer: "POST /offers/{offer_id}/decline",
  defeat_character: "POST /characters/{character_id}/defeat",
  delete_agent: "DELETE /worlds/{world_id}/agents/{agent_id}",
  delete_autoplay: "DELETE /characters/{character_id}/autoplay",
  delete_character: "DELETE /characters/{character_id} contents",
  delete_group: "DELETE /groups/{group_id} contents",
  delete_item: "DELETE /items/{item_id} contents",
  delete_item_definition: "DELETE /worlds/{world_id}/item-definitions/{item_key}",
  delete_loot_table: "DELETE /loot-tables/{table_id}",
  delete_me: "POST /auth/delete-account",
  delete_memory: "DELETE /characters/{character_id}/memories/{memory_id}",
  delete_message: "DELETE /chats/{chat_id}/messages/{message_id}",
  delete_picture: "DELETE /worlds/{world_id}/pictures/{picture_id}",
  delete_place: "DELETE /places/{place_id} contents",
  delete_sheet: "DELETE /sheets/{sheet_id}",
  delete_shop: "DELETE /characters/{character_id}/shop",
  delete_ware: "DELETE /characters/{character_id}/shop/wares/{ware_id}",
  delete_webhook: "DELETE /worlds/{world_id}/webhooks/{webhook_id}",
  delete_world: "DELETE /worlds/{world_id}",
  disguise_item: "POST /items/{item_id}/disguise",
  drop_money: "POST /characters/{character_id}/drop-money",
  duplicate_character: "POST /characters/{character_id}/duplicate",
  duplicate_item: "POST /items/{item_id}/duplicate",
  duplicate_sheet: "POST /sheets/{sheet_id}/duplicate",
  edit_message: "PATCH /chats/{chat_id}/messages/{message_id}",
  end_turn: "POST /characters/{character_id}/turns/{turn_id}/end",
  equip_item: "POST /items/{item_id}/equip",
  export_inventory: "GET /characters/{character_id}/inventory/export section",
  export_item_definitions: "GET /worlds/{world_id}/item-definitions/export format",
  export_world: "GET /worlds/{world_id}/export",
  get_autoplay: "GET /characters/{character_id}/autoplay",
  get_balances: "GET /characters/{character_id}/balances at section",
  get_character: "GET /characters/{character_id}",
  get_chat: "GET /chats/{chat_id}",
  get_group: "GET /groups/{group_id}",
  get_history_entry: "GET /history/{entry_id}",
  get_inventory: "GET /characters/{character_id}/inventory section",
  get_item: "GET /items/{item_id}",
  get_item_definition: "GET /worlds/{world_id}/item-definitions/{item_key}",
  get_item_details: "POST /worlds/{world_id}/items/details lang",
  get_leaderboard: "GET /worlds/{world_id}/leaderboard/top100",
  get_ledger: "GET /characters/{character_id}/ledger limit cursor asset section item_key operation_type operation_id",
  get_listing: "GET /marketplace/listings/{listing_id}",
  get_loot_table: "GET /loot-tables/{table_id}",
  get_match: "GET /matches/{match_id}",
  get_me: "GET /auth/me",
  get_offer: "GET /offers/{offer_id}",
  get_own_agent: "GET /agents/me",
  get_place: "GET /places/{place_id}",
  get_public_leaderboard: "GET /leaderboard/top100",
  get_reservation: "GET /characters/{character_id}/reservations/{operation_id}",
  get_sheet: "GET /sheets/{sheet_id}",
  get_shop: "GET /characters/{character_id}/shop actor_id",
  get_sign_in_methods: "GET /auth/methods",
  get_sign_in_options: "GET /auth/options",
  get_snapshot: "GET /worlds/{world_id}/snapshot as_character",
  get_stash_log: "GET /groups/{group_id}/stash-log limit cursor",
  get_trade: "GET /marketplace/trades/{trade_id}",
  get_wallet: "GET /characters/{character_id}/wallet",
  get_world: "GET /worlds/{world_id}",
  get_world_usage: "GET /worlds/{world_id}/usage",
  give_discount: "PUT /characters/{character_id}/shop/discounts/{customer_id}",
  grant: "POST /grants",
  identify_item: "POST /items/{item_id}/identify",
  import_character: "POST /worlds/{world_id}/characters/import dry_run type user_id place_id number",
  import_item_list: "POST /worlds/{world_id}/item-definitions/import dry_run preview infer",
  import_loot_tables: "POST /worlds/{world_id}/loot-tables/import dry_run name",
  import_world: "POST /worlds/import name",
  join_as_guest: "POST /invitations/{token}/guest",
  join_match: "POST /worlds/{world_id}/matches",
  leave_match: "POST /matches/{match_id}/leave",
  list_agents: "GET /worlds/{world_id}/agents limit cursor",
  list_characters: "GET /worlds/{world_id}/characters limit cursor",
  list_chats: "GET /worlds/{world_id}/chats limit cursor",
  list_classifiers: "GET /worlds/{world_id}/classifiers limit cursor",
  list_feed: "GET /worlds/{world_id}/feed limit cursor",
  list_groups: "GET /worlds/{world_id}/groups limit cursor",
  list_guests: "GET /worlds/{world_id}/guests",
  list_history: "GET /worlds/{world_id}/history limit cursor entity_type entity_id actor_id from to",
  list_invitations: "GET /worlds/{world_id}/invitations limit cursor",
  list_item_definitions: "GET /worlds/{world_id}/item-definitions limit cursor q",
  list_items: "GET /worlds/{world_id}/items limit cursor holder",
  list_listings: "GET /worlds/{world_id}/marketplace/listings limit cursor min_price max_price q",
  list_loot_tables: "GET /worlds/{world_id}/loot-tables limit cursor",
  list_matches: "GET /worlds/{world_id}/matches limit cursor status",
  list_members: "GET /worlds/{world_id}/members limit cursor",
  list_memories: "GET /characters/{character_id}/memories limit cursor query about",
  list_messages: "GET /chats/{chat_id}/messages limit cursor",
  list_noticers: "POST /worlds/{world_id}/noticers",
  list_offers: "GET /worlds/{world_id}/offers limit cursor",
  list_pictures: "GET /worlds/{world_id}/pictures",
  list_places: "GET /worlds/{world_id}/places limit cursor",
  list_reservations: "GET /characters/{character_id}/reservations limit cursor status",
  list_sheets: "GET /worlds/{world_id}/sheets limit cursor is_template",
  list_trades: "GET /worlds/{world_id}/marketplace/trades limit cursor role character_id status",
  list_transactions: "GET /characters/{character_id}/wallet/transactions limit cursor type asset",
  list_webhooks: "GET /worlds/{world_id}/webhooks limit cursor",
  list_worlds: "GET /worlds limit cursor",
  lock_world: "POST /worlds/{world_id}/lock",
  login: "POST /auth/login",
  login_by_link: "POST /auth/link",
  logout: "POST /auth/logout",
  make_deal: "POST /characters/{character_id}/shop/deals",
  make_offer: "POST /worlds/{world_id}/offers",
  make_qr_code: "POST /worlds/{world_id}/qr-codes",
  move_in_bag: "POST /items/{item_id}/move",
  open_item: "POST /items/{item_id}/open",
  pay: "POST /characters/{character_id}/payments",
  play_sound: "POST /worlds/{world_id}/sounds",
  post_message: "POST /chats/{chat_id}/messages",
  preview_invitation: "GET /invitations/{token}",
  put_autoplay: "PUT /characters/{character_id}/autoplay",
  put_classifier: "PUT /worlds/{world_id}/classifiers/{code}",
  put_offer_side: "PUT /offers/{offer_id}/side",
  put_shop: "PUT /characters/{character_id}/shop",
  refresh: "POST /auth/refresh",
  register: "POST /auth/register",
  reject_offer: "POST /offers/{offer_id}/reject",
  reject_trade: "POST /marketplace/trades/{trade_id}/reject",
  remove_group_member: "DELETE /groups/{group_id}/members/{character_id}",
  remove_member: "DELETE /worlds/{world_id}/members/{user_id}",
  replace_item_definition: "PUT /worlds/{world_id}/item-definitions/{item_key}",
  reserve: "POST /characters/{character_id}/reservations",
  restock_shop: "POST /characters/{character_id}/shop/restock",
  retry_webhook: "POST /worlds/{world_id}/webhooks/{webhook_id}/retry",
  return_reservation: "POST /characters/{character_id}/reservations/{operation_id}/return",
  revert: "POST /worlds/{world_id}/revert",
  revoke_invitation: "POST /invitations/{invitation_id}/revoke",
  roll_back: "POST /worlds/{world_id}/rollback",
  roll_loot_table: "POST /loot-tables/{table_id}/roll",
  share_heap: "POST /items/{item_id}/share",
  take_all: "POST /take-all",
  transfer: "POST /transfers",
  transfer_batch: "POST /transfers/batch",
  unequip_item: "POST /items/{item_id}/unequip",
  unlock_world: "POST /worlds/{world_id}/unlock",
  update_agent: "PATCH /worlds/{world_id}/agents/{agent_id}",
  update_character: "PATCH /characters/{character_id}",
  update_group: "PATCH /groups/{group_id} contents",
  update_item: "PATCH /items/{item_id}",
  update_loot_table: "PATCH /loot-tables/{table_id}",
  update_me: "PATCH /auth/me",
  update_member: "PATCH /worlds/{world_id}/members/{user_id}",
  update_memory: "PATCH /characters/{character_id}/memories/{memory_id}",
  update_place: "PATCH /places/{place_id}",
  update_sheet: "PATCH /sheets/{sheet_id}",
  update_world: "PATCH /worlds/{world_id}",
  upload_picture: "POST /worlds/{world_id}/pictures",
};
