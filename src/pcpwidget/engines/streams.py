"""Reducing one stream of batches in this process, on a few threads."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

from .engine import Batch, Reducer, Scan, T, Total, merge_totals

#: The engine needs cores too, and each thread holds a batch.
_MOST_THREADS = 4


def stream_total(reducer: Reducer[T], batches: Iterable[Batch], scan: Scan) -> Total[T]:
    """Reduce batches on a thread pool, merging their results in order and reporting progress."""
    threads = min(os.cpu_count() or 1, _MOST_THREADS)

    def total_of(batch: Batch, position: int) -> Total[T]:
        return Total(len(batch), reducer.of(batch, position))

    def in_order(pool: ThreadPoolExecutor) -> Iterator[Total[T]]:
        waiting: deque[Future[Total[T]]] = deque()
        position = 0
        for batch in batches:
            scan.monitor.step(scan.stage, min(1, position / max(scan.expected, 1)))
            if len(batch):
                waiting.append(pool.submit(total_of, batch, position))
                position += len(batch)
            if len(waiting) > threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()

    with ThreadPoolExecutor(threads, "pcpwidget") as pool:
        return merge_totals(reducer, in_order(pool))
