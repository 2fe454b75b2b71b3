use std::collections::BTreeSet;

use ogo::Invariant;

use super::{Color, Node, Tree};

#[test]
fn random_changes_keep_the_invariants_and_match_a_set() {
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut tree, mut model) = (Tree::from_iter([]), BTreeSet::new());
        for _ in 0..250 {
            let key = random.u8(..48).to_string();
            if random.u8(..5) < 3 {
                assert_eq!(tree.insert(key.clone()), model.insert(key), "seed {seed}");
            } else {
                assert_eq!(tree.remove(&key), model.remove(&key), "seed {seed}");
            }
        }
        tree.check_invariants().unwrap();
        assert_eq!(tree.len, model.len());
    }
}

/// All black, with 4 on top of 2 and 6.
fn seven() -> Tree<i32> {
    (1..=7).collect()
}

fn left(node: &mut Node<i32>) -> &mut Node<i32> {
    node.left.as_mut().unwrap()
}

#[test]
fn a_key_on_the_wrong_side_of_its_grandparent_is_shown() {
    let mut tree = seven();
    left(tree.top.as_mut().unwrap()).right.as_mut().unwrap().key = 9;
    let violation = tree.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "smaller keys are on the left");
    let witness = "below = (:Node {key: 9, color: 'Black'}) at root.top.left.right";
    assert!(violation.to_string().contains(witness), "{violation}");
}

#[test]
fn an_insertion_that_skips_its_rotation_leaves_two_reds() {
    let mut tree = Tree::from_iter([3, 2]);
    let unbalanced = Node { key: 1, color: Color::Red, left: None, right: None };
    left(tree.top.as_mut().unwrap()).left = Some(Box::new(unbalanced));
    tree.len += 1;
    let violation = tree.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "no red node has a red child");
    assert!(violation.to_string().contains("at root.top.left.left"), "{violation}");
}

#[test]
fn a_removal_that_only_unlinks_a_black_leaf_leaves_two_heights() {
    let mut tree = seven();
    left(tree.top.as_mut().unwrap()).left = None;
    tree.len -= 1;
    let violation = tree.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "equal black height");
    assert!(violation.to_string().contains("heights = [2, 3]"), "{violation}");
}
