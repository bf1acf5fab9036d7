//! A file chooser inside the window. A system's own would block the host, or crash it.

use crate::theme::*;
use egui::{Button, Key, RichText, ScrollArea, TextEdit, Ui};
use std::path::{MAIN_SEPARATOR, PathBuf};

pub struct Chooser {
    pub title: &'static str,
    /// What its button says.
    pub verb: &'static str,
    pub folder: PathBuf,
    /// Each name, and whether it is a folder.
    pub entries: Vec<(String, bool)>,
    /// Those of the files that it lists.
    pub extensions: Vec<&'static str>,
    /// A name in the folder, or a whole path.
    pub name: String,
    /// Whether the folder that is open will do as an answer.
    pub wants_folder: bool,
}

pub enum Choice {
    Enter(PathBuf),
    File(PathBuf),
}

impl Chooser {
    pub fn enter(&mut self, folder: PathBuf, mut entries: Vec<(String, bool)>) {
        entries.retain(|(name, is_folder)| {
            *is_folder || self.extensions.contains(&&*files::extension_of(name.as_ref()))
        });
        (self.folder, self.entries) = (folder, entries);
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Choice> {
        let mut choice = None;
        ui.set_width(520.0);
        ui.heading(self.title);
        ui.horizontal(|ui| {
            if symbol(ui, "↑", "Up a folder").clicked() {
                let drives = cfg!(windows).then(PathBuf::new);
                choice = self.folder.parent().map(PathBuf::from).or(drives).map(Choice::Enter);
            }
            ui.add(
                egui::Label::new(RichText::new(self.folder.display().to_string()).weak())
                    .truncate(),
            );
        });
        egui::Frame::new().fill(WINDOW).corner_radius(5).inner_margin(4).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::vertical()
                .id_salt(&self.folder)
                .auto_shrink(false)
                .min_scrolled_height(264.0)
                .max_height(264.0);
            area.show_rows(ui, 24.0, self.entries.len(), |ui, rows| {
                ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                    for (name, folder) in &self.entries[rows] {
                        let text = if *folder {
                            RichText::new(format!(
                                "{}{MAIN_SEPARATOR}",
                                name.trim_end_matches(MAIN_SEPARATOR)
                            ))
                            .color(ACCENT)
                        } else {
                            name.into()
                        };
                        let response =
                            ui.add(Button::selectable(self.name == *name, text).truncate());
                        if *folder && response.clicked() {
                            choice = Some(Choice::Enter(self.folder.join(name)));
                        } else if response.double_clicked() {
                            choice = Some(Choice::File(self.folder.join(name)));
                        } else if response.clicked() {
                            self.name.clone_from(name);
                        }
                    }
                });
            });
        });
        ui.horizontal(|ui| {
            let field = ui
                .add(
                    TextEdit::singleline(&mut self.name)
                        .hint_text("A name, or a whole path")
                        .desired_width(360.0)
                        .margin(4),
                )
                .accessible_name("File name");
            // Otherwise a name that is typed at once would go to the host, as its shortcuts.
            if !field.lost_focus() && ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            let name = files::unquoted(&self.name);
            let is_in_a_folder = !self.folder.as_os_str().is_empty();
            if ui
                .add_enabled(
                    (self.wants_folder && is_in_a_folder) || !name.is_empty(),
                    Button::new(self.verb),
                )
                .clicked()
                || (entered && !name.is_empty())
            {
                // A bare drive would mean whatever folder the host last used on it.
                let is_drive = cfg!(windows) && name.ends_with(':');
                let path =
                    if is_drive { format!(r"{name}\").into() } else { self.folder.join(name) };
                let is_named = |(own, folder): &(String, bool)| {
                    *folder
                        && (own == name
                            || (!cfg!(target_os = "linux")
                                && own.to_lowercase() == name.to_lowercase()))
                };
                let is_folder =
                    is_drive || name.ends_with(['/', '\\']) || self.entries.iter().any(is_named);
                choice = Some(if is_folder { Choice::Enter(path) } else { Choice::File(path) });
                if is_folder {
                    self.name.clear();
                }
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        choice
    }
}
