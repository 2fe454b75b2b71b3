//! Stops counting once no further row can change the answer, as in `count(n) > 0`.
//!
//! It fires where an aggregation has no keys and is one `count`, whose every use is a comparison with an integer
//! literal. Those are all constant from some count on. With keys, or a second aggregate, every row is still needed.
//! So is every row that writes: after a write, it fires only behind a barrier.

use super::counts::Counts;
use super::rows::each_pipeline;
use crate::plan::{Aggregation, Plan, Step};

pub(super) fn apply(plan: &mut Plan) {
    let counts = Counts::of(plan);
    each_pipeline(plan, |pipeline| {
        let after_writes = pipeline.iter().rposition(Step::writes).map_or(0, |last| last + 1);
        let is_eager = |step: &&mut Step| after_writes == 0 || matches!(step, Step::Eager { .. });
        for step in pipeline[after_writes..].iter_mut().skip_while(|step| !is_eager(step)) {
            if let Step::Aggregate(Aggregation { keys, aggregates, enough, .. }) = step
                && keys.is_empty()
                && let [(variable, count)] = &mut aggregates[..]
            {
                *enough = counts.enough(*variable, count);
                // The first value is always a new one.
                count.distinct &= *enough != Some(1);
            }
        }
    });
}
