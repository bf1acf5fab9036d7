//! The options that say which sound is meant, and the commands that describe it.

use super::console::print;
use crate::{
    controls::Control,
    error::{Error, Result, fail, quoted},
    export::{Recipe, Take, stored},
    import::audio::is_recording,
    preset::{Design, Kind, Preset},
};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Sound {
    /// Start from this preset, or from a take that was exported. Give a sound and then a material to change its body
    #[arg(long, value_name = "NAME|FILE")]
    preset: Vec<PathBuf>,
    /// Set a control or the shape, like mode=roll, mass=20g or shape=bowl. `knockabout controls` lists them
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
}

impl Sound {
    pub fn load(&self) -> Result<Preset> {
        Ok(self.load_take()?.preset)
    }

    /// The sound, and how it was rendered if it comes from an exported file.
    pub fn load_take(&self) -> Result<Take> {
        let (mut sound, mut recipe) = (Preset::default(), Recipe::default());
        for path in &self.preset {
            if let Some(take) = stored(path).transpose()? {
                sound.load(take.preset);
                recipe = take.recipe;
            } else if is_recording(path) {
                fail!(
                    "{} holds no preset; make one from it with `knockabout import`",
                    path.display()
                );
            } else {
                sound.load(find(path)?);
            }
        }
        for setting in &self.set {
            let Some((id, value)) = setting.split_once('=') else {
                fail!("--set {} has no value; write it like --set size=35cm", quoted(setting));
            };
            match Design::ids().find(|known| known.eq_ignore_ascii_case(id.trim())) {
                Some(id) if sound.kind == Kind::Kit => {
                    fail!("a kit has no {id} of its own; set it in one of its sounds")
                }
                Some(id) => sound.design_mut().set(id, value)?,
                None => {
                    let also = |error| {
                        Error::new(format!(
                            "{error}, {}",
                            Design::ids().collect::<Vec<_>>().join(", ")
                        ))
                    };
                    let control: Control = id.parse().map_err(also)?;
                    if control == Control::Mode && sound.kind == Kind::Kit {
                        fail!("a kit has no mode of its own; set it in one of its sounds");
                    }
                    sound.values[control] = control.parse(value)?;
                }
            }
        }
        Ok(Take { preset: sound, recipe })
    }

    pub fn print_table(&self) -> Result<()> {
        match self.load()? {
            kit if kit.kind == Kind::Kit => {
                fail!("a kit has no table of its own; name one of its sounds")
            }
            sound => print(&sound.table_text()),
        }
    }
}

/// A file if there is one of that name, and otherwise a preset from the library.
fn find(name: &Path) -> Result<Preset> {
    if name.exists() && !name.is_dir() {
        return Preset::open(name);
    }
    let looks_like_a_file =
        name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    Preset::named(&name.to_string_lossy())
        .or_else(|error| if looks_like_a_file { Preset::open(name) } else { Err(error) })
}

pub fn print_controls() -> Result<()> {
    let mut text = String::from("| Id | Range | Default | Meaning |\n|---|---|---|---|\n");
    let defaults = Preset::default().values;
    for &control in Control::ALL {
        let default = control.format(defaults[control]);
        text += &format!(
            "| `{}` | {} | {default} | {} |\n",
            control.id(),
            control.expects(),
            control.help()
        );
    }
    print(&text)
}
