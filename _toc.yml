format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: book/primer
        sections:
          - file: notebooks/primer/hiv
          - file: notebooks/primer/compartments
          - file: notebooks/primer/proportions
          - file: notebooks/primer/r0
          - file: notebooks/primer/stability
          - file: notebooks/primer/bifurcation
          - file: notebooks/primer/numerics
          - file: notebooks/primer/exercises
  - caption: Five papers
    chapters:
      - file: book/treatment
        sections:
          - file: notebooks/treatment/model
          - file: notebooks/treatment/thresholds
          - file: notebooks/treatment/figures
          - file: notebooks/treatment/exercises
  - caption: Taking stock
    chapters:
      - file: book/ledger
  - caption: Reference
    chapters:
      - file: book/downloads
      - file: book/api
        sections:
          - file: book/api_models
          - file: book/api_analysis
          - file: book/api_presentation
      - file: book/limits
      - file: book/performance
      - file: book/contributing
