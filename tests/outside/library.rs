//! See `run`, which makes a crate of this file.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

extern crate alloc;

use alloc::vec::Vec;

use graphs::Queryable;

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
    use graphs::cypher_file;

    use super::*;

    fn keys_to_ten() -> Node {
        Node { key: 10, children: (1..10).map(|key| Node { key, children: Vec::new() }).collect() }
    }

    #[test]
    fn under_another_name_and_without_std() {
        assert_eq!(greatest(&keys_to_ten()), Some(10));
    }

    #[test]
    fn five_thousand_terms() {
        assert_eq!(cypher_file!("alternatives.cypher", keys_to_ten()).single(), 5);
        assert_eq!(cypher_file!("list.cypher", keys_to_ten()).single(), 5);
        assert_eq!(cypher_file!("mixed.cypher").single(), 5000);
    }
}
