from PySide6.QtWidgets import QAbstractButton

from rackplanner.model.work.orders import with_orders


def test_one_click_opens_the_sample_warehouse_in_use_with_its_orders(workspace):
    window = workspace.open_sample()
    buttons = window.banner.findChildren(QAbstractButton)
    next(button for button in buttons if button.text() == "Sample warehouse").click()
    document, plan = window.document, window.document.plan
    assert workspace.windows == [window]
    assert (len(plan.aisles), plan.standing, document.modified) == (6, plan.placements, False)
    assert not document.report.violations
    assert all(product.name and product.height and product.weight for product in plan.products)
    assert with_orders(plan, document.orders).products == plan.products
