"""The worker processes that run the page's analyses, so that any of them can be cancelled.

To cancel a job is to end its worker. An analysis that was interrupted might leave a cache half
filled, and a later one would then be wrong.
"""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from rcfem.cores.process import LOST, ONE_THREAD, Worker

News = dict[str, Any]
Job = Callable[[Callable[[News], None]], News]

_SIZE = 2  # one is free for the newest input while the other ends what is out of date
_GRACE = 1.0  # seconds: a job that ends within this costs less than a new worker would
_POLL = 0.1  # seconds
_LOADING = "Loading the solver."
_DIED = "The analysis ended without a result, perhaps for want of memory."


class Run:
    """One job. `hear` is given its news, and at last its "answer", from another thread.

    The answer is None if the server is stopping.
    """

    def __init__(self, job: Job, hear: Callable[[News], None]) -> None:
        self.job, self.hear = job, hear
        self.cancelled = threading.Event()
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._began, self._killed = 0.0, False

    def begin_on(self, worker: Worker) -> bool:
        """False if it has been cancelled already."""
        with self._lock:
            if not self.cancelled.is_set():
                self._worker, self._began = worker, time.monotonic()
            return self._worker is not None

    def end(self) -> bool:
        """Whether its worker is still alive, and will be left so."""
        with self._lock:
            self._worker = None
            return not self._killed

    def cancel(self) -> None:
        with self._lock:
            self.cancelled.set()
            if self._worker is not None:
                timer = threading.Timer(self._began + _GRACE - time.monotonic(), self._kill)
                timer.daemon = True
                timer.start()

    def _kill(self) -> None:
        with self._lock:
            if self._worker is not None:
                self._killed = True
                self._worker.retire()


class Crew:
    """Each worker imports `module`, and runs `warm_up` before it takes a job."""

    def __init__(self, module: str, warm_up: Callable[[Callable[[News], None]], object]) -> None:
        self._module, self._warm_up = module, warm_up
        # The last to finish is the first to be taken, since it still holds its solved beam.
        self._idle: deque[Worker] = deque()
        self._freed = threading.Condition()
        self._workers: set[Worker] = set()
        self._lock, self._closed = threading.Lock(), False
        self._loading: News | None = {"words": _LOADING}

    def start(self) -> None:
        """One after the other, or on the first use each would compile the same kernels."""

        def recruit_all() -> None:
            for _ in range(_SIZE):
                self._recruit()

        _in_background(recruit_all)

    def close(self) -> None:
        with self._lock:
            self._closed, workers = True, list(self._workers)
        for worker in workers:
            worker.retire()

    def submit(self, job: Job, hear: Callable[[News], None]) -> Run:
        run = Run(job, hear)
        _in_background(lambda: self._work(run))
        return run

    def _recruit(self) -> None:
        """One that cannot start joins all the same, so that a job finds it dead and says so."""
        worker = Worker(self._module, ONE_THREAD)
        with self._lock:
            if self._closed:
                return
            self._workers.add(worker)
        with contextlib.suppress(*LOST):
            worker.follow(self._warm_up, self._hear_of_loading)
        with self._freed:
            self._idle.appendleft(worker)
            self._loading = None
            self._freed.notify_all()

    def _hear_of_loading(self, news: News) -> None:
        self._loading = self._loading and news

    def _take(self, run: Run) -> Worker | None:
        """Wait for a worker, unless the job is cancelled first."""
        told = None
        with self._freed:
            while not (run.cancelled.is_set() or self._closed):
                if self._idle:
                    return self._idle.pop() if run.begin_on(self._idle[-1]) else None
                if (news := self._loading) and news is not told:
                    run.hear(told := news)
                self._freed.wait(_POLL)
        return None

    def _work(self, run: Run) -> None:
        if (worker := self._take(run)) is None:
            run.hear({"answer": None})
            return
        run.hear({"words": ""})
        answer = None
        with contextlib.suppress(*LOST):
            answer = worker.follow(run.job, run.hear)
        if is_sound := run.end() and answer is not None:
            with self._freed:
                self._idle.append(worker)
                self._freed.notify_all()
        run.hear({"answer": None if self._closed else answer or {"faults": [_DIED]}})
        if not is_sound:
            with self._lock:
                self._workers.discard(worker)
            worker.retire()
            worker.reap()
            self._recruit()


def _in_background(work: Callable[[], object]) -> None:
    threading.Thread(target=work, daemon=True).start()
