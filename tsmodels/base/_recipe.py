"""A model's constructor arguments without its data, so it can be built on other data."""

import copy
import enum
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class Slot(enum.Enum):
    """Stands for an argument that comes from the sample."""

    ENDOG = "endog"
    EXOG = "exog"
    FREQ = "freq"


class Recipe(NamedTuple):
    """Positional and keyword arguments."""

    args: tuple[Any, ...]
    kwargs: Mapping[str, Any]

    def _map(self, change: Callable[[Any], Any]) -> "Recipe":
        kwargs = {key: change(value) for key, value in self.kwargs.items()}
        return Recipe(tuple(map(change, self.args)), kwargs)

    def without_data(self, endog: Any, exog: Any, freq: Any) -> "Recipe":
        """With slots for the data, and copies of whatever the caller could change."""

        def strip(value: Any) -> Any:
            if value is None:
                return None
            for given, slot in ((endog, Slot.ENDOG), (exog, Slot.EXOG), (freq, Slot.FREQ)):
                if value is given:
                    return slot
            mutable = isinstance(value, list | dict | np.ndarray | pd.Series)
            return copy.deepcopy(value) if mutable else value

        args, kwargs = self._map(strip)
        if not any(value is Slot.ENDOG for value in (*args, *kwargs.values())):
            # A subclass converted the series before passing it on.
            if args:
                return Recipe((Slot.ENDOG, *args[1:]), kwargs)
            return Recipe(args, {**kwargs, "endog": Slot.ENDOG})
        return Recipe(args, kwargs)

    def with_data(self, endog: Any, exog: Any) -> "Recipe":
        """With the slots filled. The sample carries its own calendar."""
        data = {Slot.ENDOG: endog, Slot.EXOG: exog, Slot.FREQ: None}
        return self._map(lambda value: data[value] if isinstance(value, Slot) else value)
