"""All that a process remembers between jobs, under one budget of bytes.

Results share their grids, as a window does with its whole land, and they grow after they are
stored, as they work out their cached properties. So a result is weighed again after each job that
used it, and a grid counts once however many results hold it.
"""

import gc
import inspect
import sys
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from types import FunctionType, ModuleType
from typing import Any, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, WeakSet

import numpy as np

BUDGET_BYTES = 200 * 2**20
LEAST_GRID_BYTES = 2**15  # a smaller array is charged to each result that holds it
ENTRY_BYTES = 400  # the books that are kept on one result
# Results without grids, such as finished previews, save much work for their size. Lands cannot
# push them out of this share of the budget.
LIGHT_SHARE = 1 / 8
OVERDRAFT = 2  # in budgets: past this, a running job's new results are not kept

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Borrowed:
    """A value whose memory belongs to someone else, so that dropping a result would not free it."""


@dataclass(eq=False, slots=True, weakref_slot=True)
class _Entry:
    key: Hashable
    result: Any
    heightmap: str | None  # the name of the one that it was made from
    own_bytes: int = 0
    grids: dict[int, np.ndarray] = field(default_factory=dict)  # by their ids


_attachments: list[WeakKeyDictionary[Any, Any]] = []
_used_by_job: ContextVar[set[_Entry] | None] = ContextVar("used_by_job", default=None)


def attached() -> WeakKeyDictionary[Any, Any]:
    """A table whose values live as long as their keys, and count as a part of them."""
    _attachments.append(table := WeakKeyDictionary[Any, Any]())
    return table


def _weighed(*roots: object) -> tuple[int, dict[int, np.ndarray]]:
    """The grids that can be reached from the roots, and the bytes of all else that can."""
    owners = {id(owner()) for table in _attachments for owner in table.keyrefs()}
    own_bytes, grids, seen, waiting = ENTRY_BYTES, {}, {}, list(roots)
    while waiting:
        if id(part := waiting.pop()) in seen or isinstance(part, (type, ModuleType, Borrowed)):
            continue
        seen[id(part)] = part  # held, or its id could be given to another object
        if isinstance(part, np.ndarray):
            if isinstance(part.base, np.ndarray):
                waiting.append(part.base)
            elif part.nbytes >= LEAST_GRID_BYTES:
                grids[id(part)] = part
                continue
            elif part.base is not None:  # a kernel made it, and `getsizeof` omits its data
                own_bytes += part.nbytes
        elif isinstance(part, FunctionType):  # its globals would lead to the whole program
            waiting += part.__closure__ or ()
        else:
            waiting += gc.get_referents(part)
            if id(part) in owners and type(part).__hash__ is object.__hash__:
                waiting += [table.get(part) for table in _attachments]
        own_bytes += sys.getsizeof(part)
    return own_bytes, grids


class Store:
    """Results, from the one that has gone longest unused to the newest."""

    def __init__(self, budget_bytes: int) -> None:
        self.budget_bytes, self.held_bytes, self._light_bytes = budget_bytes, 0, 0
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._holders: Counter[int] = Counter()  # of each grid
        self._used_before = WeakSet[_Entry]()
        self._lock = threading.RLock()

    def find(self, key: Hashable) -> _Entry | None:
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
            return entry

    def add(self, entry: _Entry) -> None:
        entry.own_bytes, entry.grids = _weighed(entry.key, entry.result)
        with self._lock:
            if entry.key not in self._entries and self.held_bytes < OVERDRAFT * self.budget_bytes:
                self._entries[entry.key] = entry
                self._charge(entry, 1)

    def settle(self, used: set[_Entry]) -> None:
        """Weigh these again, and drop results until the rest are within the budget."""
        if used:  # a caller may have gone on drawing the last job's land after that job ended
            with self._lock:
                used, self._used_before = used.union(self._used_before), WeakSet(used)
        weights = {entry: _weighed(entry.key, entry.result) for entry in used}
        with self._lock:
            for entry, weight in weights.items():
                if self._entries.get(entry.key) is entry:
                    self._charge(entry, -1)
                    entry.own_bytes, entry.grids = weight
                    self._charge(entry, 1)
                    # One that cannot fit would otherwise push all the others out first.
                    if weight[0] + sum(g.nbytes for g in weight[1].values()) > self.budget_bytes:
                        self._drop(entry)
            while self.held_bytes > self.budget_bytes:
                is_crowded = self._light_bytes > LIGHT_SHARE * self.budget_bytes
                self._drop(next(e for e in self._entries.values() if e.grids or is_crowded))

    def demote(self, function: Callable[..., object]) -> None:
        """Make a remembered function's results the first to go, unless they are used again."""
        with self._lock:
            for key in reversed(list(self._entries)):
                if isinstance(key, tuple) and key[0] is inspect.unwrap(function):
                    self._entries.move_to_end(key, last=False)

    def heightmaps(self) -> set[str]:
        """The names of the heightmaps that any result was made from."""
        with self._lock:
            return {entry.heightmap for entry in self._entries.values() if entry.heightmap}

    def forget(self, heightmap: str | None = None) -> None:
        """Drop what was made from this heightmap, or else everything."""
        with self._lock:
            for entry in list(self._entries.values()):
                if heightmap in (None, entry.heightmap):
                    self._drop(entry)

    def _drop(self, entry: _Entry) -> None:
        del self._entries[entry.key]
        self._charge(entry, -1)

    def _charge(self, entry: _Entry, sign: int) -> None:
        self.held_bytes += sign * entry.own_bytes
        self._light_bytes += sign * entry.own_bytes * (not entry.grids)
        for number, grid in entry.grids.items():
            was_held = number in self._holders
            self._holders[number] += sign
            if not self._holders[number]:
                del self._holders[number]
            self.held_bytes += grid.nbytes * ((number in self._holders) - was_held)


store = Store(BUDGET_BYTES)


@contextmanager
def one_job() -> Iterator[None]:
    """Drop nothing until this ends, or until the job that is already running does.

    A drawing uses its ranges in the same order after every stroke. If each that was missing pushed
    out the next, one range too many would mean growing them all again.
    """
    if _used_by_job.get() is not None:
        yield
        return
    token = _used_by_job.set(used := set[_Entry]())
    try:
        yield
    finally:
        _used_by_job.reset(token)
        store.settle(used)


def remembered(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keep a function's results in the store. One from a recipe is forgotten with its heightmap."""

    @wraps(function)
    def recall(*args: Arguments.args, **named: Arguments.kwargs) -> Result:
        key = (function, *args, *named.items())
        if entry := store.find(key):
            _note_use(entry)
            return entry.result
        with one_job():
            names = (getattr(argument, "heightmap", None) for argument in (*args, *named.values()))
            entry = _Entry(key, function(*args, **named), next(filter(None, names), None))
            store.add(entry)
            _note_use(entry)
        return entry.result

    return recall


def _note_use(entry: _Entry) -> None:
    if entry.grids and (used := _used_by_job.get()) is not None:  # only these grow
        used.add(entry)
