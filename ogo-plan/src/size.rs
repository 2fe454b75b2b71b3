//! Refusing a query that would take long to plan. Some passes take time in the square of its steps, or of a pattern.

use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Part, Plan, Step, Visit, Write, WriteKind};
use crate::span::Span;

/// Writes cost little and are not counted, nor is the barrier before one that creates.
const MOST_STEPS: usize = 2000;
/// The nodes and relationships of one pattern. Several patterns may together cost as much as one this large.
const LARGEST_PATTERN: usize = 400;

/// `plan` is not planned yet, and `whole` is all its text.
pub(crate) fn check(plan: &Plan, whole: Span) -> Result<(), Diagnostic> {
    let (mut steps, mut squares) = (0, 0);
    let mut count = |pipeline: &[Step]| {
        for (position, step) in pipeline.iter().enumerate() {
            match step {
                Step::Write(_) => continue,
                Step::Eager { .. } if pipeline.get(position + 1).is_some_and(creates) => continue,
                Step::Match(pattern) => squares += (pattern.nodes.len() + pattern.relationships.len()).pow(2),
                _ => {}
            }
            steps += 1;
        }
    };
    count(&plan.pipeline);
    plan.descendants(&mut |part| {
        if let Part::Pipeline(pipeline) = part {
            count(pipeline);
        }
    });
    let message = match (steps > MOST_STEPS, squares > LARGEST_PATTERN.pow(2)) {
        (false, false) => return Ok(()),
        (true, _) => format!("the query has more than {MOST_STEPS} steps to plan"),
        (_, true) => format!("the patterns are larger than one of {LARGEST_PATTERN} nodes and relationships"),
    };
    Err(Diagnostic::new(ErrorKind::TooComplex, whole, message).with_help("split it into several queries"))
}

fn creates(step: &Step) -> bool {
    use WriteKind::{CreateNode, CreateRelationship};
    matches!(step, Step::Write(Write { kind: CreateNode { .. } | CreateRelationship { .. }, .. }))
}
