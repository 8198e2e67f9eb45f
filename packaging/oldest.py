"""Runs the tests on the oldest versions that pyproject.toml allows: python run.py oldest"""

import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def oldest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [line.partition(",")[0].replace(">=", "==") for line in project["dependencies"]]


def main(options: list[str]) -> int:
    tools = (ROOT / "requirements" / "test.txt").read_text().splitlines()[1:]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python")
        print("Installing", *oldest_versions(), flush=True)
        install = [python, "-m", "pip", "install", "--quiet", *oldest_versions(), *tools]
        test = [python, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *options]
        return subprocess.call(install) or subprocess.call(test, cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
