"""Ctrl-C inside compiled loops."""


def poll() -> None:
    """Raise KeyboardInterrupt if Ctrl-C has been pressed.

    Python looks for signals whenever it enters an interpreted function, even an empty one.
    A loop that calls this must not be declared ``noexcept``.
    """
