"""Writes a plan in the format that a file's name asks for."""

from collections.abc import Collection, Sequence
from pathlib import Path

from rackplanner.files.disk import PathLike, check_writable, write_file
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan

FORMATS = ("pdf", "svg", "png", "xlsx", "csv")


def format_of(path: PathLike) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in FORMATS:
        endings = ", ".join(f".{name}" for name in FORMATS)
        raise PlanError(f"Cannot export to {path}: the name must end in one of {endings}.")
    return kind


def export_plan(
    plan: Plan,
    path: PathLike,
    since: Plan | None = None,
    paper: str = "A4",
    bays: Collection[str] = (),
    moves: bool = False,
    zones: Sequence[str] = (),
) -> None:
    """With `moves`, a table has just the moves from `since`, for a WMS."""
    # Imported late, so that a table can be written where Qt's libraries are missing.
    kind = format_of(path)
    check_writable(path)
    if moves and (since is None or kind not in ("xlsx", "csv")):
        raise PlanError(
            "A table of moves is an .xlsx or .csv, and needs an older plan to start from."
        )
    if (bays or zones) and kind != "pdf":
        raise PlanError("Only a PDF can be limited to some bays.")
    if kind in ("xlsx", "csv"):
        from rackplanner.files.tables.writing import as_csv, as_xlsx, move_rows, plan_rows

        rows = move_rows(plan, since) if moves and since else plan_rows(plan, since)
        data = as_csv(rows) if kind == "csv" else as_xlsx(rows, "Moves" if moves else "Placements")
    elif kind == "pdf":
        from rackplanner.drawing.paper.printout import printout

        data = printout([plan], since, paper, bays, zones=zones).pdf()
    else:
        from rackplanner.drawing.pictures import Picture

        picture = Picture(plan, since)
        data = picture.svg() if kind == "svg" else picture.png()
    write_file(path, data)
