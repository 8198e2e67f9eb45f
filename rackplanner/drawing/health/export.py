"""Writes the health of a site in the format that a file's name asks for."""

from pathlib import Path

from rackplanner.drawing.health.table import health_rows
from rackplanner.files.disk import PathLike, check_writable, write_file
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.rules.health.survey import health_of


def export_health(plan: Plan, path: PathLike, paper: str = "A4") -> None:
    ending = Path(path).suffix.lower()
    if ending not in (".pdf", ".xlsx", ".csv"):
        words = _("Cannot write a site's health to {path}: use a .pdf, .xlsx or .csv.")
        raise PlanError(words.format(path=path))
    check_writable(path)
    health = health_of(plan)
    if ending == ".pdf":
        # Imported late, so that a table can be written where Qt's libraries are missing.
        from rackplanner.drawing.health.pages import health_pages

        write_file(path, health_pages(health, paper).pdf())
    else:
        rows = health_rows(health)
        write_file(path, as_csv(rows) if ending == ".csv" else as_xlsx(rows, "Health"))
