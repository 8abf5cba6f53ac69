"""Opening a saved file."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels.base._model import Model
from tsmodels.storage import _codec, _ensemble, _files, _reading
from tsmodels.storage._data import PermissionNeededError

_MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def _read_classes(given: Any) -> tuple[type[Model], ...]:
    classes = () if given is None else tuple(given) if isinstance(given, list | tuple) else (given,)
    if not all(isinstance(kind, type) and issubclass(kind, Model) for kind in classes):
        raise SpecificationError(f"model_class must be a subclass of Model; got {given!r}.")
    return classes


@_checks.public
def load(
    path: str | os.PathLike[str],
    *,
    model_class: type[Model] | Sequence[type[Model]] | None = None,
    allow_formula: bool = False,
    namespace: Mapping[str, Any] | None = None,
) -> Any:
    """Read what `Results.save` wrote, without refitting and without running the file's code.

    Parameters
    ----------
    path : str or path
    model_class : type or sequence of type, optional
        Your own class, if the model is not a built-in one; or those in an ensemble.
    allow_formula : bool
        Accept a patsy formula, and import the modules that it names. A formula can run
        any Python code, so allow it only for a file that you trust.
    namespace : dict, optional
        Your own functions that the formula calls, by name.

    Returns
    -------
    Results or EnsembleResults
    """
    allowed = _reading.Permissions(
        _read_classes(model_class), _checks.flag(allow_formula, "allow_formula"), namespace or {}
    )
    fields = _files.read(_files.read_path(path))
    try:
        return _ensemble.read(_codec.decode(fields), allowed)
    except PermissionNeededError:
        raise
    except _MALFORMED as error:
        raise DataError(
            f"{path} is damaged or was edited ({type(error).__name__}: {error}). Save the "
            "results again, or restore the file from a backup."
        ) from error
