//! Reads a Standard MIDI File into timed messages.
//!
//! Real files keep running status across meta and system-exclusive events. `midly` ends the track
//! there, and in its lenient mode cannot tell that from a damaged file, so the format is read here.

use engine::error::{Error, Result, fail};
use serde::{Deserialize, Serialize};

/// A MIDI message, and its time in seconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Cue {
    pub time: f64,
    pub message: [u8; 3],
}

enum Event {
    Message([u8; 3]),
    /// Microseconds a beat.
    Tempo(u32),
    EndOfTrack,
}

/// The file's channel messages, in order. Notes that it leaves on are ended where it ends.
pub fn read(bytes: &[u8]) -> Result<Vec<Cue>> {
    // A .rmi file is the same thing in a RIFF wrapper.
    let start =
        if bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID") { 20 } else { 0 };
    let mut file = Reader(bytes.get(start..).unwrap_or_default());
    if !file.0.starts_with(b"MThd") {
        fail!("this is not a MIDI file; export a Standard MIDI File (.mid)");
    }
    let (_, mut header) = file.chunk()?;
    let (format, tracks, division) = (header.number(2)?, header.number(2)?, header.number(2)?);
    if format > 2 {
        return Err(damaged(format_args!("there is no MIDI format {format}")));
    }

    let (mut events, mut start) = (Vec::new(), 0);
    let mut found = 0;
    while found < tracks {
        let (name, track) = file.chunk()?;
        if name == b"MTrk" {
            found += 1;
            let end = read_track(track, start, &mut events)
                .map_err(|error| error.at(format_args!("track {found}")))?;
            // The tracks of format 2 are separate pieces, played one after another.
            if format == 2 {
                start = end;
                events.push((end, Event::Tempo(USUAL_TEMPO)));
            }
        }
    }
    events.sort_by_key(|event| event.0);
    in_seconds(&events, division)
}

/// MPE's zone message, which gives channel 1 all the others as its members.
pub fn mpe_zone() -> impl Iterator<Item = Cue> {
    let messages = [(101, 0), (100, 6), (6, 15), (101, 127), (100, 127)].into_iter();
    messages.map(|(controller, value)| Cue { time: 0.0, message: [0xB0, controller, value] })
}

const USUAL_TEMPO: u32 = 500_000;
/// A take stores its events, and has room for this many.
const MOST_EVENTS: usize = 2_000_000;

fn in_seconds(events: &[(u64, Event)], division: u32) -> Result<Vec<Cue>> {
    let timecode = (division & 0x8000 != 0).then(|| {
        let frames = match 256 - (division >> 8) {
            29 => 30_000.0 / 1001.0,
            frames => f64::from(frames),
        };
        frames * f64::from(division & 0xFF)
    });
    if division == 0 || timecode == Some(0.0) {
        return Err(damaged("its clock has no ticks"));
    }
    let (mut cues, mut time, mut last_tick, mut tempo) = (Vec::new(), 0.0, 0, USUAL_TEMPO);
    for (tick, event) in events {
        let tick_seconds =
            timecode.map_or(f64::from(tempo) * 1e-6 / f64::from(division), f64::recip);
        time += (tick - last_tick) as f64 * tick_seconds;
        last_tick = *tick;
        match *event {
            Event::Message(message) => cues.push(Cue { time, message }),
            Event::Tempo(new) => tempo = new,
            Event::EndOfTrack => {}
        }
    }
    cues.extend((0..16).map(|channel| Cue { time, message: [0xB0 | channel, 123, 0] }));
    Ok(cues)
}

/// Gives the tick at which the track ends.
fn read_track(mut track: Reader, mut tick: u64, events: &mut Vec<(u64, Event)>) -> Result<u64> {
    let mut running = None;
    while !track.0.is_empty() {
        if events.len() >= MOST_EVENTS {
            fail!(
                Limit: "it is past the limit of 2 million MIDI events; thin its controllers, or cut it into parts"
            );
        }
        tick += u64::from(track.variable()?);
        let status = match (track.0.first(), running) {
            (Some(..0x80), Some(status)) => status,
            (Some(..0x80), None) => return Err(damaged("a message has no status byte")),
            _ => track.take(1)?[0],
        };
        match status {
            0xFF => match (track.take(1)?[0], track.counted()?) {
                (0x2F, _) => break,
                (0x51, tempo) => events.push((tick, Event::Tempo(Reader(tempo).number(3)?))),
                _ => {}
            },
            0xF0 | 0xF7 => drop(track.counted()?),
            0xF1.. => {
                return Err(damaged(format_args!(
                    "status byte {status:#X} does not belong in a file"
                )));
            }
            _ => {
                running = Some(status);
                let data = track.take(if matches!(status & 0xF0, 0xC0 | 0xD0) { 1 } else { 2 })?;
                if data.iter().any(|&byte| byte >= 0x80) {
                    return Err(damaged("a message is missing its data"));
                }
                events.push((
                    tick,
                    Event::Message([status, data[0], data.get(1).copied().unwrap_or(0)]),
                ));
            }
        }
    }
    events.push((tick, Event::EndOfTrack));
    Ok(tick)
}

fn damaged(how: impl std::fmt::Display) -> Error {
    Error::new(format!("the MIDI file is damaged, as {how}; export it again"))
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(|| damaged("it is cut short"))
    }

    fn number(&mut self, bytes: usize) -> Result<u32> {
        Ok(self.take(bytes)?.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)))
    }

    /// A number in up to four bytes of seven bits.
    fn variable(&mut self) -> Result<u32> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.number(1)?;
            number = number << 7 | byte & 0x7F;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(damaged("a time or length is too long"))
    }

    fn counted(&mut self) -> Result<&'a [u8]> {
        let length = self.variable()?;
        self.take(length as usize)
    }

    fn chunk(&mut self) -> Result<(&'a [u8], Self)> {
        let (name, length) = (self.take(4)?, self.number(4)?);
        Ok((name, Self(self.take(length as usize)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
        let mut bytes =
            [&b"MThd\0\0\0\x06\0"[..], &[format, 0, tracks.len() as u8], &division].concat();
        for track in tracks {
            bytes.extend([b"MTrk", &(track.len() as u32).to_be_bytes()[..], track].concat());
        }
        bytes
    }

    fn note_times(bytes: &[u8]) -> Vec<f64> {
        let notes = read(bytes).unwrap().into_iter().filter(|cue| cue.message[0] & 0xF0 == 0x90);
        notes.map(|cue| (cue.time * 1e6).round() / 1e6).collect()
    }

    const NOTES: &[u8] =
        &[0, 0x90, 60, 100, 96, 62, 100, 0, 0xFF, 1, 1, b'x', 96, 64, 100, 0, 0xFF, 0x2F, 0];

    #[test]
    fn running_status_carries_across_a_meta_event() {
        assert_eq!(note_times(&file(0, [0, 96], &[NOTES])), [0.0, 0.5, 1.0]);
    }

    #[test]
    fn a_tempo_in_one_track_governs_the_others() {
        let slower = [96, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40];
        assert_eq!(note_times(&file(1, [0, 96], &[&slower, NOTES])), [0.0, 0.5, 1.5]);
    }

    #[test]
    fn timecode_counts_frames() {
        assert_eq!(note_times(&file(0, [0xE7, 40], &[NOTES])), [0.0, 0.096, 0.192]);
    }

    #[test]
    fn the_tracks_of_format_2_follow_each_other() {
        assert_eq!(note_times(&file(2, [0, 96], &[NOTES, NOTES])), [0.0, 0.5, 1.0, 1.0, 1.5, 2.0]);
    }

    #[test]
    fn a_file_cut_anywhere_is_refused() {
        let whole = file(1, [0, 96], &[NOTES, NOTES]);
        for length in 0..whole.len() {
            assert!(read(&whole[..length]).is_err(), "{length}");
        }
    }
}
