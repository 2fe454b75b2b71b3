use std::cell::RefCell;

use ogo::{DynQueryable, NodeRef, Queryable, Value, cypher, strategy, traverse};

#[derive(Queryable)]
struct Leaf(u32);

fn numbers<'g>(leaves: impl IntoIterator<Item = NodeRef<'g, Leaf>>) -> Vec<u32> {
    leaves.into_iter().map(|leaf| leaf.0).collect()
}

#[test]
fn depth_does_not_overflow_the_stack_or_change_the_order() {
    #[derive(Queryable)]
    struct Link(Option<Box<Link>>, Leaf);
    let mut chain = (1..200_000).fold(Link(None, Leaf(0)), |rest, at| Link(Some(Box::new(rest)), Leaf(at)));
    assert!(numbers(traverse!("from Link to Leaf", chain)).into_iter().eq(0..200_000));
    while let Some(rest) = chain.0.take() {
        chain = *rest;
    }
}

#[test]
fn a_field_that_cannot_lead_to_a_target_is_not_entered() {
    #[derive(Queryable)]
    struct Aside(Leaf);
    #[derive(Queryable)]
    struct Top(RefCell<Aside>, Leaf);
    let top = Top(RefCell::new(Aside(Leaf(1))), Leaf(2));
    let _writer = top.0.borrow_mut();
    assert_eq!(numbers(traverse!("from Top bypassing Aside to Leaf", top)), [2]);
}

#[test]
fn trait_objects_stand_for_subclasses() {
    trait Part: DynQueryable {}
    #[derive(Queryable)]
    struct Group(Vec<Box<dyn Part>>);
    #[derive(Queryable)]
    struct Hidden(Leaf);
    impl Part for Group {}
    impl Part for Hidden {}
    impl Part for Leaf {}
    let scene = Group(vec![Box::new(Group(vec![Box::new(Leaf(1))])), Box::new(Hidden(Leaf(2))), Box::new(Leaf(3))]);
    assert_eq!(numbers(traverse!("from Group bypassing Hidden to Leaf", scene)), [1, 3]);
    let mixed: Vec<Value> = traverse!("from Group via Group to *", scene).into_vec();
    assert_eq!(mixed.len(), 1);
}

#[test]
fn keys_relationships_and_type_arguments_are_followed() {
    #[derive(Queryable)]
    struct Map<T> {
        start: Road,
        #[ogo(skip)]
        _unused: std::marker::PhantomData<T>,
        extra: T,
    }
    #[derive(Queryable)]
    struct Land {
        #[ogo(arena)]
        towns: Vec<Town>,
        map: Map<Leaf>,
    }
    #[derive(Queryable)]
    struct Town(Leaf, Vec<Road>);
    #[derive(Queryable)]
    #[ogo(relationship)]
    struct Road(#[ogo(target, index = Land::towns)] usize);
    let towns = vec![Town(Leaf(0), vec![]), Town(Leaf(1), vec![Road(2)]), Town(Leaf(2), vec![Road(1)])];
    let land = Land { towns, map: Map { start: Road(2), _unused: std::marker::PhantomData, extra: Leaf(9) } };
    assert_eq!(numbers(traverse!("from Land bypassing -> Land,towns,* to Leaf", land)), [2, 1, 9]);
}

#[derive(Queryable)]
struct Branch(Vec<Branch>, Option<Leaf>);

strategy!(GRANDCHILDREN = "from Branch via Branch to Leaf");

#[test]
fn a_named_strategy_feeds_a_query() {
    let tree = Branch(vec![Branch(vec![], Some(Leaf(4))), Branch(vec![], Some(Leaf(5)))], Some(Leaf(6)));
    let leaves = traverse!(GRANDCHILDREN, tree);
    assert_eq!(cypher!("MATCH (l {[]2})<--(b:Branch) RETURN sum(l.`0`), count(b)", tree, leaves).single(), (9, 2));
    assert!(ogo::try_traverse!(self::GRANDCHILDREN, tree.0[0]).unwrap().is_empty());
}

#[test]
fn targets_of_several_types_feed_a_query() {
    let tree = Branch(vec![Branch(vec![], Some(Leaf(4))), Branch(vec![], None)], Some(Leaf(6)));
    let below = traverse!("from Branch to {Branch, Leaf}", tree);
    assert_eq!(cypher!("MATCH (n {[]2}) RETURN count(n)", tree, below).single(), 4);
    assert_eq!(cypher!("MATCH (l:Leaf {[]2})<--(b:Branch) RETURN sum(l.`0`), count(b)", tree, below).single(), (10, 2));
    assert_eq!(cypher!("MATCH (l:Leaf) RETURN count(l)", below).single(), 2);
    let first = &below[0];
    assert_eq!(cypher!("MATCH (b {$2})-->(l:Leaf) RETURN l.`0`", tree, first).single(), 4);
}
