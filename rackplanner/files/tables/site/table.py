"""A location list, how it is to be read, and what the list itself cannot say."""

from rackplanner.files.tables.reader.table import Table

FIELDS = {
    "location": "Location code",
    "sku": "SKU",
    "zone": "Zone",
    "aisle": "Aisle",
    "side": "Side",
    "bay": "Bay",
    "level": "Level",
    "position": "Position",
    "name": "Product's name",
    "sequence": "Pick sequence",
    "bin_holds": "A bin holds",
    "type": "Type of bin",
    "blocked": "Blocked",
    "width": "Bin's width",
    "depth": "Bin's depth",
    "height": "Bin's height",
    "x": "X coordinate",
    "y": "Y coordinate",
}
SIZES = ("width", "depth", "height")


SiteTable = Table
