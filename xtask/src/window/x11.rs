//! An X11 display, worked with xdotool.

use super::terms::{Child, Input};
use anyhow::{Context, Result, ensure};
use std::process::Command;
use x11rb::{
    connection::Connection,
    protocol::xproto::{ConnectionExt, CreateWindowAux, MapState, WindowClass},
};

/// A bare window at the top of the screen, which lasts as long as the program.
pub fn window(x: i16, [width, height]: [u16; 2]) -> Result<usize> {
    let (display, screen) =
        x11rb::connect(None).context("there is no X11 display; try xvfb-run")?;
    let display = Box::leak(Box::new(display));
    let (id, root) = (display.generate_id()?, display.setup().roots[screen].root);
    let (bare, class) = (CreateWindowAux::new().override_redirect(1), WindowClass::INPUT_OUTPUT);
    display.create_window(0, id, root, x, 0, width, height, 0, class, 0, &bare)?;
    display.map_window(id)?.check()?;
    Ok(id as usize)
}

pub fn screen_height() -> Result<u32> {
    let (display, screen) = x11rb::connect(None)?;
    Ok(display.setup().roots[screen].height_in_pixels.into())
}

/// The window inside this one.
pub fn child(parent: usize) -> Result<Child> {
    let (display, _) = x11rb::connect(None)?;
    let children = display.query_tree(parent as u32)?.reply()?.children;
    let &id = children.first().context("the editor has no window")?;
    let shape = display.get_geometry(id)?.reply()?;
    let is_shown = display.get_window_attributes(id)?.reply()?.map_state == MapState::VIEWABLE;
    Ok(Child { id: id as usize, size: [shape.width, shape.height].map(u32::from), is_shown })
}

pub fn send(input: Input) -> Result<()> {
    let words = match input {
        Input::Point([x, y]) => format!("mousemove {x} {y}"),
        Input::Press => "mousedown 1".into(),
        Input::Release => "mouseup 1".into(),
        Input::Key('\n') => "key Return".into(),
        Input::Key(letter) => format!("key {:#x}", u32::from(letter)),
    };
    let status = Command::new("xdotool").args(words.split(' ')).status();
    ensure!(status.context("xdotool is not installed")?.success(), "xdotool could not {words}");
    Ok(())
}

/// How many things of the system's the program holds: here, its descriptors.
pub fn held() -> Result<usize> {
    Ok(std::fs::read_dir("/proc/self/fd")?.count())
}
