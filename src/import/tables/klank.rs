//! SuperCollider's `Klank`: three parallel arrays, `[freqs, amps, ringtimes]`, after a backtick or
//! inside `Ref.new(…)`. `nil` means all 1.

use super::rows::Rows;
use crate::{
    amplitude::from_decibels_f64,
    error::{Error, Result, quoted},
    files::line_at,
    import::text::numbers::strict,
};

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
    let [scale, offset, stretch] = parser.arguments(&code[..start(&code).unwrap_or(0)]);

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
                .map(|i| left[i % left.len()] * right[i % right.len()].powi(power))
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
                    item *= self.number()?.powi(power);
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
            Some(|key| 440.0 * ((key - 69.0) / 12.0).exp2())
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

    /// `Klank.ar`'s freqscale, freqoffset and decayscale, where the call gives them as numbers.
    fn arguments(&mut self, before: &str) -> [f64; 3] {
        const NAMES: [&str; 3] = ["freqscale:", "freqoffset:", "decayscale:"];
        let mut values = [1.0, 0.0, 1.0];
        let opening = OPENINGS.iter().find(|opening| before.ends_with(*opening)).unwrap_or(&"");
        let in_call = before[..before.len() - opening.len()].trim_end().ends_with("Klank.ar(");
        if !in_call || (opening.ends_with('(') && !self.eat(")")) {
            return values;
        }
        let mut depth = 0;
        let call = self.rest().split(|c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            depth < 0
        });
        let mut depth = 0;
        let arguments = call.take(1).flat_map(|call| {
            call.split(move |c| {
                depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
                depth == 0 && c == ','
            })
        });
        // The table and the input come first.
        for (position, argument) in arguments.map(str::trim).enumerate() {
            let named = NAMES
                .iter()
                .enumerate()
                .find_map(|(index, name)| Some((index, argument.strip_prefix(name)?)));
            let (index, text) = named.unwrap_or((position.wrapping_sub(2), argument));
            if let (Some(value), Ok(number)) = (values.get_mut(index), strict(text)) {
                *value = number;
            }
        }
        values
    }
}
