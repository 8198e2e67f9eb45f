"""Saving, without losing this user's work or a colleague's."""

import hashlib
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.files.disk import read_file, write_file
from rackplanner.files.picture_folder import with_pictures_stored
from rackplanner.files.plan_file import SUFFIX, encode_checked
from rackplanner.model.errors import PlanError


def digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


class Saving:
    """Each command says whether the work is safe now."""

    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if not self._changed_on_disk(path):
            return self._write(path)
        answer = prompts.ask(
            self._window,
            f"{path.name} has changed on disk since you opened it.",
            "Someone else may have saved it. If you overwrite it, their changes are lost.",
            "Save a copy…",
            "Overwrite",
            "Cancel",
        )
        return (
            self._write(path)
            if answer == "Overwrite"
            else answer != "Cancel" and self.save_as(" copy")
        )

    def save_as(self, ending: str = "") -> bool:
        name = self._document.title + ending
        path = prompts.file_to_save(self._window, "Save the plan", name, {SUFFIX: "Rack plan"})
        if path is not None and path.resolve() == self._document.path:
            return self.save()
        return path is not None and self._write(path.resolve())

    def _changed_on_disk(self, path: Path) -> bool:
        try:
            return digest(read_file(path)) != self._document.on_disk
        except PlanError:
            return path.exists()

    def _write(self, path: Path) -> bool:
        self._document.interrupted.emit()
        try:
            data = encode_checked(with_pictures_stored(self._document.committed, path))
            write_file(path, data)
        except PlanError as error:
            answer = prompts.ask(
                self._window, str(error), "Your plan is still open.", "Save elsewhere…", "Cancel"
            )
            return answer != "Cancel" and self.save_as()
        self._document.mark_saved(path, digest(data))
        settings.add_recent_file(str(path))
        return True

    def may_close(self) -> bool:
        self._document.interrupted.emit()
        if not self._document.modified:
            return True
        question = f"Save the changes to {self._document.title}?"
        answer = prompts.ask(self._window, question, "", "Save", "Don't save", "Cancel")
        return self.save() if answer == "Save" else answer != "Cancel"
