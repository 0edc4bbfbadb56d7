"""`select` for a program's files. Standard input is the serial port, and waiting for it takes simulated time."""

from __future__ import annotations

import select
from typing import Any, Callable, Iterable, Iterator

from .console import POLL_SECONDS, Console
from .host import current


def _wait(look: Callable[[], Any], is_ready: Callable[[Any], bool], seconds: float | None) -> Any:
    host = current()
    host.read_clock()
    deadline = host.deadline(seconds)
    while not is_ready(found := look()) and host.uptime_ps < deadline:
        host.wait_until(min(deadline, host.deadline(POLL_SECONDS)))
    return found


def select_with(console: Console, readers: Iterable[Any], writers: Iterable[Any], others: Iterable[Any],
                timeout: float | None = None) -> Any:
    readers, writers, others = list(readers), list(writers), list(others)
    inputs = list(filter(console.is_input, readers))
    rest = [[each for each in group if not console.is_input(each)] for group in (readers, writers, others)]
    if not inputs:
        return select.select(readers, writers, others, timeout)

    def look() -> Any:
        readable, writable, exceptional = select.select(rest[0], rest[1], rest[2], 0)
        return (inputs if console.is_ready(timeout is None) else []) + readable, writable, exceptional

    return _wait(look, any, timeout)


class Poll:
    def __init__(self, console: Console) -> None:
        self._console = console
        self._real = select.poll()
        # MicroPython answers with what was registered, and CPython with its descriptor.
        self._streams: dict[int, Any] = {}
        self._wants_input = False

    def _descriptor(self, stream: Any) -> int:
        return 0 if self._console.is_input(stream) else stream if isinstance(stream, int) else int(stream.fileno())

    def register(self, stream: Any, eventmask: int = select.POLLIN | select.POLLOUT) -> None:
        descriptor = self._descriptor(stream)
        self._streams[descriptor] = stream if current().is_micropython else descriptor
        if descriptor == 0:
            self._wants_input = bool(eventmask & select.POLLIN)
        else:
            self._real.register(descriptor, eventmask)

    modify = register

    def unregister(self, stream: Any) -> None:
        if self._console.is_input(stream):
            self._wants_input = False
        else:
            self._real.unregister(stream)

    def poll(self, timeout: float | None = None) -> list[tuple[Any, int]]:
        def look() -> list[tuple[int, int]]:
            return ([(0, select.POLLIN)] if self._console.is_ready(seconds is None) else []) + self._real.poll(0)

        seconds = None if timeout is None or timeout < 0 else timeout / 1000
        events = _wait(look, bool, seconds) if self._wants_input else self._real.poll(timeout)
        return [(self._streams[descriptor], event) for descriptor, event in events]

    def ipoll(self, timeout: float = -1, flags: int = 0) -> Iterator[tuple[Any, int]]:
        return iter(self.poll(timeout))
