//! Works the editors of the built CLAP and VST3 with real mouse and key events, while their audio runs.

mod terms;

#[cfg_attr(target_os = "linux", path = "x11.rs")]
#[cfg_attr(windows, path = "win32.rs")]
mod desktop;

use crate::demo;
use anyhow::{Result, ensure};
use std::path::Path;
use terms::Input;
use xtask::{Clap, Event, Format, Host, Opening, Playing, Told, Vst3};

/// The editor's usual size, in which the places below lie.
const SIZE: [u16; 2] = [1100, 720];
const SPEED_KNOB: [i32; 2] = [993, 613];
const BODY: [i32; 2] = [250, 200];
const AUDITION: [i32; 2] = [1040, 23];
const SHAPE_TAB: [i32; 2] = [200, 23];
const TABLE_PAGE: [i32; 2] = [45, 90];
const FIRST_CELL: [i32; 2] = [815, 92];
const FIND_TAB: [i32; 2] = [140, 23];
const FIRST_FOUND: [i32; 2] = [500, 97];
const CORNER: [i32; 2] = [1094, 714];

/// The host, its audio, and its window.
type Check = fn(&mut Host, &Playing, usize) -> Result<()>;

const CHECKS: [(&str, Check); 9] = [
    ("50 openings during automation leave nothing behind", openings),
    ("a drag of Speed is one move", drag),
    ("a preset is read by the host, and moves no knob", browse),
    ("a click on the body wakes the plugin and is heard", strike),
    ("closing ends an audition", audition),
    ("hiding lets the plugin sleep, and keeps the editor as it was", hiding),
    ("typed keys edit the table and mark the project, and Space is passed on", typing),
    ("keys that the host offers are taken by a text field alone", offered_keys),
    ("the corner resizes it", corner),
];

pub fn run(target: &Path) -> Result<()> {
    #[cfg(windows)]
    if let scale @ 1.01.. = desktop::scale() {
        return Format::BOTH.into_iter().try_for_each(|format| scaled(format, target, scale));
    }
    let window = |x| desktop::window(x, SIZE);
    let (left, right, mut failures) = (window(0)?, window(SIZE[0] as i16)?, 0);
    for format in Format::BOTH {
        orders(format, target, left)?;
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
                // A check that a format has no use for takes less time than a block.
                other.idle(200)?;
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

/// On a display with no OpenGL, neither format offers an editor, and both still play.
pub fn run_without_opengl(target: &Path) -> Result<()> {
    let window = desktop::window(0, SIZE)?;
    for format in Format::BOTH {
        let mut host = demo::host_of(format, target)?;
        let refusal = host.open_editor(window, Opening::USUAL).err().map(|it| it.to_string());
        let refused = refusal.as_deref() == Some("the plugin has no editor");
        ensure!(refused, "{format:?}: opening the editor gave {refusal:?}");
        let note = host.play(&[(0, Event::NoteOn(60, 1.0))], 4096, 512)?;
        ensure!(note[0].iter().any(|sample| sample.abs() > 0.01), "{format:?}: it is silent");
        println!("ok: {format:?}: it offers no editor, and plays");
    }
    Ok(())
}

/// The other checks' places are for a display that is not scaled.
#[cfg(windows)]
fn scaled(format: Format, target: &Path, scale: f32) -> Result<()> {
    let (mut host, size) =
        (demo::host_of(format, target)?, SIZE.map(|side| scale * f32::from(side)));
    open(&mut host, desktop::window(0, size.map(|side| side as u16))?)?;
    let told = host.ledger.take();
    ensure!(
        told.contains(&Told::Resize(size.map(|side| side as u32))),
        "the host was told {told:?}"
    );
    for place in [SHAPE_TAB, TABLE_PAGE, FIRST_CELL] {
        click(&mut host, place.map(|pixels| (scale * pixels as f32) as i32))?;
    }
    write(&mut host, "321.5")?;
    write(&mut host, "\n")?;
    holds_typed_row(&mut host)?;
    println!("ok: {format:?}: on a display scaled by {scale} it is {size:?}, and clicks land true");
    Ok(())
}

fn like_qtractor(host: &mut Host, playing: &Playing, window: usize) -> Result<()> {
    open(host, window)?;
    pull(host, SPEED_KNOB, [0, -50])?;
    let told = host.ledger.take();
    let only_moves = told.iter().all(|told| matches!(told, Told::Move(..)));
    ensure!(only_moves && !told.is_empty(), "the host was told {told:?}");
    host.close_editor();
    typing(host, playing, window)
}

fn openings(host: &mut Host, playing: &Playing, window: usize) -> Result<()> {
    playing.sweep(Some(host.parameter("Speed")?.id));
    let mut counts = Vec::new();
    for round in 0..50 {
        host.open_editor(window, Opening::USUAL)?;
        // Some close before the first frame, and some in the middle of a preview.
        host.idle(round % 5 * 50)?;
        host.close_editor();
        counts.push(desktop::held()?);
    }
    let gained = counts.iter().map(|count| count.saturating_sub(counts[0])).max().unwrap_or(0);
    let handlers = host.plugin().map_or(0, |plugin: &mut Vst3| plugin.registered());
    ensure!(
        gained + handlers == 0,
        "{gained} of the system's things and {handlers} handlers are left"
    );
    Ok(())
}

fn drag(host: &mut Host, _: &Playing, window: usize) -> Result<()> {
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

fn browse(host: &mut Host, _: &Playing, window: usize) -> Result<()> {
    open(host, window)?;
    let before = host.parameters()?;
    click(host, FIND_TAB)?;
    click(host, FIRST_FOUND)?;
    host.idle(1000)?;
    let told = host.ledger.take();
    let no_moves = told.iter().all(|told| matches!(told, Told::Reread | Told::Dirty));
    ensure!(no_moves && told.contains(&Told::Reread), "the host was told {told:?}");
    ensure!(host.parameters()? != before, "the values are as they were");
    Ok(())
}

fn strike(host: &mut Host, playing: &Playing, window: usize) -> Result<()> {
    host.idle(100)?;
    ensure!(playing.is_asleep() || host.format == Format::Vst3, "it does not sleep");
    open(host, window)?;
    ensure!(playing.take_peak() == 0.0, "it sounded before it was struck");
    click(host, SHAPE_TAB)?;
    click(host, BODY)?;
    let level = playing.take_peak();
    ensure!(level > 0.02, "it peaks at {level}");
    Ok(())
}

fn audition(host: &mut Host, playing: &Playing, window: usize) -> Result<()> {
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

fn hiding(host: &mut Host, playing: &Playing, window: usize) -> Result<()> {
    let show = |host: &mut Host, shown| host.plugin().map(|it: &mut Clap| it.set_shown(shown));
    // VST3 has no way to hide one.
    if host.format == Format::Vst3 {
        return Ok(());
    }
    open(host, window)?;
    click(host, SHAPE_TAB)?;
    click(host, TABLE_PAGE)?;
    let before = desktop::child(window)?;
    show(host, false).transpose()?;
    host.idle(500)?;
    let hidden = desktop::child(window)?;
    ensure!(hidden.id == before.id && !hidden.is_shown, "{before:?} became {hidden:?}");
    ensure!(playing.is_asleep(), "it does not sleep");
    show(host, true).transpose()?;
    host.idle(500)?;
    ensure!(desktop::child(window)? == before, "it is not shown as it was");
    click(host, FIRST_CELL)?;
    write(host, "321.5")?;
    write(host, "\n")?;
    holds_typed_row(host)
}

fn typing(host: &mut Host, _: &Playing, window: usize) -> Result<()> {
    open_a_cell(host, window)?;
    write(host, "321.5")?;
    write(host, "\n")?;
    holds_typed_row(host)?;
    write(host, " ")?;
    let told = host.ledger.take();
    ensure!(told.contains(&Told::Dirty), "the project is not marked");
    // On X11, Ardour's transport shows this.
    let keys: Vec<_> = told.into_iter().filter(|told| matches!(told, Told::Key(_))).collect();
    ensure!(!cfg!(windows) || keys == [Told::Key(b' ')], "the host was given {keys:?}");
    Ok(())
}

fn offered_keys(host: &mut Host, _: &Playing, window: usize) -> Result<()> {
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

/// In every order of opening, the editor fills its frame and fits the screen.
fn orders(format: Format, target: &Path, window: usize) -> Result<()> {
    const SCALE: f64 = 1.5;
    let [width, height] = SIZE.map(|side| (SCALE * f64::from(side)) as u32);
    let screen = desktop::screen_height()?;
    // VST3 asks only that the frame comes before the window. In CLAP it is always there.
    let first = usize::from(format == Format::Clap);
    let places: Vec<_> =
        (first..3).flat_map(|one| (first..4).map(move |other| (one, other))).collect();
    for &(measure, scale) in &places {
        let mut steps = vec![Opening::Frame, Opening::Attach];
        steps.insert(measure, Opening::Measure);
        steps.insert(scale, Opening::Scale(SCALE));
        // A new instance knows nothing of the scale or the screen.
        let mut host = demo::host_of(format, target)?;
        host.open_editor(window, &steps)?;
        host.idle(400)?;
        let (frame, editor) = (host.ledger.frame(), desktop::child(window)?.size);
        let fits = editor[1] == height || (screen * 3 / 4..screen).contains(&editor[1]);
        ensure!(
            frame == editor && editor[0] == width && editor[1] < screen && fits,
            "after {steps:?} the frame is {frame:?} and the editor {editor:?}"
        );
    }
    println!(
        "ok: {format:?}: in {} orders of opening, it fills its frame and fits the screen",
        places.len()
    );
    Ok(())
}

fn corner(host: &mut Host, _: &Playing, window: usize) -> Result<()> {
    open(host, window)?;
    pull(host, CORNER, [-100, -60])?;
    let told = host.ledger.take();
    ensure!(told.last() == Some(&Told::Resize([1000, 660])), "the host was told {told:?}");
    Ok(())
}

fn open(host: &mut Host, window: usize) -> Result<()> {
    host.open_editor(window, Opening::USUAL)?;
    host.idle(1500)
}

fn open_a_cell(host: &mut Host, window: usize) -> Result<()> {
    open(host, window)?;
    click(host, SHAPE_TAB)?;
    click(host, TABLE_PAGE)?;
    click(host, FIRST_CELL)?;
    write(host, "\n")
}

fn holds_typed_row(host: &mut Host) -> Result<()> {
    let held = String::from_utf8_lossy(&host.save()?).contains("[321.5, ");
    ensure!(held, "the typed row is not in the project");
    Ok(())
}

fn click(host: &mut Host, place: [i32; 2]) -> Result<()> {
    perform(host, [Input::Point(place), Input::Press, Input::Release])
}

fn pull(host: &mut Host, from: [i32; 2], by: [i32; 2]) -> Result<()> {
    let point = |quarters| Input::Point([0, 1].map(|it| from[it] + by[it] * quarters / 4));
    perform(host, [point(0), Input::Press, point(1), point(2), point(4), Input::Release])
}

fn write(host: &mut Host, text: &str) -> Result<()> {
    perform(host, text.chars().map(Input::Key))
}

fn perform(host: &mut Host, inputs: impl IntoIterator<Item = Input>) -> Result<()> {
    for input in inputs {
        desktop::send(input)?;
        // A fault is kept, and reported once the buttons are up.
        let _ = host.idle(if matches!(input, Input::Point(_)) { 300 } else { 100 });
    }
    host.idle(700)
}
