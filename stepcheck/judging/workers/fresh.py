"""Workers that are new interpreters. They are slow to start, so idle ones are kept for the next run.

`multiprocessing` will not do: it runs the user's main script again, and refuses to work inside a pool.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Collection
from contextlib import suppress
from typing import IO, Any, cast

from stepcheck.judging.workers.messages import STARTED, receive, send

_MOST_IDLE = 4
#: What comes before this is not a reply, but whatever Python's start-up files print.
_GREETING = b"stepcheck worker"
_PROGRAM = f"""
import os, sys
sys.path[:] = sys.argv[1:]
requests, replies = open(os.dup(0), "rb", buffering=0), open(os.dup(1), "wb", buffering=0)
nowhere = os.open(os.devnull, os.O_RDWR)
os.dup2(nowhere, 0)
os.dup2(nowhere, 1)
replies.write({_GREETING!r})
from stepcheck.judging.workers.interpreter import serve
serve(requests, replies)
"""

_living: set["FreshWorker"] = set()
_idle: list["FreshWorker"] = []
_inherited: list["FreshWorker"] = []


class FreshWorker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *_search_path()],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=os.path.abspath(os.sep),  # Windows cannot delete a folder that an idle worker is in.
            env={"SYMPY_CACHE_SIZE": "20000", **os.environ},
            start_new_session=True,  # Out of the reach of Ctrl-C, as is a process with no window.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._talk: threading.Thread | None = None
        self.was_idle = self.has_batch = False
        _living.add(self)

    def ask(self, request: bytes, heard: queue.SimpleQueue[Any]) -> None:
        """Windows cannot wait on several pipes, so a thread waits on each."""
        talk = threading.Thread(target=self._converse, args=(request, heard, self._talk is None), daemon=True)
        talk.start()
        self._talk = talk

    def _converse(self, request: bytes, heard: queue.SimpleQueue[Any], is_first: bool) -> None:
        reply = None
        with suppress(OSError, ValueError):  # It has died, or been stopped.
            printed = b""
            while is_first and not printed.endswith(_GREETING) and (byte := self._replies.read(1)):
                printed += byte
            send(self._requests, request)
            if (first := receive(self._replies)) == STARTED:
                heard.put((self, STARTED))
            reply = receive(self._replies) if first == STARTED else first
        heard.put((self, reply))

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        if self._talk is not None:
            self._talk.join(1)
        self.close_pipes()
        _living.discard(self)

    def close_pipes(self) -> None:
        self._requests.close()
        self._replies.close()


class FreshCrew:
    def __init__(self, batch: bytes, seconds: float) -> None:
        """`batch` is a task and its items, pickled."""
        folder = os.sep
        with suppress(FileNotFoundError):
            folder = os.getcwd()
        self._batch = (batch, seconds, _search_path(), folder, sys.getrecursionlimit())
        self._heard: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def hire(self) -> FreshWorker:
        try:
            return _idle.pop()
        except IndexError:
            return FreshWorker()

    def assign(self, worker: FreshWorker, index: int) -> None:
        worker.ask(pickle.dumps((index, None if worker.has_batch else self._batch)), self._heard)
        worker.has_batch = True

    def listen(self, workers: Collection[FreshWorker], seconds: float) -> tuple[Any, bytes | None] | None:
        with suppress(queue.Empty):
            while True:
                # On Windows, Ctrl-C is not noticed until a wait is over.
                worker, message = self._heard.get(timeout=min(0.2, seconds))
                if worker in workers:  # Else it is the last word of one that was stopped.
                    return worker, message
        return None

    def release(self, worker: FreshWorker) -> None:
        if len(_idle) >= _MOST_IDLE:
            worker.stop()
        else:
            worker.was_idle, worker.has_batch = True, False
            _idle.append(worker)


def _search_path() -> list[str]:
    path = []
    for entry in list(sys.path):
        with suppress(FileNotFoundError, TypeError):  # The working directory is gone, or it is no path.
            path.append(os.path.abspath(entry))
    return path


@atexit.register
def stop_all() -> None:
    _idle.clear()
    for worker in list(_living):
        worker.stop()


def _disown() -> None:
    """A forked copy must neither use its parent's workers, nor keep them alive by holding their pipes."""
    for worker in _living:
        worker.close_pipes()
    _inherited.extend(_living)  # If they were collected, each would warn that it is still running.
    _living.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
