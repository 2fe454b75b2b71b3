//! The clauses that make nodes and relationships: `CREATE` and `MERGE`.

use std::slice;

use super::pattern::NewNames;
use super::scope::Binding;
use super::types::Form;
use super::write::{barrier, write};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Branch, Direction, Expr, ExprKind, Merge, Name, Pattern, PatternNode, Pipeline, Properties, Step};
use crate::plan::{TypePath, Variable, WriteKind};
use crate::span::Span;
use crate::syntax::ast::{self, LabelExpr, LabelKind, MergeEvent, PathElement, PropertiesKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verb {
    Create,
    Merge,
}

/// The steps that make a pattern, as they are put together.
struct Creation {
    verb: Verb,
    /// The nodes that are arguments, and so exist already, by where they are written.
    objects: Vec<(Span, Variable)>,
    steps: Pipeline,
}

impl<'q> Analyser<'q> {
    /// Steps that find the arguments among the nodes go in `before`.
    pub(super) fn create(&mut self, paths: &'q [ast::PathPattern], before: &mut Pipeline) -> Pipeline {
        let objects = self.find_objects(paths, before);
        let mut creation = Creation { verb: Verb::Create, objects, steps: Vec::new() };
        paths.iter().for_each(|path| self.create_path(path, &mut creation));
        creation.steps
    }

    /// The pattern is lowered twice, to be made and to be found, and each time declares the same names.
    pub(super) fn merge(
        &mut self,
        path: &'q ast::PathPattern,
        actions: &'q [ast::MergeAction],
        before: &mut Pipeline,
    ) -> Pipeline {
        let earlier_mistakes = self.diagnostics.len();
        let objects = self.find_objects(slice::from_ref(path), before);
        let mut is_valid = true;
        let (created, names) = self.outcome(actions, MergeEvent::Create, |this| {
            let mut creation = Creation { verb: Verb::Merge, objects, steps: Vec::new() };
            this.create_path(path, &mut creation);
            is_valid = this.diagnostics.len() == earlier_mistakes;
            creation.steps
        });
        let (found, _) = self.outcome(actions, MergeEvent::Match, |this| {
            if !is_valid {
                this.assume_path_declared(path);
                return Vec::new();
            }
            vec![Step::Match(this.pattern(slice::from_ref(path), None, NewNames::Allowed)), barrier()]
        });
        let outputs = names.iter().map(|it| self.shadow(&it.name, self.type_of(it.variable))).collect();
        vec![Step::Merge(Merge { found, created, outputs })]
    }

    /// A branch of a `MERGE`, and the variables that it gives, which are in the order of their names.
    fn outcome(
        &mut self,
        actions: &'q [ast::MergeAction],
        event: MergeEvent,
        lower_pattern: impl FnOnce(&mut Self) -> Pipeline,
    ) -> (Branch, Vec<Binding>) {
        self.scoped(|this| {
            let outer = this.scope.bindings.len();
            let mut body = lower_pattern(this);
            for action in actions.iter().filter(|action| action.event == event) {
                body.extend(this.set(&action.items));
            }
            let mut declared = this.scope.bindings.split_off(outer);
            declared.sort_by(|one, other| one.name.text.cmp(&other.name.text));
            let values = declared.iter().map(|it| build::read(it.variable, it.name.span)).collect();
            (Branch { body, values }, declared)
        })
    }

    /// Matches each `(n {$2})` and `(n {[]2})`.
    fn find_objects(&mut self, paths: &'q [ast::PathPattern], before: &mut Pipeline) -> Vec<(Span, Variable)> {
        let mut objects = Vec::new();
        for element in paths.iter().flat_map(|path| &path.elements) {
            if let PathElement::Node(written @ ast::NodePattern { properties: Some(properties), .. }) = element
                && let PropertiesKind::Object(_) | PropertiesKind::EachObject(_) = properties.kind
            {
                let variable = self.new_element(written.variable.as_ref(), Form::Node, written.span);
                let mut node = PatternNode { variable, bound: false, labels: Vec::new(), objects: Vec::new() };
                let mut predicates = Vec::new();
                self.constrain_node(written, &mut node, &mut predicates);
                before.push(Step::Match(Pattern {
                    nodes: vec![node],
                    relationships: vec![],
                    paths: vec![],
                    predicates,
                }));
                objects.push((written.span, variable));
            }
        }
        objects
    }

    fn create_path(&mut self, path: &'q ast::PathPattern, creation: &mut Creation) {
        if let Some(selector) = &path.selector {
            self.error(ErrorKind::UnexpectedSyntax, selector.span, "a path that is created cannot be searched for");
        }
        let Some((first, hops)) = self.plain_path(path) else { return self.assume_path_declared(path) };
        let start = self.create_node(first, hops.is_empty(), creation);
        let (mut left, mut segments) = (start, Vec::new());
        for (written, node) in hops {
            let right = self.create_node(node, false, creation);
            segments.push(self.create_relationship(written, [left, right], creation));
            left = right;
        }
        if let Some(name) = &path.variable {
            let whole = Expr { kind: ExprKind::Path { start, segments }, span: path.span };
            creation.steps.push(Step::Let(self.declare(name, Form::Path.into()), whole));
        }
    }

    fn create_node(&mut self, written: &'q ast::NodePattern, is_alone: bool, creation: &mut Creation) -> Variable {
        if let Some(&(_, object)) = creation.objects.iter().find(|(span, _)| *span == written.span) {
            if is_alone {
                self.error(ErrorKind::VariableAlreadyBound, written.span, "an argument exists, so cannot be created");
            }
            return object;
        }
        self.forbid_predicate(written.predicate.as_deref());
        if let Some(name) = written.variable.as_ref().filter(|name| self.scope.lookup(&name.text).is_some()) {
            return self.existing_node(name, !is_alone && written.labels.is_none() && written.properties.is_none());
        }
        let mut labels = Vec::new();
        written.labels.iter().for_each(|written| self.add_labels(written, &mut labels));
        let labels = self.written_labels(labels);
        let properties = self.first_properties(written.properties.as_ref(), creation.verb);
        let node = self.new_element(written.variable.as_ref(), Form::Node, written.span);
        creation.steps.push(write(WriteKind::CreateNode { node, labels, properties }, written.span));
        node
    }

    /// A bound node can only be a bare end of a new relationship.
    fn existing_node(&mut self, name: &Name, is_bare_end: bool) -> Variable {
        if !is_bare_end {
            let message = format!("the variable `{}` is already defined, so its node cannot be created", name.text);
            let help = "use another name for a new node, or change this one with `SET`";
            self.report(Diagnostic::new(ErrorKind::VariableAlreadyBound, name.span, message).with_help(help));
        } else if let Some(variable) = self.earlier(name, Form::Node, NewNames::Allowed) {
            return variable;
        }
        self.variable(None, Form::Node.into(), name.span)
    }

    fn create_relationship(
        &mut self,
        written: &'q ast::RelationshipPattern,
        [left, right]: [Variable; 2],
        creation: &mut Creation,
    ) -> Variable {
        self.forbid_predicate(written.predicate.as_deref());
        let properties = self.first_properties(written.properties.as_ref(), creation.verb);
        let is_new = written.variable.as_ref().is_none_or(|name| self.scope.lookup(&name.text).is_none());
        let variable = self.new_element(written.variable.as_ref(), Form::Relationship, written.span);
        let (from, to) = if written.direction == Direction::Incoming { (right, left) } else { (left, right) };
        match single_type(written, creation.verb) {
            Ok(name) => {
                let kind = WriteKind::CreateRelationship { relationship: Some(variable), from, name, to, properties };
                creation.steps.push(write(kind, written.span));
            }
            Err(mistake) if is_new => self.report(mistake),
            Err(_) => {}
        }
        variable
    }

    fn new_element(&mut self, name: Option<&Name>, form: Form, span: Span) -> Variable {
        match name {
            Some(name) => self.declare(name, form.into()),
            None => self.variable(None, form.into(), span),
        }
    }

    fn add_labels(&mut self, written: &'q LabelExpr, labels: &mut Vec<&'q TypePath>) {
        match &written.kind {
            LabelKind::Path(path) => labels.push(path),
            LabelKind::And(operands) => operands.iter().for_each(|operand| self.add_labels(operand, labels)),
            LabelKind::TypeOf(_) => self.unsupported(written.span, "creating a node of an argument's type"),
            LabelKind::Wildcard | LabelKind::Not(_) | LabelKind::Or(_) => {
                self.error(
                    ErrorKind::UnexpectedSyntax,
                    written.span,
                    "the labels of a new node must be named outright",
                );
            }
        }
    }

    fn first_properties(&mut self, written: Option<&'q ast::Properties>, verb: Verb) -> Properties {
        let entries = match written.map(|properties| &properties.kind) {
            Some(PropertiesKind::Map(entries)) => self.entries(entries),
            Some(PropertiesKind::Parameter(map)) => {
                return Properties::Of(Expr { kind: ExprKind::Argument(self.argument(map)), span: map.span });
            }
            Some(PropertiesKind::Object(_) | PropertiesKind::EachObject(_)) | None => Vec::new(),
        };
        if verb == Verb::Merge { Properties::Required(entries) } else { Properties::Entries(entries) }
    }

    fn forbid_predicate(&mut self, predicate: Option<&ast::Expr>) {
        if let Some(predicate) = predicate {
            self.error(ErrorKind::UnexpectedSyntax, predicate.span, "a pattern that is created cannot have a `WHERE`");
        }
    }
}

/// The type of a relationship, if the pattern says enough to create exactly one.
fn single_type(written: &ast::RelationshipPattern, verb: Verb) -> Result<Name, Diagnostic> {
    let mistake = |kind, need: &str| Diagnostic::new(kind, written.span, format!("a new relationship needs {need}"));
    if written.length.is_some() || written.quantifier.is_some() {
        let message = "a relationship of variable length cannot be created";
        return Err(Diagnostic::new(ErrorKind::CreatingVarLength, written.span, message));
    }
    let name = written.types.as_ref().and_then(super::label::as_name);
    let name =
        name.ok_or_else(|| mistake(ErrorKind::NoSingleRelationshipType, "exactly one type, as in `-[:next]->`"))?;
    if verb == Verb::Create && written.direction == Direction::Either {
        return Err(mistake(ErrorKind::RequiresDirectedRelationship, "one direction"));
    }
    Ok(name.clone())
}
