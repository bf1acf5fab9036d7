//! Works the editors of the built CLAP and VST3 with real mouse and key events, while their audio runs.

use crate::demo;
use anyhow::{Context, Result, ensure};
use std::{path::Path, process::Command};
use x11rb::{
    connection::Connection,
    protocol::xproto::{ConnectionExt, CreateWindowAux, WindowClass},
};
use xtask::{Event, Format, Host, Playing, Told, Vst3};

/// The editor's usual size, in which the places below lie.
const SIZE: [u16; 2] = [1100, 720];
const SPEED_KNOB: [i32; 2] = [993, 533];
const BODY: [i32; 2] = [110, 200];
const AUDITION: [i32; 2] = [1040, 23];
const TABLE_TAB: [i32; 2] = [139, 23];
const FIRST_CELL: [i32; 2] = [815, 92];
const CORNER: [i32; 2] = [1094, 714];

/// The host, its audio, and its window.
type Check = fn(&mut Host, &Playing, u32) -> Result<()>;

const CHECKS: [(&str, Check); 7] = [
    ("50 openings during automation leave nothing behind", openings),
    ("a drag of Speed is one move", drag),
    ("a click on the body wakes the plugin and is heard", strike),
    ("closing ends an audition", audition),
    ("typed keys edit the table and mark the project", typing),
    ("keys that the host offers are taken by a text field alone", offered_keys),
    ("a scale counts before there is a window, and the corner resizes it", sizes),
];

pub fn run(target: &Path) -> Result<()> {
    let (display, screen) =
        x11rb::connect(None).context("there is no X11 display; try xvfb-run")?;
    let window = |x: i16| {
        let (id, root) = (display.generate_id()?, display.setup().roots[screen].root);
        let (bare, class) =
            (CreateWindowAux::new().override_redirect(1), WindowClass::INPUT_OUTPUT);
        display.create_window(0, id, root, x, 0, SIZE[0], SIZE[1], 0, class, 0, &bare)?;
        display.map_window(id)?.check()?;
        anyhow::Ok(id)
    };
    let (left, right, mut failures) = (window(0)?, window(SIZE[0] as i16)?, 0);
    for format in Format::BOTH {
        let mut other = demo::host_of(format, target)?;
        other.play(&[(0, Event::Set("Mode", "roll")), (0, Event::NoteOn(60, 1.0))], 64, 64)?;
        other.while_playing(|other, rolling| {
            open(other, right)?;
            for (name, check) in CHECKS {
                let mut host = demo::host_of(format, target)?;
                match host.while_playing(|host, playing| check(host, playing, left)) {
                    Ok(()) => println!("ok: {format:?}: {name}"),
                    Err(cause) => {
                        println!("FAILED: {format:?}: {name}: {cause}");
                        failures += 1;
                    }
                }
                let level = rolling.take_peak();
                ensure!(level > 0.01 && level <= 1.0, "another instance's roll peaks at {level}");
            }
            Ok(())
        })?;
    }
    ensure!(failures == 0, "{failures} checks failed");
    let mut host = Host::open_like_qtractor(&target.join("bundled"))?;
    host.activate(demo::RATE as f64)?;
    host.while_playing(|host, playing| like_qtractor(host, playing, left))?;
    println!("ok: a host like Qtractor is told of every move and of an edit");
    Ok(())
}

fn like_qtractor(host: &mut Host, playing: &Playing, window: u32) -> Result<()> {
    open(host, window)?;
    pull(host, SPEED_KNOB, [0, -50])?;
    let told = host.ledger.take();
    let only_moves = told.iter().all(|told| matches!(told, Told::Move(..)));
    ensure!(only_moves && !told.is_empty(), "the host was told {told:?}");
    host.close_editor();
    typing(host, playing, window)
}

fn openings(host: &mut Host, playing: &Playing, window: u32) -> Result<()> {
    let descriptors = || anyhow::Ok(std::fs::read_dir("/proc/self/fd")?.count());
    playing.sweep(Some(host.parameter("Speed")?.id));
    let mut counts = Vec::new();
    for round in 0..50 {
        host.open_editor(window, None)?;
        // Some close before the first frame, and some in the middle of a preview.
        host.idle(round % 5 * 50)?;
        host.close_editor();
        counts.push(descriptors()?);
    }
    let gained = counts.iter().map(|count| count.saturating_sub(counts[0])).max().unwrap_or(0);
    let handlers = host.plugin().map_or(0, |plugin: &mut Vst3| plugin.registered());
    ensure!(gained + handlers == 0, "{gained} descriptors and {handlers} handlers are left");
    Ok(())
}

fn drag(host: &mut Host, _: &Playing, window: u32) -> Result<()> {
    open(host, window)?;
    pull(host, SPEED_KNOB, [0, -50])?;
    let (speed, told) = (host.parameter("Speed")?, host.ledger.take());
    let is_move = |told: &Told| matches!(*told, Told::Move(id, _) if id == speed.id);
    let whole = matches!(&told[..], [Told::Begin(begun), moves @ .., Told::End(ended)]
        if [*begun, *ended] == [speed.id; 2] && !moves.is_empty() && moves.iter().all(is_move));
    ensure!(whole, "the host was told {told:?}");
    let turned = speed.text.trim_end_matches(" m/s").parse::<f32>()? > 2.0;
    ensure!(turned, "Speed is {}", speed.text);
    Ok(())
}

fn strike(host: &mut Host, playing: &Playing, window: u32) -> Result<()> {
    host.idle(100)?;
    ensure!(playing.is_asleep() || host.format == Format::Vst3, "it does not sleep");
    open(host, window)?;
    ensure!(playing.take_peak() == 0.0, "it sounded before it was struck");
    click(host, BODY)?;
    let level = playing.take_peak();
    ensure!(level > 0.02, "it peaks at {level}");
    Ok(())
}

fn audition(host: &mut Host, playing: &Playing, window: u32) -> Result<()> {
    host.load("format = 1\nmode = 'roll'\ndamping = 1")?;
    open(host, window)?;
    click(host, AUDITION)?;
    ensure!(playing.take_peak() > 0.005, "the audition is silent");
    host.close_editor();
    host.idle(1500)?;
    playing.take_peak();
    host.idle(200)?;
    ensure!(playing.take_peak() == 0.0, "it sounds on");
    ensure!(playing.is_asleep() || host.format == Format::Vst3, "it does not sleep");
    Ok(())
}

fn typing(host: &mut Host, _: &Playing, window: u32) -> Result<()> {
    open_a_cell(host, window)?;
    input(host, "key 3 2 1 period 5 sleep 0.5 key Return")?;
    holds_typed_row(host)?;
    ensure!(host.ledger.take().contains(&Told::Dirty), "the project is not marked");
    Ok(())
}

fn offered_keys(host: &mut Host, _: &Playing, window: u32) -> Result<()> {
    let offer = |host: &mut Host, letter| host.plugin().map(|it: &mut Vst3| it.offer_key(letter));
    // CLAP has no way to offer one.
    if host.format == Format::Clap {
        return Ok(());
    }
    open_a_cell(host, window)?;
    for letter in "321.5\n".chars() {
        ensure!(offer(host, letter) == Some(true), "{letter:?} was declined");
    }
    host.idle(1000)?;
    ensure!(offer(host, ' ') == Some(false), "Space was taken outside a text field");
    holds_typed_row(host)
}

fn sizes(host: &mut Host, _: &Playing, window: u32) -> Result<()> {
    let scaled = host.open_editor(window, Some(1.5))?;
    ensure!(scaled == [1650, 1080], "at a scale of 1.5 it is {scaled:?}");
    host.close_editor();
    host.open_editor(window, Some(1.0))?;
    host.idle(1000)?;
    pull(host, CORNER, [-100, -60])?;
    let told = host.ledger.take();
    ensure!(told.last() == Some(&Told::Resize([1000, 660])), "the host was told {told:?}");
    Ok(())
}

fn open(host: &mut Host, window: u32) -> Result<()> {
    host.open_editor(window, None)?;
    host.idle(1500)
}

fn open_a_cell(host: &mut Host, window: u32) -> Result<()> {
    open(host, window)?;
    click(host, TABLE_TAB)?;
    click(host, FIRST_CELL)?;
    input(host, "key Return")
}

fn holds_typed_row(host: &mut Host) -> Result<()> {
    let held = String::from_utf8_lossy(&host.save()?).contains("[321.5, ");
    ensure!(held, "the typed row is not in the project");
    Ok(())
}

fn point([x, y]: [i32; 2]) -> String {
    format!("mousemove {x} {y} sleep 0.3")
}

fn click(host: &mut Host, place: [i32; 2]) -> Result<()> {
    input(host, &format!("{} click 1", point(place)))
}

fn pull(host: &mut Host, from: [i32; 2], by: [i32; 2]) -> Result<()> {
    let way = [1, 2, 4].map(|quarters| point([0, 1].map(|it| from[it] + by[it] * quarters / 4)));
    input(host, &format!("{} mousedown 1 sleep 0.3 {} mouseup 1", point(from), way.join(" ")))
}

fn input(host: &mut Host, words: &str) -> Result<()> {
    let xdotool = Command::new("xdotool").args(words.split(' ')).spawn();
    let mut xdotool = xdotool.context("xdotool is not installed")?;
    while xdotool.try_wait()?.is_none() {
        // A fault is kept, and reported once the buttons are up.
        let _ = host.idle(20);
    }
    host.idle(700)
}
