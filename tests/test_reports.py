"""Summaries as CSV, and several fits in one table."""

import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import tsmodels as tsm
from tsmodels import summary_table


def rows_of(summary):
    return list(csv.reader(io.StringIO(summary.as_csv())))


@pytest.fixture
def fits(huron):
    return [tsm.ARMAModel(huron, order).fit() for order in ((1, 1), (2, 0), (3, 0))]


def test_the_csv_holds_what_is_printed(fits):
    summary = fits[0].summary()
    rows = {row[0]: row[1:] for row in rows_of(summary)}
    # R's arima(LakeHuron, c(1, 0, 1)).
    assert [float(text) for text in rows["ar.L1"][:2]] == [0.7449, 0.0777]
    assert rows["Model:"][:3] == ["ARMA(1,1)", "Log Likelihood:", "-103.245"]
    assert pd.read_csv(io.StringIO(summary.as_csv()), header=None).shape[1] == 7
    assert float(rows["MA.1"][0]) == pytest.approx(-1 / 0.3206, abs=1e-3)


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1+1", ' =a,"b"\n=c'])
def test_a_name_stays_text_in_a_spreadsheet(huron, rng, name):
    exog = pd.DataFrame({f"{name} x": rng.standard_normal(len(huron))}, huron.index)
    res = tsm.ARModel(huron.rename(name), 1, exog=exog).fit()
    for summary in (res.summary(), summary_table([res], [name])):
        cells = [text for row in rows_of(summary) for text in row]
        assert "'" + re.sub(r"\s", " ", name) + " x" in cells
        for text in cells:
            if text.lstrip().startswith(("=", "+", "-", "@")):
                assert float(text.rstrip("*")) <= 0


def test_coefficients_stand_side_by_side(fits):
    table = summary_table(fits, names=["A", "B", "C"]).tables[0]
    labels = [label for label in table.index if label]
    assert labels[:6] == ["const", "ar.L1", "ar.L2", "ar.L3", "ma.L1", "sigma2"]
    row = list(table.index).index("ar.L2")
    # R's estimates and standard errors, whose p-values are between 0.01 and 0.05.
    assert table.iloc[row].tolist() == ["", "-0.2495**", "-0.3703**"]
    assert table.iloc[row + 1].tolist()[:2] == ["", "(0.1008)"]
    assert table.loc["ar.L3", "C"] == "0.1150"
    assert table.loc["Log Likelihood"].tolist()[:2] == ["-103.245", "-103.633"]


def test_one_star_and_a_fixed_parameter(huron):
    res = tsm.ARModel(huron, 2).fit(fixed={"ar.L1": 0.8})
    table = summary_table({"held": res}).tables[0]
    row = list(table.index).index("ar.L1")
    assert table["held"].iloc[row : row + 2].tolist() == ["0.8000", "(fixed)"]
    fits = [tsm.ARModel(huron[:size], 2).fit() for size in range(20, 98, 4)]
    stars = summary_table(fits).tables[0].loc["ar.L2"].str.count(r"\*")
    z = np.abs([res.tvalues["ar.L2"] for res in fits])
    assert stars.tolist() == np.digitize(z, [1.645, 1.960, 2.576]).tolist()
    assert set(stars) >= {0, 1, 2}


def test_the_four_forms_agree_and_escape_names(fits):
    summary = summary_table(fits, names=["<b>", "a_&%", "x" * 70])
    root = ElementTree.fromstring(summary.as_html())
    html = [[cell.text or "" for cell in row] for row in root.iter("tr") if len(row) > 1]
    assert html == [row for row in rows_of(summary)[2:-2] if any(row)]
    latex = summary.as_latex()
    assert r"\textless{}b\textgreater{} & a\_\&\% & x" in latex
    assert latex.count(r"\begin{tabular}") == 1
    for text in (text for row in html[1:] for text in row):
        assert text in str(summary)


def test_many_fits_continue_below_within_80_columns(fits):
    text = str(summary_table(fits * 4))
    assert max(map(len, text.splitlines())) <= 80
    assert text.count("-0.2495**") == 4
    assert "ARMA(3,0) #12" in text
    assert text.count("-" * 78) == 2 * text.count("sigma2")


def test_three_seasonal_models_fit_across(airline):
    orders = ((0, 1, 1), (1, 1, 1), (2, 1, 0))
    fits = [tsm.ARIMAModel(airline, order, seasonal_order=(0, 1, 1, 12)).fit() for order in orders]
    lines = str(summary_table(fits)).splitlines()
    assert lines[2].split() == ["ARIMA(0,1,1)", "ARIMA(1,1,1)", "ARIMA(2,1,0)"]
    assert lines[3].split() == ["(0,1,1)[12]"] * 3


def test_digits_line_up_whatever_follows_them(fits):
    lines = str(summary_table(fits[2:])).splitlines()
    assert len({line.rindex(".") for line in lines[4:14]}) == 1


def test_unequal_samples_get_a_note(fits, huron):
    assert len(summary_table(fits).notes) == 1
    notes = summary_table([fits[0], tsm.ARModel(huron, 2).fit()]).notes
    assert "AR(2) has 96" in notes[1]


def test_bad_arguments(fits):
    for results in (fits[0], [], [fits[0].model], "text"):
        with pytest.raises(tsm.SpecificationError, match="list or dict of fitted models"):
            summary_table(results)
    for names in (["a"], "abc", 3):
        with pytest.raises(tsm.SpecificationError, match="3 in all"):
            summary_table(fits, names)


def test_html_marks_only_labels_and_headings_as_headers(huron):
    page = ElementTree.fromstring(tsm.ARModel(huron, 1).fit().summary().as_html())
    facts, coefficients = (
        [[cell.tag for cell in row] for row in table] for table in list(page.iter("table"))[:2]
    )
    assert facts[0] == ["th", "td", "th", "td"]
    assert coefficients[:2] == [["th"] * 7, ["th", *["td"] * 6]]


def test_a_regressor_does_not_replace_a_criterion(huron, rng):
    res = tsm.ARModel(huron, 1, exog=pd.Series(rng.normal(size=len(huron)), name="aic")).fit()
    row = tsm.compare([res], params=True).iloc[0]
    assert (row["aic"], row["params.aic"]) == (res.aic, res.params["aic"])
