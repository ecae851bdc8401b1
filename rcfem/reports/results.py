"""The tables of results in a report."""

from collections.abc import Iterator

from rcfem.analysis.response import response
from rcfem.comparison.compare import compare
from rcfem.comparison.results import NAMES, Comparison
from rcfem.display.combinations import arrangement_rows, span_words
from rcfem.display.comparison import deflection_rows, rule_rows, working_words
from rcfem.display.prestress import CAPTION, SECONDARY, prestress_rows
from rcfem.display.stages import (
    LOAD_FACTOR,
    MAST_LENGTHS,
    SAFETY_FACTOR,
    STRESSES,
    mast_rows,
    need_rows,
    stage_rows,
    stress_rows,
)
from rcfem.display.summary import (
    UPPER_BOUND,
    extreme_rows,
    load_factor_rows,
    reaction_rows,
)
from rcfem.display.text import Row
from rcfem.display.units import Display
from rcfem.errors import ConvergenceError
from rcfem.methods.scope import has_axial_load
from rcfem.precast.stages import Stages
from rcfem.reports.blocks import Block, Paragraph, table
from rcfem.reports.findings import Case, Findings
from rcfem.results import Response, Solution
from rcfem.studies.combinations import Combinations


def stage_blocks(staged: Stages, display: Display) -> Iterator[Block]:
    yield table("Stages, by finite elements", stage_rows(staged))
    yield Paragraph(LOAD_FACTOR)
    if by_hand := mast_rows(staged.stages, display):
        yield table("Mast's safety factors", by_hand, head=2)
        yield Paragraph(f"{SAFETY_FACTOR} {MAST_LENGTHS}")
    if stresses := stress_rows(staged.stages, display):
        yield table("Stresses in the concrete", stresses, head=2)
        yield table("What the stresses need", need_rows(staged.stages, display), head=2)
        yield Paragraph(STRESSES)


def combination_blocks(combined: Combinations, display: Display) -> Iterator[Block]:
    yield table("Load factors on the factored variable loads", arrangement_rows(combined))
    if spans := span_words(combined, display):
        yield Paragraph(spans)


def verdict_blocks(found: Findings, display: Display) -> Iterator[Block]:
    """The load factors from which the verdict follows."""
    if found.stages:
        yield from stage_blocks(found.stages, display)
    if found.combinations:
        yield from combination_blocks(found.combinations, display)
    if solution := found.worst.solution:
        rows = [("", "load factor", ""), *load_factor_rows(solution, display)]
        yield table(found.worst.name and f"Under {found.worst.name}", rows)
        if solution.buckling.load_factor:
            yield Paragraph(UPPER_BOUND)


def _state(when: str, state: Response, display: Display) -> Iterator[Block]:
    yield table(f"Second-order movements and forces {when}", extreme_rows(state, display))
    yield table(f"What the supports exert {when}", reaction_rows(state, display), head=2)


def result_blocks(
    case: Case, solution: Solution, elements: int | None, display: Display
) -> Iterator[Block]:
    if solution.prestress:
        yield table(CAPTION, prestress_rows(solution.prestress, display), head=3)
        yield Paragraph(SECONDARY)
    if solution.failure and solution.failure.response:
        yield from _state("at failure", solution.failure.response, display)
    elif not solution.failure and case.factor > 1:
        try:
            yield from _state("at load factor 1", response(case.model, 1.0, elements), display)
        except ConvergenceError as error:
            yield Paragraph(display.sentence(str(error)), "No second-order response.")


def comparison_of(case: Case) -> Comparison | None:
    """The hand methods, for a beam that one of them might cover."""
    if case.solution is None:
        return None
    return compare(case.model) if case.solution.flexure or has_axial_load(case.model) else None


def hand_blocks(comparison: Comparison, display: Display) -> Iterator[Block]:
    others = [e for e in comparison.estimates if e.method not in ("failure", "straight")]
    if ran := [estimate for estimate in others if estimate.cause]:
        rows: list[Row] = [("", "load factor", "by", "buckling", "flexure")]
        rows += [(NAMES[e.method], e.load_factor, e.cause, e.buckling, e.flexure) for e in ran]
        yield table("Published methods. They are for a straight beam, and give no capacity", rows)
    for e in ran:
        remark, working = display.sentence(e.remark), working_words(e, display)
        if words := " ".join(filter(None, (remark, working and f"Working: {working}."))):
            yield Paragraph(words, f"{NAMES[e.method]}.")
    if rows := rule_rows(comparison, display):
        yield table("Limits of slenderness", rows)
    if rows := deflection_rows(comparison, display):
        caption = display.heading("Greatest deflection at load factor 1", "size")
        yield table(f"{caption}; by hand, uncracked", rows)
    if refused := [NAMES[estimate.method] for estimate in others if not estimate.cause]:
        words = f"{'; '.join(refused)}. The command rcfem compare gives the reasons."
        yield Paragraph(words, "Outside their scope:")
