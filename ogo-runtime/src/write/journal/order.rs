//! The order and the indices that a changed sequence or map would have if the query ended now.

use alloc::{rc::Rc, vec::Vec};

use super::Journal;
use crate::context::Outcome;
use crate::graph::{AnyRelationship, Details, Handle, Link, RelationshipId};
use crate::value::{Val, compare};
use crate::write::{Layout, Table};

/// The place of each relationship of one field. It is worked out when it is first read after a change.
pub(super) type Places = Option<Rc<Table<RelationshipId, Place>>>;

#[derive(Clone, Copy)]
pub(super) enum Place {
    Index(usize),
    /// Among the keys of a map.
    Rank(usize),
}

impl<'q> Journal<'q> {
    /// Gives relationships their present indices, and sorts those of one node as its fields have them.
    pub(super) fn in_order(&self, mut links: Vec<AnyRelationship<'q>>) -> Outcome<Vec<AnyRelationship<'q>>> {
        let mut ranks = Vec::new();
        for (at, link) in links.iter_mut().enumerate() {
            let Some(place) = self.places(link)?.and_then(|places| places.get(&link.id()).copied()) else { continue };
            if let (Place::Index(index), Details::InField(details)) = (place, &mut link.details) {
                details.index = Some(index);
            }
            let (Place::Index(rank) | Place::Rank(rank)) = place;
            ranks.push((at, (link.start.id(), link.field.hash, rank), *link));
        }
        let changed = Vec::from_iter(ranks.iter().map(|&(at, ..)| at));
        ranks.sort_by_key(|&(_, rank, _)| rank);
        changed.into_iter().zip(ranks).for_each(|(at, (.., link))| links[at] = link);
        Ok(links)
    }

    /// `None` if the field of `link` has not changed.
    fn places(&self, link: &AnyRelationship<'q>) -> Outcome<Places> {
        let field = (link.start.id(), link.field.hash);
        match self.log.borrow().changed_fields.get(&field) {
            Some(None) => {}
            known => return Ok(known.cloned().flatten()),
        }
        let links = self.outgoing(link.start, &[field.1])?;
        let places = match self.field(link.start, field.1).and_then(|field| field.kind).map(|kind| kind.layout) {
            Some(Layout::Sequence) => self.indices(&links)?,
            Some(Layout::Map) => self.ranks(&links)?,
            _ => Table::default(),
        };
        let places = Some(Rc::new(places));
        self.log.borrow_mut().changed_fields.insert(field, places.clone());
        Ok(places)
    }

    /// Those that were given an index have it, and the others fill what is left, in their order.
    fn indices(&self, links: &[AnyRelationship<'q>]) -> Outcome<Table<RelationshipId, Place>> {
        let (mut given, mut others) = (Vec::new(), Vec::new());
        for link in links {
            match link.details(self.cx)?.index {
                Some(index) if self.is_added(link) => given.push((index, link.id())),
                before => others.push((before, link.id())),
            }
        }
        given.sort_unstable();
        let mut places = Table::from_iter(given.iter().map(|&(index, link)| (link, Place::Index(index))));
        let vacant = (0..).filter(|index| given.binary_search_by_key(index, |given| given.0).is_err());
        // The relationships of one struct with several targets share an index.
        for (item, index) in others.chunk_by(|one, next| one.0.is_some() && one.0 == next.0).zip(vacant) {
            places.extend(item.iter().map(|&(_, link)| (link, Place::Index(index))));
        }
        Ok(places)
    }

    fn ranks(&self, links: &[AnyRelationship<'q>]) -> Outcome<Table<RelationshipId, Place>> {
        let key =
            |link: &AnyRelationship<'q>| link.details(self.cx)?.key.map_or(Ok(Val::Null), |key| key.value(self.cx));
        let mut keys = links.iter().map(|link| Ok((key(link)?, link.id()))).collect::<Outcome<Vec<_>>>()?;
        if links.iter().any(|link| self.is_added(link)) {
            keys.sort_by(|left, right| compare::order(&left.0, &right.0));
        }
        Ok(keys.into_iter().enumerate().map(|(rank, (_, link))| (link, Place::Rank(rank))).collect())
    }
}
