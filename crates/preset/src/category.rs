//! The Universal Category System, version 8.2.1.

use super::Preset;
use engine::{
    error::{Result, fail, quoted},
    events::Event,
    params::{Control, Mode},
};

/// Passes nothing, or anything of the form of an id.
pub fn check_category(id: &str) -> Result<String> {
    let id = id.trim();
    let plain = id.len() <= 12 && id.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if !plain || !id.bytes().take(2).all(|byte| byte.is_ascii_uppercase()) {
        fail!("{} is no UCS category; write its CatID, like WOODImpt", quoted(id));
    }
    Ok(id.into())
}

impl Preset {
    /// The category that it has been given, or else one that follows from its event and material.
    pub fn category(&self) -> String {
        const MATERIALS: [&str; 7] = ["RUBR", "PLAS", "WOOD", "ROCK", "CERM", "GLAS", "METL"];
        let material = MATERIALS[(self.values[Control::Material].round() as usize).min(6)];
        let of_event = match self.values.event() {
            Event::Step => "FEETHmn",
            Event::Latch => "MECHLtch",
            Event::Cloth => "CLOTHMvmt",
            Event::Whoosh => "SWSH",
            Event::Wind => "WIND",
            Event::Rain => "RAIN",
            Event::Splash => "WATRSplsh",
            Event::Tick => "CLOCKTick",
            _ => "",
        };
        match self.values.mode() {
            _ if !self.category.is_empty() => self.category.clone(),
            _ if !self.kit.is_empty() => "OBJMisc".into(),
            _ if !of_event.is_empty() => of_event.into(),
            Mode::Impact | Mode::Bounce => format!("{material}Impt"),
            Mode::Break if material == "RUBR" => "RUBRCrsh".into(),
            Mode::Break => format!("{material}Brk"),
            Mode::Roll => format!("{material}Mvmt"),
            Mode::Scrape => format!("{material}Fric"),
            Mode::Drip if self.values[Control::Density] > 0.7 => "WATRPour".into(),
            Mode::Drip => "WATRDrip".into(),
            Mode::Machine => "MACHMech".into(),
        }
    }
}
