"""Models of a variance that changes over time."""
