"""The page's HTML, from templates that show all text as text."""

from rcfem.reports.page import templates


def render(template: str, macro: str, *arguments: object, **named: object) -> str:
    """One macro of a file in `templates`."""
    module = templates("rcfem.app").get_template(f"templates/{template}.html").module
    return str(getattr(module, macro)(*arguments, **named))
