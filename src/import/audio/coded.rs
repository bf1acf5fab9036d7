//! AIFF, CAF, FLAC, M4A, MP3 and Ogg Vorbis.

use super::{
    layout::{Layout, Sink},
    unfinished::Finished,
};
use crate::error::{Error, Result, fail};
use std::fs::File;
use symphonia::core::{errors::Error as Fault, formats::TrackType, io::MediaSourceStream};

pub fn recognises(start: [u8; 8]) -> bool {
    // An MP3 frame starts with eleven ones. So does UTF-16's mark, which would be layer 1.
    let is_mp3 = start[0] == 0xFF && start[1] & 0xE6 == 0xE2;
    let marks = [&b"ID3"[..], b"FORM", b"fLaC", b"OggS", b"caff\0"];
    is_mp3 || start.ends_with(b"ftyp") || marks.iter().any(|mark| start.starts_with(mark))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "it is damaged, cut short or in a coding that is not read ({cause}); export it as WAV"
    ))
}

pub fn decode(file: File, sink: Sink) -> Result<()> {
    // A false header must not take the host down with it.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(file, sink)))
        .unwrap_or_else(|_| Err(damaged("the decoder gave up")))
}

fn read(file: File, sink: Sink) -> Result<()> {
    let stream =
        MediaSourceStream::new(Box::new(Finished::new(file).map_err(damaged)?), <_>::default());
    let mut format = symphonia::default::get_probe()
        .probe(&<_>::default(), stream, <_>::default(), <_>::default())
        .map_err(damaged)?;
    let track = format.default_track(TrackType::Audio).ok_or(damaged("it has no sound"))?;
    let coding = track
        .codec_params
        .as_ref()
        .and_then(|coding| coding.audio())
        .ok_or(damaged("it names no coding"))?;
    let (id, promised) = (track.id, track.num_frames.unwrap_or(0));
    let rate =
        Layout { rate: coding.sample_rate.unwrap_or(48_000), channels: 1 }.checked(promised)?.rate;
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(coding, &<_>::default())
        .map_err(damaged)?;

    let (mut block, mut frames, mut packet_frames) = (Vec::<f32>::new(), 0, 0);
    while let Some(packet) = format.next_packet().map_err(damaged)? {
        if packet.track_id != id {
            continue;
        }
        let sound = match decoder.decode(&packet) {
            // An MP3 that was cut from a longer one begins with frames that refer back.
            Err(Fault::DecodeError(_)) if frames == 0 => continue,
            other => other.map_err(damaged)?,
        };
        sound.copy_to_vec_interleaved(&mut block);
        frames += sound.frames() as u64;
        packet_frames = sound.capacity() as u64;
        sink(
            Layout { rate: sound.spec().rate(), channels: sound.spec().channels().count() },
            &block,
        )?;
    }
    // The length in an MP3's header may be only an estimate, and FFmpeg counts a CAF's last packet as full.
    if frames + packet_frames + u64::from(rate) / 10 < promised - promised / 20 {
        fail!("the file is cut short; copy or export it again");
    }
    Ok(())
}
