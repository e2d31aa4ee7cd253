"""The baseline, built the usual way: an ORM transaction for each request, then a send to each socket.

It is as durable as Worldkeep (SQLite, WAL, synchronous=FULL), checks a token, the holder and the request id,
and keeps a journal. It has no rules of sight. Its database lies in the working directory.
"""

import json
import secrets
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import jwt
from sqlalchemy import event
from sqlalchemy.ext.asyncio import async_sessionmaker, create_async_engine
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column
from starlette.applications import Starlette
from starlette.requests import HTTPConnection, Request
from starlette.responses import JSONResponse
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket

from benchmarks.peers.relay import compact, event_for, serve


class Base(DeclarativeBase):
    pass


class Item(Base):
    __tablename__ = "items"
    id: Mapped[str] = mapped_column(primary_key=True)
    holder_id: Mapped[str]


class Entry(Base):
    __tablename__ = "journal"
    seq: Mapped[int] = mapped_column(primary_key=True)
    transfer: Mapped[str]


class Receipt(Base):
    __tablename__ = "receipts"
    user_id: Mapped[str] = mapped_column(primary_key=True)
    request_id: Mapped[str] = mapped_column(primary_key=True)
    answer: Mapped[str]


# SQLite has one writer. Queueing for one connection is faster than many sleeping on its lock.
engine = create_async_engine("sqlite+aiosqlite:///baseline.db", pool_size=1, max_overflow=0, pool_timeout=120)
sessions = async_sessionmaker(engine, expire_on_commit=False)
rooms: defaultdict[str, set[WebSocket]] = defaultdict(set)
signing_key = secrets.token_bytes(32)


@event.listens_for(engine.sync_engine, "connect")
def make_durable(connection: Any, record: object) -> None:
    cursor = connection.cursor()
    cursor.execute("PRAGMA journal_mode=WAL")
    cursor.execute("PRAGMA synchronous=FULL")
    cursor.close()


def user_of(connection: HTTPConnection) -> str:
    token = connection.headers["authorization"].removeprefix("Bearer ")
    return str(jwt.decode(token, signing_key, algorithms=["HS256"])["sub"])


async def seat(request: Request) -> JSONResponse:
    """Put an item on the floor for each writer, and answer with every token."""
    players = await request.json()
    async with sessions.begin() as session:
        writers = [player for player in players if player["item_id"]]
        session.add_all(Item(id=player["item_id"], holder_id=player["place_id"]) for player in writers)
    return JSONResponse([jwt.encode({"sub": player["username"]}, signing_key) for player in players])


async def transfer(request: Request) -> JSONResponse:
    user_id, body = user_of(request), await request.json()
    async with sessions.begin() as session:
        if receipt := await session.get(Receipt, (user_id, body["request_id"])):
            return JSONResponse(json.loads(receipt.answer))
        item = await session.get(Item, body["item_id"])
        if item is None or item.holder_id != body["from"]["id"]:
            return JSONResponse({"error": "holder_mismatch"}, 409)
        item.holder_id = body["to"]["id"]
        session.add(entry := Entry(transfer=compact(body)))
        await session.flush()
        answer = {"seq": entry.seq}
        session.add(Receipt(user_id=user_id, request_id=body["request_id"], answer=compact(answer)))
    transferred = event_for(body, entry.seq)
    text = compact(transferred)
    for socket in list(rooms[transferred["world_id"]]):
        await socket.send_text(text)
    return JSONResponse(answer)


async def subscribe(socket: WebSocket) -> None:
    user_of(socket)
    await socket.accept()
    room = rooms[socket.query_params["world_id"]]
    room.add(socket)
    await socket.send_text('{"event":"synced"}')
    await socket.receive()
    room.discard(socket)


@asynccontextmanager
async def lifespan(app: Starlette) -> AsyncIterator[None]:
    async with engine.begin() as connection:
        await connection.run_sync(Base.metadata.create_all)
    yield
    await engine.dispose()


if __name__ == "__main__":
    routes = [
        Route("/api/v1/transfers", transfer, methods=["POST"]),
        Route("/players", seat, methods=["POST"]),
        WebSocketRoute("/ws", subscribe),
    ]
    serve(Starlette(routes=routes, lifespan=lifespan))
