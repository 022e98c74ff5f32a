"""Work shared among forked processes, where forking is safe."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any

_FEW = 8  # Fewer items than this are not worth another process.
_function: Callable[[Any], Any]


def on_every_core(function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    """The function's results, in any order.

    Only a forked worker inherits the function, and needs no guard in the caller's script. Beside other
    threads, as in Jupyter, and away from Linux, a fork can deadlock: there one core does the work.
    """
    can_fork = sys.platform == "linux" and len(sys._current_frames()) == 1  # Counts bare threads too.
    workers = min(len(os.sched_getaffinity(0)), len(items) // _FEW) if can_fork else 1
    if workers <= 1 or multiprocessing.current_process().daemon:
        yield from map(function, items)
        return
    global _function
    _function = function
    with ExitStack() as stack:
        # The workers are born deaf to Ctrl-C. The parent hears it, and ends them.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            pool = stack.enter_context(multiprocessing.get_context("fork").Pool(workers))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield from pool.imap_unordered(_call, items, chunksize=4)


def _call(item: Any) -> Any:
    return _function(item)
