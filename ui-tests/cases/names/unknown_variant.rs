#[derive(ogo::Queryable)]
enum Expr {
    Number(i64),
    Negate(Box<Expr>),
}

fn main() {
    ogo::cypher!("MATCH (e:Expr::Numbr) RETURN count(e)", Expr::Negate(Box::new(Expr::Number(1))));
}
