//! The views that share the middle of the window.

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Play,
    Table,
    Record,
    Stage,
    Export,
    Browse,
}

impl View {
    pub const NAMED: [(Self, &str); 6] = [
        (Self::Play, "Play"),
        (Self::Table, "Table"),
        (Self::Record, "Recording"),
        (Self::Stage, "Stage"),
        (Self::Export, "Export"),
        (Self::Browse, "Browse"),
    ];
}
