//! The invariants of balanced trees, as assertions, and a tree of shared cells.

use std::cell::RefCell;
use std::rc::Rc;

use ogo::{Queryable, assert_holds, assert_never, cypher};

use super::{Data, Suite};

#[derive(Clone, Copy, PartialEq, Queryable)]
enum Colour {
    Red,
    Black,
}

#[derive(Queryable)]
struct Branch {
    key: u32,
    height: u8,
    size: usize,
    colour: Colour,
    left: Option<Box<Branch>>,
    right: Option<Box<Branch>>,
}

impl Branch {
    fn balanced(from: u32, to: u32, colour: Colour) -> Option<Box<Self>> {
        let (key, other) = (from.midpoint(to), if colour == Colour::Red { Colour::Black } else { Colour::Red });
        (from < to).then(|| {
            let (left, right) = (Self::balanced(from, key, other), Self::balanced(key + 1, to, other));
            let height = 1 + height(&left).max(height(&right));
            Box::new(Self { key, height, size: (to - from) as usize, colour, left, right })
        })
    }

    fn all(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) && self.left.as_ref().is_none_or(|b| b.all(test)) && self.right.as_ref().is_none_or(|b| b.all(test))
    }

    fn count(&self, test: &impl Fn(&Self) -> bool) -> i64 {
        let below = |side: &Option<Box<Self>>| side.as_ref().map_or(0, |branch| branch.count(test));
        i64::from(test(self)) + below(&self.left) + below(&self.right)
    }

    fn is_leaf(&self) -> bool {
        self.left.is_none() && self.right.is_none()
    }

    fn is_red(&self) -> bool {
        self.colour == Colour::Red
    }

    fn leaves<'a>(&'a self, found: &mut Vec<&'a Self>) {
        if self.height == 1 {
            found.push(self);
        }
        self.left.iter().chain(&self.right).for_each(|branch| branch.leaves(found));
    }
}

fn height(branch: &Option<Box<Branch>>) -> u8 {
    branch.as_ref().map_or(0, |branch| branch.height)
}

#[derive(Queryable)]
struct Twig {
    value: i64,
    children: Vec<Rc<RefCell<Twig>>>,
}

impl Twig {
    fn grow(size: usize) -> Rc<RefCell<Self>> {
        let children = (0..3).map(|third| (size - 1 + third) / 3).filter(|&size| size > 0).map(Self::grow).collect();
        Rc::new(RefCell::new(Self { value: size as i64, children }))
    }

    fn total(&self) -> i64 {
        self.value + self.children.iter().map(|child| child.borrow().total()).sum::<i64>()
    }
}

pub fn add(suite: &mut Suite<'_>) {
    let grow = |size| Branch::balanced(0, size as u32, Colour::Black).expect("it has nodes");
    for tree in Data::sizes("balanced", &[10, 1_000, 100_000], grow) {
        assertions(suite, &tree);
        questions(suite, &tree);
    }
    for twig in Data::sizes("cells", &[1_000, 100_000], Twig::grow) {
        suite.race(
            &twig,
            "sum a tree",
            |root| root.borrow().total(),
            |root| cypher!("MATCH (t:Twig) RETURN sum(t.value)", root).single(),
        );
    }
}

fn assertions(suite: &mut Suite<'_>, tree: &Data<Box<Branch>>) {
    let has_red = |side: &Option<Box<Branch>>| side.as_deref().is_some_and(Branch::is_red);
    suite.race(
        tree,
        "no red below red",
        |root| assert!(root.all(&|b| !(b.is_red() && (has_red(&b.left) || has_red(&b.right))))),
        |root| assert_never!("MATCH (:Branch {colour: 'Red'})-[:left|right]->(c {colour: 'Red'})", root),
    );
    suite.race(
        tree,
        "heights balance",
        |root| assert!(root.all(&|b| height(&b.left).abs_diff(height(&b.right)) <= 1)),
        |root| {
            assert_never!(
                "MATCH (b:Branch) WHERE abs(coalesce(b.left.height, 0) - coalesce(b.right.height, 0)) > 1",
                root
            );
        },
    );
    let size = |side: &Option<Box<Branch>>| side.as_ref().map_or(0, |branch| branch.size);
    suite.race(
        tree,
        "sizes add up",
        |root| assert!(root.all(&|b| b.size == 1 + size(&b.left) + size(&b.right))),
        |root| {
            assert_never!(
                "MATCH (b:Branch) OPTIONAL MATCH (b)-[:left]->(l) OPTIONAL MATCH (b)-[:right]->(r)
                 WITH b, l, r WHERE b.size <> 1 + coalesce(l.size, 0) + coalesce(r.size, 0) RETURN b",
                root
            );
        },
    );
    suite.race(
        tree,
        "the size is right",
        |root| assert_eq!(root.count(&|_| true), root.size as i64),
        |root| assert_holds!("MATCH (b:Branch) RETURN count(b) = $1.size", root),
    );
}

fn questions(suite: &mut Suite<'_>, tree: &Data<Box<Branch>>) {
    suite.race(
        tree,
        "call a method",
        |root| root.count(&Branch::is_leaf),
        |root| cypher!("MATCH (b:Branch) WHERE b.is_leaf() RETURN count(b)", root).single(),
    );
    suite.race(
        tree,
        "return nodes",
        |root| {
            let mut leaves = Vec::new();
            root.leaves(&mut leaves);
            leaves.len()
        },
        |root| cypher!("MATCH (b:Branch {height: 1}) RETURN b", root).len(),
    );
    suite.race(
        tree,
        "no label",
        |root| root.count(&|b| b.key % 2 == 0),
        |root| cypher!("MATCH (b) WHERE b.key % 2 = 0 RETURN count(b)", root).single(),
    );
    suite.race(
        tree,
        "any relationship",
        |root| root.count(&|b| b.left.is_some() != b.right.is_some()),
        |root| cypher!("MATCH (b:Branch) WHERE COUNT { (b)-->() } = 1 RETURN count(b)", root).single(),
    );
}
