"""The run store: a folder of Parquet shards, read on top of the shipped runs.

A shard appears whole or not at all, under a name of its own, and is never changed or deleted.
So writers need no lock, and a reader only has to drop repeats.
"""

import functools
import time
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from gc3core import paths
from gc3core.errors import StoreError

FORMAT_VERSION = 2
_VERSION_KEY = b"gc3_format"
_Shards = tuple[tuple[Path, object], ...]  # each file with a stamp that changes if it does

IDENTITY = ["graph_key", "solver_key", "run"]
SCHEMA = pa.schema(
    {
        "kind": pa.string(),
        "variability": pa.int64(),
        "n": pa.int64(),
        "p": pa.float64(),
        "graph_seed": pa.int64(),
        "algorithm": pa.string(),
        "run": pa.int64(),
        "seed": pa.int64(),
        "solved": pa.bool_(),
        "evaluations": pa.int64(),
        "best_fitness": pa.int64(),
        "seconds": pa.float64(),
        "cpu_seconds": pa.float64(),
        "status": pa.string(),
        "detail": pa.string(),
        "flatness": pa.int64(),
        "file": pa.string(),
        "params": pa.string(),
        "budget": pa.int64(),
        "time_limit": pa.float64(),
        "revision": pa.string(),
        "graph_key": pa.string(),
        "solver_key": pa.string(),
        "version": pa.string(),
        "cpu": pa.string(),
        "k": pa.int64(),
        "graph_k": pa.int64(),
    },
    metadata={_VERSION_KEY: str(FORMAT_VERSION)},
)


_TEXTS = [field.name for field in SCHEMA if field.type == pa.string()]
_CODE = pa.dictionary(pa.int32(), pa.string())
_CODED = pa.schema(field.with_type(_CODE) if field.name in _TEXTS else field for field in SCHEMA)
# Texts are most of a run, and they repeat. As Python's strings, equal ones share their memory.
SHARED_TEXT = pd.StringDtype("python", np.nan)


def write_shard(table: pa.Table, path: Path) -> None:
    """Write runs to one Parquet file, atomically and with checksums."""
    table = table.select(SCHEMA.names).cast(SCHEMA)
    # Open files, since pyarrow would take a path such as run:1 for an address.
    with paths.atomic_file(path) as partial, partial.open("wb") as file:
        pq.write_table(table, file, compression="zstd", write_page_checksum=True)


def _migrated(table: pa.Table, version: int) -> pa.Table:
    """An older format's runs in today's columns. The file stays as it is."""
    if version == 1:  # it knew three colors only
        for name in ("k", "graph_k"):
            table = table.append_column(name, pa.repeat(3, len(table)))
    fitness = table["best_fitness"]  # up to gc3 0.4.0, -1 stood for an unknown one
    known = pc.if_else(pc.less(fitness, 0), None, fitness)
    return table.drop_columns("best_fitness").append_column("best_fitness", known)


def _read_shard(path: Path) -> pa.Table:
    """Read one shard, or say what is wrong with it. Each distinct text is kept only once."""
    options = {"page_checksum_verification": True, "read_dictionary": _TEXTS}
    try:
        with path.open("rb") as raw, pq.ParquetFile(raw, **options) as file:
            version = int((file.schema_arrow.metadata or {}).get(_VERSION_KEY, 0))
            if version > FORMAT_VERSION:
                raise StoreError(
                    f"{path} has format {version}, and this gc3 reads up to {FORMAT_VERSION}. "
                    "Upgrade gc3, or use another store. The file was left as it is"
                )
            if version < 1:
                raise ValueError("it has no gc3 format version")
            table = _migrated(file.read(use_threads=False), version)
            table = table.select(SCHEMA.names).cast(_CODED)
            table.validate(full=True)
            return table
    except (OSError, ValueError, KeyError, pa.ArrowException) as error:
        cause = str(error).strip().splitlines()[0].rstrip(".")
        raise StoreError(
            f"{path} is damaged or is not a gc3 shard ({cause}). It was left as it is. "
            "Move it out of the store, and its runs will be computed again"
        ) from None


class RunStore:
    """The user's runs in `folder`, and the shipped ones beneath them."""

    def __init__(self, folder: paths.PathLike | None = None) -> None:
        self.folder = Path(folder).expanduser() if folder else paths.default_store()

    def read(self) -> pd.DataFrame:
        """Every run once. Of two copies of a run, the earlier one counts."""
        return _joined(_shards([paths.SHIPPED_RUNS]), _shards([self.folder])).copy(deep=False)

    def prepare(self) -> None:
        """Fail now, before any work is done, if the store cannot take a shard."""
        if self.folder.resolve().is_relative_to(paths.SHIPPED_RUNS.resolve()):
            raise StoreError(f"{self.folder} holds the shipped runs: choose another store")
        probe = self.folder / f".{uuid.uuid4().hex}.partial"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                probe.write_bytes(b"gc3")
            finally:
                probe.unlink(missing_ok=True)
        except OSError as error:
            raise self._unwritable(error) from None

    def append(self, rows: Sequence[dict[str, Any]]) -> None:
        """Store `rows` as a new shard."""
        if rows:
            path = self.folder / f"{time.time_ns()}-{uuid.uuid4().hex[:12]}.parquet"
            try:
                write_shard(pa.Table.from_pylist(rows, SCHEMA), path)
            except OSError as error:
                raise self._unwritable(error) from None

    def _unwritable(self, error: OSError) -> StoreError:
        return StoreError(
            f"cannot write to the run store {self.folder}: {error.strerror or error}. "
            "The runs stored so far are intact"
        )


def places_in(stored: pd.DataFrame, runs: pd.DataFrame) -> NDArray[np.int64]:
    """Where each of `runs` is among `stored`, or -1. Unlike a merge, this copies no texts."""
    if runs.empty:
        return np.arange(0)
    # Indexing is slow, and most stored runs are of other solvers.
    candidates = np.flatnonzero(stored["solver_key"].isin(runs["solver_key"].unique()))
    known = pd.MultiIndex.from_frame(stored[IDENTITY].take(candidates))
    found = known.get_indexer(pd.MultiIndex.from_frame(runs[IDENTITY]))
    return np.append(candidates, -1)[found]  # the place -1 stays -1


def read_shards(folders: Sequence[Path]) -> pd.DataFrame:
    """The runs in `folders`, each once."""
    return _read_once(_shards(folders)).copy(deep=False)


def _shards(folders: Sequence[Path]) -> _Shards:
    files = (path for folder in folders for path in sorted(folder.glob("[!.]*.parquet")))
    return tuple(map(_stamped, files))


def _stamped(path: Path) -> tuple[Path, object]:
    try:
        status = path.stat()
    except OSError:  # `_read_shard` will say why
        return path, None
    return path, (status.st_ino, status.st_size, status.st_ctime_ns)


@functools.lru_cache(maxsize=1)
def _joined(shipped: _Shards, own: _Shards) -> pd.DataFrame:
    earlier = _read_once(shipped)  # apart, so that it stays cached
    later = _read_once(own)
    later = later[places_in(earlier, later) < 0]
    return pd.concat([earlier, later], ignore_index=True) if len(later) else earlier


@functools.lru_cache(maxsize=2)
def _read_once(shards: _Shards) -> pd.DataFrame:
    """A notebook asks for the same files many times."""
    tables = (_read_shard(path) for path, _ in shards)
    table = pa.concat_tables([_CODED.empty_table(), *tables])
    pool = pa.default_memory_pool()  # unless it is told, it keeps the memory that is freed
    pool.release_unused()
    is_first = ~table.select(IDENTITY).to_pandas().duplicated().to_numpy()
    columns = {}
    for name in SCHEMA.names:
        column = table[name].to_pandas()[is_first].reset_index(drop=True)
        if name in _TEXTS:
            texts = pd.array(column.cat.categories, SHARED_TEXT)
            column = texts.take(column.cat.codes, allow_fill=True)
        columns[name] = column
        table = table.drop_columns(name)
        pool.release_unused()
    return pd.DataFrame(columns, copy=False)
