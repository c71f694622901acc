"""The life of a worker that is a new interpreter."""

import faulthandler
import gc
import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO, Any

from stepcheck.judging.workers.messages import receive
from stepcheck.judging.workers.serving import answer, settle_in

_IDLE_SECONDS = 300
_GRACE_SECONDS = 5


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    settle_in()
    gc.set_threshold(200_000, 20, 20)  # As for the command line: most of what SymPy makes, it keeps.
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    home, batch = os.getcwd(), _Batch()
    with suppress(queue.Empty, BrokenPipeError):
        while True:
            answer(partial(batch.load, inbox.get(timeout=_IDLE_SECONDS)), replies)
            faulthandler.cancel_dump_traceback_later()
            os.chdir(home)
    os._exit(0)


def _listen(requests: IO[bytes], inbox: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent ends, however it ends."""
    with suppress(OSError):
        while request := receive(requests):
            inbox.put(request)
    os._exit(0)


class _Batch:
    """A task and its items. They come with the first request of each run."""

    def __init__(self) -> None:
        self._sent: Any = None
        self._loaded: Any = None
        self._nowhere = os.open(os.devnull, os.O_WRONLY)

    def load(self, request: bytes) -> Callable[[], object]:
        index, sent = pickle.loads(request)
        if sent is not None:
            self._sent, self._loaded = sent, None
        pickled, seconds, sys.path[:], folder, depth = self._sent
        sys.setrecursionlimit(depth)
        with suppress(OSError):
            os.chdir(folder)
        _, task, items = self._loaded = self._loaded or pickle.loads(pickled)
        # A long call into C keeps `_listen` from running. This timer needs no Python, and ends an orphan.
        faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, file=self._nowhere, exit=True)
        return partial(task, items[index])
