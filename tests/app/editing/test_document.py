"""An edit changes its own value, and leaves the rest of the file as it was."""

import json
import re
import tomllib

import pytest
from editing import ROOF, after, answer, text_of
from hypothesis import given, settings
from hypothesis import strategies as st

from rcfem import examples
from rcfem.app.editing.additions import kinds_to_add
from rcfem.app.editing.keys import Holds, place_in

ODD = '''\
#:schema rcfem.schema.json
# c1
title = """Two
[lines]"""
units = 'N-mm'   # c2
beam.length = 1.8e4
beam.section = "main"
supports = [
  # c3
  {at=0,type="fork"},
  { at = 18_000, type = "fork" },
]

[[loads]] # c4
type = "self-weight"

# c5
[materials.concrete]
type = "concrete"
fc = 45

  # c6

  [sections.main]
  shape = "rectangle"
  material = "concrete"
  b = 150
  h = 1200

# c7
[[sections.main.bars]]
diameter = 20
depth = 1100
material = "re bar"

[materials."re bar"]
type = "steel"
fy = 500

# c8
[[loads]]
type = "point"
at = 9000
value = 1e3
# c9'''
TEXTS = [ODD, *map(text_of, ("i-girder", "pitched-girder", "patterned", "post-tensioned"))]


def comments(text):
    return re.findall(r"(?m)(?:^|\s)(#[ :].*)$", text)


def test_a_value_changes_alone():
    text = text_of("i-girder")
    found = after(text, "set", "strands", 2, "area", typed="700")
    assert found == text.replace("area = 840 #", "area = 700 #")
    found = after(ROOF, "set", "materials", "concrete", "fck", typed="40")
    assert found == ROOF.replace("fc = 48 }", "fc = 48, fck = 40 }")


def test_a_new_key_goes_above_the_comment_of_the_next_table():
    found = after(text_of("i-girder"), "set", "loads", 0, "factor", typed="1.1")
    assert "permanent = true\nfactor = 1.1\n\n# The formwork and the wet deck.\n[[loads]]" in found


def test_a_part_takes_only_its_own_comment_with_it():
    text = text_of("i-girder")
    first = after(text, "remove", "loads", 0)
    assert first == text.replace('[[loads]]\ntype = "self-weight"\npermanent = true\n\n', "")
    assert set(comments(text)) - set(comments(after(text, "remove", "loads", 1))) == {
        "# The formwork and the wet deck."
    }
    assert "# c6" in after(ODD, "remove", "sections", "main")


def test_a_comment_about_a_whole_list_outlives_its_first_part():
    text = text_of("i-girder")
    assert comments(after(text, "remove", "supports", 0)) == comments(text)


@pytest.mark.parametrize(
    "typed", ["0, 400\n20, 1700\n40, 400", "0, 400\n9, 900\n20, 1750\n40, 400", "0, 400\n20, 1750"]
)
def test_the_comments_within_a_list_stay(typed):
    rows = "[\n  [0, 400], # anchor\n  [20_000, 1750], # low point\n  [40_000, 400],\n]"
    text = re.sub(r"profile = .*", f"profile = {rows}", text_of("i-girder"))
    found = after(text, "set", "strands", 2, "profile", typed=typed)
    assert "  [0, 400], # anchor\n" in found
    assert re.search(r"\n  \[20_000, 17[05]0\], # low point\n", found)


def test_a_new_part_is_written_as_its_fellows_are():
    found = after(ROOF, "add", "supports", typed="ball")
    new = '[[supports]]\nat = "10 m"\ntype = "ball"\n\n'
    assert found == ROOF.replace("[[loads]]", new + "[[loads]]", 1)
    found = after(ROOF, "add", "sections", "main", "bars")
    assert found == ROOF.replace("\n]\n", '\n  { material = "rebar" },\n]\n')


def test_json_keeps_its_pointer_to_the_schema():
    data = {"$schema": "rcfem.schema.json", **tomllib.loads(ROOF)}
    found = json.loads(after(json.dumps(data), "set", "title", typed="Träger", name="b.json"))
    assert found == data | {"title": "Träger"}


@pytest.mark.parametrize("name", examples.paths())
def test_an_edit_and_its_reverse_give_the_same_text(name):
    text = text_of(name)
    assert after(after(text, "set", "beam", "camber", typed="3"), "set", "beam", "camber") == text


@settings(max_examples=60)
@given(st.sampled_from(TEXTS), st.data())
def test_any_run_of_edits_is_made_and_keeps_the_comments(text, data):
    """The document itself refuses a text that does not read back as it was asked to."""
    for _ in range(4):
        whole = place_in(tomllib.loads(text))
        known = [whole, *(place for place in whole.given() if place.table)]
        part = data.draw(st.sampled_from(known))
        place = data.draw(st.sampled_from([p for p in part.inside() if p.path != ("units",)]))
        before, removes = comments(text), False
        if place.key.tables and (place.value is None or place.key.holds is not Holds.PART):
            kind = data.draw(st.sampled_from(list(kinds_to_add(place))))
            text = after(text, "add", *place.path, typed=kind)
        elif part.is_item and data.draw(st.booleans()):
            action = data.draw(st.sampled_from(["remove", "copy"]))
            text, removes = after(text, action, *part.path), action == "remove"
        elif not place.key.tables:
            typed = data.draw(st.sampled_from(["", "2", "3 ft", 'a "b" \\ #{ }, ', "1, 2\n3, 4"]))
            text, removes = after(text, "set", *place.path, typed=typed), not typed
        assert removes or set(before) <= set(comments(text))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[",
        "{",
        "[]",
        'units = "N-mm"',
        'units = "N-mm"\nbeam = 3\nloads = "x"\nsections = [1]\nmaterials = { a = 1 }',
        'units = "N-mm"\nsupports = [1, [2], {at = true}]\nbeam = { length = inf, hinges = 1 }',
        'units = "N-mm"\ntitle = 1979-05-27\ncombinations = [{ factors = 3, pattern = [1] }]',
        'units = "N-mm"\nbeam.length = 1e-300\n[sections.a]\nshape = "polygon"\npoints = [[1], 2]',
        '{"units": "N-mm", "beam": null, "loads": [null], "materials": {"a": null}}',
        '{"units": "N-mm", "title": "\\ud800", "beam": {"length": 1' + "0" * 400 + "}}",
        'units = "N-mm"\n' + "a = " + "[" * 50 + "]" * 50,
    ],
)
def test_a_file_of_any_shape_is_answered_with_its_faults(text):
    assert answer(text)["faults"]
    for edit in (
        ("span", "span 1"),
        ("add", "supports"),
        ("add", "loads"),
        ("set", "beam", "length"),
    ):
        for typed in ("3", "fork", "point"):
            assert json.dumps(answer(text, *edit, typed=typed))
