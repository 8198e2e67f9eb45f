"""One module for each rule that the search keeps, with what it stores and how moves change it."""

from rackplanner.solver.methods.compiler.records import KernelRecord
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack

_PRICE_STEP, _DEAREST = 1.03, 1e12


class Rule(KernelRecord):
    """A rule that the search keeps.

    It overrides the methods that it needs. Taking a move back calls the first four again.
    """

    def stand(self, rack: SlottedRack, c: int) -> None:
        """Notes that a product has come to a shelf, with no facings yet."""

    def leave(self, rack: SlottedRack, c: int) -> None:
        """Notes that a product has left a shelf, after giving up its facings."""

    def resize(self, rack: SlottedRack, c: int, more: int) -> None:
        """Notes that a cell has gained so many facings."""

    def recount(self, rack: SlottedRack, j: int) -> None:
        """Notes that a product's shelves or facings have changed."""

    def estimate(self, rack: SlottedRack, j: int, first: int, count: int) -> float:
        """What sending a product to these shelves would add to the penalty; NEVER forbids it."""
        return 0.0

    def is_overfull(self, i: int) -> bool:
        """Whether the shelf must give up facings."""
        return False

    def relief(self, rack: SlottedRack, c: int) -> int:
        """How much of that excess one facing fewer would take away."""
        return 0

    def lets_grow(self, rack: SlottedRack, c: int) -> bool:
        return True

    def counts_singly(self, rack: SlottedRack, c: int) -> bool:
        """Whether the cell must gain or lose its facings one at a time."""
        return False

    def price_of_more(self, rack: SlottedRack, c: int, more: int) -> float:
        """What one facing more (1) or fewer (-1) would add to the penalty."""
        return 0.0

    def holds(self, rack: SlottedRack) -> bool:
        """Whether a finished move may stand."""
        return True

    def penalty(self) -> float:
        """What the annealer adds to the cost, for a rule that it may break at a price."""
        return 0.0

    def tolerates(self, rack: SlottedRack) -> bool:
        """A slow last check of a good move. One that places more of the required passes."""
        return True

    def commit(self, rack: SlottedRack) -> None:
        """Notes that the move is kept."""

    def adapt(self, slack: float, temperature: float) -> None:
        """Lets the rule's prices follow how often it is broken. It is called now and then."""


def adapted(price: float, is_broken: bool, slack: float, least: float) -> float:
    """The next price. It settles where its rule is broken about the share `slack` of the time."""
    factor = _PRICE_STEP if is_broken else 1 - (_PRICE_STEP - 1) * slack
    return min(max(price * factor, least), least * _DEAREST)
