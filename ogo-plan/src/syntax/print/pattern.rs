//! Patterns and labels as text.

use std::fmt::{self, Display, Formatter};

use super::expression::braced;
use super::{Variable, list, optional, when};
use crate::syntax::ast::{
    Direction, Expr, LabelExpr, LabelKind, NodePattern, PathElement, PathGroup, PathPattern, PathSegment, Properties,
    PropertiesKind, RelationshipPattern, Repetition, SelectorKind, TypePath,
};

impl Display for PathPattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(variable) = &self.variable {
            write!(f, "{} = ", Variable(variable))?;
        }
        let selector = self.selector.as_ref().map(|selector| &selector.kind);
        let wrapped = matches!(selector, Some(SelectorKind::ShortestPath | SelectorKind::AllShortestPaths));
        if let Some(selector) = selector {
            write!(f, "{selector}{}", if wrapped { "(" } else { " " })?;
        }
        list(f, "", &self.elements, "")?;
        f.write_str(when(wrapped, ")"))
    }
}

impl Display for SelectorKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::ShortestPath => f.write_str("shortestPath"),
            Self::AllShortestPaths => f.write_str("allShortestPaths"),
            Self::All => f.write_str("ALL"),
            Self::Any(None) => f.write_str("ANY"),
            Self::Any(Some(count)) => write!(f, "ANY {count}"),
            Self::AllShortest => f.write_str("ALL SHORTEST"),
            Self::AnyShortest => f.write_str("ANY SHORTEST"),
            Self::Shortest(count) => write!(f, "SHORTEST {count}"),
            Self::ShortestGroups(None) => f.write_str("SHORTEST GROUP"),
            Self::ShortestGroups(Some(count)) => write!(f, "SHORTEST {count} GROUPS"),
        }
    }
}

impl Display for PathElement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => node.fmt(f),
            Self::Relationship(relationship) => relationship.fmt(f),
            Self::Group(group) => group.fmt(f),
        }
    }
}

impl Display for NodePattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        optional(f, "", self.variable.as_ref().map(Variable))?;
        optional(f, ":", self.labels.as_ref())?;
        let started = self.variable.is_some() || self.labels.is_some();
        conditions(f, started, self.properties.as_ref(), self.predicate.as_deref())?;
        f.write_str(")")
    }
}

impl Display for RelationshipPattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.direction == Direction::Incoming { "<-" } else { "-" })?;
        let started = self.variable.is_some() || self.types.is_some() || self.length.is_some();
        if started || self.properties.is_some() || self.predicate.is_some() {
            f.write_str("[")?;
            optional(f, "", self.variable.as_ref().map(Variable))?;
            optional(f, ":", self.types.as_ref())?;
            self.length.iter().try_for_each(|repetition| length(f, repetition))?;
            conditions(f, started, self.properties.as_ref(), self.predicate.as_deref())?;
            f.write_str("]")?;
        }
        f.write_str(if self.direction == Direction::Outgoing { "->" } else { "-" })?;
        self.quantifier.iter().try_for_each(|repetition| quantifier(f, repetition))
    }
}

impl Display for PathGroup {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.path)?;
        optional(f, " WHERE ", self.predicate.as_deref())?;
        f.write_str(")")?;
        self.quantifier.iter().try_for_each(|repetition| quantifier(f, repetition))
    }
}

/// The end of a node or relationship, after a space if something has `started` it.
fn conditions(
    f: &mut Formatter<'_>,
    started: bool,
    properties: Option<&Properties>,
    predicate: Option<&Expr>,
) -> fmt::Result {
    optional(f, when(started, " "), properties)?;
    optional(f, if started || properties.is_some() { " WHERE " } else { "WHERE " }, predicate)
}

fn length(f: &mut Formatter<'_>, repetition: &Repetition) -> fmt::Result {
    f.write_str("*")?;
    optional(f, "", repetition.min)?;
    if repetition.min != repetition.max {
        f.write_str("..")?;
        optional(f, "", repetition.max)?;
    }
    Ok(())
}

fn quantifier(f: &mut Formatter<'_>, repetition: &Repetition) -> fmt::Result {
    match (repetition.min.unwrap_or(1), repetition.max) {
        (0, None) => f.write_str("*"),
        (1, None) => f.write_str("+"),
        (min, None) => write!(f, "{{{min},}}"),
        (min, Some(max)) if min == max => write!(f, "{{{min}}}"),
        (min, Some(max)) => write!(f, "{{{min},{max}}}"),
    }
}

impl Display for Properties {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            PropertiesKind::Map(entries) => braced(f, entries),
            PropertiesKind::Parameter(parameter) => parameter.fmt(f),
            PropertiesKind::Object(parameter) => write!(f, "{{{parameter}}}"),
            PropertiesKind::EachObject(parameter) => write!(f, "{{[]{}}}", parameter.key),
        }
    }
}

impl Display for LabelExpr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (operands, first, separator) = match &self.kind {
            LabelKind::Path(path) => return path.fmt(f),
            LabelKind::TypeOf(parameter) => return write!(f, "@{}", parameter.key),
            LabelKind::Wildcard => return f.write_str("%"),
            LabelKind::Not(operand) => (std::slice::from_ref(&**operand), "!", ""),
            LabelKind::And(operands) => (operands.as_slice(), "", "&"),
            LabelKind::Or(operands) => (operands.as_slice(), "", "|"),
        };
        for (index, operand) in operands.iter().enumerate() {
            f.write_str(if index == 0 { first } else { separator })?;
            match (&self.kind, &operand.kind) {
                (LabelKind::Or(_), LabelKind::And(_)) => operand.fmt(f),
                (_, LabelKind::And(_) | LabelKind::Or(_)) => write!(f, "({operand})"),
                _ => operand.fmt(f),
            }?;
        }
        Ok(())
    }
}

impl Display for TypePath {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        list(f, when(self.global, "::"), &self.segments, "::")
    }
}

impl Display for PathSegment {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)?;
        let Some(generics) = &self.generics else { return Ok(()) };
        // In an expression, `<>` and `<=` would compare.
        let turbofish = generics.text.is_empty() || generics.text.starts_with('=');
        write!(f, "{}<{}>", when(turbofish, "::"), generics.text)
    }
}
