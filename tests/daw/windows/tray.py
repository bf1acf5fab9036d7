"""tray.py FILE LIST: a window that offers the file, and adds the path of each that it takes to the list."""

import sys
import tkinter
from pathlib import Path

from tkinterdnd2 import COPY, DND_FILES, TkinterDnD


def main(offered: Path, taken: Path) -> None:
    def take(event: TkinterDnD.DnDEvent) -> str:
        with taken.open("a", encoding="utf-8") as file:
            file.writelines(f"{path}\n" for path in window.tk.splitlist(event.data))
        return COPY

    window = TkinterDnD.Tk()
    window.title("Tray")
    window.geometry("200x100+2150+1200")
    handle = tkinter.Label(window, text=offered.name)
    handle.pack(fill="both", expand=True)
    handle.drag_source_register(1, DND_FILES)
    handle.dnd_bind("<<DragInitCmd>>", lambda _: (COPY, DND_FILES, (offered.as_posix(),)))
    handle.drop_target_register(DND_FILES)
    handle.dnd_bind("<<Drop>>", take)
    window.mainloop()


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
