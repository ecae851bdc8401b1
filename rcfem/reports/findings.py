"""The analyses that a report rests on, and the loads that govern."""

from typing import NamedTuple

from rcfem import results
from rcfem.analysis.solve import governing_factor, solve
from rcfem.cores.pool import Progress
from rcfem.model.model import Model
from rcfem.precast.stages import NOT_CONVERGED, Stages, stages, worst_stage
from rcfem.precast.words import mast_words, stress_words
from rcfem.results import Solution
from rcfem.studies.combinations import Combinations, combinations


class Case(NamedTuple):
    """One ordinary model. It has no `solution` if it is unstable or did not converge."""

    name: str  # empty for the model as it was given
    model: Model
    solution: Solution | None
    factor: float  # for ranking


class Findings(NamedTuple):
    verdicts: list[str]  # the one that governs is first
    worst: Case
    stages: Stages | None
    combinations: Combinations | None
    warnings: list[str]

    @property
    def converged(self) -> bool:
        found = (self.stages.stages if self.stages else ()) + (
            self.combinations.arrangements if self.combinations else ()
        )
        return all(each.status != NOT_CONVERGED for each in found)

    @property
    def alarming(self) -> bool:
        """Whether the beam cannot be relied on to carry its loads as they are given."""
        several = [result for result in (self.stages, self.combinations) if result]
        return self.worst.factor < 1 or any(map(is_alarming, several))


def is_alarming(result: Stages | Combinations) -> bool:
    """Whether any case fails below its loads, falls short by hand, or has no answer."""
    if isinstance(result, Combinations):
        return _rank(result) < 1 or any(a.status == NOT_CONVERGED for a in result.arrangements)
    return _rank(result) < 1 or any(
        stage.status == NOT_CONVERGED or mast_words(stage.mast) or stress_words(stage.stresses)
        for stage in result.stages
    )


def _rank(result: Stages | Combinations) -> float:
    """No answer comes before any load factor, and after a beam that cannot stand."""
    order = {results.NONE: float("inf"), NOT_CONVERGED: 1e-300}
    return order.get(result.status, result.load_factor or 0.0)


def _worst_stage(result: Stages) -> Case:
    stage = worst_stage(result)
    name = ", ".join(filter(None, (f"stage {stage.name}", stage.case)))
    return Case(name, Model.from_dict(stage.model), stage.solution, _rank(result))


def _worst_combination(model: Model, result: Combinations) -> Case:
    if result.governing is None or result.model is None:
        return Case("", model, None, _rank(result))
    loaded = Model.from_dict(result.model)
    return Case(result.governing.name, loaded, result.solution, _rank(result))


def findings(model: Model, modes: int, elements: int | None, progress: Progress | None) -> Findings:
    """Run the model's stages and combinations, or solve it as it stands if it has neither."""
    if not (model.stages or model.combinations):
        solution = solve(model, modes, elements)
        case = Case("", model, solution, governing_factor(solution))
        return Findings([solution.verdict], case, None, None, list(solution.warnings))
    staged = combined = None
    found: list[tuple[Stages | Combinations, Case]] = []
    if model.stages:  # each is run alone, or it would warn that the other is left out
        staged = stages(model.model_copy(update={"combinations": ()}), None, elements, progress)
        found.append((staged, _worst_stage(staged)))
    if model.combinations:
        combined = combinations(model.model_copy(update={"stages": ()}), elements, progress)
        found.append((combined, _worst_combination(model, combined)))
    found.sort(key=lambda pair: pair[1].factor)
    worst, verdicts = found[0][1], [result.verdict for result, _ in found]
    if len(found) > 1:
        others = "stages" if found[1][0] is staged else "combinations"
        verdicts[1] = f"Among the {others} alone: {verdicts[1]}"
    if worst.solution and modes > 1:
        worst = worst._replace(solution=solve(worst.model, modes, elements))
    warnings = [text for result, _ in found for text in result.warnings]
    return Findings(verdicts, worst, staged, combined, list(dict.fromkeys(warnings)))
