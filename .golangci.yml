version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - misspell
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    errorlint:
      # A sentinel that is stored as it is may be compared as it is.
      comparison: false
    gocritic:
      # One statement does one thing, so an if does not begin with a call or a reassignment.
      disable-all: true
      enabled-checks:
        - initClause
        - sloppyReassign
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # The examples defer Close as their readers will.
      - path: example_test\.go
        linters: [errcheck]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
