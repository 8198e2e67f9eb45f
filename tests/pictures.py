"""Remakes the pictures in docs/pictures from the real window: python run.py pictures"""

import json
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import pypdfium2
from PySide6.QtWidgets import QApplication

from rackplanner.drawing.paper.labels import shelf_labels
from rackplanner.drawing.paper.printout import printout
from rackplanner.editor.controls.language import use_language
from rackplanner.editor.dialogs.importing.dialog import ImportDialog
from rackplanner.editor.dialogs.new_rack import NewRackDialog
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.look import apply_look
from rackplanner.editor.workspace import Workspace
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language.languages import language_for
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.editing.standing import standing_as_wanted
from tests.editor.user import User
from tests.makers import DATA, ROOT

FOLDER = ROOT / "docs" / "pictures"


class Patience:
    """The one thing that User needs of pytest-qt."""

    def waitUntil(self, condition, timeout=10_000):
        until = time.monotonic() + max(60, timeout / 1000)  # real solves take their time
        while not condition():
            assert time.monotonic() < until
            QApplication.processEvents()
            time.sleep(0.01)


def shoot(widget, name):
    until = time.monotonic() + 0.4
    Patience().waitUntil(lambda: time.monotonic() > until)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def page(booklet, name, share=1.0):
    with pypdfium2.PdfDocument(booklet.pdf()) as pdf:
        image = pdf[0].render(scale=1.5).to_pil()
        image.crop((0, 0, image.width, int(image.height * share))).save(
            FOLDER / f"{name}.png", optimize=True
        )


def take_rack():
    user = User(Workspace().open_sample(), Patience())
    window, document = user.window, user.document
    user.click_in_list("PK-4060")
    user.drag_from_list("PK-4060", user.spot(3, 250), drop=False)
    shoot(window, "dragging")
    user.canvas.cancel()
    user.do("optimise")
    user.wait_for_solver()
    document.select(of_products(document.layout, ["PW-3020"]))
    shoot(window, "editor")
    page(shelf_labels(document.plan)[0], "labels", 0.31)
    document.undo()
    document.edit(
        "Enlarge",
        lambda plan: change_products(plan, {"CB-1106": {"min_facings": 5, "max_facings": 5}}),
    )
    user.do("optimise")
    user.wait(lambda: len(window.conflict.cures.buttons) > 2)
    shoot(window, "conflict")
    (dialog := NewRackDialog(window)).show()
    shoot(dialog, "new-rack")
    empty = replace(dialog.plan, products=())
    source = LongTable(DATA / "tables" / "gaps_and_repeats.csv")
    dialog = ImportDialog(window, empty, source, window.optimising.optimiser)
    dialog.resize(1100, 520)
    dialog.show()
    user.wait(dialog.go.isEnabled)
    shoot(dialog, "import")
    dialog.reject()
    document.history.setClean()
    window.close()


def take_bays():
    user = User(Workspace().open_bays(), Patience())
    window, document = user.window, user.document

    user.do("rebuild")
    user.wait_for_solver()
    document.select(of_products(document.layout, ["FX-021"]))
    shoot(window, "bays")
    page(printout([document.plan], bays=["03"]), "printout")
    document.history.setClean()
    window.close()


def take_warehouse():
    user = User(Workspace().open_sample(), Patience())
    window, document = user.window, user.document

    def answering(then):
        def answer(dialog):
            dialog.show()
            user.wait(dialog.go.isEnabled)
            then(dialog)
            return dialog.result()

        return patch.object(prompts, "run_dialog", answer)

    def shoot_aisles(dialog):
        dialog.tabs.setCurrentWidget(dialog.aisles)
        shoot(dialog, "trial")
        dialog.reject()

    with answering(lambda dialog: (shoot(dialog, "site"), dialog.accept())):
        window.transfer.new_site(ROOT / "resources" / "sample-locations.csv")
    with answering(lambda dialog: dialog.accept()):
        window.transfer.import_file(ROOT / "resources" / "sample-orders.csv")
    with answering(shoot_aisles):
        user.do("trial")
    user.do("rebuild")
    user.wait_for_solver()
    document.edit("Carry out", standing_as_wanted)
    middling = next(at for at in document.plan.placements if at.bay == "C-05")
    user.select(of_products(document.layout, [middling.sku]))
    window.canvas.colour_by("picks")
    shoot(window, "warehouse")
    document.history.setClean()
    window.close()


def take_zones():
    user = User(Workspace().open_warehouse(), Patience())
    window, document = user.window, user.document
    user.do("health")
    user.wait_for_pauses()
    shoot(window, "health")
    window.share_floor()
    shoot(window, "zones")

    def apply_jobs(dialog):
        dialog.show()
        user.wait(lambda: dialog.state.text().startswith("Click a point"))
        shoot(dialog, "re-slot")
        dialog.accept()
        return dialog.result()

    with patch.object(prompts, "run_dialog", apply_jobs):
        user.do("reslot")
    user.wait_for_pauses()
    shoot(window, "work-order")
    document.history.setClean()
    window.close()


def take_german():
    use_language(language_for("de"))
    window = Workspace().open_warehouse()
    shoot(window, "german")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        screens = {"screens": [{"name": "wide", "width": 1500, "height": 900, "logicalDpi": 96}]}
        os.chdir(home)  # Qt cannot take a path with a drive's colon here
        Path("screens.json").write_text(json.dumps(screens))
        os.environ |= {
            "RACKPLANNER_HOME": home,
            "QT_QPA_PLATFORM": "offscreen:configfile=screens.json",
        }
        application = QApplication([])
        os.chdir(ROOT)
        apply_look()
        take_rack()
        take_bays()
        take_warehouse()
        take_zones()
        take_german()
