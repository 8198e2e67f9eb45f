"""What the banner says when Optimise has found a valid plan. Each thing is said once."""

from rackplanner.editor.state.describing import gain_of
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout
from rackplanner.model.wording import sentences
from rackplanner.model.work.changes import count_moves
from rackplanner.model.zones.words import waiting_change_said
from rackplanner.solver.request import Request, Result
from rackplanner.solver.summary import has_slid, standing, work_done, worse_than_empty

_ROOMY = 80  # per cent full


def result_said(request: Request, result: Result, layout: Layout) -> str:
    before, is_held = request.origin, request.holds_products
    is_unchanged = result.plan.placements == before.placements
    outcome = gain_of(before, result.plan)
    moves = 0 if request.keeps_all else count_moves(before, result.plan)
    if is_unchanged:  # a note says whether that is proved
        lines = [f"{outcome}."]
    else:
        state = standing(result, is_held, is_held and has_slid(before, result.plan))
        lines = [f"{outcome}; {state}."]
        if moves:
            words = ngettext("That takes {n:,} move.", "That takes {n:,} moves.", moves)
            lines.append(words.format(n=moves))
        lines.append(waiting_change_said(before, result.plan))
    if is_unchanged and is_held:
        lines.append(_("Optimise only fills free room, and leaves each product on its shelf."))
    lines += [*result.notes, work_done(result)]
    if not (request.place_all or request.keep_placed):
        lines.append(worse_than_empty(result.plan))
    if absent := len(layout.products) - len(layout.by_sku):
        words = ngettext("{n:,} product has no place.", "{n:,} products have no place.", absent)
        lines.append(words.format(n=absent))
        if layout.percent_full < _ROOMY and not request.place_all:
            lines.append(_("They fit no free place, or are not worth one: click one to see why."))
    return sentences(*lines)
