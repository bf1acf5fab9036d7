//! Grains as text: 16-bit little-endian samples in Base64.

use super::packed;
use engine::{
    body::GrainPool,
    error::{Result, fail},
};

pub fn encode(grain: &[f32]) -> String {
    packed::encode(
        grain
            .iter()
            .flat_map(|sample| ((sample * GrainPool::FULL_SCALE).round() as i16).to_le_bytes()),
    )
}

pub fn decode(text: &str) -> Result<Vec<f32>> {
    let bytes = packed::decode(text);
    let (samples @ [_, ..], []) = bytes.as_chunks() else {
        fail!(
            "this is not 16-bit samples in Base64; it may have been cut short when it was copied"
        );
    };
    Ok(samples
        .iter()
        .map(|&bytes| f32::from(i16::from_le_bytes(bytes)) / GrainPool::FULL_SCALE)
        .collect())
}
