"""A worker: a fresh interpreter on two pipes, which runs the jobs that it is sent.

Unlike the pools of `multiprocessing`, that needs no `__main__` guard in the caller's script, tells
which job a dead worker held, and leaves no worker behind when the parent is killed.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar, cast

_Answer = TypeVar("_Answer")

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
LOST = OSError, EOFError, pickle.UnpicklingError  # how the death of a worker shows


class Telling(NamedTuple):
    """A job whose one argument is a function, with which it sends news to the parent."""

    job: Callable[[Callable[..., None]], object]


class News(NamedTuple):
    arguments: tuple[Any, ...]


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """A process that is started when it is needed, and again if it dies.

    It imports a `module` before it takes any job, with these `settings` in its environment.
    """

    def __init__(self, module: str, settings: Mapping[str, str]) -> None:
        self._module, self._settings = module, settings
        self._retired, self._ready, self._lock = False, False, threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Returns at once."""
        with self._lock:
            if self._retired:
                raise EOFError
            if self._process is not None:
                return
            path = {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "rcfem.cores.worker", self._module],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, **self._settings, **path},
                # Ctrl-C is for the parent alone to act on.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )

    def wait_until_ready(self) -> None:
        self.start()
        if not self._ready:
            self._answer()
            self._ready = True

    def run(self, job: Callable[[], _Answer]) -> _Answer:
        """Raises one of LOST if the worker dies."""
        self._send(job)
        return cast(_Answer, self._answer())

    def follow(
        self, job: Callable[[Callable[..., None]], _Answer], hear: Callable[..., None]
    ) -> _Answer:
        """The same for a job that takes a function. Each call of that becomes a call of `hear`."""
        self._send(Telling(job))
        while isinstance(answer := self._answer(), News):
            hear(*answer.arguments)
        return cast(_Answer, answer)

    def _send(self, job: object) -> None:
        self.wait_until_ready()
        assert self._process is not None
        assert self._process.stdin is not None
        pickle.dump(job, self._process.stdin, pickle.HIGHEST_PROTOCOL)
        self._process.stdin.flush()

    def _answer(self) -> object:
        assert self._process is not None
        assert self._process.stdout is not None
        return pickle.load(self._process.stdout)

    def retire(self) -> None:
        """End the process from another thread, for good."""
        with self._lock:
            self._retired = True
            if self._process is not None:
                self._process.kill()

    def reap(self) -> None:
        with self._lock:
            process, self._process, self._ready = self._process, None, False
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass
            process.wait()
