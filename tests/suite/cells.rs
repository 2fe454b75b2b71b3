//! Cells, locks and weak pointers.

use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Barrier, Mutex, OnceLock, RwLock};
use std::{thread, time::Duration};

use ogo::{DynQueryable, ErrorKind, NodeRef, Queryable, cypher, try_cypher};

#[derive(Queryable, Clone, Copy)]
struct Account {
    balance: i64,
}

impl Account {
    fn explode(&self) -> bool {
        panic!("a method panics")
    }

    fn dawdle(&self) -> bool {
        thread::sleep(Duration::from_millis(1));
        true
    }

    fn meet(&self, barrier: &Barrier) -> bool {
        barrier.wait();
        true
    }
}

fn account(balance: i64) -> Arc<Mutex<Account>> {
    Arc::new(Mutex::new(Account { balance }))
}

#[test]
fn cells_of_properties() {
    #[derive(Queryable, Clone, Copy)]
    enum Color {
        Red,
    }
    #[derive(Queryable)]
    struct Cells {
        count: Cell<u8>,
        maybe: Cell<Option<u8>>,
        color: Cell<Color>,
        list: RefCell<Vec<u8>>,
        empty: OnceCell<u8>,
        full: OnceLock<u8>,
    }
    let cells = Cells {
        count: 1.into(),
        maybe: None.into(),
        color: Color::Red.into(),
        list: vec![2].into(),
        empty: OnceCell::new(),
        full: 3.into(),
    };
    let row = cypher!("MATCH (c:Cells) RETURN c.count, c.maybe, c.color, c.list, c.empty, c.full", cells).single();
    assert_eq!(row, (1, None, "Red".into(), vec![2], None, Some(3)));
}

#[test]
fn a_cell_of_nodes_is_read_once() {
    #[derive(Queryable)]
    struct Link<'a> {
        next: Cell<Option<&'a Link<'a>>>,
        account: Cell<Account>,
    }
    impl Link<'_> {
        fn cut(&self) -> bool {
            self.next.take();
            true
        }
    }
    let [first, second] = [1, 2].map(|balance| Link { next: Cell::new(None), account: Account { balance }.into() });
    first.next.set(Some(&second));
    second.next.set(Some(&first));
    assert_eq!(cypher!("MATCH (a:Account), (b:Account) WHERE a = b RETURN sum(a.balance)", first).single(), 3);
    let again = cypher!(
        "MATCH (a {$1})-[:next]->(b) WITH a, b, a.cut() AS cut MATCH (a)-[:next]->(c) RETURN cut AND b = c",
        first
    );
    assert!(again.single());
}

#[test]
fn a_weak_pointer_is_held_once_it_is_followed() {
    #[derive(Queryable)]
    struct Watcher {
        watched: Weak<Account>,
    }
    let strong = Rc::new(Account { balance: 1 });
    let watcher = Watcher { watched: Rc::downgrade(&strong) };
    let found: NodeRef<Account> = cypher!("MATCH (a:Account) RETURN a", watcher).single();
    drop(strong);
    assert_eq!(found.balance, 1);
    drop(found);
    assert_eq!(cypher!("MATCH ({$1})-[r:watched]->() RETURN count(r)", watcher).single(), 0);
}

#[derive(Queryable)]
struct Bank {
    exclusive: Arc<Mutex<Account>>,
    shared: RwLock<Account>,
    local: RefCell<Account>,
}

fn bank() -> Bank {
    Bank { exclusive: account(1), shared: Account { balance: 2 }.into(), local: Account { balance: 4 }.into() }
}

fn total(bank: &Bank) -> Result<i64, ogo::Error> {
    Ok(try_cypher!("MATCH (a:Account) RETURN sum(a.balance)", bank)?.single())
}

fn assert_fails(bank: &Bank, kind: ErrorKind, field: &str) {
    let error = total(bank).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(field), "{error}");
}

#[test]
fn readers_are_no_obstacle_and_writers_are_an_error() {
    let bank = bank();
    let readers = (bank.shared.read(), bank.local.borrow());
    assert_eq!(total(&bank), Ok(7));
    drop(readers);
    let _local = bank.local.borrow_mut();
    assert_fails(&bank, ErrorKind::Busy, "`local`");
    let _shared = bank.shared.try_write().unwrap();
    assert_fails(&bank, ErrorKind::Busy, "`shared`");
    let _exclusive = bank.exclusive.try_lock().unwrap();
    assert_fails(&bank, ErrorKind::Busy, "`exclusive`");
}

#[test]
fn a_poisoned_lock_is_an_error_and_stays_poisoned() {
    let bank = bank();
    catch_unwind(AssertUnwindSafe(|| bank.exclusive.lock().unwrap().explode())).unwrap_err();
    assert_fails(&bank, ErrorKind::Poisoned, "`exclusive`");
    assert!(bank.exclusive.is_poisoned());
}

#[test]
fn a_panic_releases_everything_and_poisons_nothing() {
    let bank = bank();
    let query = || cypher!("MATCH (a:Account) WITH a ORDER BY a.balance RETURN a.explode()", bank).len();
    catch_unwind(AssertUnwindSafe(query)).unwrap_err();
    assert!(
        bank.exclusive.try_lock().is_ok() && bank.shared.try_write().is_ok() && bank.local.try_borrow_mut().is_ok()
    );
}

#[test]
fn one_lock_under_two_types_is_taken_once() {
    trait Asset: DynQueryable {}
    impl Asset for Account {}
    #[derive(Queryable)]
    struct Owner {
        #[ogo(wait)]
        erased: Arc<Mutex<dyn Asset + Send>>,
        #[ogo(wait)]
        typed: Arc<Mutex<Account>>,
    }
    let shared = account(3);
    let owner = Owner { erased: shared.clone(), typed: shared };
    assert_eq!(cypher!("MATCH (a:Account) RETURN count(a), sum(a.balance)", owner).single(), (1, 3));
    assert!(cypher!("MATCH ({$1})-[:typed]->(a) MATCH ({$1})-[:erased]->(b) RETURN a = b", owner).single());
}

#[derive(Queryable)]
struct Transfer {
    #[ogo(wait)]
    from: Arc<Mutex<Account>>,
    #[ogo(wait)]
    to: Arc<Mutex<Account>>,
}

#[test]
fn a_query_waits_for_a_marked_field() {
    let transfer = Transfer { from: account(1), to: account(2) };
    let mut writer = transfer.to.lock().unwrap();
    thread::scope(|scope| {
        let query = scope.spawn(|| cypher!("MATCH (a:Account) RETURN sum(a.balance)", transfer).single());
        thread::sleep(Duration::from_millis(20));
        writer.balance = 10;
        drop(writer);
        assert_eq!(query.join().unwrap(), 11);
    });
}

#[test]
fn queries_that_wait_in_opposite_orders_both_succeed() {
    let (one, other) = (account(1), account(2));
    thread::scope(|scope| {
        for (from, to) in [(&one, &other), (&other, &one)] {
            let transfer = Transfer { from: from.clone(), to: to.clone() };
            scope.spawn(move || {
                for _ in 0..20 {
                    assert_eq!(cypher!("MATCH (a:Account) WHERE a.dawdle() RETURN count(a)", transfer).single(), 2);
                }
            });
        }
    });
}

#[test]
fn a_wait_for_what_an_earlier_result_holds_is_an_error() {
    let transfer = Transfer { from: account(1), to: account(2) };
    let held: NodeRef<Account> = cypher!("MATCH ({$1})-[:to]->(a) RETURN a", transfer).single();
    let error = try_cypher!("MATCH (a:Account) RETURN sum(a.balance)", transfer).err().unwrap();
    assert!(error.kind() == ErrorKind::Busy && error.to_string().contains("`to`"), "{error}");
    drop(held);
    assert_eq!(cypher!("MATCH (a:Account) RETURN sum(a.balance)", transfer).single(), 3);
}

#[test]
fn a_cycle_through_locks_taken_out_of_turn_fails_one_query() {
    #[derive(Queryable)]
    struct Mixed {
        first: Arc<Mutex<Account>>,
        #[ogo(wait)]
        second: Arc<Mutex<Account>>,
    }
    let (one, other, barrier) = (account(1), account(2), &Barrier::new(2));
    let run = |first: &Arc<Mutex<Account>>, second: &Arc<Mutex<Account>>| {
        let mixed = Mixed { first: first.clone(), second: second.clone() };
        let query = try_cypher!(
            "MATCH (m {$1})-[:first]->(a) WITH m, a.meet($barrier) AS met ORDER BY met
             MATCH (m)-[:second]->(b) RETURN met, b.balance",
            mixed
        );
        query.err().map(|error| error.kind())
    };
    let errors = thread::scope(|scope| {
        [scope.spawn(|| run(&one, &other)), scope.spawn(|| run(&other, &one))].map(|query| query.join().unwrap())
    });
    assert_eq!(errors.into_iter().flatten().collect::<Vec<_>>(), [ErrorKind::Busy]);
}
