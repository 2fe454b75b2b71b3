//! Strategies over random object graphs, against a direct reading of what a strategy means: a node is a target if some
//! path to it can be cut into steps, each of which ends at its milestone and has an interior that its constraints allow.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use ogo::{NodeRef, Queryable, traverse};

#[derive(Queryable)]
enum Item {
    A { id: usize, left: Vec<Shared>, right: Vec<Shared> },
    B { id: usize, left: Vec<Shared>, right: Vec<Shared> },
    C { id: usize, left: Vec<Shared>, right: Vec<Shared> },
}

type Shared = Rc<RefCell<Item>>;

impl Item {
    fn parts(&mut self) -> (usize, [&mut Vec<Shared>; 2]) {
        let (Self::A { id, left, right } | Self::B { id, left, right } | Self::C { id, left, right }) = self;
        (*id, [left, right])
    }

    fn id(&self) -> usize {
        let (Self::A { id, .. } | Self::B { id, .. } | Self::C { id, .. }) = self;
        *id
    }
}

/// The letter of each node, and its fields, `l` and `r`, in order. Node 0 is an `A`.
struct Model {
    letters: Vec<char>,
    links: Vec<Vec<(char, usize)>>,
}

fn random_model(random: &mut fastrand::Rng, is_tree: bool) -> Model {
    let size = random.usize(1..12);
    let letters = (0..size).map(|at| if at == 0 { 'A' } else { random.char('A'..='C') }).collect();
    let mut links = vec![vec![]; size];
    for at in 1..if is_tree { size } else { 2 * size } {
        let (from, to) = if is_tree { (random.usize(..at), at) } else { (random.usize(..size), random.usize(..size)) };
        links[from].push((if random.bool() { 'l' } else { 'r' }, to));
    }
    links.iter_mut().for_each(|fields| fields.sort_by_key(|link| link.0));
    Model { letters, links }
}

fn objects(model: &Model) -> Vec<Shared> {
    let item = |(id, letter): (_, &char)| match letter {
        'A' => Item::A { id, left: vec![], right: vec![] },
        'B' => Item::B { id, left: vec![], right: vec![] },
        _ => Item::C { id, left: vec![], right: vec![] },
    };
    let items: Vec<Shared> = model.letters.iter().enumerate().map(|pair| Rc::new(item(pair).into())).collect();
    for (from, links) in model.links.iter().enumerate() {
        links.iter().for_each(|&(field, to)| {
            items[from].borrow_mut().parts().1[usize::from(field == 'r')].push(items[to].clone())
        });
    }
    items
}

/// A step between numbered milestones. Milestone 0 is the source.
struct Step {
    from: usize,
    to: usize,
    ends_at: &'static str,
    interior: &'static str,
    link: fn(char, char, char) -> bool,
}

fn step(from: usize, to: usize, ends_at: &'static str, interior: &'static str) -> Step {
    Step { from, to, ends_at, interior, link: |_, _, _| true }
}

/// The ends of all paths from `node` that use no node twice in their interior, and are one whole step.
fn ends(model: &Model, step: &Step, node: usize, inside: &mut Vec<usize>, found: &mut BTreeSet<usize>) {
    for &(field, next) in &model.links[node] {
        let letter = model.letters[next];
        if (step.link)(model.letters[node], field, letter) {
            found.extend(step.ends_at.contains(letter).then_some(next));
            if step.interior.contains(letter) && !inside.contains(&next) {
                inside.push(next);
                ends(model, step, next, inside, found);
                inside.pop();
            }
        }
    }
}

fn expected(model: &Model, steps: &[Step], target: usize) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![(0, 0)]);
    while let Some((milestone, node)) = pending.pop() {
        if reached.insert((milestone, node)) {
            for step in steps.iter().filter(|step| step.from == milestone) {
                let mut found = BTreeSet::new();
                ends(model, step, node, &mut vec![], &mut found);
                pending.extend(found.into_iter().map(|end| (step.to, end)));
            }
        }
    }
    reached.into_iter().filter(|&(milestone, _)| milestone == target).map(|(_, node)| node).collect()
}

fn preorder(model: &Model, node: usize) -> Vec<usize> {
    [node].into_iter().chain(model.links[node].iter().flat_map(|link| preorder(model, link.1))).collect()
}

fn check(steps: &[Step], target: usize, run: impl for<'g> Fn(&'g Shared) -> Vec<NodeRef<'g, Item>>) {
    let (mut random, mut total) = (fastrand::Rng::with_seed(7), 0);
    for round in 0..300 {
        let is_tree = round % 2 == 0;
        let model = random_model(&mut random, is_tree);
        let (items, expected) = (objects(&model), expected(&model, steps, target));
        let mut found: Vec<_> = run(&items[0]).iter().map(|item| item.id()).collect();
        let order = if is_tree { preorder(&model, 0) } else { (0..items.len()).collect() };
        if !is_tree {
            found.sort_unstable();
        }
        assert!(
            found.iter().eq(order.iter().filter(|node| expected.contains(node))),
            "round {round}: {found:?}, {expected:?}"
        );
        total += found.len();
        items.iter().for_each(|item| item.borrow_mut().parts().1.into_iter().for_each(Vec::clear));
    }
    assert!(total > 30, "the strategy finds too little to test anything");
}

#[test]
fn lines() {
    check(&[step(0, 1, "B", "ABC"), step(1, 2, "AC", "ABC")], 2, |root| {
        traverse!("from Item::A via Item::B to {Item::A, Item::C}", root).into_vec()
    });
    check(&[step(0, 1, "B", "AB"), step(1, 2, "B", "C")], 2, |root| {
        traverse!("from Item bypassing Item::C via Item::B only-through Item::C to Item::B", root).into_vec()
    });
}

#[test]
fn field_patterns() {
    let no_left_to_c = Step { link: |_, field, held| (field, held) != ('l', 'C'), ..step(0, 1, "ABC", "AC") };
    check(&[no_left_to_c], 1, |root| {
        traverse!("from * bypassing {-> *,left,Item::C, Item::B} to Item", root).into_vec()
    });
    let only = Step { link: |owner, field, _| field == 'r' || owner == 'A', ..step(0, 1, "C", "ABC") };
    check(&[only], 1, |root| {
        traverse!("from Item only-through {-> *,right,*, -> Item::A,*,*} to Item::C", root).into_vec()
    });
}

#[test]
fn a_field_as_a_milestone() {
    let direct = |from, to, ends_at| Step {
        link: |owner, field, _| (owner, field) == ('A', 'l'),
        ..step(from, to, ends_at, "")
    };
    let steps = [
        step(0, 1, "ABC", "ABC"),
        direct(0, 2, "ABC"),
        direct(1, 2, "ABC"),
        direct(0, 3, "B"),
        direct(1, 3, "B"),
        step(2, 3, "B", "ABC"),
    ];
    check(&steps, 3, |root| traverse!("from Item via -> Item::A,left,* to Item::B", root).into_vec());
}

#[test]
fn a_graph_with_a_cycle() {
    check(&[step(0, 1, "B", "C"), step(1, 0, "A", "C")], 0, |root| {
        traverse!(
            "{source: target: Item::A -> Item::B only-through Item::C   Item::B -> Item::A only-through Item::C}",
            root
        )
        .into_vec()
    });
}
