use std::cell::RefCell;

use ogo::{ErrorKind, NodeRef, Queryable, cypher, try_cypher};

use crate::company::{Person, Team, company, person};

#[derive(Debug, PartialEq)]
struct Badge(u32);

impl Person {
    fn initial(&self) -> &str {
        &self.name[..1]
    }

    fn shout(&self) -> String {
        self.name.to_uppercase()
    }

    fn bonus(&self, percent: u8) -> Option<i64> {
        Some(self.salary? * i64::from(percent) / 100)
    }

    fn has(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }

    fn badge(&self) -> Badge {
        Badge(self.age)
    }

    fn wears(&self, badge: &Badge) -> bool {
        self.badge() == *badge
    }

    fn r#match(&self, other: &Self) -> bool {
        self.tags.iter().any(|tag| other.has(tag))
    }
}

impl Team {
    fn first(&self) -> Option<&Person> {
        self.members.first()
    }
}

#[test]
fn a_column_is_what_the_method_returns() {
    let c = company();
    let row: (&str, String, Option<i64>, Badge) =
        cypher!("MATCH (p:Person) RETURN p.initial(), p.shout(), p.bonus(10), p.badge() ORDER BY p.age LIMIT 1", c)
            .single();
    assert_eq!(row, ("c", "C".into(), Some(5), Badge(29)));
    let firsts: Vec<Option<&Person>> = cypher!("MATCH (t:Team) RETURN t.first() ORDER BY t.name", c).into_vec();
    assert_eq!(firsts, [Some(&c.teams[0].members[0]), None]);
    let bonuses: Vec<Option<i64>> = cypher!("MATCH (t:Team) RETURN t.lead.bonus(100) ORDER BY t.name", c).into_vec();
    assert_eq!(bonuses, [Some(70), None]);
}

#[test]
fn results_are_operands() {
    let (c, badge, tag) = (company(), Badge(41), String::from("y"));
    assert_rows!("MATCH (p:Person) WHERE p.has('x') AND p.bonus(p.age) > 20 RETURN p.shout() + p.initial()", c => "'Bb'");
    assert_rows!("MATCH (p:Person) WHERE p.wears($badge) OR p.has($tag) RETURN p.name", c => "'b'; 'c'");
    assert_rows!("MATCH (p:Person) WHERE p.badge() = $badge RETURN p.name", c => "'b'");
    assert_rows!("MATCH (t:Team) RETURN t.first().age", c => "29; null");
    assert_rows!("MATCH (a:Person), (b:Person) WHERE a.age < b.age AND a.`match`(b) RETURN a.name, b.name", c => "'c', 'b'");
    let groups: Vec<(String, i64)> =
        cypher!("MATCH (p:Person) RETURN p.shout() AS s, count(*) ORDER BY s LIMIT 1", c).into_vec();
    assert_eq!(groups, [("A".into(), 1)]);
}

#[test]
fn an_argument_that_does_not_fit_is_an_error() {
    let error = try_cypher!("MATCH (p:Person) RETURN p.bonus(p.age * 10)", company()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Overflow);
}

#[test]
fn a_reference_cannot_leave_its_cell() {
    let cell = RefCell::new(person("e", 1, None, ""));
    assert_eq!(try_cypher!("MATCH (p:Person) RETURN p.initial()", cell).unwrap_err().kind(), ErrorKind::ShortBorrow);
    assert_rows!("MATCH (p:Person) RETURN toString(p.initial()), p.shout()", cell => "'e', 'E'");
}

#[test]
fn opaque_fields_use_their_own_traits() {
    #[derive(Debug, PartialEq, PartialOrd)]
    struct Version(u8, u8);
    impl Version {
        fn major(&self) -> u8 {
            self.0
        }
    }
    #[derive(Queryable)]
    struct Package {
        #[ogo(opaque)]
        version: Version,
    }
    let packages = [Version(2, 0), Version(1, 5), Version(2, 0)].map(|version| Package { version });
    let least = Version(1, 9);
    assert_rows!("MATCH (p:Package) WHERE p.version > $least RETURN p.version.major(), count(DISTINCT p.version)", packages => "2, 1");
    let oldest: NodeRef<Version> =
        cypher!("MATCH (p:Package) RETURN p.version ORDER BY p.version LIMIT 1", packages).single();
    assert_eq!(*oldest, Version(1, 5));
    assert_rows!("MATCH (a:Package), (b:Package) WHERE a.version = b.version RETURN count(*)", packages => "5");
}

#[test]
fn a_float_that_does_not_fit_its_parameter_fails() {
    #[derive(Queryable)]
    struct Scale(f32);
    impl Scale {
        fn times(&self, factor: f32) -> f32 {
            self.0 * factor
        }
    }
    assert_eq!(cypher!("RETURN $1.times(1.5)", Scale(2.0)).single(), 3.0);
    assert_eq!(try_cypher!("RETURN $1.times(1e300)", Scale(2.0)).unwrap_err().kind(), ErrorKind::Overflow);
}
