//! Numbers as people and spreadsheets write them.

use engine::error::{Error, Result, fail, quoted};

/// Text with typographic minus signs, spaces and quotes made plain, and invisible marks removed.
pub fn plain(text: &str) -> String {
    let plain = |c: char| match c {
        '−' | '–' | '—' | '‒' | '‐' | '‑' | '﹣' => Some('-'),
        '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '“' | '”' => Some('"'),
        '‘' | '’' => Some('\''),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        // Full-width forms, from East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xFEE0),
        _ => Some(c),
    };
    text.chars().filter_map(plain).collect()
}

/// A number as a program writes it.
pub fn strict(text: &str) -> Result<f64> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| {
        Error::new(format!("{} is not a number; write it like 440.5", quoted(text.trim())))
    })
}

/// Parts a cell into its number and any unit after it.
pub fn split_unit(cell: &str) -> (&str, &str) {
    // A spreadsheet marks a number that it is to keep as text with ' or ="…".
    let cell = cell.trim().trim_start_matches(['\'', '=']).trim_matches(['"', '\'']).trim();
    let number = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '%' || c == '/');
    (number.trim_end(), &cell[number.len()..])
}

/// What a file's numbers show about its decimal mark. "1,250" alone could be either of two values.
#[derive(Debug, Clone, Copy, Default)]
pub struct Notation {
    point: bool,
    comma: bool,
}

impl Notation {
    pub fn observe(&mut self, number: &str) {
        match decimal_mark(number) {
            Mark::Is('.') => self.point = true,
            Mark::Is(_) => self.comma = true,
            Mark::None | Mark::Unsure(_) => {}
        }
    }

    /// Where the numbers show nothing, the delimiter does: semicolons go with decimal commas.
    pub fn read(self, number: &str, delimiter: u8) -> Result<f64> {
        // Some accounting programs put the minus sign last.
        if let Some(size) = number
            .strip_suffix('-')
            .filter(|size| size.starts_with(|c: char| c.is_ascii_digit()) && !size.ends_with('-'))
        {
            return self.read(size, delimiter).map(|size| -size);
        }
        let decimal = match (decimal_mark(number), self.point, self.comma) {
            (Mark::Is(mark), ..) => mark,
            (Mark::None, ..) | (Mark::Unsure(_), true, false) => '.',
            (Mark::Unsure(_), false, true) => ',',
            (Mark::Unsure(','), false, false) if delimiter == b';' => ',',
            (Mark::Unsure('.'), false, false) if delimiter != b';' => '.',
            _ => fail!(
                "{} may have a decimal mark or a thousands separator; remove the separator, or add a last 0 to the decimals",
                quoted(number)
            ),
        };
        let (whole, rest) =
            number.split_at(number.find([decimal, 'e', 'E']).unwrap_or(number.len()));
        let mut groups = whole.split(['.', ',', ' ', '\'']);
        let (first, later): (_, Vec<_>) = (groups.next().unwrap_or_default(), groups.collect());
        // A sign may stand apart, and India groups by twos above the thousands.
        let digits = &later[usize::from(first == "-" || first == "+").min(later.len())..];
        let grouped = digits
            .iter()
            .rev()
            .enumerate()
            .all(|(index, group)| group.len() == 3 || (index > 0 && group.len() == 2));
        let joined = [first, &later.concat(), &rest.replace(',', ".")].concat();
        // Accountants put a negative number in brackets.
        let signed = joined
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .map(|inner| format!("-{inner}"));
        strict(&signed.unwrap_or(joined))
            .ok()
            .filter(|_| grouped)
            .map_or_else(|| strict(number), Ok)
    }
}

enum Mark {
    None,
    Is(char),
    /// This character is either the decimal mark or a thousands separator.
    Unsure(char),
}

fn decimal_mark(number: &str) -> Mark {
    let Some(last) = number.rfind(['.', ',']) else { return Mark::None };
    let mark = char::from(number.as_bytes()[last]);
    let (whole, decimals) = (
        number[..last].trim_start_matches(['-', '+', '(']),
        number[last + 1..].trim_end_matches([')', '-']),
    );
    if whole.contains(mark) {
        return Mark::Is(if mark == '.' { ',' } else { '.' });
    }
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let could_group = decimals.len() == 3
        && digits(decimals)
        && (1..=3).contains(&whole.len())
        && digits(whole)
        && !whole.starts_with('0');
    if could_group { Mark::Unsure(mark) } else { Mark::Is(mark) }
}

/// Whether a line or its first cell is a comment. A spreadsheet's errors, like `#DIV/0!`, are not.
pub fn is_remark(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#DIV/0", "#VALUE", "#REF", "#NUM", "#NAME", "#NULL"];
    text.starts_with("//")
        || (text.starts_with('#') && !ERRORS.iter().any(|error| text.starts_with(error)))
}

/// Whether a row sums up the others, as one that begins `Total` or `Average` does.
pub fn is_summary(row: &[&str]) -> bool {
    const WORDS: [&str; 27] = [
        "total",
        "totals",
        "subtotal",
        "grand total",
        "sum",
        "average",
        "averages",
        "avg",
        "mean",
        "median",
        "min",
        "minimum",
        "max",
        "maximum",
        "std",
        "stdev",
        "std dev",
        "sd",
        "standard deviation",
        "count",
        "overall",
        "summe",
        "gesamt",
        "mittelwert",
        "moyenne",
        "promedio",
        "σ",
    ];
    let is_word = |label: &str| WORDS.contains(&label);
    // A row with no number or name of its own may have its label anywhere.
    let labels =
        &row[..if row.first().is_some_and(|first| !first.is_empty()) { 1 } else { row.len() }];
    labels.iter().filter(|cell| cell.starts_with(char::is_alphabetic)).any(|cell| {
        let label = cell.to_lowercase().replace('.', "");
        let label = label.split([':', '(']).next().unwrap_or_default().trim();
        // Only the first few words are sure enough to count with others after them.
        is_word(label)
            || label.split_once(' ').is_some_and(|(first, _)| WORDS[..10].contains(&first))
    })
}
