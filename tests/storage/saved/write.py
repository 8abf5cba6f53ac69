"""Add the files that the current format version lacks. It never rewrites one."""

import json
from pathlib import Path

import numpy as np

import tsmodels as tsm
from tsmodels.storage._files import VERSION

air, huron, nile = map(tsm.datasets.load, ("airline", "huron", "nile"))
lynx, returns = np.log10(tsm.datasets.load("lynx")), tsm.datasets.load("dem_gbp")[:300]

FITS = {
    "ar": lambda: tsm.ARModel(huron[:80], 2, trend="ct").fit("mle").apply(huron[-30:]),
    "arma": lambda: tsm.ARMAModel(nile[:90], (1, 1)).fit().append(nile[90:]),
    "arima": lambda: tsm.auto_arima(air[:72], transform="log1p"),
    "tar": lambda: tsm.TARModel(lynx, 2).fit(),
    "garch": lambda: tsm.GARCHModel(returns, dist="t").fit(),
    "trend": lambda: tsm.TrendModel(air, period=12, transform="log").fit().apply(air["1957-07":]),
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
