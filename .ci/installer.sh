# The Windows installer, tried under Wine for .ci/cross.

holds() {
  "${@:2}" || { echo "FAILED: $1" >&2 && return 1; }
  echo "ok: $1"
}

none_exists() {
  for path; do [ ! -e "$path" ] || return 1; done
}

fails() {
  ! "$@" >/dev/null 2>&1
}

# The uninstaller hands its work to a copy of itself, and ends at once.
uninstall() {
  with_a_display bash -c 'wine "$0/Uninstall.exe" /S; for _ in $(seq 60); do [ -e "$0" ] || break; sleep 1; done; sleep 2' "$1"
}

installer() {
  build_for_windows
  install_windows_python
  local archive=$CARGO_TARGET_DIR/archive setup=$CARGO_TARGET_DIR/knockabout-setup.exe drive=$WINEPREFIX/drive_c
  local program="$drive/Program Files/Knockabout" common="$drive/Program Files/Common Files"
  local vst3=$common/VST3/Knockabout.vst3 clap=$common/CLAP/Knockabout.clap data
  local entry='HKLM\Software\Microsoft\Windows\CurrentVersion\Uninstall\Knockabout'
  data=$drive/users/$(id -un)/AppData
  local preset=$data/Roaming/Knockabout/presets older=$data/Local/Programs/Common/VST3/Knockabout.vst3

  rm -rf "$archive" "$preset"
  mkdir -p "$archive/library" "$older" "$common/VST3/Other.vst3"
  cp -r "$built"/bundled/* "$built/knockabout.exe" README.md CHANGELOG.md docs LICENSE-* "$archive"
  touch "$archive/library/index.html" "$archive/THIRD-PARTY.txt"
  # The tests' build holds much that a release leaves out.
  find "$archive" -type f -iname 'knockabout.*' -exec x86_64-w64-mingw32-strip {} +
  cargo --quiet xtask installer "$archive" "$setup"

  holds "it installs" with_a_display wine "$setup" /S
  holds "the CLAP is in the system's folder" cmp "$archive/Knockabout.clap" "$clap"
  holds "an older copy in the user's folder is gone" none_exists "$older"
  holds "Windows lists it" wine reg query "$entry" /v DisplayVersion /reg:64
  holds "the command saves a preset" wine "$program/knockabout.exe" save --set size=0.5 --name Mine
  holds "a host finds the VST3 and plays it" with_a_display wine "$windows_python" tests/checks/installed.py "$setup"
  touch "$vst3/stale"
  holds "it installs over itself" with_a_display wine "$setup" /S
  holds "nothing of the old bundle is left" none_exists "$vst3/stale"

  uninstall "$program"
  holds "uninstalling removes it" none_exists "$vst3" "$clap" "$program"
  holds "Windows no longer lists it" fails wine reg query "$entry" /reg:64
  holds "another maker's plugin stays" test -d "$common/VST3/Other.vst3"
  holds "the user's preset stays" grep -rq Mine "$preset"

  step wine "$built/xtask.exe" install --from "$built"
  holds "cargo xtask install uses the same folders" test -d "$vst3" -a -f "$clap"
  rm -r "$vst3" "$clap"
}
