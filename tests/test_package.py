"""The installation as a whole: its names, its imports and its two modes."""

import inspect
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import tsmodels as tsm

PACKAGE = Path(tsm.__file__).parent
NAMESPACES = (tsm, tsm.stats, tsm.transforms, tsm.plots, tsm.datasets, tsm.terms, tsm.testing)


def run(code, folder):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)


def test_the_import_is_light_and_silent(tmp_path):
    done = run("import sys, tsmodels; print(*sys.modules)", tmp_path)
    heavy = {"matplotlib", "patsy", "scipy.stats", "scipy.signal", "joblib", "dask", "tqdm"}
    assert (heavy & set(done.stdout.split()), done.stderr) == (set(), "")


def test_without_binaries_it_warns_once_and_agrees(tmp_path, huron):
    binaries = shutil.ignore_patterns("*.so", "*.pyd", "*.c", "__pycache__")
    shutil.copytree(PACKAGE, tmp_path / "tsmodels", ignore=binaries)
    code = (
        "import warnings, tsmodels as tsm; warnings.simplefilter('always')\n"
        "fits = [tsm.ARMAModel(tsm.datasets.load('huron'), (1, 1)).fit() for _ in 'ab']\n"
        "print(tsm.show_versions(), fits[1].llf)"
    )
    done = run(code, tmp_path)
    assert done.stderr.count("Install a C compiler") == 1
    assert "interpreted" in done.stdout
    expected = tsm.ARMAModel(huron, (1, 1)).fit().llf
    assert float(done.stdout.split()[-1]) == pytest.approx(expected, abs=1e-8)


def test_the_types_and_signatures_are_installed():
    loops = sorted(PACKAGE.glob("_numerics/**/*_loops.py"))
    assert loops
    assert all(path.with_suffix(".pxd").exists() for path in loops)
    assert (PACKAGE / "py.typed").exists()


@pytest.mark.parametrize("namespace", NAMESPACES, ids=lambda module: module.__name__)
def test_every_public_object_is_documented(namespace):
    reference = (ROOT / "docs/api.rst").read_text("utf-8")
    for name in set(namespace.__all__) - {"__version__"}:
        found = getattr(namespace, name)
        assert inspect.getdoc(found), name
        if namespace is tsm:
            assert f":: {name}" in reference or f":: tsmodels.{name}" in reference
