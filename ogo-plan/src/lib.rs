//! The Cypher front end and planner of ogo.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

pub mod diagnostic;
pub mod plan;
mod planner;
mod rewrite;
pub mod semantic;
mod size;
pub mod span;
pub mod strategy;
pub mod syntax;

pub use rewrite::{Demand, GraphKind, Options, Rule};

use diagnostic::Diagnostic;
use plan::Plan;

/// Turns the text of a query into a finished plan.
///
/// ```
/// let plan = ogo_plan::compile("MATCH (n:Node) WHERE n.key > 1 RETURN n", &ogo_plan::Options::default()).unwrap();
/// assert_eq!(plan.to_string(), "Scan (n:Node)\nFilter n.key > 1\nReturn n");
/// ```
///
/// # Errors
///
/// The mistakes found by the first stage that finds any.
pub fn compile(source: &str, options: &Options) -> Result<Plan, Vec<Diagnostic>> {
    let query = syntax::parse(source).map_err(|error| vec![error])?;
    let mut plan = semantic::analyse_for(options.graph, &query, source)?;
    if options.refuses_large {
        size::check(&plan, span::Span::new(0, source.len() as u32)).map_err(|error| vec![error])?;
    }
    planner::plan_patterns(&mut plan, options.graph)?;
    rewrite::rewrite(&mut plan, options);
    Ok(plan)
}
