from PySide6.QtWidgets import QApplication

from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.model.plan import Key, Spot
from tests.makers import at, category, product, row_of_bays, shelf


def test_editing_begins_in_the_most_useful_field_with_its_text_selected(using):
    products = [product("A", picks=5), product("B", name="Bolt")]
    user = using(
        row_of_bays(
            products, [at("A", 1, 2, bay="A")], [shelf(height=30)], "AB", categories=[category("x")]
        )
    )
    user.window.side.setCurrentWidget(user.window.hours)
    for selection, expected in {
        of_keys([Key("A", 1, "A")]): ("Facings", "2"),
        Selection(skus=("B",)): ("Name", "Bolt"),
        Selection(shelves=(Spot(1, "B"),)): ("Clear height", "30"),
        Selection(bays=("B",)): ("Name", "B"),
        Selection(bays=("A", "B")): ("Walk to it", ""),
        Selection(category="x"): ("Name", "x"),
        Selection(): ("Rack name", user.document.plan.name),
    }.items():
        user.document.select(selection)
        user.window.details.begin_editing()
        line = QApplication.focusWidget()
        assert (line.accessibleName(), line.selectedText()) == expected
        assert line.isVisible()
