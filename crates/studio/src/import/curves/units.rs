//! Units of length, time and speed, as headings and titles spell them.

/// The words and numbers of a text in lower case, whether it is `posX (mm)`, `pos_x_mm` or `X1`.
pub fn tokens(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        let chars: Vec<char> = word.chars().collect();
        for (index, &c) in chars.iter().enumerate() {
            let begins_word = |last: char| {
                let next_is_lower = chars.get(index + 1).is_some_and(|next| next.is_lowercase());
                last.is_numeric() != c.is_numeric()
                    || (c.is_uppercase() && (last.is_lowercase() || next_is_lower))
            };
            if index == 0 || begins_word(chars[index - 1]) {
                tokens.push(String::new());
            }
            tokens.last_mut().into_iter().for_each(|token| token.extend(c.to_lowercase()));
        }
    }
    tokens
}

/// Whether a token is one of these words, which are parted by spaces.
pub fn is_any(token: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == token)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    pub name: &'static str,
    /// A pixel has no size until it is given one.
    pub metres: Option<f64>,
}

impl Length {
    pub const METRE: Self = Self { name: "m", metres: Some(1.0) };
    pub const PIXEL: Self = Self { name: "pixels", metres: None };
    /// Whatever the file was calibrated in, which it does not say.
    pub const UNSTATED: Self = Self { name: "a unit that it does not name", metres: None };

    pub fn named(token: &str) -> Option<Self> {
        const KNOWN: [(&str, f64, &str); 9] = [
            ("m", 1.0, "m meter meters metre metres"),
            ("cm", 0.01, "cm centimeter centimeters centimetre centimetres"),
            ("mm", 0.001, "mm millimeter millimeters millimetre millimetres"),
            ("µm", 1e-6, "um µm μm micron microns micrometer micrometers micrometre micrometres"),
            ("km", 1000.0, "km kilometer kilometers kilometre kilometres"),
            ("inches", 0.0254, "in inch inches"),
            ("feet", 0.3048, "ft foot feet"),
            ("yards", 0.9144, "yd yds yard yards"),
            ("miles", 1609.344, "mi mile miles"),
        ];
        let known = KNOWN.iter().find(|unit| is_any(token, unit.2));
        known.map(|&(name, metres, _)| Self { name, metres: Some(metres) }).or(is_any(
            token,
            "px pix pixel pixels",
        )
        .then_some(Self::PIXEL))
    }

    /// The unit among a heading's tokens, and its place. Those that are also words count only after
    /// everything else, so that `left_foot_x` is not in feet.
    pub fn among(tokens: &[String]) -> Option<(usize, Self)> {
        tokens.iter().enumerate().rev().find_map(|(index, token)| {
            let is_word = is_any(token, "m in foot feet yard mile mi um");
            let counts = !is_word || (index + 1 == tokens.len() && token != "foot");
            let counts = counts && tokens.len() > 1;
            Some((index, Self::named(token).filter(|_| counts)?))
        })
    }
}

/// A unit of time's size in seconds.
pub fn seconds(token: &str) -> Option<f64> {
    const KNOWN: [(f64, &str); 6] = [
        (1.0, "s sec secs second seconds"),
        (1e-3, "ms msec msecs millis millisec millisecond milliseconds"),
        (1e-6, "us µs μs usec usecs micros microsecond microseconds"),
        (1e-9, "ns nsec nsecs nanos nanosec nanosecond nanoseconds"),
        (60.0, "min mins minute minutes"),
        (3600.0, "h hr hrs hour hours"),
    ];
    KNOWN.iter().find(|unit| is_any(token, unit.1)).map(|unit| unit.0)
}

/// A length for each unit of time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Speed {
    pub length: Length,
    /// The unit of time in seconds, unless it is a frame.
    pub seconds: Option<f64>,
}

impl Speed {
    pub const METRES_A_SECOND: Self = Self { length: Length::METRE, seconds: Some(1.0) };

    /// The unit among a heading's tokens, like `km/h`, `ft per sec`, `m s-1` or `mph`, and its place.
    pub fn among(tokens: &[String]) -> Option<(usize, Self)> {
        const JOINED: [(&str, &str, f64); 7] = [
            ("kph kmh kmph kmhr", "km", 3600.0),
            ("mph", "mi", 3600.0),
            ("mps ms", "m", 1.0),
            ("cmps cms", "cm", 1.0),
            ("mmps mms", "mm", 1.0),
            ("ips", "in", 1.0),
            ("fps ftps fts", "ft", 1.0),
        ];
        const NAUTICAL_MILE: Length = Length { name: "nautical miles", metres: Some(1852.0) };
        let at = |(index, token): (usize, &String)| {
            let per = tokens[index + 1..].iter().find(|token| !is_any(token, "per a"));
            let speed = if let Some(&(_, length, seconds)) =
                JOINED.iter().find(|unit| is_any(token, unit.0))
            {
                Self { length: Length::named(length)?, seconds: Some(seconds) }
            } else if is_any(token, "kn kt kts knot knots") {
                Self { length: NAUTICAL_MILE, seconds: Some(3600.0) }
            } else if is_any(per?, "frame frames f") {
                Self { length: Length::named(token)?, seconds: None }
            } else {
                Self { length: Length::named(token)?, seconds: Some(seconds(per?)?) }
            };
            Some((index, speed))
        };
        tokens.iter().enumerate().rev().find_map(at)
    }

    pub fn name(self) -> String {
        let time = match self.seconds {
            Some(1.0) => "a second",
            Some(60.0) => "a minute",
            Some(3600.0) => "an hour",
            Some(1e-3) => "a millisecond",
            Some(_) => "a unit of time",
            None => "a frame",
        };
        format!("{} {time}", self.length.name)
    }
}

/// Whether a cell holds a unit and nothing else, as in a row of them under the headings.
pub fn is_unit(cell: &str) -> bool {
    let is_part = |token: &String| {
        Length::named(token).is_some()
            || seconds(token).is_some()
            || Speed::among(std::slice::from_ref(token)).is_some()
            || is_any(token, "per frame frames kg g db deg degrees rad 1 2")
    };
    let tokens = tokens(cell);
    tokens.iter().all(is_part) && !tokens.first().is_some_and(|first| is_any(first, "1 2"))
}
