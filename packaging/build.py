"""Builds the self-contained app in dist/. Run it as: python run.py build"""

import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import distribution
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from rackplanner.drawing.style.text import start_qt
from rackplanner.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
APP = ROOT / "dist" / "rackplanner"


def draw_icon() -> None:
    start_qt()
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    (ROOT / "build").mkdir(exist_ok=True)
    image.save(str(ROOT / "build" / "icon.png"))


def notices() -> str:
    """Each package's own licence files, after what we have to say ourselves."""
    parts = [path.read_text(encoding="utf-8") for path in sorted((HERE / "notices").iterdir())]
    python = [Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)]
    parts += [p.read_text(encoding="utf-8") for own in python for p in own.glob("LICENSE.txt")][:1]
    for line in (ROOT / "requirements" / "run.txt").read_text().split():
        package = distribution(line.partition("==")[0])
        about = package.metadata
        licence = about.get("License-Expression") or about.get("License") or "see below"
        words = ("licen", "copying", "notice")
        files = [
            f
            for f in package.files or ()
            if any(w in str(f).lower() for w in words) and f.suffix not in (".py", ".pyc")
        ]
        texts = (
            Path(file.locate()).read_text(encoding="utf-8", errors="replace") for file in files
        )
        parts.append("\n\n".join([f"{about['Name']} {package.version}: {licence}", *texts]))
    return f"\n\n{'=' * 78}\n\n".join(parts)


def add_system_files() -> None:
    if sys.platform == "linux":
        shutil.copytree(HERE / "linux", APP, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", APP / "rackplanner.svg")
    elif sys.platform == "darwin":
        resources = ROOT / "dist" / "Rackplanner.app" / "Contents" / "Resources"
        shutil.copy(APP / "THIRD-PARTY-NOTICES.txt", resources)
    elif compiler := shutil.which("iscc"):
        subprocess.run([compiler, f"/DVersion={VERSION}", HERE / "windows.iss"], check=True)
    else:
        print("Inno Setup (iscc) is not on the path, so no installer was made.")


def main() -> None:
    draw_icon()
    folders = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run(
        [str(HERE / "rackplanner.spec"), "--noconfirm", "--log-level=WARN", *folders]
    )
    (APP / "THIRD-PARTY-NOTICES.txt").write_text(notices(), encoding="utf-8")
    shutil.copy(ROOT / "LICENSE", APP / "LICENSE.txt")
    add_system_files()
    size = sum(path.stat().st_size for path in APP.rglob("*") if not path.is_symlink())
    print(f"Built {APP}: {size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
