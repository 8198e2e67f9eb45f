import os
import runpy
import sys
from pathlib import Path

import pytest
from font_source_sans_pro import font_files_ttf

from rackplanner.solver.running.compiled_code import load_kernels
from tests.makers import SHARED

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":  # off screen, Qt sees no system fonts there, and warns of it
    os.environ["QT_QPA_FONTDIR"] = str(Path(font_files_ttf["SourceSansPro"]).parent)


@pytest.fixture(autouse=True)
def own_user_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RACKPLANNER_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session", autouse=True)
def widgets_before_drawing(qapp):
    """A process has one Qt application, and the editor needs the kind with widgets."""


@pytest.fixture(scope="session")
def compiled():
    load_kernels()


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs ../shared")
    return SHARED


@pytest.fixture(scope="session")
def reference(shared):
    return runpy.run_path(str(shared / "reference" / "rules.py"))
