"""Every limit on what a user may send. docs/reference/limits.md lists them."""

VARIABLES = 5_000
CONSTRAINTS = 5_000
LISTED_VALUES = 10_000
CHOICES = 1_000
PROPERTIES = 100  # of a choice
OBJECTIVES = 6
FURTHER_OUTPUTS = 1_000  # names that a session keeps, beyond those that its definitions have needed
SENTINELS = 100  # that a definition names for one output
REVISIONS = 1_000
STARTING_POINTS = 10_000
POPULATION = 10_000
POPULATION_CELLS = 2_000_000  # population × variables, which bounds the size of a saved state
BUDGET = 10**12
BOUND = 1e300  # leaves room to add and subtract points without overflow
WHOLE_BOUND = 2**52  # beyond this a float cannot hold the halves between integers
STEPS = 10**9  # from 0 to a bound, so that a float tells a value on a step from one beside it
LEASE_SECONDS = 366 * 24 * 3600
NAME_LENGTH = 200

BODY_BYTES = 32 * 2**20
NESTING = 32
BATCH = 10_000
TOLD_OUTPUTS = 10_000  # in one result
INFO_BYTES = 16 * 2**10
ERROR_LENGTH = 4_000
WAIT_SECONDS = 300
