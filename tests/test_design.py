"""Rules about what the source may touch, read off its syntax."""

import ast
from pathlib import Path

import numpy as np
import pytest
from support import each_model, monthly

import tsmodels as tsm

PACKAGE = Path(tsm.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
}
NAMED_TUPLE = {"_replace", "_asdict", "_fields", "_make"}  # public, despite their underscores


def test_few_expressions_reach_the_private_attributes_of_another_object():
    found = [
        f"{name}:{node.lineno} {ast.unparse(node)}"
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and node.attr.startswith("_")
        and not node.attr.endswith("__")
        and node.attr not in NAMED_TUPLE
        and ast.unparse(node.value) not in ("self", "cls", "super()")
    ]
    assert len(found) <= 40, "\n".join(found)


def imports(name):
    """The modules that `name` imports anywhere, even for types alone."""
    for node in ast.walk(MODULES[name]):
        if isinstance(node, ast.ImportFrom):
            names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
            yield from (other for other in names if other in MODULES)


def test_no_helper_of_results_imports_results():
    # Results name the type of their model, which is their maker and no helper.
    faces = {"tsmodels.base._results", "tsmodels.base._inference"}
    waiting = {other for face in faces for other in imports(face)} - faces
    waiting.remove("tsmodels.base._model")
    helpers = set()
    while waiting:
        helpers.add(name := waiting.pop())
        assert faces.isdisjoint(imports(name)), name
        waiting |= set(imports(name)) - helpers
    assert {"tsmodels.base._forecasts", "tsmodels.storage._writing"} <= helpers


@each_model()
def test_nothing_writes_to_results(build, tmp_path):
    res = build(monthly()).fit()
    record, params = vars(res)["_fit"], res.params
    res.summary(), res.forecast(2, paths=20), res.append([30.0]), res.save(tmp_path / "fit.json")
    shown = res.params
    shown.iloc[:] = np.nan
    assert vars(res)["_fit"] is record
    assert res.params.equals(params)
    with pytest.raises(AttributeError):
        record.search = []
