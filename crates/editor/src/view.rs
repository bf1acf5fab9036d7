//! The views that share the middle of the window.

#[derive(Clone, Copy, PartialEq, strum::Display, strum::EnumIter)]
pub enum View {
    /// Only the effect has it.
    Input,
    Play,
    Gesture,
    Table,
    Causes,
    Recording,
    Stage,
    Mutate,
    Export,
    Browse,
}
