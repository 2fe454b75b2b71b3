//! See `run`, which makes a crate of this file.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

extern crate alloc;

use alloc::vec::Vec;

use graphs::Queryable;

/// It clashes with that of `std` if anything that ogo depends on links `std`.
#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[derive(Queryable)]
pub struct Node {
    pub key: i64,
    pub children: Vec<Node>,
}

pub fn greatest(root: &Node) -> Option<i64> {
    graphs::cypher!("MATCH (n:Node) RETURN max(n.key)", root).single()
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;

    use graphs::{cypher, cypher_file, traverse};

    use super::*;

    include!(concat!(env!("CARGO_MANIFEST_DIR"), "/many_types.rs"));

    fn keys_to_ten() -> Node {
        Node { key: 10, children: (1..10).map(|key| Node { key, children: Vec::new() }).collect() }
    }

    #[test]
    fn under_another_name_and_without_std() {
        assert_eq!(greatest(&keys_to_ten()), Some(10));
    }

    #[test]
    fn floats_without_std() {
        assert_eq!(cypher!("RETURN sqrt(16.0) + floor(1.5) + cos(0.0) + 2 ^ 3").single(), 14.0);
    }

    #[test]
    fn a_ring_of_many_types() {
        let first = chain();
        assert_eq!(cypher!("MATCH (n:T139) RETURN n.id", first).single(), 139);
        assert_eq!(cypher!("MATCH ({$1})-[:next*]->(n) RETURN count(n)", first).single(), 139);
        assert_eq!(traverse!("from T0 via T70 to T139", first).single().id, 139);
    }

    #[test]
    fn five_thousand_terms() {
        assert_eq!(cypher_file!("alternatives.cypher", keys_to_ten()).single(), 5);
        assert_eq!(cypher_file!("list.cypher", keys_to_ten()).single(), 5);
        assert_eq!(cypher_file!("mixed.cypher").single(), 5000);
    }
}
