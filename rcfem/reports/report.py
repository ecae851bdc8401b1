"""The calculation report: the analyses of a model, with all that they rest on."""

import os
from collections.abc import Iterator
from pathlib import Path

from rcfem import limits
from rcfem.analysis.buckling import check_count
from rcfem.codes.check import check
from rcfem.comparison.results import Comparison
from rcfem.cores.pool import Progress
from rcfem.display.units import Display
from rcfem.errors import ConvergenceError
from rcfem.model.model import Model
from rcfem.model.values import values_used
from rcfem.reports import figures
from rcfem.reports.beam import beam_chapter
from rcfem.reports.blocks import Chapter, Paragraph
from rcfem.reports.defaults import assumptions_chapter, stage_values_table
from rcfem.reports.design import design_page
from rcfem.reports.findings import Findings, findings
from rcfem.reports.inputs import input_tables, inputs_chapter
from rcfem.reports.methods import method_paragraphs
from rcfem.reports.page import check_page, fingerprint_of, input_text, render_page, write_page
from rcfem.reports.results import comparison_of, hand_blocks, result_blocks, verdict_blocks


def report(
    model: Model,
    path: str | os.PathLike[str],
    *,
    modes: int = 1,
    elements: int | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
    display: str | None = None,
    source: str | None = None,
    code: str | None = None,
) -> Path:
    """Analyse the model, with any stages and combinations, and write its report as HTML.

    If a stage or a combination does not converge, the report is written and says so, and then
    ConvergenceError is raised. `progress` is that of `stages` and `combinations`.
    `display` is "si", "us" or "model". `source` is the text of the model's file, for the
    appendix, which otherwise has the model as JSON. With a `code`, it is the report of `check`.
    """
    shown = Display.for_model(model, display)
    check_count("modes", modes, limits.MODES)
    target = check_page(path, overwrite)
    if code is not None:
        design = check(model, code, elements, progress)
        write_page(target, design_page(model, design, elements, shown, source), overwrite)
        return target
    found = findings(model, modes, elements, progress)
    write_page(target, _page(model, found, elements, shown, source), overwrite)
    if not found.converged:
        raise ConvergenceError(f"{found.verdicts[0]} The report {target} shows which analyses.")
    return target


def _page(
    model: Model, found: Findings, elements: int | None, display: Display, source: str | None
) -> str:
    comparison = comparison_of(found.worst)
    warnings = found.warnings
    if comparison and found.worst.solution:
        warnings = warnings + [
            text for text in comparison.warnings if text not in found.worst.solution.warnings
        ]
    values = found.stages.values if found.stages else values_used(model)
    return render_page(
        model.title,
        [*display.sentences(found.verdicts), display.materials(values)],
        verdict_blocks(found, display),
        _chapters(model, found, comparison, elements, display),
        display.sentences(warnings),
        input_text(model, source),
        subtitle="Calculation of lateral stability and failure load",
        alarming=found.alarming,
        fingerprint=fingerprint_of(model),
    )


def _chapters(
    model: Model,
    found: Findings,
    comparison: Comparison | None,
    elements: int | None,
    display: Display,
) -> Iterator[Chapter]:
    worst, solution = found.worst, found.worst.solution
    yield beam_chapter(model, display)
    yield inputs_chapter(model, display)
    assumptions = assumptions_chapter(model, display)
    if found.stages:
        staged = {stage.name: Model.from_dict(stage.model) for stage in found.stages.stages}
        assumptions.blocks.extend(filter(None, [stage_values_table(model, staged, display)]))
    yield assumptions
    yield Chapter("Hooks and seats", [*figures.rigging_pictures(model, display)])
    asked = (
        [] if elements is None else [Paragraph(f"{elements:,} elements were asked for.", "Mesh.")]
    )
    yield Chapter("Methods", [*method_paragraphs(worst.model, solution), *asked])
    if worst.name:
        words = f"The chapters that follow are for {worst.name}, which was analysed as below."
        drawing = figures.picture("beam", worst.model, None, display)
        keys = ("supports", "restraints", "loads")
        parts = input_tables(worst.model, display, keys, " as analysed")
        yield Chapter("The worst case", [Paragraph(words), drawing, *parts])
    if solution:
        yield Chapter("Results", [*result_blocks(worst, solution, elements, display)])
        yield Chapter("Hand methods", [*hand_blocks(comparison, display)] if comparison else [])
        yield Chapter("Figures", [*figures.result_pictures(worst.model, solution, display)])
