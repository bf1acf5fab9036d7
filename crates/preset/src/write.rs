//! From a preset to TOML, laid out for a person to read.

use super::{Design, Kind, Part, Preset, contents::FORMAT, gesture, grains, mesh};
use engine::{
    body::Row,
    error::Result,
    params::{Control, MATERIALS},
};
use files::Existing;
use std::{fmt, io::Write, path::Path};
use toml::Value;

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "format = {FORMAT}")?;
        writeln!(f, "kind = \"{}\"", self.kind.name())?;
        if self.kind == Kind::Surface {
            return self.write_as_a_surface(f, "");
        }
        self.write_label(f)?;
        self.write_controls(f, Control::HOSTED.iter().copied().filter(|&own| self.holds(own)))?;
        if self.take > 0 && self.kind != Kind::Material {
            writeln!(f, "take = {}", self.take + 1)?;
        }
        if self.stretches && self.kind == Kind::Kit {
            writeln!(f, "stretch = true")?;
        }
        if self.kind != Kind::Kit {
            self.write_body(f, "")?;
        }
        if !self.learned.is_empty() && self.kind != Kind::Material {
            writeln!(f, "\n[midi]")?;
            self.learned
                .iter()
                .try_for_each(|(control, number)| writeln!(f, "{} = {number}", control.id()))?;
        }
        for Part { sound, keying } in &self.kit {
            writeln!(f, "\n[[sound]]")?;
            sound.write_label(f)?;
            writeln!(
                f,
                "keys = [{}, {}]\ndelay = {} # s",
                keying.lowest, keying.highest, keying.delay
            )?;
            keying.after.map_or(Ok(()), |earlier| writeln!(f, "after = {}", earlier + 1))?;
            if keying.hold > 0.0 {
                writeln!(f, "hold = {} # s", keying.hold)?;
            }
            if keying.muted {
                writeln!(f, "muted = true")?;
            }
            sound.write_controls(
                f,
                Control::ALL.iter().copied().filter(|control| !control.is_shared()),
            )?;
            sound.write_body(f, "sound.")?;
        }
        Ok(())
    }
}

impl Preset {
    fn write_label(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "name = {}", Value::from(self.name.as_str()))?;
        writeln!(f, "author = {}", Value::from(self.author.as_str()))?;
        writeln!(f, "tags = {}", Value::from(self.tags.clone()))?;
        for (key, text) in
            [("family", &self.family), ("category", &self.category), ("notes", &self.notes)]
        {
            if !text.is_empty() {
                writeln!(f, "{key} = {}", Value::from(text.as_str()))?;
            }
        }
        Ok(())
    }

    fn write_controls(
        &self,
        f: &mut fmt::Formatter<'_>,
        mut controls: impl Iterator<Item = Control>,
    ) -> fmt::Result {
        writeln!(f)?;
        controls.try_for_each(|control| {
            writeln!(f, "{} = {}", control.id(), written(control, self.values[control]))
        })
    }

    fn write_as_a_surface(&self, f: &mut fmt::Formatter<'_>, within: &str) -> fmt::Result {
        self.write_label(f)?;
        self.write_controls(f, Control::OF_A_SURFACE.iter().copied())?;
        self.write_body(f, within)
    }

    /// `within` goes before the name of each section.
    fn write_body(&self, f: &mut fmt::Formatter<'_>, within: &str) -> fmt::Result {
        writeln!(f, "\nshape = \"{}\"", self.design.shape_name())?;
        for (control, value) in Design::SETTINGS.iter().zip(self.design.settings) {
            value.map_or(Ok(()), |value| writeln!(f, "{} = {value}", control.id()))?;
        }

        let is_home = |control| Control::HOME.iter().any(|home| home[0] == control);
        let is_set = |control: Control| self.values[control] != control.spec().default;
        let others = Control::UNHOSTED.iter().copied();
        let mut others =
            others.filter(|&own| self.holds(own) && (is_set(own) || is_home(own))).peekable();
        if others.peek().is_some() {
            self.write_controls(f, others)?;
        }
        if self.kind != Kind::Material {
            gesture::write(f, &self.gesture, within)?;
        }
        if let Some(custom_material) = self.design.custom_material {
            writeln!(
                f,
                "\n[{within}substance]\nreplaces = {}",
                written(Control::Material, custom_material.replaces)
            )?;
            writeln!(f, "density_kg_m3 = {}", custom_material.material.density)?;
            writeln!(f, "youngs_modulus_gpa = {}", custom_material.material.stiffness)?;
            writeln!(f, "loss_factor = {}", custom_material.material.loss.factor)?;
            writeln!(f, "mounting_per_s = {}", custom_material.material.loss.mounting)?;
        }
        if let Some(table) = &self.design.table {
            writeln!(
                f,
                "\n[{within}table]\n# The partials are heard as written at these settings."
            )?;
            writeln!(f, "material = {}", written(Control::Material, table.anchor.material))?;
            writeln!(f, "size = {}", written(Control::Size, table.anchor.size))?;
            writeln!(f, "position = {}", table.anchor.position)?;
            table.origin.map_or(Ok(()), |shape| writeln!(f, "from = \"{}\"", shape.name()))?;
            if table.averaged {
                writeln!(f, "averaged = true")?;
            }
            let muted: Vec<_> =
                (1..=table.rows.len()).filter(|row| table.rows[row - 1].muted).collect();
            if !muted.is_empty() {
                writeln!(f, "muted = {muted:?}")?;
            }
            if table.rows.iter().any(|row| row.mode.is_some()) {
                let modes = table.rows.iter().map(|row| row.mode.map_or(0, |mode| mode + 1));
                writeln!(f, "modes = {:?}", Vec::from_iter(modes))?;
            }
            let points = if table.rows.iter().any(|row| row.phase.is_some()) {
                ", phase in degrees"
            } else if table.rows[0].points.is_empty() {
                ""
            } else {
                ", then a share for each strike point"
            };
            writeln!(f, "# frequency_hz, t60_s, gain_db{points}")?;
            write_rows(f, "partials", &table.rows)?;
            if !table.noise.is_empty() {
                write_rows(f, "noise", &table.noise)?;
            }
        }
        if let Some(pool) = &self.design.pool {
            writeln!(f, "\n[{within}pool]\n# The grains have their own pitch at these settings.")?;
            writeln!(f, "material = {}", written(Control::Material, pool.material))?;
            writeln!(
                f,
                "size = {}\nrate = {}\ngrains = [",
                written(Control::Size, pool.size),
                pool.rate
            )?;
            pool.grains
                .iter()
                .try_for_each(|grain| writeln!(f, "  \"{}\",", grains::encode(grain)))?;
            writeln!(f, "]")?;
        }
        self.design.mesh.as_ref().map_or(Ok(()), |own| mesh::write(f, own, within))?;
        let Some(surface) = self.surface().filter(|_| self.kind == Kind::Sound) else {
            return Ok(());
        };
        writeln!(f, "\n[{within}surface]")?;
        surface.write_as_a_surface(f, &format!("{within}surface."))
    }
}

fn write_rows(f: &mut fmt::Formatter<'_>, key: &str, rows: &[Row]) -> fmt::Result {
    writeln!(f, "{key} = [")?;
    for row in rows {
        let numbers: Vec<_> = [row.hz, row.t60, row.gain_db]
            .iter()
            .chain(&row.phase)
            .chain(row.points.iter())
            .map(f32::to_string)
            .collect();
        writeln!(f, "  [{}],", numbers.join(", "))?;
    }
    writeln!(f, "]")
}

/// A name where the value has one, or else the number with its unit as a comment.
fn written(control: Control, value: f32) -> String {
    match control {
        _ if control.is_choice() => format!("\"{}\"", control.format(value).to_lowercase()),
        Control::Material | Control::Striker if value.fract() == 0.0 => {
            format!("\"{}\"", MATERIALS[value as usize].to_lowercase())
        }
        Control::Material | Control::Striker => format!("{value} # {}", control.format(value)),
        _ => control
            .symbol()
            .map_or_else(|| value.to_string(), |symbol| format!("{value} # {symbol}")),
    }
}

impl Preset {
    pub fn save(&self, path: &Path, existing: Existing) -> Result<()> {
        files::write(path, existing, |file| {
            file.write_all(self.to_string().as_bytes())
                .map_err(|error| files::cannot_write(path, error))
        })
    }
}
