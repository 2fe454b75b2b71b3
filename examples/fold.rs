//! Constant folding: rewrite rules over a syntax tree, run until none applies.

use std::fmt;

use ogo::{Queryable, Writable, cypher, try_cypher};

#[derive(Queryable, Writable)]
struct Formula {
    body: Box<Expr>,
}

#[derive(Queryable, Writable)]
enum Expr {
    Number { value: i32 },
    Name { name: char },
    Binary { sign: char, left: Box<Expr>, right: Box<Expr> },
}

/// Fails, with the formula as the last whole pass left it, if a constant overflows.
fn fold(formula: &mut Formula) -> Result<(), ogo::Error> {
    while fold_constants(formula)? | drop_identity(formula)? {}
    Ok(())
}

/// `2 + 3` becomes `5`.
fn fold_constants(formula: &mut Formula) -> Result<bool, ogo::Error> {
    let rows = try_cypher!(
        "MATCH (parent)-[r]->(e:Expr::Binary), (e)-[:left]->(a:Expr::Number), (e)-[:right]->(b:Expr::Number)
         CREATE (n:Expr::Number {value: CASE e.sign WHEN '+' THEN a.value + b.value ELSE a.value * b.value END})
         SET parent[type(r)] = n
         DETACH DELETE e, a, b",
        &mut *formula
    )?;
    Ok(!rows.changes().is_empty())
}

/// `x * 1` and `x + 0` become `x`, which moves up with all its boxes.
fn drop_identity(formula: &mut Formula) -> Result<bool, ogo::Error> {
    let rows = try_cypher!(
        "MATCH (parent)-[r]->(e:Expr::Binary), (x)<--(e)-->(unit:Expr::Number)
         WHERE unit.value = CASE e.sign WHEN '+' THEN 0 ELSE 1 END
         WITH * LIMIT 1
         SET parent[type(r)] = x
         DETACH DELETE e, unit",
        &mut *formula
    )?;
    Ok(!rows.changes().is_empty())
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number { value } => write!(f, "{value}"),
            Self::Name { name } => write!(f, "{name}"),
            Self::Binary { sign, left, right } => write!(f, "({left} {sign} {right})"),
        }
    }
}

fn sample() -> Formula {
    cypher!(
        "CREATE (f:Formula)-[:body]->(product:Expr::Binary {sign: '*'}),
                (:Expr::Name {name: 'x'})<-[:left]-(product)-[:right]->(sum:Expr::Binary {sign: '+'}),
                (:Expr::Number {value: 3})<-[:left]-(sum)-[:right]->(:Expr::Number {value: -2})
         RETURN f"
    )
    .single()
}

fn main() -> Result<(), ogo::Error> {
    let mut formula = sample();
    println!("{}", formula.body);
    fold(&mut formula)?;
    println!("{}", formula.body);
    Ok(())
}

#[test]
fn rules_feed_each_other() {
    let mut formula = sample();
    assert_eq!(formula.body.to_string(), "(x * (3 + -2))");
    fold(&mut formula).unwrap();
    assert_eq!(formula.body.to_string(), "x");
}
