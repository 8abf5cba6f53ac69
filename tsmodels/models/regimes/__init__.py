"""Models whose equation changes with a regime."""
