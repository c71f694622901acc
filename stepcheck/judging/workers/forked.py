"""Workers that are copies of this process. They start at once, and need nothing sent to them."""

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from multiprocessing.connection import wait
from typing import IO, Any

from stepcheck.judging.workers.messages import receive, send
from stepcheck.judging.workers.serving import answer, flush_output, settle_in

_PR_SET_PDEATHSIG = 1


def can_fork() -> bool:
    """Windows has no fork, and the system libraries of macOS do not survive one."""
    return sys.platform == "linux"


def is_fork_safe() -> bool:
    """A lock that another thread holds would stay locked in the copy. `threading` misses some threads."""
    return can_fork() and len(sys._current_frames()) == 1


class ForkedWorker:
    was_idle = False

    def __init__(self, task: Callable[[Any], object], items: Sequence[Any]) -> None:
        (their_requests, self.requests), (self.replies, their_replies) = _pipe(), _pipe()
        parent = os.getpid()
        flush_output()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                _die_with(parent)
                settle_in()
                gc.freeze()
                while request := receive(their_requests):
                    answer(partial(partial, task, items[int(request)]), their_replies)
            finally:
                os._exit(0)
        their_requests.close()
        their_replies.close()

    def stop(self) -> None:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)
        self.requests.close()
        self.replies.close()


class ForkedCrew:
    def __init__(self, task: Callable[[Any], object], items: Sequence[Any]) -> None:
        self._task, self._items = task, items

    def hire(self) -> ForkedWorker:
        return ForkedWorker(self._task, self._items)

    def assign(self, worker: ForkedWorker, index: int) -> None:
        with suppress(BrokenPipeError):  # Its death shows when it is listened to.
            send(worker.requests, b"%d" % index)

    def listen(self, workers: Collection[ForkedWorker], seconds: float) -> tuple[Any, bytes | None] | None:
        ready = wait([worker.replies.fileno() for worker in workers], seconds)
        return next(((w, receive(w.replies)) for w in workers if w.replies.fileno() in ready), None)

    def release(self, worker: ForkedWorker) -> None:
        worker.stop()


def _pipe() -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    return open(reading, "rb", buffering=0), open(writing, "wb", buffering=0)


def _die_with(parent: int) -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(0)
