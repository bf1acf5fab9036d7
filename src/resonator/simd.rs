//! Which SIMD instructions to use.

use fearless_simd::{Level, prelude::*};
use std::sync::LazyLock;

/// Whether these instructions multiply and add with one rounding. Without that, the same bits cost about
/// ten times as much.
pub const fn fuses<S: Simd>() -> bool {
    cfg!(target_arch = "aarch64") || S::f32s::LEN > 4
}

/// a·b + c. If it is `EXACT`, it has the same bits on every processor.
#[inline(always)]
pub fn fused<const EXACT: bool, S: Simd, V: SimdFloat<S>>(a: V, b: V, c: V) -> V {
    if EXACT { a.mul_add_precise(b, c) } else { a.mul_add(b, c) }
}

/// The widest instructions that this processor has, unless `KNOCKABOUT_SIMD` names narrower ones.
/// The first call reads the environment, so that one is not for the audio thread. Each engine makes it.
pub fn best_level() -> Level {
    static BEST: LazyLock<Level> = LazyLock::new(|| {
        let wanted = std::env::var("KNOCKABOUT_SIMD").unwrap_or_default();
        levels()
            .find(|(name, _)| wanted.eq_ignore_ascii_case(name))
            .map_or_else(Level::new, |(_, level)| level)
    });
    *BEST
}

/// Every level that this processor can run.
pub fn levels() -> impl Iterator<Item = (&'static str, Level)> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let all = [
        ("avx512", best.as_avx512().map(Level::Avx512)),
        ("avx2", best.as_avx2().map(Level::Avx2)),
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        ("sse2", best.as_sse2().map(Level::Sse2)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let all = [("native", Some(best))];
    all.into_iter().filter_map(|(name, level)| Some((name, level?)))
}
