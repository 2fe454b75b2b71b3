//! Conditions on the labels of a node and on the type of a relationship.

use super::types::{Form, Typed};
use super::{Analyser, build};
use crate::GraphKind;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{ComparisonOperator, Expr, ExprKind, Label, Literal, LogicalOperator, Name, PatternNode, TypePath};
use crate::span::Span;
use crate::syntax::ast::{self, LabelExpr, LabelKind, PathSegment};

/// What a label expression is asked of. The expression is copied for each label.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Node(&'a Expr),
    Relationship(&'a Expr),
}

impl<'q> Analyser<'q> {
    /// `n:A|B`
    pub(super) fn has_labels(&mut self, operand: &'q ast::Expr, labels: &LabelExpr, span: Span) -> Typed {
        let operand = self.expect(operand, &[Form::Node, Form::Relationship], "a label test");
        let subject = if operand.ty.form == Form::Relationship { Subject::Relationship } else { Subject::Node };
        let mut lets = Vec::new();
        let operand = self.share(operand, &mut lets);
        let test = self.label_test(subject(&operand), labels);
        Typed::new(build::with_lets(lets, test).kind, Form::Boolean, span)
    }

    /// Gives a node of a pattern the labels that it must all have, and adds tests of the rest to `predicates`.
    pub(super) fn node_labels(&mut self, labels: &LabelExpr, node: &mut PatternNode, predicates: &mut Vec<Expr>) {
        match &labels.kind {
            LabelKind::Path(path) if let Some(both) = self.variant_and_type(path) => node.labels.extend(both),
            LabelKind::Path(path) => node.labels.push(Label::Path(self.label_path(path))),
            LabelKind::TypeOf(parameter) => node.labels.push(self.type_of_argument(parameter, labels.span)),
            LabelKind::Wildcard if self.graph == GraphKind::Objects => {}
            LabelKind::And(operands) => operands.iter().for_each(|operand| self.node_labels(operand, node, predicates)),
            LabelKind::Wildcard | LabelKind::Not(_) | LabelKind::Or(_) => {
                predicates.push(self.label_test(Subject::Node(&build::read(node.variable, labels.span)), labels));
            }
        }
    }

    pub(super) fn label_test(&mut self, subject: Subject, labels: &LabelExpr) -> Expr {
        let span = labels.span;
        let has = |node: &Expr, label| Expr { kind: ExprKind::HasLabel(Box::new(node.clone()), label), span };
        match (&labels.kind, subject) {
            (LabelKind::Not(operand), _) => build::not(self.label_test(subject, operand), span),
            (LabelKind::And(operands), _) => self.label_tests(LogicalOperator::And, subject, operands, span),
            (LabelKind::Or(operands), _) => self.label_tests(LogicalOperator::Or, subject, operands, span),
            (LabelKind::Wildcard, Subject::Node(node)) if self.graph != GraphKind::Objects => {
                let count = Expr::call("size", Expr::call("labels", node.clone()));
                build::compare(ComparisonOperator::Greater, count, build::literal(Literal::Integer(0), span))
            }
            (LabelKind::Wildcard, Subject::Node(value) | Subject::Relationship(value)) => true_unless_null(value, span),
            (LabelKind::Path(path), Subject::Node(node)) if let Some(both) = self.variant_and_type(path) => {
                build::logical(LogicalOperator::And, both.map(|label| has(node, label)).into(), span)
            }
            (LabelKind::Path(path), Subject::Node(node)) => has(node, Label::Path(self.label_path(path))),
            (LabelKind::TypeOf(parameter), Subject::Node(node)) => has(node, self.type_of_argument(parameter, span)),
            (LabelKind::Path(_) | LabelKind::TypeOf(_), Subject::Relationship(relationship)) => {
                self.type_test(relationship, labels)
            }
        }
    }

    /// The two labels that `Expr::Add` stands for where labels are names.
    fn variant_and_type(&self, path: &TypePath) -> Option<[Label; 2]> {
        let [owner, variant] = path.segments.as_slice() else { return None };
        let is_type = owner.name.text.starts_with(char::is_uppercase) && owner.name.text != "Self";
        let is_plain = !path.global && owner.generics.is_none() && variant.generics.is_none();
        let label = |segment: &PathSegment| Label::Path(TypePath { segments: vec![segment.clone()], ..*path });
        (self.graph != GraphKind::Objects && is_type && is_plain).then(|| [variant, owner].map(label))
    }

    pub(super) fn label_path(&mut self, path: &TypePath) -> TypePath {
        if path.as_name().is_none() {
            self.forbid_type_in_store(path.span);
        }
        path.clone()
    }

    fn type_of_argument(&mut self, parameter: &ast::Parameter, span: Span) -> Label {
        self.forbid_type_in_store(span);
        Label::TypeOf(self.argument(parameter), span)
    }

    fn forbid_type_in_store(&mut self, span: Span) {
        if self.graph != GraphKind::Objects {
            let message = "in a `dyn` or run-time query a label is a name, and not a Rust type";
            let mistake = Diagnostic::new(ErrorKind::UnexpectedSyntax, span, message);
            self.report(mistake.with_help("write the name alone, in backticks if it is not a plain word"));
        }
    }

    fn label_tests(&mut self, operator: LogicalOperator, subject: Subject, operands: &[LabelExpr], span: Span) -> Expr {
        build::logical(operator, operands.iter().map(|operand| self.label_test(subject, operand)).collect(), span)
    }

    fn type_test(&mut self, relationship: &Expr, label: &LabelExpr) -> Expr {
        let Some(name) = as_name(label) else {
            let mistake = Diagnostic::new(ErrorKind::UnexpectedSyntax, label.span, "a relationship has no Rust type");
            self.report(mistake.with_help("a relationship is named after its field, as in `-[:left]->`"));
            return Typed::mistaken(label.span).expr;
        };
        let name = build::literal(Literal::String(name.text.clone()), label.span);
        build::equal(Expr::call("type", relationship.clone()), name)
    }
}

/// The names, each once, that a relationship must have one of, if that is all that `types` asks. None is any name.
pub(super) fn alternative_names(types: &LabelExpr) -> Option<Vec<Name>> {
    let mut names = Vec::new();
    (types.kind == LabelKind::Wildcard || add_alternatives(types, &mut names)).then_some(names)
}

fn add_alternatives(types: &LabelExpr, names: &mut Vec<Name>) -> bool {
    if let LabelKind::Or(operands) = &types.kind {
        return operands.iter().all(|operand| add_alternatives(operand, names));
    }
    let Some(name) = as_name(types) else { return false };
    if !names.contains(name) {
        names.push(name.clone());
    }
    true
}

pub(super) fn as_name(label: &LabelExpr) -> Option<&Name> {
    match &label.kind {
        LabelKind::Path(path) => path.as_name(),
        _ => None,
    }
}

/// `%`: every Rust value has a label, and every relationship a type.
fn true_unless_null(value: &Expr, span: Span) -> Expr {
    let present = build::not(build::is_null(value.clone(), span), span);
    build::logical(LogicalOperator::Or, vec![present, build::literal(Literal::Null, span)], span)
}
