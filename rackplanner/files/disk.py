"""Reading within the size limit, and writing that leaves the old file or the new, never a part."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from rackplanner.model.errors import MAX_FILE_BYTES, PlanError

PathLike: TypeAlias = str | os.PathLike[str]
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the drive is read-only",
    errno.EISDIR: "it is a folder",
    errno.EACCES: "it is read-only, or open in another program such as Excel",
    errno.EPERM: "it is read-only, or open in another program such as Excel",
    errno.ENOENT: "its folder does not exist",
}


def read_file(path: PathLike) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise PlanError(f"Cannot read {path}: there is no such file.") from None
    except OSError as error:
        raise PlanError(f"Cannot read {path}: {(error.strerror or str(error)).lower()}.") from None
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
        with suppress(OSError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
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


def _refusal(path: PathLike, error: OSError) -> PlanError:
    cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
    return PlanError(f"Cannot write {path}: {cause}. Nothing was overwritten.")
