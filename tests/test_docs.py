"""Every example in the README, the manual, the docstrings and docs/examples."""

import doctest
import importlib
import pkgutil
import runpy

import nbclient
import nbformat
import numpy as np
import pandas as pd
import pytest
from support import ROOT

import tsmodels as tsm

EXAMPLES = ROOT / "docs/examples"
PAGES = [ROOT / "README.rst", *sorted(ROOT.glob("docs/*.rst"))]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def failures(text, name, names):
    parsed = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    with pd.option_context("display.width", 100, "display.max_columns", 20):
        return runner.run(parsed).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page(page):
    assert not failures(page.read_text("utf-8"), page.name, {"np": np, "pd": pd, "tsm": tsm})


def test_the_docstrings():
    names = (found.name for found in pkgutil.walk_packages(tsm.__path__, "tsmodels."))
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    failed, attempted = np.sum(outcomes, axis=0)
    assert (failed, attempted > 0) == (0, True)


def test_the_quickstart(tmp_path, capsys):
    runpy.run_path(str(EXAMPLES / "quickstart.py"))
    printed = capsys.readouterr().out
    assert "ma.S.L12" in printed
    assert "1961-12-01" in printed
    assert len(list(tmp_path.glob("quickstart-plots/*.png"))) == 5


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    cells = nbclient.execute(nbformat.read(path, as_version=4), timeout=300).cells
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if "Warning" in output.get("text", "")] == []
    assert {"image/png", "text/html"} <= {kind for o in outputs for kind in o.get("data", ())}


@pytest.fixture(scope="module")
def study():
    return runpy.run_path(str(EXAMPLES / "simulation_study.py"))


def test_the_study_reproduces_the_published_estimates(study):
    found = study["estimates"](reps=400)
    # No miss in the published 200 puts the chance of a wrong delay below 3/200, at 95%.
    assert found.loc["delay", "mean"] - 1 < 3 / 200
    found = found.drop("delay")
    # Three standard errors of the gap between our 400 replications and the published 200.
    error = 3 * found["published std"] * np.sqrt(1 / 400 + 1 / 200)
    assert ((found["mean"] - found["published mean"]).abs() < error).all()
    assert ((found["std"] - found["published std"]).abs() < error / np.sqrt(2)).all()


@pytest.mark.slow
def test_the_study_reproduces_the_powers(study):
    # From 500 replications of a separate implementation. A printed 1.00 is 0.995 or more.
    expected = np.minimum([[0.10, 0.27, 0.50], [0.88, 1, 1], [1, 1, 1]], 0.995)
    error = 3 * np.sqrt(2 * expected * (1 - expected) / 500)
    assert (np.abs(study["powers"]().to_numpy() - expected) < error).all()
