"""Questions and messages that wait for an answer."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QFileDialog,
    QMessageBox,
    QProgressDialog,
    QWidget,
)

from rackplanner.editor.widgets.basics import label
from rackplanner.files import settings
from rackplanner.language import N_, _, pgettext

_Result = TypeVar("_Result")
PLANS = N_("Rack plans (*.rackplan)")


def ask(parent: QWidget | None, question: str, details: str, *answers: str) -> str:
    """Asks a question, and gives the answer that was clicked.

    The first answer is the default; the last is what Esc gives.
    """
    box = QMessageBox(parent)
    box.setWindowTitle("Rackplanner")  # untranslated: its name
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{details}".strip())
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), answers[-1])


def tell(parent: QWidget | None, message: str) -> None:
    ask(parent, message, "", _("OK"))


def run_dialog(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def _folder() -> Path:
    return Path(settings.recall("folder", "") or Path.home())


def _chosen(name: str) -> Path | None:
    if name:
        settings.remember(folder=str(Path(name).parent))
    return Path(name) if name else None


def file_to_open(parent: QWidget, title: str, kinds: str, near: Path | None = None) -> Path | None:
    """Asks for a file to open; None if cancelled. It starts in the folder of `near`."""
    start = str(near.parent if near else _folder())
    filters = ";;".join([_(kinds), _("All files (*)")])
    return _chosen(QFileDialog.getOpenFileName(parent, title, start, filters)[0])


def file_to_save(
    parent: QWidget, title: str, name: str, kinds: Mapping[str, str], near: Path | None = None
) -> Path | None:
    """Asks where to save a file; None if cancelled.

    `kinds` is from each file ending to its description. It starts in the folder of `near`.
    """
    stem = "".join("-" if sign in '\\/:*?"<>|' else sign for sign in name)
    filters = {f"{words} (*{ending})": ending for ending, words in kinds.items()}
    start = str((near.parent if near else _folder()) / (stem + next(iter(kinds))))
    typed, kind = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    path = _chosen(typed)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
    if path.exists():
        question = _("{file} already exists.").format(file=path.name)
        replace = pgettext("button", "Replace")
        if ask(parent, question, "", replace, _("Cancel")) != replace:
            return None
    return path


def wait_for(parent: QWidget, words: str, work: Callable[[], _Result]) -> _Result | None:
    """Does the work in a thread, and offers Cancel if it takes long. Gives None if cancelled."""
    dialog = QProgressDialog(parent, minimum=0, maximum=0)
    dialog.setWindowTitle("Rackplanner")  # untranslated: its name
    dialog.setLabel(label(words))
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.reset()  # or it shows itself later
    worker = ThreadPoolExecutor(1)
    future = worker.submit(work)
    worker.shutdown(wait=False)
    patience = 0.2
    while not (wait([future], patience).done or dialog.wasCanceled()):
        patience = 0.01
        dialog.show()
        QApplication.processEvents()
    is_cancelled = dialog.wasCanceled()
    dialog.hide()
    dialog.deleteLater()
    return None if is_cancelled else future.result()
