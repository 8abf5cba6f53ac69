"""Fast, exact ARIMA, regime and volatility models, and calibrated forecasts, for pandas."""

from tsmodels import _checks, datasets, plots, stats, terms, testing, transforms
from tsmodels._errors import (
    ConvergenceWarning,
    DataError,
    DataWarning,
    EstimationError,
    SpecificationError,
    TSModelsError,
    TSModelsWarning,
)
from tsmodels._versions import __version__, show_versions
from tsmodels.base._estimate import Estimate
from tsmodels.base._likelihood import LikelihoodModel
from tsmodels.base._model import Model
from tsmodels.base._nonlinear import NonlinearARModel
from tsmodels.base._prediction import Prediction
from tsmodels.base._results import Results
from tsmodels.models._trend import TrendModel, TrendResults
from tsmodels.models.arima._ar import ARModel
from tsmodels.models.arima._arima import ARIMAModel, ARMAModel
from tsmodels.models.arima._linear import ARMAResults
from tsmodels.models.regimes._break_results import BreakResults
from tsmodels.models.regimes._breaks import BreakModel
from tsmodels.models.regimes._markov import MarkovARModel
from tsmodels.models.regimes._markov_results import MarkovARResults
from tsmodels.models.regimes._star import STARModel
from tsmodels.models.regimes._star_results import STARResults
from tsmodels.models.regimes._tar import TARModel
from tsmodels.models.regimes._tar_results import TARResults
from tsmodels.models.volatility._garch import EGARCHModel, GARCHModel, GARCHResults
from tsmodels.process._arma import ArmaProcess
from tsmodels.process._tar import TarProcess, TarStationarity
from tsmodels.report._summary import Summary
from tsmodels.stats._result import HypothesisTest
from tsmodels.storage._loading import load
from tsmodels.workflows._accuracy import accuracy
from tsmodels.workflows._auto_arima import auto_arima
from tsmodels.workflows._backtest import backtest
from tsmodels.workflows._backtest_results import Backtest
from tsmodels.workflows._compare import compare
from tsmodels.workflows._find_outliers import find_outliers
from tsmodels.workflows._monte_carlo import monte_carlo
from tsmodels.workflows._panel import forecast_many
from tsmodels.workflows._select import select_ar, select_arma
from tsmodels.workflows._select_tar import select_tar
from tsmodels.workflows._summary_table import summary_table
from tsmodels.workflows.ensemble._model import EnsembleModel
from tsmodels.workflows.ensemble._results import EnsembleResults, combine

__all__ = [
    "ARIMAModel",
    "ARMAModel",
    "ARMAResults",
    "ARModel",
    "ArmaProcess",
    "Backtest",
    "BreakModel",
    "BreakResults",
    "ConvergenceWarning",
    "DataError",
    "DataWarning",
    "EGARCHModel",
    "EnsembleModel",
    "EnsembleResults",
    "Estimate",
    "EstimationError",
    "GARCHModel",
    "GARCHResults",
    "HypothesisTest",
    "LikelihoodModel",
    "MarkovARModel",
    "MarkovARResults",
    "Model",
    "NonlinearARModel",
    "Prediction",
    "Results",
    "STARModel",
    "STARResults",
    "SpecificationError",
    "Summary",
    "TARModel",
    "TARResults",
    "TSModelsError",
    "TSModelsWarning",
    "TarProcess",
    "TarStationarity",
    "TrendModel",
    "TrendResults",
    "__version__",
    "accuracy",
    "auto_arima",
    "backtest",
    "combine",
    "compare",
    "datasets",
    "find_outliers",
    "forecast_many",
    "load",
    "monte_carlo",
    "plots",
    "select_ar",
    "select_arma",
    "select_tar",
    "show_versions",
    "stats",
    "summary_table",
    "terms",
    "testing",
    "transforms",
]

_checks.public_modules(__name__)
