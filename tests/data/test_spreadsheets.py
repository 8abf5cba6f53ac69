"""Files as spreadsheets save them give the clean result, or an error that names the cause."""

import io
import itertools
import re

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import peer

import tsmodels as tsm

CAUSE = "sep=|decimal=|dayfirst|no date"


def saved(y, sep, decimal, layout, blank):
    rows = [f"date{sep}value"]
    for label, value in y.items():
        number = "" if pd.isna(value) else str(value).replace(".", decimal)
        rows.append(label.strftime(layout) + sep + (f'"{number}"' if sep == decimal else number))
    rows[20:20] = [blank] * 2
    return ("\ufeff" + "\r\n".join([*rows, blank, ""])).encode()


@pytest.mark.parametrize("name", ["co2", "oil", "presidents", "electricity"])
@pytest.mark.parametrize("layout", ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y"])
def test_whatever_read_csv_hands_over(name, layout):
    y = tsm.datasets.load(name)[:120] + 0.25
    layout += " %H:%M" * (name == "electricity")
    clean = tsm.ARIMAModel(y, (1, 1, 0)).fit().forecast(3)
    for sep, decimal, commas in itertools.product(",;", ".,", (False, True)):
        file = saved(y, sep, decimal, layout, sep * commas)
        right = {"sep": sep, "decimal": decimal}
        for options, parse in itertools.product(({}, {"sep": sep}, right), (False, True)):
            try:
                with peer():
                    table = pd.read_csv(io.BytesIO(file), index_col=0, parse_dates=parse, **options)
            except pd.errors.ParserError:
                continue
            try:
                found = tsm.ARIMAModel(table, (1, 1, 0)).fit().forecast(3)
            except tsm.DataError as error:
                found = str(error)
            if isinstance(found, str):
                assert re.search(CAUSE, found)
                assert options != right or parse
            else:
                assert found.index.tolist() == clean.index.tolist()
                assert_allclose(found, clean)


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("date,sales,\n2020-01,4,\n2020-02,5,", "data['sales']"),
        ("date,sales,remark\n2020-01,4,ok\n2020-02,5,", "data['sales']"),
        ("sales,date\n4,2020-01\n5,2020-02", "index_col="),
        ("sales,date\n4,31.01.2020\n5,29.02.2020", "index_col="),
        ("date,sales\n2020-01,$4.50\n2020-02,$5", "Remove the unit"),
        ("date,sales\n2020-01,1.234.567\n2020-02,5", "thousands="),
        ("Report,\ndate,sales\n2020-01,4", "skiprows="),
    ],
)
def test_the_remedy_fits_the_fault(text, remedy):
    with pytest.raises(tsm.DataError, match=re.escape(remedy)):
        tsm.ARModel(pd.read_csv(io.StringIO(text), index_col=0), 1)
