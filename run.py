"""Sets up Rackplanner in .venv, beside this file, and runs it. It needs only Python and pip.

python run.py [PLAN or COMMAND ...]   the editor, or the command line
python run.py test [pytest options]   the tests
python run.py lint | oldest | build | benchmark | pictures | languages
"""

from __future__ import annotations  # so that an older Python gets as far as the message in main

import hashlib
import os
import platform
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LINT_IMPORTS = ["-c", "from importlinter.cli import lint_imports_command as main; main()"]
# Compiling Qt or LLVM would take hours. odfpy, a tool of the tests, is plain Python with no wheel.
WHEELS_ONLY = ["--only-binary", ":all:", "--no-binary", "odfpy"]
# For each task: its requirements, and the steps that Python runs. The last takes the options.
TASKS = {
    "test": ("test", [["-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist=worksteal"]]),
    "lint": (
        "lint",
        [
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            LINT_IMPORTS,
        ],
    ),
    "oldest": ("run", [["packaging/oldest.py"]]),
    "build": ("build", [["packaging/build.py"]]),
    "benchmark": ("benchmark", [["-m", "tests.benchmarks"]]),
    "pictures": ("test", [["-m", "tests.pictures"]]),
    "languages": ("run", [["-m", "tests.language.catalogues"]]),
}


def say(words: str) -> None:
    print(words, file=sys.stderr, flush=True)


def works(*command: object) -> bool:
    try:
        return not subprocess.run(list(map(str, command)), capture_output=True).returncode
    except OSError:
        return False


def allowed_ranges(pins: Path) -> list[str]:
    """The versions that pyproject.toml allows, and the tools in `pins` at any version."""
    import tomllib  # not at the top, as an older Python lacks it

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [] if pins.stem == "run" else pins.read_text(encoding="utf-8").splitlines()
    return project["dependencies"] + [line.partition("==")[0] for line in lines if "==" in line]


def install_packages(pip: list[str | Path], pins: Path) -> None:
    """Installs the pinned versions or, failing that, the newest allowed that have wheels."""
    command = [*pip, "install", "--quiet", "--disable-pip-version-check", *WHEELS_ONLY]
    if not subprocess.call([*command, "-r", pins], stdout=sys.stderr):
        return
    system = f"Python {platform.python_version()} on {platform.system()} ({platform.machine()})"
    say(f"The pinned versions could not be installed. They may not be built for {system}.")
    say("Trying the other versions that Rackplanner allows.")
    if subprocess.call([*command, *allowed_ranges(pins)], stdout=sys.stderr):
        sys.exit(
            "Rackplanner could not be set up. pip's message, above, names the package.\n"
            "If this computer is offline or its disk is full, mend that and try again.\n"
            f"Otherwise that package is not built for {system}. Delete the folder\n"
            f"{ENVIRONMENT} and try again with a 64-bit Python 3.11, 3.12 or 3.13."
        )
    say("Installed. These versions are allowed, but are not the ones that were tested.")


def install(group: str) -> None:
    pins = b"".join(path.read_bytes() for path in sorted((ROOT / "requirements").iterdir()))
    stamp = ENVIRONMENT / f"{group}-{hashlib.sha256(pins).hexdigest()[:12]}.installed"
    if stamp.exists() and PYTHON.exists():
        return
    say("Setting up .venv. This takes a minute or two, once.")
    if not works(PYTHON, "--version"):
        make = sys.executable, "-m", "venv", "--clear", ENVIRONMENT
        # Debian's Python can lack the part that puts pip in a new environment.
        if not works(*make) and not works(*make, "--without-pip"):
            sys.exit(f"Cannot make {ENVIRONMENT}. Is the folder read-only?")
    pip: list[str | Path] = [PYTHON, "-m", "pip"]
    if not works(*pip, "--version"):
        pip = [sys.executable, "-m", "pip", "--python", PYTHON]
    install_packages(pip, ROOT / "requirements" / f"{group}.txt")
    stamp.touch()


def install_system_libraries() -> None:
    """Only where no password is needed. Else it prints the line to run."""
    libraries = runpy.run_path(str(ROOT / "rackplanner" / "system_libraries.py"))
    if not libraries["missing"]():
        return
    command, is_root = libraries["install_command"](), os.geteuid() == 0
    if command and (is_root or (shutil.which("sudo") and works("sudo", "-n", "true"))):
        say(f"Installing libraries that Qt needs: {' '.join(command)}")
        as_root = [] if is_root else ["sudo", "-n"]
        if command[0] == "apt-get":
            works(*as_root, "apt-get", "update")
        works(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *command)
    if missing := libraries["missing"]():
        say(f"Qt needs system libraries that are missing: {' '.join(missing)}")
        if command:
            say(f"Run:\n  sudo {' '.join(command)}")


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python meets first
        sys.exit("Rackplanner needs Python 3.11 or later.")
    task = TASKS.get(words[0]) if words else None
    group, steps = task or ("run", [["-m", "rackplanner"]])
    install(group)
    if group != "lint":
        install_system_libraries()
    environment = os.environ | {"PYTHONPATH": str(ROOT), "RACKPLANNER_COMMAND": "python run.py"}
    for step in [*steps[:-1], steps[-1] + words[bool(task) :]]:
        if code := subprocess.call([PYTHON, *step], env=environment, cwd=ROOT if task else None):
            return code
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
