//! A sheet's columns, with what the rows above and below their headings add, and the things whose
//! positions they hold.

use super::{
    options::made_distinct,
    role::{Role, is_quantity, thing_in},
    units::{Length, is_any, tokens},
};
use crate::import::text::sheet::{Heading, Sheet};
use std::collections::{HashMap, HashSet};

pub struct Column {
    /// With any unit from the row below, and any quantity from the row above.
    pub heading: String,
    pub role: Role,
    /// The thing that the rows above give it to, and whether that is only a marker on another.
    pub owner: String,
    is_marker: bool,
}

/// The tool that wrote a sheet, where that changes what its columns mean.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tool {
    DeepLabCut,
    Trackpy,
    Other,
}

impl Tool {
    pub fn of(sheet: &Sheet<Role>) -> Self {
        let is = |index: usize, words: &str| is_any(&sheet.headings[index].0.to_lowercase(), words);
        let has = |words: &str| (0..sheet.headings.len()).any(|index| is(index, words));
        if sheet.headings.len() > 1 && is(0, "coords") {
            Self::DeepLabCut
        } else if has("ecc raw_mass") && has("x") {
            Self::Trackpy
        } else {
            Self::Other
        }
    }

    /// The unit of its positions.
    pub fn length(self) -> Option<Length> {
        (self != Self::Other).then_some(Length::PIXEL)
    }
}

pub fn columns(sheet: &Sheet<Role>, tool: Tool) -> Vec<Column> {
    let column = |(index, (heading, role)): (usize, &(String, Role))| {
        let role = match role {
            _ if tool == Tool::DeepLabCut && index == 0 => Role::Frame,
            // Its mass and size are a spot's brightness and radius.
            Role::Control(_) if tool == Tool::Trackpy => Role::Word,
            role => *role,
        };
        let unit = sheet.units.get(index).filter(|unit| !unit.is_empty());
        let heading = unit.map_or(heading.clone(), |unit| format!("{heading} ({unit})"));
        Column { heading, role, owner: String::new(), is_marker: false }
    };
    let mut columns: Vec<_> = sheet.headings.iter().enumerate().map(column).collect();
    let rows = sheet.rows_above();
    for (index, row) in rows.iter().enumerate() {
        lay_over(&mut columns, row, index + 1 == rows.len());
    }
    columns
}

/// Takes in a row that stands over the columns, unless it is a title. An empty cell continues the
/// one on its left. The `last` may name quantities, like Position and Rotation.
fn lay_over(columns: &mut [Column], row: &[String], last: bool) {
    const KINDS: [&str; 6] =
        ["rigid body", "rigid body marker", "marker", "bone", "bone marker", "skeleton"];
    let margin = columns
        .iter()
        .take_while(|column| column.role.is_time() || column.role == Role::Nothing)
        .count();
    let label = row.iter().take(margin).map(|cell| cell.to_lowercase()).collect::<String>();
    let is_label = is_any(&label, "type name individuals bodyparts");
    if margin == 0 || is_any(&label, "id parent") || !(is_label || row[0].is_empty()) {
        return;
    }
    // Tracker puts a track's name over its first column, which may be its frame.
    let (label, margin) = if is_label { (label, margin) } else { (String::new(), 1) };
    let mut cell = "";
    for (index, column) in columns.iter_mut().enumerate().skip(margin) {
        cell = row.get(index).filter(|cell| !cell.is_empty()).map_or(cell, |cell| cell);
        let (lower, tokens) = (cell.to_lowercase(), tokens(cell));
        let is_of_quantity = |token: &String| is_quantity(token) || Length::named(token).is_some();
        if cell.is_empty() || column.role.is_time() {
            continue;
        } else if label == "type"
            || (label.is_empty() && column.owner.is_empty() && KINDS.contains(&&*lower))
        {
            column.is_marker = lower.ends_with("marker");
        } else if last && label.is_empty() && tokens.iter().all(is_of_quantity) {
            if matches!(column.role, Role::Axis(_) | Role::W) {
                column.heading = format!("{} {cell}", column.heading);
                column.role = Role::of(&column.heading);
            }
        } else if column.owner.is_empty() || !label.is_empty() {
            column.owner = format!("{} {cell}", column.owner).trim().into();
        }
    }
}

/// The columns of one thing's position or velocity.
#[derive(Clone, Default)]
pub struct Vector {
    pub name: String,
    pub axes: Vec<usize>,
    pub likelihood: Option<usize>,
}

/// The columns with one name, each axis once.
#[derive(Default)]
struct Group {
    /// The owner, the name in the heading, and whether it is in pixels.
    key: (String, String, bool),
    axes: [Option<usize>; 4],
    is_marker: bool,
}

/// The things whose columns `axis_of` gives an axis for.
pub fn vectors(columns: &[Column], axis_of: fn(Role) -> Option<usize>) -> Vec<Vector> {
    /// Beside a plain x and y, these stand for acceleration, momentum, rotation and the like.
    const SYMBOLS: &str = "a p r w d f";
    let (mut groups, mut latest, mut likelihoods) =
        (Vec::<Group>::new(), HashMap::new(), HashMap::new());
    for (index, column) in columns.iter().enumerate() {
        let in_pixels =
            Length::among(&tokens(&column.heading)).is_some_and(|unit| unit.1 == Length::PIXEL);
        let key = (column.owner.clone(), thing_in(&column.heading), in_pixels);
        if column.role == Role::Likelihood {
            likelihoods.insert((key.0, key.1), index);
        } else if let Some(axis) = axis_of(column.role).or((column.role == Role::W).then_some(3)) {
            let open =
                latest.get(&key).copied().filter(|&at: &usize| groups[at].axes[axis].is_none());
            let at = open.unwrap_or_else(|| {
                latest.insert(key.clone(), groups.len());
                groups.push(Group { key, is_marker: column.is_marker, ..Group::default() });
                groups.len() - 1
            });
            groups[at].axes[axis] = Some(index);
        }
    }
    // In x, y, w and h, the w is a box's width.
    groups
        .retain(|group| group.axes[..3].iter().any(Option::is_some) && group.axes.contains(&None));
    let keys: HashSet<_> = groups.iter().map(|group| group.key.clone()).collect();
    let bodies: HashSet<_> =
        groups.iter().filter(|group| !group.is_marker).map(|group| group.key.0.clone()).collect();
    groups.retain(|Group { key: (owner, name, in_pixels), is_marker, .. }| {
        let has = |name: &str, in_pixels| keys.contains(&(owner.clone(), name.into(), in_pixels));
        let is_calibrated_too = *in_pixels && has(name, false);
        let is_symbol = is_any(name, SYMBOLS) && (has("", false) || has("", true));
        let is_on_a_body =
            *is_marker && owner.split_once(':').is_some_and(|(body, _)| bodies.contains(body));
        !(is_calibrated_too || is_symbol || is_on_a_body)
    });
    let names = groups.iter().map(|group| format!("{} {}", group.key.0, group.key.1).trim().into());
    let vector = |(group, name): (&Group, String)| Vector {
        name,
        axes: group.axes[..3].iter().flatten().copied().collect(),
        likelihood: likelihoods.get(&(group.key.0.clone(), group.key.1.clone())).copied(),
    };
    groups.iter().zip(made_distinct(names.collect())).map(vector).collect()
}
