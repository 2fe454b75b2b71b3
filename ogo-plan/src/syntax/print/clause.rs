//! Queries and clauses as text.

use std::fmt::{self, Display, Formatter};

use super::{Variable, list, optional, when};
use crate::syntax::ast::{
    Clause, ClauseKind, Imports, MergeAction, MergeEvent, ProcedureCall, Projection, ProjectionItem, Query, RemoveItem,
    RemoveItemKind, SetItem, SetItemKind, SingleQuery, SortItem, SubqueryCall, Yield, YieldItem,
};

impl Display for Query {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.first.fmt(f)?;
        self.unions.iter().try_for_each(|union| write!(f, " UNION {}{}", when(union.all, "ALL "), union.query))
    }
}

impl Display for SingleQuery {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        list(f, "", &self.clauses, " ")
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ClauseKind::Match(clause) => {
                list(f, if clause.optional { "OPTIONAL MATCH " } else { "MATCH " }, &clause.patterns, ", ")?;
                optional(f, " WHERE ", clause.predicate.as_ref())
            }
            ClauseKind::Unwind { list, variable } => write!(f, "UNWIND {list} AS {}", Variable(variable)),
            ClauseKind::With { projection, predicate } => {
                write!(f, "WITH {projection}")?;
                optional(f, " WHERE ", predicate.as_ref())
            }
            ClauseKind::Return(projection) => write!(f, "RETURN {projection}"),
            ClauseKind::Create(patterns) => list(f, "CREATE ", patterns, ", "),
            ClauseKind::Merge { pattern, actions } => {
                write!(f, "MERGE {pattern}")?;
                list(f, " ", actions, " ")
            }
            ClauseKind::Set(items) => list(f, "SET ", items, ", "),
            ClauseKind::Remove(items) => list(f, "REMOVE ", items, ", "),
            ClauseKind::Delete { detach, targets } => {
                list(f, if *detach { "DETACH DELETE " } else { "DELETE " }, targets, ", ")
            }
            ClauseKind::Foreach { variable, list: values, body } => {
                write!(f, "FOREACH ({} IN {values}", Variable(variable))?;
                list(f, " | ", body, " ")?;
                f.write_str(")")
            }
            ClauseKind::CallProcedure(call) => call.fmt(f),
            ClauseKind::CallSubquery(call) => call.fmt(f),
        }
    }
}

impl Display for Projection {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", when(self.distinct, "DISTINCT "), when(self.star, "*"))?;
        list(f, when(self.star, ", "), &self.items, ", ")?;
        list(f, " ORDER BY ", &self.order_by, ", ")?;
        optional(f, " SKIP ", self.skip.as_ref())?;
        optional(f, " LIMIT ", self.limit.as_ref())
    }
}

impl Display for ProjectionItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.expr.fmt(f)?;
        optional(f, " AS ", self.alias.as_ref().map(Variable))
    }
}

impl Display for SortItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.expr, when(self.descending, " DESC"))
    }
}

impl Display for MergeAction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let keywords = match self.event {
            MergeEvent::Match => "ON MATCH SET ",
            MergeEvent::Create => "ON CREATE SET ",
        };
        list(f, keywords, &self.items, ", ")
    }
}

impl Display for SetItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            SetItemKind::Property { target, value } => write!(f, "{target} = {value}"),
            SetItemKind::ReplaceProperties { variable, value } => write!(f, "{} = {value}", Variable(variable)),
            SetItemKind::AddProperties { variable, value } => write!(f, "{} += {value}", Variable(variable)),
            SetItemKind::Labels { variable, labels } => {
                Variable(variable).fmt(f)?;
                list(f, ":", labels, ":")
            }
        }
    }
}

impl Display for RemoveItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            RemoveItemKind::Property(target) => target.fmt(f),
            RemoveItemKind::Labels { variable, labels } => {
                Variable(variable).fmt(f)?;
                list(f, ":", labels, ":")
            }
        }
    }
}

impl Display for ProcedureCall {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        list(f, if self.optional { "OPTIONAL CALL " } else { "CALL " }, &self.name, ".")?;
        if let Some(arguments) = &self.arguments {
            f.write_str("(")?;
            list(f, "", arguments, ", ")?;
            f.write_str(")")?;
        }
        match &self.yields {
            None => Ok(()),
            Some(Yield::All) => f.write_str(" YIELD *"),
            Some(Yield::Items { items, predicate }) => {
                list(f, " YIELD ", items, ", ")?;
                optional(f, " WHERE ", predicate.as_ref())
            }
        }
    }
}

impl Display for YieldItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Variable(&self.field).fmt(f)?;
        optional(f, " AS ", self.alias.as_ref().map(Variable))
    }
}

impl Display for SubqueryCall {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}CALL ", when(self.optional, "OPTIONAL "))?;
        match &self.imports {
            Imports::LeadingWith => {}
            Imports::All => f.write_str("(*) ")?,
            Imports::Variables(names) => {
                f.write_str("(")?;
                for (index, name) in names.iter().enumerate() {
                    write!(f, "{}{}", when(index > 0, ", "), Variable(name))?;
                }
                f.write_str(") ")?;
            }
        }
        write!(f, "{{ {} }}", self.query)
    }
}
