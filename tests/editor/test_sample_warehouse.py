from PySide6.QtWidgets import QAbstractButton

from rackplanner.editor.state.selection import of_keys
from rackplanner.model.work.labour import hours_of
from rackplanner.model.work.orders import with_orders


def test_one_click_opens_the_sample_warehouse_in_use_with_its_orders(workspace):
    window = workspace.open_sample()
    buttons = window.banner.findChildren(QAbstractButton)
    next(button for button in buttons if button.text() == "Sample warehouse").click()
    document, plan = window.document, window.document.plan
    assert workspace.windows == [window]
    assert (len(plan.aisles), plan.standing, document.modified) == (6, plan.placements, False)
    assert not document.report.violations
    assert hours_of(document.layout).waiting > 1
    assert all(product.name and product.height and product.weight for product in plan.products)
    assert with_orders(plan, document.orders).products == plan.products


def test_the_view_follows_a_product_that_is_moved_by_code(workspace, using):
    user = using(workspace.open_warehouse().document.plan)
    user.select(of_keys([min(key for key in user.document.layout.by_key if key.bay == "B-10")]))
    assert user.canvas.scene.aisle_side[0] == "B"
    user.do("move_to")
    user.fill("placement", "location", "A-07-4-01")
    assert user.canvas.scene.aisle_side[0] == "A"
