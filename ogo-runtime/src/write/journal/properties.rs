//! Setting properties.

use alloc::{format, string::String, vec::Vec};

use super::{Journal, Pending, simple};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::AnyNode;
use crate::schema::name_hash;
use crate::value::{Text, Val};
use crate::write::{Layout, Misfit};

/// The properties that a clause gives.
#[derive(Clone, Copy)]
pub enum Assigned<'r, 'q> {
    /// `{key: 1}`
    Values(&'r [(&'static str, Val<'q>)]),
    /// `{key: 1}` in a `MERGE`, where none may be null.
    Required(&'r [(&'static str, Val<'q>)]),
    /// Those of a map, a node or a relationship.
    Of(&'r Val<'q>),
}

pub(super) type Entries<'q> = Vec<(Text<'q>, Val<'q>)>;

/// The kind of error, and the end of a sentence that starts with the field.
#[cold]
pub(in crate::write) fn misfit(misfit: Misfit, value: &Val<'_>) -> (ErrorKind, String) {
    let shown = simple(value).unwrap_or_else(|| value.description().into());
    match (misfit, value) {
        (Misfit::Null, Val::Null) => (ErrorKind::InvalidProperty, "cannot be null".into()),
        (Misfit::Range, Val::Number(_)) => {
            (ErrorKind::Overflow, format!("cannot hold {shown}, which does not fit its type"))
        }
        (Misfit::Type, _) => (ErrorKind::InvalidType, format!("has another type, and cannot hold {shown}")),
        _ => (ErrorKind::InvalidProperty, format!("cannot hold {shown}, which does not fit its type")),
    }
}

impl<'q> Journal<'q> {
    /// `SET target.name = value`
    pub fn set_property(&self, target: &Val<'q>, name: &str, value: &Val<'q>) -> Flow {
        self.holder(target)?.map_or(Ok(()), |node| self.set(node, name, value))
    }

    /// `SET target[key] = value`
    pub fn set_computed(&self, target: &Val<'q>, key: &Val<'q>, value: &Val<'q>) -> Flow {
        let Val::Text(name) = key else { return Err(key.mismatch(self.cx, "`SET`", "text as the name of a property")) };
        self.set_property(target, name, value)
    }

    /// `SET target += properties`, or with `replaces`, `SET target = properties`.
    pub fn set_properties(&self, target: &Val<'q>, properties: Assigned<'_, 'q>, replaces: bool) -> Flow {
        let Some(node) = self.holder(target)? else { return Ok(()) };
        let mut entries = self.entries(properties)?;
        // Where a relationship is in its container is not for its struct to copy.
        let is_place = |name: &str| matches!(name, "index" | "key") && self.field(node, name_hash(name)).is_none();
        if matches!((target, properties), (Val::Relationship(_), Assigned::Of(_))) {
            entries.retain(|(name, _)| !is_place(name));
        }
        for (name, _) in if replaces { self.properties(node)? } else { Vec::new() } {
            if entries.iter().all(|(given, _)| **given != *name) {
                self.set(node, &name, &Val::Null)?;
            }
        }
        entries.iter().try_for_each(|(name, value)| self.set(node, name, value))
    }

    pub(super) fn assign(&self, node: AnyNode<'q>, properties: Assigned<'_, 'q>) -> Flow {
        self.entries(properties)?.iter().try_for_each(|(name, value)| self.set(node, name, value))
    }

    pub(super) fn entries(&self, properties: Assigned<'_, 'q>) -> Outcome<Entries<'q>> {
        let given = match properties {
            Assigned::Values(given) => given,
            Assigned::Required(given) => match given.iter().find(|(_, value)| matches!(value, Val::Null)) {
                Some((name, _)) => {
                    return Err(self
                        .cx
                        .fail(ErrorKind::NullInMerge, format_args!("`MERGE` is given null for `{name}`")));
                }
                None => given,
            },
            Assigned::Of(owner) => {
                return match self.exposed(owner.clone())? {
                    Val::Map(entries) => Ok(entries.to_vec()),
                    other => Err(other.mismatch(self.cx, "a write of properties", "a map, a node or a relationship")),
                };
            }
        };
        Ok(given.iter().map(|(name, value)| (Text::constant(name), value.clone())).collect())
    }

    /// The node or the relationship struct that has the properties of `target`.
    fn holder(&self, target: &Val<'q>) -> Outcome<Option<AnyNode<'q>>> {
        match target {
            Val::Null => Ok(None),
            Val::Node(node) => Ok(Some(*node)),
            Val::Relationship(link) => {
                self.expect_linked(link)?;
                let problem =
                    format_args!("has no relationship struct, so its relationships have no properties to write");
                let edge = link.details(self.cx)?.edge;
                edge.ok_or_else(|| self.fail_at(ErrorKind::NotWritable, link.start, link.field.name, problem)).map(Some)
            }
            other => Err(other.mismatch(self.cx, "`SET`", "a node or a relationship")),
        }
    }

    pub(super) fn set(&self, node: AnyNode<'q>, name: &str, value: &Val<'q>) -> Flow {
        self.expect_alive(node)?;
        let (field, kind) = self.open_field(node, name)?;
        if field.is_links() {
            return self.relink(node, name, kind.layout, value);
        }
        let value = (kind.fit)(value).map_err(|why| {
            let (kind, problem) = misfit(why, value);
            self.fail_at(kind, node, name, format_args!("{problem}"))
        })?;
        let location = self.location(node, field.hash);
        self.log.borrow_mut().values.insert(location, Pending { node, field, value });
        Ok(())
    }

    /// `SET node.left = other`, where the field is also readable as `node.left`.
    fn relink(&self, node: AnyNode<'q>, name: &str, layout: Layout, value: &Val<'q>) -> Flow {
        let is_single = matches!(layout, Layout::Required | Layout::Optional) && node.shape().target.is_none();
        if !is_single || !matches!(value, Val::Null | Val::Node(_)) {
            let problem = format_args!("is relationships, and cannot be set to {}", value.description());
            return Err(self.fail_at(ErrorKind::InvalidType, node, name, problem));
        }
        self.outgoing(node, &[name_hash(name)])?.into_iter().try_for_each(|link| self.unlink(link))?;
        let Val::Node(end) = value else { return Ok(()) };
        self.link(node, name, *end, Vec::new()).map(drop)
    }
}
