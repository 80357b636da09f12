# The conformance gate on GitHub Actions. Copy this file to .github/workflows/ and gate.sh
# to ci/, and change the lines marked "yours".
name: ccspec gate

on: [push, pull_request]

permissions:
  contents: read

jobs:
  conformance:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      - run: go install github.com/ccspec/ccspec/cmd/ccspec@latest # yours: pin a version
      - run: make adapter # yours
      - run: ci/gate.sh exec:./adapter # yours
        env:
          CCSPEC_PROFILE: ccspec/profile.yaml # yours
          CCSPEC_KNOWN_FAILURES: ccspec/known-failures.txt # yours
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: ccspec-reports
          path: ccspec-reports
