name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. Ubuntu's chromium is only a snap, which the tests cannot use.
    container:
      image: node:24-bookworm
      # The tests that kill a release use strace, and a stopped server needs a parent to reap it.
      options: --init --cap-add SYS_PTRACE
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  # Installs the package as the README does, and prints the sample book with the installed command.
  sample-book:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 26
      - run: npm pack
      - run: npm install --global --ignore-scripts ./manual-pdf-*.tgz
      - run: manual-pdf book --root fixtures/manual --strict
      - uses: actions/upload-artifact@v4
        with:
          name: sample-book-${{ matrix.os }}
          path: manual.en.pdf
          if-no-files-found: error
