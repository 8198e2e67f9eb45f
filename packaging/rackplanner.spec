# Run by build.py, which makes the icon and the notices and compiles the search first.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from rackplanner.language.languages import CATALOGUES, language_codes
from rackplanner.version import VERSION

ROOT = Path(SPECPATH).parent
ICON = str(ROOT / "build" / "icon.png")
BUILT = ROOT / "build" / "built"
NOTICES = ROOT / "build" / "THIRD-PARTY-NOTICES.txt"
NEEDS_LLVM = any(BUILT.glob("*.bin"))
METHODS = "rackplanner.solver.methods"
LANGUAGES = "|".join(language_codes())
UNUSED_MODULES = [
    "PIL", "tkinter", "unittest", "pydoc", "setuptools", "pkg_resources", "matplotlib", "pytest",
    "ssl", "_ssl", "sqlite3", "curses", "readline", "numpy.f2py", "numpy.testing", "cplex",
    "fontTools",
    "PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtOpenGL",
    "PySide6.QtDBus",
]
if not NEEDS_LLVM:
    UNUSED_MODULES.append("llvmlite.binding")
UNUSED_FILES = re.compile(
    r"Qt6?(Network|Qml|Quick|OpenGL|Pdf|VirtualKeyboard|EglF|Wayland|WlShell)|opengl32sw|solverdir"
    r"|[/\\](tls|networkinformation|generic|egldeviceintegrations|xcbglintegrations)[/\\]"
    rf"|[/\\]translations[/\\](?!qtbase_({LANGUAGES})[_.])|locale-data[/\\](?!(root|{LANGUAGES})[_.])"
    r"|wayland|platformthemes|q(vnc|linuxfb|eglfs|minimal|vkkhrdisplay|tiff|tga|wbmp|pdf)"
    r"|lib(gtk|gdk|cairo|pango|atk|atspi|epoxy)" + ("" if NEEDS_LLVM else r"|llvmlite[/\\]binding")
)

analysis = Analysis(
    [str(ROOT / "packaging" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "rackplanner/resources"),
        (str(ROOT / "docs"), "rackplanner/docs"),
        (str(CATALOGUES), "rackplanner/language/catalogues"),
        (str(BUILT), "rackplanner/solver/methods/compiler/built"),
        *collect_data_files("font_source_sans_pro", includes=["**/*-Regular.ttf", "**/*-Bold.ttf"]),
    ],
    hiddenimports=collect_submodules("rackplanner", lambda name: "__main__" not in name),
    excludes=UNUSED_MODULES,
    # The compiler reads these source files, and the font finds its files beside its module.
    module_collection_mode={
        f"{METHODS}.{name}": "py" for name in ("compiler", "rack_search", "slotting")
    } | {"font_source_sans_pro": "py"},
)
binaries, datas = (
    [entry for entry in entries if not UNUSED_FILES.search(entry[0])]
    for entries in (analysis.binaries, analysis.datas)
)
modules = PYZ(analysis.pure)


def program(name, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


# Windows and macOS need one program with no console for the editor, and one for commands.
programs = [program("rackplanner", console=True)]
if sys.platform != "linux":
    programs.insert(0, program("rackplanner-editor", console=False))
folder = COLLECT(*programs, binaries, datas, name="rackplanner")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        [(NOTICES.name, str(NOTICES), "DATA")],  # now, since the bundle is signed as it is made
        name="Rackplanner.app",
        icon=ICON,
        version=VERSION,
        bundle_identifier="app.rackplanner.editor",
        info_plist={
            "CFBundleExecutable": "rackplanner-editor",
            "LSBackgroundOnly": False,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Rack plan",
                    "CFBundleTypeExtensions": ["rackplan"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )
