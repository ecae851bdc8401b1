"""Every stage of a precast member, and the one that governs."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from rcfem import results
from rcfem.analysis.buckling import buckling
from rcfem.analysis.member.member import Member
from rcfem.analysis.response import response
from rcfem.analysis.solve import governing_factor, solve
from rcfem.cores.pool import Pool, Progress, pool_of
from rcfem.errors import ConvergenceError, MechanismError, quote
from rcfem.model.checks import solids_of
from rcfem.model.loads import weight_grows
from rcfem.model.model import Model
from rcfem.model.plausibility import doubts
from rcfem.model.precast_doubts import stage_doubts
from rcfem.model.stages import Stage
from rcfem.model.values import values_used
from rcfem.precast.cases import Case, all_stages, blaming, case_model, cases_of, stage_named
from rcfem.precast.girder import Girder
from rcfem.precast.hand import Mast, Rolling, least_factors, why_no_mast
from rcfem.precast.limits import limits_of
from rcfem.precast.stresses import Stresses, Stressing, stresses_of, stressing_of
from rcfem.precast.words import mast_words, rigging_words, stress_words
from rcfem.results import Response, Result, Solution

NOT_CONVERGED = "not converged"
_LOW_HOOKS = "it rolls over, since its centre of mass is not below the line of its supports"
_SOFT_SEATS = "its seats are too soft to hold it upright"
_ROLLS = {"rollover": "it tips off its seats", "instability": "it rolls over or buckles sideways"}


@dataclass(frozen=True, eq=False)
class CaseResult(Result):
    """One analysis of a stage. `load_factor` is None unless `status` is "found"."""

    name: str
    load_factor: float | None
    status: str
    cause: str | None = None
    first_cracking: float | None = None


@dataclass(frozen=True, eq=False)
class StageResult(Result):
    """A stage under its worst `case`, of which `model` is the ordinary model.

    An unstable stage has no load factor and no `solution`.
    """

    name: str
    verdict: str
    values: str
    load_factor: float | None
    status: str
    cause: str | None
    first_cracking: float | None
    case: str
    cases: tuple[CaseResult, ...]
    mast: Mast | None
    solution: Solution | None = field(repr=False)
    model: dict[str, Any] = field(repr=False)
    warnings: tuple[str, ...]
    stresses: Stresses | None = None
    rigging: str | None = None


@dataclass(frozen=True, eq=False)
class Stages(Result):
    """What `rcfem stages` finds. While a stage that did not converge might govern, none does."""

    title: str
    units: str
    verdict: str
    values: str
    governing: str | None
    load_factor: float | None
    status: str
    stages: tuple[StageResult, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Tried:
    """A case with what came of it. `factor` is kept for ranking even if the case is unstable."""

    result: CaseResult
    model: Model
    words: str
    factor: float
    solution: Solution | None = None
    state: Response | None = None  # at load factor 1, if the stresses are taken from that


class ByHand(NamedTuple):
    """Mast's factors, and the stresses at his tilt."""

    mast: Mast
    stresses: Stresses | None


def stages(
    model: Model,
    only: str | None = None,
    elements: int | None = None,
    progress: Progress | None = None,
    workers: int | Pool | None = None,
) -> Stages:
    """Solve each stage, or `only` the one of that name, and find the lowest load factor.

    `progress` is called with the number of stages that are done, and their total. They run on
    all cores, unless there is a number of `workers` (1 is this process alone).
    """
    chosen = all_stages(model) if only is None else (stage_named(model, only),)
    found: list[StageResult] = []
    with pool_of(workers) as pool:
        for result, _ in run_stages(model, chosen, elements, pool):
            found.append(result)
            if progress:
                progress(len(found), len(chosen))
    worst = min(found, key=_rank)
    values = "; ".join(dict.fromkeys(stage.values for stage in found))
    return Stages(
        title=model.title,
        units=model.units,
        verdict=_verdict(worst, found),
        values=values,
        governing=None if worst.status in (NOT_CONVERGED, results.NONE) else worst.name,
        load_factor=worst.load_factor,
        status=worst.status,
        stages=tuple(found),
        warnings=tuple(_warnings(model, found, only is None)),
    )


def worst_stage(result: Stages) -> StageResult:
    """The one that governs, or else the first with the status of the whole."""
    return next(
        stage
        for stage in result.stages
        if stage.status == result.status and result.governing in (None, stage.name)
    )


def _rank(result: CaseResult | StageResult) -> float:
    """What cannot stand comes first, and then what is not known, which may lie just above 0."""
    order = {results.UNSTABLE: -2.0, results.PERMANENT: -1.0, NOT_CONVERGED: math.ulp(0.0)}
    return order.get(result.status, math.inf if result.load_factor is None else result.load_factor)


def run_stages(
    model: Model, chosen: Sequence[Stage], elements: int | None, pool: Pool
) -> Iterator[tuple[StageResult, list[Tried]]]:
    """Each stage's result, and its cases. Every case is a job, and so is each hand check."""
    jobs: list[list[Callable[[], Any]]] = [
        [
            *(partial(_try, model, stage, case, elements) for case in cases_of(model, stage)),
            partial(by_hand, model, stage),
        ]
        for stage in chosen
    ]
    with pool.sharing(chain(*jobs), sum(map(len, jobs))) as done:
        for stage in chosen:  # a fault in the last stage should not wait for the others' analyses
            with blaming(model, stage):
                case_model(model, stage, cases_of(model, stage)[0])
        for stage, its_jobs in zip(chosen, jobs, strict=True):
            with blaming(model, stage):
                *tried, hand = islice(done, len(its_jobs))
                result = _stage_result(model, stage, tried, hand)
            yield result, tried


def by_hand(model: Model, stage: Stage) -> ByHand | None:
    """None where Mast's method does not apply."""
    if not _has_mast(model, stage):
        return None
    rolling = Rolling(model, stage)
    cases = [case.stressing for case in rolling.cases or ()]
    return ByHand(least_factors(rolling), _judged(model, stage, rolling.girder, cases))


def _try(staged: Model, stage: Stage, case: Case, elements: int | None) -> Tried:
    name, model = case.name, case_model(staged, stage, case)

    def unstable(words: str, cause: str = "instability", factor: float = 0.0) -> Tried:
        result = CaseResult(name, None, results.UNSTABLE, cause)
        return Tried(result, model, f"The girder is unstable: {words}.", factor)

    weighed = weight_grows(model.loads)
    try:
        solution = solve(model, elements=elements)
    except MechanismError as error:
        if "unstable" not in str(error):  # a support is missing, which is a fault in the input
            raise
        return unstable(_LOW_HOOKS)
    except ConvergenceError as error:
        if weighed and (bound := _upper_bound(model, elements)) < 1:
            return unstable(f"{_ROLLS['instability']} under these loads", factor=bound)
        return Tried(CaseResult(name, None, NOT_CONVERGED), model, str(error), math.nan)
    failure, factor = solution.failure, governing_factor(solution)
    status = (failure or solution.buckling).status
    cause = failure.cause if failure else "instability" if status != results.NONE else None
    if status == results.UNSTABLE and stage.seats and solution.buckling.status == status:
        return unstable(_SOFT_SEATS)
    if cause in _ROLLS and (status == results.UNSTABLE or (weighed and factor < 1)):
        under = "these loads" if weighed else "its permanent loads"
        return unstable(f"{_ROLLS[cause]} under {under}", cause, factor)
    if failure is None and factor > 1 and _tips(model, elements):
        return unstable(f"{_ROLLS['rollover']} under these loads", "rollover")
    words = solution.verdict.replace("The beam", "The girder")
    if stage.handled:
        words = words.replace("its variable loads", "its loads, own weight included")
        words = words.replace("its permanent loads", "its prestress")
    load_factor = factor if status == results.FOUND else None
    cracking = failure.first_cracking if failure else None
    result = CaseResult(name, load_factor, status, cause, cracking)
    state = _at_full_load(model) if factor > 1 and not _has_mast(staged, stage) else None
    return Tried(result, model, words, factor, solution, state)


def _has_mast(model: Model, stage: Stage) -> bool:
    return stage.handled and not why_no_mast(model, stage)


def _at_full_load(model: Model) -> Response | None:
    """None if there is no such state, or if a section of rigidities leaves it without stresses."""
    assert model.beam is not None
    try:
        return response(model) if solids_of(model.beam, model.sections) else None
    except ConvergenceError:
        return None


def _upper_bound(model: Model, elements: int | None) -> float:
    """The straight girder's buckling load, which may settle a case that did not converge."""
    try:
        straight = buckling(model, elements=elements)
    except ConvergenceError:
        return math.inf
    if straight.status == results.UNSTABLE:
        return 0.0
    return math.inf if straight.load_factor is None else straight.load_factor


def _tips(model: Model, elements: int | None) -> bool:
    """Whether an elastic girder that does not buckle leaves its bearings at load factor 1."""
    try:
        if any(support.bearing_width or support.pad for support in model.supports):
            response(model, 1.0, elements)
    except ConvergenceError:
        return True
    return False


def _stage_result(
    model: Model, stage: Stage, tried: Sequence[Tried], hand: ByHand | None
) -> StageResult:
    worst = min(tried, key=lambda each: _rank(each.result))
    reason = why_no_mast(model, stage)
    mast, stresses = hand or (
        None,
        _by_elements(model, stage, [(each.model, each.state) for each in tried]),
    )
    warnings = [*stage_doubts(model, stage), *doubts(worst.model)]
    warnings += [text for each in tried if each.solution for text in each.solution.warnings]
    if worst.solution and worst.solution.failure is None:
        warnings.append(
            "The girder is elastic, so its load factor is that at which it would buckle if it were "
            "straight. Sweep, tolerance, wind and the width of the seats do not lower it."
        )
    if stage.handled and reason:
        warnings.append(f"Mast's method is left out, since {reason}.")
    if mast and mast.cracking == 0:
        warnings.append(
            "Mast's method finds the girder cracked before it can roll. It assumes a girder that "
            "is not, so its other factors are too high. Rely on the finite elements."
        )
    if stresses is None and model.strands:
        warnings.append("The stresses are not given, since there is no state under these loads.")
    if stage.hooks and stage.hooks.continuous:
        warnings.append(
            "Under a rigid spreader the hooks' forces depend on the lengths of the cables. These "
            "are taken to be adjusted to the camber, so that all come tight together."
        )
    if (
        stage.handled
        and stage.post_tensioned is None
        and any(r.post_tensioned for r in model.strands)
    ):
        warnings.append(
            "The post-tensioned tendons are taken to be stressed and grouted already. Give "
            "post_tensioned = false if they are not, or true to confirm it."
        )
    if stage.seats and stage.seats.width is None and not stage.seats.pad:
        warnings.append("The seats have no width, so tipping off them is not checked.")
    cracks = [t.result.first_cracking for t in tried if t.result.first_cracking is not None]
    case = worst.result
    cracking = min(cracks) if cracks and case.load_factor is not None else None
    if stage.handled and model.strands and cracking is not None and cracking < 1:
        warnings.append("The finite elements find the girder cracked under the loads as given.")
    return StageResult(
        name=stage.name,
        verdict=worst.words + (f" That is with {case.name}." if case.name else ""),
        values=values_used(worst.model),
        load_factor=case.load_factor,
        status=case.status,
        cause=case.cause,
        first_cracking=cracking,
        case=case.name,
        cases=tuple(each.result for each in tried),
        mast=mast,
        solution=worst.solution,
        model=worst.model.to_dict(),
        warnings=tuple(dict.fromkeys(warnings)),
        stresses=stresses,
        rigging=rigging_words(stage) if stage.hooks else None,
    )


def stresses_by_elements(model: Model, stage: Stage) -> Stresses | None:
    """Those of a stage to which Mast's method does not apply. None if a case has no equilibrium."""
    models = [case_model(model, stage, case) for case in cases_of(model, stage)]
    return _by_elements(model, stage, [(each, _at_full_load(each)) for each in models])


def _by_elements(
    model: Model, stage: Stage, states: Sequence[tuple[Model, Response | None]]
) -> Stresses | None:
    if not all(state for _, state in states):
        return None
    girder = Girder(Member(states[0][0]))
    cases = [stressing_of(girder, state, its_model) for its_model, state in states if state]
    return _judged(model, stage, girder, cases)


def _judged(
    model: Model, stage: Stage, girder: Girder, cases: Sequence[Stressing]
) -> Stresses | None:
    """The stresses of a girder without strands are judged only if the stage gives limits."""
    judged = girder.member.concrete and (model.strands or stage.stress_limits is not None)
    limits = limits_of(model, stage) if judged else None
    return stresses_of(girder, cases, limits) if cases else None


def _verdict(worst: StageResult, found: Sequence[StageResult]) -> str:
    name = quote(worst.name, 200)
    if worst.status == NOT_CONVERGED:
        parts = [f"No answer: the stage {name} did not converge, and it may govern."]
    elif worst.status == results.NONE:
        parts = ["No stage fails under any multiple of its loads."]
    else:
        parts = [f"The stage {name} {'governs' if len(found) > 1 else 'alone was run'}."]
        parts.append(worst.verdict)
    for stage in found:
        name = quote(stage.name, 200)
        if stage is not worst and _rank(stage) < 1:
            how = {results.UNSTABLE: "is unstable too", NOT_CONVERGED: "did not converge"}
            parts.append(f"The stage {name} {how.get(stage.status, 'fails too')}.")
        if (words := mast_words(stage.mast)) and stage.status != results.UNSTABLE:
            parts.append(f"By Mast's method, {name} {words}.")
        if words := stress_words(stage.stresses):
            parts.append(f"In {name}, {words}.")
    return " ".join(parts)


def _warnings(model: Model, found: Sequence[StageResult], whole: bool) -> Iterator[str]:
    final = any(not s.handled and s.supports is None and s.loads is None for s in model.stages)
    if whole and model.supports and model.loads and not final:
        yield (
            "No stage has the file's own supports and loads. To count that final state, add a "
            "stage with a name alone."
        )
    if model.combinations:
        yield "The file's combinations are left out. Run `rcfem combinations` for those."
    counts = Counter(text for stage in found for text in stage.warnings)
    for text, count in counts.items():
        names = ", ".join(quote(stage.name) for stage in found if text in stage.warnings)
        yield text if count == len(found) else f"In {names}: {text}"
