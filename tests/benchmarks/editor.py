"""How quickly the real window answers. With no display it is drawn off screen."""

import os
import random
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import mean, median, quantiles

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from rackplanner import load, optimise, save
from rackplanner.editor.dialogs.importing.table import ImportDialog
from rackplanner.editor.state.selection import of_keys, of_products
from rackplanner.editor.widgets.look import apply_look
from rackplanner.editor.workspace import Workspace
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.writing import as_csv
from rackplanner.model.editing.bay_edits import change_bays, copy_bays, delete_bays
from rackplanner.model.editing.edits import remove
from rackplanner.model.editing.setup_edits import (
    add_products,
    add_shelf,
    change_products,
    change_rack,
    change_shelves,
)
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import Labour, key_of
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


def _window(workspace, plan):
    window = workspace.show(plan)
    window.resize(1366, 720)
    _pause(0.5)
    return window


def _command(window, chance):
    names = ["more", "turn", "lock", "remove", "up", "left"]
    window.controls.actions[chance.choice(names)].trigger()


def _new_weight(window, chance):
    change = {window.document.selection.skus[0]: {"weight": Decimal(chance.randint(1, 99)) / 10}}
    window.document.edit("Weigh", lambda plan: change_products(plan, change))


def _set_up(window, chance):
    key, number = min(window.document.selection.keys), Decimal(chance.randint(50, 70))
    changes = [
        partial(change_shelves, changes={key.spot: {"depth": number}}),
        partial(change_shelves, changes={key.spot: {"height": number}}),
        partial(add_shelf, above=key.spot),
        partial(add_products, products=[product("New")]),
        partial(change_products, changes={key.sku: {"sku": "Renamed"}}),
        partial(change_products, changes={key.sku: {"category": "New"}}),
        partial(change_rack, values={"labour": Labour(refill=number)}),
    ]
    if key.bay:
        changes += [
            partial(change_bays, changes={key.bay: {"name": "Renamed"}}),
            partial(copy_bays, names=[key.bay]),
            partial(delete_bays, names=[key.bay]),
        ]
    window.document.edit("Set up", chance.choice(changes))


def _place(window, chance):
    layout = window.document.layout
    waiting = [sku for sku in layout.products if sku not in layout.by_sku]
    window.document.select(of_products(layout, [chance.choice(waiting)]))
    window.controls.actions["place"].trigger()


def _new_gap(window, chance):
    gap = Decimal(chance.randint(1, 9)) / 10
    window.document.edit("Gap", lambda plan: change_rack(plan, {"gap": gap}))


def _new_unit(window, chance):
    unit = chance.choice([own for own in PLAN_UNITS if own != window.document.plan.unit])
    window.document.edit("Unit", lambda plan: change_rack(plan, {"unit": unit}))


def _edits(window, count, rest, is_first=False, edit=_command):
    """From each command to the end of the whole window's repaint. Each is undone afterwards.

    The first edit to a plan costs more: it fixes its bay's places, and opens the list of problems.
    """
    chance, times, document = random.Random(1), [], window.document
    if not is_first and not document.history.index():
        keys = [key_of(document.plan.placements[0])]
        document.edit("Remove", lambda plan: remove(plan, keys), by_hand=True)
        document.edit("Add", lambda plan: add_products(plan, [product("Still to place")]))
        _pause(0.5)  # the list of problems opens, and is repainted too from now on
    for _ in range(count):
        placement = chance.choice(window.document.plan.placements)
        window.document.select(of_keys([key_of(placement)]))
        window.canvas.reveal_selection()
        _pause(rest)
        started, before = time.monotonic(), window.document.plan
        edit(window, chance)
        QApplication.processEvents()
        QApplication.processEvents()
        if window.document.plan is not before:
            times.append(1000 * (time.monotonic() - started))
            window.document.undo()
    return f"{median(times):.1f} ms median, {max(times):.0f} ms worst"


def _stall_after_edits(window):
    """What waits for a pause must not hold up the edit that ends the pause. All are undone."""
    chance, stalls, document = random.Random(1), [], window.document
    start = document.history.index()
    for edit in [_command, _command, _new_weight] * 4:
        document.select(of_keys([key_of(chance.choice(document.plan.placements))]))
        window.canvas.reveal_selection()
        _pause(0.02)
        edit(window, chance)
        QApplication.processEvents()
        stalls.append(_pause(1))
    document.history.setIndex(start)
    _pause(1)
    return f"{max(stalls):.0f} ms"


def _other_edits(window, name):
    canvas, document, search = window.canvas, window.document, window.product_list.search
    third = set(map(key_of, document.plan.placements[::3]))
    row(f"a product's field, {name}", _edits(window, 50, 0.02, edit=_new_weight))
    row(f"a shelf, bay, category, SKU or timing, {name}", _edits(window, 50, 0.02, edit=_set_up))
    row(f"to its best place, {name}", _edits(window, 50, 0.02, edit=_place))
    for state, enter, leave in [
        (
            "coloured by days of cover",
            partial(canvas.colour_by, "cover"),
            partial(canvas.colour_by, "category"),
        ),
        ("with a search", partial(search.setText, "1"), search.clear),
        (
            "comparing",
            partial(document.compare_with, document.plan),
            partial(document.compare_with, None),
        ),
        (
            "comparing, with a third of it changed",
            partial(document.compare_with, remove(document.plan, third)),
            partial(document.compare_with, None),
        ),
        ("all of it in view", canvas.fit, canvas.fit),
    ]:
        enter()
        _pause(0.2)
        row(f"edit {name}, {state}", _edits(window, 50, 0.02))
        leave()
    row(f"longest stall in the pause after an edit, {name}", _stall_after_edits(window))
    document.compare_with(remove(document.plan, third))
    _pause(0.2)
    row("the same, comparing, with a third of it changed", _stall_after_edits(window))
    document.compare_with(None)
    row(f"the gap between facings, {name}", _edits(window, 5, 0.02, edit=_new_gap))
    row(f"the unit of length, {name}", _edits(window, 5, 0.02, edit=_new_unit))


def editor(options):
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["RACKPLANNER_HOME"] = home
        application, workspace = QApplication.instance() or QApplication([]), Workspace()
        apply_look()
        header(f"in the window ({application.platformName()})", "measured")
        _measure(workspace, Path(home))
        for window in workspace.windows:
            window.document.history.setClean()
        workspace.quit()


def _measure(workspace, home):
    launches = []
    for _ in range(5):
        started = time.monotonic()
        subprocess.run([sys.executable, "-c", _LAUNCH], check=True)
        launches.append(time.monotonic() - started)
    row("launch to the first painted rack", f"{median(launches):.2f} s")
    full = optimise(rack("large-500"), time_limit=2).plan
    window = _window(workspace, full)
    row("the first edit, large-500", _edits(window, 50, 0.02, is_first=True))
    row("edit, validate and repaint, large-500, edits in a row", _edits(window, 200, 0))
    row("the same, each after a rest of 20 ms", _edits(window, 200, 0.02))
    _other_edits(window, "large-500")
    window = _window(workspace, rack("large-500"))
    optimiser = window.optimising.optimiser
    window.optimising.start()
    row(
        "longest stall during a solve, large-500",
        f"{_longest_stall(lambda: not optimiser.running):.0f} ms",
    )
    window.optimising.start(mode="rebuild")
    _pause(2)
    started = time.monotonic()
    window.escape()
    _longest_stall(lambda: not optimiser.running)
    row("Stop", f"{time.monotonic() - started:.2f} s")
    optimiser.close()
    (home / "table.csv").write_bytes(as_csv(long_table()))
    dialog = ImportDialog(window, full, "table", lambda _: read_sheets(home / "table.csv"))
    dialog.show()
    _pause(0.05)
    row(
        "longest stall while 50,000 rows are read",
        f"{_longest_stall(lambda: not dialog.work.is_busy):.0f} ms",
    )
    dialog.reject()
    for path in rack_paths(None, "zone-1000"):
        save(optimise(load(path), time_limit=2).plan, home / "zone.rackplan")
        seconds = run("export", home / "zone.rackplan", "-o", home / "zone.pdf")[1]
        row("export zone-1000 to PDF, the whole command", f"{seconds:.1f} s")
    for path in rack_paths(None, "zone-5000"):
        save(settled(optimise(load(path), time_limit=8).plan), home / "zone.rackplan")
        _measure_zone(workspace, home / "zone.rackplan")


def _measure_zone(workspace, path):
    started = time.monotonic()
    window = workspace.show(load(path))
    window.resize(1366, 720)
    QApplication.processEvents()
    window.repaint()
    row("open zone-5000", f"{time.monotonic() - started:.1f} s")
    _pause(0.5)
    row("the first edit, zone-5000", _edits(window, 50, 0.02, is_first=True))
    row("edit, validate and repaint, zone-5000", _edits(window, 200, 0.02))
    _other_edits(window, "zone-5000")
    for zoom in "as it opens", "five steps further out":
        bar, frames = window.canvas.horizontalScrollBar(), []
        bar.setValue(0)
        for _ in range(300):
            started = time.monotonic()
            bar.setValue(bar.value() + 25)
            QApplication.processEvents()
            frames.append(time.monotonic() - started)
        slowest = 1000 * quantiles(frames, n=20)[-1]
        row(
            f"pan zone-5000, {zoom}",
            f"{1 / mean(frames):.0f} frames a second; 19 in 20 within {slowest:.0f} ms",
        )
        window.canvas.zoom_by(1.4**-5)
