"""What models share whose regime follows a variable: their own past, or a regressor."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from tsmodels import _checks
from tsmodels._errors import SpecificationError
from tsmodels.base._nonlinear import NonlinearARModel
from tsmodels.data import _design, _formula
from tsmodels.data._switch import Switch
from tsmodels.models.regimes._equations import Equations, Lags

#: The hooks that the estimators of all regime models take to be their own.
ASSUMED_HOOKS = (
    "loglikeobs",
    "one_step",
    "conditional_mean",
    "conditional_variance",
    "hook_inputs",
)


def switch_of(model: Any) -> Switch:
    """The switch of a model whose delay is known."""
    return Switch([model.delay], model.threshold_variable, model.momentum)


def switch_values(model: Any) -> np.ndarray:
    """Its value on each of the model's rows."""
    return switch_of(model).values(model.delay, model.endog, model.exog, model.exog_names)


def switch_name(model: Any) -> str:
    """Such as ``log(y)[t-2]``."""
    return switch_of(model).written(model.delay, model.scaled_name)


@_checks.public
class SwitchingModel(NonlinearARModel):
    """The base of `TARModel` and `STARModel`."""

    assumed_hooks: ClassVar[tuple[str, ...]] = ASSUMED_HOOKS
    _regime_variances: ClassVar[bool] = True

    def __init__(
        self,
        endog: Any,
        lags: Lags,
        switch: Switch,
        *,
        trend: str,
        threshold_regressor: bool,
        hold_back: int | None,
        **data: Any,
    ) -> None:
        self.trend = _checks.choice(trend, "trend", _design.TRENDS)
        self.has_level = "c" in trend
        self.lags, self._switch = lags, switch
        self.delay: Any = switch.delays[0] if len(switch.delays) == 1 else None
        self.threshold_variable, self.momentum = switch.variable, switch.momentum
        orders = tuple(max(own, default=0) for own in lags)
        skip = _design.read_hold_back(hold_back, max(*orders, switch.reach))
        super().__init__(endog, max(*orders, switch.own_reach), hold_back=skip, **data)
        self.order = orders
        switch.require_column(self.exog_names)
        if switch.variable is not None and not threshold_regressor:
            self.optional_exog = (switch.variable,)

    @classmethod
    def from_formula(cls, formula: str, data: pd.DataFrame, *args: Any, **kwargs: Any) -> Self:
        """As `Model.from_formula`. `threshold_variable` is a column of `data`.

        It is a regressor only if the formula has it as a term.
        """
        name = kwargs.get("threshold_variable")
        if isinstance(name, str) and isinstance(formula, str):
            term = name if name.isidentifier() else f"Q({name!r})"
            kwargs.setdefault("threshold_regressor", _formula.has_term(formula, term))
            formula, kwargs["threshold_variable"] = f"{formula} + {term}", term
        return super().from_formula(formula, data, *args, **kwargs)

    @cached_property
    def _equations(self) -> Equations:
        return Equations(self, self.lags, self._regime_variances)

    def _orders_in_words(self) -> str:
        pairs = zip(self.order, self.lags, strict=True)
        words = (str(order if order == len(own) else list(own)) for order, own in pairs)
        return ",".join(words).replace(" ", "")

    def _z(self, delay: int) -> np.ndarray:
        return self._switch.values(delay, self.endog, self.exog, self.exog_names)

    def _z_of(self, lags: np.ndarray, inputs: np.ndarray) -> np.ndarray:
        """The switching variable, from the arguments of `conditional_mean`."""
        if self.threshold_variable is None:
            return self._switch.of_lags(self.delay, lags)
        return inputs[:, -1]

    def _rows_to_fit(self, need: int) -> np.ndarray:
        rows = self.predictable_rows() & ~np.isnan(self.endog)
        _design.require_rows(self.endog, rows, self.hold_back, need, self.describe())
        return rows

    def _delay_notes(self, delay: int) -> tuple[str, ...]:
        delays = self._switch.delays
        return (f"The delay {delay} fits best among {delays}.",) if len(delays) > 1 else ()

    def _require_settings(self, structure: Any, names: Sequence[str]) -> None:
        delay = structure.get("delay")
        if set(structure) != set(names) or type(delay) is not int:
            raise ValueError(f"the model's settings are {' and '.join(names)}")
        if delay not in self._switch.delays:
            raise ValueError("the delay does not suit the model")

    def hook_inputs(self, exog: np.ndarray | None, size: int) -> np.ndarray:
        """The trend and regressors, and then any outside threshold variable."""
        if self.delay is None:
            raise SpecificationError(
                f"The delay is not known before the fit. Give one to {type(self).__name__} "
                "to evaluate it at your own parameters."
            )
        given = self._equations.given(exog, size)
        if self.threshold_variable is None:
            return given
        z = self._switch.values(self.delay, self.endog, exog, self.exog_names)
        return np.column_stack((given, z))

    def predictable_rows(self) -> np.ndarray:
        """Those with their lags, and with the threshold variable at every candidate delay."""
        complete = self.complete_rows(self._equations.all_lags, self.hold_back)
        for delay in self._switch.delays:
            complete &= ~np.isnan(self._z(delay))
        return complete

    def needed_exog(self, steps: int, wanted: np.ndarray) -> np.ndarray:
        """A mere threshold variable is needed only beyond the delay."""
        needed = super().needed_exog(steps, wanted)
        for name in self.optional_exog:
            needed[max(steps - self.delay, 0) :, self.exog_names.index(name)] = False
        return needed

    def lag_polynomials(self, params: np.ndarray) -> dict[str, np.ndarray]:
        """Each regime's AR polynomial."""
        return self._equations.polynomials(params)
