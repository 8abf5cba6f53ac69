"""The axes that every plot draws on."""

import itertools

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import tsmodels as tsm
from tsmodels._drawing import canvas

# pandas 2 warns about what its own plots do.
pytestmark = pytest.mark.filterwarnings(
    "ignore:The locs attribute", "ignore:Period.* is deprecated:FutureWarning"
)

INDEXES = {
    **{
        freq: pd.date_range("2001-01-01", periods=30, freq=freq)
        for freq in ("MS", "ME", "QS", "QE-NOV", "YS", "W-WED", "D", "B", "h", "15min", "2MS")
    },
    "months": pd.period_range("1949-01", periods=30, freq="M"),
    "fiscal quarters": pd.period_range("1990Q1", periods=30, freq="Q-MAR"),
    "weeks": pd.period_range("2001-01-01", periods=30, freq="W"),
    "zoned hours": pd.date_range("2021-06-01", periods=30, freq="h", tz="Asia/Tokyo"),
    "zoned days": pd.date_range("2021-03-15", periods=30, freq="D", tz="Europe/Paris"),
    "trading days": pd.bdate_range("2001-01-01", periods=31).delete(7),
    "integers": pd.RangeIndex(1900, 1930),
}


def pandas_plot(y, ax):
    y.plot(ax=ax)
    return ax.lines[-1].get_xydata()[:, 0]


@pytest.mark.parametrize("pandas_first", [True, False])
@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_a_date_lies_where_pandas_puts_it(index, pandas_first):
    y, ax = pd.Series(np.arange(30.0), index), pyplot.figure().add_subplot()
    if pandas_first:
        theirs = pandas_plot(y.iloc[:20], ax)
    canvas.line(ax, y)
    ours = ax.lines[-1].get_xydata()[:, 0]
    if not pandas_first:
        theirs = pandas_plot(y.iloc[:20], ax)
    np.testing.assert_allclose(ours[:20], theirs, rtol=1e-13)
    left, right = ax.get_xlim()
    assert left <= ours[0] < ours[-1] <= right
    assert right - left < 1.2 * (ours[-1] - ours[0])


def test_days_are_spread_over_the_months_of_a_pandas_axis():
    ax = pd.Series(1.0, pd.date_range("1970-01-01", periods=5, freq="MS")).plot()
    x = canvas.time_axis(ax, pd.date_range("1970-02-01", periods=29))
    np.testing.assert_allclose(x, 1 + np.arange(29) / 28)


def test_a_panel_follows_pandas_in_one_that_shares_its_axis():
    _, (top, bottom) = pyplot.subplots(2, sharex=True)
    y = pd.Series(1.0, INDEXES["MS"])
    theirs = pandas_plot(y, top)
    np.testing.assert_array_equal(canvas.time_axis(bottom, y.index), theirs)


@pytest.mark.parametrize(
    ("last", "season", "step"),
    [(24, 12, 3), (36, 12, 6), (60, 12, 12), (200, 12, 36), (28, 7, 7), (16, 4, 2), (96, 48, 12)],
)
def test_lag_ticks_follow_the_season(last, season, step):
    _, ax = canvas.single(None)
    ax.set_xlim(0, last)
    canvas.lag_ticks(ax, last, season)
    assert set(np.diff(ax.get_xticks())) == {step}
    assert 0 in ax.get_xticks()


def test_figsize_sizes_a_new_figure_or_the_users():
    fig, ax = canvas.single(None, figsize=(5, 2))
    assert tuple(fig.get_size_inches()) == (5, 2)
    assert tuple(canvas.single(ax)[0].get_size_inches()) == (5, 2)
    assert tuple(canvas.single(ax, figsize=[6, 3])[0].get_size_inches()) == (6, 3)
    assert tuple(canvas.panels(None, 2, 1, (8, 8), figsize=(4, 7))[0].get_size_inches()) == (4, 7)


@pytest.mark.parametrize("figsize", [8, "big", (8,), (8, 0), (8, np.nan), (800, 600), ("8", "4")])
def test_a_bad_figsize_opens_no_figure(figsize):
    before = pyplot.get_fignums()
    with pytest.raises(tsm.SpecificationError, match="figsize"):
        canvas.single(None, figsize=figsize)
    assert pyplot.get_fignums() == before


def test_a_legend_wraps_above_the_data_and_later_lines_still_show():
    fig, ax = canvas.single(None, figsize=(4, 3))
    for i in range(5):
        ax.plot([0, 1], [i, i], label=f"A rather long name {i}")
    canvas.legend_above(ax)
    fig.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    assert box.x1 <= ax.bbox.x1
    assert box.y0 >= ax.transData.transform((0, 4))[1]
    ax.plot([0, 1], [-50, 50])
    assert ax.get_ylim()[0] < -50 < 50 < ax.get_ylim()[1]


def test_the_users_title_outlasts_a_plot_that_has_none():
    ax = pd.Series([1.0, 2.0]).plot(title="Mine", xlabel="When", ylabel="What")
    canvas.label(ax, y="Sales")
    assert (ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) == ("Mine", "When", "Sales")


@pytest.mark.parametrize("days", [3, 12, 40, 200, 500, 1500, 5000, 40_000])
def test_dates_do_not_collide_in_a_narrow_figure(days):
    fig, ax = canvas.single(None, figsize=(4, 2))
    canvas.line(ax, pd.Series(1.0, pd.Timestamp("1949") + pd.to_timedelta([0, days], "D")))
    fig.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.get_xticklabels()]
    assert len(boxes) >= 2
    assert all(left.x1 < right.x0 for left, right in itertools.pairwise(boxes))
