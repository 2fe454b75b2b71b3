//! Shared and locked data: a doubly linked list, a graph of `Rc<RefCell<_>>`, and accounts behind mutexes.

use std::cell::RefCell;
use std::collections::HashSet;
use std::iter::successors;
use std::rc::{Rc, Weak};
use std::sync::{Arc, Mutex};

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Deque {
    front: Option<Rc<RefCell<Slot>>>,
}

#[derive(Queryable)]
struct Slot {
    next: Option<Rc<RefCell<Slot>>>,
    previous: Weak<RefCell<Slot>>,
}

impl Deque {
    fn new(size: usize) -> Self {
        let push = |next: Option<Rc<RefCell<Slot>>>, _| {
            let slot = Rc::new(RefCell::new(Slot { next: next.clone(), previous: Weak::new() }));
            if let Some(next) = next {
                next.borrow_mut().previous = Rc::downgrade(&slot);
            }
            Some(slot)
        };
        Self { front: (0..size).fold(None, push) }
    }

    fn slots(&self) -> impl Iterator<Item = Rc<RefCell<Slot>>> {
        successors(self.front.clone(), |slot| slot.borrow().next.clone())
    }

    fn links_agree(&self) -> bool {
        self.slots().all(|slot| {
            slot.borrow().next.as_ref().is_none_or(|next| next.borrow().previous.as_ptr() == Rc::as_ptr(&slot))
        })
    }
}

/// The default would recurse once for each slot.
impl Drop for Deque {
    fn drop(&mut self) {
        while let Some(slot) = self.front.take() {
            self.front = slot.borrow_mut().next.take();
        }
    }
}

#[derive(Queryable)]
struct Formula {
    cost: i64,
    inputs: Vec<Rc<RefCell<Formula>>>,
}

/// A formula that depends on all the others, most of them along several ways.
fn spreadsheet(size: usize) -> Rc<RefCell<Formula>> {
    let (mut random, mut formulas) = (Random::default(), Vec::new());
    for at in (0..size).rev() {
        // Every input is at least twice as far from the root, which keeps the graph shallow enough to drop.
        let inputs = [2 * at + 1, 2 * at + 2, 2 * at + 3 + random.below(size / 4)];
        let inputs = inputs.iter().filter(|&&input| input < size).map(|input| Rc::clone(&formulas[size - 1 - input]));
        let formula = Formula { cost: random.below(100) as i64, inputs: inputs.collect() };
        formulas.push(Rc::new(RefCell::new(formula)));
    }
    Rc::clone(&formulas[size - 1])
}

fn cost_of_inputs(formula: &Formula, seen: &mut HashSet<*const RefCell<Formula>>) -> i64 {
    let mut cost = 0;
    for input in &formula.inputs {
        if seen.insert(Rc::as_ptr(input)) {
            let input = input.borrow();
            cost += input.cost + cost_of_inputs(&input, seen);
        }
    }
    cost
}

#[derive(Queryable)]
struct Bank {
    accounts: Vec<Arc<Mutex<Account>>>,
}

#[derive(Queryable)]
struct Account {
    balance: i64,
}

fn bank(size: usize) -> Bank {
    let mut random = Random::default();
    let account = |_| Arc::new(Mutex::new(Account { balance: random.below(1_000) as i64 - 100 }));
    Bank { accounts: (0..size).map(account).collect() }
}

pub fn add(suite: &mut Suite<'_>) {
    for deque in Data::sizes("deque", &[10, 1_000, 100_000], Deque::new) {
        suite.race(
            &deque,
            "length",
            |deque| deque.slots().count() as i64,
            |deque| cypher!("MATCH (s:Slot) RETURN count(s)", deque).single(),
        );
        suite.race(&deque, "links agree", Deque::links_agree, |deque| {
            cypher!("MATCH (a:Slot)-[:next]->(b) WHERE NOT (b)-[:previous]->(a) RETURN count(*) = 0", deque).single()
        });
    }
    for sheet in Data::sizes("shared", &[10, 1_000, 100_000], spreadsheet) {
        suite.race(
            &sheet,
            "sum what is reachable",
            |root| cost_of_inputs(&root.borrow(), &mut HashSet::new()),
            |root| cypher!("MATCH ({$1})-[:inputs*]->(f) WITH DISTINCT f RETURN sum(f.cost)", root).single(),
        );
    }
    for bank in Data::sizes("mutex", &[10, 100_000], bank) {
        suite.race(
            &bank,
            "count overdrawn",
            |bank| bank.accounts.iter().filter(|account| account.lock().unwrap().balance < 0).count() as i64,
            |bank| cypher!("MATCH ({$1})-[:accounts]->(a) WHERE a.balance < 0 RETURN count(a)", bank).single(),
        );
    }
}
