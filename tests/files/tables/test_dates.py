"""Dates as databases and programming languages write them."""

from datetime import date, datetime, timedelta

import pytest

from rackplanner.files.tables.orders.dates import NO_DAY, day_of


@pytest.mark.parametrize(
    "form",
    [
        "%d%b%Y:%H:%M:%S", "%d%b%y:%H:%M:%S.%f", "%d%b%Y", "%d/%b/%Y:%H:%M:%S +0100",
        "%d-%b-%y %I.%M.%S.%f %p", "%d-%b-%Y %H.%M.%S.%f EUROPE/MARIEHAMN", "%d-%b-%Y-%H:%M",
        "%d-%b-%y %I.%M.%S %p -05:00", "%a %b %d %H:%M:%S CET %Y", "%a %b %d %H:%M:%S NOVT %Y",
        "%a %b %d %H:%M:%S GMT+01:00 %Y", "%a %b %d %H:%M:%S +0100 %Y", "%a %b %d %H:%M:%S %Y",
        "%a %b %d %Y %H:%M:%S GMT+0100 (Central European Standard Time)", "%b %d %Y %I:%M%p",
        "%b %d %Y %I:%M:%S:000%p", "%a, %d %b %Y %H:%M:%S +2000", "%B %d, %Y at %I:%M %p",
        "%Y-%m-%d-%H.%M.%S.%f", "%Y-%m-%dT%H:%M:%S+01:00[Europe/Paris]", "%Y%m%d %H:%M:%S",
        "%d.%m.%Y %H.%M.%S", "%d.%m.%y %H:%M:%S,%f", "%d.%m.%y:%H:%M:%S",
    ],
)  # fmt: skip
def test_every_day_of_a_year_is_read(form):
    for n in range(365):
        moment = datetime(2027, 1, 1) + timedelta(n, 3_671 * n % 86_400)
        for text in moment.strftime(form), moment.strftime(form).upper():
            assert day_of(text).day_first == moment.date(), text


@pytest.mark.parametrize(
    ("text", "month"),
    [
        ("Jan  5 2027  9:05AM", 1), ("Tue Jan  5 09:05:00 2027", 1), ("05MRZ2027:09:05:00", 3),
        ("05-MÄR-27 09.05.00,000000", 3), ("05-AOÛT -27 09.05.00", 8), ("5 janv. 2027 à 9h05", 1),
        ("mar gen 05 09:05:00 CET 2027", 1), ("mar. ene. 05 09:05:00 CET 2027", 1),
        ("05-OUT-27 09.05.00", 10), ("5. Mai 2027, 9.05 Uhr", 5), ("2027年1月5日 9:05", 1),
    ],
)  # fmt: skip
def test_other_languages_and_spacings(text, month):
    assert day_of(text).day_first == date(2027, month, 5)


@pytest.mark.parametrize(
    "text", ["09:05:00", "Jan 05 09:05:00", "Jan 05 09:05:00 +2000", "31FEB2027:09:05:00"]
)
def test_what_is_no_whole_date_is_not_guessed(text):
    assert day_of(text) == NO_DAY
