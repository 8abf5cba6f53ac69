"""Progress bars for long work, shown only to someone who is watching."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

_Item = TypeVar("_Item")
PATIENCE = 2.0  # seconds


def _bar(**options: Any) -> Any:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if not (hasattr(shell, "kernel") or (sys.stderr and sys.stderr.isatty())):
        return None
    try:
        from tqdm import tqdm
    except ImportError:
        return None
    return tqdm(leave=False, **options)


def track(items: Iterable[_Item], total: int, description: str) -> Iterator[_Item]:
    """Yield `items`, opening a tqdm bar once they have taken a while."""
    deadline, bar = time.monotonic() + PATIENCE, None
    try:
        for done, item in enumerate(items, start=1):
            yield item
            if bar is not None:
                bar.update()
            elif time.monotonic() > deadline and done < total:
                bar = _bar(total=total, initial=done, desc=description)
                deadline = float("inf")
    finally:
        if bar is not None:
            bar.close()
