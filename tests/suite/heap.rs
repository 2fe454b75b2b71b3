//! The whole heap. Tests share the registry, so each has types of its own and limits its queries to them.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::thread;

use ogo::{NodeRef, Queryable, cypher, heap, track, track_static, try_cypher};

#[test]
fn an_arc_and_a_static_are_seen_everywhere_and_an_rc_on_its_own_thread() {
    #[derive(Queryable)]
    struct Seen(u8);
    static STATIC: Seen = Seen(1);
    let (shared, local) = (Arc::new(Seen(2)), Rc::new(RefCell::new(Seen(3))));
    for _ in 0..2 {
        track_static(&STATIC);
        track(&shared);
        track(&local);
    }
    let seen =
        || -> Vec<u8> { cypher!("MATCH (s:Seen) RETURN s.`0` AS n ORDER BY n", heap().only::<Seen>()).into_vec() };
    assert_eq!((seen(), thread::spawn(seen).join().unwrap()), (vec![1, 2, 3], vec![1, 2]));
}

#[test]
fn only_a_result_keeps_an_object_alive() {
    #[derive(Queryable)]
    struct Kept(u8);
    let (wanted, other) = (Rc::new(Kept(1)), Rc::new(Kept(2)));
    track(&wanted);
    track(&other);
    let root = heap().only::<Kept>();
    let found: NodeRef<Kept> = cypher!("MATCH (k:Kept {`0`: 1}) RETURN k", root).single();
    assert_eq!((Rc::strong_count(&wanted), Rc::strong_count(&other)), (2, 1));
    drop((wanted, other));
    assert_eq!(cypher!("MATCH (k:Kept) RETURN count(k)", root).single(), 1);
    assert!(NodeRef::plain(found).is_none());
    assert_eq!(cypher!("MATCH (k:Kept) RETURN count(k)", root).single(), 0);
}

#[test]
fn limits_apply_before_anything_is_borrowed() {
    #[derive(Queryable)]
    struct Busy(u8);
    #[derive(Queryable)]
    struct Idle(Vec<Busy>);
    let (busy, idle) = (Rc::new(Mutex::new(Busy(1))), Rc::new(Idle(vec![Busy(2)])));
    track(&busy);
    track(&idle);
    let both = heap().only::<(Busy, Idle)>();
    assert_eq!(cypher!("MATCH (b:Busy) RETURN sum(b.`0`)", both).single(), 3);
    let _writer = busy.lock();
    assert!(try_cypher!("MATCH (b:Busy) RETURN sum(b.`0`)", both).is_err());
    assert_eq!(cypher!("MATCH (b:Busy) RETURN sum(b.`0`)", both.except::<Busy>()).single(), 2);
}

#[test]
fn a_drop_at_the_end_of_a_query_can_use_the_registry() {
    #[derive(Queryable)]
    struct Phoenix {
        #[ogo(skip)]
        itself: Mutex<Option<Arc<Phoenix>>>,
        ashes: Arc<Mutex<bool>>,
    }
    impl Phoenix {
        fn let_go(&self) -> bool {
            self.itself.lock().unwrap().take().is_some()
        }
    }
    impl Drop for Phoenix {
        fn drop(&mut self) {
            track(&self.ashes);
            *self.ashes.lock().unwrap() = true;
        }
    }
    let ashes = Arc::new(Mutex::new(false));
    let phoenix = Arc::new(Phoenix { itself: None.into(), ashes: ashes.clone() });
    *phoenix.itself.lock().unwrap() = Some(phoenix.clone());
    track(&phoenix);
    drop(phoenix);
    assert!(cypher!("MATCH (p:Phoenix) RETURN p.let_go()", heap().only::<Phoenix>()).single());
    assert!(*ashes.lock().unwrap());
}
