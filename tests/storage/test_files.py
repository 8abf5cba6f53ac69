import json
import os

import numpy as np
import pandas as pd
import pytest
from support import ExpAR, assert_same_results, each_model, monthly, regressors

import tsmodels as tsm


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fit.json"


def edit(path, change):
    fields = json.loads(path.read_text())
    change(fields)
    path.write_text(json.dumps(fields))


@each_model()
def test_loading_fits_nothing(build, path, monkeypatch):
    res = build(monthly()[:150]).fit().append(monthly()[150:])
    res.save(path)
    for hook in ("estimate", "covariance"):
        monkeypatch.setattr(type(res.model), hook, None)
    loaded = tsm.load(path, model_class=type(res.model))
    assert_same_results(loaded, res)
    assert loaded.resid.index.freq == "MS"
    assert str(loaded.summary()) == str(res.summary())


@pytest.mark.parametrize(
    "fit",
    [
        lambda y, x: tsm.ARModel(y, lags=np.array([1, 3]), exog=x).fit(
            cov_type="HAC", cov_kwds={"maxlags": 2}
        ),
        lambda y, x: tsm.ARIMAModel(y, np.array([1, 1, 1]), exog=x, freq="MS").fit(
            "css", fixed={"rain": 0}
        ),
        lambda y, x: tsm.TARModel(
            y, [1, 2], delay=range(2), exog=x, threshold_variable="rain"
        ).fit(),
        lambda y, x: tsm.auto_arima(y.mask(y > 33), exog=x, transform="boxcox"),
        lambda y, x: tsm.select_tar(y, 1, exog=x),
    ],
)
def test_options_regressors_and_searches(fit, path):
    x = regressors()
    res = fit(monthly().rename(("type", 3)), x)
    res.save(path)
    json.loads(path.read_text(), parse_constant=pytest.fail)
    loaded = tsm.load(path)
    assert_same_results(loaded, res, exog=x)
    assert_same_results(*(r.apply(monthly(seed=2), x, refit=True) for r in (loaded, res)), exog=x)
    if res.search is not None:
        pd.testing.assert_frame_equal(loaded.search, res.search)


# pandas 2 itself cannot build an index in a zone from a recent dateutil.
LONDON = "Europe/London" if pd.__version__.startswith("2.") else "dateutil/Europe/London"


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range(
            "2020",
            periods=60,
            freq=pd.offsets.CDay(weekmask="Sun Mon Tue", holidays=["2020-05-18"]),
        ),
        pd.date_range("2020", periods=60, freq=pd.offsets.BusinessHour(start="08:30", end="12:30")),
        pd.date_range("2020-01-15", periods=60, freq=pd.DateOffset(months=2)),
        pd.date_range("2020-01-01 00:00+05:30", periods=60, freq="250ms"),
        pd.date_range("2020", periods=60, freq="D", tz=LONDON),
        pd.date_range("2020", periods=60, freq="W", tz="UTC"),
        pd.date_range("1500", periods=60, freq="YS", unit="s"),
        pd.bdate_range("2020", periods=60).to_period("D"),
        pd.period_range("2020", periods=60, freq="2M"),
        pd.timedelta_range(0, periods=60, freq="5min"),
        pd.Index(1990 + np.arange(60) / 12),
    ],
)
def test_calendars(index, path):
    res = tsm.ARModel(pd.Series(monthly(60).to_numpy(), index), 1).fit()
    res.save(path)
    loaded = tsm.load(path)
    assert loaded.model.index.tolist() == index.tolist()
    assert list(map(str, loaded.forecast(300).index)) == list(map(str, res.forecast(300).index))


def test_a_long_index_keeps_every_date(path, rng):
    index = pd.date_range("2020", periods=100_003, freq="min")
    tsm.ARModel(pd.Series(rng.normal(size=len(index)), index), 1).fit().save(path)
    assert tsm.load(path).model.index.equals(index)


def test_a_formula_runs_only_if_allowed(path):
    calls, cut = [], 0.5

    def spy(x):
        calls.append(x)
        return x**2

    data = regressors().assign(
        y=monthly(), shift=pd.Categorical(np.resize(["b", "a"], 172), ["b", "a"])
    )
    data["kind"] = np.resize(["x", "y", "z"], 172)
    text = "y ~ spy(rain) + np.abs(price - cut) + shift + kind + center(price)"
    res = tsm.ARMAModel.from_formula(text, data[:160], (1, 0)).fit()
    res.save(path)
    calls.clear()
    with pytest.raises(tsm.SpecificationError, match="allow_formula=True"):
        tsm.load(path, namespace={"spy": spy})
    assert (calls, cut) == ([], 0.5)
    with pytest.raises(tsm.SpecificationError, match="namespace={'spy': spy}"):
        tsm.load(path, allow_formula=True)
    assert_same_results(tsm.load(path, allow_formula=True, namespace={"spy": spy}), res, exog=data)


def test_a_users_class_must_be_supplied(lynx, path):
    ExpAR(lynx - 3).fit().save(path)
    for supplied in (None, tsm.ARModel):
        with pytest.raises(tsm.SpecificationError, match="'ExpAR'.*model_class="):
            tsm.load(path, model_class=supplied)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda p: p.write_text(p.read_text()[:500]), "truncated"),
        (lambda p: p.write_bytes(b"\x80\x04\xff"), "not complete JSON"),
        (lambda p: p.write_text("[1, 2]"), "not a tsmodels file"),
        (lambda p: edit(p, lambda f: f.update(version=99)), "upgrade"),
        (lambda p: edit(p, lambda f: f.pop("estimate")), "damaged"),
        (lambda p: edit(p, lambda f: f["labels"].pop()), "damaged"),
        (lambda p: edit(p, lambda f: f["model"].update({"class": "os.system"})), "damaged"),
        (lambda p: edit(p, lambda f: f["data"]["values"]["value"]["items"].pop()), "damaged"),
        (lambda p: edit(p, lambda f: f["estimate"]["structure"].update(delay=50)), "damaged"),
        (lambda p: edit(p, lambda f: f["estimate"]["structure"].update(endog=[1])), "damaged"),
    ],
)
def test_a_bad_file(lynx, path, damage, message):
    tsm.TARModel(lynx, 2).fit().save(path)
    damage(path)
    with pytest.raises(tsm.DataError, match=message):
        tsm.load(path)


def set_item(array, position, value):
    array["value"]["items"][position] = value


@pytest.mark.parametrize(
    "change",
    [
        lambda f: f["estimate"].update(notes=None),
        lambda f: f["estimate"].update(notes=[1]),
        lambda f: f["estimate"].update(llf="x"),
        lambda f: f["estimate"].update(converged="yes"),
        lambda f: f["estimate"].update(searched=-1),
        lambda f: f["estimate"].update(structure={"boxcox_power": 0.5}),
        lambda f: f["estimate"].update(structure={"held": 3}),
        lambda f: set_item(f["estimate"]["params"], -1, -1),
        lambda f: set_item(f["estimate"]["params"], 0, None),
        lambda f: set_item(f["covariance"], 0, -1),
        lambda f: f.update(covariance=[1]),
        lambda f: f.update(options=None),
        lambda f: f["options"].update(method="guess"),
        lambda f: f["options"].update(cov_type=3),
        lambda f: f["options"].update(fixed={"typo": 1}),
        lambda f: f["options"].update(disp=0),
        lambda f: f.update(carried="no"),
        lambda f: f.update(training={"nobs": 0}),
        lambda f: f.update(elapsed=0.5),
        lambda f: f.update(omit="x"),
        lambda f: f.update(search=[1]),
        lambda f: f.update(outliers=["step"]),
        lambda f: f["model"].update(built_in="yes"),
    ],
)
@pytest.mark.parametrize("kind", [tsm.ARIMAModel, tsm.GARCHModel])
def test_a_field_of_the_wrong_type_or_an_impossible_value(kind, path, change):
    kind(monthly()).fit().save(path)
    edit(path, change)
    with pytest.raises(tsm.DataError, match="damaged or was edited"):
        tsm.load(path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_only_a_regular_file_is_replaced(lynx, path):
    os.mkfifo(path)
    for target in (path, path.parent):
        with pytest.raises(tsm.DataError, match="not a regular file"):
            tsm.ARModel(lynx, 1).fit().save(target)
    assert path.is_fifo()


def test_a_failed_save_leaves_the_old_file(lynx, path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    tsm.ARModel(lynx, 1).fit().save(path)
    before = path.read_bytes()
    with pytest.raises(tsm.SpecificationError, match="pickle"):
        tsm.ARModel(lynx.rename(object()), 2).fit().save(path)
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="No space.*fit.json"):
        tsm.ARModel(lynx, 2).fit().save(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]
