//! VST3's note expressions, whose values all run from 0 to 1.

use super::text::wide;
use crate::event::Expression;
use libm::{log10, pow};
use vst3::Steinberg::Vst::{
    NoteExpressionTypeIDs_::*, NoteExpressionTypeInfo, NoteExpressionTypeInfo_::*,
    NoteExpressionValueDescription, PhysicalUITypeIDs_::*, kNoParamId, kRootUnitId,
};

pub struct Kind {
    pub id: u32,
    name: &'static str,
    pub expression: Expression,
}

/// VST3 has no type of its own for pressure.
const PRESSURE: u32 = kCustomStart as u32;

pub static KINDS: [Kind; 7] = [
    Kind { id: kVolumeTypeID as u32, name: "Volume", expression: Expression::Volume },
    Kind { id: kPanTypeID as u32, name: "Pan", expression: Expression::Pan },
    Kind { id: kTuningTypeID as u32, name: "Tuning", expression: Expression::Tuning },
    Kind { id: kVibratoTypeID as u32, name: "Vibrato", expression: Expression::Wheel },
    Kind { id: kExpressionTypeID as u32, name: "Expression", expression: Expression::Wheel },
    Kind { id: kBrightnessTypeID as u32, name: "Brightness", expression: Expression::Brightness },
    Kind { id: PRESSURE, name: "Pressure", expression: Expression::Pressure },
];

/// The specification's ranges: an amplitude, and semitones from end to end.
const LOUDEST: f64 = 4.0;
const TUNING_SPAN: f64 = 240.0;

impl Kind {
    pub fn of(id: u32) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.id == id)
    }

    /// What a finger's movement on an expressive keyboard plays.
    pub fn played_by(movement: u32) -> u32 {
        let played = [
            (kPUIXMovement as u32, kTuningTypeID as u32),
            (kPUIYMovement as u32, kBrightnessTypeID as u32),
            (kPUIPressure as u32, PRESSURE),
        ];
        played.iter().find(|pair| pair.0 == movement).map_or(kInvalidTypeID as u32, |pair| pair.1)
    }

    /// In the units of its [`Expression`].
    pub fn value(&self, normal: f64) -> f64 {
        match self.expression {
            Expression::Volume => LOUDEST * normal,
            Expression::Tuning => TUNING_SPAN * (normal - 0.5),
            _ => normal,
        }
    }

    /// The value that leaves a note as it is.
    fn rest(&self) -> f64 {
        match self.expression {
            Expression::Volume => 1.0 / LOUDEST,
            Expression::Tuning | Expression::Pan | Expression::Brightness => 0.5,
            Expression::Wheel | Expression::Pressure => 0.0,
        }
    }

    pub fn show(&self, normal: f64) -> String {
        let value = self.value(normal);
        match self.expression {
            Expression::Volume => format!("{:.1}", 20.0 * log10(value)),
            Expression::Tuning => format!("{value:.2}"),
            _ => format!("{:.0}", 100.0 * value),
        }
    }

    pub fn read(&self, text: &str) -> Option<f64> {
        let number = text.trim().parse().ok().filter(|number: &f64| !number.is_nan())?;
        let normal = match self.expression {
            Expression::Volume => pow(10.0, number / 20.0) / LOUDEST,
            Expression::Tuning => number / TUNING_SPAN + 0.5,
            _ => number / 100.0,
        };
        Some(normal.clamp(0.0, 1.0))
    }

    pub fn info(&self) -> NoteExpressionTypeInfo {
        let units = match self.expression {
            Expression::Volume => "dB",
            Expression::Tuning => "semitones",
            _ => "%",
        };
        let bipolar = self.rest() == 0.5;
        NoteExpressionTypeInfo {
            typeId: self.id,
            title: wide(self.name),
            shortTitle: wide(self.name),
            units: wide(units),
            unitId: kRootUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: self.rest(),
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            flags: if bipolar { NoteExpressionTypeFlags_::kIsBipolar as i32 } else { 0 },
        }
    }
}
