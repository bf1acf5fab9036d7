#!/bin/sh
# Removes what Knockabout's package installed, for all users or for one. Presets stay.
set -eu
program=$(cd "$(dirname "$0")" && pwd)
root=${program%/Applications/Knockabout}
if [ "$root" = "$program" ]; then
  echo "Run this where the package put it, in Applications/Knockabout." >&2
  exit 1
fi
[ -w "$program" ] || exec sudo /bin/sh "$0"

plugins=$root/Library/Audio/Plug-Ins
rm -rf "$plugins/VST3/Knockabout.vst3" "$plugins/CLAP/Knockabout.clap"
cd "$program"
rm -rf docs library knockabout README.md CHANGELOG.md LICENSE-MIT LICENSE-APACHE THIRD-PARTY.txt Uninstall.command
rmdir "$program" 2>/dev/null || true
pkgutil --volume "$root/" --forget audio.knockabout.pkg >/dev/null 2>&1 || true
echo "Knockabout is removed. Your presets are still in ~/Library/Application Support/Knockabout."
