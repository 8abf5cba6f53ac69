"""Writing a saved file atomically, and recognising one."""

import contextlib
import json
import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tsmodels._errors import DataError, SpecificationError
from tsmodels._versions import __version__
from tsmodels.storage import _codec

FORMAT, VERSION = "tsmodels", 2


class NotAFileError(DataError, OSError):
    """A path that exists, but as a folder, pipe or device. Like any failed write, an OSError."""


def read_path(path: Any) -> Path:
    """Check a file name."""
    if not isinstance(path, str | os.PathLike):
        raise SpecificationError(f"path must be a file name; got {path!r}.")
    return Path(path).expanduser()


def write(document: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Write beside `path` and rename, so that a failure leaves any old file intact."""
    header = {"format": FORMAT, "version": VERSION, "written_by": f"tsmodels {__version__}"}
    fields = header | _codec.encode(dict(document))
    target = read_path(path).resolve()
    if target.exists() and not target.is_file():  # renaming would replace a pipe or a device
        raise NotAFileError(
            f"{os.fspath(path)} is not a regular file. Give the name of one to write."
        )
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("x", encoding="utf-8") as file:
            json.dump(fields, file, allow_nan=False)  # unlike dumps, it lets Ctrl-C through
            file.write("\n")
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


def _interruptible_float(text: str) -> float:
    """Ctrl-C gets through the parser only where it calls Python."""
    return float(text)


def read(path: Path) -> dict[str, Any]:
    """The fields of a saved file, not yet decoded."""
    try:
        fields = json.loads(path.read_bytes(), parse_float=_interruptible_float)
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
