"""The paper's six algorithms, tuned, one in each module. `base` has what they share."""

PAPER_ALGORITHMS = ("hsa-ea", "saw-ea", "tabucol", "hea", "moddsat", "bkdsat")
TUNED = "hsa-ea-tuned"
VERSIONS = (TUNED, "hsa-ea")  # of the paper's algorithm: its open points tuned, or by the textbook
PAPER_BUDGET = 300_000
UNLIMITED = 2**62
