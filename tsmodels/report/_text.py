"""Laying out text within the width of a terminal."""

import re
import textwrap
from itertools import zip_longest

WIDTH = 78
_MAX_HEADING = 30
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


def _hang_stars(column: tuple[str, ...]) -> tuple[str, ...]:
    """Pad a column so that its stars and closing brackets stand clear of the digits."""
    heading, *cells = column
    if not any(text.endswith(("*", ")")) for text in cells):
        return column
    tails = (re.search(r"(?<=\d)(\*{1,3}|\))$", text) for text in cells)
    hung = [len(tail[0]) if tail else 0 for tail in tails]
    most = max(hung)
    return (heading, *(text + " " * (most - n) for text, n in zip(cells, hung, strict=True)))


def _block(labels: tuple[str, ...], columns: list[tuple[str, ...]]) -> list[str]:
    """Columns that fill the width; a label too long for its own takes a line above."""
    headings = [wrap(column[0], width=_MAX_HEADING) for column in columns]
    head = list(zip_longest(labels[:1], *headings, fillvalue=""))
    rows = head + list(zip(labels, *columns, strict=True))[1:]
    widths = [max(map(len, column)) + 1 for column in zip(*rows, strict=True)]
    label = max(min(widths[0], WIDTH - sum(widths[1:])), 0)
    spare, lines = max(WIDTH - label - sum(widths[1:]), 0), []
    share, rest = divmod(spare, max(len(columns), 1))
    for number, (first, *cells) in enumerate(rows, start=1):
        if len(first) > label + rest:
            lines += wrap(first, 2)
            first = ""
        padded = [c.rjust(w + share) for c, w in zip(cells, widths[1:], strict=True)]
        if line := (first.ljust(label + rest) + "".join(padded)).rstrip():
            lines.append(line)
        if not line or number == len(head):
            lines.append("-" * WIDTH)
    return lines


def table(grid: Grid) -> list[str]:
    """A table under its header. Columns that do not fit continue in a block below."""
    labels, *columns = zip(*grid, strict=True)
    room = WIDTH - min(max(map(len, labels)) + 1, 12)
    blocks: list[list[tuple[str, ...]]] = [[]]
    used = 0
    for column in map(_hang_stars, columns):
        width = max([min(len(column[0]), _MAX_HEADING), *map(len, column[1:])]) + 1
        if blocks[-1] and used + width > room:
            blocks.append([])
            used = 0
        blocks[-1].append(column)
        used += width
    return [line for block in blocks for line in ("=" * WIDTH, *_block(labels, block))]
