//! The panel's look: quiet surfaces and one accent.

use std::sync::Arc;

use bevy_egui::egui::{
    self, Color32, CornerRadius, FontFamily, FontId, RichText, Stroke, TextStyle, vec2,
};

use crate::draw::font;

pub const PANEL: Color32 = Color32::from_rgb(0x12, 0x19, 0x25);
/// Buttons and cards.
pub const RAISED: Color32 = Color32::from_rgb(0x1e, 0x28, 0x39);
const HOVERED: Color32 = Color32::from_rgb(0x2a, 0x38, 0x4e);
pub const RULE: Color32 = Color32::from_rgb(0x25, 0x30, 0x42);
const WELL: Color32 = Color32::from_rgb(0x0b, 0x10, 0x19);
pub const TEXT: Color32 = Color32::from_rgb(0xe4, 0xea, 0xf3);
pub const SOFT_TEXT: Color32 = Color32::from_rgb(0x94, 0xa2, 0xb8);
pub const ACCENT: Color32 = Color32::from_rgb(0x5f, 0xd4, 0xff);
const ACCENT_FILL: Color32 = Color32::from_rgb(0x1b, 0x5e, 0x7d);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0xc2, 0x66);
pub const ERROR: Color32 = Color32::from_rgb(0xff, 0x8f, 0x80);

/// The size of a lesson's text.
pub const PROSE_PT: f32 = 14.5;

/// The weight of headings and buttons. Running text is regular.
pub fn medium() -> FontFamily {
    FontFamily::Name("medium".into())
}

/// The fonts can be used from the next frame on.
pub fn install(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    // To be smaller, a page has none of egui's own fonts. This one is its fixed-width font.
    if fonts.font_data.is_empty() {
        let fixed = egui::FontData::from_static(epaint_default_fonts::HACK_REGULAR);
        fonts.font_data.insert("Hack".to_owned(), Arc::new(fixed));
        fonts.families.insert(FontFamily::Monospace, vec!["Hack".to_owned(), "Inter".to_owned()]);
        fonts.families.insert(FontFamily::Proportional, vec!["Hack".to_owned()]);
    }
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let faces = [
        ("Inter", font::REGULAR_TYPEFACE, FontFamily::Proportional),
        ("Inter Medium", font::TYPEFACE, medium()),
    ];
    for (name, bytes, family) in faces {
        fonts.font_data.insert(name.to_owned(), Arc::new(egui::FontData::from_static(bytes)));
        fonts.families.insert(family, [vec![name.to_owned()], fallbacks.clone()].concat());
    }
    context.set_fonts(fonts);
    // Clicks are timed by the frame, which is slow in software.
    context.options_mut(|options| {
        options.input_options.max_click_duration = 2.0;
        options.input_options.max_double_click_delay = 0.5;
    });
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Heading, FontId::new(18.0, medium())),
            (TextStyle::Body, FontId::proportional(13.0)),
            (TextStyle::Button, FontId::new(13.0, medium())),
            (TextStyle::Small, FontId::proportional(11.5)),
            (TextStyle::Monospace, FontId::monospace(12.0)),
        ]);
        style.interaction.selectable_labels = false;
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.button_padding) = (vec2(8.0, 7.0), vec2(9.0, 4.0));
        (spacing.interact_size.y, spacing.icon_width, spacing.icon_spacing) = (24.0, 15.0, 7.0);
        (spacing.slider_rail_height, spacing.window_margin) = (4.0, egui::Margin::same(14));
        colour(&mut style.visuals);
    });
}

fn colour(visuals: &mut egui::Visuals) {
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color, visuals.faint_bg_color) =
        (PANEL, PANEL, WELL, RAISED);
    (visuals.hyperlink_color, visuals.warn_fg_color, visuals.error_fg_color) =
        (ACCENT, WARNING, ERROR);
    (visuals.window_stroke, visuals.window_corner_radius) =
        (Stroke::new(1.0, RULE), CornerRadius::same(10));
    visuals.weak_text_color = Some(SOFT_TEXT);
    visuals.selection =
        egui::style::Selection { bg_fill: ACCENT_FILL, stroke: Stroke::new(1.0, Color32::WHITE) };
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.6 };
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, fill, border) in [
        (&mut widgets.noninteractive, PANEL, RULE),
        (&mut widgets.inactive, RAISED, Color32::TRANSPARENT),
        (&mut widgets.hovered, HOVERED, Color32::TRANSPARENT),
        (&mut widgets.open, HOVERED, Color32::TRANSPARENT),
        (&mut widgets.active, HOVERED, ACCENT),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) =
            (fill, fill, Stroke::new(1.0, border));
        (widget.fg_stroke, widget.corner_radius, widget.expansion) =
            (Stroke::new(1.4, TEXT), CornerRadius::same(5), 0.0);
    }
    widgets.inactive.bg_fill = HOVERED;
}

/// The frame of something that floats over the globe.
pub fn card() -> egui::Frame {
    egui::Frame::NONE
        .fill(PANEL)
        .stroke(Stroke::new(1.0, RULE))
        .corner_radius(8)
        .inner_margin(egui::Margin::symmetric(10, 6))
}

/// A paragraph of a lesson.
pub fn prose(text: &str) -> RichText {
    RichText::new(text).line_height(Some(PROSE_PT * 1.38))
}
