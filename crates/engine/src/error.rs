use std::fmt;

/// What went wrong and how to put it right, in one line fit to show to a user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What a program can tell errors apart by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value, a text or a file that makes no sense.
    Invalid,
    /// No preset or file has that name.
    NotFound,
    /// It is past one of the stated limits.
    Limit,
    /// It was saved by a newer version.
    Newer,
    /// It would have replaced a file that is to be kept.
    Exists,
    /// The system could not read or write a file.
    Io,
    /// The work was no longer wanted.
    Cancelled,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

#[doc(hidden)]
impl Error {
    pub fn new(message: impl AsRef<str>) -> Self {
        Self::of(ErrorKind::Invalid, message)
    }

    /// Messages quote users' text, which may hold line breaks or terminal escapes.
    pub fn of(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        Self { kind, message: message.as_ref().replace(char::is_control, " ") }
    }

    pub fn cancelled() -> Self {
        Self::of(ErrorKind::Cancelled, "cancelled")
    }

    /// Says where it happened: a file, a line or a field.
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::of(self.kind, format!("{place}: {self}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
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

/// Returns early with an [`Error`], formatted like `format!`. Its kind may come first.
#[macro_export]
macro_rules! fail {
    ($kind:ident: $($message:tt)*) => {
        return Err($crate::error::Error::of($crate::error::ErrorKind::$kind, format!($($message)*)))
    };
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)))
    };
}
pub use crate::fail;
