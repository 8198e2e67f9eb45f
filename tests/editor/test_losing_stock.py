"""A change to the racking asks before the plan forgets stock that stands there."""

import pytest

from rackplanner.editor.state.selection import Selection
from rackplanner.model.editing.setup_edits import delete_shelves
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.plan import Spot
from tests.makers import at, product, row_of_bays, shelf


def apply_shelves(user, answers):
    answers.dialogs = [lambda dialog: dialog.accept()]
    user.do("apply_shelves")


def paste_shelves(user, answers):
    user.do("copy")
    user.select(Selection(bays=("B",)))
    user.do("paste")


@pytest.mark.parametrize("change", [apply_shelves, paste_shelves])
@pytest.mark.parametrize(("answer", "standing"), [("Cancel", 1), ("Go ahead", 0)])
def test_fewer_shelves_ask_first(using, answers, change, answer, standing):
    own = row_of_bays([product("P")], [at("P", 2, bay="B")], [shelf(), shelf()], bays="AB")
    user = using(standing_as_wanted(delete_shelves(own, [Spot(2, "A")])))
    user.select(Selection(bays=("A",)))
    answers.answers = [answer]
    change(user, answers)
    assert answers.asked[0].startswith("1 product stands there now.")
    assert len(user.document.plan.standing) == standing
