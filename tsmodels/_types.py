"""Names for what public functions accept, so that an editor can help."""

import datetime
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

#: One series: a Series, a one-column DataFrame, an array or a list.
SeriesLike: TypeAlias = pd.Series | pd.DataFrame | ArrayLike
#: A row per observation and a column per regressor.
Regressors: TypeAlias = pd.DataFrame | pd.Series | Mapping[str, ArrayLike] | ArrayLike
#: A point in time, written as the series' own labels are.
Label: TypeAlias = str | int | float | datetime.date | np.datetime64 | pd.Period
#: A count of steps, a last date, or the future labels.
Steps: TypeAlias = Label | pd.Index | Sequence[Label]
#: ``"log"``, ``"log1p"``, ``"boxcox"`` or a Box-Cox power.
Transform: TypeAlias = str | float
Frequency: TypeAlias = str | pd.offsets.BaseOffset | datetime.timedelta
#: Parameters in order, or by label.
Params: TypeAlias = Sequence[float] | np.ndarray | Mapping[str, float] | pd.Series
#: A figure's width and height in inches.
FigureSize: TypeAlias = tuple[float, float]
