//! Any text gives a strategy whose steps join its milestones, or an error that can be shown.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match ogo_plan::strategy::parse(text) {
        Ok(strategy) => assert!(strategy.steps.iter().all(|step| step.from.max(step.to) < strategy.milestones.len())),
        Err(error) => assert!(!error.render(text).is_empty()),
    }
});
