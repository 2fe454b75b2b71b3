use ogo::{Queryable, traverse};

#[derive(Queryable)]
struct Name;

#[derive(Queryable)]
enum Expr {
    Number(i64),
    Variable(Name),
}

fn main() {
    let program = vec![Expr::Number(1), Expr::Variable(Name)];
    traverse!("from Expr::Number to Name", program);
}
