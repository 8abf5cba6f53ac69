"""What is installed, and whether the inner loops run compiled."""

import functools
import platform
import sys

from tsmodels._errors import warn

__version__ = "1.1.0"

_PACKAGES = ("numpy", "scipy", "pandas", "patsy", "matplotlib", "joblib", "dask")


class _Text(str):
    """A string that shows unquoted as the last value of a notebook cell."""

    def __repr__(self) -> str:
        return str(self)


def is_compiled() -> bool:
    """Whether the inner loops were built as C extensions."""
    return not any(
        str(module.__file__).endswith(".py")
        for name, module in list(sys.modules.items())
        if name.startswith("tsmodels._numerics.") and name.endswith("_loops")
    )


@functools.cache
def warn_once_if_interpreted() -> None:
    """Tell the user of an uncompiled install how to get the fast one."""
    if not is_compiled():
        warn(
            "tsmodels was installed without a C compiler, so its inner loops run "
            "interpreted: the results are the same, but fits are much slower. Install "
            "a C compiler, then reinstall with pip's --force-reinstall --no-cache-dir."
        )


def show_versions() -> str:
    """Describe the installation, for bug reports.

    Returns
    -------
    str
        The versions of tsmodels and its dependencies, and whether the inner loops
        run compiled or interpreted. A prompt or notebook shows it; a script prints it.
    """
    from importlib import metadata

    rows = {
        "tsmodels": __version__,
        "loops": "compiled" if is_compiled() else "interpreted",
        "python": platform.python_version(),
        "system": platform.platform(),
    }
    for name in _PACKAGES:
        try:
            rows[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            rows[name] = "not installed"
    return _Text("\n".join(f"{name:<12}{value}" for name, value in rows.items()))
