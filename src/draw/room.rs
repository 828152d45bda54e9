//! Rectangles of the picture.

use glam::Vec2;

/// A part of the picture that is spoken for, or that is still free.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    pub min_px: Vec2,
    pub max_px: Vec2,
}

impl Room {
    pub fn around(middle_px: Vec2, half_px: Vec2) -> Self {
        Self { min_px: middle_px - half_px, max_px: middle_px + half_px }
    }

    /// The smallest that holds the points.
    pub fn holding(points_px: impl IntoIterator<Item = Vec2>) -> Option<Self> {
        let rooms = points_px.into_iter().map(|point| Self::around(point, Vec2::ZERO));
        rooms.reduce(|all, one| Self {
            min_px: all.min_px.min(one.min_px),
            max_px: all.max_px.max(one.max_px),
        })
    }

    pub fn size_px(self) -> Vec2 {
        self.max_px - self.min_px
    }

    pub fn middle_px(self) -> Vec2 {
        self.min_px.midpoint(self.max_px)
    }

    /// The width of the gap between two rooms. It is negative if they overlap.
    pub fn gap_px(self, other: Self) -> f32 {
        (other.min_px - self.max_px).max(self.min_px - other.max_px).max_element()
    }

    /// The area that two rooms share.
    pub fn shared_px2(self, other: Self) -> f32 {
        let size_px = self.max_px.min(other.max_px) - self.min_px.max(other.min_px);
        size_px.max(Vec2::ZERO).element_product()
    }

    /// How far `inner` is from the nearest edge. It is negative if it sticks out.
    pub fn clearance_px(self, inner: Self) -> f32 {
        (inner.min_px - self.min_px).min(self.max_px - inner.max_px).min_element()
    }
}
