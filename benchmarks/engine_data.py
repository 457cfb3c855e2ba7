"""Generated Parquet for the engines' benchmark: a chain of 12 float columns, and a class."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

AXES = [f"v{place}" for place in range(12)]
CLASSES = ["cab", "bus", "van", "bike"]
FILE_ROWS = 5_000_000
#: The order of the chain, which Optimize should find.
CHAIN = [AXES[place] for place in (3, 7, 0, 10, 5, 1, 8, 11, 2, 6, 9, 4)]


def generated(folder: Path, rows: int) -> Path:
    """Files that are already there are kept. Past 100 million rows they are links to those."""
    files = folder / "files"
    table = folder / f"rows-{rows}"
    files.mkdir(parents=True, exist_ok=True)
    table.mkdir(exist_ok=True)
    for number in range(rows // FILE_ROWS):
        source, link = files / f"{number % 20}.parquet", table / f"part-{number:04}.parquet"
        if not source.exists():
            _write(source, number)
        if not link.exists():
            link.hardlink_to(source)
    return table


def _write(path: Path, seed: int) -> None:
    rng = np.random.default_rng(seed)
    classes = rng.choice(len(CLASSES), FILE_ROWS, p=[0.4, 0.3, 0.2, 0.1]).astype(np.int8)
    columns, values = {}, classes.astype(np.float32)
    for name in CHAIN:
        values = np.float32(0.8) * values + rng.standard_normal(FILE_ROWS, np.float32)
        columns[name] = values
    group = pa.DictionaryArray.from_arrays(classes, CLASSES).cast(pa.string())
    table = pa.table({name: columns[name] for name in AXES} | {"group": group})
    draft = path.with_suffix(".draft")
    pq.write_table(table, draft, row_group_size=500_000, use_dictionary=["group"])
    draft.rename(path)
