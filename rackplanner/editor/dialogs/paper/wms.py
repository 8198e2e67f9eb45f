"""Asks which table is to be written for a WMS, and in whose columns."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.question import Question
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import choice
from rackplanner.files import settings
from rackplanner.language import _


def ask_for_table(parent: QWidget, has_changes: bool) -> tuple[str, Path | None] | None:
    """Asks which table to write for the WMS.

    The table ("all", "changed" or "moves") and the file to be like. None if cancelled.
    """
    tables = {"all": _("All locations")}
    if has_changes:
        tables |= {"changed": _("The locations that change"), "moves": _("The moves")}
    table, columns = choice(_("Table"), tables), choice(_("Columns"), {})

    def setting() -> str:
        return "wms_moves" if table.currentData() == "moves" else "wms_locations"

    def offer_columns() -> None:
        columns.clear()
        columns.addItem(_("Rackplanner's own"), "own")
        last = Path(settings.recall(f"{setting()}_file", ""))
        if last.is_file():
            columns.addItem(_("Like {name}").format(name=last.name), "last")
        columns.addItem(_("Like a file from my WMS…"), "choose")
        columns.setCurrentIndex(max(0, columns.findData(settings.recall(setting(), "own"))))

    def follow_table() -> None:
        """Keeps the user's own choice of columns, if the new table offers it too."""
        offer_columns()
        if chosen and (index := columns.findData(chosen[-1])) >= 0:
            columns.setCurrentIndex(index)

    chosen: list[str] = []
    offer_columns()
    columns.activated.connect(lambda: chosen.append(columns.currentData()))
    table.currentIndexChanged.connect(lambda: follow_table())
    about = _(
        "Each location is listed with its SKU, role, min, max and quantity. "
        "Give a file or a template from your WMS to get its columns instead."
    )
    dialog = Question(
        parent, _("Export for the WMS"), about, _("Export…"), table=table, columns=columns
    )
    if not prompts.run_dialog(dialog):
        return None
    which, whose, name = table.currentData(), columns.currentData(), setting()
    like = Path(settings.recall(f"{name}_file", "")) if whose == "last" else None
    if whose == "choose":
        kinds = _("Tables ({endings})").format(endings="*.csv *.txt *.tsv *.xlsx *.xls *.ods")
        if not (like := prompts.file_to_open(parent, _("A file from your WMS"), kinds)):
            return None
        settings.remember(**{f"{name}_file": str(like)})
    settings.remember(**{name: "last" if like else "own"})
    return which, like
