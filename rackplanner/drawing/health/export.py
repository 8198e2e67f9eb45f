"""Writes the health of a site in the format that a file's name asks for."""

from pathlib import Path

from rackplanner.drawing.health.table import health_rows
from rackplanner.files.disk import PathLike, check_writable, write_file
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _, current_language, speaking
from rackplanner.language.languages import Language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.rules.health.survey import health_of


def export_health(
    plan: Plan, path: PathLike, paper: str = "A4", language: Language | None = None
) -> None:
    """Writes the report in `language`. Errors stay in the caller's."""
    ending = Path(path).suffix.lower()
    if ending not in (".pdf", ".xlsx", ".csv"):
        words = _("Cannot write a site's health to {path}: use a .pdf, .xlsx or .csv.")
        raise PlanError(words.format(path=path))
    check_writable(path)
    health, language = health_of(plan), language or current_language()
    if ending == ".pdf":
        # Imported late, so that a table can be written where Qt's libraries are missing.
        from rackplanner.drawing.health.pages import health_pages

        with speaking(language):
            booklet = health_pages(health, paper)
        write_file(path, booklet.pdf())
    else:
        with speaking(language):
            rows = health_rows(health)
        # untranslated: programs look for the sheet by its name
        write_file(path, as_csv(rows) if ending == ".csv" else as_xlsx(rows, "Health"))
