"""On Windows, a job ends a process with all that it started, even one that is only half started."""

import ctypes
import sys
from collections.abc import Callable

_LIMITS, _KILL_ON_CLOSE, _QUOTA_AND_TERMINATE = 9, 0x2000, 0x0101


def tie_to_this_process(pid: int) -> Callable[[], object]:
    """Returns a call that ends the process and its children. They also end with this process."""
    if sys.platform != "win32":
        return lambda: None
    kernel, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p
    kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = handle
    job = handle(kernel.CreateJobObjectW(None, None))
    limits = (ctypes.c_uint32 * 36)()  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, on 64 bits
    limits[4] = _KILL_ON_CLOSE
    kernel.SetInformationJobObject(job, _LIMITS, limits, ctypes.sizeof(limits))
    process = handle(kernel.OpenProcess(_QUOTA_AND_TERMINATE, False, pid))
    kernel.AssignProcessToJobObject(job, process)  # if it is refused, a closed pipe still ends them
    kernel.CloseHandle(process)
    return lambda: kernel.CloseHandle(job)
