"""What a field shows, and what typing in it does to the file."""

import json
import tomllib
from pathlib import Path

import pytest
from editing import ROOF, after, answer, model_of, text_of

import rcfem
from rcfem import examples, parts
from rcfem.app.editing import forms
from rcfem.app.editing.entries import as_shown, as_written
from rcfem.app.editing.keys import Holds, place_in, whole_model
from rcfem.display.units import Display
from rcfem.model import units

STORED = sorted((Path(__file__).parents[2] / "stored").glob("format-1*.json"))
INCH, FOOT, KIP = 25.4, 304.8, 4448.2216152605


def tables(key=None, found=None):
    found = {} if found is None else found
    for table in (key or whole_model()).tables:
        if found.setdefault(table.part, table) is table:
            for inner in table.keys.values():
                tables(inner, found)
    return found


def fields_of(data, display):
    def within(group):
        for card in group.cards:
            yield from card.fields
            for inner in card.groups:
                yield from within(inner)

    for tab in forms.Forms(data, rcfem.Model.from_dict(data), display).tabs().values():
        yield from tab.fields
        for group in tab.groups:
            yield from within(group)


def in_si(model):
    def sizes(name, value, dimensions):
        for index, each in enumerate(value if isinstance(value, list) else [value]):
            if isinstance(each, list):
                yield from sizes(f"{name} {index}", each, dimensions)
            elif isinstance(each, float):
                size = units.SYSTEMS[model.units].size(dimensions[index % len(dimensions)])
                yield f"{name} {index}", each * size

    places = (place for place in place_in(model.to_dict()).given() if place.key.dimensions)
    return dict(pair for p in places for pair in sizes(p.name, p.value, p.key.dimensions))


def test_the_forms_have_every_key_of_every_part():
    found = tables()
    assert set(found) == {rcfem.Model, *(getattr(parts, name) for name in parts.__all__)}
    for part, table in found.items():
        assert list(table.keys) == [f.alias or name for name, f in part.model_fields.items()]


def test_the_keys_that_are_shown_first_exist():
    names = {
        name
        for part, table in tables().items()
        for key in table.keys
        for name in (key, f"{part.__name__}.{key}")
    }
    assert names >= forms._USUAL | forms._UNUSUAL


@pytest.mark.parametrize("system", units.SYSTEMS)
@pytest.mark.parametrize("choice", ["si", "us", "model"])
def test_a_typed_number_is_in_the_unit_beside_its_field(system, choice):
    """For every quantity of the schema, the reader of files finds what the label says."""
    display = Display.of(system, choice)
    for table in tables().values():
        for key in (key for key in table.keys.values() if key.holds is Holds.QUANTITY):
            written = as_written(key, "2.5", display)
            size, has_unit = units.parse(str(written), key.dimensions[0])
            size /= units.SYSTEMS[system].size(key.dimensions[0]) if has_unit else 1
            assert display.value(size, key.kinds[0]) == pytest.approx(2.5, rel=1e-11), key
            assert as_shown(key, written, display) == "2.5"


@pytest.mark.parametrize(
    ("path", "typed", "display", "expected"),
    [
        (("loads", 1, "value"), "12,5", None, 12.5),
        (("loads", 1, "value"), "2", "us", 2 * KIP / FOOT),
        (("loads", 1, "to"), "15", None, 15_000),
        (("loads", 1, "to"), "15", "model", 15),
        (("loads", 1, "to"), "43'-4\"", None, 520 * INCH),
        (("loads", 1, "height"), "300", None, 300),
        (("loads", 1, "height"), " Bottom ", None, "bottom"),
        (("sections", "main", "b"), "7", "us", 7 * INCH),
        (("materials", "concrete", "density"), "24", None, 24e-6),
        (("materials", "concrete", "ultimate_strain"), "3.5", None, 0.0035),
        (("imperfection", "bow"), "L/500", None, "L/500"),
        (("beam", "hinges"), "2, 3.5", None, [2000, 3500]),
        (("sections", "main", "b"), "6 1/2", "us", 6.5 * INCH),
        (("beam", "hinges"), "2,5; 3", None, [2500, 3000]),
        (("beam", "hinges"), "10 ft 6 in, 4", None, [126 * INCH, 4000]),
        (("loads", 1, "permanent"), "yes", None, True),
        (("title",), "123", None, "123"),
    ],
)
def test_what_is_typed_reaches_the_model(path, typed, display, expected):
    found = model_of(after(ROOF, "set", *path, typed=typed, display=display)).to_dict()
    for step in path:
        found = found[step]
    assert found == (expected if isinstance(expected, str | bool) else pytest.approx(expected))


@pytest.mark.parametrize("typed", ["abc", "1,250", "-5", "5 kN", "nan", "1e999", "1..2"])
def test_a_fault_is_in_the_words_of_the_command_line(typed, run):
    found = answer(ROOF, "set", "sections", "main", "b", typed=typed)
    Path("beam.toml").write_text(found["text"], "utf-8")
    status, _, errors = run("solve", "beam.toml")
    assert (status, errors) == (2, f"rcfem: {found['faults'][0]}\n")
    assert found["faults"][0].startswith("sections.main.b: ")
    assert found["fingerprint"] is None


@pytest.mark.parametrize(
    "line", ["16.5, 1750", "16.5 1750", "16.5,1750", "16,5 1750", "16,5\t1750", "[16.5, 1750],"]
)
def test_a_pair_is_read_as_people_write_it(line):
    typed = f"0, 400\n{line}\n40, 400"
    text = after(text_of("i-girder"), "set", "strands", 2, "profile", typed=typed)
    assert model_of(text).strands[2].profile == ((0, 400), (16_500, 1750), (40_000, 400))


def test_a_space_between_digits_makes_no_two_numbers():
    assert answer(ROOF, "set", "beam", "hinges", typed="12 000")["faults"]


def test_a_grade_or_a_size_takes_the_place_of_what_it_stands_for():
    text = after(ROOF, "set", "materials", "concrete", "grade", typed="C40/50")
    assert tomllib.loads(text)["materials"]["concrete"] == {"type": "concrete", "grade": "C40/50"}
    assert after(text, "set", "materials", "concrete", "fc", typed="48") == ROOF
    text = after(ROOF, "set", "sections", "main", "stirrups", "diameter", typed="#4")
    stirrups = model_of(text).sections["main"].stirrups
    assert (stirrups.size, stirrups.diameter) == ("#4", None)


def test_the_default_height_of_a_pad_is_the_one_that_is_used():
    data = tomllib.loads(ROOF)
    pad = {"width": 150, "length": 200, "layers": 3, "layer_thickness": 10, "G": 0.9}
    data["supports"][0] |= {"type": "ball", "pad": pad}
    fields = {field.name: field.default for field in fields_of(data, Display.of("N-mm"))}
    assert (fields["supports[0].height"], fields["supports[1].height"]) == ("bottom", "centroid")


def test_a_stage_says_that_its_own_loads_replace_the_others():
    text = text_of("i-girder")
    assert "Loads: none." not in answer(text)["forms"]["Stages"]
    assert "Loads: none." in answer(text + "loads = []\n")["forms"]["Stages"]


def test_the_forms_of_a_large_file_stay_small():
    data = tomllib.loads(ROOF)
    main = data["sections"]["main"]
    data["sections"] |= {str(n): main | {"bars": main["bars"] * 10} for n in range(30)}
    found = answer(json.dumps(data))["forms"]
    assert found["Sections"].count('class="card"') == forms._MOST_CARDS
    assert "are in the Text tab" in found["Sections"]
    assert found["Supports"].count('class="card"') == 2


def test_a_comma_between_digits_in_a_list_is_not_guessed_at():
    found = answer(text_of("i-girder"), "set", "stages", 0, "hooks", "at", typed="2,38")
    assert "may be one number or two" in found["refused"]
    assert found["text"] == text_of("i-girder")


@pytest.mark.parametrize("choice", ["si", "us"])
def test_one_point_of_a_list_changes_alone(choice):
    """The others are shown rounded, and must keep their digits."""
    data, display = tomllib.loads(text_of("i-girder")), Display.of("N-mm", choice)
    place = place_in(data, "strands", 2, "profile")
    lines = as_shown(place.key, place.value, display).split("\n")
    lines[1] = "15 m, 1700 mm"
    text = after(text_of("i-girder"), "set", *place.path, typed="\n".join(lines), display=choice)
    assert model_of(text).strands[2].profile == ((0, 400), (15e3, 1700), (24e3, 1750), (40e3, 400))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
@pytest.mark.parametrize("choice", ["si", "us"])
def test_every_key_of_a_file_has_a_field_that_can_be_typed_again(path, choice):
    data = json.loads(path.read_text("utf-8"))
    display = Display.of(rcfem.Model.from_dict(data).units, choice)
    shown = {field.name: field for field in fields_of(data, display)}
    for place in place_in(data).given():
        if place.key.tables or place.path == ("format",) or isinstance(place.value, dict):
            continue
        field = shown[place.name]
        assert not field.rare
        again = as_written(place.key, field.value, display)
        assert as_shown(place.key, again, display) == field.value, place.name


def test_a_default_that_is_worked_out_is_shown_with_its_source():
    fields = {field.name: field for field in fields_of(tomllib.loads(ROOF), Display.of("N-mm"))}
    modulus = fields["materials.concrete.E"]
    assert float(modulus.default) == pytest.approx(22_000 * 4.8**0.3, rel=1e-3)
    assert (modulus.unit, modulus.value) == ("MPa", "")
    assert "Table 3.1" in modulus.help


@pytest.mark.parametrize("path", [*STORED, *examples.paths().values()], ids=lambda p: p.stem)
def test_other_units_leave_the_beam_as_it_is(path):
    other = "kip-ft" if rcfem.load(path).units != "kip-ft" else "N-mm"
    text = after(path.read_text("utf-8"), "set", "units", typed=other, name=path.name)
    changed = rcfem.Model.from_dict((json.loads if path.suffix == ".json" else tomllib.loads)(text))
    assert changed.units == other
    assert in_si(changed) == pytest.approx(in_si(rcfem.load(path)), rel=1e-11)


def test_units_that_were_missing_are_only_added():
    text = ROOF.replace('units = "N-mm"\n', "")
    assert answer(text, "set", "beam", "length", typed="3")["refused"]
    assert model_of(after(text, "set", "units", typed="N-mm")) == model_of(ROOF)


def test_a_value_does_not_outlive_a_change_of_its_meaning():
    text = after(ROOF.replace('"10 kN/m"', "10"), "set", "loads", 1, "type", typed="point")
    assert tomllib.loads(text)["loads"][1] == {"type": "point", "height": "top"}
    text = after(ROOF, "set", "materials", "concrete", "E", typed="30000")
    text = after(text, "set", "materials", "concrete", "type", typed="steel")
    assert tomllib.loads(text)["materials"]["concrete"] == {"type": "steel"}
    section = tomllib.loads(after(ROOF, "set", "sections", "main", "shape", typed="T"))["sections"]
    assert set(section["main"]) == {"shape", "material", "h", "bars", "stirrups"}


def test_a_key_is_found_in_any_spelling():
    text = ROOF.replace("[beam]\nlength", "[BEAM]\nLength").replace("20 m", "21 m")
    found = after(text, "set", "beam", "length", typed="22")
    assert '[BEAM]\nLength = "22 m"\n' in found


def test_a_misspelt_key_has_a_field_in_which_it_can_be_cleared():
    text = ROOF.replace("b = 160", "b = 160\nwidth = 3")
    assert 'data-name="sections.main.width"' in answer(text)["forms"]["Sections"]
    assert after(text, "set", "sections", "main", "width") == ROOF
