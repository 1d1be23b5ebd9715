"""The decimals and percentages that nothing in the project can confirm, and where each is from.

Each phrase must stand in its chapter, so the list keeps no dead entries.
"""

EXCEPTIONS = {
    "problem": [
        "the dashed line is at 4.69",  # Zdeborová and Krzakala (2007)
        "run out at a mean degree of 4.69",
        "Hayes (2003) | 0.007",  # the paper's four estimates of the transition
        "Taylor (1991) | 0.008",
        "Welsh (1989) | 0.008",
        "van Hemert (1998) | 0.007 to 0.008",
    ],
    "performance": ["The graphs have n=1000 and p=0.008"],  # set in benchmarks/peers.py
    # The settings of exercises, which state no result.
    "gap": ["At p=0.014, how many random orders"],
    "methods": ["graph with n=200 and p=0.06"],
    "phase_transition": ["At p=0.012, how does each algorithm's median"],
    "valley": ["a denser flat graph, at $pn = 17.9$"],
}
