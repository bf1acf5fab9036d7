//! The views that share the middle of the window.

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    /// Only the effect has it.
    Input,
    Play,
    Gesture,
    Table,
    Causes,
    Record,
    Stage,
    Mutate,
    Export,
    Browse,
}

impl View {
    pub const NAMED: [(Self, &str); 10] = [
        (Self::Input, "Input"),
        (Self::Play, "Play"),
        (Self::Gesture, "Gesture"),
        (Self::Table, "Table"),
        (Self::Causes, "Causes"),
        (Self::Record, "Recording"),
        (Self::Stage, "Stage"),
        (Self::Mutate, "Mutate"),
        (Self::Export, "Export"),
        (Self::Browse, "Browse"),
    ];
}
