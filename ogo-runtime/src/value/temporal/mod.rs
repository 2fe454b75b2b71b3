//! Dates, times and durations.
