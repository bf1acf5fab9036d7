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

pub struct Geometry {
    size: Size,
    /// What the host has yet to be asked for.
    wanted: Option<Size>,
    zoom: f32,
    /// The host's units to a point, and whether the host has said so itself.
    scale: (f32, bool),
    screen: Option<Size>,
    open: bool,
    /// Whether the project has a layout of its own.
    chosen: bool,
}

impl Default for Geometry {
    fn default() -> Self {
        let size = USUAL.points.map(|side| side as u32);
        let scale = (1.0, false);
        Self { size, wanted: None, zoom: 1.0, scale, screen: None, open: false, chosen: false }
    }
}

impl Geometry {
    pub fn size(&self) -> Size {
        self.size
    }

    pub fn zoom(&self) -> f32 {
        self.zoom
    }

    /// The host's units to one of the editor's points.
    pub fn magnification(&self) -> f32 {
        self.zoom * self.scale.0
    }

    fn points(&self) -> [f32; 2] {
        self.wanted.unwrap_or(self.size).map(|side| side as f32 / self.magnification())
    }

    pub fn layout(&self) -> Option<Layout> {
        self.chosen.then(|| Layout { points: self.points().map(f32::round), zoom: self.zoom })
    }

    pub fn set_layout(&mut self, Layout { points, zoom }: Layout) {
        (self.zoom, self.chosen) = (zoom, true);
        self.ask(points.map(|side| side * self.magnification()));
    }

    pub fn set_zoom(&mut self, zoom: f32) {
        self.set_layout(Layout { points: self.points(), zoom });
    }

    /// The host's word counts before the system's. Says whether the scale is of any use.
    pub fn set_scale(&mut self, scale: f64, from_host: bool) -> bool {
        let usable = (0.25..=8.0).contains(&scale) && !cfg!(target_os = "macos");
        if usable && (from_host || !self.scale.1) {
            let points = self.points();
            self.scale = (scale as f32, from_host);
            self.ask(points.map(|side| side * self.magnification()));
        }
        usable
    }

    pub fn set_screen(&mut self, screen: Option<Size>) {
        self.screen = screen;
    }

    /// The nearest size that the window can have.
    pub fn allowed(&self, size: Size) -> Size {
        [0, 1].map(|axis| size[axis].clamp((SMALLEST[axis] * self.scale.0).round() as u32, LARGEST))
    }

    /// An open window changes only when the host agrees.
    pub fn ask(&mut self, size: [f32; 2]) {
        /// The share of the screen that leaves room for the host's frame, and the corner within reach.
        const ROOM: [f32; 2] = [0.98, 0.9];
        let room = |axis: usize| self.screen.map_or(f32::MAX, |all| ROOM[axis] * all[axis] as f32);
        let most = |axis: usize| room(axis).max(self.size[axis] as f32);
        let size = self.allowed([0, 1].map(|axis| size[axis].min(most(axis)).round() as u32));
        if self.open {
            self.wanted = Some(size).filter(|&size| size != self.size);
        } else {
            self.size = size;
        }
    }

    pub fn is_asking(&self) -> bool {
        self.wanted.is_some()
    }

    pub fn take_wanted(&mut self) -> Option<Size> {
        self.wanted.take()
    }

    pub fn resized(&mut self, size: Size) {
        self.size = size.map(|side| side.clamp(1, LARGEST));
    }

    pub fn set_open(&mut self, open: bool) {
        (self.open, self.chosen) = (open, true);
        self.size = self.wanted.take().unwrap_or(self.size);
    }
}
