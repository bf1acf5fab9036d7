//! What the fuzzer does with its bytes. Each reader must refuse them or give something that plays.

use engine::{
    error::{Error, Result},
    params::{Control, Curve, Mode},
};
use instrument::Engine;
use preset::Preset;
use std::{
    io::Write,
    sync::atomic::{AtomicI32, Ordering::Relaxed},
};
use studio::{
    export::{self, Recipe, Take},
    import::{
        audio::Recording,
        cues::CueList,
        curves::{CurveReader, Options},
        mesh, midi, tables,
    },
    solve::Form,
};

/// Gives `bytes` to the reader of this name, and says whether it took them. `None` means that they
/// are another reader's.
pub fn feed(reader: &str, bytes: &[u8]) -> Option<bool> {
    let table = |format: &str| {
        tables::format_name(bytes).filter(|name| name.contains(format)).map(|_| table(bytes))
    };
    let result = match reader {
        "csv" => table("CSV")?,
        "jass" => table("JASS")?,
        "cnmat" => table("CNMAT")?,
        "klank" => table("Klank")?,
        "threedworld" => table("ThreeDWorld")?,
        "obj" | "stl" | "ply" | "gltf" => {
            mesh::format_name(bytes).filter(|name| name.eq_ignore_ascii_case(reader))?;
            model(bytes)
        }
        "preset" => preset(bytes),
        "value" => value(str::from_utf8(bytes).ok()?),
        "cues" => cues(bytes),
        "curve" => curve(bytes),
        "midi" => midi::read(bytes).and_then(|cues| {
            begin(
                &Take { recipe: Recipe { midi: Some(cues), ..<_>::default() }, ..<_>::default() },
                bytes,
            )
        }),
        "wav" => recording(matches!(bytes.first(), Some(b'R' | b'r')).then_some(bytes)?),
        "coded" => {
            // A decoder's panic is caught and becomes an error. One that is not caught still counts.
            #[cfg(fuzzing)]
            std::panic::set_hook(Box::new(|_| {}));
            recording(Some(bytes).filter(|bytes| !matches!(bytes.first(), Some(b'R' | b'r')))?)
        }
        "take" => export::stored(file(bytes).path())?.and_then(|take| begin(&take, bytes)),
        "state" => knockabout_plugin::restored(bytes).map(play),
        _ => panic!("there is no reader {reader}"),
    };
    Some(result.inspect_err(|error| assert!(!error.to_string().contains('\n'))).is_ok())
}

/// Playing is far slower than reading, so only some inputs are played.
fn is_played(bytes: &[u8]) -> bool {
    cfg!(test) || bytes.len().is_multiple_of(8)
}

fn file(bytes: &[u8]) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    file.write_all(bytes).expect("it has room");
    file
}

fn play(mut engine: Engine) {
    let (mut left, mut right) = ([0.0; 192], [0.0; 192]);
    engine.note_on(60, 1.0);
    engine.process(&mut left, &mut right);
    assert!(left.iter().chain(&right).all(|sample| sample.abs() <= 1.0));
}

/// What is saved must open again, as the same text.
fn keep(preset: &Preset, bytes: &[u8]) -> Result<()> {
    let text = preset.to_string();
    let again = Preset::read_bytes(text.as_bytes()).expect("a saved preset opens");
    assert_eq!(again.to_string(), text);
    if is_played(bytes) {
        play(Engine::new(preset, 22_050.0)?);
    }
    Ok(())
}

fn table(bytes: &[u8]) -> Result<()> {
    keep(&tables::read(bytes, (bytes.len() % 2 == 1).then_some(2.0))?.into_preset(), bytes)
}

fn preset(bytes: &[u8]) -> Result<()> {
    keep(&Preset::read_bytes(bytes)?, bytes)
}

/// A solve takes seconds, so the model is only mended and filled.
fn model(bytes: &[u8]) -> Result<()> {
    let surface = mesh::Model::read(bytes, "no such folder/model".as_ref())?.surface;
    let wall = |_| (bytes.len() % 2 == 1 || cfg!(test)).then_some(0.05);
    let form = Form::of(surface, &wall, &|_| Ok(()))?;
    if is_played(bytes) { form.fill().map(drop) } else { Ok(()) }
}

fn value(text: &str) -> Result<()> {
    for &control in Control::EVERY {
        if let Ok(value) = control.parse(text) {
            assert!(control.range().contains(&value));
        }
    }
    let _ = CurveReader::default().start_at(text);
    let mut sound = Preset::default();
    Control::UNHOSTED.iter().for_each(|&control| drop(sound.set(control, text)));
    sound.values[Control::Mode] = (text.len() % Mode::ALL.len()) as f32;
    if text.lines().try_for_each(|line| sound.gesture_mut().set(line)).is_ok() {
        return keep(&sound, text.as_bytes());
    }
    text.parse::<Curve>().map(|curve| assert!(curve.at(1.0).is_finite()))
}

fn recording(bytes: &[u8]) -> Result<()> {
    let recording = Recording::open(file(bytes).path(), &|| true)?;
    assert!(recording.samples.iter().all(|sample| sample.is_finite()));
    Ok(())
}

fn cues(bytes: &[u8]) -> Result<()> {
    let list = CueList::open(file(bytes).path(), Some(29.97), None)?;
    assert!(list.cues.iter().all(|cue| cue.time >= 0.0 && cue.take.check().is_ok()));
    Ok(())
}

fn curve(bytes: &[u8]) -> Result<()> {
    // The length chooses the options, so that the fuzzer can reach each.
    let is = |bit: usize| bytes.len() >> bit & 1 == 1 || cfg!(test);
    let pick = is(3).then(|| "1".into());
    let mut reader = CurveReader::new(Options {
        fps: is(1).then_some(29.97),
        scale: is(2).then_some(0.01),
        pick,
        relative: false,
    });
    for curve in reader.read_bytes(bytes, (bytes.len() % 2 == 1).then_some(Control::Speed))? {
        assert!(curve.at(0.5 * curve.last().time).is_finite());
    }
    Ok(())
}

/// Renders a take as far as its first few samples.
fn begin(take: &Take, bytes: &[u8]) -> Result<()> {
    take.check()?;
    let left = AtomicI32::new(if is_played(bytes) { 200 } else { return Ok(()) });
    let spend = |count: i32| match left.fetch_sub(count, Relaxed) {
        1.. => Ok(()),
        _ => Err(Error::new("enough")),
    };
    let _ = take.render(take.recipe.section, &|_| spend(150), &mut |frame| {
        assert!(frame.iter().all(|sample| sample.abs() <= 1.0));
        spend(1)
    });
    Ok(())
}
