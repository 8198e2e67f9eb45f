"""Questions and messages that wait for an answer."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from rackplanner.files import settings

PLANS = "Rack plans (*.rackplan)"


def ask(parent: QWidget | None, question: str, details: str, *answers: str) -> str:
    """The first answer is the default; the last is what Esc gives."""
    box = QMessageBox(parent)
    box.setWindowTitle("Rackplanner")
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
    ask(parent, message, "", "OK")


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


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(
        QFileDialog.getOpenFileName(parent, title, str(_folder()), f"{kinds};;All files (*)")[0]
    )


def file_to_save(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` is from each file ending to its description."""
    stem = "".join("-" if sign in '\\/:*?"<>|' else sign for sign in name)
    filters = {f"{words} (*{ending})": ending for ending, words in kinds.items()}
    start = str(_folder() / (stem + next(iter(kinds))))
    typed, kind = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    path = _chosen(typed)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(kind, next(iter(kinds))))
    if (
        path.exists()
        and ask(parent, f"{path.name} already exists.", "", "Replace", "Cancel") != "Replace"
    ):
        return None
    return path
