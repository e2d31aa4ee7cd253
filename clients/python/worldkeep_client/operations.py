# Written by scripts/generate-types from the server's OpenAPI and AsyncAPI documents. Do not edit.
# ruff: noqa
# fmt: off
from __future__ import annotations
from typing import Any, Literal
from worldkeep_client import models as m
from worldkeep_client.transport import Transport

class Api:
    """Every operation, by its id: the path's fields, then the body, then the query's fields by name."""

    def __init__(self, transport: Transport) -> None:
        self._call = transport.call

    async def accept_invitation(self, token: str, body: m.AcceptInvitationBody | None = None, *, request_id: str = '') -> m.MemberView:
        "Joins a world. For someone who is already a member it changes nothing."
        return await self._call('POST', '/invitations/{token}/accept', path={'token': token}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def accept_offer(self, offer_id: str, body: m.AcceptOfferBody, *, request_id: str = '') -> m.OfferView:
        "The second acceptance completes the offer. Where trades need approval, it is 202 and awaits the GM."
        return await self._call('POST', '/offers/{offer_id}/accept', path={'offer_id': offer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def action(self, match_id: str, body: m.ActionBody, *, request_id: str = '') -> m.ActionTaken:
        "Moves, attacks, defends or collects. The `request_id` is required, and is the `action_id`."
        return await self._call('POST', '/matches/{match_id}/actions', path={'match_id': match_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def add_credentials(self, body: m.AddCredentialsBody) -> m.User:
        "Gives a guest an email and a password, and so a full account. Their other sign-ins and links end."
        return await self._call('POST', '/auth/credentials', body=body)  # type: ignore[no-any-return]

    async def add_group_member(self, group_id: str, body: m.AddGroupMemberBody, *, request_id: str = '') -> m.GroupView:
        "Adds a character to a group. Adding it twice is harmless."
        return await self._call('POST', '/groups/{group_id}/members', path={'group_id': group_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def add_starter(self, world_id: str, body: m.AddStarterBody, *, request_id: str = '') -> m.StarterReport:
        "Adds a catalogue, loot tables, kits and stock lists. What the world has already stays as it is."
        return await self._call('POST', '/worlds/{world_id}/starter', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def adjust(self, character_id: str, body: m.AdjustBody, *, request_id: str = '') -> m.Balances:
        "Corrects items, money and stamps up or down, never below zero. Answers the new balances."
        return await self._call('POST', '/characters/{character_id}/adjustments', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def advance_date(self, world_id: str, body: m.AdvanceDateBody, *, request_id: str = '') -> m.WorldView:
        "Moves the date on by a number of days, an object of units from seconds to years, or an ISO duration."
        return await self._call('POST', '/worlds/{world_id}/advance-date', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def approve_offer(self, offer_id: str, body: m.ApproveOfferBody | None = None, *, request_id: str = '') -> m.OfferView:
        "Completes a pending offer, even if a bag has filled since. Doing it twice is harmless."
        return await self._call('POST', '/offers/{offer_id}/approve', path={'offer_id': offer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def approve_trade(self, trade_id: str, body: m.ApproveTradeBody | None = None, *, request_id: str = '') -> m.TradeView:
        "Completes a pending purchase, even if the buyer's bag has filled since. Doing it twice is harmless."
        return await self._call('POST', '/marketplace/trades/{trade_id}/approve', path={'trade_id': trade_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def begin_turn(self, character_id: str, body: m.BeginTurnBody, *, request_id: str = '') -> m.TurnView:
        "Claims some events for one runner, and shows the NPC as thinking for at most `seconds`."
        return await self._call('POST', '/characters/{character_id}/turns', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def buy(self, body: m.BuyBody, *, request_id: str = '') -> m.TradeView:
        "Buys a listing in one step. Where trades need approval, holds its price and answers 202."
        return await self._call('POST', '/marketplace/trades', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def cancel_listing(self, listing_id: str, *, request_id: str = '') -> m.ListingView:
        "Takes a listing back, even into a full bag. Doing it twice is harmless."
        return await self._call('DELETE', '/marketplace/listings/{listing_id}', path={'listing_id': listing_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def change_password(self, body: m.ChangePasswordBody) -> m.User:
        "Changes the caller's password, and ends their other sign-ins."
        return await self._call('POST', '/auth/password', body=body)  # type: ignore[no-any-return]

    async def close_item(self, item_id: str, body: m.CloseItemBody | None = None, *, request_id: str = '') -> m.LidOutcome:
        "Closes a container. One that is `locked` needs its key again."
        return await self._call('POST', '/items/{item_id}/close', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def collect_heap(self, item_id: str, body: m.CollectHeapBody | None = None, *, request_id: str = '') -> m.Collected:
        "Puts a heap of coins, or `amount` of it, into a purse. An empty heap is gone."
        return await self._call('POST', '/items/{item_id}/collect', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def consume_item(self, item_id: str, body: m.ConsumeItemBody | None = None, *, request_id: str = '') -> m.Consumed:
        "Uses up one of something that is carried, or `quantity` of it."
        return await self._call('POST', '/items/{item_id}/consume', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def consume_reservation(self, character_id: str, operation_id: str, body: m.ConsumeReservationBody | None = None, *, request_id: str = '') -> m.ReservationView:
        "Destroys reserved things and makes `results`, even in a full bag. A second time it makes nothing."
        return await self._call('POST', '/characters/{character_id}/reservations/{operation_id}/consume', path={'character_id': character_id, 'operation_id': operation_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_agent(self, world_id: str, body: m.CreateAgentBody, *, request_id: str = '') -> m.AgentView:
        "Lets a program into this world. Its token is shown once."
        return await self._call('POST', '/worlds/{world_id}/agents', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_character(self, world_id: str, body: m.CreateCharacterBody, *, request_id: str = '') -> m.CharacterView:
        "Puts a sheet into a place. One made from a template gets its own copy of it, and its loot."
        return await self._call('POST', '/worlds/{world_id}/characters', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_chat(self, world_id: str, body: m.CreateChatBody, *, request_id: str = '') -> m.ChatView:
        "Opens a chat, or answers with the one that the same place or participants already have."
        return await self._call('POST', '/worlds/{world_id}/chats', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_group(self, world_id: str, body: m.CreateGroupBody, *, request_id: str = '') -> m.GroupView:
        "Makes an empty group."
        return await self._call('POST', '/worlds/{world_id}/groups', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_invitation(self, world_id: str, body: m.CreateInvitationBody | None = None, *, request_id: str = '') -> m.InvitationView:
        "Makes a link that admits people until it expires, is used up or is revoked."
        return await self._call('POST', '/worlds/{world_id}/invitations', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_item(self, world_id: str, body: m.CreateItemBody | None = None, *, request_id: str = '') -> m.ItemView:
        "Makes one item, in the vault unless a holder is given. It keeps the visibility that it is given."
        return await self._call('POST', '/worlds/{world_id}/items', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_item_definition(self, world_id: str, body: m.CreateItemDefinitionBody, *, request_id: str = '') -> m.ItemDefinitionView:
        "Adds a kind of item to the catalogue."
        return await self._call('POST', '/worlds/{world_id}/item-definitions', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_listing(self, world_id: str, body: m.CreateListingBody, *, request_id: str = '') -> m.ListingView:
        "Puts something that a character carries up for sale, at one price for the lot."
        return await self._call('POST', '/worlds/{world_id}/marketplace/listings', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_loot_table(self, world_id: str, body: m.CreateLootTableBody, *, request_id: str = '') -> m.LootTableView:
        "Makes a table. `pick` draws `rolls` rows by weight; `each` gives every row, with its chance."
        return await self._call('POST', '/worlds/{world_id}/loot-tables', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_memory(self, character_id: str, body: m.CreateMemoryBody, *, request_id: str = '') -> m.MemoryView:
        "Adds a note to an NPC's memory. It is for GMs and that NPC's agents."
        return await self._call('POST', '/characters/{character_id}/memories', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_place(self, world_id: str, body: m.CreatePlaceBody, *, request_id: str = '') -> m.PlaceView:
        "Makes a place. Players know of a hidden one only while they stand in it or at an exit to it."
        return await self._call('POST', '/worlds/{world_id}/places', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_sheet(self, world_id: str, body: m.CreateSheetBody, *, request_id: str = '') -> m.SheetView:
        "Makes a sheet for one character, or a template for many."
        return await self._call('POST', '/worlds/{world_id}/sheets', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_sign_in_link(self, world_id: str, user_id: str, body: m.CreateSignInLinkBody | None = None) -> m.SignInLink:
        "A link that signs a guest in once, while they belong to no other world. It replaces any earlier one."
        return await self._call('POST', '/worlds/{world_id}/members/{user_id}/sign-in-link', path={'world_id': world_id, 'user_id': user_id}, body=body)  # type: ignore[no-any-return]

    async def create_stream_token(self, world_id: str, body: m.CreateStreamTokenBody | None = None) -> m.StreamToken:
        "A token for `?token=`, which opens this world's streams for 60 s and does nothing else."
        return await self._call('POST', '/worlds/{world_id}/stream-tokens', path={'world_id': world_id}, body=body)  # type: ignore[no-any-return]

    async def create_test_token(self, body: m.CreateTestTokenBody) -> m.SignedIn:
        "Under `--dev` only: signs in a test user, who is made on first use."
        return await self._call('POST', '/auth/test-token', body=body)  # type: ignore[no-any-return]

    async def create_webhook(self, world_id: str, body: m.CreateWebhookBody, *, request_id: str = '') -> m.NewWebhookView:
        "Has the world's events posted to a URL from now on, as the GM sees them, signed with `secret`."
        return await self._call('POST', '/worlds/{world_id}/webhooks', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def create_world(self, body: m.CreateWorldBody, *, request_id: str = '') -> m.WorldView:
        "Makes a world whose owner and first GM is the caller."
        return await self._call('POST', '/worlds', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def decline_offer(self, offer_id: str, body: m.DeclineOfferBody | None = None, *, request_id: str = '') -> m.OfferView:
        "Either party ends the offer, also while it awaits the GM."
        return await self._call('POST', '/offers/{offer_id}/decline', path={'offer_id': offer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def defeat_character(self, character_id: str, body: m.DefeatCharacterBody | None = None, *, request_id: str = '') -> m.Defeated:
        "Leaves an NPC's gear and purse in an open, fixed container where it stood, and the NPC in no place."
        return await self._call('POST', '/characters/{character_id}/defeat', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_agent(self, world_id: str, agent_id: str, *, request_id: str = '') -> m.Deleted:
        "Revokes an agent's token and closes its streams."
        return await self._call('DELETE', '/worlds/{world_id}/agents/{agent_id}', path={'world_id': world_id, 'agent_id': agent_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_autoplay(self, character_id: str, *, request_id: str = '') -> m.Switch:
        "Takes an NPC back from the server's model at once, even in the middle of a turn. Its brief stays."
        return await self._call('DELETE', '/characters/{character_id}/autoplay', path={'character_id': character_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_character(self, character_id: str, *, contents: Literal['delete', 'spill'] | None = None, request_id: str = '') -> m.Deleted:
        "Deletes a character. What it carried spills into its place or is deleted; its sheet stays."
        return await self._call('DELETE', '/characters/{character_id}', path={'character_id': character_id}, query={'contents': contents}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_group(self, group_id: str, *, contents: Literal['delete', 'spill'] | None = None, request_id: str = '') -> m.Deleted:
        "Disbands a group. Its characters stay. What its stash held spills into the vault or is deleted."
        return await self._call('DELETE', '/groups/{group_id}', path={'group_id': group_id}, query={'contents': contents}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_item(self, item_id: str, *, contents: Literal['delete', 'spill'] | None = None, request_id: str = '') -> m.Deleted:
        "Deletes an item. A container's contents spill to where it stood, or into its carrier's bag."
        return await self._call('DELETE', '/items/{item_id}', path={'item_id': item_id}, query={'contents': contents}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_item_definition(self, world_id: str, item_key: str, *, request_id: str = '') -> m.Deleted:
        "Deletes a definition that no item is made from, and that nothing else names."
        return await self._call('DELETE', '/worlds/{world_id}/item-definitions/{item_key}', path={'world_id': world_id, 'item_key': item_key}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_loot_table(self, table_id: str, *, request_id: str = '') -> m.Deleted:
        "Deletes a table that no other table, no sheet and no shop names."
        return await self._call('DELETE', '/loot-tables/{table_id}', path={'table_id': table_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_me(self, body: m.DeleteMeBody | None = None) -> m.Deleted:
        "Deletes the caller's account for good, with its password if it has one."
        return await self._call('POST', '/auth/delete-account', body=body)  # type: ignore[no-any-return]

    async def delete_memory(self, character_id: str, memory_id: str, *, request_id: str = '') -> m.Deleted:
        "Makes an NPC forget a note."
        return await self._call('DELETE', '/characters/{character_id}/memories/{memory_id}', path={'character_id': character_id, 'memory_id': memory_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_message(self, chat_id: str, message_id: str, *, request_id: str = '') -> m.MessageView:
        "Deletes a message. It keeps its place, and its text for GMs."
        return await self._call('DELETE', '/chats/{chat_id}/messages/{message_id}', path={'chat_id': chat_id, 'message_id': message_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_picture(self, world_id: str, picture_id: str) -> m.Deleted:
        "Deletes a picture for good: no rollback brings it back. What still names it shows its stand-in."
        return await self._call('DELETE', '/worlds/{world_id}/pictures/{picture_id}', path={'world_id': world_id, 'picture_id': picture_id})  # type: ignore[no-any-return]

    async def delete_place(self, place_id: str, *, contents: Literal['delete', 'spill'] | None = None, request_id: str = '') -> m.Deleted:
        "Deletes a place. Its items spill into the vault or are deleted; its people are left in no place."
        return await self._call('DELETE', '/places/{place_id}', path={'place_id': place_id}, query={'contents': contents}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_sheet(self, sheet_id: str, *, request_id: str = '') -> m.Deleted:
        "Deletes a sheet that serves no character."
        return await self._call('DELETE', '/sheets/{sheet_id}', path={'sheet_id': sheet_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_shop(self, character_id: str, *, request_id: str = '') -> m.Deleted:
        "Ends a shop. The special things that it bought go to its keeper's bag."
        return await self._call('DELETE', '/characters/{character_id}/shop', path={'character_id': character_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_ware(self, character_id: str, ware_id: str, *, request_id: str = '') -> m.Deleted:
        "Takes one ware off the shelves. A special thing goes to the keeper's bag."
        return await self._call('DELETE', '/characters/{character_id}/shop/wares/{ware_id}', path={'character_id': character_id, 'ware_id': ware_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_webhook(self, world_id: str, webhook_id: str, *, request_id: str = '') -> m.Deleted:
        "Stops a webhook. What it has not yet been sent is dropped."
        return await self._call('DELETE', '/worlds/{world_id}/webhooks/{webhook_id}', path={'world_id': world_id, 'webhook_id': webhook_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def delete_world(self, world_id: str, *, request_id: str = '') -> m.Deleted:
        "Deletes the world with its history and chat, for good."
        return await self._call('DELETE', '/worlds/{world_id}', path={'world_id': world_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def disguise_item(self, item_id: str, body: m.DisguiseItemBody, *, request_id: str = '') -> m.ItemView:
        "Makes an item, to all but GMs, just what the disguise says. A second disguise replaces the first."
        return await self._call('POST', '/items/{item_id}/disguise', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def drop_money(self, character_id: str, body: m.DropMoneyBody, *, request_id: str = '') -> m.Dropped:
        "Takes money from a purse, and leaves it as a heap in a place, an open container or a stash."
        return await self._call('POST', '/characters/{character_id}/drop-money', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def duplicate_character(self, character_id: str, body: m.DuplicateCharacterBody | None = None, *, request_id: str = '') -> m.CharacterCopies:
        "Makes numbered NPCs with copies of a character's sheet, purse, gear and shop. Escrow is not copied."
        return await self._call('POST', '/characters/{character_id}/duplicate', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def duplicate_item(self, item_id: str, body: m.DuplicateItemBody | None = None, *, request_id: str = '') -> m.ItemCopies:
        "Copies an item with its contents to where it is, or into its carrier's bag. Copied heaps merge."
        return await self._call('POST', '/items/{item_id}/duplicate', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def duplicate_sheet(self, sheet_id: str, body: m.DuplicateSheetBody | None = None, *, request_id: str = '') -> m.SheetView:
        "Copies a sheet or template into a new sheet."
        return await self._call('POST', '/sheets/{sheet_id}/duplicate', path={'sheet_id': sheet_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def edit_message(self, chat_id: str, message_id: str, body: m.EditMessageBody, *, request_id: str = '') -> m.MessageView:
        "Changes a message's text. No edit makes or changes a roll, or makes a message private."
        return await self._call('PATCH', '/chats/{chat_id}/messages/{message_id}', path={'chat_id': chat_id, 'message_id': message_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def end_turn(self, character_id: str, turn_id: str, body: m.EndTurnBody | None = None, *, request_id: str = '') -> m.TurnView:
        "Records for the GM what a model did and used in a turn, and why it failed if it did."
        return await self._call('POST', '/characters/{character_id}/turns/{turn_id}/end', path={'character_id': character_id, 'turn_id': turn_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def equip_item(self, item_id: str, body: m.EquipItemBody | None = None, *, request_id: str = '') -> m.Transferred:
        "Wears a carried stack, or `quantity` of it: in its definition's `equip_slot`, if that has one."
        return await self._call('POST', '/items/{item_id}/equip', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def export_inventory(self, character_id: str, *, section: Literal['factory', 'main', 'trade'] | None = None) -> bytes:
        "What the caller sees a character have, as CSV. Only those who see the catalogue get its prices."
        return await self._call('GET', '/characters/{character_id}/inventory/export', path={'character_id': character_id}, query={'section': section})  # type: ignore[no-any-return]

    async def export_item_definitions(self, world_id: str, *, format: Literal['csv'] | None = None) -> bytes:
        "The catalogue as CSV, which imports back unchanged."
        return await self._call('GET', '/worlds/{world_id}/item-definitions/export', path={'world_id': world_id}, query={'format': format})  # type: ignore[no-any-return]

    async def export_world(self, world_id: str) -> bytes:
        "The whole game and its chat as one file, without members, history or credentials."
        return await self._call('GET', '/worlds/{world_id}/export', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def get_autoplay(self, character_id: str) -> m.AutoplayView:
        "Whether the server's model plays an NPC, and the latest turns. For GMs and the NPC's agents."
        return await self._call('GET', '/characters/{character_id}/autoplay', path={'character_id': character_id})  # type: ignore[no-any-return]

    async def get_balances(self, character_id: str, *, at: str | None = None, section: Literal['factory', 'main', 'trade'] | None = None) -> m.PastBalances:
        "What a character had at a time, or at the end of a date in UTC, by its ledger. By default, now."
        return await self._call('GET', '/characters/{character_id}/balances', path={'character_id': character_id}, query={'at': at, 'section': section})  # type: ignore[no-any-return]

    async def get_character(self, character_id: str) -> m.CharacterView:
        "One character."
        return await self._call('GET', '/characters/{character_id}', path={'character_id': character_id})  # type: ignore[no-any-return]

    async def get_chat(self, chat_id: str) -> m.ChatView:
        "One chat."
        return await self._call('GET', '/chats/{chat_id}', path={'chat_id': chat_id})  # type: ignore[no-any-return]

    async def get_group(self, group_id: str) -> m.GroupView:
        "One group."
        return await self._call('GET', '/groups/{group_id}', path={'group_id': group_id})  # type: ignore[no-any-return]

    async def get_history_entry(self, entry_id: str) -> m.HistoryEntry:
        "One entry, with all its changes."
        return await self._call('GET', '/history/{entry_id}', path={'entry_id': entry_id})  # type: ignore[no-any-return]

    async def get_inventory(self, character_id: str, *, section: Literal['factory', 'main', 'trade'] | None = None) -> m.Inventory:
        "What the caller sees a character have, inside containers too, and how many of each variant."
        return await self._call('GET', '/characters/{character_id}/inventory', path={'character_id': character_id}, query={'section': section})  # type: ignore[no-any-return]

    async def get_item(self, item_id: str) -> m.ItemView:
        "One item. A container comes with the `contents` that the caller sees."
        return await self._call('GET', '/items/{item_id}', path={'item_id': item_id})  # type: ignore[no-any-return]

    async def get_item_definition(self, world_id: str, item_key: str) -> m.ItemDefinitionView:
        "One definition."
        return await self._call('GET', '/worlds/{world_id}/item-definitions/{item_key}', path={'world_id': world_id, 'item_key': item_key})  # type: ignore[no-any-return]

    async def get_item_details(self, world_id: str, body: m.GetItemDetailsBody, *, lang: str | None = None) -> m.ItemDetailsList:
        "Names, descriptions and pictures in `lang`, else in the world's language, else as defined."
        return await self._call('POST', '/worlds/{world_id}/items/details', path={'world_id': world_id}, query={'lang': lang}, body=body)  # type: ignore[no-any-return]

    async def get_leaderboard(self, world_id: str) -> m.Leaderboard:
        "The world's best hundred characters by total score. It is always up to date."
        return await self._call('GET', '/worlds/{world_id}/leaderboard/top100', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def get_ledger(self, character_id: str, *, limit: int | None = None, cursor: str | None = None, asset: Literal['all', 'item', 'money', 'stamps'] | None = None, section: Literal['factory', 'main', 'trade'] | None = None, item_key: str | None = None, operation_type: str | None = None, operation_id: str | None = None) -> m.Page_LedgerLine_:
        "Every change to a character's items, newest first; `asset` asks for its money, stamps or `all`."
        return await self._call('GET', '/characters/{character_id}/ledger', path={'character_id': character_id}, query={'limit': limit, 'cursor': cursor, 'asset': asset, 'section': section, 'item_key': item_key, 'operation_type': operation_type, 'operation_id': operation_id})  # type: ignore[no-any-return]

    async def get_listing(self, listing_id: str) -> m.ListingView:
        "One listing, open or closed."
        return await self._call('GET', '/marketplace/listings/{listing_id}', path={'listing_id': listing_id})  # type: ignore[no-any-return]

    async def get_loot_table(self, table_id: str) -> m.LootTableView:
        "One loot table."
        return await self._call('GET', '/loot-tables/{table_id}', path={'table_id': table_id})  # type: ignore[no-any-return]

    async def get_match(self, match_id: str) -> m.MatchView:
        "One match, with its grid and fighters. Any member may watch."
        return await self._call('GET', '/matches/{match_id}', path={'match_id': match_id})  # type: ignore[no-any-return]

    async def get_me(self) -> m.User:
        "The signed-in user."
        return await self._call('GET', '/auth/me')  # type: ignore[no-any-return]

    async def get_offer(self, offer_id: str) -> m.OfferView:
        "One offer, open or ended, for its parties and GMs."
        return await self._call('GET', '/offers/{offer_id}', path={'offer_id': offer_id})  # type: ignore[no-any-return]

    async def get_own_agent(self) -> m.AgentView:
        "Tells an agent its world, its NPCs and its scopes, so that its token is all that it needs."
        return await self._call('GET', '/agents/me')  # type: ignore[no-any-return]

    async def get_place(self, place_id: str) -> m.PlaceView:
        "One place."
        return await self._call('GET', '/places/{place_id}', path={'place_id': place_id})  # type: ignore[no-any-return]

    async def get_public_leaderboard(self) -> m.Leaderboard:
        "The best hundred characters of the worlds that set `public_leaderboard`. Scores may be 5 s old."
        return await self._call('GET', '/leaderboard/top100')  # type: ignore[no-any-return]

    async def get_reservation(self, character_id: str, operation_id: str) -> m.ReservationView:
        "One reservation, active or ended."
        return await self._call('GET', '/characters/{character_id}/reservations/{operation_id}', path={'character_id': character_id, 'operation_id': operation_id})  # type: ignore[no-any-return]

    async def get_sheet(self, sheet_id: str) -> m.SheetView:
        "One sheet."
        return await self._call('GET', '/sheets/{sheet_id}', path={'sheet_id': sheet_id})  # type: ignore[no-any-return]

    async def get_shop(self, character_id: str, *, actor_id: str | None = None) -> m.ShopFront:
        "The wares with one customer's prices. A GM also gets the terms, the lines and what is hidden."
        return await self._call('GET', '/characters/{character_id}/shop', path={'character_id': character_id}, query={'actor_id': actor_id})  # type: ignore[no-any-return]

    async def get_sign_in_methods(self) -> m.SignInMethods:
        "Whether the caller has a password, and the names of the providers linked to their account."
        return await self._call('GET', '/auth/methods')  # type: ignore[no-any-return]

    async def get_sign_in_options(self) -> m.SignInOptions:
        "The outside providers that this server offers, and who may register."
        return await self._call('GET', '/auth/options')  # type: ignore[no-any-return]

    async def get_snapshot(self, world_id: str, *, as_character: str | None = None) -> m.Snapshot:
        "All that the caller sees. A GM may ask what one character sees, with `as_character`."
        return await self._call('GET', '/worlds/{world_id}/snapshot', path={'world_id': world_id}, query={'as_character': as_character})  # type: ignore[no-any-return]

    async def get_stash_log(self, group_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_StashLineView_:
        "Who put in or took out what, newest first. A member reads of what they noticed at the time."
        return await self._call('GET', '/groups/{group_id}/stash-log', path={'group_id': group_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def get_trade(self, trade_id: str) -> m.TradeView:
        "One trade, for its parties and GMs."
        return await self._call('GET', '/marketplace/trades/{trade_id}', path={'trade_id': trade_id})  # type: ignore[no-any-return]

    async def get_wallet(self, character_id: str) -> m.Wallet:
        "A character's money and stamps."
        return await self._call('GET', '/characters/{character_id}/wallet', path={'character_id': character_id})  # type: ignore[no-any-return]

    async def get_world(self, world_id: str) -> m.WorldView:
        "The world's name, date, locks and settings."
        return await self._call('GET', '/worlds/{world_id}', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def get_world_usage(self, world_id: str) -> m.WorldUsage:
        "How much the world stores, and how much it may."
        return await self._call('GET', '/worlds/{world_id}/usage', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def give_discount(self, character_id: str, customer_id: str, body: m.GiveDiscountBody, *, request_id: str = '') -> m.ShopFront:
        "The keeper gives a customer in its place a discount, up to `max_discount`. 0 takes it back."
        return await self._call('PUT', '/characters/{character_id}/shop/discounts/{customer_id}', path={'character_id': character_id, 'customer_id': customer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def grant(self, body: m.GrantBody, *, request_id: str = '') -> m.Granted:
        "Makes items from the catalogue at a holder, topping up stacks first. `to.slot` is a preference."
        return await self._call('POST', '/grants', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def identify_item(self, item_id: str, body: m.IdentifyItemBody | None = None, *, request_id: str = '') -> m.ItemView:
        "Takes off a disguise. Doing it twice is harmless."
        return await self._call('POST', '/items/{item_id}/identify', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def import_character(self, world_id: str, body: bytes, *, dry_run: bool | None = None, type: Literal['NPC', 'PC'] | None = None, user_id: str | None = None, place_id: str | None = None, number: int | None = None, request_id: str = '') -> m.CharacterReport:
        "Makes a character with its purse and gear from a Foundry, D&D Beyond or Pathbuilder file."
        return await self._call('POST', '/worlds/{world_id}/characters/import', path={'world_id': world_id}, query={'dry_run': dry_run, 'type': type, 'user_id': user_id, 'place_id': place_id, 'number': number}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def import_item_list(self, world_id: str, body: bytes, *, dry_run: bool | None = None, preview: int | None = None, infer: bool | None = None, request_id: str = '') -> m.ImportReport:
        "Adds and updates definitions from a spreadsheet, a Markdown table, JSON or YAML, sent as the body."
        return await self._call('POST', '/worlds/{world_id}/item-definitions/import', path={'world_id': world_id}, query={'dry_run': dry_run, 'preview': preview, 'infer': infer}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def import_loot_tables(self, world_id: str, body: bytes, *, dry_run: bool | None = None, name: str | None = None, request_id: str = '') -> m.TableReport:
        "Makes loot tables from Foundry's roll tables, or from a sheet or Markdown with a column of ranges."
        return await self._call('POST', '/worlds/{world_id}/loot-tables/import', path={'world_id': world_id}, query={'dry_run': dry_run, 'name': name}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def import_world(self, body: bytes, *, name: str | None = None, request_id: str = '') -> m.WorldView:
        "Makes a new world from an archive. The caller owns it, and its PCs wait to be assigned."
        return await self._call('POST', '/worlds/import', query={'name': name}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def join_as_guest(self, token: str, body: m.JoinAsGuestBody, *, request_id: str = '') -> m.SignedIn:
        "Makes a guest, seats them in the invitation's world and signs them in."
        return await self._call('POST', '/invitations/{token}/guest', path={'token': token}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def join_match(self, world_id: str, body: m.JoinMatchBody | None = None, *, request_id: str = '') -> m.MatchJoined:
        "Joins the waiting match, or makes one. A character already in a match gets that one, with 200."
        return await self._call('POST', '/worlds/{world_id}/matches', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def leave_match(self, match_id: str, body: m.LeaveMatchBody | None = None, *, request_id: str = '') -> m.MatchLeft:
        "Leaves a waiting match, or gives up an active one, which counts as being eliminated."
        return await self._call('POST', '/matches/{match_id}/leave', path={'match_id': match_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def list_agents(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_AgentView_:
        "The world's agents, without their tokens."
        return await self._call('GET', '/worlds/{world_id}/agents', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_characters(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_CharacterView_:
        "The caller's characters and those who stand with them; all of them for a GM."
        return await self._call('GET', '/worlds/{world_id}/characters', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_chats(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_ChatView_:
        "The chats that the caller may read."
        return await self._call('GET', '/worlds/{world_id}/chats', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_classifiers(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_ClassifierView_:
        "The world's classifiers with their entries."
        return await self._call('GET', '/worlds/{world_id}/classifiers', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_feed(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.FeedPage:
        "The events that the caller was told, as they saw them then, newest first."
        return await self._call('GET', '/worlds/{world_id}/feed', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_groups(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_GroupView_:
        "The groups of the caller's characters; all of them for a GM."
        return await self._call('GET', '/worlds/{world_id}/groups', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_guests(self, world_id: str) -> m.Guests:
        "Which of the world's members are guests."
        return await self._call('GET', '/worlds/{world_id}/guests', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def list_history(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, entity_type: str | None = None, entity_id: str | None = None, actor_id: str | None = None, from_: str | None = None, to: str | None = None) -> m.Page_HistoryEntry_:
        "What happened, newest first: to one entity or type of entity, between two times, both included."
        return await self._call('GET', '/worlds/{world_id}/history', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'entity_type': entity_type, 'entity_id': entity_id, 'actor_id': actor_id, 'from': from_, 'to': to})  # type: ignore[no-any-return]

    async def list_invitations(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_InvitationView_:
        "The world's invitations, without their tokens."
        return await self._call('GET', '/worlds/{world_id}/invitations', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_item_definitions(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, q: str | None = None) -> m.Page_ItemDefinitionView_:
        "The catalogue, or what `q` finds by name, category and key, the best first."
        return await self._call('GET', '/worlds/{world_id}/item-definitions', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'q': q})  # type: ignore[no-any-return]

    async def list_items(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, holder: str | None = None) -> m.Page_ItemView_:
        "All items in sight, or those at `place:ID`, `character:ID`, `item:ID`, `group:ID` or `world`."
        return await self._call('GET', '/worlds/{world_id}/items', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'holder': holder})  # type: ignore[no-any-return]

    async def list_listings(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, min_price: int | None = None, max_price: int | None = None, q: str | None = None) -> m.Page_ListingView_:
        "The active listings. `q` finds them by item name, type, description and seller, the best first."
        return await self._call('GET', '/worlds/{world_id}/marketplace/listings', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'min_price': min_price, 'max_price': max_price, 'q': q})  # type: ignore[no-any-return]

    async def list_loot_tables(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_LootTableView_:
        "The world's loot tables."
        return await self._call('GET', '/worlds/{world_id}/loot-tables', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_matches(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, status: Literal['ACTIVE', 'FINISHED', 'PENDING'] | None = None) -> m.Page_MatchView_:
        "The world's matches, newest first."
        return await self._call('GET', '/worlds/{world_id}/matches', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'status': status})  # type: ignore[no-any-return]

    async def list_members(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_MemberView_:
        "The world's members, and which of them have a stream open."
        return await self._call('GET', '/worlds/{world_id}/members', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_memories(self, character_id: str, *, limit: int | None = None, cursor: str | None = None, query: str | None = None, about: str | None = None) -> m.Page_MemoryView_:
        "An NPC's notes, the oldest first, or those that `query` finds, the best first."
        return await self._call('GET', '/characters/{character_id}/memories', path={'character_id': character_id}, query={'limit': limit, 'cursor': cursor, 'query': query, 'about': about})  # type: ignore[no-any-return]

    async def list_messages(self, chat_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_MessageView_:
        "The messages of a chat that reached the caller, newest first."
        return await self._call('GET', '/chats/{chat_id}/messages', path={'chat_id': chat_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_noticers(self, world_id: str, body: m.ListNoticersBody | None = None) -> m.Noticers:
        "Who is near each holder, and the least visibility at which each would notice an item there."
        return await self._call('POST', '/worlds/{world_id}/noticers', path={'world_id': world_id}, body=body)  # type: ignore[no-any-return]

    async def list_offers(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_OfferView_:
        "The caller's offers that have not ended; all of them for a GM."
        return await self._call('GET', '/worlds/{world_id}/offers', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_pictures(self, world_id: str) -> m.StoredPictures:
        "The world's pictures, newest first. A player gets those that they uploaded."
        return await self._call('GET', '/worlds/{world_id}/pictures', path={'world_id': world_id})  # type: ignore[no-any-return]

    async def list_places(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_PlaceView_:
        "The places that the caller sees."
        return await self._call('GET', '/worlds/{world_id}/places', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_reservations(self, character_id: str, *, limit: int | None = None, cursor: str | None = None, status: Literal['active', 'consumed', 'returned'] | None = None) -> m.Page_ReservationView_:
        "A character's reservations, newest first."
        return await self._call('GET', '/characters/{character_id}/reservations', path={'character_id': character_id}, query={'limit': limit, 'cursor': cursor, 'status': status})  # type: ignore[no-any-return]

    async def list_sheets(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, is_template: bool | None = None) -> m.Page_SheetView_:
        "Every sheet for a GM; a player's own for a player."
        return await self._call('GET', '/worlds/{world_id}/sheets', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'is_template': is_template})  # type: ignore[no-any-return]

    async def list_trades(self, world_id: str, *, limit: int | None = None, cursor: str | None = None, role: Literal['buyer', 'seller'] | None = None, character_id: str | None = None, status: Literal['COMPLETED', 'FAILED', 'PENDING'] | None = None) -> m.Page_TradeView_:
        "The caller's trades, newest first; all for a GM. `role` is that of `character_id`, or of their own."
        return await self._call('GET', '/worlds/{world_id}/marketplace/trades', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor, 'role': role, 'character_id': character_id, 'status': status})  # type: ignore[no-any-return]

    async def list_transactions(self, character_id: str, *, limit: int | None = None, cursor: str | None = None, type: str | None = None, asset: Literal['money', 'stamps'] | None = None) -> m.Page_Transaction_:
        "Every change to a character's money and stamps, newest first. `type` is an operation type."
        return await self._call('GET', '/characters/{character_id}/wallet/transactions', path={'character_id': character_id}, query={'limit': limit, 'cursor': cursor, 'type': type, 'asset': asset})  # type: ignore[no-any-return]

    async def list_webhooks(self, world_id: str, *, limit: int | None = None, cursor: str | None = None) -> m.Page_WebhookState_:
        "The world's webhooks, with the state of their delivery."
        return await self._call('GET', '/worlds/{world_id}/webhooks', path={'world_id': world_id}, query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def list_worlds(self, *, limit: int | None = None, cursor: str | None = None) -> m.Page_WorldSummary_:
        "The worlds that the caller belongs to, in the order of joining."
        return await self._call('GET', '/worlds', query={'limit': limit, 'cursor': cursor})  # type: ignore[no-any-return]

    async def lock_world(self, world_id: str, body: m.LockWorldBody | None = None, *, request_id: str = '') -> m.WorldView:
        "Stops players from changing the game, in a scope or everywhere. Locks add up."
        return await self._call('POST', '/worlds/{world_id}/lock', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def login(self, body: m.LoginBody) -> m.SignedIn:
        "Signs in with a password. The tokens come in the answer and as cookies."
        return await self._call('POST', '/auth/login', body=body)  # type: ignore[no-any-return]

    async def login_by_link(self, body: m.LoginByLinkBody) -> m.SignedIn:
        "Signs in with the secret of a link that a GM made for a guest, or that the demo printed."
        return await self._call('POST', '/auth/link', body=body)  # type: ignore[no-any-return]

    async def logout(self, body: m.LogoutBody | None = None) -> m.SignedOut:
        "Ends this sign-in, or all of the user's. Any of its tokens names it, even an expired access token."
        return await self._call('POST', '/auth/logout', body=body)  # type: ignore[no-any-return]

    async def make_deal(self, character_id: str, body: m.MakeDealBody | None = None, *, request_id: str = '') -> m.Deal:
        "Buys and sells in one step. A dry run changes nothing, and refuses whatever the deal would."
        return await self._call('POST', '/characters/{character_id}/shop/deals', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def make_offer(self, world_id: str, body: m.MakeOfferBody, *, request_id: str = '') -> m.OfferView:
        "Offers a gift, a sale or a swap to a character in the same place. Nothing is held meanwhile."
        return await self._call('POST', '/worlds/{world_id}/offers', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def make_qr_code(self, world_id: str, body: m.MakeQrCodeBody) -> m.QrCode:
        "The QR code of a link. Nothing is stored. It is a POST so that no log holds the link."
        return await self._call('POST', '/worlds/{world_id}/qr-codes', path={'world_id': world_id}, body=body)  # type: ignore[no-any-return]

    async def move_in_bag(self, item_id: str, body: m.MoveInBagBody, *, request_id: str = '') -> m.Transferred:
        "Moves, splits or merges a stack within its bag. What does not fit on the other stack stays."
        return await self._call('POST', '/items/{item_id}/move', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def open_item(self, item_id: str, body: m.OpenItemBody | None = None, *, request_id: str = '') -> m.LidOutcome:
        "Opens a container. A locked one needs its key, or `force`, by which a player calls the GM (202)."
        return await self._call('POST', '/items/{item_id}/open', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def pay(self, character_id: str, body: m.PayBody, *, request_id: str = '') -> m.Paid:
        "Pays a character in the same place. A GM may have anyone pay anyone."
        return await self._call('POST', '/characters/{character_id}/payments', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def play_sound(self, world_id: str, body: m.PlaySoundBody, *, request_id: str = '') -> m.Sound:
        "Plays a sound for some characters, a place or a group; without targets, for everyone."
        return await self._call('POST', '/worlds/{world_id}/sounds', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def post_message(self, chat_id: str, body: m.PostMessageBody, *, request_id: str = '') -> m.MessageView:
        "Says something, as `actor_id` or as the member. `/roll 2d6` rolls dice; `/gmroll` does so in secret."
        return await self._call('POST', '/chats/{chat_id}/messages', path={'chat_id': chat_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def preview_invitation(self, token: str) -> m.InvitationPreview:
        "What an invitation leads to, for someone who has not signed in yet."
        return await self._call('GET', '/invitations/{token}', path={'token': token})  # type: ignore[no-any-return]

    async def put_autoplay(self, character_id: str, body: m.PutAutoplayBody | None = None, *, request_id: str = '') -> m.Switch:
        "Lets the server's model play an NPC, as an agent with `read` and `npc_control`."
        return await self._call('PUT', '/characters/{character_id}/autoplay', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def put_classifier(self, world_id: str, code: str, body: m.PutClassifierBody, *, request_id: str = '') -> m.ClassifierView:
        "Makes or replaces a classifier. Built-in codes stay, and so does a dropped code where it is in use."
        return await self._call('PUT', '/worlds/{world_id}/classifiers/{code}', path={'world_id': world_id, 'code': code}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def put_offer_side(self, offer_id: str, body: m.PutOfferSideBody | None = None, *, request_id: str = '') -> m.OfferView:
        "Replaces what the caller gives. That is a new revision, which the other party has yet to accept."
        return await self._call('PUT', '/offers/{offer_id}/side', path={'offer_id': offer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def put_shop(self, character_id: str, body: m.PutShopBody | None = None, *, request_id: str = '') -> m.ShopFront:
        "Gives an NPC a shop, or replaces its terms and lines. What is left out goes back to its default."
        return await self._call('PUT', '/characters/{character_id}/shop', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def refresh(self, body: m.RefreshBody | None = None) -> m.SignedIn:
        "Trades a refresh token, or the cookie's, for new tokens. Reuse after 10 s revokes the sign-in."
        return await self._call('POST', '/auth/refresh', body=body)  # type: ignore[no-any-return]

    async def register(self, body: m.RegisterBody) -> m.SignedIn:
        "Makes an account and signs it in. An invitation permits `max_uses` accounts, to accept it later."
        return await self._call('POST', '/auth/register', body=body)  # type: ignore[no-any-return]

    async def reject_offer(self, offer_id: str, body: m.RejectOfferBody | None = None, *, request_id: str = '') -> m.OfferView:
        "Ends an offer by the GM's ruling. Doing it twice is harmless."
        return await self._call('POST', '/offers/{offer_id}/reject', path={'offer_id': offer_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def reject_trade(self, trade_id: str, body: m.RejectTradeBody | None = None, *, request_id: str = '') -> m.TradeView:
        "Fails a pending purchase, frees its price and reopens the listing. Doing it twice is harmless."
        return await self._call('POST', '/marketplace/trades/{trade_id}/reject', path={'trade_id': trade_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def remove_group_member(self, group_id: str, character_id: str, *, request_id: str = '') -> m.GroupView:
        "Takes a character out of a group."
        return await self._call('DELETE', '/groups/{group_id}/members/{character_id}', path={'group_id': group_id, 'character_id': character_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def remove_member(self, world_id: str, user_id: str, *, request_id: str = '') -> m.Deleted:
        "Removes a member, whose streams close and whose characters stay. A player may remove only themself."
        return await self._call('DELETE', '/worlds/{world_id}/members/{user_id}', path={'world_id': world_id, 'user_id': user_id}, request_id=request_id)  # type: ignore[no-any-return]

    async def replace_item_definition(self, world_id: str, item_key: str, body: m.ReplaceItemDefinitionBody, *, request_id: str = '') -> m.ItemDefinitionView:
        "Replaces a definition whole: what is left out is cleared. Items made already keep their own text."
        return await self._call('PUT', '/worlds/{world_id}/item-definitions/{item_key}', path={'world_id': world_id, 'item_key': item_key}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def reserve(self, character_id: str, body: m.ReserveBody, *, request_id: str = '') -> m.ReservationView:
        "Sets things from the bag aside for a craft: all of them, or none."
        return await self._call('POST', '/characters/{character_id}/reservations', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def restock_shop(self, character_id: str, body: m.RestockShopBody | None = None, *, request_id: str = '') -> m.ShopFront:
        "Fills the lines and rolls the table's goods anew. The next restocking is counted from today."
        return await self._call('POST', '/characters/{character_id}/shop/restock', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def retry_webhook(self, world_id: str, webhook_id: str, body: m.RetryWebhookBody | None = None, *, request_id: str = '') -> m.WebhookState:
        "Tries a failing or disabled webhook again now, from the first event that it missed."
        return await self._call('POST', '/worlds/{world_id}/webhooks/{webhook_id}/retry', path={'world_id': world_id, 'webhook_id': webhook_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def return_reservation(self, character_id: str, operation_id: str, body: m.ReturnReservationBody | None = None, *, request_id: str = '') -> m.ReservationView:
        "Gives reserved things back, even to a full bag. Doing it twice is harmless."
        return await self._call('POST', '/characters/{character_id}/reservations/{operation_id}/return', path={'character_id': character_id, 'operation_id': operation_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def revert(self, world_id: str, body: m.RevertBody | None = None, *, request_id: str = '') -> m.RevertResult:
        "Undoes some commands as one new entry, and leaves all others alone."
        return await self._call('POST', '/worlds/{world_id}/revert', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def revoke_invitation(self, invitation_id: str, body: m.RevokeInvitationBody | None = None, *, request_id: str = '') -> m.InvitationView:
        "Stops an invitation from admitting anyone else."
        return await self._call('POST', '/invitations/{invitation_id}/revoke', path={'invitation_id': invitation_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def roll_back(self, world_id: str, body: m.RollBackBody | None = None, *, request_id: str = '') -> m.RollbackResult:
        "Puts the game back as it was after the last whole command at or before `at` or `seq`."
        return await self._call('POST', '/worlds/{world_id}/rollback', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def roll_loot_table(self, table_id: str, body: m.RollLootTableBody | None = None, *, request_id: str = '') -> m.RolledLoot:
        "Rolls a table. With `to` it makes the result there, as a grant does; without, it changes nothing."
        return await self._call('POST', '/loot-tables/{table_id}/roll', path={'table_id': table_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def share_heap(self, item_id: str, body: m.ShareHeapBody | None = None, *, request_id: str = '') -> m.Shared:
        "Splits a heap, or `amount` of it, into equal shares, rounded down. The remainder stays in the heap."
        return await self._call('POST', '/items/{item_id}/share', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def take_all(self, body: m.TakeAllBody, *, request_id: str = '') -> m.TookAll:
        "Takes what a character notices in a place, open container or stash into its bag, and collects heaps."
        return await self._call('POST', '/take-all', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def transfer(self, body: m.TransferBody, *, request_id: str = '') -> m.Transferred:
        "Moves an item with its contents, or part of a stack, from where the caller believes it is."
        return await self._call('POST', '/transfers', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def transfer_batch(self, body: m.TransferBatchBody, *, request_id: str = '') -> m.BatchTransferred:
        "Makes several transfers in order, all or nothing. A refusal says which one, in `details.index`."
        return await self._call('POST', '/transfers/batch', body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def unequip_item(self, item_id: str, body: m.UnequipItemBody | None = None, *, request_id: str = '') -> m.Transferred:
        "Puts something worn back in the bag, in `preferred_slot` if that is free."
        return await self._call('POST', '/items/{item_id}/unequip', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def unlock_world(self, world_id: str, body: m.UnlockWorldBody | None = None, *, request_id: str = '') -> m.WorldView:
        "Lifts the locks on a scope, or all of them."
        return await self._call('POST', '/worlds/{world_id}/unlock', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_agent(self, world_id: str, agent_id: str, body: m.UpdateAgentBody | None = None, *, request_id: str = '') -> m.AgentView:
        "Changes an agent at once, on its open streams too. A later `expires_at` revives an expired one."
        return await self._call('PATCH', '/worlds/{world_id}/agents/{agent_id}', path={'world_id': world_id, 'agent_id': agent_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_character(self, character_id: str, body: m.UpdateCharacterBody | None = None, *, request_id: str = '') -> m.CharacterView:
        "Travels, then fills or empties hands by ordinary transfers. A GM may assign a player or a brief."
        return await self._call('PATCH', '/characters/{character_id}', path={'character_id': character_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_group(self, group_id: str, body: m.UpdateGroupBody | None = None, *, contents: Literal['delete', 'spill'] | None = None, request_id: str = '') -> m.GroupView:
        "Renames a group, or sets its stash. What a closed stash held spills into the vault or is deleted."
        return await self._call('PATCH', '/groups/{group_id}', path={'group_id': group_id}, query={'contents': contents}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_item(self, item_id: str, body: m.UpdateItemBody | None = None, *, request_id: str = '') -> m.ItemView:
        "Changes an item. A player may change the name, description and picture of what they carry."
        return await self._call('PATCH', '/items/{item_id}', path={'item_id': item_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_loot_table(self, table_id: str, body: m.UpdateLootTableBody | None = None, *, request_id: str = '') -> m.LootTableView:
        "Changes a table. `rows` replaces all its rows."
        return await self._call('PATCH', '/loot-tables/{table_id}', path={'table_id': table_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_me(self, body: m.UpdateMeBody) -> m.User:
        "Renames the caller, in their worlds too. Tokens carry the old name until they are refreshed."
        return await self._call('PATCH', '/auth/me', body=body)  # type: ignore[no-any-return]

    async def update_member(self, world_id: str, user_id: str, body: m.UpdateMemberBody | None = None, *, request_id: str = '') -> m.MemberView:
        "Makes a member a GM or a player."
        return await self._call('PATCH', '/worlds/{world_id}/members/{user_id}', path={'world_id': world_id, 'user_id': user_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_memory(self, character_id: str, memory_id: str, body: m.UpdateMemoryBody | None = None, *, request_id: str = '') -> m.MemoryView:
        "Changes a note."
        return await self._call('PATCH', '/characters/{character_id}/memories/{memory_id}', path={'character_id': character_id, 'memory_id': memory_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_place(self, place_id: str, body: m.UpdatePlaceBody | None = None, *, request_id: str = '') -> m.PlaceView:
        "Changes a place."
        return await self._call('PATCH', '/places/{place_id}', path={'place_id': place_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_sheet(self, sheet_id: str, body: m.UpdateSheetBody | None = None, *, request_id: str = '') -> m.SheetView:
        "Changes a sheet. A player may change the name, picture, attributes and capacities of their own."
        return await self._call('PATCH', '/sheets/{sheet_id}', path={'sheet_id': sheet_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def update_world(self, world_id: str, body: m.UpdateWorldBody | None = None, *, request_id: str = '') -> m.WorldView:
        "Changes the world's name, date or settings. `null` puts a setting back to its default."
        return await self._call('PATCH', '/worlds/{world_id}', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]

    async def upload_picture(self, world_id: str, body: bytes, *, request_id: str = '') -> m.UploadedPicture:
        "Stores a PNG, JPEG, WebP or GIF, sent as the body. A file that a caller repeats is stored once."
        return await self._call('POST', '/worlds/{world_id}/pictures', path={'world_id': world_id}, body=body, request_id=request_id)  # type: ignore[no-any-return]
