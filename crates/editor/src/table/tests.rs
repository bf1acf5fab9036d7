use super::{cells::Column, operations::*, *};
use engine::params::Control;
use preset::Preset;

fn draft(text: &str) -> (Preset, Draft) {
    let sound: Preset = format!("format = 1\n{text}").parse().unwrap();
    let draft = Draft::new(sound.body(), sound.values, |_| false);
    (sound, draft)
}

#[test]
fn each_operation_does_what_it_says_to_the_selection_alone() {
    let after = |operation: Operation, amount: f32| {
        let (_, mut draft) = draft("[table]\npartials = [[50, 4, 0], [225, 2, -12], [900, 1, 0]]");
        draft.select(|index, _| index > 0);
        operation.apply(&mut draft, amount);
        draft.finish().unwrap();
        let round = |value: f32| (value * 10.0).round() / 10.0;
        let rows: Vec<_> = draft
            .entries
            .iter()
            .map(|e| [e.line.hz, e.line.t60, e.line.gain_db].map(round))
            .collect();
        assert_eq!(rows[0], [50.0, 4.0, 0.0]);
        rows[1..].to_vec()
    };
    assert_eq!(after(Operation::Transpose, 12.0), [[450.0, 2.0, -12.0], [1800.0, 1.0, 0.0]]);
    assert_eq!(after(Operation::Stretch, 150.0), [[225.0, 2.0, -12.0], [1800.0, 1.0, 0.0]]);
    assert_eq!(after(Operation::Tilt, -3.0), [[225.0, 2.0, -12.0], [900.0, 1.0, -6.0]]);
    assert_eq!(after(Operation::Decay, 50.0), [[225.0, 1.0, -12.0], [900.0, 0.5, 0.0]]);
    assert_eq!(after(Operation::Snap, 100.0), [[220.0, 2.0, -12.0], [880.0, 1.0, 0.0]]);
    assert_eq!(after(Operation::Keep, 1.0), [[900.0, 1.0, 0.0]]);
    let scattered = after(Operation::Scatter, 100.0)[1][0];
    assert!(scattered != 900.0 && (849.0..954.0).contains(&scattered));
}

#[test]
fn a_shape_turned_into_a_table_is_heard_the_same_at_every_position() {
    let (shape, draft) = draft("shape = 'plate'\nsize = 0.7\ndamping = 0.3\nmaterial = 'glass'");
    let mut table = shape.clone();
    draft.write_to(&mut table);
    let table: Preset = table.to_string().parse().unwrap();
    for position in [0.15, 0.4, 0.93] {
        let mut values = shape.values;
        values[Control::Position] = position;
        let (before, after) = (shape.body().lines(&values), table.body().lines(&values));
        assert_eq!(before.len(), after.len());
        for (a, b) in before.iter().zip(after) {
            let amplitude = |line: &Line| 10f32.powf(line.gain_db / 20.0);
            assert!(a.hz == b.hz && (a.t60 / b.t60 - 1.0).abs() < 1e-3, "{a:?} {b:?}");
            assert!((amplitude(a) - amplitude(&b)).abs() < 0.003, "{a:?} {b:?}");
        }
    }
    assert_eq!(table.body().scaling.volume, shape.body().scaling.volume);
}

#[test]
fn solo_mutes_the_others_and_then_brings_them_back() {
    let (_, mut draft) = draft("[table]\npartials = [[50, 4, 0], [225, 2, -12], [900, 1, 0]]");
    let muted =
        |draft: &Draft| draft.entries.iter().map(|entry| entry.line.muted).collect::<Vec<_>>();
    draft.select(|index, _| index == 1);
    solo(&mut draft);
    assert_eq!(muted(&draft), [true, false, true]);
    solo(&mut draft);
    mute(&mut draft);
    assert_eq!(muted(&draft), [false, true, false]);
}

#[test]
fn cells_take_units_and_notes() {
    let line = Line { index: None, hz: 446.0, t60: 0.5, gain_db: -3.0, muted: false };
    assert_eq!(Column::Note.show(&line, 100.0), "A4 +23");
    let read = |column: Column, text| column.read(text, line, 100.0);
    assert_eq!(read(Column::Frequency, "1,2 kHz").unwrap().hz, 1200.0);
    assert!((read(Column::Note, "Bb3 -100").unwrap().hz - 220.0).abs() < 0.01);
    assert_eq!(read(Column::Ratio, "2.5").unwrap().hz, 250.0);
    assert_eq!(read(Column::Ring, "120 ms").unwrap().t60, 0.12);
    assert_eq!(read(Column::Gain, "−6 dB").unwrap().gain_db, -6.0);
    assert!(read(Column::Ring, "0").unwrap_err().to_string().contains("out of range"));
    assert!(read(Column::Note, "é").unwrap_err().to_string().contains("A4"));
}
