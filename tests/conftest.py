import gc
import os
import runpy
import sys
from pathlib import Path
from weakref import WeakSet

import pytest
from font_source_sans_pro import font_files_ttf

from rackplanner.language import set_language
from rackplanner.language.languages import ENGLISH
from rackplanner.model.layout import Layout
from rackplanner.rules import validator
from rackplanner.solver.running.compiled_code import load_kernels
from tests import off_the_clock
from tests.forking import fork_solver_processes, real_launch
from tests.makers import SHARED

gc.set_threshold(50_000)  # a worker's heap grows large, and is slow to go through
os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":  # off screen, Qt sees no system fonts there, and warns of it
    os.environ["QT_QPA_FONTDIR"] = str(Path(font_files_ttf["SourceSansPro"]).parent)


@pytest.fixture(autouse=True)
def own_user_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("RACKPLANNER_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def back_to_english():
    yield
    set_language(ENGLISH)


@pytest.fixture(autouse=True)
def every_check_is_also_made_afresh(monkeypatch):
    """A difference is kept until the test's end, as a thread or a Qt slot would swallow it."""
    report_on, differences, seen = validator.report_on, [], WeakSet()

    def compared(layout):
        if layout in seen:
            return report_on(layout)
        seen.add(layout)
        inherited, fresh = report_on(layout), report_on(Layout(layout.plan))
        if (inherited, inherited.product_hours) != (fresh, fresh.product_hours):
            differences.append((inherited, fresh))
        return inherited

    monkeypatch.setattr(validator, "report_on", compared)
    yield differences
    assert differences == []


@pytest.fixture(scope="session", autouse=True)
def solvers_for_tests():
    with pytest.MonkeyPatch.context() as patch:
        off_the_clock.lengthen_time_limits(patch.setattr)
        patch.setattr("rackplanner.editor.state.optimiser.WINDOW_PROCESS", off_the_clock.__name__)
        if sys.platform == "linux":
            fork_solver_processes(patch)
        yield


@pytest.fixture
def real_processes(monkeypatch):
    """For tests of how the solver's processes start and end. Others have them forked."""
    monkeypatch.setattr("rackplanner.solver.running.processes.launch", real_launch)


@pytest.fixture
def counting_steps(monkeypatch):
    """For solves that the test cannot give `iterations`, such as those of the docs' examples."""
    off_the_clock.count_steps(monkeypatch.setattr)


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
    return _run_reference(shared, "rules")


@pytest.fixture(scope="session")
def reference_replay(shared):
    return _run_reference(shared, "replay")


def _run_reference(shared, name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(shared / "reference")
        patch.setattr(sys, "dont_write_bytecode", True)
        return runpy.run_path(str(shared / "reference" / f"{name}.py"))
