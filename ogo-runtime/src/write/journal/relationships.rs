//! Creating and deleting relationships, and finding those that there are now.

use alloc::vec::Vec;

use super::properties::Entries;
use super::{Added, Assigned, Journal};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyData, AnyNode, AnyRelationship, Details, Handle, Link, RelationshipDetails};
use crate::memory::Ref;
use crate::schema::{FieldInfo, Full, No, is_among};
use crate::term::Term;
use crate::value::Val;
use crate::write::schema::FieldSpec;
use crate::write::{Kind, Layout, Spot, Table};

type Links<'q> = Vec<AnyRelationship<'q>>;

impl<'q> Journal<'q> {
    /// `CREATE (from)-[:name {…}]->(to)`
    pub fn create_relationship(
        &self,
        from: &Val<'q>,
        name: &str,
        to: &Val<'q>,
        properties: Assigned<'_, 'q>,
    ) -> Outcome<Term<AnyRelationship<'q>, No>> {
        let end = |end: &Val<'q>| match end {
            Val::Node(node) => Ok(*node),
            other => Err(other.mismatch(self.cx, "`CREATE`", "a node at each end of a relationship")),
        };
        self.link(end(from)?, name, end(to)?, self.entries(properties)?).map(Term::sure)
    }

    pub(super) fn link(
        &self,
        start: AnyNode<'q>,
        name: &str,
        end: AnyNode<'q>,
        mut properties: Entries<'q>,
    ) -> Outcome<AnyRelationship<'q>> {
        self.expect_alive(start)?;
        self.expect_alive(end)?;
        let (field, kind) = self.open_links(start, name)?;
        let spot = self.spot(start, name, kind, &mut properties)?;
        let edge = self.edge(field, kind)?;
        match edge {
            Some(edge) => {
                self.expect_target(edge, self.target_of(edge)?, end)?;
                properties.iter().try_for_each(|(name, value)| self.set(edge, name, value))?;
            }
            None => {
                self.expect_target(start, (field, kind), end)?;
                if let Some((unknown, _)) = properties.iter().find(|(_, value)| !matches!(value, Val::Null)) {
                    let problem = format_args!("gives its relationships no property `{}`", &**unknown);
                    return Err(self.fail_at(ErrorKind::NotWritable, start, name, problem));
                }
            }
        }
        let info = self.info(start, field)?;
        let (index, key) = (spot.as_ref().and_then(Spot::index), spot.as_ref().and_then(|spot| self.key(info, spot)));
        let details = Details::InField(RelationshipDetails {
            index: index.filter(|_| kind.layout == Layout::Sequence),
            key,
            edge,
        });
        let mut log = self.log.borrow_mut();
        let number = log.added.len();
        let link = AnyRelationship { start, end, field: info, ordinal: usize::MAX - number, details };
        log.changed_fields.insert((start.id(), field.hash), None);
        log.added.push(Added { link, spot, edge });
        log.added_from.entry(start.id()).or_default().push(number);
        log.added_to.entry(end.id()).or_default().push(number);
        Ok(link)
    }

    /// A field whose relationships can come and go.
    pub(super) fn open_links(&self, node: AnyNode<'q>, name: &str) -> Outcome<(FieldSpec, Kind)> {
        let (field, kind) = self.open_field(node, name)?;
        let has_plain_items = field.declared.keys_into.is_none() && node.shape().target.is_none();
        let is_fixed = kind.layout == Layout::Fixed
            || (kind.layout == Layout::Map && !has_plain_items)
            || self.shared_cell(node, field.hash).is_some();
        let problem = match () {
            () if !field.is_links() => "holds no nodes that a query can write",
            () if is_fixed => "is of a type to which a query cannot add relationships, nor remove any",
            () => return Ok((field, kind)),
        };
        Err(self.fail_at(ErrorKind::NotWritable, node, name, format_args!("{problem}")))
    }

    /// The field of a relationship struct that leads on.
    pub(super) fn target_of(&self, edge: AnyNode<'q>) -> Outcome<(FieldSpec, Kind)> {
        let field = self.fields(edge).zip(edge.shape().target).map(|(fields, target)| fields[target]);
        self.open_links(edge, field.map_or("target", |field| field.declared.name))
    }

    fn expect_target(&self, holder: AnyNode<'q>, (field, kind): (FieldSpec, Kind), end: AnyNode<'q>) -> Flow {
        // Where a key leads is known once the node has its place in an arena.
        let fits = field.declared.keys_into.is_some() || kind.target.is_some_and(|it| it.node == end.id().node_type);
        if fits && (self.is_created(end.id()) || !end.at().way().is_foreign()) {
            return Ok(());
        }
        let problem = format_args!("cannot hold {}", self.show(end));
        Err(self.fail_at(ErrorKind::InvalidType, holder, field.declared.name, problem))
    }

    /// Creates the relationship struct, if the field has them.
    fn edge(&self, field: FieldSpec, kind: Kind) -> Outcome<Option<AnyNode<'q>>> {
        let Some(target) = kind.target.filter(|_| field.declared.keys_into.is_none()) else { return Ok(None) };
        let definition = self.log.borrow().schema.definition(target.node).map(|it| (it.shape, it.create));
        let Some((shape, create)) = definition.filter(|(shape, _)| shape.target.is_some()) else { return Ok(None) };
        let (edge, mut lacking) = create(self.nursery).ok_or_else(|| self.no_blank(shape.name))?;
        lacking.retain(|&position| Some(position) != shape.target);
        self.enrol(edge, &lacking);
        Ok(Some(edge))
    }

    /// Takes the `index` or the `key` of a new relationship out of its properties.
    fn spot(&self, node: AnyNode<'q>, name: &str, kind: Kind, properties: &mut Entries<'q>) -> Outcome<Option<Spot>> {
        let wanted = match kind.layout {
            Layout::Sequence => "index",
            Layout::Map => "key",
            _ => return Ok(Some(Spot::At(0))),
        };
        let given = properties
            .extract_if(.., |(name, _)| **name == *wanted)
            .next()
            .unwrap_or((crate::value::Text::constant(""), Val::Null))
            .1;
        let spot = match (kind.layout, &given) {
            (Layout::Sequence, Val::Null) => return Ok(None),
            (Layout::Sequence, _) => crate::write::Slot::from_val(&given).ok().map(Spot::At),
            _ => (kind.spot)(&given),
        };
        let shown = || super::simple(&given).unwrap_or_else(|| given.description().into());
        let refuse = || {
            let problem = format_args!("cannot take {} as the `{wanted}` of a relationship", shown());
            self.fail_at(ErrorKind::InvalidValue, node, name, problem)
        };
        spot.ok_or_else(refuse).map(Some)
    }

    fn key(&self, info: &'static FieldInfo, spot: &Spot) -> Option<AnyData<'q>> {
        Some(match spot.clone() {
            Spot::At(_) => return None,
            Spot::Integer(key) => AnyData::new::<Full, _>(info, Ref::transient(self.nursery.key(key))),
            Spot::Text(key) => AnyData::new::<Full, _>(info, Ref::transient(self.nursery.key(key))),
            Spot::Bool(key) => AnyData::new::<Full, _>(info, Ref::transient(self.nursery.key(key))),
        })
    }

    fn info(&self, node: AnyNode<'q>, field: FieldSpec) -> Outcome<&'static FieldInfo> {
        let mut info = const { &FieldInfo::argument("") };
        node.fields(self.cx, &[field.hash], |data| {
            info = data.info;
            Ok(())
        })?;
        Ok(info)
    }

    pub(super) fn unlink(&self, link: AnyRelationship<'q>) -> Flow {
        let mut log = self.log.borrow_mut();
        log.changed_fields.insert((link.start.id(), link.field.hash), None);
        log.removed.insert(link.id(), link);
        Ok(())
    }

    pub(super) fn expect_linked(&self, link: &AnyRelationship<'q>) -> Flow {
        if !self.log.borrow().removed.contains_key(&link.id()) {
            return Ok(());
        }
        Err(self.fail_at(ErrorKind::Deleted, link.start, link.field.name, format_args!("has lost this relationship")))
    }

    /// The relationships with these names, or all, that now start at `node`.
    pub(super) fn outgoing(&self, node: AnyNode<'q>, names: &[u64]) -> Outcome<Links<'q>> {
        let mut links = Vec::new();
        let mut add = |names: &[u64]| {
            node.relationships(self.cx, names, |link, _| {
                links.push(link);
                Ok(())
            })
        };
        if self.is_created(node.id()) {
            self.defaults(node).into_iter().filter(|&hash| is_among(hash, names)).try_for_each(|hash| add(&[hash]))?;
        } else {
            add(names)?;
        }
        let log = self.log.borrow();
        links.extend(log.added_from.get(&node.id()).into_iter().flatten().map(|&number| log.added[number].link));
        links.retain(|link| is_among(link.field.hash, names) && !log.removed.contains_key(&link.id()));
        Ok(links)
    }

    /// The fields of a created node that still hold the node of their `Default`.
    fn defaults(&self, node: AnyNode<'q>) -> Vec<u64> {
        let (fields, log) = (self.fields(node).unwrap_or_default(), self.log.borrow());
        let added = log.added_from.get(&node.id()).into_iter().flatten().map(|&number| log.added[number].link);
        let is_given =
            |hash| added.clone().any(|link| link.field.hash == hash && !log.removed.contains_key(&link.id()));
        let is_default = |field: &FieldSpec| {
            field.kind.is_some_and(|kind| kind.layout == Layout::Required && kind.target.is_some())
                && field.declared.keys_into.is_none()
                && !log.lacking.contains(&(node.id(), field.position))
                && !is_given(field.hash)
        };
        fields.into_iter().filter(is_default).map(|field| field.hash).collect()
    }

    /// The relationships with these names, or all, that now end at `node`.
    pub(super) fn incoming(&self, node: AnyNode<'q>, names: &[u64]) -> Outcome<Links<'q>> {
        let before = if self.is_created(node.id()) { None } else { self.before()?.get(&node.id()) };
        let log = self.log.borrow();
        let added = log.added_to.get(&node.id()).into_iter().flatten().map(|&number| &log.added[number].link);
        let is_wanted =
            |link: &&AnyRelationship<'q>| is_among(link.field.hash, names) && !log.removed.contains_key(&link.id());
        Ok(before.into_iter().flatten().chain(added).filter(is_wanted).copied().collect())
    }

    pub(super) fn links_of(&self, node: AnyNode<'q>) -> Outcome<Links<'q>> {
        Ok([self.outgoing(node, &[])?, self.incoming(node, &[])?].concat())
    }

    fn before(&self) -> Outcome<&Table<crate::graph::NodeId, Links<'q>>> {
        if let Some(index) = self.incoming.get() {
            return Ok(index);
        }
        let mut index = Table::<_, Links<'q>>::default();
        (self.scan)(&mut |node| {
            node.relationships(self.cx, &[], |link, _| {
                index.entry(link.end.id()).or_default().push(link);
                Ok(())
            })
        })?;
        Ok(self.incoming.get_or_init(|| index))
    }
}
