version: "2"

run:
  build-tags: [peers, install, measure]

linters:
  default: standard
  enable:
    - copyloopvar
    - durationcheck
    - errchkjson
    - errname
    - errorlint
    - exhaustive
    - forcetypeassert
    - gocritic
    - gosec
    - intrange
    - misspell
    - nilerr
    - nilnil
    - noctx
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    exhaustive:
      default-signifies-exhaustive: true
    gosec:
      # Narrowing to an octet is what a codec does.
      excludes: [G115]
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      dot-import-whitelist:
        - github.com/onsi/ginkgo/v2
        - github.com/onsi/gomega
        - github.com/ccspec/ccspec/suites/internal/spec
  exclusions:
    rules:
      # The suites read as specifications because of their dot imports.
      - linters: [revive]
        text: dot-imports
      # Tests run programs and read files that they have made themselves.
      - linters: [gosec]
        path: _test\.go

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/ccspec/ccspec]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
