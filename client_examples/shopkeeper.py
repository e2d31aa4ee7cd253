"""A shopkeeper run by rules, not by a model: greets who comes in, answers, and hands over goods.

    WORLDKEEP_AGENT_TOKEN=wka_… python -m client_examples.shopkeeper http://127.0.0.1:8000

The agent needs the scopes read and npc_control, and one NPC. The goods are whatever is in that NPC's bag.
"""

import asyncio
import os
import sys
from contextlib import aclosing, suppress

from client_examples.client import Client, Json, Refused, View


class Shopkeeper:
    def __init__(self, client: Client, view: View, npc_id: str) -> None:
        self.client, self.view, self.npc_id = client, view, npc_id

    async def react(self, message: Json) -> None:
        people, data = self.view.lists.get("characters", {}), message.get("data", {})
        if message["event"] == "character.moved" and data["character_id"] in people.keys() - {self.npc_id}:
            await self.say(f"Welcome, {data['name']}! Ask me what I have.", message)
        # Only people are answered, so two shopkeepers never talk each other round in circles.
        elif message["event"] == "chat.message_posted" and data["author_user_id"] and not data["roll"]:
            theirs = [each for each in people.values() if each["user_id"] == data["author_user_id"]]
            customer = people.get(data["actor_id"]) or next(iter(theirs), None)
            if customer and customer["id"] != self.npc_id and (reply := await self.serve(customer, message)):
                await self.say(reply, message, data["chat_id"])

    async def serve(self, customer: Json, message: Json) -> str | None:
        words = message["data"]["content"].casefold()
        goods = [
            each for each in self.view.lists["items"].values() if each["holder"]["type"] == "character_bag"
        ]
        for item in goods:
            if item["name"].casefold() in words:
                hand = {"type": "character_hand", "id": customer["id"]}
                gift = {"item_id": item["id"], "from": item["holder"], "to": hand, "quantity": 1}
                try:
                    # Named after the event, so that one request is never served twice.
                    await self.client.command("POST", "/transfers", gift, f"serve-{message['seq']}")
                except Refused as refusal:
                    return f"I would, but: {refusal}"
                return f"{item['name']} for you, {customer['name']}. On the house."
        if "have" in words or "sell" in words:
            return f"Today I have: {', '.join(sorted({item['name'] for item in goods})) or 'nothing'}."
        return None

    async def say(self, content: str, cause: Json, chat_id: str | None = None) -> None:
        if chat_id is None:
            here = {
                "kind": "place",
                "place_id": self.view.lists["characters"][self.npc_id]["current_place_id"],
            }
            chat_id = (await self.client.command("POST", f"/worlds/{self.view.world_id}/chats", here))["id"]
        path = f"/chats/{chat_id}/messages"
        await self.client.command("POST", path, {"content": content}, f"say-{cause['seq']}")


async def main(url: str, token: str) -> None:
    async with Client(url, token) as client:
        agent = await client.get("/agents/me")
        if len(agent["character_ids"]) != 1:
            sys.exit("Give this agent exactly one NPC.")
        shopkeeper = Shopkeeper(client, View(agent["world_id"]), agent["character_ids"][0])
        async with aclosing(client.follow(shopkeeper.view)) as messages:
            async for message in messages:
                if message["event"] == "synced":
                    print("The shop is open.", flush=True)
                try:
                    await shopkeeper.react(message)
                except Refused as refusal:
                    print(f"Refused: {refusal}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2 or "WORLDKEEP_AGENT_TOKEN" not in os.environ:
        sys.exit(__doc__)
    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(main(sys.argv[1], os.environ["WORLDKEEP_AGENT_TOKEN"]))
    except (Refused, ConnectionError) as failure:
        sys.exit(str(failure))
