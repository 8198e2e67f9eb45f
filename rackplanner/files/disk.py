"""Reading within the size limit, and writing that leaves the old file or the new, never a part."""

import ctypes
import errno
import os
import shutil
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias, TypeVar

from rackplanner.model.errors import MAX_FILE_BYTES, PlanError

PathLike: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")
_PAUSES = 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6  # seconds
_ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the drive is read-only",
    errno.EISDIR: "it is a folder",
    errno.EACCES: "it is read-only, or open in another program such as Excel",
    errno.EPERM: "it is read-only, or open in another program such as Excel",
    errno.ENOENT: "its folder does not exist",
}


def _patiently(action: Callable[[], T]) -> T:
    """On Windows, a virus scanner or a sync client that has a file open locks it for a moment."""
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
        raise _unreadable(path, error) from None


def _unreadable(path: PathLike, error: OSError) -> PlanError:
    if os.path.isdir(path):  # Windows calls that a lack of permission
        cause = "it is a folder"
    elif isinstance(error, FileNotFoundError):
        cause = "there is no such file"
    elif isinstance(error, PermissionError):
        cause = "you may not read it, or it is open in another program"
    else:
        cause = (error.strerror or str(error)).lower()
    return PlanError(f"Cannot read {path}: {cause}.")


def read_file(path: PathLike) -> bytes:
    try:
        with open_to_read(path) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise _unreadable(path, error) from None
    if len(data) > MAX_FILE_BYTES:
        raise PlanError(f"{path} is too large: the limit is {MAX_FILE_BYTES >> 20} MB a file.")
    return data


def check_writable(path: PathLike) -> None:
    """Refuses early, before long work whose result could not be kept."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise OSError(errno.EISDIR, "")
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, "")
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "It is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "")
    except OSError as error:
        raise _refusal(path, error) from None


def write_file(path: PathLike, data: bytes) -> None:
    check_writable(path)
    target = Path(os.path.realpath(path))  # write through a link, not over it
    draft = target.with_name(f".{target.name[:40]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _copy_permissions(target, draft)
        _patiently(lambda: os.replace(draft, target))
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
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
    cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
    return PlanError(f"Cannot write {path}: {cause}. Nothing was overwritten.")
