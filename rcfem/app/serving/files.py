"""The files that the page opens and saves.

The only model on disk that it can reach is the one that was named on the command line.
"""

import hashlib
import os
import shutil
import threading
from pathlib import Path
from typing import NamedTuple

from rcfem.errors import InputError
from rcfem.model.files import check_size, decode, read_bytes
from rcfem.saving import writing


class Opened(NamedTuple):
    """`home` stands for the file on disk to which it is saved. One without is downloaded."""

    name: str
    text: str
    crlf: bool = False
    home: str = ""


def opened(name: str, raw: bytes) -> Opened:
    crlf = b"\r\n" in raw.replace(b"\0", b"")  # in UTF-16 too
    return Opened(name, decode(check_size(raw, name), name), crlf)


class Changed(InputError):
    """The file on disk is no longer the one that was edited."""


class Named:
    """The model of the command line. An example or a pipe is read once, and is never written."""

    def __init__(self, path: str | os.PathLike[str], is_example: bool) -> None:
        self._path, self._lock = Path(path).absolute(), threading.Lock()
        self._first = opened(self._path.name, read_bytes(path))
        self.home = ""
        if not is_example and self._path.is_file():
            self.home = hashlib.sha256(os.fsencode(self._path.resolve())).hexdigest()

    def read(self) -> Opened:
        if not (self.home and self._path.is_file()):
            return self._first._replace(home=self.home)
        return opened(self._path.name, read_bytes(self._path))._replace(home=self.home)

    def write(self, text: str, before: str, crlf: bool, replace: bool) -> None:
        """`before` is the text that the page last read or wrote."""
        name = self._path.name
        content = check_size((text.replace("\n", "\r\n") if crlf else text).encode(), name)
        with self._lock:
            exists = self._path.is_file()
            try:
                now = self.read().text if exists else before
            except InputError:
                now = None
            if exists and now == text:  # so that its encoding is left as it is, too
                return
            if now != before and not replace:
                raise Changed(f"{name} has been changed on disk since it was opened here.")
            if exists and not os.access(self._path, os.W_OK):
                raise InputError(f"{name}: is read-only.")
            with writing(self._path.resolve(), overwrite=True) as scratch:
                scratch.write_bytes(content)
                if exists:
                    shutil.copymode(self._path, scratch)
