"""Add the files that the current format version lacks. It never rewrites one."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

import tsmodels as tsm
from tsmodels.storage._files import VERSION

air, huron, nile = map(tsm.datasets.load, ("airline", "huron", "nile"))
lynx, returns = np.log10(tsm.datasets.load("lynx")), tsm.datasets.load("dem_gbp")[:300]
events = [tsm.terms.Step(1899), tsm.terms.Decay(1913), tsm.terms.Fourier(7.5, 1)]
days = pd.bdate_range("2023-01-02", periods=20).delete(7)
hours = pd.DatetimeIndex([day + pd.Timedelta(hours=h) for day in days for h in (9, 10, 14, 15)])
shop = pd.Series(air.to_numpy()[:76], hours.strftime("%d.%m.%Y %H:%M"))

FITS = {
    "ar": lambda: tsm.ARModel(huron[:80], 2, trend="ct").fit("mle").apply(huron[-30:]),
    "arma": lambda: tsm.ARMAModel(nile[:90], (1, 1)).fit().append(nile[90:]),
    "arima": lambda: tsm.auto_arima(air[:72], transform="log1p"),
    "tar": lambda: tsm.TARModel(lynx, 2).fit(),
    "garch": lambda: tsm.GARCHModel(returns, dist="t").fit(),
    "trend": lambda: tsm.TrendModel(air, period=12, transform="log").fit().apply(air["1957-07":]),
    "terms": lambda: tsm.ARMAModel(nile, (1, 0), terms=events).fit(),
    "outliers": lambda: tsm.find_outliers(tsm.ARMAModel(nile)),
    "opening_hours": lambda: tsm.ARIMAModel(shop, seasonal_order=(0, 1, 1, 4)).fit(),
    "momentum": lambda: tsm.TARModel(lynx, 2, momentum=True).fit(),
    "star": lambda: tsm.STARModel(lynx, 2, delay=2).fit(),
    "markov": lambda: tsm.MarkovARModel(nile, 1).fit(),
    "breaks": lambda: tsm.BreakModel(nile).fit(),
    "egarch": lambda: tsm.EGARCHModel(returns, dist="skewt").fit(),
    "ensemble": lambda: tsm.EnsembleModel(air[:60]).fit(),
    "combined": lambda: tsm.combine([tsm.ARModel(huron, 2).fit(), tsm.TrendModel(huron).fit()]),
}


def reported(res):
    forecast = res.get_forecast(3).summary_frame()
    found = {"dates": list(map(str, forecast.index)), "forecast": forecast.to_numpy().tolist()}
    if not isinstance(res, tsm.Results):
        return found | {"weights": res.weights.to_dict()}
    return found | {
        "params": res.params.to_dict(),
        "bse": res.bse.tolist(),
        "llf": res.llf,
        "candidates": 0 if res.search is None else len(res.search),
    }


if __name__ == "__main__":
    folder = Path(__file__).with_name(f"v{VERSION}")
    folder.mkdir(exist_ok=True)
    path = folder / "expected.json"
    expected = json.loads(path.read_text()) if path.exists() else {}
    for name in (name for name in FITS if name not in expected):
        res = FITS[name]()
        res.save(folder / f"{name}.json")
        expected[name] = reported(res)
    lines = (f"{json.dumps(name)}: {json.dumps(values)}" for name, values in expected.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
