# A tag like v0.1.0 makes a draft release with an archive for each system.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # An old Ubuntu, because a plugin loads only where glibc is at least as new as its builder's.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    env:
      RUSTUP_TOOLCHAIN: "1.95"
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - if: runner.os == 'macOS'
        run: rustup target add aarch64-apple-darwin x86_64-apple-darwin
      - run: cargo test --locked
      - run: cargo xtask package
      - run: cargo xtask demo --from target
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install dawdreamer pedalboard numpy scipy mido soundfile
      # JUCE needs a window manager even to restore a state.
      - if: runner.os == 'Linux'
        run: |
          source .ci/steps.sh
          install "${display_packages[@]}"
          Xvfb :1 -screen 0 2400x1400x24 &
          sleep 2
          DISPLAY=:1 openbox &
          echo DISPLAY=:1 >>"$GITHUB_ENV"
      - run: python tests/checks/host.py target/bundled/Knockabout.vst3
      - run: python tests/checks/board.py target/bundled/Knockabout.vst3
      # This needs OpenGL 2, which Mesa gives to a machine with no graphics card.
      - if: runner.os == 'Linux'
        run: cargo xtask window --from target
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ runner.os }}
          path: |
            target/knockabout-*.tar.gz
            target/knockabout-*.zip
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: archives
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" archives/* --draft --verify-tag --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
