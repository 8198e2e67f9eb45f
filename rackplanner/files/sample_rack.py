"""The sample rack that a new user meets first, with its names in the user's language."""

from rackplanner.files.folders import shipped
from rackplanner.files.plan_file import load
from rackplanner.language import N_, _
from rackplanner.model.editing import setup_edits
from rackplanner.model.plan import Plan

# Every name in resources/sample.rackplan: its tags, categories, cluster and products.
NAMES = (
    N_("reels"),
    N_("touch level"),
    N_("eye level"),
    N_("Cables"),
    N_("Power"),
    N_("Packing"),
    N_("USB-C kit"),
    N_("Installation cable 3×1.5, 100 m"),
    N_("Installation cable 3×2.5, 100 m"),
    N_("Cat 6 cable reel, 305 m"),
    N_("Speaker cable reel, 100 m"),
    N_("Patch lead 1 m, box of 10"),
    N_("Patch lead 3 m, box of 10"),
    N_("HDMI lead 2 m"),
    N_("Extension lead 5 m"),
    N_("Extension reel 25 m"),
    N_("Cable ties 200 mm"),
    N_("Cable clips 8 mm"),
    N_("Insulating tape, 10 rolls"),
    N_("Heat-shrink set"),
    N_("USB-C charger 20 W"),
    N_("USB-C cable 1 m"),
    N_("Laptop charger 65 W"),
    N_("Power bank 10 Ah"),
    N_("AA batteries, 24"),
    N_("AAA batteries, 24"),
    N_("9 V batteries, 10"),
    N_("Socket strip, 4-way"),
    N_("LED bulb E27, 6"),
    N_("LED work light"),
    N_("Travel adapter"),
    N_("Parcel tape, 6 rolls"),
    N_("Fragile tape, 6 rolls"),
    N_("Tape dispenser"),
    N_("Stretch film 400 mm"),
    N_("Padded bags size C, 50"),
    N_("Padded bags size G, 50"),
    N_("Shipping labels, 500"),
    N_("Document wallets, 250"),
    N_("Safety knife, 10"),
    N_("Marker pens, 12"),
    N_("Bubble wrap 30 cm"),
)


def sample_rack() -> Plan:
    plan = load(shipped("resources") / "sample.rackplan")
    plan = setup_edits.change_tags(plan, {tag.name: {"name": _(tag.name)} for tag in plan.tags})
    categories = {category.name: {"name": _(category.name)} for category in plan.categories}
    products = {
        product.sku: {"name": _(product.name), "cluster": product.cluster and _(product.cluster)}
        for product in plan.products
    }
    return setup_edits.change_products(setup_edits.change_categories(plan, categories), products)
