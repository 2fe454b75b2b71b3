//! Semantic analysis: the mistakes that it finds, and the plans that it gives.

mod lowering;
mod mistakes;
mod outline;

use ogo_plan::diagnostic::Diagnostic;
use ogo_plan::plan::Plan;
use ogo_plan::{semantic, syntax};

fn analyse(source: &str) -> Result<Plan, Vec<Diagnostic>> {
    let query = syntax::parse(source).unwrap_or_else(|mistake| panic!("{}", mistake.render(source)));
    semantic::analyse(&query, source)
}
