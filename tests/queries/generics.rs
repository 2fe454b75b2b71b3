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
