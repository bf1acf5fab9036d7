//! The options that say which sound is meant, and the commands that describe it.

use super::console::print;
use engine::{
    error::{Error, Result, fail, quoted},
    events::Event,
    params::Control,
};
use files::Inputs;
use preset::{Design, Kind, Preset};
use std::path::{Path, PathBuf};
use studio::{
    export::{Recipe, Take, stored},
    import::audio::is_recording,
};

#[derive(clap::Args)]
pub struct Sound {
    /// Start from this preset, or from a take that was exported. Give a sound and then a material to change its body
    #[arg(long, value_name = "NAME|FILE")]
    preset: Vec<PathBuf>,
    /// Set a control, the shape, the surface or a cause, like mode=roll, mass=20g, shape=bowl, surface=gravel or rattle=0.5. `knockabout controls` lists them
    #[arg(long, value_name = "ID=VALUE")]
    set: Vec<String>,
}

impl Sound {
    /// The sound, and how it was rendered and the file's name if it comes from an exported take. The files that
    /// it comes from are added to the `inputs`.
    pub fn load(&self, inputs: &mut Inputs) -> Result<(Take, Option<&Path>)> {
        // A material that is given alone is heard with nothing added.
        let mut sound = if self.preset.is_empty() { Preset::default() } else { Preset::plain() };
        let (mut recipe, mut exported) = (Recipe::default(), None);
        for path in &self.preset {
            if let Some(take) = stored(path).transpose()? {
                sound.load(take.preset);
                (recipe, exported) = (take.recipe, Some(path.as_path()));
                inputs.extend([path]);
            } else if is_recording(path) {
                fail!(
                    "{} holds no preset; make one from it with `knockabout import`",
                    path.display()
                );
            } else {
                let preset = find(path)?;
                inputs.extend(&preset.path);
                sound.load(preset);
            }
        }
        let sets_mode = self.set.iter().any(|setting| id_of(setting) == Control::Mode.id());
        for setting in &self.set {
            let control = set(&mut sound, setting)?;
            if control == Some(Control::Event) && !sets_mode && sound.kind != Kind::Kit {
                sound.values.enter_the_events_mode();
            }
            inputs.extend(sound.sounds().filter_map(|own| own.surface()?.path.as_ref()));
            // The take's curve would hide what has just been set.
            recipe.curves.retain(|curve| Some(curve.control()) != control);
        }
        Ok((Take { preset: sound, recipe }, exported))
    }

    pub fn print_table(&self) -> Result<()> {
        match self.load(&mut Inputs::default())?.0.preset {
            kit if kit.kind == Kind::Kit => {
                fail!("a kit has no table of its own; name one of its sounds")
            }
            sound => print(&sound.table_text()),
        }
    }
}

fn id_of(setting: &str) -> String {
    setting.split('=').next().unwrap_or_default().trim().to_lowercase()
}

/// Follows one `--set`, and gives its control if it is of one.
fn set(sound: &mut Preset, setting: &str) -> Result<Option<Control>> {
    let Some((_, value)) = setting.split_once('=') else {
        fail!("--set {} has no value; write it like --set size=35cm", quoted(setting));
    };
    let is_kit = sound.kind == Kind::Kit;
    let id = id_of(setting);
    if id == "surface" {
        return sound.choose_surface(value).map(|()| None);
    } else if let Some(id) = id.strip_prefix("surface.") {
        return sound.set_on_surface(id, value).map(|()| None);
    } else if id != "home" {
        return match Control::named(&id)
            .map_err(|error| Error::new(format!("{error}, surface, home")))?
        {
            Control::Mode if is_kit => {
                fail!("a kit has no mode of its own; set it in one of its sounds")
            }
            control => sound.set(control, value).map(|()| Some(control)),
        };
    }
    match value.trim().to_lowercase().as_str() {
        _ if is_kit => fail!("a kit has no home of its own; set it in one of its sounds"),
        "here" => sound.values.settle(),
        "none" => sound.values.leave_home(),
        _ => fail!("home cannot be {}; it takes here or none", quoted(value)),
    }
    Ok(None)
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
    let fresh = Preset::default().values;
    let row = |&control: &Control| {
        let has = |event: &&Event| event.hint(control).is_some();
        let events = Vec::from_iter(Event::ALL.iter().filter(has).map(|event| event.id()));
        let only = if events.len() < Event::ALL.len() {
            format!(" Only in: {}.", events.join(", "))
        } else {
            String::new()
        };
        let is_set = !Design::SETTINGS.contains(&control);
        let default = if is_set { control.format(fresh[control]) } else { "The shape's".into() };
        format!(
            "| `{}` | {} | {default} | {}{only} |\n",
            control.id(),
            control.expects(),
            control.help()
        )
    };
    let table = |(heading, controls): (&str, &[Control])| {
        let rows: String = controls.iter().map(row).collect();
        format!("| {heading} | Range | Default | Meaning |\n|---|---|---|---|\n{rows}")
    };
    let parts = [
        ("Id", Control::ALL),
        ("In the effect", Control::INPUT),
        ("In the preset", &[Control::UNHOSTED, Control::SHAPING].concat()),
        ("After `surface.`", Control::ONLY_OF_A_SURFACE),
    ];
    print(&parts.map(table).join("\n"))
}
