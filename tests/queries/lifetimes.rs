//! Programs that would give a value a lifetime that it does not have, and that only a check at run time can stop.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::marker::PhantomData;

use ogo::{ErrorKind, Queryable, cypher, try_cypher};

#[test]
fn a_label_does_not_lend_what_a_conversion_borrowed() {
    #[derive(Queryable, Debug)]
    struct Word<'a>(&'a str);
    #[derive(Queryable)]
    struct Line(#[ogo(with = word)] String);
    #[expect(clippy::ptr_arg, reason = "a conversion takes the field's own type")]
    fn word(text: &String) -> Word<'_> {
        Word(text)
    }
    let line = Line("hello".into());
    assert_eq!(cypher!("MATCH (w:Word) RETURN size(w.`0`)", line).single(), 5);
    assert_eq!(try_cypher!("MATCH (w:Word) RETURN w", line).unwrap_err().kind(), ErrorKind::ShortBorrow);
}

#[test]
fn a_widened_argument_does_not_widen_the_target_of_its_key() {
    #[derive(Queryable)]
    struct Text<'a> {
        #[ogo(arena)]
        words: Vec<Word<'a>>,
        cursor: Cursor<'a>,
    }
    #[derive(Queryable, Debug)]
    struct Word<'a>(Cell<&'a str>);
    #[derive(Queryable)]
    struct Cursor<'a>(#[ogo(index = Text::words)] usize, PhantomData<&'a ()>);

    let text = Text { words: vec![Word(Cell::new("a"))], cursor: Cursor(0, PhantomData) };
    assert_eq!(cypher!("MATCH ({$1})-[:cursor]->()-[:`0`]->(w) RETURN w", text).single().0.get(), "a");
    assert_eq!(
        try_cypher!("MATCH ({$2})-[:`0`]->(w) RETURN w", text, text.cursor).unwrap_err().kind(),
        ErrorKind::NoOwner
    );
}

#[test]
fn keys_of_different_lifetimes_are_not_compared() {
    struct Name<'a>(Cell<&'a str>);
    impl PartialEq for Name<'_> {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }
    impl Eq for Name<'_> {}
    impl PartialOrd for Name<'_> {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some(self.cmp(other))
        }
    }
    impl Ord for Name<'_> {
        fn cmp(&self, other: &Self) -> Ordering {
            self.0.swap(&other.0);
            Ordering::Equal
        }
    }
    #[derive(Queryable, PartialEq, Eq, PartialOrd, Ord)]
    #[ogo(transparent)]
    struct Key<'a>(#[ogo(opaque)] Name<'a>);
    #[derive(Queryable)]
    struct Item(u8);
    #[derive(Queryable)]
    struct Owner<'a, 'b> {
        #[ogo(arena)]
        items: BTreeMap<Key<'a>, Item>,
        user: User<'b, 'b>,
    }
    #[derive(Queryable)]
    struct User<'a, 'b>(#[ogo(index = Owner::items)] Key<'a>, PhantomData<&'b ()>);

    let key = |text| Key(Name(Cell::new(text)));
    let owner = Owner { items: [(key("kept"), Item(1))].into(), user: User(key("brief"), PhantomData) };
    let error = try_cypher!("MATCH ({$1})-[:user]->()-[:`0`]->(i) RETURN i.`0`", owner).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoOwner);
}

#[test]
fn a_label_does_not_choose_how_a_field_is_read() {
    trait Forever {}
    impl Forever for &'static str {}
    struct Bag<K>(Vec<u8>, PhantomData<K>);
    impl<K: Forever> ogo::Collection for Bag<K> {
        type Item = u8;

        fn items(&self) -> impl Iterator<Item = &u8> {
            self.0.iter()
        }
    }
    ogo::container!(impl[K: Forever] Bag<K>: sequence of u8);
    #[derive(Queryable)]
    struct Item<K, U>(#[ogo(bound = "K: Forever")] Bag<K>, U);
    struct Plain;

    fn peek<K>(item: &Item<K, Plain>) -> Result<i64, ogo::Error> {
        Ok(try_cypher!("MATCH (n {$1}) WITH n MATCH (n:Item<&str, Plain>) RETURN size(n.`0`)", item)?.single())
    }
    assert_eq!(peek(&Item(Bag::<&str>(vec![], PhantomData), Plain)).unwrap_err().kind(), ErrorKind::ShortBorrow);
}
