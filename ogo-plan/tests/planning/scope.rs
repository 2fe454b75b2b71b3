//! Checks that a finished plan reads only what its steps hand on.

use std::collections::BTreeSet;

use ogo_plan::plan::{ExprKind, Part, Plan, Role, Sort, Step, Variable, Visit};

type Scope = BTreeSet<Variable>;

/// The variables that are mentioned where they have no value.
pub fn strays(plan: &Plan) -> Vec<Variable> {
    let mut check = Check(Vec::new());
    check.parts(plan, &mut Scope::new());
    check.0
}

struct Check(Vec<Variable>);

impl Check {
    fn parts(&mut self, parent: &dyn Visit, scope: &mut Scope) {
        parent.parts(&mut |part| match part {
            Part::Expr(expr) if matches!(expr.kind, ExprKind::Once(_)) => self.parts(expr, &mut Scope::new()),
            Part::Expr(expr) => self.parts(expr, &mut scope.clone()),
            Part::Pipeline(steps) => self.pipeline(steps, scope),
            Part::Variable(Role::Bound | Role::Local, variable) => _ = scope.insert(*variable),
            Part::Variable(_, variable) => self.0.extend((!scope.contains(variable)).then_some(variable)),
        });
    }

    fn pipeline(&mut self, steps: &[Step], scope: &mut Scope) {
        let outer = scope.clone();
        for step in steps {
            let mut inside = scope.clone();
            match step {
                Step::Match(_) => panic!("a pattern is left unplanned"),
                Step::Join(join) => {
                    let mut table = Scope::new();
                    self.pipeline(&join.build, &mut table);
                    self.0.extend(join.outputs.iter().filter(|output| !table.contains(output)));
                    for (built, arriving) in &join.keys {
                        self.parts(built, &mut table);
                        self.parts(arriving, &mut inside);
                    }
                }
                _ => self.parts(step, &mut inside),
            }
            match step {
                Step::Aggregate(_) => scope.clone_from(&outer),
                Step::Sort(Sort { outputs, .. }) | Step::Eager { outputs } => {
                    *scope = outer.iter().chain(outputs).copied().collect()
                }
                Step::Walk(walk) => scope.extend(walk.trail.as_ref().map(|trail| trail.variable)),
                _ => {}
            }
            scope.extend(step.binds());
        }
    }
}
