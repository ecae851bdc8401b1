"""The JSON Schema and the reader agree on a file, as far as a schema can tell."""

import copy
import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest
from beams import places
from hypothesis import given, settings
from hypothesis import strategies as st

import rcfem
from rcfem import examples
from rcfem.model.schema import file_schema

SCHEMA = jsonschema.Draft202012Validator(file_schema())
STORED = sorted((Path(__file__).parents[1] / "stored").glob("format-*.json"))
FILES = [json.loads(path.read_text("utf-8")) for path in STORED] + [
    tomllib.loads(examples.path_of(name).read_text("utf-8")) for name in ("roof-beam", "i-girder")
]
VALUES = [
    *(None, True, [], {}, [[1]], 0, -1, 0.3, 2, 2.0, 60, 270, 1e41),
    *("", "2", "0", "-2", "−2 mm", "0 mm", "2,5", "1,250", "1,250.5", "1.2.3", "2e1", ".5", "+"),
    *("2 mm", "2 MM", "2 kN", "2 mPa", "2 metrs", "2 kg", "2 %", "2°", "2'", "2 kN/m", "1' 2\""),
    *("top", " Top", "SHEAR_CENTER", "fixed", "Free", "yes", "False", "L/300", "l / 5", "L"),
    *("C30/37", "c 30/37", "C31/37", "b500 c", "S355", "y1860s7", "Grade 270", "Linear"),
]
# Refusals that rest on one table alone.
EXPRESSIBLE = re.compile(
    "unknown key|is missing|is not known|Give a (value|whole|finite|number|table|list|length)"
    "|[Gg]ive either|Give both|as well as|is not a number|is ambiguous|It should"
)
# Those of them that still need a sum: a string's value, or the dimension of a product of units.
NEEDS_A_SUM = re.compile(r"is ['\"](?![-−]|0 mm)[\d.].*Give a (value|whole)|('2 kN/m'|'1\\' 2\"')")


def refusal(data):
    try:
        rcfem.Model.from_dict(data)
    except rcfem.InputError as error:
        return str(error)
    return None


def check_agreement(data):
    if (words := refusal(data)) is None:
        SCHEMA.validate(data)
    elif EXPRESSIBLE.search(words) and not NEEDS_A_SUM.search(words):
        assert not SCHEMA.is_valid(data), words


def change(table, key, how, value):
    if how == "replace":
        table[key] = value
    elif how == "remove":
        del table[key]
    elif how == "capitals" and isinstance(table[key], str):
        table[key] = table[key].upper().replace("-", "_")
    elif how == "respell" and isinstance(key, str):
        table[key.title().replace("_", "-")] = table.pop(key)


@settings(max_examples=120)
@given(
    st.sampled_from(FILES),
    st.randoms(use_true_random=True),
    st.sampled_from(["replace", "replace", "remove", "capitals", "respell"]),
    st.sampled_from(VALUES),
)
def test_the_two_agree_on_a_file_with_one_change(file, pick, how, value):
    data = copy.deepcopy(file)
    change(*pick.choice(list(places(data))), how, value)
    check_agreement(data)


SECTION = {"shape": "rectangle", "material": "c", "b": 200, "h": 600}
FILE = {
    "units": "N-mm",
    "materials": {"c": {"type": "concrete", "fc": 40}},
    "sections": {"s": SECTION},
    "beam": {"length": 9000, "section": "s"},
}
PARABOLA = {"type": "concrete", "fc": 40, "law": "parabola-rectangle"}
CIRCLE = {"shape": "Circle", "material": "c", "diameter": 400}
GRADED = {"c": {"type": "concrete", "grade": "c30/37"}, "p": {"type": "strand", "grade": 270}}


@pytest.mark.parametrize(
    ("tables", "valid"),
    [
        ({"units": "n_MM"}, True),
        ({"Title": "in capitals"}, True),
        ({"loads": [{"TYPE": "Axial", "value": "−5 kN", "from_": 0, "permanent": "yes"}]}, True),
        ({"loads": [{"type": "moment", "at": "1 m", "value": "5 kN·m"}]}, True),
        ({"loads": [{"type": "self-weight"}]}, True),
        ({"loads": [{"at": 0, "value": 1, "offset": 0}]}, False),
        ({"materials": GRADED, "analysis": {"values": "Design"}}, True),
        ({"materials": GRADED}, False),
        ({"materials": {"c": {"type": "concrete"}}}, False),
        ({"materials": {"c": {"type": "concrete", "fc": 40, "nu": 0.6}}}, False),
        ({"materials": {"c": {"type": "concrete", "fc": 40, "law": "tabulated"}}}, False),
        ({"materials": {"c": PARABOLA}}, True),
        ({"materials": {"c": PARABOLA | {"exponent": 1.5}}}, True),
        ({"materials": {"c": PARABOLA | {"exponent": 3}}}, False),
        ({"materials": {"c": PARABOLA | {"law": "bilinear", "exponent": 1.5}}}, False),
        ({"sections": {"s": CIRCLE | {"hole": "100 mm"}}}, True),
        ({"sections": {"s": CIRCLE | {"rings": [{"radius": 150, "material": "c"}]}}}, False),
        ({"supports": [{"at": 0, "type": "fork", "offset": "Shear center"}]}, True),
        ({"supports": [{"at": 0, "type": "fork", "offset": "top"}]}, False),
        ({"restraints": [{"vertical": "fixed"}]}, False),
        ({"sections": {"s": SECTION | {"b": -200}}}, False),
        ({"sections": {"s": SECTION | {"b": "0 mm"}}}, False),
        ({"sections": {"s": SECTION | {"b": "200 kN"}}}, False),
        ({"sections": {"s": SECTION | {"b": "1,250 mm"}}}, False),
        ({"sections": {"s": SECTION | {"b": "1'-2\""}}}, True),
        ({"beam": {"length": 9000}}, False),
        ({"stages": [{"name": "lift", "hooks": {"overhang": 0, "sling_angle": 60}}]}, False),
        ({"stages": [{"name": "lift", "hooks": {"overhang": 0, "sling_angle": "60°"}}]}, True),
        ({"stages": [{"name": "final", "impact": 0.2}]}, False),
        ({"stages": [{"name": "final", "grade": "C31/37"}]}, False),
        ({"imperfection": {"bow": "l/250"}}, True),
        ({"imperfection": {"bow": "L/5"}}, False),
        ({"imperfection": {"bow": -1}}, False),
    ],
)
def test_both_give_the_same_answer(tables, valid):
    assert (refusal(FILE | tables) is None) == SCHEMA.is_valid(FILE | tables) == valid


def test_an_editor_is_told_what_a_key_means():
    tables = file_schema()["$defs"]
    assert tables["Bars"]["properties"]["depth"]["description"] == (
        "From the top face to their centres. It is a length."
    )
    inherited = tables["DistributedLoad"]["properties"]["from"]["description"]
    assert inherited == "Where it begins, from the left end of the beam."
