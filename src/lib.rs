//! ogo
