//! AAC, AIFF, CAF, FLAC, M4A, MP3 and Ogg Vorbis, and the sound of MP4 and QuickTime movies.

use super::{
    edits::{self, Edit, Edits},
    layout::{Layout, Sink},
    unfinished::Finished,
};
use engine::error::{Error, Result, fail};
use std::{fs::File, path::Path};
use symphonia::core::{
    codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_AC3, CODEC_ID_EAC3, CODEC_ID_OPUS},
    errors::Error as Fault,
    formats::{FormatReader, TrackType},
    io::MediaSourceStream,
};

pub fn recognises(start: [u8; 8]) -> bool {
    // An MP3 frame starts with eleven ones. So does UTF-16's mark, which would be layer 1.
    let is_mp3 = start[0] == 0xFF && start[1] & 0xE6 == 0xE2;
    let is_aac = start[0] == 0xFF && start[1] & 0xF6 == 0xF0;
    // An old QuickTime movie has no `ftyp`.
    let is_movie = start.ends_with(b"ftyp")
        || (start[0] == 0 && [b"moov", b"mdat", b"wide"].iter().any(|name| start.ends_with(*name)));
    let marks = [&b"ID3"[..], b"FORM", b"fLaC", b"OggS", b"caff\0"];
    is_mp3 || is_aac || is_movie || marks.iter().any(|mark| start.starts_with(mark))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "it is damaged, cut short or in a coding that is not read ({cause}); export it as WAV"
    ))
}

pub fn decode(file: File, path: &Path, sink: Sink) -> Result<()> {
    // A false header must not take the host down with it.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(file, path, sink)))
        .unwrap_or_else(|_| Err(damaged("the decoder gave up")))
}

fn read(file: File, path: &Path, sink: Sink) -> Result<()> {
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
    let unread = [
        (CODEC_ID_OPUS, "Opus"),
        (CODEC_ID_AC3, "Dolby Digital"),
        (CODEC_ID_EAC3, "Dolby Digital Plus"),
    ];
    if let Some((_, name)) = unread.iter().find(|unread| unread.0 == coding.codec) {
        fail!("its sound is in {name}, which is not read; export it as WAV");
    }
    // The other decoders drop their own lead-in.
    let (is_aac, delay) = (coding.codec == CODEC_ID_AAC, track.delay);
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(coding, &<_>::default())
        .map_err(damaged)?;

    let mut edits = edits::in_movie(&File::open(path).map_err(damaged)?, id)?;
    if is_aac && edits.iter().all(|edit| edit.from == Some(0.0)) {
        let lead_in =
            delay.map(|delay| [delay.into(), promised]).or_else(|| itunes_lead_in(&mut *format));
        if let Some([from, seconds]) =
            lead_in.map(|all| all.map(|frames| frames as f64 / f64::from(rate)))
        {
            edits = vec![Edit {
                from: Some(from),
                seconds: if seconds > 0.0 { seconds } else { f64::INFINITY },
            }];
        }
    }
    let mut edits = Edits::new(edits)?;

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
        let layout =
            Layout { rate: sound.spec().rate(), channels: sound.spec().channels().count() };
        edits.pass(layout, &block, sink)?;
    }
    // The length in an MP3's header may be only an estimate, and FFmpeg counts a CAF's last packet as full.
    if frames + packet_frames + u64::from(rate) / 10 < promised - promised / 20 {
        fail!("the file is cut short; copy or export it again");
    }
    Ok(())
}

/// The frames before the sound and those of it, which Apple's encoder puts in a tag in place of an edit list.
fn itunes_lead_in(format: &mut dyn FormatReader) -> Option<[u64; 2]> {
    let metadata = format.metadata();
    let tag =
        metadata.current()?.media.tags.iter().find(|tag| tag.raw.key.ends_with("iTunSMPB"))?;
    let text = tag.raw.value.to_string();
    let field = |index: usize| u64::from_str_radix(text.split_whitespace().nth(index)?, 16).ok();
    Some([field(1)?, field(3)?])
}
