//! The window's size and zoom, which outlast the window.
//!
//! Sizes are in the host's units: points on macOS, and pixels elsewhere.

pub type Size = [u32; 2];

/// The editor's width and height in its own points, and its zoom, as a project holds them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Layout {
    pub points: [f32; 2],
    pub zoom: f32,
}

const USUAL: Layout = Layout { points: [1100.0, 720.0], zoom: 1.0 };

/// In points at a zoom of 1. The editor shrinks to fit it.
const SMALLEST: [f32; 2] = [768.0, 480.0];
const LARGEST: u32 = 16_000;

/// The share of the screen that leaves room for the host's frame, and the corner within reach.
const ROOM: [f32; 2] = [0.98, 0.9];

pub struct Geometry {
    /// What the user has chosen. A small screen makes the window smaller, and leaves this as it is.
    layout: Layout,
    /// Whether the project has a layout of its own.
    chosen: bool,
    /// The size that the host knows of.
    size: Size,
    /// Whether a host has been told it. From then on it changes only when the host agrees.
    known: bool,
    /// What the host has yet to be asked for.
    wanted: Option<Size>,
    /// The last size that was chosen, and the points that it stands for.
    asked: (Size, [f32; 2]),
    /// The host's units to a point, and whether the host has said so itself.
    scale: (f32, bool),
    screen: Option<Size>,
    open: bool,
}

impl Default for Geometry {
    fn default() -> Self {
        let size = USUAL.points.map(|side| side as u32);
        Self {
            layout: USUAL,
            chosen: false,
            size,
            known: false,
            wanted: None,
            asked: (size, USUAL.points),
            scale: (1.0, false),
            screen: None,
            open: false,
        }
    }
}

impl Geometry {
    pub fn size(&self) -> Size {
        self.size
    }

    /// The size for a host that asks. Before there is a window, that is the one that it is to have.
    pub fn report(&mut self) -> Size {
        if !self.open {
            self.size = self.wanted.unwrap_or(self.size);
        }
        self.known = true;
        self.size
    }

    pub fn zoom(&self) -> f32 {
        self.layout.zoom
    }

    /// The host's units to one of the editor's points.
    pub fn magnification(&self) -> f32 {
        self.layout.zoom * self.scale.0
    }

    fn points_of(&self, size: Size) -> [f32; 2] {
        size.map(|side| side as f32 / self.magnification())
    }

    pub fn layout(&self) -> Option<Layout> {
        self.chosen.then(|| Layout { points: self.layout.points.map(f32::round), ..self.layout })
    }

    pub fn set_layout(&mut self, layout: Layout) {
        (self.layout, self.chosen) = (layout, true);
        self.follow_layout();
    }

    pub fn set_zoom(&mut self, zoom: f32) {
        self.set_layout(Layout { zoom, ..self.layout });
    }

    /// The host's word counts before the system's. Says whether the scale is of any use.
    pub fn set_scale(&mut self, scale: f64, from_host: bool) -> bool {
        let usable = (0.25..=8.0).contains(&scale) && !cfg!(target_os = "macos");
        if usable && (from_host || !self.scale.1) {
            let old = std::mem::replace(&mut self.scale, (scale as f32, from_host));
            // Some hosts say it again whenever they resize the window.
            if old.0 != self.scale.0 {
                self.follow_layout();
            }
        }
        usable
    }

    /// Fits the window to the screen that it has opened on.
    pub fn set_screen(&mut self, screen: Option<Size>) {
        self.screen = screen;
        self.follow_layout();
    }

    fn room(&self, axis: usize) -> f32 {
        self.screen.map_or(f32::MAX, |all| ROOM[axis] * all[axis] as f32)
    }

    /// The nearest size that the window can have.
    pub fn allowed(&self, size: Size) -> Size {
        let least = |axis: usize| (SMALLEST[axis] * self.scale.0).min(self.room(axis));
        [0, 1].map(|axis| size[axis].clamp(least(axis).round() as u32, LARGEST))
    }

    fn follow_layout(&mut self) {
        let side = |axis: usize| self.layout.points[axis] * self.magnification();
        self.ask(self.allowed([0, 1].map(|axis| side(axis).min(self.room(axis)).round() as u32)));
    }

    /// Takes a size that the user drags the corner to.
    pub fn drag_to(&mut self, size: [f32; 2]) {
        let most = |axis: usize| self.room(axis).max(self.size[axis] as f32);
        let size = self.allowed([0, 1].map(|axis| size[axis].min(most(axis)).round() as u32));
        self.layout.points = self.points_of(size);
        self.ask(size);
    }

    fn ask(&mut self, size: Size) {
        self.asked = (size, self.layout.points);
        if !self.known {
            self.size = size;
        } else if size != self.size || self.wanted.is_some() {
            self.wanted = Some(size);
        }
    }

    pub fn is_asking(&self) -> bool {
        self.wanted.is_some()
    }

    pub fn take_wanted(&mut self) -> Option<Size> {
        self.wanted.take()
    }

    /// The host was not ready for this size.
    pub fn ask_again(&mut self, size: Size) {
        self.wanted.get_or_insert(size);
    }

    pub fn resized(&mut self, size: Size) {
        let size = size.map(|side| side.clamp(1, LARGEST));
        if size == self.asked.0 {
            self.layout.points = self.asked.1;
        } else if size != self.size {
            self.layout.points = self.points_of(size);
        }
        self.size = size;
    }

    pub fn set_open(&mut self, open: bool) {
        (self.open, self.known, self.chosen) = (open, true, true);
    }

    /// The host has let go of an editor, and will ask for the next one's size.
    pub fn forget_host(&mut self) {
        if !self.open {
            (self.known, self.wanted) = (false, None);
            self.follow_layout();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Opens the window in a host that agrees to any size, and gives the one that it ends with.
    fn opened_on(geometry: &mut Geometry, screen: Size) -> Size {
        geometry.report();
        geometry.set_open(true);
        geometry.set_screen(Some(screen));
        geometry.take_wanted().into_iter().for_each(|size| geometry.resized(size));
        geometry.report()
    }

    #[test]
    fn a_window_is_fitted_to_a_small_screen_and_the_project_keeps_its_layout() {
        let (mut geometry, layout) = (Geometry::default(), Layout { zoom: 1.5, ..USUAL });
        geometry.set_layout(layout);
        assert_eq!(opened_on(&mut geometry, [1920, 1080]), [1650, 972]);
        assert_eq!(geometry.layout(), Some(layout));
        geometry.set_open(false);
        geometry.forget_host();
        assert_eq!(opened_on(&mut geometry, [3840, 2160]), [1650, 1080]);
    }

    #[test]
    fn a_size_that_the_host_chooses_is_kept() {
        let mut geometry = Geometry::default();
        geometry.set_zoom(1.25);
        opened_on(&mut geometry, [1920, 1080]);
        geometry.resized([1500, 1000]);
        assert_eq!(geometry.layout(), Some(Layout { points: [1200.0, 800.0], zoom: 1.25 }));
    }

    #[test]
    #[cfg(not(target_os = "macos"))]
    fn a_host_that_has_read_the_size_is_asked_for_the_scaled_one() {
        let mut geometry = Geometry::default();
        assert_eq!(geometry.report(), [1100, 720]);
        geometry.set_scale(1.5, true);
        assert_eq!(geometry.size(), [1100, 720]);
        assert_eq!(geometry.report(), [1650, 1080]);
        assert_eq!(geometry.take_wanted(), Some([1650, 1080]));
    }

    #[test]
    #[cfg(not(target_os = "macos"))]
    fn no_scale_makes_the_window_larger_than_the_screen() {
        let mut geometry = Geometry::default();
        geometry.set_scale(3.0, true);
        assert_eq!(opened_on(&mut geometry, [1920, 1080]), [1882, 972]);
    }
}
