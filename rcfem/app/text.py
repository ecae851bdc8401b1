"""A model as the page sends it, and its faults as the page is told them."""

from typing import Any

from pydantic import BaseModel, Field

from rcfem import limits
from rcfem.display.text import printable
from rcfem.model.files import check_size, parse


class File(BaseModel):
    """A model file as the page holds it. Its `name` is for messages, and is never a path."""

    name: str = Field(max_length=limits.TEXT)
    text: str
    display: str | None = None

    def data(self) -> dict[str, Any]:
        check_size(self.text.encode(errors="replace"), self.name)
        return parse(self.text, self.name)


def fault_lines(error: Exception) -> list[str]:
    """In the words of the command line, one fault to a line."""
    return printable(str(error), keep="\n").split("\n")
