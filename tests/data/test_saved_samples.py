"""The sample in a saved file: edited fields are refused, and older files keep their reading."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsmodels as tsm

HOURS = pd.date_range("2021-03-01 09:00", periods=64, freq="bh")
EDITS = [
    ("name", [1]),
    ("index", None),
    ("index", [1, 2]),
    ("calendar", "hours"),
    ("calendar", {"type": "calendar", "value": ["counter", 0]}),
    ("calendar", {"type": "calendar", "value": ["years", 12, 0.0]}),
    ("calendar", {"type": "calendar", "value": ["hours", [[]] * 7]}),
    ("calendar", {"type": "calendar", "value": ["hours", [[0, 1]] * 7, 0, [], None, "never"]}),
    ("calendar", {"type": "calendar", "value": ["dates", "MS", "month"]}),
    ("spelling", "%Q"),
    ("spelling", 3),
    ("values", "x"),
    ("exog", None),
    ("exog_names", "ab"),
    ("exog_names", [1, 2]),
    ("levels", [["kind", ["a", "z"]]]),
    ("levels", 7),
    ("formula", 7),
]


def edited(res, path, edit):
    res.save(path)
    document = json.loads(path.read_text())
    edit(document["data"])
    path.write_text(json.dumps(document))
    return path


@pytest.mark.parametrize(("key", "value"), EDITS)
def test_an_impossible_field_is_refused(key, value, rng, tmp_path):
    y = pd.Series(rng.normal(size=64), HOURS)
    res = tsm.ARModel(y, 1, exog={"kind": np.resize(list("abc"), 64)}).fit()
    with pytest.raises(tsm.DataError):
        tsm.load(edited(res, tmp_path / "fit.json", lambda data: data.update({key: value})))


def test_a_file_without_levels_reads_a_category_as_one_slope(rng, tmp_path):
    def as_before(data):
        del data["levels"], data["spelling"]

    res = tsm.ARModel(rng.normal(size=60), 1, exog={"kind": np.resize([10, 20, 70], 60)}).fit()
    loaded = tsm.load(edited(res, tmp_path / "fit.json", as_before))
    future = {"kind": pd.Categorical([70, 10])}
    assert_allclose(loaded.forecast(2, exog=future), res.forecast(2, exog=[70, 10]))
