//! Relationships. One is an entry in the list of each of its ends, and nothing else: its key tells its type.

use foldhash::HashMap;
use ogo_runtime::dynamic::store::{Adjacent, NodeKey, RelationshipKey, Side, Symbol};

use crate::adjacency::Adjacency;
use crate::growth::narrow;
use crate::number_set::NumberSet;

/// Keys are given to a type in blocks of this many.
const BLOCK: u32 = 1024;

#[derive(Clone, Default)]
pub struct Relationships {
    /// By [`Side`]. Each list is sorted by type.
    sides: [Adjacency; 2],
    /// Those that are not in the lists yet, with their starts and ends.
    unsettled: Vec<(RelationshipKey, [NodeKey; 2])>,
    types: Types,
    spare: HashMap<Symbol, SpareKeys>,
    len: usize,
}

/// The type of each block of keys.
#[derive(Clone, Default)]
struct Types(Vec<Symbol>);

impl Types {
    #[inline]
    fn of(&self, relationship: RelationshipKey) -> Symbol {
        self.0[(relationship.0 / BLOCK) as usize]
    }
}

#[derive(Clone, Default)]
struct SpareKeys {
    /// The rest of the type's latest block.
    unused: std::ops::Range<u32>,
    freed: Vec<u32>,
}

impl Relationships {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn type_of(&self, relationship: RelationshipKey) -> Symbol {
        self.types.of(relationship)
    }

    #[inline]
    pub fn adjacent(&self, node: NodeKey, side: Side, of_type: Option<Symbol>) -> &[Adjacent] {
        let all = self.sides[side as usize].of(node);
        let (Some(wanted), Some(first), Some(last)) = (of_type, all.first(), all.last()) else { return all };
        let type_of = |entry: &Adjacent| self.type_of(entry.relationship);
        let start = if type_of(first) >= wanted { 0 } else { all.partition_point(|entry| type_of(entry) < wanted) };
        let rest = &all[start..];
        if type_of(last) <= wanted { rest } else { &rest[..rest.partition_point(|entry| type_of(entry) == wanted)] }
    }

    /// The key for a new relationship, which is then given to [`Self::connect`].
    pub fn new_key(&mut self, of_type: Symbol) -> RelationshipKey {
        let spare = self.spare.entry(of_type).or_default();
        let key = spare.freed.pop().or_else(|| spare.unused.next()).unwrap_or_else(|| {
            let end = narrow((self.types.0.len() + 1) * BLOCK as usize, "relationships");
            self.types.0.push(of_type);
            spare.unused = end - BLOCK + 1..end;
            end - BLOCK
        });
        self.len += 1;
        RelationshipKey(key)
    }

    /// The relationship is in no list until the next [`Self::settle`].
    pub fn connect(&mut self, start: NodeKey, relationship: RelationshipKey, end: NodeKey) {
        self.unsettled.push((relationship, [start, end]));
    }

    /// Enters the relationships that have been connected in the lists of their ends.
    pub fn settle(&mut self) {
        for side in [Side::Outgoing, Side::Incoming] {
            let (near, far) = if side == Side::Outgoing { (0, 1) } else { (1, 0) };
            let entry =
                |&(relationship, ends): &(_, [NodeKey; 2])| (ends[near], Adjacent { relationship, node: ends[far] });
            let (lists, added, types) = (&mut self.sides[side as usize], self.unsettled.iter().map(entry), &self.types);
            if lists.prefers_batch(added.len()) {
                lists.extend(added);
                lists.arrange(|list| list.sort_by_key(|entry| types.of(entry.relationship)));
            } else {
                added.for_each(|(node, entry)| insert(lists.lengthen(node), entry, types));
            }
        }
        self.unsettled.clear();
        self.unsettled.shrink_to(16);
    }

    /// Removes relationships, given with all their ends. The list of each end is read once, however many it loses.
    pub fn remove(&mut self, relationships: &NumberSet, mut ends: Vec<NodeKey>) {
        self.settle();
        ends.sort_unstable();
        ends.dedup();
        for side in &mut self.sides {
            for &node in &ends {
                side.retain(node, |entry| !relationships.contains(entry.relationship.0));
            }
        }
        for key in relationships.iter() {
            self.spare.entry(self.types.of(RelationshipKey(key))).or_default().freed.push(key);
        }
        self.len -= relationships.len();
    }

    pub fn tidy(&mut self) {
        self.sides.iter_mut().for_each(Adjacency::tidy);
    }
}

/// Puts `new` after the entries of its type, in a list whose last place is free. Each later type makes way by moving
/// its first entry to its end, so that the length of the list hardly matters.
fn insert(list: &mut [Adjacent], new: Adjacent, types: &Types) {
    let (own, mut free) = (types.of(new.relationship), list.len() - 1);
    while let Some(later) = list[..free].last().map(|last| types.of(last.relationship)).filter(|&last| last > own) {
        let first = list[..free].partition_point(|entry| types.of(entry.relationship) < later);
        list[free] = list[first];
        free = first;
    }
    list[free] = new;
}
