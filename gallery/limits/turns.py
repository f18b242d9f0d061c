"""Sharing a few places fairly between network addresses.

This is round-robin fair queueing (Nagle 1987). When the waiting room is full, the address with the
longest queue loses its newest request (longest queue drop: Suter and others 1998). So an address
that floods it delays each of the others by one turn at most.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class NoTurn(Exception):
    """The wait was too long, or the waiting room too full."""


class _Ticket:
    def __init__(self) -> None:
        self.is_granted = False
        self.decided = threading.Event()


class Turns:
    def __init__(self, places: int, most_waiting: int) -> None:
        self._free, self._most_waiting = places, most_waiting
        self._queues: dict[str, deque[_Ticket]] = {}  # by address; the first is served next
        self._lock = threading.Lock()

    @property
    def waiting(self) -> int:
        return sum(map(len, list(self._queues.values())))

    @contextmanager
    def take(self, address: str, wait_s: float) -> Iterator[None]:
        ticket = _Ticket()
        with self._lock:
            self._queues.setdefault(address, deque()).append(ticket)
            self._serve()
            if self.waiting > (self._most_waiting if wait_s else 0):
                longest = max([address, *self._queues], key=lambda each: len(self._queues[each]))
                dropped = longest if wait_s else address
                self._remove(dropped, self._queues[dropped][-1])
        ticket.decided.wait(wait_s)
        with self._lock:
            if not ticket.decided.is_set():
                self._remove(address, ticket)
        if not ticket.is_granted:
            raise NoTurn
        try:
            yield
        finally:
            with self._lock:
                self._free += 1
                self._serve()

    def _serve(self) -> None:
        while self._free and self._queues:
            address = next(iter(self._queues))
            queue = self._queues[address] = self._queues.pop(address)  # to the back of the round
            self._free -= 1
            queue[0].is_granted = True
            self._remove(address, queue[0])

    def _remove(self, address: str, ticket: _Ticket) -> None:
        self._queues[address].remove(ticket)
        if not self._queues[address]:
            del self._queues[address]
        ticket.decided.set()
