//! Safe code that does its worst while a query runs or its results live. Valgrind must find no error and no leak here.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Mutex, RwLock};

use ogo::{ErrorKind, NodeRef, Queryable, Value, cypher, try_cypher};

type Shared = Rc<RefCell<Link>>;

#[derive(Default, Queryable)]
struct Link {
    id: i64,
    name: String,
    next: Option<Shared>,
    weak: Weak<RefCell<Link>>,
    #[ogo(opaque)]
    trap: Trap,
}

impl Link {
    fn spring(&self) -> bool {
        self.trap.spring()
    }

    fn lure(&self) -> Trap {
        Trap::default()
    }

    fn swallow(&self, _: Trap) -> bool {
        true
    }
}

fn link(id: i64) -> Shared {
    Rc::new(RefCell::new(Link { id, name: format!("link {id}"), ..Link::default() }))
}

/// Links with the ids from 0, each holding the next.
fn chain<const N: usize>() -> [Shared; N] {
    let links = std::array::from_fn(|id| link(id as i64));
    links.windows(2).for_each(|pair| pair[0].borrow_mut().next = Some(Rc::clone(&pair[1])));
    links
}

/// A link that leads by a `Weak` to `target`.
fn watching(target: &Shared) -> Link {
    Link { id: -1, weak: Rc::downgrade(target), ..Link::default() }
}

fn borrowed(links: &[Shared]) -> Vec<usize> {
    (0..links.len()).filter(|&at| links[at].try_borrow_mut().is_err()).collect()
}

/// Runs its action, once, when it is sprung, compared or dropped. A clone springs the action of the thread.
#[derive(Default)]
struct Trap(Cell<Option<Box<dyn FnOnce()>>>);

thread_local!(static ON_CLONE: Trap = Trap::default());

impl Trap {
    fn set(&self, action: impl FnOnce() + 'static) {
        self.0.set(Some(Box::new(action)));
    }

    fn spring(&self) -> bool {
        self.0.take().map(|action| action()).is_some()
    }
}

impl PartialEq for Trap {
    fn eq(&self, other: &Self) -> bool {
        self.spring() | other.spring()
    }
}

impl PartialOrd for Trap {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(if self == other { Ordering::Less } else { Ordering::Greater })
    }
}

impl Clone for Trap {
    fn clone(&self) -> Self {
        ON_CLONE.with(Self::spring);
        Self::default()
    }
}

impl Drop for Trap {
    fn drop(&mut self) {
        self.spring();
    }
}

/// Unwinds without the panic hook, whose backtraces would be memory that is never freed.
fn explode() {
    resume_unwind(Box::new("boom"));
}

fn explodes<T>(action: impl FnOnce() -> T) -> bool {
    catch_unwind(AssertUnwindSafe(action)).is_err_and(|payload| payload.downcast_ref() == Some(&"boom"))
}

#[test]
fn a_method_cannot_change_a_cell_that_the_query_has_read() {
    let links = chain::<3>();
    let (seen, was_refused) = (links.clone(), Rc::new(Cell::new(false)));
    let report = Rc::clone(&was_refused);
    links[2].borrow().trap.set(move || report.set(borrowed(&seen) == [0, 1, 2]));
    assert_eq!(cypher!("MATCH (n:Link) WHERE n.spring() RETURN n.name", links[0]), ["link 2"]);
    assert!(was_refused.get());
    assert!(borrowed(&links).is_empty());
}

#[test]
fn a_method_may_change_a_cell_that_the_query_has_not_reached() {
    let [first, second, _] = chain();
    first.borrow().trap.set(move || *second.borrow_mut() = Link { id: 7, ..Link::default() });
    assert_eq!(cypher!("MATCH (a {$1}) WHERE a.spring() MATCH (a)-[:next*]->(b) RETURN b.id", first), [7]);
}

#[test]
fn a_method_that_keeps_a_cell_borrowed_makes_the_query_fail() {
    #[derive(Queryable)]
    struct Thief<'a> {
        victim: &'a RefCell<Link>,
        #[ogo(skip)]
        loot: Cell<Option<std::cell::RefMut<'a, Link>>>,
    }
    impl Thief<'_> {
        fn steal(&self) -> bool {
            self.loot.replace(Some(self.victim.borrow_mut())).is_none()
        }
    }
    let victim = link(0);
    let thief = RefCell::new(Thief { victim: &victim, loot: Cell::new(None) });
    let result = try_cypher!("MATCH (t {$1}) WHERE t.steal() MATCH (t)-[:victim]->(v) RETURN v.id", thief);
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Busy);
    assert!(thief.try_borrow_mut().is_ok());
}

#[test]
fn a_node_outlives_the_last_rc_that_a_method_drops() {
    let [target, _] = chain();
    let (root, last) = (watching(&target), Rc::clone(&target));
    target.borrow().trap.set(move || drop(last));
    drop(target);
    let (name, next) =
        cypher!("MATCH ({$1})-[:weak]->(a) WHERE a.spring() MATCH (a)-[:next]->(b) RETURN a.name, b", root).single();
    assert_eq!((&*next.name, root.weak.strong_count()), ("link 1", 1));
    drop(next);
    assert_eq!((&*name, root.weak.strong_count()), ("link 0", 0));
}

#[test]
fn a_comparison_may_drop_the_last_rc() {
    let target = link(0);
    let (root, last) = (watching(&target), Rc::clone(&target));
    target.borrow().trap.set(move || drop(last));
    drop(target);
    let rows = cypher!("MATCH (a {$1})-[:weak]->(b) WHERE a.trap = b.trap MATCH (a)-[:weak]->(c) RETURN c.name", root);
    assert_eq!(rows, ["link 0"]);
    assert_eq!(root.weak.strong_count(), 0);
}

#[test]
fn a_clone_may_drop_the_last_rc_or_panic() {
    let target = link(0);
    let root = watching(&target);
    let run = || cypher!("MATCH ({$1})-[:weak]->(b) WHERE b.swallow(b.lure()) RETURN b.name", root);
    ON_CLONE.with(|trap| trap.set(explode));
    assert!(explodes(run));
    assert!(target.try_borrow_mut().is_ok());
    ON_CLONE.with(|trap| trap.set(move || drop(target)));
    assert_eq!(run(), ["link 0"]);
    assert_eq!(root.weak.strong_count(), 0);
}

#[test]
fn a_cell_that_a_method_overwrites_keeps_its_first_value() {
    #[derive(Queryable)]
    struct Switch<'a> {
        current: Cell<&'a Link>,
        #[ogo(skip)]
        other: &'a Link,
    }
    impl Switch<'_> {
        fn flip(&self) -> bool {
            self.current.replace(self.other).id == 1
        }
    }
    let [one, two] = [1, 2].map(|id| Link { id, ..Link::default() });
    let switch = Switch { current: Cell::new(&one), other: &two };
    let (before, after) = cypher!(
        "MATCH (s {$1})-[:current]->(a) WITH s, a ORDER BY a.id WITH s, a WHERE s.flip() RETURN a, s.current.id",
        switch
    )
    .single();
    assert_eq!((before.id, after, switch.current.get().id), (1, 1, 2));
}

#[test]
fn a_panic_releases_every_borrow() {
    let links = chain::<4>();
    let root = &links[0];
    let queries: [&dyn Fn(); 4] = [
        &|| drop(cypher!("MATCH (n:Link) WHERE NOT n.spring() RETURN n", root)),
        &|| drop(cypher!("MATCH p = ({$1})-[:next*]->(n) RETURN p, n.trap = n.trap", root)),
        &|| drop(cypher!("MATCH (a:Link), (b:Link) WHERE a.trap < b.trap RETURN a.name, collect(b)", root)),
        &|| drop(cypher!("MATCH (n:Link) RETURN n ORDER BY n.spring() LIMIT 2", root)),
    ];
    for query in queries {
        links[3].borrow().trap.set(explode);
        assert!(explodes(query));
        assert!(borrowed(&links).is_empty());
    }
}

#[test]
fn errors_and_early_stops_release_every_borrow() {
    let links = chain::<4>();
    let root = &links[0];
    let failed = try_cypher!("MATCH (n:Link) RETURN n, 1 / (3 - n.id)", root);
    assert_eq!((failed.err().map(|error| error.kind()), borrowed(&links)), (Some(ErrorKind::DivisionByZero), vec![]));
    let first = cypher!("MATCH (n:Link) WHERE n.id > 1 RETURN n.name LIMIT 1", root);
    assert_eq!((first.len(), borrowed(&links)), (1, vec![]));
    let _writer = links[3].borrow_mut();
    let busy = try_cypher!("MATCH (n:Link) RETURN collect(n)", root);
    assert_eq!((busy.err().map(|error| error.kind()), borrowed(&links)), (Some(ErrorKind::Busy), vec![3]));
}

#[test]
fn a_panic_leaves_locks_free_and_unpoisoned() {
    let root = Mutex::new(RwLock::new(Link::default()));
    root.lock().unwrap().read().unwrap().trap.set(explode);
    assert!(explodes(|| cypher!("MATCH (n:Link) RETURN n.spring()", root)));
    assert!(root.try_lock().unwrap().try_write().is_ok());
    assert!(explodes(|| {
        let _held = cypher!("MATCH (n:Link) RETURN n", root);
        explode();
    }));
    assert!(root.try_lock().unwrap().try_write().is_ok());
}

#[test]
fn a_method_may_run_another_query() {
    let links = chain::<3>();
    let (root, inner) = (Rc::clone(&links[0]), Rc::new(Cell::new(0)));
    let report = Rc::clone(&inner);
    links[1].borrow().trap.set(move || {
        report.set(cypher!("MATCH (n:Link) RETURN n", root).iter().map(|link| link.id).sum());
        assert!(root.try_borrow_mut().is_err(), "the outer query still holds it");
    });
    assert_eq!(cypher!("MATCH (a:Link) WHERE a.spring() MATCH (a)-[:next]->(b) RETURN b.name", links[0]), ["link 2"]);
    assert_eq!((inner.get(), borrowed(&links)), (3, vec![]));
}

#[test]
fn an_inner_query_finds_the_outer_ones_mutex_busy() {
    #[derive(Queryable)]
    struct Account {
        #[ogo(wait)]
        own: std::sync::Weak<Mutex<Account>>,
    }
    impl Account {
        fn is_busy(&self) -> bool {
            try_cypher!("MATCH ({$1})-[:own]->(a) RETURN count(a)", self).is_err_and(|e| e.kind() == ErrorKind::Busy)
        }
    }
    let account = Arc::new_cyclic(|own| Mutex::new(Account { own: own.clone() }));
    assert!(cypher!("MATCH (a {$1}) RETURN a.is_busy()", account).single());
    assert!(account.try_lock().is_ok());
}

#[test]
fn a_drop_that_a_result_causes_may_query_and_change_the_graph() {
    let (root, target) = (link(0), link(1));
    root.borrow_mut().weak = Rc::downgrade(&target);
    let (again, seen) = (Rc::clone(&root), Rc::new(Cell::new(0)));
    let report = Rc::clone(&seen);
    target.borrow().trap.set(move || {
        report.set(cypher!("MATCH (n:Link) RETURN count(n)", again).single());
        assert!(again.try_borrow_mut().is_err(), "guards go from the inside out");
    });
    let held = cypher!("MATCH ({$1})-[:weak]->(n) RETURN n", root).single();
    drop(target);
    assert_eq!((held.id, seen.get()), (1, 0));
    drop(held);
    assert_eq!((seen.get(), borrowed(&[root])), (1, vec![]));
}

#[test]
fn a_drop_that_panics_still_releases_the_outer_guards() {
    let (links, target) = (chain::<2>(), link(2));
    links[1].borrow_mut().weak = Rc::downgrade(&target);
    target.borrow().trap.set(explode);
    let held = cypher!("MATCH ({$1})-[:next]->()-[:weak]->(n) RETURN n", links[0]).single();
    drop(target);
    assert!(explodes(|| drop(held)));
    assert!(borrowed(&links).is_empty());
}

#[test]
fn a_drop_that_panics_as_the_query_ends_releases_the_rest_and_the_rows() {
    let (links, target) = (chain::<3>(), link(3));
    links[0].borrow_mut().weak = Rc::downgrade(&target);
    target.borrow().trap.set(explode);
    links[2].borrow().trap.set(move || drop(target));
    assert!(explodes(|| cypher!(
        "MATCH (a {$1})-[:weak]->(w) WITH a, count(w) AS c MATCH (a)-[:next*]->(n) WHERE n.spring()
         RETURN n, n.name, c",
        links[0]
    )));
    assert!(borrowed(&links).is_empty());
}

#[test]
fn a_drop_may_drop_another_node_of_the_same_result() {
    let (root, target) = (link(0), link(1));
    root.borrow_mut().weak = Rc::downgrade(&target);
    thread_local!(static ROOT: RefCell<Option<NodeRef<'static, Link>>> = const { RefCell::new(None) });
    ogo::track(&root);
    let mut nodes = cypher!("MATCH (n:Link) RETURN n ORDER BY n.id DESC", ogo::heap()).into_vec();
    ROOT.set(nodes.pop());
    target.borrow().trap.set(|| drop(ROOT.take()));
    let watch = Rc::downgrade(&root);
    drop((root, target));
    assert_eq!((&*nodes[0].name, watch.strong_count()), ("link 1", 1));
    drop(nodes);
    assert_eq!(watch.strong_count(), 0);
}

/// A complete binary tree of cells, in which the children of `n` are `2n + 1` and `2n + 2`.
#[derive(Queryable)]
struct Fork {
    id: usize,
    children: Vec<Rc<RefCell<Fork>>>,
}

#[test]
fn only_the_cells_on_the_ways_of_living_nodes_stay_borrowed() {
    let forks = Vec::from_iter((0..15).map(|id| Rc::new(RefCell::new(Fork { id, children: vec![] }))));
    (1..15).for_each(|id| forks[(id - 1) / 2].borrow_mut().children.push(Rc::clone(&forks[id])));
    let way = |id: usize| std::iter::successors(Some(id), |id| id.checked_sub(1).map(|id| id / 2));
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let wanted = Vec::from_iter((0..5).map(|_| rng.usize(..15)));
        let mut nodes = cypher!("MATCH (n:Fork) WHERE n.id IN $wanted RETURN n", forks[0]).into_vec();
        nodes.extend_from_within(..1);
        rng.shuffle(&mut nodes);
        loop {
            for (id, fork) in forks.iter().enumerate() {
                let is_needed = nodes.iter().any(|node| way(node.id).any(|step| step == id));
                assert_eq!(fork.try_borrow_mut().is_err(), is_needed, "seed {seed}, cell {id}");
            }
            if nodes.pop().is_none() {
                break;
            }
        }
    }
}

#[test]
fn values_hold_their_ways_until_they_are_made_owned() {
    let links = chain::<4>();
    let node: Value = cypher!("MATCH (n) WHERE n.id = 1 RETURN n", links[0]).single();
    assert_eq!(borrowed(&links), [0, 1]);
    let path: Value = cypher!("MATCH p = ({$1})-[:next*2]->() RETURN p", links[0]).single();
    assert_eq!(borrowed(&links), [0, 1, 2]);
    let owned = path.into_owned();
    assert_eq!(borrowed(&links), [0, 1]);
    drop(node);
    links.iter().for_each(|link| link.borrow_mut().name.clear());
    assert!(owned.to_string().contains("link 2"));
}

#[test]
fn a_node_that_is_never_dropped_keeps_only_its_own_way() {
    // To `ogo` this is `mem::forget`. The memory is kept reachable, so that it is not counted as a leak.
    static FORGOTTEN: std::sync::atomic::AtomicPtr<()> = std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
    let links = chain::<3>();
    let mut nodes = cypher!("MATCH (n:Link) RETURN n ORDER BY n.id", links[0]).into_vec();
    FORGOTTEN.store(Box::into_raw(Box::new(nodes.remove(1))).cast(), std::sync::atomic::Ordering::Relaxed);
    assert_eq!(nodes[1].name, "link 2");
    drop(nodes);
    assert_eq!(borrowed(&links), [0, 1]);
    assert_eq!(cypher!("MATCH (n:Link) RETURN count(n)", links[0]).single(), 3);
}

#[test]
fn a_container_that_lies_does_no_harm() {
    /// Each look shows other items, and each item twice.
    struct Fickle<T>(Vec<T>, Cell<usize>);
    impl<T> ogo::Collection for Fickle<T> {
        type Item = T;

        fn items(&self) -> impl Iterator<Item = &T> {
            let shown = &self.0[self.1.replace(self.1.get() + 1) % self.0.len()..];
            shown.iter().chain(shown)
        }
    }
    ogo::container!(impl[T] Fickle<T>: sequence of T);

    let links = chain::<4>();
    let fickle = Fickle(links.to_vec(), Cell::new(0));
    let rows = cypher!("MATCH (a:Link)<-[*0..]-(b:Link) RETURN a, b", fickle);
    assert!(!rows.is_empty() && rows.iter().all(|(a, b)| a.id >= b.id && a.name == format!("link {}", a.id)));
    drop(rows);
    assert!(borrowed(&links).is_empty());
}
