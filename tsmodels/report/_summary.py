"""One summary, written three ways."""

import html
import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import zip_longest

import pandas as pd

from tsmodels.report._format import cell, clean

WIDTH = 78
_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_GLUE = "\N{NO-BREAK SPACE}"

Grid = list[list[str]]


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def _wrap(text: str, indent: int) -> list[str]:
    return textwrap.wrap(text, WIDTH, subsequent_indent=" " * indent, break_on_hyphens=False)


def _wrap_equation(text: str) -> list[str]:
    """Break before a sign or between factors, so that each term stays whole."""
    left, equals, right = text.partition(" = ")
    if len(text) > WIDTH and equals and max(len(left), len(right) + 8) <= WIDTH and len(left) > 25:
        return [left, f"      = {right}"]
    glued = re.sub(r"\([^()]{,50}\)", lambda found: found[0].replace(" ", _GLUE), text)
    glued = re.sub(r" (?![-+=] )", _GLUE, glued).replace(")(", ")\0 (")
    return [
        line.replace(_GLUE, " ").replace("\0 ", "").replace("\0", "") for line in _wrap(glued, 6)
    ]


def _text_table(grid: Grid) -> list[str]:
    """Columns that fill the width; a label too long for its own takes a line above."""
    widths = [max(map(len, column)) + 1 for column in zip(*grid, strict=True)]
    label = max(min(widths[0], WIDTH - sum(widths[1:])), 0)
    spare, lines = max(WIDTH - label - sum(widths[1:]), 0), []
    share, rest = divmod(spare, len(widths) - 1)
    for first, *cells in grid:
        if len(first) > label + rest:
            lines += _wrap(first, 2)
            first = ""
        padded = (c.rjust(w + share) for c, w in zip(cells, widths[1:], strict=True))
        lines.append((first.ljust(label + rest) + "".join(padded)).rstrip())
    return [lines[0], "-" * WIDTH, *lines[1:]]


class Summary:
    """A regression-style report: text by ``str``, HTML in a notebook, and LaTeX.

    Attributes
    ----------
    title : str
    tables : list of DataFrame
        The sample and fit statistics, the coefficients, then any others.
    equation : list of str
        The fitted equation, a line per part.
    notes : list of str
        Anything suspect about the fit.
    """

    def __init__(
        self,
        title: str,
        sample: Mapping[str, object],
        fit: Mapping[str, object],
        equation: Sequence[str],
        tables: Mapping[str, pd.DataFrame],
        notes: Sequence[str],
    ) -> None:
        self.title = clean(title)
        self.equation = [clean(line) for line in equation]
        self.notes = [clean(note) for note in notes]
        overview = pd.Series({**sample, **fit}, name="value", dtype=object).to_frame()
        self.tables = [overview, *tables.values()]

        left, right = (
            [[f"{key}:", cell(value, "statistic")] for key, value in side.items()]
            for side in (sample, fit)
        )
        self._overview = [a + b for a, b in zip_longest(left, right, fillvalue=["", ""])]
        self._grids = [
            [[name, *map(clean, table.columns)]]
            + [[clean(label), *map(cell, row, table.columns)] for label, *row in table.itertuples()]
            for name, table in tables.items()
        ]

    def as_text(self) -> str:
        """The summary in at most 80 columns."""
        rule, lines = "=" * WIDTH, [s.center(WIDTH).rstrip() for s in _wrap(self.title, 0)]
        lines.append(rule)
        for key, value, right_key, right_value in self._overview:
            right = right_key + right_value.rjust(30 - len(right_key))
            for part in textwrap.wrap(value, 44 - len(key)) or [""]:
                lines.append(f"{key}{part.rjust(45 - len(key))}   {right}".rstrip())
                key, right = " " * len(key), ""
        if self.equation:
            lines.append(rule)
            lines += [part for line in self.equation for part in _wrap_equation(line)]
        for grid in self._grids:
            lines += [rule, *_text_table(grid)]
        lines.append(rule)
        if self.notes:
            lines.append("Notes:")
        for number, note in enumerate(self.notes, start=1):
            lines += _wrap(f"[{number}] {note}", 4)
        return "\n".join(lines)

    def as_html(self) -> str:
        """The summary as HTML that takes its colours from the page."""

        def table(grid: Grid, header: bool) -> str:
            rows = []
            for i, row in enumerate(grid):
                cells = []
                for k, text in enumerate(row):
                    is_label = k == 0 or (k == 2 and not header)
                    tag = "th" if is_label or (header and i == 0) else "td"
                    side = "left" if is_label else "right"
                    style = f"text-align:{side};padding:0.2em 0.7em"
                    cells.append(f'<{tag} style="{style}">{html.escape(text)}</{tag}>')
                rows.append(f"<tr>{''.join(cells)}</tr>")
            style = "width:100%;table-layout:auto;margin:0.6em 0;border-top:1px solid gray"
            return f'<table style="{style}">{"".join(rows)}</table>'

        equation = html.escape("\n".join(self.equation))
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self.notes)
        return "\n".join(
            [
                # The classes stop MathJax from typesetting a name with dollar signs.
                '<div class="tex2jax_ignore mathjax_ignore" style="max-width:48em">',
                f"<p><strong>{html.escape(self.title)}</strong></p>",
                table(self._overview, header=False),
                f'<pre style="white-space:pre-wrap;margin:0.6em">{equation}</pre>',
                *(table(grid, header=True) for grid in self._grids),
                f"<ol>{notes}</ol></div>",
            ]
        )

    def as_latex(self) -> str:
        """The summary as LaTeX that needs no package."""

        def table(grid: Grid, columns: str, header: bool) -> list[str]:
            rows = [" & ".join(map(_latex, row)) + r" \\" for row in grid]
            if header:
                rows.insert(1, r"\hline")
            begin = rf"\begin{{tabular}}{{{columns}}}"
            return [begin, r"\hline", *rows, r"\hline", r"\end{tabular}\par\medskip"]

        lines = [r"\begin{center}", rf"\textbf{{{_latex(self.title)}}}\par\medskip"]
        lines += table(self._overview, "lrlr", header=False)
        lines += [rf"\texttt{{{_latex(line)}}}\par\medskip" for line in self.equation]
        for grid in self._grids:
            lines += table(grid, "l" + "r" * (len(grid[0]) - 1), header=True)
        lines.append(r"\end{center}")
        if self.notes:
            items = [rf"\item {_latex(note)}" for note in self.notes]
            lines += [r"\begin{enumerate}", *items, r"\end{enumerate}"]
        return "\n".join(lines)

    __str__ = __repr__ = as_text
    _repr_html_ = as_html
