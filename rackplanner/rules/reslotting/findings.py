"""What a new list shows of the pending work: what is done, and what was done differently."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from rackplanner.language import _, ngettext
from rackplanner.model.wording import listed, sentences, shortened
from rackplanner.rules.reslotting.jobs import Job

Codes: TypeAlias = tuple[str, ...]


class Whereabouts(NamedTuple):
    """A product's location codes: before the list, by the list, and as it was wanted."""

    sku: str
    was: Codes
    now: Codes
    aim: Codes


class Drop(NamedTuple):
    """Why a product's change was given up."""

    cause: Literal["taken", "closed", "rule"]
    detail: str  # the SKU in its way, the code that has gone, or the broken rule's message


@dataclass(frozen=True)
class Findings:
    done: list[Job]
    part_done: list[Job]
    astray: list[Whereabouts]  # pending, and neither in its old place nor at its aim
    dropped: list[tuple[Whereabouts, Drop]]
    unplanned: list[Whereabouts]  # moved, came or went with nothing pending
    jobs_before: int
    jobs_left: int

    @property
    def headline(self) -> str:
        """The counts, in a few sentences. Empty if nothing was pending."""
        if not self.jobs_before:
            return ""
        counts = len(self.done), len(self.part_done), len(self.astray), len(self.dropped)
        done, part, astray, dropped = counts
        left = self.jobs_left
        texts = (
            (done, ngettext("{n:,} job is done.", "{n:,} jobs are done.", done)),
            (part, ngettext("{n:,} job is part done.", "{n:,} jobs are part done.", part)),
            (
                astray,
                # Translators: "astray" is neither in its old location nor where it is wanted.
                ngettext("{n:,} product is astray.", "{n:,} products are astray.", astray),
            ),
            (dropped, ngettext("{n:,} change is dropped.", "{n:,} changes are dropped.", dropped)),
            (left, ngettext("{n:,} job is left.", "{n:,} jobs are left.", left)),
        )
        said = [words.format(n=n) for n, words in texts if n]
        return sentences(*said, None if left else _("Nothing is pending now."))

    @property
    def lines(self) -> list[str]:
        """A line for each finding. Those that need a look come first."""
        return [
            *(_dropped_line(*each) for each in self.dropped),
            *map(_astray_line, self.astray),
            *(_unplanned_line(each, bool(self.jobs_before)) for each in self.unplanned),
            *(_("Part done: {job}").format(job=job.title) for job in self.part_done),
            *(_("Done: {job}").format(job=job.title) for job in self.done),
        ]

    @property
    def data(self) -> dict[str, object]:
        """The findings as JSON values, for programs."""
        return {
            "jobs_done": [{"title": job.title, "skus": job.skus} for job in self.done],
            "jobs_part_done": [{"title": job.title, "skus": job.skus} for job in self.part_done],
            "astray": [each._asdict() for each in self.astray],
            "dropped": [each._asdict() | drop._asdict() for each, drop in self.dropped],
            "unplanned": [each._asdict() for each in self.unplanned],
            "jobs_left": self.jobs_left,
        }


def _blanks(product: Whereabouts) -> dict[str, str]:
    places = {"was": product.was, "now": product.now, "aim": product.aim}
    named = {name: listed(map(shortened, codes)) for name, codes in places.items()}
    return named | {"sku": shortened(product.sku)}


def _dropped_line(product: Whereabouts, drop: Drop) -> str:
    if drop.cause == "rule":
        words = _("Dropped: the change to {sku}, which would now break a rule. {detail}")
        return words.format(detail=drop.detail, **_blanks(product))
    if drop.cause == "taken":
        words = _("Dropped: {sku} to {aim}, because {detail} is there and stays.")
    else:
        words = _("Dropped: {sku} to {aim}, because {detail} is left out of the plan.")
    return words.format(detail=shortened(drop.detail), **_blanks(product))


def _astray_line(product: Whereabouts) -> str:
    if not product.now:
        words = _("Astray: {sku} has no place in the list. It is still wanted in {aim}.")
    elif product.aim:
        words = _("Astray: {sku} is in {now}. It is still wanted in {aim}.")
    else:
        words = _("Astray: {sku} is in {now}. It is still to be taken out.")
    return words.format(**_blanks(product))


def _unplanned_line(product: Whereabouts, had_jobs: bool) -> str:
    if product.was and product.now and had_jobs:
        words = _("Moved, though no job said so: {sku}, from {was} to {now}")
    elif product.was and product.now:
        words = _("Moved: {sku}, from {was} to {now}")
    elif product.now:
        words = _("Came: {sku}, to {now}")
    else:
        words = _("Went: {sku}, from {was}")
    return words.format(**_blanks(product))
