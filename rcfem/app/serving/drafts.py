"""Edits that are not yet saved, kept in the user's own folder so that they outlive the server."""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from rcfem import limits
from rcfem.errors import InputError

_DOWNLOADED = 10  # so many of those that were downloaded are kept, since a download may be lost


class Draft(BaseModel):
    """The page's own record of a model that was edited. Only these of its keys are read here."""

    model_config = ConfigDict(extra="allow")

    id: str = Field(max_length=limits.TEXT)
    time: float = Field(allow_inf_nan=False)
    unsaved: bool


def usual_folder() -> Path:
    from platformdirs import user_state_path

    return Path(os.environ.get("RCFEM_DRAFTS") or user_state_path("rcfem", appauthor=False))


class Drafts:
    """One SQLite file, which several servers may share, and which is never half written."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @contextmanager
    def _store(self) -> Iterator[sqlite3.Connection]:
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(sqlite3.connect(self._folder / "drafts.sqlite3")) as store, store:
                store.execute(
                    "CREATE TABLE IF NOT EXISTS drafts "
                    "(id TEXT PRIMARY KEY, time REAL, unsaved INTEGER, record TEXT)"
                )
                yield store
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"{self._folder}: cannot keep unsaved edits: {error}.") from None

    def all(self) -> list[dict[str, Any]]:
        """The latest is first."""
        with self._store() as store:
            rows = store.execute("SELECT record FROM drafts ORDER BY time DESC").fetchall()
        return [json.loads(record) for (record,) in rows]

    def keep(self, draft: Draft) -> None:
        row = draft.id, draft.time, draft.unsaved, draft.model_dump_json()
        with self._store() as store:
            store.execute("DELETE FROM drafts WHERE id = ? AND time <= ?", row[:2])
            store.execute("INSERT OR IGNORE INTO drafts VALUES (?, ?, ?, ?)", row)
            store.execute(
                "DELETE FROM drafts WHERE NOT unsaved AND id NOT IN "
                "(SELECT id FROM drafts WHERE NOT unsaved ORDER BY time DESC LIMIT ?)",
                (_DOWNLOADED,),
            )

    def forget(self, key: str) -> None:
        with self._store() as store:
            store.execute("DELETE FROM drafts WHERE id = ?", (key,))
