use alloc::string::{String, ToString};
use alloc::{borrow::Cow, collections::BTreeMap, format, rc::Rc, vec, vec::Vec};
use core::cell::Cell;

use super::{OwnedValue, ResultSet, Value};
use crate::context::{Flow, Outcome, Site};
use crate::error::ErrorKind;
use crate::graph::AnyNode;
use crate::memory::{Ref, Scope, ShapeRef};
use crate::schema::*;
use crate::value::{Path, Val, functions};

/// A node with its accessors written out, as the derive would.
struct Person {
    name: String,
    mood: Mood,
    children: Vec<Person>,
}

/// A property that is busy while it is `None`.
struct Mood(Cell<Option<i64>>);

const fn field(name: &'static str) -> FieldInfo {
    FieldInfo { owner: "Person", name, hash: name_hash(name), waits: false }
}

static PERSON: Shape =
    Shape { name: "Person", id: 1, fields: &[], variants: &[], has_arena: false, is_generic: false, target: None };

impl NodeType for Person {
    const SHAPE: ShapeRef = ShapeRef::new(&PERSON);
    type Parameters = NoParameters;
}

impl Fields<Full> for Person {
    fn fields<'q>(&'q self, visitor: &mut impl FieldVisitor<'q>) -> Flow {
        visitor.field::<{ name_hash("name") }, Full, _>(&const { field("name") }, &self.name)?;
        visitor.field::<{ name_hash("mood") }, Full, _>(&const { field("mood") }, &self.mood)?;
        visitor.field::<{ name_hash("children") }, Full, _>(&const { field("children") }, &self.children)
    }
}

impl Walk<Full> for Person {
    const FORM: &'static Form = &Form::Node(Self::SHAPE, &[]);
    const MANY: bool = false;

    fn nodes<'q>(at: Ref<'q, Self>, _: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        visitor.node::<Full, Self>(at)
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}

impl Walk<Full> for Mood {
    const FORM: &'static Form = &Form::Leaf;
    const MANY: bool = false;

    fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
        Ok(())
    }

    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        at.get().0.get().map(Val::from).ok_or_else(|| site.fail(ErrorKind::Busy, format_args!("is borrowed")))
    }
}

fn family() -> Person {
    let person = |name: &str, children| Person { name: name.into(), mood: Mood(Some(1).into()), children };
    person("a", vec![person("b", vec![]), person("c", vec![])])
}

fn rows<Row>(columns: &'static [&'static str], rows: impl IntoIterator<Item = Row>) -> ResultSet<Row> {
    let mut set = ResultSet::__new(columns);
    rows.into_iter().for_each(|row| set.__push(row));
    set
}

#[test]
fn values_display_as_literals() {
    let map = BTreeMap::from([("k", Value::from(1.0)), ("0", Value::Null), ("a`b", u128::MAX.into())]);
    let value = Value::from(("it's\n\\\u{7}", [Some(true), None], map));
    let literal =
        r"['it\'s\n\\\u0007', [true, null], {`0`: null, `a``b`: 340282366920938463463374607431768211455, k: 1.0}]";
    assert_eq!(value.to_string(), literal);
    assert_eq!(value.into_owned().to_string(), literal);
    assert_eq!(format!("{:>7}|{:4}|", Value::from([1, 2]), Value::from(1)), " [1, 2]|1   |");
}

#[test]
fn values_compare_with_plain_rust() {
    assert_eq!(Value::from(3_u8), 3);
    assert_eq!(Value::from("a"), "a");
    assert_ne!(Value::from(1), Value::from(1.0));
    assert_eq!(Value::WideInteger(1), Value::Integer(1));
    assert_eq!((Value::from(u64::MAX).as_i64(), Value::from(u64::MAX).as_integer()), (None, Some(u64::MAX)));
}

#[test]
fn a_node_is_the_live_object_whether_its_way_is_plain_or_guarded() {
    let family = family();
    let values: [Value<'_>; 3] = {
        let scope = Scope::default();
        let (plain, exit) = (scope.lasting(&family), scope.exit());
        let guarded = scope.context().hold(plain, plain.get());
        let erased = Val::Node(AnyNode::new::<Full, _>(guarded)).export(exit).unwrap();
        [exit.keep(plain).unwrap().into(), exit.keep(guarded).unwrap().into(), erased]
    };
    for value in &values {
        let node = value.as_node().unwrap();
        assert_eq!(*value, values[0]);
        assert!(core::ptr::eq(node.downcast_ref::<Person>().unwrap(), &family));
        assert_eq!(node.labels().collect::<Vec<_>>(), ["Person"]);
        assert_eq!(value.get("children").unwrap().as_list().unwrap()[1].get("name").unwrap(), "c");
        family.mood.0.set(Some(2));
        assert_eq!(value.to_string(), "(:Person {name: 'a', mood: 2})");
        family.mood.0.set(None);
        assert_eq!(value.to_string(), "(:Person {name: 'a', mood: <busy>})");
        assert_eq!(node.properties().unwrap_err().kind(), ErrorKind::Busy);
    }
}

#[test]
fn a_path_shows_its_directions_and_survives_a_round_trip() {
    let family = family();
    let scope = Scope::default();
    let (cx, mut relationships) = (scope.context(), Vec::new());
    let found = AnyNode::new::<Full, _>(scope.lasting(&family)).relationships(cx, &[], |relationship, _| {
        relationships.push(relationship);
        Ok(())
    });
    found.unwrap();
    let path = Val::Path(Rc::new(Path { start: relationships[0].end, relationships }));
    let value = path.export(scope.exit()).unwrap();
    let literal = "<(:Person {name: 'b', mood: 1})<-[:children {index: 0}]-(:Person {name: 'a', mood: 1})\
                   -[:children {index: 1}]->(:Person {name: 'c', mood: 1})>";
    assert_eq!(value.to_string(), literal);

    let second = Scope::default();
    let again = Value::import(second.lasting(&value), second.context()).unwrap().export(second.exit()).unwrap();
    assert_eq!((&again, again.to_string().as_str()), (&value, literal));

    let Ok(Val::List(nodes)) = functions::nodes(cx, path) else { panic!("nodes() gives a list") };
    let id = |at: usize| functions::id(cx, nodes[at].clone()).unwrap().export(scope.exit()).unwrap();
    assert!(id(0) == id(0) && id(0) != id(1) && id(0) != id(2));
}

#[test]
fn text_is_borrowed_only_from_what_lasts() {
    let (kept, passing) = (Value::from(String::from("a")), Value::from(String::from("b")));
    let scope = Scope::default();
    let pass = |at| Value::import(at, scope.context()).unwrap().export(scope.exit()).unwrap();
    assert!(matches!(pass(scope.lasting(&kept)), Value::Text(Cow::Borrowed("a"))));
    assert!(matches!(pass(scope.transient(&passing)), Value::Text(Cow::Owned(_))));
}

#[test]
fn absurd_nesting_is_an_error() {
    let scope = Scope::default();
    let deep = (0..1000).fold(Val::Null, |inner, _| Val::from(vec![inner]));
    assert_eq!(scope.context().conclude(deep.export(scope.exit())).unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn a_snapshot_crosses_threads() {
    let snapshot = Value::from(["a"]).into_owned();
    let received = std::thread::spawn(move || snapshot).join().unwrap();
    assert_eq!(received, OwnedValue::List(vec![OwnedValue::Text("a".into())]));
}

#[test]
fn rows_keep_their_order_at_every_count() {
    for count in 0..5 {
        let mut set = rows(&["n"], 0..count);
        set.__reserve(10);
        let expected: Vec<i32> = (0..count).collect();
        assert_eq!(set, expected);
        assert_eq!(set.clone().into_iter().len(), expected.len());
        assert_eq!(set.clone().into_iter().collect::<Vec<_>>(), expected);
        assert_eq!(set.into_vec(), expected);
    }
    assert_eq!(rows(&["a", "b"], [(1, 2)]).columns(), ["a", "b"]);
    assert_eq!(rows(&["n"], [7]).single(), 7);
}

#[test]
#[should_panic = "expected exactly one row, but the query returned 3 rows"]
fn single_says_how_many_rows_there_were() {
    rows(&[], [(); 3]).single();
}

#[test]
fn the_number_of_columns_tells_a_row_from_a_list() {
    assert_eq!(rows(&["a", "b"], [(1, 2)]).into_values(), [[1, 2]]);
    assert_eq!(rows(&["a"], [vec![1, 2]]).into_values(), [[Value::from([1, 2])]]);
    assert_eq!(rows(&[], [()]).into_values(), [Vec::<Value<'_>>::new()]);
}

#[test]
fn a_table_is_aligned() {
    let set = rows(&["name", "a +\n    b"], [(Cow::from("x\ny"), Some(7)), ("日本語".into(), None)]);
    let table = [
        "+----------+-------+",
        "| name     | a + b |",
        "+----------+-------+",
        r"| 'x\ny'   |     7 |",
        "| '日本語' | null  |",
        "+----------+-------+",
        "2 rows",
    ];
    assert_eq!(set.to_string(), table.join("\n"));
    assert_eq!(rows(&["n"], [0; 0]).to_string(), "+---+\n| n |\n+---+\n0 rows");
    assert_eq!(rows(&[], [()]).to_string(), "1 row");
}
