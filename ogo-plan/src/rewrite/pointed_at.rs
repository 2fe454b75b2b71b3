//! Answers `EXISTS { (n)<-[:a]-() }` from one pass that marks what such relationships point at.
//!
//! It fires where the subquery ends with a scan of every node and one hop from it to a bound node. Nothing then asks
//! which node or relationship it was, or how many there were. A label or a predicate on the source stops it.

use super::rows::{Site, each_site};
use crate::plan::{Direction, Expand, Expr, ExprKind, Head, Pipeline, Plan, Step};

pub(super) fn apply(plan: &mut Plan) {
    each_site(plan, &mut |site, _| {
        if let Site::Expr(Expr { kind: ExprKind::Exists(pipeline), .. }) = site {
            rewrite(pipeline);
        }
    });
}

fn rewrite(pipeline: &mut Pipeline) {
    if let [.., Step::Scan { node: source, label: None }, Step::Expand(expand)] = &pipeline[..]
        && let Expand { from, ref hop, to: Head::Check(node), .. } = *expand
        && from == *source
        && node != *source
        && hop.direction == Direction::Outgoing
    {
        let pointed_at = Step::PointedAt { node, names: hop.names.clone() };
        pipeline.truncate(pipeline.len() - 2);
        // The new step drops a null by itself.
        pipeline.pop_if(|step| matches!(step, Step::Narrow { node: checked, label: None } if *checked == node));
        pipeline.push(pointed_at);
    }
}
