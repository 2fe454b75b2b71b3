//! Queries and their clauses.

use super::error::mistake;
use super::{Parsed, Parser};
use crate::syntax::ast::{
    Clause, ClauseKind, Expr, ExprKind, Imports, Match, MergeAction, MergeEvent, Name, ProcedureCall, Projection,
    ProjectionItem, Query, RemoveItem, RemoveItemKind, SetItem, SetItemKind, SingleQuery, SortItem, SubqueryCall,
    Union, Yield, YieldItem,
};
use crate::syntax::keyword;
use crate::syntax::operator::Precedence;

const WRITING_CLAUSES: &[&str] = &["CREATE", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "FOREACH"];

impl Parser<'_> {
    /// `RETURN 1 AS n UNION ALL RETURN 2 AS n`
    pub(super) fn query(&mut self) -> Parsed<Query> {
        let first = self.single_query()?;
        let mut unions = Vec::new();
        while self.at("UNION") {
            let start = self.advance();
            let all = !self.eat("DISTINCT") && self.eat("ALL");
            unions.push(Union { all, span: self.since(start), query: self.single_query()? });
        }
        Ok(Query { span: self.since(first.span), first, unions })
    }

    /// `MATCH (n) RETURN n`
    fn single_query(&mut self) -> Parsed<SingleQuery> {
        let start = self.here();
        let mut clauses: Vec<Clause> = Vec::new();
        while clauses.is_empty() || self.is_any(0, keyword::CLAUSES) {
            if let Some(Clause { kind: ClauseKind::Return(_), .. }) = clauses.last() {
                return Err(mistake(self.here(), "no clause can follow `RETURN`")
                    .with_help("use `WITH` to pass values on to another clause"));
            }
            clauses.push(self.clause()?);
        }
        let yields_all = |clause: &&Clause| {
            matches!(clause.kind, ClauseKind::CallProcedure(ProcedureCall { yields: Some(Yield::All), .. }))
        };
        if let Some(call) = clauses.iter().find(yields_all).filter(|_| clauses.len() > 1) {
            return Err(mistake(call.span, "`YIELD *` is allowed only where the call is the whole query")
                .with_help("name the columns after `YIELD`"));
        }
        Ok(SingleQuery { clauses, span: self.since(start) })
    }

    /// `{ MATCH (a)-->(b) RETURN b }`
    fn subquery(&mut self) -> Parsed<Box<Query>> {
        self.expect("{")?;
        let query = Box::new(self.query()?);
        self.close("}", "subquery")?;
        Ok(query)
    }

    /// `{ MATCH (a)-->(b) }`, `{ (a)-->(b) WHERE b.x > 0 }`
    pub(super) fn subquery_or_pattern(&mut self) -> Parsed<Box<Query>> {
        if self.is_any(1, keyword::CLAUSES) && !self.is(2, "=") {
            return self.subquery();
        }
        self.advance();
        let start = self.here();
        let (kind, span) = (self.matching(false)?, self.since(start));
        self.close("}", "subquery")?;
        let first = SingleQuery { clauses: vec![Clause { kind, span }], span };
        Ok(Box::new(Query { first, unions: Vec::new(), span }))
    }

    /// `OPTIONAL MATCH (n)`, `DELETE n`
    fn clause(&mut self) -> Parsed<Clause> {
        let start = self.here();
        let optional = self.eat("OPTIONAL");
        let creating = self.at("CREATE");
        let outer = std::mem::replace(&mut self.creating, creating);
        let kind = if self.eat("MATCH") {
            self.matching(optional)
        } else if self.eat("CALL") {
            if self.is_any(0, &["{", "("]) { self.subquery_call(optional) } else { self.procedure_call(optional) }
        } else if optional {
            Err(self.expected("`MATCH` or `CALL`"))
        } else if self.eat("UNWIND") {
            self.unwind()
        } else if self.eat("WITH") {
            self.with()
        } else if self.eat("RETURN") {
            self.projection().map(ClauseKind::Return)
        } else {
            self.writing_clause()
        }?;
        self.creating = outer;
        Ok(Clause { kind, span: self.since(start) })
    }

    /// `CREATE (n)`, `SET n.x = 1`
    fn writing_clause(&mut self) -> Parsed<ClauseKind> {
        if self.eat("CREATE") {
            self.separated(Self::path).map(ClauseKind::Create)
        } else if self.eat("MERGE") {
            self.merge()
        } else if self.eat("SET") {
            self.separated(Self::set_item).map(ClauseKind::Set)
        } else if self.eat("REMOVE") {
            self.separated(Self::remove_item).map(ClauseKind::Remove)
        } else if self.eat("FOREACH") {
            self.foreach()
        } else if self.is_any(0, &["DETACH", "DELETE"]) {
            let detach = self.eat("DETACH");
            self.expect("DELETE")?;
            Ok(ClauseKind::Delete { detach, targets: self.separated(Self::expression)? })
        } else {
            Err(self.expected("a clause such as `MATCH` or `RETURN`"))
        }
    }

    /// After `MATCH`: `(a), (b) WHERE a.x = b.x`
    fn matching(&mut self, optional: bool) -> Parsed<ClauseKind> {
        let patterns = self.separated(Self::path)?;
        Ok(ClauseKind::Match(Match { optional, patterns, predicate: self.expression_after("WHERE")? }))
    }

    /// After `UNWIND`: `xs AS x`
    fn unwind(&mut self) -> Parsed<ClauseKind> {
        let list = self.expression()?;
        self.expect("AS")?;
        Ok(ClauseKind::Unwind { list, variable: self.variable()? })
    }

    /// After `WITH`: `a, b WHERE a < b`
    fn with(&mut self) -> Parsed<ClauseKind> {
        Ok(ClauseKind::With { projection: self.projection()?, predicate: self.expression_after("WHERE")? })
    }

    /// `DISTINCT *, a AS b ORDER BY b SKIP 1 LIMIT 2`
    fn projection(&mut self) -> Parsed<Projection> {
        let start = self.here();
        let distinct = self.distinct();
        let star = self.eat("*");
        let items = if !star || self.eat(",") { self.separated(Self::projection_item)? } else { Vec::new() };
        let mut order_by = Vec::new();
        if self.eat("ORDER") {
            self.expect("BY")?;
            order_by = self.separated(Self::sort_item)?;
        }
        let skip = self.expression_after(if self.at("OFFSET") { "OFFSET" } else { "SKIP" })?;
        let limit = self.expression_after("LIMIT")?;
        if self.is_any(0, &["ORDER", "SKIP", "OFFSET", "LIMIT"]) {
            return Err(mistake(self.here(), &format!("`{}` is out of place", self.text(0)))
                .with_help("`ORDER BY`, `SKIP` and `LIMIT` come in that order, once each"));
        }
        Ok(Projection { distinct, star, items, order_by, skip, limit, span: self.since(start) })
    }

    /// `n.age AS age`
    fn projection_item(&mut self) -> Parsed<ProjectionItem> {
        let expr = self.expression()?;
        Ok(ProjectionItem { alias: self.alias()?, span: self.since(expr.span), expr })
    }

    /// `AS age`
    fn alias(&mut self) -> Parsed<Option<Name>> {
        if self.eat("AS") { self.variable().map(Some) } else { Ok(None) }
    }

    /// `n.age DESC`
    fn sort_item(&mut self) -> Parsed<SortItem> {
        let expr = self.expression()?;
        let descending = self.is_any(0, &["DESC", "DESCENDING"]);
        if descending || self.is_any(0, &["ASC", "ASCENDING"]) {
            self.advance();
        }
        Ok(SortItem { descending, span: self.since(expr.span), expr })
    }

    /// After `MERGE`: `(n) ON CREATE SET n.new = true`
    fn merge(&mut self) -> Parsed<ClauseKind> {
        let pattern = self.path()?;
        let mut actions = Vec::new();
        while self.at("ON") {
            let start = self.advance();
            let event = if self.eat("MATCH") {
                MergeEvent::Match
            } else if self.eat("CREATE") {
                MergeEvent::Create
            } else {
                return Err(self.expected("`MATCH` or `CREATE`"));
            };
            self.expect("SET")?;
            actions.push(MergeAction { event, items: self.separated(Self::set_item)?, span: self.since(start) });
        }
        Ok(ClauseKind::Merge { pattern, actions })
    }

    /// `n.x = 1`, `n = map`, `n += map`, `n:A`
    fn set_item(&mut self) -> Parsed<SetItem> {
        let start = self.here();
        let kind = if self.is_name(0) && self.is_any(1, &["=", "+=", ":"]) {
            let variable = self.name("a variable")?;
            if self.eat("=") {
                SetItemKind::ReplaceProperties { variable, value: self.expression()? }
            } else if self.eat("+=") {
                SetItemKind::AddProperties { variable, value: self.expression()? }
            } else {
                SetItemKind::Labels { variable, labels: self.label_list()? }
            }
        } else {
            let target = self.property_target()?;
            self.expect("=")?;
            SetItemKind::Property { target, value: self.expression()? }
        };
        Ok(SetItem { kind, span: self.since(start) })
    }

    /// `n.x`, `n:A`
    fn remove_item(&mut self) -> Parsed<RemoveItem> {
        let start = self.here();
        let kind = if self.is_name(0) && self.is(1, ":") {
            RemoveItemKind::Labels { variable: self.name("a variable")?, labels: self.label_list()? }
        } else {
            RemoveItemKind::Property(self.property_target()?)
        };
        Ok(RemoveItem { kind, span: self.since(start) })
    }

    /// `n.x`, `n['x']`
    fn property_target(&mut self) -> Parsed<Expr> {
        let target = self.operand(Precedence::Postfix)?;
        match target.kind {
            ExprKind::Property { .. } | ExprKind::Index { .. } => Ok(target),
            _ => Err(mistake(target.span, "expected a property such as `n.name`, or a label such as `n:Done`")),
        }
    }

    /// After `FOREACH`: `(n IN nodes | SET n.seen = true)`
    fn foreach(&mut self) -> Parsed<ClauseKind> {
        let siblings = self.enter()?;
        let start = self.here();
        self.expect("(")?;
        let (variable, list) = self.iteration()?;
        self.expect("|")?;
        let mut body = Vec::new();
        while body.is_empty() || self.is_any(0, keyword::CLAUSES) {
            if !self.is_any(0, WRITING_CLAUSES) {
                return Err(self.expected("a clause that writes, such as `SET` or `CREATE`"));
            }
            body.push(self.clause()?);
        }
        self.close(")", "`FOREACH`")?;
        self.level(start)?;
        self.leave(siblings);
        Ok(ClauseKind::Foreach { variable, list, body })
    }

    /// After `CALL`: `(a) { MATCH (a)-->(b) RETURN b }`
    fn subquery_call(&mut self, optional: bool) -> Parsed<ClauseKind> {
        let siblings = self.enter()?;
        let start = self.here();
        let imports = if !self.eat("(") {
            Imports::LeadingWith
        } else if self.eat("*") {
            self.expect(")")?;
            Imports::All
        } else {
            Imports::Variables(self.until(")", "list of variables", Self::variable)?)
        };
        let query = self.subquery()?;
        self.level(start)?;
        self.leave(siblings);
        Ok(ClauseKind::CallSubquery(SubqueryCall { optional, imports, query }))
    }

    /// After `CALL`: `db.labels() YIELD label WHERE label <> 'A'`
    fn procedure_call(&mut self, optional: bool) -> Parsed<ClauseKind> {
        let mut name = Vec::new();
        while name.is_empty() || self.eat(".") {
            name.push(self.name("the name of a procedure")?);
        }
        let arguments = if self.eat("(") { Some(self.until(")", "call", Self::expression)?) } else { None };
        let yields = if !self.eat("YIELD") {
            None
        } else if self.eat("*") {
            Some(Yield::All)
        } else {
            Some(Yield::Items { items: self.separated(Self::yield_item)?, predicate: self.expression_after("WHERE")? })
        };
        Ok(ClauseKind::CallProcedure(ProcedureCall { optional, name, arguments, yields }))
    }

    /// `label AS name`
    fn yield_item(&mut self) -> Parsed<YieldItem> {
        Ok(YieldItem { field: self.variable()?, alias: self.alias()? })
    }
}
