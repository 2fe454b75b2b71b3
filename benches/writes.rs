//! `SET` over 100,000 nodes, beside the loop that it stands for.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ogo::{Queryable, Writable, cypher};

const NODES: i64 = 100_000;
const TIME: Duration = Duration::from_secs(1);

#[derive(Queryable, Writable, Clone, PartialEq)]
struct Account {
    balance: i64,
    owner: String,
}

#[derive(Queryable, Writable, Clone, PartialEq)]
struct Tree {
    key: i64,
    left: Option<Box<Tree>>,
    right: Option<Box<Tree>>,
}

fn tree(from: i64, to: i64) -> Option<Box<Tree>> {
    let key = from.midpoint(to);
    (from < to).then(|| Box::new(Tree { key, left: tree(from, key), right: tree(key + 1, to) }))
}

fn raise(tree: &mut Tree) {
    tree.key += 1;
    [&mut tree.left, &mut tree.right].into_iter().flatten().for_each(|child| raise(child));
}

fn main() {
    let accounts = Vec::from_iter((0..NODES).map(|balance| Account { balance, owner: format!("owner {balance}") }));
    let by_hand = |all: &mut Vec<Account>| all.iter_mut().for_each(|account| account.balance += 1);
    compare("a vector", accounts.clone(), by_hand, |all| {
        cypher!("MATCH (a:Account) SET a.balance = a.balance + 1", &mut *all);
    });
    compare(
        "a boxed tree",
        tree(0, NODES).unwrap(),
        |root| raise(root),
        |root| {
            cypher!("MATCH (t:Tree) SET t.key = t.key + 1", &mut *root);
        },
    );
    compare("a vector, through the journal", accounts, by_hand, |all| {
        cypher!("MATCH (a:Account) SET a.balance = a.balance + 1 RETURN sum(a.balance)", &mut *all);
    });
}

/// The two take turns and each keeps its best time, so other load on the machine hardly moves the ratio.
fn compare<Root: Clone + PartialEq>(name: &str, mut root: Root, by_hand: fn(&mut Root), by_query: fn(&mut Root)) {
    let mut expected = root.clone();
    by_hand(&mut expected);
    by_query(&mut root);
    assert!(root == expected, "{name}");
    let mut best = [Duration::MAX; 2];
    let begin = Instant::now();
    while best[0] == Duration::MAX || (begin.elapsed() < TIME && !cfg!(debug_assertions)) {
        for (best, side) in best.iter_mut().zip([by_hand, by_query]) {
            let start = Instant::now();
            side(black_box(&mut root));
            *best = start.elapsed().min(*best);
        }
    }
    let [plain, query] = best;
    println!("{name}: plain Rust {plain:.1?}, ogo {query:.1?}, ratio {:.2}", query.div_duration_f64(plain));
}
