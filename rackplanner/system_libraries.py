"""The Linux libraries that Qt needs. `run.py` uses this too, so it imports only Python's own."""

import ctypes
import shutil
import sys

# For each library: its package for apt, dnf and pacman.
# untranslated: names of packages
_PACKAGES = {
    "libGL.so.1": "libgl1 libglvnd-glx libglvnd",
    "libEGL.so.1": "libegl1 libglvnd-egl libglvnd",
    "libglib-2.0.so.0": "libglib2.0-0 glib2 glib2",
    "libfontconfig.so.1": "libfontconfig1 fontconfig fontconfig",
    "libdbus-1.so.3": "libdbus-1-3 dbus-libs dbus",
    "libX11-xcb.so.1": "libx11-xcb1 libX11-xcb libx11",
    "libxkbcommon.so.0": "libxkbcommon0 libxkbcommon libxkbcommon",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0 libxkbcommon-x11 libxkbcommon-x11",
    "libxcb-cursor.so.0": "libxcb-cursor0 xcb-util-cursor xcb-util-cursor",
    "libxcb-icccm.so.4": "libxcb-icccm4 xcb-util-wm xcb-util-wm",
    "libxcb-image.so.0": "libxcb-image0 xcb-util-image xcb-util-image",
    "libxcb-keysyms.so.1": "libxcb-keysyms1 xcb-util-keysyms xcb-util-keysyms",
    "libxcb-render-util.so.0": "libxcb-render-util0 xcb-util-renderutil xcb-util-renderutil",
    "libxcb-util.so.1": "libxcb-util1 xcb-util xcb-util",
    "libxcb-randr.so.0": "libxcb-randr0 libxcb libxcb",
    "libxcb-shape.so.0": "libxcb-shape0 libxcb libxcb",
    "libxcb-sync.so.1": "libxcb-sync1 libxcb libxcb",
    "libxcb-xfixes.so.0": "libxcb-xfixes0 libxcb libxcb",
    "libxcb-xkb.so.1": "libxcb-xkb1 libxcb libxcb",
}
# untranslated: commands
_INSTALLERS = ("apt-get install -y", "dnf install -y", "pacman -S --needed --noconfirm")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing() -> list[str]:
    return [name for name in _PACKAGES if not _loads(name)] if sys.platform == "linux" else []


def install_command() -> list[str]:
    """The command that installs what is missing, as root; empty for an unknown package manager."""
    for index, installer in enumerate(_INSTALLERS):
        if shutil.which(installer.split()[0]):
            return [
                *installer.split(),
                *dict.fromkeys(_PACKAGES[n].split()[index] for n in missing()),
            ]
    return []


def display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: a bare X server resets when its last client leaves, and would then refuse Qt.
    return not xcb.xcb_connection_has_error(connection)
