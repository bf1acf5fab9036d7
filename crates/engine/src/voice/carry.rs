use crate::{body::Body, params::Values};
pub fn carried(_: &Body, _: &Values) -> f32 {
    0.0
}
