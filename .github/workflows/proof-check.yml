name: Proof check

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: pyproject.toml
      - run: python -m pip install ".[cvc5]"
      - name: Check every claim against the baseline
        run: python -m verify all --cross-check --out verify-report
      # A changed verdict fails the step above, and that is when the report is needed most.
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('verify-report/summary.md') != '' }}
        run: cat verify-report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - name: Upload the report
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: verify-report
          path: verify-report
