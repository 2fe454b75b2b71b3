use ogo::{Next, Queryable, Visit, Visitor, traverse};

#[derive(Queryable)]
#[ogo(covariant)]
enum Term<'s> {
    Name(&'s str),
    Pair(Box<Term<'s>>, Box<Term<'s>>),
    Quote(Box<Term<'s>>),
}

struct Printer<'s> {
    text: String,
    stop_at: &'s str,
}

impl<'s> Visitor for Printer<'s> {
    type Nodes = (Term<'s>,);
    type Output = usize;
}

impl<'s> Visit<Term<'s>> for Printer<'s> {
    fn before(&mut self, term: &Term<'s>) -> Next<usize> {
        self.text.push('(');
        match term {
            Term::Name(name) if *name == self.stop_at => return Next::Stop(self.text.len()),
            Term::Name(name) => self.text += name,
            Term::Quote(_) => return Next::Skip,
            Term::Pair(..) => {}
        }
        Next::Continue
    }

    fn after(&mut self, _: &Term<'s>) -> Next<usize> {
        self.text.push(')');
        Next::Continue
    }
}

fn pair<'s>(left: Term<'s>, right: Term<'s>) -> Term<'s> {
    Term::Pair(left.into(), right.into())
}

#[test]
fn a_visitor_is_called_around_each_node_and_can_skip_or_stop() {
    let source = String::from("abc");
    let term =
        pair(pair(Term::Name(&source[..1]), Term::Quote(Term::Name(&source[1..2]).into())), Term::Name(&source[2..]));
    let mut printer = Printer { text: String::new(), stop_at: "b" };
    assert_eq!(traverse!("from Term to Term::Name", term, &mut printer), None);
    assert_eq!(printer.text, "(((a)())(c))");
    let mut printer = Printer { text: String::new(), stop_at: "c" };
    assert_eq!(traverse!("from Term to Term::Name", term, &mut printer), Some(9));
    assert_eq!(printer.text, "(((a)())(");
}

#[test]
fn calls_stay_paired_at_any_depth() {
    let term = (0..2000).fold(Term::Name("x"), |left, _| pair(left, Term::Name("y")));
    let mut printer = Printer { text: String::new(), stop_at: "" };
    traverse!("from Term to Term::Name", term, &mut printer);
    assert_eq!(printer.text, "(".repeat(2000) + "(x)" + &"(y))".repeat(2000));
}
