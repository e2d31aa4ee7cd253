"""Performs a call, whichever transport brought it."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import structlog

from realtime.encoding import paced_encode
from server.api.call import Call
from server.engine.jobs import Job, Outcome, internal_error, refused
from server.storage.database import StorageUnavailable
from worlds.core.errors import Refusal
from worlds.core.operations import Answer, Operation, Who

log = structlog.get_logger()


def pay_rate_limit(call: Call) -> None:
    """Reads are free. Someone who is not signed in is counted by address."""
    if call.operation.method != "GET":
        caller = call.identity.actor.id if call.identity else (call.scope.get("client") or ("",))[0]
        call.node.rate_limiter.take(caller)


def job_for(call: Call) -> Job:
    return Job(
        call.operation, call.request, call.actor, call.request_id, call.correlation_id, strict=call.strict
    )


async def perform(call: Call) -> Outcome[Any]:
    """Every failure becomes an outcome too."""
    operation = call.operation
    try:
        pay_rate_limit(call)
        if operation.style == "command":
            return await call.node.engine.run(job_for(call))
        if operation.style == "query":
            return await call.read_in_slices(
                lambda reader: _outcome(operation, operation.handler(reader, call.request))
            )
        await admit(call)
        with _in_step_with_its_world(call):
            result = await operation.handler(call, call.request)
        return (
            result
            if isinstance(result, Outcome)
            else await call.in_slices(lambda: _outcome(operation, result))
        )
    except Exception as failure:
        return failed(failure, operation.name, call.correlation_id)


def _outcome(operation: Operation, result: Any) -> Outcome[Any]:
    answer = result if isinstance(result, Answer) else Answer(operation.status, result)
    return Outcome(answer.status, paced_encode(answer.body))


@contextmanager
def _in_step_with_its_world(call: Call) -> Iterator[None]:
    """A service reads rows and then shows them through its world, and neither may be half changed."""
    gates, task = call.node.database.gates, asyncio.current_task()
    if call.operation.on_a_world:
        gates[task] = partial(call.node.hub.slices.whole, call.operation.world_of(call.request))
    try:
        yield
    finally:
        gates.pop(task, None)


async def admit(call: Call) -> None:
    if call.operation.on_a_world:
        await call.read()
    elif call.operation.who is Who.USER:
        call.operation.admit_outsider(call.actor.type == "agent")


def failed(failure: Exception, operation_name: str | None, correlation_id: str) -> Outcome[Any]:
    if isinstance(failure, Refusal):
        if failure.status == 503:
            cause = failure.reason if isinstance(failure, StorageUnavailable) else str(failure)
            log.warning(failure.code, operation=operation_name, correlation_id=correlation_id, cause=cause)
        return refused(failure, correlation_id)
    log.error("request_failed", operation=operation_name, correlation_id=correlation_id, exc_info=failure)
    return refused(internal_error(), correlation_id)


def stopping(correlation_id: str) -> Outcome[Any]:
    """For a request that the server, as it stops, will wait for no longer."""
    refusal = Refusal(503, "overloaded", "The server is stopping. Try again shortly.", retry_after=1)
    return failed(refusal, None, correlation_id)


def log_call(operation_name: str | None, outcome: Outcome[Any], correlation_id: str) -> None:
    """Names the operation and never the path, which may hold an invitation's secret."""
    write = log.info if outcome.status >= 400 else log.debug
    write("request", operation=operation_name, status=outcome.status, correlation_id=correlation_id)
