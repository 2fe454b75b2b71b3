//! A syntax tree, whose variants are labels.

use std::collections::HashSet;

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
enum Expr {
    Number { value: i64 },
    Variable { name: String },
    Binary { operator: Operator, left: Box<Expr>, right: Box<Expr> },
    Call { arguments: Vec<Expr> },
}

#[derive(Clone, Copy, PartialEq, Queryable)]
enum Operator {
    Add,
    Multiply,
    Divide,
}

impl Expr {
    fn grow(size: usize, random: &mut Random) -> Self {
        match (size, random.below(4)) {
            (..3, 0 | 1) => Self::Number { value: random.below(10) as i64 },
            (..3, _) => Self::Variable { name: format!("v{}", random.below(200)) },
            (_, 0) => Self::Call { arguments: (0..3).map(|_| Self::grow(size / 3, random)).collect() },
            _ => Self::Binary {
                operator: random.pick(&[Operator::Add, Operator::Multiply, Operator::Divide]),
                left: Box::new(Self::grow(size / 2, random)),
                right: Box::new(Self::grow(size / 2, random)),
            },
        }
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        match self {
            Self::Number { .. } | Self::Variable { .. } => {}
            Self::Binary { left, right, .. } => {
                left.visit(visitor);
                right.visit(visitor);
            }
            Self::Call { arguments } => arguments.iter().for_each(|argument| argument.visit(visitor)),
        }
    }
}

pub fn add(suite: &mut Suite<'_>) {
    for tree in Data::sizes("enum", &[10, 1_000, 100_000], |size| Expr::grow(size, &mut Random::default())) {
        suite.race(&tree, "sum one variant", sum_of_numbers, |root| {
            cypher!("MATCH (n:Expr::Number) RETURN sum(n.value)", root).single()
        });
        suite.race(&tree, "nested variants", divisions_by_zero, |root| {
            cypher!(
                "MATCH (:Expr::Binary {operator: 'Divide'})-[:right]->(:Expr::Number {value: 0}) RETURN count(*)",
                root
            )
            .single()
        });
        suite.race(&tree, "distinct names", distinct_variables, |root| {
            cypher!("MATCH (v:Expr::Variable) RETURN count(DISTINCT v.name)", root).single()
        });
    }
}

fn sum_of_numbers(root: &Expr) -> i64 {
    let mut sum = 0;
    root.visit(&mut |expr| {
        if let Expr::Number { value } = expr {
            sum += value;
        }
    });
    sum
}

fn divisions_by_zero(root: &Expr) -> i64 {
    let mut count = 0;
    root.visit(&mut |expr| {
        if let Expr::Binary { operator: Operator::Divide, right, .. } = expr {
            count += i64::from(matches!(**right, Expr::Number { value: 0 }));
        }
    });
    count
}

fn distinct_variables(root: &Expr) -> i64 {
    let mut names = HashSet::new();
    root.visit(&mut |expr| {
        if let Expr::Variable { name } = expr {
            names.insert(name);
        }
    });
    names.len() as i64
}
