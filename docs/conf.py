"""Sphinx settings."""

import inspect

import tsmodels

project = "tsmodels"
copyright = "The tsmodels developers"
release = tsmodels.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.napoleon", "matplotlib.sphinxext.plot_directive"]
html_theme = "furo"
default_role = "py:obj"

autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False

plot_pre_code = "import numpy as np; import pandas as pd; import tsmodels as tsm"
plot_formats = [("png", 100)]
plot_include_source = True
plot_html_show_source_link = plot_html_show_formats = False


def _constructor(app, what, name, obj, options, signature, returns):
    """Sphinx would show the signature of Model.__new__, which takes anything."""
    if not (what == "class" and issubclass(obj, tsmodels.Model)):
        return None
    _, *own = inspect.signature(obj.__init__).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in own])), None


def setup(app):
    app.connect("autodoc-process-signature", _constructor)
