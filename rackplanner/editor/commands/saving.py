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
from rackplanner.language import _
from rackplanner.model.errors import PlanError


def digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


class SaveCommands:
    """The commands that save a plan. Each returns whether the work is safe now."""

    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if not self._changed_on_disk(path):
            return self._write(path)
        save_copy, overwrite = _("Save a copy…"), _("Overwrite")
        answer = prompts.ask(
            self._window,
            _("{name} has changed on disk since you opened it.").format(name=path.name),
            _("Someone else may have saved it. If you overwrite it, their changes are lost."),
            save_copy,
            overwrite,
            _("Cancel"),
        )
        if answer == save_copy:
            # Translators: the name that is offered for a copy of a file.
            return self.save_as(_("{name} copy").format(name=self._document.title))
        return answer == overwrite and self._write(path)

    def save_as(self, name: str = "") -> bool:
        name = name or self._document.title
        path = prompts.file_to_save(
            self._window, _("Save the plan"), name, {SUFFIX: _("Rack plan")}
        )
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
            details, elsewhere = _("Your plan is still open."), _("Save elsewhere…")
            answer = prompts.ask(self._window, str(error), details, elsewhere, _("Cancel"))
            return answer == elsewhere and self.save_as()
        self._document.mark_saved(path, digest(data))
        settings.add_recent_file(str(path))
        return True

    def may_close(self) -> bool:
        self._document.interrupted.emit()
        if not self._document.modified:
            return True
        question = _("Save the changes to {name}?").format(name=self._document.title)
        save, discard = _("Save"), _("Don't save")
        answer = prompts.ask(self._window, question, "", save, discard, _("Cancel"))
        return self.save() if answer == save else answer == discard
