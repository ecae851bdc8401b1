"""Edits as the page sends them."""

import tomllib

import rcfem
from rcfem import examples
from rcfem.app.serving.editor import Editing, edited

ROOF = examples.path_of("roof-beam").read_text("utf-8")


def text_of(name):
    return examples.path_of(name).read_text("utf-8")


def answer(text, action=None, *path, typed="", display=None, name="beam.toml", **more):
    edit = action and {"action": action, "path": path, "typed": typed, "display": display, **more}
    return edited(Editing(name=name, text=text, display=display, edit=edit))


def after(text, *edit, **more):
    found = answer(text, *edit, **more)
    assert found["refused"] is None
    return found["text"]


def model_of(text):
    return rcfem.Model.from_dict(tomllib.loads(text))
