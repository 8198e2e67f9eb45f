"""Which parts of the hours a table lists."""

from rackplanner.language import _
from rackplanner.model.plan import Plan
from rackplanner.model.work.labour import PART_TITLES, PARTS


def parts_shown(*plans: Plan) -> dict[str, str]:
    """The parts' titles, by name. Handling and waiting are only listed for plans that have them."""
    has_zones = any(plan.zones for plan in plans)
    has = {"handling": has_zones or any(plan.labour.pick for plan in plans), "waiting": has_zones}
    return {
        name: _(title)
        for name, title in zip(PARTS, PART_TITLES, strict=True)
        if has.get(name, True)
    }
