"""The one job of the page's workers: to answer a question, or to say why there is no answer."""

import logging
import traceback
from collections.abc import Callable

from rcfem import examples
from rcfem.app.answers import downloads, views
from rcfem.app.answers.load_path import load_path
from rcfem.app.answers.shape import shape
from rcfem.app.answers.subject import Question, Tell
from rcfem.app.text import fault_lines
from rcfem.errors import ConvergenceError, InputError

_VIEWS: dict[str, Callable[[Question, Tell], views.Answer]] = {
    "summary": views.summary,
    "shape": shape,
    "shape-picture": views.shape_picture,
    "diagrams": views.diagrams,
    "curve": views.curve,
    "path": load_path,
    "check": views.check,
    "stages": views.stages,
    "combinations": views.combinations,
    "download": downloads.download,
}


class _Listener(logging.Handler):
    """What the command line would print beside a result: an export's notes, or that it compiles."""

    def __init__(self, tell: Tell) -> None:
        super().__init__()
        self.tell, self.notes = tell, list[str]()

    def emit(self, record: logging.LogRecord) -> None:
        words = " ".join(record.getMessage().split())
        if record.module == "export":
            self.notes.append(words)
        else:
            self.tell({"words": words})


def answer(question: Question, tell: Tell) -> views.Answer:
    log, listener = logging.getLogger("rcfem"), _Listener(tell)
    log.setLevel(logging.INFO)
    log.addHandler(listener)
    try:
        found = _VIEWS[question.view](question, tell)
    except (InputError, ConvergenceError) as error:
        return {"faults": fault_lines(error)}
    except Exception as error:
        traceback.print_exc()
        words = "rcfem met a fault of its own, which its terminal shows. Please report it"
        return {"faults": [f"{words}: {type(error).__name__}."]}
    finally:
        log.removeHandler(listener)
    return found | {"notes": [*found.get("notes", ()), *listener.notes]}


def warm_up(tell: Tell) -> None:
    """Load the compiled kernels, or compile them, before the user waits for a result."""
    text = examples.path_of("roof-beam").read_text("utf-8")
    answer(Question(name="roof-beam", text=text, view="shape"), tell)
