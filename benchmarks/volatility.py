"""GARCH and EGARCH beside arch: the maximum reached, the time taken, and exceedance rates."""

import warnings

import numpy as np
from arch import arch_model
from arch.data import frenchdata, nasdaq, sp500, vix, wti
from scipy import optimize, signal

import tsmodels as tsm
from benchmarks.measure import check, in_turns, show

WINDOW = 400


def returns():
    """The series of arch.data that have room for a window, in percent."""
    prices = {
        "sp500": sp500.load()["Adj Close"],
        "nasdaq": nasdaq.load()["Adj Close"],
        "wti": wti.load().iloc[:, 0],
        "vix": vix.load().iloc[:, 0],
    }
    found = {name: 100 * np.diff(np.log(p.dropna().to_numpy())) for name, p in prices.items()}
    return found | {name: frenchdata.load()[name].to_numpy() for name in ("Mkt-RF", "SMB", "HML")}


def windows(count, rng):
    """In two of every three, one value is 5 to 50 deviations: the last value in one of ten."""
    series = list(returns().values())
    lengths = np.array([len(values) for values in series])
    for k in range(count):
        values = series[rng.choice(len(series), p=lengths / lengths.sum())]
        y = values[rng.integers(len(values) - WINDOW) :][:WINDOW].copy()
        if k % 3:
            row = -1 if rng.random() < 0.1 else rng.integers(WINDOW)
            y[row] = rng.choice([-5, 5]) * 10 ** rng.random() * y.std()
        yield y


def loglike(params, y):
    """That of GARCH(1,1), by SciPy's filter."""
    const, omega, alpha, beta = params
    squares = (y - const) ** 2
    presample = squares.mean()
    news = omega + alpha * np.append(presample, squares[:-1])
    h = signal.lfilter([1], [1, -beta], news, zi=[beta * presample])[0]
    return -0.5 * np.sum(np.log(2 * np.pi * h) + squares / h)


def best_known(y, rng):
    """The best of 40 climbs of ours from random points, and of SciPy's from the top three."""
    model, scale, starts = tsm.GARCHModel(y), np.array([y.std(), y.var(), 1, 1]), []
    for _ in range(40):
        memory, const = 1 - 10 ** rng.uniform(-3, 0), np.median(y) / y.std() + 0.4 * rng.normal()
        omega = (1 - memory) * 10 ** rng.uniform(-2, 0.5)
        starts.append(scale * [const, omega, 10 ** rng.uniform(-3, 1), memory])
    box = [(None, None), (1e-10, None), (0, None), (0, 1)]
    climbs = [
        optimize.minimize(lambda x: -loglike(scale * x, y), start / scale, bounds=box)
        for start in sorted(starts, key=lambda x: -loglike(x, y))[:3]
    ]
    return max(loglike(model.fit(start_params=starts).params, y), *(-c.fun for c in climbs))


def maxima(count):
    rng, heights = np.random.default_rng(2026), []
    for y in windows(count, rng):
        ours, held = (tsm.GARCHModel(y, stationary=flag).fit().params for flag in (False, True))
        theirs = arch_model(y, rescale=False).fit(disp="off", backcast=y.var(), show_warning=False)
        heights.append([*(loglike(x, y) for x in (ours, held, theirs.params)), best_known(y, rng)])
    heights = np.array(heights)
    reached = heights >= heights.max(axis=1, keepdims=True) - 0.01
    clean, rows = np.arange(count) % 3 == 0, []
    shares = {
        "tsmodels reaches the best known": reached[:, 0],
        "arch reaches the best known": reached[:, 2],
        "stationary=True is as high as arch": heights[:, 1] >= heights[:, 2] - 0.01,
        "arch is as high as stationary=True": heights[:, 2] >= heights[:, 1] - 0.01,
    }
    for name, hits in shares.items():
        rows.append([name, *(f"{some.mean():.1%}" for some in (hits, hits[clean], hits[~clean]))])
    title = f"GARCH(1,1) on {count:,} windows, to within 0.01 of a log-likelihood."
    show(title, ["", "all", "as they are", "with an outlier"], rows)


def speed(rounds):
    data = returns() | {"dem_gbp": tsm.datasets.load("dem_gbp").to_numpy()}
    some = list(windows(12, np.random.default_rng(0)))
    bad = np.append(data["dem_gbp"][:-1], 20)
    tasks = [
        ("GARCH(1,1), dem_gbp", [data["dem_gbp"]], "GARCH", "normal", False),
        ("GARCH(1,1), dem_gbp with a bad last print", [bad], "GARCH", "normal", False),
        ("GARCH(1,1), sp500", [data["sp500"]], "GARCH", "normal", False),
        ("GARCH(1,1), mean of 12 windows", some, "GARCH", "normal", False),
        ("GJR-GARCH(1,1)-skewt, sp500", [data["sp500"]], "GARCH", "skewt", True),
        ("Asymmetric EGARCH(1,1)-t, sp500", [data["sp500"]], "EGARCH", "t", True),
    ]
    rows = [[name, *_race(*task, rounds)] for name, *task in tasks]
    show("Milliseconds a fit, with standard errors.", ["fit", "tsmodels", "arch", "ratio"], rows)


def _race(series, vol, dist, asymmetric, rounds):
    def ours():
        kind = getattr(tsm, f"{vol}Model")
        fits = [kind(y, dist=dist, asymmetric=asymmetric).fit() for y in series]
        return [(res.llf, res.bse) for res in fits]

    def theirs():
        options = {"vol": vol, "o": int(asymmetric), "dist": dist, "rescale": False}
        fits = [
            arch_model(y, **options).fit(disp="off", cov_type="classic", backcast=y.var())
            for y in series
        ]
        return [(res.loglikelihood, res.std_err) for res in fits]

    for (our_llf, _), (their_llf, _) in zip(ours(), theirs(), strict=True):
        check(our_llf > their_llf - 0.1, f"{vol} is short of arch's log-likelihood")
    fast, slow = 1e3 * in_turns([ours, theirs], rounds) / len(series)
    return fast, slow, slow / fast


def exceedances(count):
    """Series that arch simulates, with each model fitted to their first 2,000 values."""
    truths = {"GARCH": [0.05, 0.05, 0.03, 0.12, 0.85], "EGARCH": [0.05, 0, 0.15, -0.1, 0.95]}
    cases = (("t", [5], "t"), ("skewt", [5, -0.3], "skewt"), ("skewt", [5, -0.3], "normal"))
    rows = []
    for vol, truth in truths.items():
        for dist, shape, fitted in cases:
            process, rates = arch_model(None, vol=vol, o=1, dist=dist), []
            process.distribution = type(process.distribution)(seed=0)
            for _ in range(count):
                y = process.simulate(truth + shape, 4000)["data"]
                model = getattr(tsm, f"{vol}Model")(y, dist=fitted, asymmetric=True)
                test = tsm.backtest(model, 2000)
                rates.append([(test.actual < test.quantiles(q))[1].mean() for q in (0.01, 0.05)])
            rows.append([vol, dist, fitted, *(f"{rate:.2%}" for rate in np.mean(rates, axis=0))])
    title = f"The share of {2000 * count:,} later values below their one-step quantiles."
    show(title, ["model", "true shocks", "fitted", "1%", "5%"], rows)


def run(quick):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        maxima(6 if quick else 750)
        speed(1 if quick else 10)
        exceedances(1 if quick else 50)
