//! Recordings as recorders, phones and editors leave them.

use crate::home::Home;
use std::f64::consts::TAU;

const RATE: u32 = 32_000;
const LENGTH: usize = 38_400;

/// Hz, T60 and decibels.
const PARTIALS: [[f64; 3]; 3] = [[750.0, 0.8, 0.0], [1250.0, 0.6, -4.0], [3300.0, 0.4, -6.0]];

/// A tap at `start` seconds, with each partial's phase moved by `twist` turns times its number.
fn tap(start: f64, twist: f64) -> impl Fn(f64) -> f64 + Copy {
    move |time| {
        let (age, ring) =
            (time - start, |t60: f64, db: f64, age: f64| 10f64.powf(db / 20.0 - 3.0 * age / t60));
        let partial = |(index, &[hz, t60, db]): (usize, &[f64; 3])| {
            ring(t60, db, age) * (TAU * (hz * age + twist * index as f64)).sin()
        };
        if age < 0.0 { 0.0 } else { 0.2 * PARTIALS.iter().enumerate().map(partial).sum::<f64>() }
    }
}

fn hiss(time: f64) -> f64 {
    ((time * 1e7).sin() * 43_758.5).fract()
}

fn samples(channels: &[&dyn Fn(f64) -> f64]) -> Vec<i16> {
    let frame = |index: usize| {
        channels
            .iter()
            .map(move |channel| (32_767.0 * channel(index as f64 / f64::from(RATE))) as i16)
    };
    (0..LENGTH).flat_map(frame).collect()
}

fn little(samples: &[i16]) -> Vec<u8> {
    samples.iter().flat_map(|sample| sample.to_le_bytes()).collect()
}

fn format(channels: u32) -> Vec<u8> {
    [1 | channels << 16, RATE, 2 * channels * RATE, (2 * channels) | 16 << 16]
        .map(u32::to_le_bytes)
        .concat()
}

/// With that `size` in its header, or else the true one.
fn wav(channels: &[&dyn Fn(f64) -> f64], size: Option<u32>) -> Vec<u8> {
    let data = little(&samples(channels));
    let size = size.unwrap_or(data.len() as u32).to_le_bytes();
    [
        b"RIFF",
        &size[..],
        b"WAVEfmt \x10\0\0\0",
        &format(channels.len() as u32),
        b"data",
        &size,
        &data,
    ]
    .concat()
}

/// It must be fitted with the tap's partials and no others that count. Gives what the command said.
#[track_caller]
fn assert_tap(file: &[u8]) -> String {
    let home = Home::new();
    home.write("a", file);
    let said = home.run("import a -o a.toml");
    let table = home.run("table --preset a.toml");
    let cells =
        |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    let mut rows: Vec<_> = table.lines().skip(1).map(cells).filter(|row| row[1] > 0.15).collect();
    let loudest = rows.iter().map(|row| row[2]).fold(f64::MIN, f64::max);
    rows.retain(|row| row[2] > loudest - 40.0);
    let is_near = |(row, [hz, t60, db]): (&Vec<f64>, [f64; 3])| {
        (row[0] - hz).abs() < 1.0
            && (row[1] / t60 - 1.0).abs() < 0.1
            && (row[2] - loudest - db).abs() < 1.5
    };
    assert!(
        rows.len() == PARTIALS.len() && rows.iter().zip(PARTIALS).all(is_near),
        "{said}{rows:?}"
    );
    said
}

#[test]
fn microphones_that_stand_apart_cancel_no_partial() {
    // 0.4 ms is half a cycle of the second partial.
    assert!(
        assert_tap(&wav(&[&tap(0.1, 0.0), &tap(0.1004, 0.0)], None))
            .contains("channels 1, 2 brought")
    );
    assert_tap(&wav(&[&tap(0.102, 0.0), &tap(0.1, 0.5), &tap(0.1007, 0.0), &tap(0.1, 0.0)], None));
}

#[test]
fn a_channel_of_timecode_or_of_nothing_is_left_out() {
    // Biphase mark at 2,000 bits a second: a turn at each bit, and another within each 1.
    let timecode = |time: f64| {
        let half_bits = (4000.0 * time) as usize;
        let turns = half_bits / 2 + half_bits.div_ceil(2).div_ceil(3);
        if turns.is_multiple_of(2) { 0.5 } else { -0.5 }
    };
    assert!(assert_tap(&wav(&[&timecode, &tap(0.1, 0.0)], None)).contains("without 1 (timecode)"));
    let said = assert_tap(&wav(&[&|_| 0.0, &tap(0.1, 0.0), &|time| 0.1 * hiss(time)], None));
    assert!(said.contains("without 1 (silent), 3 (only steady noise)"), "{said}");
}

#[test]
fn hum_is_known_with_no_silence_before_the_strike() {
    for (mains, fade) in [(60.0, 0.1), (49.9, 0.5), (137.0, 0.4)] {
        let hum = |time: f64| {
            [1.0, 2.0, 3.0]
                .map(|n| 0.01 / n * (TAU * n * mains * time + n).sin())
                .iter()
                .sum::<f64>()
        };
        let edited =
            |time: f64| (tap(0.002, 0.0)(time) + hum(time)) * ((1.2 - time) / fade).min(1.0);
        assert!(assert_tap(&wav(&[&edited], None)).contains(&format!("hum at {mains:.0} Hz")));
    }
}

#[test]
fn a_file_whose_sizes_were_never_written_is_read_to_its_end() {
    for size in [0, 8000, 0x7FFF_F000, 0x7FFF_FFFF, 0xFFFF_FFFF] {
        assert!(assert_tap(&wav(&[&tap(0.1, 0.0)], Some(size))).contains("1.20 s"));
    }
    let tagged = [&wav(&[&tap(0.1, 0.0)], None)[..], b"iXML\0\x20\0\0", &[b'x'; 0x2000]].concat();
    assert!(assert_tap(&tagged).contains("1.20 s"));
}

#[test]
fn wave64_caf_and_an_unfinished_aiff_are_read() {
    let sound = samples(&[&tap(0.1, 0.0)]);
    let chunk = |name: &[u8], body: &[u8]| {
        [name, &[7; 12], &(24 + body.len() as u64).to_le_bytes(), body].concat()
    };
    let chunks =
        [b"wave", &[7; 12][..], &chunk(b"fmt ", &format(1)), &chunk(b"data", &little(&sound))]
            .concat();
    assert_tap(&[b"riff\x2E\x91\xCF\x11", &chunk(b"", &chunks)[4..]].concat());

    let description = [u32::from_be_bytes(*b"lpcm"), 0, 2, 1, 1, 16].map(u32::to_be_bytes).concat();
    let data: Vec<_> =
        [0, 0].iter().chain(&sound).flat_map(|sample| sample.to_be_bytes()).collect();
    // A size of −1 means that the sound runs to the end of the file.
    for size in [data.len() as i64, -1] {
        let head =
            [b"caff\0\x01\0\0desc", &32u64.to_be_bytes()[..], &f64::from(RATE).to_be_bytes()]
                .concat();
        assert_tap(&[&head[..], &description, b"data", &size.to_be_bytes(), &data].concat());
    }
    let head = b"FORM\0\0\0\0AIFFCOMM\0\0\0\x12\0\x01\0\0\0\0\0\x10\x40\x0D\xFA\0\0\0\0\0\0\0SSND";
    assert_tap(&[&head[..], &[0; 8], &data].concat());
}

#[test]
fn what_is_not_sound_in_a_folder_is_passed_over_by_name() {
    let home = Home::new();
    std::fs::create_dir(home.path("hits")).unwrap();
    home.write("hits/cover.webp", b"RIFF\x24\0\0\0WEBPVP8 ");
    home.refuses("import hits -o a.toml", &["cover.webp"]);
    home.write("hits/photo.heic", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic");
    home.write("hits/notes.txt", "two hits");
    home.write("hits/._1.wav", b"\0\x05\x16\x07");
    for name in ["hits/1.wav", "hits/2.wav"] {
        home.write(name, wav(&[&tap(0.1, 0.0)], None));
    }
    let said = home.run("import hits -o a.toml");
    assert!(
        said.starts_with("2 grains")
            && said.contains("\"cover.webp\", \"notes.txt\", \"photo.heic\""),
        "{said}"
    );
}
