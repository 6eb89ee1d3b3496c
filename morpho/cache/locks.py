"""Locks for tables that are filled as they are used, in a program that may also fork.

A fork copies only the thread that calls it. What another thread was doing stays half done in the
child, and its locks stay held, among them that of any module which it was importing. So:

    with turns.lock, no_fork():    # one thread at a time, and a fork waits for the block to end
        ...

The wait has a limit, since the thread in the block may itself be waiting for the one that forks.
A child therefore gets new locks, and `Turns.interrupted` tells it which tables not to trust.
"""

import os
import time

# The modules threading and weakref, which export these, would slow every start.
from _thread import RLock, _local
from _weakrefset import WeakSet
from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

Value = TypeVar("Value")

_LONGEST_WAIT_SECONDS = 2.0


class Turns:
    """A `lock` that is free in the child of a fork. Look it up at each use."""

    def __init__(self) -> None:
        self.lock = RLock()
        #: This process was forked while another thread was at work under the lock.
        self.interrupted = False
        _all_turns.add(self)


class _Gates:
    """A lock for each thread, which it holds in a `no_fork` block. A fork takes them all."""

    def __init__(self) -> None:
        self.all: WeakSet[RLock] = WeakSet()
        self.own = _local()
        self.entrance = RLock()
        self.is_closing = False

    def close(self) -> None:
        deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
        self.own.taken, self.own.is_quiet = [], False
        if self._take(self.entrance, deadline):
            self.is_closing = True
            taken = [self._take(gate, deadline) for gate in list(self.all)]
            self.own.is_quiet = all(taken)

    def _take(self, lock: RLock, deadline: float) -> bool:
        if is_taken := lock.acquire(timeout=max(deadline - time.monotonic(), 0)):
            self.own.taken.append(lock)
        return is_taken

    def open(self) -> None:
        if self.own.taken:
            self.is_closing = False
        while self.own.taken:
            self.own.taken.pop().release()

    def open_in_child(self) -> None:
        self.open()
        self.entrance, self.is_closing = RLock(), False
        self.all = WeakSet([self.own.gate] if hasattr(self.own, "gate") else [])
        for turns in _all_turns:
            turns.interrupted |= not (self.own.is_quiet or turns.lock.acquire(blocking=False))
            turns.lock = RLock()


_all_turns: WeakSet[Turns] = WeakSet()
_gates = _Gates()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_gates.close, after_in_parent=_gates.open, after_in_child=_gates.open_in_child
    )


def no_fork() -> RLock:
    """For a `with` block that another thread's fork waits for. Nothing else waits for it."""
    try:
        gate: RLock = _gates.own.gate
    except AttributeError:
        with _gates.entrance:
            gate = _gates.own.gate = RLock()
            _gates.all.add(gate)
    # Locks are not fair: a busy thread would win its gate back from the fork each time.
    if _gates.is_closing and not gate._is_owned():  # type: ignore[attr-defined]
        with _gates.entrance:
            pass
    return gate


class lazy(Generic[Value]):
    """As `functools.cached_property`, whose lock in Python 3.11 does not survive a fork."""

    def __init__(self, make: Callable[[Any], Value]) -> None:
        self._make, self._turns, self.__doc__ = make, Turns(), make.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type | None = None) -> Value: ...
    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        kept = instance.__dict__
        with no_fork(), self._turns.lock:
            if self._name not in kept:
                kept[self._name] = self._make(instance)
            return kept[self._name]
