"""The cards and the fields of the forms, for a file that may have any faults."""

import json
from collections import Counter
from typing import Any, NamedTuple

from rcfem.app.editing.additions import REFERENCES, kinds_to_add
from rcfem.app.editing.entries import as_shown, figure
from rcfem.app.editing.keys import Holds, Path, Place, place_in, value_of
from rcfem.app.editing.spans import length_key, spans_of
from rcfem.display.keys import ITEMS, item
from rcfem.display.labels import choice_words
from rcfem.display.units import Display
from rcfem.model.materials import Concrete
from rcfem.model.model import Model
from rcfem.model.stages import Stage
from rcfem.model.values import CONCRETE_GRADES
from rcfem.reports.defaults import defaults
from rcfem.reports.inputs import unit_words
from rcfem.reports.sources import source_of

# The keys of the file on each tab. Any other is on the last.
TABS = {
    "Beam": ("title", "units", "beam"),
    "Sections": ("sections",),
    "Materials": ("materials",),
    "Supports": ("supports", "restraints"),
    "Loads": ("loads", "combinations"),
    "Strands": ("strands",),
    "Stages": ("stages",),
    "Analysis": ("imperfection", "analysis"),
}
MOST_LISTED = 60  # parts of one list: more would slow every keystroke, and are left to the text
_MOST_CARDS = 120  # under one key of the file, with the lists within its lists
# A card shows the keys that are required, those that are given, and these. The rest wait under
# "More", so a key that is added to the model needs no entry here.
_USUAL = {
    *("title", "section", "fc", "fy", "fu", "grade", "values", "bow", "hole", "from", "to"),
    *("count", "diameter", "spacing", "depth", "prestress", "height", "permanent", "lateral"),
    *("above_top", "sling_angle", "below_bottom", "Seats.cross_slope", "Seats.width", "case"),
    *("Stage.tolerance", "impact", "prestress_factor"),
    *("Concrete.fck", "Steel.fyk", "Strands.profile"),
    *("bars", "rings", "stirrups", "hooks", "seats", "overhang", "roll_stiffness", "sweep"),
    *("Strands.area", "Strands.size", "Restraint.twist", "favourable", "pattern", "wobble"),
}
_UNUSUAL = {"Steel.fu", "Strand.fy", "Strands.diameter", "Strands.from", "Strands.to"}
_HOW_TO_LIST = (
    "",
    "Part the numbers with a comma and a space.",
    "Give one pair on each line.",
    "Give one pair on each line, and an empty line between two lists.",
)


class Field(NamedTuple):
    """`control` is "line", "lines" or "choice". A line with `options` takes a keyword too."""

    name: str  # as the messages about faults write it
    path: str  # as JSON
    words: str
    control: str
    value: str
    unit: str = ""
    default: str = ""
    help: str = ""
    options: tuple[tuple[str, str], ...] = ()
    rare: bool = False
    wide: bool = False
    action: str = "set"

    @property
    def worded(self) -> bool:
        """Whether it shows a word, such as "top", beside which a unit would make no sense."""
        return self.value[:1].isalpha()


class Card(NamedTuple):
    """One part. It has a `title`, or a name that can be changed."""

    name: str
    path: str
    title: str
    help: str
    fields: list[Field]
    groups: list["Group"]
    own_name: Field | None = None
    removable: bool = False
    copyable: bool = False
    unused: bool = False  # whether it is a section that the beam could have in place of its own

    @property
    def has_more(self) -> bool:
        return any(field.rare for field in self.fields) or any(group.rare for group in self.groups)


class Group(NamedTuple):
    """A key that holds parts, with the kinds that can be added to it."""

    name: str
    path: str
    words: str
    help: str
    cards: list[Card]
    noun: str
    kinds: dict[str, str]
    unlisted: int
    rare: bool
    single: bool
    replaces: bool  # whether it is a stage's own list, which takes the place of the file's


class Tab(NamedTuple):
    fields: list[Field]
    spans: list[Field]
    groups: list[Group]


def _sentence_case(words: str) -> str:
    return words[:1].upper() + words[1:]


class Forms:
    """`model` is None while the file has a fault. It gives the defaults that are worked out."""

    def __init__(self, data: dict[str, Any], model: Model | None, display: Display) -> None:
        self._data, self._display = data, display
        self._section = value_of(value_of(data, "beam"), "section")
        self._cards = Counter[str | int]()
        # Some keys follow from others as the file is read: a pad lies at the bottom face.
        read = place_in(model.to_dict()).given() if model else ()
        self._defaults: dict[Path, tuple[object, str]] = {
            place.path: (place.value, "") for place in read if place.key.holds is Holds.QUANTITY
        }
        for placed, name, value in defaults(model) if model else ():
            source = source_of(placed.part, name, model) if model else ""
            self._defaults[*placed.steps, name.rstrip("_")] = value, source

    def tabs(self) -> dict[str, Tab]:
        whole = self._card(place_in(self._data))
        homes, last = {key: tab for tab, keys in TABS.items() for key in keys}, list(TABS)[-1]
        return {
            tab: Tab(
                [f for f in whole.fields if homes.get(f.name, last) == tab and not f.rare],
                self._spans() if "beam" in keys else [],
                [group for group in whole.groups if homes.get(group.name, last) == tab],
            )
            for tab, keys in TABS.items()
        }

    def _spans(self) -> list[Field]:
        display, key = self._display, length_key()
        sizes = {
            name: figure(display.value(span.end - span.start, "position"))
            for name, span in spans_of(self._data, display).items()
        }
        words = "What stands on it is stretched with it, and what lies beyond it moves along."
        return [
            Field(
                name,
                json.dumps([name]),
                _sentence_case(name),
                "line",
                size,
                unit_words(key.kinds, display),
                help=words,
                action="span",
            )
            for name, size in (sizes or {"span 1": ""}).items()
        ][:MOST_LISTED]

    def _card(self, part: Place) -> Card:
        table, places = part.table, part.inside()
        if isinstance(part.value, dict):
            if len(part.key.tables) > 1:
                tag = part.step(part.key.tag_key.name)
                places = [tag, *(place for place in places if place.path != tag.path)]
            known = {place.spelt[-1] for place in places}
            places += [part.step(name) for name in part.value if name not in known][:MOST_LISTED]
        places.sort(key=lambda place: place.key.name in ("permanent", "case", "from", "to"))
        fields, groups, step = [], [], part.path[-1] if part.path else ""
        for place in places:
            if place.key.tables:
                groups.append(self._group(place))
            elif place.key.holds is Holds.FACTORS:
                fields += self._factors(place)
            else:
                fields.append(self.field(place))
        own_name, path = None, json.dumps(part.address)
        title = item(part.key.name, step) if isinstance(step, int) else part.key.words
        if part.is_item and isinstance(step, str):
            title, words = ITEMS[part.key.name], "The keys that refer to it follow a new name."
            own_name = Field(
                f"name of {part.name}", path, "Name", "line", step, help=words, action="rename"
            )
        return Card(
            part.name,
            path,
            _sentence_case(title),
            table.meaning if table else "",
            fields,
            groups,
            own_name,
            removable=len(part.path) > 1,
            copyable=part.is_item and table is not None,
            unused=part.key.name == "sections" and self._section not in (None, step),
        )

    def _group(self, place: Place) -> Group:
        single, key = place.key.holds is Holds.PART, place.key
        parts = place.inside()
        if single:  # those of the file itself are there before any of their keys is given
            parts = [place] if place.value is not None or len(place.path) == 1 else []
        cards = []
        for part in parts[:MOST_LISTED]:
            if self._cards[place.path[0]] < _MOST_CARDS:
                self._cards[place.path[0]] += 1
                cards.append(self._card(part))
        return Group(
            place.name,
            json.dumps(place.address),
            _sentence_case(key.words),
            key.meaning,
            cards,
            key.words if single else f"a {item(key.name, 0).removesuffix(' 1')}",
            {} if single and parts else kinds_to_add(place),
            len(parts) - len(cards),
            rare=len(place.path) > 1 and _is_rare(place),
            single=single,
            replaces=not single
            and len(place.path) > 1
            and key.default is None
            and place.value is not None,
        )

    def _factors(self, place: Place) -> list[Field]:
        """One field for each load case."""
        if not isinstance(place.value, dict | None):
            return [self.field(place)]
        loads = [load for load in place_in(self._data, "loads").inside() if load.table]
        cases = dict.fromkeys([*map(self._case, loads), *(place.value or ())])
        words = place.key.words.replace("factors", "factor").replace(" on the load cases", "")
        return [
            self.field(place.step(case))._replace(words=_sentence_case(f"{words}: {case}"))
            for case in list(cases)[:MOST_LISTED]
        ]

    def _case(self, load: Place) -> str:
        permanent = load.step("permanent")
        lasts = as_shown(permanent.key, permanent.value, self._display) == "yes"
        return str(value_of(load.value, "case") or ("permanent" if lasts else "variable"))

    def field(self, place: Place) -> Field:
        key, display = place.key, self._display
        value, options = as_shown(key, place.value, display), self._options(place)
        default_words, source = self._default(place)
        control = "lines" if key.depth > 1 else "line"
        if key.holds in (Holds.CHOICE, Holds.FLAG) or key.name in REFERENCES:
            control = "choice"
            options = {value: value} | options if value not in ("", *options) else options
            if not (key.required and value):
                options = {"": f"({default_words})" if default_words else ""} | options
        unit = unit_words(key.kinds, display) if key.dimensions else ""
        origin = f"Source of the default: {source}." if source not in ("", "assumed") else ""
        notes = key.meaning, _HOW_TO_LIST[key.depth * (key.holds is Holds.SERIES)]
        return Field(
            place.name,
            json.dumps(place.address),
            _sentence_case(key.words),
            control,
            value,
            unit,
            default_words,
            " ".join(filter(None, (*notes, origin))),
            tuple(options.items()),
            _is_rare(place) and not (key.name == "size" and display.system == "us"),
            wide=key.depth > 1 or place.path == ("title",),
        )

    def _default(self, place: Place) -> tuple[str, str]:
        """In words, and its source."""
        key, default, source = place.key, place.key.default, ""
        if place.value is None:
            default, source = self._defaults.get(place.path, (default, source))
        elif key.dimensions:  # it may not be the schema's, and is known once the field is empty
            return "", ""
        if key.holds is Holds.FLAG and default is not None:
            return "yes" if default else "no", source
        if isinstance(default, float) and key.dimensions:
            return self._display.figure(default, key.kinds[0]), source
        if isinstance(default, float) and key.holds is Holds.TEXT:
            return "", source  # a factor on a root, whose number means nothing without its unit
        return choice_words(key.name, as_shown(key, default or None, self._display)), source

    def _options(self, place: Place) -> dict[str, str]:
        key, table = place.key, place.owner and place.owner.table
        if key.name == "grade" and table and table.part in (Concrete, Stage):
            return {grade: grade for grade in CONCRETE_GRADES}
        if key.holds is Holds.FLAG:
            return {word: word for word in ("yes", "no")}
        if group := REFERENCES.get(key.name):
            names = (str(part.path[-1]) for part in place_in(self._data, group).inside())
            return {name: name for name in names}
        return {word: choice_words(key.name, word) for word in key.choices}


def _is_rare(place: Place) -> bool:
    table = place.owner.table if place.owner else None
    if place.value is not None or place.key.required or table is None:
        return False
    names = {place.key.name, f"{table.part.__name__}.{place.key.name}"}
    return not names & _USUAL or bool(names & _UNUSUAL)
