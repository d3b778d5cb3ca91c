"""How much a calc may ask for. Past one of these, the answer is a quick refusal."""

MEGABYTE = 1_000_000

CALC_BYTES = 10 * MEGABYTE
DATA_BYTES = 50 * MEGABYTE
DEPTH = 100
NODES = 1_000_000
ROWS = 1_000_000
COLUMNS = 2_000
CELLS = 25_000_000
IMPORT_DEPTH = 250
ERRORS = 200
ERRORS_A_TABLE = 10
