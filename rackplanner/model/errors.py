"""The one exception that users are meant to see, and the limits that raise it."""

MAX_FILE_BYTES = 50 * 1024 * 1024
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_AISLES = 500
MAX_CROSSINGS = 20
MAX_TRIP_SIZES = 20
MAX_ZONES = 200
MAX_BAYS = 5_000
MAX_SHELVES = 50  # in a bay
MAX_BINS = 500  # on a shelf
MAX_CATEGORIES = 500
MAX_PRODUCTS = 50_000
MAX_APART = 10_000
MAX_FACINGS = 10_000
MAX_TABLE_ROWS = 200_000
MAX_ORDER_ROWS = 2_000_000
MAX_ORDER_BYTES = 300 * 1024 * 1024
# Keeps every number, in ten-thousandths, exact in a 64-bit integer and in a float.
MAX_NUMBER = 1_000_000_000


class PlanError(ValueError):
    """Bad input, or a file that cannot be read or written. The message names the cause."""
