"""What re-slotting does to a rack in use: the neighbours that slide, and the size of each job."""

from rackplanner.solver.methods.zone_search.compiled.state import State


def _gaps_on(s: State, i: int) -> int:
    """Lists the gaps between the products that are left alone. Returns how many are left alone."""
    shelf, count, end = s.shelves[i], 0, 0
    for h in range(shelf.homes, shelf.homes_end):
        home = s.homes[h]
        p = s.products[home.product]
        if not p.changed:
            gap = s.gaps[count]
            gap.size, gap.category, gap.slides = max(0, home.left - end), p.category, 0
            count, end = count + 1, home.left + home.width
        elif p.first <= i < p.first + p.count:
            s.cells[p.base + i - p.first].gap = count
    s.gaps[count].size = max(0, shelf.length - end)
    return count


def _band_gaps(s: State, category: int, count: int) -> tuple[int, int]:
    first, last, none = 0, count, len(s.categories) - 1
    for n in range(count if category < none else 0):
        if s.gaps[n].category < category:
            first = n + 1
        elif category < s.gaps[n].category < none:
            last = min(last, n)
    return min(first, last), last


def _open_gap(s: State, width: int, lowest: int, highest: int, count: int) -> None:
    """Joins the fewest gaps that make `width`, one of which is from `lowest` to `highest`."""
    best_first, best_last, best_room, last, room = 0, count, 0, -1, 0
    for first in range(highest + 1):
        while last < count and (room < width or last < max(first, lowest)):
            last += 1
            room += s.gaps[last].size
        if room >= width and (not best_room or last - first < best_last - best_first):
            best_first, best_last, best_room = first, last, room
        room -= s.gaps[first].size
    for n in range(best_first, best_last):
        s.gaps[n].size, s.gaps[n].slides = 0, 1
    s.gaps[best_last].size = max(0, best_room - width)


def _slides_on(s: State, i: int) -> int:
    """An estimate of a shelf's slides. Products that stay take their room before the newcomers."""
    if s.shelves[i].has_bins:
        return 0
    c = s.shelves[i].head
    while c >= 0:
        s.cells[c].gap = -1
        c = s.cells[c].next
    count = _gaps_on(s, i)
    for is_new in range(2):
        c = s.shelves[i].head
        while c >= 0:
            cell = s.cells[c]
            p = s.products[cell.product]
            if p.changed and (cell.gap < 0) == is_new:
                lowest, highest = cell.gap, cell.gap
                if is_new:
                    lowest, highest = _band_gaps(s, p.category, count)
                _open_gap(s, cell.facings * cell.along, lowest, highest, count)
            c = cell.next
    slides = 0
    for n in range(count):
        slides += s.gaps[n].slides
    return slides


def count_slides(s: State) -> int:
    """All the slides, with the move that is being tried."""
    run = s.run[0]
    slides = run.slides
    for n in range(run.touched):
        shelf = s.shelves[s.touched[n]]
        shelf.new_slides = _slides_on(s, s.touched[n])
        slides += shelf.new_slides - shelf.slides
    return int(slides)


def _link(s: State, j: int, count: int) -> int:
    p = s.products[j]
    if p.changed and p.stamp != s.run[0].stamp:
        p.stamp, s.linked[count] = s.run[0].stamp, j
        return count + 1
    return count


def _link_shelves(s: State, first: int, end: int, count: int) -> int:
    for i in range(first, end):
        c = s.shelves[i].head
        while c >= 0:
            count = _link(s, s.cells[c].product, count)
            c = s.cells[c].next
        for h in range(s.shelves[i].homes, s.shelves[i].homes_end):
            count = _link(s, s.homes[h].product, count)
    return count


def jobs_are_small(s: State) -> bool:
    """Changes that share a shelf may have to be one job, and so may those that they lead to."""
    run = s.run[0]
    run.stamp += 1
    for n in range(run.saved):
        done, count = 0, _link(s, s.saved[n], 0)
        while done < count:
            p = s.products[s.linked[done]]
            count = _link_shelves(s, p.first, p.first + p.count, count)
            count = _link_shelves(s, p.home_first, p.home_first + p.home_count, count)
            if count > run.job_size:
                return False
            done += 1
    return True
