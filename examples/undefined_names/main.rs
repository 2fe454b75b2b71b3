//! Finds the names that a program uses and does not define, with three strategies in place of a visitor for each of its
//! fourteen types: `cargo run --example undefined_names`.

mod syntax;

use ogo::{strategy, traverse};
use syntax::{Block, Definition, Function, Program, Signature, Use};

strategy!(GLOBALS = "from Program bypassing {Signature, Block} to Definition");
strategy!(LOCALS = "from Function via {Signature, Block} to Definition");
strategy!(USES = "from Function to Use");

/// Each function's name, with a name that it uses and nothing in scope defines.
fn undefined_names(program: &Program) -> Vec<(&str, &str)> {
    let globals = traverse!(GLOBALS, program);
    let mut undefined = Vec::new();
    for function in &program.functions {
        let locals = traverse!(LOCALS, function);
        let is_defined = |name: &str| globals.iter().chain(&locals).any(|definition| definition.0 == name);
        undefined.extend(
            traverse!(USES, function).iter().filter(|used| !is_defined(used.0)).map(|used| (function.name.0, used.0)),
        );
    }
    undefined
}

fn main() {
    for (function, name) in undefined_names(&syntax::sample()) {
        println!("`{function}` uses `{name}`, which is not defined");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_undefined_names_are_found_in_order() {
        assert_eq!(undefined_names(&syntax::sample()), [("grow", "limit"), ("grow", "nxt"), ("start", "size")]);
    }

    #[test]
    fn the_strategies_survive_a_new_layer_of_types() {
        // Functions now stand in modules, and their bodies in arms with guards.
        #[derive(ogo::Queryable)]
        struct Program(Vec<Module>);
        #[derive(ogo::Queryable)]
        struct Module(Vec<Function>);
        #[derive(ogo::Queryable)]
        struct Function(Definition, Signature, Vec<Arm>);
        #[derive(ogo::Queryable)]
        struct Arm(Use, Block);

        let old = syntax::sample().functions.remove(1);
        let program = Program(vec![Module(vec![Function(old.name, old.signature, vec![Arm(Use("guard"), old.body)])])]);
        let function = &program.0[0].0[0];
        assert!(traverse!(GLOBALS, program).iter().map(|definition| definition.0).eq(["start"]));
        assert!(traverse!(LOCALS, function).is_empty());
        assert!(traverse!(USES, function).iter().map(|used| used.0).eq(["guard", "size"]));
    }
}
