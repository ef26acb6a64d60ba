"""The manual as a site: ``make docs``. The source is the repository, so its links work in both."""

from sphinx.application import Sphinx

import plspb

project, author, release = "plspb", "plspb developers", plspb.__version__
copyright = author
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc, include_patterns = "README", ["*.md", "docs/*.md", "inst-data/README.md"]
exclude_patterns = ["LICENSE.md"]
html_theme, html_title, html_show_sourcelink = "furo", f"plspb {release}", False
myst_heading_anchors = 3
highlight_language, default_role = "text", "code"
autodoc_typehints, autodoc_member_order = "none", "bysource"
autodoc_default_options = {"members": True, "inherited-members": True}
napoleon_use_ivar, napoleon_use_rtype = True, False

CONTENTS = {
    "Start": "guide tutorial r markers pitfalls",
    "Worked studies": "microbiome metabolomics cohorts designs",
    "Guide": "files input report evidence plots choosing",
    "Reference": "method study performance api model-format",
    "The project": "../CHANGELOG ../CONTRIBUTING architecture ../inst-data/README",
}


def add_contents(app: Sphinx, name: str, source: list[str]) -> None:
    """Here and not in the README, which must also read well as plain Markdown."""
    if name == root_doc:
        for caption, pages in CONTENTS.items():
            entries = "".join(f"docs/{page}\n" for page in pages.split())
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n"


def skip_foreign(app: Sphinx, what: str, name: str, member: object, *_: object) -> bool | None:
    """Methods that come from scikit-learn or Python are documented there."""
    home = getattr(member, "__module__", None) or "builtins"
    return True if callable(member) and not home.startswith("plspb") else None


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("autodoc-skip-member", skip_foreign)
