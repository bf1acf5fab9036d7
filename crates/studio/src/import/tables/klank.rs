//! SuperCollider's `Klank`: three parallel arrays, `[freqs, amps, ringtimes]`, after a backtick or
//! inside `Ref.new(…)`. `nil` means all 1.

use super::rows::Rows;
use crate::import::text::numbers::strict;
use engine::{
    amplitude::from_decibels_f64,
    error::{Error, Result, quoted},
};
use files::line_at;
use libm::{exp2, pow};

const OPENINGS: [&str; 3] = ["`", "Ref.new(", "Ref("];

pub fn recognises(text: &str) -> bool {
    OPENINGS.iter().any(|opening| text.contains(opening))
        && start(&without_comments(text)).is_some()
}

/// Where the outer array begins.
fn start(code: &str) -> Option<usize> {
    let places = OPENINGS
        .iter()
        .flat_map(|opening| code.match_indices(opening).map(|(at, opening)| at + opening.len()));
    places.filter(|&at| code[at..].trim_start().trim_start_matches('#').starts_with('[')).min()
}

/// Comments become nothing but their line ends, so that lines keep their numbers.
fn without_comments(text: &str) -> String {
    let (mut code, mut depth, mut in_line) = (String::new(), 0, false);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match (c, chars.peek()) {
            ('\n', _) => {
                in_line = false;
                code.push(c);
            }
            _ if in_line => {}
            ('/', Some('/')) if depth == 0 => in_line = true,
            ('/', Some('*')) => depth += usize::from(chars.next().is_some()),
            ('*', Some('/')) if depth > 0 => depth -= usize::from(chars.next().is_some()),
            _ if depth == 0 => code.push(c),
            _ => {}
        }
    }
    code
}

pub fn read(text: &str, rows: &mut Rows) -> Result<()> {
    let code = without_comments(text);
    let mut parser = Parser { code: &code, at: start(&code).unwrap_or(0), field: "freqs" };
    parser.eat("#");
    parser.eat("[");
    let first_line = parser.line();
    let frequencies = parser.product()?;
    let mut next_list = |field| {
        parser.field = field;
        if parser.eat(",") && !parser.rest().starts_with(']') {
            parser.product()
        } else {
            Ok(vec![1.0])
        }
    };
    let (gains, times) = (next_list("amps")?, next_list("ringtimes")?);
    parser.eat(",");
    parser.expect("]")?;
    let [scale, offset, stretch] =
        scaling(&call(&code, start(&code).unwrap_or(0)), &mut rows.remarks);

    for (field, list) in [("amps", &gains), ("ringtimes", &times)] {
        if list.len() != 1 && list.len() != frequencies.len() {
            let message = format!(
                "it has {} values and freqs has {}; give each partial one of each",
                list.len(),
                frequencies.len()
            );
            return Err(Error::new(message).at(format_args!("line {first_line}, {field}")));
        }
    }
    // No table of real partials starts below hearing and stays so low.
    let scale = if rows.base.is_some() { 1.0 } else { scale };
    if frequencies.iter().any(|hz| hz * scale < 10.0)
        && frequencies.iter().all(|hz| hz * scale < 200.0)
    {
        rows.need_base()?;
    }
    for (index, hz) in frequencies.iter().enumerate() {
        let pushed = rows.push(
            hz * scale + offset,
            times[index % times.len()] * stretch,
            &[gains[index % gains.len()]],
        );
        pushed
            .map_err(|error| error.at(format_args!("line {first_line}, partial {}", index + 1)))?;
    }
    Ok(())
}

struct Parser<'a> {
    code: &'a str,
    at: usize,
    field: &'static str,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        self.code[self.at..].trim_start()
    }

    fn line(&self) -> usize {
        line_at(self.code, self.code.len() - self.rest().len())
    }

    fn eat(&mut self, token: &str) -> bool {
        let after = self.rest().strip_prefix(token);
        after.inspect(|after| self.at = self.code.len() - after.len()).is_some()
    }

    fn unexpected(&self) -> Error {
        let found = self.rest().lines().next().map_or("the end of the file".into(), quoted);
        let message = format!(
            "cannot read {found}; write the numbers out, as in `[[800, 1071], nil, [1, 0.5]]"
        );
        Error::new(message).at(format_args!("line {}, {}", self.line(), self.field))
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    /// Lists and numbers, multiplied or divided from left to right. A number is a list of one.
    fn product(&mut self) -> Result<Vec<f64>> {
        let mut left = self.list()?;
        while let Some(power) =
            [("*", 1), ("/", -1)].iter().find(|(sign, _)| self.eat(sign)).map(|found| found.1)
        {
            let right = self.list()?;
            left = (0..left.len().max(right.len()))
                .map(|i| left[i % left.len()] * pow(right[i % right.len()], f64::from(power)))
                .collect();
        }
        Ok(left)
    }

    fn list(&mut self) -> Result<Vec<f64>> {
        if self.eat("nil") {
            return Ok(vec![1.0]);
        }
        let mut list = Vec::new();
        if self.eat("[") || self.eat("#[") {
            while list.is_empty() || (self.eat(",") && !self.rest().starts_with(']')) {
                let mut item = self.number()?;
                while let Some(power) = [("*", 1), ("/", -1)]
                    .iter()
                    .find(|(sign, _)| self.eat(sign))
                    .map(|found| found.1)
                {
                    item *= pow(self.number()?, f64::from(power));
                }
                list.push(item);
            }
            self.expect("]")?;
        } else {
            list.push(self.number()?);
        }
        if let Some(convert) = self.conversion() {
            list.iter_mut().for_each(|item| *item = convert(*item));
        }
        Ok(list)
    }

    fn conversion(&mut self) -> Option<fn(f64) -> f64> {
        if self.eat(".dbamp") {
            Some(from_decibels_f64)
        } else if self.eat(".midicps") {
            Some(|key| 440.0 * exp2((key - 69.0) / 12.0))
        } else {
            None
        }
    }

    fn number(&mut self) -> Result<f64> {
        let rest = self.rest();
        let mut length =
            rest.find(|c: char| !c.is_ascii_digit() && !".e-+".contains(c)).unwrap_or(rest.len());
        // The dot of a method is no decimal point.
        if rest[..length].ends_with('.') && rest[length..].starts_with(char::is_alphabetic) {
            length -= 1;
        }
        let number = strict(&rest[..length]).map_err(|_| self.unexpected())?;
        self.eat(&rest[..length]);
        Ok(self.conversion().map_or(number, |convert| convert(number)))
    }
}

/// The text of each argument of the call of Klank that takes the table at `table`: the one round it,
/// or else the only one.
fn call(code: &str, table: usize) -> Vec<&str> {
    const CALL: &str = "Klank.ar(";
    let arguments = |at: usize| {
        let (text, mut depth) = (&code[at + CALL.len()..], 0);
        let inside = text.split(|c| {
            depth += nesting(c);
            depth < 0
        });
        inside.take(1).collect::<Vec<_>>()[0]
    };
    let before =
        code[..table].rfind(CALL).filter(|&at| at + CALL.len() + arguments(at).len() > table);
    let only = code.find(CALL).filter(|_| code.matches(CALL).count() == 1);
    let mut depth = 0;
    let is_comma = |c| {
        depth += nesting(c);
        depth == 0 && c == ','
    };
    before.or(only).map_or(Vec::new(), |at| arguments(at).split(is_comma).map(str::trim).collect())
}

fn nesting(c: char) -> i32 {
    i32::from("([{".contains(c)) - i32::from(")]}".contains(c))
}

/// Klank's freqscale, freqoffset and decayscale, by keyword or by place, where they are numbers.
fn scaling(arguments: &[&str], remarks: &mut Vec<String>) -> [f64; 3] {
    const NAMES: [&str; 3] = ["freqscale", "freqoffset", "decayscale"];
    /// The table and the input come first.
    const FIRST_PLACE: usize = 2;
    let mut values = [1.0, 0.0, 1.0];
    for (place, argument) in arguments.iter().enumerate().filter(|argument| !argument.1.is_empty())
    {
        let keyword = argument
            .split_once(':')
            .filter(|(name, _)| name.trim().chars().all(char::is_alphanumeric));
        let (index, text) = match keyword {
            Some((name, text)) => (NAMES.iter().position(|own| *own == name.trim()), text.trim()),
            None => {
                (place.checked_sub(FIRST_PLACE).filter(|&index| index < NAMES.len()), *argument)
            }
        };
        let Some(index) = index else { continue };
        let mut parser = Parser { code: text.trim_matches(['(', ')']), at: 0, field: NAMES[index] };
        match parser.product().as_deref() {
            Ok(&[value]) if parser.rest().is_empty() => {
                remarks.extend(
                    (value != values[index]).then(|| format!("with {} {value}", NAMES[index])),
                );
                values[index] = value;
            }
            _ => remarks.push(format!(
                "without its {} {}, which is no number",
                NAMES[index],
                quoted(text)
            )),
        }
    }
    values
}
