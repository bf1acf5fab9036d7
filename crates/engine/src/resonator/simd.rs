//! Which SIMD instructions to use.

#[cfg(target_arch = "x86_64")]
use super::early_avx512::EarlyAvx512;
use fearless_simd::Level;
use std::sync::LazyLock;

/// The level that `KNOCKABOUT_SIMD` names, if this processor has it.
static NAMED: LazyLock<Option<Level>> = LazyLock::new(|| {
    let wanted = std::env::var("KNOCKABOUT_SIMD").unwrap_or_default();
    levels().find(|(name, _)| wanted.eq_ignore_ascii_case(name)).map(|(_, level)| level)
});

/// The widest instructions that this processor has, unless `KNOCKABOUT_SIMD` names narrower ones.
/// The first call reads the environment, so that one is not for the audio thread. Each engine makes it.
pub fn best_level() -> Level {
    static BEST: LazyLock<Level> = LazyLock::new(|| NAMED.unwrap_or_else(Level::new));
    *BEST
}

/// The instructions for the partials' loops, which may be wider than a level's.
#[derive(Clone, Copy)]
pub enum Widest {
    Level(Level),
    #[cfg(target_arch = "x86_64")]
    EarlyAvx512(EarlyAvx512),
}

impl From<Level> for Widest {
    fn from(level: Level) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let (Level::Avx2(_), None, Some(early)) = (level, *NAMED, EarlyAvx512::detect()) {
            return Self::EarlyAvx512(early);
        }
        Self::Level(level)
    }
}

/// Compiles some work for every `Processor`, and does it on the widest.
macro_rules! with_widest {
    ($widest:expr, $processor:ident => $work:expr) => {
        match $widest {
            Widest::Level(level) => fearless_simd::dispatch!(level, $processor => $work),
            #[cfg(target_arch = "x86_64")]
            Widest::EarlyAvx512($processor) => $processor.run(#[inline(always)] || $work),
        }
    };
}
pub(super) use with_widest;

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
