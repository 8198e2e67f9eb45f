"""A copy of unsaved work, which outlives a crash. Each window has its own, held by a lock."""

import logging
import os
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from rackplanner.editor.state.document import Document
from rackplanner.editor.state.timers import Chore, after_pause
from rackplanner.files.disk import write_file
from rackplanner.files.folders import user_folder
from rackplanner.files.plan_file import SUFFIX, spelling_out
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import sentences

_DELAY_MS = 400


class Copy:
    """A recovery copy, which is a plain plan file.

    Beside it are the path that it came from, and a digest of what was there.
    """

    def __init__(self, name: str) -> None:
        self.path = user_folder() / "recovery" / f"{name}{SUFFIX}"
        self._origin = self.path.with_suffix(".origin")
        self.lock = QLockFile(str(self.path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)  # stale only once its process has gone

    def write(self, data: bytes, origin: Path | None, on_disk: bytes | None) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self.lock.isLocked():
            self.lock.tryLock(0)
        write_file(self._origin, (on_disk or b"") + b"\n" + os.fsencode(origin or ""))
        write_file(self.path, data)

    def origin(self) -> tuple[Path | None, bytes | None]:
        try:
            digest, _newline, name = self._origin.read_bytes().partition(b"\n")
        except OSError:
            return None, None
        return (Path(os.fsdecode(name)), digest) if name and b"\0" not in name else (None, None)

    def set_aside(self) -> None:
        with suppress(OSError):
            self.path.replace(self.path.with_suffix(".damaged"))
        self.discard()

    def discard(self) -> None:
        for path in self.path, self._origin:
            with suppress(OSError):
                path.unlink()
        self.lock.unlock()


def orphans() -> Iterator[Copy]:
    """The copies whose windows are gone. Each comes locked, so that no other start takes it."""
    for path in sorted((user_folder() / "recovery").glob(f"*{SUFFIX}")):
        copy = Copy(path.stem)
        if copy.lock.tryLock(0):
            yield copy


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.copy = Copy(uuid.uuid4().hex)
        self._writer = ThreadPoolExecutor(1)
        self._timer = after_pause(self, _DELAY_MS, self._prepare)
        self._preparing = Chore(self)
        self._has_failed = False
        document.history.indexChanged.connect(self._edited)
        document.history.cleanChanged.connect(self._edited)

    def adopt(self, copy: Copy) -> None:
        self._writer.submit(self.copy.discard)
        self.copy = copy

    def _edited(self) -> None:
        if not self._timer.isActive():  # not restarted, or steady editing would put it off for ever
            self._timer.start()

    def _prepare(self) -> None:
        """Starts making the copy, in slices, as a big plan's is a long job.

        Edits that are made meanwhile go into the next.
        """
        if not self._document.modified:
            self.write()
        elif self._preparing.is_running:
            self._timer.start()
        else:
            self._preparing.start(spelling_out(self._document.committed), self._store)

    def write(self) -> None:
        self._preparing.stop()
        self._store(spelling_out(self._document.committed))

    def _store(self, pieces: Iterable[bytes]) -> None:
        document = self._document
        if document.modified:
            self._writer.submit(self._write, pieces, document.path, document.on_disk)
        else:
            self._writer.submit(self.copy.discard)

    def _write(self, pieces: Iterable[bytes], origin: Path | None, on_disk: bytes | None) -> None:
        try:
            self.copy.write(b"".join(pieces), origin, on_disk)
        except (OSError, PlanError) as error:
            # untranslated: the log is for programmers
            logging.getLogger("rackplanner").warning("No recovery copy: %s", error)
            if not self._has_failed:
                self._has_failed = True
                words = _("No recovery copy can be kept, so save often.")
                self.failed.emit(sentences(words, str(error)))

    def close(self) -> None:
        self._document.history.blockSignals(True)
        self._timer.stop()
        self._preparing.stop()
        self._writer.shutdown()
        self.copy.discard()
