//! From the journal to the edits: everything is checked that can be without knowing who owns what.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Added, Journal, misfit};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Handle, Link, NodeId};
use crate::schema::{Form, Position};
use crate::write::edits::{Rekey, Relink, count_change, final_indexes};
use crate::write::schema::FieldSpec;
use crate::write::{Edits, Kind, Layout, Spot};

/// A field whose relationships change, or whose keys must.
struct Touched<'q> {
    holder: AnyNode<'q>,
    name: &'static str,
    added: Vec<Added<'q>>,
}

type AllTouched<'q> = BTreeMap<(NodeId, u64), Touched<'q>>;

/// A relationship that a field had before the query.
struct Earlier<'q> {
    link: AnyRelationship<'q>,
    spot: Option<Spot>,
    edge: Option<AnyNode<'q>>,
    is_removed: bool,
}

fn touch<'t, 'q>(all: &'t mut AllTouched<'q>, link: &AnyRelationship<'q>) -> &'t mut Touched<'q> {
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
        self.follow_arenas(&mut touched, &mut edits)?;
        touched.values().try_for_each(|field| self.finish_field(field, &mut edits))?;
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
        for (&(id, hash), pending) in self.log.borrow().values.iter().filter(|((id, _), _)| !self.is_deleted(*id)) {
            let Some(kind) = pending.field.kind else { continue };
            let value = (kind.prepare)(&pending.value).map_err(|why| {
                let (kind, problem) = misfit(why, &pending.value);
                self.fail_at(kind, pending.node, pending.field.declared.name, format_args!("{problem}"))
            })?;
            edits.values.push((id, pending.field, value));
            if !self.is_created(id) {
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
        for link in log.removed.values().filter(|link| usize::MAX - link.ordinal >= log.added.len()) {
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
                    || log.values.contains_key(&id)
                    || touched.contains_key(&id)
            };
            if let Some(field) = self.fields(node).into_iter().flatten().find(|field| !is_given(field)) {
                let problem = format_args!("has no `Default`, and is given nothing");
                return Err(self.fail_at(ErrorKind::Cardinality, node, field.declared.name, problem));
            }
        }
        Ok(())
    }

    fn earlier(&self, field: &Touched<'q>) -> Outcome<Vec<Earlier<'q>>> {
        let (hash, mut all) = (crate::schema::name_hash(field.name), Vec::new());
        let is_replaced = self.is_created(field.holder.id()) && !field.added.is_empty();
        if is_replaced {
            return Ok(all);
        }
        field.holder.relationships(self.cx, &[hash], |link, positions| {
            let spot = match positions.first() {
                Some(Position::Index(index)) => Some(Spot::At(*index)),
                Some(Position::Key(key)) => Spot::under(&key.value(self.cx)?),
                _ => Some(Spot::At(0)),
            };
            let is_removed = self.log.borrow().removed.contains_key(&link.id());
            all.push(Earlier { link, spot, edge: link.details(self.cx)?.edge, is_removed });
            Ok(())
        })?;
        Ok(all)
    }

    /// Finds the keys of the items that leave an arena or move up or down in it.
    fn follow_arenas(&self, touched: &mut AllTouched<'q>, edits: &mut Edits) -> Flow {
        let mut moved = Vec::new();
        for (&(_, hash), field) in touched.iter() {
            let spec = self.field(field.holder, hash).filter(|spec| spec.declared.arena.is_some());
            let Some(is_sequence) = spec.and_then(|spec| spec.kind).map(|kind| kind.layout == Layout::Sequence) else {
                continue;
            };
            let first_added = field.added.iter().filter_map(|added| added.spot.as_ref()).min();
            let mut is_shifted = false;
            for item in self.earlier(field)? {
                is_shifted |= is_sequence
                    && (item.is_removed || first_added.is_some_and(|first| item.spot.as_ref() >= Some(first)));
                moved.extend((is_shifted || item.is_removed).then_some(item.link.end));
            }
        }
        for item in moved {
            for link in self.incoming(item, &[])?.iter().filter(|link| link.ordinal < usize::MAX / 2) {
                let edge = link.details(self.cx)?.edge;
                let holder = edge.unwrap_or(link.start);
                let mut fields = holder.shape().fields.iter();
                if !fields.any(|field| (edge.is_some() || field.hash == link.field.hash) && has_keys(field.form)) {
                    continue;
                }
                match edge {
                    Some(edge) => self.finish_edge(edge, Some(item), None, edits)?,
                    None => drop(touch(touched, link)),
                }
            }
        }
        Ok(())
    }

    fn finish_field(&self, touched: &Touched<'q>, edits: &mut Edits) -> Flow {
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
        for item in earlier.into_iter().filter(|item| item.is_removed) {
            let problem = format_args!("has keys that a query cannot write");
            let spot = item.spot.ok_or_else(|| self.fail_at(ErrorKind::NotWritable, holder, name, problem))?;
            removed.push((spot, item.edge.unwrap_or(item.link.end).id()));
            item.edge.map_or(Ok(()), |edge| self.finish_edge(edge, None, Some(item.link.end), edits))?;
        }
        for Added { edge, link, .. } in added {
            edge.map_or(Ok(()), |edge| self.finish_edge(edge, Some(link.end), None, edits))?;
        }
        let added = added.iter().map(|added| (added.spot.clone(), added.edge.unwrap_or(added.link.end).id())).collect();
        edits.relinks.push(Relink { holder: holder.id(), field, kind, removed, added });
        Ok(())
    }

    /// Points a relationship struct at `gains`, or frees what a deleted one `loses`.
    fn finish_edge(
        &self,
        edge: AnyNode<'q>,
        gains: Option<AnyNode<'q>>,
        loses: Option<AnyNode<'q>>,
        edits: &mut Edits,
    ) -> Flow {
        let (field, kind) = match self.target_of(edge) {
            Err(_) if gains.is_none() => return Ok(()),
            opened => opened?,
        };
        let (holder, gains) = (edge.id(), gains.map(Handle::id));
        if field.declared.keys_into.is_some() {
            edits.rekeys.extend(gains.map(|target| Rekey { holder, field, kind, targets: [target].into() }));
        } else {
            let removed = loses.iter().map(|end| (Spot::At(0), end.id())).collect();
            let added = gains.into_iter().map(|end| (Some(Spot::At(0)), end)).collect();
            edits.relinks.push(Relink { holder, field, kind, removed, added });
        }
        Ok(())
    }

    fn expect_room(&self, touched: &Touched<'q>, kind: Kind, earlier: &[Earlier<'q>]) -> Flow {
        let kept = earlier.iter().filter(|item| !item.is_removed).map(|item| &item.spot);
        let mut spots = Vec::from_iter(kept.chain(touched.added.iter().map(|added| &added.spot)));
        spots.sort_unstable();
        let problem = match kind.layout {
            Layout::Required | Layout::Optional if spots.len() > 1 => "holds one node, and would have a second",
            Layout::Map if spots.windows(2).any(|pair| pair[0] == pair[1]) => "would have a second node under one key",
            _ => return Ok(()),
        };
        Err(self.fail_at(ErrorKind::Cardinality, touched.holder, touched.name, format_args!("{problem}")))
    }

    fn finish_keys(
        &self,
        touched: &Touched<'q>,
        (field, kind): (FieldSpec, Kind),
        earlier: &[Earlier<'q>],
        edits: &mut Edits,
    ) -> Flow {
        if self.is_deleted(touched.holder.id()) {
            return Ok(());
        }
        let kept: Vec<_> = earlier.iter().filter(|item| !item.is_removed).map(|item| item.link.end.id()).collect();
        let wanted: Vec<_> = touched.added.iter().map(|added| added.spot.as_ref().and_then(Spot::index)).collect();
        let problem = format_args!("is given an `index` twice, or one past its end");
        let indexes = final_indexes(&wanted, kept.len())
            .ok_or_else(|| self.fail_at(ErrorKind::InvalidValue, touched.holder, touched.name, problem))?;
        let added: BTreeMap<_, _> =
            indexes.into_iter().zip(touched.added.iter().map(|added| added.link.end.id())).collect();
        let (len, mut kept) = (kept.len() + added.len(), kept.into_iter());
        let targets = (0..len).filter_map(|index| added.get(&index).copied().or_else(|| kept.next())).collect();
        edits.rekeys.push(Rekey { holder: touched.holder.id(), field, kind, targets });
        Ok(())
    }
}

fn has_keys(form: &Form) -> bool {
    match *form {
        Form::Keys(_) => true,
        Form::Shared(inner) => has_keys(inner),
        Form::Group(parts) => parts.iter().any(|part| has_keys(part)),
        _ => false,
    }
}
