"""The report of a code check, for the engineer who must sign it."""

from collections.abc import Iterator, Sequence
from functools import partial

from rcfem.codes.results import KINDS, MAST, STABILITY, Check, Design, Line, worst_of
from rcfem.display.design import READING, amounts, check_rows, leading, utilisation_words
from rcfem.display.text import Row
from rcfem.display.units import Display
from rcfem.errors import quote
from rcfem.model.model import Model
from rcfem.plot.utilisations import design_force, utilisation
from rcfem.reports import figures
from rcfem.reports.beam import beam_chapter
from rcfem.reports.blocks import Block, Chapter, Items, Paragraph, Picture, Table, Working, table
from rcfem.reports.defaults import assumptions_chapter
from rcfem.reports.inputs import inputs_chapter
from rcfem.reports.page import fingerprint_of, input_text, render_page

_MOST_CASES = 60  # that are listed one by one
_WORKED = (
    "The worst check of each kind follows, at the section and in the case where it is worst. The "
    "program makes each line from the same expression that gives its result. The units are those "
    "of the code's formulas, and a constant in a formula may rest on them: {units}."
)
_SIGNATURES = Table(
    "",
    [["", "name", "date", "signature"]],
    [["Prepared by", "", "", ""], ["Checked by", "", "", ""]],
    [False] * 4,
    (16, 34, 20, 30),
)
_HEADINGS = {"strut": "struts", "stress": "stresses", MAST: "Mast", "bearing": "bearings"}
_FORMULA_UNITS = {"EN": "N, mm and MPa", "ACI": "lb, in and psi"}


def design_page(
    model: Model, design: Design, elements: int | None, display: Display, source: str | None
) -> str:
    return render_page(
        model.title,
        [design.verdict, *_governing(design, display)],
        [
            check_table("The worst check of each kind", leading(design), display),
            Paragraph(READING),
            _SIGNATURES,
        ],
        _chapters(model, design, elements, display),
        display.sentences(design.warnings),
        input_text(model, source),
        subtitle=f"Design check to {design.code}",
        alarming=not design.passes,
        fingerprint=fingerprint_of(model),
    )


def _governing(design: Design, display: Display) -> Iterator[str]:
    if check := design.governing:
        demand, resistance = amounts(check, display)
        words = f"a demand of {demand} against a resistance of {resistance}"
        if check.kind == STABILITY and check.quantity == "number":
            words = f"failure at {resistance} times its design loads"
        elif check.kind == MAST:
            words = f"a safety factor of {resistance}, where {demand} is required"
        yield f"“{check.name}” ({check.clause}) governs{_place(check, display)}, with {words}."
    if unmade := sum(check.utilisation is None for check in design.checks):
        yield f"Of {len(design.checks)} checks, {unmade} could not be made."
    yield "The verdict does not cover what the chapter “Not checked” lists."


def _place(check: Check, display: Display) -> str:
    return "" if check.at is None else f" at {display.amount(check.at, 'position')}"


def check_table(caption: str, checks: Sequence[Check], display: Display) -> Table:
    found = table(caption, check_rows(checks, display))
    return found._replace(figures=[False] * 3 + [True] * 4 + [False], wide=True)


def _chapters(
    model: Model, design: Design, elements: int | None, display: Display
) -> Iterator[Chapter]:
    beam = beam_chapter(model, display)
    beam.blocks.extend(figures.rigging_pictures(model, display))
    yield beam
    yield inputs_chapter(model, display)
    asked = [f"{elements:,} elements were asked for."] if elements else []
    assumptions = assumptions_chapter(model, display, for_check=True)
    assumptions.blocks.insert(0, Items(display.sentences([*design.assumptions, *asked])))
    yield assumptions
    yield Chapter(
        "Design values of the materials",
        [
            Working(f"Material {quote(name, 200)}", lines)
            for name, lines in design.materials.items()
        ],
    )
    picture = utilisation_picture(model, design, display)
    forces = [
        figures.picture_of(partial(design_force, model, design, force, display))
        for force in ("moment", "shear") * bool(design.along.utilisation)
    ]
    yield Chapter("Forces and utilisations", [*forces, picture, *cases_table(design)])
    yield Chapter("The governing checks in full", [*_worked(design, display)])
    yield Chapter("Not checked", [Items([f"{t}." for t in display.sentences(design.not_checked)])])
    yield Chapter("Sources of the formulas", [*_sources(design)])


def utilisation_picture(model: Model, design: Design, display: Display) -> Picture:
    draw = partial(utilisation, model, design, display=display.system)
    return figures.picture_of(lambda ax: draw(ax=ax), (figures.WIDE[0], 2.8))


def cases_table(design: Design) -> Iterator[Block]:
    cases: dict[str, list[Check]] = {}
    for check in design.checks:
        cases.setdefault(check.case, []).append(check)
    if len(cases) < 2:
        return
    kinds = [kind for kind in KINDS if any(check.kind == kind for check in design.checks)]

    def worst(checks: Sequence[Check]) -> float:
        return max(float("inf") if c.utilisation is None else c.utilisation for c in checks)

    def cell(checks: Sequence[Check], kind: str) -> str:
        its = [check for check in checks if check.kind == kind]
        return utilisation_words(max(its, key=lambda check: worst([check]))) if its else "-"

    listed = set(sorted(cases, key=lambda name: -worst(cases[name]))[:_MOST_CASES])
    rows: list[Row] = [
        (name, *(cell(checks, kind) for kind in kinds))
        for name, checks in cases.items()
        if name in listed
    ]
    caption = (
        "Each case" if len(rows) == len(cases) else f"The worst {len(rows)} of {len(cases)} cases"
    )
    found = table(caption, [("case", *(_HEADINGS.get(kind, kind) for kind in kinds)), *rows])
    yield found._replace(figures=[False] + [True] * len(kinds), wide=True)


def _worked(design: Design, display: Display) -> Iterator[Block]:
    yield Paragraph(_WORKED.format(units=_FORMULA_UNITS[design.code.split()[0]]))
    worst = [worst_of([check for check in design.checks if check.kind == kind]) for kind in KINDS]
    checks = [check for check in design.checks if check.working or check in worst]
    for check in sorted(checks, key=lambda each: -(each.utilisation or 0.0)):
        demand, resistance = amounts(check, display)
        outcome = "passes" if check.passes else "fails"
        yield Working(
            f"{check.name} ({check.clause})",
            check.working,
            f"Under {quote(check.case, 200)}{_place(check, display)}. "
            + display.sentence(check.note),
            f"Utilisation: {demand} / {resistance} = {utilisation_words(check)}. It {outcome}.",
        )


def _sources(design: Design) -> Iterator[Block]:
    lines: list[Line] = [line for check in design.checks for line in check.working]
    lines += [line for its in design.materials.values() for line in its]
    clauses: dict[str, dict[str, None]] = {}
    for line in lines:
        if line.checked:
            clauses.setdefault(line.checked, {})[line.clause] = None
    yield Paragraph(
        "The formulas were not copied from the standard. Each was checked against the open source "
        "below, so compare them with your own copy and its national choices."
    )
    rows = [(source, "; ".join(sorted(its))) for source, its in clauses.items()]
    found = table("", [("checked against", "clauses"), *rows])
    yield found._replace(widths=(45, 55), figures=[False] * 2)
