"""Numbers and equations as a summary writes them."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np

_THREE_DECIMALS = ("z", "P>|z|", "p-value", "statistic", "share")


def clean(text: Any) -> str:
    """Text on one line, without control characters."""
    line = str(text)
    if line.isprintable():
        return line
    return "".join(c if c.isprintable() else " " for c in line)


def cell(value: Any, column: str = "") -> str:
    """A table entry of at most ten characters, unless it is text."""
    if not isinstance(value, float) and (
        not isinstance(value, numbers.Real) or isinstance(value, numbers.Integral)
    ):
        return clean(value)
    size = abs(float(value))
    if not math.isfinite(size):
        return "" if column == "lags" else str(value)
    if column == "lags":
        return f"{value:.0f}"
    if column in _THREE_DECIMALS and size < 1e5:
        return f"{value:.3f}"
    if size == 0 or 1e-2 <= size < 1e4:
        return f"{value:.4f}"
    if 1e-4 <= size < 1e-2:
        return f"{value:.6f}"
    if 1e4 <= size < 1e7:
        return f"{value:.1f}"
    return f"{value:.3e}" if 1e-99 < size < 1e99 else f"{value:.2e}"


def linear(terms: Iterable[tuple[float, str]]) -> str:
    """Coefficients and what they multiply, as in '2 - 0.5 y[t-1]'. Zeros are left out."""
    text = ""
    for coefficient, name in terms:
        if coefficient:
            size = abs(coefficient)
            digits = f"{size:.0f}" if 1e4 <= size < 1e7 else f"{size:.4g}"
            term = name if size == 1 and name else f"{digits} {name}".strip()
            text += f" {'-' if coefficient < 0 else '+'} {term}"
    return f"-{text[3:]}" if text.startswith(" -") else text[3:] or "0"


def lag_factor(polynomial: np.ndarray, period: int = 1, power: int = 1) -> str:
    """A polynomial in B^period as '(1 - 0.4 B^12)'; empty if it is 1."""
    coefs = polynomial.tolist()
    if not power or not any(coefs[1:]):
        return ""
    lags = (period * k for k in range(len(coefs)))
    names = ["" if lag == 0 else "B" if lag == 1 else f"B^{lag}" for lag in lags]
    factor = f"({linear(zip(coefs, names, strict=True))})"
    return f"{factor}^{power}" if power > 1 else factor
