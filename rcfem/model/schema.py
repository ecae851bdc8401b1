"""The JSON Schema of a model file.

Pydantic gives each key's type and limits. This adds what else the reader allows or demands and a
schema can express: other spellings, the units of each dimension, and keys that go together.
"""

import re
from collections.abc import Iterator
from typing import Any

from pydantic import TypeAdapter

from rcfem.model import units, values
from rcfem.model.fields import Distance, any_case, spellings
from rcfem.model.materials import US_STRAND_GRADES
from rcfem.model.meanings import meanings
from rcfem.model.model import Model
from rcfem.model.part import Part

Schema = dict[str, Any]

DIMENSIONS = {d.name: d for d in vars(units).values() if isinstance(d, units.Dimension)}
# A number with a decimal point, a decimal comma or grouped thousands, but not one like 1,250.
_NUMBER = (
    r"[-+−–]?(?![1-9]\d{0,2},\d{3}(?![\d.,eE]))"
    r"(?:\d+(?:[.,]\d*)?|\.\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?)"
    r"(?:[eE][-+−–]?\d{1,3})?(?![\d.,]|[eE][-+]?\d)"
)
# A product, quotient or power of units, or feet and inches. A pattern cannot find its dimension.
_COMPOUND = r"(?=.*(?:[-/*.·⋅×^¹²³⁴]|[A-Za-z]\s+[A-Za-z]|[A-Za-z'’′]\s*\d))(?:1/|[^\d\s]).*"
_SHARE_OF_LENGTH = r"^\s*[Ll]\s*/\s*0*(?:[1-9]\d+(?:\.\d+)?|\d+(?:\.\d+)?[eE]\+?\d+)\s*$"
_YES_OR_NO = any_case("0|1|t|f|y|n|true|false|yes|no|on|off")


def file_schema() -> Schema:
    """The schema that `rcfem schema` writes."""
    schema = Model.model_json_schema()
    tables: dict[str, Schema] = schema["$defs"]
    for node in list(_nodes(schema)):
        _complete_value(node)
    _complete_grades(tables)
    for name, table in tables.items():
        _complete_table(table, f"#/$defs/{name}", _rules(name, table))
    _complete_table(schema, "#", [_grades_need_values()])
    _describe(schema)
    schema["properties"]["$schema"] = {"type": "string"}
    tables |= {_text_name(dimension): _text_of(dimension) for dimension in DIMENSIONS.values()}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def part_classes() -> dict[str, type[Part]]:
    """The class of each table, by its name in the schema."""
    found, waiting = {}, [Part]
    while waiting:
        part = waiting.pop()
        if part.__module__.startswith("rcfem.model."):
            found[part.__name__] = part
            waiting += part.__subclasses__()
    return found


def _describe(schema: Schema) -> None:
    """Give each key its meaning, which an editor shows, before the name of its dimension."""
    classes = part_classes()
    for name, table in {"Model": schema, **schema["$defs"]}.items():
        for key, meaning in meanings(classes[name]).items():
            node = table["properties"][key]
            dimension = node.get("description")
            node["description"] = f"{meaning} It is {dimension}." if dimension else meaning


def _nodes(schema: object) -> Iterator[Schema]:
    if isinstance(schema, dict):
        yield schema
        schema = list(schema.values())
    for item in schema if isinstance(schema, list) else ():
        yield from _nodes(item)


def _text_name(dimension: units.Dimension) -> str:
    return re.sub(r"\W+", "-", dimension.name) + "-as-text"


def _text_of(dimension: units.Dimension) -> Schema:
    """A string that holds a number, and perhaps a unit."""
    names = [*map(any_case, units.single_units(dimension)), _COMPOUND]
    names += ["['’′\"”″]"] if dimension == units.LENGTH else []
    names += [r"[-\s]*\d*/\d.*"] if dimension == units.LENGTH else []  # a fraction of an inch
    return {"type": "string", "pattern": rf"^\s*{_NUMBER}\s*(?:{'|'.join(names)})?\s*$"}


def _complete_value(node: Schema) -> None:
    """Add the forms in which a quantity, a bow or a truth value may be written."""
    description = str(node.get("description"))
    if description in DIMENSIONS:
        text = next(form for form in node["anyOf"] if form.get("type") == "string")
        text["$ref"] = f"#/$defs/{_text_name(DIMENSIONS[description])}"
    elif description.startswith(f"{units.LENGTH.name} or"):
        del node["type"]
        _complete_value(distance := TypeAdapter(Distance).json_schema())
        node["anyOf"] = [distance, {"type": "string", "pattern": _SHARE_OF_LENGTH}]
    elif node.get("type") == "boolean":
        words = {"type": "string", "pattern": f"^(?:{_YES_OR_NO})$"}
        node["anyOf"] = [{"type": node.pop("type")}, {"enum": [0, 1]}, words]


def _grade(pattern: str) -> Schema:
    """A grade that matches a pattern in capitals, once its spaces are taken out."""

    def loosened(character: re.Match[str]) -> str:
        allowed = character[0].strip("[]")
        small = "".join(filter(str.isupper, allowed)).lower()
        return f"(?:[{allowed}{small}] *)"

    spaced = re.sub(r"\[[^]]*\]|\\d|[-/A-Z0-9]", loosened, pattern)
    return {"type": "string", "pattern": f"^ *(?:{spaced})$"}


def _complete_grades(tables: dict[str, Schema]) -> None:
    concrete = [{"enum": list(values.CONCRETE_GRADES)}, _grade("|".join(values.CONCRETE_GRADES))]
    strand = _grade(f"{values.EUROPEAN_STRAND.pattern}|{values.US_STRAND.pattern}")
    forms = {
        "Concrete": concrete,
        "Stage": concrete,
        "Steel": [_grade(values.BAR_GRADE.pattern)],
        "Strand": [strand, {"enum": list(US_STRAND_GRADES)}],
    }
    for name, grades in forms.items():
        tables[name]["properties"]["grade"]["anyOf"] = [*grades, {"type": "null"}]


def _key(key: str) -> str:
    return rf"^\s*{spellings(key)}[-_ ]*\s*$"


def _has(key: str, value: Schema | None = None) -> Schema:
    """A table that gives this key, in any spelling, with such a value or else any but null."""
    absent = {"type": "null"} if value is None else {"not": value}
    return {"not": {"patternProperties": {_key(key): absent}}}


def _is(key: str, word: str) -> Schema:
    return _has(key, {"type": "string", "pattern": rf"^\s*{spellings(word)}\s*$"})


def _together(first: Schema, second: Schema) -> Schema:
    return {"if": first, "then": second, "else": {"not": second}}


def _rules(name: str, table: Schema) -> list[Schema]:
    """What a table's keys demand of each other."""
    keys, filled = table["properties"], {"type": "array", "minItems": 1}
    choices = {
        "Concrete": [{"anyOf": [_has("fc"), _has("points"), _has("fck")]}, _has("grade")],
        "Steel": [{"anyOf": [_has("fy"), _has("fyk")]}, _has("grade")],
        "Strand": [_has("fu"), _has("grade")],
        "Beam": [_has("section"), _has("segments", filled)],
        "Strands": [_has("depth"), _has("profile", filled)],
        "Jacking": [_has("wobble"), _has("unintended_angle")],
        "Hooks": [_has("overhang"), _has("at")],
        "Seats": [_has("overhang"), _has("at")],
    }
    rules: list[Schema] = [{"oneOf": choices[name]}] if name in choices else []
    if "size" in keys:
        rules.append({"oneOf": [_has(key) for key in ("diameter", "area", "size") if key in keys]})
    if name == "Concrete":
        rules.append(_together(_is("law", "tabulated"), _has("points")))
        creeps = _has("creep", {"type": "number", "exclusiveMinimum": 0})
        rules.append({"if": _has("exposure"), "then": {"not": creeps}})
        steep = _has("exponent", {"type": "number", "exclusiveMinimum": 2})
        rules.append(
            {
                "if": _is("law", "parabola-rectangle"),
                "then": {"not": steep},
                "else": _together(_is("law", "ramberg-osgood"), _has("exponent")),
            }
        )
        rules.append({"if": _is("law", "linear"), "then": {"not": _has("peak_strain")}})
    if name == "Strands":
        rules.append({"oneOf": [_has("prestress"), _has("jacking")]})
        anchored, bonded = {"not": _has("transfer_length")}, {"not": _has("jacking")}
        rules.append({"if": _is("tensioning", "post"), "then": anchored, "else": bonded})
        rules.append({"if": _is("curve", "parabolas"), "then": _has("profile", {"minItems": 3})})
    if name == "Seats":
        rules.append({"if": _has("above_road"), "then": _has("width")})
        rules.append(_together(_has("speed"), _has("radius")))
        rules.append({"oneOf": [_has("roll_stiffness"), _has("pad")]})
    if "pad" in keys:
        others = ("twist", "bearing_width") if name == "Support" else ("width", "speed")
        rules.append({"if": _has("pad"), "then": {"not": {"anyOf": list(map(_has, others))}}})
    if name == "Stage":
        held = {"anyOf": [_has("supports"), _has("restraints")]}
        above_zero = {"type": "number", "exclusiveMinimum": 0}
        jolted = {"anyOf": [_has(key, above_zero) for key in ("tolerance", "impact", "impact_up")]}
        jolted["anyOf"].append(_has("safety_factors"))
        handled = {"anyOf": [_has("hooks"), _has("seats")]}
        rules.append({"if": handled, "then": {"not": held}, "else": {"not": jolted}})
        rules.append({"if": _has("grade"), "then": {"not": {"anyOf": [_has("fc"), _has("fck")]}}})
    return rules


def _grades_need_values() -> Schema:
    none_graded = {"additionalProperties": {"not": _has("grade")}}
    return {
        "if": _has("materials", {"not": none_graded}),
        "then": _has("analysis", _has("values")),
    }


def _complete_table(table: Schema, place: str, rules: list[Schema]) -> None:
    """Let each key have any of its spellings, and demand the one that says what a part is."""
    keys: dict[str, Schema] = table["properties"]
    table["patternProperties"] = {_key(key): {"$ref": f"{place}/properties/{key}"} for key in keys}
    tags = [key for key in ("type", "shape") if is_tag(keys.get(key, {}))]
    # An editor words its complaint from the first form.
    required = [{"anyOf": [{"required": [k]}, _has(k)]} for k in tags + table.pop("required", [])]
    if required or rules:
        table["allOf"] = required + rules


def is_tag(key: Schema) -> bool:
    """Whether a key can have one word only, which is its default in Python."""
    return key.get("anyOf", [{}])[0].get("enum") == [key.get("default")]
