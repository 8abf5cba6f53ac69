"""Writing a saved file atomically, and recognising one."""

import contextlib
import json
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tsmodels import _checks
from tsmodels._errors import DataError, SpecificationError
from tsmodels._versions import __version__
from tsmodels.base._model import Model
from tsmodels.base._results import Results
from tsmodels.storage import _codec, _data, _document

FORMAT, VERSION = "tsmodels", 1
_MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def _read_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise SpecificationError(f"path must be a file name; got {path!r}.")
    return Path(path).expanduser()


def save(res: Results, path: str | os.PathLike[str]) -> None:
    """Write beside `path` and rename, so that a failure leaves any old file intact."""
    header = {"format": FORMAT, "version": VERSION, "written_by": f"tsmodels {__version__}"}
    text = json.dumps(header | _codec.encode(_document.write(res)), allow_nan=False)
    target = _read_path(path).resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("x", encoding="utf-8") as file:
            file.write(text + "\n")
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:  # name the user's file, not the draft
        raise type(error)(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _parse(path: Path) -> dict[str, Any]:
    try:
        fields = json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise DataError(
            f"{path} is not complete JSON ({error}), so it is truncated or was not written by "
            "Results.save. Save the results again; a pickle is read with pickle.load."
        ) from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise DataError(f"{path} is not a tsmodels file. Give one written by Results.save.")
    version = fields.get("version")
    if type(version) is not int or not 1 <= version <= VERSION:
        raise DataError(
            f"{path} has format version {version!r}, and this release reads versions up to "
            f"{VERSION}. If a newer release wrote it, upgrade tsmodels."
        )
    return fields


@_checks.public
def load(
    path: str | os.PathLike[str],
    *,
    model_class: type[Model] | None = None,
    allow_formula: bool = False,
    namespace: Mapping[str, Any] | None = None,
) -> Any:
    """Read what `Results.save` wrote, without refitting and without running the file's code.

    Parameters
    ----------
    path : str or path
    model_class : type, optional
        Your own class, if the model is not a built-in one.
    allow_formula : bool
        Accept a patsy formula, and import the modules that it names. A formula can run
        any Python code, so allow it only for a file that you trust.
    namespace : dict, optional
        Your own functions that the formula calls, by name.

    Returns
    -------
    Results
    """
    if model_class is not None and not (
        isinstance(model_class, type) and issubclass(model_class, Model)
    ):
        raise SpecificationError(f"model_class must be a subclass of Model; got {model_class!r}.")
    allowed, fields = _checks.flag(allow_formula, "allow_formula"), _parse(_read_path(path))
    try:
        return _document.read(_codec.decode(fields), model_class, allowed, namespace or {})
    except _data.PermissionNeededError:
        raise
    except _MALFORMED as error:
        raise DataError(
            f"{path} is damaged or was edited ({type(error).__name__}: {error}). Save the "
            "results again, or restore the file from a backup."
        ) from error
