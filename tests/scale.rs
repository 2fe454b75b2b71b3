//! Chains of a million nodes, on a small stack and in memory that grows with them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::thread;

use ogo::{NodeRef, Queryable, cypher};

const MILLION: i64 = 1_000_000;

#[derive(Clone, Copy, Debug, Default)]
struct Usage {
    allocations: usize,
    bytes: usize,
    freed_bytes: usize,
}

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, bytes: 0, freed_bytes: 0 }) });

/// Counts for each thread, so that tests can run side by side.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: `System` does all the work, and the counter neither allocates nor has a destructor.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let usage = USAGE.get();
        USAGE.set(Usage { allocations: usage.allocations + 1, bytes: usage.bytes + layout.size(), ..usage });
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let usage = USAGE.get();
        USAGE.set(Usage { freed_bytes: usage.freed_bytes + layout.size(), ..usage });
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Runs `query` over a chain of 100,000 nodes and one of a million, on a stack of 512 KiB, and compares their memory.
fn scales<Chain: 'static>(build: fn(i64) -> Chain, query: fn(&Chain, i64)) {
    let measure = move |length| {
        let chain = build(length);
        USAGE.take();
        query(&chain, length);
        USAGE.take()
    };
    let thread = thread::Builder::new().stack_size(512 << 10).spawn(move || [MILLION / 10, MILLION].map(measure));
    let [small, large] = thread.unwrap().join().unwrap();
    // A table that doubles has grown 8 or 16 times.
    assert!(large.bytes <= small.bytes * 17, "{small:?} grows to {large:?}");
    assert!(large.allocations <= small.allocations * 11, "{small:?} grows to {large:?}");
    assert!(large.bytes <= 1000 * MILLION as usize, "{large:?} is over 1,000 bytes a node");
    assert_eq!(large.bytes, large.freed_bytes);
}

#[derive(Queryable)]
struct Link {
    id: i64,
    next: Option<Rc<RefCell<Link>>>,
}

impl Drop for Link {
    fn drop(&mut self) {
        while let Some(next) = self.next.take() {
            self.next = next.borrow_mut().next.take();
        }
    }
}

fn cells(length: i64) -> Rc<RefCell<Link>> {
    (0..length).rev().fold(None, |next, id| Some(Rc::new(RefCell::new(Link { id, next })))).unwrap()
}

#[derive(Queryable)]
struct Fork {
    id: i64,
    left: Option<Box<Fork>>,
    right: Option<Box<Fork>>,
}

impl Drop for Fork {
    fn drop(&mut self) {
        while let Some(mut left) = self.left.take() {
            self.left = left.left.take();
        }
    }
}

/// A spine to the left, each node of which has a leaf to the right that waits while the spine is walked.
fn boxes(length: i64) -> Box<Fork> {
    let leaf = || Some(Box::new(Fork { id: -1, left: None, right: None }));
    (0..length).rev().fold(None, |left, id| Some(Box::new(Fork { id, left, right: leaf() }))).unwrap()
}

#[test]
fn cells_are_scanned() {
    scales(cells, |head, length| assert_eq!(cypher!("MATCH (n:Link) RETURN count(n)", head).single(), length));
}

#[test]
fn cells_are_scanned_without_a_label() {
    scales(cells, |head, length| assert_eq!(cypher!("MATCH (n) RETURN count(n.id)", head).single(), length));
}

#[test]
fn cells_are_walked_and_the_last_holds_them_all() {
    scales(cells, |head, length| {
        let last: NodeRef<Link> = cypher!("MATCH ({$1})-[:next*]->(n) WHERE n.next IS NULL RETURN n", head).single();
        assert_eq!(last.id, length - 1);
        assert!(head.try_borrow_mut().is_err());
        drop(last);
        assert!(head.try_borrow_mut().is_ok());
    });
}

#[test]
fn cells_are_searched_for_a_cycle() {
    scales(cells, |head, _| assert!(cypher!("MATCH (n:Link)-[:next*]->(n) RETURN count(n) = 0", head).single()));
}

#[test]
fn boxes_are_scanned() {
    scales(boxes, |root, length| assert_eq!(cypher!("MATCH (n:Fork) RETURN count(n)", root).single(), 2 * length));
}

#[test]
fn boxes_are_scanned_without_a_label() {
    scales(boxes, |root, length| assert_eq!(cypher!("MATCH (n) RETURN count(n.id)", root).single(), 2 * length));
}

#[test]
fn boxes_are_walked() {
    scales(boxes, |root, length| {
        let walked = cypher!("MATCH p = ({$1})-[:left|right*0..]->() RETURN count(*), max(length(p))", root).single();
        assert_eq!(walked, (2 * length, Some(length)));
    });
}
