"""Momentum, smooth transitions and breaks: coverage, the sizes of their tests, and speed."""

import numpy as np
import pandas as pd
from scipy import signal, special

import tsmodels as tsm
from benchmarks.calibration import SHOCKS
from benchmarks.measure import check, show, timed
from tsmodels import stats

NOBS, BURN_IN, BREAK = 1000, 50, 400
APART, REVERTING = (1, 0.6, -1, -0.3), (0, 1, 0, -0.5)


def _switching(weight, shocks, coefficients=APART):
    """Series in rows, where a + b y passes into c + d y by `weight` of the last two values."""
    (a, b, c, d), y = coefficients, np.zeros(shocks.shape)
    for t in range(2, y.shape[1]):
        last, share = y[:, t - 1], weight(y[:, t - 1], y[:, t - 2])
        y[:, t] = (1 - share) * (a + b * last) + share * (c + d * last) + 0.7 * shocks[:, t]
    return y[:, BURN_IN:]


def _inside(intervals, truth):
    return (intervals["lower"] <= truth) & (truth <= intervals["upper"])


def _momentum(shocks):
    for y in _switching(lambda last, before: last - before > 0.2, shocks):
        res = tsm.TARModel(y, 1, momentum=True).fit()
        slopes = res.conf_int().drop(["regime1.sigma2", "regime2.sigma2"])
        threshold = res.threshold_conf_int().set_axis(["threshold"])
        yield _inside(pd.concat([slopes, threshold]), [*APART, 0.2])


def _star(transition, speed, coefficients):
    def weight(last, _):
        if transition == "logistic":
            return special.expit(speed * last)
        return 1 - np.exp(-speed * last**2)

    def study(shocks):
        for y in _switching(weight, shocks, coefficients):
            res = tsm.STARModel(y, 1, transition=transition).fit()
            gamma = speed * res.fitted_model.scale ** (1 if transition == "logistic" else 2)
            yield _inside(res.conf_int()[:-1], [*coefficients, gamma, 0])

    return study


def _breaks(shift):
    def study(shocks):
        for e in shocks[:, BURN_IN:]:
            before = _ar(e[:BREAK])
            after = signal.lfilter([1], [1, -0.2], shift + 1.5 * e[BREAK:], zi=0.2 * before[-1:])[0]
            res = tsm.BreakModel(np.append(before, after), 1, breaks=1).fit()
            slopes = res.conf_int().drop(["regime1.sigma2", "regime2.sigma2"])
            date = res.break_conf_int().set_axis(["date"])
            yield _inside(pd.concat([slopes, date]), [0, 0.5, shift, 0.2, BREAK])

    return study


STUDIES = {
    "M-TAR": _momentum,
    "LSTAR": _star("logistic", 4, APART),
    "ESTAR": _star("exponential", 1, REVERTING),
    "ESTAR, intercepts apart": _star("exponential", 3, APART),
    "break of 2": _breaks(2),
    "break of 1": _breaks(1),
}


def coverage(reps):
    rows = []
    for name, study in STUDIES.items():
        draws = (draw(np.random.default_rng(0), (reps, BURN_IN + NOBS)) for draw in SHOCKS.values())
        shares = pd.concat([pd.DataFrame(study(shocks)).mean() for shocks in draws], axis=1)
        rows += [[name, label, *(f"{x:.1%}" for x in row)] for label, row in shares.iterrows()]
    title = f"Coverage of 95% intervals in {reps:,} series of {NOBS:,} points."
    show(title, ["model", "interval", *SHOCKS], rows)


def _ar(e, phi=0.5):
    return signal.lfilter([1], [1, -phi], e)


def _outside(e, rng):
    options = {"exog": {"z": _ar(rng.standard_normal(len(e)))}, "threshold_variable": "z"}
    return stats.threshold_test(_ar(e), 1, reps=19, rng=rng, **options)


# With 19 replications a bootstrap test rejects at 5% when the data beat them all.
TESTS = {
    "star_test": lambda e, rng: stats.star_test(_ar(e), 1),
    "star_test, order 2, delay searched": lambda e, rng: stats.star_test(_ar(e), 2, None),
    "break_test, white noise": lambda e, rng: stats.break_test(e),
    "break_test, AR(1) of 0.9": lambda e, rng: stats.break_test(_ar(e, 0.9), 1, reps=19, rng=rng),
    "break_test, trend": lambda e, rng: stats.break_test(e, trend="ct", reps=19, rng=rng),
    "threshold_test, momentum": lambda e, rng: stats.threshold_test(
        _ar(e), 1, momentum=True, reps=19, rng=rng
    ),
    "threshold_test, outside variable": _outside,
    "threshold_test, trend": lambda e, rng: stats.threshold_test(
        _ar(e) + 0.02 * np.arange(len(e)), 1, trend="ct", reps=19, rng=rng
    ),
}


def sizes(reps):
    def size(name, draw):
        rng, count = np.random.default_rng(0), 10 * reps if name.startswith("star") else reps
        pvalues = np.array([TESTS[name](e, rng).pvalue for e in draw(rng, (count, 200))])
        return f"{np.mean(pvalues <= 0.05):.1%}"

    show(
        f"Rejections of a true null at the 5% level, in {reps:,} series of 200 points, and in "
        "ten times as many for star_test.",
        ["test", *SHOCKS],
        [[name, *(size(name, draw) for draw in SHOCKS.values())] for name in TESTS],
    )


def speed(lengths):
    rows = []
    for nobs in lengths:
        rng, cuts = np.random.default_rng(0), nobs * np.array([0.23, 0.5, 0.81])
        e = rng.standard_normal(nobs)
        shifting = _ar(e + 2 * (np.searchsorted(cuts, np.arange(nobs), "right") % 2))
        bent = tsm.TarProcess([[0.6], [-0.3]], [0], intercept=[1, -1]).simulate(nobs, rng=rng)
        breaks, first = timed(lambda y=shifting: tsm.BreakModel(y, 1).fit())
        check(np.allclose(breaks.break_dates, cuts, rtol=0, atol=30), "the break dates")
        tar, second = timed(lambda y=bent: tsm.TARModel(y, 1).fit())
        star, third = timed(lambda y=bent: tsm.STARModel(y, 1).fit())
        check(star.ssr < 1.01 * tar.ssr, "the STAR's sum of squares")
        rows.append([f"{nobs:,}", *(1e3 * seconds for seconds in (first, second, third))])
    show(
        "Milliseconds for a fit of order 1.", ["rows", "BreakModel", "TARModel", "STARModel"], rows
    )


def run(quick):
    coverage(3 if quick else 500)
    sizes(5 if quick else 1000)
    speed([500] if quick else [500, 5_000, 100_000, 1_000_000])
