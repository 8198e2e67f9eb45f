"""The command that walks an order history on a plan."""

import datetime
from argparse import Namespace
from pathlib import Path

from rackplanner.cli.commands.comparing import plan_and_older
from rackplanner.cli.importing import history_of
from rackplanner.cli.outcome import Outcome, wrote
from rackplanner.files.disk import write_file
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import with_products_of
from rackplanner.model.wording import fixed, hours_said
from rackplanner.model.work.labour import breakdown
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import kilometres, saving_of


def replay_orders(options: Namespace) -> Outcome:
    plan, old = plan_and_older(options.plan, options)
    if options.output and Path(options.output).suffix.lower() != ".pdf":
        words = _("Cannot write a report to {path}: the name must end in .pdf.")
        raise PlanError(words.format(path=options.output))
    history = history_of(options, with_products_of(plan, old or plan), keeps_lines=True)[1]
    assert history.kept
    saving = saving_of(plan, old, history.kept, options.hourly_cost)
    after, before = saving.after, saving.before
    for name, replay in (options.plan, after), (options.since or options.plan, before):
        if replay and not replay.trips:
            words = _("{plan} has none of the products that {table} orders.")
            raise PlanError(words.format(plan=name, table=options.table))
    unknown = len(history.unknown) + sum(
        bool(p.picks) for p in history.plan.products[len(plan.products) :]
    )
    notes = [
        _lacking(unknown),
        _unlike(before, after),
        after.uncounted,
        *history.notes,
        *history.account.sentences,
    ]
    notes = [note for note in notes if note]
    lines = [
        saving.headline,
        saving.repayment,
        saving.doubt,
        *_said(_("Before"), before),
        *_said(_("After") if before else _("This plan"), after),
        *notes,
    ]
    if options.output:
        from rackplanner.drawing.report.pages import report

        write_file(options.output, report(saving, options.paper).pdf())
        lines.append(wrote(options.output))
    data = {"weeks": history.weeks, "trips": after.trips, **_figures(after), "unknown": unknown}
    data |= {"before": _figures(before) | _loads(before)} if before else {}
    return Outcome(0, [*filter(None, lines)], data | {"notes": notes} | _loads(after))


def _lacking(unknown: int) -> str:
    words = ngettext(
        "The plan lacks {n:,} SKU of the orders, whose lines are left out.",
        "The plan lacks {n:,} SKUs of the orders, whose lines are left out.",
        unknown,
    )
    return words.format(n=unknown) if unknown else ""


def _unlike(before: Replay | None, after: Replay) -> str:
    if before is None or len(before.lines.picks) == len(after.lines.picks):
        return ""
    words = ngettext(
        "The plans have different products, so {n:,} pick is walked before and {after:,} after.",
        "The plans have different products, so {n:,} picks are walked before and {after:,} after.",
        len(before.lines.picks),
    )
    return words.format(n=len(before.lines.picks), after=len(after.lines.picks))


def _said(title: str, replay: Replay | None) -> list[str]:
    if replay is None:
        return []
    walk = ngettext(
        "{n:,} trip and {distance} in all.", "{n:,} trips and {distance} in all.", replay.trips
    ).format(n=replay.trips, distance=kilometres(replay.metres))
    week = _("A week takes {hours}: {parts}.").format(
        hours=hours_said(replay.hours.total), parts=breakdown(replay.hours)
    )
    lines = [f"{title}: {walk} {week}"]
    if replay.plan.zones:
        rows = [("", [zone.name for zone in replay.plan.zones])]
        rows += [(_("A week"), [fixed(load, 2) for load in _weekly_loads(replay)])]
        rows += [(day, [fixed(load, 2) for load in loads]) for day, loads in _days(replay) if day]
        width = 2 + max(len(cell) for _title, cells in rows for cell in cells)
        lines.append(_("Each picker's hours, by zone:"))
        lines += [f"  {name:10}" + "".join(c.rjust(width) for c in cells) for name, cells in rows]
    return lines


def _weekly_loads(replay: Replay) -> list[float]:
    loads: list[float] = (replay.loads_by_day.sum(axis=0) / replay.lines.weeks).tolist()
    return loads


def _days(replay: Replay) -> list[tuple[str | None, list[float]]]:
    """The date and the zones' loads of each day with trips. Orders without dates are one day."""
    first, days = replay.lines.first, sorted(set(replay.trip_days.tolist()))
    return [
        (str(first + datetime.timedelta(day)) if first else None, replay.loads_by_day[day].tolist())
        for day in days
    ]


def _loads(replay: Replay) -> dict[str, object]:
    tours = replay.layout.floor.tours
    zones = [
        {
            "name": zone.name,
            "pickers": zone.pickers,
            "bays": len(tours[zone.name].stops),
            "load": load,
        }
        for zone, load in zip(replay.plan.zones, _weekly_loads(replay), strict=True)
    ]
    days = [{"date": day, "loads": loads} for day, loads in _days(replay)] if zones else []
    return {"zones": zones, "days": days}


def _figures(replay: Replay) -> dict[str, object]:
    return {"metres": replay.metres, "labour": replay.hours.total, "hours": replay.hours._asdict()}
