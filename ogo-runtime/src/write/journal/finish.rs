//! From the journal to the edits: everything is checked that can be without knowing who owns what.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::keys::Edges;
use super::{Added, Journal, Location, misfit};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Handle, Link, NodeId};
use crate::schema::Position;
use crate::value::{Text, Val};
use crate::write::edits::{Rekey, Relink, count_change};
use crate::write::schema::FieldSpec;
use crate::write::{Edits, Kind, Layout, Spot};

/// A field whose relationships change, or whose keys must.
pub(super) struct Touched<'q> {
    pub holder: AnyNode<'q>,
    pub name: &'static str,
    pub added: Vec<Added<'q>>,
}

pub(super) type AllTouched<'q> = BTreeMap<(NodeId, u64), Touched<'q>>;

/// A relationship that a field had before the query.
pub(super) struct Earlier<'q> {
    pub link: AnyRelationship<'q>,
    /// `None` if a query cannot name it.
    pub spot: Option<Spot>,
    edge: Option<AnyNode<'q>>,
    /// Where its end is in the target of `edge`.
    inner_spot: Option<Spot>,
    pub is_removed: bool,
}

/// The relationships of each item of a field. A relationship struct gives one for each of its targets.
fn by_item<'e, 'q>(earlier: &'e [Earlier<'q>]) -> impl Iterator<Item = &'e [Earlier<'q>]> {
    let item = |link: &Earlier<'q>| link.edge.map(Handle::id);
    earlier.chunk_by(move |one, next| item(one).is_some() && item(one) == item(next) && one.spot == next.spot)
}

pub(super) fn touch<'t, 'q>(all: &'t mut AllTouched<'q>, link: &AnyRelationship<'q>) -> &'t mut Touched<'q> {
    let touched = Touched { holder: link.start, name: link.field.name, added: Vec::new() };
    all.entry((link.start.id(), link.field.hash)).or_insert(touched)
}

impl<'q> Journal<'q> {
    /// What the query has done in all.
    pub fn finish(&self) -> Outcome<Edits> {
        let mut edits = Edits { root: Some(self.root), ..Edits::default() };
        self.finish_nodes(&mut edits)?;
        self.finish_values(&mut edits)?;
        let mut touched = self.touched(&mut edits);
        self.expect_given(&touched)?;
        let mut shifted = self.follow_arenas(&mut touched)?;
        touched.values().try_for_each(|field| self.finish_field(field, &mut shifted, &mut edits))?;
        shifted.into_values().try_for_each(|edge| self.rekey_edge(edge, &mut edits))?;
        self.anchor_moved_keys(&touched, &mut edits)?;
        self.find_berths(&touched, &mut edits)?;
        edits.zero_sized = self.cx.zero_sized_numbers();
        let mut log = self.log.borrow_mut();
        edits.created = log.created.iter().map(|node| node.id()).collect();
        (edits.schema, edits.claims) = (core::mem::take(&mut log.schema), core::mem::take(&mut log.claims));
        Ok(edits)
    }

    fn finish_nodes(&self, edits: &mut Edits) -> Flow {
        for (&id, &node) in &self.log.borrow().deleted {
            if let Some(link) = self.links_of(node)?.first() {
                let (node, name, start) = (self.show(node), link.field.name, self.show(link.start));
                let problem = format_args!("{node} is deleted, but still has the relationship `{name}` of {start}");
                return Err(self.cx.fail(ErrorKind::StillConnected, format_args!("{problem}; use `DETACH DELETE`")));
            }
            edits.deleted.insert(id);
            if !self.is_created(id) {
                edits.changes.nodes_removed += 1;
                node.properties(self.cx, |_, _| {
                    edits.changes.properties_removed += 1;
                    Ok(())
                })?;
            }
        }
        for node in self.created() {
            edits.changes.nodes_added += 1;
            edits.changes.properties_added += self.properties(node)?.len();
        }
        Ok(())
    }

    fn finish_values(&self, edits: &mut Edits) -> Flow {
        for (location, pending) in &self.log.borrow().values {
            let (id, hash) = (pending.node.id(), pending.field.hash);
            // A deleted node may live on behind a pointer from elsewhere.
            let is_lost = self.is_deleted(id) && self.is_created(id);
            let Some(kind) = pending.field.kind.filter(|_| !is_lost) else { continue };
            let value = (kind.prepare)(&pending.value).map_err(|why| {
                let (kind, problem) = misfit(why, &pending.value);
                self.fail_at(kind, pending.node, pending.field.declared.name, format_args!("{problem}"))
            })?;
            edits.values.push((id, pending.field, value));
            if !self.is_created(id) && (!self.is_deleted(id) || matches!(location, Location::Cell(_))) {
                count_change(&mut edits.changes, &pending.node.property(self.cx, hash)?, &pending.value);
            }
        }
        Ok(())
    }

    fn touched(&self, edits: &mut Edits) -> AllTouched<'q> {
        let (log, mut all) = (self.log.borrow(), AllTouched::new());
        for added in &log.added {
            if log.removed.contains_key(&added.link.id()) {
                edits.deleted.extend(added.edge.map(Handle::id));
            } else {
                edits.changes.relationships_added += 1;
                edits.changes.properties_added +=
                    added.edge.and_then(|edge| self.properties(edge).ok()).map_or(0, |all| all.len());
                touch(&mut all, &added.link).added.push(added.clone());
            }
        }
        for link in log.removed.values().filter(|link| !self.is_added(link)) {
            edits.changes.relationships_removed += usize::from(!self.is_created(link.start.id()));
            touch(&mut all, link);
        }
        all
    }

    /// Fails if a created node keeps a filler.
    fn expect_given(&self, touched: &AllTouched<'q>) -> Flow {
        let log = self.log.borrow();
        for &node in log.created.iter().filter(|node| !log.lacking.is_empty() && !self.is_deleted(node.id())) {
            let is_given = |field: &FieldSpec| {
                let id = (node.id(), field.hash);
                !log.lacking.contains(&(id.0, field.position))
                    || log.values.contains_key(&self.location(node, field.hash))
                    || touched.contains_key(&id)
            };
            if let Some(field) = self.fields(node).into_iter().flatten().find(|field| !is_given(field)) {
                let problem = format_args!("has no `Default`, and is given nothing");
                return Err(self.fail_at(ErrorKind::Cardinality, node, field.declared.name, problem));
            }
        }
        Ok(())
    }

    pub(super) fn earlier(&self, field: &Touched<'q>) -> Outcome<Vec<Earlier<'q>>> {
        let (hash, mut all) = (crate::schema::name_hash(field.name), Vec::new());
        let is_replaced = self.is_created(field.holder.id()) && !field.added.is_empty();
        if is_replaced {
            return Ok(all);
        }
        field.holder.relationships(self.cx, &[hash], |link, positions| {
            let mut levels = positions.split(|position| matches!(position, Position::Edge(_)));
            let (spot, inner_spot) = match (levels.next().unwrap_or_default(), levels.next(), levels.next()) {
                (outer, inner, None) => (self.spot_at(outer)?, self.spot_at(inner.unwrap_or_default())?),
                _ => (None, None),
            };
            let is_removed = self.log.borrow().removed.contains_key(&link.id());
            all.push(Earlier { link, spot, edge: link.details(self.cx)?.edge, inner_spot, is_removed });
            Ok(())
        })?;
        Ok(all)
    }

    fn spot_at(&self, positions: &[Position<'q>]) -> Outcome<Option<Spot>> {
        Ok(match positions.first() {
            Some(Position::Index(index)) => Some(Spot::At(*index)),
            Some(Position::Key(key)) => match key.value(self.cx)? {
                // A path that is not Unicode, whose text would name another key.
                Val::Text(Text::Owned(text)) if text.contains(char::REPLACEMENT_CHARACTER) => None,
                key => Spot::under(&key),
            },
            _ => Some(Spot::At(0)),
        })
    }

    fn expect_spot(&self, spot: &Option<Spot>, link: &AnyRelationship<'q>) -> Outcome<Spot> {
        let problem = format_args!("holds a node under a key, or at a depth, that a query cannot write");
        spot.clone().ok_or_else(|| self.fail_at(ErrorKind::NotWritable, link.start, link.field.name, problem))
    }

    /// Takes the relationship structs that it deals with out of `shifted`.
    fn finish_field(&self, touched: &Touched<'q>, shifted: &mut Edges<'q>, edits: &mut Edits) -> Flow {
        let Touched { holder, name, ref added } = *touched;
        let (field, kind) = match self.open_links(holder, name) {
            // What a deleted node holds goes with it.
            Err(_) if self.is_deleted(holder.id()) => return Ok(()),
            opened => opened?,
        };
        let earlier = self.earlier(touched)?;
        self.expect_room(touched, kind, &earlier)?;
        if field.declared.keys_into.is_some() {
            return self.finish_keys(touched, (field, kind), &earlier, edits);
        }
        let mut removed = Vec::new();
        for links in by_item(&earlier).filter(|links| links.iter().any(|link| link.is_removed)) {
            let Earlier { link, spot, edge, .. } = &links[0];
            if links.iter().all(|link| link.is_removed) {
                removed.push(self.expect_spot(spot, link)?);
            }
            if let Some(edge) = edge {
                shifted.remove(&edge.id());
                self.trim_edge(*edge, links, edits)?;
            }
        }
        for Added { edge, link, .. } in added {
            edge.map_or(Ok(()), |edge| self.aim_edge(edge, link.end, edits))?;
        }
        let added = added.iter().map(|added| (added.spot.clone(), added.edge.unwrap_or(added.link.end).id())).collect();
        edits.relinks.push(Relink { holder: holder.id(), field, kind, removed, added });
        Ok(())
    }

    /// Points a created relationship struct at `end`.
    fn aim_edge(&self, edge: AnyNode<'q>, end: AnyNode<'q>, edits: &mut Edits) -> Flow {
        let (holder, (field, kind)) = (edge.id(), self.target_of(edge)?);
        if field.declared.keys_into.is_some() {
            edits.rekeys.push(Rekey { holder, field, kind, targets: [end.id()].into() });
        } else {
            let added = [(Some(Spot::At(0)), end.id())].into();
            edits.relinks.push(Relink { holder, field, kind, removed: Vec::new(), added });
        }
        Ok(())
    }

    /// Takes the targets whose relationships are deleted out of a relationship struct.
    fn trim_edge(&self, edge: AnyNode<'q>, links: &[Earlier<'q>], edits: &mut Edits) -> Flow {
        let (lost, kept): (Vec<_>, Vec<_>) = links.iter().partition(|link| link.is_removed);
        let (holder, (field, kind)) = match self.target_of(edge) {
            // The struct goes, with all that it holds.
            Err(_) if kept.is_empty() => return Ok(()),
            opened => (edge.id(), opened?),
        };
        if field.declared.keys_into.is_none() {
            let removed =
                lost.iter().map(|lost| self.expect_spot(&lost.inner_spot, &lost.link)).collect::<Outcome<_>>()?;
            edits.relinks.push(Relink { holder, field, kind, removed, added: Vec::new() });
        } else if !kept.is_empty() {
            let targets = kept.iter().map(|kept| kept.link.end.id()).collect();
            edits.rekeys.push(Rekey { holder, field, kind, targets });
        }
        Ok(())
    }

    fn expect_room(&self, touched: &Touched<'q>, kind: Kind, earlier: &[Earlier<'q>]) -> Flow {
        let kept =
            by_item(earlier).filter_map(|links| links.iter().find(|link| !link.is_removed)).map(|link| &link.spot);
        let mut spots = Vec::from_iter(kept.chain(touched.added.iter().map(|added| &added.spot)));
        spots.sort_unstable();
        let problem = match kind.layout {
            Layout::Required | Layout::Optional if spots.len() > 1 => "holds one node, and would have a second",
            Layout::Map if spots.windows(2).any(|pair| pair[0].is_some() && pair[0] == pair[1]) => {
                "would have a second node under one key"
            }
            _ => return Ok(()),
        };
        Err(self.fail_at(ErrorKind::Cardinality, touched.holder, touched.name, format_args!("{problem}")))
    }
}
