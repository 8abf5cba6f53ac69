"""Laying out text within the width of a terminal."""

import re
import textwrap
from itertools import zip_longest
from typing import NamedTuple

WIDTH = 78
_MAX_HEADING = 30
_MIN_LABEL = 10
_GLUE = "\N{NO-BREAK SPACE}"

#: Rows of cells. A row with nothing in it stands for a rule.
Grid = list[list[str]]


def wrap(text: str, indent: int = 0, width: int = WIDTH) -> list[str]:
    """Lines that fit, of which all but the first are indented."""
    if len(text) <= width:
        return [text.rstrip()]
    return textwrap.wrap(text, width, subsequent_indent=" " * indent, break_on_hyphens=False)


def wrap_equation(text: str) -> list[str]:
    """Break before a sign or between factors, so that each term stays whole."""
    if len(text) <= WIDTH:
        return [text]
    left, equals, right = text.partition(" = ")
    if equals and max(len(left), len(right) + 8) <= WIDTH and len(left) > 25:
        return [left, f"      = {right}"]
    glued = re.sub(r"\([^()]{,50}\)", lambda found: found[0].replace(" ", _GLUE), text)
    glued = re.sub(r" (?![-+=] )", _GLUE, glued).replace(")(", ")\0 (")
    return [
        line.replace(_GLUE, " ").replace("\0 ", "").replace("\0", "") for line in wrap(glued, 6)
    ]


def overview(grid: Grid) -> list[str]:
    """Two columns of labelled values, side by side."""
    lines = []
    for key, value, right_key, right_value in grid:
        right = right_key + right_value.rjust(30 - len(right_key))
        for part in wrap(value, width=max(44 - len(key), 10)):
            lines.append(f"{key}{part.rjust(45 - len(key))}   {right}".rstrip())
            key, right = " " * len(key), ""
    return lines


def _hang_stars(cells: tuple[str, ...]) -> list[str]:
    """Pad a column so that its stars and closing brackets stand clear of the digits."""
    if not any(text.endswith(("*", ")")) for text in cells):
        return list(cells)
    tails = (re.search(r"(?<=\d)(\*{1,3}|\))$", text) for text in cells)
    hung = [len(tail[0]) if tail else 0 for tail in tails]
    most = max(hung)
    return [text + " " * (most - n) for text, n in zip(cells, hung, strict=True)]


class _Column(NamedTuple):
    heading: list[str]
    cells: list[str]
    width: int


def _column(texts: tuple[str, ...], tight: bool = False) -> _Column:
    """A column with its heading in lines. A `tight` one breaks a model's name at its season."""
    pieces = re.split(r"(?<=\))(?=\()", texts[0]) if tight else texts[:1]
    heading = [line for piece in pieces for line in wrap(piece, width=_MAX_HEADING)]
    cells = _hang_stars(texts[1:])
    return _Column(heading, cells, 1 + max(map(len, heading + cells)))


def _block(labels: tuple[str, ...], columns: list[_Column], rules: list[bool]) -> list[str]:
    """Columns that fill the width; a label too long for its own takes a line above."""
    room = max(WIDTH - sum(column.width for column in columns), 0)
    share = max(room - max(map(len, labels)) - 1, 0) // max(len(columns), 1)
    widths, label = [column.width + share for column in columns], room - share * len(columns)

    def written(first: str, *cells: str) -> list[str]:
        rest = "".join(map(str.rjust, cells, widths))
        if len(first) > label:
            return [*wrap(first, 2), (" " * label + rest).rstrip()]
        return [(first.ljust(label) + rest).rstrip()]

    lines = ["=" * WIDTH]
    for row in zip_longest(labels[:1], *(column.heading for column in columns), fillvalue=""):
        lines += written(*row)
    lines.append("-" * WIDTH)
    for is_rule, *cells in zip(rules, labels[1:], *(c.cells for c in columns), strict=True):
        lines += ["-" * WIDTH] if is_rule else written(*cells)
    return lines


def table(grid: Grid) -> list[str]:
    """A table under its header. Columns that do not fit continue in a block below."""
    labels, *texts = zip(*grid, strict=True)
    columns, longest = list(map(_column, texts)), max(map(len, labels))
    if sum(column.width for column in columns) + longest > WIDTH:
        columns = [_column(column, tight=True) for column in texts]
    # Long labels give way to keep one block, but not to make several blocks fuller.
    room = WIDTH - min(longest, _MIN_LABEL)
    if sum(column.width for column in columns) > room:
        room = WIDTH - min(longest, _MAX_HEADING)
    blocks: list[list[_Column]] = [[]]
    for column in columns:
        if blocks[-1] and sum(other.width for other in blocks[-1]) + column.width > room:
            blocks.append([])
        blocks[-1].append(column)
    rules = [not any(row) for row in grid[1:]]
    return [line for block in blocks for line in _block(labels, block, rules)]
