"""Fast, exact ARIMA, threshold and GARCH models for pandas time series."""

from tsmodels import datasets, stats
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
from tsmodels.models._ar import ARModel
from tsmodels.models._arima import ARIMAModel, ARMAModel
from tsmodels.models._linear import ARMAResults
from tsmodels.process._arma import ArmaProcess
from tsmodels.report._summary import Summary
from tsmodels.models._garch import GARCHModel, GARCHResults
from tsmodels.models._tar import TARModel
from tsmodels.models._tar_results import TARResults
from tsmodels.models._trend import TrendModel, TrendResults
from tsmodels.process._tar import TarProcess
