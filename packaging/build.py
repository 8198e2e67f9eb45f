"""Builds the self-contained app in dist/. Run it as: python run.py build"""

import ctypes
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

import PyInstaller.__main__
from packaging.requirements import Requirement
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from rackplanner.drawing.style.text import start_qt
from rackplanner.solver.running.compiled_code import KERNELS, load_kernels
from rackplanner.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
APP = ROOT / "dist" / "rackplanner"
BUILT = ROOT / "build" / "built"
NOTICES = ROOT / "build" / "THIRD-PARTY-NOTICES.txt"


def draw_icon() -> None:
    start_qt()
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    (ROOT / "build").mkdir(exist_ok=True)
    image.save(str(ROOT / "build" / "icon.png"))


def link_kernels(linker: str) -> None:
    for kernel in KERNELS:
        code, library = BUILT.with_name(f"{kernel.name}.o"), BUILT / kernel.library_name
        code.write_bytes(kernel.object_file())
        subprocess.run([linker, "-shared", "-o", library, code, "-lm"], check=True)
        ctypes.CDLL(str(library))


def build_kernels() -> None:
    """Builds the searches as libraries. With no linker they stay LLVM's, which the app carries."""
    shutil.rmtree(BUILT, ignore_errors=True)
    BUILT.mkdir()
    try:
        link_kernels(shutil.which("cc") or "gcc")
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"The search could not be linked, so the app will be larger: {error}")
        for path in BUILT.iterdir():
            path.unlink()
        os.environ["RACKPLANNER_CACHE"] = str(BUILT)
        load_kernels()


def packages_needed(requirements: list[str]) -> dict[str, Distribution]:
    """The installed packages that these requirements bring in, directly or not, by name."""
    packages = {}
    for requirement in map(Requirement, requirements):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            package = distribution(requirement.name)
            packages |= {package.name: package} | packages_needed(package.requires or [])
    return packages


def notices() -> str:
    """The third-party notices: our introduction, then each package's licence files."""
    parts = [path.read_text(encoding="utf-8") for path in sorted((HERE / "notices").iterdir())]
    python = [Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)]
    parts += [p.read_text(encoding="utf-8") for top in python for p in top.glob("LICENSE.txt")][:1]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for package in packages_needed(project["dependencies"]).values():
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
        # Python may have its debugging tables. The wheels' libraries break if stripped.
        python = [*APP.glob("_internal/libpython*"), *APP.glob("_internal/python*/lib-dynload/*")]
        subprocess.run(["strip", "--strip-unneeded", *python], check=True)
        shutil.copytree(HERE / "linux", APP, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", APP / "rackplanner.svg")
    elif sys.platform == "darwin":
        return  # PyInstaller has signed the bundle, and any change would break the seal
    elif compiler := shutil.which("iscc"):
        subprocess.run([compiler, f"/DVersion={VERSION}", HERE / "windows.iss"], check=True)
    else:
        print("Inno Setup (iscc) is not on the path, so no installer was made.")


def main() -> None:
    draw_icon()
    build_kernels()
    NOTICES.write_text(notices(), encoding="utf-8")
    folders = ["--distpath", str(ROOT / "dist"), "--workpath", str(ROOT / "build")]
    PyInstaller.__main__.run(
        [str(HERE / "rackplanner.spec"), "--noconfirm", "--log-level=WARN", *folders]
    )
    shutil.copy(NOTICES, APP)
    shutil.copy(ROOT / "LICENSE", APP / "LICENSE.txt")
    add_system_files()
    size = sum(path.stat().st_size for path in APP.rglob("*") if not path.is_symlink())
    print(f"Built {APP}: {size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
