# A tag like v0.3.0 makes a draft release with an archive for each system, and installers for Windows and macOS.
name: Release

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
        include:
          # A plugin loads only where glibc is at least as new as its builder's. This container has 2.35.
          - { os: ubuntu-latest, container: "ubuntu:22.04" }
          - { os: windows-latest, container: "" }
          - { os: macos-latest, container: "" }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 150
    env:
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v5
      - if: runner.os == 'Linux'
        run: |
          source .ci/steps.sh
          install build-essential ca-certificates curl libatomic1 python-is-python3 python3-pip "${display_packages[@]}"
      - if: runner.os == 'Windows'
        run: |
          choco install nsis --yes --no-progress
          echo 'C:\Program Files (x86)\NSIS' >>"$GITHUB_PATH"
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: dtolnay/rust-toolchain@1.95.0
      - if: runner.os == 'macOS'
        run: rustup target add aarch64-apple-darwin x86_64-apple-darwin
      - name: The tag names the version
        if: github.ref_type == 'tag'
        run: test "v$(cargo pkgid knockabout | sed 's/.*[#@]//')" = "$GITHUB_REF_NAME"

      - run: cargo test --locked
      - run: cargo xtask package
      - run: cargo xtask demo --from target
      - run: python -m pip install dawdreamer pedalboard numpy scipy mido soundfile
      # JUCE needs a window manager even to restore a state.
      - if: runner.os == 'Linux'
        run: |
          Xvfb :1 -screen 0 2400x1400x24 &
          sleep 2
          DISPLAY=:1 openbox &
          echo DISPLAY=:1 >>"$GITHUB_ENV"
      - run: python tests/checks/host.py target/bundled/Knockabout.vst3
      - run: python tests/checks/board.py target/bundled/Knockabout.vst3
      # This needs OpenGL 2, which Mesa gives to a machine with no graphics card.
      - if: runner.os == 'Linux'
        run: cargo xtask window --from target

      - name: Nothing needs Visual C++'s runtime, and the installer works
        if: runner.os == 'Windows'
        run: |
          if grep -rli 'vcruntime140\.dll' target/bundled target/release/knockabout.exe; then exit 1; fi
          setup=$(echo target/knockabout-*-setup.exe)
          MSYS_NO_PATHCONV=1 "$setup" /S
          python tests/checks/installed.py "$setup"
      - name: The package installs, plays and is removed
        if: runner.os == 'macOS'
        run: |
          sudo installer -pkg target/knockabout-*.pkg -target /
          python tests/checks/host.py /Library/Audio/Plug-Ins/VST3/Knockabout.vst3
          /Applications/Knockabout/Uninstall.command
          test ! -e /Library/Audio/Plug-Ins/VST3/Knockabout.vst3

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ runner.os }}
          path: target/knockabout-*
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: archives
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" archives/* --draft --verify-tag --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
