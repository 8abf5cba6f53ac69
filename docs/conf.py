"""Sphinx settings."""

import tsmodels

project = "tsmodels"
copyright = "The tsmodels developers"
release = tsmodels.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.napoleon", "matplotlib.sphinxext.plot_directive"]
html_theme = "furo"
default_role = "py:obj"

autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False

plot_pre_code = "import numpy as np; import tsmodels as tsm"
plot_formats = [("png", 100)]
plot_include_source = True
plot_html_show_source_link = plot_html_show_formats = False
