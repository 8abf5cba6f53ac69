"""The threshold search, ADF, ACF and GARCH beside their usual alternatives."""

import numpy as np
from arch import arch_model
from statsmodels.tsa import stattools

import tsmodels as tsm
from benchmarks.measure import check, show, timed


def regression_per_threshold(y, trim=0.15):
    """The best threshold of a TAR(2) with delay 1, by a least-squares fit per candidate."""
    design, target = np.column_stack((np.ones(len(y) - 2), y[1:-1], y[:-2])), y[2:]
    z, least, ssr = design[:, 1], np.ceil(trim * len(target)), {}
    for threshold in np.unique(z):
        low = z <= threshold
        if least <= low.sum() <= len(z) - least:
            fits = (np.linalg.lstsq(design[rows], target[rows], None) for rows in (low, ~low))
            ssr[threshold] = sum(fit[1][0] for fit in fits)
    return min(ssr, key=ssr.get)


def _estimates(params, errors):
    check(np.isfinite(errors).all(), "a standard error is missing")
    return params.to_numpy()


def cases(size):
    """Each task's peer, our call, the peer's call, and how closely they must agree."""
    spots, returns = map(tsm.datasets.load, ("sunspots_monthly", "dem_gbp"))
    noise = tsm.ArmaProcess([0.5]).simulate(size, rng=0)

    def our_garch():
        res = tsm.GARCHModel(returns).fit()
        return _estimates(res.params, res.bse)

    def their_garch():
        res = arch_model(returns, rescale=False).fit(disp="off", cov_type="classic")
        return _estimates(res.params, res.std_err)

    yield (
        "TAR(2) search, sunspots_monthly",
        "a fit per candidate",
        lambda: tsm.TARModel(spots, 2, delay=1).fit().thresholds[0],
        lambda: regression_per_threshold(spots.to_numpy()),
        0,
    )
    yield (
        "adf, sunspots_monthly",
        "statsmodels",
        lambda: tsm.stats.adf(spots).statistic,
        lambda: next(iter(stattools.adfuller(spots))),
        1e-8,
    )
    for lags in (40, 10_000):
        yield (
            f"acf, n = {size:,}, {lags:,} lags",
            "statsmodels",
            lambda lags=lags: tsm.stats.acf(noise, lags),
            lambda lags=lags: stattools.acf(noise, nlags=lags),
            1e-10,
        )
    # arch starts the variance recursion differently, which moves the estimates a little.
    yield "GARCH(1,1), dem_gbp", "arch", our_garch, their_garch, 0.02


def run(quick):
    rows = []
    for name, peer, *calls, tolerance in cases(20_000 if quick else 1_000_000):
        (ours, fast), (theirs, slow) = (timed(call, 0 if quick else 2) for call in calls)
        check(np.allclose(ours, theirs, 0, tolerance), f"{name} differs from {peer}")
        rows.append([name, 1e3 * fast, peer, 1e3 * slow, slow / fast])
    show("Milliseconds a call.", ["task", "tsmodels", "peer", "its time", "ratio"], rows)
