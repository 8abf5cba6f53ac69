"""The saved format: plain JSON that runs no code when it is read."""
