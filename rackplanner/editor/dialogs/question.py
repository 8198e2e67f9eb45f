"""A small dialog that asks for a thing or two."""

from PySide6.QtWidgets import QFormLayout, QWidget

from rackplanner.editor.widgets.basics import column, dialog_buttons, label
from rackplanner.editor.widgets.dialog import Dialog


class Question(Dialog):
    def __init__(
        self, parent: QWidget, title: str, about: str, verb: str, **inputs: QWidget
    ) -> None:
        """Lays out the inputs under `about`. Each input's accessible name is its label."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.inputs, form = inputs, QFormLayout()
        for widget in inputs.values():
            form.addRow(widget.accessibleName(), widget)
        self.setLayout(
            column(label(about), form, dialog_buttons(self, verb)[0], margin=12, spacing=10)
        )
        self.setMinimumWidth(440)
