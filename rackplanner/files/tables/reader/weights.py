"""Every weight and threshold of the guessing. A share is from 0 to 1."""

# How much is looked at
HEADER_ROWS = 50  # among which the header is searched for
MOST_COLUMNS = 2_000
SAMPLE_ROWS = 3_000
SAMPLE_CELLS = 200  # of a column, to judge what it holds
CODES_TRIED = 500  # of a column, to see whether the plan has them

# The header
ENOUGH_WORDS = 3  # more make a row no likelier to be the header
VALUES_IN_DATA = 1 / 3  # of a row's cells are numbers, dates or codes, if it is no header

# The kind of table
DISTINCT_IN_A_LIST = 0.9  # of a column's cells; with fewer, it repeats as in order lines
KNOWN_TO_THE_PLAN = 0.2  # of a list's codes or SKUs, if it is about that plan

# Columns of products
DISTINCT_NAMES = 0.8  # of the cells of a column that is taken for names without a header's word
