"""What each key means: the string that follows it in its part's class.

Pydantic can collect these as it defines a class, but reading the source would then slow every
command. Only the schema needs them.
"""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise

from rcfem.model.part import Part


def meanings(part: type[Part]) -> dict[str, str]:
    """By the keys of a model file. One that speaks for itself has none."""
    found: dict[str, str] = {}
    for base in reversed(part.__mro__):
        if issubclass(base, Part):
            found |= _in_module(base.__module__).get(base.__name__, {})
    fields = part.model_fields.items()
    return {field.alias or name: found[name] for name, field in fields if name in found}


@cache
def _in_module(module: str) -> dict[str, dict[str, str]]:
    """By class, and then by field."""
    try:
        source = inspect.getsource(sys.modules[module])
    except OSError:  # it was installed without its source
        return {}
    classes = (node for node in ast.parse(source).body if isinstance(node, ast.ClassDef))
    return {node.name: _of_class(node) for node in classes}


def _of_class(node: ast.ClassDef) -> dict[str, str]:
    found = {}
    for pair in pairwise(node.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(ast.Constant(str(text))):
                found[name] = " ".join(text.split())
    return found
