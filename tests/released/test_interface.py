"""A program written against a release keeps working, and gets the same numbers."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from released import record

RELEASED = json.loads(Path(__file__).with_name("1.0.0.json").read_text())


def test_every_call_that_was_valid_still_is():
    now = record.signatures()
    for path, old in RELEASED.items():
        if path.startswith("fit: "):
            continue
        assert path in now
        if old is None:
            continue
        new = now[path]
        positional = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert [p[0] for p in new[: len(positional)]] == [p[0] for p in positional], path
        by_name = {p[0]: p for p in new}
        for name, kind, default in old:
            assert by_name[name][1] == kind, (path, name)
            assert default is None or by_name[name][2] == default, (path, name)
        added = [p for p in new if p[0] not in {name for name, *_ in old}]
        assert all(default or kind.startswith("VAR") for _, kind, default in added), path


@pytest.mark.filterwarnings("ignore:.*is explosive")
@pytest.mark.parametrize("name", record.fits())
def test_a_fit_gives_the_released_numbers(name):
    old, new = RELEASED[f"fit: {name}"], record.outcome(record.fits()[name]())
    assert (new["text"], new["counts"]) == (old["text"], old["counts"])
    assert new["llf"] == pytest.approx(old["llf"], abs=1e-5)
    # An optimiser may stop a thousandth of a standard error away.
    room = 1e-3 * np.array(old["bse"]) + 1e-9 * np.abs(old["params"])
    assert (np.abs(np.subtract(new["params"], old["params"])) <= room).all()
    assert_allclose(new["bse"], old["bse"], rtol=2e-3)
    assert_allclose(new["resid"], old["resid"], atol=1e-3 * np.abs(old["resid"]).max())
    assert_allclose(new["forecast"], old["forecast"], rtol=1e-3, atol=1e-5)
