"""The names that users see for the choices of a field, which files hold in English."""

from rackplanner.language import _, pgettext


def name_of_choice(field_name: str, value: str) -> str:
    """Translates a choice. Those of a dialog's own field are marked with N_ where they stand."""
    match field_name:
        case "orientation":
            names = {
                "front": pgettext("what a product shows to the aisle", "front"),
                "side": pgettext("what a product shows to the aisle", "side"),
            }
        case "side":
            names = {
                "left": pgettext("side of an aisle", "left"),
                "right": pgettext("side of an aisle", "right"),
            }
        case "objective":
            names = {"value": _("Most value"), "labour": _("Least work")}
        case "within":
            names = {
                "shelf": pgettext("not in the same", "shelf"),
                "bay": pgettext("not in the same", "bay"),
                "aisle": pgettext("not in the same", "aisle"),
            }
        case "kind":
            names = {
                "reserved": pgettext("kind of tag", "reserved"),
                "level": pgettext("kind of tag", "level"),
            }
        case _:
            names = _unit_names()
    return names.get(value) or _(value)


def _unit_names() -> dict[str, str]:
    return {
        "mm": pgettext("unit of length", "mm"),
        "cm": pgettext("unit of length", "cm"),
        "m": pgettext("unit of length", "m"),
        "in": pgettext("unit of length", "in"),
        "kg": pgettext("unit of weight", "kg"),
        "lb": pgettext("unit of weight", "lb"),
    }
