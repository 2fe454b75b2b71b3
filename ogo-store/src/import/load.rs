//! From rows to nodes and relationships.

use ogo_runtime::dynamic::Changes;
use ogo_runtime::dynamic::store::{Entity, NodeKey, Symbol};

use super::error::{ImportError, ImportErrorKind, quoted};
use super::header::{Heading, Role, plain_name};
use super::ids::{IdFault, IdSpace};
use super::records::Record;
use super::table::read_table;
use super::{CsvSource, Dialect};
use crate::transaction::Transaction;

type Result<T> = std::result::Result<T, ImportError>;

/// An import under way. Dropping it undoes it.
pub struct Loader<'s> {
    transaction: Transaction<'s>,
    dialect: Dialect,
    spaces: Vec<IdSpace>,
}

/// A column of ids.
#[derive(Clone, Copy)]
struct IdColumn {
    column: usize,
    /// A position in `spaces`.
    space: usize,
}

struct PropertyColumn {
    column: usize,
    key: Symbol,
    heading: Heading,
}

#[derive(Default)]
struct NodeLayout {
    labels: Vec<Symbol>,
    label_columns: Vec<usize>,
    /// With the property that keeps the id.
    id: Option<(IdColumn, Option<Symbol>)>,
    properties: Vec<PropertyColumn>,
}

struct RelationshipLayout {
    start: IdColumn,
    end: IdColumn,
    of_type: Option<Symbol>,
    type_column: Option<usize>,
    properties: Vec<PropertyColumn>,
}

impl<'s> Loader<'s> {
    pub fn new(transaction: Transaction<'s>, dialect: Dialect) -> Self {
        Self { transaction, dialect, spaces: Vec::new() }
    }

    pub fn nodes(&mut self, source: &CsvSource, labels: &[String]) -> Result<()> {
        let layout = |loader: &mut Self, header: &Record<'_>, headings| loader.node_layout(header, headings, labels);
        read_table(source, self.dialect, self, layout, Self::add_node)
    }

    pub fn relationships(&mut self, source: &CsvSource, of_type: Option<&str>) -> Result<()> {
        let layout =
            |loader: &mut Self, header: &Record<'_>, headings| loader.relationship_layout(header, headings, of_type);
        read_table(source, self.dialect, self, layout, Self::add_relationship)
    }

    pub fn commit(mut self) -> Changes {
        self.transaction.commit().expect("only a deleted node can stop a commit, and an import deletes none")
    }

    fn node_layout(&mut self, header: &Record<'_>, headings: Vec<Heading>, labels: &[String]) -> Result<NodeLayout> {
        let labels = labels.iter().map(|label| self.transaction.intern(label)).collect();
        let mut layout = NodeLayout { labels, ..NodeLayout::default() };
        for (column, heading) in headings.into_iter().enumerate() {
            let invalid = |message: &str| header.error(ImportErrorKind::InvalidHeader, column, message.to_owned());
            match &heading.role {
                Role::Id { .. } if layout.id.is_some() => return Err(invalid("a node has only one `ID`")),
                Role::Id { space, id_type, label } => {
                    let id_type = id_type.unwrap_or(self.dialect.id_type);
                    let space = self.space(space).unwrap_or_else(|| {
                        self.spaces.push(IdSpace::new(space, id_type));
                        self.spaces.len() - 1
                    });
                    if self.spaces[space].id_type() != id_type {
                        return Err(invalid("an earlier file gives the ids of this id space another type"));
                    }
                    let key = heading.property().map(|name| self.transaction.intern(name));
                    layout.id = Some((IdColumn { column, space }, key));
                    layout.labels.extend(label.as_ref().map(|label| self.transaction.intern(label)));
                }
                Role::Label => layout.label_columns.push(column),
                Role::Start { .. } | Role::End { .. } | Role::Type => {
                    return Err(invalid("this heading is for relationships, and the file was given as one of nodes"));
                }
                _ => layout.properties.extend(self.property_column(column, heading)),
            }
        }
        Ok(layout)
    }

    fn relationship_layout(
        &mut self,
        header: &Record<'_>,
        headings: Vec<Heading>,
        of_type: Option<&str>,
    ) -> Result<RelationshipLayout> {
        let (mut start, mut end, mut type_column, mut properties) = (None, None, None, Vec::new());
        let invalid = |column, message: &str| header.error(ImportErrorKind::InvalidHeader, column, message.to_owned());
        for (column, heading) in headings.into_iter().enumerate() {
            let is_repeated = match &heading.role {
                Role::Start { space } => start.replace(self.end_column(header, column, space)?).is_some(),
                Role::End { space } => end.replace(self.end_column(header, column, space)?).is_some(),
                Role::Type => type_column.replace(column).is_some(),
                Role::Id { .. } | Role::Label => {
                    let message = "this heading is for nodes, and the file was given as one of relationships";
                    return Err(invalid(column, message));
                }
                _ => {
                    properties.extend(self.property_column(column, heading));
                    false
                }
            };
            if is_repeated {
                return Err(invalid(column, "a relationship has only one `START_ID`, one `END_ID` and one `TYPE`"));
            }
        }
        let of_type = of_type.filter(|name| !name.is_empty()).map(|name| self.transaction.intern(name));
        match (start, end) {
            (Some(_), Some(_)) if of_type.is_none() && type_column.is_none() => {
                Err(invalid(0, "the header has no `:TYPE`, and the file was given with no type"))
            }
            (Some(start), Some(end)) => Ok(RelationshipLayout { start, end, of_type, type_column, properties }),
            _ => Err(invalid(0, "the header of relationships needs a `:START_ID` and an `:END_ID`")),
        }
    }

    fn space(&self, name: &str) -> Option<usize> {
        self.spaces.iter().position(|space| space.name() == name)
    }

    fn end_column(&self, header: &Record<'_>, column: usize, space: &str) -> Result<IdColumn> {
        self.space(space).map(|space| IdColumn { column, space }).ok_or_else(|| {
            let message = match space {
                "" => "no file of nodes has an `ID` with no id space".to_owned(),
                _ => format!("no file of nodes has the id space {}", quoted(space)),
            };
            header.error(ImportErrorKind::MissingNode, column, message)
        })
    }

    fn property_column(&mut self, column: usize, heading: Heading) -> Option<PropertyColumn> {
        Some(PropertyColumn { column, key: self.transaction.intern(heading.property()?), heading })
    }

    fn add_node(&mut self, row: &Record<'_>, layout: &NodeLayout) -> Result<()> {
        let array_delimiter = self.dialect.array_delimiter;
        let written = layout.label_columns.iter().flat_map(|&column| row.get(column).split(array_delimiter));
        let own = written.map(plain_name).filter(|label| !label.is_empty());
        let labels: Vec<_> =
            layout.labels.iter().copied().chain(own.map(|label| self.transaction.intern(&label))).collect();
        let node = self.transaction.create_node(&labels);
        if let Some((IdColumn { column, space }, key)) = layout.id {
            let (space, id, fail) = (&mut self.spaces[space], row.get(column), |fault| id_error(row, column, fault));
            space.add(id, node).map_err(fail)?;
            if let Some(key) = key {
                self.transaction.set_property(Entity::Node(node), key, Some(space.property(id).map_err(fail)?));
            }
        }
        self.set_properties(Entity::Node(node), row, &layout.properties)
    }

    fn add_relationship(&mut self, row: &Record<'_>, layout: &RelationshipLayout) -> Result<()> {
        let (start, end) = (self.node(row, layout.start)?, self.node(row, layout.end)?);
        let own = layout.type_column.map(|column| plain_name(row.get(column))).filter(|name| !name.is_empty());
        let Some(of_type) = own.map(|name| self.transaction.intern(&name)).or(layout.of_type) else {
            let message = "the type is empty, and the file was given with none".to_owned();
            return Err(row.error(ImportErrorKind::InvalidValue, layout.type_column.unwrap_or(0), message));
        };
        let relationship = self.transaction.create_relationship(start, of_type, end);
        self.set_properties(Entity::Relationship(relationship), row, &layout.properties)
    }

    fn node(&self, row: &Record<'_>, IdColumn { column, space }: IdColumn) -> Result<NodeKey> {
        self.spaces[space].find(row.get(column)).map_err(|fault| id_error(row, column, fault))
    }

    fn set_properties(&mut self, entity: Entity, row: &Record<'_>, columns: &[PropertyColumn]) -> Result<()> {
        for &PropertyColumn { column, key, ref heading } in columns {
            let keeps_empty = self.dialect.keeps_quoted_empty && row.is_quoted(column);
            let value = match heading.role {
                Role::Value(scalar) => scalar.parse_field(row.get(column), keeps_empty),
                Role::Array(item) => item.parse_array(row.get(column), keeps_empty, self.dialect.array_delimiter),
                _ => None,
            };
            let invalid = |why| format!("in the column {}: {why}", quoted(&heading.name));
            if let Some(value) = value {
                let value = value.map_err(|why| row.error(ImportErrorKind::InvalidValue, column, invalid(why)))?;
                self.transaction.set_property(entity, key, Some(value));
            }
        }
        Ok(())
    }
}

fn id_error(row: &Record<'_>, column: usize, fault: IdFault) -> ImportError {
    match fault {
        IdFault::Invalid(message) => row.error(ImportErrorKind::InvalidValue, column, message),
        IdFault::Duplicate(message) => row.error(ImportErrorKind::DuplicateId, column, message),
        IdFault::Missing(message) => row.error(ImportErrorKind::MissingNode, column, message),
    }
}
