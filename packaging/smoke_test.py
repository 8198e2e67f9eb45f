"""Does the main job with an installed program, outside the checkout and with no Python on the path.

python packaging/smoke_test.py PROGRAM
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def expect(holds: object, what: str) -> None:
    print("ok    " if holds else "FAILED", what, flush=True)
    if not holds:
        sys.exit(1)


def smoke_test(program: Path, folder: Path) -> None:
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    environment |= {"PATH": str(folder), "RACKPLANNER_HOME": str(folder / "home")}
    environment["RACKPLANNER_CACHE"] = str(folder / "cache")
    if sys.platform == "linux" and not environment.get("DISPLAY"):
        environment["QT_QPA_PLATFORM"] = "offscreen"

    def run(words: str) -> dict:
        command = [program, *words.split(), "--json"]
        done = subprocess.run(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, timeout=300
        )
        answer = json.loads(done.stdout or "{}")
        crashed = "stopped early" in str(answer.get("notes"))
        worked = done.returncode == 0 and not crashed
        expect(worked, words if worked else f"{words}: {answer}")
        return answer

    shutil.copy(ROOT / "resources" / "sample.rackplan", folder)
    shutil.copy(ROOT / "tests" / "data" / "tables" / "workbook.xlsx", folder)
    expect(
        run("import workbook.xlsx --into sample.rackplan -o more.rackplan")["added"] == 2, "added 2"
    )
    for method in "h1", "h2", "milp", "auto":
        run(f"optimise sample.rackplan -o {method}.rackplan --method {method} --time-limit 3")
    expect(
        run("check auto.rackplan milp.rackplan h1.rackplan h2.rackplan")["done"] == 4, "all valid"
    )
    shutil.copy(ROOT / "tests" / "data" / "racks" / "zone-60.rackplan", folder / "bays.rackplan")
    # With an iteration limit only the compiled search runs, so a fault in it cannot hide.
    for name in "sample", "bays":
        first, searched = (
            run(f"optimise {name}.rackplan -o auto.rackplan --iterations {count} --time-limit 60")
            for count in (1, 200_000)
        )
        key, sign = ("labour", -1) if name == "bays" else ("value", 1)
        gain = sign * (searched[key] - first[key])
        expect(gain > 0, f"the search improves the {name}")
    sku = json.loads((folder / "bays.rackplan").read_text())["products"][0]["sku"]
    (folder / "orders.csv").write_text(f"order,sku,quantity\n1,{sku},4\n2,{sku},1\n")
    ordered = run("orders orders.csv --into bays.rackplan -o new.rackplan --weeks 1")
    expect(ordered["unknown"] == 0, "the orders are counted")
    for kind in "pdf", "svg", "png", "xlsx":
        run(f"export auto.rackplan -o plan.{kind}")
    run("labels auto.rackplan -o labels.pdf")
    expect(b"/FontFile2" in (folder / "plan.pdf").read_bytes(), "the PDF has its font")
    english, polish = (
        run(f"--language {code} diff sample.rackplan auto.rackplan")["steps"]
        for code in ("en", "pl")
    )
    expect(english and not set(english) & set(polish), "the catalogues came with it")
    command = [program, "--language", "de"]
    editor = subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
    time.sleep(6)
    is_open = editor.poll() is None
    editor.kill()
    editor.wait()
    expect(
        is_open and not (folder / "home" / "rackplanner.log").read_text(),
        "the editor opens the sample",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        smoke_test(Path(sys.argv[1]).resolve(), Path(name))
