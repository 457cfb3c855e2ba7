import os
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared_data():
    """Reads one of the public data sets, which do not ship with the project."""
    folder = Path(os.environ.get("PCPWIDGET_DATA", ROOT.parent / "shared" / "data"))

    def read(name, **options):
        if not (folder / name).exists():
            pytest.skip(f"{name} is not in {folder}; set PCPWIDGET_DATA to the data folder")
        return pd.read_csv(folder / name, **options)

    return read
