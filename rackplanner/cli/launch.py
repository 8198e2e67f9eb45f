"""Opens the editor, or says why it cannot, before Qt would abort the process."""

import os
import sys

from rackplanner import system_libraries
from rackplanner.cli.outcome import Outcome, libraries_needed
from rackplanner.files.folders import shipped
from rackplanner.files.plan_file import load
from rackplanner.language import _
from rackplanner.language.languages import Language
from rackplanner.model.errors import PlanError


def open_editor(paths: list[str], language: Language | None) -> Outcome:
    if flags := [path for path in paths if path.startswith("-") and not os.path.exists(path)]:
        raise PlanError(
            _("The editor takes no {flag}. See: rackplanner --help").format(flag=flags[0])
        )
    if sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM", "xcb") == "xcb":
        _check_display(paths)
    from rackplanner.editor.application import run

    return Outcome(run(paths, language))


def _check_display(paths: list[str]) -> None:
    if os.environ.get("WAYLAND_DISPLAY"):
        return
    if os.environ.get("DISPLAY") and system_libraries.missing():
        raise PlanError(libraries_needed())
    if not os.environ.get("DISPLAY") or not system_libraries.display_answers():
        for path in paths:
            load(path)
        command = os.environ.get("RACKPLANNER_COMMAND", "rackplanner")
        plan = paths[0] if paths else shipped("resources") / "sample.rackplan"
        # untranslated: commands to type
        examples = (
            f'  {command} check "{plan}"',
            f'  {command} optimise "{plan}" -o filled.rackplan',
            f"  {command} export filled.rackplan -o plan.pdf",
        )
        words = _("There is no display, so the editor cannot open. The command line needs none:")
        raise PlanError("\n".join([words, *examples]))
