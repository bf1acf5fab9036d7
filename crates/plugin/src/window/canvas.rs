//! Paints egui's shapes with OpenGL.

use baseview::{HandlerError, WindowContext, gl::GlContext};
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::{Painter, glow};

pub struct Canvas {
    context: GlContext,
    painter: Painter,
}

/// Runs `work` with the context current. Other plugins may share the thread, so it is not left so.
fn within<T>(context: &GlContext, work: impl FnOnce() -> T) -> Result<T, baseview::Error> {
    // SAFETY: This is the window's thread, and the context is current nowhere else.
    unsafe { context.make_current() }?;
    let result = work();
    // SAFETY: It was made current just now.
    unsafe { context.make_not_current() }?;
    Ok(result)
}

impl Canvas {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let context =
            window.gl_context().ok_or_else(|| engine::error::Error::new("there is no OpenGL"))?;
        let painter = within(&context, || {
            let find = |name: &_| context.get_proc_address(name);
            // SAFETY: The context is current, and finds its own functions.
            let functions = unsafe { glow::Context::from_loader_function_cstr(find) };
            #[allow(clippy::arc_with_non_send_sync, reason = "the painter asks for an `Arc`")]
            Painter::new(functions.into(), "", None, true)
        })??;
        Ok(Self { context, painter })
    }

    pub fn largest_texture(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        pixels: [u32; 2],
        pixels_per_point: f32,
        shapes: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), baseview::Error> {
        within(&self.context, || {
            self.painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
            self.painter.paint_and_update_textures(pixels, pixels_per_point, shapes, textures);
            self.context.swap_buffers()
        })?
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // If the host has destroyed the window already, its textures go with the context.
        let _ = within(&self.context, || self.painter.destroy());
    }
}
