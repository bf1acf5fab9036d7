//! What a host can send with a block.

use clack_host::events::event_types::NoteExpressionType;

#[derive(Debug, Clone, Copy)]
pub enum Event<'a> {
    NoteOn(u8, f64),
    NoteOff(u8),
    /// A parameter's name as the host lists it, and a value as a user would type it. In VST3 it is a
    /// point, to which a smooth control moves in a straight line.
    Set(&'a str, &'a str),
    /// A parameter's id, and its value in the format's own terms.
    Turn(u32, f64),
    /// VST3 is sent it as a note, or as a point of the parameter that stands in for the controller.
    Midi([u8; 3]),
    /// A note's id, and its key.
    NamedOn(u32, u8),
    NamedOff(u32, u8),
    /// A key and its tuning in cents, which CLAP is sent as an expression.
    TunedOn(u8, f32),
    /// In CLAP's units.
    Express(u32, NoteExpressionType, f64),
    /// CLAP only. A parameter's id, the id of the one note that is meant, and a share of its travel.
    Modulate(u32, Option<u32>, f64),
    /// CLAP only. The transport jumps to this many seconds.
    Locate(f64),
}
