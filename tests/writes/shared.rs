use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Mutex};

use ogo::{ErrorKind, Queryable, Writable, cypher, try_cypher};

use crate::refused;

#[derive(Queryable, Writable)]
struct Link {
    value: i32,
    next: Option<Rc<RefCell<Link>>>,
    previous: Weak<RefCell<Link>>,
}

fn list() -> Rc<RefCell<Link>> {
    cypher!("CREATE (a:Link {value: 1})-[:next]->(:Link {value: 2})-[:previous]->(a) RETURN a").single()
}

#[test]
fn a_cyclic_fixture_is_one_line() {
    let mut first = list();
    let second = first.borrow().next.clone().unwrap();
    assert!(Rc::ptr_eq(&second.borrow().previous.upgrade().unwrap(), &first));
    assert_eq!((Rc::strong_count(&first), Rc::strong_count(&second)), (1, 2));
    cypher!("MATCH (l:Link {value: 2}) DETACH DELETE l", &mut first);
    assert_eq!((Rc::weak_count(&first), Rc::strong_count(&second)), (0, 1));
    refused(
        try_cypher!("MATCH (l:Link) CREATE (l)-[:previous]->(:Link)", &mut first),
        ErrorKind::Ownership,
        "no owner",
    );
}

#[test]
fn a_busy_cell_undoes_the_rest() {
    let mut first = list();
    let second = first.borrow().next.clone().unwrap();
    let reader = second.borrow();
    refused(try_cypher!("MATCH (l:Link) SET l.value = 0", &mut first), ErrorKind::Busy, "`value`");
    cypher!("MATCH (l:Link {value: 1}) SET l.value = l.value + 4", &mut first);
    assert_eq!((first.borrow().value, reader.value), (5, 2));
}

#[derive(Queryable, Writable)]
struct Branch {
    name: char,
    visits: Cell<u8>,
    parent: RefCell<Weak<Branch>>,
    children: RefCell<Vec<Rc<Branch>>>,
}

#[test]
fn behind_a_shared_pointer_only_cells_change() {
    let mut top: Rc<Branch> =
        cypher!("CREATE (t:Branch {name: 't'})-[:children]->(:Branch {name: 'c'})-[:parent]->(t) RETURN t").single();
    cypher!("MATCH (b:Branch {name: 'c'}) SET b.visits = 3 CREATE (b)-[:children]->(:Branch {name: 'd'})", &mut top);
    refused(try_cypher!("MATCH (b:Branch) SET b.visits = 9, b.name = 'x'", &mut top), ErrorKind::NotWritable, "`name`");
    let child = top.children.borrow()[0].clone();
    assert_eq!((top.visits.get(), child.visits.get(), child.children.borrow()[0].name), (0, 3, 'd'));
}

#[derive(Queryable, Writable)]
struct Job {
    id: u8,
    needs: Vec<Arc<Mutex<Job>>>,
}

#[test]
fn locks_are_shared_and_not_copied() {
    let mut jobs = Vec::from_iter((0..3).map(|id| Arc::new(Mutex::new(Job { id, needs: Vec::new() }))));
    cypher!("MATCH (a:Job), (b:Job) WHERE a.id > b.id CREATE (a)-[:needs]->(b)", &mut jobs);
    assert_eq!(Vec::from_iter(jobs.iter().map(Arc::strong_count)), [3, 2, 1]);
    cypher!("MATCH (j:Job {id: 1}) DETACH DELETE j", &mut jobs);
    assert_eq!(Vec::from_iter(jobs.iter().map(Arc::strong_count)), [2, 1]);
}

#[derive(Queryable, Writable)]
struct Payer {
    total: Rc<Cell<i64>>,
    log: Arc<Mutex<Vec<u8>>>,
    busy: Rc<RefCell<u8>>,
    inner: RefCell<Rc<Cell<i64>>>,
}

fn payers(count: usize) -> Vec<Payer> {
    let (total, log, inner) = (Rc::default(), Arc::default(), Rc::new(Cell::new(0)));
    let payer = |_| Payer {
        total: Rc::clone(&total),
        log: Arc::clone(&log),
        busy: Rc::default(),
        inner: Rc::clone(&inner).into(),
    };
    (0..count).map(payer).collect()
}

#[test]
fn a_cell_that_fields_share_is_one_property() {
    let mut payers = payers(3);
    let totals = cypher!("MATCH (p:Payer) SET p.total = p.total + 1, p.log = p.log + 7 RETURN p.total", &mut payers);
    assert_eq!(totals.into_vec(), [3, 3, 3]);
    assert_eq!((payers[1].total.get(), &*payers[2].log.lock().unwrap()), (3, &vec![7, 7, 7]));
    cypher!("MATCH (p:Payer) WITH p LIMIT 1 SET p.total = 9 DELETE p", &mut payers);
    assert_eq!((payers.len(), payers[0].total.get()), (2, 9));
}

#[test]
fn a_shared_cell_is_restored() {
    for count in 2..8 {
        let mut payers = payers(count);
        let busy = Rc::clone(&payers[count - 1].busy);
        let _borrowed = busy.borrow();
        let outcome = try_cypher!("MATCH (p:Payer) SET p.total = 10, p.inner = 10, p.busy = 1", &mut payers);
        refused(outcome, ErrorKind::Busy, "`busy`");
        assert!(payers.iter().all(|payer| payer.total.get() == 0 && payer.inner.borrow().get() == 0));
        assert_eq!(Rc::strong_count(&payers[0].inner.borrow()), count);
    }
}
