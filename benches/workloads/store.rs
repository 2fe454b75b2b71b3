//! A large store, and an allocator that counts for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ogo::{Store, cypher};

/// Nodes with two integer properties and eight outgoing relationships each, to ends that are scattered.
pub fn load(nodes: i64) -> Store {
    let mut store = Store::new();
    cypher!(
        "UNWIND range(0, $nodes - 1) AS id CREATE (n:Item {id: id, weight: id % 100})
         WITH collect(n) AS items
         FOREACH (i IN range(0, 8 * $nodes - 1) | FOREACH (start IN [items[i / 8]] |
             FOREACH (end IN [items[i * i % 1000000007 % $nodes]] | CREATE (start)-[:LINKS]->(end))))",
        dyn &mut store
    );
    store
}

thread_local! {
    static BYTES: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

/// What this thread has allocated and not freed, unused capacity included.
pub fn bytes_held() -> isize {
    BYTES.get()
}

/// How often this thread has allocated.
pub fn allocations() -> usize {
    ALLOCATIONS.get()
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get() + layout.size() as isize);
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES.set(BYTES.get() - layout.size() as isize);
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        BYTES.set(BYTES.get() + size as isize - layout.size() as isize);
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: as the caller promises.
        unsafe { System.realloc(block, layout, size) }
    }
}
