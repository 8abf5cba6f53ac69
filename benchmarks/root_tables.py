"""Simulate the DF-GLS and Zivot-Andrews statistics, and print ``stats/_root_tables.py``'s table."""

import numpy as np

from tsmodels._numerics.least_squares import Regression
from tsmodels.stats import _regime_roots, _root_tables, _unit_roots

#: Walks by length. The longest are tested without lags alone, and settle the limit.
WALKS = {30: 3000, 50: 4000, 100: 5000, 200: 4000, 500: 3000, 2000: 30000}


def _rules(size):
    if size == max(WALKS):
        return [_unit_roots.LagRule(0, None)]
    searches = [_unit_roots.read_lags(None, None, ic, size, 2, "") for ic in ("aic", "bic")]
    return [_unit_roots.LagRule(most, None) for most in (0, searches[0].most // 2)] + searches


def _statistics(values, rules):
    """Each statistic of one walk, under each rule."""
    size = len(values)
    terms = np.vander(np.arange(1.0, size + 1), 2, increasing=True)
    chosen = [rule.choose(values, terms) for rule in rules]
    ratios = {lags: _regime_roots.break_ratios(values, terms, lags) for lags in set(chosen)}
    found = {}
    for trend in ("c", "t", "ct"):
        found[f"zivot_andrews {trend}"] = [
            ratios[lags][trend][_regime_roots.candidates(size, lags, 0.15, trend)].min()
            for lags in chosen
        ]
    for trend in ("c", "ct"):
        columns = terms[:, : len(trend)]
        resid = Regression(columns, values).resid
        chosen = [rule.choose(resid, terms[:, :0]) for rule in rules]
        taus = {lags: _unit_roots.gls_ratio(values, columns, lags) for lags in set(chosen)}
        found[f"dfgls {trend}"] = [taus[lags] for lags in chosen]
    return found


def simulate(size, walks):
    """For each statistic, a row of quantiles per rule."""
    rng, rules = np.random.default_rng(size), _rules(size)
    with np.errstate(all="ignore"):
        draws = [_statistics(rng.standard_normal(size).cumsum(), rules) for _ in range(walks)]
    return {
        name: np.quantile([draw[name] for draw in draws], _root_tables.PROBABILITIES, axis=0).T
        for name in draws[0]
    }


def surface(name, quantiles):
    """The limit, shifts and stretches that best fit `quantiles`, which are by length."""
    scores, p = _root_tables.SCORES, np.array(_root_tables.PROBABILITIES)
    precision = np.exp(-0.5 * scores**2) / np.sqrt(p * (1 - p))
    design, target = [], []
    for size, rows in quantiles.items():
        for rule, row in zip(_rules(size), rows, strict=True):
            terms = np.tile(_root_tables.terms(name, size, *rule), (len(p), 1))
            # The shortest series count less, since no few terms describe them well.
            weights = precision * np.sqrt(WALKS[size] * min(size / 100, 1) ** 2)
            design.append(weights[:, None] * np.c_[np.eye(len(p)), terms, scores[:, None] * terms])
            target.append(weights * row)
    coef = np.linalg.lstsq(np.vstack(design), np.concatenate(target), rcond=None)[0].round(3)
    return tuple(tuple(part.tolist()) for part in (coef[: len(p)], *np.split(coef[len(p) :], 2)))


def run(quick):
    found = {size: simulate(size, 5 if quick else walks) for size, walks in WALKS.items()}
    for name in found[max(WALKS)]:
        print(name, *surface(name, {size: found[size][name] for size in WALKS}), sep="\n    ")
