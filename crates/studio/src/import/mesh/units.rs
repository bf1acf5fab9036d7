//! The unit that a model is drawn in.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    pub metres: f64,
}

pub const METRES: Unit = Unit { name: "metres", metres: 1.0 };
pub const MILLIMETRES: Unit = Unit { name: "millimetres", metres: 1e-3 };

/// What a file says of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    Stated(Unit),
    /// It is in millimetres if it is longer than this, and otherwise in metres.
    MillimetresAbove(f64),
}

impl Scale {
    /// Most programs write OBJ and PLY in metres, but no body is longer than 10 m.
    pub const USUALLY_METRES: Self = Self::MillimetresAbove(10.01);
    /// STL is for printers, but next to nothing is printed under 3 mm.
    pub const USUALLY_MILLIMETRES: Self = Self::MillimetresAbove(3.0);

    /// For a model of this `length`.
    pub fn unit(self, length: f64) -> Unit {
        match self {
            Self::Stated(unit) => unit,
            Self::MillimetresAbove(longest) if length > longest => MILLIMETRES,
            Self::MillimetresAbove(_) => METRES,
        }
    }

    /// As a `remark` has it, like Maya's `uses centimeters as units` or SketchUp's `File units = inches`.
    pub fn stated_in(remark: &str) -> Option<Self> {
        const UNITS: [(&str, Unit); 5] = [
            ("mm millimeter millimetre", MILLIMETRES),
            ("cm centimeter centimetre", Unit { name: "centimetres", metres: 1e-2 }),
            ("m meter metre", METRES),
            ("inch inche", Unit { name: "inches", metres: 0.0254 }),
            ("ft foot feet", Unit { name: "feet", metres: 0.3048 }),
        ];
        let remark = remark.to_lowercase();
        let words = remark
            .split([' ', '\t', '\0', '#', '=', ':', ',', '(', ')', '[', ']'])
            .filter(|word| !word.is_empty());
        let words = Vec::from_iter(words.map(|word| word.trim_end_matches('.')));
        let named = (0..words.len()).find_map(|first| match words[first..] {
            [word, "as", "units", ..] | ["unit" | "units", "are" | "is" | "in", word, ..] => {
                Some(word)
            }
            ["unit" | "units", word, ..] => Some(word),
            _ => None,
        })?;
        let is_named = |(names, _): &&(&str, Unit)| {
            names.split(' ').any(|name| name == named.trim_end_matches('s'))
        };
        UNITS.iter().find(is_named).map(|&(_, unit)| Self::Stated(unit))
    }
}
