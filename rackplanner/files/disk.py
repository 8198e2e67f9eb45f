"""Reading within the size limit, and writing that leaves the old file or the new, never a part."""

import ctypes
import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias, TypeVar

from rackplanner.language import N_, _
from rackplanner.model.errors import MAX_FILE_BYTES, PlanError
from rackplanner.model.wording import sentences

PathLike: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")
_PAUSES = 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6  # seconds
_ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION
_LONGEST_PATH = 259  # on Windows, in UTF-16's units
_LOCKED = N_("Cannot write {path}: it is read-only, or open in another program such as Excel.")
_WRITE_FAULTS = {
    errno.ENOSPC: N_("Cannot write {path}: the disk is full."),
    errno.EROFS: N_("Cannot write {path}: the drive is read-only."),
    errno.EISDIR: N_("Cannot write {path}: it is a folder."),
    errno.EACCES: _LOCKED,
    errno.EPERM: _LOCKED,
    errno.ENOENT: N_("Cannot write {path}: its folder does not exist."),
}
# Translators: {cause} is the operating system's own message.
_OTHER_WRITE_FAULT = N_("Cannot write {path}: {cause}.")


def _patiently(action: Callable[[], T]) -> T:
    """Runs the action, and tries again for a while if the file is locked.

    On Windows, a virus scanner or a sync client that has a file open locks it for a moment.
    """
    for pause in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def open_to_read(path: PathLike) -> BinaryIO:
    try:
        return _patiently(lambda: open(path, "rb")) if os.path.isfile(path) else open(path, "rb")
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: PathLike, error: OSError) -> PlanError:
    """Says why the system could not read a file."""
    if os.path.isdir(path):  # Windows calls that a lack of permission
        words = _("Cannot read {path}: it is a folder.")
    elif isinstance(error, FileNotFoundError):
        words = _("Cannot read {path}: there is no such file.")
    elif isinstance(error, PermissionError):
        words = _("Cannot read {path}: you may not read it, or it is open in another program.")
    else:
        # Translators: {cause} is the operating system's own message.
        words = _("Cannot read {path}: {cause}.")
    return PlanError(words.format(path=path, cause=error.strerror or error))


def refusal_of(place: PathLike, reason: str | PlanError) -> PlanError:
    """Puts the name of a file, or of a part of one, before the sentence on what is wrong there."""
    refusal = _PlacedError(_("{place}: {reason}").format(place=place, reason=reason))
    refusal.reason = str(reason)
    return refusal


def reason_of(error: PlanError) -> str:
    """The sentence of a refusal, without the name that `refusal_of` may have put before it."""
    return error.reason if isinstance(error, _PlacedError) else str(error)


class _PlacedError(PlanError):
    reason = ""


def read_file(path: PathLike) -> bytes:
    try:
        with open_to_read(path) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > MAX_FILE_BYTES:
        words = _("{path} is too large: the limit is {limit} MB a file.")
        raise PlanError(words.format(path=path, limit=MAX_FILE_BYTES >> 20))
    return data


def check_writable(path: PathLike) -> None:
    """Refuses early, before long work whose result could not be kept.

    It tries, since permission bits tell nothing of root, access lists, shares or a full disk.
    """
    with _draft_of(path, b"\0") as (_draft, target):
        if target.exists():
            _patiently(lambda: open(target, "r+b").close())


@contextmanager
def _draft_of(path: PathLike, data: bytes) -> Iterator[tuple[Path, Path]]:
    """A temporary file that holds `data`, and the file beside it that `path` stands for."""
    target = Path(os.path.realpath(path))  # write through a link, not over it
    draft = None
    try:
        if target.is_dir():
            raise OSError(errno.EISDIR, "")
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, "")
        if target.exists() and not target.is_file():
            raise _not_written(
                _("Cannot write {path}: it is not an ordinary file.").format(path=path)
            )
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "")
        try:
            with open(name := _free_name_beside(target), "xb") as file:
                draft = name
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        except PermissionError:
            message = _("Cannot write {path}: you may not write in its folder.")
            raise PlanError(message.format(path=path)) from None
        yield draft, target
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink()


def _free_name_beside(target: Path) -> Path:
    """A short name, whose path is within Windows' limit or no longer than the target's."""
    spare = _LONGEST_PATH - len(str(target).encode("utf-16-le", "surrogatepass")) // 2
    room = len(target.name) + max(0, spare)
    for _attempt in range(100):  # a name of a letter or two may well be taken
        letters = uuid.uuid4().hex[:8]
        name = f".{letters}.tmp"
        draft = target.with_name(name if len(name) <= room else letters[:room])
        if draft != target and not os.path.lexists(draft):
            return draft
    raise OSError(errno.ENAMETOOLONG, os.strerror(errno.ENAMETOOLONG))


def write_file(path: PathLike, data: bytes) -> None:
    with _draft_of(path, data) as (draft, target):
        _copy_permissions(target, draft)
        _patiently(lambda: os.replace(draft, target))
    # Makes the rename itself survive a power cut. Windows cannot open a folder, and needs none.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _copy_permissions(source: Path, to: Path) -> None:
    with suppress(OSError):
        shutil.copymode(source, to)
    if sys.platform == "win32":  # there, who may open a file is in its access list
        api, size = ctypes.windll.advapi32, ctypes.c_ulong()
        api.GetFileSecurityW(str(source), _ACCESS_LIST, None, 0, ctypes.byref(size))
        access = ctypes.create_string_buffer(size.value)
        if api.GetFileSecurityW(str(source), _ACCESS_LIST, access, size, ctypes.byref(size)):
            api.SetFileSecurityW(str(to), _ACCESS_LIST, access)


def _refusal(path: PathLike, error: OSError) -> PlanError:
    words = _(_WRITE_FAULTS.get(error.errno or 0, _OTHER_WRITE_FAULT))
    return _not_written(words.format(path=path, cause=error.strerror or error))


def _not_written(why: str) -> PlanError:
    return PlanError(sentences(why, _("Nothing was overwritten.")))
