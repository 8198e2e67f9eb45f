"""Markdown tables, the racks to measure, and the real command line."""

import json
import re
import subprocess
import sys
import tempfile
import time

from rackplanner import load
from tests.makers import DATA, SHARED


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def rack_paths(folder, pattern):
    folders = (
        [folder] if folder else [SHARED / "racks", SHARED / "racks" / "floors", DATA / "racks"]
    )
    found = {path.stem: path for own in folders for path in own.glob(f"{pattern}.rackplan")}
    return sorted(
        found.values(), key=lambda path: ([*map(int, re.findall(r"\d+", path.stem))], path.stem)
    )


def racks(folder, pattern):
    return {path.stem: load(path) for path in rack_paths(folder, pattern)}


def best_known(folder):
    paths = [
        own / "best.json" for own in ([folder] if folder else [DATA / "racks", SHARED / "racks"])
    ]
    return {
        k: v for path in paths if path.exists() for k, v in json.loads(path.read_text()).items()
    }


def _megabytes(root):
    """Of a process and its children together. It needs `ps`."""
    if sys.platform == "win32":
        return float("nan")
    lines = subprocess.run(
        ["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, text=True
    ).stdout
    processes = [list(map(int, line.split())) for line in lines.splitlines()]
    return sum(size for own, parent, size in processes if root in (own, parent)) / 1024


def run(*words, watch=False, **options):
    """Its answer, the seconds of the whole command, and with `watch`, its peak megabytes."""
    started, peak = time.monotonic(), 0
    with tempfile.TemporaryFile() as out:
        command = [sys.executable, "-m", "rackplanner", *map(str, words), "--json"]
        process = subprocess.Popen(command, stdout=out, **options)
        while watch and process.poll() is None:
            peak = max(peak, _megabytes(process.pid))
            time.sleep(0.1)
        process.wait()
        out.seek(0)
        return json.load(out), time.monotonic() - started, peak
