"""The searches, one in each module. `gc3core.registry` has them by name."""

PAPER_ALGORITHMS = ("hsa-ea", "saw-ea", "tabucol", "hea", "moddsat", "bkdsat")
PAPER_BUDGET = 300_000
UNLIMITED = 2**62
