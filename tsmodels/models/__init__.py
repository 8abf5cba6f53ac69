"""The built-in models, a module or a few per family."""
