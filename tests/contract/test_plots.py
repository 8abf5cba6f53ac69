"""What every plot in the package promises. A new one needs a line in PLOTS."""

import functools
import inspect

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import tsmodels as tsm
from tsmodels import plots

# pandas 2 warns about what its own plots do.
pytestmark = pytest.mark.filterwarnings("ignore:The locs attribute")

# Read as mathematics, this name would stop matplotlib.
NAME = r"US$ \frac{ to C$"
AIRLINE = tsm.datasets.load("airline").rename(NAME)
DATED = np.log(AIRLINE).diff().dropna()
STEP = tsm.terms.Step("1955-01", name=NAME)
MODELS = {
    "arma": lambda y: tsm.ARMAModel(y, (1, 1), terms=[STEP]),
    "tar": lambda y: tsm.TARModel(y, 1),
    "star": lambda y: tsm.STARModel(y, 1),
    "markov": lambda y: tsm.MarkovARModel(y, 0),
    "break": lambda y: tsm.BreakModel(y, breaks=1),
    "garch": lambda y: tsm.GARCHModel(y),
    "ensemble": lambda y: tsm.EnsembleModel(y, period=1),
}


@functools.cache
def series(periods):
    return DATED.to_period() if periods else DATED


@functools.cache
def fitted(family, periods):
    return MODELS[family](series(periods)).fit()


def of_series(function, *args):
    return lambda periods: functools.partial(function, series(periods), *args)


def of_fit(family, method, *args, **kwargs):
    return lambda periods: functools.partial(
        getattr(fitted(family, periods), method), *args, **kwargs
    )


#: Each gives the plot with its arguments bound, for an index of dates or of periods.
PLOTS = {
    "acf": of_series(plots.plot_acf, 40),
    "pacf": of_series(plots.plot_pacf, 40),
    "correlogram": of_series(plots.plot_correlogram, 40),
    "ccf": of_series(plots.plot_ccf, DATED.shift(2).bfill().rename("x"), 40),
    "lags": of_series(plots.plot_lags, 2),
    "periodogram": of_series(plots.plot_periodogram),
    "triangle": lambda _: plots.plot_stationarity_triangle,
    "process roots": lambda _: tsm.ArmaProcess([0.5], [0.3]).plot_roots,
    "roots": of_fit("arma", "plot_roots"),
    "acf fit": of_fit("arma", "plot_acf_fit", 40),
    "responses": of_fit("arma", "plot_impulse_responses", 40),
    "diagnostics": of_fit("arma", "plot_diagnostics", 40),
    "forecast": of_fit("arma", "plot_forecast", 24),
    "predict": of_fit("arma", "plot_predict", "1957-01", "1962-12", dynamic="1959-01"),
    "prediction": lambda periods: fitted("arma", periods).get_forecast(1).plot,
    "effects": of_fit("arma", "plot_effects"),
    "tar regimes": of_fit("tar", "plot_regimes"),
    "profile": of_fit("tar", "plot_threshold_profile"),
    "transition": of_fit("star", "plot_transition"),
    "markov regimes": of_fit("markov", "plot_regimes"),
    "break regimes": of_fit("break", "plot_regimes"),
    "volatility": of_fit("garch", "plot_volatility"),
    "news impact": of_fit("garch", "plot_news_impact"),
    "ensemble": of_fit("ensemble", "plot_forecast", 24),
    "decomposition": lambda periods: tsm.transforms.decompose(series(periods)).plot,
    "backtest": lambda periods: tsm.backtest(tsm.ARModel(series(periods), 1), 120, 6).plot,
}
BY_LAG = ["acf", "pacf", "correlogram", "ccf", "acf fit", "responses", "diagnostics"]
BY_DATE = ["forecast", "predict", "prediction", "ensemble", "backtest", "diagnostics", "effects"]
BY_DATE += ["tar regimes", "markov regimes", "break regimes", "volatility", "decomposition"]


def takes(plot, keyword):
    return keyword in inspect.signature(plot).parameters


def is_dated(ax):
    return isinstance(ax.xaxis.get_major_locator(), matplotlib.dates.AutoDateLocator)


def x_values(ax):
    """The x of every line, band and span, in the units of the axis."""
    pieces = [line.get_xydata()[:, 0] for line in ax.lines if not is_level(line)]
    pieces += [path.vertices[:, 0] for found in ax.collections for path in found.get_paths()]
    pieces += [p.get_patch_transform().transform(p.get_path().vertices)[:, 0] for p in ax.patches]
    return np.concatenate(pieces)


def is_level(line):
    return line.get_transform() is line.axes.get_yaxis_transform()


def test_every_plot_is_listed():
    owners = [found for module in (tsm, tsm.transforms) for found in vars(module).values()]
    owners += [type(fitted(family, False)) for family in MODELS]
    public = {getattr(plots, name) for name in plots.__all__}
    for cls in filter(inspect.isclass, owners):
        public |= {getattr(cls, name) for name in dir(cls) if name.startswith("plot")}
    listed = (getattr(plot, "func", plot) for plot in (make(False) for make in PLOTS.values()))
    assert public == {getattr(plot, "__func__", plot) for plot in listed}


@pytest.mark.parametrize("name", PLOTS)
def test_a_small_figure_holds_its_legends_and_data(name):
    settings = dict(matplotlib.rcParams)
    fig = PLOTS[name](False)(figsize=(6, 4.5))
    assert pyplot.get_fignums() == [fig.number]
    assert tuple(fig.get_size_inches()) == (6, 4.5)
    assert dict(matplotlib.rcParams) == settings
    fig.draw_without_rendering()
    for legend in [*fig.legends, *filter(None, (ax.get_legend() for ax in fig.axes))]:
        box = legend.get_window_extent()
        assert fig.bbox.contains(box.x0, box.y0)
        assert fig.bbox.contains(box.x1, box.y1)
    assert any(map(is_dated, fig.axes)) == (name in BY_DATE)
    for ax in filter(is_dated, fig.axes):
        left, right = ax.get_xlim()
        assert left <= x_values(ax).min() < x_values(ax).max() <= right
        assert matplotlib.dates.num2date(left).year >= 1947
        assert matplotlib.dates.num2date(right).year <= 1964
    if name in BY_LAG:
        by_lag = [ax for ax in fig.axes if ax.get_xlabel().startswith(("Lag", "Steps"))]
        assert by_lag
        assert all({12, 24, 36} <= set(ax.get_xticks()) for ax in by_lag)


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_draws_where_it_is_told(name):
    plot, fig = PLOTS[name](False), pyplot.figure(figsize=(7, 5))
    target = {"ax": fig.add_subplot()} if takes(plot, "ax") else {"fig": fig}
    assert plot(**target) is fig
    assert all(ax.has_data() for ax in fig.axes)
    assert tuple(fig.get_size_inches()) == (7, 5)
    with pytest.raises(tsm.SpecificationError, match="figsize"):
        plot(figsize=8)
    assert pyplot.get_fignums() == [fig.number]


@pytest.mark.parametrize(
    ("name", "periods"), [("forecast", False), *((name, True) for name in BY_DATE)]
)
def test_a_dated_plot_shares_its_axis_with_pandas(name, periods):
    plot, y = PLOTS[name](periods), series(periods)
    ours = next(filter(is_dated, plot().axes))
    days = x_values(ours)
    y.plot(ax=ours)
    theirs = ours.lines[-1].get_xydata()[:, 0]
    assert np.array_equal(theirs, matplotlib.dates.date2num(DATED.index))
    assert ours.get_xlim()[1] >= days.max()
    if takes(plot, "ax"):
        ax = y.plot(ax=pyplot.figure().add_subplot())
        plot(ax=ax)
        # pandas now counts months from 1970, and a month has 30.44 days.
        months = x_values(ax)[len(y) :]
        left, right = ax.get_xlim()
        assert left <= months.min() < months.max() <= right
        np.testing.assert_allclose(np.sort(months), np.sort(days) / 30.437, atol=0.15)
