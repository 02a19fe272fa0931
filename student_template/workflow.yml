name: Check
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
          cache: pip
      # Only what check needs: no plots, no pytest.
      - run: pip install checker/*.whl -r checker/packages.txt
      - run: cspgrade check --github
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report
          path: cspgrade-report/
