//! Lets a sort keep only the rows that the `SKIP` and `LIMIT` after it will read.
//!
//! It fires where nothing between the sort and the limit drops or adds rows but those skips: after a filter or a
//! `DISTINCT`, a row from any place in the order may be needed.

use super::rows::each_pipeline;
use crate::plan::{Expr, Plan, Step};

pub(super) fn apply(plan: &mut Plan) {
    each_pipeline(plan, |pipeline| {
        // The counts whose sum is how many rows the later steps read; none if they read all.
        let mut needed: Vec<Expr> = Vec::new();
        for step in pipeline.iter_mut().rev() {
            match step {
                Step::Limit(count) | Step::Skip(count) if count.is_volatile() => needed.clear(),
                Step::Limit(count) => needed = vec![count.clone()],
                Step::Skip(count) if !needed.is_empty() => needed.insert(0, count.clone()),
                Step::Sort(sort) => sort.keep = std::mem::take(&mut needed),
                Step::Let(..) => {}
                _ => needed.clear(),
            }
        }
    });
}
