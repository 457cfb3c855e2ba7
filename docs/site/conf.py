"""Sphinx's settings. The source folder is the repository, so links work here as on GitHub."""

import json
import sys
from pathlib import Path

import pcpwidget

sys.path.append(str(Path(__file__).parent))

project = html_title = "pcpwidget"
release = pcpwidget.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sitekit.pages",
    "sitekit.reference",
]
root_doc = "README"
include_patterns = ["*.md", "docs/**", "notebooks/*"]
# Folders that are not named here are walked, however large.
exclude_patterns = [".*", "**/.*", "build", "node_modules", "docs/site/navigation.md"]

myst_heading_anchors = 4
# sitekit runs the notebooks, with their answers.
nb_execution_mode = "off"
nb_ipywidgets_js = {}
nb_merge_streams = True
smartquotes = False

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_google_docstring = napoleon_use_param = napoleon_use_rtype = False
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

_THEME = json.loads((Path(pcpwidget.__file__).parent / "theme.json").read_bytes())


def _variables(theme: str, sidebar: str) -> dict[str, str]:
    """The plots' own font and colours, so that they sit flush in the page."""
    roles = {
        "paper": ["background-primary"],
        "wash": ["background-hover", "inline-code-background", "api-background"],
        "rule": ["background-border"],
        "ink": ["foreground-primary", "content-foreground", "api-name"],
        "muted": ["foreground-secondary", "foreground-muted", "api-pre-name"],
        "accent": ["brand-primary", "brand-content", "brand-visited"],
    }
    colors = _THEME["themes"][theme]
    return {
        **{f"color-{name}": colors[role] for role, names in roles.items() for name in names},
        "color-background-secondary": sidebar,
        "font-stack": _THEME["fontFamily"],
    }


html_theme = "furo"
html_theme_options = {
    "light_css_variables": _variables("light", "#f6f7f9"),
    "dark_css_variables": _variables("dark", "#1d2026"),
    "top_of_page_buttons": [],
}
html_static_path = ["static"]
html_css_files = ["site.css"]
html_favicon = "static/icon.svg"
# Summaries are fetched, which a site that is opened from the disk cannot do.
html_show_search_summary = False
html_copy_source = html_show_copyright = html_show_sphinx = False
pygments_style, pygments_dark_style = "a11y-high-contrast-light", "github-dark"
