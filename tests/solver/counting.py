"""How many allocations there are in the general case: the paper's Table 9."""


def all_shelf_allocations(products: int, shelves: int) -> int:
    """Each product is off a shelf, on it facing front, or on it turned."""
    return int(3 ** (products * shelves))


def all_product_allocations(products: int, shelves: int, choices_of_facings: int) -> int:
    return int(choices_of_facings ** (products * shelves))
