//! Graph patterns.
//!
//! Every name of a clause is declared before any of its expressions is lowered, as one may read a later element.

use super::label::{Subject, alternative_names};
use super::scope::Hidden;
use super::types::{Form, Type};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{
    Condition, Expr, ExprKind, Hop, Length, LogicalOperator, Name, Objects, Pattern, PatternNode, PatternRelationship,
    Shortest, Variable,
};
use crate::span::Span;
use crate::syntax::ast::{self, PathElement, PropertiesKind, SelectorKind};

/// Whether a pattern may declare variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NewNames {
    Allowed,
    Forbidden,
}

/// A pattern whose names are being declared.
struct Draft<'q> {
    pattern: Pattern,
    new_names: NewNames,
    /// Variables from this one on are the pattern's own.
    first_own: Variable,
    /// Each mention of a node, with its place among the pattern's nodes.
    nodes: Vec<(usize, &'q ast::NodePattern)>,
    /// In the order of the pattern's relationships.
    relationships: Vec<&'q ast::RelationshipPattern>,
}

impl<'q> Analyser<'q> {
    /// Lowers the paths of one clause, and brings their variables into scope.
    pub(super) fn pattern(
        &mut self,
        paths: &'q [ast::PathPattern],
        predicate: Option<&'q ast::Expr>,
        new_names: NewNames,
    ) -> Pattern {
        let pattern = Pattern { nodes: vec![], relationships: vec![], paths: vec![], predicates: vec![] };
        let first_own = Variable(self.variables.len());
        let mut draft = Draft { pattern, new_names, first_own, nodes: vec![], relationships: vec![] };
        for path in paths {
            self.declare_path(path, &mut draft);
        }
        let mut pattern = draft.pattern;
        for (index, written) in draft.nodes {
            self.constrain_node(written, &mut pattern.nodes[index], &mut pattern.predicates);
        }
        for (written, relationship) in draft.relationships.into_iter().zip(&mut pattern.relationships) {
            self.constrain_relationship(written, relationship, &mut pattern.predicates);
        }
        if let Some(predicate) = predicate {
            build::split_conjuncts(self.where_predicate(predicate), &mut pattern.predicates);
        }
        pattern
    }

    fn declare_path(&mut self, path: &'q ast::PathPattern, draft: &mut Draft<'q>) {
        let Some((first, hops)) = self.plain_path(path) else { return self.assume_path_declared(path) };
        let shortest = path.selector.as_ref().and_then(|selector| self.selector(selector, &hops, path.span));
        let start = self.declare_node(first, draft);
        let mut left = start;
        let mut segments = Vec::new();
        for (written, node) in hops {
            let single = shortest.map(|_| Length { min: 1, max: Some(1) });
            let length = repetition(written).map(|times| Length { min: times.min.unwrap_or(1), max: times.max });
            let length = length.or(single);
            let variable = self.declare_relationship(written, length.is_some(), draft);
            let right = self.declare_node(node, draft);
            let hop = Hop { names: Vec::new(), direction: written.direction, span: written.span };
            let relationship = PatternRelationship { variable, left, right, hop, length, condition: None, shortest };
            draft.pattern.relationships.push(relationship);
            draft.relationships.push(written);
            segments.push(variable);
            left = right;
        }
        if let Some(name) = &path.variable {
            let whole = Expr { kind: ExprKind::Path { start, segments }, span: path.span };
            draft.pattern.paths.push((self.declare(name, Form::Path.into()), whole));
        }
    }

    /// The first node of a path and the hops after it, unless it holds a group.
    pub(super) fn plain_path(
        &mut self,
        path: &'q ast::PathPattern,
    ) -> Option<(&'q ast::NodePattern, Vec<WrittenHop<'q>>)> {
        let (mut nodes, mut relationships) = (Vec::new(), Vec::new());
        for element in &path.elements {
            match element {
                PathElement::Node(node) => nodes.push(node),
                PathElement::Relationship(relationship) => relationships.push(relationship),
                PathElement::Group(group) => {
                    let quantified = group.quantifier.is_some();
                    self.unsupported(
                        group.span,
                        if quantified { "a quantified path" } else { "a path in parentheses" },
                    );
                    return None;
                }
            }
        }
        let mut nodes = nodes.into_iter();
        Some((nodes.next()?, relationships.into_iter().zip(nodes).collect()))
    }

    fn selector(&mut self, selector: &ast::Selector, hops: &[WrittenHop], path: Span) -> Option<Shortest> {
        // What the functions forbid is valid after the keywords, though not built.
        let (shortest, kind) = match selector.kind {
            SelectorKind::All => return None,
            SelectorKind::ShortestPath => (Shortest::One, ErrorKind::InvalidRelationshipPattern),
            SelectorKind::AllShortestPaths => (Shortest::All, ErrorKind::InvalidRelationshipPattern),
            SelectorKind::AnyShortest => (Shortest::One, ErrorKind::Unsupported),
            SelectorKind::AllShortest => (Shortest::All, ErrorKind::Unsupported),
            SelectorKind::Any(_) | SelectorKind::Shortest(_) | SelectorKind::ShortestGroups(_) => {
                self.unsupported(selector.span, &format!("the path selector `{}`", selector.span.text(self.source)));
                return None;
            }
        };
        let [(relationship, _)] = hops else {
            self.error(kind, path, "a shortest path must have exactly one relationship pattern");
            return None;
        };
        match (repetition(relationship), &relationship.variable) {
            (Some(times), _) if times.min > Some(1) => {
                self.error(kind, times.span, "the minimum length of a shortest path must be 0 or 1");
            }
            (None, Some(name)) => self.unsupported(name.span, "naming the relationship of a shortest path without `*`"),
            _ => {}
        }
        Some(shortest)
    }

    fn declare_node(&mut self, written: &'q ast::NodePattern, draft: &mut Draft<'q>) -> Variable {
        let name = written.variable.as_ref();
        let earlier = name.and_then(|name| self.earlier(name, Form::Node, draft.new_names));
        let variable = earlier.unwrap_or_else(|| self.introduce(name, Form::Node.into(), written.span));
        let nodes = &mut draft.pattern.nodes;
        let index =
            earlier.and_then(|_| nodes.iter().position(|node| node.variable == variable)).unwrap_or_else(|| {
                let bound = variable < draft.first_own;
                nodes.push(PatternNode { variable, bound, labels: Vec::new(), objects: Vec::new() });
                nodes.len() - 1
            });
        draft.nodes.push((index, written));
        variable
    }

    fn declare_relationship(&mut self, written: &ast::RelationshipPattern, many: bool, draft: &mut Draft) -> Variable {
        let ty = if many { Type::list_of(Form::Relationship) } else { Form::Relationship.into() };
        let name = written.variable.as_ref();
        let Some((name, earlier)) = name.and_then(|name| Some((name, self.earlier(name, ty.form, draft.new_names)?)))
        else {
            return self.introduce(name, ty, written.span);
        };
        if draft.relationships.iter().any(|other| other.variable.as_ref() == Some(name)) {
            let message = format!("the relationship `{}` cannot be matched twice in one pattern", name.text);
            self.error(ErrorKind::RelationshipUniquenessViolation, name.span, message);
        }
        let variable = self.variable(None, ty, name.span);
        draft.pattern.predicates.push(build::equal(build::read(variable, name.span), build::read(earlier, name.span)));
        variable
    }

    /// The variable that a name in a pattern already stands for, if there is one that can be of this form.
    pub(super) fn earlier(&mut self, name: &Name, form: Form, new_names: NewNames) -> Option<Variable> {
        let withheld = matches!(self.scope.why_hidden(&name.text), Some(Hidden::Ungrouped | Hidden::NotConstant));
        if self.scope.lookup(&name.text).is_none() && !withheld {
            if new_names == NewNames::Forbidden {
                let message = format!("a pattern used as a condition cannot declare the variable `{}`", name.text);
                let mistake = Diagnostic::new(ErrorKind::UndefinedVariable, name.span, message);
                self.report(mistake.with_help("leave the name out, or put the pattern in `EXISTS { … }`"));
            }
            return None;
        }
        let variable = self.resolve(name)?;
        let ty = self.type_of(variable);
        if ty.may_be(&[form]) && (form != Form::List || ty.item().may_be(&[Form::Relationship])) {
            return Some(variable);
        }
        let wanted = if form == Form::List { "a list of relationships".into() } else { form.to_string() };
        let message = format!("`{}` is {}, so it cannot be matched as {wanted}", name.text, ty.form);
        self.error(ErrorKind::VariableTypeConflict, name.span, message);
        // Later uses may mean either.
        self.shadow(name, Form::Any.into());
        None
    }

    /// A variable for an element that no earlier one stands for. Only after a mistake is its name taken.
    fn introduce(&mut self, name: Option<&Name>, ty: Type, span: Span) -> Variable {
        match name {
            Some(name) if self.scope.lookup(&name.text).is_none() => self.shadow(name, ty),
            _ => self.variable(None, ty, span),
        }
    }

    pub(super) fn constrain_node(
        &mut self,
        written: &'q ast::NodePattern,
        node: &mut PatternNode,
        predicates: &mut Vec<Expr>,
    ) {
        if let Some(labels) = &written.labels {
            self.node_labels(labels, node, predicates);
        }
        if let Some(ast::Properties { kind, span }) = &written.properties
            && let PropertiesKind::Object(parameter) | PropertiesKind::EachObject(parameter) = kind
        {
            let argument = self.argument(parameter);
            self.arguments[argument.0].is_node = true;
            node.objects.push(Objects { argument, each: matches!(kind, PropertiesKind::EachObject(_)), span: *span });
        }
        self.element_tests(node.variable, written.properties.as_ref(), written.predicate.as_deref(), predicates);
    }

    fn constrain_relationship(
        &mut self,
        written: &'q ast::RelationshipPattern,
        relationship: &mut PatternRelationship,
        predicates: &mut Vec<Expr>,
    ) {
        let names = written.types.as_ref().and_then(alternative_names);
        let other_types = written.types.as_ref().filter(|_| names.is_none());
        relationship.hop.names = names.unwrap_or_default();
        if relationship.length.is_none() {
            return self.relationship_tests(relationship.variable, written, other_types, predicates);
        }
        if other_types.is_none() && written.properties.is_none() && written.predicate.is_none() {
            return;
        }
        let each = self.variable(written.variable.as_ref(), Form::Relationship.into(), written.span);
        let mut tests = Vec::new();
        self.scoped(|this| {
            if let Some(name) = &written.variable {
                this.scope.bind(name, each);
            }
            this.relationship_tests(each, written, other_types, &mut tests);
        });
        relationship.condition = (!tests.is_empty()).then(|| Condition {
            relationship: each,
            predicate: build::logical(LogicalOperator::And, tests, written.span),
        });
    }

    fn relationship_tests(
        &mut self,
        variable: Variable,
        written: &'q ast::RelationshipPattern,
        types: Option<&ast::LabelExpr>,
        tests: &mut Vec<Expr>,
    ) {
        if let Some(types) = types {
            let test = self.label_test(Subject::Relationship(&build::read(variable, types.span)), types);
            build::split_conjuncts(test, tests);
        }
        self.element_tests(variable, written.properties.as_ref(), written.predicate.as_deref(), tests);
    }

    /// Adds the tests of an element's property map and `WHERE`.
    fn element_tests(
        &mut self,
        element: Variable,
        properties: Option<&'q ast::Properties>,
        predicate: Option<&'q ast::Expr>,
        tests: &mut Vec<Expr>,
    ) {
        if let Some(ast::Properties { kind: PropertiesKind::Map(entries), .. }) = properties {
            for ast::MapEntry { key, value } in entries {
                let property = build::property(build::read(element, key.span), key);
                tests.push(build::equal(property, self.expression(value).expr));
            }
        }
        if let Some(predicate) = predicate {
            build::split_conjuncts(self.where_predicate(predicate), tests);
        }
    }
}

/// A relationship, and the node on its right.
type WrittenHop<'q> = (&'q ast::RelationshipPattern, &'q ast::NodePattern);

fn repetition(relationship: &ast::RelationshipPattern) -> Option<&ast::Repetition> {
    relationship.length.as_ref().or(relationship.quantifier.as_ref())
}
