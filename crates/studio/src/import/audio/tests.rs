use super::{format::decode, *};
use engine::error::Result;
use std::path::Path;

/// A WAV file with a plain header.
fn wav(tag: u16, channels: u16, width: u16, data: &[u8], size: u32) -> tempfile::NamedTempFile {
    let format = [[tag, channels], [8000, 0], [0, 0], [channels * width, 8 * width]]
        .map(|pair| pair.map(u16::to_le_bytes));
    let bytes = [
        b"RIFF\0\0\0\0WAVEjunk\x01\0\0\0x\0fmt \x10\0\0\0",
        format.as_flattened().as_flattened(),
        b"data",
        &size.to_le_bytes(),
        data,
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes.concat()).unwrap();
    file
}

fn samples(path: &Path) -> Result<Vec<f32>> {
    let mut all = Vec::new();
    decode(path, &mut |_, block| {
        all.extend(block);
        Ok(())
    })?;
    Ok(all)
}

#[test]
fn every_width_gives_the_same_level() {
    for (tag, data) in [
        (1, &[0x40][..]),
        (1, &[0, 0xC0]),
        (1, &[0, 0, 0xC0]),
        (1, &(i64::MIN / 2).to_le_bytes()),
        (3, &(-0.5f32).to_le_bytes()),
        (3, &(-0.5f64).to_le_bytes()),
    ] {
        assert_eq!(
            samples(wav(tag, 1, data.len() as u16, data, data.len() as u32).path()).unwrap(),
            [-0.5]
        );
    }
    assert_eq!(
        samples(wav(6, 1, 1, &[0xAA, 0x55], 2).path()).unwrap(),
        [32_256.0 / 32_768.0, -8.0 / 32_768.0]
    );
    assert_eq!(
        samples(wav(7, 1, 1, &[0x00, 0xFF], u32::MAX).path()).unwrap(),
        [-32_124.0 / 32_768.0, 0.0]
    );
}

#[test]
fn a_false_header_is_refused_by_name() {
    for (file, words) in [
        (wav(1, 1, 2, &[0; 100], 4000), "cut short"),
        (wav(1, 1, 2, &[0; 100], 2_000_000_000), "10 minutes"),
        (wav(1, 0, 2, &[0; 100], 100), "0 channels"),
        (wav(1, 1, 0, &[0; 100], 100), "coding"),
        (wav(0x55, 1, 2, &[0; 100], 100), "coding"),
        (wav(3, 1, 4, &f32::NAN.to_le_bytes(), 4), "not numbers"),
    ] {
        let message = Recording::open(file.path(), &|| true).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn channels_out_of_phase_add_up_and_an_offset_is_taken_out() {
    let tone = |index: usize| 0.25 * (index as f32).sin();
    let data: Vec<_> = (0..8000)
        .flat_map(|index| [0.5 + tone(index), 0.5 - tone(index)])
        .flat_map(f32::to_le_bytes)
        .collect();
    let recording =
        Recording::open(wav(3, 2, 4, &data, data.len() as u32).path(), &|| true).unwrap();
    assert!(
        recording
            .samples
            .iter()
            .enumerate()
            .all(|(index, sample)| (sample - tone(index)).abs() < 0.005)
    );
    assert!(!recording.clipped);
}

/// Each file in the folder has its samples beside it as `NAME.f32`, from another decoder.
#[test]
#[ignore = "`tests/checks/recordings.py` makes the folder that KNOCKABOUT_DECODED names"]
fn files_decode_to_the_samples_of_another_reader() {
    let files = std::fs::read_dir(std::env::var("KNOCKABOUT_DECODED").unwrap())
        .unwrap()
        .map(|file| file.unwrap().path());
    let references: Vec<_> = files.filter(|path| path.extension().unwrap() == "f32").collect();
    assert!(!references.is_empty());
    for reference in references {
        let bytes = std::fs::read(&reference).unwrap();
        let expected: Vec<_> =
            bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        assert!(is_recording(&reference.with_extension("")));
        let found = samples(&reference.with_extension("")).unwrap();
        let same = found.len() == expected.len()
            && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(
            same,
            "{reference:?}: {:?} against {:?}",
            &found[..found.len().min(8)],
            &expected[..expected.len().min(8)]
        );
    }
}

/// The boxes of an MP4 that matter to its edit list. Each edit is milliseconds, and a frame or −1.
fn movie(edits: &[(u32, i32)]) -> Result<Vec<super::edits::Edit>> {
    let boxed =
        |name: &[u8], body: &[u8]| [&(8 + body.len() as u32).to_be_bytes(), name, body].concat();
    let header = |name, field: u32| boxed(name, &[&[0; 12][..], &field.to_be_bytes()].concat());
    let entry = |&(length, from): &(u32, i32)| {
        [length, from as u32, 1 << 16].map(u32::to_be_bytes).concat()
    };
    let list =
        boxed(b"elst", &Vec::from_iter([0; 8].into_iter().chain(edits.iter().flat_map(entry))));
    let track = |id, list: &[u8]| {
        let media = boxed(b"mdia", &header(b"mdhd", 2000));
        boxed(b"trak", &[header(b"tkhd", id), boxed(b"edts", list), media].concat())
    };
    let movie = boxed(b"moov", &[header(b"mvhd", 1000), track(1, &[]), track(2, &list)].concat());
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [boxed(b"mdat", b"moov"), movie].concat()).unwrap();
    super::edits::in_movie(file.as_file(), 2)
}

#[test]
fn an_edit_list_delays_trims_and_cuts_a_track() {
    let play = |list: &[(u32, i32)]| {
        let (mut edits, mut heard) = (super::edits::Edits::new(movie(list)?)?, Vec::new());
        let (track, layout) = (
            Vec::from_iter((0..20u8).map(f32::from)),
            super::layout::Layout { rate: 2000, channels: 1 },
        );
        for block in track.chunks(3) {
            edits.pass(layout, block, &mut |_, block| {
                heard.extend(block.iter().map(|&sample| sample as u8));
                Ok(())
            })?;
        }
        Result::Ok(heard)
    };
    assert_eq!(play(&[]).unwrap().len(), 20);
    assert_eq!(play(&[(1, -1), (2, 5), (1, 14)]).unwrap(), [0, 0, 5, 6, 7, 8, 14, 15]);
    assert_eq!(play(&[(0, 17)]).unwrap(), [17, 18, 19]);
    assert!(play(&[(2, 14), (2, 0)]).unwrap_err().to_string().contains("reorders"));
}

#[test]
fn sound_that_is_not_read_is_still_known_for_sound() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (start, name) in
        [(b"\x1A\x45\xDF\xA3", "WebM"), (b"wvpk", "WavPack"), (b"\xFF\xF1\x4C\x40", "WAV")]
    {
        std::fs::write(&file, [&start[..], &[0; 60]].concat()).unwrap();
        assert!(is_recording(file.path()));
        assert!(samples(file.path()).unwrap_err().to_string().contains(name));
    }
}
