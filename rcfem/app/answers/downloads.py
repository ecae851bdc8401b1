"""The report and the exports, which the public functions write into a folder of our own."""

import base64
import tempfile
from pathlib import Path

import rcfem
from rcfem.app.answers.subject import Question, Tell, counting, subject_of
from rcfem.app.answers.views import Answer
from rcfem.app.offers import DOWNLOADS
from rcfem.errors import ConvergenceError, InputError, quote, suggest
from rcfem.exports.export import PROGRAMS


def download(question: Question, tell: Tell) -> Answer:
    """A report is of the whole file. An export is of the case whose results are shown."""
    if (kind := DOWNLOADS.get(question.option)) is None:
        raise InputError(f"{quote(question.option)}: {suggest(question.option, DOWNLOADS)}")
    model, notes = question.model(), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"beam{kind.ending}")
        if path.suffix == ".html":
            try:
                rcfem.report(
                    model,
                    path,
                    progress=counting(tell),
                    display=question.display,
                    source=question.text,
                    code=kind.code,
                )
            except ConvergenceError as error:
                if not path.exists():
                    raise
                notes.append(str(error).replace(f" {path}", ""))
        elif not question.case and (path.suffix in PROGRAMS or kind.table == "moment-curvature"):
            rcfem.export(model, path, table=kind.table)
        else:
            subject = subject_of(question)
            if subject.solution is None:
                raise InputError(f"There is no solved beam to export. {subject.verdict}")
            rcfem.export(subject.model, path, subject.solution, table=kind.table)
            notes += [f"It is for {subject.words}."] * bool(subject.words)
        if path.suffix in (".csv", ".vtu", ".msh"):
            notes.append(f"Its numbers are in the model's own units, {model.units}.")
        content = base64.b64encode(path.read_bytes()).decode()
    return {"content": content, "ending": kind.ending, "notes": notes}
