use ogo::{NodeRef, Queryable, cypher};

#[derive(Queryable)]
struct Map<K, V> {
    root: Option<Box<Entry<K, V>>>,
}

#[derive(Queryable)]
struct Entry<K, V> {
    key: K,
    value: V,
    left: Option<Box<Self>>,
    right: Option<Box<Self>>,
}

impl<K: Ord, V> Map<K, V> {
    fn insert(&mut self, key: K, value: V) {
        let mut place = &mut self.root;
        while let Some(entry) = place {
            place = if key < entry.key { &mut entry.left } else { &mut entry.right };
        }
        *place = Some(Box::new(Entry { key, value, left: None, right: None }));
    }

    fn get<'m>(&'m self, key: &K) -> Option<&'m V> {
        let found = cypher!("MATCH ({$1})-[:root]->()-[:left|right*0..]->(e {key: $key}) RETURN e.value LIMIT 1", self);
        found.into_iter().next().and_then(NodeRef::plain)
    }

    fn keys(&self) -> Vec<NodeRef<'_, K>> {
        cypher!("MATCH (e:Entry<K, V>) RETURN e.key ORDER BY e.key", self).into_vec()
    }

    fn is_ordered(&self) -> bool {
        cypher!("MATCH (e:Entry<K, V>)-[:left]->(l) WHERE l.key >= e.key RETURN count(*) = 0", self).single()
    }

    fn count_itself(&self) -> i64 {
        cypher!("MATCH (m:Self)-[*]->(e) RETURN count(e)", self).single()
    }
}

#[test]
fn generic_code_needs_no_bound_for_ogo() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Word<'a>(&'a str);
    let text = String::from("b c a");
    let mut map = Map { root: None };
    text.split(' ').enumerate().for_each(|(at, word)| map.insert(Word(word), at));
    assert_eq!((map.get(&Word("c")), map.get(&Word("d"))), (Some(&1), None));
    assert_eq!(map.keys().iter().map(|word| word.0).collect::<String>(), "abc");
    assert!(map.is_ordered() && map.count_itself() == 3);
}

#[derive(Queryable)]
struct Colour {
    name: &'static str,
}

#[test]
fn concrete_arguments_are_seen_through() {
    let mut map = Map { root: None };
    map.insert(1_u8, Colour { name: "red" });
    map.insert(2_u8, Colour { name: "blue" });
    let keys: Vec<u8> = cypher!("MATCH (e:Entry<u8, Colour>)-[:value]->({name: 'red'}) RETURN e.key", map).into_vec();
    assert_eq!(keys, [1]);
    assert_rows!("MATCH (c:Colour) RETURN c.name", map => "'blue'; 'red'");

    fn nodes<T: Queryable>(root: &T) -> i64 {
        cypher!("MATCH (n) RETURN count(n)", root).single()
    }
    assert_eq!(nodes(&map), 5);
}

#[test]
fn instantiations_are_different_labels() {
    #[derive(Queryable)]
    struct Wrap<T>(T);
    let nested = Wrap(Wrap(7_i64));
    assert_rows!("MATCH (w:Wrap<i64>) RETURN w.`0`", nested => "7");
    assert_rows!("MATCH (n) RETURN count(DISTINCT n)", nested => "2");
}

#[test]
fn an_argument_may_wait_for_the_type_of_a_literal() {
    let entry = Entry { key: 1, value: 2.5, left: None, right: None };
    assert_eq!(cypher!("RETURN $1.key + 1, $1.value", entry).single(), (2_i64, 2.5));
}

#[derive(Queryable)]
struct Tables<K> {
    heap: Vec<K>,
    slots: Box<[Option<K>]>,
    buckets: Vec<Vec<(K, u8)>>,
    spare: Option<std::collections::VecDeque<K>>,
}

impl<K: PartialOrd> Tables<K> {
    fn misplaced(&self) -> Vec<i64> {
        cypher!("UNWIND range(1, size($1.heap) - 1) AS i WITH i WHERE $1.heap[(i - 1) / 2] > $1.heap[i] RETURN i", self)
            .into_iter()
            .collect()
    }

    fn check(&self, sought: &[K]) {
        assert_eq!(cypher!("UNWIND $1.heap AS k RETURN count(*), count(DISTINCT k)", self).single(), (4, 3));
        assert_eq!(cypher!("UNWIND $1.slots AS k RETURN count(*), count(k)", self).single(), (3, 1));
        assert_eq!(cypher!("UNWIND $1.buckets AS b UNWIND b AS entry RETURN count(*)", self).single(), 3);
        let falls = cypher!("UNWIND $1.buckets AS b WITH b WHERE b[0][0] < b[1][0] RETURN b[0][1] + b[1][1]", self);
        assert_eq!(falls.single(), Some(3));
        assert_eq!(cypher!("RETURN [b IN $1.buckets | size(b)]", self).single(), [2, 0, 1]);
        assert_eq!(cypher!("RETURN size($1.spare), isEmpty($1.heap)", self).single(), (None, false));
        assert_eq!(cypher!("UNWIND $1.heap AS k WITH k WHERE k IN $sought RETURN count(*)", self).single(), 2);
        assert_eq!(cypher!("RETURN all(k IN $1.heap[1..] WHERE k >= head($1.heap))", self).single(), Some(true));
        assert_eq!(cypher!("RETURN last($1.heap) = reverse($1.heap)[0]", self).single(), Some(true));
        assert!(cypher!("RETURN $1.heap = $1.heap AND $1.heap.len() = 4", self).single());
        assert!(*cypher!("RETURN $1.heap", self).single() == self.heap);
        let greatest =
            cypher!("MATCH (t:Tables<K>) UNWIND t.heap AS k RETURN k ORDER BY k DESC LIMIT 1", self).single();
        assert!(*greatest == self.heap[1]);
    }
}

#[test]
fn a_collection_of_a_parameter_is_a_list() {
    let buckets = vec![vec![("a", 1), ("b", 2)], vec![], vec![("c", 3)]];
    let tables = Tables { heap: vec!["a", "c", "b", "b"], slots: [None, Some("a"), None].into(), buckets, spare: None };
    assert_eq!(tables.misplaced(), [3]);
    tables.check(&["b", "z"]);
}

#[test]
fn an_opaque_value_is_not_unwound() {
    #[derive(Queryable)]
    struct Closed {
        #[ogo(opaque)]
        items: Vec<u8>,
    }
    let error = ogo::try_cypher!("UNWIND $1.items AS item RETURN count(*)", Closed { items: vec![1, 2] }).unwrap_err();
    assert!(error.to_string().contains("expected a list to unwind"), "{error}");
}

#[test]
fn an_empty_wrapper_of_a_parameter_is_null() {
    use std::cell::{OnceCell, RefCell};
    use std::{cmp::Reverse, rc::Rc};

    #[derive(Queryable)]
    struct Slots<K> {
        cell: Rc<RefCell<Option<K>>>,
        weak: std::rc::Weak<K>,
        once: OnceCell<K>,
        twice: Option<Box<Option<K>>>,
        list: RefCell<Vec<K>>,
        low: Reverse<K>,
        high: Reverse<K>,
    }
    fn read<K: Ord>(slots: &Slots<K>) -> (Vec<bool>, i64, bool) {
        cypher!(
            "RETURN [$1.cell IS NULL, $1.weak IS NULL, $1.once IS NULL, $1.twice IS NULL], size($1.list), $1.low < $1.high",
            slots
        )
        .single()
    }
    let (cell, weak, once, twice) = (Rc::default(), std::rc::Weak::new(), OnceCell::new(), Some(Box::new(None)));
    let mut slots = Slots { cell, weak, once, twice, list: vec![1, 2].into(), low: Reverse(1), high: Reverse(2) };
    assert_eq!(read(&slots), (vec![true; 4], 2, true));
    let shared = Rc::new(1);
    (slots.cell, slots.weak) = (Rc::new(Some(1).into()), Rc::downgrade(&shared));
    (slots.once, slots.twice) = (1.into(), Some(Box::new(Some(1))));
    assert_eq!(read(&slots).0, [false; 4]);
}

#[test]
fn a_label_may_have_the_first_parameters_of_the_root() {
    #[derive(Queryable)]
    struct Table<K, V, S> {
        buckets: Vec<Option<Box<Entry<K, V>>>>,
        #[ogo(skip)]
        _hasher: S,
    }
    #[derive(Queryable)]
    struct Entry<K, V> {
        key: Keyed<K>,
        value: V,
    }
    #[derive(Queryable)]
    struct Keyed<K> {
        low: K,
        high: K,
    }
    fn misordered<K: Ord, V, S>(table: &Table<K, V, S>) -> i64 {
        cypher!("MATCH (k:Keyed<K>) WHERE k.low > k.high RETURN count(k)", table).single()
    }
    let text = String::from("ab");
    let entry = Entry { key: Keyed { low: &text[1..], high: &text[..1] }, value: 0 };
    assert_eq!(misordered(&Table { buckets: vec![None, Some(entry.into())], _hasher: () }), 1);
}

#[test]
fn a_test_of_text_refuses_an_opaque_value() {
    #[derive(Queryable)]
    struct Secret(#[ogo(opaque)] String);
    let error =
        ogo::try_cypher!("MATCH (s) WHERE s.`0` CONTAINS 'a' RETURN s", [Secret("a".into())]).map(|_| ()).unwrap_err();
    assert_eq!(error.to_string(), "`CONTAINS` takes text, but was given an opaque value");
}

#[test]
fn a_list_whose_items_rustc_has_yet_to_infer() {
    #[derive(Queryable)]
    struct Row<K>(Vec<K>);
    let row = Row(vec![1, 2]);
    assert_eq!(cypher!("MATCH (r {$1}) RETURN r.`0`[1], size(r.`0`)", row).single(), (Some(2), 2));
}
