"""The keys of a model file as a form needs them, read from the model's own schema."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from rcfem.display.labels import choice_words, label_of
from rcfem.display.units import Kind
from rcfem.errors import InputError, quote
from rcfem.model.fields import fold
from rcfem.model.meanings import meanings
from rcfem.model.model import Model
from rcfem.model.part import Part
from rcfem.model.schema import DIMENSIONS, Schema, is_tag, part_classes
from rcfem.model.units import Dimension

Path = tuple[str | int, ...]


class Holds(Enum):
    TEXT = auto()
    CHOICE = auto()
    FLAG = auto()
    WHOLE = auto()
    QUANTITY = auto()
    NAMES = auto()  # a list of texts
    SERIES = auto()  # quantities in lists, which may be nested
    FACTORS = auto()  # a quantity for each name
    PART = auto()
    PARTS = auto()
    NAMED_PARTS = auto()


@dataclass(frozen=True)
class Key:
    """A series of pairs has a dimension and a kind for each half of a pair."""

    name: str
    holds: Holds
    words: str
    meaning: str = ""
    required: bool = False
    default: object = None
    choices: tuple[str, ...] = ()  # its keywords, which a quantity may have too
    dimensions: tuple[Dimension, ...] = ()
    kinds: tuple[Kind, ...] = ()
    depth: int = 0  # of the lists of a series
    tables: tuple["Table", ...] = ()  # the kinds of part that it may hold

    def kind_of(self, half: int) -> Kind:
        """Both halves of a pair may share one."""
        return self.kinds[half % len(self.kinds)]

    def table_for(self, given: object) -> "Table | None":
        """The kind of part that a table of the file is, or None if that is not known."""
        if not isinstance(given, Mapping):
            return None
        if len(self.tables) == 1:
            return self.tables[0]
        tag = fold(str(value_of(given, self.tables[0].tag)))
        return next((table for table in self.tables if fold(table.kind) == tag), None)

    @property
    def tag_key(self) -> "Key":
        """The key that chooses between the kinds of part."""
        tag, kinds = self.tables[0].tag, tuple(table.kind for table in self.tables)
        return Key(tag, Holds.CHOICE, tag, required=True, choices=kinds)


class Table(NamedTuple):
    """A kind of part. Where there are several kinds, the key `tag` has the word `kind`."""

    part: type[Part]
    meaning: str
    keys: dict[str, Key]
    tag: str = ""
    kind: str = ""

    @property
    def words(self) -> str:
        return choice_words(self.tag, self.kind)


def spelling(table: Mapping[str, Any], name: str) -> str:
    """A key as the file spells it, or as it would be added."""
    if name in table:
        return name
    return next((given for given in table if fold(given).rstrip("-") == fold(name)), name)


def value_of(table: object, name: str) -> Any:
    return table.get(spelling(table, name)) if isinstance(table, Mapping) else None


@cache
def whole_model() -> Key:
    """The key that holds a whole file."""
    schema, classes = Model.model_json_schema(), part_classes()

    @cache
    def table(name: str) -> Table:
        node, part = schema["$defs"].get(name, schema), classes[name]
        fields = {field.alias or own: own for own, field in part.model_fields.items()}
        keys, helps = {}, meanings(part)
        for key, described in node["properties"].items():
            words, kinds, _ = label_of(part, fields[key])
            holds, details = _contents(_without_null(described))
            keys[key] = Key(
                key,
                holds,
                words,
                helps.get(key, ""),
                required=key in node.get("required", ()),
                default=described.get("default"),
                choices=details.choices,
                dimensions=details.dimensions,
                kinds=kinds,
                depth=details.depth,
                tables=tuple(map(table, details.tables)),
            )
        tag = next((key for key, described in node["properties"].items() if is_tag(described)), "")
        meaning = " ".join(node["description"].replace("`", "").split())
        return Table(part, meaning, keys, tag, str(keys[tag].default) if tag else "")

    return Key("", Holds.PART, "model", tables=(table("Model"),))


class _Details(NamedTuple):
    choices: tuple[str, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    depth: int = 0
    tables: tuple[str, ...] = ()


def _without_null(node: Schema) -> Schema:
    forms = node.get("anyOf", [])
    return forms[0] if forms[1:] == [{"type": "null"}] else node


def _contents(node: Schema) -> tuple[Holds, _Details]:
    """What a node of the schema holds. It describes a quantity by the name of its dimension."""
    if references := [each["$ref"] for each in node.get("oneOf", [node]) if "$ref" in each]:
        return Holds.PART, _Details(tables=tuple(ref.rpartition("/")[2] for ref in references))
    if pair := node.get("prefixItems"):
        dimensions = tuple(_contents(half)[1].dimensions[0] for half in pair)
        return Holds.SERIES, _Details(dimensions=dimensions, depth=1)
    if item := node.get("items"):
        holds, details = _contents(item)
        listed = {Holds.PART: Holds.PARTS, Holds.TEXT: Holds.NAMES}.get(holds, Holds.SERIES)
        return listed, details._replace(depth=details.depth + 1)
    if item := node.get("additionalProperties"):
        holds, details = _contents(item)
        return Holds.NAMED_PARTS if holds is Holds.PART else Holds.FACTORS, details
    forms = node.get("anyOf", [node])
    choices = tuple(word for form in forms for word in form.get("enum", ()))
    if dimension := DIMENSIONS.get(node.get("description", "").partition(" or ")[0]):
        return Holds.QUANTITY, _Details(choices, (dimension,))
    plain = {"boolean": Holds.FLAG, "integer": Holds.WHOLE}.get(forms[0].get("type"), Holds.TEXT)
    return Holds.CHOICE if choices else plain, _Details(choices)


class Place(NamedTuple):
    """A key of a file, or one item of a key. Its `value` is None if the file does not give it."""

    key: Key
    value: Any
    path: Path = ()  # as the schema spells it
    spelt: Path = ()  # as the file does
    address: Path = ()  # with a named part by its index, which stays as its name is typed
    owner: "Place | None" = None
    is_item: bool = False

    @property
    def is_part(self) -> bool:
        return bool(self.key.tables) and (self.is_item or self.key.holds is Holds.PART)

    @property
    def table(self) -> Table | None:
        """The kind of part that is here."""
        given = {} if self.value is None else self.value
        return self.key.table_for(given) if self.is_part else None

    @property
    def name(self) -> str:
        """As the messages about faults write it, such as `loads[0].at`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return "".join(steps).removeprefix(".")

    def step(self, step: str | int) -> "Place":
        """One of its keys or items, by name or by index. A key that the schema lacks holds text."""
        if self.is_part and isinstance(step, str) and isinstance(self.value, dict | None):
            keys = self.table.keys if self.table else {}
            key = keys.get(step, Key(step, Holds.TEXT, step))
            if len(self.key.tables) > 1 and step == self.key.tag_key.name:
                key = self.key.tag_key
            spelt = spelling(self.value or {}, step)
            value = (self.value or {}).get(spelt)
            paths = (*self.path, step), (*self.spelt, spelt), (*self.address, step)
            return Place(key, value, *paths, self)
        if self.key.holds is Holds.FACTORS and isinstance(self.value, dict | None):
            found = (self.value or {}).get(step)
            return self._item(step, found, step)
        for index, (name, value) in enumerate(self._items()):
            if step in (index, name) and value is not None:
                return self._item(name, value, index)
        raise InputError(f"{self.name}: has no {quote(step)} to change. Look at the text.")

    def _item(self, step: str | int, value: Any, index: str | int) -> "Place":
        paths = (*self.path, step), (*self.spelt, step), (*self.address, index)
        return Place(self.key, value, *paths, self, is_item=True)

    def _items(self) -> list[tuple[str | int, Any]]:
        if self.is_item:
            return []
        if self.key.holds is Holds.PARTS and isinstance(self.value, list):
            return list(enumerate(self.value))
        named = self.key.holds in (Holds.NAMED_PARTS, Holds.FACTORS)
        return list(self.value.items()) if named and isinstance(self.value, dict) else []

    def inside(self) -> list["Place"]:
        """Its items, or else all the keys that its kind of part has."""
        if self.is_part:
            return [self.step(name) for name in self.table.keys] if self.table else []
        return [self._item(step, value, n) for n, (step, value) in enumerate(self._items())]

    def given(self) -> list["Place"]:
        """Everything within it that the file gives, at any depth."""
        inner = [place for place in self.inside() if place.value is not None]
        return [found for place in inner for found in (place, *place.given())]


def place_in(data: Mapping[str, Any], *path: str | int) -> Place:
    place = Place(whole_model(), data)
    for step in path:
        place = place.step(step)
    return place
