"""The comments and the spacing of a TOML file, where tomlkit would not keep them as people do."""

import re

_HEADING = re.compile(r"""\s*\[\[?(?:[\w\s.-]|"[^"]*"|'[^']*')+\]\]?\s*(?:#.*)?""")
_MARK = " #\U000f0000"  # a comment that begins with one of Unicode's private characters
_STRING_OR_COMMENT = re.compile(r"""("(?:\\.|[^"\\])*"|'[^']*'|#.*)""")


def _says_nothing(line: str) -> bool:
    return line.lstrip()[:1] in ("", "#")


class Headings:
    """Sets aside the comments above each heading, so that they stay with their own table.

    To tomlkit they end the table before, so it would add keys under them, or remove them with it.
    """

    def __init__(self, text: str) -> None:
        self._above: list[list[str]] = []
        self._names: list[str] = []
        self._head: list[str] | None = None
        lines: list[str] = []
        waiting: list[str] = []
        for line in text.removesuffix("\n").split("\n"):
            if _says_nothing(line):
                waiting.append(line)
                continue
            if self._head is None:
                self._head, waiting = waiting, []
            if _HEADING.fullmatch(line):
                lines.append(f"{line}{_MARK}{len(self._above)}")
                self._above.append(waiting)
                self._names.append(line.partition("#")[0].strip())
            else:
                lines += [*waiting, line]
            waiting = []
        self._tail = waiting
        self.bare = "".join(f"{line}\n" for line in lines)

    def restored(self, text: str) -> str:
        """A table that has gone takes with it only the comments that touched its heading."""
        marked = [line.partition(_MARK) for line in text.rstrip("\n").split("\n")]
        kept = {int(number) for _, _, number in marked if number}
        lines = list(self._head or ())
        start = len(lines)
        for line, _, number in marked:
            if number or (_HEADING.fullmatch(line) and line.startswith("[")):
                while len(lines) > start and not lines[-1].strip():
                    lines.pop()
                above = self._with_orphans(int(number), kept) if number else [""]
                lines += above if above or len(lines) == start or number != "0" else [""]
            lines.append(line)
        lines += self._orphans(len(self._above), kept) + self._tail
        return "\n".join(lines).lstrip("\n") + "\n"

    def _with_orphans(self, index: int, kept: set[int]) -> list[str]:
        """A comment above the first of a list may be about them all, if the next has none."""
        own, names = self._above[index], ["", "", *self._names][index : index + 3]
        is_second = names[0] != names[1] == names[2]
        if is_second and index - 1 not in kept and not any(map(str.strip, own)):
            return self._orphans(index - 1, kept) + self._above[index - 1]
        return self._orphans(index, kept) + own

    def _orphans(self, before: int, kept: set[int]) -> list[str]:
        """The comments that stood apart above the removed tables just before a heading."""
        orphans: list[str] = []
        while (before := before - 1) >= 0 and before not in kept:
            apart = list(self._above[before])
            while apart and apart[-1].strip():
                apart.pop()
            orphans = (apart[:-1] if any(map(str.strip, apart)) else []) + orphans
        return orphans


def respaced(text: str, before: str) -> str:
    """The inline tables of the lines that have changed, spaced as `{ a = 1, b = 2 }`."""
    unchanged = set(before.split("\n"))
    return "\n".join(line if line in unchanged else _spaced(line) for line in text.split("\n"))


def _spaced(line: str) -> str:
    pieces = _STRING_OR_COMMENT.split(line)
    for index in range(0, len(pieces), 2):
        code = re.sub(r"\{ *(?!$)", "{ ", pieces[index])
        code = re.sub(r"(?<! ) *\}|(?<=\S) +\}", " }", code) if index or code.strip() else code
        pieces[index] = re.sub(r", +(?=\S)", ", ", code).replace("{ }", "{}")
    return "".join(pieces)
