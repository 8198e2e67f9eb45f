"""Each command, on one file."""

from argparse import Namespace

from rackplanner.cli.commands.checking import check_plan
from rackplanner.cli.commands.optimising import optimise_plan
from rackplanner.cli.commands.paper import export_file, print_pages, write_labels
from rackplanner.cli.commands.work import list_changes, mark_done
from rackplanner.cli.commands.zones import cut_zones
from rackplanner.cli.outcome import Outcome
from rackplanner.files.disk import check_writable


def run(options: Namespace) -> Outcome:
    """Runs a command on one plan, once it is known that its files can be written."""
    for flag in "output", "unknown":
        if path := getattr(options, flag, None):
            check_writable(path)
    return _COMMANDS[options.command](options)


def _size(options: Namespace) -> Outcome:
    from rackplanner.cli.sizing import size_rack

    return size_rack(options)


def _import(options: Namespace) -> Outcome:
    # Imported late, like all that only one command needs, so that the others start quickly.
    from rackplanner.cli.importing import import_products

    return import_products(options)


def _orders(options: Namespace) -> Outcome:
    from rackplanner.cli.importing import import_orders

    return import_orders(options)


def _site(options: Namespace) -> Outcome:
    from rackplanner.cli.sites import make_site

    return make_site(options)


def _replay(options: Namespace) -> Outcome:
    from rackplanner.cli.replaying import replay_orders

    return replay_orders(options)


_COMMANDS = {
    "check": check_plan,
    "optimise": optimise_plan,
    "size": _size,
    "import": _import,
    "orders": _orders,
    "site": _site,
    "replay": _replay,
    "export": export_file,
    "labels": write_labels,
    "print": print_pages,
    "diff": list_changes,
    "done": mark_done,
    "zones": cut_zones,
}
