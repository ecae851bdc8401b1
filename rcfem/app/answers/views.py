"""The results in words, tables and pictures. They are the report's own, wherever it has them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import rcfem
from rcfem.analysis.solve import governing_factor
from rcfem.analysis.straight.advice import AS_LISTED_ALONE
from rcfem.app.answers.subject import Question, Subject, Tell, counting, subject_of
from rcfem.app.drawing.elevation import Detail, elevation
from rcfem.app.drawing.sketch import Sketch
from rcfem.app.rendering import render
from rcfem.display.design import READING, leading
from rcfem.display.stages import rigging_paragraphs
from rcfem.display.summary import (
    FACTOR_NAMES,
    load_factor_rows,
    reaction_rows,
    solution_notes,
)
from rcfem.display.text import number
from rcfem.display.units import Display
from rcfem.plot import sheet
from rcfem.precast.stages import Stages
from rcfem.reports import figures
from rcfem.reports.blocks import Block, Items, Paragraph, table
from rcfem.reports.design import cases_table, check_table, utilisation_picture
from rcfem.reports.findings import is_alarming
from rcfem.reports.results import combination_blocks, stage_blocks
from rcfem.results import Solution
from rcfem.studies.combinations import Combinations

Answer = dict[str, Any]

_ALONG = ("moment", "rigidities", "mode", "deflection", *sheet.OF_PRESTRESS)
_ELASTIC = "an elastic beam has no strength"
_CASE_WIDTH = 560.0  # pixels, for the drawing of a stage or a combination
_NO_SOLUTION = "There is no solved beam to show. The verdict above says why."


class Factor(NamedTuple):
    name: str
    figure: str
    remark: str
    decisive: bool  # whether the verdict rests on it


def page_of(blocks: Iterable[Block], verdict: str = "", alarming: bool = False) -> str:
    return render("results", "view", list(blocks), verdict, alarming)


def nothing(reason: str = _NO_SOLUTION) -> Answer:
    return {"html": page_of([Paragraph(reason)])}


def summary(question: Question, _: Tell) -> Answer:
    """The three load factors and the warnings."""
    subject = subject_of(question)
    display, solution = question.shown(subject.model), subject.solution
    drawing = None
    if subject.words:
        drawing = elevation(Sketch.of(subject.model), display, _CASE_WIDTH, Detail.WORDS)
    html = render(
        "results",
        "summary",
        case=subject.words,
        drawing=drawing,
        leaves_out=[key for key in ("stages", "combinations") if getattr(subject.model, key)],
        words=display.sentence(subject.verdict),
        alarming=solution is None or governing_factor(solution) < 1,
        factors=_factors(solution, display) if solution else [],
        materials=display.materials(solution.values) if solution else "",
        warnings=display.sentences(w for w in subject.warnings if w != AS_LISTED_ALONE),
        details=_details(solution, display) if solution else [],
    )
    return {"html": html}


def _factors(solution: Solution, display: Display) -> list[Factor]:
    rows = {row[0]: row[1:] for row in load_factor_rows(solution, display)}
    decisive, factors = next(name for name in FACTOR_NAMES if name in rows), []
    for name in FACTOR_NAMES:
        factor, remark = rows.get(name, (None, _ELASTIC))
        figure = number(None if factor is None else float(factor))
        factors.append(Factor(name, figure, str(remark), name == decisive))
    return factors


def _details(solution: Solution, display: Display) -> list[Block]:
    blocks: list[Block] = [
        table("", [("", "load factor", ""), *load_factor_rows(solution, display)]),
        Paragraph(solution_notes(solution, display)),
    ]
    if state := solution.failure and solution.failure.response:
        blocks.append(table("What the supports exert at failure", reaction_rows(state, display), 2))
    return blocks


def _pictures(subject: Subject, display: Display, kinds: Iterable[str]) -> list[Block]:
    assert subject.solution is not None
    drawable = sheet.available(subject.model, subject.solution)
    return [
        figures.picture(kind, subject.model, subject.solution, display)
        for kind in kinds
        if kind in drawable
    ]


def diagrams(question: Question, _: Tell) -> Answer:
    if (subject := subject_of(question)).solution is None:
        return nothing()
    pictures = _pictures(subject, question.shown(subject.model), _ALONG)
    return {"html": page_of(pictures)} if pictures else nothing()


def shape_picture(question: Question, _: Tell) -> Answer:
    """For a browser that cannot draw in three dimensions."""
    if (subject := subject_of(question)).solution is None:
        return nothing()
    fixed = Paragraph("This browser has no WebGL, so the picture cannot be turned.")
    pictures = _pictures(subject, question.shown(subject.model), ["mode-3d"])
    return {"html": page_of([*pictures, fixed])} if pictures else nothing()


def curve(question: Question, _: Tell) -> Answer:
    """Of the section that is named, or else of the one that is bent most."""
    model = question.model()
    display, options = question.shown(model), dict[str, str | float]()
    if question.option:
        options["name"] = question.option
    elif model.beam and (subject := subject_of(question)).solution:
        model, options = subject.model, sheet.section_options(subject.model, subject.solution)
    kinds = ("moment-curvature", "section")
    return {"html": page_of(figures.picture(k, model, None, display, **options) for k in kinds)}


def _warnings(warnings: Iterable[str], display: Display) -> list[Block]:
    texts = display.sentences(warnings)
    return [Paragraph("", "Warnings"), Items(texts)] if texts else []


def check(question: Question, tell: Tell) -> Answer:
    model = question.model()
    design = rcfem.check(model, question.option, progress=counting(tell))
    display = question.shown(model)
    failing = [each for each in leading(design) if each.note and not each.passes]
    blocks = [
        check_table("The worst check of each kind", leading(design), display),
        *(Paragraph(display.sentence(each.note), f"{each.name}:") for each in failing),
        Paragraph(READING),
        *_warnings(design.warnings, display),
        utilisation_picture(model, design, display),
        *cases_table(design),
        Paragraph("", "Not checked"),
        Items([f"{text}." for text in display.sentences(design.not_checked)]),
    ]
    return {"html": page_of(blocks, design.verdict, not design.passes)}


def _with_verdict(blocks: list[Block], found: Stages | Combinations, display: Display) -> Answer:
    """The verdict and the warnings stand by the load factors too, since they may be worse."""
    verdict, alarming = display.sentence(found.verdict), is_alarming(found)
    blocks = [*blocks, Paragraph(display.materials(found.values))]
    figure, warnings = number(found.load_factor), display.sentences(found.warnings)
    return {
        "html": page_of(
            [blocks[0], *_warnings(found.warnings, display), *blocks[1:]], verdict, alarming
        ),
        "verdict": render("results", "beside", figure, verdict, alarming, warnings),
    }


def stages(question: Question, tell: Tell) -> Answer:
    model = question.model()
    found, display = rcfem.stages(model, progress=counting(tell)), question.shown(model)
    blocks = [*stage_blocks(found, display), *map(Paragraph, rigging_paragraphs(found.stages))]
    blocks += figures.rigging_pictures(model, display)
    return _with_verdict(blocks, found, display)


def combinations(question: Question, tell: Tell) -> Answer:
    model = question.model()
    found, display = rcfem.combinations(model, progress=counting(tell)), question.shown(model)
    return _with_verdict([*combination_blocks(found, display)], found, display)
