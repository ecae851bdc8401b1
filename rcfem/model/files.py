"""Reading model files as people save them."""

import codecs
import json
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from rcfem import limits
from rcfem.errors import InputError, quote
from rcfem.model.model import Model

_Name = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nearly any bytes decode as Windows-1252. A run of accents is another alphabet's code page, and
# Â, Ã, Î or â before a sign is the start of a character in UTF-8. A ‚ or ƒ in every other
# place is Japanese in Shift JIS.
_NOT_WESTERN = re.compile(
    rb"[\xa1-\xff]{4}|[\xc2\xc3\xce\xe2][\x80-\xbf]|([\x82\x83][\x40-\xf1]){2}"
)


def read_bytes(path: _Name, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None
    return check_size(raw, path, limit)


def check_size(raw: bytes, path: _Name, limit: int = limits.FILE_BYTES) -> bytes:
    if len(raw) > limit:
        raise InputError(f"{path}: is larger than the limit of {limit:,} bytes. Check the path.")
    return raw


def read_text(path: _Name, limit: int = limits.FILE_BYTES) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    return decode(read_bytes(path, limit), path)


def decode(raw: bytes, path: _Name) -> str:
    """The same from the file's bytes. Its `path` is only for the messages."""
    encodings = [name for mark, name in _MARKS if raw.startswith(mark)][:1]
    if not encodings and b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (odd := _NOT_WESTERN.search(raw)):
            line = len(raw[: odd.end()].splitlines())
            raise InputError(
                f"{path}: line {line} is in another encoding than UTF-8 or Windows-1252, or in a "
                "mixture of them. Save the file as UTF-8."
            )
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        if text.lstrip().startswith("```"):
            raise InputError(f"{path}: starts with ```, as in Markdown. Remove both such lines.")
        return text
    raise InputError(f"{path}: is not text in a known encoding. Save it as UTF-8.")


def _once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"the key {quote(key)} is given twice")
        table[key] = value
    return table


def _toml(text: str) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # text pasted from a page has spaces that do not break
        return tomllib.loads(text.replace("\xa0", " "))


def _too_deep(data: object, room: int = limits.NESTING) -> bool:
    if not isinstance(data, dict | list):
        return False
    items = data.values() if isinstance(data, dict) else data
    return room == 0 or any(_too_deep(item, room - 1) for item in items)


def is_json(text: str, path: _Name) -> bool:
    return Path(path).suffix.lower() == ".json" or text.lstrip().startswith("{")


def read_data(path: _Name) -> dict[str, Any]:
    """The tables of a TOML or JSON file."""
    return parse(read_text(path), path)


def parse(text: str, path: _Name) -> dict[str, Any]:
    """The same from the file's text. Its `path` is not read."""
    language = "JSON" if is_json(text, path) else "TOML"
    deep = InputError(f"{path}: is nested more than {limits.NESTING} deep. Check its brackets.")
    try:
        data = json.loads(text, object_pairs_hook=_once) if language == "JSON" else _toml(text)
    except RecursionError:
        raise deep from None
    except ValueError as error:
        raise InputError(
            f"{path}: is not valid {language}: {error}. Correct that line. "
            'A value with a unit goes in straight quotes ("18 m"), and decimals take a point.'
        ) from None
    if _too_deep(data):
        raise deep
    if not isinstance(data, dict):
        raise InputError(f"{path}: holds no table of keys. Start from `rcfem examples`.")
    data.pop("$schema", None)  # an editor's pointer to the JSON Schema
    return data


def load(path: str | os.PathLike[str]) -> Model:
    """Read and validate a model from a TOML or JSON file."""
    return Model.from_dict(read_data(path))
