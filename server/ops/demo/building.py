"""Builds the demo world if it is not there, and lets people into it."""

from server.features.worlds.founding import new_world_id, submit_founding
from server.node import Node
from server.ops.demo.arena import open_the_arena
from server.ops.demo.catalogue import write_the_catalogue
from server.ops.demo.chart import draw_the_chart
from server.ops.demo.economy import open_the_market, open_the_shop
from server.ops.demo.stage import Stage, answer_of
from server.ops.demo.treasure import leave_the_treasure
from server.ops.demo.village import MIRA, TOBIN, WORLD_NAME, build_the_village
from worlds.admin.world.commands import Founding, found_world
from worlds.admin.world.view import WORLD
from worlds.core.paging import Paging
from worlds.core.seats import Actor

# Building takes many commands. A world that still has this name was cut short, and is built again.
UNFINISHED = f"{WORLD_NAME} (being built)"
CHAPTERS = (
    build_the_village,
    draw_the_chart,
    write_the_catalogue,
    open_the_market,
    open_the_shop,
    leave_the_treasure,
    open_the_arena,
)
SEATS = {"gm": "Game Master", "first": MIRA, "second": TOBIN}


async def open_demo(node: Node) -> str:
    """Returns the welcome for the terminal. The links in it replace those of the last start."""
    users = [await node.accounts.ensure_user(f"demo-{key}", name) for key, name in SEATS.items()]
    gm, *players = (Actor("user", user.id, user.display_name) for user in users)

    owned = (await node.records.page(WORLD, gm.id, Paging(), lambda world: world)).items
    for world in owned:
        if world.name == UNFINISHED:
            await Stage(node, world.id, gm, players).do("delete_world")
    if all(world.name == UNFINISHED for world in owned):
        await _build(node, gm, players)

    lines = [f"\nThe demo world is {WORLD_NAME}. These links sign you in, until the server next starts:\n"]
    for user, name in zip(users, SEATS.values(), strict=True):
        secret = await node.accounts.make_sign_in_link(user.id)
        lines.append(f"  {name:<16} {node.settings.base_url}/sign-in#link={secret}")
    lines.append("\nOpen each in its own browser, profile or private window. Tabs share one sign-in,")
    lines.append("and in most browsers so do all private windows.\n")
    return "\n".join(lines)


async def _build(node: Node, gm: Actor, players: list[Actor]) -> None:
    founding = Founding(world_id=new_world_id(node, gm, None), name=UNFINISHED, current_date="1347-10-28")
    answer_of(await submit_founding(node, found_world, founding, gm))
    stage = Stage(node, founding.world_id, gm, players)
    invitation = await stage.do("create_invitation", max_uses=len(players))
    for player in players:
        await stage.do("accept_invitation", by=player, token=invitation["token"])
    for build in CHAPTERS:
        await build(stage)
    await stage.do("update_world", name=WORLD_NAME)
