name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

jobs:
  # Lint, the installed wheel, and the MILP on both PuLP 3 and PuLP 4.
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - if: runner.os == 'Windows'
        run: choco install innosetup --no-progress
      - run: python run.py test
      - run: python run.py build
      - run: python packaging/smoke_test.py dist/rackplanner/rackplanner${{ runner.os == 'Windows' && '.exe' || '' }}
      - if: runner.os == 'macOS'
        run: codesign --verify --deep --strict dist/Rackplanner.app
      # An archive keeps the links and the permissions that a plain upload would lose.
      - run: tar -czf app.tar.gz -C dist .
      - uses: actions/upload-artifact@v7
        with:
          name: rackplanner-${{ runner.os }}
          path: app.tar.gz
