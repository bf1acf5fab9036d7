"""offer.py FILE: a GTK window from which the file can be dragged, as from a file manager."""

import sys
from pathlib import Path

import gi

gi.require_versions({"Gdk": "3.0", "Gtk": "3.0"})
from gi.repository import Gdk, Gtk


def main(path: Path) -> None:
    window, handle = Gtk.Window(title="Offer"), Gtk.Button(label=path.name)
    handle.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
    handle.drag_source_add_uri_targets()
    handle.connect("drag-data-get", lambda _, __, data, *___: data.set_uris([path.as_uri()]))
    window.add(handle)
    window.set_default_size(200, 100)
    window.move(1300, 100)
    window.show_all()
    Gtk.main()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
