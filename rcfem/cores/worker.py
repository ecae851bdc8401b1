"""The program of a worker process: jobs come in, and their results go out."""

import gc
import os
import pickle
import queue
import sys
import threading
from importlib import import_module
from typing import Any, BinaryIO

from rcfem.cores.process import News, Telling


def _listen(pipe: BinaryIO, inbox: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes when the parent ends, however it ends. Stop then, even within a case."""
    try:
        while True:
            inbox.put(pickle.load(pipe))
    finally:
        os._exit(0)


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a stray print cannot pass for an answer
    pipe = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    # On Windows, a library that looks at standard input as it loads, as SciPy's BLAS does, waits
    # for any thread that is reading it. So the libraries load before the thread starts, and one
    # that loads later finds the null device there.
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    if sys.platform == "win32":
        import_module("scipy.linalg")  # numba loads it to compile
    gc.disable()  # imports make many lasting objects, and no garbage
    import_module(sys.argv[1])
    gc.freeze()
    gc.enable()
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(pipe, inbox), daemon=True).start()

    def send(answer: object) -> None:
        pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()

    def tell(*arguments: object) -> None:
        send(News(arguments))

    try:
        send(None)  # it is ready
        while True:
            job = inbox.get()
            send(job.job(tell) if isinstance(job, Telling) else job())
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main()
