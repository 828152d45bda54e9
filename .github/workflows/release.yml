# Builds the packages for three systems, and keeps them with the run. It publishes nothing.
name: Packages

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # The Linux runner's glibc is the oldest that its packages can promise.
        runner: [ubuntu-22.04, windows-2025, macos-15]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      # Spares the Windows runner an assembler.
      AWS_LC_SYS_PREBUILT_NASM: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Rust
        run: rustup toolchain install 1.95 --profile minimal --no-self-update && rustup default 1.95
      - name: Build the packages
        run: scripts/package dist
      - name: Install the wheel and run it
        run: |
          python -m pip install --no-index dist/*.whl
          tileglobe doctor
          tileglobe shot dist/globe.png --zoom 3
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: tileglobe-${{ matrix.runner }}
          path: dist/
          if-no-files-found: error
