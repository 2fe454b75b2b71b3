//! A reference to a shape that constant evaluation does not follow.

use crate::schema::Shape;

/// A `&'static Shape`. Held as a reference in a constant, the shape of a recursive type would be a cycle to rustc.
#[derive(Clone, Copy)]
pub struct ShapeRef(*const Shape);

// SAFETY: it is a shared reference to immutable data with no cells.
unsafe impl Sync for ShapeRef {}

impl ShapeRef {
    /// Refers to `shape`.
    pub const fn new(shape: &'static Shape) -> Self {
        Self(shape)
    }

    /// The shape.
    #[inline]
    pub const fn get(self) -> &'static Shape {
        // SAFETY: the pointer was a `&'static Shape`.
        unsafe { &*self.0 }
    }
}
