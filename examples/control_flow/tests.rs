use ogo::Invariant;

use super::{Function, diamond};

#[test]
fn random_edits_keep_the_invariants() {
    for seed in 0..8 {
        let (mut random, mut function) = (fastrand::Rng::with_seed(seed), Function::default());
        for _ in 0..150 {
            let [from, to] = [(); 2].map(|()| random.usize(..function.blocks.len()));
            match random.u8(..10) {
                0..3 => _ = function.branch(from),
                3..5 => function.link(from, to),
                5..9 => _ = function.compute(from, &random.choose_multiple(function.defined(), 2)),
                _ => function.fold_branch(from),
            }
        }
        function.check_invariants().unwrap();
    }
}

#[test]
fn a_fold_that_keeps_the_dead_block_is_shown() {
    let mut function = diamond();
    function.blocks[0].jumps.pop();
    let violation = function.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "every block is reachable");
    assert!(violation.to_string().contains("lost = (:Block) at root.blocks[2]"), "{violation}");
}

#[test]
fn a_fold_that_keeps_the_uses_of_a_dead_block_is_shown() {
    let mut function = diamond();
    function.blocks[0].jumps.pop();
    function.remove_unreachable_blocks();
    let violation = function.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "every use has a definition");
    let text = violation.to_string();
    assert!(text.contains("register = 1") && text.contains("at root.blocks[2].instructions[0]"), "{text}");
}

#[test]
fn a_jump_out_of_the_arena_names_its_field() {
    let mut function = diamond();
    function.blocks[1].jumps.push(9);
    let violation = function.check_invariants().unwrap_err();
    assert!(violation.to_string().contains("`jumps` of `Block`"), "{violation}");
}
