# The steps of .ci/run that take more than a line.

step() {
  echo "== $* (at $SECONDS s)"
  "$@"
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Those of these Debian packages that are missing.
install() {
  dpkg --status "$@" >/dev/null 2>&1 && return
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

pip_into() {
  python3 -m pip install --quiet --upgrade --disable-pip-version-check --root-user-action=ignore --target "$@"
}

display_packages=(xvfb xauth openbox xdotool libgl1 libglx-mesa0 libgl1-mesa-dri libx11-xcb1 libxkbcommon-x11-0)

install_tools() {
  install ardour ffmpeg imagemagick sox wmctrl x11-utils pkg-config libasound2-dev libjack-jackd2-dev \
    python3-gi gir1.2-gtk-3.0 fonts-droid-fallback fonts-nanum chromium chromium-driver python3-selenium \
    "${display_packages[@]}"
  check common
  pip_into target/python ruff wavinfo
  pip_into target/python --no-deps pedalboard
  [ -d target/actionlint ] || micromamba create -q -y -p "$PWD/target/actionlint" -c conda-forge actionlint shellcheck
}

# One of tests/checks, with the Python packages that it needs.
check() {
  "$shared/tools/run" "tests/checks/$1.py" "${@:2}"
}

# The example, built as a user's own crate would be: on the engine alone.
engine_alone() {
  mkdir -p target/alone
  cp Cargo.lock target/alone/
  cat >target/alone/Cargo.toml <<'TOML'
[workspace]
[package]
name = "alone"
edition = "2024"
[[bin]]
name = "alone"
path = "../../examples/auditory_icons.rs"
[profile.dev.package.knockabout-engine]
opt-level = 1
[dependencies]
hound = "3.5"
knockabout = { path = "../..", default-features = false }
TOML
  RUSTFLAGS="-D warnings" cargo run --quiet --manifest-path target/alone/Cargo.toml -- target/icons.wav
}

# Hosts get the build that the tests ran on. A release build would take a third as long again.
bundle_the_test_build() {
  local library=target/debug/deps/libknockabout.so
  local contents
  contents=target/debug/bundled/Knockabout.vst3/Contents/$(uname -m)-linux
  cargo build --quiet --bins --tests
  mkdir -p "$contents"
  cp "$library" "$contents/Knockabout.so"
  cp "$library" target/debug/bundled/Knockabout.clap
}

# The archive is unpacked and used away from the project.
package_works() {
  local away
  away=$(mktemp -d)
  target/debug/xtask package --from target/debug
  tar -xf target/debug/knockabout-*.tar.gz --strip-components 1 -C "$away"
  (cd "$away" && ./knockabout render --preset "Wine bottle smash" -o smash.wav)
  /usr/bin/python3 tests/checks/library.py "$away/library/index.html"
  grep -q "SIL OPEN FONT LICENSE" "$away/THIRD-PARTY.txt"
  XDG_CACHE_HOME=$away LD_LIBRARY_PATH=/usr/lib/ardour7 /usr/lib/ardour7/ardour-vst3-scanner "$away/Knockabout.vst3"
  grep -rq 'name="Knockabout".*category="Instrument' "$away/ardour7"
  grep -rq 'name="Knockabout FX".*category="Fx' "$away/ardour7"
  rm -r "$away"
}

# On a busy machine Ardour 7.3 may crash after an export, even with no plugin. Only that is tried again.
exports_in_ardour() {
  local said
  for _ in 1 2 3 4 5; do
    said=$("$shared/tools/ardour/check" "$1" 2>&1) && { echo "$said"; return; }
    grep -q "^FAIL" <<<"$said" && break
  done
  echo "$said"
  return 1
}

lint_python() {
  target/python/bin/ruff check --quiet --no-cache
  target/python/bin/ruff format --quiet --no-cache --check
}

lint_workflows() {
  PATH=$PWD/target/actionlint/bin:$PATH actionlint .github/workflows/*.yml
}

# JUCE needs a window manager even to restore a state.
on_a_desktop() {
  timeout 900 xvfb-run --auto-servernum --server-args "-screen 0 1920x1200x24" \
    sh -c 'openbox & sleep 2; exec "$@"' - "$shared/tools/run" "$@"
}

on_a_bare_display() {
  timeout 600 xvfb-run --auto-servernum --server-args "-screen 0 2200x800x24" "$@"
}

# Mesa finds no driver in an empty folder. Each format must say why it has no editor.
no_editor_without_opengl() {
  local said
  said=$(LIBGL_DRIVERS_PATH=/var/empty on_a_bare_display target/debug/xtask window --without-opengl --from target/debug 2>&1) ||
    { echo "$said"; return 1; }
  grep "^CLAP log: .*no editor here.*OpenGL" <<<"$said"
  grep "^Knockabout has no editor here.*OpenGL" <<<"$said"
}

standalone_opens() {
  cargo clippy --quiet --bins --features standalone -- -D warnings
  cargo build --quiet --bin knockabout-standalone --features standalone \
    --config profile.dev.package.knockabout-plugin.opt-level=0
  on_a_bare_display bash -c 'target/debug/knockabout-standalone --backend dummy &
    xdotool search --sync --onlyvisible --name Knockabout >/dev/null && sleep 3 && kill $!'
}
