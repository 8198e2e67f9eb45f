"""Writes a plan in the format that a file's name asks for."""

from collections.abc import Collection, Sequence
from pathlib import Path

from rackplanner.files.disk import PathLike, check_writable, write_file
from rackplanner.language import _, current_language, speaking
from rackplanner.language.languages import Language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan

FORMATS = ("pdf", "svg", "png", "xlsx", "csv")


def format_of(path: PathLike) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in FORMATS:
        endings = ", ".join(f".{name}" for name in FORMATS)
        words = _("Cannot export to {path}: the name must end in one of {endings}.")
        raise PlanError(words.format(path=path, endings=endings))
    return kind


def export_plan(
    plan: Plan,
    path: PathLike,
    since: Plan | None = None,
    paper: str = "A4",
    bays: Collection[str] = (),
    moves: bool = False,
    zones: Sequence[str] = (),
    language: Language | None = None,
) -> None:
    """Writes the plan as pages, a picture or a table.

    With `moves`, a table has just the moves from `since`, for a WMS. `language` is that of pages
    and pictures; errors stay in the caller's.
    """
    # Imported late, so that a table can be written where Qt's libraries are missing.
    kind = format_of(path)
    check_writable(path)
    language = language or current_language()
    if moves and (since is None or kind not in ("xlsx", "csv")):
        raise PlanError(
            _("A table of moves is an .xlsx or .csv, and needs an older plan to start from.")
        )
    if (bays or zones) and kind != "pdf":
        raise PlanError(_("Only a PDF can be limited to some bays."))
    if kind in ("xlsx", "csv"):
        from rackplanner.files.tables.writing import as_csv, as_xlsx, move_rows, plan_rows

        rows = move_rows(plan, since) if moves and since else plan_rows(plan, since)
        sheet = "Moves" if moves else "Placements"  # untranslated: programs look for these
        data = as_csv(rows) if kind == "csv" else as_xlsx(rows, sheet)
    elif kind == "pdf":
        from rackplanner.drawing.paper.printout import printout

        with speaking(language):
            booklet = printout([plan], since, paper, bays, zones=zones)
        data = booklet.pdf()
    else:
        from rackplanner.drawing.pictures import Picture

        with speaking(language):
            picture = Picture(plan, since)
            data = picture.svg() if kind == "svg" else picture.png()
    write_file(path, data)
