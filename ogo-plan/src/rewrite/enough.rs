//! Stops counting once no further row can change the answer, as in `count(n) > 0`.
//!
//! It fires where an aggregation has no keys and is one `count`, whose every use is a comparison with an integer
//! literal. Those are all constant from some count on. With keys, or a second aggregate, every row is still needed.

use super::counts::Counts;
use super::rows::each_pipeline;
use crate::plan::{Aggregation, Plan, Step};

pub(super) fn apply(plan: &mut Plan) {
    let counts = Counts::of(plan);
    each_pipeline(plan, |pipeline| {
        for step in pipeline {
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
