"""What the page asks of a worker, and the solved beam that its views share."""

from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple

import rcfem
from rcfem.app.text import File
from rcfem.display.units import Display
from rcfem.errors import InputError
from rcfem.model.model import Model
from rcfem.results import Solution

Tell = Callable[[dict[str, object]], None]  # sends news of a job to the page


class Question(File):
    """`case` is "" for the loads as listed, "combination", or "stage" and its index.

    `option` is the view's own choice: a section, a design code or a kind of file.
    """

    view: Literal[
        "summary",
        "shape",
        "shape-picture",
        "diagrams",
        "curve",
        "path",
        "check",
        "stages",
        "combinations",
        "download",
    ]
    case: str = ""
    option: str = ""

    def model(self) -> Model:
        return Model.from_dict(self.data())

    def shown(self, model: Model) -> Display:
        return Display.for_model(model, self.display)


class Subject(NamedTuple):
    """An ordinary model. A stage that cannot stand has a verdict, and no solution."""

    model: Model
    solution: Solution | None
    verdict: str
    warnings: tuple[str, ...]
    words: str = ""


def counting(tell: Tell) -> Callable[[int, int], None]:
    return lambda done, total: tell({"done": done, "total": total})


def subject_of(question: Question) -> Subject:
    return _solved(question.name, question.text, question.case)


@lru_cache(maxsize=4)
def _solved(name: str, text: str, case: str) -> Subject:
    model = Model.from_dict(File(name=name, text=text).data())
    if not case:
        solution = rcfem.solve(model)
        return Subject(model, solution, solution.verdict, solution.warnings)
    if case == "combination":
        found = rcfem.combinations(model)
        loaded = Model.from_dict(found.model) if found.model else model
        words = found.governing.name if found.governing else "the combinations"
        return Subject(loaded, found.solution, found.verdict, found.warnings, words)
    names = {f"stage {index}": stage.name for index, stage in enumerate(model.stages)}
    if case not in names:
        raise InputError("stages: the model no longer has that stage. Choose another.")
    staged = rcfem.stages(model, names[case])
    (stage,) = staged.stages
    words = ", ".join(filter(None, (f"stage {stage.name}", stage.case)))
    loaded = Model.from_dict(stage.model)
    return Subject(loaded, stage.solution, staged.verdict, staged.warnings, words)
