"""Each view has the figures of the public functions, and each download is their file."""

import base64
import html
import json
import re
import tomllib
from typing import get_args

import pytest
from editing import ROOF, model_of, text_of

import rcfem
from rcfem.app.answers.answer import answer
from rcfem.app.answers.subject import Question
from rcfem.app.offers import CODES, DOWNLOADS
from rcfem.codes.check import CODES as KNOWN_CODES
from rcfem.exports.export import TABLES

VIEWS = [view for view in get_args(Question.model_fields["view"].annotation) if view != "download"]
MARKUP = '<img src=x onerror="alert(1)">'


def asked(text, view, news=None, **more):
    question = Question(name="beam.toml", text=text, view=view, **more)
    found = answer(question, (news if news is not None else []).append)
    assert "fault of its own" not in str(found.get("faults"))
    return json.loads(json.dumps(found, allow_nan=False))


def factors(found):
    return re.findall(r"<b>([^<]*)</b>", found["html"])[:3]


@pytest.mark.parametrize("name", ["two-span", "round-column", "spandrel", "hanna-4"])
def test_the_load_factors_and_the_warnings_are_those_of_solve(name):
    solution, found = rcfem.solve(rcfem.example(name)), asked(text_of(name), "summary")
    results = solution.failure, solution.buckling, solution.flexure
    assert factors(found) == [
        f"{r.load_factor:.4g}" if r and r.load_factor else "-" for r in results
    ]
    assert found["html"].count("Warning:") == len(solution.warnings)


@pytest.mark.parametrize("name", ["round-column", "spandrel", "hanna-4", "post-tensioned"])
@pytest.mark.parametrize("view", ["shape", "shape-picture", "diagrams", "curve", "path"])
def test_each_kind_of_beam_has_each_view(name, view):
    found = asked(text_of(name), view)
    assert found.get("traces") or "<img" in found["html"]


@pytest.mark.parametrize("view", ["summary", "shape", "diagrams", "curve", "path"])
@pytest.mark.parametrize(
    "text",
    [
        ROOF.replace('"20 m"', '"90 m"'),  # it cannot stand
        ROOF + "permanent = true\n",  # no load grows
        ROOF.replace('"10 kN/m"', "0"),
    ],
    ids=["unstable", "permanent", "unloaded"],
)
def test_a_beam_without_a_load_factor_is_told_of(view, text):
    found = asked(text, view)
    assert "faults" not in found
    assert view != "summary" or factors(found)[0] == "-"


def test_a_mechanism_is_a_fault_in_the_words_of_solve():
    text = ROOF.replace('at = "20 m"\ntype = "fork"', 'at = "20 m"\ntype = "brace"')
    with pytest.raises(rcfem.InputError) as refused:
        rcfem.solve(model_of(text))
    assert asked(text, "summary") == {"faults": [str(refused.value)]}


def test_the_path_ends_at_the_failure_in_the_units_shown():
    failure = rcfem.solve(rcfem.example("roof-beam")).failure
    found = asked(ROOF, "path", display="us")
    peak = int(re.search(r'value="(\d+)"', found["html"])[1])
    assert found["readings"][peak][0] == f"{failure.load_factor:.4g}"
    assert found["traces"][0]["x"] == pytest.approx(failure.path.lateral / 25.4)
    assert len(found["transforms"]) == len(found["readings"]) == len(failure.path.load_factor)


def test_a_stage_and_the_worst_combination_can_be_looked_at():
    lifting = rcfem.stages(rcfem.example("pitched-girder"), "lifting")
    found = asked(text_of("pitched-girder"), "summary", case="stage 0")
    assert factors(found)[0] == f"{lifting.load_factor:.4g}"
    worst, news = rcfem.combinations(rcfem.example("patterned")), []
    found = asked(text_of("patterned"), "summary", case="combination")
    assert factors(found)[0] == f"{worst.load_factor:.4g}"
    verdict = asked(text_of("patterned"), "combinations", news)["verdict"]
    assert f"{worst.load_factor:.4g}" in verdict
    assert news[-1] == {"done": len(worst.arrangements), "total": len(worst.arrangements)}


def test_a_failing_check_is_alarming():
    text = text_of("design-en1992")
    design = rcfem.check(model_of(text), "en1992")
    found = html.unescape(asked(text, "check", option="en1992")["html"])
    assert design.verdict in found
    assert design.passes
    assert "alarming" not in found
    weak = re.sub(r"diameter = 8\b", "diameter = 3", text)
    assert "alarming" in asked(weak, "check", option="en1992")["html"]


def test_no_view_has_the_users_text_as_markup():
    data = tomllib.loads(text_of("design-en1992")) | {"title": MARKUP}
    data["sections"] = {MARKUP: data["sections"].popitem()[1]}
    data["beam"]["section"] = MARKUP
    data["combinations"] = [data["combinations"][0] | {"name": MARKUP}]
    data["stages"] = [{"name": MARKUP, "hooks": {"overhang": "2 m"}}]
    for view in VIEWS:
        option = "en1992" if view == "check" else ""
        found = asked(json.dumps(data), view, option=option, case="stage 0")
        assert "html" in found, view
        assert "<img src=x" not in json.dumps(found)


def test_every_code_and_table_is_offered():
    assert set(CODES) == set(KNOWN_CODES)
    assert [each.table for each in DOWNLOADS.values() if each.table] == list(TABLES)


@pytest.mark.parametrize("option", ["calculix", "opensees", "paraview", "gmsh", "path"])
def test_an_export_is_the_file_of_the_command_line(option, tmp_path):
    found = asked(ROOF, "download", option=option)
    path = tmp_path / f"beam{found['ending']}"
    rcfem.export(rcfem.example("roof-beam"), path, table=DOWNLOADS[option].table)
    assert base64.b64decode(found["content"]) == path.read_bytes()
    assert ("N-mm" in found["notes"][-1]) == (option not in ("calculix", "opensees"))
