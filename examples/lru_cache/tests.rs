use std::rc::Weak;

use ogo::Invariant;

use super::Cache;

#[test]
fn random_uses_keep_the_invariants_and_match_a_list() {
    for capacity in 0..8 {
        let mut random = fastrand::Rng::with_seed(capacity as u64);
        let (mut cache, mut model) = (Cache::new(capacity), Vec::<(u32, String)>::new());
        for step in 0..300 {
            let key = random.u32(..10);
            let mut entry = model.extract_if(.., |entry| entry.0 == key).next();
            if random.bool() {
                cache.put(key, step.to_string());
                entry = Some((key, step.to_string()));
            } else {
                assert_eq!(cache.get(key), entry.clone().map(|(_, value)| value), "capacity {capacity}");
            }
            model.splice(..0, entry);
            model.truncate(capacity);
        }
        cache.check_invariants().unwrap();
    }
}

fn three() -> Cache {
    let mut cache = Cache::new(3);
    (1..=3).for_each(|key| cache.put(key, "x".into()));
    cache
}

#[test]
fn a_forgotten_back_link_is_shown() {
    let cache = three();
    cache.entries[&1].borrow_mut().newer = Weak::new();
    let violation = cache.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "links mirror each other");
    assert!(violation.to_string().contains("b = (:Entry {key: 1, value: 'x'}) at root.entries[1]"), "{violation}");
}

#[test]
fn an_eviction_that_forgets_the_list_is_shown() {
    let mut cache = three();
    cache.entries.remove(&1);
    let violation = cache.check_invariants().unwrap_err();
    assert_eq!(violation.name(), "the map and the list hold the same entries");
    assert!(violation.to_string().contains("{key: 1, value: 'x'}) at root.oldest"), "{violation}");
}
