//! The views that share the middle of the window.

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Play,
    Gesture,
    Table,
    Record,
    Stage,
    Mutate,
    Export,
    Browse,
}

impl View {
    pub const NAMED: [(Self, &str); 8] = [
        (Self::Play, "Play"),
        (Self::Gesture, "Gesture"),
        (Self::Table, "Table"),
        (Self::Record, "Recording"),
        (Self::Stage, "Stage"),
        (Self::Mutate, "Mutate"),
        (Self::Export, "Export"),
        (Self::Browse, "Browse"),
    ];
}
