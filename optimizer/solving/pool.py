"""An executor of warm worker processes whose calls can send news and can be killed.

The standard process pool offers neither, and it runs the caller's main script again in every worker.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from optimizer.errors import SolveError

_START = "import sys; sys.path[:] = sys.argv[1:]; from optimizer.solving.worker import main; main()"
# Workers share the cores among themselves, so each keeps to one.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerLost(SolveError):
    """The worker ended before it answered."""


class Job(Future[Any]):
    """A future with the news that its call has sent. A None among the news marks the end."""

    def __init__(self, call: bytes) -> None:
        super().__init__()
        self.call = call
        self.news: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.add_done_callback(lambda _: self.news.put(None))
        self._process: subprocess.Popen[bytes] | None = None
        self._aborted = False
        self._turn = threading.Lock()

    def abort(self) -> None:
        """Ends the call, whether it is waiting or running."""
        with self._turn:
            self._aborted = True
            if not self.cancel() and self._process is not None:
                self._process.kill()

    def run_in(self, process: "subprocess.Popen[bytes]") -> bool:
        """Returns whether the process can take another call."""
        assert process.stdin and process.stdout
        with self._turn:
            if not self.set_running_or_notify_cancel():
                return True
            self._process = process
        try:
            pickle.dump(self.call, process.stdin)
            process.stdin.flush()
            while (message := pickle.load(process.stdout))[0] == "news":
                self.news.put(message[1])
        except (EOFError, OSError, pickle.UnpicklingError):
            message = ("lost", WorkerLost("The solver stopped unexpectedly, perhaps for lack of memory."))
        with self._turn:
            self._process = None
            alive = message[0] != "lost" and not self._aborted
        (self.set_result if message[0] == "result" else self.set_exception)(message[1])
        return alive


class WorkerPool(Executor):
    """Starts one worker at once, and others when there is work for them."""

    def __init__(self, size: int | None = None) -> None:
        self.size = size or min(_cores(), 8)
        self._waiting: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._unfinished: set[Job] = set()
        self._keepers: list[threading.Thread] = []
        self._lock = threading.Lock()
        self._closed = False
        self.warm_up(1)

    def warm_up(self, count: int) -> None:
        with self._lock:
            while len(self._keepers) < min(count, self.size) and not self._closed:
                self._keepers.append(threading.Thread(target=self._keep_worker, daemon=True))
                self._keepers[-1].start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Job:
        job = Job(pickle.dumps((fn, args, kwargs)))
        with self._lock:
            if self._closed:
                raise RuntimeError("the pool is shut down")
            self._unfinished.add(job)
            job.add_done_callback(self._unfinished.discard)
            self._waiting.put(job)
        self.warm_up(len(self._unfinished))
        return job

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._closed = True
        for job in list(self._unfinished) if cancel_futures else ():
            job.abort()
        for _ in self._keepers:
            self._waiting.put(None)
        for keeper in self._keepers if wait else ():
            keeper.join()

    def _keep_worker(self) -> None:
        process = _spawn()
        while (job := self._waiting.get()) is not None:
            if process.poll() is not None:
                process = _spawn(replacing=process)
            if not job.run_in(process):
                if self._closed:
                    break
                process = _spawn(replacing=process)
        _end(process)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _spawn(replacing: "subprocess.Popen[bytes] | None" = None) -> "subprocess.Popen[bytes]":
    if replacing is not None:
        _end(replacing)
    return subprocess.Popen(
        [sys.executable, "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD,
        start_new_session=True,  # Ctrl-C is the parent's to handle
    )


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            if pipe is not None:
                pipe.close()
