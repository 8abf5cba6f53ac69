"""What a release offers and computes. Run it at a release to write ``<version>.json``."""

import functools
import inspect
import json
from pathlib import Path

import numpy as np

import tsmodels as tsm

load = tsm.datasets.load


def _parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _members(prefix, kind):
    # Only the library can build these two, since their arguments are of private types.
    if inspect.isfunction(kind.__init__) and kind not in (tsm.Backtest, tsm.Prediction):
        yield f"{prefix}()", _parameters(kind.__init__)
    for name in dir(kind):
        if not name.startswith("_") and not hasattr(Exception, name):
            member = getattr(kind, name)
            is_function = inspect.isfunction(member) or inspect.ismethod(member)
            yield f"{prefix}.{name}", _parameters(member) if is_function else None


def signatures():
    """Every public name, with its parameters if it is a function."""
    found = {}
    for module in (tsm, tsm.stats, tsm.transforms, tsm.plots, tsm.datasets):
        for name in module.__all__:
            target, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = _parameters(target) if inspect.isfunction(target) else None
            if inspect.isclass(target):
                found |= dict(_members(path, target))
    return found


class ExpAR(tsm.NonlinearARModel):
    param_names, start_params = ("phi", "pi", "gamma"), (0.5, 0.0, 1.0)
    bounds = {"gamma": (0, None)}

    def conditional_mean(self, params, lags):
        return (params[0] + params[1] * np.exp(-params[2] * lags[:, 0] ** 2)) * lags[:, 0]


@functools.cache
def fits():
    """A spread of fits, each a function so that a test runs only its own."""
    air, huron, dem, nile = map(load, ("airline", "huron", "dem_gbp", "nile"))
    lynx, macro = np.log10(load("lynx")), load("us_macro")
    airline = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12), "transform": "log"}
    bent = tsm.TarProcess([[0.2], [0.95], [0.2]], thresholds=[-1.5, 1.5]).simulate(500, rng=1)
    prices = macro[["unemp"]]
    return {
        "ar ols": lambda: tsm.ARModel(huron, 2, trend="ct").fit(),
        "ar hac": lambda: tsm.ARModel(lynx, lags=[1, 2, 9]).fit(cov_type="HAC"),
        "ar burg": lambda: tsm.ARModel(lynx, 3).fit("burg"),
        "ar yule-walker": lambda: tsm.ARModel(lynx, 3).fit("yule_walker"),
        "ar mle": lambda: tsm.ARModel(huron, 2, trend="ct").fit("mle"),
        "ar mle fixed": lambda: tsm.ARModel(lynx, 2).fit("mle", fixed={"intercept": 1.0}),
        "arma": lambda: tsm.ARMAModel(huron, (1, 1)).fit(),
        "arma css": lambda: tsm.ARMAModel(huron, (1, 1)).fit("css"),
        "arma moments": lambda: tsm.ARMAModel(huron, (1, 1)).fit("moments"),
        "arma hannan-rissanen": lambda: tsm.ARMAModel(huron, (1, 1)).fit("hannan_rissanen"),
        "arma robust": lambda: tsm.ARMAModel(nile, (1, 1)).fit(cov_type="robust"),
        "arma fixed variance": lambda: tsm.ARMAModel(huron, (1, 1)).fit(fixed={"sigma2": 1}),
        "arma gaps": lambda: tsm.ARMAModel(load("presidents"), (1, 0)).fit(),
        "airline": lambda: tsm.ARIMAModel(air, **airline).fit(),
        "airline appended": lambda: tsm.ARIMAModel(air[:120], **airline).fit().append(air[120:]),
        "box-cox": lambda: tsm.ARIMAModel(air, **airline | {"transform": "boxcox"}).fit(),
        "regression": lambda: tsm.ARIMAModel(macro["realgdp"][:-4], (1, 1, 1), exog=prices).fit(),
        "tar": lambda: tsm.TARModel(lynx, 2).fit(),
        "tar three": lambda: tsm.TARModel(lynx, 1, regimes=3, delay=2).fit(),
        "garch": lambda: tsm.GARCHModel(dem).fit(),
        "gjr t": lambda: tsm.GARCHModel(dem, arma=(1, 0), asymmetric=True, dist="t").fit(),
        "trend": lambda: tsm.TrendModel(air, period=12, transform="log").fit(),
        "exponential": lambda: tsm.TrendModel(air, "exponential").fit(),
        "subclass": lambda: ExpAR(bent, 1).fit(),
        "auto": lambda: tsm.auto_arima(air, transform="log"),
        "select ar": lambda: tsm.select_ar(lynx, 12),
        "select arma": lambda: tsm.select_arma(huron, (2, 2)),
        "select tar": lambda: tsm.select_tar(lynx, 3),
    }


def outcome(res):
    """The numbers that a user reads off a fit."""
    exog = load("us_macro")[["unemp"]] if res.model.exog_names else None
    ahead = res.get_forecast(4, exog=exog).summary_frame()
    return {
        "text": [res.summary().title, *res.params.index, *map(str, ahead.index)],
        "counts": [res.nobs, res.df_model, int(res.test_serial_correlation().df)],
        "llf": res.llf,
        "params": res.params.tolist(),
        "bse": res.bse.fillna(0).tolist(),
        "resid": res.resid.iloc[[0, 1, -1]].tolist(),
        "forecast": ahead.to_numpy().tolist(),
    }


if __name__ == "__main__":
    entries = signatures() | {f"fit: {name}": outcome(fit()) for name, fit in fits().items()}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    Path(__file__).with_name(f"{tsm.__version__}.json").write_text(
        "{\n" + ",\n".join(lines) + "\n}\n"
    )
