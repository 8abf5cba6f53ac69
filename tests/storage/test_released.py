import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import ExpAR

import tsmodels as tsm

SAVED = Path(__file__).with_name("saved")
FILES = sorted(path for path in SAVED.glob("v*/*.json") if path.stem != "expected")


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_released_file_opens_whole(path):
    expected = json.loads(path.with_stem("expected").read_text())[path.stem]
    own = ExpAR if path.stem == "subclass" else None
    res = tsm.load(path, model_class=own, allow_formula=path.stem == "formula")
    future = pd.DataFrame(expected["exog"]) if "exog" in expected else None
    forecast = res.get_forecast(3, exog=future).summary_frame()

    assert list(map(str, forecast.index)) == expected["dates"]
    np.testing.assert_allclose(forecast, expected["forecast"], rtol=1e-7)
    if "weights" in expected:
        assert res.weights.to_dict() == expected["weights"]
        return
    assert res.params.to_dict() == expected["params"]
    np.testing.assert_allclose(res.bse, expected["bse"], rtol=1e-12)
    assert res.llf == pytest.approx(expected["llf"], rel=1e-9)
    assert (0 if res.search is None else len(res.search)) == expected["candidates"]


def test_the_current_version_has_a_file_of_every_model(lynx, tmp_path):
    tsm.ARModel(lynx, 1).fit().save(tmp_path / "now.json")
    version = json.loads((tmp_path / "now.json").read_text())["version"]
    paths = (path for path in FILES if path.parent.name == f"v{version}")
    classes = {name for path in paths for name in re.findall(r'"class": "(\w+)"', path.read_text())}
    built_in = {name for name in tsm.__all__ if name.endswith("Model")}
    assert built_in - classes == {"Model", "LikelihoodModel", "NonlinearARModel"}
