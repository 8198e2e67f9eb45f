"""How quickly the real window answers. With no display it is drawn off screen.

With --quick, it times only the edits.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from rackplanner import load, optimise, save
from rackplanner.editor.dialogs.importing.dialog import ImportDialog
from rackplanner.editor.state.selection import of_keys
from rackplanner.editor.widgets.look import apply_look
from rackplanner.editor.workspace import Workspace
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.writing import as_csv
from rackplanner.model.editing.edits import remove
from rackplanner.model.editing.setup_edits import add_products, change_rack
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import key_of
from rackplanner.model.units import PLAN_UNITS
from tests.benchmarks.scale import long_table
from tests.benchmarks.tables import header, rack_paths, row, run
from tests.makers import product, rack

_LAUNCH = """
import os
from rackplanner.editor.canvas.view import RackView
paint = RackView.paintEvent
RackView.paintEvent = lambda *both: (paint(*both), os._exit(0))
from rackplanner.cli import main
main([])
"""


def _longest_stall(is_done):
    """The most milliseconds for which the window did not answer, until `is_done()`."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.monotonic()]
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (ticks.append(time.monotonic()), is_done() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(b - a for a, b in pairwise(ticks))


def _pause(seconds):
    until = time.monotonic() + seconds
    return _longest_stall(lambda: time.monotonic() > until)


def _timed(work, *given):
    """The milliseconds from the start of the work to the end of the window's repaint."""
    started = time.monotonic()
    work(*given)
    QApplication.processEvents()
    QApplication.processEvents()  # a new layout of the window asks for its repaint only now
    return 1000 * (time.monotonic() - started)


def _open(workspace, path):
    workspace.open(path).resize(1366, 720)


def _ordinary_edit(window, chance):
    window.controls.actions[chance.choice(["more", "turn", "remove", "up", "left"])].trigger()


def _new_unit(window, chance):
    unit = chance.choice([unit for unit in PLAN_UNITS if unit != window.document.plan.unit])
    window.document.edit("Unit", lambda plan: change_rack(plan, {"unit": unit}))


def _edits(window, edit, count, rest=0):
    """Each edit's time, and the longest stall in the `rest` after it. Each is then undone."""
    chance, document, times, stalls = random.Random(1), window.document, [], []
    while len(times) < count:
        before = document.plan
        document.select(of_keys([key_of(chance.choice(before.placements))]))
        window.canvas.reveal_selection()
        _pause(0.02)
        milliseconds = _timed(edit, window, chance)
        if document.plan is not before:
            times.append(milliseconds)
            stalls.append(_pause(rest))
            document.undo()
    return times, stalls


def _time_edits(window, name):
    def report(title, edit, count):
        times, _ = _edits(window, edit, count)
        row(f"{title}, {name}", f"{median(times):.0f} ms median, {max(times):.0f} ms worst")

    # With products still to place, the list of problems is open too.
    keys = [key_of(window.document.plan.placements[0])]
    window.document.edit("Remove", lambda plan: remove(plan, keys), by_hand=True)
    window.document.edit("Add", lambda plan: add_products(plan, [product("Still to place")]))
    _pause(0.5)
    report("move, widen, turn or remove", _ordinary_edit, 100)
    window.canvas.set_zoom(0)
    report("the same with all of it in view", _ordinary_edit, 30)
    window.canvas.set_zoom(None)
    report("a new unit, which changes every product", _new_unit, 3)


def _time_launch():
    launches = [_timed(subprocess.check_call, [sys.executable, "-c", _LAUNCH]) for _ in range(5)]
    row("launch to the first painted rack", f"{median(launches) / 1000:.1f} s")


def _time_panning(window, name):
    bar = window.canvas.horizontalScrollBar()
    frames = [_timed(bar.setValue, x) for x in range(0, bar.maximum(), 25)[:300]]
    row(f"pan {name}", f"{1000 * len(frames) / sum(frames):.0f} frames a second")


def _time_background_work(workspace, home):
    window = workspace.show(rack("large-500"))
    optimiser = window.optimising.optimiser
    _pause(0.5)
    window.optimising.start()
    stall = _longest_stall(lambda: not optimiser.running)
    row("longest stall during a solve, large-500", f"{stall:.0f} ms")
    window.optimising.start(mode="rebuild")
    _pause(2)
    started = time.monotonic()
    window.escape()
    _longest_stall(lambda: not optimiser.running)
    row("Stop", f"{time.monotonic() - started:.2f} s")
    optimiser.close()
    (table := home / "table.csv").write_bytes(as_csv(long_table()))
    dialog = ImportDialog(window, window.document.plan, LongTable(table), optimiser)
    dialog.show()
    _pause(0.05)
    stall = _longest_stall(lambda: not dialog.work.is_busy)
    row("longest stall while 50,000 rows are read", f"{stall:.0f} ms")
    dialog.reject()


def _stocked(name, home, seconds):
    """The rack of that name, optimised, settled and saved; or nothing if it is not at hand."""
    for path in rack_paths(None, name):
        save(settled(optimise(load(path), time_limit=seconds).plan), home / path.name)
        yield home / path.name


def _close_all(workspace):
    for window in workspace.windows:
        window.document.history.setClean()
    workspace.quit()


def _measure(workspace, home, only_edits):
    if not only_edits:
        _time_launch()
    limits = {"large-500": 2, "zone-5000": 4, "floor-5000": 5, "site-20000": 12}
    for path in [
        path for name, seconds in limits.items() for path in _stocked(name, home, seconds)
    ]:
        opening, window = _timed(_open, workspace, path), workspace.windows[-1]
        _time_edits(window, path.stem)
        if not only_edits:
            _, stalls = _edits(window, _ordinary_edit, 10, rest=1)
            row(f"longest stall in the second after an edit, {path.stem}", f"{max(stalls):.0f} ms")
            row(f"open {path.stem}", f"{opening / 1000:.1f} s")
            if window.document.plan.bays:
                _time_panning(window, path.stem)
        _close_all(workspace)
    if not only_edits:
        for path in _stocked("zone-1000", home, 2):
            seconds = run("export", path, "-o", home / "zone.pdf")[1]
            row("export zone-1000 to PDF, the whole command", f"{seconds:.1f} s")
        _time_background_work(workspace, home)
        _close_all(workspace)


def editor(options):
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["RACKPLANNER_HOME"] = home
        application = QApplication.instance() or QApplication([])
        application.setQuitOnLastWindowClosed(False)
        apply_look()
        header(f"in the window ({application.platformName()})", "measured")
        _measure(Workspace(), Path(home), options.quick)
