"""Adding, copying, renaming and removing parts, and stretching spans."""

import tomllib

import pytest
from editing import ROOF, after, answer, model_of, text_of

import rcfem
from rcfem.app.serving.gallery import new_beam


def places(model):
    return [support.at for support in model.supports]


def test_a_new_brace_holds_the_top_at_midspan():
    brace = model_of(after(ROOF, "add", "supports", typed="brace")).supports[2]
    assert (brace.at, brace.lateral, brace.height) == (10_000, "fixed", "top")


def test_no_size_or_load_is_filled_in_unasked():
    found = answer(ROOF, "add", "loads", typed="point")
    assert (found["added"], found["faults"]) == (
        "loads[2]",
        ["loads[2].value: is missing. Add it."],
    )
    assert not set(str(tomllib.loads(new_beam("N-mm")))) & set("123456789")


def test_strands_bring_their_material():
    data = tomllib.loads(after(ROOF, "add", "strands"))
    assert data["strands"] == [{"material": "strand"}]
    assert data["materials"]["strand"] == {"type": "strand"}


def test_a_copy_has_a_name_of_its_own():
    model = model_of(after(text_of("i-girder"), "copy", "stages", 1))
    assert model.stages[-1] == model.stages[1].model_copy(update={"name": "transport-2"})
    model = model_of(after(ROOF, "copy", "sections", "main"))
    assert model.sections["main-2"] == model.sections["main"]


@pytest.mark.parametrize("name", ["web", "end block", 'a "b".c', "main.main", "梁"])
def test_a_new_name_is_followed_by_the_keys_that_refer_to_it(name):
    text = ROOF.replace("b = 160", "b = 160 # as in [sections.main]")
    text = after(text, "rename", "sections", "main", typed=name)
    model = model_of(after(text, "rename", "materials", "concrete", typed=name))
    assert list(model.materials) == [name, "rebar"]
    assert (model.beam.section, model.sections[name].material) == (name, name)
    assert "b = 160 # as in [sections.main]" in text


def test_a_name_that_is_taken_is_refused():
    found = answer(ROOF, "rename", "materials", "concrete", typed="rebar")
    assert (found["text"], found["refused"]) == (ROOF, "'rebar' is taken. Give another name.")


def test_a_stage_whose_last_load_goes_has_the_loads_of_the_file_again():
    text = after(text_of("i-girder"), "add", "stages", 4, "loads", typed="self-weight")
    assert len(model_of(text).stages[4].loads) == 1
    assert after(text, "remove", "stages", 4, "loads", 0) == text_of("i-girder")


def test_a_span_takes_along_what_stands_on_it():
    text = after(text_of("two-span"), "add", "loads", typed="point")
    text = after(text, "set", "loads", 2, "value", typed="5")
    text = after(text, "set", "loads", 1, "from", typed="20")
    model = model_of(after(text, "span", "span 1", typed="12"))
    assert (places(model), model.beam.length) == ([0, 12_000, 28_000], 28_000)
    assert (model.loads[2].at, model.loads[1].from_) == (6000, 16_000)


def test_a_span_stretches_the_segments_and_the_strands_and_leaves_the_overhangs():
    before = rcfem.example("i-girder")
    model = model_of(after(text_of("i-girder"), "span", "span 1", typed="19.7"))
    assert (places(model), model.beam.length) == ([300, 20_000], 20_300)
    assert model.strands[2].profile == ((0, 400), (8150, 1750), (12_150, 1750), (20_300, 400))
    assert model.stages == before.stages
    text = text_of("pitched-girder")
    pitched = model_of(after(text, "span", "span 1", typed="100 ft"))
    assert pitched.beam.runs()[0][1] == pytest.approx(pitched.beam.length / 2)


def test_another_span_repeats_the_last_and_keeps_the_overhang():
    before = rcfem.example("patterned")
    model = model_of(after(text_of("patterned"), "add-span"))
    *_, second, third = places(before)
    assert places(model) == [*places(before), 2 * third - second]
    assert model.beam.length - places(model)[-1] == before.beam.length - third


@pytest.mark.parametrize("typed", ["", "0", "-3", "long", "3 kN"])
def test_a_span_that_is_no_length_changes_nothing(typed):
    found = answer(ROOF, "span", "span 1", typed=typed)
    assert found["text"] == ROOF
    assert "length" in found["refused"]


def test_a_brace_parts_no_spans():
    text = ROOF + '[[supports]]\nat = 8000\ntype = "brace"\nvertical = "free"\n'
    assert places(model_of(after(text, "span", "span 1", typed="10"))) == [0, 10_000, 4000]


@pytest.mark.parametrize(("side", "held"), [("left", [3000, 31_000]), ("right", [0, 28_000])])
def test_an_overhang_is_added_and_taken_away(side, held):
    """The segments and the strands still reach the ends, and the supports keep their span."""
    text = after(text_of("pitched-girder"), "span", f"{side} overhang", typed="3")
    model = model_of(text)
    assert (places(model), model.beam.length) == (held, 31_000)
    assert (model.strands[0].profile[0][0], model.strands[0].profile[-1][0]) == (0, 31_000)
    back = after(text, "span", f"{side} overhang", typed="0")
    assert model_of(back) == rcfem.example("pitched-girder")


def test_a_drag_to_the_end_lands_on_it_in_any_units():
    moved = after(ROOF, "move", places=[(("supports", 1, "at"), 17_000)])
    back = after(moved, "move", places=[(("supports", 1, "at"), 20_000)], display="us")
    assert places(model_of(moved)) == [0, 17_000]
    assert places(model_of(back)) == [0, 20_000]
