"""The design codes and the downloads that the page offers."""

from typing import NamedTuple


class Download(NamedTuple):
    words: str
    ending: str  # of its name, after that of the model
    code: str | None = None
    table: str | None = None


CODES = {"en1992": "Eurocode 2", "aci318": "ACI 318"}
_TABLES = {
    "summary": "load factors",
    "stations": "moments and rigidities",
    "modes": "buckling mode",
    "path": "load path",
    "failure": "state at failure",
    "reactions": "reactions",
    "moment-curvature": "moment and curvature",
}
DOWNLOADS = {
    "report": Download("Calculation report (HTML)", "-report.html"),
    **{c: Download(f"Check to {words} (HTML)", f"-{c}.html", c) for c, words in CODES.items()},
    "calculix": Download("CalculiX deck", ".inp"),
    "opensees": Download("OpenSeesPy program", "-opensees.py"),
    "paraview": Download("Mesh for ParaView", ".vtu"),
    "gmsh": Download("Mesh for Gmsh", ".msh"),
    **{t: Download(f"CSV: {words}", f"-{t}.csv", table=t) for t, words in _TABLES.items()},
}
