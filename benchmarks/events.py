"""The search for outliers: false finds, power, damage undone, and time."""

import functools

import numpy as np

import tsmodels as tsm
from benchmarks.measure import check, in_turns, show, timed

AIRLINE = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}
SHAPES = {"additive": 0.0, "level": 1.0, "transient": 0.7}


def _airline_series(shocks):
    shocks = np.convolve(shocks, np.convolve([1, -0.4], [1, *[0] * 11, -0.6]))[: len(shocks)]
    years = np.resize(shocks, (-(-len(shocks) // 12), 12))
    return years.cumsum(axis=0).ravel()[: len(shocks)].cumsum()


def _ar(phi):
    return lambda shocks: (
        tsm.ArmaProcess([phi]).simulate(len(shocks), innovations=shocks).to_numpy()
    )


#: How each series is made from its shocks, and the model that is searched.
MODELS = {
    "white noise": (np.asarray, {}),
    "AR(1), 0.5": (_ar(0.5), {"order": (1, 0, 0)}),
    "AR(1), 0.8": (_ar(0.8), {"order": (1, 0, 0)}),
    "airline": (_airline_series, AIRLINE),
}


def finds(name, shocks, kind=None, row=0, size=6.0):
    """The (row, kind) of each find, in the series of these shocks with an outlier added."""
    make, options = MODELS[name]
    y = make(shocks).copy()
    if kind:
        y[row:] += size * SHAPES[kind] ** np.arange(len(y) - row)
    return list(tsm.find_outliers(tsm.ARIMAModel(y, **options)).outliers["kind"].items())


def rates(name, size, reps, rng):
    """The share of clean series with a find, then of each kind found at its date."""
    shares = [np.mean([bool(finds(name, rng.standard_normal(size))) for _ in range(2 * reps)])]
    for kind in SHAPES:
        cases = zip(rng.integers(2, size - 2, reps), rng.choice([-6.0, 6.0], reps), strict=True)
        hits = [(t, kind) in finds(name, rng.standard_normal(size), kind, t, w) for t, w in cases]
        shares.append(np.mean(hits))
    return shares


def _other_errors(reps, rng, size=150):
    shocks = {
        "normal, deviation growing threefold": lambda: rng.normal(0, np.linspace(1, 3, size)),
        "Student t, 5 degrees": lambda: rng.standard_t(5, size),
        "skewed: gamma, shape 4": lambda: rng.gamma(4, size=size) - 4,
    }
    rows = []
    for label, draw in shocks.items():
        counts = np.array([len(finds("AR(1), 0.5", draw())) for _ in range(reps)])
        rows.append([label, f"{np.mean(counts > 0):.0%}", counts.mean()])
    show(f"AR(1) of {size} with other errors.", ["errors", "any find", "mean finds"], rows)


def _typing_errors(step):
    y = tsm.datasets.load("airline").astype(float)
    clean, gaps = tsm.auto_arima(y).forecast(24), []
    for row in range(0, len(y) - 12, step):
        for factor in (10, 0.1):
            spoilt = y.copy()
            spoilt.iloc[row] *= factor
            gaps.append(np.abs(tsm.auto_arima(spoilt, outliers=True).forecast(24) / clean - 1))
    gaps = np.array(gaps)
    check(gaps[:, :12].max() < 0.05, "a wrong month spoils the forecast")
    rows = [[str(h), f"{gaps[:, :h].max():.1%}", f"{gaps[:, :h].mean():.1%}"] for h in (12, 24)]
    title = (
        f"auto_arima(outliers=True) on {len(gaps)} spoilt airline series, against the clean one."
    )
    show(title, ["months ahead", "largest gap", "mean gap"], rows)


def _times(sizes, rounds):
    y = np.log(tsm.datasets.load("airline"))
    series = {"log airline": y, "one month times ten": y + np.log(10) * (y.index == "1955-01-01")}
    for size in sizes:
        long = _airline_series(np.random.default_rng(0).standard_normal(size))
        long[size // 5] += 10
        long[size // 2 :] += 10
        long[size - 50] -= 10
        series[f"simulated, {size:,} rows"] = long

    def fit(values):
        return tsm.ARIMAModel(values, **AIRLINE).fit()

    def search(values):
        return tsm.find_outliers(tsm.ARIMAModel(values, **AIRLINE))

    rows = []
    for label, values in series.items():
        calls = [functools.partial(call, values) for call in (fit, search)]
        count = len(timed(calls[1], 0)[0].outliers)
        check(count >= 3 or "simulated" not in label, "an outlier was missed")
        one, whole = in_turns(calls, rounds if len(values) < 5_000 else 3)
        rows.append([label, str(count), 1e3 * one, 1e3 * whole, whole / one])
    header = ["series", "finds", "one fit", "find_outliers", "ratio"]
    show("Milliseconds with the airline model.", header, rows)


def run(quick):
    reps, rng = 3 if quick else 500, np.random.default_rng(0)
    rows = [
        [name, str(size), *(f"{share:.1%}" for share in rates(name, size, reps, rng))]
        for name in MODELS
        for size in (100, 500)
    ]
    title = f"Any find in {2 * reps:,} clean series; a six-sigma outlier found in {reps}."
    show(title, ["model", "n", "clean", *SHAPES], rows)
    _other_errors(reps, rng)
    _typing_errors(60 if quick else 1)
    _times((1_000,) if quick else (1_000, 10_000, 100_000), 2 if quick else 30)
