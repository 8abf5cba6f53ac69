"""How often 95% intervals cover the truth, and how often identify reads the order."""

import numpy as np
import pandas as pd

import tsmodels as tsm
from benchmarks.measure import show

NOBS, STEPS, BURN_IN = 500, 12, 300
#: Each has mean 0 and variance 1.
SHOCKS = {
    "normal": lambda rng, size: rng.standard_normal(size),
    "t(5)": lambda rng, size: rng.standard_t(5, size) * np.sqrt(0.6),
    "exponential": lambda rng, size: rng.exponential(size=size) - 1,
}


def _seasonal(size, rng):
    ma = np.convolve([1, -0.4], np.r_[1, np.zeros(11), -0.6])[1:]
    changes = tsm.ArmaProcess(ma=ma).simulate(size, rng=rng)
    return changes.groupby(np.arange(size) % 12).cumsum().cumsum().to_numpy()


def _garch(size, rng):
    values, variance = [], 1.0
    for shock in rng.standard_normal(size + BURN_IN):
        values.append(np.sqrt(variance) * shock)
        variance = 0.1 + 0.2 * values[-1] ** 2 + 0.7 * variance
    return np.array(values[BURN_IN:])


def _draws(process):
    return lambda size, rng: process.simulate(size, rng=rng).to_numpy()


_TAR = _draws(tsm.TarProcess([[0.6], [-0.4]], [0], sigma=[1, 0.7], intercept=[1, -1]))
_TAR_TRUTH = [1, 0.6, 1, -1, -0.4, 0.49]
STUDIES = {
    "AR(2)": (
        _draws(tsm.ArmaProcess([0.5, 0.2], intercept=1)),
        lambda y: tsm.ARModel(y, 2),
        [1, 0.5, 0.2, 1],
    ),
    "(0,1,1)(0,1,1)12": (
        _seasonal,
        lambda y: tsm.ARIMAModel(y, (0, 1, 1), seasonal_order=(0, 1, 1, 12)),
        [-0.4, -0.6, 1],
    ),
    "TAR(1,1)": (_TAR, lambda y: tsm.TARModel(y, 1), _TAR_TRUTH),
    "GARCH(1,1)": (_garch, tsm.GARCHModel, [0, 0.1, 0.2, 0.7]),
}
PROCESSES = {
    "white noise": tsm.ArmaProcess(),
    "AR(1), 0.7": tsm.ArmaProcess([0.7]),
    "AR(2), 0.5 and 0.3": tsm.ArmaProcess([0.5, 0.3]),
    "MA(1), 0.7": tsm.ArmaProcess(ma=[0.7]),
    "MA(2), 0.8 and 0.6": tsm.ArmaProcess(ma=[0.8, 0.6]),
}


def _covered(draw, model, truth, rng):
    y = draw(NOBS + STEPS, rng)
    res = model(y[:NOBS]).fit()
    ahead = res.get_forecast(STEPS, paths=2000, rng=rng).conf_int().iloc[[0, -1]]
    intervals = pd.concat([res.conf_int(), ahead.set_axis(["1 step", f"{STEPS} steps"])])
    values = [*truth, y[NOBS], y[-1]]
    return (intervals["lower"] <= values) & (intervals["upper"] >= values)


def _hit_rate(process, nobs, reps):
    orders = tsm.monte_carlo(process, lambda y: tsm.stats.identify(y).order, nobs, reps, rng=0)
    return f"{(orders == [len(process.ar), len(process.ma)]).all(axis=1).mean():.0%}"


def _threshold_cell(process, nobs, options, draw, reps):
    """The coverage, and the mean share of the observations that the interval spans."""
    rng, found = np.random.default_rng(0), []
    for shocks in draw(rng, (reps, nobs)):
        y = process.simulate(nobs, innovations=shocks).to_numpy()
        lower, upper = tsm.TARModel(y, 1, **options).fit().threshold_conf_int().iloc[0]
        found.append(
            (lower <= process.thresholds[0] <= upper, np.mean((lower <= y) & (y <= upper)))
        )
    return "{:.1%} ({:.0%})".format(*np.mean(found, axis=0))


def thresholds(reps):
    studies = {
        f"deviations 1 and {sigma:g}": (
            tsm.TarProcess([[0.5], [0.1]], [0], sigma=[1, sigma], intercept=[0.5, -0.5]),
            300,
            {"trim": 0.1},
        )
        for sigma in (0.2, 1, 2, 5, 20)
    }
    studies["beyond the trimming limit"] = (
        tsm.TarProcess([[-0.9], [-0.1]], [2]),
        1000,
        {"trend": "n"},
    )
    show(
        f"Coverage of a threshold's 95% interval in {reps:,} series, and the share of rows in it.",
        ["process", *SHOCKS],
        [
            [name, *(_threshold_cell(*study, draw, reps) for draw in SHOCKS.values())]
            for name, study in studies.items()
        ],
    )


def run(quick):
    thresholds(5 if quick else 1000)
    reps, rng, rows = 10 if quick else 4000, np.random.default_rng(0), []
    for name, study in STUDIES.items():
        shares = pd.DataFrame([_covered(*study, rng) for _ in range(reps)]).mean()
        rows += [[name, label, f"{share:.1%}"] for label, share in shares.items()]
    show(
        f"Coverage of 95% intervals in {reps:,} series of {NOBS} points.",
        ["model", "interval", "coverage"],
        rows,
    )
    sizes = (100, 500, 2000)
    show(
        f"How often identify gives the true order, in {reps // 4:,} series.",
        ["process", *(f"n = {nobs:,}" for nobs in sizes)],
        [[k, *(_hit_rate(p, nobs, reps // 4) for nobs in sizes)] for k, p in PROCESSES.items()],
    )
