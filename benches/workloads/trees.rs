//! Owned trees: a binary search tree of boxes, and a document whose elements hold vectors of children.

use std::borrow::Cow;

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Entry {
    key: i64,
    height: u32,
    low: Option<Box<Entry>>,
    high: Option<Box<Entry>>,
}

impl Entry {
    /// A lopsided tree of the keys in `start..start + size`.
    fn grow(start: usize, size: usize, random: &mut Random) -> Self {
        let lower = size / 4 + random.below(size.div_ceil(2));
        let mut subtree = |start, size| (size > 0).then(|| Box::new(Self::grow(start, size, random)));
        let (low, high) = (subtree(start, lower), subtree(start + lower + 1, size - lower - 1));
        let height = 1 + low.iter().chain(&high).map(|child| child.height).max().unwrap_or(0);
        Self { key: (start + lower) as i64, height, low, high }
    }

    fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        if let Some(low) = &self.low {
            low.visit(visitor);
        }
        if let Some(high) = &self.high {
            high.visit(visitor);
        }
    }

    fn all(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) && self.low.as_ref().is_none_or(|e| e.all(test)) && self.high.as_ref().is_none_or(|e| e.all(test))
    }

    fn count(&self, test: impl Fn(&Self) -> bool) -> i64 {
        let mut count = 0;
        self.visit(&mut |entry| count += i64::from(test(entry)));
        count
    }
}

#[derive(Queryable)]
struct Element {
    tag: String,
    width: u32,
    children: Vec<Element>,
}

impl Element {
    fn grow(size: usize, random: &mut Random) -> Self {
        let (mut children, mut left) = (Vec::new(), size - 1);
        while left > 0 {
            let share = left.min(1 + random.below(size.div_ceil(2)));
            children.push(Self::grow(share, random));
            left -= share;
        }
        let tag = random.pick(&["div", "span", "p", "a", "img", "table", "li", "form"]).to_owned();
        Self { tag, width: random.below(2_000) as u32, children }
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        self.children.iter().for_each(|child| child.visit(visitor));
    }

    fn contains(&self, tag: &str) -> bool {
        self.children.iter().any(|child| child.tag == tag || child.contains(tag))
    }

    fn depth(&self) -> i64 {
        self.children.iter().map(|child| child.depth() + 1).max().unwrap_or(0)
    }
}

pub fn add(suite: &mut Suite<'_>) {
    for tree in Data::sizes("tree", &[10, 1_000, 1_000_000], |size| Entry::grow(0, size, &mut Random::default())) {
        scans(suite, &tree);
        invariants(suite, &tree);
    }
    for page in Data::sizes("document", &[100, 100_000], |size| Element::grow(size, &mut Random::default())) {
        selectors(suite, &page);
        shape(suite, &page);
    }
}

fn scans(suite: &mut Suite<'_>, tree: &Data<Entry>) {
    let (from, to) = (tree.size() as i64 / 4, tree.size() as i64 / 2);
    suite.race(
        tree,
        "count a range",
        |root| root.count(|e| (from..to).contains(&e.key)),
        |root| cypher!("MATCH (e:Entry) WHERE $from <= e.key < $to RETURN count(e)", root).single(),
    );
    suite.race(
        tree,
        "count leaves",
        |root| root.count(|e| e.low.is_none() && e.high.is_none()),
        |root| cypher!("MATCH (e:Entry) WHERE NOT (e)-[:low|high]->() RETURN count(e)", root).single(),
    );
    suite.race(
        tree,
        "stop at a match",
        |root| !root.all(&|e| e.key != to),
        |root| cypher!("RETURN EXISTS { MATCH (:Entry {key: $to}) }", root).single(),
    );
}

fn invariants(suite: &mut Suite<'_>, tree: &Data<Entry>) {
    suite.race(
        tree,
        "heights fall",
        |root| root.all(&|e| e.low.iter().chain(&e.high).all(|child| child.height < e.height)),
        |root| {
            cypher!("MATCH (e:Entry)-[:low|high]->(c) WHERE c.height >= e.height RETURN count(*) = 0", root).single()
        },
    );
    suite.race(
        tree,
        "keys are ordered",
        |root| root.all(&|e| e.high.as_ref().is_none_or(|high| high.all(&|d| d.key > e.key))),
        |root| {
            cypher!("MATCH (e:Entry)-[:high]->()-[:low|high*0..]->(d) WHERE d.key <= e.key RETURN count(*) = 0", root)
                .single()
        },
    );
}

fn selectors(suite: &mut Suite<'_>, page: &Data<Element>) {
    suite.race(
        page,
        "child selector",
        |root| {
            let mut count = 0;
            root.visit(&mut |e| {
                if e.tag == "a" {
                    count += e.children.iter().filter(|child| child.tag == "img").count() as i64;
                }
            });
            count
        },
        |root| {
            cypher!("MATCH (i:Element {tag: 'img'})<-[:children]-(:Element {tag: 'a'}) RETURN count(i)", root).single()
        },
    );
    suite.race(
        page,
        "has a descendant",
        |root| {
            let mut count = 0;
            root.visit(&mut |e| count += i64::from(e.tag == "form" && e.contains("table")));
            count
        },
        |root| {
            cypher!("MATCH (e:Element {tag: 'form'}) WHERE (e)-[:children*]->({tag: 'table'}) RETURN count(e)", root)
                .single()
        },
    );
    suite.race(
        page,
        "list the matches",
        |root| {
            let mut rows = Vec::new();
            root.visit(&mut |e| {
                if e.width > 1_800 {
                    rows.push((e.width, Cow::from(&e.tag)));
                }
            });
            rows.sort_unstable();
            rows
        },
        |root| {
            cypher!("MATCH (e:Element) WHERE e.width > 1800 RETURN e.width, e.tag ORDER BY e.width, e.tag", root)
                .into_vec()
        },
    );
}

fn shape(suite: &mut Suite<'_>, page: &Data<Element>) {
    suite.race(
        page,
        "depth",
        |root| Some(root.depth()),
        |root| cypher!("MATCH p = ({$1})-[:children*0..]->() RETURN max(length(p))", root).single(),
    );
    suite.race(
        page,
        "three levels down",
        |root| root.children.iter().flat_map(|e| &e.children).flat_map(|e| &e.children).map(|e| e.width).max(),
        |root| cypher!("MATCH ({$1})-[:children*3]->(e) RETURN max(e.width)", root).single(),
    );
}
