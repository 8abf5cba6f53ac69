"""Functions of a series: correlations, hypothesis tests and the periodogram."""

from tsmodels.stats._break_test import break_test
from tsmodels.stats._correlation import acf, acovf, correlogram, pacf
from tsmodels.stats._cross_correlation import ccf
from tsmodels.stats._exceedances import exceedance_test
from tsmodels.stats._forecast_tests import diebold_mariano
from tsmodels.stats._frequency import hidden_periods, periodogram
from tsmodels.stats._identify import Identification, identify
from tsmodels.stats._innovations import Innovations, innovations, prewhiten
from tsmodels.stats._linearity import keenan_test, tsay_test
from tsmodels.stats._ndiffs import ndiffs, nsdiffs
from tsmodels.stats._regime_roots import threshold_unit_root, zivot_andrews
from tsmodels.stats._result import HypothesisTest
from tsmodels.stats._stability import stability_test
from tsmodels.stats._star_test import star_test
from tsmodels.stats._threshold_tests import regime_test, threshold_test
from tsmodels.stats._unit_roots import Stationarity, adf, dfgls, kpss, phillips_perron, stationarity
from tsmodels.stats._white_noise import arch_lm, box_pierce, jarque_bera, ljung_box, mcleod_li

__all__ = [
    "HypothesisTest",
    "Identification",
    "Innovations",
    "Stationarity",
    "acf",
    "acovf",
    "adf",
    "arch_lm",
    "box_pierce",
    "break_test",
    "ccf",
    "correlogram",
    "dfgls",
    "diebold_mariano",
    "exceedance_test",
    "hidden_periods",
    "identify",
    "innovations",
    "jarque_bera",
    "keenan_test",
    "kpss",
    "ljung_box",
    "mcleod_li",
    "ndiffs",
    "nsdiffs",
    "pacf",
    "periodogram",
    "phillips_perron",
    "prewhiten",
    "regime_test",
    "stability_test",
    "star_test",
    "stationarity",
    "threshold_test",
    "threshold_unit_root",
    "tsay_test",
    "zivot_andrews",
]
