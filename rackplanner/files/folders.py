"""Where the program keeps what it ships with, and what it remembers for the user."""

import os
from pathlib import Path

import platformdirs


def shipped(folder: str) -> Path:
    """The folder `resources` or `docs`: in the package once installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder


def user_folder() -> Path:
    chosen = os.environ.get("RACKPLANNER_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("rackplanner", appauthor=False)
