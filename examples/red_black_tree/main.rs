//! A left-leaning red-black tree, generic over its key, that checks itself after every change in a debug build.
//!
//! ```text
//! cargo run --example red_black_tree
//! ```

#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use ogo::{Invariant, Queryable, ogo_invariant};

/// A sorted set.
#[derive(Queryable)]
#[ogo_invariant(name = "counted", holds = "MATCH (n:Node<K>) RETURN count(n) = $1.len")]
#[ogo_invariant(
    name = "smaller keys are on the left",
    bound = "K: Ord",
    never = "MATCH (n:Node<K>)-[:left]->()-[:left|right*0..]->(below) WHERE below.key >= n.key"
)]
#[ogo_invariant(
    name = "greater keys are on the right",
    bound = "K: Ord",
    never = "MATCH (n:Node<K>)-[:right]->()-[:left|right*0..]->(below) WHERE below.key <= n.key"
)]
#[ogo_invariant(
    name = "no red node has a red child",
    never = "MATCH (parent:Node<K> {color: 'Red'})-[:left|right]->(child {color: 'Red'})"
)]
#[ogo_invariant(
    name = "equal black height",
    never = "MATCH ({$1})-[:top]->(top), way = (top)-[:left|right*0..]->(n)
             WHERE n.left IS NULL OR n.right IS NULL
             WITH size([step IN nodes(way) WHERE step.color = 'Black']) AS height, head(collect(n)) AS example
             WITH collect(height) AS heights, collect(example) AS examples
             WHERE size(heights) > 1"
)]
pub struct Tree<K> {
    top: Link<K>,
    len: usize,
}

type Link<K> = Option<Box<Node<K>>>;

#[derive(Queryable)]
struct Node<K> {
    key: K,
    color: Color,
    left: Option<Box<Node<K>>>,
    right: Option<Box<Node<K>>>,
}

#[derive(Queryable, Clone, Copy, PartialEq)]
enum Color {
    Red,
    Black,
}

#[ogo_invariant]
impl<K: Ord> Tree<K> {
    /// Adds `key`, and tells whether it is new.
    pub fn insert(&mut self, key: K) -> bool {
        if self.contains(&key) {
            return false;
        }
        self.top = Some(Node::insert(self.top.take(), key));
        self.len += 1;
        self.blacken_top();
        true
    }

    /// Takes `key` out, and tells whether it was there.
    pub fn remove(&mut self, key: &K) -> bool {
        if !self.contains(key) {
            return false;
        }
        self.top = self.top.take().and_then(|mut top| {
            if !is_red(&top.left) {
                top.color = Color::Red;
            }
            top.remove(key)
        });
        self.len -= 1;
        self.blacken_top();
        true
    }

    /// Whether `key` is in the set.
    pub fn contains(&self, key: &K) -> bool {
        let mut link = &self.top;
        while let Some(node) = link {
            link = match key.cmp(&node.key) {
                Ordering::Less => &node.left,
                Ordering::Equal => return true,
                Ordering::Greater => &node.right,
            };
        }
        false
    }

    fn blacken_top(&mut self) {
        if let Some(top) = &mut self.top {
            top.color = Color::Black;
        }
    }
}

#[ogo_invariant]
impl<K: Ord> FromIterator<K> for Tree<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut tree = Self { top: None, len: 0 };
        keys.into_iter().for_each(|key| _ = tree.insert(key));
        tree
    }
}

fn is_red<K>(link: &Link<K>) -> bool {
    link.as_ref().is_some_and(|node| node.color == Color::Red)
}

fn has_red_left<K>(link: &Link<K>) -> bool {
    link.as_ref().is_some_and(|node| is_red(&node.left))
}

impl<K: Ord> Node<K> {
    fn insert(link: Link<K>, key: K) -> Box<Self> {
        let Some(mut node) = link else { return Box::new(Self { key, color: Color::Red, left: None, right: None }) };
        let side = if key < node.key { &mut node.left } else { &mut node.right };
        *side = Some(Self::insert(side.take(), key));
        node.balance()
    }

    /// `key` is in the subtree, and the node or its left child is red.
    fn remove(mut self: Box<Self>, key: &K) -> Link<K> {
        if *key < self.key {
            self = self.redden_left();
            self.left = self.left.take().and_then(|left| left.remove(key));
            return Some(self.balance());
        }
        if is_red(&self.left) {
            self = self.rotate_right();
        }
        self.right.as_ref()?;
        self = self.redden_right();
        let right = self.right.take()?;
        if *key == self.key {
            (self.key, self.right) = right.remove_least();
        } else {
            self.right = right.remove(key);
        }
        Some(self.balance())
    }

    fn remove_least(mut self: Box<Self>) -> (K, Link<K>) {
        if self.left.is_none() {
            return (self.key, None);
        }
        self = self.redden_left();
        let least;
        (least, self.left) = self.left.take().expect("rotating keeps a left child").remove_least();
        (least, Some(self.balance()))
    }

    fn redden_left(mut self: Box<Self>) -> Box<Self> {
        if !is_red(&self.left) && !has_red_left(&self.left) {
            self.flip_colors();
            if has_red_left(&self.right) {
                self.right = self.right.take().map(Self::rotate_right);
                self = self.rotate_left();
                self.flip_colors();
            }
        }
        self
    }

    fn redden_right(mut self: Box<Self>) -> Box<Self> {
        if !is_red(&self.right) && !has_red_left(&self.right) {
            self.flip_colors();
            if has_red_left(&self.left) {
                self = self.rotate_right();
                self.flip_colors();
            }
        }
        self
    }

    fn balance(mut self: Box<Self>) -> Box<Self> {
        if is_red(&self.right) && !is_red(&self.left) {
            self = self.rotate_left();
        }
        if is_red(&self.left) && has_red_left(&self.left) {
            self = self.rotate_right();
        }
        if is_red(&self.left) && is_red(&self.right) {
            self.flip_colors();
        }
        self
    }

    fn rotate_left(mut self: Box<Self>) -> Box<Self> {
        let mut top = self.right.take().expect("only a red link is rotated");
        self.right = top.left.take();
        (top.color, self.color) = (self.color, Color::Red);
        top.left = Some(self);
        top
    }

    fn rotate_right(mut self: Box<Self>) -> Box<Self> {
        let mut top = self.left.take().expect("only a red link is rotated");
        self.left = top.right.take();
        (top.color, self.color) = (self.color, Color::Red);
        top.right = Some(self);
        top
    }

    fn flip_colors(&mut self) {
        let children = [&mut self.left, &mut self.right].into_iter().flatten().map(|child| &mut child.color);
        for color in children.chain([&mut self.color]) {
            *color = if *color == Color::Red { Color::Black } else { Color::Red };
        }
    }
}

fn main() {
    let mut tree: Tree<u32> = (1..=20).collect();
    tree.remove(&8);
    println!("{} keys, and every invariant holds. Now the top's left child changes colour:\n", tree.len);
    if let Some(left) = tree.top.as_mut().and_then(|top| top.left.as_mut()) {
        left.color = if left.color == Color::Red { Color::Black } else { Color::Red };
    }
    if let Err(violation) = tree.check_invariants() {
        println!("{violation}");
    }
}
