"""Every weight and threshold of the guessing.

A doubt counts against a column: of several for one field, the least doubtful wins. It starts as the
rank of the header's spelling in table_words.json, from 0 to about 60. A share is from 0 to 1.
"""

# How much is looked at
HEADER_ROWS = 50  # among which the header is searched for
MOST_COLUMNS = 2_000
SAMPLE_ROWS = 3_000
SAMPLE_CELLS = 200  # of a column, to judge what it holds
CODES_TRIED = 500  # of a column, to see whether the plan has them
ROWS_TRIED = 300  # to compare two readings of a product list

# For any column
NEARLY_ALL = 0.9  # a share that allows for some odd rows
MOST_KINDS = 40  # different values in a column of statuses, types or sites
CHANCE_DIGITS = 3  # a number that is no longer may equal an SKU by chance
CHANCE_ROWS = 2  # so few may show a pattern by chance
EVIDENCE_MARGIN = 2  # times as many of the plan's codes overrule a header

# The header
ENOUGH_WORDS = 3  # more make a row no likelier to be the header
VALUES_IN_DATA = 1 / 3  # of a row's cells are numbers, dates or codes, if it is no header

# The kind of table
DISTINCT_IN_A_LIST = 0.9  # of a column's cells; with fewer, it repeats as in order lines
KNOWN_TO_THE_PLAN = 0.2  # of a list's codes or SKUs, if it is about that plan

# Doubts of a product's column, by its header
UNIT_BY_ITS_WORDS = 20  # as "Wgt Unit"
FILLER_DROPPED = 30  # for each word such as "item" that must go before the header is known
ID_IN_A_PATH = 70  # "product/id" is the database's own
NAME_OF_ANOTHER_THING = 100  # as "Box name"
ONE_WORD_KNOWN = 200
KINDS_OF_WORDS_KNOWN = 250  # as "No. of article"

# Doubts of a product's column, by its values
KNOWN_BY_VALUES_ONLY = 100
SKU_IS_A_ROW_NUMBER = 100
SKU_REPEATS = 150  # if it has fewer different values than DISTINCT_SKUS
SKU_IS_PROSE = 300
SKU_IS_A_DATABASE_ID = 400
NAME_IS_NO_NAME = 150  # a number, or a text of several lines or beyond LONGEST_NAME
MEASURE_HAS_NO_DIGIT = 500
COLUMN_IS_EMPTY = 1_000
DISTINCT_SKUS = 1 / 3
DISTINCT_NAMES = 0.8  # of the cells of a column that is taken for names without a header's word
LONGEST_NAME = 150  # characters

# Two readings of a product list, and units that it leaves unsaid
MOST_FIT, FEW_FIT = 0.7, 0.3  # of the products fit a shelf, if a reading is right or wrong
SMALLEST_MM, LARGEST_MM = 2, 2_000  # the longest side of a typical product
LIGHTEST, DENSEST = 0.02, 3.0  # a typical box, in grams to the cubic centimetre
SAME_PERIOD = 0.1  # lengths may differ by this share, as four weeks and a month do

# Imported figures that deserve a warning
USUAL_SIDE_MM = 30, 700  # from and to, for the longest side of a typical product
DEPTHS_ACROSS = 3  # a typical product is no longer than so many of the deepest shelf
HEAVIEST_USUAL_GRAMS = 80_000
SOLID_LEAD = 12  # grams to the cubic centimetre
DEMAND_LEAP = 3.5  # times as much or as little is likely to be for another period

# Whether a plan's value or most facings were worked out from its demand
FOLLOWING = 0.8  # of the products must agree, or it is chance
PRODUCTS_TRIED, FEWEST_AGREEING = 40, 3
DAYS_OF_COVER = range(1, 366)

# Doubts of an order history's column
SURE = 2  # below this, a header is believed whatever its values
QUANTITY_BY_ITS_UNIT = 50  # as "Pieces out"
UNSURE = 100  # known by its values or its last word only, or counting cases or receipts
UNLIKELY = 200  # a case's size as the quantity, or a date with no dates in it

# Order lines
LARGEST_QUANTITY = 5_000  # in a column that is offered as the quantity without a header's word
MOST_CANCELLED = 0.8  # of the lines; a column that is fuller is a deadline
WORDS_IN_A_STATUS = 3
UNKNOWN_STATUSES = 0.01  # of the lines are worth a question
NUMBERED_ONCE = 0.95  # of the order numbers differ, if only an order's first line has it
RECURRING_TRIP = 2.5  # days that a trip's name is used on, on average, if it starts afresh daily
LONG_TRIP = 200  # picks; with more, it may be no single walk
PARTS_ADD_UP = 0.001  # part shipments may miss what was ordered by this share
SHORT_WEEK = 0.04  # of a period; more days than that, missing from its last week, are pointed out

# Doubts of a column as a location list's whole codes
CODE_IS_OF_PARTS = 50  # its header is not known, but it spells the aisle, bay and level
CODE_IS_A_POSITION = 60  # its header is a word for a position
CODE_IS_A_NUMBER = 70
CODE_IS_UNNAMED = 140  # only its values look like codes
CODE_IS_AN_ID = 150  # a number, under a header with "ID"
CODE_IS_A_WORD = 200  # as a warehouse's name is
CODE_IS_COARSER = 200  # it has at most COARSER of the different values of a rival
COARSER = 0.5

# Location lists
LONGEST_POSITION = 4  # characters
MOST_SITES = 8  # different values in a column that may name sites under an unknown header
MOST_WITH_A_REASON = 0.5  # of the bins, in a column that gives a date or a reason for blocking
