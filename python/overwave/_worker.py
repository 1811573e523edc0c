"""Runs the compiled code on one thread of its own.

MPI and Kokkos want every call from the thread that started them. The caller's thread is then free
to draw a progress bar, and to take Ctrl-C.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from queue import SimpleQueue
from typing import Any, TypeVar

from . import _core

T = TypeVar("T")
SECONDS_BEFORE_A_BAR = 2
CHILD = """
import pickle, sys, warnings
warnings.simplefilter("ignore")
sys.path[:] = pickle.load(sys.stdin.buffer)
function, arguments = pickle.load(sys.stdin.buffer)
try:
    outcome = function(*arguments)
except Exception as error:
    outcome = error
pickle.dump(outcome, sys.stdout.buffer)
"""


class Worker:
    def __init__(self) -> None:
        self.rank = 0
        self.started_in: int | None = None  # the process that started MPI
        self.forget_thread()
        os.register_at_fork(after_in_child=self.forget_thread)
        atexit.register(self.stop)

    def forget_thread(self) -> None:
        self.lock = threading.Lock()
        self.thread: threading.Thread | None = None
        self.tasks: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()

    @property
    def is_forked(self) -> bool:
        """A copy of a process cannot use its MPI or its Kokkos."""
        return self.started_in not in (None, os.getpid())

    def serve(self) -> None:
        while True:
            task, future = self.tasks.get()
            try:
                future.set_result(task())
            except Exception as error:  # noqa: BLE001
                future.set_exception(error)
            del task, future  # or they would keep a simulation alive

    def submit(self, task: Callable[[], T]) -> Future[T]:
        with self.lock:
            if self.thread is None:
                self.thread = threading.Thread(target=self.serve, name="overwave", daemon=True)
                self.thread.start()
        future: Future[T] = Future()
        self.tasks.put((task, future))
        return future

    def call(self, task: Callable[[_core.Watch], T], progress: bool = False) -> T:
        """With MPI running. An interrupt stops the task, and is raised once it has."""
        if self.is_forked:
            raise _core.Error(
                "this process was forked from one that had already run overwave\n"
                '  For a Simulation, use multiprocessing.get_context("spawn").'
            )
        watch = _core.Watch()

        def started() -> T:
            self.started_in = os.getpid()
            self.rank = _core.start()
            return task(watch)

        future = self.submit(started)
        try:
            if not wait([future], SECONDS_BEFORE_A_BAR).done:
                self.follow(future, watch, progress and self.rank == 0)
        except BaseException:
            watch.stop()
            wait([future])
            raise
        return future.result()

    @staticmethod
    def follow(future: Future[Any], watch: _core.Watch, shown: bool) -> None:
        from tqdm.auto import tqdm  # type: ignore[import-untyped]

        with tqdm(
            desc="overwave", initial=watch.progress()[0], disable=not shown, leave=False
        ) as bar:
            while not wait([future], 0.2).done:
                done, planned = watch.progress()
                bar.total = planned or None
                bar.update(done - bar.n)

    def stop(self) -> None:
        if self.started_in == os.getpid():
            self.submit(_core.stop).result()


def in_new_process(function: Callable[..., T], *arguments: Any) -> T:
    request = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    reply = subprocess.run(
        [sys.executable, "-c", CHILD], input=request, stdout=subprocess.PIPE, check=True
    )
    outcome: T = pickle.loads(reply.stdout)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


worker = Worker()
