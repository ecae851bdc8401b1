"""Changes to the values of a model file that leave the rest of its text as it is."""

import copy
import json
import re
import tomllib
import uuid
from collections.abc import Callable
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from rcfem.app.editing.keys import Path
from rcfem.app.editing.layout import Headings, respaced
from rcfem.errors import InputError
from rcfem.model.files import is_json, parse

_Styled = Callable[[Any, Path, Any], Any]
_TOO_ODD = (
    "This change cannot be made without rewriting the layout of the file. Make it in the text."
)


class _Inserted(NamedTuple):
    value: Any


class Document:
    """`data` follows each change at once, and `text()` is the file with all of them."""

    def __init__(self, text: str, name: str) -> None:
        self._text, self._is_json = text, is_json(text, name)
        self.data = parse(text, name)
        self._changes: list[tuple[Path, Any]] = []
        if "\xa0" in text and not self._is_json and _read(text) is None:
            self._text = text.replace("\xa0", " ")  # `parse` forgave those unbreakable spaces

    def put(self, path: Path, value: Any) -> None:
        """Set a value, and add any tables that lead to it. One past a list's end is appended."""
        _change(self.data, path, copy.deepcopy(value), lambda _owner, _path, plain: plain)
        self._changes.append((path, value))

    def insert(self, path: Path, value: Any) -> None:
        """Into a list of values, before the item that is there."""
        self.put(path, _Inserted(value))

    def remove(self, path: Path) -> None:
        self.put(path, None)

    def rename(self, path: Path, name: str) -> None:
        """Give a part another name, in its place. Call it last."""
        text, (group, old) = self.text(), path
        self.data[str(group)] = {
            name if key == old else key: part for key, part in self.data[str(group)].items()
        }
        self._changes = []
        if self._is_json:
            self._text = self._as_json()
        else:
            self._text = _with_key_renamed(text, str(group), str(old), name)
            if not self._agrees(self._text):
                raise InputError(_TOO_ODD)

    def text(self) -> str:
        if not self._changes:
            return self._text
        if self._is_json:
            return self._as_json()
        for styled in (_in_usual_style, _inline):
            try:
                text = self._as_toml(styled)
            except (TOMLKitError, ValueError):
                continue
            if self._agrees(text):
                return text
        raise InputError(_TOO_ODD)

    def _as_json(self) -> str:
        pointer = {key: value for key, value in json.loads(self._text).items() if key == "$schema"}
        text = json.dumps(pointer | self.data, indent=2, ensure_ascii=False) + "\n"
        return text.encode(errors="backslashreplace").decode()  # half a letter stays escaped

    def _as_toml(self, styled: _Styled) -> str:
        headings = Headings(self._text)
        tables = tomlkit.parse(headings.bare)
        for path, value in self._changes:
            _change(tables, path, value, styled)
        return respaced(headings.restored(tomlkit.dumps(tables)), self._text)

    def _agrees(self, text: str) -> bool:
        """Whether the reader of model files finds in a text just what was asked for."""
        if (found := _read(text)) is None:
            return False
        found.pop("$schema", None)
        return _comparable(found) == _comparable(self.data)


def _read(text: str) -> dict[str, Any] | None:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return None


def _comparable(data: dict[str, Any]) -> str:
    """As text, in which nan equals nan. A table with no heading goes with its last key."""
    filled = {key: value for key, value in data.items() if value != {}}
    return json.dumps(filled, sort_keys=True, default=str)


def _change(owner: Any, path: Path, value: Any, styled: _Styled) -> None:
    for depth, step in enumerate(path):
        exists = step < len(owner) if isinstance(step, int) else owner.get(step) is not None
        if exists and depth < len(path) - 1:
            owner = owner[step]
            continue
        if isinstance(value, _Inserted):
            owner.insert(step, styled(owner, path, value.value))
            return
        if value is None:
            if exists:
                del owner[step]
            return
        for inner in reversed(path[depth + 1 :]):
            value = [value] if isinstance(inner, int) else {inner: value}
        item = styled(owner, path[: depth + 1], value)
        if isinstance(step, int) and not exists:
            owner.append(item)
        else:
            owner[step] = item
        return


def _inline(_owner: Any, _path: Path, value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(None, (), each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_inline(None, (), each) for each in value)
        return array
    return value


def _in_usual_style(owner: Any, path: Path, value: Any) -> Any:
    """A part is written as its fellows are. A file's own tables have headings, and others none."""
    is_parts = isinstance(value, list) and bool(value) and isinstance(value[0], dict)
    if not (is_parts or isinstance(value, dict)):
        return _inline(owner, path, value)
    fellows = owner if isinstance(owner, list) else owner.values()
    headed = len(path) == 1 or any(
        isinstance(fellow, tomlkit.items.Table) and (len(path) == 2 or isinstance(owner, list))
        for fellow in fellows
    )
    if is_parts and len(path) == 1:
        tables = tomlkit.aot()
        for part in value:
            tables.append(_headed(part))
        return tables
    if is_parts:
        return _inline(owner, path, value).multiline(isinstance(owner, tomlkit.items.Table))
    return _headed(value) if headed else _inline(owner, path, value)


def _headed(part: dict[str, Any]) -> Any:
    table = tomlkit.table()
    for key, value in part.items():
        item = _inline(None, (), value)
        rows = isinstance(value, list) and any(isinstance(each, dict) for each in value)
        table[key] = item.multiline(True) if rows else item
    return table


def _with_key_renamed(text: str, group: str, old: str, new: str) -> str:
    """tomlkit cannot rename. So each place that might be the key is tried, by reading the file."""
    forms = (json.dumps(old, ensure_ascii=False), f"'{old}'", old)
    places = re.finditer(rf"(?<![\w-])(?:{'|'.join(map(re.escape, forms))})(?=\s*[.=\]])", text)
    probe, renamed = uuid.uuid4().hex, text
    for start, end in reversed([place.span() for place in places]):
        if probe in (_read(text[:start] + probe + text[end:]) or {}).get(group, {}):
            renamed = renamed[:start] + tomlkit.key(new).as_string() + renamed[end:]
    return renamed
