"""One summary, written four ways."""

import csv
import html
import io
import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import zip_longest

import pandas as pd

from tsmodels import _checks
from tsmodels.report import _text
from tsmodels.report._format import cell, clean
from tsmodels.report._text import WIDTH, Grid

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
_NEGATIVE_NUMBER = re.compile(r"-[0-9.]+(e[-+][0-9]+)?\**")


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def _inert(text: str) -> str:
    """Mark as text, by a leading apostrophe, what a spreadsheet would run as a formula."""
    if text.lstrip().startswith(("=", "+", "-", "@")) and not _NEGATIVE_NUMBER.fullmatch(text):
        return f"'{text}"
    return text


def _grid(name: str, table: pd.DataFrame) -> Grid:
    headings = table.columns.tolist()
    # Going by way of objects keeps a column of counts whole.
    rows = zip(table.index.tolist(), table.to_numpy(dtype=object).tolist(), strict=True)
    body = [[clean(label), *map(cell, row, headings)] for label, row in rows]
    return [[clean(name), *map(clean, headings)], *body]


@_checks.public
class Summary:
    """A regression-style report: text by ``str``, HTML in a notebook, LaTeX and CSV.

    Attributes
    ----------
    title : str
    tables : list of DataFrame
        The sample and fit statistics, the coefficients, then any others. A
        `summary_table` has just the one table.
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
        self._facts, self._tables = {**sample, **fit}, list(tables.values())
        left, right = (
            [[f"{key}:", cell(value, "statistic")] for key, value in side.items()]
            for side in (sample, fit)
        )
        self._overview = [a + b for a, b in zip_longest(left, right, fillvalue=["", ""])]
        self._grids = [_grid(name, table) for name, table in tables.items()]

    @cached_property
    def tables(self) -> list[pd.DataFrame]:
        """The numbers behind the report."""
        if not self._facts:
            return self._tables
        return [pd.Series(self._facts, name="value", dtype=object).to_frame(), *self._tables]

    def as_text(self) -> str:
        """The summary in at most 80 columns."""
        rule, lines = "=" * WIDTH, [s.center(WIDTH).rstrip() for s in _text.wrap(self.title)]
        if self._overview:
            lines += [rule, *_text.overview(self._overview)]
        if self.equation:
            lines.append(rule)
            lines += [part for line in self.equation for part in _text.wrap_equation(line)]
        for grid in self._grids:
            lines += _text.table(grid)
        lines.append(rule)
        if self.notes:
            lines.append("Notes:")
        for number, note in enumerate(self.notes, start=1):
            lines += _text.wrap(f"[{number}] {note}", 4)
        return "\n".join(lines)

    def as_csv(self) -> str:
        """The summary as comma-separated rows of equal length, rounded as it is printed.

        Text that a spreadsheet would run, such as ``=1+1``, gets a leading apostrophe.
        """
        parts = [[[self.title]], self._overview, [[line] for line in self.equation]]
        parts += [*self._grids, [[note] for note in self.notes]]
        rows = [row for part in parts if part for row in (*part, [])][:-1]
        width, text = max(map(len, rows)), io.StringIO()
        padded = ([*map(_inert, row), *[""] * (width - len(row))] for row in rows)
        csv.writer(text, lineterminator="\n").writerows(padded)
        return text.getvalue()

    def as_html(self) -> str:
        """The summary as HTML that takes its colours from the page."""

        def table(grid: Grid, header: bool) -> str:
            rows = []
            for i, row in enumerate(grid):
                if not any(row):
                    rule = "padding:0;border-top:1px solid gray"
                    rows.append(f'<tr><td colspan="{len(row)}" style="{rule}"></td></tr>')
                    continue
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

        # The classes stop MathJax from typesetting a name with dollar signs.
        parts = ['<div class="tex2jax_ignore mathjax_ignore" style="max-width:48em">']
        parts.append(f"<p><strong>{html.escape(self.title)}</strong></p>")
        if self._overview:
            parts.append(table(self._overview, header=False))
        if equation := html.escape("\n".join(self.equation)):
            parts.append(f'<pre style="white-space:pre-wrap;margin:0.6em">{equation}</pre>')
        parts += [table(grid, header=True) for grid in self._grids]
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self.notes)
        return "\n".join([*parts, f"<ol>{notes}</ol></div>"])

    def as_latex(self) -> str:
        """The summary as LaTeX that needs no package."""

        def table(grid: Grid, columns: str, header: bool) -> list[str]:
            rows = [
                " & ".join(map(_latex, row)) + r" \\" if any(row) else r"\hline" for row in grid
            ]
            if header:
                rows.insert(1, r"\hline")
            begin = rf"\begin{{tabular}}{{{columns}}}"
            return [begin, r"\hline", *rows, r"\hline", r"\end{tabular}\par\medskip"]

        lines = [r"\begin{center}", rf"\textbf{{{_latex(self.title)}}}\par\medskip"]
        if self._overview:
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
