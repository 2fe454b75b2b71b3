//! The syntax tree of a small language.

use ogo::Queryable;

#[derive(Queryable)]
pub struct Program {
    pub constants: Vec<Constant>,
    pub functions: Vec<Function>,
}

#[derive(Queryable)]
pub struct Constant {
    pub name: Definition,
    pub value: Expr,
}

#[derive(Queryable)]
pub struct Function {
    pub name: Definition,
    pub signature: Signature,
    pub body: Block,
}

#[derive(Queryable)]
pub struct Signature {
    pub parameters: Vec<Parameter>,
}

#[derive(Queryable)]
pub struct Parameter {
    pub name: Definition,
    pub annotation: Option<TypeName>,
}

#[derive(Queryable)]
pub struct TypeName(pub &'static str);

#[derive(Queryable)]
pub struct Block(pub Vec<Statement>);

#[derive(Queryable)]
pub enum Statement {
    Let(Binding),
    While(Loop),
    Return(Expr),
}

#[derive(Queryable)]
pub struct Binding {
    pub name: Definition,
    pub value: Expr,
}

#[derive(Queryable)]
pub struct Loop {
    pub condition: Expr,
    pub body: Block,
}

#[derive(Queryable)]
pub enum Expr {
    Number(i64),
    Name(Use),
    Add(Box<Expr>, Box<Expr>),
    Call(Call),
}

#[derive(Queryable)]
pub struct Call {
    pub function: Use,
    pub arguments: Vec<Expr>,
}

/// A name where it is introduced.
#[derive(Queryable)]
pub struct Definition(pub &'static str);

/// A name where it is read.
#[derive(Queryable)]
pub struct Use(pub &'static str);

/// ```text
/// const step = 2;
/// fn grow(size: int) { let next = size + step; while limit { return grow(nxt); } }
/// fn start() { return size; }
/// ```
pub fn sample() -> Program {
    let name = |name| Expr::Name(Use(name));
    let call = Expr::Call(Call { function: Use("grow"), arguments: vec![name("nxt")] });
    let grow = Function {
        name: Definition("grow"),
        signature: Signature {
            parameters: vec![Parameter { name: Definition("size"), annotation: Some(TypeName("int")) }],
        },
        body: Block(vec![
            Statement::Let(Binding {
                name: Definition("next"),
                value: Expr::Add(name("size").into(), name("step").into()),
            }),
            Statement::While(Loop { condition: name("limit"), body: Block(vec![Statement::Return(call)]) }),
        ]),
    };
    let signature = Signature { parameters: vec![] };
    let start = Function { name: Definition("start"), signature, body: Block(vec![Statement::Return(name("size"))]) };
    Program {
        constants: vec![Constant { name: Definition("step"), value: Expr::Number(2) }],
        functions: vec![grow, start],
    }
}
