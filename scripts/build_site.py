"""Install what is needed and build the docs site into build/site, running all its code."""

import shutil
from pathlib import Path

from environment import PYTHON, ROOT, prepare, run

FOLDER = ROOT / "build" / "site"


def sphinx_arguments(source: Path, folder: Path) -> list[str | Path]:
    """For Python. Every page is read afresh, so that no warning hides in an earlier build."""
    settings = ["--conf-dir", ROOT / "docs" / "site", "--doctree-dir", folder.parent / "doctrees"]
    return ["-m", "sphinx", "--fail-on-warning", "--fresh-env", *settings, source, folder]


if __name__ == "__main__":
    prepare("docs")
    shutil.rmtree(FOLDER, ignore_errors=True)
    run(PYTHON, *sphinx_arguments(ROOT, FOLDER))
    print(f"Open {(FOLDER / 'index.html').as_uri()}")
