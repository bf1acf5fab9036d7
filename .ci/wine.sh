# A Windows of its own for .ci/cross, under Wine.

windows_python=$CARGO_TARGET_DIR/python/python.exe

start_wine() {
  # An NSIS installer is a 32-bit program.
  dpkg --print-foreign-architectures | grep -q i386 || as_root dpkg --add-architecture i386
  install wine wine64 wine32:i386 gcc-mingw-w64-x86-64-win32 nsis
  export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all LANG=C.UTF-8
  # Without this, Wine offers to download what it lacks.
  export WINEDLLOVERRIDES="mscoree,mshtml=;winemenubuilder.exe="
  export WINEPATH="Z:${windows_python%/*}/Library/bin"
  mkdir -p "$WINEPREFIX"
  # Wine's services would otherwise start with some program, and keep its output open.
  wineserver --persistent=600 || true
  wineboot --init >/dev/null 2>&1
  # Documents, Music and the like are links to the real home.
  find "$WINEPREFIX/drive_c/users" -type l -exec sh -c 'rm "$0" && mkdir "$0"' {} \;
  # Rust's random numbers come from a library that Wine 8 lacks.
  local random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [ -f "$random" ] || x86_64-w64-mingw32-gcc -shared -x c -o "$random" - -ladvapi32 <<'C'
#include <windows.h>
BOOLEAN WINAPI SystemFunction036(void *bytes, ULONG count);
__declspec(dllexport) BOOL WINAPI ProcessPrng(void *bytes, SIZE_T count) { return SystemFunction036(bytes, count); }
C
}

install_windows_python() {
  install imagemagick wmctrl x11-utils fonts-droid-fallback "${display_packages[@]}"
  cp /usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf "$WINEPREFIX/drive_c/windows/Fonts"
  local home=${windows_python%/*}
  [ -f "$windows_python" ] || micromamba create -q -y -p "$home" --platform win-64 -c conda-forge python=3.11
  [ -d "$home/Lib/site-packages/tkinterdnd2" ] ||
    pip_into "$home/Lib/site-packages" --platform win_amd64 --python-version 3.11 --only-binary=:all: \
      dawdreamer pedalboard 'numpy<2' scipy mido soundfile tkinterdnd2
}

# Wine keeps to the display that it first met, so it is started anew. Python there needs pipes.
with_a_display() {
  wineserver --kill || true
  timeout 1200 xvfb-run --auto-servernum --server-args "-screen 0 2400x1400x24" \
    bash -c 'openbox 2>/dev/null & sleep 2; wineserver --persistent=60; wineboot >/dev/null 2>&1
      set -o pipefail; : | "$@" 2>&1 | cat; status=$?; wineserver --kill; exit $status' - "$@"
}
