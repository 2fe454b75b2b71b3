//! What the code that ogo generates runs on.
