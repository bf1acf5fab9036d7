"""host.py BUNDLE.vst3 FOLDER: shows the editor in DawDreamer until it is closed, and saves its state.

Under Wine on a virtual display an OpenGL child window is black, though it works. So each frame is read
back before it is shown, and kept in the folder with the editor's place on the screen.
"""

import ctypes
import os
import struct
import sys
from ctypes import byref, c_int, c_size_t, c_uint32, c_void_p, windll, wintypes
from pathlib import Path

import dawdreamer
import numpy as np

SWAP = ctypes.WINFUNCTYPE(c_int, c_void_p)
GL_RGBA, GL_UNSIGNED_BYTE, PAGE_READWRITE = 0x1908, 0x1401, 4


def keep_frame(device: int, folder: Path) -> None:
    windll.user32.WindowFromDC.restype = c_void_p
    window, area = c_void_p(windll.user32.WindowFromDC(c_void_p(device))), wintypes.RECT()
    windll.user32.GetWindowRect(window, byref(area))
    width, height = area.right - area.left, area.bottom - area.top
    pixels = np.zeros((height, width, 4), np.uint8)
    place = c_void_p(pixels.ctypes.data)
    windll.opengl32.glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, place)
    head = f"P6\n# {area.left} {area.top}\n{width} {height}\n255\n".encode()
    (folder / "next.ppm").write_bytes(head + pixels[::-1, :, :3].tobytes())
    os.replace(folder / "next.ppm", folder / "editor.ppm")


def divert(library: Path, old: int, new: int) -> None:
    """Makes a loaded library call another function in the place of one that it imports."""
    base = ctypes.WinDLL(str(library))._handle
    head = ctypes.string_at(base, 1024)
    [header] = struct.unpack_from("<I", head, 0x3C)
    # The thirteenth directory of a 64-bit image is its table of imported addresses.
    start, size = struct.unpack_from("<II", head, header + 136 + 12 * 8)
    table = (c_size_t * (size // 8)).from_address(base + start)
    windll.kernel32.VirtualProtect(table, c_size_t(size), PAGE_READWRITE, byref(c_uint32()))
    table[list(table).index(old)] = new


def main(bundle: Path, folder: Path) -> None:
    @SWAP
    def swap(device: int) -> int:
        keep_frame(device, folder)
        return windll.gdi32.SwapBuffers(c_void_p(device))

    addresses = (ctypes.cast(own, c_void_p).value for own in [windll.gdi32.SwapBuffers, swap])
    divert(bundle / "Contents/x86_64-win/Knockabout.vst3", *addresses)
    engine = dawdreamer.RenderEngine(48000, 512)
    plugin = engine.make_plugin_processor("track", str(bundle))
    plugin.open_editor()
    plugin.save_state(str(folder / "state"))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
