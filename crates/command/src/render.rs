//! `knockabout render`.

use super::{
    console::{print, tell, with_progress},
    input::Input,
    sound::Sound,
    tracks::Tracks,
};
use clap::{ArgGroup, ValueHint, builder::TypedValueParser, value_parser};
use engine::{
    error::{Result, fail},
    params::{parse_number, parse_quantity},
};
use files::{Existing, Inputs};
use preset::{MOST_TAKES, check_category, library::file_stem};
use std::path::{Path, PathBuf};
use studio::{
    export::{
        Batch, Item, LONGEST_TAKE, Level, Naming, Prop, RATES, Recipe, Section, is_untouched_take,
        title,
    },
    import::{curves::CurveReader, midi},
    mutation::{Locks, Mutation},
};

const EXAMPLES: &str = "\
Examples:
  knockabout render --preset \"Wine bottle smash\" --takes 40 --peak -1 --trim 60 -o smash.wav
  knockabout render --preset \"Bowling ball\" --loop --length 3 --steps speed=1,2,4 -o ball.wav
  knockabout render --preset \"Marble on oak table\" --automate speed=track.csv --fps 24 -o cue.wav
  knockabout render --set mode=scrape --gesture speed=0:0,0.3:1,1:0 --mutate 0.4 --takes 8 -o stroke.wav
  knockabout render --preset \"Temple bell\" --input voice.wav --as ring -o rung.wav
  knockabout render --cues scene.csv --fps 24 --stems -o scene.wav
  knockabout render --preset \"Wooden crate knocked\" --prop wood,concrete --takes 4 -o assets
  knockabout render --preset smash_07.wav --rate 96000 -o again.wav";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, after_help = EXAMPLES, groups = ["curves", "timed"].map(|name| ArgGroup::new(name).multiple(true)))]
pub struct Render {
    #[command(flatten)]
    sound: Sound,
    /// The WAV file to write, or with --ucs or --prop the folder
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    tracks: Tracks,
    #[command(flatten)]
    set: Set,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    label: Label,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Playing")]
struct Playing {
    /// The key [default: 60, the sound as set]
    #[arg(long, value_parser = value_parser!(u8).range(0..=127), conflicts_with = "midi")]
    note: Option<u8>,
    /// Scales Speed [default: 127, Speed as set]
    #[arg(long, value_parser = value_parser!(u8).range(1..=127), conflicts_with = "midi")]
    velocity: Option<u8>,
    /// How long the note is held [default: the sound's Duration, or --length, or the last curve's end, or 2 and as long as a gesture needs]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, conflicts_with_all = ["midi", "looped"])]
    hold: Option<f64>,
    /// The file's exact length. Unless it is a loop, its last 5 ms fade out [default: until the sound has ended, or 4 for a loop]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    length: Option<f64>,
    /// Move a control through points, like speed=0:0.2,3:1.5, or along a curve or track from a file, like speed=track.csv
    #[arg(long, value_name = "ID=SECONDS:VALUE,...|[ID=]FILE", value_hint = ValueHint::FilePath, groups = ["curves", "timed"])]
    automate: Vec<String>,
    /// Play the notes of a MIDI file
    #[arg(long, value_name = "FILE")]
    midi: Option<PathBuf>,
    /// Play the MIDI file as MPE, though it has no zone message
    #[arg(long, requires = "midi")]
    mpe: bool,
    /// Make a seamless loop of a Roll, Scrape, Machine or repeated Drip
    #[arg(long = "loop", group = "loops")]
    looped: bool,
    /// Play a list of sounds at their times: a CSV with Time and Sound, Reaper's markers or Audacity's labels
    #[arg(long, value_name = "FILE", group = "timed", conflicts_with_all = ["preset", "set", "note", "velocity", "hold", "automate", "midi", "looped", "input", "gesture", "perform", "vary", "steps", "mutate"])]
    cues: Option<PathBuf>,
    /// Write a game's set into the folder given by -o: three hits, two loops, a drop and a break, dry, on each of these surfaces
    #[arg(long, value_name = "SURFACE,...", conflicts_with_all = ["cues", "velocity", "hold", "automate", "midi", "input", "gesture", "perform", "stems"], group = "loops")]
    prop: Option<String>,
    /// Also write OUT_start.wav and OUT_stop.wav, which lead into the loop and out of it
    #[arg(long, requires = "loops")]
    ends: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Takes")]
struct Set {
    /// Write this many takes, as OUT_01.wav and on. They differ as far as Variation lets them
    #[arg(long, value_name = "N", value_parser = take_number)]
    takes: Option<u32>,
    /// Render this take alone, or with --takes begin at it
    #[arg(long, value_name = "N", value_parser = take_number)]
    take: Option<u32>,
    /// Let each take draw a control, the velocity or the note from a range, like size=20cm:40cm
    #[arg(long, value_name = "ID=LOW:HIGH")]
    vary: Vec<String>,
    /// Write the takes at each of these values, like velocity=40,80,127
    #[arg(long, value_name = "ID=VALUE,...")]
    steps: Vec<String>,
    /// Make each take a neighbour of the sound, from 0.1 for near ones to 1 for far ones
    #[arg(long, value_name = "AMOUNT", value_parser = amount)]
    mutate: Option<f32>,
    /// Keep these as they are in every neighbour, like body,gesture,speed
    #[arg(long, value_name = "body|gesture|ID,...", value_delimiter = ',', requires = "mutate")]
    lock: Vec<String>,
    /// How many takes to render at once [default: one on each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// Replace files that exist, though never an input. Without it, only one take that Knockabout wrote is replaced
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Format")]
struct Format {
    /// Samples a second, from 22050 to 384000 [default: 48000, or that of --input]
    #[arg(long, value_parser = value_parser!(u32).range(i64::from(*RATES.start())..=i64::from(*RATES.end())))]
    rate: Option<u32>,
    /// Bits a sample. 32 is float [default: 24]
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u16>()))]
    bits: Option<u16>,
    /// Leave out the room
    #[arg(long)]
    dry: bool,
    /// Also write OUT_NAME.wav for each layer, or each sound of the cues. They add up to the mix
    #[arg(long)]
    stems: bool,
    /// Write one channel
    #[arg(long)]
    mono: bool,
    /// Normalise each file to this peak, like -1
    #[arg(long, value_name = "DBFS", conflicts_with = "loudness")]
    peak: Option<f64>,
    /// Normalise each file to this integrated loudness, like -23
    #[arg(long, value_name = "LUFS")]
    loudness: Option<f64>,
    /// Cut the tail where it stays this far below the peak, like 60
    #[arg(long, value_name = "DB")]
    trim: Option<f64>,
    /// Add triangular dither, at 16 bits
    #[arg(long)]
    dither: bool,
    /// Leave out the cue markers at contacts
    #[arg(long)]
    no_markers: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Metadata")]
struct Label {
    /// What the sound is called [default: the preset's name]
    #[arg(long)]
    name: Option<String>,
    /// More words about it [default: the preset's notes]
    #[arg(long)]
    description: Option<String>,
    /// Who made it [default: the preset's author]
    #[arg(long)]
    author: Option<String>,
    /// Its id in the Universal Category System, like WOODImpt [default: the preset's]
    #[arg(long, value_name = "CATID")]
    category: Option<String>,
    /// Name the files CatID_Name_Author_PROJECT.wav, in the folder given by -o
    #[arg(long, value_name = "PROJECT", num_args = 0..=1, default_missing_value = "")]
    ucs: Option<String>,
}

fn seconds(text: &str) -> std::result::Result<f64, &'static str> {
    parse_number(text)
        .filter(|time| (0.0..=LONGEST_TAKE).contains(time))
        .ok_or("it takes 0 to 3600 seconds, the limit of 1 hour a take")
}

fn amount(text: &str) -> std::result::Result<f32, &'static str> {
    let amount = parse_quantity(text, &[("%", 0.01)]);
    amount.filter(|amount| (0.0..=1.0).contains(amount)).ok_or("it takes a number from 0 to 1")
}

fn take_number(text: &str) -> std::result::Result<u32, &'static str> {
    let number = text.parse().ok().filter(|number| (1..=MOST_TAKES).contains(number));
    number.ok_or("it takes a whole number from 1 to the limit of 10,000 takes")
}

impl Playing {
    fn lay_over(self, recipe: &mut Recipe, reader: &mut CurveReader) -> Result<()> {
        if self.note.or(self.velocity).is_some() || self.hold.is_some() {
            recipe.midi = None;
        }
        // A loop is held for ever.
        if self.hold.is_some() {
            recipe.section = None;
        }
        if self.note.or(self.velocity).is_some()
            || self.hold.is_some()
            || self.midi.is_some()
            || self.looped
        {
            recipe.set_input(None);
        }
        if let Some(path) = self.midi {
            reader.files.push(path.clone());
            let cues =
                midi::read(&files::read(&path)?).map_err(|error| error.at(path.display()))?;
            recipe.midi = Some(midi::mpe_zone().filter(|_| self.mpe).chain(cues).collect());
        }
        (recipe.note, recipe.velocity) =
            (self.note.unwrap_or(recipe.note), self.velocity.unwrap_or(recipe.velocity));
        (recipe.hold, recipe.length) = (self.hold.or(recipe.hold), self.length.or(recipe.length));
        if self.prop.is_some() {
            (recipe.midi, recipe.hold, recipe.curves, recipe.ends) =
                (None, None, Vec::new(), self.ends);
            recipe.set_input(None);
        }
        if self.looped {
            (recipe.section, recipe.ends) = (Some(Section::Loop), self.ends);
        }
        if !self.automate.is_empty() {
            let curves =
                self.automate.iter().map(|curve| reader.read(curve)).collect::<Result<Vec<_>>>()?;
            recipe.curves = curves.concat();
        }
        // The stamp that a take got from its old curves says nothing of a new file's.
        if !reader.reports.is_empty() && recipe.input.is_none() {
            recipe.start = 0.0;
        }
        Ok(())
    }
}

impl Format {
    fn lay_over(self, recipe: &mut Recipe) {
        (recipe.rate, recipe.bits) =
            (self.rate.unwrap_or(recipe.rate), self.bits.unwrap_or(recipe.bits));
        recipe.level =
            self.peak.map(Level::Peak).or(self.loudness.map(Level::Loudness)).or(recipe.level);
        recipe.trim = self.trim.map(f64::abs).or(recipe.trim);
        recipe.dither = self.dither || (recipe.dither && recipe.bits == 16);
        (recipe.mono, recipe.markers) =
            (recipe.mono || self.mono, recipe.markers && !self.no_markers);
    }
}

impl Render {
    pub fn run(self) -> Result<()> {
        let Self { sound, output, playing, input, tracks, set, format, label } = self;
        let mut inputs = Inputs::default();
        let (mut take, exported) = sound.load(&mut inputs)?;
        let asked_for_ends = playing.ends;
        let mut reader = tracks.lay_over(&mut take.preset)?;
        let prop = playing.prop.as_ref().map(|names| Prop::on(names.split(','))).transpose()?;
        let cues = playing.cues.as_ref().map(|path| reader.read_cues(path)).transpose()?;
        playing.cues.iter().for_each(|path| take.label_cues(path));
        playing.lay_over(&mut take.recipe, &mut reader)?;
        let warnings = input.lay_over(&mut take, exported, &mut inputs)?;
        inputs.extend(&reader.files);
        let (preset, recipe) = (&mut take.preset, &mut take.recipe);
        recipe.start = reader.time_of_day(input.stamp(recipe))?.unwrap_or(recipe.start);
        let (is_dry, has_stems) = (format.dry, format.stems);
        format.lay_over(recipe);
        let category = label.category.as_deref().map(check_category).transpose()?;
        for (own, given) in [
            (&mut preset.name, label.name),
            (&mut preset.notes, label.description),
            (&mut preset.author, label.author),
            (&mut preset.category, category),
        ] {
            given.into_iter().for_each(|given| *own = given);
        }
        preset.take = set.take.or(set.takes.map(|_| 1)).map_or(preset.take, |take| take - 1);
        let locks = Locks(set.lock.iter().map(|text| text.parse()).collect::<Result<_>>()?);
        let file = if prop.is_some() {
            output.join(file_stem(&title(preset)) + ".wav")
        } else {
            output.clone()
        };
        let batch = Batch {
            is_dry,
            has_stems,
            cues: cues.map(Into::into),
            prop,
            mutation: set.mutate.map(|amount| Mutation { amount, locks }),
            take,
            inputs,
            takes: set.takes,
            ends: asked_for_ends,
            spreads: set.vary.iter().map(|text| text.parse()).collect::<Result<_>>()?,
            steps: set.steps.iter().map(|text| text.parse()).collect::<Result<_>>()?,
            naming: label
                .ucs
                .map_or(Naming::Like(file), |source| Naming::Ucs(output.clone(), source)),
        };
        let items = batch.plan()?;
        let existing = existing(items.iter().flat_map(Item::paths), &output, set.force)?;
        reader.reports.iter().try_for_each(|report| print(&format!("read {report}\n")))?;

        let result = with_progress(|progress| {
            batch.run(&items, existing, set.threads.unwrap_or(0).into(), progress)
        });
        reader.warnings.into_iter().chain(warnings).chain(result?).for_each(tell);
        Ok(())
    }
}

/// What is to become of files that are already at these `paths`. Unasked, only the `output` that was named in full
/// is replaced, and only if nothing is lost by that.
fn existing<'a>(
    paths: impl Iterator<Item = &'a PathBuf> + Clone,
    output: &Path,
    force: bool,
) -> Result<Existing> {
    let is_empty = |path: &Path| path.metadata().is_ok_and(|found| found.len() == 0);
    let mut taken = paths.filter(|path| path.is_file());
    match taken.clone().find(|path| *path != output).or(taken.next()) {
        _ if force => Ok(Existing::Replace),
        None => Ok(Existing::Keep),
        Some(path) if path != output => Err(files::taken(path)),
        Some(path) if is_empty(path) || is_untouched_take(path) => Ok(Existing::Replace),
        Some(path) => fail!(
            Exists: "{} already exists, and is not a take as Knockabout wrote it; choose another name, or add --force",
            path.display()
        ),
    }
}
