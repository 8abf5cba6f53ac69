"""How often each test rejects a true null at the 5% level, under four kinds of shock."""

import numpy as np
from scipy import signal

import tsmodels as tsm
from benchmarks.measure import show
from tsmodels import stats

SHOCKS = {
    "normal": lambda rng, n: rng.standard_normal(n),
    "exponential": lambda rng, n: rng.exponential(size=n) - 1,
    "t(5)": lambda rng, n: rng.standard_t(5, n),
    "t(3)": lambda rng, n: rng.standard_t(3, n),
}
LENGTHS, BURN_IN = (100, 500), 50


def _halves(y):
    return stats.diebold_mariano(*np.split(y, 2))


def _cycles(y):
    return float(stats.hidden_periods(y).empty)


def _bootstrap(y):
    # With (reps + 1)/20 whole, few replications cost power but not size.
    return stats.threshold_test(y, 1, reps=19, rng=int(1e9 * abs(y[0])))


def _wild(y):
    return stats.zivot_andrews(y, robust=True, reps=19, rng=int(1e9 * abs(y[0])))


#: Each test, with the AR(1) coefficient of the series that it is given.
TESTS = {
    "ljung_box": (0, stats.ljung_box),
    "box_pierce": (0, stats.box_pierce),
    "ljung_box, AR residuals": (0.5, lambda y: tsm.ARModel(y, 1).fit().test_serial_correlation()),
    "arch_lm": (0, stats.arch_lm),
    "mcleod_li": (0, stats.mcleod_li),
    "stability_test": (0, stats.stability_test),
    "stability_test, AR 0.8": (0.8, stats.stability_test),
    "hidden_periods": (0, _cycles),
    "diebold_mariano": (0, _halves),
    "tsay_test": (0.5, stats.tsay_test),
    "keenan_test": (0.5, stats.keenan_test),
    "threshold_test, Chan": (0.5, lambda y: stats.threshold_test(y, 1, method="chan")),
    "threshold_test": (0.5, _bootstrap),
    "kpss": (0, stats.kpss),
    "adf": (1, stats.adf),
    "phillips_perron": (1, stats.phillips_perron),
    "dfgls": (1, stats.dfgls),
    "dfgls, ct": (1, lambda y: stats.dfgls(y, "ct")),
    "zivot_andrews": (1, stats.zivot_andrews),
    "zivot_andrews, t": (1, lambda y: stats.zivot_andrews(y, "t")),
    "zivot_andrews, ct": (1, lambda y: stats.zivot_andrews(y, "ct")),
    "zivot_andrews, robust": (1, _wild),
    "threshold_unit_root": (1, stats.threshold_unit_root),
    "threshold_unit_root, momentum": (1, lambda y: stats.threshold_unit_root(y, momentum=True)),
}


def size(name, shock, nobs, reps):
    """The share of `reps` series on which the test rejects. A bootstrap gets a quarter as many."""
    (ar, test), rng, rejected = TESTS[name], np.random.default_rng(1), 0
    if test in (_bootstrap, _wild):
        reps = max(reps // 4, 1)
    for _ in range(reps):
        found = test(signal.lfilter([1], [1, -ar], SHOCKS[shock](rng, BURN_IN + nobs))[BURN_IN:])
        rejected += getattr(found, "pvalue", found) <= 0.05
    return rejected / reps


def run(quick):
    reps = 3 if quick else 1000
    for nobs in LENGTHS[:1] if quick else LENGTHS:
        rows = [[k, *(f"{size(k, shock, nobs, reps):.1%}" for shock in SHOCKS)] for k in TESTS]
        show(f"Rejections in {reps:,} series of {nobs} points.", ["test", *SHOCKS], rows)
