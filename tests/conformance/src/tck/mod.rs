//! The openCypher Technology Compatibility Kit.

mod check;
mod effects;
mod errors;
mod features;
mod notation;
mod steps;

pub use check::check;
pub use features::read;
pub use steps::Step;
