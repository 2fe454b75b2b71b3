//! From a plan to closures, with every name, function and operator resolved.

mod aggregates;
mod expression;
mod functions;
mod hops;
mod keys;
mod lists;
mod logic;
mod nodes;
mod objects;
mod shortcut;
mod sieve;
mod sort;
mod steps;
mod tables;
#[cfg(feature = "temporal")]
mod temporal;
mod writes;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use ogo_plan::GraphKind;
use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Argument, Literal, Name, Plan, Variable};
use ogo_plan::span::Span;
use ogo_plan::syntax::ast::ParameterKey;
use ogo_runtime::dynamic::NameId;

use crate::machine::Slot;
use expression::Expression;
pub use steps::Step;
pub use tables::JoinTable;

/// All that a run needs of a query.
pub struct Program {
    pub steps: Vec<Step>,
    pub columns: Vec<Expression>,
    pub column_names: Arc<[String]>,
    /// The labels, types and keys, by [`NameId`].
    pub names: Vec<String>,
    /// The slots that are filled before the first row.
    pub inputs: Vec<(Slot, Input)>,
    pub sizes: Sizes,
    pub first_write: Option<Span>,
    /// Whether it could nest a value deep enough to overflow the stack, so that a run must look out for that.
    pub may_nest_deeply: bool,
}

/// How many of each kind of state a run has.
#[derive(Default)]
pub struct Sizes {
    pub slots: usize,
    pub seekers: usize,
    pub tables: usize,
    pub computed_once: usize,
    pub owned_walks: usize,
    pub cycles: usize,
    pub memberships: usize,
    pub targets: usize,
}

pub enum Input {
    Constant(Constant),
    Parameter(String, Span),
}

pub enum Constant {
    Literal(Literal),
    List(Vec<Constant>),
}

/// With no more than this many places that put a value in a list or a map, and no `reduce`, values stay shallow.
const HARMLESS_NESTING: usize = 128;

/// A scan or a walk recurses some way into objects, and so takes as much stack as this many more steps.
const STEPS_IN_A_DESCENT: usize = 4;

type Compiled<T> = Result<T, Diagnostic>;

#[derive(Default)]
struct Compiler {
    /// Whether the program never runs over a store, and so may read fields directly.
    is_for_objects: bool,
    /// See [`objects::examined`].
    examined: BTreeSet<Variable>,
    names: HashMap<String, NameId>,
    inputs: Vec<(Slot, Input)>,
    sizes: Sizes,
    first_write: Option<Span>,
    /// How many levels the expressions so far can add to a value.
    nesting: usize,
    steps: usize,
    /// The operators compiled since the last that counts as a step.
    uncounted: usize,
}

pub fn program(plan: &Plan, graph: GraphKind) -> Compiled<Program> {
    let is_for_objects = graph == GraphKind::NamedObjects;
    let mut compiler = Compiler { is_for_objects, examined: objects::examined(plan), ..Compiler::default() };
    compiler.sizes.slots = plan.variables.len();
    for argument in &plan.arguments {
        let name = match &argument.key {
            ParameterKey::Name(name) => name.clone(),
            ParameterKey::Position(position) => position.to_string(),
        };
        compiler.input(Input::Parameter(name, argument.span));
    }
    let steps = compiler.pipeline(&plan.pipeline)?;
    let columns = compiler.expressions(plan.columns.iter().map(|column| &column.value))?;
    let mut names = Vec::from_iter(compiler.names);
    names.sort_unstable_by_key(|&(_, id)| id);
    Ok(Program {
        steps,
        columns,
        column_names: plan.columns.iter().map(|column| column.name.clone()).collect(),
        names: names.into_iter().map(|(name, _)| name).collect(),
        inputs: compiler.inputs,
        sizes: compiler.sizes,
        first_write: compiler.first_write,
        may_nest_deeply: compiler.nesting > HARMLESS_NESTING,
    })
}

impl Compiler {
    fn input(&mut self, input: Input) -> Slot {
        let slot = Slot(take_next(&mut self.sizes.slots));
        self.inputs.push((slot, input));
        slot
    }

    /// The parameters are the first inputs.
    fn parameter(&self, argument: Argument) -> Slot {
        self.inputs[argument.0].0
    }

    fn name(&mut self, name: &Name) -> NameId {
        let next = self.names.len();
        *self.names.entry(name.text.clone()).or_insert(next)
    }

    fn name_list(&mut self, names: &[Name]) -> Vec<NameId> {
        names.iter().map(|name| self.name(name)).collect()
    }
}

fn take_next(count: &mut usize) -> usize {
    *count += 1;
    *count - 1
}

fn unsupported(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Unsupported, span, message)
}
