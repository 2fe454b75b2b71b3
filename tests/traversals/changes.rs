use std::cell::RefCell;
use std::rc::Rc;

use ogo::{Next, Queryable, VisitMut, Visitor, Writable, traverse, try_traverse};

#[derive(Queryable, Writable, Debug, PartialEq)]
enum Expr {
    Number(i64),
    Negate(Box<Expr>),
    Sum(Vec<Expr>),
}

/// Rewrites `-(a + b)` as `-a + -b`, and `-1` as a number, until it meets a zero.
struct PushNegations;

impl Visitor for PushNegations {
    type Nodes = (Expr,);
    type Output = &'static str;
}

impl VisitMut<Expr> for PushNegations {
    fn change(&mut self, target: &mut Expr) -> Next<&'static str> {
        let Expr::Negate(operand) = target else { panic!("{target:?} is no target") };
        *target = match &mut **operand {
            Expr::Number(0) => return Next::Stop("zero"),
            Expr::Number(number) => Expr::Number(-*number),
            Expr::Sum(terms) => Expr::Sum(terms.drain(..).map(|term| Expr::Negate(term.into())).collect()),
            Expr::Negate(_) => return Next::Skip,
        };
        Next::Continue
    }
}

fn negated(operand: Expr) -> Expr {
    Expr::Negate(operand.into())
}

#[test]
fn targets_change_in_place_and_the_walk_follows_the_change() {
    use Expr::{Number, Sum};
    let twice = || negated(negated(Number(3)));
    let mut expr = Sum(vec![negated(Sum(vec![Number(1), Number(2)])), twice(), negated(Number(0)), negated(Number(4))]);
    assert_eq!(traverse!("from Expr to Expr::Negate", &mut expr, &mut PushNegations), Some("zero"));
    assert_eq!(expr, Sum(vec![Sum(vec![Number(-1), Number(-2)]), twice(), negated(Number(0)), negated(Number(4))]));
}

#[test]
fn a_target_that_cannot_be_changed_fails_the_traversal_before_any_change() {
    #[derive(Queryable, Writable)]
    struct Module {
        own: RefCell<Expr>,
        shared: Option<Rc<Expr>>,
    }
    let mut module = Module { own: negated(Expr::Number(1)).into(), shared: Some(negated(Expr::Number(2)).into()) };
    assert!(try_traverse!("from Module to Expr::Negate", &mut module, &mut PushNegations).is_err());
    assert_eq!(*module.own.borrow(), negated(Expr::Number(1)));
    traverse!("from Module bypassing -> *,shared,* to Expr::Negate", &mut module, &mut PushNegations);
    assert_eq!(*module.own.borrow(), Expr::Number(-1));
}

#[derive(Queryable, Writable)]
struct Lamp {
    level: u8,
}

#[derive(Queryable, Writable)]
#[ogo(relationship)]
struct Wire {
    #[ogo(target)]
    to: Lamp,
}

#[derive(Queryable, Writable)]
struct Room {
    wired: Vec<Wire>,
    named: Vec<(String, Lamp)>,
}

struct Brighten;

impl Visitor for Brighten {
    type Nodes = (Lamp,);
    type Output = ();
}

impl VisitMut<Lamp> for Brighten {
    fn change(&mut self, lamp: &mut Lamp) -> Next {
        lamp.level += 1;
        Next::Continue
    }
}

impl Room {
    fn brighten_wired(&mut self) {
        traverse!("from Room only-through -> Room,wired,Lamp to Lamp", &mut self, &mut Brighten);
    }
}

#[test]
fn through_tuples_and_relationship_structs() {
    let mut room = Room { wired: vec![Wire { to: Lamp { level: 0 } }], named: vec![("a".into(), Lamp { level: 10 })] };
    traverse!("from Room to Lamp", &mut room, &mut Brighten);
    room.brighten_wired();
    assert_eq!((room.wired[0].to.level, room.named[0].1.level), (2, 11));
    assert_eq!(traverse!("from Room to Lamp", &mut Room { wired: vec![], named: vec![] }, &mut Brighten), None);
}
