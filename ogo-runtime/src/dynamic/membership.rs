//! `x IN list`, where many rows ask about one long list.

use alloc::{rc::Rc, vec::Vec};
use core::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::context::{Context, Outcome};
use crate::memory::Ref;
use crate::schema::Truth;
use crate::term::{self, Equals, List, Operand, Or, Peek, Term};
use crate::value::{Val, compare};

/// A shorter list is searched as fast as a hash table.
const LONG: usize = 16;
/// An index costs about as much as this many searches.
const SEARCHES_BEFORE_INDEXING: usize = 6;

/// The state of one `IN` in a query.
pub struct Membership<'q, L> {
    /// The last long list, which is kept so that no other can have its address.
    list: Option<L>,
    searches: usize,
    index: Option<Index<'q>>,
}

impl<L> Default for Membership<'_, L> {
    fn default() -> Self {
        Self { list: None, searches: 0, index: None }
    }
}

impl<'q, L: Operand<'q>> Membership<'q, L> {
    /// As [`term::is_in`].
    #[inline]
    pub fn is_in<A: Equals<'q, L::Item>, NA: Truth, NL: Truth>(
        &mut self,
        cx: &'q Context,
        item: Term<A, NA>,
        list: Term<L, NL>,
    ) -> Outcome<Term<bool, Or<Or<NA, NL>, Or<L::ItemNull, A::Unsure>>>> {
        if let (Some(item), Some(list)) = (&item.0, &list.0)
            && let Some(answer) = self.look_up(cx, item, list)?
        {
            return Ok(Term::new(answer));
        }
        term::is_in(cx, item, list)
    }

    /// The answer, where `None` is null, if an index has it.
    #[inline]
    pub fn look_up(&mut self, cx: &'q Context, item: &impl Operand<'q>, list: &L) -> Outcome<Option<Option<bool>>> {
        if !matches!(list.peek(), Peek::List(LONG..)) || !is_plain(item.peek()) {
            return Ok(None);
        }
        match self.index(cx, list)? {
            Some(index) => index.contains(cx, &item.clone().into_val(cx)?).map(Some),
            None => Ok(None),
        }
    }

    fn index(&mut self, cx: &'q Context, list: &L) -> Outcome<Option<&Index<'q>>> {
        let Some(given) = address(list) else { return Ok(None) };
        if self.list.as_ref().and_then(address) != Some(given) {
            *self = Self { list: Some(list.clone()), searches: 0, index: None };
        }
        self.searches += 1;
        if self.searches == SEARCHES_BEFORE_INDEXING {
            self.index = Index::of(list.clone().into_val(cx)?);
        }
        Ok(self.index.as_ref())
    }
}

/// Where the items are, for a list whose clones share them.
fn address<'q, L: Operand<'q>>(list: &L) -> Option<usize> {
    let list = Ref::transient(list);
    match list.relabel::<Val<'q>>().map(Ref::get) {
        Some(Val::List(items)) => Some(Rc::as_ptr(items).addr()),
        _ => list.relabel::<List<L::Item, L::ItemNull>>().map(|list| Rc::as_ptr(&list.get().0).addr()),
    }
}

/// Whether comparing it with another such value is never null and never an error.
#[inline]
fn is_plain(value: Peek<'_>) -> bool {
    !matches!(value, Peek::List(_) | Peek::Other)
}

struct Index<'q> {
    items: Rc<Vec<Val<'q>>>,
    positions: HashTable<usize>,
    hasher: RandomState,
    has_null: bool,
}

impl<'q> Index<'q> {
    fn of(list: Val<'q>) -> Option<Self> {
        let Val::List(items) = list else { return None };
        let (mut positions, hasher) = (HashTable::with_capacity(items.len()), RandomState::default());
        let mut has_null = false;
        for (position, item) in items.iter().enumerate() {
            match item {
                Val::Null => has_null = true,
                _ if !is_plain(item.peek()) => return None,
                _ => {
                    let is_same = |&other: &usize| compare::equivalent(&items[other], item);
                    positions.entry(hash(&hasher, item), is_same, |&at| hash(&hasher, &items[at])).or_insert(position);
                }
            }
        }
        Some(Self { items, positions, hasher, has_null })
    }

    fn contains(&self, cx: &Context, item: &Val<'_>) -> Outcome<Option<bool>> {
        for &position in self.positions.iter_hash(hash(&self.hasher, item)) {
            if compare::equals(cx, item, &self.items[position])? == Some(true) {
                return Ok(Some(true));
            }
        }
        Ok((!self.has_null).then_some(false))
    }
}

fn hash(hasher: &RandomState, value: &Val<'_>) -> u64 {
    let mut hasher = hasher.build_hasher();
    compare::hash(value, &mut hasher);
    hasher.finish()
}
