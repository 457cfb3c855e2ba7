"""Reducing one stream of batches in this process, on a few threads."""

import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

from .engine import Batch, Scan, T, Tally, Total, added

#: The engine needs cores too, and each thread holds a batch.
_MOST_THREADS = 4


def stream_total(tally: Tally[T], batches: Iterable[Batch], scan: Scan) -> Total[T]:
    threads = min(os.cpu_count() or 1, _MOST_THREADS)

    def total_of(batch: Batch, position: int) -> Total[T]:
        return Total(len(batch), tally.of(batch, position))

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
        return added(tally, in_order(pool))
