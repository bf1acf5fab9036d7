//! Times written with colons.

use engine::{
    error::{Error, Result, fail, quoted},
    params::parse_number,
};

/// Frames a second, with NTSC's rates made exact.
pub fn exact(fps: Option<f64>) -> Result<f64> {
    match fps {
        Some(fps @ 1.0..=1000.0) if (fps.round() / 1.001 - fps).abs() < 0.005 && fps > 20.0 => {
            Ok(fps.round() / 1.001)
        }
        Some(fps @ 1.0..=1000.0) => Ok(fps),
        _ => fail!("it counts frames; give the frames a second, like --fps 24"),
    }
}

/// Like ` at 24 fps`, with the rate that the file `stated` if that is another.
pub fn rate_words(fps: f64, stated: Option<f64>) -> String {
    match stated.filter(|stated| (stated - fps).abs() > 0.005) {
        Some(stated) => format!(" at {fps} fps, though it says {stated}"),
        None => format!(" at {fps} fps"),
    }
}

/// As [`seconds`], after any date like `2026-05-01T`. With `decimal`, a fourth part is the decimals
/// of a second.
pub fn seconds_of_clock(text: &str, fps: Option<f64>, decimal: bool) -> Result<f64> {
    const DAY: f64 = 86_400.0;
    let (days, time) =
        match text.split_once([' ', 'T']).and_then(|(date, time)| Some((days(date)?, time))) {
            // The zone is the same in every row.
            Some((days, time)) => (days, time.split(['Z', '+', '-', ' ']).next().unwrap_or(time)),
            None => (0.0, text),
        };
    let time = match time.rsplit_once(':').filter(|_| decimal && time.matches(':').count() == 3) {
        Some((whole, decimals)) => seconds(&format!("{whole}.{decimals}"), fps),
        None => seconds(time, fps),
    };
    Ok(DAY * days + time?)
}

/// The days from 1970 to a date like `2026-05-01`.
fn days(date: &str) -> Option<f64> {
    let parts: Vec<u16> =
        date.split(['-', '/']).map(|part| part.parse::<u16>().ok()).collect::<Option<_>>()?;
    let [year @ 1970..=9999, month @ 1..=12, day @ 1..=31] = parts[..] else { return None };
    // The year is counted from March, so that a leap day is its last.
    let (year, month) = (i32::from(year) - i32::from(month < 3), (i32::from(month) + 9) % 12);
    let since_year_0 = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
    Some(f64::from(since_year_0 + i32::from(day) - 719_469))
}

/// The seconds of `HH:MM:SS:FF`, of drop-frame `HH:MM:SS;FF`, or of `[HH:]MM:SS.sss`.
pub fn seconds(text: &str, fps: Option<f64>) -> Result<f64> {
    let wrong =
        || Error::new(format!("{} is no timecode; write it like 01:00:02:12", quoted(text)));
    let number = |part: &str| parse_number(&part.replace(',', ".")).filter(|part| *part >= 0.0);
    let parts: Vec<_> =
        text.split([':', ';']).map(number).collect::<Option<_>>().ok_or_else(wrong)?;
    match parts[..] {
        [minutes, seconds @ ..60.0] => Ok(60.0 * minutes + seconds),
        [hours, minutes @ ..60.0, seconds @ ..60.0] => {
            Ok(3600.0 * hours + 60.0 * minutes + seconds)
        }
        [hours, minutes @ ..60.0, seconds @ ..60.0, frames] => {
            let fps = exact(fps)?;
            let (counted, minutes) = (fps.round(), 60.0 * hours + minutes);
            if frames >= counted {
                fail!("{} has more frames than a second; check the frames a second", quoted(text));
            }
            // Two numbers in thirty are left out of every minute but each tenth.
            let drops = text.contains(';') && fps != counted && counted % 30.0 == 0.0;
            let dropped =
                if drops { counted / 15.0 * (minutes - (minutes / 10.0).floor()) } else { 0.0 };
            Ok(((60.0 * minutes + seconds) * counted + frames - dropped) / fps)
        }
        _ => Err(wrong()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_of_timecode_lasts_as_smpte_says() {
        for (text, fps, expected) in [
            ("01:00:00:00", 25.0, 3600.0),
            ("01:00:00:00", 23.976, 3603.6),
            ("01:00:00:00", 29.97, 3603.6),
            ("01:00:00;00", 29.97, 3599.9964),
            ("00:01:00;02", 29.97, 60.06),
            ("1:00:02,5", 24.0, 3602.5),
        ] {
            assert!((seconds(text, Some(fps)).unwrap() - expected).abs() < 1e-6, "{text}");
        }
        assert!(seconds("00:00:01:24", Some(24.0)).is_err());
    }
}
