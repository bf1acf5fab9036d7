use std::fmt;

/// What went wrong and how to put it right, in one line fit to show to a user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(String);

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Messages quote users' text, which may hold line breaks or terminal escapes.
    pub fn new(message: impl AsRef<str>) -> Self {
        Self(message.as_ref().replace(char::is_control, " "))
    }

    /// Says where it happened: a file, a line or a field.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(format!("{place}: {self}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A user's text in quotes, cut short enough for a one-line message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(48) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// Returns early with an [`Error`], formatted like `format!`.
#[macro_export]
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)))
    };
}
pub use crate::fail;
