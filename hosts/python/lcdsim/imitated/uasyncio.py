"""asyncio on simulated time, with MicroPython's additions."""

from __future__ import annotations

import asyncio
import selectors
from typing import Any, Awaitable

from ..host import PS_PER_SECOND, Host, current
from .time import whole


class _Selector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> Any:
        host, poll = current(), super().select
        ready = poll(0)
        host.read_clock()
        if not ready:
            before = host.handlers_run
            # Another thread wakes the loop through a socket.
            host.wait_until(host.deadline(timeout), lambda: host.handlers_run != before or poll(0))
        return ready


class _Loop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        super().__init__(_Selector())

    def time(self) -> float:
        return current().uptime_ps / PS_PER_SECOND


class _Policy(asyncio.DefaultEventLoopPolicy):
    _loop_factory = _Loop


class ThreadSafeFlag(asyncio.Event):
    async def wait(self) -> Any:
        await super().wait()
        self.clear()


def sleep_ms(milliseconds: int) -> Awaitable[None]:
    return asyncio.sleep(whole(milliseconds) / 1000)


def wait_for_ms(awaitable: Awaitable[Any], milliseconds: int) -> Awaitable[Any]:
    return asyncio.wait_for(awaitable, milliseconds / 1000)


def _only_loop() -> _Loop:
    return current().state(_Loop)


def _run(main: Any) -> Any:
    return _only_loop().run_until_complete(main)


def _create_task(coroutine: Any) -> Any:
    return _only_loop().create_task(coroutine)


def _new_event_loop() -> _Loop:
    for task in asyncio.all_tasks(_only_loop()):
        task.cancel()
    return _only_loop()


class _OneLoopPolicy(_Policy):
    """MicroPython has one queue of tasks, which is there before anything runs it."""

    def get_event_loop(self) -> _Loop:
        return _only_loop()


def __getattr__(name: str) -> Any:
    return getattr(asyncio, name)


_family = Host.active.profile.family if Host.active else ""
asyncio.set_event_loop_policy(_OneLoopPolicy() if _family == "micropython" else _Policy())
if _family == "micropython":
    vars(asyncio).update(run=_run, create_task=_create_task, new_event_loop=_new_event_loop)
if _family != "raspberry-pi":
    vars(asyncio).update(sleep_ms=sleep_ms, wait_for_ms=wait_for_ms, ThreadSafeFlag=ThreadSafeFlag)
