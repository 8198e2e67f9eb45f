"""Weight limits by height, in new racks and floors and after edits."""

from decimal import Decimal

from rackplanner import check
from rackplanner.editor.dialogs.floor.setup import FloorDialog
from rackplanner.editor.dialogs.new_rack import NewRackDialog
from rackplanner.editor.state.document import Document
from rackplanner.model.editing.racking.lifting_limits import with_lifting_limits
from rackplanner.model.editing.setup_edits import add_shelf, change_shelves
from rackplanner.model.plan import Spot
from tests.makers import at, plan, product, shelf


def limits(own):
    return [each.max_item_weight for each in own.shelves]


def limited(*products, placements=()):
    return with_lifting_limits(plan(products, placements, [shelf(height=45)] * 4), "women", [None])


def test_new_racks_and_floors_start_with_limits_that_can_be_switched_off(qtbot):
    qtbot.addWidget(rack := NewRackDialog(None))
    assert limits(rack.plan) == [7, 13, 16, 13]
    rack.lifting.spares_bottom.click()
    qtbot.addWidget(floor := FloorDialog(None, rack.plan, is_new=True))
    assert limits(floor.plan) == [None, 13, 16, 13] * 48
    for dialog in rack, floor:
        dialog.lifting.is_on.click()
        assert set(limits(dialog.plan)) == {None}


def test_heavy_products_are_explained_and_one_click_switches_the_limits_off(using):
    heavy = product("jack", weight=28), product("anvil", weight=50), product("oil", weight=15)
    window = using(limited(*heavy, placements=[at("jack", 4), at("oil", 3)])).window
    notice = window.lifting_commands.notice
    assert "item-weight" in {violation.rule for violation in check(window.document.plan).violations}
    assert notice.isVisible()
    assert notice.words.text().startswith("2 products")
    window.resize(902, 446)
    notice.buttons["Which?"].click()
    assert window.document.selection.skus == ("anvil", "jack")
    assert "anvil, jack" in window.banner.words.text()
    assert not notice.isVisible()
    window.banner.hide()
    assert notice.isVisible()
    notice.buttons["Switch limits off"].click()
    assert limits(window.document.plan) == [None] * 4
    assert not notice.parentWidget().isVisible()


def test_limits_follow_the_beams_and_the_users_own_figure_stays(qtbot):
    document = Document(limited())

    def change(number, **values):
        values = {name: Decimal(value) for name, value in values.items()}
        document.edit("Change", lambda own: change_shelves(own, {Spot(number): values}))
        return limits(document.plan)

    assert change(1, max_item_weight=40) == [40, 13, 16, 13]
    assert change(1, height=80) == [40, 16, 13, 7]
    document.edit("Add", lambda own: add_shelf(own, Spot(2)))
    assert limits(document.plan) == [40, 16, 13, 7, 7]
