format: jb-book
root: index
parts:
  - caption: The setting
    chapters:
      - file: problem
      - file: methods
      - file: hsa_ea
      - file: variant
      - file: readings
  - caption: The replication
    chapters:
      - file: phase_transition_500
      - file: phase_transition_1000
      - file: dsatur
      - file: structure
      - file: statistics
      - file: verdicts
      - file: paper_figures
  - caption: Further
    chapters:
      - file: gap
      - file: repair
      - file: optimizers
      - file: beyond
      - file: valley
      - file: conclusion
  - caption: Check it yourself
    chapters:
      - file: explorer
      - file: howto
      - file: compare
      - file: figures
      - file: departures
      - file: provenance
      - file: performance
  - caption: Appendices
    chapters:
      - file: colors
      - file: tabucol
  - caption: Reference
    chapters:
      - file: reference/algorithms
      - file: reference/api
      - file: reference/helpers
      - file: reference/cli
      - file: reference/files
      - file: reference/grids
      - file: reference/data
      - file: reference/code
      - file: bibliography
