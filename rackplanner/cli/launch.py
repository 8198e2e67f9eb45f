"""Opens the editor, or says why it cannot, before Qt would abort the process."""

import os
import sys

from rackplanner import system_libraries
from rackplanner.cli.outcome import Outcome
from rackplanner.files.folders import shipped
from rackplanner.files.plan_file import load
from rackplanner.model.errors import PlanError


def open_editor(paths: list[str]) -> Outcome:
    if flags := [path for path in paths if path.startswith("-") and not os.path.exists(path)]:
        raise PlanError(f"The editor takes no {flags[0]}. See: rackplanner --help")
    if sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM", "xcb") == "xcb":
        _check_display(paths)
    from rackplanner.editor.application import run

    return Outcome(run(paths))


def _check_display(paths: list[str]) -> None:
    if os.environ.get("WAYLAND_DISPLAY"):
        return
    if os.environ.get("DISPLAY") and system_libraries.missing():
        raise PlanError(system_libraries.advice())
    if not os.environ.get("DISPLAY") or not system_libraries.display_answers():
        for path in paths:
            load(path)
        command = os.environ.get("RACKPLANNER_COMMAND", "rackplanner")
        plan = paths[0] if paths else shipped("resources") / "sample.rackplan"
        raise PlanError(
            "There is no display, so the editor cannot open. The command line needs none:\n"
            f'  {command} check "{plan}"\n'
            f'  {command} optimise "{plan}" -o filled.rackplan\n'
            f"  {command} export filled.rackplan -o plan.pdf"
        )
