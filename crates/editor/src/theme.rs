//! Colours, type, and the few pieces that every view is made of.

use super::fonts::SystemFonts;
use egui::{
    Align, Align2, Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Layout,
    Painter, Pos2, Rect, Response, RichText, Role, Stroke, TextStyle, Ui, UiBuilder, WidgetInfo,
    epaint::text::{LayoutJob, TextWrapping, VariationCoords},
    vec2,
};
use std::sync::Arc;

/// The smallest window, in points.
pub const LEAST_SIZE: egui::Vec2 = egui::vec2(960.0, 600.0);

pub const WINDOW: Color32 = Color32::from_rgb(17, 19, 23);
pub const PANEL: Color32 = Color32::from_rgb(26, 29, 35);
pub const RAISED: Color32 = Color32::from_rgb(39, 43, 52);
pub const LINE: Color32 = Color32::from_rgb(55, 61, 73);
pub const DIM: Color32 = Color32::from_rgb(143, 151, 166);
pub const TEXT: Color32 = Color32::from_rgb(226, 229, 235);
/// What is set or chosen.
pub const ACCENT: Color32 = Color32::from_rgb(244, 168, 72);
/// What is sounding.
pub const LIVE: Color32 = Color32::from_rgb(92, 208, 198);
pub const TROUBLE: Color32 = Color32::from_rgb(255, 128, 116);

/// The opacity of a control that the effect's input does not play.
pub const UNHEEDED: f32 = 0.4;

pub const GAP: f32 = 8.0;

pub fn font(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Monospace)
}

pub fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    // Nothing is set in a fixed width, so that family holds the bold weight.
    for (family, name, weight) in
        [(FontFamily::Proportional, "Inter", 420.0), (FontFamily::Monospace, "Inter bold", 620.0)]
    {
        let mut data = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        data.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        fonts.font_data.insert(name.into(), data.into());
        fonts.families.entry(family).or_default().insert(0, name.into());
    }
    context.set_fonts(fonts);
    context.set_font_providers(vec![Arc::new(SystemFonts::default())]);
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        for (kind, size) in
            [(TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Small, 11.0)]
        {
            style.text_styles.insert(kind, font(size));
        }
        style.text_styles.insert(TextStyle::Heading, bold(16.0));
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 6.0);
        style.spacing.button_padding = vec2(9.0, 4.0);
        style.spacing.interact_size = vec2(26.0, 24.0);
        style.spacing.window_margin = 16.into();
        style.spacing.menu_margin = 6.into();
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
            (WINDOW, PANEL, WINDOW);
        visuals.window_stroke = Stroke::new(1.0, LINE);
        visuals.selection.bg_fill = ACCENT.gamma_multiply(0.25);
        visuals.selection.stroke = Stroke::new(1.0, ACCENT);
        visuals.weak_text_color = Some(DIM);
        let widgets = &mut visuals.widgets;
        for (state, fill) in [
            (&mut widgets.noninteractive, PANEL),
            (&mut widgets.inactive, RAISED),
            (&mut widgets.hovered, LINE),
            (&mut widgets.active, LINE),
            (&mut widgets.open, LINE),
        ] {
            (state.bg_fill, state.weak_bg_fill, state.expansion) = (fill, fill, 0.0);
            (state.bg_stroke, state.fg_stroke) = (Stroke::NONE, Stroke::new(1.0, TEXT));
            state.corner_radius = CornerRadius::same(5);
        }
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
    });
}

/// Draws a panel, and gives the room inside it.
pub fn panel(ui: &Ui, rect: Rect) -> Rect {
    ui.painter().rect_filled(rect, 8.0, PANEL);
    rect.shrink(10.0)
}

/// Lays things out in a line through `rect`, from its left.
pub fn row<T>(ui: &mut Ui, rect: Rect, add: impl FnOnce(&mut Ui) -> T) -> T {
    add(&mut ui
        .new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center))))
}

pub fn row_from_right<T>(ui: &mut Ui, rect: Rect, add: impl FnOnce(&mut Ui) -> T) -> T {
    add(&mut ui
        .new_child(UiBuilder::new().max_rect(rect).layout(Layout::right_to_left(Align::Center))))
}

pub fn column<T>(ui: &mut Ui, rect: Rect, add: impl FnOnce(&mut Ui) -> T) -> T {
    add(&mut ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Min))))
}

/// Takes a strip off the top of `rect`, and a gap after it.
pub fn cut_top(rect: &mut Rect, height: f32) -> Rect {
    let strip = rect.with_max_y(rect.top() + height);
    rect.min.y += height + GAP;
    strip
}

pub fn cut_bottom(rect: &mut Rect, height: f32) -> Rect {
    let strip = rect.with_min_y(rect.bottom() - height);
    rect.max.y -= height + GAP;
    strip
}

pub fn cut_left(rect: &mut Rect, width: f32) -> Rect {
    let strip = rect.with_max_x(rect.left() + width);
    rect.min.x += width + GAP;
    strip
}

pub fn cut_right(rect: &mut Rect, width: f32) -> Rect {
    let strip = rect.with_min_x(rect.right() - width);
    rect.max.x -= width + GAP;
    strip
}

/// One of `count` equal columns.
pub fn nth_column(rect: Rect, index: usize, count: usize) -> Rect {
    let width = rect.width() / count as f32;
    Rect::from_min_size(rect.min + vec2(width * index as f32, 0.0), vec2(width, rect.height()))
}

pub fn caption(ui: &mut Ui, text: &str) {
    ui.label(
        RichText::new(text.to_uppercase()).font(bold(10.5)).color(DIM).extra_letter_spacing(0.8),
    );
}

/// A button that shows a symbol, and has a `name` for its tooltip and for screen readers.
pub fn symbol(ui: &mut Ui, symbol: &str, name: &str) -> Response {
    let response = ui.button(symbol).on_hover_text(name);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
    response
}

/// Gives a drawn thing its name.
pub fn named(response: Response, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
    response
}

/// A number of things, like "1 grain" or "8 grains".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub fn hertz(hz: f32) -> String {
    if hz < 1000.0 { format!("{hz:.0}") } else { format!("{}k", (hz / 100.0).round() / 10.0) }
}

/// The styles of text that is painted on a drawing.
pub trait Lettering {
    /// A number on a scale.
    fn tick(&self, place: Pos2, anchor: Align2, text: impl ToString) -> Rect;
    /// A few words beside a thing.
    fn remark(&self, place: Pos2, anchor: Align2, text: impl ToString) -> Rect;
    /// A line from the left of `rect`, cut short to fit it.
    fn fitted(&self, rect: Rect, text: &str, size: f32, colour: Color32);
    /// What stands in the middle of a place that is empty.
    fn notice(&self, rect: Rect, text: &str) -> Rect;
}

impl Lettering for Painter {
    fn tick(&self, place: Pos2, anchor: Align2, text: impl ToString) -> Rect {
        self.text(place, anchor, text, font(10.0), DIM)
    }

    fn remark(&self, place: Pos2, anchor: Align2, text: impl ToString) -> Rect {
        self.text(place, anchor, text, font(11.0), DIM)
    }

    fn fitted(&self, rect: Rect, text: &str, size: f32, colour: Color32) {
        let mut job =
            LayoutJob::simple_singleline(text.replace(char::is_control, " "), font(size), colour);
        job.wrap = TextWrapping::truncate_at_width(rect.width());
        let galley = self.layout_job(job);
        self.galley(rect.left_center() - vec2(0.0, 0.5 * galley.size().y), galley, colour);
    }

    fn notice(&self, rect: Rect, text: &str) -> Rect {
        self.text(rect.center(), Align2::CENTER_CENTER, text, font(13.0), DIM)
    }
}

pub fn material_tint(material: f32) -> Color32 {
    /// Rubber to bronze.
    const TINTS: [[u8; 3]; 9] = [
        [84, 84, 92],
        [112, 150, 196],
        [176, 126, 78],
        [138, 136, 130],
        [214, 206, 192],
        [132, 196, 196],
        [184, 190, 198],
        [134, 146, 162],
        [196, 146, 72],
    ];
    let stop =
        |index: usize| TINTS.get(index).map_or(WINDOW, |&[r, g, b]| Color32::from_rgb(r, g, b));
    stop(material as usize).lerp_to_gamma(stop(material as usize + 1), material.fract())
}
